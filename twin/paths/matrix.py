"""R-SPP between the chosen nodes of any directed graph."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from twin.arrays import Floats
from twin.paths import checks
from twin.paths.labels import number_nodes
from twin.paths.problem import ArcValues, Query, make_digraph, make_objective
from twin.paths.solve import solve_queries


@dataclass(frozen=True, eq=False)
class RobustMatrix:
    """Robust time and length of the best path from each node (row) to each other; infinite where there is none."""

    time_s: Floats
    distance_m: Floats


def robust_matrix(
    tail: Iterable[Hashable],
    head: Iterable[Hashable],
    mean_s: ArrayLike,
    deviation_s: ArrayLike,
    length_m: ArrayLike,
    nodes: Iterable[Hashable],
    *,
    gamma: float | Literal["max"],
    time_cost: float,
    distance_cost: float,
) -> RobustMatrix:
    """Find the exact robust shortest path between every two of `nodes`.

    Arc k runs from `tail[k]` to `head[k]`; labels may be numbers, texts or tuples. A path's robust time is the sum of
    its `mean_s`, its ⌊gamma⌋ largest `deviation_s` and the remaining share of the next; "max" counts them all.
    The path chosen has the least `time_cost` × robust time + `distance_cost` × length.
    Bad input raises `InputError`.
    """
    numbered = number_nodes(tail, head, nodes)
    per_arc = (len(numbered.tail),)
    values = ArcValues(
        checks.amounts("mean_s", mean_s, per_arc),
        checks.amounts("deviation_s", deviation_s, per_arc),
        checks.amounts("length_m", length_m, per_arc),
    )
    costs = checks.unit_cost("time_cost", time_cost), checks.unit_cost("distance_cost", distance_cost)
    objective = make_objective([checks.budget(gamma)], *costs)
    graph = make_digraph(numbered.tail, numbered.head, numbered.node_count)
    targets = numbered.nodes.astype(np.uint32)

    queries = [Query(graph, values, objective, origin, targets) for origin in targets.tolist()]
    rows = solve_queries(queries, "fast", lambda paths: (paths.time_s[0], paths.distance_m[0]))
    square = (len(targets), len(targets))
    return RobustMatrix(np.reshape([row[0] for row in rows], square), np.reshape([row[1] for row in rows], square))
