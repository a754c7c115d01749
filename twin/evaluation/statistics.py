"""From rows of stops and routes to figures per stop, route, day and policy, and to paired differences."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from twin.evaluation.tables import Results

CONFIDENCE = 0.95
FEWEST_DAYS = 3
COMPARED = ("cost", "late_s", "early_s", "drive_s", "distance_m", "duty_s", "co2_kg")
_SPREAD = {"p05": 0.05, "median": 0.5, "p95": 0.95}
_PLAN = ["policy", "evaluator"]
_ROUTE_TOTALS = ["cost", "drive_s", "distance_m", "duty_s", "overtime_s", "co2_kg", "teleports"]


def stop_figures(results: Results) -> pd.DataFrame:
    keys = [*_PLAN, "vehicle", "order"]
    stops = results.stops.groupby(keys, sort=False)
    arrivals = {f"arrival_{name}_s": stops["arrival_s"].quantile(share) for name, share in _SPREAD.items()}
    times = pd.DataFrame({"planned_start_s": stops["planned_start_s"].first(), **arrivals})
    return times.join(_punctuality(results.stops, keys)).reset_index()


def route_figures(results: Results) -> pd.DataFrame:
    keys = [*_PLAN, "vehicle"]
    means = results.routes.groupby(keys, sort=False)[_ROUTE_TOTALS].mean()
    return means.join(_punctuality(results.stops, keys)).reset_index()


def policy_figures(results: Results) -> pd.DataFrame:
    """Totals are means over days; lateness and earliness are per stop."""
    days = day_totals(results).groupby(_PLAN, sort=False)
    means = days[[*_ROUTE_TOTALS, "late_s", "early_s"]].mean().assign(days=days.size())
    return means.join(_punctuality(results.stops, _PLAN)).reset_index()


def day_totals(results: Results) -> pd.DataFrame:
    keys = [*_PLAN, "day"]
    routes = results.routes.groupby(keys, sort=False)[_ROUTE_TOTALS].sum()
    return routes.join(results.stops.groupby(keys, sort=False)[["late_s", "early_s"]].sum()).reset_index()


def paired_difference(values: np.ndarray, baseline: np.ndarray) -> dict[str, Any]:
    """`values` less `baseline`, pair by pair, with Student's interval. Lower is better."""
    differences = np.asarray(values, float) - baseline
    mean, low, high = float(differences.mean()), None, None
    verdict = "too few days to tell"
    if len(differences) >= FEWEST_DAYS:
        error = differences.std(ddof=1) / np.sqrt(len(differences))
        margin = float(stdtrit(len(differences) - 1, (1 + CONFIDENCE) / 2) * error)
        low, high = mean - margin, mean + margin
        verdict = "lower" if high < 0 else "higher" if low > 0 else verdict
    if not np.any(np.abs(differences) > 1e-9):
        verdict = "same"
    reduction = float(-100 * mean / np.mean(baseline)) if np.mean(baseline) else None
    return {"difference": mean, "low": low, "high": high, "red_percent": reduction, "verdict": verdict}


def compare(totals: pd.DataFrame, evaluator: str, policy: str, baseline: str) -> dict[str, Any]:
    """Two policies on the same days, from `day_totals`."""
    ours, theirs = (
        totals[(totals["evaluator"] == evaluator) & (totals["policy"] == name)].sort_values("day")
        for name in (policy, baseline)
    )
    differences = {name: paired_difference(ours[name].to_numpy(), theirs[name].to_numpy()) for name in COMPARED}
    return {"policy": policy, "baseline": baseline, "evaluator": evaluator, "days": len(ours), **differences}


def _punctuality(stops: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Times are over the stops made. A stop not made is not on time, and misses its hard window."""
    groups = stops.assign(
        on_time=(stops["late_s"] == 0) & (stops["early_s"] == 0), late=stops["late_s"] != 0, missed=~stops["served"]
    ).groupby(keys, sort=False)
    figures = {f"{name}_share": groups[name].mean() for name in ("on_time", "late", "hard_miss", "missed")}
    for side in ("late", "early"):
        seconds = groups[f"{side}_s"]
        figures |= {
            f"{side}_mean_s": seconds.mean(),
            f"{side}_p95_s": seconds.quantile(0.95),
            f"{side}_worst_s": seconds.max(),
        }
    return pd.DataFrame(figures)
