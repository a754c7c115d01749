"""Orders that no plan can serve, found before solving, each with its reason."""

from dataclasses import replace
from functools import cached_property
from math import inf

import numpy as np

from twin.arrays import Floats
from twin.routing.pins import pins_among
from twin.routing.problem import TOLERANCE, Problem, Stop, VehicleType
from twin.routing.wording import amount, amount_of, duration, moment

_PINNED = "it is pinned to"


def impossible_orders(problem: Problem) -> dict[int, str]:
    """Reasons by index. Each is a proof: the quickest way to a stop may lead through others."""
    groups, reasons = problem.groups(), list[dict[int, str]]()
    problem = replace(problem, fleet=tuple(van for van in problem.fleet if van.count) or problem.fleet)
    for van in problem.fleet:
        if groups:  # only what no type so far can serve is left
            reach = _Reach(problem, van)
            groups = [group for group in groups if reach.reasons(group)]
            reasons.append({index: reason for group in groups for index, reason in reach.reasons(group).items()})
    return {index: _for_fleet(problem, [of_type[index] for of_type in reasons]) for group in groups for index in group}


def _for_fleet(problem: Problem, reasons: list[str]) -> str:
    types: dict[str, list[str]] = {}
    for number, (van, reason) in enumerate(zip(problem.fleet, reasons, strict=True), start=1):
        if not reason.startswith(_PINNED):
            types.setdefault(reason, []).append(van.name or f"type {number}")
    if len(types) <= 1:
        return next(iter(types), f"{reasons[0]}, and the fleet has no such van")
    return "; ".join(f"for {' and '.join(names)}, {reason}" for reason, names in types.items())


class _Reach:
    """What one type of vehicle can do at best."""

    def __init__(self, problem: Problem, van: VehicleType) -> None:
        self._problem, self._van, self._travel = problem, van, problem.travels[van.travel]
        self._shift = van.shift
        self._places = np.array([stop.place for stop in problem.stops], int)
        self._service_s = np.array([stop.service_s for stop in problem.stops], float)
        self._time_s = self._travel.least_time_s()
        self._outward_s = self._least_from(van.start, self._time_s, self._service_s)
        self._homeward_s = self._least_from(van.end, self._time_s.T, self._service_s)

    def reasons(self, group: list[int]) -> dict[int, str]:
        """For all the stops that shipments tie together, or none."""
        stops = self._problem.stops
        reasons = {index: self._load_reason(index, group) or self._reason(index, group) for index in group}
        culprit = next((index for index in group if reasons[index]), None)
        if culprit is None:
            return {}
        shared = f"a shipment ties it to order {stops[culprit].id}, which cannot be served"
        return {index: reasons[index] or shared for index in group}

    def _least_from(self, place: int | None, matrix: Floats, stays: Floats | float = 0) -> Floats:
        """To each stop, by way of other stops and reloads. `stays` is what each stop on the way adds."""
        if place is None:
            return np.zeros(len(self._places))
        least_stay = np.full(len(matrix), inf)
        np.minimum.at(least_stay, self._places, stays)
        least_stay[[place, *self._van.reload_places]] = 0
        reached, improved = np.full(len(matrix), inf), np.array([place])
        reached[place] = 0
        while len(improved):
            onward = ((reached + least_stay)[improved, None] + matrix[improved]).min(axis=0)
            improved = np.flatnonzero(onward < reached)
            reached[improved] = onward[improved]
        return reached[self._places]

    @cached_property
    def _round_trip_m(self) -> Floats:
        distance_m = np.where(self._travel.has_path(), self._travel.distance_m, inf)
        return self._least_from(self._van.start, distance_m) + self._least_from(self._van.end, distance_m.T)

    @cached_property
    def _round_trip_kwh(self) -> Floats:
        """Without a load, and but for the air's drag."""
        battery, travel, van = self._van.battery, self._travel, self._van
        assert battery, "only a battery limits the energy"
        sizes = (np.where(travel.has_path(), own, 0) for own in (travel.distance_m, travel.for_energy_s()))
        kwh = sum(rate * size for rate, size in zip((battery.use.per_m, battery.use.per_s), sizes, strict=True))
        kwh = np.where(travel.has_path(), battery.margin * kwh, inf)
        return self._least_from(van.start, kwh) + self._least_from(van.end, kwh.T)

    def _load_reason(self, index: int, group: list[int]) -> str | None:
        problem, stop = self._problem, self._problem.stops[index]
        if pins := pins_among(stop.skills - self._van.skills):
            return f"{_PINNED} {pins[0]}"
        if lacking := sorted(stop.skills - self._van.skills):
            return f"it needs the skill {' and '.join(lacking)}, which the van lacks"
        if stop.depot not in (None, self._van.start, *self._van.reload_places) and not problem.hub_at(self._van.start):
            return "its goods lie at a depot where the van neither starts nor reloads"
        supplied = [problem.stops[other] for other in group if problem.stops[other].source == stop.id]
        for dimension, (unit, capacity) in enumerate(zip(problem.dimensions, self._van.capacity, strict=True)):
            too_much = f"is more than a van's capacity of {amount_of(capacity, unit)}"
            for name, load in (("delivery", stop.delivery[dimension]), ("pickup", stop.pickup[dimension])):
                if load > capacity + TOLERANCE:
                    return f"its {name} of {amount_of(load, unit)} {too_much}"
            loads = [other.delivery[dimension] for other in supplied]
            if max(loads, default=0) <= capacity + TOLERANCE < stop.pickup[dimension] + sum(loads):
                orders = ", ".join(other.id for other in supplied)
                total = amount_of(stop.pickup[dimension] + sum(loads), unit)
                return f"the load of {total} that is collected here, with the goods for {orders}, {too_much}"
        return None

    def _reason(self, index: int, group: list[int]) -> str | None:
        van, stop = self._van, self._problem.stops[index]
        outward_s, homeward_s = self._outward_s[index], self._homeward_s[index]
        if np.isinf(outward_s):
            return "no path leads to it from the depot"
        if np.isinf(homeward_s):
            return "no path leads from it back to the depot"
        if (duty_s := outward_s + stop.service_s + homeward_s) > van.shift.max_duty_s + TOLERANCE:
            return f"it alone takes {duration(duty_s)} of duty, and the limit is {duration(van.shift.max_duty_s)}"
        if van.battery and van.reload_places in ((), (van.start,)) and van.start == van.end:
            usable_kwh = van.battery.capacity_kwh - van.battery.reserve_kwh
            if (kwh := self._round_trip_kwh[index]) > usable_kwh + TOLERANCE:
                return f"it alone takes {kwh:.1f} kWh, and the battery has {usable_kwh:.1f} above its reserve"
        if van.max_distance_m < inf and (length_m := self._round_trip_m[index]) > van.max_distance_m + TOLERANCE:
            limit = amount(van.max_distance_m)
            return f"it alone takes {amount(round(length_m))} m of driving, and the limit is {limit} m"
        reasons = [self._time_reason(stop.in_window(number), index, group) for number in stop.windows_for(van.travel)]
        if not reasons:
            return "all its windows are barred to the van"
        return reasons[-1] if all(reasons) else None

    def _time_reason(self, stop: Stop, index: int, group: list[int]) -> str | None:
        (opens_s, closes_s), (earliest_s, latest_s) = self._shift.hours_s, stop.hard_window_s
        arrival_s, cause = opens_s + self._outward_s[index], ""
        if (
            stop.goods_ready_s > opens_s
            and (loaded_s := stop.goods_ready_s + self._from_any_depot_s[index]) > arrival_s
        ):
            arrival_s, cause = loaded_s, f"its goods are ready at {moment(stop.goods_ready_s)}, so "
        for source in (self._problem.stops[other] for other in group if self._problem.stops[other].id == stop.source):
            loading_s = min(window.hard_s[0] for window in source.windows)
            leg_s = self._least_from(source.place, self._time_s, self._service_s)[index] if loading_s > opens_s else 0
            if (loaded_s := loading_s + source.service_s + leg_s) > arrival_s:
                arrival_s, cause = (
                    loaded_s,
                    f"its goods are loaded at order {source.id} from {moment(loading_s)} on, so ",
                )
        if arrival_s > latest_s + TOLERANCE:
            late = f"no van can arrive before {moment(arrival_s)}"
            return f"{cause}{late}, and its hard window closes at {moment(latest_s)}"
        back_s = max(arrival_s, earliest_s) + stop.service_s + self._homeward_s[index]
        if back_s > closes_s + TOLERANCE:
            back = f"a van that served it would be back at {moment(back_s)}"
            return f"{cause}{back}, and the depot closes at {moment(closes_s)}"
        return None

    @cached_property
    def _from_any_depot_s(self) -> Floats:
        depots = (self._van.start, *self._van.reload_places)
        return np.min([self._least_from(depot, self._time_s) for depot in depots], axis=0)
