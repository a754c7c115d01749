"""The uncertainty of the city's level, in words."""

from collections.abc import Iterator

from twin.report.summary import Summary
from twin.report.wording import number, percent

_WORTH_TELLING = 0.85  # evidence must leave at most this share of the uncertainty


def level_sentences(summary: Summary) -> Iterator[str]:
    if not (level := summary.level):
        return
    yield (
        f"All driving in this city may take from {percent(1 - level.low_factor)} less to "
        f"{percent(level.high_factor - 1)} more time than the twin estimates (a 90 % range). "
        "Sampled days and promises allow for that, and test days do not."
    )
    if summary.recommendation and (costs := level.costs.get(policy := summary.recommendation.policy)):
        low, middle, high = (number(cost, 0 if max(costs) >= 100 else 2) for cost in costs)
        unit = f" {summary.currency}".rstrip()
        yield f"The plan “{policy}” would cost {low} or {high}{unit} at that range’s ends, and {middle} at its middle."
    useful = {name: sd for name, sd in level.sd_with.items() if sd < _WORTH_TELLING * level.sd}
    if useful:
        gains = [f"{name} by {percent(1 - useful[name] / level.sd)}" for name in sorted(useful, key=useful.__getitem__)]
        yield f"Evidence would narrow that range: {', '.join(gains)}."
