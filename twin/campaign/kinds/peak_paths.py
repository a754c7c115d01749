"""What the studies of single paths share: random places, and times as in the paper's §4.2."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.campaign.kinds.cell import Gamma
from twin.campaign.orders import random_lonlat
from twin.cube.views import peak_of
from twin.network import Network, snap
from twin.paths import LinkGraph, Places, path_costs_from_weights
from twin.paths.checks import budget
from twin.paths.links import expand
from twin.paths.problem import Query, make_objective
from twin.pipeline.graph import Graph
from twin.pipeline.step import Step, view
from twin.policies.times import Forecast, link_graph, link_times_s


@dataclass(frozen=True, eq=False)
class Streets:
    network: Network
    mean_s: Floats
    deviation_s: Floats
    peak_s: tuple[float, float] = (0, 0)

    @property
    def graph(self) -> LinkGraph:
        return link_graph(self.network)

    def random_places(self, count: int, rng: np.random.Generator) -> Places:
        positions = snap(self.network, random_lonlat(self.network, count, rng))
        return Places(positions.link, positions.fraction)

    def costs(self, omega: float) -> tuple[float, float]:
        """The costs of a second and of a metre under the path weight ω. The same for every draw."""
        return path_costs_from_weights(self.graph, self.mean_s, time=omega, distance=1 - omega, seed=0)

    def random_pair(self, gamma: Gamma, omega: float, rng: np.random.Generator) -> Query:
        expansion = expand(self.graph, self.random_places(2, rng))
        values = expansion.arc_values(self.mean_s, self.deviation_s, self.network.length_m)
        objective = make_objective([budget(gamma)], *self.costs(omega))
        return Query(expansion.graph, values, objective, int(expansion.origins[0]), expansion.targets[1:])


def peak_streets(graph: Graph) -> Step[Streets]:
    fleet = graph.scenario.fleet
    return _at_peak(graph.city.times.network, graph.city.times.cube, fleet.span_s)


@view
def _at_peak(network: Network, cube: xr.Dataset, hours_s: tuple[float, float]) -> Streets:
    """Daily means, and deviations up to the longest time of the afternoon peak."""
    mean_s, deviation_s = link_times_s(cube, Forecast(deviation="peak"), hours_s)
    return Streets(network, mean_s[:, 0], deviation_s[:, 0], peak_of(cube))
