"""The best times for a fixed order of stops. Among equally good ones, the earliest."""

from collections.abc import Mapping, Sequence

import numpy as np

from twin.routing.plan import Route, Visit
from twin.routing.problem import TOLERANCE, Problem
from twin.routing.search.curves import Curve, Limits, add_stop, best_start

_DECIMALS = 9  # drops the noise of sums, well inside the checker's tolerance


def timed_route(
    problem: Problem, vehicle: int, tour: Sequence[int], depart_s: float | None, start_s: Mapping[str, float]
) -> Route:
    """Time a tour of matrix indices. Given times stay as they are, and the stops between them are timed freely."""
    stops = [problem.stops[index - 1] for index in tour]
    starts_s: list[float] = []
    origin, ready_s = 0, problem.depot_window_s[0] if depart_s is None else depart_s
    for position, (index, stop) in enumerate(zip(tour, stops, strict=True)):
        if stop.id in start_s:
            given_s = start_s[stop.id]
            starts_s += [
                *_free_starts(problem, [origin, *tour[len(starts_s) : position + 1]], ready_s, given_s),
                given_s,
            ]
            origin, ready_s = index, given_s
    starts_s += _free_starts(problem, [origin, *tour[len(starts_s) :], 0], ready_s, problem.depot_window_s[1])
    if depart_s is None:
        depart_s = round(starts_s[0] - float(problem.time_s[0, tour[0]]), _DECIMALS)
        if abs(depart_s - problem.depot_window_s[0]) < TOLERANCE:
            depart_s = problem.depot_window_s[0]
    visits = tuple(Visit(stop.id, float(at_s)) for stop, at_s in zip(stops, starts_s, strict=True))
    return Route(vehicle, float(depart_s), visits)


def _free_starts(problem: Problem, path: Sequence[int], first_s: float, last_by_s: float) -> list[float]:
    """Starts for the inner nodes of a path whose first node starts at `first_s` and whose last must by `last_by_s`."""
    costs, path = problem.unit_costs, list(path)
    service_s = [problem.stops[index - 1].service_s if index else 0 for index in path[:-1]]
    busy_s = np.cumsum(problem.time_s[path[:-1], path[1:]] + np.array(service_s, float))
    curve, stack, wanted_s = Curve(0.0, first_s, 0), np.zeros((3 * len(path), 2)), []
    for index, offset_s in zip(path[1:-1], busy_s, strict=False):
        stop = problem.stops[index - 1]
        window = stop.hard_window_s[0], *stop.window_s, stop.hard_window_s[1]
        open_s, early_s, late_s, close_s = (side_s - offset_s for side_s in window)
        curve = add_stop(curve, stack, Limits(open_s, early_s, late_s, close_s, costs.early_s, costs.late_s))
        wanted_s.append(best_start(curve, stack)[0])
    wanted_s.append(max(last_by_s - busy_s[-1], curve.floor_s))
    standing_s = np.minimum.accumulate(wanted_s[::-1])[::-1]  # no stop may hold up a later one
    return [round(float(start_s), _DECIMALS) for start_s in (standing_s + busy_s)[:-1]]
