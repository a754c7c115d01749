"""Tours on the one-way ring, where a place is the metres from its corner a."""

import math

import numpy as np

from twin.evaluation import tours_of
from twin.network import Positions
from twin.routing import Plan, Route, Stop, Visit

RING = ("ab", "bc", "cd", "da")
CORNERS_M = np.array([0, 1000, 1200, 2200, 2400])
DEPART_S = 8 * 3600
ALWAYS = (-math.inf, math.inf)


def ring_tour(network, depot_m, calls, *, waits=True, policy="p", depart_s=DEPART_S):
    """Each call is (metres, service_s), optionally followed by its window and its planned start."""
    places_m = np.array([depot_m, *(call[0] for call in calls)])
    side = np.searchsorted(CORNERS_M, places_m, "right") - 1
    link = np.array([network.index_of[RING[each]] for each in side])
    positions = Positions(link, (places_m - CORNERS_M[side]) / np.diff(CORNERS_M)[side], np.zeros(len(link)))

    def path(origin, destination):
        turns = (side[destination] - side[origin]) % 4 or 4 * (places_m[destination] < places_m[origin])
        return tuple(RING[(side[origin] + step) % 4] for step in range(turns + 1))

    stops, visits = [], []
    for number, (_, service_s, *timing) in enumerate(calls, start=1):
        window_s = timing[0] if timing else ALWAYS
        stops.append(Stop(f"o{number}", 0, 0, service_s, window_s, (window_s[0] - 600, window_s[1] + 60)))
        planned_s = timing[1] if len(timing) > 1 else max(window_s[0], depart_s)
        visits.append(Visit(f"o{number}", planned_s, path(number - 1, number)))
    plan = Plan(0, (Route(1, depart_s, tuple(visits), path(len(calls), 0)),), ())
    return tours_of(policy, plan, stops, positions, network, waits=waits)[0]
