"""The user's tables, all read at once so that all their faults are told at once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from twin import inputs
from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.errors import InputError
from twin.pipeline import observed_hours
from twin.scenario import CityScenario, Scenario
from twin.tables import Table
from twin.traffic import DEFAULT_PROFILE, route_files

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
        frame = table.orders if isinstance(table, inputs.OrderList) else table
        notes = table.notes if isinstance(table, inputs.GivenPlan) else getattr(frame, "attrs", {}).get("notes", ())
        for note in notes:
            # A message names the file in full, but a report that is passed on must not show the user's folders.
            self.notes.append(next((note.replace(str(file), file.name) for file in files if str(file) in note), note))
        return table


def read_inputs(scenario: CityScenario) -> Inputs:
    read, traffic, network = _Reader(), scenario.traffic, scenario.network
    orders, given_plans, hours_s, near = pd.DataFrame(), dict[str, inputs.GivenPlan](), _USUAL_HOURS_S, None
    if isinstance(scenario, Scenario):
        hours_s, near = scenario.fleet.span_s, _depot_lonlat(scenario)
        orders, given_plans = _read_work(scenario, read)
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
    profile, notes = DEFAULT_PROFILE if profile is None else profile, read.notes
    if traffic.counts:
        notes += observed_hours.count_hour_warnings(
            traffic.counts, counts, hours_s, None if traffic.routes else profile
        )
    if traffic.journeys:
        notes += observed_hours.journey_hour_warnings(traffic.journeys, journeys, hours_s)
    if traffic.link_times:
        notes += observed_hours.link_hour_warnings(traffic.link_times, link_times, hours_s)
    if traffic.profile:
        notes += observed_hours.profile_hour_warnings(traffic.profile, profile, hours_s)
    # SUMO's files are not read now, but by each step that uses them.
    files = (*filter(None, (network.osm, network.net)), *route_files(traffic.routes), *read.files)
    tables = counts, journeys, stop_log, tracks, population, link_times
    return Inputs(orders, given_plans, *tables, profile, hours_s, tuple(notes), files)


def without_rows(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """Saving a table again may move its rows without changing what it says."""
    return None if table is None else table.drop(columns="row")


def read_scenario_orders(scenario: Scenario, on_table: Callable[[Table], None] = lambda _: None) -> inputs.OrderList:
    settings, fleet = scenario.orders, scenario.fleet
    return inputs.read_order_list(
        settings.file,
        columns=settings.columns,
        service_min=settings.service_min,
        hours_s=fleet.span_s,
        day=scenario.traffic.day,
        fleet=inputs.FleetTerms(fleet.dimensions, list(fleet.depots_by_name), _depot_lonlat(scenario), fleet.vans),
        on_table=on_table,
    )


def _depot_lonlat(scenario: Scenario) -> tuple[float, float] | None:
    depot = scenario.fleet.places[0]
    return None if depot.lon is None or depot.lat is None else (depot.lon, depot.lat)


def _read_work(scenario: Scenario, read: _Reader) -> tuple[pd.DataFrame, dict[str, inputs.GivenPlan]]:
    fleet = scenario.fleet
    types = [(van.name, van.vehicles, van.reload_min is not None) for van in fleet.types]
    orders, depot_row = read(lambda _: read_scenario_orders(scenario), scenario.orders.file) or (None, None)
    return orders, {
        policy.name: read(
            inputs.read_given_plan,
            policy.file,
            order_ids=orders["id"],
            orders=orders,
            depot_id=None if depot_row is None else depot_row["id"],
            columns=policy.columns,
            hours_s=fleet.span_s,
            utc_offset_h=policy.utc_offset_h or 0,
            fleet=inputs.GivenFleet(*zip(*types, strict=True)),
        )
        for policy in scenario.policy
        if policy.file and orders is not None
    }
