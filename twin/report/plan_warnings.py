"""Where the plan to send out may fail its customers or drivers. The report and the terminal share these words."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from twin.comparison.records import HardMiss, PolicySummary, StopAtRisk
from twin.report.summary import Summary
from twin.report.wording import counted, duration, percent

_LEAST_DELAY_S = 60


@dataclass(frozen=True)
class Caveat:
    title: str
    text: str
    details: list[str] = field(default_factory=list)
    severe: bool = False


def plan_warnings(summary: Summary) -> Iterator[Caveat]:
    if not summary.recommendation:
        return
    name = summary.recommendation.policy
    policy = summary.policies[name]
    figures = policy.tested
    if misses := policy.hard_misses:
        yield Caveat(
            f"“{name}” misses the hard window of {counted(len(misses), 'order')} on some days.",
            "Service began after its latest allowed time.",
            [f"{_order_on_van(policy, miss)}: {_miss_shares(miss)}" for miss in misses],
            severe=True,
        )
    if at_risk := policy.at_risk:
        yield Caveat(
            f"{counted(len(at_risk), 'stop')} at risk under “{name}”.",
            "Service cannot be promised to start before the window ends.",
            [f"{_order_on_van(policy, stop)}: {percent(stop.late_share)} chance of being late" for stop in at_risk],
        )
    if figures.departure_delay_s >= _LEAST_DELAY_S:
        yield Caveat(
            f"Vans leave later than planned under “{name}”.",
            "They are held at the depot, for a dock, a repair or a hub's goods, "
            f"for {duration(figures.departure_delay_s)} a day in all.",
        )
    if share := figures.below_reserve_share:
        text = f"Under “{name}”, that happened in {percent(share)} of the test runs."
        yield Caveat("A battery fell below its reserve.", text)
    if share := figures.over_max_duty_share:
        text = f"Under “{name}”, that happened in {percent(share)} of the test runs."
        yield Caveat("A driver went over the limit on duty.", text, severe=True)


def _order_on_van(policy: PolicySummary, stop: StopAtRisk | HardMiss) -> str:
    return (
        f"{stop.id} on {'vehicle' if any(policy.vehicles_by_type) else 'van'} {stop.vehicle}"
        if stop.vehicle
        else f"{stop.id}, a new order"
    )


def _miss_shares(miss: HardMiss) -> str:
    shares = ((miss.test_share, "the test runs"), (miss.sampled_share, "the sampled days"))
    return "missed in " + " and ".join(f"{percent(share)} of {days}" for share, days in shares if share)
