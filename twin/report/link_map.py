"""A still map of the streets, each drawn in the style of its kind."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from twin.arrays import Ints
from twin.network import Network

_SIDE = 1500  # units along the longer side


@dataclass(frozen=True)
class LinkMap:
    width: int
    height: int
    paths: dict[str, str]  # SVG path data by style, in the order of drawing


def link_map(network: Network, kind: Ints, styles: Sequence[str]) -> LinkMap:
    """`kind` is each link's index into `styles`."""
    west, south, east, north = shapely.total_bounds(network.lines)
    unit_m = max(east - west, north - south, 1) / _SIDE
    lines = shapely.simplify(network.lines, unit_m)

    def path(line: shapely.LineString) -> str:
        points = ((shapely.get_coordinates(line) - [west, north]) / [unit_m, -unit_m]).round().astype(int)
        return "M{} {}l".format(*points[0]) + " ".join(map(str, np.diff(points, axis=0).ravel()))

    paths = {style: "".join(map(path, lines[kind == number])) for number, style in enumerate(styles)}
    return LinkMap(max(round((east - west) / unit_m), 1), max(round((north - south) / unit_m), 1), paths)
