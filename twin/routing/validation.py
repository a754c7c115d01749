"""What makes a problem meaningless, as opposed to hard. Faults are worded in the keys of the problem file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from math import inf

import numpy as np

from twin.arrays import Floats
from twin.errors import InputError
from twin.routing.problem import Problem, Stop, Window
from twin.routing.wording import amount

LARGEST_S = 4e9  # beyond this, a float cannot hold a time to the checker's tolerance
_LARGEST = 1e15


def validate(problem: Problem, origin: str = "problem") -> None:
    """Raise every fault at once, each beginning with `origin`."""
    faults = [*_fleet_faults(problem), *_id_faults(problem)]
    for name in ("time_s", "distance_m"):
        faults += _matrix_faults(name, getattr(problem, name), len(problem.stops))
    for stop in problem.stops:
        faults += [f"stop {stop.id!r}: {fault}" for fault in _stop_faults(stop)]
    if faults:
        raise InputError(*(f"{origin}: {fault}" for fault in faults))


def _fleet_faults(problem: Problem) -> Iterator[str]:
    if problem.vehicles < 1:
        yield f"vehicles is {problem.vehicles}; give 1 or more"
    if not problem.capacity >= 0:
        yield f"capacity is {amount(problem.capacity)}; give 0 or more"
    if problem.depot_window_s[0] == -inf:
        yield "depot_window_s has no start; give the earliest departure, such as 0"
    yield from _window_faults("depot_window_s", problem.depot_window_s)
    for name, price in asdict(problem.unit_costs).items():
        yield from _amount_faults(f"unit_costs.{name}", price)


def _stop_faults(stop: Stop) -> Iterator[str]:
    for name in ("delivery", "pickup", "service_s"):
        yield from _amount_faults(name, getattr(stop, name))
    yield from _window_faults("window_s", stop.window_s)
    if stop.hard_window_s != stop.window_s:
        yield from _window_faults("hard_window_s", stop.hard_window_s)


def _amount_faults(name: str, value: float) -> Iterator[str]:
    if not 0 <= value < _LARGEST:
        yield f"{name} is {amount(value)}; give a number from 0 to {_LARGEST:g}"


def _window_faults(name: str, window: Window) -> Iterator[str]:
    start_s, end_s = window
    shown = f"[{amount(start_s)}, {amount(end_s)}]"
    if not (-inf <= start_s < LARGEST_S and -LARGEST_S < end_s <= inf):
        yield f"{name} is {shown}; give seconds after midnight"
    elif start_s > end_s:
        yield f"{name} is {shown}, which ends before it starts; add 86400 to an end on the next day"


def _matrix_faults(name: str, matrix: Floats, stops: int) -> Iterator[str]:
    if matrix.shape != (stops + 1, stops + 1):
        shape = " × ".join(map(str, matrix.shape))
        yield f"{name} is {shape}, but the depot and {stops} stops need {stops + 1} × {stops + 1}"
    elif len(bad := np.argwhere(~(matrix >= 0))):
        row, column = bad[0]
        others = f" (and {len(bad) - 1} more entries)" if len(bad) > 1 else ""
        yield f"{name}[{row}][{column}] is {amount(matrix[row, column])}{others}; give 0 or more, or null for no path"


def _id_faults(problem: Problem) -> Iterator[str]:
    counts = Counter(stop.id for stop in problem.stops)
    faults = [f"{n} stops have the id {order!r}; give each its own" for order, n in counts.items() if n > 1]
    faults += [
        f"stop {stop.id!r}: from is {stop.source!r}, which is no stop's id"
        for stop in problem.stops
        if stop.source is not None and stop.source not in counts
    ]
    yield from faults
    if not faults:
        rooted = {index for group in problem.groups() for index in group}
        if circle := [repr(order) for order, index in problem.indices().items() if index not in rooted]:
            yield f"the from of stops {', '.join(circle[:5])} leads in a circle; one of them must load at the depot"
