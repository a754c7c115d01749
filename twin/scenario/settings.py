"""A scenario file's keys, with their defaults. docs/scenario.md explains them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from twin.evaluation.consumption import CLASSES
from twin.policies import KINDS
from twin.scenario.fleet import FleetSettings, FleetType
from twin.scenario.objective import ObjectiveSettings, UnitCostSettings
from twin.scenario.traffic import NetworkSettings, Traffic
from twin.scenario.values import (
    ClockTime,
    Columns,
    Date,
    InputFile,
    NonNegative,
    Positive,
    Section,
    refuse_namesakes,
)
from twin.tables import did_you_mean

NEWEST_FORMAT = 2
_MOST_BREAKDOWNS = 100
_SAMPLED_DAYS_WITH_REPLANS = 40  # each takes as long as hundreds without


class OrderSettings(Section):
    file: InputFile
    columns: Columns = Field(default_factory=dict)
    service_min: NonNegative = 5
    early_tolerance_min: NonNegative = 30
    late_tolerance_min: NonNegative = 60
    date: Annotated[Date | None, BeforeValidator(lambda date: None if date == "all" else date)] = None
    window_min: Annotated[float, Field(ge=1, le=1440)] | None = None
    volume_factor: Annotated[float, Field(ge=0.1, le=5)] = 1
    split: bool = False


class PlanningSettings(Section):
    iterations: Annotated[int, Field(ge=1)] | None = None
    seconds: Positive | None = None
    deviation: Literal["std", "peak"] = "std"
    deviation_k: NonNegative = 1
    paths: Literal["fast", "milp"] = "fast"

    @model_validator(mode="after")
    def _one_stop_rule(self) -> Self:
        if len(self.given("iterations", "seconds")) > 1:
            raise ValueError("give iterations or seconds, not both")
        return self


class BreakdownSettings(Section):
    vehicle: Annotated[int, Field(ge=1)]
    at: ClockTime
    minutes: Annotated[float, Field(gt=0, le=1440)]


class EvaluationSettings(Section):
    waiting: Literal["planned", "never"] = "planned"
    sampled_days: Annotated[int, Field(ge=0, le=10_000)] = 200
    sampling: Literal["correlated", "upward", "symmetric"] = "correlated"
    level: NonNegative = 1
    service_cv: Annotated[float, Field(ge=0, le=2)] = 0.5
    draws: Annotated[int, Field(ge=1, le=100)] = 1
    promise: Annotated[float, Field(gt=0, lt=1)] = 0.9
    breakdown: Annotated[tuple[BreakdownSettings, ...], Field(max_length=_MOST_BREAKDOWNS)] = ()

    @property
    def gives_service_cv(self) -> bool:
        return "service_cv" in self.model_fields_set


class PolicySettings(Section):
    # The name becomes a file name, on any system.
    name: Annotated[str, Field(pattern=r"^\w([\w .+-]{0,62}\w)?$")]
    kind: Literal[tuple(KINDS)]  # type: ignore[valid-type]
    gamma: NonNegative | Literal["max", "auto"] | None = None
    factor: Positive | Literal["auto"] | None = None
    risk: Literal["mean", "cvar", "worst"] | None = None
    file: InputFile | None = None
    columns: Columns | None = None
    utc_offset_h: Annotated[float, Field(ge=-12, le=14)] | None = None
    replan: bool = False
    replan_after_min: Annotated[float, Field(ge=1)] | None = None
    change_cost: NonNegative | None = None

    @model_validator(mode="after")
    def _keys_of_kind(self) -> Self:
        kind = KINDS[self.kind]
        if kind.required_key and not self.given(kind.required_key):
            raise ValueError(f'kind "{self.kind}" needs {kind.required_key}')
        if not self.replan and (idle := self.given("replan_after_min")):
            raise ValueError(f"{idle[0]} needs replan = true; add that, or remove it")
        taken = ("name", "kind", "replan", "replan_after_min", "change_cost", kind.required_key, *kind.optional_keys)
        if unused := [key for key in self.given(*PolicySettings.model_fields) if key not in taken]:
            raise ValueError(f'kind "{self.kind}" does not use {" or ".join(unused)}; remove it')
        return self


class CityScenario(Section):
    """All that the traffic needs."""

    format: Literal[1, 2] = 2
    name: str = "Scenario"
    seed: Annotated[int, Field(ge=0)] = 1
    network: NetworkSettings
    traffic: Traffic
    evaluation: EvaluationSettings = EvaluationSettings()

    @property
    def has_own_model(self) -> bool:
        return bool(self.network.sumocfg or self.traffic.routes)

    @field_validator("format")
    @classmethod
    def _upgraded(cls, _: int) -> int:
        """Format 1 has the same keys. What it writes is kept, and what it omits takes today's defaults."""
        return NEWEST_FORMAT


class Scenario(CityScenario):
    fleet: FleetSettings
    orders: OrderSettings
    objective: ObjectiveSettings = ObjectiveSettings(unit_costs=UnitCostSettings(duty_s=1, distance_m=0.02, late_s=5))
    planning: PlanningSettings = PlanningSettings()
    policy: Annotated[tuple[PolicySettings, ...], Field(min_length=1)] = (
        PolicySettings(name="deterministic", kind="deterministic"),
        PolicySettings(name="stochastic", kind="stochastic"),
    )

    @property
    def learns_service_cv(self) -> bool:
        return self.traffic.has_logs and not self.evaluation.gives_service_cv

    def owned_day(self, van: FleetType) -> float:
        """What one such van costs a day, whether or not it goes out."""
        return self._price(van, "owned_day")

    def kwh_price(self, van: FleetType) -> float:
        return self._price(van, "kwh")

    def _price(self, van: FleetType, key: str) -> float:
        written = (getattr(prices, key) for prices in (van.prices, self.objective.prices) if prices)
        return next((price for price in written if price is not None), 0.0)

    @property
    def owned_cost(self) -> float:
        return sum(van.vehicles * self.owned_day(van) for van in self.fleet.types)

    def prices(self, criterion: Literal["early", "late"]) -> bool:
        """Whether a price is written for it, even 0, that holds for every vehicle."""
        by_type = (van.prices and van.prices.given(f"{criterion}_minute") for van in self.fleet.types)
        return self.objective.names(criterion) or all(by_type)

    @property
    def may_start_early(self) -> bool:
        """Otherwise a van waits for each window to open."""
        return self.prices("early") or self.evaluation.waiting == "never"

    @model_validator(mode="before")
    @classmethod
    def _with_fewer_days_for_replans(cls, document: Any) -> Any:
        if not isinstance(document, dict) or not isinstance(policies := document.get("policy"), list):
            return document
        evaluation = document.get("evaluation", {})
        if isinstance(evaluation, dict) and any(isinstance(keys, dict) and keys.get("replan") for keys in policies):
            return document | {"evaluation": {"sampled_days": _SAMPLED_DAYS_WITH_REPLANS} | evaluation}
        return document

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        is_given = any(policy.kind == "given" for policy in self.policy)  # its vans have the user's own numbers
        for breakdown in self.evaluation.breakdown:
            if breakdown.vehicle > self.fleet.size and not is_given:
                raise ValueError(f"a breakdown names vehicle {breakdown.vehicle}; give one from 1 to {self.fleet.size}")
        if not self.objective.prices and any(van.prices for van in self.fleet.types):
            raise ValueError("the fleet has prices of its own, so [objective] needs prices too; give them there")
        if self.fleet.share_vans and any(policy.replan for policy in self.policy):
            raise ValueError("a plan that changes during the day needs a van for each route; remove share_vans")
        if self.traffic.mode == "micro" and self.evaluation.draws > 1:
            raise ValueError('with mode = "micro" the draws\' vans would queue behind each other; remove draws')
        return self

    @model_validator(mode="after")
    def _zones_and_hubs_fit(self) -> Self:
        zones, types = self.network.zone, [van.name for van in self.fleet.all_types if van.name]
        refuse_namesakes([zone.name for zone in zones], "zones")
        for zone in zones:
            for name in (*zone.bars, *zone.charge):
                if name.casefold() not in (*map(str.casefold, types), *CLASSES):
                    fix = did_you_mean(name, types, otherwise=f"name a [[fleet.type]], or one of {', '.join(CLASSES)}")
                    raise ValueError(f'the zone "{zone.name}" names "{name}", which is not a type of vehicle; {fix}')
        in_money = [*(hub.rent_day for hub in self.fleet.hub), *(own for zone in zones for own in zone.charge.values())]
        if any(in_money) and not self.objective.prices:
            raise ValueError("a hub's rent and a zone's charge are money, so [objective] needs prices; give them there")
        return self

    @model_validator(mode="after")
    def _distinct_policies(self) -> Self:
        refuse_namesakes([policy.name for policy in self.policy], "policies")
        return self
