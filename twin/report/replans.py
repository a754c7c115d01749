"""What changes during the day, in words: for the report, and for a dispatcher on a real day."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from twin.clock import format_clock
from twin.evaluation import Answer, Change
from twin.report.findings import Findings
from twin.report.vans import Van
from twin.report.wording import clock, counted, duration, number, percent

_WORTH_TELLING = 0.2  # a chance of being late
_LATE_COLUMNS = "order name vehicle window_end usual_arrival promise_from promise_until late_share ring"
_CAUSES = {"late": "a late stop", "early": "an early stop", "new order": "a new order"}
_CAUSES |= {"breakdown": "a breakdown", "incident": "an incident"}


def day_table(findings: Findings) -> dict[str, list[str]]:
    """By row, with a cell for each policy whose plan may change. The first row names them."""
    policies = {
        name: own.get("during_the_day", {}).get(findings.judge) for name, own in findings.summary["policies"].items()
    }
    if not (live := {name: figures for name, figures in policies.items() if figures}):
        return {}

    def row(figure: str) -> list[str]:
        return [number(figures[figure], 1) for figures in live.values()]

    rows = {"A mean test day": list(live)}
    for cause, words in _CAUSES.items():
        if any(cause in figures["replans"] for figures in live.values()):
            rows[f"Changes after {words}"] = [number(own["replans"].get(cause, 0), 1) for own in live.values()]
    rows |= {"Stops given to another van": row("moved"), "Stops in another place on their van": row("reordered")}
    if any(figures["later_served"] or figures["later_missed"] for figures in live.values()):
        rows |= {"New orders served": row("later_served"), "New orders not served": row("later_missed")}
        rows["New orders on time"] = [percent(figures["later_on_time_share"]) for figures in live.values()]
    return rows | {"Vans out": row("vehicles")}


def replan_words(row: dict[str, Any]) -> dict[str, Any]:
    """For the player, from a row of replans.csv."""
    van, off_plan = f"Van {row['vehicle']}", duration(abs(row["off_plan_s"]))
    causes = {
        "late": f"{van} left {row['order']} {off_plan} late",
        "early": f"{van} left {row['order']} {off_plan} early",
        "new order": f"New order {row['order']}",
        "breakdown": f"{van} broke down",
        "incident": f"An incident lay ahead of van {row['vehicle']}",
    }
    effects = {
        f"{counted(row['new_orders'], 'new order')} placed": row["new_orders"],
        f"{counted(row['moved'], 'stop')} to another van": row["moved"],
        f"{counted(row['reordered'], 'stop')} reordered": row["reordered"],
    }
    otherwise = "It took another path" if row["cause"] == "incident" else "New times or reloads"
    vans = row["vehicles"].split()
    effect = ", ".join(words for words, count in effects.items() if count) or otherwise
    return {
        "atS": round(row["time_s"]),
        "cause": causes[row["cause"]],
        "effect": f"{effect} ({'van' if len(vans) == 1 else 'vans'} {', '.join(vans)})",
    }


def late_customers(vans: Sequence[Van]) -> pd.DataFrame:
    """Those who may be served late, the soonest first. One who is more likely late than not should be rung."""
    visits = [(van, own) for van in vans for own in van.visits if own.figures["late_share"] >= _WORTH_TELLING]
    rows = []
    for van, visit in sorted(visits, key=lambda pair: pair[1].window_s[1]):
        times_s = visit.window_s[1], visit.figures["arrival_median_s"], *visit.promise_minutes_s
        share = visit.figures["late_share"]
        rows.append(
            (visit.stop.id, visit.order["name"], van.tour.vehicle, *map(clock, times_s), round(share, 2), share >= 0.5)
        )
    return pd.DataFrame(rows, columns=_LATE_COLUMNS.split())


def instructions(vans: Sequence[Van], answer: Answer) -> list[str]:
    """A sentence for each van whose day changes. `vans` are those that have stops left."""
    words = {
        vehicle: "has no more stops" if route else "stays at its depot" for vehicle, route in answer.routes.items()
    }
    words |= {van.tour.vehicle: "; ".join(_news(van, answer.changes)) for van in vans if van.tour.vehicle in words}
    return [f"Van {vehicle} {own}." for vehicle, own in sorted(words.items())]


def _news(van: Van, changes: Sequence[Change]) -> Iterator[str]:
    tour, gained = van.tour, dict[int, list[str]]()
    for change in changes:
        if change.after == tour.vehicle != change.before:
            gained.setdefault(change.before, []).append(change.order)
    for before, orders in sorted(gained.items()):
        yield f"takes {', '.join(orders)} " + (f"from van {before}" if before else "(new)")
    if lost := [change.order for change in changes if change.before == tour.vehicle != change.after]:
        yield f"gives up {', '.join(lost)}"
    calls = [
        call.stop.id if call.stop else f"fetch from van {call.handover.vehicle}" if call.handover else "reload"
        for call in tour.calls[van.first_leg :]
    ]
    leaves = f"leaves at {format_clock(tour.depart_s)} and " if van.is_at_base else ""
    yield f"{leaves}goes to {' → '.join(calls)}"
