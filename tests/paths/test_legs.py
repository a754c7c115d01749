import itertools
import math
import pickle

import numpy as np
import pytest

from twin.errors import InputError
from twin.paths import LinkGraph, Places, robust_legs

# Three links in a ring, 0 → 1 → 2 → 0, and link 3, which leaves link 0 and leads nowhere.
RING = LinkGraph(np.array([100.0, 200, 300, 50]), np.array([0, 1, 2, 0]), np.array([1, 2, 0, 3]))
RING_MEAN_S = np.array([[10.0, 100], [20, 200], [30, 300], [5, 50]])
RING_DEVIATION_S = np.array([[8.0, 0], [3, 0], [1, 0], [0, 0]])


def ring_legs(link, fraction, *, gamma=1, period=None, method="fast"):
    period = np.zeros((len(link), len(link)), int) if period is None else period
    options = {"gammas": [gamma], "time_cost": 1, "distance_cost": 0, "method": method}
    return robust_legs(RING, Places(link, fraction), RING_MEAN_S, RING_DEVIATION_S, period, **options)[0]


def leg(legs, i, j):
    return legs.time_s[i, j], legs.distance_m[i, j], legs.links(i, j).tolist()


@pytest.mark.parametrize("method", ["fast", "milp"])
def test_places_on_one_link_are_a_piece_ahead_and_a_loop_behind(method):
    legs = ring_legs([0, 0, 0], [0.25, 0.75, 0.75], method=method)
    assert leg(legs, 0, 1) == (5 + 4, 50, [0])
    # The two quarters of link 0 deviate by 2 s each, so the budget goes to link 1.
    assert leg(legs, 1, 0) == (2.5 + 20 + 30 + 2.5 + 3, 550, [0, 1, 2, 0])
    assert leg(legs, 1, 2) == leg(legs, 2, 1) == leg(legs, 1, 1) == (0, 0, [0])


@pytest.mark.parametrize("method", ["fast", "milp"])
def test_a_dead_end_can_be_reached_but_not_left(method):
    legs = ring_legs([0, 3], [1, 0], method=method)
    assert leg(legs, 0, 1) == (0, 0, [0, 3])
    assert leg(legs, 1, 0) == (math.inf, math.inf, [])


def test_each_entry_uses_its_own_period():
    legs = ring_legs([0, 1, 2], [0, 0, 0], gamma=0, period=[[0, 1, 0], [1, 1, 0], [0, 1, 1]])
    assert legs.time_s.tolist() == [[0, 100, 30], [500, 0, 20], [30, 400, 0]]


def test_legs_survive_pickling():
    assert leg(pickle.loads(pickle.dumps(ring_legs([0, 2], [0.5, 0.5]))), 0, 1) == (44, 400, [0, 1, 2])


def random_case(seed, place_count):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(3, 9))
    graph = LinkGraph(rng.uniform(10, 300, count), *rng.integers(count, size=(2, 3 * count)))
    places = Places(rng.integers(count, size=place_count), rng.choice([0, 0.2, 0.5, 0.9, 1], place_count))
    mean_s, deviation_s = rng.uniform(0, 20, (count, 2)), rng.exponential(20, (count, 2)).round(1)
    return graph, places, mean_s, deviation_s, rng.integers(2, size=(place_count, place_count))


def every_route(graph, places, i, j, simple_paths):
    first, last = places.link[i], places.link[j]
    if first == last and places.fraction[i] <= places.fraction[j]:
        return [[first]]
    turn_from, turn_to = np.unique([graph.turn_from, graph.turn_to], axis=1)
    return [
        [first, second, *turn_to[turns]]
        for second in turn_to[turn_from == first]
        for turns in simple_paths(turn_from, turn_to, second, last)
    ]


@pytest.mark.parametrize("seed", range(40))
def test_several_budgets_at_once_equal_enumeration_over_permitted_turns(seed, simple_paths, measure):
    graph, places, mean_s, deviation_s, period = case = random_case(seed, 4)
    gammas = [2, 0, math.inf, 0.6, 1.5]
    results = robust_legs(*case, gammas=gammas, time_cost=1, distance_cost=0.02)

    def pieces(links, i, j):
        share = np.ones(len(links))
        share[0] -= places.fraction[i]
        share[-1] -= 1 - places.fraction[j]
        by_link = np.column_stack([mean_s[:, period[i, j]], deviation_s[:, period[i, j]], graph.length_m])
        return by_link[links] * share[:, None]

    for i, j in itertools.product(range(4), repeat=2):
        routes = every_route(graph, places, i, j, simple_paths)
        for gamma, legs in zip(gammas, results, strict=True):
            time_s, distance_m, links = leg(legs, i, j)
            options = [measure(pieces(route, i, j), gamma) for route in routes]
            best = min((t + 0.02 * d for t, d in options), default=math.inf)
            assert time_s + 0.02 * distance_m == pytest.approx(best)
            if routes:
                assert (time_s, distance_m) == pytest.approx(options[routes.index(links)])


@pytest.mark.parametrize("seed", range(6))
def test_the_milp_agrees_with_the_fast_method(seed):
    options = {"gammas": [0, 1.5, math.inf], "time_cost": 0.001, "distance_cost": 0.00002}
    fast, milp = (robust_legs(*random_case(seed, 3), **options, method=method) for method in ("fast", "milp"))
    for ours, reference in zip(fast, milp, strict=True):
        np.testing.assert_allclose(ours.time_s, reference.time_s)
        np.testing.assert_allclose(ours.distance_m, reference.distance_m)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LinkGraph([1, 2], [0], [2]), r"turn_to\[0\] is 2; give a whole number of 0 or more, below 2"),
        (lambda: ring_legs([0, -1], [0, 0]), r"places.link\[1\] is -1"),
        (lambda: ring_legs([0, 1], [0, 1.5]), r"places.fraction\[1\] is 1.5; give a number from 0 to 1"),
        (lambda: ring_legs([0, 1], [0, 0], period=[[0, 2], [0, 0]]), r"period\[0, 1\] is 2"),
        (lambda: ring_legs([0, 1], [0, 0], method="quick"), "method is 'quick'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
