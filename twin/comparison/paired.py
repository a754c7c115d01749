"""Differences between two plans on the same days, with their intervals."""

from typing import Any

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.comparison.margins import crossed_margin, student_margin

FEWEST_DAYS = 3
COMPARED = (
    "cost",
    "late_s",
    "early_s",
    "drive_s",
    "distance_m",
    "duty_s",
    "co2_kg",
    "overtime_s",
    "wait_s",
    "hard_miss",
)
UNLIKE = "different orders"
_LEAST_KNOWN_SDS = 1.35  # of the mean; it adds about half a point to the coverage of normal differences
_FEWEST_SAMPLED_DAYS = 30


def paired_difference(values: Floats, baseline: Floats, *, known_sd: float = 0) -> dict[str, Any]:
    """`values` less `baseline`, pair by pair, with a 95 % interval. Lower is better.

    In a table of pairs, those in a row share one source of chance, such as their orders, and those in a column
    another, such as their day. The interval of a single row is, like a run's, about those orders alone.

    A few days that hold no bad one vary too little. So a deviation that is known from many days sets a least width.
    """
    differences = np.asarray(values, float) - baseline
    mean, low, high = float(differences.mean()), None, None
    verdict = "too few days to tell"
    if (margin := _margin(np.atleast_2d(differences))) is not None:
        margin = max(margin, _LEAST_KNOWN_SDS * known_sd / np.sqrt(differences.size))
        low, high = mean - margin, mean + margin
        verdict = "lower" if high < 0 else "higher" if low > 0 else verdict
    if not np.any(np.abs(differences) > 1e-9):
        verdict = "same"
    reduction = float(-100 * mean / np.mean(baseline)) if np.mean(baseline) else None
    return {"difference": mean, "low": low, "high": high, "red_percent": reduction, "verdict": verdict}


def of_unlike_work(paired: dict[str, Any]) -> dict[str, Any]:
    """A plan that serves fewer orders is not the cheaper for it."""
    return paired | {"red_percent": None, "verdict": UNLIKE}


def _margin(table: Floats) -> float | None:
    """One day says nothing of how days differ, however many rows share it."""
    rows, days = table.shape
    if days == 1 or max(rows, days) < FEWEST_DAYS:
        return None
    return student_margin(table[0]) if rows == 1 else crossed_margin(table)


def unserved_ids(policy: dict[str, Any]) -> set[str]:
    return {order["id"] for order in policy["unserved"]}


def compare(
    totals: pd.DataFrame, evaluator: str, policy: str, baseline: str, policies: dict[str, Any], widen: bool = False
) -> dict[str, Any]:
    """Two of the summary's `policies` on the same days, from `day_totals`.

    With `widen`, the sampled days tell how much the differences on test days vary at least.
    """

    def days_of(own: str) -> list[pd.DataFrame]:
        rows = totals[totals["evaluator"] == own].sort_values("day")
        return [rows.loc[rows["policy"] == name, list(COMPARED)].reset_index(drop=True) for name in (policy, baseline)]

    (ours, theirs), (one, other) = days_of(evaluator), days_of("sampled")
    sampled = one - other
    known_sd = sampled.std() if widen and len(sampled) >= _FEWEST_SAMPLED_DAYS else dict.fromkeys(COMPARED, 0)
    differences = {
        name: paired_difference(ours[name].to_numpy(), theirs[name].to_numpy(), known_sd=known_sd[name])
        for name in COMPARED
    }
    left_out = [unserved_ids(policies[name]) for name in (policy, baseline)]
    if left_out[0] != left_out[1]:
        differences = {name: of_unlike_work(paired) for name, paired in differences.items()}
    work = {"same_orders": left_out[0] == left_out[1], "served": policies[policy]["served"]}
    work["baseline_served"] = policies[baseline]["served"]
    return {"policy": policy, "baseline": baseline, "evaluator": evaluator, "days": len(ours), **work, **differences}
