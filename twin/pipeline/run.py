"""A scenario and its folder of results: the one way into the pipeline."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from twin.cores import core_count
from twin.errors import DiskError
from twin.files import read_json
from twin.pipeline.checks import check_inputs
from twin.pipeline.city import CitySteps
from twin.pipeline.days import DaySteps
from twin.pipeline.inputs import read_inputs
from twin.pipeline.job import JobSteps
from twin.pipeline.legs import LegSteps
from twin.pipeline.outcome import OutcomeSteps
from twin.pipeline.plans import PlanSteps
from twin.pipeline.progress import Progress
from twin.pipeline.results_folder import CACHE, ResultsFolder
from twin.pipeline.store import Step, Store
from twin.pipeline.trials import TrialSteps
from twin.scenario import Scenario, load_scenario


def wire(scenario: Scenario, store: Store) -> OutcomeSteps:
    """All steps of a scenario. Its tables are read; nothing is computed until a result is asked for."""
    inputs = read_inputs(scenario)
    store.watch(inputs.sumo_files)
    work = JobSteps(DaySteps(CitySteps(scenario, inputs, store)))
    return OutcomeSteps(TrialSteps(PlanSteps(LegSteps(work))))


class Run:
    """What the command line and `Twin` share."""

    def __init__(self, scenario: str | Path, out: str | Path, progress: Progress) -> None:
        self.out = Path(out).absolute()
        self._store = Store(self.out / CACHE, workers=core_count(), progress=progress)
        self.steps = wire(load_scenario(scenario), self._store)
        self._folder = ResultsFolder(self.out, self.steps.city.inputs.files)
        self._warnings: list[str] | None = None

    @contextmanager
    def checked(self) -> Iterator[list[str]]:
        """Keep other runs out of the folder, check the inputs, and yield the warnings."""
        try:
            with self._folder.locked():
                self._store.distrust()
                if self._warnings is None:
                    self._warnings = check_inputs(self.steps.work)
                    for warning in self._warnings:
                        self._store.progress.note(warning)
                yield list(self._warnings)
        except OSError as error:
            raise DiskError.of(error) from error

    @contextmanager
    def up_to(self, stage: str) -> Iterator[None]:
        """Compute and publish the files of every stage up to this one. They stay as they are until the block ends."""
        with self.checked():
            current = {step.key for last in ("evaluate", "report") for step in self._published(last)}
            for step in self._published("replay" if stage == "evaluate" and self.is_replayed() else stage):
                self._folder.publish(step, current)
            yield

    def is_replayed(self) -> bool:
        return all(map(self._store.holds, self.steps.trials.replay_steps))

    def plans(self) -> dict[str, dict[str, Any]]:
        """Each policy's plan, as in its JSON file."""
        return {name: read_json(step.folder / "plan.json") for name, step in self.steps.plans.plan_steps.items()}

    def _published(self, last_stage: str) -> list[Step]:
        steps = self.steps
        calibrate = [steps.city.calibration_step]
        simulate = [*calibrate, steps.days.table_step, steps.days.cube_step]
        plan = [*simulate, steps.plans.export_step]
        replay = [*plan, steps.outcome_step(replayed=True)]
        return {
            "calibrate": calibrate,
            "simulate": simulate,
            "plan": plan,
            "evaluate": [*plan, steps.outcome_step(replayed=False)],
            "replay": replay,
            "report": [*replay, steps.report_step],
        }[last_stage]
