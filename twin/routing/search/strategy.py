"""How the budget is spent: several runs and their recombination, or one run in parts for a large problem.

The division depends on the problem and the budget. Only under a limit in seconds does it depend on the cores too.
"""

import time
from functools import partial

import numpy as np

from twin.routing.search.budget import Budget
from twin.routing.search.decomposition import anneal_in_parts, is_divisible
from twin.routing.search.model import Model, without_days
from twin.routing.search.pool import Pool, new_pool
from twin.routing.search.recombination import recombine
from twin.routing.search.run import COLD, HOT, Outcome, Run, draw_seed

_WARM = 0.4  # the temperature at which the best plan is annealed again
_POOL_ROWS = 8191
_DESCENT_SHARE = 0.02
_SQUEEZE_SHARE = 0.25  # of a run, at most, for fitting all orders in and for saving vans
_FRESH_SHARE = 0.75  # of the budget, for the independent runs
_SKETCH_SHARE = 0.6  # of a run on days
_RUN_ITERATIONS_PER_STOP_SQUARED = 3  # what a run needs to be worth having
_MOST_RUNS = 32


def search(model: Model, *, seconds: float, iterations: float, seed: int, workers: int) -> Outcome:
    random = np.random.default_rng(seed % 2**64)
    first = Run(model, [], draw_seed(random))
    first.construct()  # compiles, so the clock starts after it
    budget = Budget(seconds, iterations, workers, time.monotonic() + seconds)
    if is_divisible(first.best.tours):
        start = _prepare(first, budget, random, fewest_vans=True)
        return anneal_in_parts(model, start.best, start.cost_scale(), budget.rest(1 - _DESCENT_SHARE), random)
    return _run_and_recombine(model, first.best, budget, random)


def _run_and_recombine(model: Model, first: Outcome, budget: Budget, random: np.random.Generator) -> Outcome:
    """Independent runs, the best plan that their routes can make, and then short runs from that plan."""
    runs = _count_runs(model, budget)
    jobs = list(enumerate(random.spawn(runs)))
    outcomes, pools = zip(*budget.share(_FRESH_SHARE).spread(partial(_fresh_run, model), jobs), strict=True)
    best = recombine(model, pools, min(first, *outcomes), budget.seconds_left() / 2)
    seeds = [draw_seed(random) for _ in range(budget.whole_waves(runs / 2))]
    return min(budget.rest(1 - _FRESH_SHARE).spread(partial(_run_from, model, best), seeds))


def _count_runs(model: Model, budget: Budget) -> int:
    runs = min(budget.expected_iterations() / (_RUN_ITERATIONS_PER_STOP_SQUARED * len(model.nodes) ** 2), _MOST_RUNS)
    return budget.whole_waves(runs)


def _fresh_run(model: Model, job: tuple[int, np.random.Generator], budget: Budget) -> tuple[Outcome, Pool]:
    number, random = job
    tours, hot, pool = [], HOT, new_pool(model, _POOL_ROWS)
    if model.has_days:
        # Days are slow to price, so the run first finds its shape on cautious times.
        sketch, _ = _fresh_run(without_days(model), job, budget.share(_SKETCH_SHARE).from_now())
        tours, hot, budget = sketch.tours, _WARM, budget.rest(1 - _SKETCH_SHARE)
    run = Run(model, tours, draw_seed(random))
    run.construct()
    run = _prepare(run, budget, random, fewest_vans=number % 2 == 0)
    run.anneal(budget.rest(1 - _DESCENT_SHARE), run.cost_scale(), hot, COLD, pool)
    return run.best, pool


def _run_from(model: Model, start: Outcome, seed: int, budget: Budget) -> Outcome:
    run = Run(model, start.tours, seed)
    run.anneal(budget, run.cost_scale(), _WARM, COLD / 2)
    return run.best


def _prepare(run: Run, budget: Budget, random: np.random.Generator, *, fewest_vans: bool) -> Run:
    """Serve as many orders as possible, then descend a little, so that the cost scale is that of a fair plan."""
    model = run.model
    left = run.squeeze(budget.share(_SQUEEZE_SHARE))
    best = run.best
    while fewest_vans and model.vehicle_cost > 0 and best.absent == 0 and len(best.tours) > 1:
        smaller = Run(model._replace(vehicles=len(best.tours) - 1), sorted(best.tours, key=len)[1:], draw_seed(random))
        left = smaller.squeeze(left)
        if smaller.best.absent:
            break
        best = smaller.best
    run = Run(model, best.tours, draw_seed(random))
    run.anneal(budget.share(_DESCENT_SHARE), run.cost_scale(), COLD, COLD)
    return run
