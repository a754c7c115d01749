"""What a log of stops says about today's orders, and about the plan that was driven."""

import datetime as dt
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twin import learning, routing
from twin.evaluation import Execution, Experiment
from twin.files import read_json, write_json
from twin.network import Network
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.places import SnappedPlaces
from twin.scenario.settings import OrderSettings
from twin.tables import write_csv


@stored("services", "Learning service times")
def learn_services(
    build: Build, network: Network, stops: pd.DataFrame, learned: Path, orders: pd.DataFrame, places: SnappedPlaces
) -> None:
    """With too few visits, the folder stays empty."""
    lonlat, of_orders = places.table[["lon", "lat"]].to_numpy(float), np.arange(1, len(orders) + 1)
    located = orders.assign(lon=lonlat[of_orders, 0], lat=lonlat[of_orders, 1])
    # A time for all orders is the user's too, if the scenario has another than the default.
    located["is_service_typed"] |= orders["service_s"] != 60 * OrderSettings.model_fields["service_min"].default
    # The same stop may be in two files.
    visits = learning.visits_of(stops).drop_duplicates(["lon", "lat", "arrival_s", "departure_s"])
    arrivals = pd.read_parquet(learned / "arrivals.parquet")
    if services := learning.learn_services(network, visits, arrivals, located, np.delete(lonlat, of_orders, axis=0)):
        table = pd.concat([pd.DataFrame({"order": orders["id"].to_numpy()}), services.by_order], axis=1)
        write_csv(table, build.folder / "out/service_times.csv")
        facts = {"visits": services.visits, "mean_s": services.mean_s, "cv": services.cv}
        facts |= {"orders_seen": int((table["visits"] > 0).sum())}
        write_json(build.folder / "services.json", {"facts": facts, "service_s": table["service_s"].tolist()})


@view
def service_facts(services: Path) -> dict[str, Any] | None:
    return read_json(file)["facts"] if (file := services / "services.json").exists() else None


@view
def with_service_times(orders: pd.DataFrame, services: Path) -> pd.DataFrame:
    file = services / "services.json"
    return orders.assign(service_s=read_json(file)["service_s"]) if file.exists() else orders


@view
def with_service_cv(execution: Execution, facts: dict[str, Any] | None) -> Execution:
    return replace(execution, service_cv=facts["cv"]) if facts else execution


@stored("drift", "Comparing the log with the plan", read=lambda folder: pd.read_parquet(folder / "drift.parquet"))
def compare_with_log(
    build: Build,
    network: Network,
    experiment: Experiment,
    plans: dict[str, Path],
    orders: pd.DataFrame,
    stops: pd.DataFrame,
) -> None:
    """`plans` are the user's own."""
    places, tables = orders.set_index("id")[["lon", "lat"]], []
    for policy, folder in plans.items():
        problem, plan = routing.read_problem(folder / "problem.json"), routing.read_plan(folder / "plan.json")
        legs_s = [_legs_s(problem, route) for route in plan.routes]
        tables.append(
            learning.drift_from_plan(network, experiment.tours[policy], legs_s, places, stops).assign(policy=policy)
        )
    drift = pd.concat([table for table in tables if len(table)] or tables[:1], ignore_index=True)
    dates = [dt.date.fromordinal(day).isoformat() if day else "" for day in drift["day"].tolist()]
    drift = drift.assign(date=dates)[["policy", "date", *drift.columns.drop(["policy", "day"])]].round()
    drift.to_parquet(build.folder / "drift.parquet")
    if len(drift):
        write_csv(drift, build.folder / "out/drift.csv")


def _legs_s(problem: routing.Problem, route: routing.Route) -> list[float]:
    """The planned driving to each stop and reload."""
    van = problem.fleet[route.vehicle_type]
    places = [problem.by_id[call.id].place if isinstance(call, routing.Visit) else call.place for call in route.calls]
    starts = [places[0] if van.start is None else van.start, *places[:-1]]
    return list(map(float, problem.travels[van.travel].time_s[starts, places]))
