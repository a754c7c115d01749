"""The couriers' problem and the feeders' problem, each without hubs, and both together."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from twin.routing.hubs.lots import Lots, is_lot
from twin.routing.problem import Hub, Problem, Stop, Uncertainty, VehicleType
from twin.routing.rule import Window

_FEEDS = "\0feeds"  # a skill of all that start at a depot


class Opening(NamedTuple):
    """Couriers may work from a hub within these hours."""

    hub: Hub
    hours_s: Window = (-inf, inf)


class Levels:
    """All the problems keep the whole fleet's types. Those that take no part have no vehicles."""

    def __init__(self, problem: Problem, margin_s: float = 0) -> None:
        """A courier leaves at least `margin_s` after the first feeder could be done."""
        self.problem, self.margin_s = problem, margin_s

    def of_couriers(self, orders: Collection[str], openings: Sequence[Opening]) -> Problem:
        def from_hub(stop: Stop) -> Stop:
            lead_s = min(self._lead_s[hub] for hub, _ in openings)
            return replace(stop, depot=None, goods_ready_s=stop.goods_ready_s + lead_s)

        stops = [from_hub(stop) for stop in self.problem.stops if stop.id in orders]
        return self._with(stops, openings, has_feeders=False, has_pickups=any(any(stop.pickup) for stop in stops))

    def of_feeders(self, without: Collection[str], lots: Lots) -> Problem:
        stops = [stop for stop in self.problem.stops if stop.id not in without]
        return self._with([*stops, *(lot.as_stop(name) for name, lot in lots.items())], ())

    def of_both(self, openings: Sequence[Opening], lots: Lots, *, with_pickups: bool = True) -> Problem:
        """As if these lots held whatever the couriers take. It only suggests which orders they should."""

        def offered(stop: Stop) -> Stop:
            is_for_feeders = is_lot(stop.id) or (any(stop.pickup) and not with_pickups)
            return replace(stop, depot=None, skills=stop.skills | {_FEEDS} if is_for_feeders else stop.skills)

        stops = list(map(offered, self.of_feeders((), lots).stops))
        return self._with(stops, openings, has_pickups=with_pickups and any(any(stop.pickup) for stop in stops))

    def ready_after_s(self, stop: Stop, hub: Hub) -> float:
        """The soonest that goods are ready at the hub, if their feeder first serves this stop."""

        def arrival_s(van: VehicleType) -> float:
            start_s = max(van.shift.hours_s[0] + self._drive_s(van, van.start, stop.place), stop.hard_window_s[0])
            return start_s + stop.service_s + self._drive_s(van, stop.place, hub.place)

        return min(map(arrival_s, self._feeders)) + hub.handling_s + self.margin_s

    def days_of(self, level: Problem, days: Uncertainty | None) -> Uncertainty | None:
        if days is None:
            return None
        rows, service_s = self.problem.indices(), np.vstack([days.service_s, 0 * days.service_s[:1]])
        return replace(days, service_s=service_s[[rows.get(stop.id, -1) for stop in level.stops]])

    def _with(
        self, stops: Iterable[Stop], openings: Sequence[Opening], *, has_feeders: bool = True, has_pickups: bool = False
    ) -> Problem:
        hours_of = dict(openings)

        def taking_part(van: VehicleType) -> VehicleType:
            van = replace(van, turnaround_s=None)
            if (hub := self.problem.hub_at(van.start)) is None:
                return replace(van, count=van.count * has_feeders, skills=van.skills | {_FEEDS})
            wanted_s, (first_s, last_s) = hours_of.get(hub, (inf, inf)), self._served_s[hub]
            opens_s = max(van.shift.hours_s[0], first_s, wanted_s[0])
            closes_s = min(van.shift.hours_s[1], last_s if has_pickups else inf, wanted_s[1])
            if not opens_s < min(closes_s, van.shift.latest_departure_s):
                return replace(van, count=0)
            capacity = tuple(map(min, van.capacity, hub.capacity))
            return replace(van, capacity=capacity, shift=replace(van.shift, hours_s=(opens_s, closes_s)))

        return replace(self.problem, fleet=tuple(map(taking_part, self.problem.fleet)), stops=tuple(stops), hubs=())

    @cached_property
    def _served_s(self) -> Mapping[Hub, Window]:
        """From when goods can be ready at each hub, and until when a feeder can begin to fetch some."""
        return {
            hub: (
                min(van.shift.hours_s[0] + self._drive_s(van, van.start, hub.place) for van in self._feeders)
                + (hub.handling_s + self.margin_s),
                max(van.shift.hours_s[1] - self._drive_s(van, hub.place, van.end) for van in self._feeders)
                - (hub.handling_s + 2 * self.margin_s),
            )
            for hub in self.problem.hubs
        }

    @cached_property
    def _lead_s(self) -> Mapping[Hub, float]:
        """From the depot's door until goods are ready at each hub."""
        return {
            hub: min(self._drive_s(van, van.start, hub.place) for van in self._feeders) + hub.handling_s + self.margin_s
            for hub in self.problem.hubs
        }

    @property
    def _feeders(self) -> list[VehicleType]:
        return [van for van in self.problem.fleet if van.count and not self.problem.hub_at(van.start)]

    def _drive_s(self, van: VehicleType, origin: int | None, destination: int | None) -> float:
        if origin is None or destination is None:
            return 0
        return float(self.problem.travels[van.travel].most_time_s()[origin, destination])
