"""The best plan for a tiny problem, by trying every route at every time. It shares no code with solver or checker."""

from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations, product
from math import inf

import numpy as np

from tests.routing.mixed_problems import DAY_S
from twin.routing import Reload, Visit

SECONDS = np.arange(DAY_S + 1)
SINCE_DEPARTURE_S = SECONDS - SECONDS[:, None]
DEPARTURES_S = np.arange(0, DAY_S + 0.01, 1 / 16)  # where the pace halves and doubles, so do the best times


def optimum(problem):
    """The fewest unserved orders, and the least cost with so few."""
    plans = {frozenset(): 0.0}
    for van in problem.fleet:
        routes = _cheapest_routes(problem, van)
        for _ in range(van.count):
            for served, cost in list(plans.items()):
                for route in filter(served.isdisjoint, routes):
                    plans[served | route] = min(cost + routes[route], plans.get(served | route, inf))
    prices = {served: [stop.skip_cost for stop in problem.stops if stop not in served] for served in plans}
    return min((own.count(None), plans[served] + sum(filter(None, own))) for served, own in prices.items())


def route_cost(problem, route):
    """At the best times and breaks for its stops, windows and reloads; infinite if it cannot keep the rules."""
    van, stops = problem.fleet[route.vehicle_type], {stop.id: stop for stop in problem.stops}
    trips = [(van.start, [])]
    for activity in route.activities:
        if isinstance(activity, Reload):
            trips.append((activity.place, []))
        elif isinstance(activity, Visit):
            stop = stops[activity.id]
            if stop.windows[activity.window] not in _windows_for(stop, van):
                return inf
            (soft_s, hard_s), zones = stop.windows[activity.window], stop.charged_zones[activity.window :][:1]
            alone = replace(stop, other_windows=(), barred_travels=(), charged_zones=zones)
            trips[-1][1].append(replace(alone, window_s=soft_s, hard_window_s=hard_s))
    is_able = len(route.stops) <= van.max_stops and all(stops[visit.id].skills <= van.skills for visit in route.stops)
    if not (is_able and all(_can_load(problem, van, *trip) for trip in trips)):
        return inf
    return _route_cost(problem, van, trips, _timing_of(problem, van))


def _timing_of(problem, van):
    return _Driving(problem, van) if problem.changes_s else _Timing(problem, van)


def _cheapest_routes(problem, van):
    """By their sets of stops."""
    timing = _timing_of(problem, van)
    routes, able = {}, [stop for stop in problem.stops if stop.skills <= van.skills]
    for length in range(1, min(len(able), van.max_stops) + 1):
        for stops in permutations(able, length):
            for reloads in product([None, *van.reload_places], repeat=length):
                trips = _trips(van, stops, reloads)
                if all(_can_load(problem, van, *trip) for trip in trips):
                    cost = _route_cost(problem, van, trips, timing)
                    routes[frozenset(stops)] = min(cost, routes.get(frozenset(stops), inf))
    return {stops: cost for stops, cost in routes.items() if cost < inf}


def _trips(van, stops, reloads):
    """Each is where it loads, and its stops. Only the first may have none."""
    trips = [(van.start, [])]
    for stop, place in zip(stops, reloads, strict=True):
        if place is not None:
            trips.append((place, []))
        trips[-1][1].append(stop)
    return trips


def _can_load(problem, van, place, stops):
    """Follow each parcel from where it is loaded to where it is unloaded."""
    position = {None: 0} | {stop.id: number for number, stop in enumerate(stops, start=1)}
    if any((stop.id in position) != (stop.source in position) for stop in problem.stops if stop.source):
        return False
    if any(stop.depot not in (None, place) or position[stop.source] > position[stop.id] for stop in stops):
        return False
    return all(
        sum(stop.delivery[dimension] for stop in stops if position[stop.source] <= leg < position[stop.id])
        + sum(stop.pickup[dimension] for stop in stops[:leg])
        <= capacity
        for leg in range(len(stops) + 1)
        for dimension, capacity in enumerate(van.capacity)
    )


def _windows_for(stop, van, unpaid=frozenset()):
    barred, charged = (own or [()] * len(stop.windows) for own in (stop.barred_travels, stop.charged_zones))
    options = zip(stop.windows, barred, charged, strict=True)
    return tuple(window for window, travels, zones in options if van.travel not in travels and unpaid.isdisjoint(zones))


def _route_cost(problem, van, trips, timing):
    """With the best choice of the zones to pay for."""
    kwh, charging_s = _energy(problem, van, trips) if van.battery else (0, [0] * len(trips))
    costs = []
    for pays in product((True, False), repeat=len(van.zone_charges)) if kwh < inf else ():
        unpaid = frozenset(zone for zone, is_paid in enumerate(pays) if not is_paid)
        if unpaid.isdisjoint(van.depot_zones):
            charges = sum(charge for charge, is_paid in zip(van.zone_charges, pays, strict=True) if is_paid)
            costs.append(charges + _cost_of_driving(problem, van, trips, timing, charging_s, unpaid))
    return min(costs, default=inf) + (van.battery.kwh_cost * kwh if van.battery and costs else 0)


def _energy(problem, van, trips):
    """That of the route, infinite if it runs short, and the seconds that each trip first spends charging."""
    battery, travel = van.battery, problem.travels[van.travel]
    total_kwh, charge_kwh, charging_s = 0, battery.capacity_kwh, []
    for number, (place, stops) in enumerate(trips):
        position = {None: 0} | {stop.id: at for at, stop in enumerate(stops, start=1)}
        places, kwh = [place, *(stop.place for stop in stops), [*(own for own, _ in trips), van.end][number + 1]], 0
        for at, leg in enumerate(pairwise(places)):
            load = sum(stop.delivery[0] for stop in stops if position[stop.source] <= at < position[stop.id])
            load += sum(stop.pickup[0] for stop in stops[:at])
            if _is_driven(*leg):
                if travel.time_s[leg] == inf:
                    return inf, []
                per_m = battery.use.per_m + battery.use.per_load_m * load
                kwh += per_m * travel.distance_m[leg] + battery.use.per_s * travel.time_s[leg]
        extra_s = 0
        if number and battery.charge_kw:
            charge_kwh = min(charge_kwh + van.reload_s, battery.capacity_kwh)
            while charge_kwh - kwh < battery.reserve_kwh and charge_kwh < battery.capacity_kwh:
                charge_kwh, extra_s = charge_kwh + 1, extra_s + 1
        total_kwh, charge_kwh, charging_s = total_kwh + kwh, charge_kwh - kwh, [*charging_s, extra_s]
        if charge_kwh < battery.reserve_kwh:
            return inf, []
    return total_kwh, charging_s


def _cost_of_driving(problem, van, trips, timing, charging_s, unpaid):
    """A call is a place, how long it takes, and its windows."""
    calls = []
    for (place, stops), extra_s in zip(trips, charging_s, strict=True):
        ready_s = max((stop.goods_ready_s for stop in stops), default=-inf)
        calls.append((place, van.reload_s + extra_s if calls else 0, (((-inf, inf), (ready_s, inf)),)))
        calls += [(stop.place, stop.service_s, _windows_for(stop, van, unpaid)) for stop in stops]
    if not all(windows for *_, windows in calls):
        return inf
    travel, places = problem.travels[van.travel], [*(call[0] for call in calls), van.end]
    legs = [leg for leg in pairwise(places) if _is_driven(*leg)]
    drive_s, length_m = (sum(matrix[leg] for leg in legs) for matrix in (travel.time_s, travel.distance_m))
    if drive_s == inf or length_m > van.max_distance_m:
        return inf
    return van.costs.vehicle + van.costs.distance_m * length_m + timing.least_cost(tuple(calls), drive_s)


def _is_driven(origin, destination):
    return origin != destination and None not in (origin, destination)


def _pay(van, depart_s, back_s):
    """Infinite for a day that the shift does not allow."""
    shift, duty_s = van.shift, back_s - depart_s
    cost = van.costs.duty_s * np.maximum(duty_s, shift.min_paid_s)
    cost = cost + van.costs.overtime_s * np.maximum(duty_s - shift.regular_duty_s, 0)
    leaves_in_time = (shift.hours_s[0] <= depart_s) & (depart_s <= shift.latest_departure_s)
    return np.where(leaves_in_time & (back_s <= shift.hours_s[1]) & (duty_s <= shift.max_duty_s), cost, inf)


class _Timing:
    """On fixed times. A table holds the least cost by [break taken, departure, second at which the van is free]."""

    def __init__(self, problem, van):
        self._van, self._time_s, self._after = van, problem.travels[van.travel].time_s, cache(self._table_after)
        self._pay = np.stack([_pay(van, SECONDS[:, None], SECONDS)] * 2)
        self._may_rest = None
        for rule in van.shift.breaks:  # one at most
            self._may_rest, is_due = rule.within_s >= SINCE_DEPARTURE_S, rule.within_s < SINCE_DEPARTURE_S
            for first_s, last_s in rule.windows_s:
                self._may_rest &= (first_s <= SECONDS) & (last_s >= SECONDS)
                is_due |= (SECONDS[:, None] < (first_s + last_s) / 2) & ((first_s + last_s) / 2 < SECONDS)
            self._pay[0, is_due] = inf

    def least_cost(self, calls, drive_s):
        if drive_s > self._van.max_drive_s:
            return inf
        back = self._driven(self._after(calls), calls[-1][0], self._van.end)
        return self._van.costs.time_s * drive_s + (back + self._pay).min()

    def _table_after(self, calls):
        place, service_s, windows = calls[-1]
        window_cost = np.min([self._window_cost(*window) for window in windows], axis=0)
        if len(calls) == 1:
            return np.stack([np.where(SINCE_DEPARTURE_S == 0, window_cost, inf), np.full_like(self._pay[0], inf)])
        arrived = self._driven(self._after(calls[:-1]), calls[-2][0], place)
        table = _later(np.minimum.accumulate(arrived, axis=-1) + window_cost, service_s)
        if self._may_rest is not None:
            resting = np.where(self._may_rest, np.minimum.accumulate(table[0], axis=-1), inf)
            table[1] = np.minimum(table[1], _later(resting, self._van.shift.breaks[0].duration_s))
        return table

    def _window_cost(self, soft_s, hard_s):
        cost = self._van.costs.early_s * np.maximum(soft_s[0] - SECONDS, 0)
        cost = cost + self._van.costs.late_s * np.maximum(SECONDS - soft_s[1], 0)
        return np.where((hard_s[0] <= SECONDS) & (hard_s[1] >= SECONDS), cost, inf)

    def _driven(self, table, *leg):
        return _later(table, self._time_s[leg]) if _is_driven(*leg) else table


def _later(table, by_s):
    moved = np.full_like(table, inf)
    moved[..., int(by_s) :] = table[..., : len(SECONDS) - int(by_s)]
    return moved


class _Driving:
    """On times that vary by one pace for all legs, without soft windows or breaks: a van waits only where it must."""

    def __init__(self, problem, van):
        self._van, travel = van, problem.travels[van.travel]
        self._time_s, self._moments_s = travel.time_s, np.array([0, *problem.changes_s, 100 * DAY_S])
        leg = tuple(np.argwhere((travel.time_s > 0) & (travel.time_s < inf))[0])
        speeds = np.r_[1, travel.time_s[leg] / travel.later_time_s[:, leg[0], leg[1]]]
        self._covered = np.r_[0, np.cumsum(speeds * np.diff(self._moments_s))]  # by a van that never stops

    def least_cost(self, calls, _):
        return min(self._in_windows(calls, windows) for windows in product(*(call[2] for call in calls)))

    def _in_windows(self, calls, windows):
        clock_s, drive_s, is_in_time = DEPARTURES_S, 0, windows[0][1][0] <= DEPARTURES_S
        onward = [*calls[1:], (self._van.end, 0, ())]
        hard_windows_s = [*(hard_s for _, hard_s in windows[1:]), (-inf, inf)]
        for (origin, *_), (place, service_s, _), hard_s in zip(calls, onward, hard_windows_s, strict=True):
            if _is_driven(origin, place):
                covered = np.interp(clock_s, self._moments_s, self._covered) + self._time_s[origin, place]
                arrival_s = np.interp(covered, self._covered, self._moments_s)
                clock_s, drive_s = arrival_s, drive_s + arrival_s - clock_s
            is_in_time &= clock_s <= hard_s[1]
            clock_s = np.maximum(clock_s, hard_s[0]) + service_s
        cost = self._van.costs.time_s * drive_s + _pay(self._van, DEPARTURES_S, clock_s)
        return np.where(is_in_time & (drive_s <= self._van.max_drive_s), cost, inf).min()
