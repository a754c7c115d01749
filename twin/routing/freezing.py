"""A problem whose times vary over the day, as one matrix on which a plan for it still holds."""

from dataclasses import replace

import numpy as np

from twin.routing.checker import check_plan
from twin.routing.plan import Plan
from twin.routing.problem import Problem
from twin.routing.route_check import RouteCheck


def frozen_at(problem: Problem, plan: Plan) -> tuple[Problem, Plan]:
    """Each leg of the plan takes what it takes at its planned moment, and every other leg its mean over the day."""
    times_s = [travel.mean_time_s() for travel in problem.travels]
    driven_s = [np.full_like(time_s, np.inf) for time_s in times_s]
    for route in plan.routes:
        legs_s = driven_s[problem.fleet[route.vehicle_type].travel]
        for origin, destination, leg_s in RouteCheck(problem, route).legs_s:
            legs_s[origin, destination] = min(legs_s[origin, destination], leg_s)
    travels = tuple(
        replace(travel, time_s=np.where(np.isfinite(legs_s), legs_s, time_s.round(2)), later_time_s=None)
        for travel, time_s, legs_s in zip(problem.travels, times_s, driven_s, strict=True)
    )
    frozen = replace(problem, travels=travels, changes_s=())
    return frozen, replace(plan, objective=check_plan(frozen, plan).objective)
