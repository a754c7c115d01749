"""The steps that drive the plans: in SimPy on test days and sampled days, and in SUMO on test days."""

from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd

from twin import evaluation
from twin.evaluation import Log, Results, Tour
from twin.evaluation.sampling import Sampling
from twin.files import read_json, write_json
from twin.pipeline.city import read_day
from twin.pipeline.plans import PlanSteps
from twin.pipeline.progress import share_of_day
from twin.pipeline.store import Stage, Step

_CODE = ("evaluation", "pipeline/trials.py")
_SIMPY = Stage("simpy", "Driving plans in SimPy", _CODE)
_REPLAY = Stage("replay", "Replaying plans in SUMO", _CODE, side_by_side=True)
_TEST, _SAMPLED = 1, 2  # streams of random service times


class TrialSteps:
    def __init__(self, plans: PlanSteps) -> None:
        self.plans, self.days, self.scenario, self.store = plans, plans.work.days, plans.scenario, plans.store
        self.until_s = self.scenario.fleet.hours[1] + evaluation.OVERRUN_S

    @cached_property
    def simpy_step(self) -> Step:
        inputs = [self._execution, self.scenario.evaluation.model_dump(exclude={"promise"})]
        needs = [*self.plans.plan_steps.values(), self.days.cube_step, *self.days.test]
        return self.store.step(_SIMPY, inputs, needs, self._drive)

    @cached_property
    def replay_steps(self) -> list[Step]:
        return [
            self.store.step(
                _REPLAY, self._execution, [*self.plans.plan_steps.values(), day], partial(self._replay, index)
            )
            for index, day in enumerate(self.days.test)
        ]

    def fast_results(self, evaluator: str) -> Results:
        """`simpy` for the test days, or `sampled`."""
        tables = (self.simpy_step.folder / f"{evaluator}-{table}.parquet" for table in ("stops", "routes"))
        return Results(*map(pd.read_parquet, tables))

    def sampled_results(
        self, sampling: Sampling, level: float, days: int, report: Callable[[float], None] = lambda _: None
    ) -> Results:
        """Drive the plans through days sampled from the cube."""
        with self.days.open_cube() as cube:
            sampler = evaluation.DaySampler(
                cube, evaluation.links_driven(self._tours), sampling, level, self.scenario.seed
            )

        def sampled_day(day: int) -> list[Log]:
            report(day / days)
            return evaluation.drive(self._shift(_SAMPLED, day), sampler.roads(day), until_s=self.until_s)

        return self.tabulate("sampled", map(sampled_day, range(days)))

    def test_tours(self, index: int) -> list[Tour]:
        return self._shift(_TEST, index)

    def replay_logs(self) -> list[list[Log]]:
        def logs_of(index: int, step: Step) -> list[Log]:
            stored = zip(self._shift(_TEST, index), read_json(step.folder / "logs.json"), strict=True)
            return [Log(tour, np.array(log["arrivals_s"], float).tolist(), log["teleports"]) for tour, log in stored]

        return [logs_of(index, step) for index, step in enumerate(self.replay_steps)]

    def tabulate(self, evaluator: str, days: Iterable[list[Log]]) -> Results:
        first = 1 if evaluator == "sampled" else self.days.test_day_number(0)
        return evaluation.tabulate(
            evaluator, enumerate(days, first), self.plans.work.prices.unit_costs, self.scenario.fleet.hours[1]
        )

    @cached_property
    def _execution(self) -> list[object]:
        return [list(self.plans.plan_steps), self.plans.work.execution, self.scenario.seed]

    @cached_property
    def _tours(self) -> list[Tour]:
        return [tour for tours in self.plans.tours.values() for tour in tours]

    def _shift(self, stream: int, day: int) -> list[Tour]:
        """All policies' tours with one day's service times, which both evaluators share."""
        order_ids = [stop.id for stop in self.plans.work.job.stops]
        seed = [self.scenario.seed, stream, day]
        return evaluation.vary_services(self._tours, order_ids, self.scenario.evaluation.service_cv, seed)

    def _drive(self, folder: Path, report: Callable[[float], None]) -> None:
        settings = self.scenario.evaluation

        def test_day(index: int) -> list[Log]:
            roads = evaluation.roads_of(read_day(self.days.test[index].folder).times.slot_s)
            return evaluation.drive(self._shift(_TEST, index), roads, until_s=self.until_s)

        driven = {
            "simpy": self.tabulate("simpy", map(test_day, range(len(self.days.test)))),
            "sampled": self.sampled_results(settings.sampling, settings.level, settings.sampled_days, report),
        }
        for evaluator, results in driven.items():
            results.stops.to_parquet(folder / f"{evaluator}-stops.parquet")
            results.routes.to_parquet(folder / f"{evaluator}-routes.parquet")

    def _replay(self, index: int, folder: Path, report: Callable[[float], None]) -> None:
        logs = evaluation.replay(
            self._shift(_TEST, index),
            self.days.city.city,
            self.days.day("test", index),
            until_s=self.until_s,
            on_time=lambda now_s: report(share_of_day(now_s)),
        )
        write_json(folder / "logs.json", [{"arrivals_s": log.arrivals_s, "teleports": log.teleports} for log in logs])
