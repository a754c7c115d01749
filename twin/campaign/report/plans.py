"""The report on a grid of plans: the trade-off between lateness and driving, and paired comparisons."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats
from twin.campaign.report.blocks import (
    Block,
    Charts,
    Figure,
    Heading,
    TableBlock,
    Text,
    as_table,
    difference,
    setting_names,
)
from twin.campaign.report.charts import Chart, Point, Series, chart
from twin.clock import HOUR_S
from twin.comparison import FEWEST_DAYS, of_unlike_work, paired_difference
from twin.report.wording import counted, number, percent
from twin.scenario.objective import ObjectiveSettings

REPEATS = ("seed", "draw")  # keys of the grid whose values repeat an experiment, and are pooled
_MOST_LISTED = 200
_MOST_TAGGED = 20
_MOST_CHARTED_SETS = 12
_MEASURES = {
    "late_min": "Late (min a stop)",
    "early_min": "Early (min a stop)",
    "drive_min": "Driving (min a day)",
    "distance_km": "Distance (km a day)",
}
_DECIMALS = {"late_min": 2, "early_min": 2, "drive_min": 1, "distance_km": 1, "cost": None}
_ONE_SEARCH = (
    "Each plan comes from one search, whose randomness can move a cost by a few per cent. The intervals leave that "
    "out, unless the grid repeats each setting with several values of seed."
)
_PLAN = ["setting", "policy"]


class _View(NamedTuple):
    """Two measures that pull against each other."""

    x: str
    y: str
    titles: tuple[str, str]
    words: str
    y_sign: int = 1  # negative where more is better


_BY_COST = _View("cost", "on_time_percent", ("Cost of a day", "Stops on time (%)"), "cost and punctuality", -1)
_BY_DRIVING = _View("drive_min", "late_min", (_MEASURES["drive_min"], _MEASURES["late_min"]), "lateness and driving")


def with_measures(rows: pd.DataFrame) -> pd.DataFrame:
    stops = (rows["orders"] - rows["unserved"] - rows["skipped"]).clip(lower=1)
    return rows.assign(
        late_min=rows["late_s"] / 60 / stops,
        early_min=rows["early_s"] / 60 / stops,
        late_share=(rows["late_stops"] + rows["missed_stops"]) / stops,
        on_time_percent=100 * rows["on_time_stops"] / stops,
        duty_h=rows["duty_s"] / HOUR_S,
        drive_min=rows["drive_s"] / 60,
        distance_km=rows["distance_m"] / 1000,
        left_out=rows["unserved"] + rows["missed_stops"],
    )


def blocks(rows: pd.DataFrame, keys: Sequence[str], objective: ObjectiveSettings) -> Iterator[Block]:
    """`objective` is that of any cell."""
    in_sumo = rows["evaluator"] == "sumo"
    evaluator = "SUMO" if rows["cell"][in_sumo].nunique() == rows["cell"].nunique() else "SimPy"
    rows = with_measures(rows[rows["evaluator"] == evaluator.lower()])
    rows = rows.assign(
        setting=setting_names(rows, keys), test_day=rows["day"] - rows.groupby("cell")["day"].transform("min")
    )
    shown = [*_MEASURES, "late_share", "left_out", "routes", "duty_h", "cost", "on_time_percent"]
    plans = rows.groupby(_PLAN, sort=False)
    fleets = plans["routes_by_type"].agg(lambda by_day: by_day.iloc[0] if by_day.nunique() == 1 else "")
    means = plans[[*shown, "orders"]].mean().join(fleets).join(plans["work"].agg(_all_work)).reset_index()
    means = means.assign(order_set=means["setting"].map(_numbered_order_sets(rows)))
    pairs, unit = _pairs(rows)
    yield Text(f"Plans are judged in {evaluator}, on test days that no planner saw. Comparisons pair {unit}.")
    if keys and not any(key in rows for key in REPEATS):
        yield Text(_ONE_SEARCH)
    # Weights become prices anew in each cell.
    same_prices = not (objective.weights and keys) and not any("objective" in key or "prices" in key for key in keys)
    cost = f"Cost ({objective.currency} a day)" if objective.currency else "Cost a day"
    views = [*[_BY_COST._replace(titles=(cost, _BY_COST.titles[1]))] * same_prices, _BY_DRIVING]
    yield from _charts(means, views)
    if len(means) > _MOST_LISTED:
        yield Text(
            f"The tables list {_MOST_LISTED} of {len(means):,} plans: those that come first, or that none beats."
        )
        is_baseline = ~means["order_set"].duplicated().to_numpy()
        kept = pd.Series(_unbeaten_in(means, _BY_COST) | _unbeaten_in(means, _BY_DRIVING) | is_baseline)
        means = means.loc[kept.sort_values(ascending=False, kind="stable").index[:_MOST_LISTED]].sort_index()
    yield _means_table(means, cost)
    yield from _comparisons(means, pairs, cost, same_prices)


def unbeaten(drive: Floats, late: Floats, left_out: Floats) -> Bools:
    """Whether no other plan is as good in all three, and better in one."""
    plans = np.column_stack([drive, late, left_out]).round(9)
    return np.array([not ((plans <= plan).all(axis=1) & (plans < plan).any(axis=1)).any() for plan in plans])


def _unbeaten_in(means: pd.DataFrame, view: _View) -> Bools:
    """Among the plans for the same orders."""
    figures = np.column_stack([means[view.x], view.y_sign * means[view.y], means["left_out"]])
    is_unbeaten = np.zeros(len(means), bool)
    for alike in means.groupby("order_set").indices.values():
        is_unbeaten[alike] = unbeaten(*figures[alike].T)
    return is_unbeaten


def _numbered_order_sets(rows: pd.DataFrame) -> dict[str, int]:
    """By setting, from 1. Repeats may each have their own orders, and a setting that lost one still finds its like."""
    number_of_key: dict[str, int] = {}
    numbers, count = {}, 0
    for setting, keys in rows.groupby("setting", sort=False)["order_set"].unique().items():
        numbers[setting] = next((number_of_key[key] for key in keys if key in number_of_key), count + 1)
        number_of_key |= {key: numbers[setting] for key in keys if key not in number_of_key}
        count = max(count, numbers[setting])
    return numbers


def _charts(means: pd.DataFrame, views: list[_View]) -> Iterator[Block]:
    """Plans for different orders never share a chart."""
    if (count := means["order_set"].nunique()) == 1:
        yield Charts([_trade_off(means, view) for view in views])
        return
    yield Text(
        f"These settings have {count} different sets of orders. A day with less work costs less under any setting, "
        "so only plans for the same set are compared."
    )
    rivals = [(order_set, plans) for order_set, plans in means.groupby("order_set") if len(plans) > 1]
    for order_set, plans in rivals[:_MOST_CHARTED_SETS]:
        yield Heading(f"Order set {order_set}: {counted(plans['orders'].iloc[0], 'order')}")
        yield Charts([_trade_off(plans, view) for view in views])
    if rivals:
        yield Heading("All order sets")
    if len(rivals) > _MOST_CHARTED_SETS:
        yield Text(f"Only the first {_MOST_CHARTED_SETS} sets have charts.")


def _pairs(rows: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """By plan, repeat and day. Sets of orders meet the same days, unless each has a seed, and so days, of its own."""
    repeats = [key for key in REPEATS if key in rows]
    rows = rows.assign(repeat=rows.groupby(repeats).ngroup() if repeats else 0)
    count, days = rows["repeat"].nunique(), counted(rows["test_day"].nunique(), "test day")
    words = f"the {days}" if count == 1 else f"{count} repeats on {days}, and allow for the variation of both"
    if "seed" in rows and rows["seed"].nunique() >= FEWEST_DAYS:
        rows = rows.assign(repeat=rows["seed"], test_day=0)
        words = f"the {rows['seed'].nunique()} seeds, each as its mean over the days"
    figures = dict.fromkeys([*_MEASURES, "cost"], "mean") | {"work": _all_work}
    return rows.groupby([*_PLAN, "repeat", "test_day"]).agg(figures), words


def _all_work(works: pd.Series) -> str:
    return " ".join(sorted(set(works)))


def _trade_off(means: pd.DataFrame, view: _View) -> Chart:
    # A policy that a setting does not touch gives the same point several times, and it gets one tag.
    numbers = (means.index.to_series() + 1).astype(str)
    is_unbeaten = pd.Series(_unbeaten_in(means, view), means.index)
    tags = numbers.groupby([means[view.x], means[view.y]]).transform(", ".join).drop_duplicates()

    def point(plan: pd.Series) -> Point:
        tip = f"{plan.name + 1}. {plan['policy']}; {plan['setting']}".rstrip("; ")
        tag = tags.get(plan.name, "") if len(means) <= _MOST_TAGGED else ""
        return Point(plan[view.x], plan[view.y], tip, not is_unbeaten[plan.name], tag)

    series = [
        Series(str(policy), [point(plan) for _, plan in plans.iterrows()], line=False)
        for policy, plans in means.groupby("policy", sort=False)
    ]
    caption = (
        f"The trade-off between {view.words}. No plan beats a filled point at once in both and in orders left out. "
        "Numbers are those of the table."
    )
    return chart(caption, *view.titles, series)


def _means_table(means: pd.DataFrame, cost: str) -> TableBlock:
    has_several_sets = means["order_set"].nunique() > 1
    rows: list[list[str | Figure]] = [
        [
            str(index + 1),
            plan["setting"],
            plan["policy"],
            Figure(number(plan["orders"]), f"set {plan['order_set']}" * has_several_sets),
            *(number(plan[measure], _DECIMALS[measure]) for measure in _MEASURES),
            percent(plan["late_share"], 1),
            Figure(number(plan["routes"]), plan["routes_by_type"]),
            number(plan["duty_h"], 1),
            number(plan["cost"]),
            Figure(number(plan["left_out"]), tone="bad" if plan["left_out"] else ""),
        ]
        for index, plan in zip(means.index, means.to_dict("records"), strict=True)
    ]
    headings = [
        "",
        "Setting",
        "Policy",
        "Orders",
        *_MEASURES.values(),
        "Stops late",
        "Vans",
        "Duty (h)",
        cost,
        "Orders left out",
    ]
    return TableBlock(
        "Means over the test days. A plan that leaves orders out drives and costs less for that reason.",
        headings,
        rows,
        3,
    )


def _comparisons(means: pd.DataFrame, pairs: pd.DataFrame, cost: str, same_prices: bool) -> Iterator[TableBlock]:
    first_policies = _baselines(means, "policy", among=["setting"])
    first_settings = _baselines(means, "setting", among=["order_set", "policy"])
    plans = list(zip(means["setting"], means["policy"], strict=True))
    reading = "Each figure is a mean difference over its 95 % interval; green is surely lower, and red surely higher."
    if rows := [
        [setting, policy, baseline, *_differences(pairs, (setting, policy), (setting, baseline), [*_MEASURES, "cost"])]
        for (setting, policy), baseline in zip(plans, first_policies, strict=True)
        if policy != baseline
    ]:
        headings = ["Setting", "Policy", "Against", *_MEASURES.values(), cost]
        yield TableBlock(f"Each policy against the first, in the same setting. {reading}", headings, rows, 3)
    measures = _MEASURES | ({"cost": cost} if same_prices else {})
    if rows := [
        [setting, policy, baseline, *_differences(pairs, (setting, policy), (baseline, policy), list(measures))]
        for (setting, policy), baseline in zip(plans, first_settings, strict=True)
        if setting != baseline
    ]:
        headings = ["Setting", "Policy", "Against", *measures.values()]
        caption = f"Each setting against the first that has the same orders, under the same policy. {reading}"
        yield TableBlock(caption, headings, rows, 3)


def _baselines(means: pd.DataFrame, column: str, among: list[str]) -> pd.Series:
    """Each plan's first rival that serves the same orders. Where none comes before it, the first rival of all."""
    first_alike = means.groupby([*among, "work"])[column].transform("first")
    return first_alike.where(first_alike != means[column], means.groupby(among)[column].transform("first"))


def _differences(
    pairs: pd.DataFrame, plan: tuple[str, str], baseline: tuple[str, str], measures: list[str]
) -> list[Figure]:
    ours, theirs = pairs.loc[plan].align(pairs.loc[baseline], join="inner")
    if ours.empty:
        return [Figure(number(None))] * len(measures)
    is_unlike = not ours["work"].equals(theirs["work"])
    figures = []
    for name in measures:
        paired = paired_difference(as_table(ours[name]), as_table(theirs[name]))
        figures.append(difference(of_unlike_work(paired) if is_unlike else paired, _DECIMALS[name]))
    return figures
