"""A short search from a plan that someone has edited."""

import math
import time
from collections.abc import Sequence

from twin.cores import core_count
from twin.routing.plan import Route
from twin.routing.problem import Problem, Uncertainty
from twin.routing.scheduling import route_of, visits_along
from twin.routing.search.budget import Budget
from twin.routing.search.building import build_model
from twin.routing.search.chain import COLD, Chain, RankedPlan
from twin.routing.watch import Watch

_WARM = 0.25
_SQUEEZE_SHARE = _DESCENT_SHARE = 0.2


def improve(
    problem: Problem, uncertainty: Uncertainty | None, routes: Sequence[Route], seconds: float, seed: int, watch: Watch
) -> list[Route]:
    """Untimed routes that are no worse. The stops of a route that breaks a rule are placed anew."""
    model = build_model(problem, uncertainty)
    first = Chain(model, [visits_along(problem, model, route) for route in routes], seed)
    first.construct()
    budget = Budget(seconds, math.inf, core_count(), time.monotonic() + seconds, watch)

    def run(own_seed: int, own: Budget) -> RankedPlan:
        chain = Chain(model, first.best.routes, own_seed)
        chain.squeeze(own.share(_SQUEEZE_SHARE))
        # What an edit has plainly spoiled is mended first, in case the warm search finds no way back.
        chain.anneal(own.share(_DESCENT_SHARE), chain.cost_scale(), COLD, COLD / 2)
        chain.anneal(own.rest(1), chain.cost_scale(), _WARM, COLD / 2)
        return chain.best

    best = min(budget.spread(run, range(seed, seed + budget.workers)))
    return [route_of(problem, model, visits) for visits in best.routes]
