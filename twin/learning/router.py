"""The quickest path of each journey, between whichever of its ends' candidates suit it best."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints
from twin.compiling import compile_and_keep
from twin.cores import core_count
from twin.learning.ends import Ends
from twin.network import Network
from twin.paths import dijkstra
from twin.paths.dijkstra import EMPTY, Heap, compiled, new_heap, pop, push

NO_TURN = -1
_CHUNK = 2000


class Paths(NamedTuple):
    """Stored end to end. A journey without a path has no links."""

    starts: Ints
    link: Ints
    driven: Floats  # the share of the link
    turn: Ints  # taken at its end; NO_TURN after the last

    def total(self, by_step: Floats) -> Floats:
        """For each path, the sum over its links."""
        return np.diff(np.concatenate([[0], np.cumsum(by_step, dtype=float)])[self.starts])


class _Streets(NamedTuple):
    first_turn: Ints  # by link, and one more: a link's turns lie together
    turn_from: Ints
    turn_to: Ints
    turn_s: Floats


class _Labels(NamedTuple):
    """Of the link's start. They hold for the journey whose number is in `journey`, so none needs clearing."""

    entry_s: Floats
    via: Ints  # the turn into the link
    source: Ints  # the candidate origin, if that turn leaves it; else -1
    journey: Ints


def quickest_paths(network: Network, link_s: Floats, turn_s: Floats, hour: Ints, origins: Ends, goals: Ends) -> Paths:
    """Each journey is routed on the row of `link_s` for its hour."""
    first_turn = np.searchsorted(network.turn_from, np.arange(network.size + 1))
    streets = _Streets(first_turn, network.turn_from.astype(np.int64), network.turn_to.astype(np.int64), turn_s * 1.0)
    link_s, hour = np.ascontiguousarray(link_s, float), hour.astype(np.int64)

    def route(first: int) -> tuple[Ints, Ints, Floats, Ints]:
        own = slice(first, first + _CHUNK)
        return _route_all(streets, link_s, hour[own], origins.of(own), goals.of(own))

    with ThreadPoolExecutor(core_count()) as pool:
        parts = list(pool.map(route, range(0, max(len(hour), 1), _CHUNK)))
    lengths, link, driven, turn = map(np.concatenate, zip(*parts, strict=True))
    return Paths(np.concatenate([[0], np.cumsum(lengths)]), link, driven, turn)


@compiled
def _relax(streets: _Streets, labels: _Labels, heap: Heap, size: int, journey: int, left: tuple) -> int:
    """Take every turn from a link that is left at a time, by a source or not. Return the heap's new size."""
    link, exit_s, source = left
    for turn in range(streets.first_turn[link], streets.first_turn[link + 1]):
        ahead, entry_s = streets.turn_to[turn], exit_s + streets.turn_s[turn]
        if labels.journey[ahead] != journey or entry_s < labels.entry_s[ahead]:
            labels.journey[ahead], labels.entry_s[ahead] = journey, entry_s
            labels.via[ahead], labels.source[ahead] = turn, source
            size = push(heap, size, entry_s, ahead)
    return size


@compiled
def _along_one_link(link_s: Floats, origins: Ends, goals: Ends, journey: int) -> tuple[float, int, int]:
    """The best cost, origin and goal of a journey that takes no turn."""
    best = (np.inf, -1, -1)
    for origin, link in enumerate(origins.link[journey]):
        for goal in range(goals.link.shape[1]):
            share = goals.fraction[journey, goal] - origins.fraction[journey, origin]
            cost_s = share * link_s[link] + origins.handicap_s[journey, origin] + goals.handicap_s[journey, goal]
            if goals.link[journey, goal] == link and share >= 0 and cost_s < best[0]:
                best = (cost_s, origin, goal)
    return best


@compiled
def _search(
    streets: _Streets, labels: _Labels, heap: Heap, link_s: Floats, ends: tuple, journey: int, best_s: float
) -> int:
    """Dijkstra's algorithm. Return the best goal that beats `best_s`, or -1."""
    origins, goals = ends
    size, best = EMPTY, -1
    for origin, link in enumerate(origins.link[journey]):
        exit_s = origins.handicap_s[journey, origin] + (1 - origins.fraction[journey, origin]) * link_s[link]
        if exit_s < np.inf:
            size = _relax(streets, labels, heap, size, journey, (np.int64(link), exit_s, origin))
    while size > 0 and heap.key[0] < best_s:
        entry_s, link = heap.key[0], np.int64(heap.item[0])
        size = pop(heap, size)
        if entry_s > labels.entry_s[link]:
            continue
        for goal in range(goals.link.shape[1]):
            if goals.link[journey, goal] == link:
                cost_s = entry_s + goals.fraction[journey, goal] * link_s[link] + goals.handicap_s[journey, goal]
                if cost_s < best_s:
                    best_s, best = cost_s, goal
        size = _relax(streets, labels, heap, size, journey, (link, entry_s + link_s[link], np.int64(-1)))
    return best


@compiled
def _steps_to(streets: _Streets, labels: _Labels, link: int, fraction: float, origin_fractions: Floats) -> list:
    """The links, shares and turns of the path that was found, backwards."""
    steps = [(link, fraction, NO_TURN)]
    while True:
        turn, source = labels.via[link], labels.source[link]
        link = streets.turn_from[turn]
        steps.append((link, 1.0 if source < 0 else 1.0 - origin_fractions[source], turn))
        if source >= 0:
            return steps


def _route_all(
    streets: _Streets, link_s: Floats, hour: Ints, origins: Ends, goals: Ends
) -> tuple[Ints, Ints, Floats, Ints]:
    count = link_s.shape[1]
    labels = _Labels(np.empty(count), np.empty(count, np.int64), np.empty(count, np.int64), np.full(count, -1))
    heap = new_heap(len(streets.turn_to) * (1 + origins.link.shape[1]))
    lengths = np.zeros(len(hour), np.int64)
    steps: list = [(0, 0.0, 0)][:0]  # numba learns the type from the example
    for journey in range(len(hour)):
        if origins.handicap_s[journey, 0] + goals.handicap_s[journey, 0] == np.inf:
            continue
        before, own_s = len(steps), link_s[hour[journey]]
        direct_s, origin, direct_goal = _along_one_link(own_s, origins, goals, journey)
        goal = _search(streets, labels, heap, own_s, (origins, goals), journey, direct_s)
        if goal >= 0:
            last, fraction = np.int64(goals.link[journey, goal]), np.float64(goals.fraction[journey, goal])
            steps.extend(_steps_to(streets, labels, last, fraction, origins.fraction[journey])[::-1])
        elif origin >= 0:
            share = np.float64(goals.fraction[journey, direct_goal] - origins.fraction[journey, origin])
            steps.append((np.int64(origins.link[journey, origin]), share, NO_TURN))
        lengths[journey] = len(steps) - before
    link, driven, turn = (
        np.empty(len(steps), np.int32),
        np.empty(len(steps), np.float32),
        np.empty(len(steps), np.int32),
    )
    for number, step in enumerate(steps):
        link[number], driven[number], turn[number] = step
    return lengths, link, driven, turn


_route_all = compile_and_keep(_route_all, elsewhere=[Path(dijkstra.__file__)])
