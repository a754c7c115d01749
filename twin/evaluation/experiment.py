"""Several policies' plans, and the terms on which they are all judged."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import xarray as xr

from twin.arrays import Ints
from twin.evaluation.execution import Execution, draw_residuals, vary_energy, vary_services
from twin.evaluation.fast import drive, slowed
from twin.evaluation.replication import Journal, Replication
from twin.evaluation.sampling import DaySampler, Sampling, sampler_of
from twin.evaluation.situation import Breakdown, Dispatcher
from twin.evaluation.tables import OVERRUN_S, ResultTables, tabulate
from twin.evaluation.tours import Tour, links_driven
from twin.traffic import Pace, Slowdown, Variability

_TEST, SAMPLED, _TUNING = 1, 2, 3  # streams of random service times and paces


@lru_cache(1000)
def _pace(spread: Variability, level: float, day: int, seed: int, stream: int) -> Pace:
    """Every experiment meets the same days, and drawing one takes as long as driving a short route through it."""
    return (spread if level == 1 else spread.scaled(level)).day(day, [seed, stream])


@dataclass(frozen=True, eq=False)
class Experiment:
    tours: dict[str, list[Tour]]  # the morning's, by policy
    order_ids: Sequence[str]  # in the order in which they become known, so that no draw depends on a later one
    execution: Execution
    seed: int
    closes_s: float
    dispatchers: Mapping[str, Dispatcher] = field(default_factory=dict)  # of the policies whose plans may change
    breakdowns: Sequence[Breakdown] = ()
    owned_cost: float = 0

    def replication(self, stream: int, day: int, draws: int = 1, level: float = 1) -> Replication:
        """All policies' tours, with the day's pace and so many draws of service times and residuals."""
        execution, pace = self.execution, None
        # The test days are days of one city, whose level is the twin's.
        spread = replace(execution.spread, level_sd=0) if stream == _TEST else execution.spread
        if spread and level:
            pace = _pace(spread, level, day, self.seed, stream)

        def with_chance(tours: Sequence[Tour], draw: int) -> list[Tour]:
            seed = [self.seed, stream, day, *[draw] * (draw > 0)]
            tours = [replace(tour, draw=draw) if tour.draw != draw else tour for tour in tours]
            tours = vary_services(tours, self.order_ids, execution.service_cv, seed)
            return vary_energy(draw_residuals(tours, self.order_ids, seed), seed) if pace else tours

        return Replication(
            [tour for draw in range(draws) for tour in with_chance(self._all_tours(), draw)],
            self.closes_s + OVERRUN_S,
            execution.docks,
            execution.loading_s,
            pace,
            self.breakdowns,
            dispatchers=self.dispatchers,
            draws=draws,
            with_chance=lambda tour: with_chance([tour], tour.draw)[0],
        )

    def test_replication(self, index: int, draws: int = 1, incidents: Sequence[Slowdown] = ()) -> Replication:
        """That of a test day, which both evaluators share."""
        return replace(self.replication(_TEST, index, draws), incidents=incidents)

    def tuning_replication(self, draw: int) -> Replication:
        """With service times and a pace that no test day has."""
        return self.replication(_TUNING, draw)

    @property
    def links(self) -> Ints | None:
        """That the vans drive, unless a plan may change."""
        return None if self.dispatchers else links_driven(self._all_tours())

    def sampler(self, cube: xr.Dataset, sampling: Sampling, level: float) -> DaySampler:
        return sampler_of(cube, self.links, sampling, level, self.seed)

    def sample(
        self, sampler: DaySampler, days: int, report: Callable[[float], None] = lambda _: None, pace: float = 1
    ) -> ResultTables:
        """Drive the plans through sampled days."""

        def sampled_day(day: int) -> Journal:
            report(day / days)
            return drive(self.replication(SAMPLED, day, level=sampler.spread_level), slowed(sampler.roads(day), pace))

        return self.tabulate("sampled", map(sampled_day, range(days)))

    def tabulate(self, evaluator: str, days: Iterable[Journal], first_day: int = 1) -> ResultTables:
        results = tabulate(evaluator, enumerate(days, first_day), self.closes_s + OVERRUN_S, self.owned_cost)
        return results.as_planned(self._all_tours(), list(self.tours)) if self.dispatchers else results

    def _all_tours(self) -> list[Tour]:
        return [tour for tours in self.tours.values() for tour in tours]
