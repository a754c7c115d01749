"""What a chain of the search keeps in memory.

A solution is a table of rows, one for each route. A row's positions run from its start terminal (0) to its end terminal
(`length` - 1), and a row of length 0 is free. The first rows are not routes: each type of vehicle has a blank row,
which stands for its unused vans. A changed route is tried in a free row, and takes the old one's place if it is kept.
"""

from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints
from twin.routing.search.compiled import Records, inlined
from twin.routing.search.model import NONE, SearchModel, record

BREAKPOINTS_KEPT = 4  # of each position's head and tail; with fewer than a curve has, a bound is only weaker
HEAD, TAIL = 0, 1
MOST_DEPARTURES = 64
_LONG_SHORTLIST = 256
_FEW_NODES = 60
_TRIAL_ROWS = 2  # for the route under trial, and the best so far

# The route itself. Everything else is worked out from this by `refresh`, and `leg_cost` copies the model's.
NODE_VISIT = np.dtype([("node", "i4"), ("window", "i4"), ("leg_cost", "f8")], align=True)
# One activity. Its head is the route up to and with it, and its tail the route from it on: see summaries.py.
SLOT = np.dtype(
    [
        ("open_s", "f8"),
        ("close_s", "f8"),
        ("early_s", "f8"),
        ("late_s", "f8"),
        ("service_s", "f8"),
        ("leg_s", "f8"),  # of the leg that leaves here
        ("head_busy_s", "f8"),
        ("head_free_s", "f8"),
        ("head_latest_s", "f8"),
        ("tail_busy_s", "f8"),
        ("tail_free_s", "f8"),
        ("tail_latest_s", "f8"),
        ("head_cost", "f8"),  # the least of its curve: see curves.py
        ("tail_cost", "f8"),
        ("tail_ready_s", "f8"),  # when the goods for the rest of this trip are all ready
        ("start_s", "f8"),  # as planned
        ("hold_s", "f8"),  # an earlier van waits until then
        ("spread_s", "f8"),  # on days: the standard deviation of its start
        ("node", "i4"),  # negative for a break: see breaks.py
        ("window", "i4"),
        ("place", "i4"),
        ("trip", "i4"),  # the position of the terminal where this trip was loaded
    ],
    align=True,
)
LOAD = record(floats="delivery pickup head_delivery head_pickup head_peak tail_delivery tail_pickup tail_peak")
BREAKPOINT = record(floats="time_s slope")
DEPARTURE_BREAKPOINT = record(floats="depart_s clock_s drive_s cost")
ROUTE = np.dtype(
    [
        ("cost", "f8"),  # less the prizes of its stops
        ("saving", "f8"),  # on days: what a better departure takes off that cost
        ("idle_cost", "f8"),  # the part of its draft's cost beyond being busy: waiting, windows and overtime
        ("wait_price", "f8"),  # of a second's waiting, in its slots' curves
        ("prize", "f8"),
        ("distance_m", "f8"),  # kept only under limits
        ("drive_s", "f8"),
        ("least_spare_kwh", "f8"),  # with a battery: how much more its tightest trip could use
        ("most_spare_kwh", "f8"),
        ("zones", "i8"),  # a bit for each that it pays for
        ("van", "i8"),
        ("length", "i8"),
        ("stops", "i8"),
        ("required", "i8"),  # of those stops
        ("spare_vans", "i8"),  # of a blank row
        ("touched", "i8"),  # by the present iteration
    ],
    align=True,
)
PLACE = record(ints="route position")  # the route is NONE for a stop that no van serves
# `absent` counts those of the `required` stops that no van serves. All routes lie in rows below `span`.
TOTALS = record(floats="cost", ints="required absent served span")
# One node to put after a position of a route, and perhaps a second. Both positions are those of the route as it is.
INSERTION = record(floats="cost", ints="route after node window second_after second_node second_window")
PENDING = record(floats="rank", ints="stop")


class Solution(NamedTuple):
    visits: Records  # [row, position]
    slots: Records  # [row, position]
    loads: Records  # [row, position, dimension]
    breakpoints: Records  # [row, HEAD or TAIL, position, breakpoint], the latest first
    routes: Records  # [row]
    places: Records  # [node]
    totals: Records  # one row


class Tuning(NamedTuple):
    """Set on generated problems (benchmarks/routing_instances.py), never on the published benchmarks."""

    mean_removed: float = 10.0
    longest_string: float = 12.0
    split_rate: float = 0.5  # strings that keep a piece in their middle
    split_end_rate: float = 0.1  # that piece grows until a draw falls under this
    rewire_rate: float = 0.3  # iterations that first swap tails or reverse a stretch
    retype_rate: float = 0.1  # iterations that first give a route another type of vehicle
    new_route_rate: float = 0.05  # iterations that open a route whatever it costs
    blink_rate: float = 0.01  # places that an insertion overlooks
    wild_rate: float = 0.02  # iterations that overlook many places, to reach what greed never builds
    generous_rate: float = 0.2  # iterations that serve optional stops at a loss, so that a cluster can grow
    retried: int = 12  # about this many unserved stops are tried again in an iteration


class Scratch(NamedTuple):
    """Room for pricing one route."""

    stack: Records  # of breakpoints
    fork: Records  # a second stack
    agenda: Records  # a copy of the route's slots, with its breaks
    tried_agenda: Records  # a copy of that, to try one way with a break
    agenda_breakpoints: Records  # [HEAD or TAIL, position, breakpoint]
    handed: Floats  # [node, dimension]; all zero between uses
    departures: Records  # of breakpoints: see departures.py
    lanes: Floats  # [quantity, day], as float32


class Work(NamedTuple):
    tuning: Tuning
    random: Ints
    shortlist: Records  # of insertions, the cheapest first
    pending: Records
    marks: Ints  # [row]
    absences: Ints  # how many iterations each node has spent unserved


@inlined
def first_route(model: SearchModel) -> int:
    return len(model.vans)


def empty_solution(model: SearchModel) -> Solution:
    stops, dimensions = len(model.nodes) - model.first_stop, model.goods.shape[1]
    rows, positions = first_route(model) + min(model.vans["count"].sum(), stops) + _TRIAL_ROWS, longest_route(model)
    solution = Solution(
        np.zeros((rows, positions), NODE_VISIT),
        np.zeros((rows, positions), SLOT),
        np.zeros((rows, positions, dimensions), LOAD),
        np.zeros((rows, 2, positions if model.has.soft_windows else 0, BREAKPOINTS_KEPT), BREAKPOINT),
        np.zeros(rows, ROUTE),
        np.full(len(model.nodes), NONE, PLACE),
        np.zeros(1, TOTALS),
    )
    solution.totals["span"], solution.totals["required"] = first_route(model), model.nodes["is_required"].sum()
    return solution


def new_scratch(model: SearchModel) -> Scratch:
    positions = longest_route(model) + model.vans["breaks"].max()
    return Scratch(
        np.zeros(3 * positions + 2 * BREAKPOINTS_KEPT, BREAKPOINT),
        np.zeros(4 * BREAKPOINTS_KEPT, BREAKPOINT),
        np.zeros(positions, SLOT),
        np.zeros(positions, SLOT),
        np.zeros((2, positions, BREAKPOINTS_KEPT), BREAKPOINT),
        np.zeros(model.goods.shape),
        np.zeros(MOST_DEPARTURES + 2, DEPARTURE_BREAKPOINT),
        np.zeros((3, model.days.service_s.shape[1]), np.float32),
    )


def new_work(model: SearchModel, seed: int) -> Work:
    has, size = model.has, len(model.nodes)
    estimates_are_exact = not (has.soft_windows or has.periods or has.breaks or has.reloads or has.setups)
    estimates_are_exact &= not (has.changes or has.batteries)
    # A longer shortlist rules fewer places out before they are probed. Under soft windows, on 120 and 150 stops,
    # it took half as long again for plans that were no cheaper.
    trusts_estimates = has.soft_windows and size > _FEW_NODES and not (has.changes or has.batteries)
    return Work(
        Tuning(wild_rate=min(Tuning().wild_rate + 10 / size**2, 0.5)),  # small problems can afford more
        np.array([seed], np.uint64),
        np.zeros(1 if estimates_are_exact or trusts_estimates else 3, INSERTION),
        np.zeros(size, PENDING),
        np.zeros(first_route(model) + size + _TRIAL_ROWS, np.int64),
        np.zeros(size, np.int64),
    )


def no_moves(model: SearchModel, work: Work) -> Work:
    """For an iteration that tries every absent stop once, and moves no other."""
    tuning = Tuning._make([0.0] * len(Tuning._fields))._replace(retried=len(model.nodes))
    # In a revision no search may follow, and estimates miss much of a long delay's lateness.
    shortlist = np.zeros(_LONG_SHORTLIST, INSERTION) if model.has.changes else work.shortlist
    return work._replace(tuning=tuning, shortlist=shortlist)


def longest_route(model: SearchModel) -> int:
    """Every stop, each after a reload, the two ends, and room for one more reload under trial."""
    return (len(model.nodes) - model.first_stop) * (2 if model.has.reloads else 1) + 3
