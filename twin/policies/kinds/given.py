"""A user's own plan, completed with the times that it lacks."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import xarray as xr

from twin.policies.policy import Policy
from twin.policies.times import Forecast, least_travels
from twin.policies.workload import LegsBySize, Workload
from twin.routing import Docks, Plan, Problem, Route, UnitCosts, time_routes
from twin.routing.given_routes import with_only
from twin.routing.given_timing import given_starts_s


@dataclass(frozen=True, eq=False)
class Given(Policy):
    kind = "given"
    required_key = "file"
    optional_keys = ("columns", "utc_offset_h")
    forecast = Forecast(hourly=True, keeps_windows=False)
    wording = "your own plan"

    routes: tuple[Route, ...] = ()
    vehicle_numbers: Mapping[str, int] = field(default_factory=dict)  # by the user's names for the vans

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"vehicle_numbers": dict(self.vehicle_numbers)}

    def plan(
        self, workload: Workload, legs: LegsBySize, costs: UnitCosts, docks: Docks | None, cube: xr.Dataset
    ) -> tuple[Problem, Plan]:
        problem = workload.problem(legs, costs)
        routes = [with_only(route, problem.indices()) for route in self.routes]  # the orders that are known by now
        is_timed = any(map(given_starts_s, routes))
        at_best = replace(problem, travels=least_travels(workload.sites, cube)) if is_timed else None
        return problem, time_routes(problem, routes, at_best=at_best, docks=docks)
