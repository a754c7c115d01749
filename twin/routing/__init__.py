"""The multicriteria pickup and delivery problem with soft windows (M-VRP), on any matrices.

Importing this package loads neither numba nor Pyomo; the solvers do so when they are called.
"""

from twin.routing.checker import Verdict, check_plan
from twin.routing.docks import Docks
from twin.routing.formats import read_any_problem, read_plan, read_problem, write_plan, write_problem
from twin.routing.freezing import frozen_at
from twin.routing.given_routes import routes_of_ids, time_routes
from twin.routing.plan import Activity, Handover, Plan, Reload, Rest, Route, Transfer, Unserved, Visit
from twin.routing.plan_document import read_route, route_content
from twin.routing.problem import OPEN, Hub, Problem, Stop, Travel, Uncertainty, VehicleType, Windows
from twin.routing.rule import Battery, Break, Consumption, Shift, UnitCosts
from twin.routing.solving import default_iterations, solve, solve_exact
from twin.routing.vroom import to_vroom
from twin.routing.weights import unit_costs_from_weights
