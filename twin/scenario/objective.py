"""The keys under [objective]."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from twin.scenario.values import NonNegative, Section

# Each price's criterion, and how many of that criterion's units it pays for.
PRICED = {
    "driver_hour": ("duty_s", 3600),
    "overtime_hour": ("overtime_s", 3600),
    "driving_hour": ("time_s", 3600),
    "km": ("distance_m", 1000),
    "van_day": ("vehicle", 1),
    "early_minute": ("early_s", 60),
    "late_minute": ("late_s", 60),
    "missed_stop": ("missed_stop", 1),
}


class WeightSettings(Section):
    time: NonNegative = 0
    distance: NonNegative = 0
    early: NonNegative | None = None
    late: NonNegative | None = None
    vehicles: NonNegative = 0
    missed_stop: NonNegative | None = None


class UnitCostSettings(Section):
    time_s: NonNegative = 0
    distance_m: NonNegative = 0
    early_s: NonNegative | None = None
    late_s: NonNegative | None = None
    vehicle: NonNegative = 0
    duty_s: NonNegative = 0
    overtime_s: NonNegative = 0
    missed_stop: NonNegative | None = None


class PriceSettings(Section):
    driver_hour: NonNegative | None = None
    overtime_hour: NonNegative | None = None
    driving_hour: NonNegative | None = None
    km: NonNegative | None = None
    van_day: NonNegative | None = None
    early_minute: NonNegative | None = None
    late_minute: NonNegative | None = None
    missed_stop: NonNegative | None = None
    kwh: NonNegative | None = None  # it goes with a battery
    owned_day: NonNegative | None = None  # no plan changes it, so it is no unit cost

    def unit_costs(self) -> dict[str, float]:
        """Of the prices that are given."""
        return {PRICED[key][0]: getattr(self, key) / PRICED[key][1] for key in self.given(*PRICED)}


class ObjectiveSettings(Section):
    weights: WeightSettings | None = None
    unit_costs: UnitCostSettings | None = None
    prices: PriceSettings | None = None
    currency: Annotated[str, Field(max_length=12)] = ""

    @model_validator(mode="after")
    def _one_pricing(self) -> Self:
        if len(given := self.given("weights", "unit_costs", "prices")) != 1:
            raise ValueError("give one of prices, unit_costs and weights")
        if not any(getattr(self, given[0]).model_dump(exclude={"owned_day", "kwh"}).values()):
            raise ValueError("every criterion is 0; give at least one a value above 0")
        if self.currency and self.weights:
            raise ValueError("weights give no money; remove currency, or give prices")
        return self

    def given_unit_costs(self) -> dict[str, float] | None:
        """Weights give none until they have met the orders."""
        if self.prices:
            return self.prices.unit_costs()
        return self.unit_costs.model_dump(exclude_none=True) if self.unit_costs else None

    def names(self, criterion: Literal["early", "late"]) -> bool:
        """Whether a price is written for it, even 0."""
        if self.weights:
            return getattr(self.weights, criterion) is not None
        return f"{criterion}_s" in (self.given_unit_costs() or {})
