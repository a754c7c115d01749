"""Fitting the use of each route to counts, near a prior and under the links' capacity."""

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import minimize

from twin.arrays import Floats, Ints
from twin.network import Network
from twin.traffic.capacity import practical_capacity_per_h
from twin.traffic.counts import hours_covered
from twin.traffic.one_thread import one_blas_thread
from twin.traffic.peaking import ASSUMED_PEAKING
from twin.traffic.pool import nominal_scale
from twin.traffic.routes import Routes

# Weights beside a count's squared GEH.
_PRIOR_WEIGHT = 0.05
_CAPACITY_WEIGHT = 0.03  # a main road may gain a lane where the counts insist
_HARD_CAPACITY_WEIGHT = 3.0
_RIDGE = 3  # a handful of counts leaves the prior almost as it is
_PEAKING_RIDGE = 1  # an hour's count strays about as much as the assumed peaking may be off
_SMALL_COUNT_PER_H = 30
_LARGEST_LOG_FACTOR = 4


@one_blas_thread()
def fit_trips(
    network: Network,
    pool: Routes,
    profile: Floats,
    counts: pd.DataFrame | None,
    trips_per_day: int | None,
    inwardness: Floats | None,
) -> Floats:
    """The expected trips on each route in each hour.

    One pattern is fitted to all counts and follows `profile`, and the peaking if the routes' `inwardness` is given.
    Each counted hour is then fitted to its own counts.
    """
    fitter, of_peak = _Fitter(network, pool), profile / profile.max()
    inwardness = np.zeros(len(pool)) if inwardness is None else inwardness
    if counts is None or counts.empty:
        no_counts = np.empty(0, int), np.empty(0)
        if trips_per_day is None:
            peak = fitter.fit(fitter.level(nominal_scale(network, fitter.routes_on)), *no_counts)
        else:
            peak = fitter.fit(fitter.level(trips_per_day * profile.max() / len(pool) or 1), *no_counts)
            peak *= trips_per_day * profile.max() / peak.sum()
        return of_peak[:, None] * _tilted(peak, inwardness, ASSUMED_PEAKING)

    links, vehicles, covered_h = _by_link_and_hour(counts, profile)
    for _, limit_per_h in fitter.limits:  # a count shows what a link carries better than its mapped signal does
        limit_per_h[links] = np.maximum(limit_per_h[links], (vehicles / np.maximum(covered_h, 1)).max(axis=1))
    peak_per_h = vehicles.sum(axis=1) / np.maximum(covered_h @ of_peak, 1e-9)
    counted_peaking = np.average(ASSUMED_PEAKING, weights=vehicles.sum(axis=0) + 1e-9)
    prior = fitter.level(max(peak_per_h.sum() / max(fitter.routes_on[links].sum(), 1), 1e-6))
    [prior] = _tilted(prior, inwardness, np.array([counted_peaking]))
    prior = fitter.fit(prior, *_guess_uncounted(network, prior @ fitter.use, links, peak_per_h), weight=_PRIOR_WEIGHT)
    pattern = fitter.fit(prior, links, peak_per_h)
    flow, inward_flow = (np.array([pattern, pattern * inwardness]) @ fitter.use)[:, links]
    peaking = ASSUMED_PEAKING - counted_peaking
    peaking += _peaking_in_counts(
        vehicles, covered_h * np.outer(flow, of_peak), inward_flow / np.maximum(flow, 1e-9), peaking
    )
    trips = of_peak[:, None] * _tilted(pattern, inwardness, peaking)
    for hour in np.flatnonzero(covered_h.any(axis=0) & (profile > 0)):
        counted = covered_h[:, hour] > 0
        per_h = vehicles[counted, hour] / covered_h[counted, hour]
        trips[hour] = fitter.fit(trips[hour], links[counted], per_h)
    return trips


def _tilted(trips: Floats, inwardness: Floats, peakings: Floats) -> Floats:
    """For each peaking, as many trips, with more of them running its way."""
    tilted = trips * np.exp(np.outer(peakings, inwardness))
    return tilted * trips.sum() / np.maximum(tilted.sum(axis=1, keepdims=True), 1e-12)


def _peaking_in_counts(vehicles: Floats, expected: Floats, inwardness: Floats, peaking: Floats) -> Floats:
    """What the counts, by link and hour, add to each hour's peaking. An hour also learns from its neighbours."""
    is_counted = expected > 0
    miss = np.log((vehicles + _SMALL_COUNT_PER_H) / (expected + _SMALL_COUNT_PER_H)) - np.outer(inwardness, peaking)
    mean = inwardness @ is_counted / np.maximum(is_counted.sum(axis=0), 1)
    spread = is_counted * (inwardness[:, None] - mean)
    evidence, weight = gaussian_filter1d([(spread * miss).sum(axis=0), (spread**2).sum(axis=0)], 0.7, mode="wrap")
    return evidence / (weight + _PEAKING_RIDGE)


def _guess_uncounted(network: Network, flow: Floats, links: Ints, counted_per_h: Floats) -> tuple[Ints, Floats]:
    """Flows for the main signal approaches, from how the counts depart from `flow` by road class, lanes and size."""
    features = np.column_stack([np.log(flow + _SMALL_COUNT_PER_H), np.log(network.lanes), network.road_class])
    features = np.column_stack([features - features[links].mean(axis=0), np.ones(network.size)])
    misses = np.log((counted_per_h + _SMALL_COUNT_PER_H) / (flow[links] + _SMALL_COUNT_PER_H))
    known = features[links]
    slopes = np.linalg.solve(known.T @ known + _RIDGE * np.eye(known.shape[1]), known.T @ misses)
    guess = (flow + _SMALL_COUNT_PER_H) * np.exp(features @ slopes)
    guessed = np.flatnonzero(network.is_main & network.has_signal)
    return guessed, guess[guessed] * counted_per_h.sum() / guess[links].sum()


def _by_link_and_hour(counts: pd.DataFrame, profile: Floats) -> tuple[Ints, Floats, Floats]:
    """The counted links, with the vehicles counted and the hours of counting in each clock hour."""
    covered_h = hours_covered(counts)
    expected = covered_h * (profile + 1e-9)
    vehicles = counts["vehicles"].to_numpy()[:, None] * expected / expected.sum(axis=1, keepdims=True)
    links, position = np.unique(counts["link_index"], return_inverse=True)
    totals = np.zeros((len(links), 2, 24))
    np.add.at(totals, position, np.stack([vehicles, covered_h], axis=1))
    return links, totals[:, 0], totals[:, 1]


class _Fitter:
    def __init__(self, network: Network, pool: Routes) -> None:
        self.use = pool.link_use(network)
        self.routes_on = self.use.sum(axis=0)
        self.limits = (
            (_CAPACITY_WEIGHT, practical_capacity_per_h(network)),
            (_HARD_CAPACITY_WEIGHT, practical_capacity_per_h(network, extra_lanes=1)),
        )

    def level(self, trips_per_route: float) -> Floats:
        return np.full(self.use.shape[0], trips_per_route)

    def fit(self, prior: Floats, links: Ints, counted_per_h: Floats, *, weight: float = 1) -> Floats:
        """One hour's trips on each route: the least change to `prior`, by relative entropy, that meets the counts."""

        def cost_and_slope(log_factor: Floats) -> tuple[float, Floats]:
            trips = prior * np.exp(log_factor)
            flow = trips @ self.use
            cost = _PRIOR_WEIGHT * np.sum(trips * log_factor - trips + prior)
            flow_slope = np.zeros_like(flow)
            for strictness, limit in self.limits:
                excess = np.maximum(flow - limit, 0)
                cost += strictness * np.sum(excess**2 / limit)
                flow_slope += 2 * strictness * excess / limit
            miss = flow[links] - counted_per_h
            cost += weight * np.sum(miss**2 / (counted_per_h + _SMALL_COUNT_PER_H))
            flow_slope[links] += 2 * weight * miss / (counted_per_h + _SMALL_COUNT_PER_H)
            return cost, trips * (self.use @ flow_slope + _PRIOR_WEIGHT * log_factor)

        bounds = [(-_LARGEST_LOG_FACTOR, _LARGEST_LOG_FACTOR)] * len(prior)
        options = {"maxiter": 200, "ftol": 1e-6}
        best = minimize(
            cost_and_slope, np.zeros_like(prior), jac=True, method="L-BFGS-B", bounds=bounds, options=options
        )
        return prior * np.exp(best.x)
