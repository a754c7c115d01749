"""Is our planner worse? And how well does the twin predict what the log says of its plans?"""

from collections.abc import Iterator

import pandas as pd

from twin.campaign.period.findings import Findings
from twin.campaign.period.log_steps import RANGE_SHARE
from twin.campaign.period.planners import PARTS, Planners
from twin.campaign.report.amounts import Action, Amounts, Part, day_words, listed, quoted
from twin.campaign.report.blocks import Bar, Bars, Block, Charts, Heading, TableBlock, Text
from twin.campaign.report.charts import Point, Series, chart
from twin.clock import HOUR_S
from twin.report.wording import counted, minutes, number, percent, signed

_MOST_LISTED = 5
_WORTH_NAMING = 0.1  # of the saving


def planner_parts(findings: Findings, amounts: Amounts) -> Iterator[Part]:
    for pair in findings.planners:
        name = pair.theirs.option.name
        blocks = list(_blocks(pair, amounts))
        blocks += _log_blocks(findings.foretold[name]) if name in findings.foretold else []
        caveat = f"{_of_lateness(pair, amounts)} The price of changing the planner is not counted.".lstrip()
        actions = [Action(f"Plan with the twin in place of {quoted(name)}", pair.difference, caveat)]
        question = "Is our planner worse?" if len(findings.planners) == 1 else f"Is {quoted(name)} worse?"
        yield Part(question, _answer(pair, amounts), blocks, actions * pair.difference.is_saving)


def _savings(pair: Planners) -> pd.Series:
    """Over the period, by part."""
    return (pair.dates["theirs"] - pair.dates["ours"])[list(PARTS)].sum()


def _of_lateness(pair: Planners, amounts: Amounts) -> str:
    """The price of lateness may be money that nobody pays, so a saving that rests on it must say so."""
    saved = _savings(pair)
    if not saved["Lateness"] > saved.sum() / 2:
        return ""
    theirs, ours = (number(pair.dates[side, "late_stops"].mean(), 1) for side in ("theirs", "ours"))
    paid = saved[["Vans", "Duty", "Distance"]].sum()
    return (
        f"Most of that is the price that you put on lateness: {ours} late stops a day in place of {theirs}. "
        f"Vans, duty and distance cost {amounts.about(abs(paid))} {'less' if paid >= 0 else 'more'}."
    )


def _answer(pair: Planners, amounts: Amounts) -> str:
    compared, saved = pair.difference, _savings(pair)
    opening = {"lower": "Yes. ", "higher": "No. "}.get(compared.cost.verdict, "")
    words = f"{opening}Against {quoted(pair.theirs.option.name)}, planning with the twin {amounts.outcome(compared)}"
    if not compared.is_saving:
        return f"{words}."
    main = saved[saved > _WORTH_NAMING * saved.sum()].sort_values(ascending=False)
    share = percent(saved.sum() / pair.dates["theirs", "cost"].sum())
    return f"{words}, or {share}. It comes from {listed([part.lower() for part in main.index])}."


def _blocks(pair: Planners, amounts: Amounts) -> Iterator[Block]:
    theirs, ours, saved = pair.dates["theirs"], pair.dates["ours"], _savings(pair)
    parts = [part for number, part in enumerate(PARTS) if number < 4 or theirs[part].any() or ours[part].any()]
    names = pair.theirs.option.name, "The twin"
    yield Text("Both sets of routes are driven through the same traffic, with the same times at the stops.")
    bars = [Bar(part, saved[part], signed(saved[part], 0), tone="good" if saved[part] > 0 else "bad") for part in parts]
    yield Bars(f"{amounts.heading('What the twin saves over the period')}, by part of the cost.", bars)
    rows = [
        [label, *(number(side[part].sum(), 0) for side in (theirs, ours)), signed((theirs - ours)[part].sum(), 0)]
        for label, part in [*zip(parts, parts, strict=True), ("In all", "cost")]
    ]
    yield TableBlock(amounts.heading("The cost of the period"), ["Part", *names, "Saved"], rows, narrow=True)
    measures = {"Vans": ("vans", 1), "Hours on duty": ("duty_s", HOUR_S), "Kilometres": ("distance_m", 1000)}
    rows = [
        [label, *(number(side[column].mean() / unit, 1) for side in (theirs, ours))]
        for label, (column, unit) in (measures | {"Late stops": ("late_stops", 1)}).items()
    ]
    yield TableBlock("A mean day", ["", *names], rows, narrow=True)

    yield Heading("The dates that lose most")
    rows = [
        [day_words(date), number(theirs.at[date, "whole_orders"], 0)]
        + [number(side.at[date, "cost"], 0) for side in (theirs, ours)]
        + [signed(theirs.at[date, part] - ours.at[date, part], 0) for part in ("cost", *parts)]
        for date in pair.dates.index[:_MOST_LISTED]
    ]
    yield TableBlock(amounts.heading("Costs, and the loss by part"), ["Date", "Orders", *names, "Loss", *parts], rows)

    yield Heading("The routes that lose most")
    headings = ["Date", "Route", "Stops", "Hours", "Kilometres", "Cost", "Of which lateness", "With the twin", "Loss"]
    rows = [
        [
            day_words(route["date"]),
            route["name"],
            number(route["stops"], 0),
            number(route["duty_s"] / HOUR_S, 1),
            number(route["distance_m"] / 1000, 0),
            *(number(route[column], 0) for column in ("cost", "late_cost", "our_cost")),
            signed(route["loss"], 0),
        ]
        for route in pair.routes[:_MOST_LISTED].to_dict("records")
    ]
    caption = "Each route's cost against its orders' share of the twin's routes. given_routes.csv has all routes."
    yield TableBlock(caption, headings, rows, text_columns=2)


def _log_blocks(dates: pd.DataFrame) -> Iterator[Block]:
    total, stops = dates.sum(numeric_only=True), dates["stops"]
    in_range, error_s = ((dates[name] * stops).sum() / stops.sum() for name in ("in_range_share", "arrival_error_s"))
    yield Heading("What the twin predicted, and what happened")
    yield Text(
        f"The log has {counted(stops.sum(), 'stop')} of these plans, on {counted(len(dates), 'date')}. Each date was "
        f"predicted by a twin that had not learned from it. It predicted {number(total['foretold_route_s'] / HOUR_S)} "
        f"hours on the routes, and they took {number(total['logged_route_s'] / HOUR_S)}. It predicted "
        f"{counted(round(total['foretold_late_stops']), 'late stop')}, and there were "
        f"{total['logged_late_stops']:,.0f}. An arrival was {minutes(error_s)} minutes off on average, and "
        f"{percent(in_range)} of the arrivals fell in the range that should hold {percent(RANGE_SHARE)}."
    )
    hours = dates[["foretold_route_s", "logged_route_s"]].to_numpy() / HOUR_S
    points = [Point(x, y, day_words(date)) for (x, y), date in zip(hours, dates["date"], strict=True)]
    equal = Series("As predicted", [Point(end, end) for end in (hours.min(), hours.max())], dots=False)
    caption = "All routes' hours, from the planned departure to the end of the last logged stop."
    yield Charts([chart(caption, "Hours predicted", "Hours logged", [Series("A date", points, line=False), equal])])
    headings = ["Date", "Stops", "Hours predicted", "Hours logged", "Late stops predicted", "Late stops logged"]
    rows = [
        [
            day_words(date["date"]),
            str(date["stops"]),
            *(number(own, 1) for own in (*own_hours, date["foretold_late_stops"])),
            str(date["logged_late_stops"]),
            minutes(date["arrival_error_s"]),
            percent(date["in_range_share"]),
        ]
        for date, own_hours in zip(dates.to_dict("records"), hours, strict=True)
    ]
    yield TableBlock("Each logged date", [*headings, "Minutes off", "In range"], rows, folded=len(rows) > 31)
