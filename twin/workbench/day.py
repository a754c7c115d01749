"""One day's orders in a city that stays in memory, and driving routes through its sampled days."""

from collections import OrderedDict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import pandas as pd
import xarray as xr

from twin import evaluation, report
from twin.evaluation import CorrelatedDays, Execution, Experiment, ResultTables
from twin.evaluation.fast import Roads
from twin.evaluation.statistics import is_late
from twin.pipeline.city_steps import sampled_of
from twin.pipeline.steps import workloads
from twin.pipeline.steps.places import SnappedPlaces
from twin.policies import LegsBySize, Prices, Replanner, Workload
from twin.report.cost_parts import readable_unit
from twin.report.vans import RouteSheet, van_colour
from twin.report.wording import order_label
from twin.routing import Plan, Problem, Travel
from twin.routing.pins import by_crews
from twin.routing.screening import impossible_orders
from twin.routing.wording import vehicle_name
from twin.scenario import Scenario
from twin.workbench.planner import Planner
from twin.workbench.project import POLICY
from twin.workbench.routes import Routes, type_of

_DAYS_KEPT = 400
_SPARE_RESULTS = 40  # kept beside those of the plan's own routes


class KeptDays(CorrelatedDays):
    """Of all links. Every edit meets the same days, so each is drawn once."""

    def __init__(self, cube: xr.Dataset, level: float, seed: int) -> None:
        super().__init__(cube, None, level, seed)
        self._kept = lru_cache(_DAYS_KEPT)(super().roads)

    def roads(self, day: int) -> Roads:
        return self._kept(day)


@dataclass(frozen=True, eq=False)
class Driven:
    """Some routes on the sampled days."""

    experiment: Experiment
    tables: ResultTables
    promise: float
    sheets: list[RouteSheet] = field(default_factory=list)  # filled when they are first shown
    _parts: dict[object, "Driven"] = field(default_factory=dict)

    def part(self, column: str, values: Sequence[object]) -> "Driven":
        """The rows that have one of these values, such as the first days."""
        if (column, values) not in self._parts:
            tables = ResultTables(*(table[table[column].isin(values)] for table in self.tables.tables()))
            self._parts[column, values] = Driven(self.experiment, tables, self.promise)
        return self._parts[column, values]

    @cached_property
    def promises(self) -> pd.DataFrame:
        return evaluation.promised_windows(self.tables.stops, self.promise)

    @cached_property
    def at_risk(self) -> set[str]:
        return set(self.promises["order"][self.promises["at_risk"]])

    @cached_property
    def late_shares(self) -> dict[str, float]:
        stops = self.tables.stops
        return dict(is_late(stops).groupby(stops["order"]).mean())

    @cached_property
    def cost(self) -> float:
        return float(self.tables.routes["cost"].sum() / self.tables.routes["day"].nunique())

    @cached_property
    def late_s(self) -> float:
        return float(self.tables.stops["late_s"].sum() / self.tables.routes["day"].nunique())


@dataclass(frozen=True, eq=False)
class Day:
    scenario: Scenario
    orders: pd.DataFrame  # with all that is known of their places
    places: SnappedPlaces
    fleet: report.Fleet
    workload: Workload
    legs: LegsBySize
    least_travels: tuple[Travel, ...]
    prices: Prices
    execution: Execution
    cube: xr.Dataset
    sampler: KeptDays
    dispatcher: Replanner | None  # if the plan changes during the day
    planner: Planner
    _driven: OrderedDict[object, Driven] = field(default_factory=OrderedDict)

    @property
    def problem(self) -> Problem:
        """The morning's, as the commands time and check a given plan."""
        return self.planner.hourly

    @property
    def has_lone_routes(self) -> bool:
        """Whether a route's days are the same whichever others are driven with it."""
        return not (self.execution.docks or self.scenario.fleet.share_vans or self.workload.hubs)

    @cached_property
    def labels(self) -> dict[str, str]:
        return {
            order: order_label(order, name) for order, name in zip(self.orders["id"], self.orders["name"], strict=True)
        }

    @cached_property
    def impossible(self) -> dict[str, str]:
        """Why no plan can serve these orders."""
        reasons = {
            self.problem.stops[index].id: why for index, why in impossible_orders(by_crews(self.problem)[0]).items()
        }
        return {order: self.workload.why_unserved(order, reason) for order, reason in reasons.items()}

    @cached_property
    def cost_unit(self) -> tuple[str, float]:
        name, price = readable_unit(self.scenario.objective, self.prices.unit_costs)
        return name or self.scenario.objective.currency, price

    def van_label(self, vehicle: int) -> str:
        return vehicle_name(self.problem.fleet[type_of(self.problem, vehicle)].name, vehicle)

    def driven(
        self, routes: Routes, *, with_events: bool = False, report: Callable[[float], None] = lambda _: None
    ) -> Driven:
        """Of timed routes with their links. `with_events` lets the plan change, if it does on the day."""
        dispatcher = self.dispatcher if with_events else None
        if (key := (routes, dispatcher)) not in self._driven:
            experiment = self.experiment(self.workload, {POLICY: routes})
            experiment = replace(experiment, dispatchers={POLICY: dispatcher} if dispatcher else {})
            self._driven[key] = self.drive(experiment, sampled_of(self.scenario).days, report)
        self._driven.move_to_end(key)
        if len(self._driven) > _SPARE_RESULTS + min(self.fleet.size, len(self.orders)):
            self._driven.popitem(last=False)
        return self._driven[key]

    def experiment(self, workload: Workload, routes: Mapping[str, Routes]) -> Experiment:
        scenario, plans = self.scenario, {name: Plan(0, own, ()) for name, own in routes.items()}
        morning = workload.experiment(plans, self.execution, self.prices.unit_costs, scenario.seed)
        breakdowns = workloads.breakdowns_of(scenario.evaluation, scenario.fleet.span_s)
        return replace(morning, breakdowns=breakdowns, owned_cost=0)  # that counts once for a plan, and not for a part

    def drive(self, experiment: Experiment, days: int, report: Callable[[float], None] = lambda _: None) -> Driven:
        settings = self.scenario.evaluation
        is_usual = settings.sampling == "correlated"
        sampler = self.sampler if is_usual else experiment.sampler(self.cube, settings.sampling, settings.level)
        return Driven(experiment, experiment.sample(sampler, days, report), settings.promise)

    def sheets(self, driven: Driven) -> list[RouteSheet]:
        if not driven.sheets:
            stops = driven.tables.stops
            one_day = ResultTables(stops[stops["day"] == 1], driven.tables.routes)  # no page lists each day's arrivals
            orders = self.orders[self.orders["id"].isin(stops["order"])]
            records = report.Records.of(self.workload.sites.network, orders, one_day, driven.tables, driven.promises)
            tours = driven.experiment.tours[POLICY]
            driven.sheets.extend(
                records.van(tour, vehicle_name(tour.van.name, tour.vehicle), van_colour(tour.vehicle - 1))
                for tour in tours
            )
        return driven.sheets
