"""When a van is back on each of the planner's days, and what it costs if the next route has to wait for it."""

from collections.abc import Sequence
from itertools import chain, repeat

import numpy as np

from twin.arrays import Floats
from twin.routing.plan import Rest, Route, Visit
from twin.routing.problem import TOLERANCE, Problem, Uncertainty
from twin.routing.route_check import RouteCheck


class RouteDays:
    """A leg takes what it takes at its planned moment, times the day's factor."""

    def __init__(self, problem: Problem, days: Uncertainty) -> None:
        self._problem, self._days, self._indices = problem, days, problem.indices()

    def back_s(self, route: Route) -> Floats:
        return self._drive(route, route.depart_s)[0]

    def waiting_cost(self, routes: Sequence[Route]) -> float:
        """What it adds to a mean day that routes leave only once their vans are back and loaded."""
        loaded_s, cost = dict[int, Floats](), 0.0
        for route in sorted(routes, key=lambda route: route.depart_s):
            back_s, costs = self._drive(route, np.maximum(loaded_s.get(route.after, -np.inf), route.depart_s))
            cost += float(np.mean(costs - self._drive(route, route.depart_s)[1]))
            loaded_s[route.vehicle] = back_s + (self._problem.fleet[route.vehicle_type].turnaround_s or 0)
        return cost

    def _drive(self, route: Route, leave_s: Floats | float) -> tuple[Floats, Floats]:
        """By day, the return and those costs that a delay changes."""
        van, days = self._problem.fleet[route.vehicle_type], self._days
        factors, costs = days.leg_factors[van.travel], np.zeros(days.service_s.shape[1])
        planned = RouteCheck(self._problem, route).legs_s
        legs_s = chain((leg_s * factors[origin, destination] for origin, destination, leg_s in planned), repeat(0))
        now_s, here = leave_s + costs, van.start
        for activity in route.activities:
            if isinstance(activity, Rest):
                now_s = now_s + van.shift.breaks[activity.number].duration_s
                continue
            there = self._problem.by_id[activity.id].place if isinstance(activity, Visit) else activity.place
            now_s, here = now_s + (next(legs_s) if here not in (None, there) else 0), there
            if isinstance(activity, Visit):
                (opens_s, ends_s), (earliest_s, latest_s) = self._problem.by_id[activity.id].windows[activity.window]
                now_s = np.maximum(now_s, max(earliest_s, min(activity.start_s, opens_s) if days.waits else earliest_s))
                costs = costs + van.costs.late_s * np.maximum(now_s - ends_s, 0)
                costs = costs + van.costs.missed_stop * (now_s > latest_s + TOLERANCE)
                now_s = now_s + days.service_s[self._indices[activity.id]]
            else:
                now_s = now_s + van.reload_s  # vans that share have no battery, and call at no hub
        now_s = now_s + next(legs_s)
        return now_s, costs + van.costs.duty_s * now_s
