from dataclasses import replace
from math import inf

import numpy as np
import pytest

from tests.routing.small_problems import random_problem
from twin.routing.assembly import assemble
from twin.routing.search.insertion import Request, best_insertion, best_pair_insertion
from twin.routing.search.model import build_model
from twin.routing.search.routes import refresh_all
from twin.routing.search.state import empty_solution, new_workspace


def cost(problem, tour):
    plan = assemble(problem, [tour], {})
    return inf if plan.breaches else plan.objective


def readable(arrays):
    """Run as plain Python, the compiled functions need arrays whose fields are attributes."""
    return arrays._make(
        item.view(np.recarray) if getattr(item, "dtype", np.dtype(int)).names else item for item in arrays
    )


@pytest.mark.filterwarnings("ignore:overflow")  # the random generator wraps around
@pytest.mark.parametrize("is_shipment", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_the_bounds_never_hide_the_cheapest_place(seed, is_shipment):
    problem = random_problem(seed, stops=8)
    orders = [replace(order, source=None) for order in problem.stops]
    orders[-1] = replace(orders[-1], source=orders[-2].id if is_shipment else None)
    time_s = np.minimum(problem.time_s, 2) / 2
    problem = replace(problem, time_s=time_s, vehicles=1, capacity=2.4, stops=tuple(orders))
    tour = []
    for index in range(1, 7):
        places = [[*tour[:at], index, *tour[at:]] for at in range(len(tour) + 1)]
        tour = max(
            (place for place in places if cost(problem, place) < inf), key=lambda t: cost(problem, t), default=tour
        )
    model = build_model(problem)
    solution, work = empty_solution(model), new_workspace(model, seed)
    solution.stops[0, 1 : len(tour) + 1], solution.routes["count"] = tour, len(tour)
    refresh_all(model, solution, work)
    arguments = readable(model), readable(solution), readable(work), Request(7, inf, 0)
    ends = range(len(tour) + 1)
    if is_shipment:
        found = best_pair_insertion(*arguments)
        longer = [[*tour[:i], 7, *tour[i:j], 8, *tour[j:]] for i in ends for j in ends[i:]]
    else:
        found, longer = best_insertion(*arguments, 0), [[*tour[:i], 7, *tour[i:]] for i in ends]
    assert cost(problem, tour) + found.cost == pytest.approx(min(cost(problem, each) for each in longer), abs=1e-5)
