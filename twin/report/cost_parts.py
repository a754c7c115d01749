"""Where the money goes, at what prices, and in a unit that a reader can picture."""

from dataclasses import replace

from twin.comparison import PolicySummary
from twin.report.findings import Findings
from twin.report.summary import Summary
from twin.report.wording import money
from twin.routing import UnitCosts
from twin.scenario.objective import ObjectiveSettings


def cost_parts(policy: PolicySummary) -> dict[str, float]:
    """By name. They add up to the cost of a mean test day."""
    figures = policy.tested
    return {
        "duty": figures.duty_cost,
        "overtime": figures.overtime_cost,
        "driving": figures.driving_cost,
        "distance": figures.distance_cost,
        "vans": figures.van_cost,
        "early": figures.early_cost,
        "late": figures.late_cost,
        "missed": figures.missed_cost,
        "electricity": figures.energy_cost,
        "zones": figures.zone_cost,
        "hubs": figures.hub_cost,
        "skipped": policy.skip_cost,
    }


def price_words(summary: Summary) -> dict[str, str]:
    """By name, for the parts that have a price."""
    prices = summary.unit_costs
    parts = {
        "duty": (3600 * prices.duty_s, "an hour on duty"),
        "overtime": (3600 * prices.overtime_s, "more an hour of overtime"),
        "driving": (60 * prices.time_s, "a minute of driving"),
        "distance": (1000 * prices.distance_m, "a km"),
        "vans": (prices.vehicle, "a van"),
        "early": (60 * prices.early_s, "a minute early"),
        "late": (60 * prices.late_s, "a minute late"),
        "missed": (prices.missed_stop, "a missed stop"),
    }
    return {name: f"{money(price, summary.currency)} {per}" for name, (price, per) in parts.items() if price}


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
