"""Which plan to send out. `policies` is always the summary's entry of that name."""

from typing import Any

import pandas as pd

from twin import evaluation
from twin.comparison.paired import compare, paired_difference, unserved_ids
from twin.evaluation import Results
from twin.routing import UnitCosts

# What counts against a plan even without a price: the figure, its criterion, and the reason given for avoiding it.
_UNWANTED = (("hard_miss", "missed_stop", "hard misses"), ("overtime_s", "overtime_s", "overtime"))


def skip_costs(policies: dict[str, Any]) -> dict[str, float]:
    return {name: policy["skip_cost"] for name, policy in policies.items()}


def compare_with_first(policies: dict[str, Any], results: Results, widen: bool = False) -> list[dict[str, Any]]:
    """Every policy against the first, in each evaluator."""
    totals = evaluation.day_totals(results, skip_costs(policies))
    driven = [name for name, policy in policies.items() if policy["results"]]
    evaluators = totals["evaluator"].unique()
    return [
        compare(totals, evaluator, name, driven[0], policies, widen) for evaluator in evaluators for name in driven[1:]
    ]


def recommend(
    policies: dict[str, Any], results: Results, evaluator: str, costs: UnitCosts, widen: bool = False
) -> dict[str, Any] | None:
    """Of the plans that serve the most orders within the rules, the cheapest.

    Where hard misses or overtime have no price, a plan that has clearly more of them than another is passed over. Cost
    does not choose between plans that leave out different orders: the earlier policy's orders are served. The choice
    is set against the first policy or, if that is itself the best, against the next best.
    """

    def standing(name: str) -> tuple[float, ...]:
        policy = policies[name]
        return len(policy["unserved"]), policy["results"][evaluator]["missed_share"], bool(policy["breaches"])

    driven = [name for name, policy in policies.items() if policy["results"]]
    if not driven:
        return None
    every = evaluation.day_totals(results, skip_costs(policies))
    totals = every[every["evaluator"] == evaluator]
    best_standing = min(map(standing, driven))
    hopeful = [name for name in driven if standing(name) == best_standing]
    passed_over: dict[str, str] = {}
    for figure, criterion, reason in _UNWANTED:
        if not getattr(costs, criterion):
            beaten = [name for name in hopeful if any(_has_less(totals, figure, other, name) for other in hopeful)]
            passed_over |= dict.fromkeys(beaten, reason)
            hopeful = [name for name in hopeful if name not in beaten]
    work = unserved_ids(policies[hopeful[0]])

    def rank(name: str) -> tuple[Any, ...]:
        return standing(name), unserved_ids(policies[name]) != work, policies[name]["results"][evaluator]["cost"]

    best = min(hopeful, key=rank)
    others = sorted((name for name in driven if name != best), key=rank)
    rival = driven[0] if driven[0] != best else next(iter(others), None)
    second = next((name for name in others[:1] if name != rival), None)
    return {
        "policy": best,
        "evaluator": evaluator,
        "comparison": rival and compare(every, evaluator, best, rival, policies, widen),
        "runner_up": second and compare(every, evaluator, best, second, policies, widen),
        "passed_over": passed_over,
        "plan": _headline(policies[best], evaluator),
    }


def _has_less(totals: pd.DataFrame, figure: str, one: str, other: str) -> bool:
    """Beyond chance, or else on every day."""
    by_day = totals.pivot(index="day", columns="policy", values=figure)
    ours, theirs = by_day[one].to_numpy(), by_day[other].to_numpy()
    return paired_difference(ours, theirs)["verdict"] == "lower" or bool((ours < theirs - 1e-6).all())


def _headline(policy: dict[str, Any], evaluator: str) -> dict[str, Any]:
    """Test days are too few to show a bad one, so it is the dearer of theirs and the sampled days'."""
    figures = policy["results"][evaluator]
    bad_day_cost = max(policy["results"].get(each, figures)["bad_day_cost"] for each in (evaluator, "sampled"))
    shown = {name: figures[name] for name in ("duty_s", "wait_s", "distance_m", "cost", "on_time_share")}
    return {"vehicles": policy["vehicles"], **shown, "bad_day_cost": bad_day_cost}
