"""Completing a user's own plan with the times that it lacks, whatever rules it breaks."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache
from math import inf, isinf, isnan

from twin.errors import InputError
from twin.routing.assembly import checked_plan
from twin.routing.checker import check_plan
from twin.routing.docks import Departure, Docks, stagger
from twin.routing.given_timing import given_starts_s, timed_as_given
from twin.routing.plan import NOT_CHOSEN, Plan, Rest, Route, Visit, served_on
from twin.routing.problem import Problem
from twin.routing.route_check import RouteCheck
from twin.routing.validation import validate
from twin.routing.vans import Outing, cheapest, may_share, on_fewest_vans, outing_of


def time_routes(
    problem: Problem, routes: Sequence[Route], *, at_best: Problem | None = None, docks: Docks | None = None
) -> Plan:
    """The plan of these routes, on travel times that do not vary.

    A route that has all its times and keeps the rules stays as it is. Any other keeps its order of stops and reloads,
    and those times of its departure and its stops that are not NaN. It gets the best times, windows and breaks that
    they allow, and reloads where the goods of the next trip lie. An order that the routes omit, or that no path leads
    to, is unserved. A broken rule is named in the plan's `breaches`. Unless the routes supply their hubs within the
    rules, they get the calls at hubs that they need.

    The planner's travel times may have been other than ours. So where it gave times, a limit on hours or distance is
    broken only if it would be on the travels of `at_best`, which are the least possible.
    """
    validate(problem)
    _refuse_unusable(problem, routes)
    indices, at_best = problem.indices(), at_best or problem
    driven, reasons = list[Route](), dict[int, str]()
    routes = [replace(route, after=0) for route in routes]
    for route in sorted(_with_types(problem, routes, at_best), key=lambda route: route.vehicle):
        drivable = _drivable(problem, route)
        cut_off = (indices[order] for order in served_on([route]) - served_on([drivable]))
        reasons |= dict.fromkeys(cut_off, f"no path joins it to the route of van {route.vehicle}")
        if drivable.has_work:
            driven.append(drivable)
    if docks and not problem.hubs and all(isnan(route.depart_s) for route in driven):
        driven = _staggered(problem, driven, docks)
    if problem.hubs and not _are_sound(at_best, driven):
        from twin.routing.hubs.supplying import supplied  # imports numba

        timed = sorted(supplied(problem, driven, timed_as_given), key=lambda route: route.vehicle)
    else:
        timed = [
            route if problem.hubs or _are_sound(at_best, [route]) else timed_as_given(problem, route)
            for route in driven
        ]
    if any(map(may_share, problem.fleet)) and not problem.hubs:
        timed = on_fewest_vans([_outing(problem, route) for route in timed])
    plan = checked_plan(problem, timed, reasons, "the given plan leaves it out")
    judged_on = at_best if any(map(given_starts_s, driven)) else problem
    return replace(plan, breaches=check_plan(judged_on, plan, is_given=True).breaches)


def _with_types(problem: Problem, routes: Sequence[Route], at_best: Problem) -> Sequence[Route]:
    """Routes without a type take the cheapest vans among those with which they break the fewest rules."""
    if all(route.vehicle_type != NOT_CHOSEN for route in routes):
        return routes

    def outings(route: Route) -> list[Outing]:
        found = []
        for kind in range(len(problem.fleet)) if route.vehicle_type == NOT_CHOSEN else [route.vehicle_type]:
            if (drivable := _drivable(problem, replace(route, vehicle_type=kind))).stops:
                timed = timed_as_given(problem, drivable)
                faults = RouteCheck(at_best, timed, is_given=True).faults
                found.append(((-len(drivable.stops), len(faults)), _outing(problem, timed)))
        return [outing for rank, outing in found if rank == min(rank for rank, _ in found)]

    choices = list(filter(None, map(outings, routes)))
    chosen = (
        {own.route.vehicle: own.route.vehicle_type for own in cheapest(problem, choices).outings} if choices else {}
    )
    return [replace(route, vehicle_type=chosen.get(route.vehicle, max(route.vehicle_type, 0))) for route in routes]


def _outing(problem: Problem, route: Route) -> Outing:
    """The planner's times may be hopeful, so the van is back no sooner than ours allow."""
    stops, van = problem.by_id, problem.fleet[route.vehicle_type]
    check, travel_s = RouteCheck(problem, route, is_given=True), problem.travels[van.travel].time_s
    free_s, here = route.depart_s, van.start
    there: int | None
    for activity in route.activities:
        if isinstance(activity, Visit):
            there, stay_s = stops[activity.id].place, stops[activity.id].service_s
        elif isinstance(activity, Rest):
            there, stay_s = here, van.shift.breaks[activity.number].duration_s
        else:
            there, stay_s = activity.place, van.reload_s
        leg_s = 0 if here in (None, there) else float(travel_s[here, there])
        free_s, here = max(free_s + leg_s, activity.start_s) + stay_s, there
    back_s = free_s + (0 if van.end in (None, here) else travel_s[here, van.end])
    return outing_of(problem, route, check.cost(), float(max(back_s, check.return_s)))


def with_only(route: Route, order_ids: Collection[str]) -> Route:
    kept = (activity for activity in route.activities if not isinstance(activity, Visit) or activity.id in order_ids)
    return replace(route, activities=tuple(kept))


def _are_sound(problem: Problem, routes: Sequence[Route]) -> bool:
    if isnan(sum(route.depart_s + sum(activity.start_s for activity in route.activities) for route in routes)):
        return False
    order_ids = served_on(routes)
    alone = replace(problem, stops=tuple(stop for stop in problem.stops if stop.id in order_ids))
    return not check_plan(alone, Plan(0, tuple(routes), ()), is_given=True).breaches


def _staggered(problem: Problem, routes: Sequence[Route], docks: Docks) -> list[Route]:
    def departure(route: Route) -> Departure:
        van, best = problem.fleet[route.vehicle_type], timed_as_given(problem, route)
        faults = len(RouteCheck(problem, best).faults)

        def cost_at(depart_s: float) -> float:
            check = RouteCheck(problem, timed_as_given(problem, replace(route, depart_s=depart_s)))
            return check.cost() if len(check.faults) <= faults else inf

        return Departure(van.start, van.shift.hours_s[0], best.depart_s, cache(cost_at))

    times_s = stagger(list(map(departure, routes)), docks)
    return [replace(route, depart_s=time_s) for route, time_s in zip(routes, times_s, strict=True)]


def _refuse_unusable(problem: Problem, routes: Sequence[Route]) -> None:
    indices = problem.indices()
    counts = Counter(visit.id for route in routes for visit in route.stops)
    faults = [f"The plan has order {order}, which is not among the orders." for order in counts if order not in indices]
    faults += [f"The plan has order {order} {n} times; keep one." for order, n in counts.items() if n > 1]
    vehicles = Counter(route.vehicle for route in routes)
    faults += [f"Van {vehicle} has {n} routes; give each its own van." for vehicle, n in vehicles.items() if n > 1]
    for route in routes:
        if not NOT_CHOSEN <= route.vehicle_type < len(problem.fleet):
            faults.append(f"Van {route.vehicle} is of type number {route.vehicle_type}, which the fleet lacks.")
        if isinf(route.depart_s):
            faults.append(f"The departure of van {route.vehicle} is not a time.")
        faults += [f"The start of order {visit.id} is not a time." for visit in route.stops if isinf(visit.start_s)]
    if faults:
        raise InputError(*faults)


def _drivable(problem: Problem, route: Route) -> Route:
    """With the longest part of its stops, in their order, in which every leg has a path."""
    van = problem.fleet[route.vehicle_type]
    has_path = problem.travels[van.travel].has_path()

    def joins(origin: int | None, destination: int | None) -> bool:
        return origin is None or destination is None or bool(has_path[origin, destination])

    ways: list[tuple[int | None, list[str]]] = [(van.start, [])]  # where each ends, and its stops
    for visit in route.stops:
        place = problem.by_id[visit.id].place
        if before := [stops for last, stops in ways if joins(last, place)]:
            ways.append((place, [*max(before, key=len), visit.id]))
    return with_only(route, max((stops for last, stops in ways if not stops or joins(last, van.end)), key=len))


def routes_of_ids(problem: Problem, lists: Iterable[Iterable[object]]) -> list[Route]:
    """The n-th list holds the orders of vehicle n. Vehicles beyond the fleet are of its last type."""
    lists = list(lists) if isinstance(lists, Iterable) else [lists]  # which is then refused
    if any(isinstance(ids, str) or not isinstance(ids, Iterable) for ids in lists):
        raise InputError('give routes as a list of lists of ids, such as [["A1", "A2"], ["B1"]]')
    kinds = [kind for kind, van in enumerate(problem.fleet) for _ in range(van.count)]
    tours = [tuple(Visit(str(order), window=NOT_CHOSEN) for order in ids) for ids in lists]
    return [
        Route(vehicle, activities=visits, vehicle_type=kinds[min(vehicle, len(kinds)) - 1])
        for vehicle, visits in enumerate(tours, 1)
        if visits
    ]
