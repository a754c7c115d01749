"""One day's orders in a city, to be planned and judged in memory."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import pandas as pd
import xarray as xr

from twin import evaluation, policies, routing
from twin.cores import core_count
from twin.errors import InputError
from twin.evaluation import Experiment, Journal
from twin.library.arguments import count_from, settings_from
from twin.library.results import Results
from twin.pipeline.city_folder import CityFolder
from twin.pipeline.steps import checks, dispatchers, workloads
from twin.pipeline.store import compute
from twin.pipeline.workload_steps import WorkloadSteps
from twin.policies import KINDS, Forecast, LegsBySize, Policy, Replanning
from twin.policies.times import least_travels
from twin.routing import Plan, Problem
from twin.routing.assembly import checked_plan
from twin.scenario import Scenario
from twin.scenario.settings import PolicySettings

Routes = Iterable[Iterable[object]]  # for each vehicle in turn, the ids of its orders
Solver = Callable[[Problem], Routes]
_AS_GIVEN = KINDS["given"]()


class _Origin(NamedTuple):
    """How a plan was made, and so how it changes during the day."""

    plan: Plan
    policy: Policy
    replanning: Replanning


class Instance:
    """One day's orders in a city, with the fleet and the prices. Get one from `City.instance`.

    `orders` is the frame of the orders as they were read and placed, and `warnings` is what `twin check` would say.
    """

    def __init__(
        self, city: CityFolder, cube: xr.Dataset, scenario: Scenario, orders: pd.DataFrame, steps: WorkloadSteps
    ) -> None:
        self._city, self._cube, self._scenario, self._search = city, cube, scenario, workloads.search_of(scenario)
        warned = checks.find_order_warnings(scenario, orders, steps.places, steps.workload)
        wanted = warned, steps.orders, steps.workload, steps.morning, steps.prices, steps.execution
        self.warnings, self.orders, self._workload, self._morning, self._prices, self._execution = compute(*wanted)
        self._legs, self._origins = cache(self._find_legs), dict[int, _Origin]()

    def __repr__(self) -> str:
        return f"<Instance of {len(self.orders):,} orders>"

    def plan(
        self,
        policy: str | Policy | Callable[["Instance"], Routes] = "stochastic",
        *,
        solver: Solver | None = None,
        **keys: Any,
    ) -> Plan:
        """Plan the orders. Nothing is cached, so your own code runs every time.

        Args:
            policy: The name of one of the scenario's policies, a kind of policy, a `Policy`, or a function that takes
                this instance and returns routes as lists of ids.
            solver: A function that takes the policy's `Problem` and returns such routes, in place of our search.
            keys: Keys of [[policy]], such as `gamma`.

        >>> plan = day.plan("robust", gamma=3)
        >>> [[stop.id for stop in route.stops] for route in plan.routes]
        """
        if not (solver is None or callable(solver)):
            raise InputError(f"solver: give a function from a Problem to routes, not {solver!r}")
        if callable(policy) and not isinstance(policy, type):
            if keys or solver:
                raise InputError(f"{', '.join(keys) or 'solver'}: a function that plans takes no further arguments")
            return self._plan_of(policy(self), _AS_GIVEN)
        chosen, replanning = self._settle(policy, keys)
        if solver:
            return self._plan_of(solver(self.problem(chosen)), chosen, replanning)
        legs, costs = self._legs(chosen.forecast), self._prices.unit_costs
        offered = {"costs": costs, "search": self._search, "cube": self._cube, "execution": self._execution}
        _, plan = chosen.plan(**chosen.needed_of(workload=self._morning, legs=legs, **offered))
        return self._completed(self._checked(plan) if chosen is policy else plan, chosen, replanning)

    def problem(self, policy: str | Policy = "hourly", **keys: Any) -> Problem:
        """The matrices, stops and fleet that a policy gives to a solver. Times are in seconds after midnight.

        >>> day.problem("padded", factor=1.2).travels[0].time_s
        """
        chosen, _ = self._settle(policy, keys)
        return chosen.problem(self._morning, self._legs(chosen.forecast), self._prices.unit_costs)

    def evaluate(self, plans: Mapping[str, Plan | Routes], *, sumo: bool = False, days: int | None = None) -> Results:
        """Drive plans through the city's test days in SimPy. All plans meet the same days and service times.

        Args:
            plans: By name, a plan of this instance, or routes as lists of ids. The n-th list is vehicle n's.
            sumo: Replay the test days in SUMO too.
            days: Drive this many sampled days in place of the test days.

        >>> day.evaluate({"ours": plan, "mine": [["A1", "A2"], ["B1"]]}, days=200).summary
        """
        if not (isinstance(plans, Mapping) and plans):
            raise InputError('plans: give a dict of plans by name, such as {"ours": plan}')
        if days is not None and count_from(days, "days", least=1) and sumo:
            raise InputError("days: leave it out with sumo=True, since SUMO replays the test days only")
        origins = {str(name): self._origin_of(str(name), plan) for name, plan in plans.items()}
        planned, settings = {name: origin.plan for name, origin in origins.items()}, self._scenario.evaluation
        _warn_of_unequal_work(planned)
        experiment = self._experiment(origins)
        if days:
            tables = experiment.sample(experiment.sampler(self._cube, settings.sampling, settings.level), days)
        else:
            tables = self._drive_test_days(experiment, sumo)
        return Results(tables, planned, experiment, self._workload)

    def _settle(self, policy: object, keys: Mapping[str, Any]) -> tuple[Policy, Replanning]:
        if isinstance(policy, Policy):
            if keys:
                raise InputError(f"{', '.join(keys)}: these go with the name of a policy, and not with a Policy")
            return policy, Replanning()
        if not isinstance(policy, str):
            raise InputError(f"policy: give a name, a function, or an object such as MyPolicy(), not {policy!r}")
        written = {named.name: named.model_dump(exclude_unset=True) for named in self._scenario.policy}
        settings = settings_from(
            PolicySettings, written.get(policy, {"name": "own", "kind": policy}) | dict(keys), "plan"
        )
        if settings.kind == _AS_GIVEN.kind:
            raise InputError("plan: give your own routes to evaluate, as lists of ids")
        chosen = policies.policy_of(dict(self._scenario.planning) | dict(settings))
        if chosen.candidates:
            terms = self._morning, self._cube, self._prices, self._execution, self._search
            chosen = chosen.candidates[policies.best_value(policies.cross_validate(chosen.candidates, *terms))]
        return chosen, workloads.replanning_of(settings)

    def _find_legs(self, forecast: Forecast) -> LegsBySize:
        method = self._scenario.planning.paths
        return policies.find_legs(self._workload.sites, self._cube, [forecast], self._prices.path_costs, method)[0]

    def _plan_of(self, routes: Routes, policy: Policy, replanning: Replanning | None = None) -> Plan:
        problem = self.problem(policy)
        plan = routing.time_routes(problem, routing.routes_of_ids(problem, routes), docks=self._search.docks)
        is_adjusted = type(policy) not in KINDS.values()
        return self._completed(self._checked(plan) if is_adjusted else plan, policy, replanning or Replanning())

    def _checked(self, plan: Plan) -> Plan:
        """A plan for another problem, with the orders of this one that it omits and the rules that it breaks."""
        problem = replace(self.problem(_AS_GIVEN), travels=self._least_travels)
        reasons = {problem.indices().get(order.id, -1): order.reason for order in plan.unserved}
        plan = replace(checked_plan(problem, plan.routes, reasons, "the plan leaves it out"), objective=plan.objective)
        return replace(plan, breaches=routing.check_plan(problem, plan, is_given=True).breaches)

    @cached_property
    def _least_travels(self) -> tuple[routing.Travel, ...]:
        return least_travels(self._workload.sites, self._cube)

    def _completed(self, plan: Plan, policy: Policy, replanning: Replanning) -> Plan:
        completed = self._morning.completed(plan, self._legs(policy.forecast))
        self._origins[id(completed)] = _Origin(completed, policy, replanning)
        return completed

    def _origin_of(self, name: str, plan: Plan | Routes) -> _Origin:
        if not isinstance(plan, Plan):
            return self._origins[id(self._plan_of(plan, _AS_GIVEN))]
        if id(plan) in self._origins:
            return self._origins[id(plan)]
        if not self._morning.is_drivable(plan):
            raise InputError(f'plan "{name}" has paths for other orders or places; give its routes as lists of ids')
        return _Origin(self._checked(plan), _AS_GIVEN, Replanning())

    def _experiment(self, origins: Mapping[str, _Origin]) -> Experiment:
        scenario, workload = self._scenario, self._workload
        plans = {name: origin.plan for name, origin in origins.items()}
        morning = workload.experiment(plans, self._execution, self._prices.unit_costs, scenario.seed)
        terms = self._prices, self._cube, self._execution, scenario.seed
        live = {
            name: dispatchers.make_dispatcher(name, policy, replanning, workload, self._legs(policy.forecast), *terms)
            for name, (_, policy, replanning) in origins.items()
            if replanning.replans or workload.known_s
        }
        breakdowns = workloads.breakdowns_of(scenario.evaluation, scenario.fleet.span_s)
        return replace(morning, dispatchers=compute(live)[0], breakdowns=breakdowns)

    def _drive_test_days(self, experiment: Experiment, sumo: bool) -> evaluation.ResultTables:
        city, alignment, draws = self._city, self._city.alignment(), self._scenario.evaluation.draws
        tested = [experiment.test_replication(index, draws, day.incidents) for index, day in enumerate(city.test_draws)]
        roads = (evaluation.roads_of(city.test_day_s(index), alignment) for index in range(len(tested)))
        parts = [experiment.tabulate("simpy", map(evaluation.drive, tested, roads), city.first_test_day)]
        if sumo:
            model = city.traffic_model()

            def replay(index: int) -> Journal:
                return evaluation.replay([tested[index]], model, city.test_draws[index], None, alignment)[0]

            with ThreadPoolExecutor(core_count()) as pool:
                parts.append(experiment.tabulate("sumo", pool.map(replay, range(len(tested))), city.first_test_day))
        return evaluation.join(parts)


def _warn_of_unequal_work(plans: Mapping[str, Plan]) -> None:
    """Such a plan would otherwise look cheap."""
    for name, plan in plans.items():
        if plan.unserved:
            orders = ", ".join(order.id for order in plan.unserved[:10])
            warnings.warn(
                f'Plan "{name}" leaves out {len(plan.unserved)} of the orders, such as {orders}', stacklevel=3
            )
        if plan.breaches:
            warnings.warn(f'Plan "{name}" breaks a rule: {plan.breaches[0]}', stacklevel=3)
