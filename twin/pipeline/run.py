"""A scenario and its folder of results: the one way into the pipeline."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from twin.cores import core_count
from twin.errors import DiskError, InputError
from twin.files import read_json
from twin.pipeline.cleaning import names_behind, record_needs
from twin.pipeline.effort import Sizes, expected_s
from twin.pipeline.graph import Graph
from twin.pipeline.progress import Ahead, Progress
from twin.pipeline.results_folder import CACHE, ResultsFolder
from twin.pipeline.step import Step
from twin.pipeline.store import Store
from twin.scenario import load_scenario


def check_inputs(graph: Graph, store: Store) -> list[str]:
    """Return the warnings, or raise InputError with every fault. Only the map is built."""
    store.complete([graph.map])
    faults: list[str] = []
    warnings: list[str] = []
    for step in graph.checks:
        try:
            warnings += store.get(step)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return warnings


class Run:
    """What the command line and `Twin` share."""

    def __init__(self, scenario: str | Path, out: str | Path, progress: Progress) -> None:
        self.out, self.graph = Path(out).absolute(), Graph(load_scenario(scenario))
        self.store = Store(self.out / CACHE, workers=core_count(), progress=progress)
        self._folder, self._progress = ResultsFolder(self.out, self.graph.files), progress
        self._warnings: list[str] | None = None

    @contextmanager
    def checked(self) -> Iterator[list[str]]:
        """Keep other runs out of the folder, check the inputs, and yield the warnings."""
        try:
            with self._folder.locked():
                self.store.distrust()
                if self._warnings is None:
                    self._warnings = check_inputs(self.graph, self.store)
                    for warning in self._warnings:
                        self._progress.note(warning)
                yield list(self._warnings)
        except OSError as error:
            raise DiskError.of(error) from error

    @contextmanager
    def up_to(self, stage: str) -> Iterator[None]:
        """Compute and publish the files of every stage up to this one. They stay as they are until the block ends."""
        self._progress.expect(lambda: self._ahead(self._published(stage)))
        with self.checked():
            every = [step for last in ("fast report", "report") for step in self._published(last)]
            record_needs(self.store.root, "run", names_behind(every))
            current = {step.key for step in every}
            for step in self._published("replay" if stage == "evaluate" and self.is_replayed() else stage):
                self.store.complete([step])
                self._folder.publish(self.store.folder(step), current)
            yield

    def is_replayed(self) -> bool:
        results = self.graph.results
        return not [step for step in results.needs if step.stage.name == "replay" and not self.store.holds(step)]

    def plans(self) -> dict[str, dict[str, Any]]:
        """Each policy's plan, as in its JSON file."""
        steps = self.graph.plan_folders
        return {name: read_json(self.store.get(step) / "plan.json") for name, step in steps.items()}

    def _ahead(self, steps: list[Step]) -> Ahead:
        graph, store = self.graph, self.store
        sizes = Sizes(orders=len(graph.inputs.orders), policies=len(graph.plan_folders))
        if store.holds(graph.map):
            sizes = sizes._replace(links=store.get(graph.network).size)
        if not store.missing(graph.first_city.needs):
            sizes = sizes._replace(vehicles=store.get(graph.first_city).simulated_trips or sizes.vehicles)
        missing = store.missing(steps)
        alike = Counter(step.stage.name for step in missing)

        def at_once(step: Step) -> float:
            count = alike[step.stage.name]
            return count / math.ceil(count / store.workers) if step.stage.side_by_side else 1

        return [(step.stage.label, expected_s(step, sizes) / at_once(step)) for step in missing]

    def _published(self, last_stage: str) -> list[Step]:
        graph = self.graph
        simulate = [graph.calibration, *filter(None, [graph.reaction]), graph.day_table, graph.cube]
        plan = [*simulate, graph.export]
        return {
            "calibrate": [graph.calibration],
            "simulate": simulate,
            "plan": plan,
            "evaluate": [*plan, graph.fast_outcome],
            "replay": [*plan, graph.outcome],
            "fast report": [*plan, graph.fast_outcome, graph.fast_report],
            "report": [*plan, graph.outcome, graph.report],
        }[last_stage]
