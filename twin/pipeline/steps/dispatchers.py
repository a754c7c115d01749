"""Plans that change during the day."""

from dataclasses import replace

import xarray as xr

from twin.evaluation import Breakdown, Execution, Trial
from twin.pipeline.step import view
from twin.policies import Job, LegsBySize, Policy, Prices, Replanner, Replanning, UsualRoads


@view
def make_dispatcher(
    name: str,
    policy: Policy,
    settings: Replanning,
    job: Job,
    legs: LegsBySize,
    prices: Prices,
    cube: xr.Dataset,
    execution: Execution,
    seed: int,
) -> Replanner:
    problem, days = policy.expectation(job, legs, prices.unit_costs, cube, execution, seed)
    roads, maker = UsualRoads(job.sites.network, cube, prices.path_costs), job.tour_maker(execution)
    return Replanner(name, job, legs, problem, days, roads, maker, settings, execution.loading_s, seed)


@view
def with_events(trial: Trial, dispatchers: dict[str, Replanner], breakdowns: list[Breakdown]) -> Trial:
    return replace(trial, dispatchers=dispatchers, breakdowns=breakdowns)
