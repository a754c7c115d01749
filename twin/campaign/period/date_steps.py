"""One date's plan on the test days, and what is kept of that."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from twin import evaluation, routing
from twin.campaign.kinds.cell import ROWS_FILE
from twin.cube import Alignment
from twin.evaluation import Experiment, Journal, ResultTables
from twin.evaluation.fast import slowed
from twin.files import write_json
from twin.inputs.order_changes import customer_keys
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.demand import read_day
from twin.pipeline.steps.places import SnappedPlaces
from twin.policies import Workload
from twin.routing import Plan, Problem, Stop, Visit
from twin.traffic import Day

LEVEL_COSTS = "quick_city_cost", "slow_city_cost"
FACTS_FILE = "facts.json"


class Driven(NamedTuple):
    results: ResultTables
    level_factors: list[float]  # on all driving times, at the two ends of the 95 % range of the city's level
    level_costs: list[pd.Series]  # by day, what each adds to the cost


@view
def drive_at_levels(
    experiment: Experiment,
    test_days: list[Path],
    drawn: list[Day],
    first_day: int,
    alignment: Alignment | None,
    draws: int,
) -> Driven:
    experiment, sd = replace(experiment, owned_cost=0), experiment.execution.spread.level_sd
    factors = np.exp(sd * (ndtri([0.025, 0.975]) - sd / 2)).tolist()
    journals: dict[float, list[Journal]] = {factor: [] for factor in (1, *factors)}
    for index, day in enumerate(test_days):
        roads = evaluation.roads_of(read_day(day).times.slot_s, alignment)
        replication = experiment.test_replication(index, draws, drawn[index].incidents if drawn else ())
        for factor, days in journals.items():
            days.append(evaluation.drive(replication, slowed(roads, factor)))
    results = {factor: experiment.tabulate("simpy", days, first_day) for factor, days in journals.items()}
    costs = {factor: tables.routes.groupby("day")["cost"].sum() / draws for factor, tables in results.items()}
    return Driven(results[1], factors, [costs[factor] - costs[1] for factor in factors])


@stored("dates", "Driving a date")
def keep_date(
    build: Build,
    rows: pd.DataFrame,
    driven: Driven,
    workload: Workload,
    planned: Path,
    orders: pd.DataFrame,
    places: SnappedPlaces,
    fixed_cost: float,
    whole_orders: int,
    numbers: dict[str, int],
) -> None:
    """`whole_orders` counts the orders before any was split, and `numbers` are those of a given plan's vans."""
    problem, plan = routing.read_problem(planned / "problem.json"), routing.read_plan(planned / "plan.json")
    stops = {stop.id: stop for stop in problem.stops}
    left_out = {order.id: _own_trip_cost(problem, stops[order.id]) for order in plan.unserved}
    more = {"vans": len(plan.first_routes), "whole_orders": whole_orders, "breaches": len(plan.breaches)}
    more |= {"fixed_cost": float(fixed_cost), "left_out_cost": float(sum(left_out.values()))}  # type: ignore[dict-item]
    cost = rows["cost"] + workload.owned_cost + fixed_cost + more["left_out_cost"]
    at_levels = [cost + rows["day"].map(added).fillna(0) for added in driven.level_costs]
    rows = rows.assign(cost=cost, van_cost=rows["van_cost"] + workload.owned_cost, **more)
    rows.assign(**dict(zip(LEVEL_COSTS, at_levels, strict=True))).to_parquet(build.folder / ROWS_FILE, index=False)

    routes = _routes(plan, workload, driven.results, numbers)
    routes.to_parquet(build.folder / "routes.parquet")
    by_order = _order_costs(plan, stops, routes).reindex(orders["id"])
    unrouted = left_out | {order: stops[order].skip_cost for order in plan.skipped}
    described = orders[["id", "name", "lon", "lat", "service_s"]].assign(customer=customer_keys(orders))
    described = described.join(by_order, on="id").fillna({"route": 0, "cost": orders["id"].map(unrouted).astype(float)})
    described.to_parquet(build.folder / "orders.parquet")
    facts = {
        "depot": places.table[["lon", "lat"]].iloc[0].tolist(),
        "depot_link": int(places.positions.link[0]),
        "trip_ends": list(_trip_ends(plan, workload)),
        "level_factors": driven.level_factors,
        "unserved": {order.id: order.reason for order in plan.unserved},
        "breaches": plan.breaches,
    }
    write_json(build.folder / FACTS_FILE, facts)


def _own_trip_cost(problem: Problem, stop: Stop) -> float:
    """An order that is left out is charged as missed, and as a trip of its own in the dearest van."""
    costs = []
    for van in problem.fleet:
        travel, ways = problem.travels[van.travel], ([van.start or 0, stop.place], [stop.place, van.start or 0])
        drive_s, distance_m = (sum(filter(isfinite, own[ways].tolist())) for own in (travel.time_s, travel.distance_m))
        duty_s = max(drive_s + stop.service_s, van.shift.min_paid_s)
        amounts = {"time_s": drive_s, "distance_m": distance_m, "duty_s": duty_s, "vehicle": 1, "missed_stop": 1}
        costs.append(sum(van.costs.breakdown(**amounts, early_s=0, late_s=0, overtime_s=0).values()))
    return float(max(costs))


def _routes(plan: Plan, workload: Workload, results: ResultTables, numbers: dict[str, int]) -> pd.DataFrame:
    """Each route's means over the test days."""
    names = {number: name for name, number in numbers.items()}
    figures = results.routes.groupby("vehicle")[["cost", "late_cost", "distance_m", "duty_s"]].mean()
    rows: list[tuple[Any, ...]] = [
        (own.vehicle, names.get(own.vehicle, str(own.vehicle)), workload.fleet[own.vehicle_type].van.name, own.after)
        for own in plan.routes
    ]
    table = pd.DataFrame(rows, columns=["route", "name", "vehicle_type", "after"]).astype({"route": int, "after": int})
    return table.assign(stops=[len(route.stops) for route in plan.routes]).join(figures, on="route")


def _order_costs(plan: Plan, stops: dict[str, Stop], routes: pd.DataFrame) -> pd.DataFrame:
    """An order bears its route's cost for its own service time, and for an equal share of the rest of the duty.

    A route that only supplies hubs is borne by the orders that it carries.
    """
    rows, feeding = [], Counter[str]()
    for route, figures in zip(plan.routes, routes.to_dict("records"), strict=True):
        if not route.stops:
            carried = [order for own in route.transfers for order in (*own.leaves, *own.fetches)]
            for order in carried:
                feeding[order] += figures["cost"] / len(carried)
            continue
        service_s = np.array([stops[visit.id].service_s for visit in route.stops])
        weights = service_s + max(figures["duty_s"] - service_s.sum(), 1) / len(service_s)
        costs = figures["cost"] * weights / weights.sum()
        rows += [(visit.id, route.vehicle, cost) for visit, cost in zip(route.stops, costs, strict=True)]
    rows = [(order, vehicle, cost + feeding[order]) for order, vehicle, cost in rows]
    return pd.DataFrame(rows, columns=["id", "route", "cost"]).astype({"route": float, "cost": float}).set_index("id")


def _trip_ends(plan: Plan, workload: Workload) -> Iterator[list[int]]:
    """The links of the first and last stop of each trip from the first depot. The last is -1 on an open route."""
    link_of = {stop.id: int(workload.sites.positions.link[stop.place]) for stop in workload.stops}
    for route in plan.routes:
        van = workload.fleet[route.vehicle_type].van
        runs = groupby(route.calls, lambda call: isinstance(call, Visit))
        trips = [[link_of[call.id] for call in run if isinstance(call, Visit)] for is_trip, run in runs if is_trip]
        if van.start == 0:
            yield from ([trip[0], trip[-1] if van.end == 0 or trip is not trips[-1] else -1] for trip in trips)
