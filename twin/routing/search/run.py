"""One chain of the search, driven from Python in short steps so that the clock and Ctrl-C are heeded."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from twin.routing.search.annealing import Best, Chain, iterate
from twin.routing.search.budget import Budget
from twin.routing.search.compiled import Records
from twin.routing.search.model import Model
from twin.routing.search.pool import Pool, new_pool
from twin.routing.search.routes import refresh_all
from twin.routing.search.state import ABSENT, empty_solution, new_workspace

Tour = list[int]  # a route's nodes, without the depot

# Temperatures, in units of `Run.cost_scale`.
HOT, COLD = 2.0, 0.03
_POOLED_BELOW = 0.7
_STEP = 200_000  # iterations × nodes between two looks at the clock


@dataclass(frozen=True, order=True)
class Outcome:
    """Ordered from better to worse."""

    absent: int
    cost: float
    tours: list[Tour] = field(compare=False)

    def renumbered(self, members: Sequence[int]) -> "Outcome":
        """Back from the numbering of `submodel(model, members, ...)` to that of the model."""
        return Outcome(self.absent, self.cost, [[members[node] for node in tour] for tour in self.tours])


class Run:
    def __init__(self, model: Model, tours: Sequence[Tour], seed: int) -> None:
        self.model, self._work = model, new_workspace(model, seed)
        trial, kept = empty_solution(model), empty_solution(model)
        for solution in (trial, kept):
            for route, tour in enumerate(tours):
                solution.stops[route, 1 : len(tour) + 1] = tour
                solution.routes["count"][route] = len(tour)
            refresh_all(model, solution, self._work)
            solution.routes["touched"] = False
        self._chain = Chain(trial, kept, Best(kept.places.copy(), kept.totals.copy()))
        self._no_pool = new_pool(model, 0)
        self._step = max(_STEP // len(model.nodes), 1)

    @property
    def best(self) -> Outcome:
        return _outcome(*self._chain.best)

    @property
    def current(self) -> Outcome:
        return _outcome(self._chain.kept.places, self._chain.kept.totals)

    def cost_scale(self) -> float:
        """What a stop costs in the current solution, vans aside."""
        routes = self._chain.kept.routes
        used = routes[routes["count"] > 0]
        return float(np.abs(used["cost"] - self.model.vehicle_cost).sum() / max(used["count"].sum(), 1))

    def construct(self) -> None:
        """Try every absent stop once. This takes no budget, so that even the shortest search returns a plan."""
        work = self._work._replace(tuning=self._work.tuning._replace(retried=len(self.model.nodes), wild_rate=0.0))
        iterate(self.model, self._chain, work, self._no_pool, 1, 0.0, False)

    def squeeze(self, budget: Budget) -> Budget:
        """Look for any solution that serves every order. Returns what is left of the budget."""
        left = budget = budget.from_now()
        for iterations, _ in budget.steps(self._step):
            if self._chain.kept.totals["absent"][0] == 0:
                break
            iterate(self.model, self._chain, self._work, self._no_pool, iterations, 0.0, True)
            left = replace(left, iterations=left.iterations - iterations)
        return left

    def anneal(self, budget: Budget, scale: float, hot: float, cold: float, pool: Pool | None = None) -> None:
        for iterations, progress in budget.steps(self._step):
            heat = hot * (cold / hot) ** progress
            into = pool if pool is not None and heat < _POOLED_BELOW else self._no_pool
            iterate(self.model, self._chain, self._work, into, iterations, scale * heat, False)


def draw_seed(random: np.random.Generator) -> int:
    return int(random.integers(2**63))


def _outcome(places: Records, totals: Records) -> Outcome:
    tours: dict[int, Tour] = {}
    routes = places["route"].tolist()
    for node in np.lexsort((places["position"], places["route"])).tolist():
        if routes[node] != ABSENT:
            tours.setdefault(routes[node], []).append(node)
    return Outcome(int(totals["absent"][0]), float(totals["cost"][0]), list(tours.values()))
