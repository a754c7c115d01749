"""A real day's orders in their two states: as the drivers were given them, and as the file has them now."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from twin.policies.replanning.dispatcher import Replanner
from twin.policies.replanning.issued import Issued, OrderTerms
from twin.routing import Stop
from twin.routing.plan import served_on

LonLat = tuple[float, float]


def former_places(issued: Issued, today: Mapping[str, OrderTerms], served: Collection[str]) -> list[LonLat]:
    """Where vans have been, or were sent, for orders that have since been cancelled or moved."""
    visited = served_on(issued.routes).union(served)
    places = (issued.orders[order].lonlat for order in visited if order in issued.orders)
    return sorted({place for place in places if place} - {terms.lonlat for terms in today.values()})


@dataclass(frozen=True, eq=False)
class OrderBook:
    """The `dispatcher` has today's orders. Its last places are the `former` ones."""

    dispatcher: Replanner
    issued: Issued
    today: Mapping[str, OrderTerms]
    served: Mapping[str, int]  # by which van
    former: list[LonLat]

    def as_issued(self) -> dict[str, OrderTerms]:
        """Those on the routes, and those served. Today's file knows best where the latter are, and what they gave."""
        orders = {order: self.issued.orders[order] for order in sorted(served_on(self.issued.routes))}
        for order in sorted(self.served):
            latest = self.today.get(order) or self.issued.orders[order]
            terms = orders.get(order, latest)
            orders[order] = terms.but(lonlat=latest.lonlat or terms.lonlat, pickup=latest.pickup)
        return orders

    def dispatcher_for(self, orders: Mapping[str, OrderTerms], unplaced: Mapping[str, str]) -> Replanner:
        workload, places = self.dispatcher.workload, self._places()
        todays_stops, order_count = {stop.id: stop for stop in workload.stops}, len(workload.stops)

        vans = {visit.id: route.vehicle for route in self.issued.routes for visit in route.stops} | dict(self.served)

        def stop(order: str, terms: OrderTerms) -> Stop:
            like = todays_stops.get(terms.rest_of or order) or Stop(order, 0, (), (), 0)
            is_as_today = like.id in self.today and self.today[like.id].lonlat == terms.lonlat
            place = like.place if is_as_today else places.get(terms.lonlat, 0)
            if order in self.served or not is_as_today:
                place = self._within_reach(place, vans.get(order))
            return terms.stop(replace(like, id=order, place=place), order_count)

        return self.dispatcher.with_stops([stop(order, terms) for order, terms in orders.items()], unplaced)

    def waypoint_at(self, place: int | None) -> OrderTerms:
        lonlats = {stop.place: self.today[stop.id].lonlat for stop in self.dispatcher.workload.stops}
        lonlats |= {number: lonlat for lonlat, number in self._places().items()}
        nothing = (0.0,) * len(self.dispatcher.workload.dimensions)
        return OrderTerms(lonlat=lonlats.get(place or 0), delivery=nothing, pickup=nothing)

    def _places(self) -> dict[LonLat | None, int]:
        workload = self.dispatcher.workload
        places = {self.today[stop.id].lonlat: stop.place for stop in workload.stops if stop.id not in workload.unplaced}
        first_former = len(workload.sites.positions.link) - len(self.former)
        return places | {lonlat: first_former + number for number, lonlat in enumerate(self.former)}

    def _within_reach(self, place: int, vehicle: int | None) -> int:
        """A driver may find a way where the map has none. The van is then at the nearest place that it has one to."""
        problem, sites = self.dispatcher.problem, self.dispatcher.workload.sites
        types = [route.vehicle_type for route in self.issued.routes if route.vehicle == vehicle]
        vans = [problem.fleet[number] for number in types] or problem.fleet
        times_s = (problem.travels[van.travel].time_s for van in vans)
        has_paths = np.all([np.isfinite(time_s[0] + time_s[:, 0]) for time_s in times_s], axis=0)
        if has_paths[place]:
            return place
        at_m = sites.network.middles_m[sites.positions.link]
        return int(np.argmin(np.where(has_paths, np.linalg.norm(at_m - at_m[place], axis=1), np.inf)))
