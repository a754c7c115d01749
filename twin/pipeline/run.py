"""A scenario and its folder of results: the one way into the pipeline."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from twin.cores import core_count
from twin.errors import DiskError, InputError
from twin.files import read_json
from twin.inputs import read_trips
from twin.pipeline.city_graph import CityGraph
from twin.pipeline.cleaning import names_behind, record_needs
from twin.pipeline.effort import Sizes, expected_s
from twin.pipeline.graph import Graph
from twin.pipeline.progress import Ahead, Progress
from twin.pipeline.results_folder import CACHE, ResultsFolder
from twin.pipeline.step import Step
from twin.pipeline.store import Store
from twin.scenario import Scenario, load_city, load_scenario
from twin.tables import write_csv


def check_inputs(graph: CityGraph, store: Store) -> list[str]:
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
        settings = load_city(scenario)
        self.out, self._source = Path(out).absolute(), scenario
        self.city = Graph(settings) if isinstance(settings, Scenario) else CityGraph(settings)
        self.store = Store(self.out / CACHE, workers=core_count(), progress=progress)
        self._folder, self._progress = ResultsFolder(self.out, self.city.files), progress
        self._warnings: list[str] | None = None

    @property
    def graph(self) -> Graph:
        """For a scenario of traffic alone, this raises the InputError that names what it lacks."""
        return self.city if isinstance(self.city, Graph) else Graph(load_scenario(self._source))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out of the folder."""
        try:
            with self._folder.locked():
                self.store.distrust()
                yield
        except OSError as error:
            raise DiskError.of(error) from error

    @contextmanager
    def checked(self) -> Iterator[list[str]]:
        """Lock the folder, check the inputs, and yield the warnings."""
        with self.locked():
            if self._warnings is None:
                self._warnings = check_inputs(self.city, self.store)
                for warning in self._warnings:
                    self._progress.note(warning)
            yield list(self._warnings)

    @contextmanager
    def up_to(self, stage: str) -> Iterator[None]:
        """Compute and publish the files of every stage up to this one. They stay as they are until the block ends."""
        wanted = self._published(stage)
        self._progress.expect(lambda: self._ahead(wanted))
        with self.checked():
            lasts = ("fast report", "report") if isinstance(self.city, Graph) else ("simulate",)
            every = [step for last in lasts for step in self._published(last)]
            record_needs(self.store.root, "run", names_behind(every))
            current = {step.key for step in every}
            for step in self._published("replay" if stage == "evaluate" and self.is_replayed() else stage):
                self.store.complete([step])
                self._folder.publish(self.store.folder(step), current)
            yield

    def estimate(self, trips: str | Path) -> pd.DataFrame:
        """Also written to estimates.csv, which no later run withdraws."""
        target = self.out / "estimates.csv"
        if target.resolve() in {Path(trips).resolve(), *self.city.files}:
            raise InputError(f"{target}: a result would overwrite this input; move it, or use another folder")
        step = self.city.estimates(read_trips(trips, columns=self.city.settings.traffic.columns.get("journeys")))
        with self.up_to("estimate"):
            write_csv(estimates := self.store.get(step), target)
            return estimates

    def is_replayed(self) -> bool:
        results = self.graph.results
        return not [step for step in results.needs if step.stage.name == "replay" and not self.store.holds(step)]

    def plans(self) -> dict[str, dict[str, Any]]:
        """Each policy's plan, as in its JSON file."""
        steps = self.graph.plan_folders
        return {name: read_json(self.store.get(step) / "plan.json") for name, step in steps.items()}

    def _ahead(self, steps: list[Step]) -> Ahead:
        graph, store = self.city, self.store
        policies = graph.scenario.policy if isinstance(graph, Graph) else ()
        sizes = Sizes(orders=len(graph.inputs.orders), policies=len(policies), cores=store.workers)
        sizes = sizes._replace(replanners=sum(policy.replan for policy in policies))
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
        city = self.city
        calibrate = list(filter(None, [city.calibration, city.journey_check]))
        simulate = [*calibrate, *filter(None, [city.reaction]), city.day_table, city.cube]
        if steps := {"calibrate": calibrate, "simulate": simulate, "estimate": [city.cube]}.get(last_stage):
            return steps
        graph = self.graph
        plan = [*simulate, *filter(None, [graph.services, graph.drift]), graph.export]
        return {
            "plan": plan,
            "evaluate": [*plan, graph.fast_outcome],
            "replay": [*plan, graph.outcome],
            "fast report": [*plan, graph.fast_outcome, graph.fast_report],
            "report": [*plan, graph.outcome, graph.report],
        }[last_stage]
