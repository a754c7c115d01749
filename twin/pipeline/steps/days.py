"""Simulated days. One is known by its role and its index in that role, so adding days changes none of the others."""

from pathlib import Path

import numpy as np
import pandas as pd

from twin import traffic
from twin.files import read_json
from twin.pipeline.progress import share_of_day
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.demand import write_day
from twin.pipeline.steps.roadworks import find_roadworks
from twin.scenario.traffic import RoadworkSettings, VariationSettings
from twin.tables import write_csv
from twin.traffic import Day, TrafficModel, Variation

_ROLES = ("train", "test")


@view
def draw_day(
    city: TrafficModel,
    role: str,
    index: int,
    seed: int,
    variation: VariationSettings,
    demand_factor: float,
    roadwork: tuple[RoadworkSettings, ...],
    reaction: bool,
) -> Day:
    own_seed = np.random.SeedSequence([seed, _ROLES.index(role), index]).generate_state(1)[0]
    day = traffic.draw_day(city, int(own_seed), Variation(**variation.model_dump()), demand_factor=demand_factor)
    day = traffic.with_diversions(city, day) if reaction else day
    return day.with_roadworks(find_roadworks(city.network, roadwork))


@stored("days", "Simulating days", side_by_side=True)
def simulate_day(build: Build, city: TrafficModel, day: Day) -> None:
    write_day(build.folder, traffic.simulate_day(city, day, on_time=lambda now_s: build.report(share_of_day(now_s))))


@stored("day-table", "Listing the days", read=lambda folder: pd.read_csv(folder / "out/days.csv"))
def list_days(build: Build, training: list[Path], test: list[Path], sample: int) -> None:
    roles = [("train", day) for day in training] + [("test", day) for day in test]
    rows = [
        {"day": number, "role": role, **read_json(day / "totals.json"), "sample": sample}
        for number, (role, day) in enumerate(roles, start=1)
    ]
    write_csv(pd.DataFrame(rows), build.folder / "out/days.csv")
