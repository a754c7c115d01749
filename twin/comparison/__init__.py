"""Comparing plans on the same days, and recommending one. Runs and campaigns share this."""

from twin.comparison.paired import FEWEST_DAYS, UNLIKE, of_unlike_work, paired_difference
from twin.comparison.recommendation import compare_with_first, recommend, skip_costs
from twin.comparison.records import PairedDifference, Policies, PolicySummary
