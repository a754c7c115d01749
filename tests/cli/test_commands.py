"""The command as a user runs it: its output and its exit status."""

import json
import re
from pathlib import Path

import pytest

from tests.command import twin
from tests.project import ORDERS, write_project
from twin.bundled import bundled_campaigns
from twin.cli import stages


def test_a_run_prints_the_comparison_and_an_unserved_order_gives_status_3(grid, tmp_path):
    write_project(tmp_path, grid, orders=[*ORDERS[1:], ('[red]<a"&b>', 200, -15, 500, 0, "08:00", "09:00")])
    assert twin(tmp_path, "check", "scenario.toml").returncode == 0
    done = twin(tmp_path, "run", "scenario.toml", "--out", "Łódź", PYTHONIOENCODING="ascii")
    assert done.returncode == 3
    for text in (
        "UNCALIBRATED",
        "On time",
        "SimPy against SUMO",
        'Unserved under deterministic, robust: [red]<a"&b>',
        "report.html",
    ):
        assert text in done.stdout
    assert r"\u0141\xf3d\u017a" in done.stdout, "letters that the terminal lacks are spelled out"


def test_bad_input_gives_status_2_and_one_message(grid, tmp_path):
    write_project(tmp_path, grid, traffic="tests_days = 2")
    done = twin(tmp_path, "run", "scenario.toml", "--out", "out")
    assert (done.returncode, done.stdout) == (2, "")
    assert "test_days" in done.stderr
    assert not (tmp_path / "out").exists()


def test_solve_plans_the_example_problem(tmp_path):
    problem = {"format": 1, "time_s": [[0, 300], [320, 0]], "distance_m": [[0, 2000], [2100, 0]], "vehicles": 5}
    stop = {"id": "a", "delivery": 10, "pickup": 0, "service_s": 300, "window_s": [28800, 32400]}
    problem |= {"capacity": 1000, "depot_window_s": [21600, 75600], "stops": [stop | {"hard_window_s": [27000, 36000]}]}
    problem["unit_costs"] = {"time_s": 1, "distance_m": 0.02, "early_s": 0.5, "late_s": 3}
    (tmp_path / "problem.json").write_text(json.dumps(problem))
    assert (
        twin(tmp_path, "solve", "problem.json", "--seconds", "0.2", "--seed", "1", "--out", "plan.json").returncode == 0
    )
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert (plan["objective"], plan["routes"][0]["depart_s"]) == (pytest.approx(702), 28500)


def test_a_newcomer_is_told_what_the_policies_are_and_what_to_try(grid, tmp_path, monkeypatch, capsys):
    write_project(tmp_path, grid)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(stages, "bundled_scenarios", lambda: {"scenario.toml"})
    stages.run_stage("report", "scenario.toml", Path("my results"))
    told = capsys.readouterr().out
    assert "“deterministic” plans with daily mean" in told
    assert "twin serve scenario.toml --out 'my results'" in told
    assert re.search(r"twin campaign (\S+)", told)[1] in bundled_campaigns()
