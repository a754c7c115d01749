"""Journeys: those that were observed, and those that are to be estimated."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S, HOUR_S
from twin.earth import crow_distance_m
from twin.inputs.local_clock import zone_of
from twin.inputs.stamps import DATE, Stamps, also_in_utc, read_stamps
from twin.tables import Column, Table, read_table

MAX_JOURNEYS = 1_200_000

_FASTEST_KMH = 200  # in a straight line
_FARTHEST_M = 100_000  # beyond this an end is off any map, and the journey is passed over there
_LONGEST_CRAWL_S, _CRAWL_KMH = 2 * HOUR_S, 2  # a meter that was left running

_BARE = re.compile(r"[-\d.,]*")
_ENDS = {
    "from": ("from", "origin", "start", "o", "source", "pickup", "pu", "pickup_centroid", "start_station"),
    "to": (
        "to",
        "destination",
        "dest",
        "end",
        "d",
        "target",
        "dropoff",
        "drop",
        "do",
        "dropoff_centroid",
        "end_station",
    ),
}
_AXES = {"lon": ("lon", "longitude", "lng", "long", "x"), "lat": ("lat", "latitude", "y")}


def _coordinate(end: str, axis: str) -> Column:
    synonyms = " ".join(f"{word}_{name} {name}_{word}" for word in _ENDS[end] for name in _AXES[axis])
    return Column(f"{end}_{axis}", synonyms, required=True, numeric=True)


def _stamps(events: str) -> str:
    return " ".join(f"{event}_{word}" for event in events.split() for word in ("time", "datetime", "timestamp", "at"))


_JOURNEYS = (
    *(_coordinate(end, axis) for end in _ENDS for axis in _AXES),
    also_in_utc(
        Column(
            "depart",
            "departure depart_time departure_time departed",
            f"start_time start time {_stamps('departure start started trip_start pickup tpep_pickup lpep_pickup')}",
            required=True,
        )
    ),
    Column(
        "duration",
        "travel_time journey_time trip_time driving_time",
        "minutes seconds trip_duration trip_seconds trip_minutes",
        numeric=True,
    ),
    also_in_utc(
        Column(
            "arrive",
            "arrival arrive_time arrival_time arrived",
            f"end_time end stop_time {_stamps('arrival end ended trip_end dropoff tpep_dropoff lpep_dropoff')}",
        )
    ),
)
_USE = Column("use", "split", may_be_mistyped=False)
_USES = {"": "fit", "fit": "fit", "train": "fit", "learn": "fit", "check": "check", "test": "check"}


def read_journeys(path: str | Path, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read observed journeys: `from_lon, from_lat, to_lon, to_lat, depart_s, duration_s, day, use, row`.

    `day` is as Python counts days, or 0 without a date. `use` is empty if the file has no such column.
    Logs always hold some rows that cannot be true. Those are left out with a note, unless they are most of the file.
    """
    table = read_table(path, (*_JOURNEYS, DATE, _USE), columns, max_rows=MAX_JOURNEYS)
    if not len(table):
        table.header_fault("there are no journeys; add some, or remove the file from the scenario")
    ends, (depart, arrive) = _read_ends(table, ["depart", "arrive"])
    depart_s, day = depart.clock_s, np.nan_to_num(depart.day)
    duration_s = _journey_durations_s(table, arrive.since_s(depart))
    _check_speeds(table, crow_distance_m(*ends.values()), duration_s)
    uses = [_USES.get(cell.lower()) for cell in table.values("use")]
    table.faults([use is None for use in uses], "use", '{cell} is not a use; write "fit" or "check"')
    marks = {"day": day, "use": [use or "" for use in uses] if table.given("use").any() else [""] * len(table)}
    return table.frame_of_sound_rows(ends | {"depart_s": depart_s, "duration_s": duration_s} | marks, "journeys")


def read_trips(path: str | Path, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read journeys that are to be estimated, without their durations. A row at fault stays, with its `reason`."""
    wanted = (*_JOURNEYS[:-2], DATE)
    mapping = {name: heading for name, heading in (columns or {}).items() if name in {column.name for column in wanted}}
    table = read_table(path, wanted, mapping, max_rows=MAX_JOURNEYS)
    ends, (depart,) = _read_ends(table, ["depart"])
    return table.frame_with_reasons(ends | {"depart_s": depart.clock_s, "day": np.nan_to_num(depart.day)})


def _read_ends(table: Table, times: list[str]) -> tuple[dict[str, Floats], list[Stamps]]:
    places = (*table.places("from_lon", "from_lat"), *table.places("to_lon", "to_lat"))
    ends = dict(zip(("from_lon", "from_lat", "to_lon", "to_lat"), places, strict=True))
    return ends, read_stamps(table, times, zone_of(*places[:2]))


def _journey_durations_s(table: Table, elapsed_s: Floats) -> Floats:
    if not (table.has("duration") or table.has("arrive")):
        table.require("duration_min", otherwise='give the time of "arrival"')
        return np.full(len(table), np.nan)
    heading_unit = {"minutes": "min", "seconds": "s"}.get(table.heading("duration").lower(), "")
    has_unit = (
        heading_unit or table.match.units.get("duration") or not all(map(_BARE.fullmatch, table.values("duration")))
    )
    if table.has("duration") and table.has("arrive") and not has_unit:
        table.forget("duration")  # the two times say what a bare number cannot
    stated_s = table.durations_s("duration", bare_unit=heading_unit)
    stated = table.given("duration")
    neither = "is empty; give a duration or an arrival"
    table.faults(~stated & ~table.given("arrive"), "duration" if table.has("duration") else "arrive", neither)
    table.faults(~stated & (elapsed_s <= 0), "arrive", "{cell} is not after the departure; correct it")
    table.faults(~stated & (elapsed_s > DAY_S), "arrive", "{cell} is over a day after the departure; correct it")
    table.faults(stated_s == 0, "duration", "a journey cannot take 0 s; correct it or remove the row")
    table.faults(stated_s > DAY_S, "duration", "{cell} is longer than a day; check its unit")
    return np.where(stated, stated_s, elapsed_s)


def _check_speeds(table: Table, distance_m: Floats, duration_s: Floats) -> None:
    name = "duration" if table.has("duration") else "arrive"
    kmh = 3.6 * distance_m / np.where(duration_s > 0, duration_s.clip(min=1e-3), np.nan)
    too_fast = (kmh > _FASTEST_KMH) & (distance_m < _FARTHEST_M)
    table.faults(too_fast, name, f"{{cell}} means over {_FASTEST_KMH} km/h; check the unit and the places")
    too_slow = (kmh < _CRAWL_KMH) & (duration_s > _LONGEST_CRAWL_S)
    table.faults(too_slow, name, f"{{cell}} means hours at under {_CRAWL_KMH} km/h; check the unit and the places")
