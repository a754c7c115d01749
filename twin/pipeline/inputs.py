"""The user's tables, all read at once so that all their faults are told at once."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from twin import inputs
from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.errors import InputError
from twin.pipeline import observed_hours
from twin.pipeline.steps.own_model import configuration_of
from twin.pipeline.work_files import DayOrders, WorkFiles, depot_lonlat
from twin.scenario import CityScenario, Scenario
from twin.tables import Table, first_sign
from twin.traffic import DEFAULT_PROFILE, all_files

_USUAL_HOURS_S = (6.0 * HOUR_S, 21.0 * HOUR_S)  # for the warnings, where there is no fleet


@dataclass(frozen=True, eq=False)
class Inputs:
    orders: pd.DataFrame  # empty in a scenario of traffic alone
    given_plans: dict[str, inputs.GivenPlan]  # by policy
    counts: pd.DataFrame | None
    journeys: pd.DataFrame | None
    stop_log: pd.DataFrame | None
    tracks: pd.DataFrame | None
    population: pd.DataFrame | None
    link_times: pd.DataFrame | None
    profile: Floats
    hours_s: tuple[float, float]
    notes: tuple[str, ...]
    files: tuple[Path, ...] = field(compare=False)  # in no key: the tables count by value


class _Reader:
    """Gathers the faults, the notes and the names of the files that it reads."""

    def __init__(self) -> None:
        self.faults, self.notes, self.files = list[str](), list[str](), list[Path]()

    def __call__(self, reader: Callable[..., Any], source: Path | tuple[Path, ...] | None, **options: Any) -> Any:
        if source is None:
            return None
        files = source if isinstance(source, tuple) else (source,)
        self.files += files
        try:
            table = reader(source, **options)
        except InputError as error:
            self.faults += error.faults
            return None
        frame = table.orders if isinstance(table, DayOrders) else table
        notes = table.notes if isinstance(table, inputs.GivenPlan) else getattr(frame, "attrs", {}).get("notes", ())
        for note in notes:
            # A message names the file in full, but a report that is passed on must not show the user's folders.
            self.notes.append(next((note.replace(str(file), file.name) for file in files if str(file) in note), note))
        return table


def read_inputs(scenario: CityScenario, work: WorkFiles | None = None) -> Inputs:
    """`work` may have read the orders and the plans already."""
    read, traffic, network = _Reader(), scenario.traffic, scenario.network
    orders, given_plans, hours_s, near = pd.DataFrame(), dict[str, inputs.GivenPlan](), _USUAL_HOURS_S, None
    if isinstance(scenario, Scenario):
        hours_s, near, work = scenario.fleet.span_s, depot_lonlat(scenario), work or WorkFiles(scenario)
        orders, given_plans = _read_work(scenario, work, read)
    columns = traffic.columns.get
    counts = read(inputs.read_counts, traffic.counts, columns=columns("counts"), near=near)
    journeys = read(inputs.read_journeys, traffic.journeys, columns=columns("journeys"))
    stop_log = read(inputs.read_stop_log, traffic.stop_log, columns=columns("stop_log"), near=near)
    tracks = read(inputs.read_tracks, traffic.tracks, columns=columns("tracks"))
    population = read(inputs.read_population, traffic.population, columns=columns("population"))
    link_times = read(inputs.read_link_times, traffic.link_times, columns=columns("link_times"))
    profile = read(inputs.read_profile, traffic.profile, columns=columns("profile"))
    if read.faults:
        raise InputError(*read.faults)
    if stop_log is not None and work and isinstance(scenario, Scenario):
        stop_log = work.with_places(scenario, stop_log)
    profile, notes = DEFAULT_PROFILE if profile is None else profile, read.notes
    if traffic.counts:
        if first_sign(traffic.counts) == "<":  # edgeData is on the model's clock
            counts[["start_s", "end_s"]] += traffic.starts_at
        fitted_profile = None if scenario.has_own_model else profile
        notes += observed_hours.count_hour_warnings(traffic.counts, counts, hours_s, fitted_profile)
    if traffic.journeys:
        notes += observed_hours.journey_hour_warnings(traffic.journeys, journeys, hours_s)
    if traffic.link_times:
        notes += observed_hours.link_hour_warnings(traffic.link_times, link_times, hours_s)
    if traffic.profile:
        notes += observed_hours.profile_hour_warnings(traffic.profile, profile, hours_s)
    # SUMO's files are not read now, but by each step that uses them.
    of_model = all_files(configuration) if (configuration := configuration_of(scenario)) else ()
    files = (*filter(None, (network.osm, network.net, network.sumocfg)), *of_model, *read.files)
    tables = counts, journeys, stop_log, tracks, population, link_times
    return Inputs(orders, given_plans, *tables, profile, hours_s, tuple(notes), files)


def without_rows(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """Saving a table again may move its rows without changing what it says."""
    return None if table is None else table.drop(columns="row")


def read_scenario_orders(scenario: Scenario, on_table: Callable[[Table], None] = lambda _: None) -> inputs.OrderList:
    day = WorkFiles(scenario, on_table).orders(scenario)
    return day.written._replace(orders=day.orders)


def with_work_of(scenario: Scenario, work: WorkFiles, of_city: Inputs) -> Inputs:
    """The inputs of a scenario whose tables of traffic have been read for another."""
    read = _Reader()
    orders, given_plans = _read_work(scenario, work, read)
    if read.faults:
        raise InputError(*read.faults)
    return replace(of_city, orders=orders, given_plans=given_plans, notes=tuple(read.notes), files=tuple(read.files))


def _read_work(scenario: Scenario, work: WorkFiles, read: _Reader) -> tuple[Any, dict[str, inputs.GivenPlan]]:
    if not (day := read(lambda _: work.orders(scenario), scenario.orders.file)):
        return None, {}
    given = (policy for policy in scenario.policy if policy.file)
    return day.orders, {
        policy.name: read(lambda _, policy=policy: work.given_plan(scenario, policy, day), policy.file)
        for policy in given
    }
