"""From a solver's routes to a timed and checked plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from twin.routing.checker import check_plan
from twin.routing.plan import Plan, Route, Unserved, served_on
from twin.routing.problem import Problem, Uncertainty
from twin.routing.remedies import NO_ROOM


def assemble(
    problem: Problem, routes: Sequence[Route], reasons: Mapping[int, str], uncertainty: Uncertainty | None = None
) -> Plan:
    """Each route gets its best times anew, or is left out if it cannot keep the rules."""
    from twin.routing.scheduling import timed_routes  # imports numba

    timed = [route for route in timed_routes(problem, routes, uncertainty) if route] if routes else []
    return checked_plan(problem, numbered(problem, timed), reasons, NO_ROOM)


def numbered(problem: Problem, routes: Sequence[Route]) -> list[Route]:
    """The vans of a type are numbered in the order in which they leave."""
    routes = sorted(routes, key=lambda route: (route.vehicle_type, route.depart_s, [own.id for own in route.stops]))
    numbers = [iter(problem.vehicle_numbers(vehicle_type)) for vehicle_type in range(len(problem.fleet))]
    return [replace(route, vehicle=next(numbers[route.vehicle_type])) for route in routes]


def checked_plan(problem: Problem, routes: Sequence[Route], reasons: Mapping[int, str], otherwise: str) -> Plan:
    """An order that the routes leave out is skipped if it has a price for that, and otherwise unserved."""
    served = served_on(routes)
    left_out = [(index, stop) for index, stop in enumerate(problem.stops) if stop.id not in served]
    unserved = [Unserved(stop.id, reasons.get(index, otherwise)) for index, stop in left_out if stop.skip_cost is None]
    skipped = [stop.id for _, stop in left_out if stop.skip_cost is not None]
    plan = Plan(0.0, tuple(routes), tuple(unserved), skipped=tuple(skipped))
    verdict = check_plan(problem, plan)
    return replace(plan, objective=verdict.objective, breaches=verdict.breaches)
