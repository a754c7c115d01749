"""A solver's plan, changed so that routes which follow each other share a van."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from twin.routing.assembly import checked_plan
from twin.routing.dock_plans import FindRoutes
from twin.routing.knock_on import RouteDays
from twin.routing.plan import Activity, Plan, Reload, Route
from twin.routing.problem import Problem, Uncertainty, VehicleType
from twin.routing.remedies import NO_ROOM
from twin.routing.route_check import RouteCheck
from twin.routing.scheduling import Timer, timed_routes
from twin.routing.search.building import build_model
from twin.routing.vans import Outing, cheapest, may_share, on_fewest_vans, outing_of

_SHIFTS_S = (-3600, -1800, -900, 900, 1800, 3600)  # of a departure, so that its route fits before or after another
_BACK_SHARES = 0.7, 0.9, 1  # of the days
_WORTH_A_SEARCH = 0.15  # of a mean route's cost, if a van's price is so much

Choices = list[list[Outing]]  # by route


class _Found(NamedTuple):
    unserved: int
    cost: float
    plan: Plan


def sharing_vans(
    problem: Problem, plan: Plan, uncertainty: Uncertainty | None, impossible: set[int], search: FindRoutes | None
) -> Plan:
    """Its routes are moved in time and between types. Where vans are dear or too few, new routes are sought as well.

    Without a `search`, as with docks, all times stay as they are.
    """
    sharer = _Sharer(problem, plan, uncertainty, moves_routes=search is not None)

    def sought(search: FindRoutes, ease: Callable[[VehicleType], VehicleType]) -> _Found | None:
        eased = replace(problem, fleet=tuple(ease(van) if may_share(van) else van for van in problem.fleet))
        timed = filter(None, timed_routes(eased, search(eased, impossible), uncertainty))
        trips = (trip for route in timed for trip in _trips(problem.fleet[route.vehicle_type], route))
        return sharer.on_vans([trip for trip in trips if trip.stops])

    found = [sharer.on_vans(plan.routes) or _Found(len(plan.unserved), inf, plan)]
    if search and _is_worth_a_search(problem, plan, len(impossible)):
        found += filter(None, [sought(search, _with_relief) or sought(search, _reloading)])
        if min(each.unserved for each in found) > sum(problem.stops[index].skip_cost is None for index in impossible):
            found += filter(None, [sought(search, lambda van: replace(van, count=2 * van.count))])
    return min(found, key=lambda each: each[:2]).plan


class _Sharer:
    def __init__(self, problem: Problem, plan: Plan, uncertainty: Uncertainty | None, *, moves_routes: bool) -> None:
        self._problem, self._moves_routes = problem, moves_routes
        self._timer = Timer(problem, build_model(problem, uncertainty))
        self._days = uncertainty and RouteDays(problem, uncertainty)
        self._reasons = {problem.indices()[order.id]: order.reason for order in plan.unserved}

    def on_vans(self, routes: Sequence[Route]) -> _Found | None:
        """None if the fleet cannot drive them all."""
        if not (routes and all(choices := [list(self._outings(route)) for route in routes])):
            return None
        tried = [choices, *_with_margins(self._problem, self._days, choices)] if self._days else [choices]
        return min(filter(None, map(self._assigned, tried)), key=lambda each: each[:2], default=None)

    def _outings(self, route: Route) -> Iterator[Outing]:
        for timed in _variants(self._problem, self._timer, route) if self._moves_routes else [route]:
            if not (check := RouteCheck(self._problem, timed)).faults:
                on_days = self._timer.cost(timed, timed.depart_s) if self._days else inf
                yield outing_of(self._problem, timed, on_days if on_days < inf else check.cost(), check.return_s)

    def _assigned(self, choices: Choices) -> _Found | None:
        if (assigned := cheapest(self._problem, choices)).lacking:
            return None
        plan = checked_plan(self._problem, _numbered(self._problem, assigned.outings), self._reasons, NO_ROOM)
        cost = assigned.cost + sum(self._problem.by_id[order].skip_cost or 0 for order in plan.skipped)
        return _Found(len(plan.unserved), cost + (self._days.waiting_cost(plan.routes) if self._days else 0), plan)


def _with_margins(problem: Problem, days: RouteDays, choices: Choices) -> Iterator[Choices]:
    """With each van held until it is back on ever more of the days."""
    backs_s = [[np.quantile(days.back_s(outing.route), _BACK_SHARES) for outing in own] for own in choices]

    def held(outing: Outing, back_s: float) -> Outing:
        loaded_s = back_s + (problem.fleet[outing.route.vehicle_type].turnaround_s or 0)
        return outing._replace(until_s=max(outing.until_s, loaded_s))

    for share in range(len(_BACK_SHARES)):
        yield [
            [held(outing, by_share_s[share]) for outing, by_share_s in zip(*own, strict=True)]
            for own in zip(choices, backs_s, strict=True)
        ]


def _variants(problem: Problem, timer: Timer, route: Route) -> Iterator[Route]:
    """As it is, and at other times with its own type and with each that is no dearer."""
    yield route
    reloads = {call.place for call in route.calls if isinstance(call, Reload)}
    for kind, van in enumerate(problem.fleet):
        if van.costs.vehicle <= problem.fleet[route.vehicle_type].costs.vehicle and reloads <= set(van.reload_places):
            shifted_s = [route.depart_s + shift_s for shift_s in (0, *_SHIFTS_S)] * may_share(van)
            retyped = replace(route, vehicle_type=kind)
            yield from filter(None, (timer.timed(retyped, depart_s) for depart_s in (None, *shifted_s)))


def _is_worth_a_search(problem: Problem, plan: Plan, impossible: int) -> bool:
    used, fleet = Counter(route.vehicle_type for route in plan.routes), problem.fleet
    is_short = len(plan.unserved) + len(plan.skipped) > impossible or len(used) > 1
    if is_short and any(may_share(fleet[kind]) and vans == fleet[kind].count for kind, vans in used.items()):
        return True
    dearest = max((fleet[kind].costs.vehicle for kind in used if may_share(fleet[kind])), default=0)
    return len(plan.routes) > 1 and dearest > _WORTH_A_SEARCH * plan.objective / len(plan.routes)


def _reloading(van: VehicleType) -> VehicleType:
    """The search knows a van's next route as a reload. That overrates it, since one driver would be paid throughout."""
    if van.reload_places or van.start is None:
        return van
    return replace(van, reload_places=(van.start,), reload_s=van.turnaround_s or 0)


def _with_relief(van: VehicleType) -> VehicleType:
    """Each route has a driver of its own, so the limits on duty are left to be checked route by route."""
    shift = van.shift if van.reload_places else replace(van.shift, max_duty_s=inf, regular_duty_s=inf)
    return replace(_reloading(van), shift=shift)


def _trips(van: VehicleType, route: Route) -> Iterator[Route]:
    """A route for each load, unless the van may reload anyway."""
    depart_s, activities = route.depart_s, list[Activity]()
    for activity in route.activities:
        if isinstance(activity, Reload) and not van.reload_places:
            yield replace(route, depart_s=depart_s, activities=tuple(activities))
            depart_s, activities = activity.start_s + (van.turnaround_s or 0), []
        else:
            activities.append(activity)
    yield replace(route, depart_s=depart_s, activities=tuple(activities))


def _numbered(problem: Problem, outings: Sequence[Outing]) -> list[Route]:
    """A van's first route has the van's number. Later routes are numbered on from the end of the fleet."""
    outings = sorted(outings, key=lambda outing: (outing.route.depart_s, outing.route.stops[0].id))
    routes = on_fewest_vans([own._replace(route=replace(own.route, vehicle=k)) for k, own in enumerate(outings, 1)])
    free = [iter(problem.vehicle_numbers(kind)) for kind in range(len(problem.fleet))]
    beyond = count(1 + sum(van.count for van in problem.fleet))
    numbers = [0, *(next(beyond if route.after else free[route.vehicle_type]) for route in routes)]
    renumbered = (replace(route, vehicle=numbers[route.vehicle], after=numbers[route.after]) for route in routes)
    return sorted(renumbered, key=lambda route: route.vehicle)
