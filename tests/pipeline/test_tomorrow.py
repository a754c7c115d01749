"""New orders on a twin that is already there: the report without SUMO, cleaning the cache, and what-ifs."""

import pandas as pd
import pytest

from tests.command import twin
from tests.project import ORDERS, write_orders, write_project
from twin import InputError, Twin, simulator
from twin.files import read_json
from twin.pipeline.cleaning import clean_cache


def stored(project):
    return {path.relative_to(project) for path in project.glob("out/cache/*/*/")}


def test_new_orders_reach_the_report_without_sumo(project, monkeypatch):
    write_orders(project / "orders.csv", ORDERS[1:])
    monkeypatch.delattr(simulator, "_start")
    summary, out = Twin(project, project / "out").run_without_replay(), project / "out"
    assert (summary["replayed"], summary["recommendation"]["evaluator"]) == (False, "simpy")
    assert set(pd.read_csv(out / "stops.csv")["evaluator"]) == {"simpy"}
    assert len(pd.read_csv(out / "promises.csv")) == 2 * 4
    assert list(out.glob("run_sheets/robust/*.csv"))
    report = (out / "report.html").read_text(encoding="utf-8")
    assert "Not replayed in SUMO" in report
    assert "as they did in SUMO" not in report


def test_the_command_says_that_nothing_was_replayed_and_a_whole_run_takes_that_back(project):
    assert "Not replayed" in twin(project, "run", ".", "--out", "out", "--no-replay").stdout
    assert Twin(project, project / "out").run()["replayed"]
    assert "Not replayed" not in (project / "out/report.html").read_text(encoding="utf-8")


def test_cleaning_drops_yesterdays_plans_and_keeps_all_that_today_needs(project, rerun):
    yesterday = stored(project)
    write_orders(project / "orders.csv", ORDERS[1:])
    rerun()
    both, results = stored(project), (project / "out/summary.json").read_bytes()
    cleaned = clean_cache(project / "out")
    dropped = both - stored(project)
    assert cleaned.results == len(dropped)
    assert dropped < yesterday
    assert {"routing", "replay", "report"} <= {path.parent.name for path in dropped}
    assert not rerun()
    assert (project / "out/summary.json").read_bytes() == results


def test_cleaning_refuses_a_cache_that_does_not_say_what_is_needed(project):
    before = stored(project)
    (project / "out/cache/needed-by-run.json").write_text("{", encoding="utf-8")
    with pytest.raises(InputError, match="run it again"):
        clean_cache(project / "out")
    assert stored(project) == before
    done = twin(project, "clean", "nowhere")
    assert (done.returncode, "no cache here" in done.stderr, (project / "nowhere").exists()) == (2, True, False)


def test_the_report_of_a_closed_street_shows_where_its_traffic_went(grid, tmp_path):
    works = '[[traffic.roadwork]]\nroad = "Street be"\nstart = "00:00"\nend = "24:00"'
    scenario = write_project(tmp_path, grid, traffic=f"trips_per_day = 6000\nreaction = true\n{works}")
    Twin(scenario, tmp_path / "out").run_without_replay()
    changes = pd.read_csv(tmp_path / "out/traffic_changes.csv").set_index("link")
    assert changes.loc["be", "moved_vehicles"] < -20
    assert changes.loc["be", "now_vehicles"] == 0
    assert changes.loc[["ad", "cf"], "moved_vehicles"].sum() > 20
    assert "Where the traffic went" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert read_json(tmp_path / "out/summary.json")["traffic"]["lost_share_worst"] == 0
    assert "of the true change" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
