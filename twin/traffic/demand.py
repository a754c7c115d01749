"""A typical day's traffic: the trips, and the capacities that go with them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from twin.arrays import Floats, Ints
from twin.network import Network
from twin.traffic.capacity import fitted_capacity_per_h, lanes_needed
from twin.traffic.own_model import OwnModel
from twin.traffic.quick import sample_size
from twin.traffic.routes import Routes

# A link has one queue for all its turns, so a full link blocks far more traffic than a real one. With no more than the
# real room, a rise in demand of 15 % locked the map of a city that really carries it.
USUAL_ROOM, AMPLE_ROOM = 3, 100

# Where a van stands in a microscopic replay. With "double" it blocks a lane only if there is another.
Parking = Literal["double", "in_lane", "off_street"]

# An assumed working day in a European city, in per cent of its trips: no measured profile of Kraków is public.
_PER_CENT = [0.6, 0.4, 0.3, 0.3, 0.6, 1.9, 4.8, 6.9, 6.8, 5.9, 5.5, 5.5]
_PER_CENT += [5.7, 6.0, 6.7, 7.2, 7.2, 6.9, 6.0, 4.9, 3.8, 2.9, 2.0, 1.2]
DEFAULT_PROFILE = np.array(_PER_CENT) / sum(_PER_CENT)


@dataclass(frozen=True, eq=False)
class Demand:
    route_links: Ints
    route_starts: Ints
    trips: Floats  # expected, by hour and route
    saturation: float  # of the signals, in their busiest hour
    friction_s: Floats | float = 0  # by hour and link, on a typical day
    speed_sd: float = 0.22  # between drivers. Without friction, this much stands for all that slows a street

    @property
    def routes(self) -> Routes:
        return Routes(self.route_links, self.route_starts)

    def flows_per_h(self, network: Network) -> Floats:
        """By hour and link."""
        return self.trips @ self.routes.link_use(network)

    def peak_per_h(self, network: Network) -> Floats:
        return self.flows_per_h(network).max(axis=0)

    def lanes(self, network: Network) -> Ints:
        return lanes_needed(network, self.peak_per_h(network))

    def capacity_per_h(self, network: Network) -> Floats:
        return fitted_capacity_per_h(network, self.lanes(network), self.peak_per_h(network), self.saturation)


@dataclass(frozen=True, eq=False)
class TrafficModel:
    """All that SUMO needs to simulate any day."""

    network: Network
    net_file: Path
    demand: Demand | OwnModel
    mode: Literal["meso", "micro"] = "meso"
    quick: bool = False
    settled: Demand | None = None  # the routes under a what-if; the capacities stay those of `demand`
    parking: Parking = "double"
    room: float = USUAL_ROOM  # for queues on a link, over what its lanes really hold
    period_s: tuple[float, float] | None = None  # of the user's own model, once it has been run

    @property
    def offset_s(self) -> float:
        """The time of day at which SUMO's clock shows 0."""
        return self.demand.offset_s if isinstance(self.demand, OwnModel) else 0

    @property
    def has_fitted_capacities(self) -> bool:
        """Any other city is simulated as its map has it."""
        return isinstance(self.demand, Demand) and self.mode == "meso"

    @property
    def sample(self) -> int:
        """How many vehicles each simulated one stands for."""
        return sample_size(self._trips) if self.quick and self.has_fitted_capacities else 1

    @property
    def simulated_trips(self) -> float:
        """On a typical day; 0 for the user's own routes, which are not counted."""
        return self._trips / self.sample

    @property
    def _trips(self) -> float:
        return float(self.demand.trips.sum()) if isinstance(self.demand, Demand) else 0
