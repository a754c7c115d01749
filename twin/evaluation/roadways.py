"""The network on which one kind of vehicle moves, and where it stops."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from twin.network import CycleNetwork, Kerb, Network, Walks
from twin.traffic import Leg, Variability

# Assumed. A rider meets other signals on each trip, but neither the day's congestion nor the city's level.
RIDING_SPREAD = Variability.assumed(day_sd=0, trip_sd=0.15)


class Roadway(NamedTuple):
    network: Network
    kerbs: Sequence[Kerb]  # by place
    walks: Walks | None = None
    slowness: float = 1  # on all its times
    open_spans_s: Mapping[int, Sequence[tuple[float, float]]] = MappingProxyType({})  # of places whose way closes

    @property
    def is_ridden(self) -> bool:
        """Its times are its network's own, and not the cube's."""
        return isinstance(self.network, CycleNetwork)

    def ridden_s(self, leg: Leg) -> float:
        return float(leg.driven @ self.network.driving_s[leg.links] + leg.turn_s.sum())

    def standing(self, kerb: Kerb) -> Leg:
        """A leg that the vehicle does not drive."""
        here = Kerb(kerb.link, kerb.fraction)
        return Leg.along(self.network, np.array([kerb.link]), here, here)
