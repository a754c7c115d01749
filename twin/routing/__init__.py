"""The multicriteria pickup and delivery problem with soft windows (M-VRP), on any matrices.

Importing this package loads neither numba nor Pyomo; the solvers do so when they are called.
"""

from twin.routing.assembly import time_routes
from twin.routing.checker import Verdict, check_plan
from twin.routing.days import LegDays, Uncertainty
from twin.routing.formats import read_plan, read_problem, write_plan, write_problem
from twin.routing.plan import Plan, Route, Unserved, Visit
from twin.routing.problem import Problem, Stop, UnitCosts
from twin.routing.solving import default_iterations, solve, solve_exact
from twin.routing.weights import unit_costs_from_weights

__all__ = [
    "LegDays",
    "Plan",
    "Problem",
    "Route",
    "Stop",
    "Uncertainty",
    "UnitCosts",
    "Unserved",
    "Verdict",
    "Visit",
    "check_plan",
    "default_iterations",
    "read_plan",
    "read_problem",
    "solve",
    "solve_exact",
    "time_routes",
    "unit_costs_from_weights",
    "write_plan",
    "write_problem",
]
