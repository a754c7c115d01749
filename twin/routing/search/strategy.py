"""How the budget is spent: several runs and their recombination, or one run in parts for a large problem.

The division depends on the problem and the budget. Only under a limit in seconds does it depend on the cores too.
"""

import math
import time
from dataclasses import replace
from functools import partial

import numpy as np

from twin.routing.search.budget import Budget
from twin.routing.search.building import as_sketch, with_fleet, with_prizes_times
from twin.routing.search.chain import COLD, HOT, Chain, RankedPlan, draw_seed, vans_used
from twin.routing.search.decomposition import anneal_in_parts, is_divisible
from twin.routing.search.model import SearchModel
from twin.routing.search.pool import Pool, new_pool
from twin.routing.search.recombination import recombine
from twin.routing.watch import Watch

_WARM = 0.4  # the temperature at which the best plan is annealed again
_POOL_ROWS = 8191
_DESCENT_SHARE = 0.02
_SQUEEZE_SHARE = 0.25  # of a run, at most, for fitting all orders in and for saving vans
_FRESH_SHARE = 0.75  # of the budget, for the independent runs
_SKETCH_SHARE = 0.6  # of a run on days
_RUN_ITERATIONS_PER_STOP_SQUARED = 3  # what a run needs to be worth having
_LONGER_ON_DAYS = 4  # such a run anneals twice
_MOST_RUNS = 32
_PRIZE_FACTORS = 3, 1.5
_RAISED_SHARE = 0.03  # of a run, for each of those
_PREPARING_ITERATIONS_PER_STOP = 12


def search(
    model: SearchModel, *, seconds: float, iterations: float, seed: int, workers: int, watch: Watch | None = None
) -> RankedPlan:
    random = np.random.default_rng(seed % 2**64)
    first = Chain(model, [], draw_seed(random))
    first.construct()  # compiles, so the clock starts after it
    budget = Budget(seconds, iterations, workers, time.monotonic() + seconds, watch or Watch())
    if is_divisible(model, first.best.routes):
        # On a whole large problem, seeking room for a stop that has none costs twenty times an iteration in a part.
        most = _PREPARING_ITERATIONS_PER_STOP * len(model.nodes) if model.has.days or model.has.reloads else math.inf
        start = _prepare(first, replace(budget, iterations=min(iterations, most)), random, resizes_fleet=True)
        return anneal_in_parts(model, start.best, start.cost_scale(), budget.rest(1 - _DESCENT_SHARE), random)
    return _run_and_recombine(model, first.best, budget, random)


def _run_and_recombine(
    model: SearchModel, first: RankedPlan, budget: Budget, random: np.random.Generator
) -> RankedPlan:
    """Independent runs, the best plan that their routes can make, and then short runs from that plan."""
    runs = _count_runs(model, budget)
    jobs = list(enumerate(random.spawn(runs)))
    outcomes, pools = zip(*budget.share(_FRESH_SHARE).spread(partial(_fresh_run, model), jobs), strict=True)
    best = recombine(model, pools, min(first, *outcomes), budget.seconds_left() / 2)
    seeds = [draw_seed(random) for _ in range(budget.whole_waves(runs / 2))]
    return min(budget.rest(1 - _FRESH_SHARE).spread(partial(_run_from, model, best), seeds))


def _count_runs(model: SearchModel, budget: Budget) -> int:
    needed = _RUN_ITERATIONS_PER_STOP_SQUARED * len(model.nodes) ** 2 * (_LONGER_ON_DAYS if model.has.days else 1)
    runs = min(budget.expected_iterations() / needed, _MOST_RUNS)
    return budget.whole_waves(runs)


def _fresh_run(model: SearchModel, job: tuple[int, np.random.Generator], budget: Budget) -> tuple[RankedPlan, Pool]:
    number, random = job
    routes, hot = [], HOT
    if model.has.days and not model.has.sketch:
        # Days are slow to price, so the run first finds its shape on drafts with margins.
        sketch, _ = _fresh_run(as_sketch(model), job, budget.share(_SKETCH_SHARE).from_now())
        routes, hot, budget = sketch.routes, _WARM, budget.rest(1 - _SKETCH_SHARE)
    chain = Chain(model, routes, draw_seed(random))
    chain.construct()
    chain = _prepare(chain, budget, random, resizes_fleet=number % 2 == 0)
    pool = new_pool(_POOL_ROWS, max(map(len, chain.best.routes), default=len(model.nodes)))
    chain.anneal(budget.rest(1 - _DESCENT_SHARE), chain.cost_scale(), hot, COLD, pool)
    return chain.best, pool


def _run_from(model: SearchModel, start: RankedPlan, seed: int, budget: Budget) -> RankedPlan:
    chain = Chain(model, start.routes, seed)
    chain.anneal(budget, chain.cost_scale(), _WARM, COLD / 2)
    return chain.best


def _prepare(chain: Chain, budget: Budget, random: np.random.Generator, *, resizes_fleet: bool) -> Chain:
    """Serve as many orders as possible, then descend a little, so that the cost scale is that of a fair plan."""
    model = chain.model
    left = chain.squeeze(budget.share(_SQUEEZE_SHARE))
    best = chain.best
    if resizes_fleet and model.has.prizes:
        best = _with_raised_prizes(model, best, budget, random)
    saves_vans = resizes_fleet and not model.has.prizes  # with prizes, it would only skip orders
    while saves_vans and model.vans["fixed_cost"].any() and best.absent == 0 and len(best.routes) > 1:
        longer = sorted(best.routes, key=len)[1:]
        smaller = Chain(with_fleet(model, vans_used(model, longer)), longer, draw_seed(random))
        left = smaller.squeeze(left)
        if smaller.best.absent:
            break
        best = smaller.best
    chain = Chain(model, best.routes, draw_seed(random))
    chain.anneal(budget.share(_DESCENT_SHARE), chain.cost_scale(), COLD, COLD)
    return chain


def _with_raised_prizes(
    model: SearchModel, start: RankedPlan, budget: Budget, random: np.random.Generator
) -> RankedPlan:
    """A route that pays only once it is long is never begun, whereas one that does not pay soon withers."""
    for factor in _PRIZE_FACTORS:
        chain = Chain(with_prizes_times(model, factor), start.routes, draw_seed(random))
        chain.construct()
        chain.anneal(budget.share(_RAISED_SHARE).from_now(), chain.cost_scale(), 1.0, COLD)
        start = chain.best
    return start
