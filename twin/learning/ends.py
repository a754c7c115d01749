"""Where a journey may have begun or ended. A point beside a one-way street or a dual carriageway has several kerbs."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from twin.arrays import Bools, Floats, Ints
from twin.network import Network, RoadClass

FARTHEST_M = 300
_CANDIDATES = 6
_MARK_EVERY_M = 10
_MARKS_SEARCHED = 40
_GPS_ERROR_M = 20
_HANDICAP_S = 50  # of a kerb that is that much further from the point than the nearest
_CHUNK = 20_000


class Ends(NamedTuple):
    """By point and candidate. The handicap counts in the choice alone, and is infinite where there is no candidate."""

    link: Ints
    fraction: Floats
    handicap_s: Floats

    @property
    def is_off_map(self) -> Bools:
        return np.isinf(self.handicap_s[:, 0])

    def of(self, points: Ints | Bools | slice) -> "Ends":
        return Ends._make(np.ascontiguousarray(column[points]) for column in self)


class KerbFinder:
    def __init__(self, network: Network) -> None:
        can_stop = network.connected & ~network.in_tunnel & (network.road_class != RoadClass.MOTORWAY)
        links = np.flatnonzero(can_stop if can_stop.any() else network.connected)
        marks = np.ceil(network.length_m[links] / _MARK_EVERY_M).astype(int).clip(min=1)
        self._network, self._link = network, np.repeat(links, marks).astype(np.int32)
        before = np.arange(marks.sum()) - np.repeat(np.cumsum(marks) - marks, marks)
        self._fraction = ((before + 0.5) / np.repeat(marks, marks)).astype(np.float32)
        points = shapely.line_interpolate_point(network.lines[self._link], self._fraction, normalized=True)
        self._tree = KDTree(shapely.get_coordinates(points))

    def ends(self, lonlat: Floats) -> Ends:
        metres = self._network.to_metres(lonlat)
        chunks = [self._nearest(chunk) for chunk in np.array_split(metres, len(metres) // _CHUNK + 1)]
        return Ends(*map(np.concatenate, zip(*chunks, strict=True)))

    def _nearest(self, metres: Floats) -> Ends:
        distance_m, mark = self._tree.query(metres, _MARKS_SEARCHED)
        mark = mark.clip(max=len(self._link) - 1)
        # Only the nearest mark of each link counts.
        by_link = np.argsort(self._link[mark], axis=1, kind="stable")
        is_repeat = np.zeros(mark.shape, bool)
        np.put_along_axis(is_repeat, by_link[:, 1:], np.diff(np.sort(self._link[mark], axis=1), axis=1) == 0, axis=1)
        distance_m = distance_m.clip(max=2 * FARTHEST_M)
        handicap_s = _HANDICAP_S * (distance_m**2 - distance_m[:, :1] ** 2) / _GPS_ERROR_M**2
        handicap_s[is_repeat | (distance_m > FARTHEST_M)] = np.inf
        best = np.argsort(handicap_s, axis=1, kind="stable")[:, :_CANDIDATES]
        mark, handicap_s = (np.take_along_axis(each, best, axis=1) for each in (mark, handicap_s))
        return Ends(self._link[mark], self._fraction[mark], handicap_s.astype(np.float32))
