"""The pipeline for Python programs."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from twin.library.city import City
from twin.library.results import Results
from twin.pipeline.progress import Progress
from twin.pipeline.run import Run
from twin.pipeline.steps.calibration import read_scores


class Twin:
    """`Twin(scenario, out)` runs a scenario into a folder of results, as the command line does.

    Each method runs the flow up to its stage, reuses what `out` already holds, and writes that stage's files.
    """

    def __init__(self, scenario: str | Path, out: str | Path) -> None:
        """`scenario` is a file, a folder with a scenario.toml, or a bundled name. Bad input raises InputError.

        Where a result meets a file that you added or edited, a UserWarning says where yours is.
        """
        self._run = Run(scenario, out, Progress(), warnings.warn)
        self.out, self._store, self._city = self._run.out, self._run.store, self._run.city

    def check(self) -> list[str]:
        """What was assumed and what looks wrong, without simulating. Faults raise InputError."""
        with self._run.checked() as found:
            return found

    def calibrate(self) -> pd.DataFrame:
        """The counts beside their simulated values."""
        with self._run.up_to("calibrate"):
            return read_scores(self._store.get(self._city.traffic.calibration))

    def simulate(self) -> xr.Dataset:
        """The cube. It reads the days lazily from the cache."""
        with self._run.up_to("simulate"):
            return self._store.get(self._city.times.cube)

    def city(self) -> City:
        """Simulate the days, and open the city that they give. The scenario needs no fleet and no orders for that.

        >>> city = twin.Twin("shops", "out").city()
        """
        with self._run.up_to("simulate"):
            return City.open(self.out)

    def estimate(self, trips: str | Path) -> pd.DataFrame:
        """The time of each row of a journeys table, and its range."""
        return self._run.estimate(trips)

    def plan(self) -> dict[str, dict[str, Any]]:
        """Each policy's plan, as in its JSON file."""
        with self._run.up_to("plan"):
            return self._run.plans()

    def evaluate(self) -> Results:
        """The plans driven in SimPy on the test days, beside their replay if that has been run."""
        with self._run.up_to("evaluate"):
            return self._results(replayed=self._run.is_replayed())

    def replay(self) -> Results:
        """The plans driven in SimPy and in SUMO on the test days."""
        with self._run.up_to("replay"):
            return self._results(replayed=True)

    def run(self) -> dict[str, Any]:
        """Every stage, the report included. Returns the summary."""
        return self._report("report")

    def run_without_replay(self) -> dict[str, Any]:
        """As `run`, with the plans judged in SimPy alone."""
        return self._report("fast report")

    def _results(self, *, replayed: bool) -> Results:
        steps, get = self._run.graph.evaluation, self._store.get
        tables = get(steps.results if replayed else steps.fast_results).of("simpy", "sumo")
        return Results(tables, get(steps.plans), get(steps.morning), get(self._run.graph.work.workload))

    def _report(self, stage: str) -> dict[str, Any]:
        with self._run.up_to(stage):
            return self._run.document("summary.json")
