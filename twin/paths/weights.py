"""The unit costs that the paper's normalised path weights imply (§3.4)."""

import numpy as np

from twin.arrays import Floats
from twin.paths import checks
from twin.paths.links import LinkGraph

_SAMPLED_ORIGINS = 16


def path_costs_from_weights(
    graph: LinkGraph, mean_s: Floats, *, time: float, distance: float, seed: int
) -> tuple[float, float]:
    """Return (time_cost, distance_cost): ω over the range of times, and 1 − ω over the range of distances.

    ω = time / (time + distance), or 1 if both are 0. A range runs from the smallest link to the longest shortest
    path, and a criterion without one costs nothing. `mean_s` runs over links, or over [link, period] to be averaged.
    """
    time, distance = checks.unit_cost("time", time), checks.unit_cost("distance", distance)
    omega = time / (time + distance) if time + distance > 0 else 1.0
    link_count = len(graph.length_m)
    if np.ndim(mean_s) == 2:
        mean_s = checks.amounts("mean_s", mean_s, (link_count, None)).mean(axis=1)
    time_range_s = _range(graph, checks.amounts("mean_s", mean_s, (link_count,)), seed)
    distance_range_m = _range(graph, graph.length_m, seed)
    return omega / time_range_s if time_range_s else 0.0, (1 - omega) / distance_range_m if distance_range_m else 0.0


def _range(graph: LinkGraph, cost: Floats, seed: int) -> float:
    """Search from sampled links, then back from the farthest link that each reached: long paths end at the rim."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    count = len(cost)
    if count == 0:
        return 0.0
    turn_from, turn_to = np.unique([graph.turn_from, graph.turn_to], axis=1).astype(np.int32)
    turns = csr_array((cost[turn_to], (turn_from, turn_to)), shape=(count, count))
    origins = np.random.default_rng(seed).choice(count, min(count, _SAMPLED_ORIGINS), replace=False)
    outward = np.nan_to_num(dijkstra(turns, indices=origins), posinf=-np.inf)
    # A turn costs the link that it enters, so each path still lacks its first link.
    inward = dijkstra(turns.T, indices=np.unique(outward.argmax(axis=1))) + cost
    return float(inward[np.isfinite(inward)].max() - cost.min())
