"""Learning from journeys: route them, fit the times, route them again, and see how wrong the times still are."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import nnls

from twin.arrays import Bools, Floats, Ints
from twin.clock import HOUR_S, hour_of
from twin.cube import Corrections, align, open_cube, write_calibrated_cube
from twin.errors import InputError
from twin.files import scratch_folder
from twin.learning.dates import LEAST_DATES
from twin.learning.level import UNKNOWN_SD, journeys_sd, narrowed
from twin.learning.model import Model, Seen, Times
from twin.learning.variation import (
    Errors,
    Simulated,
    effective_dates,
    factors_by_hour,
    measure_long_stops,
    measure_spread,
)
from twin.network import FULL_ENDS_M, Network
from twin.traffic import Variability
from twin.traffic.one_thread import one_blas_thread
from twin.traffic.variability import SHORT_M
from twin.trips import FARTHEST_M, Routed, Sampled, TravelTimes, Trips

LEAST_FOR_SPREAD = 40  # from this many journeys on, the spread is more theirs than the assumed one
_CENTRE_PRIOR_TRIPS = 60
_ROUNDS, _ITERATIONS = 5, 35
_FOLDS = 5
_MOST_IN_EARLY_ROUNDS = 60_000
_MOST_CROSS_CHECKED = 60_000
_SHORTEST_M = 100
_ASTRAY_FACTOR, _ASTRAY_S = 5, 900  # a journey must be slower by both to have had a long stop in it
_LONGEST_QUEUE = 3  # times the empty link; beyond it an incident has got into the mean
_DATE_PRIOR_TRIPS = 12
_SIMULATED_TRIPS, _SIMULATED_DAYS = 2000, 24
_TRAINING_DAYS_READ = 10


@dataclass(frozen=True, eq=False)
class Learned:
    times: Times  # means
    spread: Variability
    kept: float  # the share of SUMO's own variation that stays
    journeys: Ints  # by link
    other_days: dict[str, list[float]]  # for each other kind of day, its factor by hour
    errors: pd.DataFrame  # of the journeys that were cross-checked: `excess_s` over the mean time, and its `sd_s`
    used: int
    dates: int
    knows_days: bool  # or else the spread between days is the assumed one
    set_aside: dict[str, int]


class _Log(NamedTuple):
    """The journeys that are learned from."""

    trips: Trips
    log_s: Floats
    date: Ints
    row: Ints  # in the table

    def of(self, chosen: Ints | Bools | slice) -> "_Log":
        return _Log(self.trips.of(chosen), self.log_s[chosen], self.date[chosen], self.row[chosen])


@one_blas_thread()
def learn_times(
    network: Network,
    simulated: xr.Dataset,
    journeys: pd.DataFrame,
    other_days: Mapping[str, pd.DataFrame],
    assumed: Variability,
    report: Callable[[float], None] = lambda share: None,
) -> Learned:
    """`simulated` is the cube of the city as the journeys met it, and is the prior."""
    set_aside = Counter[str]()
    log, prior_sd = _usable(network, journeys, set_aside), assumed.level_sd or UNKNOWN_SD
    model = Model(network, _queue_s(simulated), prior_sd)
    early = log.of(slice(None, None, len(log.row) // _MOST_IN_EARLY_ROUNDS + 1))
    weights = _early_weights(model, early, report)
    routed, seen = _see(log, model.times(weights))
    fitted_s, taken_s = seen.times_s(model.times(weights)), np.exp(log.log_s)
    is_astray = (taken_s > _ASTRAY_FACTOR * fitted_s) & (taken_s > fitted_s + _ASTRAY_S)
    set_aside[f"over {_ASTRAY_FACTOR} times as long as usual, so with a stop in it"] = int(is_astray.sum())
    seen = seen._replace(weight=seen.weight * ~is_astray)
    long_stops = measure_long_stops(routed.length_m, is_astray * (taken_s - fitted_s))

    report(0.55)
    checked, errors, fitted_s = _cross_check(model, log, seen, weights / 2, report)
    own = _simulated(network, simulated, model.times(weights), early)
    centre = float(np.median(errors.log_ratio)) * len(checked) / (len(checked) + _CENTRE_PRIOR_TRIPS)
    spread, kept = measure_spread(errors._replace(log_ratio=errors.log_ratio - centre), own, assumed)
    # So far the fit runs through the middle of the journeys, but the cube holds means.
    hour = hour_of(routed.depart_s)
    to_mean = (
        centre + spread.log_mean(routed.length_m, routed.depart_s) + kept**2 * own.variance(hour, routed.length_m) / 2
    )
    last = model.fit(seen, weights, _ITERATIONS)
    for_means = model.fit(seen._replace(log_s=seen.log_s + to_mean), last, _ITERATIONS) - last
    times = model.times((2 * weights + last) / 3 + for_means)  # the mean of the last three rounds
    mean_s = fitted_s * np.exp(to_mean[checked])
    sd = spread.residual_sd(errors.length_m, routed.depart_s[checked])
    used, dates = int(np.count_nonzero(seen.weight)), int(log.date.max()) + 1
    precision = used * np.mean(1 / (sd**2 + spread.hour_sd**2 + spread.area_sd**2))
    level_sd = narrowed(prior_sd, journeys_sd(precision, effective_dates(log.date), spread.day_sd))
    return Learned(
        times,
        replace(spread, level_sd=level_sd, **long_stops),
        kept,
        np.bincount(routed.paths.link, minlength=network.size).astype(np.int32),
        _other_days(network, other_days, times, float(np.median(to_mean - centre))),
        pd.DataFrame({"excess_s": taken_s[checked] - mean_s, "sd_s": mean_s * sd}, journeys.index[log.row[checked]]),
        used=used,
        dates=dates,
        knows_days=effective_dates(errors.date) >= LEAST_DATES,
        set_aside=dict(+set_aside),
    )


def _early_weights(model: Model, log: _Log, report: Callable[[float], None]) -> Floats:
    """The mean of the last two fits. Each blames the paths that it was given, so the next round's paths avoid those."""
    fits: list[Floats] = [np.zeros(model.size)]
    for done in range(_ROUNDS - 1):
        report(0.12 * done)
        seen = _see(log, model.times(np.mean(fits[1:][-2:] or fits, axis=0)))[1]
        fits.append(model.fit(seen, fits[-1], _ITERATIONS))
    return np.mean(fits[-2:], axis=0)


def _usable(network: Network, journeys: pd.DataFrame, set_aside: Counter[str]) -> _Log:
    trips = Trips.placed(network, journeys)
    start_m, end_m = (network.to_metres(journeys[[f"{end}_lon", f"{end}_lat"]].to_numpy()) for end in ("from", "to"))
    is_off_map = trips.origins.is_off_map | trips.goals.is_off_map
    is_short = ~is_off_map & (np.hypot(*(end_m - start_m).T) < _SHORTEST_M)
    set_aside[f"an end is over {FARTHEST_M} m from the map's streets"] += int(is_off_map.sum())
    set_aside[f"the ends are under {_SHORTEST_M} m apart"] += int(is_short.sum())
    rows = np.flatnonzero(~is_off_map & ~is_short)
    if not len(rows):
        told = "; ".join(f"in {count:,}, {reason}" for reason, count in (+set_aside).items())
        raise InputError(f"[traffic]: no journey can be learned from ({told}); check that lon and lat are not swapped")
    date = np.unique(journeys["day"].to_numpy()[rows], return_inverse=True)[1]
    return _Log(trips.of(rows), np.log(journeys["duration_s"].to_numpy()[rows]), date, rows)


def _queue_s(simulated: xr.Dataset) -> Floats:
    free_s = simulated["free_s"].to_numpy().astype(float)[:, None]
    delay_s = np.clip(simulated["mean_s"].to_numpy() - free_s, 0, _LONGEST_QUEUE * free_s + 30)
    return gaussian_filter1d(delay_s, 0.7, axis=1, mode="wrap")


def _see(log: _Log, times: Times) -> tuple[Routed, Seen]:
    """Route the journeys, and take from each what its whole date was slower than the others."""
    routed = log.trips.routed(times.link_s, times.turn_s)
    ends = np.minimum(routed.length_m / FULL_ENDS_M, 1)
    seen = Seen(routed.paths, (routed.depart_s / HOUR_S - 0.5) % 24, ends, log.log_s, ends)
    time_s = seen.times_s(times)
    miss = log.log_s - np.log(time_s)
    centre, usual_sd = np.median(miss), np.sqrt(0.04 + 90 / (routed.length_m + FULL_ENDS_M))
    miss = np.clip(miss - centre, -2 * usual_sd, 2 * usual_sd)
    level = np.bincount(log.date, miss - miss.mean()) / (np.bincount(log.date) + _DATE_PRIOR_TRIPS)
    # A calmer city's journeys say more. Under 30 of them cannot show that it is one.
    calm = np.sqrt((np.sum((miss / usual_sd) ** 2) + 30) / (len(miss) + 30))
    knot = (seen.knot + time_s * np.exp(centre) / 2 / HOUR_S) % 24
    weight = (routed.length_m > 0) / (0.9 * max(calm, 0.3) * usual_sd)
    return routed, seen._replace(knot=knot, log_s=log.log_s - level[log.date], weight=weight)


def _cross_check(
    model: Model, log: _Log, seen: Seen, start: Floats, report: Callable[[float], None]
) -> tuple[Ints, Errors, Floats]:
    """Some journeys, their errors and their times, each from a fit without it, which also picks its path."""
    fold = np.random.default_rng(0).permutation(len(log.row)) % _FOLDS
    parts: list[tuple[Ints, Floats, Floats, Floats]] = []
    for number in range(_FOLDS):
        report(0.55 + 0.35 * number / _FOLDS)
        rows = np.flatnonzero((fold == number) & (seen.weight > 0))[:_MOST_CROSS_CHECKED]
        if len(rows) and sum(len(part[0]) for part in parts) < _MOST_CROSS_CHECKED:
            times = model.times(model.fit(seen._replace(weight=seen.weight * (fold != number)), start, _ITERATIONS))
            routed, own = _see(log.of(rows), times)
            parts.append((rows, own.times_s(times), routed.length_m, routed.middle_m))
    rows, time_s, length_m, middle_m = map(np.concatenate, zip(*parts, strict=True))
    date = np.unique(log.date[rows], return_inverse=True)[1]
    return (
        rows,
        Errors(log.log_s[rows] - np.log(time_s), length_m, hour_of(log.trips.depart_s[rows]), date, middle_m),
        time_s,
    )


def _simulated(network: Network, simulated: xr.Dataset, times: Times, log: _Log) -> Simulated:
    """Measured on SUMO's days once they are brought into line with these times."""
    routed = log.trips.of(slice(None, None, len(log.row) // _SIMULATED_TRIPS + 1)).routed(times.link_s, times.turn_s)
    some = simulated.isel(day=slice(_TRAINING_DAYS_READ))
    corrections = Corrections(
        align(some, some, times.link_s, 1), times.turn_s, times.ends_s, np.zeros(network.size, int), "", {}
    )
    with scratch_folder() as folder:
        write_calibrated_cube(some, Variability(), corrections, folder / "cube.nc")
        with open_cube(folder / "cube.nc") as cube:
            time_s, scatter_s = TravelTimes.of(network, cube, Sampled(0, 1, 0)).day_times(routed, _SIMULATED_DAYS)
    time_s = time_s.T
    departure = np.log(time_s + 1) - np.log(time_s + 1).mean(axis=0)
    variance = departure.var(axis=0) + np.log1p((scatter_s / (time_s.mean(axis=0) + 1)) ** 2)
    # A few trips met an incident, and say little about the usual one.
    variance, shortness = np.minimum(variance, np.quantile(variance, 0.85)), 1 / (routed.length_m + SHORT_M)
    lasting, short_m = nnls(np.column_stack([np.ones(len(variance)), shortness]), variance)[0]
    rest = variance - short_m * shortness
    sums = [np.bincount(hour_of(routed.depart_s), each, 24) for each in (rest, np.ones(len(rest)))]
    total, count = gaussian_filter1d(sums, 1, mode="wrap")
    return Simulated(((total + lasting) / (count + 1)).clip(min=0), float(short_m), float(departure.mean(axis=1).var()))


def _other_days(
    network: Network, tables: Mapping[str, pd.DataFrame], times: Times, to_mean: float
) -> dict[str, list[float]]:
    factors = {}
    for kind, table in tables.items():
        with suppress(InputError):  # none lies on the map
            log = _usable(network, table, Counter())
            time_s = _see(log, times)[1].times_s(times)
            factors[kind] = factors_by_hour(log.log_s - np.log(time_s) + to_mean, hour_of(log.trips.depart_s))
    return factors
