"""The outcome of a run as one document, for programs, the terminal and the report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import stdtrit

from twin import evaluation
from twin.clock import HOUR_S
from twin.comparison import Policies
from twin.cube import period_of
from twin.evaluation import ZONE_COLUMN, ResultTables
from twin.evaluation.statistics import by_planned_van
from twin.pipeline.step import view
from twin.policies import Policy, Workload
from twin.routing import Plan
from twin.scenario.settings import PolicySettings

FORMAT = 1
_MUCH_WAITING = 0.25  # of duty
_LONG_WAIT_S = HOUR_S
_RARE_MISS_SHARE = 0.01  # of the sampled days; among hundreds of them, some freak day misses any window
_STOP = ["policy", "vehicle", "order"]


@view
def describe_plans(
    policies: dict[str, Policy],
    tunings: dict[str, pd.DataFrame],
    plans: dict[str, Plan],
    workload: Workload,
    settings: Sequence[PolicySettings],
) -> dict[str, dict[str, Any]]:
    described = {name: policy.describe() for name, policy in policies.items()}
    for policy in settings:
        described[policy.name] |= {"replan": policy.replan, "not_yet_known": list(workload.known_s)}
    for name, scores in tunings.items():
        worded = scores.astype({"value": object}).replace({"value": {np.inf: "max"}})
        described[name]["tuning"] = worded.to_dict("records")
    for name, plan in plans.items():
        described[name] |= {
            "objective": plan.objective,
            "vehicles": len(plan.first_routes),
            "unserved": [asdict(order) for order in plan.unserved],
            "breaches": plan.breaches,
            "served": sum(len(route.stops) for route in plan.routes),
            "skipped": plan.skipped,
            "skip_cost": workload.skip_cost(plan),
            "vehicles_by_type": Counter(workload.fleet[route.vehicle_type].van.name for route in plan.first_routes),
        }
    return described


def skip_costs(planned: dict[str, dict[str, Any]]) -> dict[str, float]:
    return {name: policy["skip_cost"] for name, policy in planned.items()}


def with_results(
    planned: dict[str, dict[str, Any]], results: ResultTables, promises: pd.DataFrame, judge: str, promise: float
) -> dict[str, dict[str, Any]]:
    """Each policy gains its figures, the orders whose promise is at risk, and those served past a hard window."""
    held = evaluation.held_shares(promises, results.stops).rename("promise_held_share")
    figures = evaluation.policy_figures(results, skip_costs(planned)).join(held, on=["policy", "evaluator"])
    at_risk = _at_risk(results.expected(judge), promise)
    hard_misses = _hard_misses(results.of(judge), results.of("sampled"))

    def outcome_of(name: str) -> dict[str, Any]:
        def rows(table: pd.DataFrame) -> pd.DataFrame:
            return table[table["policy"] == name].drop(columns="policy").rename(columns={"order": "id"})

        by_evaluator = rows(figures).set_index("evaluator").to_dict("index")
        for own in by_evaluator.values():
            zones = [name for name in own if name.startswith(ZONE_COLUMN)]
            own["zone_m"] = {name.removeprefix(ZONE_COLUMN): own.pop(name) for name in zones}
        live = by_evaluator if planned[name]["replan"] or planned[name]["not_yet_known"] else ()
        return {
            "results": by_evaluator,
            "during_the_day": {evaluator: evaluation.replan_figures(results.of(evaluator), name) for evaluator in live},
            "at_risk": rows(at_risk).to_dict("records"),
            "hard_misses": rows(hard_misses).to_dict("records"),
        }

    return {name: policy | outcome_of(name) for name, policy in planned.items()}


def _at_risk(expected: ResultTables, promise: float) -> pd.DataFrame:
    """The likeliest to be late come first."""
    stops = evaluation.promised_windows(expected.stops, promise).merge(evaluation.stop_figures(expected), on=_STOP)
    return stops.loc[stops["at_risk"], [*_STOP, "late_share"]].sort_values("late_share", ascending=False, kind="stable")


def _hard_misses(tested: ResultTables, sampled: ResultTables) -> pd.DataFrame:
    """The shares of runs in which each stop was served too late for its hard window. The largest come first."""

    def missed_shares(stops: pd.DataFrame) -> pd.Series:
        marked = by_planned_van(stops).assign(missed=stops["hard_miss"] & stops["served"])
        return marked.groupby(_STOP)["missed"].mean()

    shares = pd.DataFrame({"test_share": missed_shares(tested.stops), "sampled_share": missed_shares(sampled.stops)})
    shares = shares[(shares["test_share"] > 0) | (shares["sampled_share"] >= _RARE_MISS_SHARE)]
    return shares.loc[shares.max(axis=1).sort_values(ascending=False, kind="stable").index].reset_index()


def unpaid_waiting(policies: Policies) -> Iterator[str]:
    tested = {name: policy.tested for name, policy in policies.items() if policy.results}
    if not tested or any(figures.duty_cost for figures in tested.values()):
        return
    name = max(tested, key=lambda name: tested[name].wait_s)
    wait_s, duty_s = tested[name].wait_s, tested[name].duty_s
    if wait_s > max(_MUCH_WAITING * duty_s, _LONG_WAIT_S):
        yield (
            f'Under "{name}", drivers wait for {wait_s / HOUR_S:.1f} of their {duty_s / HOUR_S:.1f} hours on duty, '
            "because their time has no price. If they are paid, give [objective] a driver_hour under prices, or a "
            "duty_s under unit_costs."
        )


def overruns(routes: pd.DataFrame, cube: xr.Dataset) -> list[dict[str, Any]]:
    """The vans that were still out on some test day when the period of the user's model ended."""
    if (period_s := period_of(cube)) is None:
        return []
    late = routes[~(routes["return_s"] <= period_s[1])]
    by_van = late.groupby(["policy", "vehicle"], sort=False).agg(days=("day", "nunique"), last_s=("return_s", "max"))
    return by_van.reset_index().to_dict("records")


def describe_delays(by_day_s: pd.DataFrame | None) -> dict[str, dict[str, float]]:
    """For each policy, the mean over the test days, and its 95 % interval."""
    if by_day_s is None:
        return {}
    mean_s, margin_s = by_day_s.mean(), stdtrit(len(by_day_s) - 1, 0.975) * by_day_s.sem()
    return pd.DataFrame({"mean_s": mean_s, "low_s": mean_s - margin_s, "high_s": mean_s + margin_s}).to_dict("index")


def describe_traffic(cube: xr.Dataset, days: pd.DataFrame) -> dict[str, Any]:
    """Hourly speeds weigh each link by its traffic, or by its length alone where no traffic was recorded."""
    weight = cube["observations"] if cube["observations"].any() else xr.ones_like(cube["mean_s"])

    def speed_kmh(time_s: xr.DataArray) -> list[float]:
        with np.errstate(invalid="ignore"):
            return (3.6 * (weight * cube["length_m"]).sum("link") / (weight * time_s).sum("link")).to_numpy().tolist()

    return {
        "links": cube.sizes["link"],
        "training_days": int((days["role"] == "train").sum()),
        "test_days": int((days["role"] == "test").sum()),
        "trips_per_day": days["trips"].mean(),
        "mean_speed_kmh": days["mean_speed_kmh"].mean(),
        "mean_speed_sd_kmh": days["mean_speed_kmh"].std(),
        "lost_share_worst": ((days["teleports"] + days["never_inserted"]) / days["trips"].clip(lower=1)).max(),
        "speed_by_hour_kmh": speed_kmh(cube["mean_s"]),
        "free_speed_by_hour_kmh": speed_kmh(cube["free_s"]),
        "locked_days": int(days["locked"].sum()),
        "sample": int(days["sample"].max()),
    }
