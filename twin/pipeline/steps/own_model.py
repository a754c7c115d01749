"""A user's own SUMO model: taking it in, and a first run that finds its period and its turns' delays."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import xarray as xr

from twin import traffic
from twin.cube import period_of
from twin.files import read_json, read_record, write_json, write_record
from twin.network import Network
from twin.pipeline.observed_hours import Hours
from twin.pipeline.progress import share_of_day
from twin.pipeline.step import Build, Step, stored, view
from twin.pipeline.steps.streets import NET_FILE
from twin.policies import Workload
from twin.scenario import CityScenario
from twin.traffic import CLEARING_S, Configuration, Day, OwnModel, TrafficModel

_ENDS_S = 8  # assumed: a microscopic van waits for a gap, pulls away and brakes, which the cars that are timed do not
_FLEET = {"what": "[fleet] hours: the vans work", "fix": "give hours"}


def configuration_of(scenario: CityScenario) -> Configuration | None:
    network, routes = scenario.network, scenario.traffic.routes
    if network.sumocfg:
        return traffic.read_configuration(network.sumocfg)
    return traffic.of_routes(network.net, routes) if routes else None


def adopt_step(configuration: Configuration, map_step: Step[Path], starts_at_s: float) -> Step[Path]:
    return adopt(map_step, configuration, list(traffic.all_files(configuration)), starts_at_s)


@stored("demand", "Reading the model")
def adopt(build: Build, map_folder: Path, configuration: Configuration, _files: list[Path], starts_at_s: float) -> None:
    traffic.adopt_model(configuration, map_folder / NET_FILE, starts_at_s, build.folder)


@stored("days", "Running the model")
def run_once(build: Build, city: TrafficModel, seed: int) -> None:
    day = traffic.simulate_day(city, Day(seed), on_time=lambda now_s: build.report(share_of_day(now_s)))
    network = traffic.with_measured_turns(city.network, day.times)
    write_record(build.folder / "network.npz", replace(network, trip_ends_s=_ENDS_S * (city.mode == "micro")))
    write_json(build.folder / "facts.json", {"mode": city.mode, "period_s": day.period_s, "warnings": day.warnings})


@view
def measured_network(first_run: Path) -> Network:
    return read_record(first_run / "network.npz", Network)


@view
def after_first_run(city: TrafficModel, network: Network, first_run: Path) -> TrafficModel:
    return replace(city, network=network, period_s=tuple(read_json(first_run / "facts.json")["period_s"]))


@view
def describe(first_run: Path, hours_s: Hours | None) -> dict[str, Any]:
    """For calibration.json. A fleet outside the period is refused here, before the other days are simulated."""
    facts = dict(read_json(first_run / "facts.json"))
    if hours_s:
        traffic.require_within(facts["period_s"], hours_s, **_FLEET)
    return facts


@view
def within_period(workload: Workload, cube: xr.Dataset) -> Workload:
    """A program may give a city another fleet than its scenario had."""
    if period_s := period_of(cube):
        traffic.require_within(period_s, workload.sites.hours_s, **_FLEET)
    return workload


@view
def check_hours(adopted: Path, hours_s: Hours | None) -> list[str]:
    """As far as can be told without simulating. A model without an end outlasts its last departure a little."""
    model = OwnModel.read(adopted)
    end_s = model.last_departure_s if model.end_s is None else model.end_s
    if hours_s:
        may_fit = model.end_s is None and model.begin_s <= hours_s[0] < end_s and hours_s[1] < end_s + CLEARING_S
        traffic.require_within((model.begin_s, math.inf if may_fit else end_s), hours_s, **_FLEET)
    return []
