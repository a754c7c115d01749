"""One twin, learned from journeys whose true times and spread are known."""

import datetime as dt
import shutil

import numpy as np
import pandas as pd
import pytest

from tests.command import twin
from tests.learning.city import MONDAY, H, journeys, trip, true_mean_s, working_days
from tests.pipeline.folders import edit
from tests.project import NO_SPREAD, write_orders, write_project
from tests.streets import links, lonlat
from twin import InputError, Twin
from twin.files import read_json
from twin.network import Physics, with_physics

SATURDAY, SUNDAY, LABOUR_DAY = MONDAY + dt.timedelta(5), MONDAY + dt.timedelta(6), dt.date(2025, 5, 1)
SLOW, BACK, SOUTH = ((50, 400), (750, 400)), ((750, 400), (50, 400)), ((50, 0), (750, 0))
TRAFFIC = 'trips_per_day = 3000\njourneys = "journeys.csv"'


def write_learning_project(folder, grid, table, traffic=TRAFFIC, **options):
    scenario = write_project(folder, grid, traffic=traffic, **options)
    table.to_csv(folder / "journeys.csv", index=False)
    return scenario


@pytest.fixture(scope="module")
def learned(grid, tmp_path_factory):
    """30 working days; and a Saturday and a public holiday, on which trips take 0.6 and 0.5 times as long."""
    folder = tmp_path_factory.mktemp("learned")
    others = [journeys(150, [date], factor=factor) for date, factor in ((SATURDAY, 0.6), (LABOUR_DAY, 0.5))]
    dirty = journeys(3, [MONDAY], seed=2).assign(duration_s=[0, 5000, 100], to_lon=[19.91, 19.91, 25])
    write_learning_project(folder, grid, pd.concat([journeys(3000, working_days(30)), *others, dirty]))
    Twin(folder, folder / "out").run()
    return folder


@pytest.fixture
def project(learned, tmp_path):
    return shutil.copytree(learned, tmp_path / "project")


def estimate(folder, trips):
    pd.DataFrame(trips).to_csv(folder / "trips.csv", index=False)
    return Twin(folder, folder / "out").estimate(folder / "trips.csv")


def test_estimates_meet_the_true_means_by_street_direction_and_hour(project):
    asked = [(*ends, hour * H) for ends in (SLOW, BACK, SOUTH) for hour in (8.5, 13)]
    found = estimate(project, [trip(start, end, MONDAY, depart_s) for start, end, depart_s in asked])
    assert found["mean_s"].tolist() == pytest.approx([true_mean_s(*each) for each in asked], rel=0.07)
    assert set(found["spread"]) == {"learned"}


def test_the_spread_is_recovered_and_the_ranges_hold_on_new_days(project):
    spread = read_json(project / "out/learning.json")["spread"]
    assert spread["day_sd"] == pytest.approx(0.1, rel=0.2)
    fresh = journeys(2000, working_days(40), seed=9)
    found = estimate(project, fresh.drop(columns="duration_s"))
    assert fresh["duration_s"].between(found["low_s"], found["high_s"]).mean() == pytest.approx(0.9, abs=0.035)


def test_held_out_dates_are_checked_and_dirty_rows_and_other_days_are_counted(learned):
    told = read_json(learned / "out/summary.json")["learning"]
    assert (told["dates"], told["held_out_dates"], told["other_days"]) == (24, 6, {"saturday": 150, "sunday": 150})
    assert told["journeys"] + told["check"]["journeys"] == 3000
    assert sorted(told["set_aside"].values()) == [1, 1, 1]
    assert told["check"]["mean_error_s"] < 0.17 * told["check"]["mean_observed_s"]
    report = (learned / "out/report.html").read_text(encoding="utf-8")
    assert "Where few journeys were observed" in report
    assert "The spread of driving times is an assumption" not in report


def test_a_date_gives_only_its_kind_of_day(project):
    dates = [MONDAY, MONDAY + dt.timedelta(100), SATURDAY + dt.timedelta(7), SUNDAY]
    monday, june, saturday, sunday = estimate(project, [trip(*SOUTH, date, 13 * H) for date in dates])["mean_s"]
    assert june == monday
    assert (saturday / monday, sunday / monday) == pytest.approx((0.6, 0.5), rel=0.1)


def test_rows_that_cannot_be_placed_or_read_stay_in_order_with_their_reasons(project):
    good = trip(*SOUTH, MONDAY, 2 * H)
    pd.DataFrame([good | {"to_lon": 25}, good, good | {"start": "soon"}, good]).to_csv(project / "t.csv", index=False)
    done = twin(project, "estimate", ".", "t.csv", "--out", "out")
    found = pd.read_csv(project / "out/estimates.csv")
    assert (done.returncode, list(found)[:5]) == (0, ["median_s", "mean_s", "low_s", "high_s", "reason"])
    assert found["median_s"].notna().tolist() == [False, True, False, True]
    assert "its end is over 300 m" in found["reason"][0]
    assert "not a time of day" in found["reason"][2]
    assert (project / "out/report.html").exists()


def test_both_evaluators_and_the_plan_meet_the_learned_times(project):
    """From the depot at one end of the southern street to an order at the other: 700 m at 5 m/s, where SUMO has 10."""
    write_orders(project / "orders.csv", [("far", 750, -5, 1, 0, "12:20", "12:40")])
    scenario, depot = project / "scenario.toml", "depot = {{ lon = {:.6f}, lat = {:.6f} }}"
    edit(scenario.parent, depot.format(*lonlat(-15, 200)), depot.format(*lonlat(50, -5)))
    edit(project, "07:00-11:00", "11:00-15:00")
    edit(project, "test_days = 3", "test_days = 2")
    edit(scenario.parent, "[planning]", "[evaluation]\ndraws = 60\n[planning]")
    city = Twin(project, project / "out")
    city.replay()
    results = city._store.get(city._run.graph.evaluation.results)
    arrivals = results.stops.merge(results.routes, on=["policy", "evaluator", "day", "draw", "vehicle"])
    driving_s = (arrivals["arrival_s"] - arrivals["depart_s"]).groupby(arrivals["evaluator"])
    assert driving_s.mean().to_dict() == pytest.approx(dict.fromkeys(["sampled", "simpy", "sumo"], 140), rel=0.08)
    assert (driving_s.std() / driving_s.mean()).tolist() == pytest.approx([0.18] * 3, rel=0.3)
    problem = read_json(project / "out/problems/robust.json")
    assert np.array(problem["time_s"])[0, 1] > 150, "the deviations hold the learned spread"


def test_a_roadwork_acts_on_top_of_what_was_learned(project):
    """Half speed on 350 m of the trip would add 35 s at the limit, but SUMO has learned a slower street."""
    asked = [trip(*SOUTH, MONDAY, hour * H) for hour in (11, 14)]
    usual_s = estimate(project, asked)["mean_s"]
    works = '[[traffic.roadwork]]\nroad = "ab"\nstart = "13:00"\nend = "16:00"\nspeed_factor = 0.5\n[fleet]'
    edit(project, "[fleet]", works)
    before_s, during_s = estimate(project, asked)["mean_s"] - usual_s
    assert abs(before_s) < 5
    assert 38 < during_s < true_mean_s(*SOUTH, 14 * H) / 2


def test_traffic_alone_needs_no_fleet_and_few_dates_leave_the_days_assumed(grid, tmp_path):
    scenario = write_learning_project(tmp_path, grid, journeys(200, working_days(2), day_sd=0))
    scenario.write_text(scenario.read_text().partition("[fleet]")[0])
    found = estimate(tmp_path, [trip(*SOUTH, date, 13 * H) for date in (MONDAY, SUNDAY)])
    assert found["mean_s"].tolist() == pytest.approx([140, 140], rel=0.12)
    assert (found["spread"][0], found["note"][0]) == ("learned within days", "")
    assert "knows no Sunday" in found["note"][1]
    assert twin(tmp_path, "calibrate", ".", "--out", "out").returncode == 0
    assert read_json(tmp_path / "out/learning.json")["check"]["journeys"] == 40
    with pytest.raises(InputError, match="fleet"):
        Twin(tmp_path, tmp_path / "out").plan()


@pytest.mark.parametrize("count", [1, 12])
def test_a_handful_of_journeys_is_learned_from_with_a_warning_and_an_assumed_spread(grid, tmp_path, count):
    write_learning_project(tmp_path, grid, journeys(count, [MONDAY]))
    city = Twin(tmp_path, tmp_path / "out")
    assert any("rest mostly on the simulation" in warning for warning in city.check())
    assert city.run_without_replay()["spread"] == "assumed"


def test_without_journeys_the_spread_is_assumed_unless_it_is_written_as_0(grid, tmp_path):
    """On empty streets, where SUMO gives none. A roadwork there finds nobody to move."""
    works = '[[traffic.roadwork]]\nroad = "hi"\nstart = "00:00"\nend = "24:00"'
    write_project(tmp_path, grid, traffic=f"trips_per_day = 0\n{NO_SPREAD}\n{works}")
    [plain] = estimate(tmp_path, [trip(*SOUTH, MONDAY, 13 * H)]).to_dict("records")
    edit(tmp_path, NO_SPREAD, "")
    [real] = estimate(tmp_path, [trip(*SOUTH, MONDAY, 13 * H)]).to_dict("records")
    network = with_physics(grid[0], Physics())
    [turn_s] = network.turn_delay_s[network.turn_index(links(network, "ab"), links(network, "bc"))]
    empty_s = 70 + turn_s + network.trip_ends_s  # 700 m, the junction between, and parking
    assert (plain["low_s"], plain["high_s"], real["mean_s"]) == pytest.approx([empty_s] * 3, abs=1)
    assert real["high_s"] > 3 * real["low_s"]
    assert real["spread"] == "assumed"


def test_journeys_may_only_be_checked_against_and_a_weekend_log_is_refused_for_a_working_day(grid, tmp_path):
    scenario = write_learning_project(tmp_path, grid, journeys(50, [SATURDAY]))
    with pytest.raises(InputError, match='set \\[traffic\\] day = "saturday"'):
        Twin(tmp_path, tmp_path / "out").check()
    edit(scenario.parent, "[traffic]", "[traffic]\nlearn = false")
    Twin(tmp_path, tmp_path / "out").calibrate()
    assert read_json(tmp_path / "out/calibration.json")["journeys"]["on_map"] == 50
    assert not (tmp_path / "out/learning.json").exists()
