"""Where the money goes, and at what prices."""

from twin.comparison import PolicySummary
from twin.report.summary import Summary
from twin.report.wording import money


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
