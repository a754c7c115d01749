"""Sets of routes, and the search for the quickest ones that cars may take."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from twin.arrays import Floats, Ints
from twin.network import Network

_REVERSING_S = 45  # drivers avoid turning round
_TURN_S = 0.5  # and prefer few junctions


@dataclass(frozen=True, eq=False)
class Routes:
    """Sequences of links, stored end to end."""

    links: Ints
    starts: Ints  # one more than there are routes

    @classmethod
    def of(cls, sequences: Sequence[Sequence[int] | Ints]) -> Self:
        starts = np.concatenate([[0], np.cumsum([len(sequence) for sequence in sequences])]).astype(np.int64)
        return cls(np.concatenate([np.empty(0), *sequences]).astype(np.int32), starts)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, route: int) -> Ints:
        return self.links[self.starts[route] : self.starts[route + 1]]

    def link_use(self, network: Network) -> csr_array:
        """A matrix of routes by links."""
        return csr_array((np.ones(len(self.links)), self.links, self.starts), shape=(len(self), network.size))

    def turn_flow(self, network: Network, route_flow: Floats) -> Floats:
        route, turn = self.turns(network)
        return np.bincount(turn, route_flow[route], len(network.turn_from)).astype(float)

    def turns_s(self, network: Network) -> Floats:
        """The delay of each route's turns on an empty network."""
        route, turn = self.turns(network)
        return np.bincount(route, network.turn_delay_s[turn], len(self)).astype(float)

    def turns(self, network: Network) -> tuple[Ints, Ints]:
        """Every turn that is taken: the route, and the turn."""
        route = np.repeat(np.arange(len(self)), np.diff(self.starts))
        inside = route[:-1] == route[1:]
        return route[1:][inside], network.turn_index(self.links[:-1][inside], self.links[1:][inside])


class CarRouter:
    """Quickest routes for cars, under given link costs."""

    def __init__(self, network: Network, link_cost_s: Floats) -> None:
        turn_cost_s = network.turn_delay_s + _TURN_S + _REVERSING_S * network.turn_reverses
        self.graph = network.turn_graph(link_cost_s[network.turn_to] + turn_cost_s, network.turn_open_to_cars)

    def tree(self, origin: int) -> tuple[Floats, Ints]:
        """The cost from `origin` to every link, and the link before each."""
        return dijkstra(self.graph, indices=origin, return_predecessors=True)


def trace(previous: Ints, destination: int) -> list[int]:
    """The route to `destination` in a tree of `CarRouter`."""
    route = [destination]
    while (link := int(previous[route[-1]])) >= 0:
        route.append(link)
    return route[::-1]
