"""The orders of one day."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S, Span
from twin.errors import InputError
from twin.inputs.columns import PLACE_COLUMNS
from twin.inputs.depot_row import find_depot_row
from twin.inputs.loads import columns_for_loads, dimensions_in, load_columns, read_loads
from twin.inputs.order_days import DATE_COLUMN, PlannedDay, check_one_day, read_order_dates
from twin.inputs.order_pins import PIN_COLUMN, Vans, read_pins
from twin.inputs.order_places import ADDRESS_COLUMNS, ADDRESS_PARTS, is_house_number, middle_of, read_order_places
from twin.inputs.order_status import STATUS_COLUMN, leave_out_cancelled
from twin.inputs.order_terms import MOMENTS, TERM_COLUMNS, read_own_side, read_terms
from twin.inputs.order_types import TYPE_COLUMNS
from twin.inputs.window_columns import WINDOW_COLUMNS, find_windows
from twin.inputs.windows import Window, read_windows
from twin.tables import Column, Table, mapping_hint, read_table

MAX_ORDERS = 5000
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
_ALWAYS_READ = (
    *("id", "name", "lon", "lat", "delivery", "pickup", "service_s", "from", "row", *ADDRESS_PARTS, "notes", "phone"),
    *("window_start_s", "window_end_s", "hard_start_s", "hard_end_s", "other_windows_s", "other_hard_windows_s"),
    *("skills", "skip_cost", "depot", "goods_ready_s", "known_s", "date", "own_side"),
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


def read_orders(
    path: str | Path,
    *,
    columns: Mapping[str, str] | None = None,
    service_min: float = 5,
    hours_s: tuple[float, float] | None = None,
) -> pd.DataFrame:
    """Read orders from a text table, a workbook or GeoJSON. Raises InputError with every fault.

    `columns` gives the file's heading for any column that is not recognised, and `service_min` stands in for a missing
    service time. Times are placed in the shift `hours_s`, by default 00:00-24:00.

    The frame has `id`, `name`, `lon`, `lat`, `delivery`, `pickup`, `service_s`, `window_start_s`, `window_end_s`
    (infinite on an open side), `hard_start_s`, `hard_end_s` (NaN if not given), `from` and `row`. The texts `address`,
    `street`, `number`, `postcode`, `town`, `notes` and `phone` follow; `lon` and `lat` are NaN for an order that has
    only an address. Then come `skills`, `skip_cost`, `depot`, `goods_ready_s`, `known_s`, an order's later windows as
    pairs in `other_windows_s` and `other_hard_windows_s`, the shift's `date`, `own_side`, `customer` and `vehicle`.
    Loads in several dimensions, such as `delivery_kg` and `delivery_m3`, stand before `date`, and `delivery` and
    `pickup` repeat the first.
    """
    dimensions = dimensions_in(_read_table(path, columns, [""]))
    fleet = FleetTerms(dimensions)
    orders = read_order_list(path, columns=columns, service_min=service_min, hours_s=hours_s, fleet=fleet).orders
    if len(dimensions) > 1:
        for name in orders.filter(regex="^(delivery|pickup)_"):
            loads = orders.pop(name)
            orders.insert(orders.columns.get_loc("date"), name, loads)
        for side in ("delivery", "pickup"):
            orders.insert(orders.columns.get_loc("service_s"), side, orders[f"{side}_{dimensions[0]}"])
    return orders


def in_dimensions(orders: pd.DataFrame, dimensions: Sequence[str]) -> pd.DataFrame:
    """A frame from `read_orders`, with its loads in a fleet's dimensions."""
    wanted = {column: side for side in ("delivery", "pickup") for column in load_columns(side, dimensions)}
    if lacking := [column for column in _ALWAYS_READ if column not in orders]:
        raise InputError(f'orders: the column "{lacking[0]}" is gone; keep every column that read_orders gave')
    orders = orders.astype({"id": str})
    if len(dimensions) > 1 and (missing := [column for column in wanted if column not in orders]):
        raise InputError(f'orders: there is no column "{missing[0]}"; give a load for each of the fleet\'s capacities')
    if repeated := orders["id"][orders["id"].duplicated()].tolist():
        raise InputError(f'orders: two have the id "{repeated[0]}"; give each its own')
    loads = {column: orders[column if column in orders else side] for column, side in wanted.items()}
    texts = {column: orders.get(column, "") for column in ("customer", "vehicle")}
    return orders.assign(**loads, **texts).reset_index(drop=True)


def read_order_list(
    path: str | Path,
    *,
    columns: Mapping[str, str] | None = None,
    service_min: float = 5,
    hours_s: Span | None = None,
    day: str = "working",
    fleet: FleetTerms | None = None,
    on_table: Callable[[Table], None] = lambda _: None,
) -> OrderList:
    """As `read_orders`, with the loads in the fleet's dimensions. The depot's row is given too.

    If the orders have no date, a week's opening hours are read for `day`: "working", "saturday" or "sunday".
    `on_table` gets the table before its cells are read. It tells afterwards how its columns were taken, faults or none.
    """
    fleet = fleet or FleetTerms()
    table = _read_table(path, columns, fleet.dimensions)
    on_table(table)
    leave_out_cancelled(table)
    if not table.has("id"):
        _name_orders(table)
    table.require("id")
    _check_ids(table)
    orders = _orders(table, service_min, hours_s or (0, DAY_S), day, fleet)
    told = len(table.notes)
    index = find_depot_row(table, orders, fleet.depot_lonlat)
    orders.attrs["notes"] += table.notes[told:]
    if index is None:
        return OrderList(orders, None)
    row = f"{table.source}, {table.row_word} {table.rows[index]}"
    orders.attrs["notes"].append(f"{row}: this is the depot, and is not served as an order")
    depot, orders = orders.iloc[index], orders.drop(index=index).reset_index(drop=True)
    orders.loc[orders["from"] == depot["id"], "from"] = ""
    return OrderList(orders, depot)


def _read_table(path: str | Path, columns: Mapping[str, str] | None, dimensions: Sequence[str]) -> Table:
    wanted = ID, _NAME, *PLACE_COLUMNS, *columns_for_loads(dimensions), *_COLUMNS, *_TEXTS
    return read_table(path, wanted, columns, max_rows=MAX_ORDERS)


def _orders(table: Table, service_min: float, hours_s: Span, kind_of_day: str, fleet: FleetTerms) -> pd.DataFrame:
    for column in _TEXTS:
        table.adopt(column.name, bool)
    lon, lat = read_order_places(table)
    day = PlannedDay(hours_s, kind_of_day, middle_of(lon, lat) or fleet.depot_lonlat)
    window_columns = find_windows(table)
    days = read_order_dates(table, [*window_columns.names, *MOMENTS], day.place)
    windows, day = read_windows(table, window_columns, days, day)
    opens_s = np.array([choices[0].wanted_s[0] for choices in windows])
    closes_s = np.array([choices[-1].wanted_s[1] for choices in windows])
    check_one_day(table, days["date"], opens_s < DAY_S, (closes_s > DAY_S) & day.passes_midnight)
    origins = _shipment_origins(table)
    loads = read_loads(table, origins, fleet.dimensions)
    terms = read_terms(table, fleet.depot_names, days, day, closes_s)
    names = [name or customer for name, customer in zip(table.texts("name"), table.values("customer"), strict=True)]
    own_side, pins = read_own_side(table), read_pins(table, fleet.vans)
    orders = table.frame(
        {
            "id": table.texts("id"),
            "name": names,
            "lon": lon,
            "lat": lat,
            **loads,
            "service_s": _service_s(table, service_min),
            **_first_windows(windows),
            "from": origins,
        }
    )
    texts = {name: table.values(name) for name in (*ADDRESS_PARTS, "notes")}
    texts["phone"] = [re.sub(r"^(\d+)\.0$", r"\1", cell) for cell in table.values("phone")]  # once saved as a number
    return orders.assign(
        **{name: pd.Series(cells, dtype=str) for name, cells in texts.items()},
        **terms,
        other_windows_s=pd.Series([tuple(window[:2] for window in later) for _, *later in windows], dtype=object),
        other_hard_windows_s=pd.Series([tuple(window[2:] for window in later) for _, *later in windows], dtype=object),
        is_service_typed=table.given("service_min"),
        date=pd.Series([str(day.date or "")] * len(table), dtype=str),
        own_side=own_side,
        customer=pd.Series(_customers(table), dtype=str),
        vehicle=pd.Series(pins, dtype=str),
    )


def _customers(table: Table) -> list[str]:
    """The customer's column may be the one that gives the ids or the names."""
    is_theirs = (name for name in ("id", "name") if _CUSTOMER.rank(table.heading(name)) is not None)
    return table.values("customer" if table.has("customer") else next(is_theirs, "customer"))


def _first_windows(windows: list[list[Window]]) -> dict[str, Floats]:
    sides_s = np.array([choices[0] for choices in windows], dtype=float).reshape(-1, len(Window._fields))
    return {f"{side}_s": side_s for side, side_s in zip(Window._fields, sides_s.T, strict=True)}


def _name_orders(table: Table) -> None:
    """Without ids, an order goes by its name or else its address. The second of a name is `Name (2)`."""
    sources = [name for name in ("name", "address", "street") if table.has(name)]
    if not sources:
        return
    streets = (" ".join(parts).strip() for parts in zip(table.values("street"), table.values("number"), strict=True))
    labels = zip(table.values("name"), table.values("address"), streets, map(str, table.rows), strict=True)
    names = [next(filter(None, choices)) for choices in labels]
    taken, seen, ids = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        ids.append(f"{name} ({seen[name]})" if seen[name] > 1 else name)
    table.derive("id", sources[0], ids)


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


def _check_ids(table: Table) -> None:
    ids = table.texts("id")
    for index, first_row in table.repeats(ids):
        table.fault(index, "id", f'"{ids[index]}" is also the id in row {first_row}; give each order its own')


def _shipment_origins(table: Table) -> list[str]:
    ids = table.texts("id")
    known = set(ids)
    origins = table.values("from")
    origins = ["" if origin.lower() == "depot" and origin not in known else origin for origin in origins]
    fix = f"give the id of the stop where the goods are loaded, or ignore the column with {mapping_hint('from', '')}"
    table.unknown_ids("from", [bool(origin) and origin not in known for origin in origins], ids, otherwise=fix)
    origin_of = dict(zip(ids, origins, strict=True))
    for index, (order, origin) in enumerate(zip(ids, origins, strict=True)):
        if origin and _leads_back(order, origin_of):
            circle = "itself" if origin == order else f'"{origin}", which in turn must come after it'
            table.fault(index, "from", f'"{order}" is loaded at {circle}; name another stop, or none for the depot')
    return origins


def _leads_back(order: str, origin_of: dict[str, str]) -> bool:
    seen, stop = set(), origin_of[order]
    while stop and stop not in seen:
        seen.add(stop)
        stop = origin_of.get(stop, "")
    return order in seen
