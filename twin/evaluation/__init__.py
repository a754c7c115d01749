"""Driving plans through days that no planner saw, in SimPy and in SUMO. docs/evaluation.md explains both."""

from twin.evaluation.export import geojson, legs_lonlat, place_lonlat, write_sumo_config
from twin.evaluation.fast import drive, roads_of
from twin.evaluation.replay import replay
from twin.evaluation.sampling import DaySampler
from twin.evaluation.statistics import (
    compare,
    day_totals,
    paired_difference,
    policy_figures,
    route_figures,
    stop_figures,
)
from twin.evaluation.tables import OVERRUN_S, Results, join, tabulate
from twin.evaluation.tours import Log, Tour, queue_at_docks, tours_of, vary_services
from twin.evaluation.trust import agreement, coverage

__all__ = [
    "OVERRUN_S",
    "DaySampler",
    "Log",
    "Results",
    "Tour",
    "agreement",
    "compare",
    "coverage",
    "day_totals",
    "drive",
    "geojson",
    "join",
    "legs_lonlat",
    "paired_difference",
    "place_lonlat",
    "policy_figures",
    "queue_at_docks",
    "replay",
    "roads_of",
    "route_figures",
    "stop_figures",
    "tabulate",
    "tours_of",
    "vary_services",
    "write_sumo_config",
]
