"""Solving the mixed-integer programme in HiGHS: first the most orders, then the least cost."""

import signal
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import pairwise

import pyomo.environ as pyo
from pyomo.contrib.appsi.solvers import Highs

from twin.routing.mip import build_mip
from twin.routing.problem import Problem

Tours = list[list[int]]

_OPTIONS = {"mip_rel_gap": 1e-7, "mip_feasibility_tolerance": 1e-8}


def optimise(problem: Problem, skipped: Collection[int], start: Tours, seconds: float) -> tuple[Tours, float]:
    """The best tours found from the feasible `start`, and a lower bound on the cost of the plans that serve most.

    The bound is 0 if time ran out before it was known how many orders can be served.
    """
    deadline = time.monotonic() + seconds
    mip, tours, most_is_proven = build_mip(problem, skipped), start, True
    if not len(mip.x):
        return [], 0.0
    if _served(tours) < len(mip.served):
        mip.fewest_left_out = pyo.Objective(expr=len(mip.served) - mip.orders_served)
        tours, fewest = _solve(mip, tours, (deadline - time.monotonic()) / 2)
        most_is_proven = len(mip.served) - _served(tours) < fewest + 0.99
        mip.fewest_left_out.deactivate()
    mip.rules.add(mip.orders_served >= _served(tours))
    # Unit costs made from weights can be smaller than the solver's tolerances.
    scale = max(problem.unit_costs.time_s, problem.unit_costs.distance_m) or problem.unit_costs.late_s or 1.0
    mip.least_cost = pyo.Objective(expr=mip.cost / scale)
    tours, bound = _solve(mip, tours, deadline - time.monotonic())
    return tours, bound * scale if most_is_proven else 0.0


def _served(tours: Tours) -> int:
    return sum(map(len, tours))


def _solve(mip: pyo.ConcreteModel, start: Tours, seconds: float) -> tuple[Tours, float]:
    """HiGHS completes the starting solution from its arcs."""
    deadline = time.monotonic() + seconds
    if seconds <= 0:
        return start, 0.0
    driven = {arc for tour in start for arc in pairwise([0, *tour, 0])}
    for arc, variable in mip.x.items():
        variable.set_value(int(arc in driven))
    mip.vans.set_value(len(start))
    solver = Highs()
    solver.highs_options = dict(_OPTIONS)
    solver.config.load_solution, solver.config.warmstart = False, True
    solver.set_instance(mip)
    solver.config.time_limit = max(deadline - time.monotonic(), 0.0)
    with _heeding_ctrl_c():
        result = solver.solve(mip)
    if result.best_feasible_objective is None:
        return start, 0.0
    result.solution_loader.load_vars()
    return _tours(mip), max(result.best_objective_bound or 0.0, 0.0)


@contextmanager
def _heeding_ctrl_c() -> Iterator[None]:
    """HiGHS stops on Ctrl-C but reports a failed solve, and the caller would go on. Raise it again."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = threading.Event()

    def interrupt(*_: object) -> None:
        pressed.set()
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if pressed.is_set():
        raise KeyboardInterrupt


def _tours(mip: pyo.ConcreteModel) -> Tours:
    driven = [arc for arc, variable in mip.x.items() if variable.value > 0.5]
    following = dict(driven)
    tours = [[first] for origin, first in driven if origin == 0]
    for tour in tours:
        while following[tour[-1]]:
            tour.append(following[tour[-1]])
    return tours
