"""R-SPP between places on a road network: the matrices that routing reads, and the links that a van drives."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.paths import checks
from twin.paths.links import AVOIDED_M, AVOIDED_S, Expansion, LinkGraph, Places, expand
from twin.paths.problem import Paths, Query, make_objective
from twin.paths.solve import Method, solve_queries


@dataclass(frozen=True, eq=False)
class Legs:
    """The best path from each place (row) to each other. Time and distance are infinite where there is none."""

    time_s: Floats
    distance_m: Floats
    # Paths from one origin repeat each other's beginnings, so they are deflated together in blocks.
    _blocks: Ints  # their bytes, end to end
    _block_starts: Ints
    _spans: Ints  # [i, j] -> block, start, stop

    def links(self, origin: int, destination: int) -> Ints:
        """The links in driving order, the partly driven first and last included. Empty where there is no path."""
        block, start, stop = self._spans[origin, destination]
        return self._inflated(block)[start:stop].copy()

    def links_from(self, origin: int) -> list[Ints]:
        """`links` to every place."""
        blocks = {block: self._inflated(block) for block in np.unique(self._spans[origin, :, 0]).tolist()}
        return [blocks[block][start:stop] for block, start, stop in self._spans[origin].tolist()]

    def _inflated(self, block: int) -> Ints:
        deflated = self._blocks[self._block_starts[block] : self._block_starts[block + 1]].tobytes()
        return np.frombuffer(zlib.decompress(deflated), "<i4").astype(np.int64)


@dataclass(frozen=True, eq=False)
class _Packed:
    """One query's answer at one Γ."""

    time_s: Floats
    distance_m: Floats
    link_count: Ints
    block: bytes


class OpenTurns(NamedTuple):
    """Entry i→j may make only the turns of `sets[of_leg[i, j]]`. The sets differ only in turns that `may_close`.

    An entry of -1 is not searched, and has no path.
    """

    sets: Sequence[Bools]
    of_leg: Ints


def robust_legs(
    graph: LinkGraph,
    places: Places,
    mean_s: Floats,
    deviation_s: Floats,
    period: Ints,
    *,
    gammas: Sequence[float],
    time_cost: float,
    distance_cost: float,
    method: Method = "fast",
    open_turns: OpenTurns | None = None,
) -> list[Legs]:
    """Solve R-SPP between all places, for each Γ (`math.inf` protects every link).

    `mean_s` and `deviation_s` run over [link, period], and entry i→j uses the column `period[i, j]`.
    A partly driven link counts by the share driven, in its mean, its deviation and its length.
    """
    expansion = expand(graph, places)
    place_count = len(expansion.origins)
    mean_s = checks.amounts("mean_s", mean_s, (len(graph.length_m), None))
    deviation_s = checks.amounts("deviation_s", deviation_s, mean_s.shape)
    period = checks.indices("period", period, (place_count, place_count), count=mean_s.shape[1])
    costs = checks.unit_cost("time_cost", time_cost), checks.unit_cost("distance_cost", distance_cost)
    objective = make_objective([checks.budget(gamma) for gamma in gammas], *costs)

    cells, answers = list[tuple[int, Ints]](), list[list[_Packed]]()
    for number, is_open in enumerate(open_turns.sets if open_turns else [None]):
        arcs = expansion if is_open is None else expansion.with_turns(is_open)
        wanted = np.where(open_turns.of_leg == number, period, -1) if open_turns else period
        columns = np.unique(wanted[wanted >= 0]).tolist()
        values = {p: arcs.arc_values(mean_s[:, p], deviation_s[:, p], graph.length_m) for p in columns}
        rows = [(i, np.flatnonzero(row == p)) for i, row in enumerate(wanted) for p in np.unique(row[row >= 0])]
        queries = [
            Query(arcs.graph, values[period[i, js[0]]], objective, int(arcs.origins[i]), arcs.targets[js])
            for i, js in rows
        ]
        cells += rows
        answers += solve_queries(queries, method, partial(_pack, arcs))
    return [_assemble(place_count, cells, [answer[row] for answer in answers]) for row in range(len(gammas))]


def _pack(arcs: Expansion, paths: Paths) -> list[_Packed]:
    links_by_gamma = np.split(arcs.link[paths.arcs].astype("<i4"), np.cumsum(paths.arc_count.sum(axis=1)))[:-1]
    path_of_arc = np.repeat(np.arange(paths.arc_count.size), paths.arc_count.ravel())
    avoided = np.bincount(path_of_arc[arcs.is_avoided[paths.arcs]], minlength=paths.arc_count.size).reshape(
        paths.arc_count.shape
    )
    time_s, distance_m = paths.time_s - AVOIDED_S * avoided, paths.distance_m - AVOIDED_M * avoided
    return [
        _Packed(time_s[row], distance_m[row], paths.arc_count[row], zlib.compress(links.tobytes(), 1))
        for row, links in enumerate(links_by_gamma)
    ]


def _assemble(place_count: int, cells: Sequence[tuple[int, Ints]], answers: list[_Packed]) -> Legs:
    square = (place_count, place_count)
    time_s, distance_m, spans = np.full(square, np.inf), np.full(square, np.inf), np.zeros((*square, 3), np.int32)
    for block, (cell, answer) in enumerate(zip(cells, answers, strict=True)):
        time_s[cell], distance_m[cell] = answer.time_s, answer.distance_m
        stop = np.cumsum(answer.link_count)
        spans[cell] = np.column_stack([np.full(len(stop), block), stop - answer.link_count, stop])
    blocks = np.frombuffer(b"".join(answer.block for answer in answers), np.uint8)
    return Legs(time_s, distance_m, blocks, np.cumsum([0, *(len(answer.block) for answer in answers)]), spans)
