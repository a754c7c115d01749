"""The stochastic policy: the routing problem on mean times, and the days on which its routes are priced."""

import math
from dataclasses import replace
from typing import Literal

import xarray as xr

from twin.paths import Legs
from twin.policies.job import Job
from twin.policies.sampled_legs import sample_legs
from twin.routing import Problem, Uncertainty, UnitCosts

Risk = Literal["mean", "cvar", "worst"]
_WORST_SHARE = {"mean": 1, "cvar": 0.2, "worst": 0}  # of the sampled days; at least one counts


def stochastic_problem(
    job: Job, cube: xr.Dataset, legs: Legs, costs: UnitCosts, risk: Risk, seed: int
) -> tuple[Problem, Uncertainty]:
    mean_s, days = sample_legs(job, cube, legs, seed)
    worst_days = max(math.ceil(_WORST_SHARE[risk] * days.time_s.shape[2]), 1)
    return replace(job.problem(legs, costs), time_s=mean_s), Uncertainty(days, worst_days, job.execution.waits)
