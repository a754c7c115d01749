"""A solver's plan, changed so that its vans share the depots' docks."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from math import inf

from twin.routing.assembly import checked_plan, numbered
from twin.routing.docks import Departure, Docks, fit_docks, stagger
from twin.routing.plan import Plan, Route
from twin.routing.problem import Problem, Uncertainty, VehicleType
from twin.routing.scheduling import Timer
from twin.routing.screening import impossible_orders
from twin.routing.search.building import build_model

NO_DOCK = "no van gets away from the docks in time for it; it would fit with more docks, or an earlier start of the day"
_WORTH_A_SEARCH = 0.02  # of the plan's cost, if staggering its routes adds that much

# From a problem and the stops to leave out, to routes.
FindRoutes = Callable[[Problem, set[int]], list[Route]]


def sharing_docks(
    problem: Problem, plan: Plan, uncertainty: Uncertainty | None, docks: Docks, search: FindRoutes
) -> Plan:
    """Its routes get staggered departures. Where that is dear or breaks a rule, new ones are sought for those times."""
    timer = Timer(problem, build_model(problem, uncertainty))
    departures = [_departure(problem, timer, route) for route in plan.routes]
    if (times_s := stagger(departures, docks)) == [route.depart_s for route in plan.routes]:
        return plan
    options = [_timed(timer, plan.routes, times_s)]
    if not options[0][0] <= (1 + _WORTH_A_SEARCH) * sum(van.cost_at(van.best_s) for van in departures):
        slots = [(route.vehicle_type, time_s) for route, time_s in zip(plan.routes, times_s, strict=True)]
        options.append(_searched_for(problem, timer, _with_spare_vans(problem, slots, docks), search))

    indices = problem.indices()
    reasons = {indices[order.id]: order.reason for order in plan.unserved}
    plans = [checked_plan(problem, numbered(problem, routes), reasons, NO_DOCK) for _, routes in options]

    def rank(option: int) -> tuple[int, float]:
        skip_cost = sum(problem.by_id[order].skip_cost or 0 for order in plans[option].skipped)
        return len(plans[option].unserved), options[option][0] + skip_cost

    return plans[min(range(len(options)), key=rank)]


def _departure(problem: Problem, timer: Timer, route: Route) -> Departure:
    van = problem.fleet[route.vehicle_type]
    return Departure(van.start, van.shift.hours_s[0], route.depart_s, cache(partial(timer.cost, route)))


def _timed(timer: Timer, routes: Sequence[Route], times_s: Sequence[float]) -> tuple[float, list[Route]]:
    """The cost of all, and the routes of those that can leave then."""
    return sum(map(timer.cost, routes, times_s)), list(filter(None, map(timer.timed, routes, times_s)))


def _with_spare_vans(problem: Problem, slots: list[tuple[int, float]], docks: Docks) -> list[tuple[int, float]]:
    """Each van's type and departure. As many vans again may take the first times at which a dock is free."""
    slots, most_spare = list(slots), len(slots)
    for vehicle_type, van in enumerate(problem.fleet):
        for _ in range(min(van.count - sum(used == vehicle_type for used, _ in slots), most_spare)):
            taken_s = [time_s for used, time_s in slots if problem.fleet[used].start == van.start]
            free_s = sorted({van.shift.hours_s[0], *(time_s + docks.loading_s for time_s in taken_s)})
            allowed_s = (time_s for time_s in free_s if time_s >= van.shift.hours_s[0])
            slots.append((vehicle_type, next(time_s for time_s in allowed_s if fit_docks([*taken_s, time_s], docks))))
    return slots


def _searched_for(
    problem: Problem, timer: Timer, slots: list[tuple[int, float]], search: FindRoutes
) -> tuple[float, list[Route]]:
    """Each van is a type of its own, which leaves at its time or not at all."""
    slots = [(kind, time_s) for kind, time_s in slots if time_s <= _last_departure_s(problem.fleet[kind])]
    fixed = replace(problem, fleet=tuple(_leaving_at(problem.fleet[kind], time_s) for kind, time_s in slots))
    found = search(fixed, set(impossible_orders(fixed))) if slots else []
    routes = [replace(route, vehicle_type=slots[route.vehicle_type][0]) for route in found]
    return _timed(timer, routes, [slots[route.vehicle_type][1] for route in found]) if found else (inf, [])


def _last_departure_s(van: VehicleType) -> float:
    return min(van.shift.hours_s[1], van.shift.latest_departure_s)


def _leaving_at(van: VehicleType, time_s: float) -> VehicleType:
    return replace(
        van, count=1, shift=replace(van.shift, hours_s=(time_s, van.shift.hours_s[1]), latest_departure_s=time_s)
    )
