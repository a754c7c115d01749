"""Orders that no plan can serve, found before solving, each with its reason."""

import numpy as np

from twin.arrays import Floats
from twin.routing.problem import TOLERANCE, Problem
from twin.routing.wording import amount, moment


def impossible_orders(problem: Problem) -> dict[int, str]:
    """Reasons by matrix index. Each is a proof: the quickest way to a stop may lead through others."""
    service_s = np.array([0, *(stop.service_s for stop in problem.stops)])
    busy_s = np.where(problem.has_path(), problem.time_s, np.inf) + service_s[:, None]
    outward_s, homeward_s = _quickest_from_depot(busy_s), _quickest_from_depot(busy_s.T)
    shipped = np.bincount(
        problem.sources(), weights=[0, *(stop.delivery for stop in problem.stops)], minlength=len(busy_s)
    )
    reasons: dict[int, str] = {}
    for group in problem.groups():
        own = {index: _reason(problem, index, outward_s[index], homeward_s[index], shipped[index]) for index in group}
        if culprit := next((index for index in group if own[index]), None):
            shared = f"a shipment ties it to order {problem.stops[culprit - 1].id}, which cannot be served"
            reasons |= {index: own[index] or shared for index in group}
    return reasons


def _quickest_from_depot(busy_s: Floats) -> Floats:
    reached_s = np.full(len(busy_s), np.inf)
    reached_s[0], improved = 0, np.array([0])
    while len(improved):
        onward_s = (reached_s[improved, None] + busy_s[improved]).min(axis=0)
        improved = np.flatnonzero(onward_s < reached_s)
        reached_s[improved] = onward_s[improved]
    return reached_s


def _reason(problem: Problem, index: int, outward_s: float, homeward_s: float, shipped: float) -> str | None:
    stop, (opens_s, closes_s) = problem.stops[index - 1], problem.depot_window_s
    for name, load in (("delivery", stop.delivery), ("pickup", stop.pickup + shipped)):
        if load > problem.capacity + TOLERANCE:
            return f"its {name} of {amount(load)} is more than a van's capacity of {amount(problem.capacity)}"
    if np.isinf(outward_s):
        return "no path leads to it from the depot"
    if np.isinf(homeward_s):
        return "no path leads from it back to the depot"
    arrival_s, (earliest_s, latest_s) = opens_s + outward_s, stop.hard_window_s
    if arrival_s > latest_s + TOLERANCE:
        return f"no van can arrive before {moment(arrival_s)}, and its hard window closes at {moment(latest_s)}"
    back_s = max(arrival_s, earliest_s) + homeward_s
    if back_s > closes_s + TOLERANCE:
        return f"a van that served it would be back at {moment(back_s)}, and the depot closes at {moment(closes_s)}"
    return None
