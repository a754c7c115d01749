"""What all policies share: the day's work, and what it costs."""

import datetime as dt
from dataclasses import asdict, replace
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from twin import policies
from twin.clock import HOUR_S, in_the_shift, spans_in_the_shift
from twin.evaluation import Breakdown, Execution
from twin.files import read_json, write_json
from twin.inputs import pins_of, skills_in
from twin.learning import DayKind
from twin.network import Network, StreetDay, Vehicle
from twin.pipeline.step import Build, Step, stored, view
from twin.pipeline.steps.places import SnappedPlaces
from twin.pipeline.steps.roadworks import roadblocks_of
from twin.policies import FleetPart, PathCosts, Prices, Replanning, Sites, StreetUser, Workload
from twin.routing import Break, Docks, Shift, UnitCosts, VehicleType
from twin.scenario import Scenario
from twin.scenario.fleet import BreakSettings, FleetSettings, FleetType, PlaceSettings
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


def street_users(fleet: FleetSettings, orders: int) -> list[StreetUser]:
    """By type."""
    return [
        StreetUser(
            Vehicle(van.height_m or 0, van.weight_t or 0),
            place_numbers(fleet, orders)[van.depot],
            van.hours,
            break_s=60 * sum(rule.minutes for rule in van.breaks or ()),
            leaves_in_time=van.reload_min is None and not fleet.docks,
        )
        for van in fleet.types
    ]


def street_dates(orders: pd.DataFrame | None, day: DayKind) -> list[str]:
    """The orders' own. Without one, streets must be open on each day of this kind in the week of tomorrow."""
    if orders is not None and len(orders) and (date := orders["date"][0]):
        return [date]
    tomorrow = dt.date.today() + dt.timedelta(1)
    return [(tomorrow + dt.timedelta(weekday - tomorrow.weekday())).isoformat() for weekday in _DAYS_OF_KIND[day]]


def place_numbers(fleet: FleetSettings, orders: int) -> dict[PlaceSettings, int]:
    return {place: number and number + orders for number, place in enumerate(fleet.places)}


@view
def make_sites(
    network: Network,
    places: SnappedPlaces,
    timing: pd.DataFrame,
    users: list[StreetUser],
    dates: list[str],
    is_dated: bool,
    roadwork: tuple[RoadworkSettings, ...],
    max_walk_m: float,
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
    terms = days, roadblocks_of(network, roadwork), max_walk_m, own_side
    return policies.make_sites(network, places.positions, lonlat, stops, users, *terms)


@view
def make_workload(
    sites: Sites,
    places: SnappedPlaces,
    orders: pd.DataFrame,
    fleet: FleetSettings,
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
    for settings, travel in zip(fleet.types, sites.travel_of_type, strict=True):
        van = _vehicle_type(settings, fleet.dimensions, place_of, depots)
        van = replace(van, travel=travel, turnaround_s=turnaround_s)
        parts.append(FleetPart(van, settings.prices.unit_costs() if settings.prices else {}, settings.co2_g_km))
    obstacles = {stop.id: words for stop in stops if (words := _in_words(sites.obstacles(stop), parts))}
    stops = tuple(map(sites.within_street_hours, stops))
    shut_off = (stop.id for stop in stops if not any(map(stop.windows_for, sites.travel_of_type)))
    unplaced = {order: obstacles[order] for order in shut_off if order in obstacles}
    unplaced |= {order: reason for order, reason in zip(orders["id"], places.table["lost"][1:], strict=False) if reason}
    stops = tuple(replace(stop, goods_ready_s=max(stop.goods_ready_s, known_s.get(stop.id, -inf))) for stop in stops)
    return Workload(sites, stops, tuple(parts), fleet.dimensions, unplaced, known_s, obstacles, owned_cost)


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


def _vehicle_type(
    van: FleetType, dimensions: tuple[str, ...], place_of: dict[PlaceSettings, int], depots: dict[str, int]
) -> VehicleType:
    start = place_of[van.depot]
    reload_places = [depots[name.casefold()] for name in van.reload_at] if van.reload_at else [start]
    duties_s = HOUR_S * (van.max_duty_h or inf), HOUR_S * (van.regular_duty_h or inf), HOUR_S * (van.min_paid_h or 0)
    return VehicleType(
        count=van.vehicles,
        capacity=tuple(van.capacities[dimension] for dimension in dimensions),
        shift=Shift(van.hours, *duties_s, tuple(_break(rule, van.hours) for rule in van.breaks or ())),
        costs=UnitCosts(),
        name=van.name,
        start=start,
        end=None if isinstance(van.end, str) else place_of[van.end or van.depot],
        skills=frozenset(skills_in(van.skills or ())),
        reload_places=() if van.reload_min is None else tuple(dict.fromkeys(reload_places)),
        reload_s=60 * (van.reload_min or 0),
        max_distance_m=1000 * (van.max_km or inf),
        max_stops=van.max_stops or inf,
    )


def _break(settings: BreakSettings, hours_s: tuple[float, float]) -> Break:
    """A break in a window lies wholly within it, if it can."""
    duration_s = 60 * settings.minutes
    if settings.window is None:
        return Break(duration_s, HOUR_S * (settings.within_h or inf))
    spans_s = spans_in_the_shift(settings.window, hours_s)
    return Break(duration_s, windows_s=tuple((start_s, max(end_s - duration_s, start_s)) for start_s, end_s in spans_s))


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
