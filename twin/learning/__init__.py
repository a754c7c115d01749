"""Times and their uncertainty, learned from real journeys, logs and tracks. docs/learning.md explains the method."""

from twin.learning.check import describe_check, score_day, score_estimates
from twin.learning.dates import DayKind, held_out, kinds_of_day
from twin.learning.drift import drift_from_plan
from twin.learning.feedback import correction_share, with_learned_times
from twin.learning.learn import Learned, learn_times
from twin.learning.logs import journeys_between, visits_of
from twin.learning.service import learn_services
from twin.learning.tracks import find_stops
