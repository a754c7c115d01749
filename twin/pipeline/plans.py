"""The steps that turn the cube into each policy's plan."""

import math
from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property, partial
from pathlib import Path

import numpy as np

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
_ROUTING = Stage("routing", "Planning routes", _CODE)
_EXPORT = Stage("export", "Exporting plans", ("evaluation", "pipeline/plans.py"))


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
        return Job(
            self.city.network, stops, snap(self.city.network, lonlat), fleet.vehicles, fleet.capacity, fleet.hours
        )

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
        inputs = [list(self.plan_steps), self.inputs.orders["name"].tolist(), self.scenario.evaluation.waiting]
        return self.store.step(_EXPORT, inputs, self.plan_steps.values(), self._export)

    @cached_property
    def plans(self) -> dict[str, routing.Plan]:
        self.store.complete(self.plan_steps.values())
        return {name: routing.read_plan(step.folder / "plan.json") for name, step in self.plan_steps.items()}

    @cached_property
    def tours(self) -> dict[str, list[evaluation.Tour]]:
        job, waits = self.job, self.scenario.evaluation.waiting != "never"
        return {
            name: evaluation.tours_of(name, plan, job.stops, job.positions, job.network, waits=waits)
            for name, plan in self.plans.items()
        }

    def outlook(self, policy: PolicySettings) -> Outlook:
        planning = self.scenario.planning
        if policy.kind == "robust":
            return Outlook(hourly=True, deviation=planning.deviation, deviation_k=planning.deviation_k)
        return Outlook(hourly=policy.kind in ("hourly", "given"), factor=policy.factor or 1)

    @cached_property
    def _job_inputs(self) -> list[object]:
        fleet = self.scenario.fleet.model_dump(include={"depot", "hours", "vehicles", "capacity"})
        tolerances = self.scenario.orders.model_dump(include={"early_tolerance_min", "late_tolerance_min"})
        return [self.inputs.orders.drop(columns=["row", "name"]), fleet, tolerances, self.scenario.objective]

    @cached_property
    def _prices_step(self) -> Step:
        return self.store.step(_PRICES, [self._job_inputs, self.scenario.seed], [self.days.cube_step], self._price)

    def _legs_step(self, policy: PolicySettings) -> Step:
        """Paths depend on where and when the stops are, but not on loads or on the size of the fleet."""
        fleet, objective = self.scenario.fleet, self.scenario.objective
        places = [fleet.depot, fleet.hours, self.inputs.orders[["lon", "lat", "window_start_s", "window_end_s"]]]
        costs = objective.unit_costs and [objective.unit_costs.time_s, objective.unit_costs.distance_m]
        inputs = [places, costs, self.outlook(policy), _gamma(policy), self.scenario.planning.paths]
        needs = [self.days.cube_step, *([self._prices_step] if objective.weights else [])]
        return self.store.step(_PATHS, inputs, needs, partial(self._find_legs, policy))

    def _plan_step(self, policy: PolicySettings) -> Step:
        planning, given = self.scenario.planning, self.inputs.given_plans.get(policy.name)
        search = (
            [planning.iterations, planning.seconds, self.scenario.seed] if given is None else given.drop(columns="row")
        )
        return self.store.step(
            _ROUTING, [self._job_inputs, search], [self._legs_step(policy)], partial(self._plan, policy)
        )

    def _price(self, folder: Path, _: Callable[[float], None]) -> None:
        weights = self.scenario.objective.model_dump()["weights"]
        with self.days.open_cube() as cube:
            prices = policies.prices_from_weights(self.job, cube, weights, self.scenario.seed)
        write_json(folder / "prices.json", asdict(prices))

    def _find_legs(self, policy: PolicySettings, folder: Path, _: Callable[[float], None]) -> None:
        outlook = self.outlook(policy)
        if (outlook, _gamma(policy)) not in self._legs_found:
            # Several Γ share their trees, so the other policies' paths are found along with these.
            alike = [each for each in self.scenario.policy if self.outlook(each) == outlook]
            gammas = sorted({_gamma(each) for each in alike if not self.store.holds(self._legs_step(each))})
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
        problem = self.job.problem(legs, self.prices.unit_costs)
        if policy.kind == "given":
            plan = policies.complete_plan(problem, self.inputs.given_plans[policy.name])
        else:
            plan = routing.solve(
                problem,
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


def _gamma(policy: PolicySettings) -> float:
    return math.inf if policy.gamma == "max" else float(policy.gamma or 0)
