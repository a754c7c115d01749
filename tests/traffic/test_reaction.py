"""Drivers who settle on new routes, on a ladder of three bridges."""

from dataclasses import replace

import numpy as np
import pytest

from tests import streets
from tests.streets import city_with, links
from twin.traffic import Day, Roadworks, Slowdown, settle_routes, simulate_day

H = 3600
BRIDGES = "ad be cf"


@pytest.fixture(scope="module")
def ladder(tmp_path_factory):
    """From w to x over the middle bridge; the northern one is 60 s further, and the southern one 120 s."""
    west, east = {"a": (0, 300), "b": (0, 0), "c": (0, -600)}, {"d": (500, 300), "e": (500, 0), "f": (500, -600)}
    nodes = west | east | {"w": (-400, 0), "x": (900, 0)}
    edges = {name: {"numLanes": 2} for name in f"wb ba bc {BRIDGES} de fe ex".split()}
    return streets.build(tmp_path_factory.mktemp("ladder"), nodes, edges, signals="df")


def city_on(ladder):
    flows = {"wb be ex": 600, "ad de": 800, "cf fe": 800}
    return city_with(ladder, flows, hours=range(6, 12), saturation=0.65)


def settled(city, factor=1, *roadworks):
    return settle_routes(city.network, city.demand, factor, Roadworks(roadworks), seed=1)


def on_bridges(city, demand, hour):
    return demand.flows_per_h(city.network)[hour, links(city.network, BRIDGES)]


def works(city, speed_factor, start_h=0, end_h=24):
    return Slowdown(tuple(links(city.network, "be").tolist()), start_h * H, end_h * H, speed_factor)


def test_nobody_moves_without_a_change_or_for_a_small_one(ladder):
    city = city_on(ladder)
    for demand in (settled(city), settled(city, 1, works(city, 0.6))):
        assert on_bridges(city, demand, 8) == pytest.approx([800, 600, 800])


def test_a_closed_bridge_fills_the_nearer_one_until_its_queue_costs_the_longer_way(ladder):
    """The northern signal passes 1,170 an hour. At 1,165 it holds drivers for the 60 s that the southern way adds."""
    city = city_on(ladder)
    demand = settled(city, 1, works(city, 0, 8, 10))
    north, middle, south = on_bridges(city, demand, 8)
    assert (middle, north + south) == pytest.approx((0, 2200), rel=0.005)
    assert north == pytest.approx(1165, abs=40)
    assert on_bridges(city, demand, 10) == pytest.approx([800, 600, 800], abs=2)
    assert demand.trips.sum() == pytest.approx(city.demand.trips.sum(), rel=0.005)


def test_more_demand_moves_drivers_from_a_signal_that_it_overloads(ladder):
    city = city_with(ladder, {"wb ba ad de ex": 1000}, hours=range(6, 12), saturation=0.9)
    north, middle, _ = 1.3 * on_bridges(city, settled(city, 1.3), 8)
    assert north < 1000 / 0.9
    assert north + middle == pytest.approx(1300, abs=5)


def test_trips_are_given_up_where_no_bridge_has_room_for_them(ladder):
    """The two open bridges pass 2,340 an hour, and 3,600 would cross."""
    city = city_with(ladder, {"wb be ex": 2000, "ad de": 800, "cf fe": 800}, hours=range(6, 12), saturation=0.65)
    assert on_bridges(city, settled(city, 1, works(city, 0)), 10).sum() == pytest.approx(2340, rel=0.04)


def test_the_day_clears_sooner_once_drivers_have_settled(ladder):
    city = city_on(ladder)
    closure = works(city, 0, 7, 9)
    day, open_bridges = Day(1, slowdowns=(closure,)), links(city.network, "ad cf")
    blind, knowing = (simulate_day(each, day) for each in (city, replace(city, settled=settled(city, 1, closure))))
    assert np.max(knowing.times.slot_s[:, open_bridges]) < 0.7 * np.max(blind.times.slot_s[:, open_bridges])
