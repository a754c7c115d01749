"""A scenario's plans, driven as `twin run` drives them."""

from typing import Any, ClassVar

import pandas as pd

from twin import evaluation, policies
from twin.campaign.kinds.work import Driven, Flow
from twin.campaign.orders import Recipe
from twin.evaluation import Log, Results, Tour
from twin.pipeline import Step

_KEYS = ["policy", "evaluator", "day"]
_TOTALS = ["drive_s", "distance_m", "duty_s", "overtime_s", "co2_kg", "cost", "late_s", "early_s"]


class Plans(Driven):
    code: ClassVar[tuple[str, ...]] = ("evaluation", "campaign/kinds/plans.py")
    generate: Recipe | None = None

    def inputs(self) -> Any:
        return type(self).__name__  # the orders, generated or not, are in the keys of the plans

    def needs(self, flow: Flow) -> list[Step]:
        return [*flow.plans.plan_steps.values(), flow.trials.simpy_step]

    def rows(self, flow: Flow) -> pd.DataFrame:
        sampled = day_rows(flow, flow.trials.fast_results("sampled"), "sampled", self.evaluation.sampled_days)
        return pd.concat([self._test_rows(flow, flow.trials.fast_results("simpy"), "simpy"), sampled])

    def tours(self, flow: Flow, test_day: int) -> list[Tour]:
        return flow.trials.test_tours(test_day)

    def sumo_rows(self, flow: Flow, days: list[list[Log]]) -> pd.DataFrame:
        return self._test_rows(flow, flow.trials.tabulate("sumo", days), "sumo")

    def _test_rows(self, flow: Flow, results: Results, evaluator: str) -> pd.DataFrame:
        return day_rows(flow, results, evaluator, self.traffic.test_days, first=flow.days.test_day_number(0))


def day_rows(flow: Flow, results: Results, evaluator: str, days: int, *, first: int = 1) -> pd.DataFrame:
    """One row for each policy and day, even where a plan has no route. Times and distances are the fleet's totals."""
    plans, stops = flow.plans.plans, results.stops
    counts = stops.assign(
        late_stops=stops["late_s"] > 0, early_stops=stops["early_s"] > 0, missed_stops=~stops["served"]
    )
    counts = counts.groupby(_KEYS)[["late_stops", "early_stops", "missed_stops"]].sum()
    every = pd.MultiIndex.from_product([list(plans), [evaluator], range(first, first + days)], names=_KEYS)
    totals = evaluation.day_totals(results).set_index(_KEYS)[_TOTALS]
    rows = totals.join(counts).reindex(every, fill_value=0).reset_index()
    return rows.assign(
        orders=len(flow.work.job.stops),
        unserved=rows["policy"].map({name: len(plan.unserved) for name, plan in plans.items()}).astype(int),
        routes=rows["policy"].map({name: len(plan.routes) for name, plan in plans.items()}).astype(int),
        auto_value=rows["policy"].map(_auto_values(flow)).astype(float),
    )


def _auto_values(flow: Flow) -> dict[str, float]:
    """The Γ or the factor that each policy with "auto" chose."""
    scores = {policy.name: flow.plans.legs.tuning(policy) for policy in flow.scenario.policy}
    return {name: policies.best_value(own) for name, own in scores.items() if own is not None}
