"""The orders of one day."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S
from twin.inputs.columns import LAT, LON
from twin.inputs.windows import WINDOW_COLUMNS, read_windows
from twin.tables import Column, Table, mapping_hint, nearest, quoted, read_table

MAX_ORDERS = 5000
_LONGEST_BARE_SERVICE_MIN = 100  # under a heading without a unit, larger numbers may well be seconds

_COLUMNS = (
    Column(
        "id",
        "order_id order_no order_nr order_number order_ref nr_zamówienia",
        "stop_id job_id order reference ref customer_id location_id site_id osm_id stop code number no nr lp",
        required=True,
    ),
    Column("name", "", "customer_name customer client recipient company shop store nazwa klient label description"),
    LON,
    LAT,
    Column(
        "delivery",
        "deliveries deliver delivery_amount delivery_quantity delivery_qty delivery_weight delivery_load drop_off "
        "demand needed_amount amount quantity qty weight load dostawa waga ilość",
        numeric=True,
    ),
    Column(
        "pickup",
        "pickups pickup_amount pickup_quantity pickup_qty pickup_weight pickup_load collect collection return returns "
        "odbiór zwrot",
        numeric=True,
    ),
    Column(
        "service_min",
        "service_time service_duration stop_time stop_duration dwell dwell_time unloading unloading_time czas_obsługi",
        "duration",
        numeric=True,
    ),
    *WINDOW_COLUMNS,
    Column("from", "from_id from_order from_stop loaded_at"),
)


def read_orders(
    path: str | Path,
    *,
    columns: Mapping[str, str] | None = None,
    service_min: float = 5,
    hours_s: tuple[float, float] | None = None,
) -> pd.DataFrame:
    """Read orders from a CSV, TSV or xlsx file. Raises InputError with every fault in it.

    `columns` gives the file's heading for any column that is not recognised, `service_min` stands in for a missing
    service time, and `hours_s` are the fleet's hours, which decide whether a window may run past midnight.

    The frame has `id`, `name`, `lon`, `lat`, `delivery`, `pickup`, `service_s`, `window_start_s`, `window_end_s`
    (infinite on an open side), `hard_start_s`, `hard_end_s` (NaN if not given), `from` and `row`.
    """
    table = read_table(path, _COLUMNS, columns, max_rows=MAX_ORDERS)
    lon, lat = table.places("lon", "lat")
    delivery, pickup = _loads(table)
    windows = read_windows(table, hours_s or (0, DAY_S))
    _check_ids(table)
    return table.frame(
        {
            "id": table.texts("id"),
            "name": table.texts("name"),
            "lon": lon,
            "lat": lat,
            "delivery": delivery,
            "pickup": pickup,
            "service_s": _service_s(table, service_min),
            "window_start_s": np.where(np.isnan(windows.window_start), -np.inf, windows.window_start),
            "window_end_s": np.where(np.isnan(windows.window_end), np.inf, windows.window_end),
            "hard_start_s": windows.hard_start,
            "hard_end_s": windows.hard_end,
            "from": _shipment_origins(table),
        }
    )


def _loads(table: Table) -> tuple[Floats, Floats]:
    unused = list(table.unused())
    if unused and table.match.lacks("delivery") and table.match.lacks("pickup"):
        numeric = [heading for heading, cells in table.unused().items() if any(c[:1].isdigit() for c in cells)]
        likely = nearest("delivery", unused) or (numeric or unused)[0]
        table.header_fault(
            f'there is no column "delivery" or "pickup", and {quoted(unused)} is not known; if one holds the load, '
            f"rename it or set {mapping_hint('delivery', likely)}; for no loads, set {mapping_hint('delivery', '')}"
        )
    delivery, pickup = np.nan_to_num(table.amounts("delivery")), np.nan_to_num(table.amounts("pickup"))
    units = [table.match.units[name] for name in ("delivery", "pickup")]
    if all(units) and units[0] != units[1]:
        table.header_fault(f"deliveries are in {units[0]} and pickups in {units[1]}; give both in the vans' unit")
    return delivery, pickup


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
    origins = [cell if given else "" for cell, given in zip(table.texts("from"), table.given("from"), strict=True)]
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
