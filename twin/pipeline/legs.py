"""The steps that settle a policy's margin and find its paths."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from twin import policies, routing
from twin.files import write_record
from twin.paths import Legs
from twin.pipeline.job import JobSteps
from twin.pipeline.store import Stage, Step
from twin.policies import Outlook
from twin.scenario.settings import PolicySettings

_TUNING = Stage("tuning", "Cross-validating", ("policies",))
_PATHS = Stage("paths", "Finding paths", ("policies",))
_TUNING_EFFORT = 1 / 3  # of a search's iterations, for each candidate in each fold


class LegSteps:
    def __init__(self, work: JobSteps) -> None:
        self.work, self.scenario, self.store = work, work.scenario, work.store
        self._found: dict[tuple[Outlook, float], Legs] = {}

    def legs_step(self, policy: PolicySettings) -> Step:
        """Paths depend on where and when the stops are, but not on loads or on the size of the fleet."""
        fleet, objective, orders = self.scenario.fleet, self.scenario.objective, self.work.inputs.orders
        places = [fleet.depot, fleet.hours, orders[["lon", "lat", "window_start_s", "window_end_s"]]]
        costs = objective.unit_costs and [objective.unit_costs.time_s, objective.unit_costs.distance_m]
        tuning = self._tuning_step(policy)
        gamma, needs = (None, [tuning]) if tuning else (_gamma(policy), self.work.cube_and_prices)
        inputs = [places, costs, self._outlook(policy), gamma, self.scenario.planning.paths]
        return self.store.step(_PATHS, inputs, needs, partial(self._find_legs, policy))

    def tuning(self, policy: PolicySettings) -> pd.DataFrame | None:
        """What each candidate cost in cross-validation, for a policy that says "auto"."""
        step = self._tuning_step(policy)
        return None if step is None else pd.read_parquet(step.folder / "scores.parquet")

    def settled(self, policy: PolicySettings) -> PolicySettings:
        """The policy with the chosen value in place of "auto"."""
        if (scores := self.tuning(policy)) is None:
            return policy
        value = policies.best_value(scores)
        return policy.model_copy(update={"gamma" if policy.gamma else "factor": "max" if value == math.inf else value})

    def _outlook(self, policy: PolicySettings) -> Outlook:
        planning = self.scenario.planning
        if policy.kind == "robust":
            return Outlook(hourly=True, deviation=planning.deviation, deviation_k=planning.deviation_k)
        if policy.kind == "padded" and policy.factor != "auto":
            return Outlook(factor=policy.factor or 1)
        return Outlook(hourly=policy.kind in ("hourly", "stochastic", "given"))

    def _tuning_step(self, policy: PolicySettings) -> Step | None:
        if "auto" not in (policy.gamma, policy.factor):
            return None
        outlook, scenario = self._outlook(policy), self.scenario
        inputs = [self.work.key_inputs, self.work.execution, outlook, scenario.planning.iterations, scenario.seed]
        return self.store.step(_TUNING, inputs, self.work.cube_and_prices, partial(self._tune, outlook))

    def _tune(self, outlook: Outlook, folder: Path, report: Callable[[float], None]) -> None:
        iterations = self.scenario.planning.iterations or routing.default_iterations(len(self.work.job.stops))
        effort = policies.Effort(math.ceil(_TUNING_EFFORT * iterations), self.scenario.seed, self.store.workers)
        with self.work.days.open_cube() as cube:
            scores = policies.cross_validate(self.work.job, cube, outlook, self.work.prices, effort, report)
        scores.to_parquet(folder / "scores.parquet")

    def _find_legs(self, policy: PolicySettings, folder: Path, _: Callable[[float], None]) -> None:
        policy = self.settled(policy)
        outlook = self._outlook(policy)
        if (outlook, _gamma(policy)) not in self._found:
            # Several Γ share their trees, so the other policies' paths are found along with these.
            fixed = [each for each in self.scenario.policy if not self._tuning_step(each)]
            alike = [each for each in fixed if self._outlook(each) == outlook]
            waiting = [each for each in alike if not self.store.holds(self.legs_step(each))]
            gammas = sorted(set(map(_gamma, [policy, *waiting])))
            costs = {"time_cost": self.work.prices.time_cost, "distance_cost": self.work.prices.distance_cost}
            with self.work.days.open_cube() as cube:
                found = policies.find_legs(
                    self.work.job, cube, outlook, gammas, method=self.scenario.planning.paths, **costs
                )
            self._found |= {(outlook, gamma): legs for gamma, legs in zip(gammas, found, strict=True)}
        write_record(folder / "legs.npz", self._found.pop((outlook, _gamma(policy))))


def _gamma(policy: PolicySettings) -> float:
    return math.inf if policy.gamma == "max" else float(policy.gamma or 0)
