"""One chain of the search, driven from Python in short steps so that the clock and Ctrl-C are heeded."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from twin.arrays import Ints
from twin.routing.search.annealing import Best, Solutions, Spell, iterate
from twin.routing.search.budget import Budget
from twin.routing.search.compiled import Records
from twin.routing.search.model import NONE, Model
from twin.routing.search.pool import Pool, new_pool
from twin.routing.search.routes import enter_row
from twin.routing.search.state import HOP, INSERTION, Scratch, Solution, Tuning, empty_solution, new_scratch, new_work

Hops = Records  # one route's, from its start terminal to its end terminal

# Temperatures, in units of `Chain.cost_scale`.
HOT, COLD = 2.0, 0.03
_POOLED_BELOW = 0.7
_LONG_SHORTLIST = 256
_STEP = 200_000  # iterations × nodes between two looks at the clock


@dataclass(frozen=True, order=True)
class Candidate:
    """A solution as Python keeps it. Candidates are ordered from better to worse."""

    absent: int
    cost: float
    routes: list[Hops] = field(compare=False)

    def renumbered(self, numbers: Ints) -> "Candidate":
        return replace(self, routes=[renumbered(hops, numbers) for hops in self.routes])


def renumbered(hops: Hops, numbers: Ints) -> Hops:
    """With `numbers[node]` in place of each node."""
    hops = hops.copy()
    hops["node"] = numbers[hops["node"]]
    return hops


def van_of(model: Model, hops: Hops) -> int:
    return int(np.searchsorted(model.vans["start"], hops["node"][0]))


def vans_used(model: Model, routes: Sequence[Hops]) -> Ints:
    """By type."""
    return np.bincount([van_of(model, hops) for hops in routes], minlength=len(model.vans)).astype(int)


def stops_on(model: Model, routes: Sequence[Hops]) -> Ints:
    nodes = np.concatenate([np.zeros(0, int), *(hops["node"] for hops in routes)])
    return nodes[nodes >= model.first_stop]


def hops_of(model: Model, nodes: Sequence[int], windows: Sequence[int] | int = 0) -> Hops:
    """`windows` count among each node's own."""
    hops = np.zeros(len(nodes), HOP)
    hops["node"], hops["window"] = nodes, model.nodes["first_window"][list(nodes)] + windows
    return hops


def solution_of(model: Model, routes: Sequence[Hops], scratch: Scratch) -> Solution:
    """Of those routes that keep the rules. One from a sketch may break them by a hair, and is then left out."""
    solution, row = empty_solution(model), 0
    for hops in (*(hops_of(model, [van["start"], van["end"]]) for van in model.vans), *routes):
        for name in ("node", "window"):
            solution.hops[name][row, : len(hops)] = hops[name]
        solution.routes["length"][row], solution.routes["van"][row] = len(hops), van_of(model, hops)
        row += enter_row(model, solution, scratch, row)
    solution.routes["touched"] = False
    return solution


class Chain:
    def __init__(self, model: Model, routes: Sequence[Hops], seed: int) -> None:
        self.model, self._work, self._scratch = model, new_work(model, seed), new_scratch(model)
        trial, kept = solution_of(model, routes, self._scratch), solution_of(model, routes, self._scratch)
        best = Best(np.full(4 * len(model.nodes), NONE, HOP), kept.totals.copy())
        self._solutions = Solutions(trial, kept, best)
        hops = np.concatenate([best.hops[:0], *self.current.routes])
        best.hops[: len(hops)] = hops
        self._no_pool = new_pool(0, 0)
        self._step = max(_STEP // len(model.nodes), 1)

    @property
    def best(self) -> Candidate:
        hops, totals = self._solutions.best
        hops = hops[: np.argmax(hops["node"] == NONE)].copy()
        routes = np.split(hops, np.flatnonzero(np.isin(hops["node"], self.model.vans["start"])))[1:]
        return Candidate(int(totals["absent"][0]), float(totals["cost"][0]), routes)

    @property
    def current(self) -> Candidate:
        kept = self._solutions.kept
        routes = [kept.hops[row, :length].copy() for row, length in enumerate(kept.routes["length"]) if length > 2]
        return Candidate(int(kept.totals["absent"][0]), float(kept.totals["cost"][0]), routes)

    def cost_scale(self) -> float:
        """What a stop costs in the current solution, without what no move changes by degrees: vans and service."""
        model, kept = self.model, self._solutions.kept
        rows, total = np.flatnonzero(kept.routes["length"] > 2), 0.0
        for route, slots in ((kept.routes[row], kept.slots[row]) for row in rows):
            van, service_s = model.vans[route["van"]], slots["service_s"][: route["length"]].sum()
            total += abs(route["cost"] + route["prize"] - van["fixed_cost"] - van["duty_cost"] * service_s)
        return float(total / kept.totals["served"][0] if len(rows) else model.nodes["prize"].mean())

    def construct(self) -> None:
        """Try every absent stop once, and move no other. It takes no budget, so the shortest search returns a plan."""
        no_moves = Tuning._make([0.0] * len(Tuning._fields))
        work = self._work._replace(tuning=no_moves._replace(retried=len(self.model.nodes)))
        if self.model.has.changes:  # no search may follow, and estimates miss much of a long delay's lateness
            work = work._replace(shortlist=np.zeros(_LONG_SHORTLIST, INSERTION))
        iterate(self.model, self._solutions, self._scratch, work, self._no_pool, Spell(1, 0.0, False))

    def squeeze(self, budget: Budget) -> Budget:
        """Look for any solution that serves every required order. Returns what is left of the budget."""
        left = budget = budget.from_now()
        kept = self._solutions.kept
        for iterations, _ in budget.steps(self._step):
            if kept.totals["absent"][0] == 0:
                break
            self._iterate(Spell(iterations, 0.0, True), self._no_pool)
            left = replace(left, iterations=left.iterations - iterations)
        return left

    def anneal(self, budget: Budget, scale: float, hot: float, cold: float, pool: Pool | None = None) -> None:
        for iterations, progress in budget.steps(self._step):
            heat = hot * (cold / hot) ** progress
            into = pool if pool is not None and heat < _POOLED_BELOW else self._no_pool
            self._iterate(Spell(iterations, scale * heat, False), into)

    def _iterate(self, spell: Spell, pool: Pool) -> None:
        iterate(self.model, self._solutions, self._scratch, self._work, pool, spell)


def draw_seed(random: np.random.Generator) -> int:
    return int(random.integers(2**63))
