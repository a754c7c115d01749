"""Placing points on the network."""

from dataclasses import dataclass

import numpy as np
import shapely

from twin.arrays import Floats, Ints
from twin.network.model import Network, RoadClass

# A microscopic vehicle cannot stop with its front at the very start of a link.
_END_MARGIN_M = 6.0


@dataclass(frozen=True, eq=False)
class Positions:
    link: Ints
    fraction: Floats  # of the link's length
    offset_m: Floats  # from the point to the street


def snap(network: Network, lonlat: Floats) -> Positions:
    """The nearest place to each point where a van can stop, and which it can reach and leave."""
    can_stop = network.connected & ~network.in_tunnel & (network.road_class != RoadClass.MOTORWAY)
    candidates = np.flatnonzero(can_stop if can_stop.any() else network.connected)
    points = shapely.points(network.to_metres(np.reshape(lonlat, (-1, 2))))
    link = candidates[shapely.STRtree(network.lines[candidates]).nearest(points)]
    fraction = shapely.line_locate_point(network.lines[link], points, normalized=True)
    margin = np.minimum(_END_MARGIN_M / network.length_m[link], 0.5)
    fraction = np.nan_to_num(fraction, nan=0.5).clip(margin, 1 - margin)
    return Positions(link, fraction, shapely.distance(network.lines[link], points))
