"""The rest of a day as a routing problem.

Each van that has a route is a type of its own. One that is out starts with an anchor: a stop that stands for the visit
that it is bound to make, and that carries its pickups so far. Goods on a broken van become shipments from its place.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf, nan
from typing import NamedTuple

import numpy as np

from twin.evaluation import Situation
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.visits import orders_among
from twin.routing import Handover, Problem, Reload, Route, Stop, Uncertainty, VehicleType, Visit, Windows
from twin.routing.pins import Crew, having_pins, needing_pin
from twin.routing.places import among_places, days_among_places, places_used, route_among_places
from twin.routing.revision import Revision

HANDOVER_S = 600  # assumed, for all that one van takes over from another
_MAY_FETCH = "\0fetch"  # no user's skill or id has this sign
_DAYS_OF_A_VAN = 10  # an order is worth that much more than any detour
_PROMISE_WORTH = 10  # new orders


class Source(NamedTuple):
    """Where an order's goods can be fetched from a broken van."""

    order: str
    vehicle: int
    place: int
    window_s: tuple[float, float]


class Terms(NamedTuple):
    situation: Situation
    pace: float
    loading_s: float
    change_cost: float
    moves_goods: bool  # from a broken van
    spare_vans: Sequence[Crew]
    leeway_s: Mapping[int, float]  # by vehicle: how much later than projected the search may find its present route
    street_closes_s: Callable[[Stop], float]  # a new order may miss its own window, but not its street's hours


class RestOfDay:
    """The types of `problem` are those of `vans`, and then the spare crews'. Its places stand for `places`."""

    def __init__(
        self, whole: Problem, days: Uncertainty | None, vans: Sequence[Projection], new: Sequence[str], terms: Terms
    ) -> None:
        self.vans, self._whole, self._terms = vans, whole, terms
        self._orders, self._indices = whole.by_id, whole.indices()
        self._stops, self._like = list[Stop](), list[str | None]()  # the order whose service each is like
        self._needs_goods, self._overdue = set[str](), set[str]()
        self._open = {visit.id for van in vans for visit in van.ahead if isinstance(visit, Visit)} | set(new)
        self._suppliers = {stop.source for stop in whole.stops}
        self._most_cost = _DAYS_OF_A_VAN * max(map(_cost_of_a_long_day, whole.fleet))
        self.sources = {f"\0{source.order}": source for source in self._find_sources()}
        self._on_board = {number: set[str]() for number, van in enumerate(vans) if van.is_out}
        present = [list(self._add_visits(number, van)) for number, van in enumerate(vans)]
        for order in new:
            self._add_new(self._orders[order])
        fleet = [having_pins(self._type_of(van), [van.route.vehicle], whole.stops) for van in vans]
        fleet += map(self._spare_type, terms.spare_vans)
        self.places = places_used(rest := replace(whole, fleet=tuple(fleet), stops=tuple(self._stops), hubs=()))
        self.problem, self.days = among_places(rest, self.places, terms.pace), days and self._days_among_places(days)
        self.revision = self._revision(present)

    def _find_sources(self) -> Iterator[Source]:
        free_s = {van.route.vehicle: van.ready_s + van.busy_s for van in self.vans}
        there_s = {van.route.vehicle: van.arrival_s for van in self.vans}
        for van in self.vans:
            for activity, start_s in zip(van.ahead, van.starts_s, strict=True):
                if isinstance(activity, Handover):
                    until_s = max(free_s.get(activity.vehicle, -inf), start_s + HANDOVER_S + self._leeway_s(van))
                    window_s = min(there_s.get(activity.vehicle, -inf), start_s), until_s + 1e-3
                    yield from (Source(order, activity.vehicle, activity.place, window_s) for order in activity.orders)
            if van.state.is_down and self._terms.moves_goods and van.place is not None:
                window_s = van.arrival_s, free_s[van.route.vehicle] + 1e-3
                yield from (Source(order, van.route.vehicle, van.place, window_s) for order in self._carried(van))

    def _carried(self, van: Projection) -> list[str]:
        """The deliveries that are on board, or will be after the visit that it is bound to make."""
        carried, elsewhere = list[str](), set[str]()
        for activity in van.ahead if van.is_out else ():
            if isinstance(activity, Reload):
                break
            if isinstance(activity, Handover):
                elsewhere |= set(activity.orders)
            elif isinstance(activity, Visit) and activity.id not in elsewhere:
                stop = self._orders[activity.id]
                if self._is_from_depot(stop) or (stop.source and stop.source not in self._open):
                    carried.append(stop.id)
        return carried

    def _is_from_depot(self, stop: Stop) -> bool:
        return stop.is_from_depot(stop.id in self._suppliers)

    def _leeway_s(self, van: Projection) -> float:
        return self._terms.leeway_s.get(van.route.vehicle, 0)

    def _add_visits(self, number: int, van: Projection) -> Iterator[Visit | Reload]:
        carried = self._carried(van)
        if van.is_out:
            yield (anchor := self._add_anchor(van))
            self._on_board[number].add(anchor.id)
        yield from (self._add_source(order) for order in carried if f"\0{order}" in self.sources)
        for activity, start_s in zip(van.ahead, van.starts_s, strict=True):
            if isinstance(activity, Reload):
                yield activity
            elif isinstance(activity, Handover):
                yield from map(self._add_source, activity.orders)
            elif isinstance(activity, Visit):
                stop = replace(self._orders[activity.id], skip_cost=None)  # it has been promised
                is_overdue = start_s + self._leeway_s(van) > stop.windows[activity.window].hard_s[1]
                self._add_order(stop, inf if is_overdue else None, activity.window, is_carried=stop.id in carried)
                if stop.id in carried and f"\0{stop.id}" not in self.sources:
                    self._on_board[number].add(stop.id)
                yield Visit(stop.id, window=len(stop.windows) if is_overdue else activity.window)

    def _add(self, stop: Stop, like: str | None = None) -> Visit:
        self._stops.append(needing_pin(stop))
        self._like.append(like)
        return Visit(stop.id)

    def _add_new(self, stop: Stop) -> None:
        """One that has been promised comes before any other, whatever it may be skipped for."""
        situation = self._terms.situation
        skip_cost = self._most_cost if stop.skip_cost is None else stop.skip_cost
        if stop.id in situation.promised:
            skip_cost = max(skip_cost, _PROMISE_WORTH * self._most_cost)
        numbers = {van.route.vehicle: number for number, van in enumerate(self.vans)}
        carrier = numbers.get(situation.carried_by.get(stop.id, 0))
        until_s = None if stop.id in situation.left_out else self._terms.street_closes_s(stop)
        self._add_order(replace(stop, skip_cost=skip_cost), until_s, is_carried=carrier is not None)
        if carrier is not None:
            self._on_board[carrier].add(stop.id)

    def _add_anchor(self, van: Projection) -> Visit:
        """A van that is bound for a depot counts as full, so that it reloads there before anything else."""
        nothing, capacity = (0.0,) * len(van.van.capacity), np.array(van.van.capacity)
        pickups = [self._orders[visit.id].pickup for visit in van.trip_so_far() if isinstance(visit, Visit)]
        deliveries = [self._orders[order].delivery for order in self._carried(van)]
        room = (capacity - np.sum([nothing, *deliveries], axis=0)).clip(min=0)  # it may in fact be overloaded
        collected = np.minimum(np.sum([van.state.surplus or nothing, *pickups], axis=0), room)
        load = tuple((capacity if van.is_depot_bound else collected).tolist())
        stop = Stop(f"\0\0{van.route.vehicle}", van.place or 0, nothing, load, van.busy_s)
        is_service = isinstance(van.visit, Visit) and van.busy_s <= self._orders[van.visit.id].service_s
        like = van.visit.id if is_service and isinstance(van.visit, Visit) else None
        return self._add(replace(stop, hard_window_s=(van.ready_s, van.ready_s)), like)

    def _add_source(self, order: str) -> Visit:
        source, nothing = self.sources[f"\0{order}"], (0.0,) * len(self._whole.dimensions)
        terms = {"hard_window_s": source.window_s, "skills": frozenset([_MAY_FETCH]), "setup_s": HANDOVER_S}
        return self._add(Stop(f"\0{order}", source.place, nothing, nothing, 0, **terms))  # type: ignore[arg-type]

    def _add_order(self, stop: Stop, until_s: float | None, window: int = -1, *, is_carried: bool = False) -> None:
        """With `until_s`, it may be served after this window and until then, as a missed stop."""
        if f"\0{stop.id}" in self.sources:
            stop = replace(stop, source=f"\0{stop.id}", depot=None, goods_ready_s=-inf)
        elif is_carried:
            stop = replace(stop, source=None, depot=None, goods_ready_s=-inf)
        else:
            self._needs_goods |= {stop.id} if self._is_from_depot(stop) else set()
            stop = replace(stop, goods_ready_s=max(stop.goods_ready_s, self._terms.situation.now_s))
        if until_s is not None:
            (soft_s, hard_s), barred = stop.windows[window], stop.barred_travels
            overdue = Windows(soft_s, (hard_s[0], max(until_s, hard_s[1])))
            barred = barred and (*barred, barred[window])
            stop = replace(stop, other_windows=(*stop.other_windows, overdue), barred_travels=barred)
            stop = replace(stop, charged_zones=stop.charged_zones and (*stop.charged_zones, stop.zones_of(0)))
            self._overdue.add(stop.id)
        self._add(stop, stop.id)

    def _type_of(self, van: Projection) -> VehicleType:
        kind, shift, back_s = van.van, van.van.shift, van.latest_back_s(self._leeway_s(van))
        is_fetching = any(isinstance(activity, Handover) for activity in van.ahead)
        if not van.is_out:
            opens_s = min(max(self._earliest_s(kind), van.state.held_until_s), van.ready_s)
            hours_s = opens_s, max(shift.hours_s[1], back_s)
            shift = replace(shift, hours_s=hours_s, max_duty_s=max(shift.max_duty_s, back_s - van.ready_s))
            return replace(kind, count=1, shift=shift, skills=kind.skills | {_MAY_FETCH})
        made, planned = len(orders_among(van.past)), len(orders_among(van.ahead))
        may_fetch = van.state.is_down or is_fetching or bool(kind.reload_places)
        return replace(
            kind,
            count=1,
            shift=van.rest_of_shift(van.ready_s, leeway_s=self._leeway_s(van)),
            costs=replace(kind.costs, vehicle=0),
            start=van.place,
            battery=kind.battery and replace(kind.battery, used_kwh=van.used_kwh()),
            depot_zones=kind.depot_zones.union(*(self._orders[o].zones_of(0) for o in orders_among(van.past))),
            skills=kind.skills | ({_MAY_FETCH} if may_fetch else set()),
            max_distance_m=max(kind.max_distance_m - van.driven_m(), van.distance_m),
            max_stops=1 + max(kind.max_stops - made, planned) + planned * (van.state.is_down or is_fetching),
        )

    def _spare_type(self, crew: Crew) -> VehicleType:
        van = having_pins(self._whole.fleet[crew.vehicle_type], crew.numbers, self._whole.stops)
        opens_s, closes_s = self._earliest_s(van), van.shift.hours_s[1]
        shift = replace(van.shift, hours_s=(min(opens_s, closes_s), closes_s))
        return replace(van, count=van.count * (opens_s < closes_s), shift=shift, skills=van.skills | {_MAY_FETCH})

    def _earliest_s(self, van: VehicleType) -> float:
        return max(van.shift.hours_s[0], self._terms.situation.now_s + self._terms.loading_s)

    def _days_among_places(self, days: Uncertainty) -> Uncertainty:
        service_s = np.ones((len(self._stops), days.service_s.shape[1]))
        for row_s, stop, like in zip(service_s, self._stops, self._like, strict=True):
            if like is not None and stop.service_s:
                row_s[:] = days.service_s[self._indices[like]] / self._orders[like].service_s
            row_s *= stop.service_s
        return replace(days_among_places(days, self.places), service_s=service_s)

    def _revision(self, present: Sequence[Sequence[Visit | Reload]]) -> Revision:
        routes = [Route(0, nan, tuple(visits), (), number) for number, visits in enumerate(present)]
        is_stale = [
            not van.is_out and (van.ready_s > van.route.depart_s or van.state.is_amended) and self._terms.moves_goods
            for van in self.vans
        ]
        return Revision(
            [route_among_places(route, self.places) for route in routes],
            self._on_board,
            self._needs_goods,
            self._overdue,
            max(van.costs.missed_stop for van in self._whole.fleet) or self._most_cost / _DAYS_OF_A_VAN,
            self._terms.change_cost,
            self.sources,
            frozenset(np.flatnonzero(is_stale).tolist()),
        )


def _cost_of_a_long_day(van: VehicleType) -> float:
    costs = van.costs
    by_second = costs.time_s + costs.duty_s + costs.overtime_s + costs.early_s + costs.late_s
    return costs.vehicle + costs.missed_stop + 12 * 3600 * by_second + 200_000 * costs.distance_m or 1
