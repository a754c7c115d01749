"""A log of where vans stopped, and from when until when."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.earth import crow_distance_m
from twin.inputs.columns import PLACE_COLUMNS, VEHICLE, find_points, read_vehicles
from twin.inputs.local_clock import on_local_clock, zone_of
from twin.inputs.log_gaps import follows_gap
from twin.inputs.stamps import DATE, Stamps, also_in_utc, check_dates, read_stamps
from twin.tables import Column, Table, mapping_hint, read_table

MAX_LOGGED_STOPS = 1_200_000
ARRIVAL = also_in_utc(
    Column("arrival", "arrive arrived arrival_time arrived_at actual_arrival przyjazd ankunft", "start start_time in")
)
DEPARTURE = also_in_utc(
    Column(
        "departure",
        "depart departed departure_time departed_at actual_departure left odjazd abfahrt",
        "end end_time finished completed completed_at out",
    )
)

_STOP_LOG = (
    DATE,
    VEHICLE,
    *PLACE_COLUMNS,
    Column("order", "order_id zamówienie", "place stop_id customer customer_id site stop id name"),
    Column("address", "adres adresse", "delivery_address customer_address", may_be_mistyped=False),
    ARRIVAL,
    DEPARTURE,
)
_WALKED_M = 500  # a driver may serve several doors from one parking place
_CLASHES_OF_TWO_VANS = 3  # in a day; fewer may be slips of the pen


def read_stop_log(
    path: str | Path, *, columns: Mapping[str, str] | None = None, near: tuple[float, float] | None = None
) -> pd.DataFrame:
    """Read `vehicle, order, address, lon, lat, arrival_s, departure_s, row, after_gap`, and the times' offsets.

    Times count from the calendar's start. `after_gap` marks a stop that may follow one which was left out.

    A day's first row may lack its arrival, and the last its departure. Without coordinates, `near` gives the zone.
    Without either, the times stay on their own clocks until `on_the_clock_of_its_places` is called.
    """
    table = read_table(path, _STOP_LOG, columns, max_rows=MAX_LOGGED_STOPS)
    if not len(table):
        table.header_fault("there are no stops; add some, or remove the file from the scenario")
    table.require("vehicle")
    for name in ("arrival", "departure"):
        if not table.has(name):
            table.require(name)
    lon, lat = _places(table)
    vehicles, van = read_vehicles(table)
    arrival, departure = read_stamps(table, ["arrival", "departure"], zone_of(lon, lat, near), van)
    table.faults(~table.given("arrival") & ~table.given("departure"), "arrival", "is empty; give one of the two times")
    table.faults(departure.since_s(arrival) < 0, "departure", "{cell} is before the arrival; correct it")
    check_dates(table, "arrival", van, np.fmin(arrival.time_s, departure.time_s))
    rows = _rows_in_time(table, van, arrival, departure)
    _check_one_place_at_a_time(table, rows.assign(lon=lon, lat=lat))
    names = {"vehicle": vehicles, "order": table.values("order"), "address": table.values("address")}
    times = {"arrival_s": arrival.time_s, "departure_s": departure.time_s}
    offsets = {"arrival_offset_s": arrival.offset_s, "departure_offset_s": departure.offset_s}
    faulty_rows = table.faulty_rows()
    stops = table.frame_of_sound_rows(names | {"lon": lon, "lat": lat} | times | offsets, "stops")
    rows = rows.set_index("row", drop=False).rename_axis(None)
    lost = rows.reindex(faulty_rows).assign(row=faulty_rows)
    return stops.assign(after_gap=follows_gap(rows.loc[stops["row"]], lost))


def on_the_clock_of_its_places(stops: pd.DataFrame) -> pd.DataFrame:
    """For a log whose places were found only after it was read."""
    if not (zone := zone_of(stops["lon"].to_numpy(float), stops["lat"].to_numpy(float))):
        return stops
    for end in ("arrival", "departure"):
        names = f"{end}_s", f"{end}_offset_s"
        time_s, offset_s = (stops[name].to_numpy(float) for name in names)
        local = on_local_clock(time_s, offset_s, zone)
        stops = stops.assign(**dict(zip(names, local, strict=True)))
    return stops


def _places(table: Table) -> tuple[Floats, Floats]:
    find_points(table)
    if table.has("lon") != table.has("lat") or not any(map(table.has, ("lon", "order", "address"))):
        table.require("lon", "lat", otherwise='name each stop\'s "order" or "address"')
    lon, lat = table.places("lon", "lat")
    has_no_fix = (lon == 0) & (lat == 0)
    lon[has_no_fix] = lat[has_no_fix] = np.nan
    is_named = table.given("order") | table.given("address")
    place = next(filter(table.has, ("lon", "order")), "address")
    table.faults(
        has_no_fix & ~is_named, "lon", "is what a GPS receiver writes when it has no fix; give the stop's place"
    )
    table.faults(np.isnan(lon + lat) & ~is_named, place, "is empty; give the stop's place")
    return lon, lat


def _rows_in_time(table: Table, van: np.ndarray, arrival: Stamps, departure: Stamps) -> pd.DataFrame:
    """All that each row says of who stopped and when, on a clock that does not change. NaN where it does not say."""
    offsets_s = pd.DataFrame({"arrival_s": arrival.offset_s, "departure_s": departure.offset_s})
    changes_s = (offsets_s - offsets_s.max(axis=None)).fillna(0)
    day = np.fmin(arrival.day, departure.day)
    rows = pd.DataFrame({"arrival_s": arrival.time_s, "departure_s": departure.time_s})
    rows -= changes_s.where(pd.Series(day).notna(), 0, axis=0)
    return rows.assign(
        van=np.where(table.given("vehicle"), van, np.nan),
        day=np.zeros(len(day)) if np.isnan(day).all() else day,
        row=table.rows,
    )


def _check_one_place_at_a_time(table: Table, rows: pd.DataFrame) -> None:
    """Two vans under one name would give journeys from the stops of one to those of the other."""
    rows = rows[rows["departure_s"] >= rows["arrival_s"]].sort_values(["van", "arrival_s"], kind="stable")
    before = rows.shift()
    apart_m = crow_distance_m(*(ends[axis].to_numpy() for ends in (rows, before) for axis in ("lon", "lat")))
    clashes = (rows["van"] == before["van"]) & (rows["arrival_s"] < before["departure_s"]) & (apart_m > _WALKED_M)
    is_mixed_day = clashes.groupby([rows["van"], rows["day"]]).transform("sum") >= _CLASHES_OF_TWO_VANS
    wrong = np.isin(np.arange(len(table)), rows.index[clashes | clashes.shift(-1, fill_value=False) | is_mixed_day])
    fix = (
        f"correct the times, or name the column that tells vehicles apart with {mapping_hint('vehicle', 'its heading')}"
    )
    table.faults(wrong, "vehicle", f"{{cell}} is in two places at once; {fix}")
