"""The policies, their comparisons and the recommendation, as summary.json holds them. docs/outputs.md has the keys."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo

from twin.routing import Unserved


def _in_unit(cost: float, info: ValidationInfo) -> float:
    return cost / info.context["cost_unit"] if info.context else cost


Cost = Annotated[float, AfterValidator(_in_unit)]  # restated if the record is read with a `cost_unit` as its context
Verdict = Literal["lower", "higher", "same", "too few days to tell", "different orders"]


class SummaryPart(BaseModel):
    """It names the keys that are read, and passes over any others."""

    model_config = ConfigDict(frozen=True, from_attributes=True)


class PolicyFigures(SummaryPart):
    """In one evaluator. Totals are those of a mean day, and shares are of the stops unless they say otherwise."""

    days: int
    cost: Cost
    bad_day_cost: Cost
    duty_cost: Cost
    overtime_cost: Cost
    driving_cost: Cost
    distance_cost: Cost
    van_cost: Cost
    early_cost: Cost
    late_cost: Cost
    missed_cost: Cost
    drive_s: float
    distance_m: float
    duty_s: float
    wait_s: float
    overtime_s: float
    departure_delay_s: float
    late_s: float
    early_s: float
    late_worst_s: float | None
    co2_kg: float
    reloads: float
    teleports: float
    on_time_share: float
    late_share: float
    hard_miss_share: float
    missed_share: float
    promise_held_share: float | None
    over_max_duty_share: float  # of the test runs
    below_reserve_share: float = 0  # likewise
    energy_cost: Cost = 0
    zone_cost: Cost = 0
    hub_cost: Cost = 0
    energy_kwh: float = 0
    walk_s: float = 0
    zone_m: dict[str, float] = Field(default_factory=dict)  # by zone


class ReplanFigures(SummaryPart):
    replans: dict[str, float]  # by cause
    moved: float
    reordered: float
    vehicles: float
    later_served: float
    later_missed: float
    later_on_time_share: float | None


class StopAtRisk(SummaryPart):
    id: str
    vehicle: int  # 0 for an order that the morning's plan lacks
    late_share: float


class HardMiss(SummaryPart):
    id: str
    vehicle: int
    test_share: float | None
    sampled_share: float | None


class PolicySummary(SummaryPart):
    model_config = ConfigDict(extra="allow")  # the keys of its kind, such as gamma

    kind: str
    replan: bool
    tuning: list[dict[str, Any]] | None = None
    vehicles: int
    vehicles_by_type: dict[str, int]
    vehicle_numbers: dict[str, int] = Field(default_factory=dict)  # by a given plan's names for its vans
    served: int
    unserved: list[Unserved]
    skipped: list[str]
    skip_cost: Cost
    not_yet_known: list[str]
    breaches: list[str]
    results: dict[str, PolicyFigures]  # by evaluator; empty if no van goes out
    during_the_day: dict[str, ReplanFigures]  # likewise; empty if the plan cannot change
    at_risk: list[StopAtRisk]
    hard_misses: list[HardMiss]

    @property
    def tested(self) -> PolicyFigures:
        """On the test days: in SUMO if they were replayed there."""
        return self.results.get("sumo") or self.results["simpy"]

    @property
    def unserved_ids(self) -> set[str]:
        return {order.id for order in self.unserved}


Policies = dict[str, PolicySummary]  # by name, with the baseline first


class PairedDifference(SummaryPart):
    difference: float
    low: float | None  # of the 95 % interval, if the days are enough for one
    high: float | None
    red_percent: float | None  # the reduction, in per cent of the baseline
    verdict: Verdict


class CostDifference(PairedDifference):
    difference: Cost
    low: Cost | None
    high: Cost | None


class Comparison(SummaryPart):
    """Each difference is the policy's figure less the baseline's."""

    policy: str
    baseline: str
    evaluator: str
    days: int
    same_orders: bool
    served: int
    baseline_served: int
    cost: CostDifference
    late_s: PairedDifference
    early_s: PairedDifference
    drive_s: PairedDifference
    distance_m: PairedDifference
    duty_s: PairedDifference
    co2_kg: PairedDifference
    overtime_s: PairedDifference
    wait_s: PairedDifference
    hard_miss: PairedDifference


class RecommendedPlan(SummaryPart):
    vehicles: int
    duty_s: float
    wait_s: float
    distance_m: float
    cost: Cost
    on_time_share: float
    bad_day_cost: Cost


class Recommendation(SummaryPart):
    policy: str
    evaluator: str
    comparison: Comparison | None
    runner_up: Comparison | None
    passed_over: dict[str, str]  # the reason, by policy
    plan: RecommendedPlan
