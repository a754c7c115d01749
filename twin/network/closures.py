"""Which links and turns of a network are open to one vehicle during one shift, and what that leaves within reach."""

import json
import math
from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from twin.arrays import Bools, Ints
from twin.clock import format_clock
from twin.network.access import Access, Rule, Vehicle, access_by_minute
from twin.network.conditions import MINUTES, StreetDay
from twin.network.model import Network
from twin.network.net_marks import rules_of

Span = tuple[float, float]
Periods = frozenset[int]

_SLOWNESS = 1.5  # on the empty street's time, for the way between a stop and the last street that closes


class Roadblock(NamedTuple):
    """Links that are closed to the vehicle for a while, whatever the map says."""

    links: tuple[int, ...]
    span_s: Span
    cause: str = "a roadwork"


class Approach(NamedTuple):
    """How a link that is not always within reach is got to and left."""

    periods: Periods  # its ways are open in all of these
    spans_s: tuple[Span, ...]  # in which a vehicle may stand on it


class Closures:
    """The shift is cut into periods within which nothing opens or closes. An element must be open on all `days`."""

    def __init__(
        self,
        network: Network,
        vehicle: Vehicle,
        depot: int,
        hours_s: Span,
        days: Sequence[StreetDay],
        roadblocks: Sequence[Roadblock] = (),
        shunned: Bools | bool = False,
    ) -> None:
        """The `shunned` links are entered only to reach an address."""
        self.network = network
        self._vehicle = vehicle
        self._depot = depot
        self._days = days
        self._roadblocks = roadblocks
        self._rules = [rules_of(json.loads(text)) for text in network.rule_lists.tolist()]
        minutes = np.arange(int(hours_s[0] // 60), min(math.ceil(hours_s[1] / 60), MINUTES))
        access = np.array([self._access(rules)[minutes] for rules in self._rules])
        blocked = [(60 * minutes + 60 > span_s[0]) & (60 * minutes < span_s[1]) for _, span_s, _ in roadblocks]
        firsts = np.flatnonzero(np.r_[True, np.diff([*(access > Access.CLOSED), *blocked]).any(axis=0)])
        self._bounds_s = 60.0 * np.r_[minutes[firsts], minutes[-1] + 1]
        is_open = access[:, firsts].T > Access.CLOSED
        self._link_open = is_open[:, network.link_rules]  # by period
        for (links, *_), is_blocked in zip(roadblocks, blocked, strict=True):
            self._link_open[np.ix_(is_blocked[firsts], np.array(links, int))] = False
        self._turn_open = is_open[:, network.turn_rules] & self._link_open[:, network.turn_from]
        self._turn_open &= self._link_open[:, network.turn_to]
        is_local = (access == Access.LOCAL).any(axis=1)
        areas = is_local[network.link_rules], np.broadcast_to(shunned, network.size)
        enters = np.any([inside[network.turn_to] & ~inside[network.turn_from] for inside in areas], axis=0)
        self.local_turns: Bools = enters | is_local[network.turn_rules]  # into streets that are not for through traffic
        self.always: Periods = frozenset(range(len(firsts)))
        self.open_turns, self._reach = cache(self._open_turns), cache(self._within_reach)

    def during(self, span_s: Span) -> Periods:
        """The periods that a span meets. The first and the last reach beyond the shift."""
        first, last = np.searchsorted(self._bounds_s[1:-1], span_s, side="right").tolist()
        return frozenset(range(first, last + 1))

    @cached_property
    def core(self) -> Bools:
        """The links that the vehicle can get to and come back from at any time."""
        return self._reach(self.always)

    @cached_property
    def always_open_links(self) -> Bools:
        return np.asarray(self._link_open.all(axis=0))

    @cached_property
    def ever_open_turns(self) -> Bools:
        return np.asarray(self._turn_open.any(axis=0))

    @cached_property
    def ever_reachable(self) -> Bools:
        """The largest set of links that are joined by turns which open at some time."""
        return self.network.largest_part(self.ever_open_turns)

    def reachable_during(self, span_s: Span) -> Bools:
        """Likewise, by turns which are open all that time."""
        return self.network.largest_part(self.open_turns(self.during(span_s)))

    def approach(self, link: int, wanted: Sequence[Span]) -> Approach | None:
        """In as many periods as one way serves, and first of all in those `wanted`. None if there is no such period."""
        if self.core[link]:
            return Approach(self.always, ((-math.inf, math.inf),))
        starts_s, ends_s = self._bounds_s[:-1], self._bounds_s[1:]
        overlap_s = sum(
            (np.minimum(ends_s, end_s) - np.maximum(starts_s, start_s) + 1).clip(0) for start_s, end_s in wanted
        )
        periods: Periods = frozenset()
        for period in np.argsort(-overlap_s, kind="stable").tolist():
            if self._reach(periods | {period})[link]:
                periods |= {period}
        return Approach(periods, self._spans_s(link, periods)) if periods else None

    def way_out(self, link: int, approach: Approach) -> Bools:
        """The turns that lead from a link to the core."""
        network, is_open = self.network, self.open_turns(approach.periods)
        outside = ~self.core[network.turn_from]
        zone = network.components("weak", is_open & outside & ~self.core[network.turn_to])
        return is_open & outside & (zone[network.turn_from] == zone[link])

    def ways_in(self, approach: Approach) -> Bools:
        """The turns that lead away from the core. None leads back, so they give no short cut."""
        return self.open_turns(approach.periods) & ~self.core[self.network.turn_to]

    def obstacle(self, link: int, wanted_s: Span) -> str:
        """In words, what closes the way to a link or back at that time. Empty if nothing does."""
        network, periods = self.network, self.during(wanted_s)
        is_open = self.open_turns(periods)
        closed_links = [end for end in (self._depot, link) if not self._link_open[sorted(periods), end].all()]
        if closed_links:
            return self._closed_link(closed_links[-1])
        graph = network.turn_graph(network.driving_s[network.turn_to] + 1e6 * ~is_open)
        for origin, destination in ((self._depot, link), (link, self._depot)):
            _, before = dijkstra(graph, indices=origin, return_predecessors=True)
            while before[destination] >= 0:
                turn = int(network.turn_index(before[destination], np.array(destination)))
                destination = before[destination]
                if not is_open[turn]:
                    return self._closed_turn(turn, periods)
        return ""

    def _access(self, rules: Sequence[Rule]) -> Ints:
        by_rule = [access_by_minute(rule, self._vehicle, day) for rule in rules for day in self._days]
        return np.min(by_rule, axis=0) if by_rule else np.full(MINUTES, Access.THROUGH, np.int8)

    def _open_turns(self, periods: Periods) -> Bools:
        return np.asarray(self._turn_open[sorted(periods)].all(axis=0))

    def _within_reach(self, periods: Periods) -> Bools:
        component = self.network.components("strong", self.open_turns(periods))
        return (component == component[self._depot]) & self._link_open[sorted(periods)].all(axis=0)

    def _spans_s(self, link: int, periods: Periods) -> tuple[Span, ...]:
        """With time to get from any street that closes to the link, and from the link past any."""
        network, is_open = self.network, self.open_turns(periods)
        closes = is_open & ~self.open_turns(self.always)
        inward, outward = (is_open & ~self.core[links] for links in (network.turn_to, network.turn_from))
        # Each turn takes the time of the link outside the core, so the stop's own link counts in full.
        ways_in = network.turn_graph(network.driving_s[network.turn_to] + network.turn_delay_s, inward)
        ways_out = network.turn_graph(network.driving_s[network.turn_from] + network.turn_delay_s, outward)
        in_s, out_s = dijkstra(ways_in.T, indices=link), dijkstra(ways_out, indices=link)
        in_s, out_s = in_s[network.turn_from[closes & inward]], out_s[network.turn_to[closes & outward]]
        before_s, after_s = (_SLOWNESS * times_s[np.isfinite(times_s)].max(initial=0) for times_s in (in_s, out_s))
        bounds_s = np.r_[-math.inf, self._bounds_s[1:-1], math.inf]
        runs = _runs(np.isin(np.arange(len(self.always)), list(periods)))
        return tuple(
            (float(bounds_s[first] + math.ceil(before_s)), float(bounds_s[end] - math.ceil(after_s)))
            for first, end in runs
        )

    def _closed_turn(self, turn: int, periods: Periods) -> str:
        network = self.network
        start, end = int(network.turn_from[turn]), int(network.turn_to[turn])
        for link in (end, start):
            if not self._link_open[sorted(periods), link].all():
                return self._closed_link(link)
        rules = self._rules[network.turn_rules[turn]]
        is_gate = any(rule.kind == "node" for rule in rules)
        name = (
            f"a barrier on {self._name(end)}"
            if is_gate
            else f"the turn from {self._name(start)} into {self._name(end)}"
        )
        return f"{name} is closed to the vehicle {self._when(~self._turn_open[:, turn])} ({self._cause(rules)})"

    def _closed_link(self, link: int) -> str:
        causes = [self._cause(self._rules[self.network.link_rules[link]])]
        causes += dict.fromkeys(cause for links, _, cause in self._roadblocks if link in links)
        when = self._when(~self._link_open[:, link])
        return f"{self._name(link)} is closed to the vehicle {when} ({', '.join(filter(None, causes))})"

    def _name(self, link: int) -> str:
        return str(self.network.name[link]) or f"an unnamed street (link {self.network.link_id[link]})"

    def _when(self, is_closed: Bools) -> str:
        spans = ("-".join(map(format_clock, self._bounds_s[[first, end]])) for first, end in _runs(is_closed))
        return "for the whole shift" if is_closed.all() else f"at {' and '.join(spans)}"

    def _cause(self, rules: Sequence[Rule]) -> str:
        closing = (rule for rule in rules if not self._access([rule]).all())
        return ", ".join(
            dict.fromkeys(f"{key}={value}" for rule in closing for key, value in rule.tags if key != "type")
        )


def _runs(flags: Bools) -> list[tuple[int, int]]:
    """The first index of each run of true values, and the one after its last."""
    changes = np.flatnonzero(np.diff(np.r_[False, flags, False])).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))
