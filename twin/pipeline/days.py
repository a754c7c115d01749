"""The steps that simulate days, and that turn the training days into the cube."""

import importlib.metadata
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from twin import cube, traffic
from twin.files import read_json
from twin.pipeline.city import CitySteps, read_day, write_day
from twin.pipeline.progress import share_of_day
from twin.pipeline.roadworks import find_roadworks
from twin.pipeline.store import Stage, Step
from twin.simulator import SUMO_VERSION
from twin.tables import write_csv
from twin.traffic import Day, Variation

_DAY = Stage("days", "Simulating days", ("traffic", "pipeline/days.py", "pipeline/roadworks.py"), side_by_side=True)
_CUBE = Stage("cube", "Building the cube", ("cube", "pipeline/days.py"))
_DAY_TABLE = Stage("day-table", "Listing the days", ("pipeline/days.py",))
_ROLES = ("train", "test")


class DaySteps:
    """A day is known by its role and its index in that role, so adding days changes none of the others."""

    def __init__(self, city: CitySteps) -> None:
        self.city, self.scenario, self.store = city, city.scenario, city.store

    @cached_property
    def training(self) -> list[Step]:
        settings = self.scenario.traffic
        return [self._day_step("train", index) for index in range(0 if settings.link_times else settings.days)]

    @cached_property
    def test(self) -> list[Step]:
        return [self._day_step("test", index) for index in range(self.scenario.traffic.test_days)]

    @cached_property
    def cube_step(self) -> Step:
        needs = [self.city.network_step, *self.training]
        return self.store.step(_CUBE, self.city.inputs.link_times, needs, self._build_cube)

    @cached_property
    def table_step(self) -> Step:
        return self.store.step(_DAY_TABLE, len(self.training), self.training + self.test, self._list_days)

    def open_cube(self) -> xr.Dataset:
        return cube.open_cube(self.cube_step.folder / "out/cube.nc")

    def test_day_number(self, index: int) -> int:
        return len(self.training) + index + 1

    def day(self, role: str, index: int) -> Day:
        settings = self.scenario.traffic
        seed = np.random.SeedSequence([self.scenario.seed, _ROLES.index(role), index]).generate_state(1)[0]
        return traffic.draw_day(
            self.city.city,
            int(seed),
            Variation(**settings.variation.model_dump()),
            demand_factor=settings.demand_factor,
            roadworks=find_roadworks(self.city.network, settings.roadwork),
        )

    def _day_step(self, role: str, index: int) -> Step:
        settings = self.scenario.traffic
        inputs = [self.scenario.seed, role, index, settings.variation, settings.demand_factor, settings.roadwork]
        needs = [self.city.network_step, self.city.demand_step]
        return self.store.step(_DAY, inputs, needs, partial(self._simulate, role, index))

    def _simulate(self, role: str, index: int, folder: Path, report: Callable[[float], None]) -> None:
        day = self.day(role, index)
        write_day(folder, traffic.simulate_day(self.city.city, day, on_time=lambda now_s: report(share_of_day(now_s))))

    def _build_cube(self, folder: Path, _: Callable[[float], None]) -> None:
        network, table, path = self.city.network, self.city.inputs.link_times, folder / "out/cube.nc"
        provenance = {
            "title": "Link travel times",
            "software": f"freight-twin {importlib.metadata.version('freight-twin')}",
        }
        if table is not None:
            cube.cube_from_table(network, table, provenance | {"source": "a table of measured link times"}, path)
            return
        settings = self.scenario.traffic
        simulation = {
            "source": f"SUMO {SUMO_VERSION}, {settings.mode}",
            "calibration": self.city.status,
            "seed": str(self.scenario.seed),
            "traffic": settings.model_dump_json(include={"demand_factor", "mean_speed_kmh", "variation", "roadwork"}),
        }
        cube.cube_from_days(
            network, (read_day(step.folder).times for step in self.training), provenance | simulation, path
        )

    def _list_days(self, folder: Path, _: Callable[[float], None]) -> None:
        roles = [("train", step) for step in self.training] + [("test", step) for step in self.test]
        rows = [
            {"day": number, "role": role, **read_json(step.folder / "totals.json")}
            for number, (role, step) in enumerate(roles, start=1)
        ]
        write_csv(pd.DataFrame(rows), folder / "out/days.csv")
