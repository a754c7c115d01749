"""From orders of stops to a timed and checked plan: for the solvers, and for a user's own routes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import isfinite
from types import MappingProxyType

from twin.errors import InputError
from twin.routing.checker import check_plan
from twin.routing.days import Uncertainty
from twin.routing.plan import Plan, Route, Unserved
from twin.routing.problem import Problem
from twin.routing.validation import validate

_NO_ROOM = "no van was found with room and time for it beside the other orders; more vans or wider windows may help"


def assemble(
    problem: Problem, tours: Sequence[Sequence[int]], reasons: Mapping[int, str], uncertainty: Uncertainty | None = None
) -> Plan:
    """The plan for a solver's tours of matrix indices. Vans are numbered in the order in which they leave."""
    from twin.routing.day_timing import routes_on_days  # these import numba
    from twin.routing.timing import timed_route

    if uncertainty is None:
        routes = [timed_route(problem, 0, tour, None, {}) for tour in tours]
    else:
        routes = routes_on_days(problem, uncertainty, tours)
    routes.sort(key=lambda route: (route.depart_s, route.stops[0].id))
    routes = [replace(route, vehicle=number) for number, route in enumerate(routes, start=1)]
    return _checked(problem, routes, reasons, _NO_ROOM)


def time_routes(
    problem: Problem,
    sequences: Mapping[int, Sequence[str]],
    *,
    depart_s: Mapping[int, float] = MappingProxyType({}),
    start_s: Mapping[str, float] = MappingProxyType({}),
) -> Plan:
    """Complete a user's own plan, given as each vehicle's order ids in driving order.

    The order of stops and all given times are kept, and the other times are the best that they allow. A broken rule
    is named in the plan's `breaches`. An order that the plan omits, or that no path leads to, is unserved.
    """
    from twin.routing.timing import timed_route  # imports numba

    validate(problem)
    indices = problem.indices()
    _refuse_unusable(indices, sequences, depart_s, start_s)
    routes = []
    reasons: dict[int, str] = {}
    for vehicle, ids in sorted(sequences.items()):
        wanted = [indices[order] for order in ids]
        tour = _drivable(problem, wanted)
        reasons |= dict.fromkeys(set(wanted) - set(tour), f"no path joins it to the route of van {vehicle}")
        if tour:
            routes.append(timed_route(problem, vehicle, tour, depart_s.get(vehicle), start_s))
    return _checked(problem, routes, reasons, "the given plan leaves it out")


def _refuse_unusable(
    indices: Mapping[str, int],
    sequences: Mapping[int, Sequence[str]],
    depart_s: Mapping[int, float],
    start_s: Mapping[str, float],
) -> None:
    counts = Counter(order for ids in sequences.values() for order in ids)
    faults = [f"The plan has order {order}, which is not among the orders." for order in counts if order not in indices]
    faults += [f"The plan has order {order} {n} times; keep one." for order, n in counts.items() if n > 1]
    faults += [f"The departure of van {van} is not a time." for van, at_s in depart_s.items() if not isfinite(at_s)]
    faults += [f"The start of order {order} is not a time." for order, at_s in start_s.items() if not isfinite(at_s)]
    if faults:
        raise InputError(*faults)


def _drivable(problem: Problem, wanted: Sequence[int]) -> list[int]:
    """The longest part of a tour, in its order, in which every leg has a path."""
    has_path = problem.has_path()
    longest_to: dict[int, list[int]] = {0: []}
    for index in wanted:
        if ways := [tour for last, tour in longest_to.items() if has_path[last, index]]:
            longest_to[index] = [*max(ways, key=len), index]
    return max((tour for last, tour in longest_to.items() if last == 0 or has_path[last, 0]), key=len)


def _checked(problem: Problem, routes: Sequence[Route], reasons: Mapping[int, str], otherwise: str) -> Plan:
    served = {visit.id for route in routes for visit in route.stops}
    unserved = tuple(
        Unserved(order, reasons.get(index, otherwise))
        for order, index in problem.indices().items()
        if order not in served
    )
    plan = Plan(0.0, tuple(routes), unserved)
    verdict = check_plan(problem, plan)
    return replace(plan, objective=verdict.objective, breaches=verdict.breaches)
