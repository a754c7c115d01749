"""From the cube to plans. A policy says what it needs, and makes a plan; `kinds` has a file for each kind."""

from twin.policies.kinds import KINDS, policy_of
from twin.policies.placing import Doors, StreetRules, make_sites
from twin.policies.policy import Policy, Search
from twin.policies.prices import Prices, prices_from_unit_costs, prices_from_weights
from twin.policies.replanning import Replanner, Replanning, UsualRoads
from twin.policies.sites import Sites
from twin.policies.stops import stops_of
from twin.policies.street_access import StreetUser
from twin.policies.times import Forecast, PathCosts, find_legs, link_times_s
from twin.policies.tuning import best_value, cross_validate
from twin.policies.workload import FleetPart, LegsBySize, Workload
