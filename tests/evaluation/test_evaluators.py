"""Both evaluators on an empty ring at 10 m/s, against arrivals worked out by hand."""

import math

import numpy as np
import pytest

from tests import streets
from tests.evaluation.tours import DEPART_S, UNTIL_S, ring_tour, run, van_with
from tests.streets import city_with, links
from twin.evaluation import Journal, Replication, drive, replay, roads_of, tabulate
from twin.routing import UnitCosts
from twin.simulator import SumoError
from twin.traffic import Day, Slowdown, simulate_day

T = DEPART_S
COSTS = UnitCosts(1, 0.02, 0.5, 5, vehicle=100)

# Depot, calls, and the arrivals in seconds after the departure.
CASES = {
    "plain": (100, [(600, 60), (1500, 120)], [50, 200, 420]),
    "waits for the window": (100, [(600, 60, (T + 500, T + 900)), (1500, 0)], [50, 650, 750]),
    "planned early start": (100, [(600, 60, (T + 500, T + 900), T + 300), (1500, 0)], [50, 450, 550]),
    "two orders at one address": (100, [(600, 60), (600, 30, (T + 200, T + 900)), (1100, 10)], [50, 110, 280, 430]),
    "two stops in one segment": (100, [(400, 60), (600, 30), (1100, 10)], [30, 110, 190, 340]),
    "a stop just behind the last": (100, [(600, 60), (595, 30)], [50, 349.5, 570]),
    "an edge passed twice": (100, [(1500, 60), (600, 30), (1500, 10)], [140, 350, 470, 580]),
    "a stop at the depot": (100, [(100, 60)], [0, 60]),
    "a stop just behind the depot": (100, [(90, 60)], [239, 300]),
    "the same, from a depot off the millimetre": (100.0006, [(90.0006, 60)], [239, 300]),
    "a loop into a shared halt": (100, [(500, 60), (400, 10), (600, 10)], [40, 330, 360, 560]),
    "a stop just past the depot": (100, [(150, 60)], [5, 300]),
    "the very start of a link": (100, [(1006, 60)], [90.6, 300]),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("evaluator", "tolerance_s"), [("simpy", 1e-6), ("meso", 1.5)])
def test_arrivals_are_those_worked_out_by_hand(ring, evaluator, tolerance_s, case):
    depot_m, calls, expected_s = CASES[case]
    [log] = run(evaluator, ring, [ring_tour(ring[0], depot_m, calls)])
    assert np.array(log.arrivals_s) - T == pytest.approx(expected_s, abs=tolerance_s)


@pytest.mark.parametrize("seed", range(4))
def test_any_order_of_crowded_stops_is_driven_alike_by_both_evaluators(ring, seed):
    """Places repeat, nearly coincide and share segments. The tours are hours apart, so that they never meet."""
    rng = np.random.default_rng(seed)
    places_m = rng.choice([6, 330, 335, 660, 994, 1100], 4) + rng.choice([0, 0.05, 1.0007, 5], (5, 1))
    tours = []
    for number in range(20):
        depot_m, *stops_m = rng.choice(places_m.ravel(), 7)
        depart_s = 600 + 4000 * number
        calls = [(at_m, rng.choice([0, 40]), (depart_s + rng.uniform(0, 900), math.inf)) for at_m in stops_m]
        tours.append(ring_tour(ring[0], depot_m, calls, depart_s=depart_s))
    driven, replayed = (run(evaluator, ring, tours, until_s=86400) for evaluator in ("simpy", "meso"))
    assert np.array([log.arrivals_s for log in replayed]) == pytest.approx(
        np.array([log.arrivals_s for log in driven]), abs=3
    )


@pytest.mark.parametrize("case", CASES)
def test_microscopic_vans_lose_only_the_time_to_brake_and_pull_away(ring, case):
    depot_m, calls, expected_s = CASES[case]
    [log] = run("micro", ring, [ring_tour(ring[0], depot_m, calls)])
    delay_s = np.array(log.arrivals_s) - T - expected_s
    assert np.all((delay_s > -1) & (delay_s < 0.1 * np.array(expected_s) + 12))


@pytest.mark.parametrize("evaluator", ["simpy", "meso"])
def test_a_van_that_never_waits_serves_on_arrival_and_is_early(ring, evaluator):
    van = van_with(COSTS, closes_s=T + 250)
    tour = ring_tour(ring[0], 100, [(600, 60, (T + 500, T + 900)), (1500, 0, (T, T + 100))], waits=False, van=van)
    results = tabulate(evaluator, [(7, Journal(run(evaluator, ring, [tour])))], UNTIL_S)
    assert results.stops["early_s"].tolist() == pytest.approx([450, 0], abs=1.5)
    assert results.stops["late_s"].tolist() == pytest.approx([0, 100], abs=1.5)
    assert results.stops["hard_miss"].tolist() == [False, True]
    route = results.routes.iloc[0]
    assert route[["drive_s", "distance_m", "duty_s", "overtime_s"]].tolist() == pytest.approx(
        [240, 2400, 300, 50], abs=1.5
    )
    assert route["cost"] == pytest.approx(240 + 48 + 225 + 500 + 100, abs=10)


def test_co2_comes_from_driving_and_not_from_parking(ring):
    tours = [ring_tour(ring[0], 100, [(600, service_s)], policy=str(service_s)) for service_s in (0, 3000)]
    logs = run("meso", ring, tours[:1]) + run("meso", ring, tours[1:])
    brief, long = tabulate("sumo", [(1, Journal(logs))], UNTIL_S).routes["co2_kg"]
    assert brief == pytest.approx(long, rel=0.01)
    assert 0.15 < brief / 2.4 < 0.4, "kg a km of a diesel van in town"


@pytest.mark.parametrize("evaluator", ["meso", "micro"])
def test_a_parked_van_does_not_block_another_policys_van(ring, evaluator):
    parked = ring_tour(ring[0], 100, [(600, 2000)], policy="slow")
    passing = ring_tour(ring[0], 100, [(600, 10), (1500, 0)], policy="quick", depart_s=T + 300)
    alone, beside = run(evaluator, ring, [passing])[0], run(evaluator, ring, [parked, passing])[1]
    assert beside.arrivals_s == pytest.approx(alone.arrivals_s, abs=6)


@pytest.mark.parametrize("evaluator", ["simpy", "meso"])
def test_a_van_still_out_when_the_day_ends_has_its_later_stops_reported_as_not_made(ring, evaluator):
    tour = ring_tour(ring[0], 100, [(600, 1000), (1500, 0, (T, T + 2000))], van=van_with(COSTS, closes_s=T))
    results = tabulate(evaluator, [(1, Journal(run(evaluator, ring, [tour], until_s=T + 600)))], T + 3 * 3600)
    assert results.stops["served"].tolist() == [True, False]
    assert results.stops.iloc[1][["arrival_s", "start_s", "late_s", "early_s"]].isna().all()
    route = results.routes.iloc[0]
    assert (route["returned"], math.isnan(route["return_s"])) == (False, True)
    assert (route["duty_s"], round(route["distance_m"])) == (3 * 3600, 2400)
    assert route["cost"] > 5 * (3 * 3600 - 2000), "a missed stop must not make a plan look cheap"


@pytest.mark.parametrize("mode", ["meso", "micro"])
def test_a_van_that_teleports_is_marked_and_no_skipped_stop_is_filled_in(tmp_path, mode):
    """A very long lorry stands on bc and fills it, so the van cannot get to its stop there."""
    ring = streets.ring(tmp_path)
    routes = tmp_path / "own.rou.xml"
    routes.write_text(f"""<routes><vType id="lorry" length="199" minGap="1" vClass="truck"/>
        <vehicle id="wall" type="lorry" depart="{T - 600}" departPos="199"><route edges="bc cd"/>
        <stop edge="bc" endPos="199" duration="9000"/></vehicle></routes>""")
    tour = ring_tour(ring[0], 100, [(600, 10), (1100, 10), (1500, 10)])
    [log] = replay([Replication([tour], T + 3600)], streets.own_city(ring, routes, mode), Day(1))[0].logs
    results = tabulate("sumo", [(1, Journal([log]))], UNTIL_S)
    assert results.routes["teleports"].item() >= 1
    assert results.stops["served"].tolist()[:2] == [True, False]
    assert results.stops["arrival_s"].notna().tolist() == results.stops["served"].tolist()


def test_a_night_shift_meets_the_same_days_traffic_again_after_midnight(ring):
    [cd] = links(ring[0], "cd")
    slowed = Day(1, slowdowns=tuple(Slowdown((cd,), night_s, night_s + 7200, 0.5) for night_s in (0, 86400)))
    tour = ring_tour(ring[0], 100, [(2300, 0)], depart_s=25 * 3600)
    [replayed] = run("meso", ring, [tour], until_s=28 * 3600, day=slowed)
    [driven] = drive(Replication([tour], 28 * 3600), roads_of(simulate_day(city_with(ring), slowed).times.slot_s)).logs
    assert driven.arrivals_s[0] - 25 * 3600 == pytest.approx(320)
    assert replayed.arrivals_s == pytest.approx(driven.arrivals_s, abs=1.5)


def test_the_evaluators_agree_in_a_queue(tmp_path):
    ring = streets.ring(tmp_path, signals="d")
    city = city_with(ring, {"bc cd da ab": 1200}, saturation=1.2)
    tour = ring_tour(ring[0], 100, [(2300, 0)], depart_s=T + 2400)
    [replayed] = replay([Replication([tour], UNTIL_S)], city, Day(1))[0].logs
    [driven] = drive(Replication([tour], UNTIL_S), roads_of(simulate_day(city, Day(1)).times.slot_s)).logs
    assert replayed.arrivals_s[0] - tour.depart_s > 500
    assert driven.arrivals_s[0] == pytest.approx(replayed.arrivals_s[0], abs=45)


def test_the_vans_of_many_policies_do_not_queue_behind_each_other(tmp_path):
    """The signal passes a vehicle every 12 s, so 30 real vans would take six minutes to get through."""
    ring = streets.ring(tmp_path, signals="d")
    city = city_with(ring, {"bc cd da ab": 200}, saturation=0.8)
    tours = [ring_tour(ring[0], 100, [(600, 60), (2300, 0)], policy=str(k), depart_s=T + 1800) for k in range(30)]
    [alone] = replay([Replication(tours[:1], UNTIL_S)], city, Day(1))[0].logs
    for log in replay([Replication(tours, UNTIL_S)], city, Day(1))[0].logs:
        assert log.arrivals_s == pytest.approx(alone.arrivals_s, abs=2)


def test_an_error_of_sumo_is_told_in_its_own_words(ring, tmp_path):
    routes = tmp_path / "own.rou.xml"
    routes.write_text('<routes><vehicle id="lost" depart="10"><route edges="ab cd"/></vehicle></routes>')
    city = streets.own_city(ring, routes, "micro")
    with pytest.raises(SumoError, match="'lost' has no valid route"):
        replay([Replication([ring_tour(ring[0], 100, [(600, 60)])], UNTIL_S)], city, Day(1))
