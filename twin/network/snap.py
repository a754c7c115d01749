"""Placing points on the network."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np
import shapely

from twin.arrays import Bools, Floats, Ints
from twin.network.model import Network

# A microscopic vehicle cannot stop with its front at the very start of a link.
_END_MARGIN_M = 6.0
# The farthest that a stop on a street out of the vans' reach is served from another one.
FARTHEST_WALK_M = 500
_ACROSS_A_GAP_M = 50  # where the map shows no way to walk


@dataclass(frozen=True, eq=False)
class Positions:
    link: Ints
    fraction: Floats  # of the link's length
    offset_m: Floats  # from the point to the street


def snap(network: Network, lonlat: Floats, among: Bools | None = None) -> Positions:
    """The nearest place to each point where a van can stop, `among` links that it can reach and leave."""
    return _nearest(network, lonlat, network.connected if among is None else among)


def place_stops(network: Network, lonlat: Floats) -> Positions:
    """As `snap`, for a depot and then its stops. One on an island stays there, so that no path leads to it."""
    own = _nearest(network, lonlat, np.ones(network.size, bool))
    near = snap(network, lonlat)
    if _is_cut_off(network, own, near)[0] and (home := network.connected_with(own.link[0])).sum() > 1:
        near = _nearest(network, lonlat, home)
    stays = _is_cut_off(network, own, near)
    return Positions(*(np.where(stays, *pair) for pair in zip(astuple(own), astuple(near), strict=True)))


def kerbs_near(network: Network, lonlat: Floats, within_m: float) -> Iterator[Positions]:
    """For one point, the nearest place on each link where a van can stop, nearest first."""
    away_m = shapely.distance(network.kerbs, shapely.points(network.to_metres(lonlat)))
    near = np.flatnonzero(away_m <= within_m)
    for link in near[np.argsort(away_m[near], kind="stable")]:
        yield _nearest(network, lonlat, np.arange(network.size) == link)


def out_of_reach(network: Network, positions: Positions) -> Bools:
    """For each position, whether a van from the first one cannot get there and back."""
    return ~network.connected_with(positions.link[0])[positions.link]


def _is_cut_off(network: Network, own: Positions, near: Positions) -> Bools:
    is_on_own_street = own.offset_m < np.minimum(near.offset_m / 2, FARTHEST_WALK_M)
    farthest_m = np.where(network.land[own.link] == network.land[near.link], FARTHEST_WALK_M, _ACROSS_A_GAP_M)
    return is_on_own_street & (near.offset_m > farthest_m)


def _nearest(network: Network, lonlat: Floats, among: Bools) -> Positions:
    can_stop = among & ~shapely.is_missing(network.kerbs)
    candidates = np.flatnonzero(can_stop if can_stop.any() else among)
    kerbs = network.kerbs if can_stop.any() else network.lines
    points = shapely.points(network.to_metres(np.reshape(lonlat, (-1, 2))))
    link = candidates[shapely.STRtree(kerbs[candidates]).nearest(points)]
    is_partial = shapely.get_type_id(kerbs[link]) == shapely.GeometryType.MULTILINESTRING
    places = np.where(is_partial, shapely.get_point(shapely.shortest_line(kerbs[link], points), 0), points)
    fraction = shapely.line_locate_point(network.lines[link], places, normalized=True)
    margin = np.minimum(_END_MARGIN_M / network.length_m[link], 0.5)
    fraction = np.nan_to_num(fraction, nan=0.5).clip(margin, 1 - margin)
    return Positions(link, fraction, shapely.distance(kerbs[link], points))
