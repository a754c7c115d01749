"""Who is dear to serve?"""

from functools import partial

import pandas as pd

from twin.campaign.period.customer_steps import cost_customers
from twin.campaign.period.options import Turn
from twin.campaign.period.trials import Cell, Trial, Trials
from twin.pipeline import Step
from twin.pipeline.steps.workloads import search_of


def customer_costs(trials: Trials, present: Trial) -> pd.DataFrame:
    """A row for each customer, the dearest a visit first. A visit is all of a customer's orders on one date.

    Visits that the plan leaves out do not count.
    """

    def wire(turn: Turn) -> Step:
        steps = trials.wiring.date(present.option, turn)
        return cost_customers(
            steps.policy.dispatcher, steps.policy.folder, steps.work.orders, search_of(steps.scenario)
        )

    rows = trials.gathered([Cell(present.option, turn, partial(wire, turn)) for turn in present.folders])
    if rows.empty:
        return rows
    amounts = dict.fromkeys(["cost", "window_saving", "service_s"], "mean")
    visits = rows.dropna(subset="cost").groupby(["customer", "date"]).agg({"name": "first", **amounts})
    table = visits.groupby("customer").agg(
        name=("name", "first"),
        visits=("cost", "size"),
        cost_visit=("cost", "mean"),
        cost_period=("cost", "sum"),
        window_saving_visit=("window_saving", "mean"),
        window_saving_period=("window_saving", "sum"),
        service_s=("service_s", "mean"),
    )
    return table.sort_values("cost_visit", ascending=False, kind="stable").reset_index()
