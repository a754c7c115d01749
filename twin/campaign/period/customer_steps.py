"""What one date would save without each of its customers, and with wider windows for each."""

from dataclasses import replace
from math import isfinite
from pathlib import Path

import numpy as np
import pandas as pd

from twin import routing
from twin.campaign.kinds.cell import ROWS_FILE
from twin.inputs.order_changes import customer_keys
from twin.pipeline.step import Build, stored
from twin.policies import Replanner, Search
from twin.routing import Stop, Windows

WIDER_S = 3600  # at each end


@stored("customers", "Costing the customers")
def cost_customers(build: Build, planner: Replanner, planned: Path, orders: pd.DataFrame, search: Search) -> None:
    """A shipment goes if one of its customers does. A customer without a window has no saving from a wider one."""
    from twin.routing.savings import savings  # imports numba

    problem, plan = search.steered(planner.problem), routing.read_plan(planned / "plan.json")
    stops = {stop.id: stop for stop in problem.stops}
    group_of = {problem.stops[index].id: group for group in problem.groups() for index in group}
    visits = orders.groupby(customer_keys(orders).rename("customer"), sort=False)
    table = visits.agg(name=("name", "first"), ids=("id", list), service_s=("service_s", "sum"))
    dropped = [{problem.stops[index].id: None for own in ids for index in group_of[own]} for ids in table["ids"]]
    has_window = np.array([any(_has_window(stops[own]) for own in ids) for ids in table["ids"]], bool)
    obstacles = planner.workload.obstacles
    widened = [{own: _widened(stops[own], own in obstacles) for own in ids} for ids in table["ids"][has_window]]
    saved = list(savings(problem, planner.days, plan, [*dropped, *widened], search.seed))
    table = table.assign(cost=saved[: len(table)], window_saving=0.0)
    table.loc[has_window, "window_saving"] = np.maximum(saved[len(table) :], 0)
    table.drop(columns="ids").reset_index().to_parquet(build.folder / ROWS_FILE, index=False)


def _has_window(stop: Stop) -> bool:
    return any(isfinite(side_s) for window in stop.windows for side_s in window.wanted_s)


def _widened(stop: Stop, keeps_street_hours: bool) -> Stop:
    """Where the street closes, its hours stay, and so do the hard limits that hold them."""

    def wider(window: Windows) -> Windows:
        soft_s, hard_s = ((start_s - WIDER_S, end_s + WIDER_S) for start_s, end_s in window)
        return Windows(soft_s, window.hard_s if keeps_street_hours else hard_s)

    first, *others = map(wider, stop.windows)
    return replace(stop, window_s=first.soft_s, hard_window_s=first.hard_s, other_windows=tuple(others))
