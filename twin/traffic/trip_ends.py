"""Where trips begin and end: at the gates on the map's border, and along the streets inside."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from twin.arrays import Bools, Floats, Ints
from twin.network import Network, RoadClass

GATE_SHARE = 0.4
_BORDER_M = 300
_RESIDENTS_SHARE = 0.5  # the other trip ends are at work, shops and schools, taken to follow the streets
_RESIDENTS_REACH_M = 400
_GATE_WEIGHT_PER_LANE = np.array([4.0, 3.0, 2.0, 1.4, 0.8, 0.0])  # by road class


@dataclass(frozen=True, eq=False)
class TripEnds:
    """Weights over links; each sums to 1, or to 0 where there are no gates or no residents."""

    inside: Floats
    entries: Floats
    exits: Floats
    residents: Floats


def find_trip_ends(network: Network, population: pd.DataFrame | None) -> TripEnds:
    streets = network.connected & network.open_to_cars & (network.road_class > RoadClass.TRUNK) & ~network.in_tunnel
    inside = shares(network.length_m * (streets if streets.any() else network.open_to_cars))
    residents = np.zeros(network.size) if population is None else shares(_residents(network, inside, population))
    if residents.any():
        inside = _RESIDENTS_SHARE * residents + (1 - _RESIDENTS_SHARE) * inside
    onward = network.turn_open_to_cars & ~network.turn_reverses
    gate_weight = _GATE_WEIGHT_PER_LANE[network.road_class] * network.lanes * network.open_to_cars
    return TripEnds(
        inside=inside,
        entries=shares(gate_weight * _loose_at_border(network, network.turn_to[onward], point=0)),
        exits=shares(gate_weight * _loose_at_border(network, network.turn_from[onward], point=-1)),
        residents=residents,
    )


def _loose_at_border(network: Network, joined_links: Ints, point: int) -> Bools:
    border = shapely.multipoints(network.to_metres(network.shape_lonlat)).convex_hull.boundary
    near = shapely.distance(shapely.get_point(network.lines, point), border) < _BORDER_M
    return near & (np.bincount(joined_links, minlength=network.size) == 0)


def _residents(network: Network, street_share: Floats, population: pd.DataFrame) -> Floats:
    """Each cell's residents, spread over the streets nearest to it."""
    distance_m, cell = KDTree(network.to_metres(population[["lon", "lat"]].to_numpy())).query(network.middles_m)
    share = street_share * (distance_m < _RESIDENTS_REACH_M)
    cell_total = np.bincount(cell, share, len(population))[cell]
    return population["residents"].to_numpy()[cell] * share / np.where(cell_total > 0, cell_total, 1)


def shares(weights: Floats) -> Floats:
    return weights / (weights.sum() or 1)
