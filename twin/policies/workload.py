"""The day's work, which every policy plans: orders, their places and the fleet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.evaluation import Execution, Experiment, Footprint, Tour, TourMaker
from twin.network.walking import Walks, catching_up
from twin.paths import Legs
from twin.policies.sites import Sites
from twin.routing import Activity, Hub, Plan, Problem, Rest, Route, Stop, Travel, UnitCosts, VehicleType, Visit

LegsBySize = Sequence[Legs]  # for each of the sites' travels


@dataclass(frozen=True, eq=False)
class FleetPart:
    """The vehicles of one type. What they cost is known only once the objective is priced."""

    van: VehicleType
    own_costs: Mapping[str, float] = field(default_factory=dict)  # the unit costs in which they differ from that
    footprint: Footprint = field(default_factory=Footprint)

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
    hubs: tuple[Hub, ...] = ()

    def in_the_morning(self) -> "Workload":
        return replace(self, stops=tuple(stop for stop in self.stops if stop.id not in self.known_s), known_s={})

    def ranks_of_places(self) -> Ints:
        """In the order in which they become known. Random draws go by these, so that none depends on a later order."""
        return np.argsort(np.argsort(self._places_known_s, kind="stable"))

    @cached_property
    def _places_known_s(self) -> Floats:
        known_s = np.full(len(self.sites.positions.link), -np.inf)
        known_s[1 : 1 + len(self.sites.windows_s)] = np.inf
        known_s[[stop.place for stop in self.stops]] = [self.known_s.get(stop.id, -np.inf) for stop in self.stops]
        return known_s

    @cached_property
    def _is_known_early(self) -> Bools:
        """By place. No walk depends on an order that comes in later."""
        return np.isneginf(self._places_known_s)

    @cached_property
    def _walks(self) -> list[Walks]:
        """By travel."""
        return [access.parking.walks.in_groups(self._places_known_s) for access in self.sites.travels]

    def problem(self, legs: LegsBySize, costs: UnitCosts) -> Problem:
        travels = tuple(self._from_door_to_door(travel, own) for travel, own in enumerate(legs))
        fleet = tuple(part.priced(costs) for part in self.fleet)
        return Problem(travels, fleet, self.stops, (), self.dimensions, self.hubs)

    def walking(self, travel: int, legs: Legs) -> tuple[Floats, tuple[Ints, Ints]]:
        """The time on foot by leg, and the legs on which the vehicle stays parked."""
        walks = self._walks[travel]
        walk_s, on_foot_s = walks.parked_apart_s(*walks.all_pairs()), walks.on_foot_s(*walks.all_pairs())
        origin, door = np.nonzero(on_foot_s < walk_s + legs.time_s)
        saves = walks.saves_time(origin, door, legs.time_s, self._is_known_early)
        on_foot = origin[saves], door[saves]
        walk_s[on_foot] = on_foot_s[on_foot]
        return walk_s, on_foot

    def _from_door_to_door(self, travel: int, legs: Legs) -> Travel:
        walk_s, on_foot = self.walking(travel, legs)
        driving_s, distance_m = legs.time_s.copy(), legs.distance_m.copy()
        for drives in (driving_s, distance_m):
            drives[on_foot] = catching_up(drives, *on_foot, self._is_known_early)
        has_battery = any(part.van.battery and part.van.travel == travel for part in self.fleet)
        return Travel(self.without_unplaced(driving_s + walk_s), distance_m, None, driving_s if has_battery else None)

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
        van = self.fleet[vehicle_type].van
        access, own = self.sites.travels[van.travel], legs[van.travel]
        place_of, linked = {stop.id: stop.place for stop in self.stops}, list[Activity]()

        def path(origin: int | None, destination: int | None) -> tuple[str, ...]:
            if origin is None or destination is None:
                return ()
            return tuple(access.network.link_id[own.links(origin, destination)].tolist())

        def is_walked(origin: int | None, door: int) -> bool:
            if origin is None or not (walks := self._walks[van.travel]).in_reach[origin, door]:
                return False
            return bool(walks.saves_time(np.array([origin]), np.array([door]), own.time_s, self._is_known_early)[0])

        parked = here
        for activity in activities:
            if isinstance(activity, Visit) and is_walked(here, place_of[activity.id]):
                activity, here = replace(activity, links=(), on_foot=True), place_of[activity.id]
            elif not isinstance(activity, Rest):
                here = place_of[activity.id] if isinstance(activity, Visit) else activity.place
                activity, parked = replace(activity, links=path(parked, here)), here
                activity = replace(activity, on_foot=False) if isinstance(activity, Visit) else activity
            linked.append(activity)
        return tuple(linked), path(parked, van.end)

    def with_links(self, route: Route, legs: LegsBySize) -> Route:
        start = self.fleet[route.vehicle_type].van.start
        activities, return_links = self.linked(legs, route.vehicle_type, start, route.activities)
        return replace(route, activities=activities, return_links=return_links)

    def is_drivable(self, plan: Plan) -> bool:
        """Whether its routes have this fleet's types, and their legs join this workload's places in turn."""
        place_of = {stop.id: stop.place for stop in self.stops}

        def joins(kerbs: list[list[str]], origin: int | None, links: tuple[str, ...], destination: int | None) -> bool:
            if origin is None or destination is None:
                return True
            is_known = bool(links) and max(origin, destination) < len(kerbs)
            return is_known and links[0] in kerbs[origin] and links[-1] in kerbs[destination]

        def is_joined(route: Route) -> bool:
            van = self.fleet[route.vehicle_type].van
            driven = [call for call in route.calls if not (isinstance(call, Visit) and call.on_foot)]
            places = [place_of[call.id] if isinstance(call, Visit) else call.place for call in driven]
            paths, kerbs = [*(call.links for call in driven), route.return_links], self.sites.kerb_ids(van.travel)
            return all(map(partial(joins, kerbs), [van.start, *places], paths, [*places, van.end]))

        has_orders = all(visit.id in place_of for route in plan.routes for visit in route.stops)
        has_types = all(route.vehicle_type < len(self.fleet) for route in plan.routes)
        return has_orders and has_types and all(map(is_joined, plan.routes))

    def skip_cost(self, plan: Plan) -> float:
        skipped = set(plan.skipped)
        return float(sum(stop.skip_cost or 0 for stop in self.stops if stop.id in skipped))

    def tour_maker(self, execution: Execution) -> TourMaker:
        return TourMaker(
            [access.roadway for access in self.sites.travels],
            {stop.id: stop for stop in self.stops},
            execution.waits,
            frozenset(self.obstacles),
            [part.footprint for part in self.fleet],
            self.hubs,
            self.sites.zones,
        )

    def experiment(self, plans: Mapping[str, Plan], execution: Execution, costs: UnitCosts, seed: int) -> Experiment:
        """Of completed plans, which stay as they are."""
        maker = self.tour_maker(execution)

        def tour(policy: str, route: Route) -> Tour:
            return maker.tour(policy, route, self.fleet[route.vehicle_type].priced(costs))

        tours = {policy: [tour(policy, route) for route in plan.routes] for policy, plan in plans.items()}
        order_ids = sorted((stop.id for stop in self.stops), key=lambda order: self.known_s.get(order, -np.inf))
        return Experiment(tours, order_ids, execution, seed, self.sites.hours_s[1], owned_cost=self.owned_cost)
