"""The multicriteria pickup and delivery problem with soft windows (M-VRP), on any matrices."""

from twin.routing.plan import Plan, Route, Unserved, Visit
from twin.routing.problem import Problem, Stop, UnitCosts

__all__ = ["Plan", "Problem", "Route", "Stop", "UnitCosts", "Unserved", "Visit"]
