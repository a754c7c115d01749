"""The two solvers' front doors. Their heavy libraries are imported on the first call."""

import math
import time
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from twin.cores import core_count
from twin.errors import InputError, TwinError
from twin.routing.assembly import assemble
from twin.routing.checker import check_plan
from twin.routing.docks import Docks
from twin.routing.paper_model import as_in_paper
from twin.routing.pins import by_crews, in_the_fleet
from twin.routing.plan import Plan, Route, Visit
from twin.routing.problem import Problem, Uncertainty
from twin.routing.remedies import explain_no_room
from twin.routing.screening import impossible_orders
from twin.routing.validation import validate
from twin.routing.vans import may_share
from twin.routing.watch import Watch

if TYPE_CHECKING:
    from twin.routing.dock_plans import FindRoutes

_ITERATIONS_PER_STOP = 3_000
_FEWEST_ITERATIONS = 20_000
_MOST_ITERATIONS_ON_DAYS = 1_000_000  # a few minutes
_CHOICE_SHARE = 0.4  # of a limit in seconds, for choosing the hubs' orders
_EXACT_START_ITERATIONS_PER_STOP = 500
_EXACT_START_SHARE = 0.1  # of the time limit, at most
_EXACT_MOST_STOPS = 200  # beyond this, only building the programme takes minutes and gigabytes


def solve(
    problem: Problem,
    uncertainty: Uncertainty | None = None,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    docks: Docks | None = None,
    watch: Watch | None = None,
) -> Plan:
    """Serve as many orders as possible, and among such plans find a cheap one.

    The search ends after `seconds` (compilation aside) or `iterations`, whichever is first. Without `seconds`, the
    plan depends on the seed alone and not on `workers`, which defaults to all cores.
    Under `uncertainty` routes are priced on its days, and the rules bind on the problem's own, usual times.
    With `docks`, departures are staggered, which may take a second search. So may sharing vans between routes.
    With hubs, the plan also chooses which orders go through each; no van is then shared.
    """
    validate(problem)
    _require_positive(seconds=seconds, iterations=iterations, workers=workers)
    if seconds is None and iterations is None:
        iterations = default_iterations(len(problem.stops), on_days=uncertainty is not None)
    pinned, (problem, crews) = problem, by_crews(problem)

    def solve_level(level: Problem, days: Uncertainty | None, share: float, at_docks: bool) -> Plan:
        limits: dict[str, Any] = {"seconds": seconds and seconds * share * (1 - _CHOICE_SHARE * bool(problem.hubs))}
        limits["iterations"] = iterations and (math.ceil(iterations * share) if seconds else _enough(iterations, share))
        search = partial(find_routes, uncertainty=days, **limits, seed=seed, workers=workers, watch=watch)
        return _solve_level(level, days, docks if at_docks else None, search)

    if problem.hubs:
        from twin.routing.hubs.planning import plan_with_hubs  # imports numba
        from twin.routing.search.budget import Budget

        choice_s = _CHOICE_SHARE * (seconds or math.inf)
        budget = Budget(choice_s, iterations or math.inf, 1, time.monotonic() + choice_s, watch or Watch())
        plan = plan_with_hubs(problem, uncertainty, solve_level, budget, seed, has_docks=bool(docks))
    else:
        plan = solve_level(problem, uncertainty, 1, True)
    plan = in_the_fleet(_verified(plan), crews)
    return _verified(replace(plan, breaches=check_plan(pinned, plan).breaches))


def _enough(iterations: int, share: float) -> int:
    """Without a limit in time, a level gets all the iterations, unless it is only a small part of the problem."""
    return math.ceil(iterations * min(2 * share, 1))


def _solve_level(problem: Problem, uncertainty: Uncertainty | None, docks: Docks | None, search: "FindRoutes") -> Plan:
    """Of a problem without pins or hubs."""
    reasons = impossible_orders(problem)
    impossible = set(reasons)
    routes = search(problem, impossible)
    reasons |= explain_no_room(problem, routes, impossible)
    plan = assemble(problem, routes, reasons, uncertainty)
    if len(plan.routes) < len(routes):
        plan = replace(plan, breaches=("A route cannot be timed within the rules.",))
    elif docks and plan.routes:
        from twin.routing.dock_plans import sharing_docks  # imports numba

        plan = sharing_docks(problem, plan, uncertainty, docks, search)
    if any(map(may_share, problem.fleet)) and _verified(plan).routes:
        from twin.routing.van_plans import sharing_vans  # imports numba

        plan = sharing_vans(problem, plan, uncertainty, impossible, None if docks else search)
    return plan


def default_iterations(stops: int, *, on_days: bool = False) -> int:
    iterations = max(_ITERATIONS_PER_STOP * stops, _FEWEST_ITERATIONS)
    return min(iterations, _MOST_ITERATIONS_ON_DAYS) if on_days else iterations


def solve_exact(problem: Problem, *, seconds: float) -> Plan:
    """Solve the paper's mixed-integer programme, starting from the plan of a short search.

    At the time limit the best plan so far is returned, and its `gap` says how far from proven it is.
    """
    validate(problem)
    _require_positive(seconds=seconds)
    paper_problem, stops = as_in_paper(problem), len(problem.stops)
    if stops > _EXACT_MOST_STOPS:
        raise InputError(
            f"The exact solver takes up to {_EXACT_MOST_STOPS} stops, not {stops}; use the default search."
        )

    from twin.routing.exact import optimise

    reasons, start_s = impossible_orders(problem), seconds * _EXACT_START_SHARE
    iterations = _EXACT_START_ITERATIONS_PER_STOP * stops
    start = find_routes(problem, set(reasons), seconds=start_s, iterations=iterations)
    indices = problem.indices()
    start_tours = [[indices[visit.id] + 1 for visit in route.stops] for route in start]
    tours, bound = optimise(paper_problem, {index + 1 for index in reasons}, start_tours, seconds - start_s)
    found = [Route(0, activities=tuple(Visit(problem.stops[index - 1].id) for index in tour)) for tour in tours]
    # Within its tolerances HiGHS may pass a limit by a hair. The checker has the last word.
    plans = assemble(problem, found, reasons), assemble(problem, start, reasons)
    plan = min(plans, key=lambda plan: (bool(plan.breaches), len(plan.unserved), plan.objective))
    gap = max(1 - bound / plan.objective, 0.0) if plan.objective else 0.0
    return _verified(replace(plan, gap=round(gap, 6)))


def find_routes(
    problem: Problem,
    left_out: set[int],
    uncertainty: Uncertainty | None = None,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    watch: Watch | None = None,
) -> list[Route]:
    """The search's untimed routes, without the stops of these indices. Driving may have a negative price."""
    members = np.array([index for index in range(len(problem.stops)) if index not in left_out], int)
    if not len(members):
        return []

    from twin.routing.scheduling import route_of
    from twin.routing.search.building import build_model, submodel
    from twin.routing.search.strategy import search

    model = build_model(problem, uncertainty)
    if left_out:
        model = submodel(model, model.first_stop + members, model.vans["count"])
    limits = {"seconds": seconds or math.inf, "iterations": iterations or math.inf}
    best = search(model, **limits, seed=seed, workers=workers or core_count(), watch=watch)
    return [route_of(problem, model, visits) for visits in best.routes]


def _require_positive(**limits: float | None) -> None:
    wrong = {name: value for name, value in limits.items() if value is not None and not 0 < value < math.inf}
    if wrong:
        raise InputError(*(f"{name} is {value}; give a number above 0" for name, value in wrong.items()))


def _verified(plan: Plan) -> Plan:
    if plan.breaches:
        raise TwinError(f"The solver's plan failed its check, which is a fault in Freight Twin: {plan.breaches[0]}")
    return plan
