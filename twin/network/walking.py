"""The last metres: from the kerb to a door, and from one door to the next while the vehicle stays parked."""

from typing import NamedTuple, Self

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial.distance import cdist

from twin.arrays import Bools, Floats, Ints
from twin.network.closures import Closures
from twin.network.model import Network
from twin.network.snap import Positions
from twin.network.stopping import WALKING_M_S, is_minor

# From the middle of a lane across the pavement and a forecourt. A stop's service time is taken to cover so much.
WITHIN_SERVICE_M = 25
_DETOUR = 1.3  # of a walk between two doors, over the straight line
_MOST_DETOUR = 2  # along the streets, over the limit on a walk


class Walks(NamedTuple):
    """By place."""

    doors_m: Floats  # east and north
    kerbs_m: Floats
    to_door_s: Floats  # one way, beyond what the service time covers
    in_reach: Bools  # by the place where the vehicle is parked, and the door

    @classmethod
    def of(
        cls,
        closures: Closures,
        kerbs: Positions,
        lonlat: Floats,
        covered_m: Floats,
        may_share: Bools,
        max_walk_m: float,
    ) -> Self:
        """A kerb that is not always within reach is shared only by the doors on its own link."""
        network, closing_link = closures.network, np.where(closures.core[kerbs.link], -1, kerbs.link)
        points = shapely.line_interpolate_point(network.lines[kerbs.link], kerbs.fraction, normalized=True)
        doors_m, kerbs_m = network.to_metres(lonlat), shapely.get_coordinates(points)
        in_reach = (cdist(kerbs_m, doors_m) <= max_walk_m) & (closing_link[:, None] == closing_link)
        in_reach &= may_share[:, None] & may_share
        parked, door = np.nonzero(in_reach & ~np.eye(len(lonlat), dtype=bool))
        is_near = _along_streets_m(network, kerbs, parked, door, _MOST_DETOUR * max_walk_m) <= _MOST_DETOUR * max_walk_m
        in_reach[parked, door] = is_near & ~_crosses_main_road(network, doors_m[parked], doors_m[door])
        return cls(doors_m, kerbs_m, (np.maximum(kerbs.offset_m - covered_m, 0) / WALKING_M_S).round(), in_reach)

    def in_groups(self, known_s: Floats) -> Self:
        """With walks only within groups whose doors are all in reach of each other's kerbs.

        A row of short walks then never leads too far from the vehicle. The nearest doors are grouped first, in the
        order in which their places become known.
        """
        one, other = np.nonzero(np.triu(self.in_reach & self.in_reach.T, 1))
        between_m = np.linalg.norm(self.doors_m[one] - self.doors_m[other], axis=1)
        group = np.arange(len(known_s))
        for pair in np.lexsort([between_m, np.maximum(known_s[one], known_s[other])]):
            joined = np.flatnonzero((group == group[one[pair]]) | (group == group[other[pair]]))
            if self.in_reach[np.ix_(joined, joined)].all():
                group[joined] = group[one[pair]]
        return self._replace(in_reach=self.in_reach & (group[:, None] == group))

    def all_pairs(self) -> tuple[Ints, Ints]:
        places = np.arange(len(self.to_door_s))
        return places[:, None], places

    def parked_apart_s(self, origin: Ints | int, destination: Ints | int) -> Floats:
        """Back to the vehicle, and later from it to the next door."""
        return np.where(np.equal(origin, destination), 0, self.to_door_s[origin] + self.to_door_s[destination])

    def on_foot_s(self, origin: Ints | int, destination: Ints | int) -> Floats:
        """From door to door, and what that adds to the way back to the vehicle. Infinite beyond the limit."""
        between_m = np.linalg.norm(self.doors_m[destination] - self.doors_m[origin], axis=-1)
        back_m, own_m = self.from_kerb_m(origin, destination), self.from_kerb_m(destination, destination)
        walk_s = ((_DETOUR * between_m + np.maximum(back_m - own_m, 0)) / WALKING_M_S).round()
        return np.where(self.in_reach[origin, destination], walk_s, np.inf)

    def from_kerb_m(self, parked: Ints | int, door: Ints | int) -> Floats:
        return np.asarray(np.linalg.norm(self.doors_m[door] - self.kerbs_m[parked], axis=-1))

    def saves_time(self, origin: Ints, destination: Ints, drive_s: Floats, onward: Bools) -> Bools:
        """For some pairs of places, whether walking on beats driving, to whichever `onward` place it goes next."""
        on_foot_s = self.on_foot_s(origin, destination) + catching_up(drive_s, origin, destination, onward)
        apart_s = drive_s[origin, destination] + self.parked_apart_s(origin, destination)
        return np.isfinite(apart_s) & (on_foot_s < apart_s)


def catching_up(drives: Floats, origin: Ints, destination: Ints, onward: Bools) -> Floats:
    """The most that the next drive takes more, for a vehicle that stayed at the origin. `drives` is a matrix."""
    with np.errstate(invalid="ignore"):
        more = drives[origin] - drives[destination]
    more[np.arange(len(more)), destination] = 0
    return np.asarray(np.fmax.reduce(more[:, onward], axis=1, initial=0))


def _crosses_main_road(network: Network, from_m: Floats, to_m: Floats) -> Bools:
    walks = shapely.linestrings(np.stack([from_m, to_m], axis=1))
    crossing, _ = shapely.STRtree(network.lines[~is_minor(network)]).query(walks, "crosses")
    return np.isin(np.arange(len(from_m)), crossing)


def _along_streets_m(network: Network, kerbs: Positions, origin: Ints, destination: Ints, limit_m: float) -> Floats:
    """Between kerbs, in either direction of any street. It is long where a river or a railway lies between them."""
    junctions = np.column_stack([network.from_junction, network.to_junction])
    pairs, first = np.unique(np.sort(junctions), axis=0, return_index=True)
    streets = csr_array((network.length_m[first], pairs.T), shape=(junctions.max() + 1,) * 2)
    ends, link_m = junctions[kerbs.link], network.length_m[kerbs.link, None]
    to_ends_m, found_m = link_m * np.column_stack([kerbs.fraction, 1 - kerbs.fraction]), np.zeros(len(origin))
    for place in np.unique(origin):
        from_ends_m = dijkstra(streets, directed=False, indices=ends[place], limit=limit_m)
        to_junction_m, others = (from_ends_m + to_ends_m[place, :, None]).min(axis=0), destination[origin == place]
        found_m[origin == place] = (to_junction_m[ends[others]] + to_ends_m[others]).min(axis=1)
    for street, end in ((kerbs.link, 0), (network.opposite[kerbs.link], 1)):
        direct_m = np.abs(to_ends_m[origin, 0] - to_ends_m[destination, end])
        found_m = np.where(kerbs.link[origin] == street[destination], np.minimum(found_m, direct_m), found_m)
    return found_m
