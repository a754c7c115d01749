"""What a plan would save if some of its orders were dropped or eased, with the rest planned around that.

A fresh search differs by luck from the last by more than an order costs. So the plan is first improved until a short
search finds nothing more in it, and each change is then followed by just such a search.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from math import inf, nan
from typing import NamedTuple

import numpy as np

from twin.routing.given_routes import with_only
from twin.routing.pins import crews_of, having_pins, needing_pin
from twin.routing.places import among_places, days_among_places, places_used, route_among_places
from twin.routing.plan import Plan, Route
from twin.routing.problem import Problem, Stop, Uncertainty, VehicleType
from twin.routing.scheduling import route_of, visits_along
from twin.routing.search.budget import Budget
from twin.routing.search.building import build_model
from twin.routing.search.chain import COLD, Chain, draw_seed

Change = Mapping[str, Stop | None]  # by id, the order as it would be, or None without it

_ITERATIONS = 800  # after each change
_WARM = 0.15
_FIRST_ITERATIONS_PER_STOP = 200
_FRUITLESS_TRIES, _MOST_TRIES = 10, 60
_NEAR_STOPS = 120  # a change to a large plan is followed up in the nearest routes that hold so many


class _State(NamedTuple):
    problem: Problem
    days: Uncertainty | None
    routes: Sequence[Route]
    absent: int = 0
    cost: float = inf


def savings(
    problem: Problem, days: Uncertainty | None, plan: Plan, changes: Sequence[Change], seed: int
) -> Iterator[float]:
    """For each change on its own. NaN if the plan leaves out one of its orders, or no plan was found after it."""
    random, unserved = np.random.default_rng(seed), {order.id for order in plan.unserved}
    whole = _changed(_by_route(problem, days, plan), dict.fromkeys(unserved))
    whole = _searched(whole, _FIRST_ITERATIONS_PER_STOP * len(whole.problem.stops), random)
    route_of_order = {visit.id: number for number, route in enumerate(whole.routes) for visit in route.stops}

    @cache
    def settled(routes: frozenset[int]) -> _State:
        return _settled(_part(whole, routes), random)

    for change in changes:
        if unserved.intersection(change):
            yield nan
            continue
        before = settled(_near(whole, {route_of_order[order] for order in change if order in route_of_order}))
        after = _searched(_changed(before, change), _ITERATIONS, random)
        yield before.cost - after.cost if after.absent <= before.absent else nan


def _by_route(problem: Problem, days: Uncertainty | None, plan: Plan) -> _State:
    """Each route has a type of its own, whose hours keep it clear of those with which it shares its van."""
    follower_of, taken = {route.after: route for route in plan.routes}, {route.vehicle for route in plan.routes}

    def own_type(route: Route) -> VehicleType:
        van, follower = problem.fleet[route.vehicle_type], follower_of.get(route.vehicle)
        opens_s = route.depart_s if route.after else van.shift.hours_s[0]
        closes_s = follower.depart_s - (van.turnaround_s or 0) if follower else van.shift.hours_s[1]
        costs = replace(van.costs, vehicle=0) if route.after or follower else van.costs
        van = replace(van, shift=replace(van.shift, hours_s=(opens_s, closes_s)), costs=costs)
        return having_pins(van, [route.vehicle], problem.stops)

    free = [sorted(set(problem.vehicle_numbers(kind)) - taken) for kind in range(len(problem.fleet))]
    spare = (having_pins(problem.fleet[kind], own, problem.stops) for kind, own in crews_of(problem.stops, free) if own)
    apart = replace(problem, fleet=(*map(own_type, plan.routes), *spare), stops=tuple(map(needing_pin, problem.stops)))
    return _State(apart, days, [replace(route, vehicle_type=kind) for kind, route in enumerate(plan.routes)])


def _changed(state: _State, change: Change) -> _State:
    stops = [change.get(stop.id, stop) for stop in state.problem.stops]
    kept = [index for index, stop in enumerate(stops) if stop]
    # A changed order keeps its number among the places, and its pin as a skill.
    terms = [(stop, state.problem.stops[index]) for index, stop in enumerate(stops) if stop]
    changed = [replace(stop, place=own.place, depot=own.depot, skills=own.skills, vehicle=None) for stop, own in terms]
    routes = (with_only(route, {stop.id for stop in changed}) for route in state.routes)
    days = state.days and replace(state.days, service_s=state.days.service_s[kept])
    return _State(replace(state.problem, stops=tuple(changed)), days, [route for route in routes if route.stops])


def _searched(state: _State, iterations: int, random: np.random.Generator) -> _State:
    problem = state.problem
    if not problem.stops:
        return state._replace(cost=0)
    model = build_model(problem, state.days)
    chain = Chain(model, [visits_along(problem, model, route) for route in state.routes], draw_seed(random))
    chain.construct()
    chain.anneal(Budget(inf, iterations, 1, inf), chain.cost_scale(), _WARM, COLD / 2)
    best = chain.best
    routes = [route_of(problem, model, visits) for visits in best.routes]
    return _State(problem, state.days, routes, best.absent, best.cost + float(model.nodes["prize"].sum()))


def _settled(state: _State, random: np.random.Generator) -> _State:
    fruitless = 0
    for _ in range(_MOST_TRIES):
        found = _searched(state, _ITERATIONS, random)
        state, fruitless = found, 0 if found.cost < state.cost - 1e-9 * abs(found.cost) else fruitless + 1
        if fruitless == _FRUITLESS_TRIES:
            break
    return state


def _near(whole: _State, routes: set[int]) -> frozenset[int]:
    """These routes, and the nearest others."""
    if len(whole.problem.stops) <= _NEAR_STOPS or not routes:
        return frozenset(range(len(whole.routes)))
    distance_m = whole.problem.travels[0].distance_m
    places = [[whole.problem.by_id[visit.id].place for visit in route.stops] for route in whole.routes]
    from_these_m = distance_m[[place for route in routes for place in places[route]]].min(axis=0)
    for route in sorted(range(len(places)), key=lambda route: from_these_m[places[route]].mean()):
        if sum(len(places[own]) for own in routes) < _NEAR_STOPS:
            routes = routes | {route}
    return frozenset(routes)


def _part(whole: _State, numbers: frozenset[int]) -> _State:
    """Without the other routes, their orders and their vans."""
    others = [route for number, route in enumerate(whole.routes) if number not in numbers]
    state = _changed(whole, {visit.id: None for route in others for visit in route.stops})
    busy = [route.vehicle_type for route in others]
    counts = {kind: van.count - busy.count(kind) for kind, van in enumerate(state.problem.fleet)}
    kinds = [kind for kind, count in counts.items() if count]
    fleet = tuple(replace(state.problem.fleet[kind], count=counts[kind]) for kind in kinds)
    places = places_used(problem := replace(state.problem, fleet=fleet))
    routes = (replace(route, vehicle_type=kinds.index(route.vehicle_type)) for route in state.routes)
    days = state.days and days_among_places(state.days, places)
    return _State(among_places(problem, places), days, [route_among_places(route, places) for route in routes])
