"""A log of where vans stopped, and from when until when."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from twin.clock import DAY_S
from twin.inputs.columns import PLACE_COLUMNS, find_points
from twin.inputs.stamps import DATE, in_local_time, moments_s, read_days, refuse_several_undated_days
from twin.tables import Column, read_table

MAX_LOGGED_STOPS = 1_200_000
VEHICLE = Column(
    "vehicle",
    "van vehicle_id van_id truck pojazd fahrzeug",
    "registration plate unit device device_id asset driver driver_id courier route route_id kierowca",
)
ARRIVAL = Column(
    "arrival", "arrive arrived arrival_time arrived_at actual_arrival przyjazd ankunft", "start start_time in"
)
DEPARTURE = Column(
    "departure",
    "depart departed departure_time departed_at actual_departure left odjazd abfahrt",
    "end end_time finished completed completed_at out",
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


def read_stop_log(
    path: str | Path, *, columns: Mapping[str, str] | None = None, near: tuple[float, float] | None = None
) -> pd.DataFrame:
    """Read `vehicle, order, address, lon, lat, arrival_s, departure_s, row, after_gap`.

    Times count from the calendar's start. `after_gap` marks a row that follows one which was left out.

    A day's first row may lack its arrival, and the last its departure. Without coordinates, `near` gives the zone.
    """
    table = read_table(path, _STOP_LOG, columns, max_rows=MAX_LOGGED_STOPS)
    if not len(table):
        table.header_fault("there are no stops; add some, or remove the file from the scenario")
    table.require("vehicle")
    for name in ("arrival", "departure"):
        if not table.has(name):
            table.require(name)
    find_points(table)
    if table.has("lon") != table.has("lat") or not any(map(table.has, ("lon", "order", "address"))):
        table.require("lon", "lat", otherwise='name each stop\'s "order" or "address"')
    lon, lat = table.places("lon", "lat")
    is_named = table.given("order") | table.given("address")
    place = next(filter(table.has, ("lon", "order")), "address")
    table.faults(np.isnan(lon + lat) & ~is_named, place, "is empty; give the stop's place")
    has_places = not np.isnan(lon).all()
    in_local_time(table, ["arrival", "departure"], *((lon, lat) if has_places or not near else np.array([near]).T))
    clocks_s = table.clocks_s("arrival", like=["departure"]), table.clocks_s("departure", like=["arrival"])
    arrival_s, departure_s = map(moments_s, read_days(table, "arrival", "departure"), clocks_s)
    departure_s[departure_s < arrival_s - 0.75 * DAY_S] += DAY_S  # a stop over midnight, under one date
    table.faults(~table.given("arrival") & ~table.given("departure"), "arrival", "is empty; give one of the two times")
    table.faults(departure_s < arrival_s, "departure", "{cell} is before the arrival; correct it")
    refuse_several_undated_days(table, np.fmin(arrival_s, departure_s))
    names = {name: table.values(name) for name in ("vehicle", "order", "address")}
    times = {"lon": lon, "lat": lat, "arrival_s": arrival_s, "departure_s": departure_s}
    stops = table.frame_of_sound_rows(names | times, "stops")
    return stops.assign(after_gap=stops["row"].diff() > 1)
