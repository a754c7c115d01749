"""What the stochastic policy plans with: each leg's usual time over the day, and days sampled from the training days.

A few days are easy to overfit. So a leg's usual time is smoothed over the time of day, each sampled day is a whole
training day's departure from the usual, shifted in time, and every van gets a residual of its own.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy import sparse
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtri

from twin.arrays import Floats, Ints
from twin.clock import HOUR_S
from twin.cube import LinkDays
from twin.evaluation import RIDING_SPREAD, Execution, mean_one_lognormal
from twin.paths import Legs
from twin.policies.sites import Sites
from twin.policies.street_access import StreetAccess
from twin.policies.workload import LegsBySize, Workload
from twin.routing import Problem, Uncertainty
from twin.traffic import SLOT_S, SLOTS, Variability

_SMOOTHING_SLOTS = 2  # the standard deviation of the kernel
_MOST_BYTES = 300e6  # for the sampled legs, and again for the training days
_ALWAYS_USED_DAYS = 10
# Sampled days and slots to a period: the first pair that fits is used.
_SIZES = ((64, 6), (32, 6), (32, 12), (16, 12), (16, 24), (8, 48), (8, SLOTS))


@dataclass(frozen=True, eq=False)
class _Draws:
    """What makes each sampled day. All draws are stratified, so that few days stand for many."""

    training_day: Ints
    shift_slots: Ints
    residual: Floats  # [destination, day], standard normal
    service: Floats  # [place, day], standard normal


class _Periods(NamedTuple):
    first_slot: int
    slots: int  # in each
    number: int

    def changes_s(self) -> tuple[float, ...]:
        return tuple(float(SLOT_S * (self.first_slot + self.slots * period)) for period in range(1, self.number))


def on_sampled_days(
    workload: Workload, problem: Problem, cube: xr.Dataset, legs: LegsBySize, execution: Execution, seed: int
) -> tuple[Problem, Uncertainty]:
    """The workload's problem on usual times that vary over the day, and the days. All of them count."""
    sites, sampler = workload.sites, _LegSampler(cube)
    days, periods = _choose_size(sites)
    places, likely_slots = len(sites.positions.link), (sites.leg_times_s() // SLOT_S).astype(int)
    ranks = workload.ranks_of_places()
    draws = _draw(ranks, sampler.links.days, days, np.random.default_rng(seed), sampler.links.shift_slots)
    factors, travels = np.empty((len(legs), places, places, days), np.float32), []
    for number, (own, travel, own_factors) in enumerate(zip(legs, problem.travels, factors, strict=True)):
        access, time_s = sites.travels[number], np.empty((periods.number, places, places))
        if access.roadway.is_ridden:
            time_s[:], own_factors[:] = np.nan_to_num(own.time_s, posinf=0), 1
        for origin in range(0 if access.roadway.is_ridden else places):
            paths = paths_from(access, own, origin)
            time_s[:, origin], own_factors[origin] = sampler.sample(*paths, periods, likely_slots[origin], draws)
        if execution.spread:
            spread = RIDING_SPREAD if access.roadway.is_ridden else execution.spread
            _add_spread(own_factors, spread, sites, own, ranks, seed)
        walk_s, on_foot = workload.walking(number, own)
        time_s = access.slowness * time_s + walk_s
        time_s[:, on_foot[0], on_foot[1]] = travel.time_s[on_foot]
        walked = np.nonzero(walk_s)  # no day changes a walk
        share = 1 - walk_s[walked] / np.maximum(time_s.mean(axis=0)[walked], 1e-9)
        own_factors[walked] = 1 + share[:, None] * (own_factors[walked] - 1)
        time_s[:, ~np.isfinite(travel.time_s)] = np.inf
        travels.append(replace(travel, time_s=time_s[0], later_time_s=time_s[1:] if periods.number > 1 else None))
    overruns = mean_one_lognormal(execution.service_cv, draws.service[[stop.place for stop in workload.stops]])
    planned_s = np.array([stop.service_s for stop in workload.stops])[:, None]
    uncertainty = Uncertainty(factors, planned_s * overruns / overruns.mean(axis=1, keepdims=True), days)
    return replace(problem, travels=tuple(travels), changes_s=periods.changes_s()), uncertainty


def _choose_size(sites: Sites) -> tuple[int, _Periods]:
    first, last = (int(side_s // SLOT_S) for side_s in sites.hours_s)
    legs = len(sites.travels) * len(sites.positions.link) ** 2
    for days, slots in _SIZES:
        periods = _Periods(first, slots, (last - first) // slots + 1)
        if legs * (4 * days + 8 * periods.number) <= _MOST_BYTES:
            break
    return days, periods


def _draw(ranks: Ints, training_days: int, count: int, rng: np.random.Generator, most_shift: int = 0) -> _Draws:
    shares = (np.arange(count) + 0.5) / count
    normal = ndtri(shares) / ndtri(shares).std()
    training_day = np.resize(rng.permutation(training_days), count)
    residual, service = rng.permuted(np.tile(normal, (len(ranks), 2, 1)), axis=2)[ranks].transpose(1, 0, 2)
    # Successive rounds through the training days take successive shifts, so each day is seen early and late.
    shift_slots = np.rint((2 * shares - 1) * most_shift).astype(int)
    return _Draws(training_day, shift_slots, residual, service)


def _add_spread(factors: Floats, spread: Variability, sites: Sites, legs: Legs, ranks: Ints, seed: int) -> None:
    """Into the factors by origin, destination and day, which still average 1 after it."""
    days, rng = factors.shape[2], np.random.default_rng([seed, 1])
    at_m, likely_s = sites.network.middles_m[sites.positions.link], sites.leg_times_s()
    numbers, scores = rng.permutation(days).tolist(), _draw(ranks, 1, days, rng).residual
    middle_m, length_m = (at_m[:, None] + at_m) / 2, np.nan_to_num(legs.distance_m, posinf=0)
    for day, number in enumerate(numbers):
        shared = spread.day(number, [seed, 0]).shared(middle_m, likely_s)
        factors[:, :, day] *= shared * spread.residual(length_m, likely_s, scores[:, day])
    factors /= factors.mean(axis=2, keepdims=True)


def paths_from(access: StreetAccess, legs: Legs, origin: int) -> tuple[sparse.csr_array, Floats]:
    """The share of each link driven on the way to each place, and the time of the turns and the ends."""
    network, kerbs, paths = access.network, access.parking.kerbs, legs.links_from(origin)
    bounds = np.cumsum([0, *map(len, paths)])
    links, has_path = np.concatenate(paths), np.diff(bounds) > 0
    first, last = bounds[:-1][has_path], bounds[1:][has_path] - 1
    driven = np.ones(len(links), np.float32)
    from_fraction, from_walk_s = kerbs.on(np.full(len(first), origin), links[first])
    driven[last], to_walk_s = kerbs.on(np.flatnonzero(has_path), links[last])
    driven[first] -= from_fraction
    turn_s = network.turn_delay_s[network.turn_index(links, np.roll(links, -1))]
    turn_s[last] = from_walk_s + to_walk_s
    place = np.repeat(np.arange(len(paths)), np.diff(bounds))
    shares = sparse.csr_array((driven, links, bounds), (len(paths), network.size))
    return shares, np.bincount(place, turn_s, len(paths)) + network.ends_s(shares @ network.length_m)


class _LegSampler:
    def __init__(self, cube: xr.Dataset) -> None:
        affordable = int(_MOST_BYTES // (4 * SLOTS * cube.sizes["link"]))
        self.links = LinkDays(cube.isel(day=slice(max(affordable, _ALWAYS_USED_DAYS))))
        self.usual_s = gaussian_filter1d(self.links.usual_s, _SMOOTHING_SLOTS, axis=1, mode="wrap")

    def sample(
        self, shares: sparse.csr_array, turn_s: Floats, periods: _Periods, likely_slots: Ints, draws: _Draws
    ) -> tuple[Floats, Floats]:
        """Usual times by period and destination, and factors by destination and day, which average 1.

        A day's factor is what it made of the leg around the moment when that is likely to be driven.
        """
        usual_s = shares @ self.usual_s + turn_s[:, None]
        slots = (periods.first_slot + np.arange(periods.number * periods.slots)) % SLOTS
        by_period_s = usual_s[:, slots].reshape(len(turn_s), periods.number, -1).mean(axis=2)
        likely_s = usual_s[np.arange(len(turn_s)), likely_slots % SLOTS][:, None]
        anomaly_s, scatter_s2 = np.empty((len(turn_s), len(draws.shift_slots))), np.empty(len(turn_s))
        for slot in np.unique(likely_slots):
            own, used = shares[likely_slots == slot], np.unique(shares[likely_slots == slot].indices)
            on_days_s = self.links.anomaly_s[used[:, None], (slot + draws.shift_slots) % SLOTS, draws.training_day]
            anomaly_s[likely_slots == slot] = own[:, used] @ on_days_s
            scatter_s2[likely_slots == slot] = (
                own.power(2) @ self.links.scatter_s2[:, int(slot * SLOT_S // HOUR_S) % 24]
            )
        floor_s = np.minimum((shares @ self.links.least_s + turn_s)[:, None], likely_s)
        residual = mean_one_lognormal(np.sqrt(scatter_s2)[:, None] / np.maximum(likely_s, 1), draws.residual)
        time_s = np.maximum(likely_s + self.links.anomaly_scale * anomaly_s, np.maximum(floor_s, 1e-3)) * residual
        return by_period_s.T.round(2).clip(min=0), time_s / time_s.mean(axis=1, keepdims=True)
