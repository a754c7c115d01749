"""The routes of good solutions that a run has passed through, kept for recombination."""

from typing import NamedTuple

import numpy as np

from twin.arrays import Ints
from twin.routing.search.compiled import Records, compiled
from twin.routing.search.model import Model
from twin.routing.search.state import Solution

ENTRY = np.dtype(
    [
        ("key", "i8"),  # of the set of stops
        ("cost", "f8"),
        ("plan_cost", "f8"),  # of the best solution that had a route with these stops
        ("count", "i8"),  # 0 in a free row
    ],
    align=True,
)


class Pool(NamedTuple):
    """A hash table without chains: of two routes that want a row, the one from the better solution stays."""

    entries: Records
    stops: Ints  # [row, position]


def new_pool(model: Model, rows: int) -> Pool:
    return Pool(np.zeros(rows, ENTRY), np.zeros((rows, len(model.nodes)), np.int32))


@compiled
def remember(model: Model, solution: Solution, pool: Pool) -> None:
    plan_cost = solution.totals[0].cost
    for route in range(solution.totals[0].span):
        summary, key = solution.routes[route], 0
        if summary.count == 0:
            continue
        stops = solution.stops[route, 1 : summary.count + 1]
        for stop in stops:
            key ^= model.nodes[stop].key
        row = key % len(pool.entries)
        entry = pool.entries[row]
        if entry.count == 0 or (entry.key != key and plan_cost < entry.plan_cost):
            entry.key, entry.cost, entry.plan_cost, entry.count = key, np.inf, plan_cost, summary.count
        if entry.key == key:
            entry.plan_cost = min(entry.plan_cost, plan_cost)
            if summary.cost < entry.cost:
                entry.cost = summary.cost
                for position in range(summary.count):
                    pool.stops[row, position] = stops[position]
