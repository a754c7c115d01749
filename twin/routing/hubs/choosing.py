"""Which orders go through which hub: a local search, whose every step plans both levels briefly.

A step suggests the couriers' orders and hours. Their routes are then improved, the lots follow from those, and the
feeders' routes are improved with the lots. Only such a whole plan, priced by the checker, is ever compared.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, takewhile
from math import inf
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from twin.routing.assembly import checked_plan, numbered
from twin.routing.given_routes import with_only
from twin.routing.hubs.levels import Levels, Opening
from twin.routing.hubs.lots import Lots, is_lot, loading_late, lots_of, with_transfers
from twin.routing.plan import Plan, Reload, Route, Visit, served_on
from twin.routing.problem import TOLERANCE, Problem
from twin.routing.remedies import NO_ROOM
from twin.routing.scheduling import Timer, route_of, visits_along
from twin.routing.search.budget import Budget
from twin.routing.search.building import build_model
from twin.routing.search.chain import COLD, HOT, Chain, NodeVisits, draw_seed, solution_of
from twin.routing.search.model import SearchModel
from twin.routing.search.state import new_scratch

_WARM = 0.3
_FRESH_ITERATIONS_PER_STOP, _STEP_ITERATIONS_PER_STOP, _FEWEST_ITERATIONS = 200, 12, 150
_MOST_CHOICES_TO_TRY_ALL = 64  # sets of orders times sets of hubs
_MOST_HUBS_TO_TRY_ALL = 3
_PRECIOUS = 1e7  # the price of an order that yields to the lots
_HALVINGS = 12


class Choice(NamedTuple):
    """What the couriers do, and the plan that was found for it."""

    orders: frozenset[str]
    openings: tuple[Opening, ...]
    leaves_late: bool  # a courier with pickups leaves as late as costs no more; one without always does
    plan: Plan = Plan(inf, (), ())
    couriers: Sequence[Route] = ()
    feeders: Sequence[Route] = ()  # with visits to the lots
    lots: Lots = MappingProxyType({})

    def rank(self) -> tuple[float, float]:
        return inf if self.plan.objective == inf else len(self.plan.unserved), self.plan.objective


class Chooser:
    def __init__(self, levels: Levels, budget: Budget, seed: int) -> None:
        self._levels, self._problem, self._budget = levels, levels.problem, budget
        self._random, self._spent = np.random.default_rng([seed % 2**64, 2]), 0.0
        self._groups = [frozenset(self._problem.stops[index].id for index in own) for own in self._problem.groups()]

    def choices(self) -> tuple[Choice, Choice]:
        """The plan without hubs, and the best with one."""
        alone = self._planned(Choice(frozenset(), (), False), _FRESH_ITERATIONS_PER_STOP)
        best = min((self._planned(own, _FRESH_ITERATIONS_PER_STOP) for own in self._first_choices()), key=Choice.rank)
        is_small = 2 ** len(self._groups) * len(list(self._sets_of_hubs())) <= _MOST_CHOICES_TO_TRY_ALL
        for choice in takewhile(lambda _: not self._budget.is_over(), self._every_choice(alone) if is_small else ()):
            best = min(best, self._planned(choice), key=Choice.rank)
        while self._spent < self._budget.iterations and not self._budget.is_over():
            best = min(best, self._planned(self._changed(best if best.orders else alone)), key=Choice.rank)
        return alone, best

    def _sets_of_hubs(self) -> Iterator[tuple[Opening, ...]]:
        hubs = self._problem.hubs
        sizes = range(1, len(hubs) + 1) if len(hubs) <= _MOST_HUBS_TO_TRY_ALL else (1, len(hubs))
        return (tuple(map(Opening, chosen)) for size in sizes for chosen in combinations(hubs, size))

    def _first_choices(self) -> Iterator[Choice]:
        has_pickups = any(any(stop.pickup) for stop in self._problem.stops)
        for openings in self._sets_of_hubs():
            for with_pickups in {True, not has_pickups}:
                yield self._suggested(Choice(frozenset(), openings, False), with_pickups, _FRESH_ITERATIONS_PER_STOP)

    def _every_choice(self, alone: Choice) -> Iterator[Choice]:
        for size in range(1, len(self._groups) + 1):
            for groups in combinations(self._groups, size):
                for openings in self._sets_of_hubs():
                    choice = alone._replace(orders=frozenset().union(*groups), openings=openings)
                    yield from (choice, choice._replace(leaves_late=True), self._when_feeders_come(choice))
                    for stop in (stop for stop in self._problem.stops if stop.id not in choice.orders):
                        later = (Opening(hub, (self._levels.ready_after_s(stop, hub), inf)) for hub, _ in openings)
                        yield choice._replace(openings=tuple(later))

    def _changed(self, present: Choice) -> Choice:
        random, openings = self._random, present.openings or tuple(map(Opening, self._problem.hubs))
        choice, kind = present._replace(openings=openings), random.random()
        if kind < 0.4:
            return self._suggested(self._between_feeders(choice), bool(random.random() < 0.7))
        if kind < 0.55 and present.couriers:
            trips = [trip for route in present.couriers for trip in _trips(route)]
            route = present.couriers[int(random.integers(len(present.couriers)))]
            given_up = trips[random.integers(len(trips))] if kind < 0.5 else {visit.id for visit in route.stops}
            return choice._replace(orders=choice.orders - given_up)
        if kind < 0.7:
            drawn = random.choice(len(self._groups), min(int(random.integers(1, 4)), len(self._groups)), False)
            return choice._replace(orders=choice.orders ^ frozenset().union(*(self._groups[own] for own in drawn)))
        if kind < 0.8:
            return self._when_feeders_come(choice)._replace(leaves_late=bool(random.integers(2)))
        opens_s, closes_s = self._problem.hours_s()[0], self._problem.horizon_s()
        sides_s = (opens_s, closes_s) + (closes_s - opens_s) * random.random(2) ** 2 * (0.6, -0.4)
        openings = tuple(Opening(hub, tuple(sides_s.tolist())) for hub, _ in openings)
        return self._suggested(choice._replace(openings=openings), bool(random.random() < 0.7))

    def _between_feeders(self, choice: Choice) -> Choice:
        """The couriers work from the end of the first transfer until the last, if that fetches any goods."""

        def narrowed(opening: Opening) -> Opening:
            calls = [own for route in choice.plan.routes for own in route.transfers if own.place == opening.hub.place]
            first_s = min((own.start_s + own.duration_s for own in calls if own.leaves), default=-inf)
            last_s = max((own.start_s for own in calls if own.fetches), default=inf)
            return Opening(opening.hub, (first_s, last_s - self._levels.margin_s))

        return choice._replace(openings=tuple(map(narrowed, choice.openings)))

    def _when_feeders_come(self, choice: Choice) -> Choice:
        """The feeders are planned first, and need only leave the couriers time to keep their rules."""
        free = choice._replace(openings=tuple(Opening(hub) for hub, _ in choice.openings))
        problem, couriers = self._couriers(free, _STEP_ITERATIONS_PER_STOP)
        timer = Timer(problem, build_model(problem)) if couriers else None
        late = lots_of(self._problem, [latest(timer, route, inf) for route in couriers] if timer else [])
        lots = {name: lot for name, lot in late.items() if lot.is_inbound}
        lots |= {name: lot for name, lot in lots_of(self._problem, couriers).items() if not lot.is_inbound}
        feeders = self._improved(self._levels.of_feeders(served_on(couriers), lots), choice.feeders)
        plan = Plan(0, tuple(with_transfers(route, lots) for route in feeders), ())
        return self._between_feeders(free._replace(plan=plan))

    def _suggested(self, choice: Choice, with_pickups: bool, effort: int = _STEP_ITERATIONS_PER_STOP) -> Choice:
        both = self._levels.of_both(choice.openings, choice.lots, with_pickups=with_pickups)
        routes = self._improved(both, [*choice.feeders, *choice.couriers], effort)
        couriers = [route for route in routes if self._problem.hub_at(both.fleet[route.vehicle_type].start)]
        feeders = [route for route in routes if route not in couriers]
        return choice._replace(orders=served_on(couriers), couriers=couriers, feeders=feeders)

    def _couriers(self, choice: Choice, effort: int) -> tuple[Problem, list[Route]]:
        problem = self._levels.of_couriers(choice.orders, choice.openings)
        return problem, self._improved(problem, choice.couriers, effort)

    def _planned(self, choice: Choice, effort: int = _STEP_ITERATIONS_PER_STOP) -> Choice:
        """From the choice's former routes. Its cost is infinite if it leaves its hubs idle, or breaks a rule."""
        problem, couriers = self._couriers(choice, effort)
        if choice.openings and not couriers:
            return Choice(frozenset(), choice.openings, False)
        couriers = as_late_as_is_free(problem, build_model(problem), couriers, choice.leaves_late) if couriers else []
        couriers = [loading_late(problem, route, self._levels.margin_s) for route in couriers]
        lots, orders = lots_of(self._problem, couriers, self._levels.margin_s), served_on(couriers)
        problem = self._levels.of_feeders(orders, lots)
        feeders = self._improved(problem, choice.feeders, effort)
        if not lots.keys() <= served_on(feeders):
            feeders = self._improved(with_lots_first(problem), feeders, effort)
        plan = whole_plan(self._problem, couriers, feeders, lots)
        plan = replace(plan, objective=inf) if plan.breaches else plan
        return Choice(orders, choice.openings, choice.leaves_late, plan, couriers, feeders, lots)

    def _improved(
        self, problem: Problem, routes: Sequence[Route], effort: int = _STEP_ITERATIONS_PER_STOP
    ) -> list[Route]:
        """Timed routes, from a short search that begins with what is left of these."""
        iterations = max(effort * len(problem.stops), _FEWEST_ITERATIONS)
        self._spent += iterations
        if not (problem.stops and any(van.count for van in problem.fleet)):
            return []
        model, budget = build_model(problem), replace(self._budget, iterations=iterations, seconds=inf)
        start = list(sound_visits(problem, model, routes))
        chain = Chain(model, start, draw_seed(self._random))
        chain.construct()
        chain.squeeze(budget.share(0.2))
        chain.anneal(budget, chain.cost_scale(), _WARM if start else HOT, COLD)
        timer = Timer(problem, model)
        return list(filter(None, (timer.timed(route_of(problem, model, visits)) for visits in chain.best.routes)))


def _trips(route: Route) -> list[set[str]]:
    trips = [set[str]()]
    for call in route.calls:
        trips += [set()] * isinstance(call, Reload)
        trips[-1] |= {call.id} if isinstance(call, Visit) else set()
    return trips


def sound_visits(problem: Problem, model: SearchModel, routes: Sequence[Route]) -> Iterator[NodeVisits]:
    """Of these routes with the problem's stops alone. One that then breaks a rule is tried without its lots."""
    ids, scratch = problem.indices().keys(), new_scratch(model)
    for route in (route for route in routes if problem.fleet[route.vehicle_type].count):
        for kept in (ids, {order for order in ids if not is_lot(order)}):
            visits = visits_along(problem, model, _without_empty_trips(with_only(route, kept)))
            if len(visits) > 2 and solution_of(model, [visits], scratch).totals["served"][0]:
                yield visits
                break


def _without_empty_trips(route: Route) -> Route:
    calls = route.calls
    kept = (own for own, after in zip(calls, (*calls[1:], None), strict=False) if Visit in (type(own), type(after)))
    return replace(route, activities=tuple(kept))


def with_lots_first(problem: Problem) -> Problem:
    """Where not all fits, an order yields to a lot, which stands for many."""
    stops = (own if is_lot(own.id) else replace(own, skip_cost=own.skip_cost or _PRECIOUS) for own in problem.stops)
    return replace(problem, stops=tuple(stops))


def as_late_as_is_free(
    problem: Problem, model: SearchModel, routes: Sequence[Route], with_pickups: bool
) -> list[Route]:
    """That leaves the feeders most time to bring the goods, and least to fetch them."""
    timer, has_pickup = Timer(problem, model), {stop.id: any(stop.pickup) for stop in problem.stops}
    return [
        latest(timer, route, TOLERANCE) if with_pickups or not any(has_pickup[own.id] for own in route.stops) else route
        for route in routes
    ]


def latest(timer: Timer, route: Route, spare_cost: float) -> Route:
    """At the last departure that costs at most so much more, to the second."""
    limit, first_s = min(timer.cost(route, route.depart_s) + spare_cost, 1e300), route.depart_s

    def may_leave(after_s: int) -> bool:
        return timer.cost(route, first_s + after_s) <= limit

    early_s, step_s = 0, 1
    while step_s < 2**17 and may_leave(step_s):
        early_s, step_s = step_s, 16 * step_s
    for _ in range(_HALVINGS):
        if step_s - early_s > 1:
            middle_s = (early_s + step_s) // 2
            early_s, step_s = (middle_s, step_s) if may_leave(middle_s) else (early_s, middle_s)
    return (early_s and timer.timed(route, first_s + early_s)) or route


def whole_plan(problem: Problem, couriers: Sequence[Route], feeders: Sequence[Route], lots: Lots) -> Plan:
    routes = [*couriers, *(with_transfers(route, lots) for route in feeders)]
    return checked_plan(problem, numbered(problem, routes), {}, NO_ROOM)
