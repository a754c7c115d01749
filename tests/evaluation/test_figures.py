"""Docks, service times, statistics, coverage and exports."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.evaluation.tours import DEPART_S, UNTIL_S, ring_tour, run, van_with
from twin import evaluation
from twin.evaluation import Journal, Log
from twin.files import copy_file
from twin.simulator import run_program

T = DEPART_S


@pytest.mark.parametrize("evaluator", ["simpy", "meso"])
@pytest.mark.parametrize(("docks", "expected_s"), [(1, [0, 600, 1200, 5000]), (2, [0, 0, 600, 5000])])
def test_vans_take_turns_at_too_few_docks(ring, evaluator, docks, expected_s):
    tours = [ring_tour(ring[0], 100, [(600, 60)], depart_s=T + offset_s) for offset_s in (0, 0, 300, 5000)]
    logs = run(evaluator, ring, tours, docks=docks, loading_s=600)
    assert [log.departures_s[0] - T for log in logs] == expected_s


def test_random_service_times_keep_their_mean_and_are_shared_between_policies(ring):
    tours = [ring_tour(ring[0], 100, [(600, 300)], policy=name) for name in "ab"]
    days = [evaluation.vary_services(tours, ["o1"], 0.3, [1, day]) for day in range(2000)]
    services_s = np.array([[tour.calls[0].service_s for tour in day] for day in days])
    assert (services_s[:, 0] == services_s[:, 1]).all()
    assert (services_s.mean(), services_s.std()) == pytest.approx((300, 90), rel=0.05)


def test_figures_per_stop_and_policy(ring):
    tour = ring_tour(ring[0], 100, [(600, 0, (T, T + 100))], van=van_with(closes_s=T + 450))
    logs = [Log(tour, [T, at_s], [at_s, T + 500], [at_s], end_s=T + 500) for at_s in T + np.array([50, 100, 130, 400])]
    results = evaluation.tabulate("sumo", enumerate(Journal([log]) for log in logs), UNTIL_S)
    [policy] = evaluation.policy_figures(results, {}).to_dict("records")
    expected = {"on_time_share": 0.5, "late_mean_s": 82.5, "late_worst_s": 300, "hard_miss_share": 0.25, "days": 4}
    assert {name: policy[name] for name in expected} == expected
    assert (policy["late_p95_s"], policy["overtime_s"]) == pytest.approx((30 + 0.85 * 270, 50))
    assert evaluation.stop_figures(results)["arrival_median_s"].item() == T + 115


def test_coverage_counts_the_legs_under_each_bound(ring):
    """Out: half of ab, bc and half of cd, 60 s at the means below, with deviations of 5, 10 and 5 s. Back alike."""
    tour = ring_tour(ring[0], 500, [(1700, 0)])
    log = Log(tour, [T, T + 72], [T + 72, T + 72 + 59])
    shares = {
        row["gamma"]: row["share"] for row in evaluation.coverage([log], np.full((4, 24), 30.0), np.full((4, 24), 10.0))
    }
    assert shares == {0: 0.5, 1: 0.5, 2: 1, 5: 1, 10: 1, 20: 1, "max": 1}


def test_the_exported_configuration_runs_in_sumo_and_makes_every_stop(ring, tmp_path):
    tour = ring_tour(ring[0], 100, [(90, 60), (1500, 30, (T + 900, T + 999)), (1500, 10), (600, 10), (595, 10)])
    odd = tour.calls[0]._replace(stop=replace(tour.calls[0].stop, id='<script>a"&b'))
    tour = replace(tour, calls=(odd, *tour.calls[1:]))
    copy_file(ring[1], tmp_path / "city.net.xml")
    evaluation.write_sumo_config(ring[0], [tour], tmp_path / "Mój plan+1.2.sumocfg", "city.net.xml")
    run_program("sumo", {"configuration-file": "Mój plan+1.2.sumocfg", "stop-output": "made.xml"}, tmp_path)
    made = list(ElementTree.parse(tmp_path / "made.xml").iter("stopinfo"))
    assert [stop.get("lane") for stop in made] == ["ab_0", "ab_0", "cd_0", "ab_0", "ab_0", "ab_0"]
    written = ElementTree.parse(tmp_path / "Mój plan+1.2.rou.xml")
    assert [orders.get("value") for orders in written.iter("param")] == ["", '<script>a"&b', "o2 o3", "o4", "o5", ""]
    assert float(made[1].get("started")) - T == pytest.approx(239, abs=40)
    assert float(made[2].get("ended")) == T + 940


def test_geojson_has_the_route_from_kerb_to_kerb(ring):
    document = json.loads(json.dumps(evaluation.geojson([ring_tour(ring[0], 100, [(1500, 0)])], {"o1": "Żabka"})))
    depot, route, stop = (feature["geometry"]["coordinates"] for feature in document["features"])
    assert route[0] == route[-1] == depot
    assert stop in route
    assert np.hypot(*np.diff(ring[0].to_metres(np.array(route)), axis=0).T).sum() == pytest.approx(2400, rel=0.02)
    assert document["features"][2]["properties"]["name"] == "Żabka"
