"""A plan as it is being edited, judged as the commands judge a given plan."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from twin import evaluation, routing
from twin.comparison.records import RecommendedPlan
from twin.report.dispatch import Tile, tiles_of
from twin.report.vans import RouteSheet
from twin.routing import Plan, Route
from twin.routing.checker import sentences
from twin.routing.given_timing import given_starts_s
from twin.routing.route_check import RouteCheck
from twin.workbench.day import Day, Driven
from twin.workbench.project import POLICY
from twin.workbench.routes import Routes, type_of, vans_by_order


class Outlook(NamedTuple):
    """What the sampled days make of a whole plan."""

    figures: dict[str, float]  # as summary.json has them under `sampled`
    tiles: list[Tile]
    vans: list[RouteSheet]


@dataclass(frozen=True, eq=False)
class Draft:
    day: Day
    routes: Routes  # as they are saved: the stops of one that breaks a rule have no times
    reasons: Mapping[str, str] = field(default_factory=dict)  # why the search left these orders out

    def route_of(self, vehicle: int) -> Route:
        blank = Route(vehicle, vehicle_type=type_of(self.day.problem, vehicle))
        return next((route for route in self.routes if route.vehicle == vehicle), blank)

    @cached_property
    def van_of(self) -> dict[str, int]:
        """By order, for those that a van can drive to."""
        return vans_by_order(self.plan.routes)

    @cached_property
    def plan(self) -> Plan:
        day = self.day
        timed = routing.time_routes(day.problem, self.routes, at_best=self._at_best, docks=day.planner.search.docks)
        return day.workload.completed(timed, day.legs)

    @cached_property
    def breaches(self) -> dict[int, list[str]]:
        """By vehicle. A route without times is checked on the usual times, by which it gets them."""
        day, found = self.day, {}
        for route in self.plan.routes:
            problem = self._at_best if given_starts_s(self.route_of(route.vehicle)) else day.problem
            faults = RouteCheck(problem, route, is_given=True).faults
            found[route.vehicle] = sentences(problem, route, faults)
        names = tuple(sentences(day.problem, route, [""])[0][:-1] for route in self.plan.routes)
        return found | {0: [breach for breach in self.plan.breaches if not breach.startswith(names)]}

    @property
    def all_breaches(self) -> list[str]:
        return [breach for of_van in self.breaches.values() for breach in of_van]

    @cached_property
    def parts(self) -> list[Driven]:
        """Route by route where that gives the same, so that an edit has only two to drive."""
        routes = self.plan.routes
        groups = [(route,) for route in routes] if self.day.has_lone_routes or not routes else [routes]
        return list(map(self.day.driven, groups))

    @property
    def cost(self) -> float:
        return sum(part.cost for part in self.parts) + self._cost_without_driving

    @property
    def late_s(self) -> float:
        return sum(part.late_s for part in self.parts)

    @property
    def late_shares(self) -> dict[str, float]:
        return {order: share for part in self.parts for order, share in part.late_shares.items()}

    @property
    def at_risk(self) -> set[str]:
        return {order for part in self.parts for order in part.at_risk}

    @property
    def standing(self) -> tuple[float, ...]:
        """The lower, the better."""
        return len(self.all_breaches), len(self.plan.unserved), self.cost

    def outlook(self, report: Callable[[float], None]) -> Outlook:
        """Of a plan that has a route."""
        day, routes = self.day, self.plan.routes
        for number, route in enumerate(routes if day.has_lone_routes and not day.dispatcher else ()):
            report(number / len(routes))
            day.sheets(day.driven((route,)))
        parts = [day.driven(routes, with_events=True, report=report)] if day.dispatcher else self.parts
        tables = evaluation.join(part.tables for part in parts)
        [figures] = evaluation.policy_figures(tables, {POLICY: self._cost_without_driving}).to_dict("records")
        figures["van_cost"] += day.workload.owned_cost
        unit, price = day.cost_unit
        types = Counter(day.problem.fleet[route.vehicle_type].name for route in self.plan.first_routes)
        headline = RecommendedPlan.model_validate(figures | {"vehicles": types.total()}, context={"cost_unit": price})
        tiles = tiles_of(headline, len(self.van_of) + len(day.workload.known_s), types, figures["late_share"], unit)
        return Outlook(figures, tiles, [van for part in parts for van in day.sheets(part)])

    @property
    def _cost_without_driving(self) -> float:
        return self.day.workload.skip_cost(self.plan) + self.day.workload.owned_cost

    @cached_property
    def _at_best(self) -> routing.Problem:
        return replace(self.day.problem, travels=self.day.least_travels)
