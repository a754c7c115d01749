"""What a run of the search keeps in memory. A route's positions run from the depot (0) to the depot (count + 1)."""

from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints
from twin.routing.search.compiled import Records
from twin.routing.search.model import Model

ABSENT = -1  # the route of a stop that no van serves

# With these, an insertion is checked against hard windows and loads in constant time.
SLOT = np.dtype(
    [
        ("free_s", "f8"),  # the earliest end of service here
        ("latest_s", "f8"),  # the latest start here that keeps the rest of the route in its hard windows
        ("leg_cost", "f8"),  # of the leg that leaves here
        ("load", "f8"),  # on that leg, less the load at the depot
        ("peak_before", "f8"),  # the highest such load up to that leg
        ("peak_after", "f8"),  # and from that leg on
    ],
    align=True,
)
# The least window cost of a route's head or tail, the start that it needs here, and the price of a second's squeeze.
BEND = np.dtype([("cost", "f8"), ("start_s", "f8"), ("slope", "f8")], align=True)
ROUTE = np.dtype(
    [
        ("cost", "f8"),
        ("window_cost", "f8"),  # the part of the cost that is earliness and lateness
        ("days_cost", "f8"),  # what the days add to the cost on mean times; it may be negative
        ("room", "f8"),  # capacity less the load at the depot
        ("count", "i8"),
        ("touched", "?"),  # by the present iteration
    ],
    align=True,
)
PLACE = np.dtype([("route", "i8"), ("position", "i8")], align=True)
TOTALS = np.dtype([("cost", "f8"), ("absent", "i8"), ("span", "i8")], align=True)


class Solution(NamedTuple):
    stops: Ints  # [route, position]
    slots: Records  # [route, position]
    bends: Records  # [route, 0 for heads or 1 for tails, position]
    routes: Records
    places: Records  # [node]
    totals: Records  # one row; the first `span` routes hold all stops and, if the fleet has one, an empty van


class Tuning(NamedTuple):
    """Set on generated problems (benchmarks/routing_instances.py), never on the published benchmarks."""

    mean_removed: float = 10.0
    longest_string: float = 12.0
    split_rate: float = 0.5  # strings that keep a piece in their middle
    split_end_rate: float = 0.1  # that piece grows until a draw falls under this
    rewire_rate: float = 0.3  # iterations that first swap tails or reverse a stretch
    new_route_rate: float = 0.05  # iterations that open a route whatever it costs
    blink_rate: float = 0.01  # places that an insertion overlooks
    wild_rate: float = 0.02  # iterations that overlook many places, to reach what greed never builds
    retried: int = 12  # about this many unserved stops are tried again in an iteration


class Drive(NamedTuple):
    """A route on its way through the days."""

    wished_s: Floats  # [position]
    planned_s: Floats  # [position]; the first is the departure
    clock_s: Floats  # [day]
    cost: Floats  # [day]


class Workspace(NamedTuple):
    tuning: Tuning
    random: Ints
    trial: Ints  # an order of stops that is being priced or moved
    trial_bends: Records
    kinks: Floats
    pending: Ints  # stops to insert
    ranks: Floats  # and their order
    absences: Ints  # how many iterations each node has spent unserved
    drive: Drive


def empty_solution(model: Model) -> Solution:
    vans, nodes = model.vehicles, len(model.nodes)
    return Solution(
        np.zeros((vans, nodes + 1), np.int64),
        np.zeros((vans, nodes + 1), SLOT),
        np.zeros((vans, 2, nodes + 1), BEND),
        np.zeros(vans, ROUTE),
        np.full(nodes, ABSENT, PLACE),
        np.zeros(1, TOTALS),
    )


def new_workspace(model: Model, seed: int) -> Workspace:
    size, days = len(model.nodes) + 1, model.days.time_s.shape[2]
    return Workspace(
        Tuning(wild_rate=min(Tuning().wild_rate + 10 / size**2, 0.5)),  # small problems can afford more
        np.array([seed], np.uint64),
        np.zeros(size, np.int64),
        np.zeros(size, BEND),
        np.zeros((3 * size, 2)),
        np.zeros(size, np.int64),
        np.zeros(size),
        np.zeros(size, np.int64),
        Drive(np.zeros(size), np.zeros(size), np.zeros(days, np.float32), np.zeros(days, np.float32)),
    )
