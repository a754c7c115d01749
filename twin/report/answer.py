"""The answer in plain words: which policy to use, what it saves, what it costs and how sure we are."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from twin.comparison import UNLIKE, PolicySummary
from twin.comparison.records import Comparison, Recommendation
from twin.report.cost_parts import driving_price
from twin.report.findings import Findings
from twin.report.summary import Summary
from twin.report.wording import counted, minutes, money, number, percent

_CLEAR = ("lower", "higher")


@dataclass(frozen=True)
class Difference:
    amount: str
    words: str
    detail: str
    clear: bool = True  # larger than the differences between days can explain


@dataclass(frozen=True)
class Conclusion:
    headline: str
    lead: str
    saves: list[Difference] = field(default_factory=list)
    costs: list[Difference] = field(default_factory=list)
    confidence: str = ""
    evidence: list[str] = field(default_factory=list)


def answer_of(findings: Findings, cost_unit: str = "") -> Conclusion:
    summary, recommendation = findings.summary, findings.summary.recommendation
    if not summary.orders:
        return Conclusion("There are no orders to plan.", "Add orders to the orders file, then run the scenario again.")
    if not recommendation:
        return Conclusion("No order can be served.", "No policy sends out a van. The reasons follow.")
    best, comparison, currency = summary.policies[recommendation.policy], recommendation.comparison, summary.currency
    if not comparison:
        return _alone(recommendation.policy, best)
    if not comparison.same_orders:
        return _unlike(comparison)
    rival = summary.policies[comparison.baseline]
    changes = list(_changes(comparison, best, rival))
    confidence, evidence = _confidence(comparison, currency)
    return Conclusion(
        _headline(comparison, best, rival, recommendation.passed_over),
        _lead(comparison, best, rival, currency) + _worth(comparison, summary, cost_unit),
        saves=[change for difference, change in changes if difference < 0],
        costs=[change for difference, change in changes if difference > 0],
        confidence=confidence,
        evidence=[evidence, *_sampled(findings, comparison), *_runner_up(recommendation, currency)],
    )


def _alone(name: str, policy: PolicySummary) -> Conclusion:
    figures = policy.tested
    return Conclusion(
        f"Under “{name}”, {percent(figures.on_time_share)} of the stops are served within their window.",
        f"Over {counted(figures.days, 'test day')}, the plan uses {counted(policy.vehicles, 'van')} and "
        f"takes {minutes(figures.drive_s)} min of driving and {number(figures.distance_m / 1000, 1)} km a day, "
        f"with {minutes(figures.late_s)} min of lateness in all. There is no other plan to compare it with; add a "
        "policy to the scenario to see whether one does better.",
    )


def _unlike(comparison: Comparison) -> Conclusion:
    name, other = f"“{comparison.policy}”", f"“{comparison.baseline}”"
    more = comparison.served - comparison.baseline_served
    return Conclusion(
        f"Use {name}: it serves {counted(more, 'more order')} than {other}."
        if more > 0
        else f"{name} and {other} leave out different orders.",
        "The two plans do different work, so their costs and times say nothing about which is the better.",
    )


def _headline(comparison: Comparison, best: PolicySummary, rival: PolicySummary, passed_over: dict[str, str]) -> str:
    name, other, cost = f"“{comparison.policy}”", f"“{comparison.baseline}”", comparison.cost
    if rival.tested.missed_share > best.tested.missed_share:
        return f"Use {name}: its vans reached more of their stops than those of {other}."
    if rival.breaches and not best.breaches:
        return f"Use {name}: it keeps the rules that {other} breaks."
    if reason := passed_over.get(comparison.baseline):
        return f"Use {name}: {other} has more {reason}."
    if cost.verdict == "same":
        return f"Use either: {name} and {other} cost the same."
    saved_percent = cost.red_percent or 0
    saving = percent(saved_percent / 100, 0 if saved_percent >= 10 else 1)
    if cost.verdict == "lower":
        return f"Use {name}: it costs {saving} less than {other}."
    days = "one test day is" if comparison.days == 1 else f"{comparison.days} test days are"
    return f"The {name} plan cost {saving} less than {other}, but {days} too few to tell that from chance."


def _lead(comparison: Comparison, best: PolicySummary, rival: PolicySummary, currency: str) -> str:
    ours, theirs = best.tested, rival.tested
    late = "no stop was late under either"
    if ours.late_share or theirs.late_share:
        late = (
            f"{percent(ours.late_share, 1)} of the stops were late under “{comparison.policy}”, and "
            f"{percent(theirs.late_share, 1)} under “{comparison.baseline}”"
        )
    return (
        f"On {counted(comparison.days, 'simulated day')} that no planner saw, {late}. "
        f"A day cost {money(ours.cost, currency)} against {money(theirs.cost, currency)}."
    )


def _worth(comparison: Comparison, summary: Summary, cost_unit: str) -> str:
    if cost_unit:
        return f" Costs are counted in {cost_unit}."
    time_price = 0 if summary.currency else driving_price(summary.unit_costs)
    saving_min = round(-comparison.cost.difference / time_price / 60) if time_price else 0
    return f" The gap is worth {counted(saving_min, 'minute')} of driving." if saving_min > 0 else ""


def _changes(comparison: Comparison, best: PolicySummary, rival: PolicySummary) -> Iterator[tuple[float, Difference]]:
    if vans := best.vehicles - rival.vehicles:
        detail = f"{rival.vehicles} → {best.vehicles}"
        yield vans, Difference(counted(abs(vans), "van"), "more" if vans > 0 else "fewer", detail)
    old, new = rival.tested, best.tested
    for before, after, paired, unit, words in (
        (old.late_s / 60, new.late_s / 60, comparison.late_s, "min", "lateness"),
        (old.early_s / 60, new.early_s / 60, comparison.early_s, "min", "early service"),
        (old.drive_s / 60, new.drive_s / 60, comparison.drive_s, "min", "driving"),
        (old.distance_m / 1000, new.distance_m / 1000, comparison.distance_m, "km", "distance"),
        (old.duty_s / 3600, new.duty_s / 3600, comparison.duty_s, "h", "on duty"),
        (old.co2_kg, new.co2_kg, comparison.co2_kg, "kg", "CO₂"),
    ):
        # Rounded first, so that the amount is the gap between the two figures beside it.
        if difference := round(after, 1) - round(before, 1):
            detail = f"{number(before, 1)} → {number(after, 1)}"
            amount, side = f"{number(abs(difference), 1)} {unit}", "more" if difference > 0 else "less"
            yield difference, Difference(amount, f"{side} {words}", detail, paired.verdict in _CLEAR)


def _confidence(comparison: Comparison, currency: str) -> tuple[str, str]:
    cost, days = comparison.cost, counted(comparison.days, "test day")
    if cost.verdict == "same":
        return "No difference in cost", f"The two plans cost the same on {days}."
    if cost.low is None or cost.high is None:
        return "Too few days to tell", f"With {days} there is no confidence interval. Raise test_days to 4 or more."
    if cost.verdict in _CLEAR:
        low, high = sorted([abs(cost.low), abs(cost.high)])
        side = "saving" if cost.verdict == "lower" else "extra cost"
        span = f"{money(low, currency)} to {money(high, currency)}"
        return f"A clear {side}", f"With 95 % confidence, the {side} is {span} a day."
    return "Too few days to tell", (
        f"The 95 % interval runs from a saving of {money(-cost.low, currency)} to a loss of "
        f"{money(cost.high, currency)} a day. More test days would narrow it."
    )


def _runner_up(recommendation: Recommendation, currency: str) -> list[str]:
    """Beating the first policy says nothing about the next cheapest."""
    if not (comparison := recommendation.runner_up):
        return []
    second, cost = comparison.baseline, comparison.cost
    if cost.verdict == UNLIKE:
        return [f"“{second}” leaves out other orders, so its cost is not compared."]
    if cost.verdict == "same":
        return [f"“{second}” costs just the same."]
    if cost.difference > 0:
        reason = recommendation.passed_over.get(second)
        return [f"“{second}” costs less, but {f'has more {reason}' if reason else 'misses stops or breaks a rule'}."]
    clear = "also a clear gap" if cost.verdict == "lower" else "too few days to tell them apart"
    return [f"Next comes “{second}”, at {money(-cost.difference, currency)} a day more: {clear}."]


def _sampled(findings: Findings, comparison: Comparison) -> list[str]:
    if findings.results.of("sampled").routes.empty or comparison.cost.verdict == "same":
        return []
    costs = findings.day_costs("sampled")
    cheaper = (costs[comparison.policy] < costs[comparison.baseline]).mean()
    share = f"{'only ' if cheaper < 0.5 else ''}{percent(cheaper)} of {counted(len(costs), 'day')}"
    return [f"It was the cheaper of the two on {share} sampled from the planners’ own data."]
