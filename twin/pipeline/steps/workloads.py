"""What all policies share: the day's work, and what it costs."""

import datetime as dt
from dataclasses import asdict, replace
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from twin import policies
from twin.clock import in_the_shift
from twin.evaluation import Breakdown, Execution
from twin.files import read_json, write_json
from twin.inputs import pins_of
from twin.learning import DayKind
from twin.network import Network, StreetDay, Zone
from twin.pipeline.step import Build, Step, stored, view
from twin.pipeline.steps.fleets import TypeTerms, fleet_part, hub_of, place_numbers
from twin.pipeline.steps.places import SnappedPlaces
from twin.pipeline.steps.roadworks import roadblocks_of
from twin.policies import FleetPart, PathCosts, Prices, Replanning, Sites, StreetUser, Workload
from twin.routing import Docks, UnitCosts
from twin.scenario import Scenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.objective import ObjectiveSettings
from twin.scenario.settings import EvaluationSettings, PolicySettings
from twin.scenario.traffic import RoadworkSettings

# The columns of the orders that say when a van is at each, and on which side.
OF_SITES = [
    "own_side",
    "id",
    "service_s",
    "window_start_s",
    "window_end_s",
    "hard_start_s",
    "hard_end_s",
    "other_windows_s",
    "other_hard_windows_s",
]
_DAYS_OF_KIND = {"working": range(5), "saturday": [5], "sunday": [6]}


def street_dates(orders: pd.DataFrame | None, day: DayKind) -> list[str]:
    """The orders' own. Without one, streets must be open on each day of this kind in the week of tomorrow."""
    if orders is not None and len(orders) and (date := orders["date"][0]):
        return [date]
    tomorrow = dt.date.today() + dt.timedelta(1)
    return [(tomorrow + dt.timedelta(weekday - tomorrow.weekday())).isoformat() for weekday in _DAYS_OF_KIND[day]]


@view
def make_sites(
    network: Network,
    places: SnappedPlaces,
    timing: pd.DataFrame,
    users: list[StreetUser],
    dates: list[str],
    is_dated: bool,
    roadwork: tuple[RoadworkSettings, ...],
    zones: list[Zone],
    max_walk_m: float,
    cycleways: Network | None,
    has_learned_services: bool,
    early_tolerance_min: float,
    late_tolerance_min: float,
) -> Sites:
    lonlat = places.table[["lon", "lat"]].to_numpy(float)
    lon, lat = lonlat[0].round(2).tolist()
    days = [StreetDay(dt.date.fromisoformat(date), lon, lat, is_dated) for date in dates]
    stops = policies.stops_of(
        timing, early_tolerance_s=60 * early_tolerance_min, late_tolerance_s=60 * late_tolerance_min, dimensions=()
    )
    own_side = np.isin(
        np.arange(len(lonlat)), [stop.place for stop, insists in zip(stops, timing["own_side"], strict=True) if insists]
    )
    doors = policies.Doors(lonlat, places.positions, own_side, has_learned_services)
    rules = policies.StreetRules(days, roadblocks_of(network, roadwork), zones, max_walk_m)
    return policies.make_sites(network, doors, stops, users, rules, cycleways)


@view
def make_workload(
    sites: Sites,
    places: SnappedPlaces,
    orders: pd.DataFrame,
    fleet: FleetSettings,
    terms: list[TypeTerms],
    may_start_early: bool,
    early_tolerance_min: float,
    late_tolerance_min: float,
    owned_cost: float = 0,
) -> Workload:
    place_of = place_numbers(fleet, len(orders))
    depots = {name: place_of[depot] for name, depot in fleet.depots_by_name.items()}
    tolerances = {"early_tolerance_s": 60 * early_tolerance_min, "late_tolerance_s": 60 * late_tolerance_min}
    stops = policies.stops_of(
        orders, **tolerances, may_start_early=may_start_early, dimensions=fleet.dimensions, depots=depots
    )
    stops = tuple(replace(stop, vehicle=pin) for stop, pin in zip(stops, pins_of(orders, fleet.vans), strict=True))
    parts, known_s = [], _known_s(orders, fleet.span_s[0])
    # Orders that come in later change the plan, which then needs a van for each route.
    turnaround_s = 60 * fleet.loading_min if fleet.share_vans and not known_s else None
    for settings, own_terms, travel in zip(fleet.types, terms, sites.travel_of_type, strict=True):
        part = fleet_part(fleet, settings, own_terms, place_of, depots)
        at_depot = sites.zones_at(place_of[settings.depot], [travel]) if part.van.zone_charges else frozenset()
        at_depot = frozenset(zone for zone in at_depot if sites.zones[zone].is_in_force(*settings.hours))
        van = replace(part.van, travel=travel, turnaround_s=turnaround_s, depot_zones=at_depot)
        parts.append(replace(part, van=van))
    paying = {part.van.travel for part in parts if part.van.zone_charges}
    used = dict.fromkeys(van.hub for van in fleet.types if van.hub)
    hubs = [hub_of(hub, fleet.dimensions, place_of[hub]) for hub in used]
    hubs = [replace(hub, zones=sites.zones_at(hub.place, paying)) for hub in hubs]
    obstacles = {stop.id: words for stop in stops if (words := _in_words(sites.obstacles(stop), parts))}
    stops = tuple(map(sites.within_street_hours, stops))
    stops = tuple(sites.with_charges(stop, sites.zones_at(stop.place, paying)) if paying else stop for stop in stops)
    shut_off = (stop.id for stop in stops if not any(map(stop.windows_for, sites.travel_of_type)))
    unplaced = {order: obstacles[order] for order in shut_off if order in obstacles}
    unplaced |= {order: reason for order, reason in zip(orders["id"], places.table["lost"][1:], strict=False) if reason}
    stops = tuple(replace(stop, goods_ready_s=max(stop.goods_ready_s, known_s.get(stop.id, -inf))) for stop in stops)
    return Workload(sites, stops, tuple(parts), fleet.dimensions, unplaced, known_s, obstacles, owned_cost, tuple(hubs))


def _in_words(obstacles: dict[int, str], fleet: list[FleetPart]) -> str:
    """`obstacles` are by travel."""
    names: dict[str, list[str]] = {}
    for part in fleet:
        if obstacle := obstacles.get(part.van.travel):
            names.setdefault(obstacle, []).append(part.van.name)
    return "; ".join(
        obstacle if len(types) == len(fleet) else f"for {' and '.join(types)}, {obstacle}"
        for obstacle, types in names.items()
    )


def _known_s(orders: pd.DataFrame, opens_s: float) -> dict[str, float]:
    """Of the orders that become known after the depot opens. Those that shipments tie become known together."""
    source_of = dict(zip(orders["id"], orders["from"], strict=True))

    def head(order: str) -> str:
        while source_of[order]:
            order = source_of[order]
        return order

    together_s = orders["known_s"].groupby(orders["id"].map(head)).transform("max")
    return {order: known_s for order, known_s in zip(orders["id"], together_s, strict=True) if known_s > opens_s}


@view
def in_the_morning(workload: Workload) -> Workload:
    return workload.in_the_morning()


def search_of(scenario: Scenario) -> policies.Search:
    fleet, planning = scenario.fleet, scenario.planning
    docks = Docks(fleet.docks, 60 * fleet.loading_min) if fleet.docks and fleet.loading_min else None
    return policies.Search(planning.iterations, planning.seconds, scenario.seed, scenario.prices("late"), docks)


def execution_of(fleet: FleetSettings, settings: EvaluationSettings) -> Execution:
    loading_s = 60 * fleet.loading_min if fleet.docks else 0
    return Execution(settings.waiting != "never", fleet.docks, loading_s, settings.service_cv)


def breakdowns_of(settings: EvaluationSettings, hours_s: tuple[float, float]) -> list[Breakdown]:
    return [
        Breakdown(event.vehicle, float(in_the_shift(np.array(event.at), hours_s)), 60 * event.minutes)
        for event in settings.breakdown
    ]


def replanning_of(policy: PolicySettings) -> Replanning:
    off_plan_s = 60 * policy.replan_after_min if policy.replan_after_min else Replanning.off_plan_s
    return Replanning(policy.replan, off_plan_s, policy.change_cost)


def prices_of(
    objective: ObjectiveSettings, workload: Step[Workload], cube: Step | xr.Dataset, seed: int
) -> Prices | Step[Prices]:
    """Only weights have to wait for the cube."""
    if costs := objective.given_unit_costs():
        return policies.prices_from_unit_costs(costs)
    return weigh_criteria(workload, cube, objective.model_dump(exclude_none=True)["weights"], seed)


def _read_prices(folder: Path) -> Prices:
    prices = read_json(folder / "prices.json")
    return Prices(UnitCosts(**prices["unit_costs"]), PathCosts(*prices["path_costs"]))


@stored("prices", "Pricing the criteria", read=_read_prices)
def weigh_criteria(build: Build, workload: Workload, cube: xr.Dataset, weights: dict[str, float], seed: int) -> None:
    write_json(build.folder / "prices.json", asdict(policies.prices_from_weights(workload, cube, weights, seed)))
