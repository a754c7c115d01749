"""The report on a period, for a manager: the recommendation first, and then a part for each question."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from twin.campaign.period.findings import Findings
from twin.campaign.period.trials import against
from twin.campaign.report.amounts import Action, Amounts, Part, day_words, listed, quoted
from twin.campaign.report.blocks import Block, TableBlock, Text
from twin.campaign.report.page import UNCALIBRATED, is_uncalibrated, what_if_notices, write_page
from twin.campaign.report.period_options import option_parts
from twin.campaign.report.period_planners import planner_parts
from twin.campaign.report.period_questions import question_parts
from twin.learning.dates import KIND_NAMES
from twin.report.wording import counted, number, percent

_MOST_FAULTS = 25  # of each option


class Recommendation(NamedTuple):
    headline: str
    sentences: Sequence[str] = ()


def write_period_report(findings: Findings, path: Path) -> list[str]:
    """Returns the recommendation and the answers, as lines for the terminal."""
    name, amounts = findings.period.name, Amounts(findings.baseline.option.scenario.objective.currency)
    parts, scope, sureness, warnings = list[Part](), "", "", list[str]()
    recommendation = Recommendation(
        f"Nothing can be said, since no date of {quoted(findings.baseline.option.name)} ran."
    )
    if findings.baseline.folders:
        parts = [
            *planner_parts(findings, amounts),
            *question_parts(findings, amounts),
            *option_parts(findings, amounts),
        ]
        recommendation = _recommendation(findings, parts, amounts)
        parts.sort(key=lambda part: not part.answer)
        parts.append(Part("Method and assumptions", "", list(_basis(findings))))
        scope, sureness, warnings = _scope(findings, amounts), _sureness(findings), list(_warnings(findings))
    shown = {"scope": scope, "recommendation": recommendation, "warnings": warnings, "sureness": sureness}
    write_page(path, name, "period.html", findings.failed.values(), name=name, parts=parts, **shown)
    answers = [f"{part.question} {part.answer}" for part in parts if part.answer]
    return [" ".join([recommendation.headline, *recommendation.sentences[:1]]), *answers, *warnings]


def _scope(findings: Findings, amounts: Amounts) -> str:
    baseline, dates = findings.baseline, findings.baseline.dates
    when = f"{counted(len(dates), 'date')} from {day_words(dates[0])} to {day_words(dates[-1])}"
    orders, cost = (baseline.by_date(column).sum() for column in ("whole_orders", "cost"))
    return (
        f"{when if len(dates) > 1 else day_words(dates[0])}, with {counted(orders, 'order')}. "
        f"Under {quoted(baseline.option.name)}, the baseline, they cost {amounts.about(cost)}."
    )


def _recommendation(findings: Findings, parts: Sequence[Part], amounts: Amounts) -> Recommendation:
    """The largest saving leads, unless a change is needed to serve the orders at all."""
    actions = [action for part in parts for action in part.actions]
    actions.sort(key=lambda action: (action.difference.is_saving, action.difference.cost.difference))
    if not actions:
        was_tried = against(findings.baseline, findings.trials[1:]) or findings.fleet or findings.depots
        reason = "Nothing that was tried is clearly cheaper." if was_tried else "No other option was tried."
        return Recommendation(f"Keep {quoted(findings.baseline.option.name)}.", [reason])
    first, *further = actions
    outcome = f"It {amounts.outcome(first.difference)}{_how_often(first)}."
    sentences = [
        f"{outcome if first.difference.is_saving else 'A smaller fleet leaves orders out.'} {first.caveat}".rstrip()
    ]
    if further:
        sentences += [
            f"Also {own.words[0].lower()}{own.words[1:]}: that {amounts.outcome(own.difference)}." for own in further
        ]
        sentences.append("Each change was tried on its own, so the savings may not add up.")
    return Recommendation(f"{first.words}.", sentences)


def _how_often(action: Action) -> str:
    compared = action.difference
    dates = "every one" if compared.cheaper_dates == compared.dates else compared.cheaper_dates
    return f", and is cheaper on {dates} of them" if compared.dates > 1 else ""


def _sureness(findings: Findings) -> str:
    quick, slow = next(findings.baseline.facts())[1]["level_factors"]
    sources = ["how the dates differ"] * (len(findings.baseline.dates) > 1)
    sources += ["the traffic of the day", "the randomness of the search for routes"]
    if quick != slow:
        quicker, slower = percent(1 - quick), percent(slow - 1)
        sources.append(f"the city's uncertain overall speed: all driving may take {quicker} less or {slower} more time")
    return (
        f"How sure is this? Each range is a 95\u00a0% interval, which allows for {listed(sources)}. "
        "An amount without a range is the same on every date, such as the price of an idle van."
    )


def _warnings(findings: Findings) -> Iterator[str]:
    baseline = findings.baseline
    if findings.failed:
        yield f"{counted(len(findings.failed), 'cell')} failed, and the figures lack what failed."
    if is_uncalibrated(baseline.option.scenario):
        yield UNCALIBRATED
    yield from what_if_notices(trial.option.scenario for trial in findings.trials)
    known = KIND_NAMES[baseline.option.scenario.traffic.day]
    for kind, count in Counter(findings.unknown_kinds.values()).items():
        dates = counted(count, "such date")
        yield f"The twin has no {KIND_NAMES[kind]} traffic, so it simulated {dates} as a {known}."
    for trial in (trial for trial in findings.trials if trial.folders):
        name, faults = quoted(trial.option.name), []
        if len(trial.dates) < len(baseline.dates):
            faults.append(f"has only {len(trial.dates)} of the dates, and is compared on those")
        if unserved := trial.unserved:
            faults.append(f"leaves out {number(unserved)} of the orders, each charged as a trip of its own")
        if broken := int((trial.by_date("breaches") > 0).sum()):
            faults.append(f"breaks a rule, such as a street's hours or a van's capacity, on {counted(broken, 'date')}")
        if faults:
            yield f"{name} {'; '.join(faults)}." + " The last section lists them." * bool(unserved or broken)


def _basis(findings: Findings) -> Iterator[Block]:
    baseline = findings.baseline
    scenario, test_days = baseline.option.scenario, baseline.rows["day"].nunique()
    searches = baseline.rows["search"].max()
    planned = "Each date was planned" if searches == 1 else f"The day was planned {searches} times"
    yield Text(
        f"{planned} on {counted(scenario.traffic.days, 'simulated day')} of traffic, and then driven through "
        f"{counted(test_days, 'further day')} that no planner saw. All options meet the same days and the same times "
        "at the stops. A cost is the mean over those days, at the scenario's prices. The cost of owning vans and any "
        "fixed cost count once for each date. Another period costs alike only if its orders are alike."
    )
    yield Text(
        "The ranges are not widened for the number of comparisons, so one in twenty shows a difference by chance. "
        "They do not cover wrong prices, or times at the stops that differ from those in the orders."
    )
    if any(trial.rows["breaches"].any() for trial in findings.trials if trial.folders):
        yield Text(
            "A plan that breaks a rule is driven as it stands. A van that comes to a closed street waits until it "
            "opens, which makes its later stops late; a real driver might walk or come back. "
            "An overload is not charged."
        )
    for trial in findings.trials:
        faults = {
            (day_words(turn.date).replace(" ", "\u00a0"), fault): None
            for turn, facts in trial.facts()
            for fault in (*(f"Order {order}: {why}." for order, why in facts["unserved"].items()), *facts["breaches"])
        }
        if faults:
            caption = f"Orders left out and rules broken under {quoted(trial.option.name)}"
            caption += f": the first {_MOST_FAULTS} of {len(faults):,}" * (len(faults) > _MOST_FAULTS)
            yield TableBlock(caption, ["Date", "What"], list(faults)[:_MOST_FAULTS], text_columns=2, folded=True)
