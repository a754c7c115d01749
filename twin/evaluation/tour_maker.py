"""From a route with its links to the tour that the evaluators drive."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise, takewhile

import numpy as np

from twin.evaluation.consumption import Footprint
from twin.evaluation.tours import Call, Goods, Passage, Roadway, Tour, is_rest
from twin.network import Kerb, Network, Zone, metres_inside
from twin.routing import Activity, Handover, Hub, Reload, Route, Stop, Transfer, VehicleType, Visit
from twin.routing.charging import leg_loads
from twin.routing.rule import not_before_s
from twin.traffic import Leg

_LEGS_KEPT = 20_000


def _new_leg(network: Network, path: tuple[str, ...], start: Kerb, end: Kerb) -> Leg:
    return Leg.along(network, np.array([network.index_of[link] for link in path] or [start.link]), start, end)


@dataclass(eq=False)
class TourMaker:
    """A van that `waits` starts no service early, unless the plan says so."""

    roadways: Sequence[Roadway]  # by travel
    stops: Mapping[str, Stop]
    waits: bool = True
    behind_closures: frozenset[str] = frozenset()
    footprints: Sequence[Footprint] = field(default_factory=list)  # by type; by default a diesel van's
    hubs: Sequence[Hub] = ()
    zones: Sequence[Zone] = ()

    def __post_init__(self) -> None:
        self._leg = lru_cache(_LEGS_KEPT)(_new_leg)  # a changed route has mostly the same

    def tour(self, policy: str, route: Route, van: VehicleType) -> Tour:
        roadway, hub = self.roadways[van.travel], next((own for own in self.hubs if own.place == van.start), None)
        calls = list(self._calls(route, van, roadway.kerbs))
        start = calls[0].place if van.start is None else roadway.kerbs[van.start]
        end = calls[-1].place if van.end is None else roadway.kerbs[van.end]
        legs = self._legs(roadway, route, calls, start, end)
        footprint = self.footprints[route.vehicle_type] if self.footprints else Footprint()
        loads = leg_loads(route.activities, self.stops, len(van.capacity))
        calls, fed, fetched = self._with_hub_goods(calls, van)
        return Tour(
            policy,
            route.vehicle,
            van,
            start,
            calls[-1].place if van.end is None else end,
            route.depart_s,
            tuple(calls),
            tuple(legs),
            roadway,
            tuple(self._walks_s(roadway, route, van)),
            tuple(float(load[footprint.dimension]) if len(load) else 0 for load in loads),
            footprint,
            tuple(_passage(roadway.network, zone, legs) for zone in self.zones),
            hub,
            fed,
            fetched,
            route=route,
        )

    def _calls(self, route: Route, van: VehicleType, kerbs: Sequence[Kerb]) -> Iterator[Call]:
        for number, activity in enumerate(route.activities):
            later = route.activities[number + 1 :]
            rests = tuple(filter(is_rest, takewhile(is_rest, later)))
            if isinstance(activity, Visit):
                stop = _as_judged(self.stops[activity.id], activity.window)
                hold_s = not_before_s(activity.start_s, stop.window_s[0], stop.hard_window_s[0], self.waits)
                opens_s = stop.hard_window_s[0] if stop.id in self.behind_closures else -math.inf
                times_s = activity.start_s, hold_s, stop.service_s
                yield Call(stop, kerbs[stop.place], *times_s, rests, street_opens_s=opens_s, on_foot=activity.on_foot)
            elif isinstance(activity, Reload):
                trip = takewhile(lambda following: not isinstance(following, Reload), later)
                ready_s = [self.stops[order].goods_ready_s for each in trip for order in self._loaded_for(each)]
                times_s = activity.start_s, max(ready_s, default=-math.inf), van.reload_s + activity.charge_s
                yield Call(None, kerbs[activity.place], *times_s, rests, activity.place)
            elif isinstance(activity, Handover):
                times_s = activity.start_s, -math.inf, activity.duration_s
                yield Call(None, kerbs[activity.place], *times_s, rests, activity.place, activity)
            elif isinstance(activity, Transfer):
                times_s = activity.start_s, -math.inf, activity.duration_s
                call = Call(None, kerbs[activity.place], *times_s, rests, activity.place, transfer=activity)
                awaits, brings = _goods(activity.fetches, is_pickup=True), _goods(activity.leaves, is_pickup=False)
                yield call._replace(awaits=awaits, brings=brings, for_hub=self._as_stop(activity, len(van.capacity)))

    def _as_stop(self, transfer: Transfer, dimensions: int) -> Stop:
        left, fetched = leg_loads([transfer], self.stops, dimensions)
        return Stop("", transfer.place, tuple(left.tolist()), tuple(fetched.tolist()), transfer.duration_s)

    def _loaded_for(self, activity: Activity) -> list[str]:
        orders = (
            activity.leaves if isinstance(activity, Transfer) else [activity.id] if isinstance(activity, Visit) else []
        )
        return [order for order in orders if order in self.stops]

    def _legs(self, roadway: Roadway, route: Route, calls: list[Call], start: Kerb, end: Kerb) -> list[Leg]:
        """A call that is made on foot gets the place at which the vehicle stays."""
        legs, parked, door = list[Leg](), start, start
        for number, path in enumerate([*(call.links for call in route.calls), route.return_links]):
            place = calls[number].place if number < len(calls) else end
            if number < len(calls) and calls[number].on_foot:
                legs.append(roadway.standing(legs[-1].end if legs else parked))
                calls[number], door = calls[number]._replace(place=parked), place
                continue
            # A changed plan sets out from the last door's own kerb.
            leg = (
                self._leg(roadway.network, path, parked, place) if path or door is parked else roadway.standing(parked)
            )
            if door is not parked and (leg.start.link != leg.links[0] or leg.length_m < 0):
                leg = self._leg(roadway.network, path, door, place)
            legs.append(leg)
            parked = door = place
        return legs

    def _walks_s(self, roadway: Roadway, route: Route, van: VehicleType) -> Iterator[float]:
        """By leg."""
        walks, calls = roadway.walks, route.calls
        places = [self.stops[call.id].place if isinstance(call, Visit) else call.place for call in calls]
        for (origin, destination), call in zip(pairwise([van.start, *places, van.end]), [*calls, None], strict=True):
            if walks is None or origin is None or destination is None:
                yield 0
                continue
            on_foot_s = walks.on_foot_s(origin, destination) if isinstance(call, Visit) and call.on_foot else math.inf
            yield float(on_foot_s if on_foot_s < math.inf else walks.parked_apart_s(origin, destination))

    def _with_hub_goods(
        self, calls: list[Call], van: VehicleType
    ) -> tuple[list[Call], tuple[Goods, ...], tuple[Goods, ...]]:
        """A courier's reloads, then what it awaits before it sets out, and what it brings back at the end."""
        if van.end not in {hub.place for hub in self.hubs}:
            return calls, (), ()
        reloads = [number for number, call in enumerate(calls) if call.is_reload]
        trips = [
            [call.stop.id for call in calls[first + 1 : end] if call.stop]
            for first, end in pairwise([-1, *reloads, len(calls)])
        ]
        for number, (before, after) in zip(reloads, pairwise(trips), strict=True):
            goods = {"brings": _goods(before, is_pickup=True), "awaits": _goods(after, is_pickup=False)}
            calls[number] = calls[number]._replace(**goods)  # type: ignore[arg-type]
        return calls, _goods(trips[0], is_pickup=False), _goods(trips[-1], is_pickup=True)


def _goods(orders: Sequence[str], *, is_pickup: bool) -> tuple[Goods, ...]:
    return tuple(Goods(order, is_pickup) for order in orders)


def _as_judged(stop: Stop, window: int) -> Stop:
    """A window that the plan cut short to spare a zone's charge is missed only when the order's own is."""
    chosen = stop.in_window(window)
    if not stop.charged_zones:
        return chosen
    opens_s, closes_s = chosen.hard_window_s
    ends_s = (hard_s[1] for soft_s, hard_s in stop.windows if soft_s == chosen.window_s and hard_s[0] <= opens_s)
    return replace(chosen, hard_window_s=(opens_s, max([closes_s, *ends_s])))


def _passage(network: Network, zone: Zone, legs: Sequence[Leg]) -> Passage:
    inside_m = metres_inside(network, zone.area)
    return Passage(zone, tuple(float(leg.driven @ inside_m[leg.links]) for leg in legs))
