"""The travel times that a policy plans with, and the paths that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.cube import daily_mean_s, least_s, link_means_s, peak_deviation_s
from twin.network import Network
from twin.paths import Legs, LinkGraph, OpenTurns, Places, robust_legs
from twin.policies.sites import Sites
from twin.policies.street_access import StreetAccess
from twin.routing import Travel

Deviation = Literal["std", "peak"]
_LEAST_DRAG_M_S = 10


@dataclass(frozen=True)
class Forecast:
    """How a policy reads the cube. The default is the paper's baseline: daily means.

    With `hourly`, a leg takes the mean of the hour in which it is likely to be driven. `factor` multiplies all driving
    times. `deviation` is "std" or "peak": each leg is then protected against it on `gamma` of its links.
    """

    hourly: bool = False
    factor: float = 1.0
    deviation: Deviation | None = None
    deviation_k: float = 1
    gamma: float = 0
    keeps_windows: bool = True  # or else a leg may be driven at any time of the shift


class PathCosts(NamedTuple):
    """The paper's a and b, by which paths are chosen."""

    time_cost: float
    distance_cost: float


def link_graph(network: Network) -> LinkGraph:
    return LinkGraph(network.length_m, network.turn_from, network.turn_to, network.turn_delay_s)


def graph_for(access: StreetAccess, open_turns: OpenTurns) -> LinkGraph:
    """That of a vehicle, which keeps out of streets that are not for through traffic."""
    graph = link_graph(access.closures.network)
    return replace(graph, avoided=access.closures.local_turns, may_close=~np.all(open_turns.sets, axis=0))


def link_times_s(cube: xr.Dataset, forecast: Forecast, hours_s: tuple[float, float]) -> tuple[Floats, Floats]:
    """Mean and deviation by link and hour; a single column serves all hours."""
    # The peak deviation is measured from the daily mean, so it is added to that.
    by_hour = forecast.hourly and forecast.deviation != "peak"
    mean_s = link_means_s(cube) if by_hour else daily_mean_s(cube, hours_s)[:, None]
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
    """The paths between all sites, by forecast and travel. Neighbours that differ in Γ share their trees.

    A factor pads the times of paths that were found without it.
    """
    found = list[list[Legs]]()
    for shared, group in groupby(forecasts, key=lambda forecast: replace(forecast, gamma=0, factor=1)):
        of_cube, by_travel, alike = link_times_s(cube, shared, sites.hours_s), [], list(group)
        gammas = list(dict.fromkeys(forecast.gamma for forecast in alike))
        options = {"gammas": gammas, "method": method, **costs._asdict()}
        for access in sites.travels:
            places, ridden_s = Places(*access.parking.kerbs), access.network.driving_s[:, None]
            mean_s, deviation_s = (ridden_s, 0 * ridden_s) if access.roadway.is_ridden else of_cube
            period = sites.leg_hours() % mean_s.shape[1]
            open_turns = access.by_window if shared.keeps_windows else access.at_any_time
            graph = graph_for(access, open_turns)
            by_gamma = robust_legs(graph, places, mean_s, deviation_s, period, open_turns=open_turns, **options)
            by_travel.append([_with_ends(by_gamma[gammas.index(own.gamma)], access, own.factor) for own in alike])
        found += map(list, zip(*by_travel, strict=True))
    return found


def _with_ends(legs: Legs, access: StreetAccess, factor: float) -> Legs:
    return replace(legs, time_s=factor * access.slowness * (legs.time_s + access.network.ends_s(legs.distance_m)))


def least_travels(sites: Sites, cube: xr.Dataset) -> tuple[Travel, ...]:
    """By travel, the time and the distance that no path undercuts at any hour."""
    found = dict[object, Travel]()

    def least_travel(access: StreetAccess) -> Travel:
        network, parking = access.network, access.parking
        if (key := (id(network), parking.kerbs.link.tobytes())) not in found:
            link_s = (network.driving_s if access.roadway.is_ridden else least_s(cube).astype(float))[:, None]
            terms = link_graph(network), Places(*parking.kerbs), link_s, 0 * link_s, np.zeros_like(sites.leg_hours())
            [quickest], [shortest] = (
                robust_legs(*terms, gammas=[0], **PathCosts(*costs)._asdict()) for costs in ((1, 0), (0, 1))
            )
            may_walk = np.isfinite(parking.walks.on_foot_s(*parking.walks.all_pairs()))
            time_s, distance_m = (np.where(may_walk, 0, own) for own in (quickest.time_s, shortest.distance_m))
            # The air's drag would be greatest at the least times.
            found[key] = Travel(time_s, distance_m, driving_s=np.maximum(time_s, distance_m / _LEAST_DRAG_M_S))
        return found[key]

    return tuple(map(least_travel, sites.travels))
