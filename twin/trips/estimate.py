"""The times of trips on sampled days, and the figures that sum them up."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtri

from twin.arrays import Floats
from twin.clock import HOUR_S, hour_of
from twin.cube import LinkDays, link_means_s, network_of, spread_of
from twin.evaluation import SAMPLED
from twin.network import Network
from twin.paths.links import AVOIDED_S
from twin.traffic import Pace, Variability
from twin.trips.placed import FARTHEST_M, Parking, Routed, Trips

_DRAWS = 1000  # of a trip's own residual, shared out among the days
_CELLS_AT_ONCE = 2_000_000  # trips times draws
_TRIPS_AT_ONCE = 50_000


class Sampled(NamedTuple):
    """Which days are sampled: as [evaluation] says."""

    days: int
    level: float
    seed: int


class DayTimes(NamedTuple):
    time_s: Floats  # [trip, day], as the simulation has them
    scatter_s: Floats  # of a trip, within the simulation's slots


def range_quantiles(promise: float) -> dict[str, float]:
    return {"median_s": 0.5, "low_s": (1 - promise) / 2, "high_s": (1 + promise) / 2}


@dataclass(frozen=True, eq=False)
class TravelTimes:
    """A city's times for one kind of vehicle. Without `parking`, it may use every street at any hour."""

    network: Network
    link_s: Floats  # the means by link and hour, without the turns
    days: LinkDays
    spread: Variability
    sampled: Sampled
    parking: Parking | None = None
    slowness: float = 1

    @classmethod
    def of(cls, network: Network, cube: xr.Dataset, sampled: Sampled, parking: Parking | None = None) -> Self:
        spread = spread_of(cube).scaled(sampled.level)
        return cls(network_of(network, cube), link_means_s(cube), LinkDays(cube), spread, sampled, parking)

    def estimate(
        self, table: pd.DataFrame, quantiles: Mapping[str, float], report: Callable[[float], None] = lambda _: None
    ) -> pd.DataFrame:
        """For each row of a journeys table: `mean_s`, the quantiles, `length_m`, and a `reason` if there are none."""
        trips = Trips.placed(self.network, table, self.parking)
        figures = pd.concat(
            (self.figures(routed, quantiles) for routed in self.route(trips, report)), ignore_index=True
        )
        far = f"is over {FARTHEST_M} m from any street of the map"
        reasons = {f"its start {far}": trips.origins.is_off_map, f"its end {far}": trips.goals.is_off_map}
        return figures.assign(reason=np.select(list(reasons.values()), list(reasons), ""))

    def route(self, trips: Trips, report: Callable[[float], None] = lambda _: None) -> Iterator[Routed]:
        """In portions, so that memory does not grow with their number."""
        count = max(len(trips.depart_s), 1)
        for first in range(0, count, _TRIPS_AT_ONCE):
            report(first / count)
            yield trips.of(slice(first, first + _TRIPS_AT_ONCE)).routed(self.link_s, self._turn_costs_s)

    def figures(self, routed: Routed, quantiles: Mapping[str, float]) -> pd.DataFrame:
        """All trips meet the same evenly spread residuals, so a row's estimate does not depend on the other rows."""
        draws = self.sampled.days * -(-_DRAWS // self.sampled.days)
        scores = np.tile(ndtri((np.arange(draws) + 0.5) / draws), (2, 1))
        scores = np.random.default_rng(self.sampled.seed).permuted(scores, axis=1)
        # The middle of each draw's share of the probability, as the scores have it.
        ranks = np.clip(np.array(list(quantiles.values())) * draws - 0.5, 0, draws - 1.001)
        below, part = ranks.astype(int), ranks % 1
        rows, done = [np.empty((0, 1 + len(quantiles)))], 0
        for drawn_s in self._draw(routed, self.sampled.days, draws, lambda _: scores[:, None]):
            mean_s = drawn_s.mean(axis=1)
            length_m = routed.length_m[done : done + len(drawn_s)]
            done += len(drawn_s)
            if quantiles:
                drawn_s += self.spread.long_stops_s(length_m, draws) if self.spread.stop_s else 0
                drawn_s.sort(axis=1)
            at_ranks_s = (1 - part) * drawn_s[:, below] + part * drawn_s[:, below + 1]
            rows.append(np.column_stack([mean_s, at_ranks_s]))
        figures = pd.DataFrame(np.concatenate(rows), columns=["mean_s", *quantiles]).assign(length_m=routed.length_m)
        return figures.where(pd.Series(routed.paths.exists), axis=0)

    def times_s(self, routed: Routed, quantile: float | None) -> Floats:
        """That quantile of each trip's time, or else its mean."""
        figures = self.figures(routed, {} if quantile is None else {"quantile_s": quantile})
        return figures["mean_s" if quantile is None else "quantile_s"].to_numpy()

    def samples_s(self, routed: Routed, days: int, rng: np.random.Generator) -> Floats:
        """By trip and day. The trips share each day, and each has a residual of its own."""
        drawn_s = self._draw(routed, days, days, lambda trips: rng.standard_normal((2, trips, days), np.float32))
        return np.where(routed.paths.exists[:, None], np.concatenate([np.empty((0, days)), *drawn_s]), np.nan)

    def day_times(self, routed: Routed, days: int) -> DayTimes:
        """As the fast evaluator drives a leg through the sampled days."""
        paths, link_days, level = routed.paths, self.days, self.sampled.level
        turns_s, driven = routed.turns_s(self.network.turn_delay_s), paths.driven.astype(float)
        usual_s, anomalies_s = link_days.drive(paths.starts, paths.link, driven, turns_s, routed.depart_s)
        weights = level * np.array([blend for blend, _ in map(self._day, range(days))])
        least_s = paths.total(driven * link_days.least_s[paths.link] + turns_s)
        time_s = anomalies_s @ weights.T
        time_s += usual_s[:, None]
        np.maximum(time_s, least_s[:, None], out=time_s)
        time_s += (self.network.ends_s(routed.length_m) + paths.walk_s)[:, None]
        time_s *= self.slowness
        hour = np.repeat(hour_of(routed.depart_s), np.diff(paths.starts))
        return DayTimes(
            time_s, level * np.sqrt(paths.total(driven**2 * link_days.scatter_s2[paths.link, hour]).clip(0))
        )

    def _draw(self, routed: Routed, days: int, draws: int, scores_for: Callable[[int], Floats]) -> Iterator[Floats]:
        """Times by trip and draw, for some trips at a time. `scores_for` so many trips gives both their residuals."""
        time_s, scatter_s = self.day_times(routed, days)
        paces = [pace for _, pace in map(self._day, range(days))]
        variance = np.log1p((scatter_s / np.maximum(time_s.mean(axis=1), 1)) ** 2).astype(np.float32)
        time_s *= Pace.shared_on(paces, routed.middle_m, routed.depart_s)
        at_once = max(_CELLS_AT_ONCE // draws, 1)
        for first in range(0, len(time_s), at_once):
            some = np.s_[first : first + at_once, None]
            in_slot, of_trip = scores_for(len(variance[some])).astype(np.float32)
            drawn_s = np.exp(np.sqrt(variance[some]) * in_slot - variance[some] / 2)
            drawn_s *= self.spread.residual(routed.length_m[some], routed.depart_s[some], of_trip)
            yield drawn_s * np.tile(time_s[some[0]], draws // days)

    @cached_property
    def _day(self) -> Callable[[int], tuple[Floats, Pace]]:
        """A sampled day's blend and pace. Drawing them takes longer than a few trips do."""
        seed = self.sampled.seed
        return cache(lambda day: (self.days.blend(seed, day), self.spread.day(day, [seed, SAMPLED])))

    @cached_property
    def _turn_costs_s(self) -> Floats:
        """By hour. A street that is closed, or not for through traffic, is entered only to reach a point in it."""
        if self.parking is None:
            return self.network.turn_delay_s
        closures = self.parking.closures
        hours_s = ((hour * HOUR_S, (hour + 1) * HOUR_S - 1) for hour in range(24))
        is_closed = ~np.array([closures.open_turns(closures.during(span_s)) for span_s in hours_s])
        costs_s = self.network.turn_delay_s + AVOIDED_S * (10 * is_closed + closures.local_turns)
        return np.where(closures.ever_open_turns, costs_s, np.inf)
