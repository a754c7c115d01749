"""Which van drives which route. Routes that do not overlap may share one, which is then paid for once."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from twin.routing.plan import Route
from twin.routing.problem import TOLERANCE, Problem, VehicleType

_MOST_NODES = 2000  # a limit in seconds would not repeat


class Outing(NamedTuple):
    """One way to drive a route: with a type of van, at certain times."""

    route: Route
    cost: float  # without the van's own price
    from_s: float
    until_s: float  # when the van could leave again


class Assignment(NamedTuple):
    outings: list[Outing]
    cost: float
    lacking: int  # vans beyond the fleet


def may_share(van: VehicleType) -> bool:
    """It must come back to its depot, and have no limits or charges that count over its whole day."""
    is_unlimited = min(van.max_distance_m, van.max_drive_s, van.max_stops) == inf
    is_unlimited &= not (van.battery or any(van.zone_charges))
    return van.turnaround_s is not None and van.start is not None and van.start == van.end and is_unlimited


def outing_of(problem: Problem, route: Route, cost: float, back_s: float) -> Outing:
    """`cost` includes the van's price."""
    van, served = problem.fleet[route.vehicle_type], {visit.id for visit in route.stops}
    has_own_van = any(isinstance(stop.vehicle, int) and stop.id in served for stop in problem.stops)
    if has_own_van or not may_share(van):
        return Outing(route, cost - van.costs.vehicle, -inf, inf)
    return Outing(route, cost - van.costs.vehicle, route.depart_s, back_s + (van.turnaround_s or 0) - TOLERANCE / 2)


def cheapest(problem: Problem, choices: Sequence[Sequence[Outing]]) -> Assignment:
    """One of each route's outings. They take as few vans beyond the fleet as can be, and then cost least.

    A type needs as many vans as it has routes out at once, and that peaks at some departure.
    """
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp  # slow to import

    outings, fleet = [outing for own in choices for outing in own], problem.fleet
    kind = np.array([outing.route.vehicle_type for outing in outings])
    costs, from_s, until_s = np.array([outing[1:] for outing in outings]).T
    prices = np.array([van.costs.vehicle for van in fleet])
    too_dear = 1 + sum(np.ptp([outing.cost for outing in own]) + prices.max() for own in choices)
    moments = sorted(set(zip(kind.tolist(), from_s.tolist(), strict=True)))
    is_out = [(kind == own) & (from_s <= at_s) & (at_s < until_s) for own, at_s in moments]
    vans = -np.eye(len(fleet))[[own for own, _ in moments]]
    of_route = np.repeat(np.arange(len(choices)), list(map(len, choices)))
    size = len(outings) + 2 * len(fleet)  # the outings, each type's vans, and those that it lacks
    once = sparse.coo_array((np.ones(len(outings)), (of_route, np.arange(len(outings)))), (len(choices), size))
    solution = milp(
        np.r_[costs, prices, prices + too_dear],
        integrality=np.ones(size),
        bounds=Bounds(0, np.r_[np.ones(len(outings)), [van.count for van in fleet], np.full(len(fleet), inf)]),
        constraints=[LinearConstraint(once, 1, 1), LinearConstraint(np.hstack([is_out, vans, vans]), ub=0)],
        options={"mip_rel_gap": 0, "node_limit": _MOST_NODES},
    ).x.round()
    chosen, (used, lacking) = solution[: len(outings)] > 0, solution[len(outings) :].reshape(2, -1)
    cost = float(costs[chosen].sum() + prices @ (used + lacking))
    return Assignment([outings[index] for index in np.flatnonzero(chosen)], cost, int(lacking.sum()))


def on_fewest_vans(outings: Sequence[Outing]) -> list[Route]:
    """Their routes, in this order. One that shares follows the route whose van has been back for longest."""
    after = dict[int, int]()
    for kind in {outing.route.vehicle_type for outing in outings}:
        own = sorted((each for each in outings if each.route.vehicle_type == kind), key=lambda each: each.from_s)
        needed = max(sum(other.from_s <= each.from_s < other.until_s for other in own) for each in own)
        out = own[:needed]
        for outing in own[needed:]:
            out.remove(first_back := min(out, key=lambda each: each.until_s))
            after[outing.route.vehicle] = first_back.route.vehicle
            out.append(outing)
    return [replace(outing.route, after=after.get(outing.route.vehicle, 0)) for outing in outings]
