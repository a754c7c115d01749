"""Warnings about traffic data that show once it meets the map."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from twin.clock import format_clock
from twin.network import Network
from twin.pipeline.steps.demand import matched
from twin.tables import name_rows
from twin.traffic.count_faults import empty_main_roads

_FASTEST_KMH = 200
_ROUNDING_S = 1  # times are often given in whole seconds, and a link may be a few metres long
_MOST_NAMED = 10


def count_warnings(file: Path, located: pd.DataFrame, network: Network) -> Iterator[str]:
    if len(lost := located[located["link_index"] < 0]):
        rows = ", ".join(map(str, lost["row"][:5])) + (", …" if len(lost) > 5 else "")
        yield f"{file.name}, rows {rows}: {len(lost)} of {len(located)} counts match no link and are not used"
    impossible = located[located["impossible"]]
    for count in impossible[:_MOST_NAMED].itertuples():
        period = f"{format_clock(count.start_s)}-{format_clock(count.end_s)}"
        lanes = network.all_lanes[count.link_index]
        yield (
            f"{file.name}, row {count.row}: {count.vehicles:.0f} vehicles in {period} cannot be true of a street with "
            f"{lanes} {'lane' if lanes == 1 else 'lanes'} this way, and the count is left out; correct it, or its place"
        )
    if len(more := impossible[_MOST_NAMED:]):
        yield f"{file.name}, {name_rows(more['row'].tolist())}: {len(more)} more counts are left out likewise"
    if len(dead := located[located["dead"]]):
        yield (
            f"{file.name}, {name_rows(dead['row'].tolist())}: no vehicle was counted, though many were just before or "
            "after, so the counter is taken to be dead and is left out; if the street was closed, give a roadwork"
        )
    used = matched(located)
    if len(empty := used[empty_main_roads(network, used)]):
        yield (
            f"{file.name}, {name_rows(empty['row'].tolist())}: no vehicle passed on a main road by day, and as no "
            "other count says otherwise, this is taken as true; remove these rows if the counter was out of order"
        )


def link_time_warnings(file: Path, link_times: pd.DataFrame, network: Network) -> Iterator[str]:
    on_map = link_times[link_times["link"].isin(network.index_of)]
    length_m = network.length_m[on_map["link"].map(network.index_of).to_numpy(int)]
    if len(fast := on_map[3.6 * length_m / (on_map["mean_s"] + _ROUNDING_S) > _FASTEST_KMH]):
        yield (
            f"{file.name}, {name_rows(fast['row'].tolist())}: {len(fast)} of {len(on_map)} times mean over "
            f"{_FASTEST_KMH} km/h, and are used as they are; check the unit and the links"
        )
