"""A cheap estimate for sites all over the map: what it costs to drive to the trips' first stops and from their last."""

import numpy as np
import pandas as pd
import shapely
import xarray as xr
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from twin.arrays import Floats, Ints
from twin.campaign.kinds.cell import ROWS_FILE
from twin.cube import daily_mean_s
from twin.network import Network
from twin.pipeline.step import Build, stored
from twin.policies import PathCosts

_SQUARES = 900  # over the map's box
_LEAST_SIDE_M = 100
_TREES_AT_ONCE = 200


@stored("sites", "Screening the map")
def screen_sites(
    build: Build,
    network: Network,
    cube: xr.Dataset,
    costs: PathCosts,
    hours_s: tuple[float, float],
    trip_ends: list[list[int]],
    plans: int,
    depot_link: int,
) -> None:
    """A row for each square, whose `estimate` is what its site adds to the cost of a day at the present depot.

    `trip_ends` has the first and the last link of all trips in so many `plans`.
    """
    link_cost = costs.time_cost * daily_mean_s(cube, hours_s) + costs.distance_cost * network.length_m
    turn_cost = (link_cost[network.turn_from] + link_cost[network.turn_to]) / 2 + costs.time_cost * network.turn_delay_s
    graph = network.turn_graph(turn_cost.clip(min=1e-12))
    firsts, lasts = np.array(trip_ends, int).reshape(-1, 2).T
    daily = (_from_all(graph.T, firsts, depot_link) + _from_all(graph, lasts[lasts >= 0], depot_link)) / plans
    sites = _sites(network)
    sites = sites.assign(estimate=daily[sites["link"]])
    sites[np.isfinite(sites["estimate"])].to_parquet(build.folder / ROWS_FILE, index=False)


def _from_all(graph: csr_array, sources: Ints, depot_link: int) -> Floats:
    """For each link, the summed cost from all of these, less that to the depot."""
    links, counts = np.unique(sources, return_counts=True)
    total = np.zeros(graph.shape[0])
    for first in range(0, len(links), _TREES_AT_ONCE):
        some = slice(first, first + _TREES_AT_ONCE)
        costs = dijkstra(graph, indices=links[some])
        is_joined = np.isfinite(costs[:, depot_link])
        total += (counts[some, None] * costs)[is_joined].sum(axis=0)
    return total - total[depot_link]


def _sites(network: Network) -> pd.DataFrame:
    """In each square, the kerb nearest to its middle on a street that is always open."""
    links = np.flatnonzero(network.connected & (network.link_rules == 0) & ~shapely.is_missing(network.kerbs))
    at_m = shapely.get_coordinates(shapely.line_interpolate_point(network.kerbs[links], 0.5, normalized=True))
    side_m = max(np.sqrt(np.ptp(at_m, axis=0).prod() / _SQUARES), _LEAST_SIDE_M) if len(links) else _LEAST_SIDE_M
    middle_m = (np.floor(at_m / side_m) + 0.5) * side_m
    lon, lat = network.to_lonlat(at_m).round(6).T
    sites = pd.DataFrame({"link": links, "street": network.name[links], "lon": lon, "lat": lat, "side_m": side_m})
    sites = sites.assign(east_m=middle_m[:, 0], north_m=middle_m[:, 1])
    nearest_first = sites.iloc[np.argsort(np.linalg.norm(at_m - middle_m, axis=1), kind="stable")]
    return nearest_first.drop_duplicates(["east_m", "north_m"]).sort_values("link")
