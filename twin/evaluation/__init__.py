"""Driving plans through days that no planner saw, in SimPy and in SUMO. docs/evaluation.md explains both."""

from twin.evaluation.consumption import Footprint
from twin.evaluation.execution import Execution, mean_one_lognormal, vary_services
from twin.evaluation.experiment import SAMPLED, Experiment
from twin.evaluation.export import geojson, legs_lonlat, write_sumo_config
from twin.evaluation.fast import drive, roads_of
from twin.evaluation.promises import held_shares, promised_windows
from twin.evaluation.replay import replay, replay_apart
from twin.evaluation.replication import Journal, Replication, read_journal
from twin.evaluation.sampling import CorrelatedDays
from twin.evaluation.situation import Answer, Breakdown, Change, Doing, Driven, Situation, VanState
from twin.evaluation.statistics import (
    day_totals,
    draw_totals,
    is_on_time,
    overdue_s,
    policy_figures,
    replan_figures,
    route_figures,
    stop_figures,
)
from twin.evaluation.tables import COST_PARTS, OVERRUN_S, ZONE_COLUMN, ResultTables, join, tabulate
from twin.evaluation.tour_maker import TourMaker
from twin.evaluation.tours import RIDING_SPREAD, Call, Log, Roadway, Tour
from twin.evaluation.trust import agreement, coverage
