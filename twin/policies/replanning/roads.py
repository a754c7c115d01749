"""What the roads usually take: to judge a day's pace by, and to find a way round an incident."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.cube import link_means_s
from twin.evaluation import Driven
from twin.network import Kerb, Kerbs, Network
from twin.paths import OpenTurns, Places, robust_legs
from twin.policies.street_access import StreetAccess
from twin.policies.times import PathCosts, graph_for
from twin.traffic import Leg, Slowdown

# Trips of seven minutes vary by a quarter and whole days by a twelfth, so an hour of driving tells as much as is known
# before the day begins.
_PRIOR_S = HOUR_S
_LEAST_SPEED_FACTOR = 1e-3  # stands for a closed road


class UsualRoads:
    def __init__(self, network: Network, cube: xr.Dataset, costs: PathCosts) -> None:
        self._network, self._costs = network, costs
        self._mean_s = link_means_s(cube).T

    def leg_s(self, leg: Leg, depart_s: float) -> float:
        return float(self._at(depart_s)[leg.links] @ leg.driven + leg.turn_s.sum())

    def pace(self, driven: Sequence[Driven]) -> float:
        """The factor on the usual times that the legs so far speak for."""
        usual_s = sum(self.leg_s(own.leg, own.depart_s) for own in driven)
        return (_PRIOR_S + sum(own.taken_s for own in driven)) / (_PRIOR_S + usual_s)

    def best_leg(
        self, access: StreetAccess, start: Kerb, end: Kerb, now_s: float, incidents: Sequence[Slowdown] = ()
    ) -> Leg | None:
        """Each incident is taken to last. There is none without a path that stays open for long enough."""
        mean_s = access.network.driving_s if access.roadway.is_ridden else self._at(now_s).copy()
        for incident in incidents:
            links, factor = list(incident.links), max(incident.speed_factor, _LEAST_SPEED_FACTOR)
            mean_s[links] = np.maximum(mean_s[links], self._network.driving_s[links] / factor)
        places = Places(*Kerbs.of_listed([start, end]))
        times = mean_s[:, None], np.zeros((len(mean_s), 1)), np.zeros((2, 2), int)
        closures = access.closures
        open_turns = OpenTurns([closures.open_turns(closures.during((now_s, now_s + access.reach_s)))], times[2])
        options = {"gammas": [0], "open_turns": open_turns, **self._costs._asdict()}
        [legs] = robust_legs(graph_for(access, open_turns), places, *times, **options)
        links_driven = legs.links(0, 1)
        return Leg.along(access.network, links_driven, start, end) if len(links_driven) else None

    def _at(self, time_s: float) -> Floats:
        return self._mean_s[int(time_s // HOUR_S) % 24]
