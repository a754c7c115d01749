"""What changes during the day, in the report's words."""

from typing import Any

from twin.report.findings import Findings
from twin.report.wording import counted, duration, number, percent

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
