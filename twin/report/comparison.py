"""The policies side by side: their figures, what their costs are made of, and their differences day by day."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from twin.clock import HOUR_S
from twin.comparison import PolicySummary
from twin.comparison.records import Comparison, PolicyFigures
from twin.policies import policy_of
from twin.report.axis import Axis
from twin.report.cost_parts import cost_parts, price_words
from twin.report.findings import Findings
from twin.report.summary import Summary
from twin.report.wording import MISSING, minutes, number, percent

_share, _tenths = partial(percent, decimals=1), partial(number, decimals=1)
# A label, a figure and its wording. A row marked as rare is left out when it is 0 under every policy.
_ROWS: tuple[tuple[str, Callable[[PolicyFigures], float | None], Callable[[Any], str], bool], ...] = (
    ("Cost of a day", lambda day: day.cost, number, False),
    ("Stops within their window", lambda day: day.on_time_share, _share, False),
    ("Stops late", lambda day: day.late_share, _share, False),
    ("Stops outside their hard limits", lambda day: day.hard_miss_share, _share, True),
    ("Stops not made", lambda day: day.missed_share, _share, True),
    ("Arrivals in their forecast range", lambda day: day.promise_held_share, _share, True),
    ("Lateness, min a day", lambda day: day.late_s, minutes, False),
    ("Worst lateness, min", lambda day: day.late_worst_s, minutes, False),
    ("Early service, min a day", lambda day: day.early_s, minutes, False),
    ("Driving, min a day", lambda day: day.drive_s, minutes, False),
    ("Distance, km a day", lambda day: day.distance_m / 1000, _tenths, False),
    ("Time on duty, hours a day", lambda day: day.duty_s / HOUR_S, _tenths, False),
    ("Waiting, hours a day", lambda day: day.wait_s / HOUR_S, _tenths, False),
    ("Reloads a day", lambda day: day.reloads, number, True),
    ("Days with a driver over the limit", lambda day: day.over_max_duty_share, _share, True),
    ("Overtime, min a day", lambda day: day.overtime_s, minutes, True),
    ("Walking, min a day", lambda day: day.walk_s, minutes, True),
    ("Electricity, kWh a day", lambda day: day.energy_kwh, _tenths, True),
    ("Days with a battery below its reserve", lambda day: day.below_reserve_share, _share, True),
    ("CO₂ from driving, kg a day", lambda day: day.co2_kg, _tenths, False),
)


class SideBySide(NamedTuple):
    plans_with: dict[str, str]  # by policy
    rows: dict[str, list[str]]  # by label


class CostBars(NamedTuple):
    axis: Axis
    rows: dict[str, dict[str, float]]  # by policy and part
    legend: dict[str, str]  # by part


class DailyDifferences(NamedTuple):
    axis: Axis
    rows: list[tuple[Comparison, list[float]]]


def side_by_side(summary: Summary) -> SideBySide:
    policies = summary.policies.values()
    rows = {}
    for label, figure, word, rare in _ROWS:
        values = [figure(policy.tested) if policy.results else None for policy in policies]
        if any(values) or not rare:
            rows[label] = [MISSING if value is None else word(value) for value in values]
    for zone in dict.fromkeys(zone for policy in policies if policy.results for zone in policy.tested.zone_m):
        lengths_m = (policy.tested.zone_m[zone] if policy.results else None for policy in policies)
        rows[f"In {zone}, km a day"] = [MISSING if own is None else _tenths(own / 1000) for own in lengths_m]
    counts = {
        "Stops at risk": [len(policy.at_risk) for policy in policies],
        "Vehicles used": [policy.vehicles for policy in policies],
        "Orders unserved": [len(policy.unserved) for policy in policies],
        "Orders skipped at their price": [len(policy.skipped) for policy in policies],
    }
    rows |= {label: list(map(str, values)) for label, values in counts.items() if any(values)}
    return SideBySide({name: _plans_with(policy) for name, policy in summary.policies.items()}, rows)


def cost_bars(summary: Summary) -> CostBars:
    """A part may cost something although it has no common price: a type of van, or an order, can have its own."""
    rows = {name: cost_parts(policy) for name, policy in summary.policies.items() if policy.results}
    legend = price_words(summary)
    legend |= {part: part for parts in rows.values() for part, cost in parts.items() if cost and part not in legend}
    return CostBars(Axis.around(sum(parts.values()) for parts in rows.values()), rows, legend)


def differences(findings: Findings) -> DailyDifferences:
    """Each policy's cost less the first policy's: the mean with its interval, and on each test day."""
    costs = findings.day_costs(findings.summary.judge)
    judged = [pair for pair in findings.summary.comparisons if pair.evaluator == findings.summary.judge]
    rows = [(pair, (costs[pair.policy] - costs[pair.baseline]).tolist()) for pair in judged]
    drawn = (value for pair, by_day in rows for value in (pair.cost.low, pair.cost.high, *by_day))
    return DailyDifferences(Axis.around(drawn), rows)


def _plans_with(policy: PolicySummary) -> str:
    wording = policy_of(dict(policy)).wording
    return wording + ", cross-validated" * (policy.tuning is not None) + ", re-planned" * policy.replan
