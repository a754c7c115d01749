"""The best path found so far for each Γ and target, compiled."""

from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints
from twin.paths.dijkstra import EMPTY, Heap, compiled, pop, push
from twin.paths.problem import ArcValues, Objective, Paths


class Incumbents(NamedTuple):
    """Arrays over [Γ, target]; `paths` runs over the same cells, row by row."""

    cost: Floats
    time_s: Floats
    distance_m: Floats
    paths: list[Ints]


@compiled
def new_incumbents(gamma_count: int, target_count: int) -> Incumbents:
    shape = (gamma_count, target_count)
    no_path: Ints = np.empty(0, np.uint32)
    paths = [no_path for _ in range(gamma_count * target_count)]
    return Incumbents(np.full(shape, np.inf), np.full(shape, np.inf), np.full(shape, np.inf), paths)


@compiled
def offer(best: Incumbents, target: int, path: Ints, values: ArcValues, objective: Objective, heap: Heap) -> None:
    """Price a path exactly, and keep a copy for each Γ at which it is the best so far."""
    mean_s = distance_m = 0.0
    for arc in path:
        mean_s += values.mean_s[arc]
        distance_m += values.length_m[arc]
    for row in range(len(objective.gammas)):
        time_s = mean_s + _protection_s(path, values.deviation_s, objective.gammas[row], heap)
        cost = objective.time_cost * time_s + objective.distance_cost * distance_m
        if cost < best.cost[row, target]:
            best.cost[row, target], best.time_s[row, target], best.distance_m[row, target] = cost, time_s, distance_m
            best.paths[row * best.cost.shape[1] + target] = path.copy()


@compiled
def _protection_s(path: Ints, deviation_s: Floats, gamma: float, heap: Heap) -> float:
    """The ⌊Γ⌋ largest deviations on the path, and a share of the next."""
    total_s = 0.0
    if gamma >= len(path):
        for arc in path:
            total_s += deviation_s[arc]
        return total_s
    size = EMPTY
    for arc in path:
        size = push(heap, size, -deviation_s[arc], arc)
    while gamma > 0:
        total_s -= min(gamma, 1.0) * heap.key[0]
        size = pop(heap, size)
        gamma -= 1
    return total_s


@compiled
def as_paths(best: Incumbents) -> Paths:
    arc_count = np.empty(best.cost.shape, np.int64)
    total = 0
    for cell, path in enumerate(best.paths):
        arc_count.flat[cell] = len(path)
        total += len(path)
    arcs = np.empty(total, np.uint32)
    filled = 0
    for path in best.paths:
        for arc in path:
            arcs[filled] = arc
            filled += 1
    return Paths(best.time_s, best.distance_m, arc_count, arcs)
