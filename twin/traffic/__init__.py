"""Background traffic: demand fitted to counts, and whole days of it in SUMO. docs/traffic.md explains the method."""

from twin.traffic.calibrate import MOST_TRIALS, fit_demand, fit_speed, score_counts
from twin.traffic.count_faults import dead_counts, impossible_counts
from twin.traffic.counts import assign_use, junction_folds, match_counts, overlap_s
from twin.traffic.day import Day, LaneClosure, Roadworks, Slowdown, Variation, draw_day
from twin.traffic.demand import DEFAULT_PROFILE, Demand, Parking, TrafficModel
from twin.traffic.diversion import with_diversions
from twin.traffic.friction import friction_of, hourly_load, residents_of
from twin.traffic.leg import Leg
from twin.traffic.link_records import LinkRecord, recording
from twin.traffic.link_times import SLOT_S, SLOTS, LinkTimes, first_in_first_out, slot_of
from twin.traffic.meso import segment_m
from twin.traffic.model_files import all_files
from twin.traffic.own_model import OwnModel, adopt_model, require_within
from twin.traffic.own_times import modelled_hours, with_measured_turns
from twin.traffic.peaking import inwardness
from twin.traffic.pool import build_pool
from twin.traffic.reassignment import nears_capacity, open_flows_per_h, settle_routes
from twin.traffic.repairs import describe_repairs, list_repairs
from twin.traffic.running import OnTime, RunningDay, running_day, unlocked
from twin.traffic.simulate import CLEARING_S, TIME_LOSS, DayTotals, SimulatedDay, simulate_day
from twin.traffic.storage import link_stretch
from twin.traffic.sumo_files import VAN_TYPE
from twin.traffic.sumocfg import Configuration, of_routes, read_configuration
from twin.traffic.trip_ends import find_trip_ends
from twin.traffic.variability import Pace, Variability
