"""Days in real SUMO, against times and queues worked out by hand."""

from xml.etree import ElementTree

import numpy as np
import pytest

from tests import streets
from tests.streets import city_with, links
from twin.network import read_network
from twin.traffic import Day, LaneClosure, Slowdown, simulate_day
from twin.traffic.running import GridlockError
from twin.traffic.trips import draw_trips

H = 3600


def time_s(day, link, hour):
    return day.times.slot_s[round(hour * 12), link]


def test_a_lone_vehicle_takes_length_over_speed_and_empty_links_take_the_same(ring):
    [cd] = links(ring[0], "cd")
    day = simulate_day(city_with(ring, {"bc cd da": 8}, hours=range(24)), Day(1))
    assert day.times.passages[:, cd].sum() > 20
    assert np.median(day.times.slot_s[:, cd]) == pytest.approx(100, abs=1)
    assert day.times.slot_s[:, links(ring[0], "ab")] == pytest.approx(100)
    assert not day.times.blocked_slots.any()


def test_the_networks_turn_delays_are_the_ones_that_sumo_applies(grid):
    """Probes at a signal and at a give-way turn take the plain 40 s once the turn's delay is taken off."""
    network = grid[0]
    day = simulate_day(
        city_with(grid, {"ad de eh hi": 2, "de ef fc cb": 2, "de eb ba ad": 2, "da ab be ed": 2}, hours=range(24)),
        Day(1),
    )
    driven = day.times.passages.sum(axis=0) > 0
    assert network.turn_delay_s[day.times.turn_flow > 0].max() > 10
    assert 3 in network.turn_delay_s[day.times.turn_flow > 0]
    hourly_s = day.times.slot_s.reshape(24, 12, -1).mean(axis=1)
    for link in np.flatnonzero(driven):
        assert np.median(hourly_s[day.times.passages[:, link] > 0, link]) == pytest.approx(40, abs=1)


def test_totals_and_counts_are_those_of_the_trips_drawn(ring):
    city = city_with(ring, {"ab bc cd": 300, "cd da": 100})
    trips = draw_trips(city.network, city.demand, Day(1))
    day = simulate_day(city, Day(1), counted_links=links(ring[0], "ab cd"))
    assert (day.totals.trips, day.totals.teleports, day.totals.never_inserted) == (len(trips.route), 0, 0)
    assert day.counted.sum(axis=0).tolist() == [(trips.route == 0).sum(), len(trips.route)]
    assert 25 < day.totals.mean_speed_kmh < 36


def test_an_overloaded_signal_builds_a_queue_that_clears(tmp_path):
    """At 1.2 times capacity for an hour, the last vehicle waits 0.2 hours."""
    signalled = streets.ring(tmp_path, signals="d")
    [cd] = links(signalled[0], "cd")
    day = simulate_day(city_with(signalled, {"bc cd da ab": 1200}, saturation=1.2), Day(1))
    assert time_s(day, cd, 8.85) == pytest.approx(100 + 0.2 * 0.9 * H, rel=0.3)
    assert time_s(day, cd, 10) == pytest.approx(100)
    assert day.times.blocked_slots[9, cd] >= 1, "after the last entry the queue still stands, though nobody measures it"


def test_a_closed_lane_takes_its_share_of_capacity(tmp_path):
    """1,600 an hour into 2,000 of capacity, which falls to 750 for 30 minutes: 425 vehicles, served at 2,000."""
    signalled = streets.ring(tmp_path, signals="d", lanes=2)
    [cd] = links(signalled[0], "cd")
    city = city_with(signalled, {"bc cd da ab": 1600}, hours=(8, 9, 10), saturation=0.8)
    usual, closed = (
        simulate_day(city, Day(1, lane_closures=each)) for each in ((), (LaneClosure(cd, 8.5 * H, 9 * H),))
    )
    assert time_s(closed, cd, 8.95) - time_s(usual, cd, 8.95) == pytest.approx(425 / 2000 * H, rel=0.2)
    assert time_s(closed, cd, 10.5) == pytest.approx(time_s(usual, cd, 10.5), abs=2)
    assert closed.totals.trips == usual.totals.trips


def test_a_bus_lane_adds_nothing_to_a_signals_fitted_capacity(tmp_path):
    _, net_file = streets.ring(tmp_path, signals="d", lanes=2)
    net = ElementTree.parse(net_file)
    lane = net.find(".//lane[@id='cd_1']")
    lane.attrib.pop("disallow", None)
    lane.set("allow", "bus bicycle")
    net.write(net_file)
    network = read_network(net_file, source="")
    city = city_with((network, net_file), {"bc cd da ab": 900}, saturation=1.5)
    day = simulate_day(city, Day(1), counted_links=links(network, "da"))
    assert day.counted[99:105].sum() * 2 == pytest.approx(900 / 1.5, rel=0.1)


def test_a_slowed_link_is_slow_whether_or_not_anyone_drives_it(ring):
    ab, cd = links(ring[0], "ab cd")
    slowed = Day(1, slowdowns=(Slowdown((ab, cd), 8 * H, 9 * H, 0.5),))
    day = simulate_day(city_with(ring, {"bc cd da": 12}), slowed)
    assert time_s(day, ab, 8.5) == pytest.approx(200)
    assert day.times.slot_s[97:106, cd].min() == pytest.approx(200, abs=1)
    assert time_s(day, ab, 9.5) == pytest.approx(100)


def test_traffic_goes_round_a_closed_road_which_holds_a_van_until_it_opens(grid):
    [be] = links(grid[0], "be")
    closed = Day(1, slowdowns=(Slowdown((be,), 8 * H, 9 * H, 0),))
    city = city_with(grid, {"ab be eh hi": 200}, hours=(8, 9))
    day = simulate_day(city, closed, counted_links=np.array([be]))
    assert day.counted[96:108].sum() == 0
    assert day.counted[108:].sum() > 150
    assert day.totals.trips == simulate_day(city, Day(1)).totals.trips
    assert time_s(day, be, 8.5) == pytest.approx(1650 + 40, abs=15)


def test_gridlock_stops_the_day_early_and_names_the_place(tmp_path):
    signalled = streets.ring(tmp_path, signals="d")
    city = city_with(signalled, {"bc cd da ab": 300}, hours=range(6, 20), saturation=1)
    with pytest.raises(GridlockError, match=r"locked by 0[67]:.*Street cd \(link cd, lon 19.9.*demand_factor"):
        simulate_day(city, Day(1, demand_by_hour=(8.0,) * 24))


def test_a_queue_over_several_links_is_named_by_its_head(tmp_path):
    """Most of the queue stands on cd, but it is the signal at the end of the short da that holds it."""
    city = city_with(streets.ring(tmp_path, signals="a"), {"bc cd da ab": 300}, hours=range(6, 20), saturation=1)
    with pytest.raises(GridlockError, match="link da,"):
        simulate_day(city, Day(1, demand_by_hour=(4.0,) * 24))


@pytest.mark.parametrize("slow_lane", ["cd_0", "cd_1"])
def test_a_slow_cycle_lane_on_either_side_slows_neither_the_network_nor_sumo(tmp_path, slow_lane):
    """sumolib gives an edge the speed of its leftmost lane, and the mesoscopic model that of its rightmost."""
    _, net_file = streets.ring(tmp_path, lanes=2)
    net = ElementTree.parse(net_file)
    lane = net.find(f".//lane[@id='{slow_lane}']")
    lane.attrib.pop("disallow", None)
    lane.attrib.update(allow="bicycle", speed="5")
    net.write(net_file)
    network = read_network(net_file, source="")
    [cd] = links(network, "cd")
    day = simulate_day(city_with((network, net_file), {"bc cd da": 20}), Day(1))
    assert network.driving_s[cd] == pytest.approx(100)
    assert day.times.slot_s[96:108, cd].min() == pytest.approx(100, abs=1)
    assert day.times.slot_s[96:108, cd].max() < 150


@pytest.mark.parametrize("mode", ["meso", "micro"])
def test_own_routes_run_as_they_are_and_follow_the_days_demand(ring, tmp_path, mode):
    """Bicycles are no trips, and neither they nor vehicles that stop on the way show what a van would meet."""
    routes = tmp_path / "own.rou.xml"
    routes.write_text("""<routes><vType id="car" speedDev="0" sigma="0"/><vType id="bike" vClass="bicycle"/>
        <flow id="cars" type="car" from="bc" to="da" begin="28800" end="32400" number="60"/>
        <trip id="unsorted" type="car" from="ab" to="bc" depart="100"/>
        <flow id="bikes" type="bike" from="bc" to="da" begin="36000" end="39600" number="10"/>
        <trip id="caller" type="car" from="bc" to="da" depart="43200"><stop edge="cd" duration="500"/></trip>
        </routes>""")
    city, [cd] = streets.own_city(ring, routes, mode), links(ring[0], "cd")
    day = simulate_day(city, Day(1))
    assert day.totals.trips == 62
    assert day.times.passages[:, cd].sum() == 60
    assert day.times.slot_s[:, cd] == pytest.approx(100, abs=2)
    assert simulate_day(city, Day(1, demand_by_hour=(2.0,) * 24)).totals.trips == pytest.approx(124, abs=2)


def test_own_traffic_also_goes_round_a_closed_road(grid, tmp_path):
    routes = tmp_path / "own.rou.xml"
    routes.write_text("""<routes><flow id="f" begin="29400" end="32000" number="50">
        <route edges="ab be eh hi"/></flow></routes>""")
    be = links(grid[0], "be")
    day = simulate_day(
        streets.own_city(grid, routes, "meso"),
        Day(1, slowdowns=(Slowdown(tuple(be), 8 * H, 9 * H, 0),)),
        counted_links=be,
    )
    assert (day.totals.trips, day.totals.teleports, day.counted.sum()) == (50, 0, 0)


def test_a_microscopic_day_closes_a_real_lane(tmp_path):
    wide = streets.ring(tmp_path, lanes=2)
    [cd] = links(wide[0], "cd")
    city = city_with(wide, {"bc cd da": 2800}, mode="micro")
    closures = (), (LaneClosure(cd, 8 * H, 8.2 * H),)
    usual, closed = (simulate_day(city, Day(1, lane_closures=each), window_s=(8 * H, 8.2 * H)) for each in closures)
    assert closed.totals.trips == usual.totals.trips
    assert time_s(closed, cd, 8.1) > time_s(usual, cd, 8.1) + 10


def test_own_routes_in_the_mesoscopic_model_pass_a_short_link_before_a_signal(tmp_path):
    nodes = {"a": (0, 0), "b": (500, 0), "c": (512, 0), "d": (1000, 0), "e": (512, 300), "f": (512, -300)}
    street = streets.build(tmp_path, nodes, {link: {} for link in ("ab", "bc", "cd", "ec", "cf")}, signals="c")
    (routes := tmp_path / "own.rou.xml").write_text(
        '<routes><flow id="f" from="ab" to="cd" end="1800" period="6"/></routes>'
    )
    meso, micro = (simulate_day(streets.own_city(street, routes, mode), Day(1)) for mode in ("meso", "micro"))
    assert meso.mean_speed_kmh == pytest.approx(micro.mean_speed_kmh, rel=0.2)
