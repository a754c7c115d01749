"""Tours on the one-way ring, where a place is the metres from its corner a, and both ways to drive them."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tests.streets import city_with
from twin.evaluation import Replication, Roadway, TourMaker, drive, replay, roads_of
from twin.network import Kerb
from twin.routing import Reload, Rest, Route, Shift, Stop, UnitCosts, VehicleType, Visit
from twin.traffic import SLOTS, Day

RING = ("ab", "bc", "cd", "da")
CORNERS_M = np.array([0, 1000, 1200, 2200, 2400])
DEPART_S = 8 * 3600
UNTIL_S = 12 * 3600
ALWAYS = (-math.inf, math.inf)


class Order(NamedTuple):
    at_m: float
    planned_s: float
    stop: Stop
    window: int


def order(at_m, service_s=0, planned_s=DEPART_S, *, window=0, **terms):
    return Order(at_m, planned_s, Stop("", 0, (0,), (0,), service_s, **terms), window)


def van_with(costs=UnitCosts(), *, closes_s=UNTIL_S, end=0, reload_s=0, **shift):  # noqa: B008 (frozen)
    return VehicleType(9, (10,), Shift((0, closes_s), **shift), costs, end=end, reload_places=(0,), reload_s=reload_s)


def side_of(at_m):
    return int(np.searchsorted(CORNERS_M, at_m, "right")) - 1


def kerb_at(network, at_m):
    side = side_of(at_m)
    return Kerb(network.index_of[RING[side]], float((at_m - CORNERS_M[side]) / np.diff(CORNERS_M)[side]))


def _path(from_m, to_m):
    turns = (side_of(to_m) - side_of(from_m)) % 4 or 4 * (to_m < from_m)
    return tuple(RING[(side_of(from_m) + step) % 4] for step in range(turns + 1))


def tour_of(network, *steps, van=None, depot_m=100, waits=True, policy="p", vehicle=1, depart_s=DEPART_S):
    """Each step is an `order`, a Reload or a Rest. The orders are named o1, o2 and so on."""
    van, places_m, stops, activities, here_m = van or van_with(), [depot_m], {}, [], depot_m
    for step in steps:
        if isinstance(step, Rest):
            activities.append(step)
        elif isinstance(step, Reload):
            activities.append(replace(step, links=_path(here_m, depot_m)))
            here_m = depot_m
        else:
            name = f"o{len(places_m)}"
            stops[name] = replace(step.stop, id=name, place=len(places_m))
            activities.append(Visit(name, step.planned_s, _path(here_m, step.at_m), step.window))
            places_m.append(here_m := step.at_m)
    route = Route(vehicle, depart_s, tuple(activities), () if van.end is None else _path(here_m, depot_m))
    return TourMaker([Roadway(network, [kerb_at(network, at_m) for at_m in places_m])], stops, waits).tour(
        policy, route, van
    )


def ring_tour(network, depot_m, calls, *, depart_s=DEPART_S, **options):
    """Each call is (metres, service_s), optionally followed by its window and its planned start."""
    orders = []
    for at_m, service_s, *timing in calls:
        window_s = timing[0] if timing else ALWAYS
        planned_s = timing[1] if len(timing) > 1 else max(window_s[0], depart_s)
        hard_s = window_s[0] - 600, window_s[1] + 60
        orders.append(order(at_m, service_s, planned_s, window_s=window_s, hard_window_s=hard_s))
    return tour_of(network, *orders, depot_m=depot_m, depart_s=depart_s, **options)


def run(evaluator, ring, tours, *, until_s=UNTIL_S, day=Day(1), **docks):  # noqa: B008 (frozen)
    """The logs of a day on empty streets: in "simpy", or in SUMO as "meso" or "micro"."""
    replication = Replication(tours, until_s, **docks)
    if evaluator == "simpy":
        return drive(replication, roads_of(np.tile(ring[0].driving_s, (SLOTS, 1)))).logs
    return replay([replication], city_with(ring, mode=evaluator), day)[0].logs
