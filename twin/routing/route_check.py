"""The checker's walk along one route. It restates the rule and the cost on purpose."""

from collections.abc import Iterator
from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats
from twin.routing.battery_check import battery_check
from twin.routing.plan import Reload, Rest, Route, Transfer, Visit
from twin.routing.problem import TOLERANCE, Problem, Stop, VehicleType
from twin.routing.wording import amount, amount_of, duration, moment, pin_words


class RouteCheck:
    """The route's criteria at its planned times, and its `faults`, each as the end of a sentence about the van.

    A start that traffic does not allow is no fault of a route that `is_given`: the evaluators measure it as lateness.
    """

    def __init__(self, problem: Problem, route: Route, *, is_given: bool = False) -> None:
        self._is_given = is_given
        self.time_s = self.distance_m = self.early_s = self.late_s = 0.0
        self.faults: list[str] = []
        self._problem, self._route = problem, route
        self._van = van = problem.fleet[route.vehicle_type]
        self._shift, self._travel = van.shift, problem.travels[van.travel]
        self._missed, self._zones = 0, set(van.depot_zones)
        self._ways: list[tuple[int, int] | None] = []  # to each call and to the end, unless the van is there already
        self._no_paths: list[str] = []
        self.legs_s: list[tuple[int, int, float]] = []  # from which place to which, and how long it took
        self._place, self._place_name = van.start, "the depot"
        self._free_s = route.depart_s
        self._driven_ahead_s = 0.0  # of the next leg, before a break on the way
        self.return_s = self._walk()
        self.duty_s = self.return_s - route.depart_s
        self.overtime_s = max(self.duty_s - self._shift.regular_duty_s, self.return_s - self._shift.hours_s[1], 0)
        self.faults = self._no_paths or [*self.faults, *self._limit_faults(), *self._missing_breaks()]
        trips = trips_of(problem, route)
        self.faults += _trip_faults(problem, van, trips)
        self.energy_kwh = 0.0
        if van.battery and not self._no_paths:
            loads = [load for trip in trips for _, load in _loads(trip.stops, len(van.capacity))]
            self.energy_kwh, faults = battery_check(van, self._travel, route, self._ways, loads)
            self.faults += faults

    def cost(self) -> float:
        costs = self._van.costs
        priced = [
            (costs.time_s, self.time_s),
            (costs.distance_m, self.distance_m),
            (costs.early_s, self.early_s),
            (costs.late_s, self.late_s),
            (costs.vehicle, not self._route.after),
            (costs.duty_s, max(self.duty_s, self._shift.min_paid_s)),
            (costs.overtime_s, self.overtime_s),
            (costs.missed_stop, self._missed),
            (self._van.battery and self._van.battery.kwh_cost, self.energy_kwh),
            *((charge, zone in self._zones) for zone, charge in enumerate(self._van.zone_charges)),
        ]
        return sum(price * value for price, value in priced if price)

    def _walk(self) -> float:
        (opens_s, closes_s), depart_s = self._shift.hours_s, self._route.depart_s
        if not depart_s >= opens_s - TOLERANCE:
            self.faults.append(f"leaves at {moment(depart_s)}, before the depot opens at {moment(opens_s)}")
        if depart_s > self._shift.latest_departure_s + TOLERANCE:
            self.faults.append(f"leaves at {moment(depart_s)}, but must by {moment(self._shift.latest_departure_s)}")
        for activity in self._route.activities:
            if isinstance(activity, Visit):
                self._serve(activity)
            elif isinstance(activity, Reload):
                self._drive_to(activity.place, "the depot")
                self._start("a reload", activity.start_s, self._van.reload_s + activity.charge_s)
            elif isinstance(activity, Transfer):
                self._transfer(activity)
            elif isinstance(activity, Rest):
                self._rest(activity)
            else:
                self.faults.append("fetches goods from another van, which only a re-plan may do")
        self._drive_to(self._van.end, "the depot")
        if self._free_s > closes_s + TOLERANCE:
            self.faults.append(f"is back at {moment(self._free_s)}, after the depot closes at {moment(closes_s)}")
        return self._free_s

    def _serve(self, visit: Visit) -> None:
        stop, start_s = self._problem.by_id[visit.id], visit.start_s
        name = f"order {stop.id}"
        (opens_s, ends_s), (earliest_s, latest_s) = stop.windows[visit.window]
        setup_s = stop.setup_s if stop.place != self._place else 0
        self._drive_to(stop.place, name)
        self._start(name, start_s, setup_s + stop.service_s)
        self._zones |= stop.zones_of(visit.window)
        self.early_s += max(opens_s - start_s, 0)
        self.late_s += max(start_s - ends_s, 0)
        if start_s < earliest_s - TOLERANCE or start_s > latest_s + TOLERANCE:
            side, limit_s = ("before", earliest_s) if start_s < earliest_s else ("after", latest_s)
            self.faults.append(f"starts {name} at {moment(start_s)}, {side} its hard limit of {moment(limit_s)}")
            self._missed += 1
        if self._van.travel in stop.barred_from(visit.window):
            self.faults.append(f"serves {name} at {moment(start_s)}, in a window that is barred to it")
        if lacking := sorted(stop.skills - self._van.skills):
            self.faults.append(f"serves {name} without the skill {' or '.join(lacking)}")
        if stop.vehicle not in (None, self._route.vehicle, self._van.name):
            self.faults.append(f"serves {name}, which is pinned to {pin_words(stop.vehicle)}")

    def _transfer(self, transfer: Transfer) -> None:
        hub = self._problem.hub_at(transfer.place)
        assert hub, "the checker walks no route that calls at an unknown hub"
        if transfer.place != self._place and transfer.duration_s < hub.handling_s - TOLERANCE:
            self.faults.append(f"stays at the hub for less than its handling time of {duration(hub.handling_s)}")
        self._zones |= hub.zones
        self._drive_to(transfer.place, "the hub")
        self._start("a transfer", transfer.start_s, transfer.duration_s)

    def _rest(self, rest: Rest) -> None:
        rule = self._shift.breaks[rest.number]
        if rule.unconditional and not self._problem.changes_s:
            self._driven_ahead_s += max(rest.start_s - self._free_s, 0)
        self._start("a break", rest.start_s, rule.duration_s)
        in_window = any(first_s - TOLERANCE <= rest.start_s <= last_s + TOLERANCE for first_s, last_s in rule.windows_s)
        if rule.windows_s and not in_window:
            self.faults.append(f"starts a break at {moment(rest.start_s)}, outside its window")
        if rest.start_s - self._route.depart_s > rule.within_s + TOLERANCE:
            self.faults.append(f"starts a break at {moment(rest.start_s)}, not within {duration(rule.within_s)}")

    def _start(self, name: str, start_s: float, duration_s: float) -> None:
        if not (start_s >= self._free_s - TOLERANCE or self._is_given):
            self.faults.append(f"starts {name} at {moment(start_s)}, but cannot arrive before {moment(self._free_s)}")
        self._free_s = start_s + duration_s

    def _drive_to(self, place: int | None, name: str) -> None:
        self._ways.append(None)
        if self._place is not None and place is not None and place != self._place:
            self._ways[-1] = self._place, place
            leg_s, leg_m = self._leg_s(self._place, place), float(self._travel.distance_m[self._place, place])
            if not (isfinite(leg_s) and isfinite(leg_m)):
                self._no_paths.append(f"has no path from {self._place_name} to {name}")
            self.legs_s.append((self._place, place, leg_s))
            self.time_s += leg_s
            self.distance_m += leg_m
            self._free_s += max(leg_s - self._driven_ahead_s, 0)
        self._place, self._place_name, self._driven_ahead_s = place, name, 0.0

    def _leg_s(self, origin: int, destination: int) -> float:
        """In each period the van covers a share of the leg: the time that it drives over that period's leg time."""
        later = () if self._travel.later_time_s is None else self._travel.later_time_s[:, origin, destination]
        times_s = [float(time_s) for time_s in (self._travel.time_s[origin, destination], *later)]
        spent_s, share_left = 0.0, 1.0
        for time_s, ends_s in zip(times_s, [*self._problem.changes_s, inf], strict=True):
            available_s = ends_s - (self._free_s + spent_s)
            if not share_left * time_s > available_s:  # also if the plan's time is not a number
                return spent_s + share_left * time_s
            if available_s > 0:
                spent_s += available_s
                share_left -= available_s / time_s
        return inf

    def _limit_faults(self) -> Iterator[str]:
        van, longest_s = self._van, self._shift.max_duty_s
        if self.duty_s > longest_s + TOLERANCE:
            yield f"is on duty for {duration(self.duty_s)}, over the limit of {duration(longest_s)}"
        if self.time_s > van.max_drive_s + TOLERANCE:
            yield f"drives for {duration(self.time_s)}, over the limit of {duration(van.max_drive_s)}"
        if self.distance_m > van.max_distance_m + TOLERANCE:
            yield f"drives {amount(round(self.distance_m))} m, over the limit of {amount(van.max_distance_m)} m"
        if len(self._route.stops) > van.max_stops:  # a call at a hub is none
            yield f"makes {len(self._route.stops)} stops, over the limit of {amount(van.max_stops)}"

    def _missing_breaks(self) -> Iterator[str]:
        taken = {activity.number for activity in self._route.activities if isinstance(activity, Rest)}
        from_s, until_s = self._route.depart_s + TOLERANCE, self.return_s - TOLERANCE
        for number, rule in enumerate(self._shift.breaks):
            in_a_middle = any(from_s < (first_s + last_s) / 2 < until_s for first_s, last_s in rule.windows_s)
            if number not in taken and (rule.unconditional or in_a_middle or self.duty_s > rule.within_s + TOLERANCE):
                yield f"does not take its break of {duration(rule.duration_s)}"


class Trip(NamedTuple):
    """From one loading to the next. Among its stops, a transfer stands as one without an id."""

    place: int | None
    loading_s: float
    stops: list[Stop]
    loaded: list[Stop]  # the orders that it serves, and those whose goods it takes to a hub


def trips_of(problem: Problem, route: Route) -> list[Trip]:
    stops, trips = problem.by_id, [Trip(problem.fleet[route.vehicle_type].start, route.depart_s, [], [])]
    for activity in route.activities:
        if isinstance(activity, Visit):
            trips[-1].stops.append(stops[activity.id])
            trips[-1].loaded.append(stops[activity.id])
        elif isinstance(activity, Transfer):
            nothing = np.zeros(len(problem.dimensions))
            left = sum((stops[order].delivery for order in activity.leaves), nothing)
            fetched = sum((stops[order].pickup for order in activity.fetches), nothing)
            trips[-1].stops.append(Stop("", activity.place, tuple(left), tuple(fetched), 0))
            trips[-1].loaded.extend(stops[order] for order in activity.leaves)
        elif isinstance(activity, Reload):
            trips.append(Trip(activity.place, activity.start_s, [], []))
    return trips


def _trip_faults(problem: Problem, van: VehicleType, trips: list[Trip]) -> Iterator[str]:
    for place, loading_s, *_ in trips[1:]:
        if place not in van.reload_places:
            yield f"reloads at {moment(loading_s)} where it may not"
    for place, loading_s, trip, loaded in trips:
        for stop in loaded:
            if stop.depot not in (None, place) and not problem.hub_at(place):
                yield f"serves order {stop.id} without loading at the depot that holds its goods"
            if loading_s < stop.goods_ready_s - TOLERANCE:
                ready = moment(stop.goods_ready_s)
                yield f"loads order {stop.id} at {moment(loading_s)}, before its goods are ready at {ready}"
        yield from _load_faults(problem, van, trip)


def _loads(trip: list[Stop], dimensions: int) -> Iterator[tuple[str, Floats]]:
    """Where the van sets out, and with what on board."""
    load = np.zeros(dimensions) + sum(np.array(stop.delivery) for stop in trip if stop.source is None)
    yield "the depot", load
    for number, stop in enumerate(trip):
        if stop.source is None or any(earlier.id == stop.source for earlier in trip[:number]):
            load = load - stop.delivery
        load = (
            load
            + stop.pickup
            + sum(np.array(later.delivery) for later in trip[number + 1 :] if later.source == stop.id)
        )
        yield f"order {stop.id}" if stop.id else "the hub", load


def _load_faults(problem: Problem, van: VehicleType, trip: list[Stop]) -> Iterator[str]:
    """Shipments that come too early, and the worst overload in each dimension."""
    for number, stop in enumerate(trip):
        if stop.source is not None and all(earlier.id != stop.source for earlier in trip[:number]):
            yield f"serves order {stop.id} without first loading its goods at order {stop.source}"
    loads = list(_loads(trip, len(van.capacity)))
    for dimension, (unit, capacity) in enumerate(zip(problem.dimensions, van.capacity, strict=True)):
        place, peak = max(((place, load[dimension]) for place, load in loads), key=lambda pair: pair[1])
        if peak > capacity * (1 + 1e-12) + TOLERANCE:
            over = f"over its capacity of {amount_of(capacity, unit)}"
            yield f"leaves {place} with a load of {amount_of(peak, unit)}, {over}"
