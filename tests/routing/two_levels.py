"""Tiny problems with a hub, and their best plans by trying every pair of routes. No code is shared with the solver."""

from itertools import combinations, permutations, product
from math import inf

import numpy as np

from twin.routing import Hub, Problem, Shift, Stop, Travel, UnitCosts, VehicleType

DEPOT, HUB, DAY_S = 0, 1, 400


def two_level_problem(seed, orders=4):
    """One van and one bike. The orders lie nearer to the hub, and the van is barred from some."""
    random = np.random.default_rng(seed)
    at_m = np.vstack([(0, 0), (30, 0), random.uniform((15, -20), (50, 20), (orders, 2))])
    distance_m = np.linalg.norm(at_m[:, None] - at_m, axis=2).round()
    shift = Shift((0, DAY_S))
    van = VehicleType(1, (30,), shift, UnitCosts(distance_m=1, vehicle=20), "van")
    bike = VehicleType(
        1, (8,), shift, UnitCosts(distance_m=0.1, vehicle=5), "bike", HUB, HUB, 1, frozenset(), (HUB,), 3
    )
    stops = []
    for number in range(orders):
        opens_s = int(random.integers(40, 220))
        window_s = (opens_s, opens_s + int(random.integers(30, 120))) if random.random() < 0.6 else (0, DAY_S)
        loads = (int(random.integers(1, 8)),), (int(random.integers(1, 4)) * (random.random() < 0.25),)
        barred = (frozenset([0]),) if random.random() < 0.25 else ()
        stops.append(Stop(f"s{number}", 2 + number, *loads, 4, hard_window_s=window_s, barred_travels=barred))
    hub = Hub(HUB, (100,), handling_s=5, rent=int(random.integers(0, 25)))
    travels = Travel(distance_m, distance_m), Travel((1.3 * distance_m).round(), distance_m)
    return Problem(travels, (van, bike), tuple(stops), hubs=(hub,))


def two_level_optimum(problem):
    """The fewest unserved orders and the least cost. Waiting is free, so routes are tried at their earliest."""
    van, bike = problem.fleet
    best = len(problem.stops), 0.0
    for owners in product(("van", "bike", None), repeat=len(problem.stops)):
        by_van, by_bike = (
            [s for s, owner in zip(problem.stops, owners, strict=True) if owner == v] for v in ("van", "bike")
        )
        if any(stop.barred_travels for stop in by_van) or owners.count(None) > best[0]:
            continue
        for trips in _bike_days(by_bike, bike):
            for calls in _van_days(by_van, trips):
                places = [DEPOT, *(HUB if isinstance(call, tuple) else call.place for call in calls), DEPOT]
                ridden = [HUB, *(place for trip in trips for place in (*(stop.place for stop in trip), HUB))]
                cost = _cost(problem, van, places) * bool(calls)
                cost += (_cost(problem, bike, ridden) + problem.hubs[0].rent) * bool(trips)
                if (owners.count(None), cost) < best and _can_be_driven(problem, calls, trips):
                    best = owners.count(None), cost
    return best


def _cost(problem, vehicle, places):
    return (
        vehicle.costs.vehicle + vehicle.costs.distance_m * problem.travels[0].distance_m[places[:-1], places[1:]].sum()
    )


def _fits(deliveries, pickups, capacity):
    return all(sum(deliveries[leg:]) + sum(pickups[:leg]) <= capacity for leg in range(len(deliveries) + 1))


def _bike_days(stops, bike):
    for ordered in permutations(stops):
        for cuts in (own for size in range(max(len(stops), 1)) for own in combinations(range(1, len(stops)), size)):
            trips = [ordered[a:b] for a, b in zip((0, *cuts), (*cuts, len(stops)), strict=True) if a < b]
            if all(_fits([s.delivery[0] for s in t], [s.pickup[0] for s in t], bike.capacity[0]) for t in trips):
                yield trips


def _van_days(stops, trips):
    """The van holds everything at once, so it never pays to bring the goods in two calls, or to fetch them in two."""
    at_hub = [("bring",)] * bool(trips) + [("fetch",)] * any(stop.pickup[0] for trip in trips for stop in trip)
    return (calls for calls in permutations([*stops, *at_hub]) if [c for c in calls if c in at_hub] == at_hub)


def _can_be_driven(problem, calls, trips):
    [hub], now_s, here, back_s = problem.hubs, 0, DEPOT, 0
    for call in calls:
        place = HUB if isinstance(call, tuple) else call.place
        now_s += problem.travels[0].time_s[here, place]
        if call == ("bring",):
            now_s += hub.handling_s
            back_s = _back_with_pickups_s(problem, trips, now_s)
        elif call == ("fetch",):
            now_s = max(now_s, back_s) + hub.handling_s * (here != HUB)
        else:
            now_s = _served_s(call, now_s)
        here = place
    return max(now_s + problem.travels[0].time_s[here, DEPOT], back_s) <= DAY_S


def _back_with_pickups_s(problem, trips, now_s):
    back_s, time_s = 0, problem.travels[1].time_s
    for number, trip in enumerate(trips):
        now_s, here = now_s + problem.fleet[1].reload_s * (number > 0), HUB
        for stop in trip:
            now_s, here = _served_s(stop, now_s + time_s[here, stop.place]), stop.place
        now_s += time_s[here, HUB]
        back_s = now_s if any(stop.pickup[0] for stop in trip) else back_s
    return back_s if now_s <= DAY_S else inf


def _served_s(stop, arrival_s):
    return max(arrival_s, stop.hard_window_s[0]) + stop.service_s if arrival_s <= stop.hard_window_s[1] else inf
