"""An orders file, which holds one day or many dates."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.clock import DAY_S, Span
from twin.errors import InputError
from twin.inputs.columns import PLACE_COLUMNS
from twin.inputs.depot_row import find_depot_row
from twin.inputs.loads import columns_for_loads, read_loads
from twin.inputs.local_clock import middle_of
from twin.inputs.order_days import (
    ANOTHER_DAY,
    DATE_COLUMN,
    ONE_DATE,
    PlannedDay,
    check_one_day,
    dates_in_words,
    read_order_dates,
    rows_by_date,
    shift_days,
)
from twin.inputs.order_ids import check_ids, check_origins, labels_of, name_orders, origins_of
from twin.inputs.order_pins import PIN_COLUMN, Vans, read_pins
from twin.inputs.order_places import ADDRESS_COLUMNS, ADDRESS_PARTS, is_house_number, read_order_places
from twin.inputs.order_status import STATUS_COLUMN, leave_out_cancelled
from twin.inputs.order_terms import MOMENTS, TERM_COLUMNS, read_own_side, read_terms
from twin.inputs.order_types import TYPE_COLUMNS
from twin.inputs.window_columns import WINDOW_COLUMNS, find_windows
from twin.inputs.windows import Window, read_windows
from twin.tables import Column, Table, read_table

MAX_ORDERS = 5000  # on one date
MAX_ORDER_ROWS = 250_000
MAX_DATES = 1000  # that are planned together
_MOST_STRAYS = 25  # more rows on other dates are no slips
_LONGEST_BARE_SERVICE_MIN = 100  # under a heading without a unit, larger numbers may well be seconds

ID = Column(
    "id",
    "order_id order_no order_nr order_number order_ref nr_zamówienia",
    "stop_id job_id order reference ref customer_id location_id site_id osm_id stop code number no nr lp feature_id",
    unless=is_house_number,
)
_NAME = Column("name", "", "customer_name customer client recipient company shop store nazwa klient label description")
_COLUMNS = (
    Column(
        "service_min",
        "service_time service_duration stop_time stop_duration dwell dwell_time unloading unloading_time czas_obsługi",
        "duration",
        numeric=True,
    ),
    *WINDOW_COLUMNS,
    *TYPE_COLUMNS,
    DATE_COLUMN,
    STATUS_COLUMN,
    Column("from", "from_id from_order from_stop loaded_at"),
    *ADDRESS_COLUMNS,
    *TERM_COLUMNS,
    PIN_COLUMN,
)
_CUSTOMER = Column(
    "customer",
    "customer_name",
    "customer_id customer_no customer_number customer_code client_id client klient",
    deferred=True,
)
# Of several such columns, the first that is filled in is taken.
_TEXTS = (
    _CUSTOMER,
    Column(
        "notes",
        fallbacks="delivery_notes delivery_instructions driver_notes special_instructions instructions note "
        "customer_note order_notes comment comments remarks uwagi bemerkung hinweis",
        deferred=True,
    ),
    Column(
        "phone",
        fallbacks="shipping_phone delivery_phone recipient_phone phone_number phone_no telephone telephone_number tel "
        "tel_no contact_phone contact_number contact_no customer_phone mobile mobile_phone mobile_number cell_phone "
        "telefon nr_telefonu numer_telefonu nr_tel telefon_kontaktowy telefon_odbiorcy komórka telefonnummer handy "
        "teléfono telefoon billing_phone",
        deferred=True,
    ),
)


class FleetTerms(NamedTuple):
    """What reading the orders needs to know of the fleet."""

    dimensions: Sequence[str] = ("",)
    depot_names: Collection[str] | None = None  # in lower case; None leaves the orders' depots unchecked
    depot_lonlat: tuple[float, float] | None = None
    vans: Vans | None = None  # None leaves the orders' pins unchecked


class OrderList(NamedTuple):
    orders: pd.DataFrame
    depot: pd.Series | None  # the row that is the depot and no order, with the same columns


class OrderFile:
    """What does not depend on the day is read from all rows together, so numbers and dates mean the same on each."""

    def __init__(
        self,
        path: str | Path,
        *,
        columns: Mapping[str, str] | None = None,
        service_min: float = 5,
        hours_s: Span | None = None,
        fleet: FleetTerms | None = None,
        on_table: Callable[[Table], None] = lambda _: None,
    ) -> None:
        """`on_table` gets the table before its cells are read. It tells afterwards how its columns were taken."""
        self._fleet, self._hours_s = fleet or FleetTerms(), hours_s or (0, DAY_S)
        self._table = table = read_order_table(path, columns, self._fleet.dimensions)
        on_table(table)
        leave_out_cancelled(table)
        for column in _TEXTS:
            table.adopt(column.name, bool)
        lon, lat = read_order_places(table)
        self._place = middle_of(lon, lat) or self._fleet.depot_lonlat
        self._windows = find_windows(table)
        self._days = read_order_dates(table, [*self._windows.names, *MOMENTS], self._place)
        loads = read_loads(table, self._sources(), self._fleet.dimensions)
        self._numbers = {"lon": lon, "lat": lat, **loads, "service_s": _service_s(table, service_min)}

    @property
    def dates(self) -> list[str]:
        """In order. Orders without dates have none."""
        return list(self._rows_by_date)

    def places(self) -> pd.DataFrame:
        """Each order's `date, id, customer, name, vehicle, address, lon, lat`, unchecked."""
        table = self._table
        parts = zip(*map(table.values, ADDRESS_PARTS), strict=True)
        texts = {name: table.values(name) for name in ("id", "name", "vehicle")} | {"customer": _customers(table)}
        texts |= {"date": self._row_dates(), "address": [" ".join(filter(None, own)) for own in parts]}
        return pd.DataFrame(texts | {axis: self._numbers[axis] for axis in ("lon", "lat")})

    def on(self, date: str | None, kind_of_day: str = "working", fleet: FleetTerms | None = None) -> OrderList:
        """The orders of this date, or of the file's only day. Raises InputError with every fault in them.

        `fleet` may have other vans and depots than that which the file was read for.
        """
        rows, is_dated = self._rows_of(date)
        table = self._table.part(rows)
        if not table.has("id"):
            name_orders(table)
        table.require("id")
        check_ids(table, "order")
        orders = self._orders(table, rows, kind_of_day, fleet or self._fleet)
        told = len(table.notes)
        index = find_depot_row(table, orders, self._fleet.depot_lonlat)
        orders.attrs["notes"] += table.notes[told:]
        undated = ~is_dated & (np.arange(len(rows)) != index)
        table.faults(undated, "date", "has no date, though the file holds several; write it like 2025-05-31")
        table.check()
        if index is None:
            return OrderList(orders, None)
        row = f"{table.source}, {table.row_word} {table.rows[index]}"
        orders.attrs["notes"].append(f"{row}: this is the depot, and is not served as an order")
        depot, orders = orders.iloc[index], orders.drop(index=index).reset_index(drop=True)
        orders.loc[orders["from"] == depot["id"], "from"] = ""
        return OrderList(orders, depot)

    def _row_dates(self) -> list[str]:
        dates = np.full(len(self._table), "", object)
        for date, rows in self._rows_by_date.items():
            dates[rows] = date
        return list(dates)

    def _sources(self) -> list[int | None]:
        """The index of the stop of the same date where each delivery is loaded, if any."""
        origins = origins_of(self._table)
        dates = self._row_dates() if any(origins) else origins
        index_of = {key: index for index, key in enumerate(zip(dates, labels_of(self._table), strict=True)) if key[1]}
        return [index_of.get(key) for key in zip(dates, origins, strict=True)]

    @cached_property
    def _rows_by_date(self) -> dict[str, Ints]:
        """One night's orders bear two dates, and a window may have opened days before."""
        rows = np.arange(len(self._table))
        by_date = rows_by_date(shift_days(self._table.part(rows), self._days, self._windows.names, self._hours_s))
        if not by_date or len(rows) > MAX_ORDERS:
            return by_date
        _, day = self._read_windows(trial := self._table.part(rows), rows, "working")
        return by_date if trial.has_fault(ANOTHER_DAY.removeprefix("{cell}")) else {str(day.date): rows}

    def _rows_of(self, date: str | None) -> tuple[Ints, Bools]:
        """A row without a date, such as the depot's, is on every date. Also gives which of the rows need no other."""
        source, every = self._table.source, np.arange(len(self._table))
        if date is not None and date not in self._rows_by_date:
            held = f"it holds {dates_in_words(self.dates)}" if self.dates else 'add a column "date"'
            raise InputError(f"{source}: no order is for {date}; {held}")
        if date is None or len(self.dates) == 1:
            rows, is_dated = every, np.ones(len(every), bool)
            if len(every) - max(map(len, self._rows_by_date.values()), default=len(every)) > _MOST_STRAYS:
                raise InputError(f"{source}: it holds {dates_in_words(self.dates)}, and a plan covers one; {ONE_DATE}")
        else:
            is_undated = ~np.isin(every, np.concatenate(list(self._rows_by_date.values())))
            rows = np.union1d(self._rows_by_date[date], every[is_undated])
            is_dated = ~is_undated[rows]
        if len(rows) > MAX_ORDERS:
            limit = f"more than the limit of {MAX_ORDERS:,} rows for one day"
            raise InputError(f"{source}: has {limit}; keep only those that you need")
        return rows, is_dated

    def _read_windows(self, table: Table, rows: Ints, kind_of_day: str) -> tuple[list[list[Window]], PlannedDay]:
        columns = self._windows._replace(weeks=[self._windows.weeks[row] for row in rows])
        days = {name: numbers[rows] for name, numbers in self._days.items()}
        windows, day = read_windows(table, columns, days, PlannedDay(self._hours_s, kind_of_day, self._place))
        opens_s = np.array([choices[0].wanted_s[0] for choices in windows])
        check_one_day(table, days["date"], opens_s < DAY_S, (_closes_s(windows) > DAY_S) & day.passes_midnight)
        return windows, day

    def _orders(self, table: Table, rows: Ints, kind_of_day: str, fleet: FleetTerms) -> pd.DataFrame:
        windows, day = self._read_windows(table, rows, kind_of_day)
        days, origins = {name: self._days[name][rows] for name in MOMENTS}, origins_of(table)
        check_origins(table, origins)
        terms = read_terms(table, fleet.depot_names, days, day, _closes_s(windows))
        names = [name or customer for name, customer in zip(table.texts("name"), table.values("customer"), strict=True)]
        own_side, pins = read_own_side(table), read_pins(table, fleet.vans)
        numbers = {name: values[rows] for name, values in self._numbers.items()}
        orders = table.frame(
            {"id": table.texts("id"), "name": names, **numbers, **_first_windows(windows), "from": origins}
        )

        texts = {name: table.values(name) for name in (*ADDRESS_PARTS, "notes")}
        # A phone number may once have been saved as a number.
        texts["phone"] = [re.sub(r"^(\d+)\.0$", r"\1", cell) for cell in table.values("phone")]
        return orders.assign(
            **{name: pd.Series(cells, dtype=str) for name, cells in texts.items()},
            **terms,
            other_windows_s=pd.Series([tuple(window[:2] for window in later) for _, *later in windows], dtype=object),
            other_hard_windows_s=pd.Series(
                [tuple(window[2:] for window in later) for _, *later in windows], dtype=object
            ),
            is_service_typed=table.given("service_min"),
            date=pd.Series([str(day.date or "")] * len(table), dtype=str),
            own_side=own_side,
            customer=pd.Series(_customers(table), dtype=str),
            vehicle=pd.Series(pins, dtype=str),
        )


def read_order_table(path: str | Path, columns: Mapping[str, str] | None, dimensions: Sequence[str]) -> Table:
    wanted = ID, _NAME, *PLACE_COLUMNS, *columns_for_loads(dimensions), *_COLUMNS, *_TEXTS
    return read_table(path, wanted, columns, max_rows=MAX_ORDER_ROWS)


def _closes_s(windows: list[list[Window]]) -> Floats:
    return np.array([choices[-1].wanted_s[1] for choices in windows])


def _customers(table: Table) -> list[str]:
    """The customer's column may be the one that gives the ids or the names."""
    is_theirs = (name for name in ("id", "name") if _CUSTOMER.rank(table.heading(name)) is not None)
    return table.values("customer" if table.has("customer") else next(is_theirs, "customer"))


def _first_windows(windows: list[list[Window]]) -> dict[str, Floats]:
    sides_s = np.array([choices[0] for choices in windows], dtype=float).reshape(-1, len(Window._fields))
    return {f"{side}_s": side_s for side, side_s in zip(Window._fields, sides_s.T, strict=True)}


def _service_s(table: Table, default_min: float) -> Floats:
    service_s = table.durations_s("service_min", bare_unit="min")
    if table.has("service_min") and not table.match.units["service_min"]:
        bare = np.array([cell[-1:].isdigit() and ":" not in cell for cell in table.texts("service_min")], dtype=bool)
        doubt = "{cell} may be seconds or minutes; end the heading with (s) or (min)"
        table.faults(bare & (service_s > _LONGEST_BARE_SERVICE_MIN * 60), "service_min", doubt)
        if bare.any():
            table.notes.append(f'{table.source}: "{table.heading("service_min")}" is read as minutes')
    table.faults(service_s > DAY_S, "service_min", "{cell} is longer than a day; check its unit")
    if missing := int(np.isnan(service_s).sum()):
        table.notes.append(f"{table.source}: {default_min:g} min of service is assumed for {missing} of the orders")
    return np.nan_to_num(service_s, nan=default_min * 60)
