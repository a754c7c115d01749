"""The outcome of a run as one document, for programs, the terminal and the report."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from twin import evaluation
from twin.evaluation import Results
from twin.pipeline.plans import PlanSteps
from twin.policies import vehicle_numbers
from twin.scenario.settings import PolicySettings

FORMAT = 1


def describe_policies(plans: PlanSteps, results: Results, promises: pd.DataFrame) -> dict[str, Any]:
    held = evaluation.held_shares(promises, results.stops).rename("promise_held_share")
    figures = evaluation.policy_figures(results).join(held, on=["policy", "evaluator"])
    described = {}
    for policy in plans.scenario.policy:
        plan, given = plans.plans[policy.name], plans.work.inputs.given_plans.get(policy.name)
        own = figures[figures["policy"] == policy.name].drop(columns="policy").set_index("evaluator")
        described[policy.name] = {
            **_how_planned(plans, policy),
            **({} if given is None else {"vehicle_numbers": vehicle_numbers(given)}),
            "objective": plan.objective,
            "vehicles": len(plan.routes),
            "unserved": [asdict(order) for order in plan.unserved],
            "breaches": plan.breaches,
            "results": own.to_dict("index"),
        }
    return described


def _how_planned(plans: PlanSteps, policy: PolicySettings) -> dict[str, Any]:
    if policy.kind == "stochastic":
        return {"kind": policy.kind, "risk": policy.risk_or_default}
    described = plans.legs.settled(policy).model_dump(include={"kind", "gamma", "factor"}, exclude_none=True)
    if (scores := plans.legs.tuning(policy)) is not None:
        described["tuning"] = scores.astype({"value": object}).replace({"value": {np.inf: "max"}}).to_dict("records")
    return described


def compare_policies(policies: dict[str, Any], results: Results) -> list[dict[str, Any]]:
    """Every policy against the first, in each evaluator."""
    totals = evaluation.day_totals(results)
    driven = [name for name, policy in policies.items() if policy["results"]]
    evaluators = totals["evaluator"].unique()
    return [evaluation.compare(totals, evaluator, name, driven[0]) for evaluator in evaluators for name in driven[1:]]


def recommend(policies: dict[str, Any], results: Results, evaluator: str) -> dict[str, Any] | None:
    """The policy that serves the most orders within the rules at the least realised cost.

    It is set against the first policy or, if that is itself the best, against the next best.
    """

    def rank(name: str) -> tuple[float, ...]:
        policy, figures = policies[name], policies[name]["results"][evaluator]
        return len(policy["unserved"]), figures["missed_share"], bool(policy["breaches"]), figures["cost"]

    driven = [name for name, policy in policies.items() if policy["results"]]
    if not driven:
        return None
    best, *others = sorted(driven, key=rank)
    rival = driven[0] if driven[0] != best else next(iter(others), None)
    comparison = rival and evaluation.compare(evaluation.day_totals(results), evaluator, best, rival)
    return {"policy": best, "evaluator": evaluator, "comparison": comparison}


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
    }
