"""Taking stops off routes and putting them on, whatever the times."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from math import nan

from twin.routing import Activity, Problem, Reload, Route, Transfer, Visit
from twin.routing.given_routes import with_only

Routes = tuple[Route, ...]  # in the order of their vans' numbers


def ids_of(route: Route) -> list[str]:
    return [visit.id for visit in route.stops]


def vans_by_order(routes: Iterable[Route]) -> dict[str, int]:
    return {order: route.vehicle for route in routes for order in ids_of(route)}


def in_order(routes: Iterable[Route]) -> Routes:
    """Of two routes of one van, the later counts. A van without stops has none."""
    by_van = {route.vehicle: route for route in routes}
    return tuple(route for _, route in sorted(by_van.items()) if route.has_work)


def type_of(problem: Problem, vehicle: int) -> int:
    """0 for a number beyond the fleet, such as that of a feeder which had to be added."""
    return next((kind for kind in range(len(problem.fleet)) if vehicle in problem.vehicle_numbers(kind)), 0)


def untimed(route: Route) -> Route:
    """Without its times, breaks and transfers, and with one reload at most between two stops and none elsewhere."""
    calls, reload = list[Activity](), list[Reload]()
    for call in route.calls:
        if isinstance(call, Visit):
            calls, reload = [*calls, *reload, Visit(call.id, window=call.window)], []
        elif calls and isinstance(call, Reload):
            reload = [Reload(call.place)]
    return Route(route.vehicle, nan, tuple(calls), vehicle_type=route.vehicle_type)


def without(route: Route, orders: Collection[str]) -> Route:
    return with_only(route, set(ids_of(route)).difference(orders))


def insertions(route: Route, calls: Sequence[Activity]) -> Iterator[tuple[int, Route]]:
    """Each way to add these calls to an untimed route, with the number of stops that come before them."""
    before = 0
    for slot in range(len(route.activities) + 1):
        before += slot > 0 and isinstance(route.activities[slot - 1], Visit)
        yield before, replace(route, activities=(*route.activities[:slot], *calls, *route.activities[slot:]))


def fitted(problem: Problem, routes: Iterable[Route]) -> Routes:
    """Without the orders, windows, reloads and vans that the problem lacks. A route keeps its type of van."""
    routes = [route for route in routes if 0 <= route.vehicle_type < len(problem.fleet)]
    routes = [route for route in (_with_known_calls(problem, route) for route in routes) if route.has_work]
    numbered = []
    for kind in range(len(problem.fleet)):
        own, free = [route for route in routes if route.vehicle_type == kind], list(problem.vehicle_numbers(kind))
        for route in sorted(own, key=lambda route: route.vehicle not in free)[: len(free)]:
            free.remove(vehicle := route.vehicle if route.vehicle in free else free[0])
            numbered.append(replace(route, vehicle=vehicle))
    return in_order(numbered)


def _with_known_calls(problem: Problem, route: Route) -> Route:
    indices, van = problem.indices(), problem.fleet[route.vehicle_type]

    def known(activity: Activity) -> Iterator[Activity]:
        if isinstance(activity, Visit):
            if activity.id in indices:
                has_window = 0 <= activity.window < len(problem.stops[indices[activity.id]].windows)
                yield Visit(activity.id, activity.start_s, window=activity.window * has_window)
        elif isinstance(activity, Reload):
            places = [activity.place] if activity.place in van.reload_places else van.reload_places
            yield from (Reload(place, activity.start_s, charge_s=activity.charge_s) for place in places[:1])
        elif isinstance(activity, Transfer):
            yield from [replace(activity, links=())] if problem.hub_at(activity.place) else []
        elif getattr(activity, "number", len(van.shift.breaks)) < len(van.shift.breaks):
            yield activity

    return replace(
        route, activities=tuple(kept for each in route.activities for kept in known(each)), return_links=(), after=0
    )
