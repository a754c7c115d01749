"""Ready-made changes to real orders: other windows, another volume, and loads that fit a van."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import Span
from twin.inputs.loads import load_columns

MOST_PARTS = 50  # an order of more loads than this is likelier to be in another unit


def customer_keys(orders: pd.DataFrame) -> pd.Series:
    """Who each order is for: its customer, or else its name, or else its place."""
    place = orders["lat"].round(5).astype(str) + ", " + orders["lon"].round(5).astype(str)
    address = (orders["address"] + " " + orders["street"] + " " + orders["number"]).str.strip()
    keys = address.where(orders["lon"].isna(), place)
    for column in ("name", "customer"):
        keys = orders[column].where(orders[column] != "", keys)
    return keys


def with_window_length(orders: pd.DataFrame, length_s: float, hours_s: Span) -> pd.DataFrame:
    """Each window gets this length, about the middle of its part within these hours. Its hard limits move with it."""

    def resized(soft_s: Span, hard_s: Span) -> tuple[Span, Span]:
        if not np.isfinite(soft_s).any():
            return soft_s, _resized(hard_s, length_s, hours_s) if np.isfinite(hard_s).any() else hard_s
        start_s, end_s = _resized(soft_s, length_s, hours_s)
        margins_s = np.nan_to_num(np.subtract(hard_s, soft_s), nan=np.nan, posinf=0, neginf=0)
        return (start_s, end_s), (start_s + margins_s.item(0), end_s + margins_s.item(1))

    rows = []
    for order in orders.to_dict("records"):
        soft_s, hard_s = resized(*((order[f"{kind}_start_s"], order[f"{kind}_end_s"]) for kind in ("window", "hard")))
        others = list(map(resized, order["other_windows_s"], order["other_hard_windows_s"]))
        rows.append((*soft_s, *hard_s, tuple(soft for soft, _ in others), tuple(hard for _, hard in others)))
    sides = [f"{kind}_{side}_s" for kind in ("window", "hard") for side in ("start", "end")]
    return orders.assign(**pd.DataFrame(rows, orders.index, [*sides, "other_windows_s", "other_hard_windows_s"]))


def _resized(window_s: Span, length_s: float, hours_s: Span) -> Span:
    """One that is open on a side keeps its other side."""
    start_s, end_s = window_s
    if not math.isfinite(start_s + end_s):
        return (start_s, start_s + length_s) if math.isfinite(start_s) else (end_s - length_s, end_s)
    first_s, last_s = max(start_s, hours_s[0]), min(end_s, hours_s[1])
    middle_s = (first_s + last_s) / 2 if first_s <= last_s else (start_s + end_s) / 2
    return middle_s - length_s / 2, middle_s + length_s / 2


def with_volume(orders: pd.DataFrame, factor: float, others: pd.DataFrame, seed: Sequence[int]) -> pd.DataFrame:
    """So many times the orders. A larger factor keeps all that a smaller one does, and shipments stay whole.

    Further orders are drawn from those of `others`, and first from customers who have none yet.
    """
    random = np.random.default_rng(seed)
    change = math.floor(factor * len(orders) + random.random()) - len(orders)
    if change <= 0:
        groups = _shipments(orders)
        kept = _first_rows(groups, random.permutation(np.unique(groups)), len(orders) + change)
        return orders.iloc[np.sort(kept)].reset_index(drop=True)
    groups = _shipments(others)
    heads = random.permutation(np.unique(groups))
    customers = pd.concat([customer_keys(orders), customer_keys(others).iloc[heads]], ignore_index=True)
    earlier_orders = customers.groupby(customers).cumcount().to_numpy()[len(orders) :]
    heads = heads[np.argsort(earlier_orders, kind="stable")]
    added = others.iloc[_first_rows(groups, np.resize(heads, change), change)]
    round_number = added.groupby(["date", "id"]).cumcount()
    suffix = " (" + added["date"] + round_number.map(lambda number: f", {number + 1}" if number else "") + ")"
    renamed = {"id": added["id"] + suffix, "from": (added["from"] + suffix).where(added["from"] != "", "")}
    return pd.concat([orders, added.assign(**renamed, date=orders["date"].iloc[0])], ignore_index=True)


def _shipments(orders: pd.DataFrame) -> np.ndarray:
    """For each order, the position of the first stop of its shipment, which is mostly its own."""
    keys = pd.MultiIndex.from_frame(orders[["date", "id"]])
    source = keys.get_indexer(pd.MultiIndex.from_frame(orders[["date", "from"]]))
    heads = np.where(source < 0, np.arange(len(orders)), source)
    while (heads[heads] != heads).any():
        heads = heads[heads]
    return heads


def _first_rows(groups: np.ndarray, heads: np.ndarray, count: int) -> list[int]:
    rows = list[int]()
    for head in heads:
        if len(rows) >= count:
            break
        rows += np.flatnonzero(groups == head).tolist()
    return rows


class Carrier(NamedTuple):
    """A type of van, as far as it decides what one visit can bring."""

    capacity: Sequence[float]
    skills: Sequence[str]
    pins: Sequence[str]  # its name and its vans' numbers


def split_to_fit(
    orders: pd.DataFrame, dimensions: Sequence[str], carriers: Sequence[Carrier]
) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """An order that no van can hold becomes full loads and a rest. Also gives the ids of the parts, by order.

    The parts share its service time and its price for being skipped as they share its load. Shipments stay whole.
    """
    deliveries, pickups = (load_columns(side, dimensions) for side in ("delivery", "pickup"))
    loads = np.maximum(orders[deliveries].to_numpy(float), orders[pickups].to_numpy(float))
    is_tied = (orders["from"] != "") | orders["id"].isin(orders["from"])
    rows, parts = list[dict[str, Any]](), dict[str, list[str]]()
    for order, load, stays_whole in zip(orders.to_dict("records"), loads, is_tied, strict=True):
        vans = min(_vans_filled(order, load, carriers), default=0)
        if stays_whole or not 1 + 1e-9 < vans <= MOST_PARTS:
            rows.append(order)
            continue
        count = math.ceil(vans - 1e-9)
        parts[order["id"]] = [f"{order['id']} ({number} of {count})" for number in range(1, count + 1)]
        for number, part in enumerate(parts[order["id"]]):
            share = min(vans - number, 1) / vans
            amounts = {name: share * order[name] for name in (*deliveries, *pickups, "service_s", "skip_cost")}
            rows.append(order | amounts | {"id": part})
    return pd.DataFrame(rows).astype(orders.dtypes) if parts else orders, parts


def _vans_filled(order: dict[str, Any], load: Floats, carriers: Sequence[Carrier]) -> Iterator[float]:
    for van in carriers:
        if set(order["skills"]) <= set(van.skills) and order["vehicle"] in ("", *van.pins):
            yield float(np.max(load / np.maximum(van.capacity, 1e-12)))
