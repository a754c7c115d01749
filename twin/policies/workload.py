"""The day's work, which every policy plans: orders, their places and the fleet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from twin.arrays import Floats, Ints
from twin.evaluation import Execution, Experiment, Tour, TourMaker
from twin.paths import Legs
from twin.policies.sites import Sites
from twin.routing import Activity, Plan, Problem, Rest, Route, Stop, Travel, UnitCosts, VehicleType, Visit

LegsBySize = Sequence[Legs]  # for each of the sites' travels


@dataclass(frozen=True, eq=False)
class FleetPart:
    """The vehicles of one type. What they cost is known only once the objective is priced."""

    van: VehicleType
    own_costs: Mapping[str, float] = field(default_factory=dict)  # the unit costs in which they differ from that
    co2_g_km: float | None = None

    def priced(self, costs: UnitCosts) -> VehicleType:
        return replace(self.van, costs=replace(costs, **self.own_costs))


@dataclass(frozen=True, eq=False)
class Workload:
    sites: Sites
    stops: tuple[Stop, ...]
    fleet: tuple[FleetPart, ...]
    dimensions: tuple[str, ...] = ("",)
    unplaced: Mapping[str, str] = field(default_factory=dict)  # why no van can be sent to these orders
    known_s: Mapping[str, float] = field(default_factory=dict)  # of the orders that become known during the day
    obstacles: Mapping[str, str] = field(default_factory=dict)  # on the way to these, for some vehicles or hours
    owned_cost: float = 0  # of the fleet for the day, whatever it does

    def in_the_morning(self) -> "Workload":
        return replace(self, stops=tuple(stop for stop in self.stops if stop.id not in self.known_s), known_s={})

    def ranks_of_places(self) -> Ints:
        """In the order in which they become known. Random draws go by these, so that none depends on a later order."""
        known_s = np.full(len(self.sites.positions.link), -np.inf)
        known_s[1 : 1 + len(self.sites.windows_s)] = np.inf
        known_s[[stop.place for stop in self.stops]] = [self.known_s.get(stop.id, -np.inf) for stop in self.stops]
        return np.argsort(np.argsort(known_s, kind="stable"))

    def problem(self, legs: LegsBySize, costs: UnitCosts) -> Problem:
        travels = tuple(Travel(self.without_unplaced(own.time_s), own.distance_m) for own in legs)
        return Problem(travels, tuple(part.priced(costs) for part in self.fleet), self.stops, (), self.dimensions)

    def without_unplaced(self, time_s: Floats) -> Floats:
        """No path leads to such an order, or from it."""
        is_lost = np.zeros(len(time_s), bool)
        is_lost[[stop.place for stop in self.stops if stop.id in self.unplaced]] = True
        return np.where((is_lost[:, None] | is_lost) & ~np.eye(len(time_s), dtype=bool), np.inf, time_s)

    def completed(self, plan: Plan, legs: LegsBySize) -> Plan:
        """With the links of every leg, and the reasons that only the workload knows."""
        unserved = (replace(order, reason=self.why_unserved(order.id, order.reason)) for order in plan.unserved)
        return replace(
            plan, routes=tuple(self.with_links(route, legs) for route in plan.routes), unserved=tuple(unserved)
        )

    def why_unserved(self, order: str, solvers_reason: str) -> str:
        return self.unplaced.get(order) or "; ".join(filter(None, [solvers_reason, self.obstacles.get(order)]))

    def linked(
        self, legs: LegsBySize, vehicle_type: int, here: int | None, activities: Sequence[Activity]
    ) -> tuple[tuple[Activity, ...], tuple[str, ...]]:
        """These activities with the links that lead to them from `here`, and the links from the last to the end."""
        van, network = self.fleet[vehicle_type].van, self.sites.network
        place_of, linked = {stop.id: stop.place for stop in self.stops}, list[Activity]()

        def path(origin: int | None, destination: int | None) -> tuple[str, ...]:
            if origin is None or destination is None:
                return ()
            return tuple(network.link_id[legs[van.travel].links(origin, destination)].tolist())

        for activity in activities:
            if not isinstance(activity, Rest):
                there = place_of[activity.id] if isinstance(activity, Visit) else activity.place
                activity, here = replace(activity, links=path(here, there)), there
            linked.append(activity)
        return tuple(linked), path(here, van.end)

    def with_links(self, route: Route, legs: LegsBySize) -> Route:
        start = self.fleet[route.vehicle_type].van.start
        activities, return_links = self.linked(legs, route.vehicle_type, start, route.activities)
        return replace(route, activities=activities, return_links=return_links)

    def is_drivable(self, plan: Plan) -> bool:
        """Whether its routes have this fleet's types, and their legs join this workload's places in turn."""
        kerbs, place_of = (
            self.sites.network.link_id[self.sites.kerbs.link],
            {stop.id: stop.place for stop in self.stops},
        )

        def joins(origin: int | None, links: tuple[str, ...], destination: int | None) -> bool:
            if origin is None or destination is None:
                return True
            is_known = bool(links) and max(origin, destination) < len(kerbs)
            return is_known and links[0] in kerbs[origin] and links[-1] in kerbs[destination]

        def is_joined(route: Route) -> bool:
            van = self.fleet[route.vehicle_type].van
            places = [place_of[call.id] if isinstance(call, Visit) else call.place for call in route.calls]
            paths = [*(call.links for call in route.calls), route.return_links]
            return all(map(joins, [van.start, *places], paths, [*places, van.end]))

        has_orders = all(visit.id in place_of for route in plan.routes for visit in route.stops)
        has_types = all(route.vehicle_type < len(self.fleet) for route in plan.routes)
        return has_orders and has_types and all(map(is_joined, plan.routes))

    def skip_cost(self, plan: Plan) -> float:
        skipped = set(plan.skipped)
        return float(sum(stop.skip_cost or 0 for stop in self.stops if stop.id in skipped))

    def tour_maker(self, execution: Execution) -> TourMaker:
        return TourMaker(
            self.sites.network,
            self.sites.kerbs.listed(),
            {stop.id: stop for stop in self.stops},
            execution.waits,
            frozenset(self.obstacles),
        )

    def experiment(self, plans: Mapping[str, Plan], execution: Execution, costs: UnitCosts, seed: int) -> Experiment:
        """Of completed plans, which stay as they are."""
        maker = self.tour_maker(execution)

        def tour(policy: str, route: Route) -> Tour:
            part = self.fleet[route.vehicle_type]
            return maker.tour(policy, route, part.priced(costs), part.co2_g_km)

        tours = {policy: [tour(policy, route) for route in plan.routes] for policy, plan in plans.items()}
        order_ids = sorted((stop.id for stop in self.stops), key=lambda order: self.known_s.get(order, -np.inf))
        return Experiment(tours, order_ids, execution, seed, self.sites.hours_s[1], owned_cost=self.owned_cost)
