"""Several policies' plans, and the terms on which they are all judged."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import xarray as xr

from twin.evaluation.execution import Execution, draw_luck, vary_services
from twin.evaluation.fast import drive
from twin.evaluation.sampling import DaySampler, Sampling
from twin.evaluation.tables import OVERRUN_S, Results, tabulate
from twin.evaluation.tours import Log, Roster, Tour, links_driven

_TEST, SAMPLED, _TUNING = 1, 2, 3  # streams of random service times and paces


@dataclass(frozen=True, eq=False)
class Trial:
    tours: dict[str, list[Tour]]  # by policy
    order_ids: Sequence[str]
    execution: Execution
    seed: int
    closes_s: float

    def roster(self, stream: int, day: int, draw: int = 0, level: float = 1) -> Roster:
        """All policies' tours, with the day's pace and one draw of the service times and of the vans' luck."""
        execution, seed = self.execution, [self.seed, stream, day, *[draw] * (draw > 0)]
        tours, pace = vary_services(self._all_tours(), self.order_ids, execution.service_cv, seed), None
        if execution.spread and level:
            spread = execution.spread if level == 1 else execution.spread.scaled(level)
            tours, pace = draw_luck(tours, self.order_ids, seed), spread.day(day, [self.seed, stream])
        return Roster(tours, self.closes_s + OVERRUN_S, execution.docks, execution.loading_s, pace)

    def test_roster(self, index: int, draws: int = 1) -> Roster:
        """That of a test day, which both evaluators share. Each tour is in it once for each draw."""
        first = self.roster(_TEST, index)
        more = [replace(tour, draw=draw) for draw in range(1, draws) for tour in self.roster(_TEST, index, draw).tours]
        return replace(first, tours=[*first.tours, *more])

    def tuning_roster(self, draw: int) -> Roster:
        """With service times and a pace that no test day has."""
        return self.roster(_TUNING, draw)

    def sampler(self, cube: xr.Dataset, sampling: Sampling, level: float) -> DaySampler:
        return DaySampler(cube, links_driven(self._all_tours()), sampling, level, self.seed)

    def sample(self, sampler: DaySampler, days: int, report: Callable[[float], None] = lambda _: None) -> Results:
        """Drive the plans through sampled days. Those that are not correlated have the spread in their links' times."""
        level = sampler.level * (sampler.sampling == "correlated")

        def sampled_day(day: int) -> list[Log]:
            report(day / days)
            return drive(self.roster(SAMPLED, day, level=level), sampler.roads(day))

        return self.tabulate("sampled", map(sampled_day, range(days)))

    def tabulate(self, evaluator: str, days: Iterable[list[Log]], first_day: int = 1) -> Results:
        return tabulate(evaluator, enumerate(days, first_day), self.closes_s + OVERRUN_S)

    def _all_tours(self) -> list[Tour]:
        return [tour for tours in self.tours.values() for tour in tours]
