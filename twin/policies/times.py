"""The travel times that a policy plans with, and the paths that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.cube import daily_mean_s, peak_deviation_s
from twin.network import Network
from twin.paths import Legs, LinkGraph, Places, robust_legs
from twin.policies.job import Job


@dataclass(frozen=True)
class Outlook:
    """How a policy reads the cube. The default is the paper's baseline: daily means."""

    hourly: bool = False
    factor: float = 1
    deviation: Literal["std", "peak"] | None = None
    deviation_k: float = 1


def link_graph(network: Network) -> LinkGraph:
    return LinkGraph(network.length_m, network.turn_from, network.turn_to)


def link_times_s(cube: xr.Dataset, outlook: Outlook, hours_s: tuple[float, float]) -> tuple[Floats, Floats]:
    """Mean and deviation by link and hour; a single column serves all hours."""
    # The peak deviation is measured from the daily mean, so it is added to that.
    by_hour = outlook.hourly and outlook.deviation != "peak"
    mean_s = cube["mean_s"].to_numpy().astype(float) if by_hour else daily_mean_s(cube, hours_s)[:, None]
    if outlook.deviation == "std":
        deviation_s = outlook.deviation_k * cube["std_s"].to_numpy().astype(float)
    elif outlook.deviation == "peak":
        deviation_s = peak_deviation_s(cube, hours_s)[:, None]
    else:
        deviation_s = np.zeros_like(mean_s)
    return outlook.factor * mean_s, deviation_s.round(1)  # fewer distinct deviations need fewer trees


def find_legs(
    job: Job,
    cube: xr.Dataset,
    outlook: Outlook,
    gammas: Sequence[float],
    *,
    time_cost: float,
    distance_cost: float,
    method: Literal["fast", "milp"] = "fast",
) -> list[Legs]:
    """The paths between all places of the job, for each Γ."""
    mean_s, deviation_s = link_times_s(cube, outlook, job.hours_s)
    places = Places(job.positions.link, job.positions.fraction)
    period = job.leg_hours() % mean_s.shape[1]
    costs = {"time_cost": time_cost, "distance_cost": distance_cost}
    return robust_legs(
        link_graph(job.network), places, mean_s, deviation_s, period, gammas=gammas, method=method, **costs
    )
