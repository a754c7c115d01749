"""Queues that block back, and what drivers and the twin do about them."""

from dataclasses import replace

import numpy as np
import pytest

from tests import streets
from tests.streets import city_with, links
from twin.errors import InputError
from twin.pipeline.steps.roadworks import find_roadworks
from twin.scenario.traffic import RoadworkSettings
from twin.traffic import (
    Day,
    LaneClosure,
    Roadworks,
    Slowdown,
    nears_capacity,
    settle_routes,
    simulate_day,
    with_diversions,
)

H = 3600


@pytest.fixture(scope="module")
def fork(tmp_path_factory):
    """From w, one way leads to a signal 300 m beyond b, and the other turns off at b."""
    nodes = {
        "w": (-2000, 0),
        "a": (-1000, 0),
        "b": (0, 0),
        "c": (300, 0),
        "d": (600, 0),
        "e": (0, 500),
        "f": (300, -300),
    }
    return streets.build(
        tmp_path_factory.mktemp("fork"), nodes, {e: {} for e in ["wa", "ab", "bc", "cd", "be", "fc"]}, "c"
    )


@pytest.mark.parametrize(("factor", "blocks"), [(1.4, False), (2, True)])
def test_a_queue_holds_up_those_who_turn_off_once_its_link_is_full(fork, factor, blocks):
    """The signal passes 400 an hour, and its link holds 3 × 40 cars. In the hour, 50 or 240 too many come."""
    city, [ab] = city_with(fork, {"wa ab bc cd": 320, "wa ab be": 100}, saturation=0.8), links(fork[0], "ab")
    day = simulate_day(city, Day(1, demand_by_hour=(factor,) * 24))
    assert (day.times.slot_s[96:108, ab].max() > 200) == blocks


def test_a_short_link_before_a_signal_takes_its_own_time_and_chokes_nothing(tmp_path):
    nodes = {"w": (-500, 0), "a": (0, 0), "b": (500, 0), "c": (505, 0), "d": (1000, 0), "e": (505, 300)}
    street = streets.build(tmp_path, nodes, {link: {} for link in ["wa", "ab", "bc", "cd", "ec"]}, signals="c")
    city = city_with(street, {"wa ab bc cd": 900})
    day = simulate_day(replace(city, demand=replace(city.demand, speed_sd=0)), Day(1))
    assert day.times.slot_s[96:108, links(street[0], "ab bc")].mean(axis=0) == pytest.approx([50, 0.5], abs=3)
    wait_s = street[0].turn_wait_s.max()
    assert day.mean_speed_kmh == pytest.approx(3.6 * 1005 / (100.5 + wait_s), rel=0.15)


def test_a_day_that_locks_is_simulated_again_without_blocking_back(tmp_path):
    """Streams that each drive most of a small ring fill it, and then wait for each other."""
    corners = {"a": (0, 0), "b": (60, 0), "c": (60, 60), "d": (0, 60)}
    outside = {"e": (-500, 0), "f": (60, -500), "g": (560, 60), "h": (0, 560)}
    routes = "ea ab bc cd dh", "fb bc cd da ae", "gc cd da ab bf", "hd da ab bc cg"
    ring = streets.build(tmp_path, corners | outside, {link: {} for route in routes for link in route.split()})
    city = city_with(ring, dict.fromkeys(routes, 400))
    usual, doubled = (simulate_day(city, Day(1, demand_by_hour=(factor,) * 24)).totals for factor in (1, 1.9))
    assert (usual.locked, doubled.locked, doubled.teleports) == (False, True, 0)


@pytest.mark.parametrize(("speed_factor", "passing"), [(0.2, 0.5), (0.5, 1)])
def test_half_the_drivers_go_round_an_incident_that_is_worth_it(grid, speed_factor, passing):
    """The link takes 40 s, so the incident costs 160 s or 40 s, and there is another way of the same length."""
    city, be = city_with(grid, {"da ab be ef fi": 800}), links(grid[0], "be")
    day = with_diversions(city, Day(1, slowdowns=(Slowdown(tuple(be), 7 * H, 10 * H, speed_factor),)))
    simulated = simulate_day(city, day, counted_links=be)
    assert simulated.counted.sum() / simulated.totals.trips == pytest.approx(passing, abs=0.06)


def test_friction_follows_the_fourth_power_of_a_links_own_flow(ring):
    city = city_with(ring, {"ab bc": 1000})
    friction_s = np.outer(np.arange(24) == 8, np.full(4, 10.0))
    settled = settle_routes(ring[0], replace(city.demand, friction_s=friction_s), 1.2, Roadworks(), seed=1)
    assert 1.2 * settled.friction_s[8, links(ring[0], "ab cd")] == pytest.approx([10 * 1.2**4, 10])


def test_only_a_what_if_that_nears_capacity_needs_full_days(tmp_path):
    city = city_with(streets.ring(tmp_path, signals="d", lanes=2), {"bc cd da ab": 1600}, saturation=0.8)
    narrowed = Roadworks(lane_closures=(LaneClosure(links(city.network, "cd")[0], 0, 24 * H),))
    changes = (0.8, Roadworks()), (1.02, Roadworks()), (1.2, Roadworks()), (1, narrowed)
    assert [nears_capacity(city, *change) for change in changes] == [False, False, True, True]


def test_a_roadwork_may_close_some_lanes_but_not_all(grid):
    works = find_roadworks(grid[0], [RoadworkSettings(road="Street be", start="08:00", end="09:00", lanes_closed=1)])
    assert not works.slowdowns
    assert {closure.link for closure in works.lane_closures} == set(links(grid[0], "be eb"))
    with pytest.raises(InputError, match="at most 1 each way"):
        find_roadworks(grid[0], [RoadworkSettings(road="Street ab", start="08:00", end="09:00", lanes_closed=1)])
