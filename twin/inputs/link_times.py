"""Measured times of links, by the hour."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from twin.clock import HOUR_S
from twin.inputs.columns import LINK
from twin.tables import Column, read_table

MAX_LINK_TIMES = 2_000_000

_LINK_TIMES = (
    replace(LINK, required=True),
    Column("hour", "hour_of_day", "start start_time time", required=True),
    Column("mean_s", "mean_time mean_travel_time average avg", "travel_time", required=True, numeric=True),
    Column("deviation_s", "std sd stdev std_dev standard_deviation dev sigma", required=True, numeric=True),
)


def read_link_times(path: str | Path, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read measured link times: `link, hour, mean_s, deviation_s, row`."""
    table = read_table(path, _LINK_TIMES, columns, max_rows=MAX_LINK_TIMES)
    if not len(table):
        table.header_fault("there are no link times; add some, or remove the file from the scenario")
    links, hours = table.texts("link"), table.clocks_s("hour") / HOUR_S
    table.faults((hours % 1 > 0) | (hours >= 24), "hour", "{cell} is not the start of an hour; give 0 to 23")
    mean_s = table.durations_s("mean_s", bare_unit="s")
    deviation_s = table.durations_s("deviation_s", bare_unit=table.match.units.get("mean_s") or "s")
    table.faults(mean_s == 0, "mean_s", "a link cannot take 0 s; remove the row if nothing was measured")
    for index, first_row in table.repeats(zip(links, hours.tolist(), strict=True)):
        table.fault(index, "hour", f'"{links[index]}" has this hour in row {first_row} too; keep one of the rows')
    table.check()
    return table.frame({"link": links, "hour": hours.astype(np.int64), "mean_s": mean_s, "deviation_s": deviation_s})
