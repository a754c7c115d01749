import itertools
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from twin.errors import InputError
from twin.paths import robust_matrix, solve

# From a to c: over b in 20 s with deviations of 8 s and 6 s, or directly in 29 s with a deviation of 1 s.
TRIANGLE = {
    "tail": ["a", "b", "a"],
    "head": ["b", "c", "c"],
    "mean_s": [10, 10, 29],
    "deviation_s": [8, 6, 1],
    "length_m": [100, 100, 150],
    "nodes": ["a", "c"],
    "gamma": 1,
    "time_cost": 1,
    "distance_cost": 0,
}


def triangle(**changes):
    return robust_matrix(**TRIANGLE | changes)


def random_grid(rng, side):
    node = np.arange(side * side).reshape(side, side)
    one = np.concatenate([node[:, :-1].ravel(), node[:-1].ravel()])
    other = np.concatenate([node[:, 1:].ravel(), node[1:].ravel()])
    count = 2 * len(one)
    values = rng.uniform(5, 30, count), rng.exponential(20, count), rng.uniform(50, 300, count)
    return np.concatenate([one, other]), np.concatenate([other, one]), *values


@pytest.mark.parametrize(
    ("gamma", "time_s", "distance_m"),
    [(0, 20, 200), (0.5, 24, 200), (1, 28, 200), (1.25, 29.5, 200), (1.5, 30, 150), ("max", 30, 150), (1e300, 30, 150)],
)
def test_a_growing_budget_moves_the_path_to_the_steady_road(gamma, time_s, distance_m):
    result = triangle(gamma=gamma)
    assert result.time_s.tolist() == [[0, time_s], [math.inf, 0]]
    assert result.distance_m.tolist() == [[0, distance_m], [math.inf, 0]]


def test_without_a_time_cost_the_shortest_path_wins_and_keeps_its_robust_time():
    result = triangle(time_cost=0, distance_cost=1, gamma="max")
    assert (result.time_s[0, 1], result.distance_m[0, 1]) == (30, 150)


def test_without_any_cost_the_quickest_path_is_taken():
    assert triangle(time_cost=0).time_s[0, 1] == 28


@pytest.mark.parametrize("seed", range(150))
def test_equals_enumeration_with_parallel_arcs_loops_zeros_and_ties(seed, simple_paths, measure):
    rng = np.random.default_rng(seed)
    node_count, arc_count = rng.integers(2, 8), rng.integers(1, 22)
    tail, head = rng.integers(node_count, size=(2, arc_count))
    values = rng.integers(0, 4, (3, arc_count)) if seed % 2 else rng.exponential(10, (3, arc_count))
    gamma = rng.choice([0, 0.3, 1, 1.5, 2, 2.75, 4, math.inf])
    a, b = [(1, 0), (1, 0.3), (0.001, 0.0002), (0, 1)][rng.integers(4)]
    result = robust_matrix(tail, head, *values, range(node_count), gamma=gamma, time_cost=a, distance_cost=b)

    for i, j in itertools.product(range(node_count), repeat=2):
        found = (result.time_s[i, j], result.distance_m[i, j])
        options = [measure(values.T[path], gamma) for path in simple_paths(tail, head, i, j)]
        if not options:
            assert found == (math.inf, math.inf)
            continue
        assert found in [pytest.approx(option) for option in options]
        assert a * found[0] + b * found[1] == pytest.approx(min(a * t + b * d for t, d in options), rel=1e-10)


@pytest.mark.parametrize("seed", range(4))
def test_equals_one_tree_for_every_threshold_on_grids_too_large_to_enumerate(seed):
    rng = np.random.default_rng(seed)
    tail, head, mean_s, deviation_s, length_m = random_grid(rng, 12)
    nodes = rng.choice(144, 25, replace=False)
    shortest = {}
    for theta in [0, *deviation_s]:
        cost = mean_s + np.maximum(deviation_s - theta, 0) + 0.02 * length_m
        shortest[theta] = dijkstra(csr_array((cost, (tail, head))), indices=nodes)[:, nodes]
    for gamma in (0.4, 1, 2.5, 5, 9.9, 20):
        found = robust_matrix(
            tail, head, mean_s, deviation_s, length_m, nodes, gamma=gamma, time_cost=1, distance_cost=0.02
        )
        expected = np.min([gamma * theta + costs for theta, costs in shortest.items()], axis=0)
        np.testing.assert_allclose(found.time_s + 0.02 * found.distance_m, expected, rtol=1e-10)


def test_the_number_of_cores_changes_nothing(monkeypatch):
    arcs = [np.round(column) for column in random_grid(np.random.default_rng(0), 10)]
    results = []
    for cores in (1, 5):
        monkeypatch.setattr(solve, "core_count", lambda cores=cores: cores)
        results.append(robust_matrix(*arcs, range(0, 100, 3), gamma=3, time_cost=1, distance_cost=0))
    assert np.array_equal(results[0].time_s, results[1].time_s)
    assert np.array_equal(results[0].distance_m, results[1].distance_m)


@pytest.mark.parametrize("container", [list, tuple, pd.Series])
@pytest.mark.parametrize(
    "labels",
    [(2, 0, 1), (-5, 10**12, 7), (2**63 + 1, 2**63 + 2, 2**63), (0.5, 1.0, 2.0), ((0, 0), (0, 1), (1, 1)), (1, "1", 2)],
)
def test_any_labels_name_the_nodes(labels, container):
    a, b, c = labels
    result = triangle(tail=container([a, b, a]), head=container([b, c, c]), nodes=container([a, c]))
    assert result.time_s.tolist() == [[0, 28], [math.inf, 0]]


def test_nodes_may_repeat_or_touch_no_arc():
    assert triangle(nodes=["a", "island", "c", "a"]).time_s[[0, 1]].tolist() == [
        [0, math.inf, 28, 0],
        [math.inf, 0, math.inf, math.inf],
    ]


def test_no_nodes_or_no_arcs_still_give_square_matrices():
    assert triangle(nodes=[]).time_s.shape == (0, 0)
    empty = triangle(tail=[], head=[], mean_s=[], deviation_s=[], length_m=[])
    assert empty.distance_m.tolist() == [[0, math.inf], [math.inf, 0]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mean_s": [10, -1, 29]}, r"mean_s\[1\] is -1"),
        ({"deviation_s": [math.nan, math.inf, 1]}, r"deviation_s\[0\] is nan \(and 1 more"),
        ({"length_m": [1, 2]}, r"length_m has shape \(2,\); give it shape \(3,\)"),
        ({"length_m": 5}, "length_m has 0 dimensions"),
        ({"length_m": ["far", 1, 2]}, "length_m must be an array of numbers"),
        ({"head": ["b"]}, "tail has 3 entries and head has 1"),
        ({"head": ["b", None, "c"]}, "label is missing"),
        ({"head": ["b", ["c"], "c"]}, "label cannot be used"),
        ({"nodes": "ac"}, "nodes is a str"),
        ({"nodes": np.zeros((2, 2))}, "nodes has 2 dimensions"),
        ({"nodes": [0, 2]}, "use the same type"),
        ({"gamma": -1}, "gamma is -1"),
        ({"gamma": math.nan}, "gamma is nan"),
        ({"gamma": "auto"}, "gamma is 'auto'"),
        ({"time_cost": -1}, "time_cost is -1"),
        ({"distance_cost": None}, "distance_cost is None"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        triangle(**changes)


def test_importing_the_stage_loads_no_solver():
    code = "import sys, twin.paths; print(sorted({'numba', 'pyomo'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
