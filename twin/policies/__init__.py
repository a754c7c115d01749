"""From the cube to plans. Policies differ only in the travel times that they plan with."""

from twin.policies.given import complete_plan, vehicle_numbers
from twin.policies.job import Job, stops_of
from twin.policies.prices import Prices, prices_from_unit_costs, prices_from_weights
from twin.policies.stochastic import stochastic_problem
from twin.policies.times import Outlook, find_legs, link_times_s
from twin.policies.tuning import Effort, best_value, cross_validate

__all__ = [
    "Effort",
    "Job",
    "Outlook",
    "Prices",
    "best_value",
    "complete_plan",
    "cross_validate",
    "find_legs",
    "link_times_s",
    "prices_from_unit_costs",
    "prices_from_weights",
    "stochastic_problem",
    "stops_of",
    "vehicle_numbers",
]
