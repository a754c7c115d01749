"""What couriers' trips ask of the feeders, as stops of the feeders' problem."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, groupby, pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats
from twin.routing.plan import Activity, Reload, Route, Transfer, Visit
from twin.routing.problem import TOLERANCE, Hub, Problem, Stop
from twin.routing.route_check import RouteCheck

_LOT = "\0lot"  # no user's id has this sign
_FAIR_STAY_S = 3600  # every lot gets so long in a crowded hub, before any gets longer


class Lot(NamedTuple):
    """Goods that one feeder brings to a hub, or fetches from it. Its call must start within the window."""

    hub: Hub
    stops: tuple[Stop, ...]
    is_inbound: bool
    at_s: float  # when a courier loads them, or is back with them
    last_s: float  # when the last of them is, if they are for several trips
    window_s: tuple[float, float] = (-inf, inf)

    @property
    def load(self) -> Floats:
        return np.sum([stop.delivery if self.is_inbound else stop.pickup for stop in self.stops], axis=0)

    def as_stop(self, name: str) -> Stop:
        load, nothing = tuple(self.load.tolist()), (0.0,) * len(self.load)
        left, fetched = (load, nothing) if self.is_inbound else (nothing, load)
        stop = Stop(name, self.hub.place, left, fetched, 0, hard_window_s=self.window_s, setup_s=self.hub.handling_s)
        stop = replace(stop, charged_zones=(self.hub.zones,) if self.hub.zones else ())
        if not self.is_inbound:
            return stop
        return replace(stop, depot=self.stops[0].depot, goods_ready_s=max(own.goods_ready_s for own in self.stops))


Lots = Mapping[str, Lot]  # by the id of the stop that stands for each


def is_lot(stop_id: str) -> bool:
    return stop_id.startswith(_LOT)


def loading_late(problem: Problem, route: Route, margin_s: float) -> Route:
    """A courier that would wait at a trip's first stop waits at the hub instead, unless it brings pickups there."""
    van, stops = problem.fleet[route.vehicle_type], problem.by_id
    activities, has_pickups = list(route.activities), False
    for number, (own, following) in enumerate(pairwise(route.activities)):
        if isinstance(own, Reload) and isinstance(following, Visit) and not has_pickups:
            leg_s = problem.travels[van.travel].most_time_s()[own.place, stops[following.id].place]
            last_s = float(following.start_s - leg_s - van.reload_s - own.charge_s - 2 * margin_s)
            activities[number] = replace(own, start_s=max(own.start_s, last_s))
        has_pickups = not isinstance(own, Reload) and (
            has_pickups or (isinstance(own, Visit) and any(stops[own.id].pickup))
        )
    return replace(route, activities=tuple(activities))


def lots_of(problem: Problem, couriers: Sequence[Route], margin_s: float = 0) -> dict[str, Lot]:
    """For these timed routes. A feeder comes `margin_s` after a courier at the soonest."""
    feeders = [van for van in problem.fleet if not problem.hub_at(van.start)]
    largest, lots = np.array(max(van.capacity for van in feeders)), dict[str, Lot]()
    of_trips = [lot for route in couriers for lot in _lots_of_trips(problem, route)]
    for hub in problem.hubs:
        joined = list(_joined([lot for lot in of_trips if lot.hub == hub], largest))
        numbers = {True: count(), False: count()}
        for lot in _with_windows(hub, joined, margin_s):
            lots[f"{_LOT} {hub.place} {lot.is_inbound} {next(numbers[lot.is_inbound])}"] = lot
    return lots


def _lots_of_trips(problem: Problem, route: Route) -> Iterator[Lot]:
    """One for each order and direction."""
    hub, stops = problem.hub_at(problem.fleet[route.vehicle_type].start), problem.by_id
    assert hub, "a courier starts at a hub"
    suppliers, reloads_s = {stop.source for stop in problem.stops}, [route.depart_s]
    reloads_s += [call.start_s for call in route.calls if isinstance(call, Reload)]
    reloads_s.append(RouteCheck(problem, route, is_given=True).return_s)
    trip = 0
    for call in route.calls:
        trip += isinstance(call, Reload)
        if isinstance(call, Visit) and (stop := stops[call.id]).is_from_depot(stop.id in suppliers):
            yield Lot(hub, (stop,), True, reloads_s[trip], reloads_s[trip])
        if isinstance(call, Visit) and any(stop.pickup):
            yield Lot(hub, (stop,), False, reloads_s[trip + 1], reloads_s[trip + 1])


def _joined(lots: list[Lot], largest: Floats) -> Iterator[Lot]:
    """Deliveries that are needed within one handling time come together, and so do the pickups of one trip."""

    def kind(lot: Lot) -> tuple[bool, int]:
        return lot.is_inbound, lot.stops[0].depot if lot.is_inbound and lot.stops[0].depot is not None else -1

    for _, alike in groupby(sorted(lots, key=lambda lot: (kind(lot), lot.at_s)), kind):
        joined = next(alike)
        for lot in alike:  # noqa: B031 (it goes on after the first)
            is_together = lot.at_s <= joined.at_s + lot.hub.handling_s * lot.is_inbound
            if is_together and (joined.load + lot.load <= largest).all():
                joined = joined._replace(stops=joined.stops + lot.stops, last_s=lot.at_s)
            else:
                yield joined
                joined = lot
        yield joined


def _with_windows(hub: Hub, lots: list[Lot], margin_s: float) -> list[Lot]:
    """As wide as the hub's room allows, whenever within them the feeders come."""
    loads = np.reshape([lot.load for lot in lots], (len(lots), len(hub.capacity)))
    stays_s = np.reshape([(lot.at_s - hub.handling_s * lot.is_inbound, lot.last_s) for lot in lots], (-1, 2))
    windows_s = [(from_s, from_s) for from_s in stays_s[:, 0].tolist()]
    for longest_s in (_FAIR_STAY_S, inf):
        for number, lot in enumerate(lots):
            is_other, (from_s, until_s) = np.arange(len(lots)) != number, stays_s[number]
            moments_s = np.unique(stays_s[is_other])
            is_there = (stays_s[is_other, :1] <= moments_s) & (moments_s < stays_s[is_other, 1:])
            is_full = (is_there.T @ loads[is_other] + loads[number] > np.add(hub.capacity, TOLERANCE)).any(axis=1)
            full_from_s, full_until_s = moments_s[is_full], np.append(moments_s[1:], inf)[is_full]
            if lot.is_inbound:
                first_s = max([lot.at_s - longest_s, *full_until_s[full_from_s < from_s]])
                stays_s[number, 0] = min(first_s, from_s)
                windows_s[number] = float(stays_s[number, 0]), lot.at_s - hub.handling_s
            else:
                last_s = min([lot.at_s + longest_s, *full_from_s[full_until_s > until_s]])
                stays_s[number, 1] = last_s = float(max(last_s, until_s))
                windows_s[number] = min(lot.at_s + margin_s, last_s), last_s
    return [lot._replace(window_s=window_s) for lot, window_s in zip(lots, windows_s, strict=True)]


def with_transfers(route: Route, lots: Lots) -> Route:
    """In place of its visits to lots. Those that follow each other at a hub make one, where their times allow."""
    activities, hub = list[Activity](), None
    for activity in route.activities:
        if not (isinstance(activity, Visit) and is_lot(activity.id)):
            activities.append(activity)
            hub = hub if activity not in route.calls else None
            continue
        lot, last = lots[activity.id], activities[-1] if activities else None
        if not (isinstance(last, Transfer) and lot.hub == hub and lot.window_s[0] <= last.start_s):
            activities.append(last := Transfer(lot.hub.place, activity.start_s, lot.hub.handling_s * (lot.hub != hub)))
        orders, hub = tuple(stop.id for stop in lot.stops), lot.hub
        more = {"leaves": last.leaves + orders} if lot.is_inbound else {"fetches": last.fetches + orders}
        activities[-1] = replace(last, **more)  # type: ignore[arg-type]
    return replace(route, activities=tuple(activities))
