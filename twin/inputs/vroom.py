"""A VROOM solution: its stops, the orders that they name, and where its times count from."""

from collections.abc import Collection
from math import isfinite, nan
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field, FiniteFloat

from twin.clock import DAY_S, HOUR_S
from twin.earth import crow_distance_m
from twin.routing import Route, Visit
from twin.routing.documents import Id
from twin.routing.plan import NOT_CHOSEN
from twin.routing.plan_document import PlanPart, or_nan
from twin.tables import clean_text

_SAME_PLACE_M = 10
_EARLIEST_TIMESTAMP_S = 365 * DAY_S
_LONGEST_HEAD_START_S = 3 * HOUR_S  # a van that leaves this long before the fleet's hours is not on the same clock

_Seconds = Annotated[FiniteFloat, Field(ge=0)]


class _SolutionStep(PlanPart):
    type: Literal["start", "job", "pickup", "delivery", "break", "end"]
    id: Id | None = None
    job: Id | None = None  # the id's name in early versions
    description: Any = None
    location: list[FiniteFloat] | None = None  # lon, lat
    arrival: _Seconds | None = None
    waiting_time: _Seconds = 0

    def start_s(self) -> float:
        return or_nan(self.arrival) + self.waiting_time


class _SolutionRoute(PlanPart):
    vehicle: Id
    steps: list[_SolutionStep]

    def depart_s(self) -> float:
        return or_nan(self.steps[0].arrival) if self.steps and self.steps[0].type == "start" else nan

    def tasks(self) -> list[_SolutionStep]:
        return [step for step in self.steps if step.type in ("job", "pickup", "delivery")]


class VroomSolution(PlanPart):
    routes: list[_SolutionRoute]

    def as_routes(self, order_ids: Collection[str], orders: pd.DataFrame | None, shift_s: float) -> list[Route]:
        steps = [step for route in self.routes for step in route.tasks()]
        names = _orders(steps, order_ids)
        order_of_next, routes = iter(names if orders is None else _distinguished(steps, names, orders)), []
        for number, route in enumerate(self.routes, 1):
            visits, loaded_at = [], None
            for step, order in zip(route.tasks(), order_of_next, strict=False):
                if step.type != "pickup" or order != loaded_at:  # each shipment that is loaded at a stop has a step
                    visits.append(Visit(order, step.start_s() + shift_s, window=NOT_CHOSEN))
                loaded_at = order if step.type == "pickup" else None
            routes.append(Route(number, route.depart_s() + shift_s, tuple(visits)))
        return routes

    def clock_shift_s(self, work_start_s: float, utc_offset_h: float) -> tuple[float, str]:
        """What to add to VROOM's times, which count from wherever the problem's author chose; and a note on it."""
        times_s = [step.start_s() for route in self.routes for step in route.tasks()]
        times_s += [route.depart_s() for route in self.routes if route.tasks()]
        first_s = min(filter(isfinite, times_s), default=work_start_s)
        if first_s >= _EARLIEST_TIMESTAMP_S:
            offset_s = utc_offset_h * HOUR_S
            midnight_s = (first_s + offset_s) // DAY_S * DAY_S
            return offset_s - midnight_s, f"timestamps are read as times of day at UTC{utc_offset_h:+g}"
        if first_s < work_start_s and (first_s == 0 or first_s < work_start_s - _LONGEST_HEAD_START_S):
            return work_start_s, "times are read as seconds after the start of the fleet's hours"
        return 0, ""


def _orders(steps: list[_SolutionStep], order_ids: Collection[str]) -> list[str]:
    """VROOM's ids are integers, so orders with other ids are named by `description`. One way holds for all steps."""
    numbered = [order for order in order_ids if order.isascii() and order.isdigit()]
    padded = {order.lstrip("0") or "0": order for order in numbered}  # 7 is the order 007
    numbers = [step.id or step.job or "" for step in steps]
    by_id = [number if number in order_ids else padded.get(number, number) for number in numbers]
    descriptions = [clean_text(str(step.description or "")) for step in steps]
    by_description = [description or order for description, order in zip(descriptions, by_id, strict=True)]
    return max(by_description, by_id, key=lambda orders: sum(order in order_ids for order in orders))


def _distinguished(steps: list[_SolutionStep], names: list[str], orders: pd.DataFrame) -> list[str]:
    """Jobs, pickups and deliveries are numbered apart, so steps of two types that share a name are two stops."""
    types_of: dict[str, set[str]] = {}
    for step, name in zip(steps, names, strict=True):
        types_of.setdefault(name, set()).add(step.type)
    origin_of = dict(zip(orders["id"], orders["from"], strict=True))

    def order_of(step: _SolutionStep, name: str) -> str:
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
