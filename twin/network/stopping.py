"""Where a van may stop for a door: the one rule for the ends of a trip, in plans, replays, matrices and estimates.

It may stop at the nearest kerb, across a minor street, or at a nearby corner on any street that leads into it. The
walk back to the nearest kerb counts as time of the trip, so a van stops elsewhere only if that saves a longer drive.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from twin.arrays import Bools, Floats, Ints
from twin.network.model import Network, RoadClass
from twin.network.snap import Positions

WALKING_M_S = 1.2  # with a trolley
_CROSSING_S = 10
_CORNER_M = 50  # at most, along the street to the middle of the junction
_JUNCTION_M = 15  # of that lie within the junction


class Kerb(NamedTuple):
    """A point on a link. One that is nearest to a door has the `others` at which a van may stop for it."""

    link: int
    fraction: float
    walk_s: float = 0
    others: tuple["Kerb", ...] = ()

    def on(self, link: int) -> "Kerb":
        """Where a leg begins or ends whose path does so on this link."""
        return next((kerb for kerb in self.others if kerb.link == link), self)


class Kerbs(NamedTuple):
    """By place and choice, the nearest first. The walk is infinite where there is no such choice."""

    link: Ints
    fraction: Floats
    walk_s: Floats

    @property
    def is_off_map(self) -> Bools:
        return np.isinf(self.walk_s[:, 0])

    def of(self, places: Ints | Bools | slice) -> "Kerbs":
        return Kerbs._make(np.ascontiguousarray(column[places]) for column in self)

    @classmethod
    def of_listed(cls, places: Sequence[Kerb]) -> "Kerbs":
        width = max(1 + len(place.others) for place in places)
        padded = [[place, *place.others, *[place._replace(walk_s=np.inf)] * width][:width] for place in places]
        return cls._make(np.array([[kerb[field] for kerb in row] for row in padded]) for field in range(3))

    def listed(self) -> list[Kerb]:
        def place(*columns: list) -> Kerb:
            nearest, *others = map(Kerb, *columns)
            return nearest._replace(others=tuple(kerb for kerb in others if kerb.walk_s < np.inf))

        return list(map(place, *(column.tolist() for column in self)))

    def on(self, places: Ints, links: Ints) -> tuple[Floats, Floats]:
        """As `Kerb.on`, for many legs: the fraction and the walk of each."""
        choice = np.argmax((self.link[places] == links[:, None]) & np.isfinite(self.walk_s[places]), axis=1)
        return self.fraction[places, choice], self.walk_s[places, choice]


def kerbs_for(network: Network, nearest: Positions, own_side: Bools | bool = False) -> Kerbs:
    """A place that insists on its `own_side` has the nearest kerb alone."""
    link, fraction = nearest.link, nearest.fraction
    across = np.where(is_minor(network)[link], network.opposite[link], -1)
    corner_m = np.minimum(fraction, 1 - fraction) * network.length_m[link]
    corner = np.where(fraction < 0.5, network.from_junction[link], network.to_junction[link])
    approaches = np.where((corner_m <= _CORNER_M)[:, None], network.approaches[corner], -1)
    approaches[(approaches == link[:, None]) | (approaches == across[:, None])] = -1
    corner_s = _CROSSING_S + np.maximum(corner_m - _JUNCTION_M, 0) / WALKING_M_S
    links = np.column_stack([link, across, approaches])
    fractions = np.column_stack([fraction, 1 - fraction, np.ones(approaches.shape)])
    walk_s = np.column_stack([0 * corner_s, np.full(len(link), _CROSSING_S), *[corner_s] * approaches.shape[1]])
    can_stop = network.connected & ~shapely.is_missing(network.kerbs)
    is_choice = (links >= 0) & can_stop[links] & (network.connected[link] & ~np.asarray(own_side))[:, None]
    is_choice[:, 0] = True
    return Kerbs(np.where(is_choice, links, link[:, None]), fractions, np.where(is_choice, walk_s, np.inf))


def is_minor(network: Network) -> Bools:
    """One can cross it with a trolley, and a van can turn round in it."""
    return (network.road_class >= RoadClass.TERTIARY) & (network.lanes + network.lanes[network.opposite] <= 2)
