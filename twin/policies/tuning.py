"""Choosing Γ or a padding factor by cross-validation on the training days."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
import xarray as xr

from twin import evaluation
from twin.cube import without_days
from twin.evaluation import Log, Tour
from twin.paths import Legs
from twin.policies.job import Job
from twin.policies.prices import Prices
from twin.policies.times import Outlook, find_legs
from twin.routing import solve

GAMMAS = (0, 1, 2, 3, 5, 10, 20, math.inf)
FACTORS = (1, 1.05, 1.1, 1.2, 1.3, 1.4, 1.6)
FOLDS = 3
_DRIVES = 12  # of each plan, over its fold's days and the vans' luck


@dataclass(frozen=True)
class Effort:
    """Of each search."""

    iterations: int
    seed: int
    workers: int


def cross_validate(
    job: Job, cube: xr.Dataset, outlook: Outlook, prices: Prices, effort: Effort, report: Callable[[float], None]
) -> pd.DataFrame:
    """Plan without some days and drive through them, for each Γ or, if the outlook has no deviation, each factor.

    Returns `value` and the means of `unserved`, `cost` and `late_s` a day.
    """
    values = GAMMAS if outlook.deviation else FACTORS
    scores = []
    for done, (fold, held_out) in enumerate(_folds(cube)):
        plans = {}
        for index, legs in enumerate(_candidate_legs(job, fold, outlook, prices)):
            report((done + index / len(values)) / FOLDS)
            plans[str(index)] = job.with_links(solve(job.problem(legs, prices.unit_costs), **asdict(effort)), legs)
        tours = [tour for name, plan in plans.items() for tour in job.tours(name, plan)]
        days = enumerate(_drive(job, cube, tours, held_out, effort.seed))
        totals = evaluation.day_totals(evaluation.tabulate("simpy", days, prices.unit_costs, job.hours_s[1]))
        means = totals.groupby("policy")[["cost", "late_s"]].mean().reindex(list(plans), fill_value=0.0)
        scores.append(means.assign(value=values, unserved=[len(plan.unserved) for plan in plans.values()]))
    return pd.concat(scores).groupby("value", as_index=False)[["unserved", "cost", "late_s"]].mean()


def best_value(scores: pd.DataFrame) -> float:
    """The cheapest of those that serve the most orders; of equals, the smallest."""
    return float(scores.round(9).sort_values(["unserved", "cost", "value"])["value"].iloc[0])


def _folds(cube: xr.Dataset) -> Iterator[tuple[xr.Dataset, Sequence[int]]]:
    """A single day cannot be split, and is then both planned on and driven."""
    days = cube.sizes["day"]
    for first in range(min(FOLDS, days)):
        held_out = range(first, days, FOLDS)
        yield without_days(cube, held_out) if days > 1 else cube, held_out


def _candidate_legs(job: Job, cube: xr.Dataset, outlook: Outlook, prices: Prices) -> list[Legs]:
    find = partial(find_legs, job, cube, time_cost=prices.time_cost, distance_cost=prices.distance_cost)
    if outlook.deviation:
        return find(outlook, GAMMAS)
    return [find(replace(outlook, factor=factor), [0])[0] for factor in FACTORS]


def _drive(job: Job, cube: xr.Dataset, tours: list[Tour], days: Sequence[int], seed: int) -> Iterator[list[Log]]:
    sampler = evaluation.DaySampler(cube.isel(day=days), evaluation.links_driven(tours), "correlated", 1, seed)
    order_ids, until_s = [stop.id for stop in job.stops], job.hours_s[1] + evaluation.OVERRUN_S
    for drive, index in enumerate(np.tile(np.arange(len(days)), math.ceil(_DRIVES / len(days)))):
        draw = FOLDS * drive + days[0]
        varied = evaluation.vary_services(tours, order_ids, job.execution.service_cv, [seed, draw])
        yield evaluation.drive(varied, sampler.training_roads(index, draw), until_s=until_s)
