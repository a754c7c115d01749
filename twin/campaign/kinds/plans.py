"""A scenario's plans, driven as `twin run` drives them."""

from collections import Counter

import pandas as pd

from twin import evaluation, policies
from twin.campaign.kinds.cell import DrivenCell
from twin.campaign.orders import Recipe
from twin.evaluation import Experiment, Journal, ResultTables
from twin.pipeline.graph import Graph, tunings_of
from twin.pipeline.keys import key_of
from twin.pipeline.step import Step, view
from twin.policies import Workload
from twin.routing import Plan

_KEYS = ["policy", "evaluator", "day"]
_TOTALS = ["drive_s", "distance_m", "duty_s", "overtime_s", "co2_kg", "cost", "late_s", "early_s"]
_LAST_TOTALS = ["energy_cost", "zone_cost", "hub_cost", "energy_kwh", "below_reserve"]
_FLEET_TOTALS = ["wait_s", "break_s", "reloads"]
_FLEET_TOTALS += [part for part in evaluation.COST_PARTS.values() if part not in _LAST_TOTALS]
# The columns of the orders that change the work.
_ORDER_TERMS = (
    r"^(lon|lat|(delivery|pickup)(_.+)?|service_s|(window|hard)_(start|end)_s|other_windows_s"
    r"|skills|skip_cost|depot|goods_ready_s|known_s|vehicle)$"
)


class Plans(DrivenCell):
    generate: Recipe | None = None

    def rows(self, graph: Graph) -> Step[pd.DataFrame]:
        facts, results = facts_of(graph), graph.evaluation.fast_results
        tested = day_rows(facts, results, "simpy", graph.city.days.first_test_day, len(graph.city.days.test_days))
        return stacked([tested, day_rows(facts, results, "sampled", 1, self.evaluation.sampled_days)])

    def replications(self, graph: Graph) -> list[Step]:
        return graph.evaluation.replications

    def sumo_rows(self, graph: Graph, logs: list[Step]) -> Step[pd.DataFrame]:
        results = _replayed(graph.evaluation.experiment, logs, graph.city.days.first_test_day)
        return day_rows(facts_of(graph), results, "sumo", graph.city.days.first_test_day, len(logs))


def facts_of(graph: Graph) -> Step[pd.DataFrame]:
    return plan_facts(graph.work.workload, graph.evaluation.plans, tunings_of(graph.policies), graph.work.orders)


@view
def plan_facts(
    workload: Workload, plans: dict[str, Plan], tunings: dict[str, pd.DataFrame], orders: pd.DataFrame
) -> pd.DataFrame:
    """What is the same on all of a policy's days. `auto_value` is the Γ or the factor that "auto" chose.

    Plans with the same `order_set` were given the same orders. Those with the same `work` serve or pay for the same.
    """
    keys = order_keys(orders)
    chosen = {name: policies.best_value(scores) for name, scores in tunings.items()}
    facts = {
        name: {
            "orders": len(workload.stops),
            "unserved": len(plan.unserved),
            "routes": len(plan.routes),
            "auto_value": chosen.get(name),
            "skipped": len(plan.skipped),
            "skip_cost": workload.skip_cost(plan),
            "routes_by_type": _by_type(workload, plan),
            "work": key_of(sorted(keys.drop([order.id for order in plan.unserved]))),
            "order_set": key_of(sorted(keys)),
        }
        for name, plan in plans.items()
    }
    return pd.DataFrame.from_dict(facts, orient="index").astype({"auto_value": float})


def order_keys(orders: pd.DataFrame) -> pd.Series:
    """By id, a key for what each order asks of the fleet. Its id, name, notes and row do not count."""
    by_id = orders.set_index("id")
    sources = by_id[["lon", "lat"]].reindex(by_id["from"]).set_axis(by_id.index).add_prefix("from_")
    terms = by_id.filter(regex=_ORDER_TERMS).join(sources).round(6)
    return pd.Series([key_of(row) for row in terms.to_dict("records")], by_id.index, dtype=object)


def _by_type(workload: Workload, plan: Plan) -> str:
    used = Counter(workload.fleet[route.vehicle_type].van.name for route in plan.routes)
    return ", ".join(f"{count} × {name}" for name, count in used.items() if name)


@view
def _replayed(experiment: Experiment, days: list[Journal], first_day: int) -> ResultTables:
    return experiment.tabulate("sumo", days, first_day)


@view
def stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(parts)


@view
def day_rows(facts: pd.DataFrame, results: ResultTables, evaluator: str, first: int, days: int) -> pd.DataFrame:
    """One row for each policy and day, even where a plan has no route. Times and distances are the fleet's totals."""
    stops = results.stops
    is_late = evaluation.overdue_s(stops) > 0
    marks = {"late_stops": is_late, "early_stops": stops["early_s"] > 0, "missed_stops": ~stops["served"]}
    marks |= {"hard_misses": stops["hard_miss"], "on_time_stops": evaluation.is_on_time(stops)}
    by_draw = stops.assign(**marks).groupby([*_KEYS, "draw"])[list(marks)].sum()
    counts = by_draw.groupby(_KEYS).mean() if stops["draw"].any() else by_draw.droplevel("draw")
    every = pd.MultiIndex.from_product([facts.index, [evaluator], range(first, first + days)], names=_KEYS)
    last = [*_LAST_TOTALS, *(name for name in results.routes if name.startswith(evaluation.ZONE_COLUMN))]
    totals = evaluation.day_totals(results, {}).set_index(_KEYS)[[*_TOTALS, *_FLEET_TOTALS, *last]]
    rows = totals.join(counts).reindex(every, fill_value=0).reset_index().join(facts, on="policy")
    newer = [*_FLEET_TOTALS, "hard_misses", "on_time_stops", "routes_by_type", "order_set", *last]
    return rows.assign(cost=rows["cost"] + rows["skip_cost"])[[*rows.columns.drop(newer), *newer]]
