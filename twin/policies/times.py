"""The travel times that a policy plans with, and the paths that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.cube import daily_mean_s, peak_deviation_s
from twin.network import Network
from twin.paths import Legs, LinkGraph, Places, robust_legs
from twin.policies.sites import Sites, Size

Deviation = Literal["std", "peak"]


@dataclass(frozen=True)
class Forecast:
    """How a policy reads the cube. The default is the paper's baseline: daily means."""

    hourly: bool = False
    factor: float = 1.0
    deviation: Deviation | None = None
    deviation_k: float = 1
    gamma: float = 0


class PathCosts(NamedTuple):
    """The paper's a and b, by which paths are chosen."""

    time_cost: float
    distance_cost: float


def link_graph(network: Network, size: Size | None = None, factor: float = 1) -> LinkGraph:
    """Unless they were learned, turns are in the links' times. `factor` pads those that are not."""
    fits = (size or Size()).fits(network)
    is_open = fits[network.turn_from] & fits[network.turn_to]
    turn_s = factor * network.turn_delay_s[is_open] if network.turns_learned else 0
    turns = network.turn_from[is_open], network.turn_to[is_open], turn_s
    return LinkGraph(network.length_m, *turns, factor * network.trip_ends_s)


def link_times_s(cube: xr.Dataset, forecast: Forecast, hours_s: tuple[float, float]) -> tuple[Floats, Floats]:
    """Mean and deviation by link and hour; a single column serves all hours."""
    # The peak deviation is measured from the daily mean, so it is added to that.
    by_hour = forecast.hourly and forecast.deviation != "peak"
    mean_s = cube["mean_s"].to_numpy().astype(float) if by_hour else daily_mean_s(cube, hours_s)[:, None]
    if forecast.deviation == "std":
        deviation_s = forecast.deviation_k * cube["std_s"].to_numpy().astype(float)
    elif forecast.deviation == "peak":
        deviation_s = peak_deviation_s(cube, hours_s)[:, None]
    else:
        deviation_s = np.zeros_like(mean_s)
    return forecast.factor * mean_s, deviation_s.round(1)  # fewer distinct deviations need fewer trees


def find_legs(
    sites: Sites,
    cube: xr.Dataset,
    forecasts: Sequence[Forecast],
    costs: PathCosts,
    method: Literal["fast", "milp"] = "fast",
) -> list[list[Legs]]:
    """The paths between all sites, by forecast and size. Neighbours that differ only in Γ share their trees."""
    positions, found = sites.positions, list[list[Legs]]()
    places = Places(positions.link, positions.fraction)
    for shared, alike in groupby(forecasts, key=lambda forecast: replace(forecast, gamma=0)):
        mean_s, deviation_s = link_times_s(cube, shared, sites.hours_s)
        graphs = [link_graph(sites.network, size, shared.factor) for size in sites.sizes]
        period = sites.leg_hours() % mean_s.shape[1]
        options = {"gammas": [forecast.gamma for forecast in alike], "method": method, **costs._asdict()}
        by_size = [robust_legs(graph, places, mean_s, deviation_s, period, **options) for graph in graphs]
        found += map(list, zip(*by_size, strict=True))
    return found
