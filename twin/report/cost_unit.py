"""Costs in a unit that a reader can picture."""

import copy
from dataclasses import replace

from twin.report.run import Run


def in_readable_unit(run: Run) -> tuple[Run, str]:
    """The run, and the name of its costs' unit if that is not the user's own.

    Weights give costs such as 0.00047, so those are restated in minutes of driving, or else in kilometres.
    """
    prices = run.summary["unit_costs"]
    units = {"minutes of driving": 60 * prices["time_s"], "kilometres": 1000 * prices["distance_m"]}
    name = next((name for name, price in units.items() if price), "")
    if not run.settings["objective"]["weights"] or not name:
        return run, ""
    return _divided(run, units[name]), name


def _divided(run: Run, unit: float) -> Run:
    summary = copy.deepcopy(run.summary)
    summary["unit_costs"] = {criterion: price / unit for criterion, price in summary["unit_costs"].items()}
    for policy in summary["policies"].values():
        for figures in policy["results"].values():
            figures["cost"] /= unit
    for comparison in filter(None, [*summary["comparisons"], (summary["recommendation"] or {}).get("comparison")]):
        cost = comparison["cost"]
        cost |= {key: cost[key] / unit for key in ("difference", "low", "high") if cost[key] is not None}
    routes = run.results.routes.assign(cost=run.results.routes["cost"] / unit)
    return replace(run, summary=summary, results=replace(run.results, routes=routes))
