"""The last metres: from the kerb to a door, and from one door to the next while the vehicle stays parked."""

from typing import NamedTuple, Self

import numpy as np
import shapely

from twin.arrays import Bools, Floats, Ints
from twin.network.closures import Closures
from twin.network.snap import Positions
from twin.network.stopping import WALKING_M_S

# From the middle of a lane across the pavement and a forecourt. A stop's service time is taken to cover so much.
WITHIN_SERVICE_M = 25
_DETOUR = 1.3  # of a walk between two doors, over the straight line


class Walks(NamedTuple):
    """By place."""

    doors_m: Floats  # east and north
    kerbs_m: Floats
    to_door_s: Floats  # one way, beyond what the service time covers
    may_share: Bools  # a parking stop with a neighbour
    closing_link: Ints  # that of a kerb which is not always within reach, or -1; only its own doors share it
    max_walk_m: float = 0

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
        network, closing_link = closures.network, np.where(closures.core[kerbs.link], -1, kerbs.link)
        points = shapely.line_interpolate_point(network.lines[kerbs.link], kerbs.fraction, normalized=True)
        to_door_s = (np.maximum(kerbs.offset_m - covered_m, 0) / WALKING_M_S).round()
        return cls(
            network.to_metres(lonlat), shapely.get_coordinates(points), to_door_s, may_share, closing_link, max_walk_m
        )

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
        return np.where(self.may_share[origin] & self.is_in_reach(origin, destination), walk_s, np.inf)

    def is_in_reach(self, parked: Ints | int, door: Ints | int) -> Bools:
        is_alike = self.may_share[door] & (self.closing_link[parked] == self.closing_link[door])
        return np.asarray(is_alike & (self.from_kerb_m(parked, door) <= self.max_walk_m))

    def from_kerb_m(self, parked: Ints | int, door: Ints | int) -> Floats:
        return np.asarray(np.linalg.norm(self.doors_m[door] - self.kerbs_m[parked], axis=-1))

    def saves_time(self, origin: Ints, destination: Ints, drive_s: Floats) -> Bools:
        """For some pairs of places, whether walking on beats driving, wherever the vehicle goes next."""
        on_foot_s = self.on_foot_s(origin, destination) + catching_up(drive_s, origin, destination)
        apart_s = drive_s[origin, destination] + self.parked_apart_s(origin, destination)
        return np.isfinite(apart_s) & (on_foot_s < apart_s)


def catching_up(drives: Floats, origin: Ints, destination: Ints) -> Floats:
    """The most that the next drive takes more, for a vehicle that stayed at the origin. `drives` is a matrix."""
    with np.errstate(invalid="ignore"):
        more = drives[origin] - drives[destination]
    more[np.arange(len(more)), destination] = 0
    return np.asarray(np.fmax.reduce(more, axis=1, initial=0))
