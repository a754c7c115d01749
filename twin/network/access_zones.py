"""Areas that bar or charge some vehicles at some hours, such as a clean air zone."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from twin.arrays import Floats
from twin.network.model import Network

Ring = tuple[tuple[float, float], ...]  # longitude and latitude
Area = tuple[tuple[Ring, ...], ...]  # polygons, each an outline and its holes


class Zone(NamedTuple):
    name: str
    area: Area
    spans_s: tuple[tuple[float, float], ...]  # in which its rules hold

    def is_in_force(self, from_s: float, until_s: float) -> bool:
        return any(from_s < end_s and start_s <= until_s for start_s, end_s in self.spans_s)


@lru_cache(64)
def metres_inside(network: Network, area: Area) -> Floats:
    """By link. One that has any belongs to the area."""
    rings = ([network.to_metres(np.array(ring)) for ring in polygon] for polygon in area)
    shape = shapely.union_all([shapely.make_valid(shapely.Polygon(outline, holes)) for outline, *holes in rings])
    shapely.prepare(shape)
    inside_m, near = np.zeros(network.size), shapely.intersects(shape, network.lines)
    lines = network.lines[near]
    share = shapely.length(shapely.intersection(lines, shape)) / np.maximum(shapely.length(lines), 1e-9)
    inside_m[near] = share * network.length_m[near]
    return inside_m
