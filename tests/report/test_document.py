"""The page tells every weakness of a run, and holds together when a run is bare."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.project import write_project
from tests.report.pages import lose_stop, text_of, with_keys, with_summary
from twin import Twin
from twin.report.cost_parts import in_readable_unit
from twin.report.map_data import congestion_levels
from twin.report.page import render_page
from twin.report.vans import records_of, riskiest, vans_of
from twin.scenario.objective import WeightSettings

ONE_POLICY = '[evaluation]\nsampled_days = 0\n[[policy]]\nname = "only"\nkind = "hourly"\n'


def test_unserved_orders_breaches_and_missing_counts_come_before_the_figures(project):
    opening = text_of(project.out / "report.html").split("on a mean day")[0]
    assert "1 order unserved under “deterministic”, “robust”" in opening
    assert "<b>piano: " in opening
    assert re.search(r"“own plan” breaks \d rules?\..*130", opening)
    assert "Uncalibrated traffic." in opening


def test_the_table_agrees_with_routes_csv(project):
    routes = pd.read_csv(project.out / "routes.csv").query("evaluator == 'sumo'")
    minutes = routes.groupby("policy", sort=False)["drive_s"].sum() / 3 / 60
    assert "Driving, min a day " + " ".join(f"{mean:.1f}" for mean in minutes) in text_of(project.out / "report.html")


def test_no_folder_of_the_user_is_in_the_page(project):
    assert project.out.parent.name not in (project.out / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("key", "files", "sentence"),
    [
        ("link_times", Path("/private/times.csv"), "Plans rest on times.csv,"),
        ("profile", Path("/private/hours.csv"), "follows hours.csv."),
    ],
)
def test_a_file_is_shown_by_its_name_alone(run, words, key, files, sentence):
    text = words(with_keys(run, "traffic", **{key: files}))
    assert (sentence in text, "private" in text) == (True, False)


def test_a_stop_not_made_is_told_and_listed_even_if_sampled_days_think_it_safe(run, words):
    lose_stop(run, "robust", "=1+1", 4)
    assert re.search(r"1 stop not made on some test day under “robust”.* =1\+1: day 4", words(run))
    listed = {visit.stop.id: visit for _, visit in riskiest(vans_of(run, records_of(run), run.tours["robust"]))[0]}
    assert (listed["=1+1"].missed_runs, listed["=1+1"].figures["late_share"] < 0.05) == (1, True)


def test_the_stop_that_is_always_late_leads_the_list(run):
    (_, first), *_ = riskiest(vans_of(run, records_of(run), run.tours["own plan"]))[0]
    assert (first.stop.id, first.figures["late_share"], first.late_runs) == ("<script>", 1, 3)


def test_jams_and_a_missed_speed_are_told(run, words):
    run.results.routes.loc[run.results.routes.query("evaluator == 'sumo'").index[0], "teleports"] = 2
    speeds = {"target_speed_kmh": 20, "mean_speed_kmh": 30}
    run = with_summary(run, traffic={"lost_share_worst": 0.05}, calibration=speeds)
    text = words(with_keys(run, "traffic", mean_speed_kmh=20))
    assert "Vans got stuck under “deterministic”. SUMO teleported a van out of a jam 2 times" in text
    assert "The simulation jammed. On the worst day, 5.0 %" in text
    assert "Traffic runs at 30.0 km/h, not at 20." in text
    assert "Mean speed is fitted, not validated." in text


def test_fitted_and_held_out_counts_are_shown_apart(run, words, tmp_path):
    scores = pd.DataFrame({"use": ["fit", "fit", "check"], "observed": 100, "simulated": [100, 110, 300]})
    shares = {
        "fit": {"counts": 2, "geh_under_5": 1, "geh_under_10": 1},
        "check": {"counts": 1, "geh_under_5": 0, "geh_under_10": 0},
    }
    counts, journeys = {"given": 4, "matched": 3, **shares}, {"given": 9, "on_map": 8, "close_share": 0.75}
    run = with_summary(run, status="calibrated", calibration={"counts": counts, "journeys": journeys})
    text = words(replace(run, calibration=scores.assign(geh=[0, 1, 14])))
    assert re.search("was fitted to .* under 5 on 100 % of 2 counts.* held out .* under 5 on 0 % of 1 count,", text)
    assert "Traffic is uncertain away from the fitted counts." in text
    assert "Observed journeys: 75 % of the 8 on the map" in text
    assert "Uncalibrated" not in text
    assert re.findall(r'<circle class="(close|far)"', (tmp_path / "report.html").read_text("utf-8")) == [
        "close",
        "close",
        "far",
    ]


@pytest.mark.parametrize(
    ("source", "credited", "schematic"), [("osm", True, False), ("bbox", True, False), ("bundled", False, True)]
)
def test_the_map_is_credited_or_called_a_sketch(run, words, source, credited, schematic):
    text = words(with_keys(run, "network", **{"net": None, source: "any"}))
    assert ("OpenStreetMap contributors" in text, "Schematic map" in text) == (credited, schematic)


def test_costs_from_weights_are_restated_in_minutes_of_driving(run, words):
    cost_s = run.summary.policies["deterministic"].tested.cost
    difference_s = next(pair for pair in run.summary.comparisons[1::2] if pair.evaluator == "sumo").cost.difference
    text = words(with_keys(run, "objective", weights=WeightSettings(time=1)))
    assert re.search(r"60 an hour on duty 0.333 a km.* 5 a minute late", text)
    assert f"Cost of a day {cost_s / 60:.3g} " in text
    assert f"own plan +{difference_s / 60:.3g}: " in text
    assert "Costs are counted in minutes of driving." in text


@pytest.mark.parametrize("prices", [{"time_s": 2, "duty_s": 0}, {"time_s": 0, "duty_s": 2}, {"time_s": 1, "duty_s": 1}])
def test_a_minute_of_driving_costs_its_own_price_and_that_of_duty(run, prices):
    run = with_summary(run, unit_costs=prices, recommendation={"plan": {"cost": 600}})
    restated, unit = in_readable_unit(with_keys(run, "objective", weights=WeightSettings(time=1)))
    assert (restated.summary.recommendation.plan.cost, unit) == (5, "minutes of driving")


def test_a_low_price_on_lateness_is_pointed_out(run, words):
    assert "Lateness is priced low." not in words(run)
    run = with_summary(run, unit_costs={"late_s": 0.3})
    assert "A late minute costs 30 % of a minute of driving" in words(run)


@pytest.mark.parametrize(
    ("orders", "headline"),
    [
        ([], "There are no orders to plan."),
        ([("piano", 200, -15, 500, 0, "08:00", "09:00")], "No order can be served."),
        ([("a", 600, 815, 5, 0, "", "")], "Under “only”, 100 % of the stops are served within their window."),
    ],
)
def test_a_bare_run_gets_a_whole_page(project, grid, tmp_path, monkeypatch, orders, headline):
    """One policy and no sampled days, with no order, no order served, or one order without a window."""
    monkeypatch.setenv("TWIN_CORES", "1")
    shutil.copytree(project.out / "cache", tmp_path / "out/cache")
    scenario = write_project(tmp_path, grid, orders=orders, traffic="trips_per_day = 1000", rest=ONE_POLICY)
    scenario.write_text(scenario.read_text().replace("test_days = 3", "test_days = 1"))
    Twin(scenario, tmp_path / "out").run()
    text = text_of(tmp_path / "out/report.html")
    assert headline in text
    assert "Assumptions" in text
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_congestion_is_a_links_time_over_its_free_time_but_not_a_mere_second():
    mean_s = np.array([[100, 130, 160, 250, 300], [1, 2, 3, 3.5, 10]])
    assert congestion_levels(mean_s, np.array([100, 1])) == ["00", "10", "20", "30", "44"]


def test_the_shell_escapes_the_title_and_keeps_the_body():
    page = render_page("<b>", "<p>Body</p>")
    assert "<title>&lt;b&gt;</title>" in page
    assert "<p>Body</p>" in page
