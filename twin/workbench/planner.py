"""Timing, placing and searching, all on the sampled days of the stochastic policy."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import inf
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import linear_sum_assignment

from twin import routing
from twin.policies import Search
from twin.routing import Activity, Problem, Reload, Route, Stop, Uncertainty, Unserved, Visit
from twin.routing.improving import improve
from twin.routing.pins import Crew, crews_of, having_pins, needing_pin
from twin.routing.plan import have_same_visits
from twin.routing.scheduling import Timer
from twin.routing.screening import impossible_orders
from twin.routing.search.building import build_model
from twin.routing.watch import Watch
from twin.workbench.routes import Routes, ids_of, in_order, insertions, type_of, untimed, without


class Placing(NamedTuple):
    added_cost: float
    route: Route  # untimed


@dataclass(frozen=True, eq=False)
class Planner:
    problem: Problem  # with times that change over the day
    days: Uncertainty
    hourly: Problem  # as a given plan is timed
    search: Search
    timer: Timer

    @classmethod
    def of(cls, problem: Problem, days: Uncertainty, hourly: Problem, search: Search) -> Self:
        steered = search.steered(problem)
        return cls(problem, days, hourly, search, Timer(steered, build_model(steered, days)))

    def with_pins(self, stops: tuple[Stop, ...]) -> Self:
        """The stops differ in nothing else."""
        return replace(self, problem=replace(self.problem, stops=stops), hourly=replace(self.hourly, stops=stops))

    @cached_property
    def stops(self) -> dict[str, Stop]:
        return {stop.id: stop for stop in self.problem.stops}

    def tied_to(self, orders: Collection[str]) -> list[str]:
        """These orders, and those that shipments tie to their van. Each comes after its source."""
        groups = ([self.problem.stops[index].id for index in group] for group in self.problem.groups())
        return [order for group in groups if any(member in orders for member in group) for order in group]

    def timed(self, route: Route) -> Route:
        """At its best times. Where vans share docks, or a feeder brings its goods, it keeps its departure.

        One that breaks a rule gets only a departure, no later than before, so that it does not also lose its margins.
        """
        keeps_turn = self.search.docks or self.problem.hub_at(self.problem.fleet[route.vehicle_type].start)
        bare, departs_s = untimed(route), [route.depart_s] if keeps_turn and route.depart_s >= 0 else []

        def within_the_rules(chosen: Route) -> Route | None:
            found = next(filter(None, (self.timer.timed(chosen, depart_s) for depart_s in (*departs_s, None))), None)
            return found and replace(found, vehicle=route.vehicle)

        if best := within_the_rules(bare) if bare.stops else bare:
            return best
        # Timing it as a given route also chooses among its windows and the places of its reloads.
        for usual in routing.time_routes(self.hourly, [bare]).routes:
            best = within_the_rules(usual) if ids_of(usual) == ids_of(bare) else None
            return best or replace(bare, depart_s=float(np.fmin(route.depart_s, usual.depart_s)))
        return bare

    def placed(self, route: Route, orders: Sequence[str], position: int | None) -> Route:
        """With these orders after so many of its stops, or else wherever they do least harm."""
        if not (best := self._best_on(route, orders, position)):
            position = self._nearest_position(route, self.stops[orders[0]]) if position is None else position
            ways = dict(insertions(untimed(route), list(map(Visit, orders))))
            best = Placing(inf, ways[min(position, len(route.stops))])
        return self.timed(replace(best.route, depart_s=route.depart_s))

    def best_placing(self, routes: Routes, orders: Sequence[str], locked: Collection[int]) -> Placing | None:
        """On any van that can take them within the rules."""
        used, pins = {route.vehicle for route in routes}, {self.stops[order].vehicle for order in orders} - {None}
        spare = (crew.numbers[0] for crew in self._crews({*used, *locked}) if crew.numbers)
        vans = [*routes, *(Route(vehicle, vehicle_type=type_of(self.problem, vehicle)) for vehicle in spare)]
        allowed = (
            route
            for route in vans
            if route.vehicle not in locked and pins <= {route.vehicle, self.problem.fleet[route.vehicle_type].name}
        )
        placings = filter(None, (self._best_on(route, orders, None) for route in allowed))
        return min(
            (each for each in placings if each.added_cost > -inf), key=lambda each: each.added_cost, default=None
        )

    def planned(self, routes: Routes, locked: Collection[int], watch: Watch) -> tuple[Routes, tuple[Unserved, ...]]:
        """From nothing but the locked routes."""
        kept = [route for route in routes if route.vehicle in locked]
        problem, days, crews = self._free_part(kept, locked)
        plan = self.search.solve(problem, days, watch)
        return in_order([*kept, *_numbered(plan.routes, crews, ())]), plan.unserved

    def improved(self, routes: Routes, locked: Collection[int], seconds: float, seed: int, watch: Watch) -> Routes:
        kept = [route for route in routes if route.vehicle in locked]
        former = {route.vehicle: route for route in routes}
        problem, days, crews = self._free_part(kept, locked, possible_only=True)
        crew_of = {vehicle: number for number, crew in enumerate(crews) for vehicle in crew.numbers}
        others = self.stops.keys() - problem.indices().keys()
        free = (untimed(without(route, others)) for route in routes if route.vehicle not in locked)
        start = [replace(route, vehicle_type=crew_of[route.vehicle]) for route in free if route.stops]
        found = improve(self.search.steered(problem), days, start, seconds, seed, watch) if problem.stops else []

        def with_times(route: Route) -> Route:
            old = former.get(route.vehicle, route)
            return (
                old
                if old is not route and have_same_visits(old, route)
                else self.timed(replace(route, depart_s=old.depart_s))
            )

        return in_order([*kept, *map(with_times, _numbered(found, crews, routes))])

    def _best_on(self, route: Route, orders: Sequence[str], position: int | None) -> Placing | None:
        bare, stops = untimed(route), [self.stops[order] for order in orders]
        windows = product(*(range(len(stop.windows)) for stop in stops)) if len(stops) <= 2 else [(0,) * len(stops)]
        plain: list[list[Activity]] = [
            [Visit(order, window=at) for order, at in zip(orders, each, strict=True)] for each in windows
        ]
        reloads = list(map(Reload, self.problem.fleet[route.vehicle_type].reload_places))
        reloading = [
            calls for visits in plain for reload in reloads for calls in ([reload, *visits], [*visits, reload])
        ]
        positions = self._timely_positions(bare, stops[0]) if position is None else [min(position, len(bare.stops))]
        for choices in (plain, reloading):
            ways = [way for calls in choices for before, way in insertions(bare, calls) if before in positions]
            ways = list(map(untimed, ways)) if choices is reloading else ways
            if ways and min(costs := list(map(self.timer.cost, ways))) < inf:
                return Placing(min(costs) - (self.timer.cost(bare) if bare.stops else 0), ways[int(np.argmin(costs))])
        return None

    def _timely_positions(self, route: Route, stop: Stop) -> range:
        """After the stops that close before it opens, and before those that open after it closes."""
        (opens_s, closes_s), others_s = _hard_span_s(stop), [_hard_span_s(self.stops[order]) for order in ids_of(route)]
        first = max((number for number, span_s in enumerate(others_s, 1) if span_s[1] < opens_s), default=0)
        last = next((number for number, span_s in enumerate(others_s) if span_s[0] > closes_s), len(others_s))
        return range(first, last + 1)

    def _nearest_position(self, route: Route, stop: Stop) -> int:
        """By the detour, and by how far the van's time there lies from the stop's window."""
        van, timed = self.hourly.fleet[route.vehicle_type], routing.time_routes(self.hourly, [route]).routes
        if not timed or ids_of(timed[0]) != ids_of(route):
            return len(route.stops)
        places = [self.stops[order].place for order in ids_of(route)]
        before, after = [van.start or 0, *places], [*places, van.end or 0]
        time_s, starts_s = self.hourly.travels[van.travel].time_s, [visit.start_s for visit in timed[0].stops]
        detours_s = time_s[before, stop.place] + time_s[stop.place, after] - time_s[before, after]
        late_s, early_s = np.array([-inf, *starts_s]) - stop.wanted_s[1], stop.wanted_s[0] - np.array([*starts_s, inf])
        return int(np.argmin(detours_s + np.fmax(late_s, 0) + np.fmax(early_s, 0)))

    def _crews(self, but: Collection[int]) -> list[Crew]:
        numbers = map(self.problem.vehicle_numbers, range(len(self.problem.fleet)))
        return list(crews_of(self.problem.stops, [[each for each in own if each not in but] for own in numbers]))

    def _free_part(
        self, kept: Iterable[Route], locked: Collection[int], *, possible_only: bool = False
    ) -> tuple[Problem, Uncertainty, list[Crew]]:
        """The orders and vans that are not locked, with a type for each crew."""
        whole, crews = self.problem, self._crews(locked)
        unshared = [replace(van, turnaround_s=None) for van in whole.fleet]  # the board has a lane for each van
        fleet = tuple(having_pins(unshared[kind], numbers, whole.stops) for kind, numbers in crews)
        problem = replace(whole, fleet=fleet, stops=tuple(map(needing_pin, whole.stops)))
        impossible = [whole.stops[index].id for index in impossible_orders(problem)] if possible_only else []
        taken = set(self.tied_to({*impossible, *(order for route in kept for order in ids_of(route))}))
        free = [index for index, stop in enumerate(whole.stops) if stop.id not in taken]
        problem = replace(problem, stops=tuple(problem.stops[index] for index in free))
        return problem, replace(self.days, service_s=self.days.service_s[free]), crews


def _hard_span_s(stop: Stop) -> tuple[float, float]:
    return min(hard_s[0] for _, hard_s in stop.windows), max(hard_s[1] for _, hard_s in stop.windows)


def _numbered(routes: Sequence[Route], crews: Sequence[Crew], former: Sequence[Route]) -> Iterator[Route]:
    """Routes by crew get their vans, so that each driver keeps as many stops as possible."""
    had = {route.vehicle: set(ids_of(route)) for route in former}
    for number, crew in enumerate(crews):
        own = [route for route in routes if route.vehicle_type == number]
        shared = [
            [len(had.get(vehicle, set()).intersection(ids_of(route))) for vehicle in crew.numbers] for route in own
        ]
        pairs = linear_sum_assignment(np.reshape(shared, (len(own), len(crew.numbers))), maximize=True)
        for row, column in zip(*pairs, strict=True):
            yield replace(own[row], vehicle=crew.numbers[column], vehicle_type=crew.vehicle_type)
