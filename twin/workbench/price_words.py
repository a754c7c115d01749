"""What a change of plan does, in a dispatcher's words."""

from typing import NamedTuple

from twin.report.wording import counted, money, number, percent
from twin.workbench.day import Day
from twin.workbench.draft import Draft

_MOST_NAMED = 3


class Effect(NamedTuple):
    words: str
    tone: str  # a class of the page's style: good, warn, bad or muted


def effects_of(before: Draft, after: Draft) -> list[Effect]:
    """Leaving an order out is never told as a saving, nor serving one more as a loss."""
    more_unserved = len(after.plan.unserved) - len(before.plan.unserved)
    cost, late_min = after.cost - before.cost, round((after.late_s - before.late_s) / 60, 1)
    if more_unserved > 0:
        effects = [
            Effect(f"Leaves {counted(more_unserved, 'more order')} unserved, which is not included in the cost", "bad")
        ]
    elif more_unserved:
        effects = [
            Effect(f"Serves {counted(-more_unserved, 'more order')}", "good"),
            Effect(cost_words(after.day, cost), "muted"),
        ]
    else:
        effects = [Effect(cost_words(after.day, cost), _tone(cost))]
    lateness = f"{number(abs(late_min), 1)} min {'more' if late_min > 0 else 'less'} lateness a day"
    effects.append(Effect(lateness if late_min else "No change in lateness", _tone(late_min)))
    was, now = before.late_shares, after.late_shares
    if risky := sorted(after.at_risk - before.at_risk, key=now.__getitem__, reverse=True):
        chances = [
            f"{order} ({f'{percent(was[order])} → ' if order in was else ''}{percent(now[order])} late)"
            for order in risky
        ]
        effects.append(Effect(f"Puts at risk: {some_of(chances)}", "bad"))
    if safe := sorted((before.at_risk - after.at_risk) & now.keys()):
        effects.append(Effect(f"No longer at risk: {some_of(safe)}", "good"))
    if vans := len(after.plan.first_routes) - len(before.plan.first_routes):
        effects.append(Effect(f"{counted(abs(vans), 'van')} {'more' if vans > 0 else 'fewer'}", "muted"))
    if (mended := len(before.all_breaches) - len(after.all_breaches)) > 0:
        effects.append(Effect(f"Fixes {counted(mended, 'broken rule')}", "good"))
    return effects


def summary_of(before: Draft, after: Draft) -> str:
    moved = sum(before.van_of.get(order, van) != van for order, van in after.van_of.items())
    sentences = [effect.words for effect in effects_of(before, after)] + [
        f"{counted(moved, 'stop')} on another van"
    ] * bool(moved)
    return " ".join(f"{sentence}." for sentence in sentences)


def cost_words(day: Day, cost: float) -> str:
    amount = in_money(day, abs(cost))
    return "Costs the same" if not cost else f"Costs {amount} more" if cost > 0 else f"Saves {amount}"


def in_money(day: Day, cost: float) -> str:
    unit, price = day.cost_unit
    return money(cost / price, unit)


def some_of(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)


def _tone(change: float) -> str:
    return "warn" if change > 0 else "good" if change < 0 else "muted"
