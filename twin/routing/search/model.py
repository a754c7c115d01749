"""A problem as the arrays that compiled code reads.

A node is something that a van drives to. The first nodes are terminals: each type of vehicle has its own start, end and
reloads. The stops follow, from `first_stop` on.
"""

from typing import NamedTuple

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.routing.problem import TOLERANCE
from twin.routing.search.compiled import Records

NONE = -1  # in place of a node, a route or a place
FAR_S = 1e15  # stands for an open side of a window, so that differences of times are never NaN
SLACK = TOLERANCE / 10  # well inside what the checker allows


def record(*, floats: str = "", ints: str = "") -> np.dtype:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.dtype(fields, align=True)


NODE = np.dtype(
    [
        ("service_s", "f8"),
        ("setup_s", "f8"),  # more, for a van that comes from another place; estimates overlook it
        ("ready_s", "f8"),  # when its goods can be loaded
        ("closes_s", "f8"),  # the end of its last hard window
        ("prize", "f8"),  # what serving it saves, if it may be skipped
        ("service_variance_s2", "f8"),  # on days
        ("leg_variance_s2", "f8"),  # of a typical leg to it
        ("change_cost", "f8"),  # in a revision: of another van, or of another stop before it
        ("planned_van", "i8"),
        ("planned_after", "i8"),  # NONE for a node that the present plan lacks, and for a reload
        ("is_required", "i8"),
        ("first_window", "i8"),
        ("windows", "i8"),
        ("place", "i8"),  # NONE for the end of an open route, or its start
        ("stop", "i8"),  # its index in the problem, which a submodel keeps
        ("key", "i8"),  # random: a route's keys combine to a hash of its set of stops
        ("source", "i8"),  # the stop where its delivery is loaded, or NONE
        ("head", "i8"),  # the first of the stops that shipments tie to this one; itself if there is none
        ("follower", "i8"),  # the next of those stops, sources first; NONE after the last
    ],
    align=True,
)
# Service must start from `open_s` to `close_s`, and should from `early_s` to `late_s`. `cost` is that of choosing it.
# `barred` has a bit for each travel whose vehicles may not use it, and `zones` one for each that they then pay for.
WINDOW = record(floats="open_s close_s early_s late_s cost", ints="barred zones")
# In one dimension: what a stop gets from a depot, what it hands over, and what it gets from its source.
GOODS = record(floats="delivery pickup shipped")
# `cost` covers the distance, the driving, and the duty of driving.
LEG = record(floats="cost time_s")
BREAK = record(floats="duration_s within_s", ints="first_window windows is_unconditional")
# Its battery's `full_kwh` and `start_kwh` count from the reserve.
VAN = record(
    floats="fixed_cost time_cost duty_cost overtime_cost early_cost late_cost missed_cost "
    "min_paid_s regular_duty_s max_duty_s closes_s max_drive_s max_distance_m max_stops "
    "full_kwh start_kwh charge_kw margin kwh_cost per_m per_s drag per_load_m per_stop",
    ints="count start end first_reload reloads first_break breaks travel tariff has_battery dimension",
)


class PeriodTimes(NamedTuple):
    """Travel times over the day. `time_s` is empty if they do not vary."""

    ends_s: Floats  # the last is infinite
    time_s: Floats  # [travel, from place, to place, period]


class Days(NamedTuple):
    """There are no days when the problem's own times are taken as certain."""

    leg_factors: Floats  # [travel, from place, to place, day], as float32
    service_s: Floats  # [stop, day], as float32
    worst_days: int
    waits: bool
    margin: float  # a draft timing keeps this many standard deviations clear of a window's end


class Features(NamedTuple):
    """What a problem uses. The search skips the work for all the rest."""

    soft_windows: bool
    duty: bool  # it has a price or a limit
    shipments: bool
    restrictions: bool  # some terminal cannot load some stop's goods, or some window is barred to some van
    releases: bool  # some goods are not ready from the start
    limits: bool  # on a route's stops, distance or driving
    reloads: bool
    breaks: bool
    setups: bool
    batteries: bool
    zones: bool  # some charge for them
    prizes: bool
    changes: bool  # it revises a plan
    periods: bool
    days: bool  # implies `periods` and `soft_windows`
    sketch: bool  # routes are priced by their draft timing, and not yet driven through the days


class SearchModel(NamedTuple):
    """Types of vehicle that pay alike for the same travel share a tariff."""

    nodes: Records
    windows: Records
    goods: Records  # [node, dimension]
    can_load: Bools  # [node, terminal]
    legs: Records  # [tariff, from, to]; where times vary, at their least or, on days, at their mean
    legs_into: Records  # [tariff, to, from], so that both legs of an insertion are read along a row
    distance_m: Floats  # [travel, from place, to place]
    driving_s: Floats  # likewise, for energy; empty without batteries
    zone_charges: Floats  # [type, zone]
    neighbours: Ints  # for each node the stops, nearest first; a stop's list begins with itself
    vans: Records  # [type]
    capacity: Floats  # [type, dimension]
    breaks: Records
    periods: PeriodTimes
    days: Days
    first_stop: int
    has: Features
