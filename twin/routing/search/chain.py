"""One chain of the search, driven from Python in short steps so that the clock and Ctrl-C are heeded."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from twin.arrays import Ints
from twin.routing.search.annealing import Best, Solutions, TemperatureStep, iterate
from twin.routing.search.budget import Budget
from twin.routing.search.compiled import Records
from twin.routing.search.model import NONE, SearchModel
from twin.routing.search.pool import Pool, new_pool
from twin.routing.search.state import NODE_VISIT, Scratch, Solution, empty_solution, new_scratch, new_work, no_moves

NodeVisits = Records  # one route's, from its start terminal to its end terminal

# Temperatures, in units of `Chain.cost_scale`.
HOT, COLD = 2.0, 0.03
_POOLED_BELOW = 0.7
_STEP = 200_000  # iterations × nodes between two looks at the clock
_NO_POOL = new_pool(0, 0)
_ONCE = TemperatureStep(1, 0.0, False)


@dataclass(frozen=True, order=True)
class RankedPlan:
    """A solution as Python keeps it. They are ordered from better to worse."""

    absent: int
    cost: float
    routes: list[NodeVisits] = field(compare=False)


def van_of(model: SearchModel, visits: NodeVisits) -> int:
    return int(np.searchsorted(model.vans["start"], visits["node"][0]))


def vans_used(model: SearchModel, routes: Sequence[NodeVisits]) -> Ints:
    """By type."""
    return np.bincount([van_of(model, visits) for visits in routes], minlength=len(model.vans)).astype(int)


def stops_on(model: SearchModel, routes: Sequence[NodeVisits]) -> Ints:
    nodes = np.concatenate([np.zeros(0, int), *(visits["node"] for visits in routes)])
    return nodes[nodes >= model.first_stop]


def visits_of(model: SearchModel, nodes: Sequence[int], windows: Sequence[int] | int = 0) -> NodeVisits:
    """`windows` count among each node's own."""
    visits = np.zeros(len(nodes), NODE_VISIT)
    visits["node"], visits["window"] = nodes, model.nodes["first_window"][list(nodes)] + windows
    return visits


def solution_of(model: SearchModel, routes: Sequence[NodeVisits], scratch: Scratch) -> Solution:
    """Of those routes that keep the rules. One from a sketch may break them by a hair, and is then left out."""
    solution, row = empty_solution(model), 0
    solutions = Solutions(solution, solution, Best(solution.visits[0], solution.totals))
    unread = new_work(model, 0), _NO_POOL, _ONCE
    for visits in (*(visits_of(model, [van["start"], van["end"]]) for van in model.vans), *routes):
        for name in ("node", "window"):
            solution.visits[name][row, : len(visits)] = visits[name]
        solution.routes["length"][row], solution.routes["van"][row] = len(visits), van_of(model, visits)
        iterate(model, solutions, scratch, *unread, row)
        row += bool(solution.routes["length"][row])
    solution.routes["touched"] = False
    return solution


class Chain:
    def __init__(self, model: SearchModel, routes: Sequence[NodeVisits], seed: int) -> None:
        self.model, self._work, self._scratch = model, new_work(model, seed), new_scratch(model)
        trial, kept = solution_of(model, routes, self._scratch), solution_of(model, routes, self._scratch)
        best = Best(np.full(4 * len(model.nodes), NONE, NODE_VISIT), kept.totals.copy())
        self._solutions = Solutions(trial, kept, best)
        visits = np.concatenate([best.visits[:0], *self.current.routes])
        best.visits[: len(visits)] = visits
        self._step = max(_STEP // len(model.nodes), 1)

    @property
    def best(self) -> RankedPlan:
        visits, totals = self._solutions.best
        visits = visits[: np.argmax(visits["node"] == NONE)].copy()
        routes = np.split(visits, np.flatnonzero(np.isin(visits["node"], self.model.vans["start"])))[1:]
        return RankedPlan(int(totals["absent"][0]), float(totals["cost"][0]), routes)

    @property
    def current(self) -> RankedPlan:
        kept = self._solutions.kept
        routes = [kept.visits[row, :length].copy() for row, length in enumerate(kept.routes["length"]) if length > 2]
        return RankedPlan(int(kept.totals["absent"][0]), float(kept.totals["cost"][0]), routes)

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
        work = no_moves(self.model, self._work)
        iterate(self.model, self._solutions, self._scratch, work, _NO_POOL, _ONCE, NONE)

    def squeeze(self, budget: Budget) -> Budget:
        """Look for any solution that serves every required order. Returns what is left of the budget."""
        left = budget = budget.from_now()
        kept = self._solutions.kept
        for iterations, _ in budget.steps(self._step):
            if kept.totals["absent"][0] == 0:
                break
            self._iterate(TemperatureStep(iterations, 0.0, True), _NO_POOL)
            left = replace(left, iterations=left.iterations - iterations)
        return left

    def anneal(self, budget: Budget, scale: float, hot: float, cold: float, pool: Pool | None = None) -> None:
        for iterations, progress in budget.steps(self._step):
            heat = hot * (cold / hot) ** progress
            into = pool if pool is not None and heat < _POOLED_BELOW else _NO_POOL
            self._iterate(TemperatureStep(iterations, scale * heat, False), into)

    def _iterate(self, step: TemperatureStep, pool: Pool) -> None:
        iterate(self.model, self._solutions, self._scratch, self._work, pool, step, NONE)


def draw_seed(random: np.random.Generator) -> int:
    return int(random.integers(2**63))
