"""A policy's answers to the events of a day."""

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, count
from math import inf, isfinite

import numpy as np

from twin.evaluation import Answer, Situation, Tour, TourMaker
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.rest_of_day import HANDOVER_S, RestOfDay, Terms
from twin.policies.replanning.roads import UsualRoads
from twin.policies.replanning.splicing import activities_of, changes_between, spliced
from twin.policies.replanning.visits import orders_among
from twin.policies.workload import LegsBySize, Workload
from twin.routing import Handover, Problem, Reload, Rest, Route, Stop, Uncertainty
from twin.routing.pins import Crew, crews_of
from twin.routing.plan import have_same_visits
from twin.routing.revision import Revised
from twin.traffic import Slowdown

_USUAL_CHANGE_S = 120  # by default, a change must save so much of a van's time
_FEWEST_ITERATIONS = 1200  # a small problem is then solved, so that a second more or less changes no answer
_LEEWAYS_S = (0, 60, 300, 1200, 3600, 4 * 3600)


@dataclass(frozen=True)
class Replanning:
    """A policy that does not replan only puts each new order where it costs least."""

    replans: bool = False
    off_plan_s: float = 600
    change_cost: float | None = None
    iterations_per_stop: int = 20


@dataclass(frozen=True, eq=False)
class Replanner:
    """`problem` and `days` are what the policy expects of the whole day, with the orders that are not yet known."""

    policy: str
    workload: Workload
    legs: LegsBySize
    problem: Problem
    days: Uncertainty | None
    roads: UsualRoads
    maker: TourMaker
    settings: Replanning
    loading_s: float
    seed: int

    @property
    def known_s(self) -> Mapping[str, float]:
        return self.workload.known_s

    @property
    def off_plan_s(self) -> float:
        return self.settings.off_plan_s if self.settings.replans else inf

    def tour(self, route: Route) -> Tour:
        return self.maker.tour(self.policy, route, self.problem.fleet[route.vehicle_type])

    def with_stops(self, stops: Sequence[Stop], unplaced: Mapping[str, str]) -> "Replanner":
        """For other orders at the same places. What the policy expects of an order stays, unless that has changed."""
        rows, given = self.problem.indices(), {stop.id: stop for stop in self.workload.stops}

        def expected(stop: Stop) -> Stop:
            if stop.id not in given:
                return stop
            changes = {key: value for key, value in vars(stop).items() if value != getattr(given[stop.id], key)}
            return replace(self.problem.stops[rows[stop.id]], **changes)

        def on_days(days: Uncertainty) -> Uncertainty:
            service_s = np.empty((len(stops), days.service_s.shape[1]))
            for row_s, stop in zip(service_s, stops, strict=True):
                is_same = stop.id in given and stop.service_s == given[stop.id].service_s
                row_s[:] = days.service_s[rows[stop.id]] if is_same else stop.service_s
            return replace(days, service_s=service_s)

        workload, maker = replace(self.workload, stops=tuple(stops), unplaced=unplaced), copy(self.maker)
        maker.stops = {stop.id: stop for stop in stops}
        problem = replace(self.problem, stops=tuple(map(expected, stops)))
        return replace(self, workload=workload, problem=problem, days=self.days and on_days(self.days), maker=maker)

    def answer(self, situation: Situation) -> Answer:
        """A van whose present route breaks a rule, as a user's own may, keeps it."""
        projected = self.projections(situation)
        free = [van for van in projected if not van.serves_hub]
        routes, searched = self._search(situation, [van for van in free if self._can_change(van)])
        frozen = [van.route.vehicle for van in free if orders_among(van.ahead) and van not in searched]
        before, after = [van.route for van in projected], list(filter(None, routes.values()))
        ends_s = {order: end_s for van in projected for order, end_s in van.ends_s(self.maker.stops).items()}
        for van in self.projections(situation.after(routes)) if routes else ():
            ends_s |= van.ends_s(self.maker.stops)
        return Answer(routes, list(changes_between(before, after)), ends_s, frozen)

    def _search(self, situation: Situation, vans: list[Projection]) -> tuple[dict[int, Route | None], list[Projection]]:
        """The changed routes, and the vans that took part.

        The search places breaks by rules of thumb, on rounded times. So it may fail to keep the limits that a van's
        projection just keeps, and these then give way a little further.
        """
        from twin.routing.revising import revise  # imports numba

        failures = Counter[int]()  # by vehicle
        while (new := self._loadable(situation, vans)) or any(orders_among(van.ahead) for van in vans):
            leeway_s = {van.route.vehicle: _LEEWAYS_S[failures[van.route.vehicle]] for van in vans}
            rest = RestOfDay(self.problem, self.days, vans, new, self._terms(situation, leeway_s))
            iterations = max(self.settings.iterations_per_stop * len(rest.problem.stops), _FEWEST_ITERATIONS)
            revised = revise(rest.problem, rest.days, rest.revision, iterations * self.settings.replans, self.seed)
            if not revised.unfit:
                return self._routes(rest, revised, situation), vans
            failures.update(vans[number].route.vehicle for number in revised.unfit)
            vans = [van for van in vans if failures[van.route.vehicle] < len(_LEEWAYS_S)]
        return {}, vans

    def projections(self, situation: Situation) -> list[Projection]:
        """A broken van is projected after those that fetch goods from it, since it waits for them."""
        stops, pace = self.problem.by_id, self.roads.pace(situation.driven)
        kept_until_s, vans = dict[int, float](), []
        for state in sorted(situation.vans, key=lambda state: state.is_down):
            own_s = kept_until_s.get(state.route.vehicle, -inf)
            vans.append(van := Projection(self.problem, stops, state, situation.now_s, pace, own_s))
            for activity, start_s in [(van.visit, van.ready_s), *zip(van.ahead, van.starts_s, strict=True)]:
                if isinstance(activity, Handover) and not (activity is van.visit and van.busy_s == 0):
                    until_s = start_s + (van.busy_s if activity is van.visit else HANDOVER_S)
                    kept_until_s[activity.vehicle] = max(kept_until_s.get(activity.vehicle, -inf), until_s)
        return sorted(vans, key=lambda van: van.route.vehicle)

    def round_incidents(self, tour: Tour, leg: int, now_s: float, incidents: Sequence[Slowdown]) -> Route | None:
        slowed = {link for incident in incidents for link in incident.links}
        met, route = slowed.intersection(tour.legs[leg].links[1:-1].tolist()), tour.route
        if not (met and route and self.settings.replans) or tour.roadway.is_ridden:
            return None
        sites, (start, end) = self.workload.sites, tour.places[leg : leg + 2]
        other = self.roads.best_leg(sites.travels[tour.van.travel], start, end, now_s, incidents)
        if other is None or met <= set(other.links.tolist()):
            return None
        links, numbers = tuple(sites.network.link_id[other.links].tolist()), count()
        if leg == len(tour.calls):
            return replace(route, return_links=links)
        activities = (
            replace(each, links=links) if not isinstance(each, Rest) and next(numbers) == leg else each
            for each in route.activities
        )
        return replace(route, activities=tuple(activities))

    def forfeit(self, order: str, until_s: float) -> tuple[Stop, float]:
        """Its price for being skipped. Without one it is missed, and charged a van of its own at the day's cut-off."""
        stop, van = self.maker.stops[order], self.problem.fleet[0]
        if stop.skip_cost is not None:
            return stop, stop.skip_cost
        travel, ways = self.problem.travels[van.travel], ([van.start or 0, stop.place], [stop.place, van.start or 0])
        drive_s, distance_m = (sum(filter(isfinite, own[ways].tolist())) for own in (travel.time_s, travel.distance_m))
        amounts = {"time_s": drive_s, "distance_m": distance_m, "duty_s": drive_s + stop.service_s}
        amounts |= {"late_s": max(until_s - stop.windows[-1].soft_s[1], 0), "vehicle": 1, "missed_stop": 1}
        return stop, sum(van.costs.breakdown(**amounts, early_s=0, overtime_s=0).values())

    def _can_change(self, own: Projection) -> bool:
        """One on its way home takes more work only if it may reload there."""
        if not all(each.place in own.van.reload_places for each in own.ahead if isinstance(each, Reload)):
            return False
        return not own.is_out or own.visit is not None or (own.place in own.van.reload_places and not own.state.is_down)

    def _loadable(self, situation: Situation, vans: Sequence[Projection]) -> list[str]:
        """The new orders, in whole shipments. Not those that no path leads to, or whose goods are on another van."""
        orders, vehicles = situation.new_orders, {van.route.vehicle for van in vans}
        lost = {*self.workload.unplaced, *(order for order, van in situation.carried_by.items() if van not in vehicles)}
        groups = ([self.problem.stops[index].id for index in group] for group in self.problem.groups() if orders)
        return [order for group in groups if lost.isdisjoint(group) for order in group if order in orders]

    def _terms(self, situation: Situation, leeway_s: Mapping[int, float]) -> Terms:
        costs, settings = self.problem.fleet[0].costs, self.settings
        usual_cost = _USUAL_CHANGE_S * (costs.time_s + costs.duty_s or costs.late_s)
        change_cost = usual_cost if settings.change_cost is None else settings.change_cost
        pace = self.roads.pace(situation.driven)
        return Terms(
            situation,
            pace,
            self.loading_s,
            change_cost,
            settings.replans,
            self._spare_crews(situation),
            leeway_s,
            self.workload.sites.street_closes_s,
        )

    def _spare_crews(self, situation: Situation) -> list[Crew]:
        """In each, first those that edits left without a stop. A user's plan may have taken another type's numbers."""
        taken = {state.route.vehicle for state in situation.vans}
        beyond, spare = count(1 + max([sum(van.count for van in self.problem.fleet), *taken])), []
        for number, van in enumerate(self.problem.fleet):
            used = sum(state.route.vehicle_type == number for state in situation.vans)
            free = chain((own for own in self.problem.vehicle_numbers(number) if own not in taken), beyond)
            unused = 0 if self.problem.hub_at(van.start) else van.count - used
            numbers = [own for _, own in zip(range(unused), free, strict=False) if own not in situation.down]
            spare.append(sorted(numbers, key=lambda vehicle: vehicle not in situation.promised.values()))
        return list(crews_of(self.problem.stops, spare))

    def _routes(self, rest: RestOfDay, revised: Revised, situation: Situation) -> dict[int, Route | None]:
        spare = [(kind, iter(numbers)) for kind, numbers in self._spare_crews(situation)]
        chosen = {visit.id: visit.window for van in rest.vans for visit in van.route.stops}
        routes: dict[int, Route | None] = {
            van.route.vehicle: None for number, van in enumerate(rest.vans) if number not in revised.kept
        }
        for found in sorted(revised.changed, key=lambda route: route.depart_s):
            van = rest.vans[found.vehicle_type] if found.vehicle_type < len(rest.vans) else None
            if van:
                kind, vehicle = van.route.vehicle_type, van.route.vehicle
            else:
                kind, free = spare[found.vehicle_type - len(rest.vans)]
                vehicle = next(free)
            ahead = activities_of(rest, found, vehicle, self.maker.stops, chosen)
            link = partial(self.workload.linked, self.legs, kind)
            if van and van.is_out:
                routes[vehicle] = route = spliced(van, ahead, link)
                if have_same_visits(route, van.route):
                    del routes[vehicle]
            else:
                routes[vehicle] = Route(vehicle, found.depart_s, *link(self.problem.fleet[kind].start, ahead), kind)
        return routes
