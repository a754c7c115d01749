"""Journeys on the map: their ends, and their paths under given times."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.clock import hour_of
from twin.learning.ends import Ends, KerbFinder
from twin.learning.router import Paths, quickest_paths
from twin.network import Network

_USUAL_TRIP_S = 600


class Routed(NamedTuple):
    paths: Paths
    depart_s: Floats
    length_m: Floats
    middle_m: Floats  # between the ends


@dataclass(frozen=True, eq=False)
class Trips:
    network: Network
    origins: Ends
    goals: Ends
    depart_s: Floats

    @classmethod
    def placed(cls, network: Network, table: pd.DataFrame) -> Self:
        finder = KerbFinder(network)
        origins, goals = (finder.ends(table[[f"{end}_lon", f"{end}_lat"]].to_numpy(float)) for end in ("from", "to"))
        return cls(network, origins, goals, table["depart_s"].to_numpy(float))

    def of(self, chosen: Ints | Bools | slice) -> "Trips":
        return Trips(self.network, self.origins.of(chosen), self.goals.of(chosen), self.depart_s[chosen])

    def routed(self, link_s: Floats, turn_s: Floats) -> Routed:
        """`link_s` runs over [link, hour]."""
        network, hour = self.network, hour_of(self.depart_s + _USUAL_TRIP_S / 2)
        paths = quickest_paths(network, link_s.T, turn_s, hour, self.origins, self.goals)
        middle_m = (network.middles_m[self.origins.link[:, 0]] + network.middles_m[self.goals.link[:, 0]]) / 2
        return Routed(paths, self.depart_s, paths.total(paths.driven * network.length_m[paths.link]), middle_m)
