"""Reading a report as a person would."""

import html
import re


def text_of(file):
    page = re.sub(r"<(script|style)\b.*?</\1>", "", file.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def lose_stop(run, policy, order, day):
    """Make a stop one that SUMO's van did not reach on a day."""
    stops = run.results.stops
    row = stops.query("evaluator == 'sumo' and policy == @policy and order == @order and day == @day").index
    stops.loc[row, ["arrival_s", "start_s", "leave_s", "early_s", "late_s"]] = float("nan")
    stops.loc[row, "served"] = False
