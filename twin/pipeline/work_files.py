"""A scenario's orders and given plans, out of files that may hold many dates."""

import datetime as dt
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

from twin import inputs
from twin.errors import InputError
from twin.inputs import order_changes
from twin.inputs.log_places import placed_by_orders
from twin.scenario import CityScenario, Scenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.settings import PolicySettings
from twin.tables import Table


class DayOrders(NamedTuple):
    orders: pd.DataFrame  # with the changes that [orders] asks for
    written: inputs.OrderList
    parts: dict[str, list[str]]  # the ids of each order that was split


class WorkFiles:
    """Each file is read once, however many dates and scenarios ask for it.

    The first scenario's depot is the one that a row among the orders may stand for.
    """

    def __init__(self, first: Scenario, on_table: Callable[[Table], None] = lambda _: None) -> None:
        self._depot_lonlat, self._on_table = depot_lonlat(first), on_table
        self._kept: dict[str, Any] = {}

    def order_file(self, scenario: Scenario) -> inputs.OrderFile:
        settings, fleet = scenario.orders, scenario.fleet
        terms = inputs.FleetTerms(fleet.dimensions, depot_lonlat=self._depot_lonlat)
        options = settings.pick("columns", "service_min") | {"hours_s": fleet.span_s, "fleet": terms}
        return self._once(inputs.OrderFile, settings.file, **options, on_table=self._on_table)

    def plan_file(self, scenario: Scenario, policy: PolicySettings) -> inputs.PlanFile:
        return self._once(inputs.PlanFile, policy.file, columns=policy.columns, hours_s=scenario.fleet.span_s)

    def orders(self, scenario: Scenario) -> DayOrders:
        settings, fleet, file = scenario.orders, scenario.fleet, self.order_file(scenario)
        terms = inputs.FleetTerms(fleet.dimensions, list(fleet.depots_by_name), vans=fleet.vans)
        written = file.on(settings.date, scenario.traffic.day, terms)
        orders, parts = written.orders, dict[str, list[str]]()
        if settings.volume_factor != 1 and len(orders):
            orders = self._with_volume(scenario, orders, terms)
        if settings.window_min and len(orders):
            orders = order_changes.with_window_length(orders, 60 * settings.window_min, fleet.span_s)
        whole_orders = len(orders)
        if settings.split:
            orders, parts = order_changes.split_to_fit(orders, fleet.dimensions, list(_carriers(fleet)))
        notes = [f'order "{order}" fits no van, and is split in {len(ids)}' for order, ids in parts.items()]
        orders.attrs["notes"] = [*written.orders.attrs["notes"], *(f"{settings.file}: {note}" for note in notes)]
        orders.attrs["whole_orders"] = whole_orders
        return DayOrders(orders, written, parts)

    def given_plan(self, scenario: Scenario, policy: PolicySettings, day: DayOrders) -> inputs.GivenPlan:
        (orders, depot_row), vans = day.written, scenario.fleet.types
        types = [(van.name, van.vehicles, van.reload_min is not None) for van in vans]
        return self.plan_file(scenario, policy).on(
            scenario.orders.date or next(iter(orders["date"]), ""),
            order_ids=[*orders["id"], *day.orders["id"]],
            orders=orders,
            depot_id=None if depot_row is None else depot_row["id"],
            utc_offset_h=policy.utc_offset_h or 0,
            fleet=inputs.GivenFleet(*zip(*types, strict=True)),
            parts=day.parts,
        )

    def with_places(self, scenario: Scenario, log: pd.DataFrame) -> pd.DataFrame:
        """A log may name the orders of any date, and what it teaches must not depend on the date that is planned."""
        if len((file := self.order_file(scenario)).dates) < 2 or log["lon"].notna().all():
            return log
        depots = {"depot": scenario.fleet.places[0]} | scenario.fleet.depots_by_name
        return placed_by_orders(log, file.places(), {name: depot.model_dump() for name, depot in depots.items()})

    def _with_volume(self, scenario: Scenario, orders: pd.DataFrame, terms: inputs.FleetTerms) -> pd.DataFrame:
        """Further orders come from the same part of the week, if the file has other such dates."""
        settings, file, date = scenario.orders, self.order_file(scenario), orders["date"][0]
        others = orders[:0]
        if settings.volume_factor > 1:
            if len(file.dates) < 2:
                raise InputError(
                    f"{settings.file}: volume_factor draws further orders from other dates, and there are none; "
                    "add some, or give at most 1"
                )
            every = self._once(_of_all_dates, file, terms)
            alike = [other for other in file.dates if other != date and _weekend_day(other) == _weekend_day(date)]
            others = every[every["date"].isin(alike) if alike else every["date"] != date]
        seed = [scenario.seed, dt.date.fromisoformat(date).toordinal() if date else 0]
        return order_changes.with_volume(orders, settings.volume_factor, others, seed)

    def _once(self, read: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        if (key := repr((read, arguments, options))) not in self._kept:
            self._kept[key] = read(*arguments, **options)
        return self._kept[key]


def on_date(scenario: Scenario, date: str) -> Scenario:
    return scenario.model_copy(update={"orders": scenario.orders.model_copy(update={"date": date or None})})


def on_first_date(scenario: CityScenario) -> Scenario | None:
    """If it names none of its orders' several dates. That is enough for its city. A date of one row may be a slip."""
    if isinstance(scenario, Scenario) and not scenario.orders.date:
        with suppress(InputError):  # it is told with the faults of the other tables
            file = WorkFiles(scenario).order_file(scenario)
            if len(file.dates) > 1 and (file.places()["date"].value_counts() > 1).sum() > 1:
                return on_date(scenario, file.dates[0])
    return None


def depot_lonlat(scenario: Scenario) -> tuple[float, float] | None:
    depot = scenario.fleet.places[0]
    return None if depot.lon is None or depot.lat is None else (depot.lon, depot.lat)


def _of_all_dates(file: inputs.OrderFile, terms: inputs.FleetTerms) -> pd.DataFrame:
    every = pd.concat([file.on(date, fleet=terms).orders for date in file.dates], ignore_index=True)
    every.attrs = {}
    return every


def _weekend_day(date: str) -> int:
    return max(dt.date.fromisoformat(date).weekday() - 4, 0)


def _carriers(fleet: FleetSettings) -> Iterator[order_changes.Carrier]:
    first = 1
    for van in fleet.types:
        capacity = [van.capacities[dimension] for dimension in fleet.dimensions]
        pins = [van.name, *map(str, range(first, first := first + van.vehicles))]
        yield order_changes.Carrier(capacity, inputs.skills_in(van.skills or ()), pins)
