"""The steps from the map to the cube. They need no fleet and no orders.

Wiring computes nothing. A step is given no more than it must depend on.
"""

import math
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import xarray as xr

from twin.cube import Alignment
from twin.learning import level
from twin.network import Network
from twin.pipeline.inputs import Inputs, without_rows
from twin.pipeline.observed_hours import counts_miss_hours
from twin.pipeline.step import Step, part_of
from twin.pipeline.steps import (
    calibration,
    checks,
    cubes,
    days,
    demand,
    journeys,
    learning,
    own_model,
    places,
    reassignment,
    streets,
)
from twin.scenario import CityScenario, Scenario
from twin.scenario.settings import EvaluationSettings
from twin.scenario.traffic import TrafficSettings
from twin.traffic import Day, TrafficModel, Variability
from twin.trips import Sampled

_RECORDED_IN_CUBE = {"demand_factor", "mean_speed_kmh", "variation", "roadwork"}
_PRIOR_DAYS = 3  # simulated before learning, where all days are simulated after it


class LogSteps(NamedTuple):
    """What real vehicles were seen to do."""

    stops: Step[pd.DataFrame] | None
    observed: Step[journeys.Observed] | None
    names: list[str]  # of the files
    teaches: bool  # or else it is all held out as a check


class TrafficSteps(NamedTuple):
    counts: Step[pd.DataFrame | None]
    demand: Step[Path]
    status: Step[str]
    calibration: Step[Path]
    usual: Step[TrafficModel]
    model: Step[TrafficModel]  # with the routes that drivers take under the what-if
    reassignment: Step[Path] | None
    network: Step[Network]  # with the turns as they are simulated


class DaySteps(NamedTuple):
    cube: Step[xr.Dataset]
    usual_cube: Step[xr.Dataset]  # without the what-if, as the journeys met the city
    test_draws: list[Step[Day]]
    test_days: list[Step[Path]]
    first_test_day: int
    table: Step[pd.DataFrame]


class LearningSteps(NamedTuple):
    prior_model: Step[TrafficModel]
    prior_cube: Step[xr.Dataset]
    learned: Step[Path]


class TimeSteps(NamedTuple):
    """The calibrated travel times."""

    cube: Step[xr.Dataset]
    network: Step[Network]  # with the turns that go with the cube
    learned: Step[Path] | None
    alignment: Step[Alignment] | None
    journey_check: Step[dict] | None
    prior_cube: Step[xr.Dataset] | None  # as simulated before anything was learned


@dataclass(frozen=True, eq=False)
class CitySteps:
    scenario: CityScenario
    inputs: Inputs
    map: Step[Path]
    network: Step[Network]
    logs: LogSteps
    traffic: TrafficSteps
    days: DaySteps
    times: TimeSteps
    checks: list[Step[list[str]]]


def wire_city(scenario: CityScenario, inputs: Inputs, named_places: Step[pd.DataFrame] | None = None) -> CitySteps:
    """A log may give the names of `named_places` in place of coordinates."""
    settings, map_step = scenario.traffic, streets.map_step(scenario.network)
    mapped = streets.read_network(map_step, settings.street_physics)
    logs = _wire_logs(scenario, inputs, mapped, named_places)
    traffic = _wire_traffic(scenario, inputs, map_step, mapped, logs)
    network = traffic.network
    taught = _wire_learning(scenario, inputs, network, logs, traffic) if logs.teaches else None
    if taught and settings.street_physics:
        usual = learning.with_learned_times(traffic.usual, taught.prior_cube, taught.learned)
        traffic = traffic._replace(usual=usual, model=usual)
    if settings.is_what_if and not scenario.has_own_model:
        traffic = _wire_what_if(scenario, traffic)
    simulated = _wire_days(scenario, inputs, network, traffic)
    times = _wire_times(scenario, network, logs, traffic, simulated, taught)
    warnings = [checks.find_traffic_warnings(scenario, inputs, mapped, traffic.counts)]
    if settings.region is not None:
        warnings.append(journeys.check_region(mapped, settings.region))
    if scenario.has_own_model:
        warnings.append(own_model.check_hours(traffic.demand, _fleet_hours_s(scenario)))
    if logs.teaches:
        warnings.append(journeys.journey_warnings(mapped, logs.observed, settings.day, logs.names))
    return CitySteps(scenario, inputs, map_step, network, logs, traffic, simulated, times, warnings)


def calendar_of(traffic: TrafficSettings) -> journeys.Calendar:
    return journeys.Calendar(traffic.day, traffic.holidays, traffic.region)


def sampled_of(scenario: CityScenario) -> Sampled:
    evaluation = scenario.evaluation
    return Sampled(evaluation.sampled_days or EvaluationSettings().sampled_days, evaluation.level, scenario.seed)


def _wire_logs(scenario: CityScenario, inputs: Inputs, network: Step, named_places: Step | None) -> LogSteps:
    traffic, logs, given = scenario.traffic, dict[str, Step](), dict[str, pd.DataFrame]()
    if traffic.stop_log and (log := inputs.stop_log) is not None:
        addresses = pd.DataFrame({"address": journeys.distinct_addresses(log)})
        found = places.addresses_step(places.book_step(scenario.network), addresses) if len(addresses) else None
        named = named_places if (log["lon"].isna() & (log["order"] != "")).any() else None
        logs[traffic.stop_log.name] = journeys.locate_stops(log, named, found)
    if inputs.tracks is not None:
        logs["tracks"] = journeys.cut_tracks(network, inputs.tracks)
    if traffic.journeys and inputs.journeys is not None and (logs or (traffic.learn and not traffic.link_times)):
        given[traffic.journeys.name] = inputs.journeys
    tables = [table for table in (*given.values(), inputs.stop_log, inputs.tracks) if table is not None]
    if not tables:
        return LogSteps(None, None, [], teaches=False)
    faulty = dict(sum((Counter(table.attrs["set_aside"]) for table in tables), Counter[str]()))
    return LogSteps(
        stops=journeys.join_stops(list(logs.values())) if logs else None,
        observed=journeys.sort_journeys(network, given, logs, faulty, calendar_of(traffic), traffic.learn),
        names=[*given, *logs],
        teaches=bool(logs) or any((table["use"] != "check").any() for table in given.values()),
    )


def _wire_traffic(
    scenario: CityScenario, inputs: Inputs, map_step: Step, network: Step, logs: LogSteps
) -> TrafficSteps:
    traffic, seed, configuration = scenario.traffic, scenario.seed, own_model.configuration_of(scenario)
    is_fitted, target_kmh, facts = configuration is None, traffic.mean_speed_kmh, None

    def model_with(chosen: Step) -> Step[TrafficModel]:
        return demand.read_model(map_step, network, chosen, **traffic.pick("mode", "fidelity"))

    counts_by_row = demand.locate_counts(network, inputs.counts, seed, is_fitted)
    counts = demand.locate_counts(network, without_rows(inputs.counts), seed, is_fitted)
    if configuration:
        chosen = own_model.adopt_step(configuration, map_step, traffic.starts_at)
        first_run = own_model.run_once(model_with(chosen), seed)
        simulated, facts = (
            own_model.measured_network(first_run),
            own_model.describe(first_run, _fleet_hours_s(scenario)),
        )
        usual = own_model.after_first_run(model_with(chosen), simulated, first_run)
    else:
        tables = counts, without_rows(inputs.population), inputs.profile
        keys = traffic.pick("signal_saturation", "trips_per_day", "tide")
        first = demand.fit_demand(network, *tables, seed, traffic.street_physics, **keys)
        chosen = demand.fit_speed(model_with(first), counts, seed, target_kmh, traffic.physics) if target_kmh else first
        simulated, usual = network, model_with(chosen)
    status = demand.calibration_status(counts, is_fitted, counts_miss_hours(inputs.counts, inputs.hours_s))
    unlearned = None if logs.observed else inputs.journeys
    scores = calibration.score_demand(
        map_step, chosen, usual, status, counts_by_row, unlearned, target_kmh, seed, facts
    )
    return TrafficSteps(counts_by_row, chosen, status, scores, usual, usual, None, simulated)


def _wire_what_if(scenario: CityScenario, traffic: TrafficSteps) -> TrafficSteps:
    change = scenario.traffic.demand_factor, scenario.traffic.roadwork
    settled = reassignment.settle_routes(traffic.usual, *change, scenario.seed) if scenario.traffic.reaction else None
    model = reassignment.with_settled_routes(traffic.usual, settled) if settled else traffic.usual
    return traffic._replace(model=reassignment.with_enough_fidelity(model, *change), reassignment=settled)


def _fleet_hours_s(scenario: CityScenario) -> tuple[float, float] | None:
    return scenario.fleet.span_s if isinstance(scenario, Scenario) else None


def _wire_days(scenario: CityScenario, inputs: Inputs, network: Step, traffic: TrafficSteps) -> DaySteps:
    settings, seed = scenario.traffic, scenario.seed

    def draw(keys: TrafficSettings, role: str, count: int) -> list[Step]:
        variation = keys.pick("variation", "demand_factor", "roadwork", "reaction")
        return [days.draw_day(traffic.usual, role, index, seed, **variation) for index in range(count)]

    def train(keys: TrafficSettings, model: Step) -> tuple[list[Step], Step]:
        if keys.link_times:
            return [], cubes.from_table(network, inputs.link_times)
        training = [days.simulate_day(model, day) for day in draw(keys, "train", keys.days)]
        recorded = keys.model_dump_json(include=_RECORDED_IN_CUBE)
        return training, cubes.from_days(model, training, traffic.status, seed, keys.mode, recorded)

    training_days, cube = train(settings, traffic.model)
    may_differ = traffic.model is not traffic.usual and settings.fidelity != "full"
    usual = reassignment.at_fidelity_of(traffic.usual, traffic.model) if may_differ else traffic.usual
    _, usual_cube = train(settings.model_copy(update={"demand_factor": 1.0, "roadwork": ()}), usual)
    test_draws = draw(settings, "test", settings.test_days)
    test_days = [days.simulate_day(traffic.model, day) for day in test_draws]
    table = days.list_days(training_days, test_days, part_of(traffic.model, "sample"))
    return DaySteps(cube, usual_cube, test_draws, test_days, len(training_days) + 1, table)


def assumed_spread(traffic: TrafficSettings) -> Variability:
    """Where the streets' times come from other cities, it includes how far they may be off in this one."""
    day_sd, trip_sd, physics = traffic.spread.day_sd, traffic.spread.trip_sd, traffic.street_physics
    if not (physics and trip_sd):
        return Variability.assumed(day_sd, trip_sd)
    evidence = [level.MEAN_SPEED_SD] * bool(traffic.mean_speed_kmh) + [level.COUNTS_SD] * bool(traffic.counts)
    spread = Variability.assumed(day_sd, math.hypot(trip_sd, physics.street_sd))
    return replace(spread, level_sd=level.narrowed(physics.level_sd, *evidence))


def _wire_learning(
    scenario: CityScenario, inputs: Inputs, network: Step, logs: LogSteps, traffic: TrafficSteps
) -> LearningSteps:
    settings = scenario.traffic
    if settings.street_physics:
        settings = settings.model_copy(update={"days": min(settings.days, _PRIOR_DAYS)})
    prior = _wire_days(scenario.model_copy(update={"traffic": settings}), inputs, network, traffic).usual_cube
    learned = learning.learn_times(network, prior, logs.observed, assumed_spread(settings))
    return LearningSteps(traffic.usual, prior, learned)


def _wire_times(
    scenario: CityScenario,
    network: Step,
    logs: LogSteps,
    traffic: TrafficSteps,
    simulated: DaySteps,
    taught: LearningSteps | None,
) -> TimeSteps:
    spread, learned, corrected = assumed_spread(scenario.traffic), taught.learned if taught else None, {}
    if taught:
        corrected["prior_off_share"] = learning.correction_share(taught.prior_model, taught.prior_cube, learned)
        corrected["corrected_share"] = learning.correction_share(traffic.usual, simulated.usual_cube, learned)

    def calibrated(cube: Step) -> tuple[Step, Step | None]:
        if not learned:
            return learning.cube_with_spread(cube, spread) if spread else cube, None
        alignment = learning.align_days(cube, simulated.usual_cube, learned)
        return learning.cube_with_corrections(cube, alignment, learned), alignment

    (cube, alignment), (usual_cube, _) = calibrated(simulated.cube), calibrated(simulated.usual_cube)
    judged = logs.observed, learned, sampled_of(scenario), scenario.evaluation.promise, corrected
    check = learning.check_journeys(network, usual_cube, *judged) if logs.observed else None
    return TimeSteps(
        cube, learning.network_of(network, cube), learned, alignment, check, taught.prior_cube if taught else None
    )
