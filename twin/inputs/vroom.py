"""A VROOM solution: its stops, the orders that they name, and where its times count from."""

from collections.abc import Collection
from typing import Literal

from twin.clock import DAY_S, HOUR_S
from twin.inputs.visits import Id, Part, Seconds, Visit
from twin.tables import clean_text

_EARLIEST_TIMESTAMP_S = 365 * DAY_S
_LONGEST_HEAD_START_S = 3 * HOUR_S  # a van that leaves this long before the fleet's hours is not on the same clock


class _Step(Part):
    type: Literal["start", "job", "pickup", "delivery", "break", "end"]
    id: Id | None = None
    job: Id | None = None  # the id's name in early versions
    description: Id | None = None
    arrival: Seconds | None = None
    waiting_time: Seconds = 0


class _Route(Part):
    vehicle: Id
    steps: list[_Step]


class Solution(Part):
    routes: list[_Route]

    def vehicles(self) -> list[str]:
        return [route.vehicle for route in self.routes]

    def visits(self, order_ids: Collection[str]) -> list[Visit]:
        tasks = [
            (route, step) for route in self.routes for step in route.steps if step.type in ("job", "pickup", "delivery")
        ]
        orders = _orders([step for _, step in tasks], order_ids)
        return [
            Visit(
                route.vehicle,
                order,
                None if step.arrival is None else step.arrival + step.waiting_time,
                route.steps[0].arrival if route.steps[0].type == "start" else None,
            )
            for (route, step), order in zip(tasks, orders, strict=True)
        ]


def _orders(steps: list[_Step], order_ids: Collection[str]) -> list[str]:
    """VROOM's ids are integers, so orders with other ids are named by `description`. One way holds for all steps."""
    numbered = [order for order in order_ids if order.isascii() and order.isdigit()]
    padded = {order.lstrip("0") or "0": order for order in numbered}  # 7 is the order 007
    numbers = [step.id or step.job or "" for step in steps]
    by_id = [number if number in order_ids else padded.get(number, number) for number in numbers]
    by_description = [clean_text(step.description or "") or order for step, order in zip(steps, by_id, strict=True)]
    return max(by_description, by_id, key=lambda orders: sum(order in order_ids for order in orders))


def clock_shift_s(visits: list[Visit], work_start_s: float, utc_offset_h: float) -> tuple[float, str]:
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
