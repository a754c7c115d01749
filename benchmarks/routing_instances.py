"""Routing problems. The search was tuned on generated ones with seeds below 100; figures use seeds from 100."""

import csv
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from twin.arrays import Floats
from twin.routing import Problem, Shift, Stop, Travel, UnitCosts, VehicleType, read_problem

DISTANCE_ONLY = UnitCosts(distance_m=1)


def published(folder: Path) -> Iterator[tuple[str, Problem, float]]:
    """Each with its best known cost."""
    with (folder / "best_known.csv").open() as table:
        for row in csv.DictReader(table):
            file = next(each for each in folder.glob(f"{row['instance']}.*") if ".sol" not in each.suffixes)
            yield (
                row["instance"],
                _dabia(file) if file.suffix == ".json" else read_problem(file),
                float(row["best_known"]),
            )


def _dabia(file: Path) -> Problem:
    """Speeds by class of arc and time of day; the cost is duty."""
    given = json.loads(file.read_bytes())
    distances, end = np.array(given["distances"]), given["end_depot"]
    first_s, *later_s = distances / np.array(given["cluster_speeds"])[given["clusters"]].transpose(2, 0, 1)
    orders = tuple(
        Stop(
            str(node), node, (given["demands"][node],), (0,), given["service_times"][node], hard_window_s=tuple(window)
        )
        for node, window in enumerate(given["time_windows"][1:end], start=1)
    )
    shift = Shift(tuple(given["time_windows"][0]))
    vans = VehicleType(len(orders), (given["capacity"],), shift, UnitCosts(duty_s=1), end=end)
    changes_s = tuple(start for start, _ in given["speed_zones"][1:])
    return Problem((Travel(first_s, distances, np.array(later_s)),), (vans,), orders, changes_s)


def road_matrices(random: np.random.Generator, stops: int) -> tuple[Floats, Floats]:
    """Seconds and metres in a city 9 km wide, with one-way detours."""
    distance_m = np.round(_distances(_points(random, stops, 9000)) * random.uniform(1.2, 1.5, (stops + 1, stops + 1)))
    return np.round(distance_m / random.uniform(6.5, 8.5, distance_m.shape)), distance_m


def paid_city(stops: int, seed: int, window_h: float) -> Problem:
    """Hard windows, prices on duty, distance and vans, and at most nine hours of duty."""
    random, orders = np.random.default_rng(seed), []
    travel = Travel(*road_matrices(random, stops))
    for place in range(1, stops + 1):
        start_s = 7 * 3600 + 900 * int(random.integers(4 * (12 - window_h) + 1))
        loads = (int(random.integers(10, 90)),), (int(random.integers(60) * (random.random() < 0.3)),)
        window_s = start_s, start_s + 3600 * window_h
        orders.append(Stop(f"s{place}", place, *loads, 60 * int(random.integers(4, 15)), hard_window_s=window_s))
    costs = UnitCosts(distance_m=0.1, vehicle=9000, duty_s=1)
    vans = VehicleType(stops // 8, (1400,), Shift((6 * 3600, 21 * 3600), max_duty_s=9 * 3600), costs)
    return Problem((travel,), (vans,), tuple(orders))


def soft_city(stops: int, seed: int, hours: float = 8) -> Problem:
    """Five vans, 10-30 minute windows over `hours`, and one-way detours. All numbers are whole, as OR-Tools needs."""
    random = np.random.default_rng(seed)
    time_s, distance_m = road_matrices(random, stops)
    orders = []
    for number in range(stops):
        start_s = 8 * 3600 + 60 * int(random.integers(hours * 60))
        end_s = start_s + 60 * int(random.integers(10, 31))
        delivery, pickup = int(random.integers(10, 90)), int(random.integers(60) * (random.random() < 0.4))
        windows = (start_s, end_s), (start_s - 1800, end_s + 3600)
        orders.append(
            Stop(f"s{number}", number + 1, (delivery,), (pickup,), 60 * int(random.integers(3, 11)), *windows)
        )
    capacity = round(sum(order.delivery[0] for order in orders) / 5 / 0.8)
    vans = VehicleType(5, (capacity,), Shift((6 * 3600, 21 * 3600)), UnitCosts(1, 0.02, 0.5, 5))
    return Problem((Travel(time_s, distance_m),), (vans,), tuple(orders))


def hard_windows(stops: int, seed: int, *, long_routes: bool) -> Problem:
    """Hard windows of mixed widths, a free fleet, and distance as the only cost."""
    random = np.random.default_rng(seed)
    side = 8 * stops**0.5
    distance = np.round(_distances(_points(random, stops, side)), 1)
    horizon = side * (11 if long_routes else 3)
    width, bound_share = horizon * random.uniform(0.08, 0.3), random.choice([0.3, 0.6, 1])
    orders = []
    for index in range(1, stops + 1):
        middle = random.uniform(distance[0, index], horizon - distance[0, index] - 10)
        window = (
            (round(middle - width / 2), round(middle + width / 2)) if random.random() < bound_share else (0, horizon)
        )
        orders.append(Stop(str(index), index, (int(random.integers(1, 35)),), (0,), 10, window, window))
    vans = VehicleType(stops // 4, (900 if long_routes else 200,), Shift((0, horizon)), DISTANCE_ONLY)
    return Problem((Travel(distance, distance),), (vans,), tuple(orders))


def prizes(stops: int, seed: int, *, long_routes: bool) -> Problem:
    """Every stop may be skipped, at a price in proportion to its load."""
    problem, random = hard_windows(stops, seed, long_routes=long_routes), np.random.default_rng([seed, 1])
    priced = (replace(own, skip_cost=round(own.delivery[0] * random.uniform(0.4, 1.1))) for own in problem.stops)
    return replace(problem, stops=tuple(priced))


def pickups(stops: int, seed: int, vanloads: float) -> Problem:
    """A delivery and a pickup at every stop, no windows, and one van more than the loads fill."""
    random = np.random.default_rng(seed)
    distance = np.round(_distances(_points(random, stops, 100)), 2)
    deliveries = random.integers(1, 1000, stops)
    returns = np.round(deliveries * random.uniform(0.5, 1.5, stops))
    always = (0, 1e6)
    orders = tuple(
        Stop(str(k), k + 1, (int(deliveries[k]),), (int(returns[k]),), 0, always, always) for k in range(stops)
    )
    capacity = round(max(deliveries.sum(), returns.sum()) / (vanloads + 0.3))
    vans = VehicleType(int(vanloads) + 1, (capacity,), Shift(always), DISTANCE_ONLY)
    return Problem((Travel(distance, distance),), (vans,), orders)


def mixed_fleet(stops: int, seed: int, *, limited: bool) -> Problem:
    """No windows, and five sizes of vehicle. A larger one costs more for the day and by distance."""
    random = np.random.default_rng(seed)
    distance, loads = _distances(_points(random, stops, 1000)), random.integers(1, 100, stops)
    orders = tuple(Stop(str(k), k + 1, (int(load),), (0,), 0) for k, load in enumerate(loads))
    usual, has_fixed_costs = 50 * random.uniform(3, 14), random.random() < 0.6
    fleet = []
    for size in np.geomspace(0.5, 2, 5):
        costs = UnitCosts(
            distance_m=round(size**0.55, 2), vehicle=has_fixed_costs * round(400 * size ** random.uniform(0.9, 1.2))
        )
        count = int(np.ceil(1.05 * loads.sum() / 5 / (usual * size))) if limited else stops
        fleet.append(VehicleType(count, (round(usual * size),), Shift((0, 1e7)), costs))
    return Problem((Travel(distance, distance),), tuple(fleet), orders)


def _points(random: np.random.Generator, stops: int, side: float) -> Floats:
    """The depot near the middle; none, half or most of the stops in clusters."""
    points = random.uniform(0, side, (stops + 1, 2))
    centres = random.uniform(0.1 * side, 0.9 * side, (max(stops // 12, 1), 2))
    clustered = random.random(stops + 1) < random.choice([0, 0.5, 0.8])
    near_centres = random.choice(centres, stops + 1) + random.normal(0, 0.4 * side / stops**0.5, points.shape)
    points[clustered] = near_centres[clustered]
    points[0] = random.uniform(0.4 * side, 0.6 * side, 2)
    return points


def _distances(points: Floats) -> Floats:
    return np.linalg.norm(points[:, None] - points[None], axis=2)
