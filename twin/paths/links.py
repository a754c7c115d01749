"""A road network as links and permitted turns, and its rewriting as a plain directed graph."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints
from twin.paths import checks
from twin.paths.problem import ArcValues, Digraph, make_digraph


@dataclass(frozen=True, eq=False)
class LinkGraph:
    """Links 0..n-1. Turn k permits the move from the end of `turn_from[k]` onto `turn_to[k]`, and takes `turn_s[k]`.

    A path that leaves its first link also takes `leaving_s`.
    """

    length_m: Floats
    turn_from: Ints
    turn_to: Ints
    turn_s: Floats | float = 0
    leaving_s: float = 0

    def __post_init__(self) -> None:
        length_m = checks.amounts("length_m", self.length_m, (None,))
        turn_from = checks.indices("turn_from", self.turn_from, (None,), count=len(length_m))
        turn_to = checks.indices("turn_to", self.turn_to, turn_from.shape, count=len(length_m))
        vars(self).update(length_m=length_m, turn_from=turn_from, turn_to=turn_to)


@dataclass(frozen=True, eq=False)
class Places:
    """Place i lies `fraction[i]` of the way along `link[i]`. Place 0 is the depot."""

    link: Ints
    fraction: Floats


class Expansion(NamedTuple):
    """A digraph whose arc k drives `share[k]` of `link[k]`, and takes `fixed_s[k]` more.

    Each place has one node to leave and one to arrive at.
    """

    graph: Digraph
    link: Ints
    share: Floats
    fixed_s: Floats
    origins: Ints
    targets: Ints

    def arc_values(self, mean_s: Floats, deviation_s: Floats, length_m: Floats) -> ArcValues:
        """From values by link."""
        driven_s, *rest = (by_link[self.link] * self.share for by_link in (mean_s, deviation_s, length_m))
        return ArcValues(driven_s + self.fixed_s, *rest)


def expand(graph: LinkGraph, places: Places) -> Expansion:
    """Turn links into arcs, so that turn bans and partly driven links need no special case in a solver."""
    link = checks.indices("places.link", places.link, (None,), count=len(graph.length_m))
    fraction = checks.amounts("places.fraction", places.fraction, link.shape, most=1)
    end_node, entries, turn_s = _junction_nodes(graph)
    origins = end_node.max(initial=-1) + 1 + np.arange(len(link))
    targets = origins + len(link)

    entry_node, entry_link = entries.T
    last_entry, last_place = np.nonzero(entry_link[:, None] == link)
    behind, ahead = np.nonzero((link[:, None] == link) & (fraction[:, None] <= fraction))
    groups = [  # tail, head, link, share, fixed time
        (entry_node, end_node[entry_link], entry_link, np.ones(len(entries)), turn_s),
        (origins, end_node[link], link, 1 - fraction, np.full(len(link), graph.leaving_s)),
        (entry_node[last_entry], targets[last_place], link[last_place], fraction[last_place], turn_s[last_entry]),
        (origins[behind], targets[ahead], link[behind], fraction[ahead] - fraction[behind], np.zeros(len(ahead))),
    ]
    tail, head, arc_link, share, fixed_s = (np.concatenate(column) for column in zip(*groups, strict=True))
    digraph = make_digraph(tail, head, int(targets.max(initial=end_node.max(initial=-1))) + 1)
    return Expansion(digraph, arc_link.astype(np.int32), share, fixed_s, origins, targets.astype(np.uint32))


def _junction_nodes(graph: LinkGraph) -> tuple[Ints, Ints, Floats]:
    """The node at each link's end, every (node, link that may be entered from it), and the time of that turn.

    Links with the same onward turns share a node, so a junction is split only as far as its bans and times require.
    """
    onward: list[dict[int, float]] = [{} for _ in graph.length_m]
    turns = graph.turn_from, graph.turn_to, np.broadcast_to(graph.turn_s, graph.turn_to.shape)
    for turn_from, turn_to, turn_s in zip(*(column.tolist() for column in turns), strict=True):
        onward[turn_from][turn_to] = turn_s
    node_of: dict[tuple[tuple[int, float], ...], int] = {}
    end_node = [node_of.setdefault(tuple(sorted(links.items())), len(node_of)) for links in onward]
    entries = np.array([(node, *turn) for turns, node in node_of.items() for turn in turns], float).reshape(-1, 3)
    return np.array(end_node, np.int64), entries[:, :2].astype(np.int64), entries[:, 2]
