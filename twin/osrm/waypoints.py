"""Where a request's coordinates meet the streets."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import shapely

from twin.arrays import Bools, Floats
from twin.network import Kerbs, Network, Positions, kerbs_for, snap
from twin.osrm.request import Request, RequestError
from twin.trips import TravelTimes

_STRIDE = 0.01  # of a link, over which its direction is taken
_BENT_M = 15  # this near a junction, a line bends from its lane to the junction's middle


@dataclass(frozen=True, eq=False)
class Waypoints:
    kerbs: Kerbs
    lonlat: Floats  # of the nearest kerbs
    described: list[dict[str, Any]]

    @classmethod
    def of(cls, times: TravelTimes, request: Request, keeps_direction: Bools | bool = False) -> Self:
        """A coordinate with a bearing or an approach, or one that `keeps_direction`, has its nearest kerb alone."""
        network, lonlat = times.network, request.lonlat
        departs_s = np.full(len(lonlat), request.timing.depart_s)
        nearest = times.parking.nearest(lonlat, departs_s) if times.parking else snap(network, lonlat)
        bearings, approaches = request.by_coordinate("bearings"), np.array(request.by_coordinate("approaches"))
        for index in np.flatnonzero(bearings).tolist():
            _turn_to_bearing(network, nearest, index, lonlat[index], *map(int, bearings[index].split(",")))
        is_across = (approaches == "opposite") & (network.opposite[nearest.link] >= 0)
        nearest.link[is_across] = network.opposite[nearest.link[is_across]]
        nearest.fraction[is_across] = 1 - nearest.fraction[is_across]
        radiuses_m = [float(radius.replace("unlimited", "") or "inf") for radius in request.by_coordinate("radiuses")]
        if len(lost := np.flatnonzero(nearest.offset_m > radiuses_m)):
            raise _no_segment(lost[0])
        is_fixed = np.array(list(map(bool, bearings))) | np.isin(approaches, ["curb", "opposite"]) | keeps_direction
        snapped = network.to_lonlat(network.along_m(nearest.link, nearest.fraction)).round(6)
        hint = {"hint": ""} if request.options.get("generate_hints") != "false" else {}
        columns = network.name[nearest.link].tolist(), snapped.tolist(), nearest.offset_m.round(1).tolist()
        described = [
            dict(zip(("name", "location", "distance"), row, strict=True)) for row in zip(*columns, strict=True)
        ]
        return cls(kerbs_for(network, nearest, is_fixed), snapped, [waypoint | hint for waypoint in described])


def bearings_deg(lines: np.ndarray, fraction: Floats | float) -> Floats:
    """Clockwise from north, at that share of each line."""
    bent = _BENT_M / np.maximum(shapely.length(lines), 2 * _BENT_M)
    fraction = np.clip(fraction, bent, 1 - bent)
    before, after = (_points_m(lines, np.clip(fraction + stride, 0, 1)) for stride in (-_STRIDE, _STRIDE))
    return np.degrees(np.arctan2(*(after - before).T)) % 360


def turned_deg(from_deg: Floats | float, to_deg: Floats | float) -> Floats:
    """To the right, from -180 to 180."""
    return (np.subtract(to_deg, from_deg) + 180) % 360 - 180


def _points_m(lines: np.ndarray, fraction: Floats | float) -> Floats:
    return shapely.get_coordinates(shapely.line_interpolate_point(lines, fraction, normalized=True))


def _turn_to_bearing(network: Network, nearest: Positions, index: int, lonlat: Floats, bearing: int, by: int) -> None:
    if not (0 <= bearing <= 360 and 0 <= by <= 180):
        raise RequestError("InvalidOptions", "A bearing runs from 0 to 360, and its range from 0 to 180")
    fraction = shapely.line_locate_point(network.lines, shapely.points(network.to_metres(lonlat)), normalized=True)
    fits = np.abs(turned_deg(bearing, bearings_deg(network.lines, np.nan_to_num(fraction)).round())) <= by
    if not (among := fits & network.connected).any():
        raise _no_segment(index)
    for column, [value] in zip(vars(nearest).values(), vars(snap(network, lonlat, among)).values(), strict=True):
        column[index] = value


def _no_segment(index: int) -> RequestError:
    """VROOM reads the index out of these very words."""
    return RequestError("NoSegment", f"Could not find a matching segment for coordinate {index}")
