"""Is the user's planner worse? Given plans against the twin's for the same orders and fleet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from twin.campaign.period.options import Option
from twin.campaign.period.trials import TURN, Difference, Trial, compare

# The columns of a row that make up its cost.
PARTS = {
    "Vans": ["van_cost"],
    "Duty": ["duty_cost", "overtime_cost", "driving_cost"],
    "Distance": ["distance_cost"],
    "Lateness": ["late_cost", "early_cost", "missed_cost"],
    "Orders left out": ["left_out_cost", "skip_cost"],
    "Fixed costs": ["fixed_cost"],
}


class Planners(NamedTuple):
    theirs: Trial
    difference: Difference  # of our plans from theirs
    dates: pd.DataFrame  # each side's mean cost, parts and figures; the date that loses most comes first
    routes: pd.DataFrame  # the user's, with what their orders cost in our plan, in the same order


def twin_of(given: Option, options: Sequence[Option]) -> Option | None:
    """An option that differs from the given one only in who plans, or else in its fixed cost too."""
    twins = [own for own in options if not own.is_given and own.is_choice_beside(given)]
    twins = [own for own in twins if own.scenario.fleet.model_dump() == given.scenario.fleet.model_dump()]
    return min(twins, key=lambda own: own.fixed_cost_day != given.fixed_cost_day, default=None)


def compare_planners(theirs: Trial, ours: Trial) -> Iterator[Planners]:
    """Nothing without a date in common."""
    if not (compared := compare(ours, theirs)):
        return
    sides = {"theirs": _by_date(theirs), "ours": _by_date(ours)}
    dates = pd.concat(sides, axis=1, join="inner")
    loss = dates["theirs", "cost"] - dates["ours", "cost"]
    orders = theirs.table("orders")[[*TURN, "id", "route"]].merge(ours.table("orders")[[*TURN, "id", "cost"]])
    in_ours = orders.groupby([*TURN, "route"])["cost"].sum().rename("our_cost").reset_index()
    routes = theirs.table("routes").merge(in_ours.astype({"route": int}))
    routes = routes.groupby(["date", "name"], as_index=False).mean(numeric_only=True)
    routes = routes.assign(loss=routes["cost"] - routes["our_cost"]).sort_values("loss", ascending=False, kind="stable")
    yield Planners(theirs, compared, dates.loc[loss.sort_values(ascending=False, kind="stable").index], routes)


def _by_date(trial: Trial) -> pd.DataFrame:
    rows = trial.rows.assign(**{part: trial.rows[columns].sum(axis=1) for part, columns in PARTS.items()})
    return rows.groupby("date")[["cost", *PARTS, "whole_orders", "vans", "duty_s", "distance_m", "late_stops"]].mean()
