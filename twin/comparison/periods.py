"""Differences between two ways of working over many dates, each of which was driven through the same test days."""

from collections.abc import Sequence

import numpy as np

from twin.arrays import Floats
from twin.comparison.margins import CONFIDENCE, student_margin
from twin.comparison.paired import paired_difference
from twin.comparison.records import PairedDifference

_FLIPS, _FEWEST_TO_FLIP = 2000, 10


def period_difference(values: Floats, baseline: Floats, at_other_levels: Sequence[Floats] = ()) -> PairedDifference:
    """Tables by date and test day. Each date has a search of its own, so the rows hold the searches' luck too.

    `at_other_levels` are the tables of differences if the city's level lay at either end of its 95 % range. Each
    lengthens the side of the interval towards which it moves the difference, by as much as exceeds two standard errors.
    """
    paired = paired_difference(values, baseline)
    if paired.low is None or paired.high is None or paired.verdict == "same":
        return paired
    mean, shifts = paired.difference, [0.0]
    margin = _for_uneven_dates(paired.high - mean, (values - baseline).mean(axis=1))
    for differences in at_other_levels:
        by_date = (differences - (values - baseline)).mean(axis=1)
        noise = by_date.var(ddof=1) / len(by_date) if len(by_date) > 1 else 0
        shifts.append(np.sign(by_date.mean()) * np.sqrt(max(by_date.mean() ** 2 - 4 * noise, 0)))
    low, high = mean - np.hypot(margin, min(shifts)), mean + np.hypot(margin, max(shifts))
    verdict = "lower" if high < 0 else "higher" if low > 0 else "too few days to tell"
    return paired.model_copy(update={"low": float(low), "high": float(high), "verdict": verdict})


def _for_uneven_dates(margin: float, by_date: Floats) -> float:
    """Where a few dates vary far more than the rest, Student's multiplier is too large for the dates' part of it.

    A wild bootstrap gives that part its own: the dates keep their distances from the mean, and take random signs.
    """
    departures, dates = by_date - by_date.mean(), len(by_date)
    if dates < _FEWEST_TO_FLIP or not departures.any():
        return margin
    means = (np.random.default_rng(0).choice([-1, 1], (_FLIPS, dates)) * departures).mean(axis=1)
    variances = np.maximum(np.mean(departures**2) - means**2, 1e-300) / (dates - 1)
    flipped = np.quantile(np.abs(means) / np.sqrt(variances), CONFIDENCE) * by_date.std(ddof=1) / np.sqrt(dates)
    usual = student_margin(by_date)
    return float(np.sqrt(margin**2 - min(usual, margin) ** 2 * max(1 - (flipped / usual) ** 2, 0)))


def per_unit(costs: Floats, units: Floats) -> Floats:
    """A table whose mean is all costs over all units, and which varies as that ratio does."""
    ratio = costs.sum() / units.sum()
    return np.asarray(ratio + (costs - ratio * units) / units.mean())
