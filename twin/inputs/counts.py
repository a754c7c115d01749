"""Traffic counts, from a table or from SUMO's edgeData."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S, HOUR_S
from twin.errors import InputError
from twin.inputs.columns import LAT, LINK, LON
from twin.inputs.edge_data import edge_data_rows
from twin.tables import Column, Table, first_sign, missing_column, parse_number, read_table, table_from_rows

MAX_COUNTS = 200_000

_COLUMNS = (
    Column("site", "site_id count_site", "station station_id counter counter_id detector detector_id id name"),
    Column("junction", "junction_id intersection intersection_id skrzyżowanie"),
    LINK,
    replace(LON, required=False),
    replace(LAT, required=False),
    Column("heading_deg", "bearing azimuth", "direction", numeric=True),
    Column("start", "start_time begin time_from from_time period_start interval_start", "from od", required=True),
    Column("end", "end_time time_to to_time period_end interval_end", "to until do", required=True),
    Column("vehicles", "vehicle_count count volume pojazdy", "total flow traffic veh", required=True, numeric=True),
    Column("use", "usage role"),
)
_PER_HOUR = re.compile(r"/ ?h|per[ _]h|vph", re.IGNORECASE)
_PLACE = ("lon", "lat", "heading_deg")
_BOUND = {
    "northbound": 0,
    "nb": 0,
    "eastbound": 90,
    "eb": 90,
    "southbound": 180,
    "sb": 180,
    "westbound": 270,
    "wb": 270,
}


def read_counts(path: str | Path, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read counts: `site, junction, link, lon, lat, heading_deg, start_s, end_s, vehicles, use, row`.

    A count has either a `link` or the three numbers of its place. `use` is "" throughout if the file does not say.
    """
    if first_sign(Path(path)) == "<":
        table = table_from_rows(Path(path), edge_data_rows(Path(path)), _COLUMNS, max_rows=MAX_COUNTS, row_word="line")
    else:
        table = read_table(path, _COLUMNS, columns, max_rows=MAX_COUNTS)
    if not len(table):
        table.header_fault("there are no counts; add some, or remove the file from the scenario")
    lon, lat, heading_deg = _places(table)
    start_s, end_s = _periods(table)
    places = [
        link or f"{x},{y},{z:g}" for link, x, y, z in zip(table.texts("link"), lon, lat, heading_deg, strict=True)
    ]
    sites = [site or place for site, place in zip(table.texts("site"), places, strict=True)]
    _check_sites(table, sites, places, start_s, end_s)
    return table.frame(
        {
            "site": sites,
            "junction": table.texts("junction"),
            "link": table.texts("link"),
            "lon": lon,
            "lat": lat,
            "heading_deg": heading_deg,
            "start_s": start_s,
            "end_s": end_s,
            "vehicles": _vehicles(table, end_s - start_s),
            "use": _uses(table),
        }
    )


def _places(table: Table) -> list[Floats]:
    by_place = np.array([not link for link in table.texts("link")], dtype=bool)
    for name in _PLACE:
        if table.has(name) or table.has("link"):
            table.faults(by_place & ~table.given(name), name, "is empty; give lon, lat and heading_deg, or a link")
        else:
            table.header_fault(missing_column(name, list(table.unused())) + '; or give each count\'s "link"')
    values = (*table.places("lon", "lat"), table.parse("heading_deg", _heading_deg))
    return [np.where(by_place, column, math.nan) for column in values]


def _heading_deg(cell: str) -> float:
    if cell.lower() in _BOUND:
        return _BOUND[cell.lower()]
    # A bare "N" is the northern approach to some, and northbound traffic to others.
    degrees = math.inf if cell.isalpha() else parse_number(cell, {".": "decimal", ",": "decimal"})[0]
    if not -180 <= degrees <= 360:
        raise InputError(f'"{cell}" is not a heading; give the direction of travel in degrees: 0 is north, 90 is east')
    return degrees % 360


def _periods(table: Table) -> tuple[Floats, Floats]:
    start_s, end_s = table.clocks_s("start", like=["end"]), table.clocks_s("end", like=["start"])
    start_day, end_day = table.days("start", "end")
    end_s += np.nan_to_num(end_day - start_day) * DAY_S
    end_s[end_s == 0] = DAY_S
    table.faults(end_s <= start_s, "end", "{cell} is not after the start; correct it, or split the count at midnight")
    table.faults(end_s - start_s > DAY_S, "end", "{cell} is over a day after the start; give one day's count")
    return start_s, end_s


def _vehicles(table: Table, period_s: Floats) -> Floats:
    """A heading such as `Flow (veh/h)` gives a rate, and not the number in the period."""
    hourly = table.match.units.get("vehicles") == "h" or _PER_HOUR.search(table.heading("vehicles"))
    return table.amounts("vehicles") * (period_s / HOUR_S if hourly else 1)


def _uses(table: Table) -> list[str]:
    uses = [use.lower() for use in table.texts("use")]
    table.faults(
        [use not in ("fit", "check", "") for use in uses], "use", '{cell} is not known; write "fit" or "check"'
    )
    return [use or "fit" for use in uses] if any(uses) else uses


def _check_sites(table: Table, sites: list[str], places: list[str], start_s: Floats, end_s: Floats) -> None:
    """A site is one direction of one road, and is counted once at a time."""
    indices_of: dict[str, list[int]] = {}
    for index, site in enumerate(sites):
        if "nan" not in places[index].split(",") and end_s[index] > start_s[index]:  # or it is at fault already
            indices_of.setdefault(site, []).append(index)
    for site, indices in indices_of.items():
        moved = [index for index in indices if places[index] != places[indices[0]]]
        for index in moved:
            fix = "give each place and direction its own site"
            table.fault(index, "site", f'"{site}" has another place or heading in row {table.rows[indices[0]]}; {fix}')
        for earlier, later in pairwise([] if moved else sorted(indices, key=lambda index: start_s[index])):
            if start_s[later] < end_s[earlier]:
                fix = "add up lanes and vehicle classes, and average several days, into one row"
                table.fault(
                    later, "start", f'"{site}" is also counted at this time in row {table.rows[earlier]}; {fix}'
                )
