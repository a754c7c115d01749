"""A VROOM solution: its stops, the orders that they name, and where its times count from."""

from collections.abc import Collection
from typing import Literal

import numpy as np
import pandas as pd

from twin.clock import DAY_S, HOUR_S
from twin.earth import crow_distance_m
from twin.inputs.visits import GivenStop, Id, Part, Seconds
from twin.tables import clean_text

_SAME_PLACE_M = 10
_EARLIEST_TIMESTAMP_S = 365 * DAY_S
_LONGEST_HEAD_START_S = 3 * HOUR_S  # a van that leaves this long before the fleet's hours is not on the same clock


class _Step(Part):
    type: Literal["start", "job", "pickup", "delivery", "break", "end"]
    id: Id | None = None
    job: Id | None = None  # the id's name in early versions
    description: Id | None = None
    location: list[float] | None = None  # lon, lat
    arrival: Seconds | None = None
    waiting_time: Seconds = 0


class _Route(Part):
    vehicle: Id
    steps: list[_Step]


class VroomSolution(Part):
    routes: list[_Route]

    def vehicles(self) -> list[str]:
        return [route.vehicle for route in self.routes]

    def visits(self, order_ids: Collection[str], orders: pd.DataFrame | None) -> list[GivenStop]:
        tasks = [
            (route, step) for route in self.routes for step in route.steps if step.type in ("job", "pickup", "delivery")
        ]
        steps = [step for _, step in tasks]
        names = _orders(steps, order_ids)
        if orders is not None:
            names = _told_apart(steps, names, orders)
        # VROOM has a step for each shipment that is loaded at a stop.
        keys = [(route.vehicle, step.type, name) for (route, step), name in zip(tasks, names, strict=True)]
        loads_on = [index > 0 and key[1] == "pickup" and key == keys[index - 1] for index, key in enumerate(keys)]
        return [
            GivenStop(
                route.vehicle,
                order,
                None if step.arrival is None else step.arrival + step.waiting_time,
                route.steps[0].arrival if route.steps[0].type == "start" else None,
            )
            for (route, step), order, same_stop in zip(tasks, names, loads_on, strict=True)
            if not same_stop
        ]


def _orders(steps: list[_Step], order_ids: Collection[str]) -> list[str]:
    """VROOM's ids are integers, so orders with other ids are named by `description`. One way holds for all steps."""
    numbered = [order for order in order_ids if order.isascii() and order.isdigit()]
    padded = {order.lstrip("0") or "0": order for order in numbered}  # 7 is the order 007
    numbers = [step.id or step.job or "" for step in steps]
    by_id = [number if number in order_ids else padded.get(number, number) for number in numbers]
    by_description = [clean_text(step.description or "") or order for step, order in zip(steps, by_id, strict=True)]
    return max(by_description, by_id, key=lambda orders: sum(order in order_ids for order in orders))


def _told_apart(steps: list[_Step], names: list[str], orders: pd.DataFrame) -> list[str]:
    """Jobs, pickups and deliveries are numbered apart, so steps of two types that share a name are two stops."""
    types_of: dict[str, set[str]] = {}
    for step, name in zip(steps, names, strict=True):
        types_of.setdefault(name, set()).add(step.type)
    origin_of = dict(zip(orders["id"], orders["from"], strict=True))

    def order_of(step: _Step, name: str) -> str:
        if len(types_of[name]) == 1:
            return name
        likely = (origin_of.get(name) if step.type == "pickup" else "") or name
        there = _orders_at(step.location, orders)
        return there[0] if len(there) == 1 and likely not in there else likely

    return [order_of(step, name) for step, name in zip(steps, names, strict=True)]


def _orders_at(location: list[float] | None, orders: pd.DataFrame) -> list[str]:
    if location is None or len(location) != 2:
        return []
    away_m = crow_distance_m(np.asarray(orders["lon"]), np.asarray(orders["lat"]), *location)
    return orders["id"][away_m <= _SAME_PLACE_M].tolist()


def clock_shift_s(visits: list[GivenStop], work_start_s: float, utc_offset_h: float) -> tuple[float, str]:
    """What to add to VROOM's times, which count from wherever the problem's author chose; and a note on it."""
    times_s = [time for visit in visits for time in (visit.start_s, visit.depart_s) if time is not None]
    first_s = min(times_s, default=work_start_s)
    if first_s >= _EARLIEST_TIMESTAMP_S:
        offset_s = utc_offset_h * HOUR_S
        midnight_s = (first_s + offset_s) // DAY_S * DAY_S
        return offset_s - midnight_s, f"timestamps are read as times of day at UTC{utc_offset_h:+g}"
    if first_s < work_start_s and (first_s == 0 or first_s < work_start_s - _LONGEST_HEAD_START_S):
        return work_start_s, "times are read as seconds after the start of the fleet's hours"
    return 0, ""
