"""Choosing Γ or a padding factor by cross-validation on the training days."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from twin import evaluation
from twin.cube import without_days
from twin.evaluation import Execution, Experiment, Journal, ResultTables
from twin.policies.policy import Policy, Search
from twin.policies.prices import Prices
from twin.policies.times import find_legs
from twin.policies.workload import Workload
from twin.routing import default_iterations

FOLDS = 3
_EFFORT = 1 / 15  # of a search's iterations, for each candidate in each fold; a third ranked them alike
_FEWEST_ITERATIONS = 5000  # or a third, if that is less
_DRIVES = 24  # of each plan, over its fold's days and the vans' residuals


def cross_validate(
    candidates: Mapping[float, Policy],
    workload: Workload,
    cube: xr.Dataset,
    prices: Prices,
    execution: Execution,
    search: Search,
    report: Callable[[float], None] = lambda _: None,
) -> pd.DataFrame:
    """Plan with each candidate without some days, and drive through them.

    Returns `value` and the means of `unserved`, `cost`, `late_s` and `stuck` a day. That last counts the vans that were
    still out when the day was cut off.
    """
    iterations = search.iterations or default_iterations(len(workload.stops))
    effort = math.ceil(max(_EFFORT * iterations, min(iterations / 3, _FEWEST_ITERATIONS)))
    search = replace(search, iterations=effort, seconds=None)
    forecasts, scores = [policy.forecast for policy in candidates.values()], []
    for done, (fold, held_out) in enumerate(_folds(cube)):
        plans = {}
        found = find_legs(workload.sites, fold, forecasts, prices.path_costs)
        for index, (policy, legs) in enumerate(zip(candidates.values(), found, strict=True)):
            report((done + index / len(candidates)) / FOLDS)
            _, plan = policy.plan(workload, legs, prices.unit_costs, search)
            plans[str(index)] = workload.completed(plan, legs)
        experiment = workload.experiment(plans, execution, prices.unit_costs, search.seed)
        means = _daily_means(experiment.tabulate("simpy", _drive(experiment, cube, held_out))).reindex(
            list(plans), fill_value=0.0
        )
        means["cost"] += [workload.skip_cost(plan) for plan in plans.values()]
        scores.append(means.assign(value=list(candidates), unserved=[len(plan.unserved) for plan in plans.values()]))
    return pd.concat(scores).groupby("value", as_index=False)[["unserved", "cost", "late_s", "stuck"]].mean()


def best_value(scores: pd.DataFrame) -> float:
    """The cheapest of those that serve the most orders with the fewest vans stuck; of equals, the smallest."""
    return float(scores.round(9).sort_values(["unserved", "stuck", "cost", "value"])["value"].iloc[0])


def _daily_means(results: ResultTables) -> pd.DataFrame:
    """By policy."""
    stuck = (~results.routes["returned"]).groupby([results.routes["policy"], results.routes["day"]]).sum()
    means = evaluation.day_totals(results, {}).groupby("policy")[["cost", "late_s"]].mean()
    return means.assign(stuck=stuck.groupby("policy").mean())


def _folds(cube: xr.Dataset) -> Iterator[tuple[xr.Dataset, Sequence[int]]]:
    """A single day cannot be split, and is then both planned on and driven."""
    days = cube.sizes["day"]
    for first in range(min(FOLDS, days)):
        held_out = range(first, days, FOLDS)
        yield without_days(cube, held_out) if days > 1 else cube, held_out


def _drive(experiment: Experiment, cube: xr.Dataset, days: Sequence[int]) -> Iterator[Journal]:
    sampler = evaluation.CorrelatedDays(cube.isel(day=days), experiment.links, 1, experiment.seed)
    for drive, index in enumerate(np.tile(np.arange(len(days)), math.ceil(_DRIVES / len(days)))):
        draw = FOLDS * drive + days[0]
        yield evaluation.drive(experiment.tuning_replication(draw), sampler.training_roads(index, draw))
