"""What the report and the terminal read of summary.json. docs/outputs.md has the keys."""

from dataclasses import astuple
from typing import Self

from pydantic import Field

from twin.comparison.records import Comparison, Cost, PolicySummary, Recommendation, SummaryPart
from twin.routing import UnitCosts
from twin.traffic.variability import Variability


class CountScores(SummaryPart):
    counts: int
    geh_under_5: float
    geh_under_10: float


class CountSummary(SummaryPart):
    given: int
    matched: int
    fit: CountScores | None = None
    check: CountScores | None = None


class JourneyScores(SummaryPart):
    given: int
    on_map: int
    close_share: float | None


class OwnModelSummary(SummaryPart):
    mode: str
    period_s: tuple[float, float]
    warnings: list[str]  # SUMO's


class CalibrationSummary(SummaryPart):
    status: str
    target_speed_kmh: float | None
    mean_speed_kmh: float | None = None
    counts: CountSummary | None = None
    journeys: JourneyScores | None = None
    map_changes: list[str]
    own_model: OwnModelSummary | None = None


class HeldOutScores(SummaryPart):
    journeys: int
    mean_observed_s: float
    mean_error_s: float
    bias: float
    held_share: float
    half_held_share: float


class HeldOutBand(HeldOutScores):
    start: float = Field(alias="from")
    end: float | None = Field(alias="to")


class HeldOutCheck(HeldOutScores):
    by_hours: list[HeldOutBand]
    by_length_km: list[HeldOutBand]


class LearningSummary(SummaryPart):
    journeys: int
    dates: int = 0
    other_days: dict[str, int] = Field(default_factory=dict)  # journeys, by kind of day
    set_aside: dict[str, int]  # by reason
    promise: float
    held_out_dates: int
    check: HeldOutCheck | None
    prior_off_share: float | None = None  # of the learned link times, by which SUMO's differed before it got them
    corrected_share: float | None = None  # and after
    spread: Variability


class LevelSummary(SummaryPart):
    sd: float
    low_factor: float
    high_factor: float
    costs: dict[str, list[Cost]]  # by policy: at the low factor, the middle and the high factor
    sd_with: dict[str, float]  # by further evidence


class TrafficSummary(SummaryPart):
    links: int
    training_days: int
    test_days: int
    trips_per_day: float
    mean_speed_kmh: float | None
    mean_speed_sd_kmh: float | None
    lost_share_worst: float | None
    speed_by_hour_kmh: list[float | None]
    free_speed_by_hour_kmh: list[float | None]
    locked_days: int = 0
    sample: int = 1  # the vehicles that each simulated one stands for


class LoggedVisits(SummaryPart):
    visits: int
    mean_s: float
    orders_seen: int


class ServiceSummary(SummaryPart):
    cv: float
    spread: str  # where that comes from
    learned: LoggedVisits | None


class EvaluatorAgreement(SummaryPart):
    arrivals: int
    drive_gap_percent: float
    arrival_gap_median_s: float
    arrival_gap_p95_s: float


class MarginCoverage(SummaryPart):
    gamma: int | str
    share: float
    legs: int


class Overrun(SummaryPart):
    policy: str
    vehicle: int
    days: int
    last_s: float | None


class DelayToOthers(SummaryPart):
    mean_s: float
    low_s: float | None
    high_s: float | None


class WhatIfError(SummaryPart):
    cases: int  # in which trip times changed by over 2 %
    right_signs: int
    median_share: float  # of the true change


class Summary(SummaryPart):
    name: str
    status: str
    orders: int
    unit_costs: UnitCosts
    currency: str
    promise: float
    replayed: bool
    spread: str  # where that of the driving times comes from
    recommendation: Recommendation | None  # none if no van goes out
    policies: dict[str, PolicySummary]
    comparisons: list[Comparison]
    agreement: EvaluatorAgreement | None
    coverage: list[MarginCoverage]
    calibration: CalibrationSummary
    learning: LearningSummary | None
    traffic: TrafficSummary
    services: ServiceSummary
    notes: list[str]
    warnings: list[str]
    level: LevelSummary | None = None
    what_if_error: WhatIfError | None = None
    overruns: list[Overrun] = Field(default_factory=list)
    delay_to_others: dict[str, DelayToOthers] = Field(default_factory=dict)  # by policy

    @property
    def judge(self) -> str:
        """The evaluator whose test days give the results."""
        return "sumo" if self.replayed else "simpy"

    def in_cost_unit(self, unit: float) -> Self:
        """With every cost and price as a multiple of `unit`."""
        prices = UnitCosts(*(price / unit for price in astuple(self.unit_costs)))
        document = self.model_dump(by_alias=True) | {"unit_costs": prices}
        return self.model_validate(document, context={"cost_unit": unit})
