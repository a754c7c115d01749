"""Problems small enough to solve on paper or by enumeration, and that enumeration."""

from functools import cache
from itertools import pairwise, permutations
from math import inf

import numpy as np

from twin.routing import Problem, Stop, UnitCosts

OPEN = (-inf, inf)
TICK_S = 0.1  # every time in a random problem is a multiple of this, so some best timing lies on that grid
TICKS = 120


def stop(name, *, delivery=0, pickup=0, service_s=0, window_s=OPEN, hard_window_s=OPEN, source=None):
    return Stop(name, delivery, pickup, service_s, window_s, hard_window_s, source)


def street(*stops, vehicles=1, capacity=10, depot_window_s=(0, 10_000), costs=(1, 0, 1, 2)):
    """The depot and the stops lie along one street, 100 s and 1,000 m apart."""
    blocks = np.abs(np.subtract.outer(*[np.arange(len(stops) + 1.0)] * 2))
    return Problem(100 * blocks, 1000 * blocks, vehicles, capacity, depot_window_s, stops, UnitCosts(*costs))


def random_problem(seed, stops=6):
    """Fractions, binding loads and windows, shipments, missing paths, and no triangle inequality."""
    random = np.random.default_rng(seed)
    shape = (stops + 1, stops + 1)
    time_s, distance_m = TICK_S * random.integers(0, 20, shape), random.uniform(0, 9, shape)
    time_s[random.random(shape) < random.choice([0, 0, 0.3])] = inf
    np.fill_diagonal(time_s, 0)
    shipment_rate, orders = random.choice([0, 0.4]), []
    for number in range(stops):
        opens, width, early, late = random.integers([0, 0, 0, 0], [80, 15, 25, 40])
        window_s = (TICK_S * opens, TICK_S * (opens + width))
        hard_window_s = (TICK_S * (opens - early), TICK_S * (opens + width + late)) if random.random() < 0.7 else OPEN
        source = f"s{random.integers(number)}" if number and random.random() < shipment_rate else None
        delivery, pickup, service_s = 0.1 * random.integers(0, [7, 7, 8])
        orders.append(Stop(f"s{number}", delivery, pickup, service_s, window_s, hard_window_s, source))
    costs = UnitCosts(*random.choice([0, 0.3, 1, 4], 5))
    orders = tuple(orders[index] for index in random.permutation(stops))
    return Problem(time_s, distance_m, int(random.integers(1, 4)), 1.2, (0, TICK_S * TICKS), orders, costs)


def grid_window_cost(problem, tour):
    """The least cost of earliness and lateness, by trying every tick for every start."""
    ticks, costs = np.arange(TICKS + 1), problem.unit_costs
    times_s, best, service_s = TICK_S * ticks, np.zeros(TICKS + 1), 0
    for origin, index in pairwise([0, *tour, 0]):
        if not np.isfinite(problem.time_s[origin, index]):
            return inf
        shift = round((service_s + problem.time_s[origin, index]) / TICK_S)
        best = np.r_[np.full(shift, inf), np.minimum.accumulate(best)][: TICKS + 1]
        if index:
            order = problem.stops[index - 1]
            best += costs.early_s * np.maximum(order.window_s[0] - times_s, 0)
            best += costs.late_s * np.maximum(times_s - order.window_s[1], 0)
            best[(times_s < order.hard_window_s[0] - 1e-9) | (times_s > order.hard_window_s[1] + 1e-9)] = inf
            service_s = order.service_s
    return best.min()


def _fits(problem, tour):
    """Follow each parcel from where it is loaded to where it is unloaded."""
    orders = [problem.stops[index - 1] for index in tour]
    position = {None: 0} | {order.id: number for number, order in enumerate(orders, start=1)}
    if any((order.id in position) != (order.source in position) for order in problem.stops if order.source):
        return False
    loads = np.zeros(len(tour) + 1)
    for order in orders:
        if position[order.source] > position[order.id]:
            return False
        loads[position[order.source] : position[order.id]] += order.delivery
        loads[position[order.id] :] += order.pickup
    return loads.max() <= problem.capacity + 1e-9


@cache
def enumerated_optimum(seed):
    """The fewest unserved orders of `random_problem(seed)`, and the least cost with so few."""
    problem = random_problem(seed)
    costs, indices, routes = problem.unit_costs, range(1, len(problem.stops) + 1), {}
    for tour in (tour for length in indices for tour in permutations(indices, length)):
        if _fits(problem, tour) and (cost := grid_window_cost(problem, tour)) < inf:
            legs = pairwise([0, *tour, 0])
            cost += sum(costs.time_s * problem.time_s[leg] + costs.distance_m * problem.distance_m[leg] for leg in legs)
            routes[frozenset(tour)] = min(cost + costs.vehicle, routes.get(frozenset(tour), inf))
    plans = {frozenset(): 0.0}
    for _ in range(problem.vehicles):
        for served, cost in list(plans.items()):
            for route in filter(served.isdisjoint, routes):
                plans[served | route] = min(cost + routes[route], plans.get(served | route, inf))
    return min((len(indices) - len(served), cost) for served, cost in plans.items())
