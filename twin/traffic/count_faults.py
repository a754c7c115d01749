"""Counts that cannot be true: a counter's error values, and a dead counter's zeros."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from twin.arrays import Bools, Floats, Ints
from twin.network import Network
from twin.traffic.capacity import LANE_PER_H
from twin.traffic.counts import hours_covered
from twin.traffic.demand import DEFAULT_PROFILE

_ERROR_VALUES = (2**15 - 1, 2**16 - 1, 99_999)
# Maps often lack lane counts, so a street may be this much wider than its map says.
_UNMAPPED_LANES_MAIN, _UNMAPPED_LANES_LOCAL = 2, 1
_SPIKE_FACTOR = 5
_BUSY_SHARE = 0.04  # of the day's trips: most of a daytime hour
_SURELY_SOME = 30  # where so many vehicles are to be expected, none is no chance
_NEIGHBOUR_M, _NEIGHBOURS_ASKED = 1500, 4  # on each side
_DETOUR = 1.1


def impossible_counts(network: Network, matched: pd.DataFrame) -> Bools:
    """Counts above what any likely road carries, or above the map's lanes and far above the link's others."""
    link, vehicles = matched["link_index"].to_numpy(), matched["vehicles"].to_numpy()
    covered_h = hours_covered(matched)
    per_day = vehicles / (covered_h @ DEFAULT_PROFILE)
    busiest_per_h = per_day * ((covered_h > 0) * DEFAULT_PROFILE).max(axis=1)
    unmapped = np.where(network.is_main[link], _UNMAPPED_LANES_MAIN, _UNMAPPED_LANES_LOCAL)
    lanes_filled = busiest_per_h / LANE_PER_H
    usual_per_day = pd.Series(per_day).groupby(link).transform("quantile", 0.5, interpolation="lower").to_numpy()
    is_spike = (
        (lanes_filled > network.all_lanes[link]) & (per_day > _SPIKE_FACTOR * usual_per_day) & (usual_per_day > 0)
    )
    return (lanes_filled > network.all_lanes[link] + unmapped) | is_spike | np.isin(vehicles, _ERROR_VALUES)


def dead_counts(network: Network, matched: pd.DataFrame) -> Bools:
    """Zeros where the link's own other counts, or those on both sides of it along the road, show traffic."""
    link, vehicles = matched["link_index"].to_numpy(), matched["vehicles"].to_numpy()
    is_dead = np.zeros(len(matched), bool)
    if vehicles.all():
        return is_dead
    covered_h, rows_of = hours_covered(matched), matched.groupby("link_index").indices
    live_per_h = {
        int(counted): _per_h(covered_h[live], vehicles[live])
        for counted, rows in rows_of.items()
        if len(live := rows[vehicles[rows] > 0])
    }
    roads = _Roads(network, np.array(list(live_per_h), int))
    is_always_open = np.char.find(network.rule_lists, "@")[network.link_rules[link]] < 0
    for silent in np.unique(link[(vehicles == 0) & is_always_open]).tolist():
        zeros = rows_of[silent][vehicles[rows_of[silent]] == 0]
        expected_per_h = [np.minimum(live_per_h[up], live_per_h[down]) for up, down in roads.neighbours(silent)]
        if silent in live_per_h:
            expected_per_h.append(_between_live_hours(live_per_h[silent]))
        if expected_per_h:
            missed = covered_h[zeros] @ np.max(expected_per_h, axis=0)
            # A dead counter's short periods are judged together.
            runs = _runs(matched["start_s"].to_numpy()[zeros], matched["end_s"].to_numpy()[zeros])
            is_dead[zeros] = np.bincount(runs, missed)[runs] >= _SURELY_SOME
    return is_dead


def _per_h(covered_h: Floats, vehicles: Floats) -> Floats:
    """A link's flow in each hour of the day; 0 where it was not counted."""
    return (vehicles / covered_h.sum(axis=1)) @ covered_h / np.maximum(covered_h.sum(axis=0), 1e-9)


def _between_live_hours(per_h: Floats) -> Floats:
    """The lower flow of the nearest live hours before and after, and less still where the hour is a quieter one."""
    live, hours = np.flatnonzero(per_h), np.arange(24)
    sides = live[np.searchsorted(live, hours, "right") - 1], live[np.searchsorted(live, hours) % len(live)]
    return np.min([per_h[side] * np.minimum(DEFAULT_PROFILE / DEFAULT_PROFILE[side], 1) for side in sides], axis=0)


def _runs(start_s: Floats, end_s: Floats) -> Ints:
    """A number that periods share if one follows straight on another."""
    order = np.argsort(start_s, kind="stable")
    runs = np.empty(len(order), int)
    runs[order] = np.cumsum(np.append(False, start_s[order][1:] > end_s[order][:-1]))
    return runs


class _Roads:
    """Finds the live counters between which a link lies."""

    def __init__(self, network: Network, live: Ints) -> None:
        is_open = network.turn_open_to_cars & ~network.turn_reverses
        middles_apart_m = (network.length_m[network.turn_from] + network.length_m[network.turn_to]) / 2
        self._onwards = network.turn_graph(middles_apart_m, is_open)
        self._backwards, self._network, self._live = self._onwards.T.tocsr(), network, live

    def neighbours(self, link: int) -> list[tuple[int, int]]:
        """Pairs of an upstream and a downstream counter, where the way from one to the other leads over the link."""
        network, live = self._network, self._live[self._live != link]
        if not network.is_main[link]:  # a side street may be empty beside any main road
            live = live[network.road_class[live] >= network.road_class[link]]
        if len(live) < 2:
            return []
        upstream, downstream = (self._nearest(graph, link, live) for graph in (self._backwards, self._onwards))
        pairs = []
        for up, up_m in upstream.items():
            direct_m = dijkstra(self._onwards, indices=up, limit=up_m + max(downstream.values(), default=0) + 1)
            pairs += [(up, down) for down, down_m in downstream.items() if up_m + down_m <= _DETOUR * direct_m[down]]
        return pairs

    def _nearest(self, graph: csr_array, link: int, live: Ints) -> dict[int, float]:
        distance_m = dijkstra(graph, indices=link, limit=_NEIGHBOUR_M + self._network.length_m[link] / 2)[live]
        nearest = np.argsort(distance_m, kind="stable")[:_NEIGHBOURS_ASKED]
        return {int(live[k]): float(distance_m[k]) for k in nearest if np.isfinite(distance_m[k])}


def empty_main_roads(network: Network, matched: pd.DataFrame) -> Bools:
    """Counts on a main road that saw no vehicle in a busy hour. A closed road gives them too."""
    link = matched["link_index"].to_numpy()
    share = pd.Series(hours_covered(matched) @ DEFAULT_PROFILE * (matched["vehicles"].to_numpy() == 0))
    silent_share = share.groupby(link).transform("sum").to_numpy()
    return network.is_main[link] & (share.to_numpy() > 0) & (silent_share >= _BUSY_SHARE)
