"""The steps that make each policy's plan, and export the plans."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path

from twin import evaluation, policies, routing
from twin.files import copy_file, read_record, write_json
from twin.paths import Legs
from twin.pipeline.city import NET_FILE
from twin.pipeline.legs import LegSteps
from twin.pipeline.store import Stage, Step
from twin.scenario.settings import PolicySettings

_ROUTING = Stage("routing", "Planning routes", ("policies", "routing"))
_EXPORT = Stage("export", "Exporting plans", ("evaluation",))


class PlanSteps:
    def __init__(self, legs: LegSteps) -> None:
        self.legs, self.work, self.scenario, self.store = legs, legs.work, legs.scenario, legs.store

    @cached_property
    def plan_steps(self) -> dict[str, Step]:
        return {policy.name: self._plan_step(policy) for policy in self.scenario.policy}

    @cached_property
    def export_step(self) -> Step:
        inputs = [list(self.plan_steps), self.work.inputs.orders["name"].tolist(), self.work.execution]
        return self.store.step(_EXPORT, inputs, self.plan_steps.values(), self._export)

    @cached_property
    def plans(self) -> dict[str, routing.Plan]:
        self.store.complete(self.plan_steps.values())
        return {name: routing.read_plan(step.folder / "plan.json") for name, step in self.plan_steps.items()}

    @cached_property
    def tours(self) -> dict[str, list[evaluation.Tour]]:
        return {name: self.work.job.tours(name, plan) for name, plan in self.plans.items()}

    def _plan_step(self, policy: PolicySettings) -> Step:
        planning, given = self.scenario.planning, self.work.inputs.given_plans.get(policy.name)
        search = (
            [planning.iterations, planning.seconds, self.scenario.seed] if given is None else given.drop(columns="row")
        )
        on_days = policy.kind == "stochastic" and [policy.risk_or_default, self.work.execution]
        inputs = [self.work.key_inputs, search, on_days]
        return self.store.step(_ROUTING, inputs, [self.legs.legs_step(policy)], partial(self._plan, policy))

    def _plan(self, policy: PolicySettings, folder: Path, _: Callable[[float], None]) -> None:
        planning = self.scenario.planning
        legs = read_record(self.legs.legs_step(policy).folder / "legs.npz", Legs)
        problem, uncertainty = self.work.job.problem(legs, self.work.prices.unit_costs), None
        if policy.kind == "stochastic":
            with self.work.days.open_cube() as cube:
                problem, uncertainty = policies.stochastic_problem(
                    self.work.job, cube, legs, self.work.prices.unit_costs, policy.risk_or_default, self.scenario.seed
                )
        if policy.kind == "given":
            plan = policies.complete_plan(problem, self.work.inputs.given_plans[policy.name])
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
        routing.write_plan(self.work.job.with_links(plan, legs), folder / "plan.json")

    def _export(self, folder: Path, _: Callable[[float], None]) -> None:
        out, network, orders = folder / "out", self.work.city.network, self.work.inputs.orders
        names = dict(zip(orders["id"], orders["name"], strict=True))
        for name, step in self.plan_steps.items():
            copy_file(step.folder / "plan.json", out / f"plans/{name}.json")
            copy_file(step.folder / "problem.json", out / f"problems/{name}.json")
            write_json(out / f"geojson/{name}.geojson", evaluation.geojson(network, self.tours[name], names))
            evaluation.write_sumo_config(network, self.tours[name], out / f"sumo/{name}.sumocfg", NET_FILE)
        copy_file(self.work.city.network_step.folder / NET_FILE, out / "sumo" / NET_FILE)
