"""The orders of one day."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from twin.errors import InputError
from twin.inputs.loads import dimensions_in, load_columns
from twin.inputs.order_file import FleetTerms, OrderFile, read_order_table
from twin.inputs.order_places import ADDRESS_PARTS

_ALWAYS_READ = (
    *("id", "name", "lon", "lat", "delivery", "pickup", "service_s", "from", "row", *ADDRESS_PARTS, "notes", "phone"),
    *("window_start_s", "window_end_s", "hard_start_s", "hard_end_s", "other_windows_s", "other_hard_windows_s"),
    *("skills", "skip_cost", "depot", "goods_ready_s", "known_s", "date", "own_side"),
)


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
    dimensions = dimensions_in(read_order_table(path, columns, [""]))
    fleet = FleetTerms(dimensions)
    orders = OrderFile(path, columns=columns, service_min=service_min, hours_s=hours_s, fleet=fleet).on(None).orders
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
