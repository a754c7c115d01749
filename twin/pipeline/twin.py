"""A scenario and its folder of results: the one way into the pipeline."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from twin.cores import core_count
from twin.cube import open_cube
from twin.evaluation import Results
from twin.files import read_json
from twin.pipeline.checks import check_inputs
from twin.pipeline.city import CitySteps
from twin.pipeline.days import DaySteps
from twin.pipeline.inputs import read_inputs
from twin.pipeline.outcome import OutcomeSteps
from twin.pipeline.plans import PlanSteps
from twin.pipeline.progress import Progress
from twin.pipeline.results_folder import CACHE, ResultsFolder
from twin.pipeline.store import Step, Store
from twin.pipeline.trials import TrialSteps
from twin.scenario import Scenario, load_scenario


def wire(scenario: Scenario, store: Store) -> OutcomeSteps:
    """All steps of a scenario. Its tables are read; nothing is computed until a result is asked for."""
    return OutcomeSteps(TrialSteps(PlanSteps(DaySteps(CitySteps(scenario, read_inputs(scenario), store)))))


class Twin:
    """Each method runs the flow up to its stage, reuses what `out` already holds, and writes that stage's files."""

    def __init__(self, scenario: str | Path, out: str | Path, *, _progress: Progress | None = None) -> None:
        """`scenario` is a file, a folder with a scenario.toml, or a bundled name. Bad input raises InputError."""
        self.out = Path(out).absolute()
        self._progress = _progress or Progress()
        self._store = Store(self.out / CACHE, workers=core_count(), progress=self._progress)
        self._steps = wire(load_scenario(scenario), self._store)
        self._folder = ResultsFolder(self.out, self._steps.city.inputs.files)
        self._warnings: list[str] | None = None

    def check(self) -> list[str]:
        """What was assumed and what looks wrong, without simulating. Faults raise InputError."""
        with self._folder.locked():
            if self._warnings is None:
                self._warnings = check_inputs(self._steps.plans)
                for warning in self._warnings:
                    self._progress.note(warning)
        return list(self._warnings)

    def calibrate(self) -> pd.DataFrame:
        """The counts beside their simulated values."""
        self._show(self._stages()[:1])
        return self._steps.city.scores()

    def simulate(self) -> xr.Dataset:
        """The cube. It reads the days lazily from the cache."""
        self._show(self._stages()[:3])
        return open_cube(self._steps.days.cube_step.folder / "out/cube.nc")

    def plan(self) -> dict[str, dict[str, Any]]:
        """Each policy's plan, as in its JSON file."""
        self._show(self._stages()[:4])
        return {name: read_json(step.folder / "plan.json") for name, step in self._steps.plans.plan_steps.items()}

    def evaluate(self) -> Results:
        """The plans driven in SimPy on the test days, beside their replay if that has been run."""
        replayed = all(map(self._store.holds, self._steps.trials.replay_steps))
        self._show(self._stages(replayed=replayed)[:5])
        return self._steps.test_results(replayed=replayed)

    def replay(self) -> Results:
        """The plans driven in SimPy and in SUMO on the test days."""
        self._show(self._stages()[:5])
        return self._steps.test_results(replayed=True)

    def run(self) -> dict[str, Any]:
        """Every stage, the report included. Returns the summary."""
        self._show(self._stages())
        summary: dict[str, Any] = read_json(self.out / "summary.json")
        return summary

    def _stages(self, *, replayed: bool = True) -> list[Step]:
        steps = self._steps
        return [
            steps.city.calibration_step,
            steps.days.table_step,
            steps.days.cube_step,
            steps.plans.export_step,
            steps.outcome_step(replayed=replayed),
            steps.report_step,
        ]

    def _show(self, steps: Sequence[Step]) -> None:
        current = {step.key for replayed in (True, False) for step in self._stages(replayed=replayed)}
        self.check()
        with self._folder.locked():
            for step in steps:
                self._folder.show(step, current)
