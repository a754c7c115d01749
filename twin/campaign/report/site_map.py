"""The map of the search for a depot. The template draws it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from twin.arrays import Floats
from twin.campaign.period.depots import DepotSearch
from twin.campaign.period.findings import Findings
from twin.campaign.period.trials import Difference, Trial, compare
from twin.campaign.report.amounts import Amounts
from twin.campaign.report.blocks import Pin, SiteMap, Square
from twin.network.model import RoadClass
from twin.report.link_map import link_map
from twin.report.wording import number

_COLOURS = "#5fb98f", "#a3d7bc", "#def0e6", "#fbeee6", "#f4d3c1", "#eab39a"


class NamedDepot(NamedTuple):
    sign: str
    lonlat: tuple[float, float]
    trial: Trial
    difference: Difference | None  # from the present depot


def named_depots(findings: Findings) -> Iterator[NamedDepot]:
    """The options that move the depot, and change nothing about the work."""
    present = findings.present
    moved = (
        trial
        for trial in findings.trials
        if trial.folders and trial.option.is_choice_beside(present.option) and _depot_of(trial) != _depot_of(present)
    )
    for sign, trial in enumerate(moved, start=1):
        yield NamedDepot(str(sign), _depot_of(trial), trial, compare(trial, present))


def _depot_of(trial: Trial) -> tuple[float, float]:
    lon, lat = next(trial.facts())[1]["depot"]
    return lon, lat


def site_map(findings: Findings, search: DepotSearch, named: list[NamedDepot], amounts: Amounts) -> SiteMap:
    network, squares = findings.network, search.squares
    streets = link_map(network, (network.road_class <= RoadClass.SECONDARY).astype(int), ["minor", "main"])
    west, south, east, north = shapely.total_bounds(network.lines)
    scale = max(streets.width, streets.height) / max(east - west, north - south, 1)

    def drawn(at_m: Floats) -> list[tuple[int, int]]:
        return [(x, y) for x, y in ((at_m - [west, north]) * [scale, -scale]).round().astype(int).tolist()]

    def pin(sign: str, name: str, style: str, lonlat: tuple[float, float]) -> Pin:
        return Pin(sign, name, style, *drawn(network.to_metres(np.array([lonlat])))[0])

    side_m, estimates = float(squares["side_m"].iloc[0]), squares["estimate"].to_numpy()
    step = max(-estimates.min(), estimates.max() / 6, 1e-9) / 3
    bounds = float(f"{step:.1g}") * np.array([-2, -1, 0, 2, 5])
    corners = drawn(squares[["east_m", "north_m"]].to_numpy() + np.array([-side_m, side_m]) / 2)
    coloured = [Square(*corner, _COLOURS[k]) for corner, k in zip(corners, np.digitize(estimates, bounds), strict=True)]
    sizes = [number(abs(bound)) for bound in bounds]
    words = [
        f"saves over {sizes[0]}",
        f"over {sizes[1]}",
        "less",
        f"adds up to {sizes[3]}",
        f"up to {sizes[4]}",
        "more",
    ]
    pins = [pin("★", "Today's depot", "present", _depot_of(findings.present))]
    pins += [pin(own.sign, own.trial.option.name, "named", own.lonlat) for own in named]
    pins += [pin(own.letter, own.trial.option.name, "found", (own.lon, own.lat)) for own in reversed(search.sites)]
    doors = findings.present.table("orders")[["lon", "lat"]].dropna().drop_duplicates().to_numpy()
    caption = (
        f"{amounts.heading('The screening estimate for a depot in each square, a day')}. ★ is today's depot, letters "
        f"are the best sites planned in full{', numbers are your own options' * bool(named)}, and dots are "
        "customers."
    )
    legend = list(zip(_COLOURS, words, strict=True))
    return SiteMap(
        caption, streets, coloured, round(side_m * scale + 0.5), drawn(network.to_metres(doors)), pins, legend
    )
