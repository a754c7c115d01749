"""From the files to what the page shows. The steps are those of `twin run`, in the same cache."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import xarray as xr

from twin import routing
from twin.addresses import AddressFinder
from twin.cores import core_count
from twin.errors import InputError
from twin.files import read_json
from twin.library.city import type_of_profile
from twin.pipeline import Graph, Progress, Step, Store, check_inputs, wire_graph
from twin.pipeline.city_steps import CitySteps, sampled_of, wire_city
from twin.pipeline.inputs import read_inputs
from twin.pipeline.keys import key_of
from twin.pipeline.results_folder import CACHE
from twin.pipeline.steps import estimates, places, workloads
from twin.pipeline.steps.reports import fleet_of
from twin.policies import KINDS, policy_of
from twin.policies.times import least_travels
from twin.report.caveats import is_uncalibrated
from twin.report.summary import LearningSummary
from twin.scenario import CityScenario, Scenario
from twin.scenario.load import city_in
from twin.scenario.reading import validate
from twin.scenario.settings import PolicySettings
from twin.trips import TravelTimes
from twin.workbench.day import Day, KeptDays
from twin.workbench.draft import Draft
from twin.workbench.plan_files import own_policy, read_locks
from twin.workbench.planner import Planner
from twin.workbench.project import POLICY, Project
from twin.workbench.routes import fitted
from twin.workbench.sheet import read_sheet
from twin.workbench.state import State, Streets

Value = TypeVar("Value")
_SIZES_KEPT = 4  # of vehicle, whose times stay in memory


class _City(NamedTuple):
    steps: CitySteps
    cube: xr.Dataset
    sampler: KeptDays


class Loader:
    def __init__(self, project: Project, progress: Progress) -> None:
        self._project, self._progress = project, progress
        self.store = Store(project.out / CACHE, workers=core_count(), progress=progress)
        self._unwatched = Store(project.out / CACHE, workers=1, progress=Progress())  # for requests, beside a job
        self._kept, self._city = dict[str, tuple[str, Any]](), list[_City]()
        self._times = lru_cache(_SIZES_KEPT)(lambda key: self._unwatched.get(self._time_steps[key]))
        self._time_steps = dict[str, Step[TravelTimes]]()

    def city_scenario(self) -> CityScenario:
        return city_in(self._project.settings())

    def read(self, former: State) -> State:
        """The part that takes no time."""
        state = replace(former, revision=self._project.revision(), scenario=None, sheet=None, is_ready=False)
        try:
            toml = self._project.settings()
            state, document = replace(state, document=toml.document), dict(toml.document)
            if (position := own_policy(document)) is not None:  # the page can do without its plan's file
                document["policy"] = [*document["policy"]]
                document["policy"][position] = document["policy"][position] | {"file": toml.path}
            scenario = validate(Scenario, document, toml)
            sheet = self._keep("sheet", key_of(scenario.orders.file, scenario), lambda: read_sheet(scenario))
            state = replace(state, scenario=scenario, sheet=sheet, is_placed=former.is_placed and sheet is former.sheet)
            return replace(state, faults=sheet.faults, locked=read_locks(self._project.locks))
        except InputError as error:
            return replace(state, faults=error.faults)

    def work_out(self, state: State, show: Callable[[State], None]) -> State:
        """The rest. `show` gets what is known before the city has been simulated."""
        graph, lacking = None, replace(state, draft=None, outlook=None, is_ready=True)
        try:
            if state.scenario and not state.faults:
                graph = wire_graph(_for_the_page(state.scenario))
                state = self._with_streets(state, graph.city)
                state = lacking = replace(self._with_places(state, graph), warnings=())
                state = replace(state, warnings=check_inputs(graph, self.store))
                show(state)
                return self._with_plan(state, graph)
        except InputError as error:
            lacking = replace(lacking, faults=error.faults, streets=state.streets)
        state = replace(lacking, draft=None, outlook=None, is_ready=False)
        state = state if graph else replace(state, located=None, warnings=())
        if not self._city:  # other programs want its times all the same
            with suppress(InputError):  # those are among the faults
                steps = graph.city if graph else wire_city(city := self.city_scenario(), read_inputs(city))
                show(state := self._with_streets(state, steps))
                self._load_city(steps)
        return replace(state, is_ready=True)

    def times_of(self, profile: str, scenario: Scenario | None) -> TravelTimes | None:
        """None until the city has been simulated."""
        if not self._city:
            return None
        city, fleet = self._city[0].steps, scenario.fleet if scenario else None
        of_city = city.network, city.times.cube, sampled_of(city.scenario), scenario or city.scenario
        step = estimates.travel_times(*of_city, fleet, type_of_profile(fleet, profile))
        self._time_steps[step.key] = step
        return self._times(step.key)

    def address_finder(self, scenario: Scenario) -> AddressFinder:
        if not (book := places.book_step(scenario.network)):
            raise InputError("This map has no addresses; click on the map to say where it is.")
        return self._keep("addresses", book.key, lambda: AddressFinder(self._unwatched.get(book)))

    def _keep(self, name: str, key: str, make: Callable[[], Value]) -> Value:
        if name not in self._kept or self._kept[name][0] != key:
            self._kept[name] = key, make()
        value: Value = self._kept[name][1]
        return value

    def _with_streets(self, state: State, city: CitySteps) -> State:
        def streets() -> Streets:
            waters = read_json(self.store.get(city.map) / "map.json")["waters"]
            return Streets(city.network.key, self.store.get(city.network), waters)

        return replace(state, streets=self._keep("streets", city.network.key, streets))

    def _with_places(self, state: State, graph: Graph) -> State:
        snapped, orders = self.store.get(graph.work.places), graph.inputs.orders
        located = orders.assign(**snapped.table[1 : len(orders) + 1].reset_index(drop=True))
        return replace(state, located=located, fleet=fleet_of(graph.scenario, snapped), is_placed=True)

    def _load_city(self, steps: CitySteps) -> _City:
        _, level, seed = sampled_of(steps.scenario)

        def cube() -> xr.Dataset:
            with self.store.get(steps.times.cube) as stored:
                return stored.load()

        loaded = self._keep("cube", steps.times.cube.key, cube)
        sampler = self._keep("days", key_of(steps.times.cube, level, seed), lambda: KeptDays(loaded, level, seed))
        self._city = [_City(steps, loaded, sampler)]
        return self._city[0]

    def _with_plan(self, state: State, graph: Graph) -> State:
        assert state.scenario, "the graph is its own"
        day, get, file = self._load_day(graph, state.scenario), self.store.get, self._project.plan
        saved = routing.read_plan(file) if file.is_file() else routing.Plan(0, (), ())
        draft = Draft(day, fitted(day.problem, saved.routes), {order.id: order.reason for order in saved.unserved})
        with self._progress.task("Driving the plan through the sampled days", 1) as report:
            outlook = draft.outlook(report) if draft.plan.routes else None
        day.impossible  # noqa: B018 (so that no request waits for it)
        check = graph.city.times.journey_check
        learning = LearningSummary.model_validate(get(check)) if check else None
        return replace(
            state,
            draft=draft,
            outlook=outlook,
            is_plan_outdated=list(map(_calls, draft.routes)) != sorted(map(_calls, saved.routes)),
            is_calibrated=not is_uncalibrated(get(graph.city.traffic.status), learning),
            is_ready=True,
        )

    def _load_day(self, graph: Graph, scenario: Scenario) -> Day:
        """A change of pins alone keeps all that was worked out."""
        get, work, steps, city = self.store.get, graph.work, graph.policies[POLICY], self._load_city(graph.city)
        stochastic = next(
            (dict(policy) for policy in scenario.policy if policy.kind == "stochastic"), {"kind": "stochastic"}
        )
        unpinned = graph.inputs.orders.drop(columns=["vehicle", "row"])
        key = key_of(
            unpinned, graph.scenario, stochastic.get("risk"), work.sites, work.execution, graph.city.times.cube
        )

        def with_pins(day: Day) -> Day:
            workload, morning = get(work.workload), get(work.morning)
            dispatcher = get(steps.dispatcher) if graph.scenario.policy[0].replan or workload.known_s else None
            terms = {"workload": workload, "orders": get(work.orders), "dispatcher": dispatcher}
            return replace(day, **terms, planner=day.planner.with_pins(morning.stops))

        def unpinned_day() -> Day:
            morning, legs, prices = get(work.morning), get(steps.dispatcher.inputs["legs"]), get(work.prices)
            execution, snapped = get(work.execution), get(work.places)
            with self._progress.task("Sampling the days to plan on", 3) as report:
                least = least_travels(morning.sites, city.cube)
                report(1)
                terms = morning, legs, prices.unit_costs, city.cube, execution, scenario.seed
                problem, days = policy_of(stochastic).expectation(*terms)
                assert days, "the policy is stochastic"
                report(2)
                planner = Planner.of(
                    problem, days, morning.problem(legs, prices.unit_costs), workloads.search_of(scenario)
                )
            of_orders = graph.inputs.orders, snapped, fleet_of(scenario, snapped), morning, legs, least
            return Day(graph.scenario, *of_orders, prices, execution, city.cube, city.sampler, None, planner)

        day = self._keep("day", key, unpinned_day)
        return self._keep("pinned day", key_of(key, work.orders), lambda: with_pins(day))


def _for_the_page(scenario: Scenario) -> Scenario:
    """With the page's own policy alone, and without its file, which may name orders that are gone."""
    blank = PolicySettings.model_construct(name=POLICY, kind=KINDS["given"].kind)
    own = next((policy for policy in scenario.policy if policy.name == POLICY and policy.kind == blank.kind), blank)
    return scenario.model_copy(update={"policy": (own.model_copy(update={"file": None}),)})


def _calls(route: routing.Route) -> tuple[int, list[str]]:
    return route.vehicle, [getattr(call, "id", "") for call in route.calls]
