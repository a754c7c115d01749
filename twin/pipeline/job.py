"""What all policies share: the day's work, how it is driven, and what it costs."""

from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property
from pathlib import Path

import numpy as np

from twin import evaluation, policies, routing
from twin.files import read_json, write_json
from twin.network import snap
from twin.pipeline.days import DaySteps
from twin.pipeline.store import Stage, Step
from twin.policies import Job, Prices

_PRICES = Stage("prices", "Pricing the criteria", ("policies",))


class JobSteps:
    def __init__(self, days: DaySteps) -> None:
        self.days, self.city, self.scenario, self.store = days, days.city, days.scenario, days.store
        self.inputs = days.city.inputs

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
    def key_inputs(self) -> list[object]:
        """What the job and its prices depend on, beside the cube."""
        fleet = self.scenario.fleet.model_dump(include={"depot", "hours", "vehicles", "capacity"})
        tolerances = self.scenario.orders.model_dump(include={"early_tolerance_min", "late_tolerance_min"})
        return [self.inputs.orders.drop(columns=["row", "name"]), fleet, tolerances, self.scenario.objective]

    @cached_property
    def _prices_step(self) -> Step:
        return self.store.step(_PRICES, [self.key_inputs, self.scenario.seed], [self.days.cube_step], self._price)

    @cached_property
    def cube_and_prices(self) -> list[Step]:
        return [self.days.cube_step, *([self._prices_step] if self.scenario.objective.weights else [])]

    def _price(self, folder: Path, _: Callable[[float], None]) -> None:
        weights = self.scenario.objective.model_dump()["weights"]
        with self.days.open_cube() as cube:
            prices = policies.prices_from_weights(self.job, cube, weights, self.scenario.seed)
        write_json(folder / "prices.json", asdict(prices))
