"""The steps that turn the cube into each policy's plan."""

import math
from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd

from twin import evaluation, policies, routing
from twin.files import copy_file, read_json, read_record, write_json, write_record
from twin.network import snap
from twin.paths import Legs
from twin.pipeline.city import NET_FILE
from twin.pipeline.days import DaySteps
from twin.pipeline.store import Stage, Step
from twin.policies import Job, Outlook, Prices
from twin.scenario.settings import PolicySettings

_CODE = ("paths", "policies", "routing", "pipeline/plans.py")
_PRICES = Stage("prices", "Pricing the criteria", _CODE)
_PATHS = Stage("paths", "Finding paths", ("paths", "policies", "pipeline/plans.py"))
_TUNING = Stage("tuning", "Cross-validating", _CODE)
_ROUTING = Stage("routing", "Planning routes", _CODE)
_EXPORT = Stage("export", "Exporting plans", ("evaluation", "pipeline/plans.py"))
_TUNING_EFFORT = 1 / 3  # of a search's iterations, for each candidate in each fold


class PlanSteps:
    def __init__(self, days: DaySteps) -> None:
        self.days, self.city, self.scenario, self.store = days, days.city, days.scenario, days.store
        self.inputs = days.city.inputs
        self._legs_found: dict[tuple[Outlook, float], Legs] = {}

    @cached_property
    def job(self) -> Job:
        fleet, settings, orders = self.scenario.fleet, self.scenario.orders, self.inputs.orders
        stops = policies.stops_of(
            orders,
            early_tolerance_s=60 * settings.early_tolerance_min,
            late_tolerance_s=60 * settings.late_tolerance_min,
        )
        lonlat = np.vstack([[fleet.depot.lon, fleet.depot.lat], orders[["lon", "lat"]].to_numpy(float)])
        network = self.city.network
        return Job(network, stops, snap(network, lonlat), fleet.vehicles, fleet.capacity, fleet.hours, self.execution)

    @cached_property
    def execution(self) -> evaluation.Execution:
        fleet, settings = self.scenario.fleet, self.scenario.evaluation
        loading_s = 60 * fleet.loading_min if fleet.docks else 0
        return evaluation.Execution(settings.waiting != "never", fleet.docks, loading_s, settings.service_cv)

    @cached_property
    def prices(self) -> Prices:
        if given := self.scenario.objective.unit_costs:
            return policies.prices_from_unit_costs(routing.UnitCosts(**given.model_dump()))
        stored = read_json(self._prices_step.folder / "prices.json")
        return Prices(routing.UnitCosts(**stored.pop("unit_costs")), **stored)

    @cached_property
    def plan_steps(self) -> dict[str, Step]:
        return {policy.name: self._plan_step(policy) for policy in self.scenario.policy}

    @cached_property
    def export_step(self) -> Step:
        inputs = [list(self.plan_steps), self.inputs.orders["name"].tolist(), self.execution]
        return self.store.step(_EXPORT, inputs, self.plan_steps.values(), self._export)

    @cached_property
    def plans(self) -> dict[str, routing.Plan]:
        self.store.complete(self.plan_steps.values())
        return {name: routing.read_plan(step.folder / "plan.json") for name, step in self.plan_steps.items()}

    @cached_property
    def tours(self) -> dict[str, list[evaluation.Tour]]:
        return {name: self.job.tours(name, plan) for name, plan in self.plans.items()}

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

    @cached_property
    def _job_inputs(self) -> list[object]:
        fleet = self.scenario.fleet.model_dump(include={"depot", "hours", "vehicles", "capacity"})
        tolerances = self.scenario.orders.model_dump(include={"early_tolerance_min", "late_tolerance_min"})
        return [self.inputs.orders.drop(columns=["row", "name"]), fleet, tolerances, self.scenario.objective]

    @cached_property
    def _prices_step(self) -> Step:
        return self.store.step(_PRICES, [self._job_inputs, self.scenario.seed], [self.days.cube_step], self._price)

    def _tuning_step(self, policy: PolicySettings) -> Step | None:
        if "auto" not in (policy.gamma, policy.factor):
            return None
        outlook, scenario = self._outlook(policy), self.scenario
        inputs = [self._job_inputs, self.execution, outlook, scenario.planning.iterations, scenario.seed]
        return self.store.step(_TUNING, inputs, self._cube_and_prices, partial(self._tune, outlook))

    @cached_property
    def _cube_and_prices(self) -> list[Step]:
        return [self.days.cube_step, *([self._prices_step] if self.scenario.objective.weights else [])]

    def _legs_step(self, policy: PolicySettings) -> Step:
        """Paths depend on where and when the stops are, but not on loads or on the size of the fleet."""
        fleet, objective = self.scenario.fleet, self.scenario.objective
        places = [fleet.depot, fleet.hours, self.inputs.orders[["lon", "lat", "window_start_s", "window_end_s"]]]
        costs = objective.unit_costs and [objective.unit_costs.time_s, objective.unit_costs.distance_m]
        tuning = self._tuning_step(policy)
        inputs = [
            places,
            costs,
            self._outlook(policy),
            None if tuning else _gamma(policy),
            self.scenario.planning.paths,
        ]
        needs = [tuning] if tuning else self._cube_and_prices
        return self.store.step(_PATHS, inputs, needs, partial(self._find_legs, policy))

    def _plan_step(self, policy: PolicySettings) -> Step:
        planning, given = self.scenario.planning, self.inputs.given_plans.get(policy.name)
        search = (
            [planning.iterations, planning.seconds, self.scenario.seed] if given is None else given.drop(columns="row")
        )
        on_days = policy.kind == "stochastic" and [_risk(policy), self.execution]
        inputs = [self._job_inputs, search, on_days]
        return self.store.step(_ROUTING, inputs, [self._legs_step(policy)], partial(self._plan, policy))

    def _price(self, folder: Path, _: Callable[[float], None]) -> None:
        weights = self.scenario.objective.model_dump()["weights"]
        with self.days.open_cube() as cube:
            prices = policies.prices_from_weights(self.job, cube, weights, self.scenario.seed)
        write_json(folder / "prices.json", asdict(prices))

    def _tune(self, outlook: Outlook, folder: Path, report: Callable[[float], None]) -> None:
        iterations = self.scenario.planning.iterations or routing.default_iterations(len(self.job.stops))
        effort = policies.Effort(math.ceil(_TUNING_EFFORT * iterations), self.scenario.seed, self.store.workers)
        with self.days.open_cube() as cube:
            scores = policies.cross_validate(self.job, cube, outlook, self.prices, effort, report)
        scores.to_parquet(folder / "scores.parquet")

    def _find_legs(self, policy: PolicySettings, folder: Path, _: Callable[[float], None]) -> None:
        policy = self.settled(policy)
        outlook = self._outlook(policy)
        if (outlook, _gamma(policy)) not in self._legs_found:
            # Several Γ share their trees, so the other policies' paths are found along with these.
            fixed = [each for each in self.scenario.policy if not self._tuning_step(each)]
            alike = [each for each in fixed if self._outlook(each) == outlook]
            waiting = [each for each in alike if not self.store.holds(self._legs_step(each))]
            gammas = sorted(set(map(_gamma, [policy, *waiting])))
            costs = {"time_cost": self.prices.time_cost, "distance_cost": self.prices.distance_cost}
            with self.days.open_cube() as cube:
                found = policies.find_legs(
                    self.job, cube, outlook, gammas, method=self.scenario.planning.paths, **costs
                )
            self._legs_found |= {(outlook, gamma): legs for gamma, legs in zip(gammas, found, strict=True)}
        write_record(folder / "legs.npz", self._legs_found.pop((outlook, _gamma(policy))))

    def _plan(self, policy: PolicySettings, folder: Path, _: Callable[[float], None]) -> None:
        planning = self.scenario.planning
        legs = read_record(self._legs_step(policy).folder / "legs.npz", Legs)
        problem, uncertainty = self.job.problem(legs, self.prices.unit_costs), None
        if policy.kind == "stochastic":
            with self.days.open_cube() as cube:
                problem, uncertainty = policies.stochastic_problem(
                    self.job, cube, legs, self.prices.unit_costs, _risk(policy), self.scenario.seed
                )
        if policy.kind == "given":
            plan = policies.complete_plan(problem, self.inputs.given_plans[policy.name])
        else:
            plan = routing.solve(
                problem,
                uncertainty,
                seconds=planning.seconds,
                iterations=planning.iterations,
                seed=self.scenario.seed,
                workers=self.store.workers,
            )
        routing.write_problem(problem, folder / "problem.json")
        routing.write_plan(self.job.with_links(plan, legs), folder / "plan.json")

    def _export(self, folder: Path, _: Callable[[float], None]) -> None:
        out, network, orders = folder / "out", self.city.network, self.inputs.orders
        names = dict(zip(orders["id"], orders["name"], strict=True))
        for name, step in self.plan_steps.items():
            copy_file(step.folder / "plan.json", out / f"plans/{name}.json")
            copy_file(step.folder / "problem.json", out / f"problems/{name}.json")
            write_json(out / f"geojson/{name}.geojson", evaluation.geojson(network, self.tours[name], names))
            evaluation.write_sumo_config(network, self.tours[name], out / f"sumo/{name}.sumocfg", NET_FILE)
        copy_file(self.city.network_step.folder / NET_FILE, out / "sumo" / NET_FILE)


def _risk(policy: PolicySettings) -> policies.Risk:
    return policy.risk or "mean"


def _gamma(policy: PolicySettings) -> float:
    return math.inf if policy.gamma == "max" else float(policy.gamma or 0)
