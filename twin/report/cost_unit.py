"""Costs in a unit that a reader can picture."""

from dataclasses import replace

from twin.report.findings import Findings
from twin.routing import UnitCosts
from twin.scenario.objective import ObjectiveSettings


def driving_price(prices: UnitCosts) -> float:
    """Of a second at the wheel, which is also a second on duty."""
    return prices.time_s + prices.duty_s


def readable_unit(objective: ObjectiveSettings, prices: UnitCosts) -> tuple[str, float]:
    """Its name and what it costs. It has no name if it is the user's own.

    Weights give costs such as 0.00047, so those are restated in minutes of driving, or else in kilometres.
    """
    units = {"minutes of driving": 60 * driving_price(prices), "kilometres": 1000 * prices.distance_m}
    return next(((name, price) for name, price in units.items() if price and objective.weights), ("", 1))


def in_readable_unit(findings: Findings) -> tuple[Findings, str]:
    (name, price), results = readable_unit(findings.scenario.objective, findings.summary.unit_costs), findings.results
    if not name:
        return findings, ""
    results = replace(results, routes=results.routes.assign(cost=results.routes["cost"] / price))
    return replace(findings, summary=findings.summary.in_cost_unit(price), results=results), name
