"""Under a what-if, the routes that drivers settle on, and where the traffic went."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from twin import traffic
from twin.files import read_record, write_record
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.roadworks import find_roadworks
from twin.scenario.traffic import RoadworkSettings
from twin.tables import write_csv
from twin.traffic import Demand, TrafficModel


@stored("reaction", "Settling drivers on new routes")
def settle_routes(
    build: Build, city: TrafficModel, demand_factor: float, roadwork: tuple[RoadworkSettings, ...], seed: int
) -> None:
    network, usual = city.network, city.demand
    assert isinstance(usual, Demand)
    roadworks = find_roadworks(network, roadwork)
    settled = traffic.settle_routes(network, usual, demand_factor, roadworks, seed, build.report)
    write_record(build.folder / "settled.npz", settled)
    before, after = (
        usual.flows_per_h(network).sum(axis=0),
        traffic.open_flows_per_h(network, settled, roadworks).sum(axis=0),
    )
    vehicles = {"usual": before, "now": demand_factor * after, "moved": demand_factor * (after - before)}
    columns = {f"{name}_vehicles": by_link.round().astype(int) for name, by_link in vehicles.items()}
    changes = pd.DataFrame({"link": network.link_id, "street": network.name, **columns})
    changes.attrs["trips_not_made"] = round(
        demand_factor * float(usual.trips.sum(dtype=float) - settled.trips.sum(dtype=float))
    )
    changes.to_parquet(build.folder / "changes.parquet")
    write_csv(changes[changes["moved_vehicles"] != 0], build.folder / "out/traffic_changes.csv")


@view
def with_settled_routes(city: TrafficModel, reaction: Path) -> TrafficModel:
    return replace(city, settled=read_record(reaction / "settled.npz", Demand))


@view
def with_enough_fidelity(
    city: TrafficModel, demand_factor: float, roadwork: tuple[RoadworkSettings, ...]
) -> TrafficModel:
    """Quick days would understate a what-if that nears capacity."""
    is_near = city.sample > 1 and traffic.nears_capacity(city, demand_factor, find_roadworks(city.network, roadwork))
    return replace(city, quick=False) if is_near else city


@view
def at_fidelity_of(usual: TrafficModel, what_if: TrafficModel) -> TrafficModel:
    """Or else the gap between quick and full days would pass for an effect of the what-if."""
    return replace(usual, quick=what_if.quick)


@view
def read_changes(reaction: Path) -> pd.DataFrame:
    """A row for each link, in the network's order."""
    return pd.read_parquet(reaction / "changes.parquet")
