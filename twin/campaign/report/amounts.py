"""Money and differences as a manager reads them, and the parts of a period's report."""

import datetime as dt
import math
from collections.abc import Sequence
from typing import NamedTuple

from twin.campaign.period.trials import Difference
from twin.campaign.report.blocks import Bar, Block, Figure, difference, tone_of
from twin.comparison import UNLIKE, PairedDifference
from twin.report.wording import number, signed


class Action(NamedTuple):
    """A change that clearly saves."""

    words: str  # an imperative, without its full stop
    difference: Difference
    caveat: str = ""


class Part(NamedTuple):
    question: str
    answer: str
    blocks: Sequence[Block]
    actions: Sequence[Action] = ()


class Amounts(NamedTuple):
    currency: str

    def about(self, amount: float) -> str:
        return f"{rounded(amount)}\u00a0{self.currency}".rstrip("\u00a0")

    def heading(self, words: str) -> str:
        return f"{words} ({self.currency})" if self.currency else words

    def of_period(self, compared: Difference) -> str:
        """The size of a difference over all its dates, with its range."""
        cost, dates = compared.cost, compared.dates
        words = f"{self.about(abs(cost.difference) * dates)} {over(dates)}"
        if cost.low is None or cost.high is None:
            return words
        low, high = sorted(dates * math.copysign(1, cost.difference) * end for end in (cost.low, cost.high))
        return words if rounded(low) == rounded(high) else f"{words} (likely {rounded(low)} to {rounded(high)})"

    def outcome(self, compared: Difference) -> str:
        """A predicate, such as "saves 900 PLN over the 20 dates (likely 700 to 1,100)"."""
        cost, dates = compared.cost, compared.dates
        if cost.verdict in ("lower", "higher"):
            return f"{'saves' if cost.verdict == 'lower' else 'adds'} {self.of_period(compared)}"
        if cost.verdict == "same":
            return "costs the same"
        if cost.verdict == UNLIKE:
            return "serves other orders, so its cost is not comparable"
        if cost.low is None or cost.high is None:
            return "has too few days to be judged"
        ends = f"from {self.about(-cost.low * dates)} less to {self.about(cost.high * dates)} more"
        return f"makes no clear difference ({ends} {over(dates)})"


def rounded(amount: float) -> str:
    """To three digits, which is all that a simulation can tell."""
    if abs(amount) < 100:
        return number(amount, 0 if abs(amount) >= 10 or not amount else 2)
    return number(round(amount, 2 - math.floor(math.log10(abs(amount)))), 0)


def over(dates: int) -> str:
    return f"over the {dates:,} dates" if dates > 1 else "a day"


def day_words(date: str) -> str:
    return f"{(day := dt.date.fromisoformat(date)):%a} {day.day} {day:%b %Y}" if date else "The day"


def bar_of(label: str, compared: Difference) -> Bar:
    """Over the period."""
    cost = times(compared.cost, compared.dates)
    return Bar(label, cost.difference, signed(cost.difference, 0), cost.low, cost.high, tone_of(cost))


def figures_of(compared: Difference | None) -> list[str | Figure]:
    """The difference a day and over the period."""
    if compared is None:
        return ["", ""]
    figures = (difference(times(compared.cost, dates), 0) for dates in (1, compared.dates))
    return [own._replace(note="") if own.note == f"{own.value} to {own.value}" else own for own in figures]


def times(paired: PairedDifference, factor: float) -> PairedDifference:
    amounts = paired.model_dump(include={"difference", "low", "high"}, exclude_none=True)
    return paired.model_copy(update={name: factor * amount for name, amount in amounts.items()})


def quoted(name: str) -> str:
    return f"“{name}”"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
