"""What both R-SPP solvers take and return: named tuples of arrays, which compiled code can read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints


class Adjacency(NamedTuple):
    """Node v's arcs are `arc[first[v]:first[v + 1]]`, and `neighbour` holds the other end of each."""

    first: Ints
    arc: Ints
    neighbour: Ints


class Digraph(NamedTuple):
    tail: Ints
    head: Ints
    outgoing: Adjacency
    incoming: Adjacency


class ArcValues(NamedTuple):
    mean_s: Floats
    deviation_s: Floats
    length_m: Floats


class Objective(NamedTuple):
    """Minimise time_cost × T + distance_cost × D, once for each Γ."""

    gammas: Floats
    time_cost: float
    distance_cost: float


class Query(NamedTuple):
    """The paths wanted from one origin."""

    graph: Digraph
    values: ArcValues
    objective: Objective
    origin: int
    targets: Ints


class Paths(NamedTuple):
    """The answer to a query, over [Γ, target]. `arcs` holds the paths end to end, in that order."""

    time_s: Floats
    distance_m: Floats
    arc_count: Ints
    arcs: Ints


def make_digraph(tail: Ints, head: Ints, node_count: int) -> Digraph:
    # Unsigned indices spare compiled code the test for a negative index on every access.
    tail, head = tail.astype(np.uint32), head.astype(np.uint32)
    return Digraph(tail, head, _adjacency(tail, head, node_count), _adjacency(head, tail, node_count))


def make_objective(gammas: Sequence[float], time_cost: float, distance_cost: float) -> Objective:
    """Scale the costs so that the larger is 1. If both are 0 any path is optimal, and the quickest is taken."""
    scale = max(time_cost, distance_cost)
    costs = (time_cost / scale, distance_cost / scale) if scale > 0 else (1.0, 0.0)
    return Objective(np.array(gammas, dtype=np.float64), *costs)


def _adjacency(near: Ints, far: Ints, node_count: int) -> Adjacency:
    first = np.zeros(node_count + 1, dtype=np.uint32)
    first[1:] = np.cumsum(np.bincount(near, minlength=node_count))
    arc = np.argsort(near, kind="stable")
    return Adjacency(first, arc.astype(np.uint32), far[arc])
