"""The user's tables, read into checked frames. docs/inputs.md describes each kind."""

from twin.inputs.counts import read_counts
from twin.inputs.demand import read_population, read_profile
from twin.inputs.given_plan import GivenFleet, GivenPlan, PlanFile
from twin.inputs.journeys import read_journeys, read_trips
from twin.inputs.link_times import read_link_times
from twin.inputs.loads import load_columns
from twin.inputs.order_file import FleetTerms, OrderFile, OrderList
from twin.inputs.order_pins import pins_of
from twin.inputs.order_places import ADDRESS_PARTS
from twin.inputs.order_terms import skills_in
from twin.inputs.orders import in_dimensions, read_orders
from twin.inputs.points import read_points
from twin.inputs.stop_log import read_stop_log
from twin.inputs.tracks import read_tracks
