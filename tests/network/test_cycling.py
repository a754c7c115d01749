"""Where bikes may ride, and how long it takes."""

import numpy as np
import pytest

from tests.network.maps import build, has_turn, node, restriction, separate_streets, way
from twin.network import for_bicycles

BOTH, FORWARD, NEITHER = (True, True), (True, False), (False, False)
WAYS = {
    "highway=cycleway": BOTH,
    "highway=cycleway oneway=yes": FORWARD,
    "highway=residential oneway=yes": FORWARD,
    "highway=residential oneway=yes oneway:bicycle=no": BOTH,
    "highway=residential oneway=yes cycleway=opposite_lane": BOTH,
    "highway=residential oneway=yes cycleway:left=lane cycleway:left:oneway=-1": BOTH,
    "highway=residential oneway=-1": (False, True),
    "highway=residential motor_vehicle=no": BOTH,
    "highway=residential vehicle=no bicycle=yes": BOTH,
    "highway=residential access=private": NEITHER,
    "highway=primary bicycle=use_sidepath": NEITHER,
    "highway=trunk": BOTH,
    "highway=trunk motorroad=yes": NEITHER,
    "highway=motorway": NEITHER,
    "highway=pedestrian": NEITHER,
    "highway=pedestrian access=yes": NEITHER,
    "highway=pedestrian bicycle=yes": BOTH,
    "highway=pedestrian bicycle=dismount": NEITHER,
    "highway=footway bicycle=designated": BOTH,
    "highway=steps bicycle=yes": NEITHER,
}


def test_ways_admit_bikes_as_their_tags_say(tmp_path):
    network, _ = build(tmp_path, *separate_streets(WAYS), cycled=True)
    found = [(str(way) in network.index_of, f"-{way}" in network.index_of) for way in range(1, len(WAYS) + 1)]
    assert dict(zip(WAYS, found, strict=True)) == WAYS


def test_bikes_keep_their_own_speed_and_slow_down_among_people(tmp_path):
    ways, _ = build(
        tmp_path, *separate_streets(["highway=primary maxspeed=70", "highway=pedestrian bicycle=yes"]), cycled=True
    )
    network = for_bicycles(ways, 20)
    speeds_kmh = 3.6 * network.speed_m_s[[network.index_of["1"], network.index_of["2"]]]
    assert speeds_kmh == pytest.approx(np.array([20, 10]) / 1.06, abs=0.05)


@pytest.mark.parametrize(
    ("barrier", "passes"),
    [("barrier=bollard", True), ("barrier=cycle_barrier", False), ("barrier=gate access=private", False)],
)
def test_a_cargo_bike_passes_a_bollard_but_no_chicane(tmp_path, barrier, passes):
    network, _ = build(tmp_path, node(1, 0, 0), node(2, 1, 0, barrier), node(3, 2, 0), way(1, [1, 2, 3]), cycled=True)
    assert (len(set(network.components("weak").tolist())) == 1) == passes


@pytest.mark.parametrize(("exception", "turns"), [("", False), ("except=bicycle", True)])
def test_a_turn_ban_binds_bikes_unless_it_excepts_them(tmp_path, exception, turns):
    corners = node(1, 0, 0), node(2, 1, 0), node(3, 2, 0), node(4, 1, 1)
    ban = restriction(1, 1, 2, 3, f"restriction=no_left_turn {exception}")
    network, _ = build(tmp_path, *corners, way(1, [1, 2]), way(2, [2, 3]), way(3, [2, 4]), ban, cycled=True)
    assert has_turn(network, 1, 3) == turns
