"""A scenario and its folder of results: the one way into the pipeline."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from twin.cores import core_count
from twin.errors import DiskError, InputError
from twin.files import read_json
from twin.inputs import read_points, read_trips
from twin.ledger import ESTIMATE
from twin.pipeline.city_folder import wire_city_folder
from twin.pipeline.city_steps import CitySteps, calendar_of, sampled_of, wire_city
from twin.pipeline.cleaning import names_behind, record_needs
from twin.pipeline.effort import Sizes, expected_s
from twin.pipeline.graph import Graph, wire_graph
from twin.pipeline.inputs import read_inputs
from twin.pipeline.progress import Ahead, Progress
from twin.pipeline.publishing import publish_plans, publish_traffic
from twin.pipeline.results_folder import CACHE, Result, ResultsFolder, results_in
from twin.pipeline.step import Step
from twin.pipeline.steps import estimates
from twin.pipeline.store import Store
from twin.pipeline.work_files import on_first_date
from twin.scenario import Scenario, load_city, load_scenario


def check_inputs(graph: Graph | CitySteps, store: Store) -> list[str]:
    """Return the warnings, or raise InputError with every fault. Only the map is built."""
    store.complete([(graph.city if isinstance(graph, Graph) else graph).map])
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

    def __init__(
        self,
        scenario: str | Path,
        out: str | Path,
        progress: Progress,
        tell: Callable[[str], None] | None = None,
        settings: Scenario | None = None,
    ) -> None:
        """`tell` hears what becomes of the user's files. Without it, that is a note of `progress`.

        `settings` stand in for those of the scenario's file.
        """
        self.out, self.source, self._settings = Path(out).absolute(), scenario, settings or load_city(scenario)
        self.store = Store(self.out / CACHE, workers=core_count(), progress=progress)
        self.folder, self._progress = ResultsFolder(self.out, tell or progress.note), progress
        self._warnings: list[str] | None = None
        self._results: dict[str, Result] = {}

    @cached_property
    def _steps(self) -> Graph | CitySteps:
        """Its first use reads the user's tables."""
        settings = self._settings
        if dated := on_first_date(settings):  # such orders need no date until they are planned
            return wire_city(dated, read_inputs(dated))
        return wire_graph(settings) if isinstance(settings, Scenario) else wire_city(settings, read_inputs(settings))

    @property
    def city(self) -> CitySteps:
        return self._steps.city if isinstance(self._steps, Graph) else self._steps

    @property
    def graph(self) -> Graph:
        """For a scenario of traffic alone, this raises the InputError that names what it lacks."""
        return self._steps if isinstance(self._steps, Graph) else wire_graph(load_scenario(self.source))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other runs out of the folder."""
        try:
            with self.folder.locked():
                self.store.distrust()
                yield
        except OSError as error:
            raise DiskError.of(error) from error

    @contextmanager
    def checked(self) -> Iterator[list[str]]:
        """Lock the folder, check the inputs, and yield the warnings."""
        steps = self._steps  # a faulty table is refused before the folder is made
        with self.locked():
            if self._warnings is None:
                self._warnings = check_inputs(steps, self.store)
                for warning in self._warnings:
                    self._progress.note(warning)
            yield list(self._warnings)

    @contextmanager
    def up_to(self, stage: str) -> Iterator[None]:
        """Compute every stage up to this one, and only then publish their files, which stay until the block ends."""
        with self._computing(self._published(stage)) as current_keys:
            self._results = {}
            for step in self._published("replay" if stage == "evaluate" and self.is_replayed() else stage):
                self.store.complete([step])
                self._results |= results_in(self.store.folder(step) / "out", step.key)
            if stage not in ("calibrate", "simulate"):
                publish_plans(self.folder, self._results, current_keys, self.city.inputs.files)
            elif publish_traffic(self.folder, self._results, current_keys, self.city.inputs.files):
                self._progress.note(f"{self.out}: the plans here, and their results, are still those of an earlier run")
            yield

    def document(self, name: str) -> dict[str, Any]:
        """A JSON file of the stages just run, as it was computed: the user may have edited the folder's copy."""
        return dict(read_json(self._results[name].file))

    def estimate(self, trips: str | Path) -> pd.DataFrame:
        """Also written to estimates.csv."""
        city, traffic = self.city, self._settings.traffic
        table, promise = read_trips(trips, columns=traffic.columns.get("journeys")), self._settings.evaluation.promise
        step = estimates.estimate_trips(self._travel_times(None), city.times.cube, table, calendar_of(traffic), promise)
        return pd.read_parquet(self._publish_alone(step, Path(trips), ["estimates.csv"]) / "estimates.parquet")

    def matrix(self, points: Path, depart: str, days: int, vehicle: str | None) -> None:
        """Write matrix.nc and matrix.csv."""
        asked = read_points(points), estimates.departure_s(depart), self._settings.evaluation.promise, days
        step = estimates.write_matrix(self._travel_times(vehicle), *asked)
        self._publish_alone(step, points, ["matrix.csv", "matrix.nc"])

    def is_replayed(self) -> bool:
        needs = self.graph.evaluation.results.needs
        return all(self.store.holds(step) for step in needs if step.stage.name == "replay")

    def plans(self) -> dict[str, dict[str, Any]]:
        """Each policy's plan, as in its JSON file."""
        policies = self.graph.policies
        return {name: read_json(self.store.get(steps.folder) / "plan.json") for name, steps in policies.items()}

    def _travel_times(self, vehicle: str | None) -> Step:
        scenario, city = self._settings, self.city
        fleet, sampled = scenario.fleet if isinstance(scenario, Scenario) else None, sampled_of(scenario)
        return estimates.travel_times(city.network, city.times.cube, sampled, scenario, fleet, vehicle)

    def _publish_alone(self, step: Step[Path], asked: Path, names: list[str]) -> Path:
        """No other result is touched, and no later run withdraws these."""
        inputs = {file.resolve() for file in (asked, *self.city.inputs.files)}
        if clashes := [self.out / name for name in names if (self.out / name).resolve() in inputs]:
            raise InputError(f"{clashes[0]}: a result would overwrite this input; move it, or use another folder")
        with self._computing([step]):
            self.folder.publish(results_in((folder := self.store.get(step)) / "out", ESTIMATE))
            return folder

    @contextmanager
    def _computing(self, wanted: list[Step]) -> Iterator[set[str]]:
        """Yield the keys of all the steps whose files belong to this scenario."""
        self._progress.expect(lambda: self._ahead(wanted))
        with self.checked():
            lasts = ("fast report", "report") if isinstance(self._steps, Graph) else ("simulate",)
            every = [step for last in lasts for step in self._published(last)]
            record_needs(self.store.root, "run", names_behind(every))
            yield {step.key for step in every}

    def _ahead(self, steps: list[Step]) -> Ahead:
        city, store = self.city, self.store
        policies = self._settings.policy if isinstance(self._settings, Scenario) else ()
        sizes = Sizes(orders=len(city.inputs.orders), policies=len(policies), cores=store.workers)
        sizes = sizes._replace(replanners=sum(policy.replan for policy in policies))
        if not store.missing(city.network.needs):
            sizes = sizes._replace(links=store.get(city.network).size)
        if not store.missing(city.traffic.usual.needs):
            sizes = sizes._replace(vehicles=store.get(city.traffic.usual).simulated_trips or sizes.vehicles)
        missing = store.missing(steps)
        alike = Counter(step.stage.name for step in missing)

        def at_once(step: Step) -> float:
            count = alike[step.stage.name]
            return count / math.ceil(count / store.workers) if step.stage.side_by_side else 1

        return [(step.stage.label, expected_s(step, sizes) / at_once(step)) for step in missing]

    def _published(self, last_stage: str) -> list[Step]:
        city = self.city
        calibrate = list(filter(None, [city.traffic.calibration, city.times.journey_check]))
        simulated = [*filter(None, [city.traffic.reassignment]), city.days.table, city.times.cube]
        simulate = [*calibrate, *simulated, *wire_city_folder(city, self.out)]
        if steps := {"calibrate": calibrate, "simulate": simulate}.get(last_stage):
            return steps
        outputs = self.graph.outputs
        later: dict[str, list[Step]] = {
            "plan": [],
            "evaluate": [outputs.fast_outcome],
            "replay": [outputs.outcome],
            "fast report": [outputs.fast_outcome, outputs.fast_report],
            "report": [outputs.outcome, outputs.report],
        }
        return [*simulate, *outputs.of_plans, *later[last_stage]]
