"""Intervals over dates and test days."""

import numpy as np
import pytest

from twin.comparison.periods import per_unit, period_difference


def simulated(random, saving=0.0, level_effect=0.0):
    """Twenty dates on ten days. A search's luck is skewed, and each plan meets a day and a level in its own way."""
    shared = 1400 + random.normal(0, 300, (20, 1)) + random.normal(0, 40, 10)
    plans = [shared + random.exponential(20, (20, 1)) + random.exponential(30, (20, 10)) for _ in range(2)]
    ours, theirs = plans[0] - saving, plans[1]
    at_levels = [ours - theirs + sign * (level_effect + random.normal(0, 15, (20, 1))) for sign in (-1, 1)]
    return period_difference(ours, theirs, at_levels)


def test_equal_options_get_no_verdict_in_nineteen_cases_of_twenty():
    random = np.random.default_rng(1)
    assert 0.93 <= np.mean([simulated(random).verdict == "too few days to tell" for _ in range(2000)]) <= 0.97


def test_that_holds_too_where_a_few_dates_vary_far_more_than_the_rest():
    random, sizes = np.random.default_rng(4), np.r_[np.full(3, 40), np.full(17, 4)][:, None]
    tables = (sizes * random.normal(size=(20, 1)) + random.normal(0, 4, (20, 10)) for _ in range(1000))
    verdicts = [period_difference(table, 0 * table + 1e-3).verdict for table in tables]
    assert 0.93 <= verdicts.count("too few days to tell") / len(verdicts) <= 0.97


def test_a_planted_saving_is_found_at_its_size():
    random = np.random.default_rng(2)
    found = [simulated(random, saving=30) for _ in range(500)]
    assert np.mean([own.difference for own in found]) == pytest.approx(-30, abs=1)
    assert np.mean([own.low < -30 < own.high for own in found]) == pytest.approx(0.95, abs=0.025)
    assert np.mean([own.verdict == "lower" for own in found]) > 0.9


def test_a_saving_that_another_level_would_undo_is_not_sure():
    assert simulated(np.random.default_rng(3), saving=50).verdict == "lower"
    found = simulated(np.random.default_rng(3), saving=50, level_effect=60)
    assert (found.verdict, found.high - found.difference) == ("too few days to tell", pytest.approx(61, abs=8))


def test_cost_a_stop_is_all_costs_over_all_stops_and_does_not_vary_with_the_day_s_size():
    stops = np.array([[10.0], [30], [80]])
    assert per_unit(np.array([[200.0], [300], [700]]), stops).mean() == pytest.approx(10)
    assert per_unit(7 * stops, stops).ravel().tolist() == pytest.approx([7, 7, 7])
