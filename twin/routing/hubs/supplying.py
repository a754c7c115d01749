"""Giving a user's own plan the feeders that its couriers need."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain, count
from math import nan

from twin.routing.hubs.levels import Levels, Opening
from twin.routing.hubs.lots import Lots, lots_of, with_transfers
from twin.routing.plan import Activity, Route, Transfer, Visit, served_on
from twin.routing.problem import Problem
from twin.routing.scheduling import route_of, visits_along
from twin.routing.search.building import build_model, with_fleet
from twin.routing.search.chain import Chain, solution_of
from twin.routing.search.model import SearchModel
from twin.routing.search.state import new_scratch

Timing = Callable[[Problem, Route], Route]  # gives a route the times that it lacks, whatever rules it breaks


def supplied(problem: Problem, routes: Sequence[Route], timed: Timing) -> list[Route]:
    """Timed, and with new transfers. Each lot goes where it costs least, and a route that gets one is timed anew."""
    levels = Levels(problem)
    routes = [replace(own, activities=tuple(filter(_is_no_transfer, own.activities))) for own in routes if own.stops]
    at_hubs = [route for route in routes if problem.hub_at(problem.fleet[route.vehicle_type].start)]
    orders = served_on(at_hubs)
    lower = levels.of_couriers(orders, list(map(Opening, problem.hubs)))
    couriers = [timed(lower, route) for route in at_hubs]
    lots, usual = lots_of(problem, couriers), replace(problem, hubs=())
    upper, others = levels.of_feeders(orders, lots), [route for route in routes if route not in at_hubs]
    taken, others = {route.vehicle for route in routes}, [_with_windows(usual, route, timed) for route in others]
    feeders = _with_lots(problem, upper, others, lots, taken) if lots else others
    return [*couriers, *(with_transfers(_timed_with_handling(upper, route, timed), lots) for route in feeders)]


def _is_no_transfer(activity: Activity) -> bool:
    return not isinstance(activity, Transfer)


def _with_windows(problem: Problem, route: Route, timed: Timing) -> Route:
    """And with the places of its reloads. Its times stay as they were given."""
    chosen, starts_s = timed(problem, route), {visit.id: visit.start_s for visit in route.stops}
    calls = (replace(own, start_s=starts_s[own.id]) if isinstance(own, Visit) else own for own in chosen.calls)
    return replace(route, activities=tuple(calls))


def _timed_with_handling(problem: Problem, route: Route, timed: Timing) -> Route:
    """That timing knows no setups, so each becomes service."""
    stops, before = dict(problem.by_id), None
    for call in route.calls:
        place = stops[call.id].place if isinstance(call, Visit) else call.place
        if isinstance(call, Visit) and place != before:
            stop = stops[call.id]
            stops[call.id] = replace(stop, service_s=stop.service_s + stop.setup_s)
        before = place
    return timed(replace(problem, stops=tuple(replace(stop, setup_s=0) for stop in stops.values())), route)


def _with_lots(whole_day: Problem, problem: Problem, routes: list[Route], lots: Lots, taken: set[int]) -> list[Route]:
    """A lot that fits nowhere within the rules goes on a trip of its own, whose faults the checker then names."""
    whole = build_model(problem)
    placeable = [route for route in routes if _is_sound(problem, whole, route)]
    kept = [route for route in routes if route not in placeable]
    ids = lots.keys() | served_on(placeable)
    part = replace(problem, stops=tuple(stop for stop in problem.stops if stop.id in ids))
    kinds = range(len(problem.fleet))
    spare = [problem.fleet[kind].count - sum(route.vehicle_type == kind for route in kept) for kind in kinds]
    used = [sum(route.vehicle_type == kind for route in placeable) for kind in kinds]
    model = with_fleet(build_model(part), list(map(max, spare, used)))  # type: ignore[arg-type]
    search = Chain(model, [visits_along(part, model, route) for route in placeable], seed=0)
    search.construct()
    found = [route_of(part, model, visits) for visits in search.best.routes]
    if lacking := [name for name in lots if name not in served_on(found)]:
        largest = max(
            (kind for kind in kinds if problem.fleet[kind].count), key=lambda own: problem.fleet[own].capacity
        )
        lacking.sort(key=lambda name: lots[name].at_s)
        found.append(Route(0, nan, tuple(map(Visit, lacking)), vehicle_type=largest))
    former = {visit.id: route for route in placeable for visit in route.stops}

    def numbered(route: Route) -> Route:
        given = next((former[visit.id] for visit in route.stops if visit.id in former), None)
        if given:
            return given if len(given.stops) == len(route.stops) else replace(route, vehicle=given.vehicle)
        numbers = chain(
            whole_day.vehicle_numbers(route.vehicle_type), count(1 + sum(own.count for own in whole_day.fleet))
        )
        taken.add(vehicle := next(number for number in numbers if number not in taken))
        return replace(route, vehicle=vehicle)

    return [*kept, *map(numbered, found)]


def _is_sound(problem: Problem, model: SearchModel, route: Route) -> bool:
    van = problem.fleet[route.vehicle_type]
    if not all(isinstance(call, Visit) or call.place in van.reload_places for call in route.calls):
        return False
    return bool(solution_of(model, [visits_along(problem, model, route)], new_scratch(model)).totals["served"][0])
