"""What every kind of policy says about itself."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import xarray as xr

from twin import routing
from twin.errors import InputError
from twin.evaluation import Execution
from twin.policies.prices import van_time_cost
from twin.policies.times import Forecast
from twin.policies.workload import LegsBySize, Workload
from twin.routing import Docks, Plan, Problem, Uncertainty, UnitCosts, VehicleType
from twin.routing.watch import Watch

_LATE_TO_TIME = 5  # as in the default objective


@dataclass(frozen=True)
class Search:
    """When the search for routes stops, its seed, and the docks that the vans share.

    If no price of lateness is written, the search still avoids it, at a price that is no part of the plan's cost.
    """

    iterations: int | None
    seconds: float | None
    seed: int
    prices_lateness: bool = True
    docks: Docks | None = None

    def steered(self, problem: Problem) -> Problem:
        return problem if self.prices_lateness else replace(problem, fleet=tuple(map(_punctual, problem.fleet)))

    def solve(self, problem: Problem, uncertainty: Uncertainty | None = None, watch: Watch | None = None) -> Plan:
        limits: dict[str, Any] = {"iterations": self.iterations, "seconds": self.seconds, "watch": watch}
        plan = routing.solve(self.steered(problem), uncertainty, **limits, seed=self.seed, docks=self.docks)
        return replace(plan, objective=routing.check_plan(problem, plan).objective)


def _punctual(van: VehicleType) -> VehicleType:
    return replace(van, costs=replace(van.costs, late_s=van.costs.late_s or _LATE_TO_TIME * van_time_cost(van.costs)))


def _plan_on_forecast(
    policy: "Policy", workload: Workload, legs: LegsBySize, costs: UnitCosts, search: Search
) -> tuple[Problem, Plan]:
    problem = policy.problem(workload, legs, costs)
    return problem, search.solve(problem)


@dataclass(frozen=True)
class Policy:
    """A way to plan. A subclass of your own may set `forecast`, and may override `adjust`.

    >>> class Cautious(twin.Policy):
    ...     forecast = twin.Forecast(hourly=True, factor=1.15)
    >>> plan = day.plan(Cautious())
    """

    # The fields of our own kinds are filled from the keys of the same name in [[policy]] and [planning].
    kind: ClassVar[str]
    required_key: ClassVar[str | None] = None
    optional_keys: ClassVar[tuple[str, ...]] = ()
    margins: ClassVar[tuple[Any, ...]] = ()  # the values of the required key among which "auto" chooses

    # Returns the problem that it solved, and the plan. The names of its parameters say what it needs: `workload` and
    # `legs`, and any of `costs`, `search`, `docks`, `cube` and `execution`. It runs again only if one of them changes.
    plan: ClassVar[Callable[..., tuple[Problem, Plan]]] = _plan_on_forecast

    def needed_of(self, **offered: Any) -> dict[str, Any]:
        offered["docks"] = offered["search"].docks
        return {need: offered[need] for need in inspect.signature(self.plan).parameters}

    def adjust(self, problem: Problem) -> Problem:
        """The problem to solve, such as one with narrower windows. The plan is still judged on the true one."""
        return problem

    def problem(self, workload: Workload, legs: LegsBySize, costs: UnitCosts) -> Problem:
        if not isinstance(problem := self.adjust(workload.problem(legs, costs)), Problem):
            raise InputError(f"{type(self).__name__}.adjust: return a Problem, not {type(problem).__name__}")
        return problem

    def expectation(
        self, workload: Workload, legs: LegsBySize, costs: UnitCosts, cube: xr.Dataset, execution: Execution, seed: int
    ) -> tuple[Problem, Uncertainty | None]:
        """What it plans with during the day."""
        return self.problem(workload, legs, costs), None

    @property
    def forecast(self) -> Forecast:
        """The times on which its paths are found."""
        return Forecast(hourly=True)

    @property
    def wording(self) -> str:
        """What it plans with, for a reader."""
        raise NotImplementedError

    @property
    def candidates(self) -> dict[float, Self]:
        """If it says "auto": the policy with each margin in that place, by the margin as a number."""
        key = self.required_key or ""
        if getattr(self, key, None) != "auto":
            return {}
        return {float("inf" if margin == "max" else margin): replace(self, **{key: margin}) for margin in self.margins}

    def describe(self) -> dict[str, Any]:
        """Its entries in the summary."""
        keys = (self.required_key, *self.optional_keys)
        return {"kind": self.kind} | {key: getattr(self, key) for key in keys if key and hasattr(self, key)}
