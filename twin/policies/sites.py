"""Where and when the stops are. Paths depend on this much of the job, and not on its loads or its prices."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.clock import hour_of
from twin.network import Network, Positions


class Size(NamedTuple):
    """Of a vehicle; 0 where it is not given."""

    height_m: float = 0
    weight_t: float = 0

    def fits(self, network: Network) -> Bools:
        """By link."""
        return (self.height_m <= network.max_height_m) & (self.weight_t <= network.max_weight_t)


@dataclass(frozen=True, eq=False)
class Sites:
    """The first place is a depot, each stop's follows, and then those of the other depots and ends."""

    network: Network
    positions: Positions
    windows_s: Floats  # of the stops
    hours_s: tuple[float, float]
    sizes: tuple[Size, ...] = (Size(),)  # of the vehicles, each of which has paths of its own

    def leg_times_s(self) -> Floats:
        """When entry i→j is likely to be driven: in the middle of i's window or, from a depot, of j's."""
        depots = [0, *range(1 + len(self.windows_s), len(self.positions.link))]
        windows_s = [self.hours_s, *self.windows_s, *[self.hours_s] * (len(depots) - 1)]
        middle_s = np.clip(windows_s, *self.hours_s).mean(axis=1)
        times_s = np.repeat(middle_s[:, None], len(middle_s), axis=1)
        times_s[depots] = middle_s
        return times_s

    def leg_hours(self) -> Ints:
        return hour_of(self.leg_times_s())
