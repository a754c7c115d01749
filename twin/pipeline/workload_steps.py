"""The steps from the orders to the workload. An `Instance` computes the same ones, on a city that is in memory."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd
import xarray as xr

from twin.evaluation import Execution
from twin.inputs.order_places import ADDRESS_PARTS
from twin.network import Network
from twin.pipeline.step import Step
from twin.pipeline.steps import fleets, learning, own_model, places, stops, streets, workloads
from twin.policies import Prices, Sites, Workload
from twin.scenario import Scenario

_NOT_PLANNED_WITH = ["row", "name", "lon", "lat", "notes", "phone", "date", "is_service_typed", "customer"]
_NOT_PLANNED_WITH += ADDRESS_PARTS
_SERVICES = ["id", "service_s", "is_service_typed", "window_start_s", "window_end_s"]


class CityInputs(NamedTuple):
    """What a workload takes from its city, as steps or as their values."""

    network: Step[Network] | Network  # with the turns that go with the cube
    cube: Step[xr.Dataset] | xr.Dataset
    logged_stops: Step[pd.DataFrame] | pd.DataFrame | None
    learned: Step[Path] | Path | None
    cycleways: Step[Network] | None = None  # by default from the scenario's map


class WorkloadSteps(NamedTuple):
    places: Step[places.SnappedPlaces]
    orders: Step[pd.DataFrame]  # with all that is known of their places
    sites: Step[Sites]
    workload: Step[Workload]
    morning: Step[Workload]  # without the orders that become known later
    prices: Step[Prices] | Prices
    execution: Step[Execution]
    services: Step[Path] | None
    service_facts: Step[dict | None] | None


def wire_workload(scenario: Scenario, orders: pd.DataFrame, snapped: Step, city: CityInputs) -> WorkloadSteps:
    execution = learning.with_spread(workloads.execution_of(scenario.fleet, scenario.evaluation), city.cube)
    services, facts = None, None
    if city.logged_stops is not None:
        services = stops.learn_services(city.network, city.logged_stops, city.learned, orders[_SERVICES], snapped)
        facts = stops.service_facts(services)
        execution = execution if scenario.evaluation.gives_service_cv else stops.with_service_cv(execution, facts)
    sites, workload = wire_sites(scenario, orders, snapped, city.network, services, city.cycleways)
    morning = workloads.in_the_morning(own_model.within_period(workload, city.cube))
    prices = workloads.prices_of(scenario.objective, morning, city.cube, scenario.seed)
    described = places.describe_orders(orders, sites, snapped)
    return WorkloadSteps(snapped, described, sites, workload, morning, prices, execution, services, facts)


def wire_sites(
    scenario: Scenario,
    orders: pd.DataFrame,
    snapped: Step,
    network: Step | Network,
    services: Step | None = None,
    cycleways: Step | Network | None = None,
) -> tuple[Step[Sites], Step[Workload]]:
    """Without the learned `services`, they need no simulated day."""

    def with_services(table: pd.DataFrame) -> Step | pd.DataFrame:
        return stops.with_service_times(table, services) if services else table

    fleet, traffic = scenario.fleet, scenario.traffic
    tolerances = scenario.orders.pick("early_tolerance_min", "late_tolerance_min")
    zones = scenario.network.zone
    users, dates = fleets.street_users(fleet, len(orders), zones), workloads.street_dates(orders, traffic.day)
    rules = dates, any(orders["date"]), traffic.roadwork, [own.zone for own in zones], fleet.max_walk_m
    ridden = (cycleways or streets.cycleways_step(scenario.network)) if any(own.speed_kmh for own in users) else None
    timing = with_services(orders[workloads.OF_SITES])
    sites = workloads.make_sites(network, snapped, timing, users, *rules, ridden, bool(services), **tolerances)
    planned, terms = (
        with_services(orders.drop(columns=_NOT_PLANNED_WITH)),
        (fleet.without_docks(), fleets.terms_by_type(scenario), scenario.may_start_early),
    )
    return sites, workloads.make_workload(sites, snapped, planned, *terms, **tolerances, owned_cost=scenario.owned_cost)
