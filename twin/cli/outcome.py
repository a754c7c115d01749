"""The outcome in a few lines and one table."""

import math
import shlex
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from rich import box
from rich.table import Table
from rich.text import Text

from twin.comparison import UNLIKE, PolicySummary
from twin.comparison.records import Comparison, PolicyFigures
from twin.policies import KINDS, policy_of
from twin.report.caveats import is_uncalibrated, misses_speed
from twin.report.cost_parts import cost_parts, driving_price, price_words
from twin.report.dispatch import dispatch_of
from twin.report.learning import learning_sentences
from twin.report.level import level_sentences
from twin.report.own_model import delay_sentences, overrun_sentences, period_sentence
from twin.report.plan_warnings import plan_warnings
from twin.report.summary import CalibrationSummary, LearningSummary, Summary
from twin.report.what_if import error_sentence
from twin.report.wording import counted, number, percent, signed

_EVALUATORS = {"sumo": "SUMO", "simpy": "SimPy", "sampled": "sampled"}
_MOST_LISTED = 5
_COLUMNS: dict[str, Callable[[PolicyFigures], str]] = {
    "Days": lambda figures: str(figures.days),
    "On time": lambda figures: f"{figures.on_time_share:.1%}",
    "Late\nmin": lambda figures: f"{figures.late_s / 60:.1f}",
    "Early\nmin": lambda figures: f"{figures.early_s / 60:.1f}",
    "Drive\nmin": lambda figures: f"{figures.drive_s / 60:.1f}",
    "km": lambda figures: f"{figures.distance_m / 1000:.1f}",
    "Duty\nh": lambda figures: f"{figures.duty_s / 3600:.1f}",
}


def calibration_lines(calibration: CalibrationSummary, learning: LearningSummary | None) -> Iterator[str]:
    if learning:
        yield from learning_sentences(learning)
    if model := calibration.own_model:
        yield period_sentence(model)
        yield from (f"Warning from SUMO: {warning}" for warning in model.warnings)
    if is_uncalibrated(calibration.status, learning):
        yield "UNCALIBRATED: the driving times are not calibrated against this city's counts or trips."
    if counts := calibration.counts:
        by_use = {"fitted": counts.fit, "held out": counts.check}
        shares = [f"{scores.geh_under_5:.1%} of {scores.counts} {use}" for use, scores in by_use.items() if scores]
        yield f"Counts: {counts.matched} of {counts.given} matched; GEH < 5 on {' and '.join(shares)}."
    if target_kmh := calibration.target_speed_kmh:
        advice = " Congestion cannot close that gap: check the map's speed limits and the target."
        speeds = f"Mean speed: {calibration.mean_speed_kmh:.1f} km/h, fitted to {target_kmh:g}."
        yield speeds + advice * misses_speed(calibration)
    if (journeys := calibration.journeys) and journeys.on_map:
        yield f"Journeys: {journeys.close_share:.0%} of the {journeys.on_map} on the map are within 15 % or one minute."


def estimate_lines(estimates: pd.DataFrame) -> Iterator[str]:
    blank = estimates[estimates["reason"] != ""]
    yield f"Estimated {len(estimates) - len(blank):,} of {counted(len(estimates), 'trip')}."
    if len(estimates):
        yield f"The spread of their times is {estimates['spread'].iloc[0]}."
    if len(blank):
        yield f"Warning: {len(blank):,} are left blank, such as row {blank['row'].iloc[0]}: {blank['reason'].iloc[0]}"
    for note, count in estimates["note"][estimates["note"] != ""].value_counts().items():
        yield f"Warning: for {counted(count, 'trip')}, {note}"


def plan_table(plans: dict[str, Any]) -> Table:
    table = _table("Plans, at their own travel times", ["Policy"], ["Vans", "Stops", "Objective"])
    for name, plan in plans.items():
        stops = sum(len(route["stops"]) for route in plan["routes"])
        table.add_row(Text(name), str(len(plan["routes"])), str(stops), _cost(plan["objective"]))
    return table


def dispatch_lines(summary: Summary) -> Iterator[str]:
    if (recommendation := summary.recommendation) and (dispatch := dispatch_of(summary)):
        yield dispatch.headline
        yield from _warning_lines(summary)
        yield from (f"  {tile.figure} {tile.words} ({tile.detail})" for tile in dispatch.tiles)
        parts = cost_parts(summary.policies[recommendation.policy])
        yield "  Of that mean day: " + ", ".join(f"{name} {number(cost)}" for name, cost in parts.items() if cost) + "."
        for name, reason in recommendation.passed_over.items():
            yield f"  Passed over: {name}, which has more {reason}."


def _warning_lines(summary: Summary) -> Iterator[str]:
    for warning in plan_warnings(summary):
        yield f"  Warning: {warning.title} {warning.text}"
        yield from (f"    {detail}" for detail in warning.details[:_MOST_LISTED])
        if unlisted := warning.details[_MOST_LISTED:]:
            yield f"    … and {len(unlisted)} more, which summary.json lists"


def comparison_table(summary: Summary) -> Table:
    title = f"{summary.name}: {counted(summary.orders, 'order')}, totals for a mean day"
    table = _table(title, ["Policy", "Driven in"], [*_COLUMNS, f"Cost\n{summary.currency}".strip()])
    for evaluator, label in _EVALUATORS.items():
        for name, policy in summary.policies.items():
            if figures := policy.results.get(evaluator):
                cells = [cell(figures) for cell in _COLUMNS.values()]
                table.add_row(Text(name), label, *cells, _cost(figures.cost))
        table.add_section()
    return table


def summary_lines(summary: Summary) -> Iterator[str]:
    costs = summary.unit_costs
    yield f"Unit costs: {', '.join(price_words(summary).values())}."
    yield f"The spread is {summary.spread} for driving, and {summary.services.spread} for service."
    yield from level_sentences(summary)
    yield from [error_sentence(summary.what_if_error)] if summary.what_if_error else []
    yield from delay_sentences(summary)
    yield from (f"Warning: {line}" for line in overrun_sentences(summary))
    if costs.late_s < driving_price(costs):
        yield "A late minute costs less than a minute of driving, so plans accept lateness; see [objective]."
    for comparison in summary.comparisons:
        if comparison.evaluator == summary.judge:
            yield _gap(comparison, summary.currency)
    for name, policy in summary.policies.items():
        yield from _policy_lines(name, policy)
    if agreement := summary.agreement:
        yield (
            f"SimPy against SUMO: driving {agreement.drive_gap_percent:+.1f} %, "
            f"median gap in arrival {agreement.arrival_gap_median_s:.0f} s."
        )


def newcomer_lines(summary: Summary, scenario: str, out: Path) -> Iterator[str]:
    """After a bundled scenario: how to read its table, and what to try next."""
    yield "\nHow to read the table:"
    for name, policy in summary.policies.items():
        yield f"  “{name}” plans with {policy_of(dict(policy)).wording}."
    yield "  SUMO drove each plan through simulated days that no planner saw. SimPy is a fast model of the same days."
    yield "  Sampled days are drawn from the planners' own data, to show how much a day's cost varies."
    yield "\nWhat to try next:"
    yield f"  Move stops by hand and see the cost:  twin serve {scenario} --out {shlex.quote(str(out))}"
    yield "  Compare vans, electric vans and bikes:  twin campaign green-fleet --out out/fleets"
    yield "  Start on your own city and orders:  twin init my-city --orders orders.csv\n"


def _policy_lines(name: str, policy: PolicySummary) -> Iterator[str]:
    if policy.tuning is not None and (key := KINDS[policy.kind].required_key):
        yield f"For {name}, cross-validation chose {key} = {str(dict(policy)[key]).removesuffix('.0')}."
    if not policy.results:
        return
    if missed := policy.tested.missed_share:
        yield f"Under {name}, {missed:.1%} of the stops were not made; see missed_share in stop_figures.csv."
    if too_late := policy.tested.hard_miss_share - missed:
        yield f"Under {name}, {percent(too_late, 1)} of the stops were served after their hard window."
    if policy.tested.teleports:
        yield f"Under {name}, SUMO moved a stuck van on, so its times are too good; see route_figures.csv."


def _gap(comparison: Comparison, currency: str) -> str:
    cost, rivals = comparison.cost, f"{comparison.policy} against {comparison.baseline}"
    if cost.verdict == UNLIKE:
        served = f"{comparison.served} against {comparison.baseline_served}"
        return f"Cost of {rivals}: not compared, since they serve different orders ({served})."
    interval = "" if cost.low is None else f" (95 % interval {signed(cost.low)} to {signed(cost.high)})"
    amount = f"{signed(cost.difference)} {currency}".strip()
    return f"Cost of {rivals}: {amount} a day{interval}: {cost.verdict}."


def _cost(cost: float) -> str:
    """Five significant digits, and never an exponent."""
    return number(cost, max(4 - math.floor(math.log10(cost)), 0) if 0 < cost < 100 else 0)


def _table(title: str, names: list[str], numbers: list[str]) -> Table:
    table = Table(title=Text(title), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for heading in names:
        table.add_column(heading, overflow="fold")
    for heading in numbers:
        table.add_column(Text(heading), justify="right", no_wrap=True)
    return table
