import numpy as np
import pytest

from twin.paths import LinkGraph, path_costs_from_weights

# A one-way street of 100 links, longer than the sample of origins: 9,900 m and 990 s beyond its smallest link.
STREET = LinkGraph(np.full(100, 100.0), np.arange(99), np.arange(1, 100))
MEAN_S = np.full(100, 10.0)


@pytest.mark.parametrize("seed", range(3))
def test_each_weight_is_divided_by_its_range(seed):
    costs = path_costs_from_weights(STREET, MEAN_S, time=3, distance=1, seed=seed)
    assert costs == pytest.approx((0.75 / 990, 0.25 / 9900))


def test_periods_are_averaged():
    costs = path_costs_from_weights(STREET, np.outer(MEAN_S, [0.5, 1.5]), time=1, distance=0, seed=1)
    assert costs == pytest.approx((1 / 990, 0))


def test_time_decides_when_neither_criterion_has_weight():
    assert path_costs_from_weights(STREET, MEAN_S, time=0, distance=0, seed=1) == pytest.approx((1 / 990, 0))


def test_a_criterion_without_a_range_drops_out():
    assert path_costs_from_weights(STREET, 0 * MEAN_S, time=1, distance=1, seed=1) == pytest.approx((0, 0.5 / 9900))
