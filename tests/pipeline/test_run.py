"""A whole run: its files, and what later runs reuse."""

import json

import pandas as pd
import pytest
import xarray as xr

from tests.pipeline.folders import edit
from tests.project import ORDERS, POLICIES, write_orders, write_project
from twin import InputError, Twin, routing

CONTRACT = {
    "calibration.csv": "site,start,use,observed,simulated,geh",
    "days.csv": "day,role,trips,teleports,never_inserted,mean_speed_kmh",
    "stops.csv": "policy,evaluator,day,vehicle,order,planned_start_s,arrival_s,start_s,early_s,late_s,served",
    "routes.csv": "policy,evaluator,day,vehicle,drive_s,distance_m,duty_s",
}


def table(folder, name):
    return pd.read_csv(folder / "out" / name, dtype={"order": str}, keep_default_na=False, na_values="")


def test_a_run_writes_every_file_of_the_contract(finished):
    for name, header in CONTRACT.items():
        assert (finished / "out" / name).read_text(encoding="utf-8").startswith(header)
    with xr.open_dataset(finished / "out/cube.nc") as cube:
        assert all(cube[name].dims == ("link", "hour") for name in ("mean_s", "std_s", "max_s"))
        assert (cube.sizes["day"], cube.attrs["calibration"]) == (2, "uncalibrated")
    assert "<html" in (finished / "out/report.html").read_text(encoding="utf-8")
    summary = json.loads((finished / "out/summary.json").read_text(encoding="utf-8"))
    assert (summary["format"], summary["status"], list(summary["policies"])) == (
        1,
        "uncalibrated",
        ["deterministic", "robust"],
    )


def test_every_order_is_driven_on_every_test_day_by_both_evaluators(finished):
    days, stops = table(finished, "days.csv"), table(finished, "stops.csv")
    assert set(stops["day"]) == set(days["day"][days["role"] == "test"]) == {3, 4, 5}
    assert stops["served"].all()
    assert (
        stops.groupby(["policy", "evaluator", "day"])["order"].agg(sorted).tolist()
        == [sorted(o[0] for o in ORDERS)] * 12
    )
    routes = table(finished, "routes.csv").groupby("evaluator")[["drive_s", "distance_m"]].sum()
    assert routes.loc["simpy"].tolist() == pytest.approx(routes.loc["sumo"].tolist(), rel=0.05)


def test_the_exported_problem_prices_the_plan_and_its_links_give_its_length(finished):
    plan = routing.read_plan(finished / "out/plans/robust.json")
    verdict = routing.check_plan(routing.read_problem(finished / "out/problems/robust.json"), plan)
    assert (verdict.objective, verdict.breaches) == (pytest.approx(plan.objective), ())
    driven = table(finished, "routes.csv").query("policy == 'robust' and evaluator == 'sumo' and day == 3")
    assert driven["distance_m"].sum() == pytest.approx(verdict.distance_m)


def test_a_second_run_in_a_moved_folder_computes_nothing(rerun):
    assert not rerun()


def test_spelling_out_a_default_simulates_nothing(project, rerun):
    edit(project, "test_days = 3", "test_days = 3\ndemand_factor = 1\nvariation.incident_min = 45")
    assert not rerun()


def test_new_orders_simulate_no_day_again(project, rerun):
    write_orders(project / "orders.csv", ORDERS[:3])
    assert "Simulating days" not in rerun()
    assert set(table(project, "stops.csv")["order"]) == {"007", "NA", "c"}


def test_more_days_simulate_only_the_new_ones(project, rerun):
    before = table(project, "days.csv")["trips"].tolist()
    edit(project, "\ndays = 2", "\ndays = 3")
    assert rerun("simulate")["Simulating days"] == 1
    after = table(project, "days.csv")["trips"].tolist()
    assert after[:2] + after[3:] == before


def test_test_days_never_reach_a_plan(project, rerun):
    edit(project, "test_days = 3", "test_days = 1")
    assert not {"Building the cube", "Finding paths", "Planning routes"} & set(rerun("plan"))


def test_a_dropped_policy_leaves_the_folder_unless_its_plan_is_now_an_input(project, rerun):
    edit(project, POLICIES, '[[policy]]\nname = "mine"\nkind = "given"\nfile = "out/plans/robust.json"')
    before = table(project, "stops.csv").query("policy == 'robust' and evaluator == 'simpy'")
    rerun("evaluate")
    after = table(project, "stops.csv")
    assert set(after["policy"]) == {"mine"}
    assert after["order"].tolist() == before["order"].tolist()
    assert sorted(file.name for file in (project / "out/plans").iterdir()) == ["mine.json", "robust.json"]


def test_a_given_plan_that_breaks_rules_is_still_replayed_and_never_recommended(project, rerun):
    (project / "mine.csv").write_text("vehicle,order\n" + "".join(f"Ford,{o[0]}\n" for o in reversed(ORDERS)))
    edit(project, POLICIES, POLICIES + '\n[[policy]]\nname = "mine"\nkind = "given"\nfile = "mine.csv"')
    summary = Twin(project, project / "out").run()
    assert any("capacity" in breach for breach in summary["policies"]["mine"]["breaches"])
    assert summary["recommendation"]["policy"] != "mine"
    driven = table(project, "stops.csv").query("policy == 'mine' and evaluator == 'sumo' and day == 3")
    assert (driven["order"].tolist(), driven["served"].all()) == ([o[0] for o in reversed(ORDERS)], True)


def test_policies_differ_only_in_their_travel_times(project, rerun):
    kinds = {"hourly": "", "padded": "factor = 1.5"}
    more = "".join(f'\n[[policy]]\nname = "{kind}"\nkind = "{kind}"\n{key}' for kind, key in kinds.items())
    edit(project, POLICIES, POLICIES + more + '\n[[policy]]\nname = "max"\nkind = "robust"\ngamma = "max"')
    rerun("plan")
    problems = {file.stem: routing.read_problem(file) for file in (project / "out/problems").iterdir()}
    time_s = {name: problem.travels[0].time_s.sum() for name, problem in problems.items()}
    assert time_s["padded"] == pytest.approx(1.5 * time_s["deterministic"], rel=0.01)
    assert time_s["hourly"] < time_s["robust"] < time_s["max"]


def test_weights_become_one_set_of_unit_costs(project):
    edit(
        project,
        "[planning]",
        "[objective]\nweights = { time = 0.3, distance = 0.1, early = 0.1, late = 0.5 }\n[planning]",
    )
    costs = Twin(project, project / "out").evaluate().routes["cost"]
    assert table(project, "routes.csv")["cost"].tolist() == pytest.approx(costs.tolist(), rel=1e-9), (
        "small, not rounded"
    )
    first, second = (routing.read_problem(file).fleet[0].costs for file in (project / "out/problems").iterdir())
    assert first == second
    assert (first.early_s, first.late_s) == pytest.approx((0.1 / (5 * 1800), 0.5 / (5 * 3600)))


def test_no_orders_give_an_empty_plan_and_a_report(project):
    write_orders(project / "orders.csv", ())
    summary = Twin(project, project / "out").run()
    assert (summary["recommendation"], summary["policies"]["robust"]["vehicles"]) == (None, 0)
    assert table(project, "stops.csv").empty


def test_measured_link_times_stand_in_for_training_days(grid, tmp_path):
    (tmp_path / "times.csv").write_text("link,hour,mean_s,deviation_s\nab,8,95,20\n")
    twin = Twin(
        write_project(tmp_path, grid, traffic='trips_per_day = 100\nlink_times = "times.csv"'), tmp_path / "out"
    )
    assert twin.evaluate().stops["served"].all()
    assert set(table(tmp_path, "days.csv")["role"]) == {"test"}
    assert twin.simulate()["mean_s"].sel(link="ab", hour=8).item() == 95


def test_vans_avoid_a_road_that_a_what_if_closes(finished, grid, tmp_path):
    def links_driven(folder):
        plan = routing.read_plan(folder / "out/plans/robust.json")
        return {
            link
            for route in plan.routes
            for path in (*(v.links for v in route.stops), route.return_links)
            for link in path
        }

    works = 'trips_per_day = 3000\nroadwork = [{ road = "street be", start = "06:00", end = "12:00" }]'
    Twin(write_project(tmp_path, grid, traffic=works), tmp_path / "out").plan()
    assert {"be", "eb"} & links_driven(finished)
    assert not {"be", "eb"} & links_driven(tmp_path)


def test_calibration_scores_counts_and_journeys_and_lists_the_unmatched(grid, tmp_path):
    rows = "a,de,08:00,09:00,120,fit\nb,ef,08:00,09:00,90,check\nc,zz,08:00,09:00,50,fit\n"
    (tmp_path / "counts.csv").write_text("site,link,start,end,vehicles,use\n" + rows)
    (tmp_path / "log.csv").write_text(
        "from_lon,from_lat,to_lon,to_lat,departure,duration_s\n19.901,49.9999,19.91,49.9999,08:00,70\n"
    )
    traffic = 'counts = "counts.csv"\njourneys = "log.csv"\nlearn = false\nmean_speed_kmh = 28\nstreets = "mapped"'
    twin = Twin(write_project(tmp_path, grid, traffic=traffic), tmp_path / "out")
    scores = twin.calibrate()
    assert (scores["use"].tolist(), scores["geh"][0] < 3) == (["fit", "check"], True)
    assert table(tmp_path, "unmatched_counts.csv")["site"].tolist() == ["c"]
    figures = json.loads((tmp_path / "out/calibration.json").read_text(encoding="utf-8"))
    assert (figures["status"], figures["journeys"]["close_share"]) == ("calibrated", 1)
    assert any("1 of 3 counts match no link" in warning for warning in twin.check())


def test_a_result_never_overwrites_an_input(project):
    (project / "orders.csv").replace(project / "out/places.csv")
    edit(project, '"orders.csv"', '"out/places.csv"')
    with pytest.raises(InputError, match="overwrite this input"):
        Twin(project, project / "out").evaluate()
    assert len(pd.read_csv(project / "out/places.csv")["lon"]) == len(ORDERS)


def test_someone_elses_network_and_demand_run_as_they_are(outside_data, tmp_path):
    wildau = outside_data / "wildau"
    (tmp_path / "orders.csv").write_text("id,lon,lat,delivery,window_start,window_end\na,13.632,52.319,1,15:20,15:40\n")
    (tmp_path / "scenario.toml").write_text(f"""
        network.net = '{wildau / "wildau.net.xml.gz"}'
        traffic.routes = '{wildau / "flows.rou.xml"}'
        traffic.counts = '{wildau / "counts.xml"}'
        traffic.days = 1
        traffic.test_days = 1
        fleet = {{ depot = {{ lon = 13.615, lat = 52.321 }}, hours = "15:00-16:00", vehicles = 1, capacity = 9 }}
        orders.file = "orders.csv"
        """)
    twin = Twin(tmp_path, tmp_path / "out")
    assert twin.replay().stops["served"].all()
    assert (twin.calibrate()["geh"] < 5).mean() > 0.8
    assert table(tmp_path, "repairs.csv").empty
