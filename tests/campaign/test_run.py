import errno
import os
import pickle
import shutil
from collections import Counter

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.campaign.campaigns import Serial, run, write_campaign
from tests.command import twin
from tests.project import ORDERS, write_orders
from twin import Twin, policies, routing
from twin.campaign import load_campaign, preview_campaign
from twin.errors import DiskError, InputError, TwinError
from twin.pipeline import Progress

GRID = "[grid]\nfleet.vehicles = [2, 3]\npolicy.robust.gamma = [1, 'max']"


def files_under(folder):
    return {file: file.stat().st_mtime_ns for file in folder.rglob("*")}


def test_a_cell_gives_the_figures_of_a_plain_run_in_both_evaluators(project):
    _, rows = run(write_campaign(project, "[set]\nsumo = true\nevaluation.service_cv = 0.2"))
    scenario = project / "scenario.toml"
    scenario.write_text(scenario.read_text().replace("[evaluation]", "[evaluation]\nservice_cv = 0.2"))
    plain, keys = Twin(scenario, project / "out").replay(), ["policy", "evaluator", "day"]
    ours = rows[rows["evaluator"] != "sampled"].set_index(keys).sort_index()
    assert len(ours) == 2 * 2 * 3
    for table, columns in ((plain.routes, ["drive_s", "distance_m", "cost"]), (plain.stops, ["late_s", "early_s"])):
        pd.testing.assert_frame_equal(ours[columns], table.groupby(keys)[columns].sum())


def test_shared_steps_run_once_and_a_preview_foretells_them_without_writing(project):
    file, cluster = write_campaign(project, GRID + "\ntraffic.test_days = [4]"), Serial()
    before = files_under(project)
    preview = preview_campaign(load_campaign(file), project / "out", Progress())
    assert files_under(project) == before
    tally, rows = run(file, cluster)
    # One more test day; paths for each new Γ; robust plans for each cell, and a deterministic one for three vans.
    assert tally.steps == preview.steps == {"days": 1, "paths": 2, "routing": 5, "simpy": 4, "rows": 4}
    assert max(Counter(cluster.steps).values()) == 1
    assert len(rows) == 4 * 2 * (4 + 2)
    assert not rows.duplicated(["cell", "policy", "evaluator", "day"]).any()
    assert rows["policy.robust.gamma"].unique().tolist() == ["1", "max"]


def test_a_second_run_computes_nothing_and_a_grown_grid_only_its_new_cells(project):
    _, first = run(write_campaign(project, "[grid]\nfleet.vehicles = [3]"))
    tally, again = run(project / "campaign.toml", cluster=object())  # which could run nothing
    assert not tally.steps
    pd.testing.assert_frame_equal(first, again)
    tally, grown = run(write_campaign(project, "[grid]\nfleet.vehicles = [3, 4]"))
    assert (list(tally.fresh), tally.steps) == ([2], {"routing": 2, "simpy": 1, "rows": 1})
    pd.testing.assert_frame_equal(grown[grown["cell"] == 1], first)


def test_damaged_rows_are_computed_again(project):
    _, first = run(project / "campaign.toml")
    next((project / "out/cache/rows").glob("*/*.parquet")).write_bytes(b"cut sh")
    tally, again = run(project / "campaign.toml")
    assert tally.steps == {"rows": 1}
    pd.testing.assert_frame_equal(first, again)


def test_the_table_has_the_documented_columns_and_its_format(project):
    _, rows = run(write_campaign(project, "[grid]\nseed = [1]"))
    totals = "drive_s distance_m duty_s overtime_s co2_kg cost late_s early_s late_stops early_stops missed_stops"
    first = f"study cell seed error policy evaluator day {totals} orders unserved routes auto_value"
    costs = "duty_cost overtime_cost driving_cost distance_cost van_cost early_cost late_cost missed_cost"
    later = f"skipped skip_cost work wait_s break_s reloads {costs} hard_misses on_time_stops routes_by_type order_set"
    later += " energy_cost zone_cost hub_cost energy_kwh below_reserve"
    assert " ".join(rows) == f"{first} {later}"
    assert pq.read_schema(project / "out/results.parquet").metadata == {b"freight-twin-format": b"1"}


def test_a_damaged_table_is_written_again_but_a_newer_one_is_left_alone(project):
    file, results = project / "campaign.toml", project / "out/results.parquet"
    first = pd.read_parquet(results)
    results.write_bytes(results.read_bytes()[:100])
    pd.testing.assert_frame_equal(run(file)[1], first)
    pq.write_table(pa.table({"new": [1]}, metadata={"freight-twin-format": "2"}), results)
    for attempt in (lambda: run(file), lambda: preview_campaign(load_campaign(file), project / "out", Progress())):
        with pytest.raises(InputError, match=r"newer format 2.*upgrade"):
            attempt()
    assert list(pd.read_parquet(results)) == ["new"]


@pytest.mark.parametrize("full_at", ["a cell", "the table"])
def test_a_full_disk_stops_the_campaign_at_once_and_loses_nothing(project, monkeypatch, full_at):
    results, write_table, writes = project / "out/results.parquet", pq.ParquetWriter.write_table, []
    before = results.read_bytes()

    def write_or_fail(writer, *arguments, **options):
        if full_at == "a cell" or "results.parquet" in str(writer.where):
            writes.append(writer.where)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        write_table(writer, *arguments, **options)

    file = write_campaign(project, "[grid]\nevaluation.sampled_days = [2, 0, 1]")
    with monkeypatch.context() as patch:
        patch.setattr(pq.ParquetWriter, "write_table", write_or_fail)
        with pytest.raises(OSError, match="No space left"):
            run(file)
    assert (len(writes), results.read_bytes()) == (1, before)
    assert not list((project / "out").rglob("*partial*"))
    tally, rows = run(file)
    assert (tally.failed, rows.groupby("cell").size().tolist()) == ({}, [10, 6, 8])
    assert tally.steps["rows"] == (2 if full_at == "a cell" else 0)


def test_a_disk_too_full_for_generated_orders_is_not_blamed_on_the_cell(project, monkeypatch):
    def refuse(frame, path):
        raise DiskError("no room")

    monkeypatch.setattr("twin.campaign.prepare.write_csv", refuse)
    with pytest.raises(DiskError):
        run(write_campaign(project, "[set]\ngenerate.customers = 2"))


def test_a_second_campaign_in_the_folder_is_turned_away_and_the_first_goes_on(project):
    class Interrupted(Serial):
        def start(self, task, marker):
            with pytest.raises(TwinError, match="another run is using this folder"):
                run(project / "campaign.toml")
            return super().start(task, marker)

    tally, rows = run(write_campaign(project, "[set]\nevaluation.sampled_days = 0"), Interrupted())
    assert (tally.failed, tally.steps["rows"], len(rows)) == ({}, 1, 6)


def test_paths_may_hold_spaces_commas_and_polish_letters(project):
    folder = project.rename(project.with_name("Łódź, zażółć #1 50%"))
    (folder / "out").rename(folder / "wyniki, próba 2")
    write_orders(folder / "środa, rano.csv")
    file = write_campaign(folder, "[set]\nsumo = true\n[grid]\norders.file = ['środa, rano.csv']")
    tally, rows = run(file, out="wyniki, próba 2")
    assert (tally.failed, set(rows["orders.file"])) == ({}, {"środa, rano.csv"})
    assert rows.query("evaluator == 'sumo'")["missed_stops"].tolist() == [0] * 6
    assert "środa, rano.csv" in (folder / "wyniki, próba 2/report.html").read_text(encoding="utf-8")


def test_bad_input_fails_its_own_cell_before_anything_is_simulated_for_it(project):
    write_orders(project / "far.csv", [("<b>x", 90_000, 0, 1, 0, "08:00", "09:00")])
    (project / "broken.csv").write_text("id,lon\n")
    tally, rows = run(write_campaign(project, "[grid]\norders.file = ['far.csv', 'orders.csv', 'broken.csv']"))
    causes = rows.groupby("cell")["error"].first()
    assert "off the map" in causes[1]
    assert '"lat"' in causes[3]
    assert rows.groupby("cell").size().tolist() == [1, 10, 1]
    assert (list(tally.failed), tally.steps) == ([1, 3], {})
    page = (project / "out/report.html").read_text()
    assert "1 of 3 cells finished" in page
    assert "&lt;b&gt;x" in page
    assert "not calibrated against this city’s counts or trips" in page


def test_a_failed_step_fails_the_cells_that_need_it_and_is_tried_again_next_time(project, monkeypatch):
    solve, tried = routing.solve, []

    def fail_with_three_vans(problem, *others, **options):
        tried.append(problem.fleet[0].count)
        return 1 / 0 if problem.fleet[0].count == 3 else solve(problem, *others, **options)

    file = write_campaign(project, "[grid]\nfleet.vehicles = [3, 4]\nevaluation.sampled_days = [0, 1]")
    with monkeypatch.context() as patch:
        patch.setattr(routing, "solve", fail_with_three_vans)
        tally, rows = run(file)
    assert tried == [3, 3, 4, 4]  # once for each policy, though two cells need each plan
    assert rows["error"].dropna().tolist() == ["ZeroDivisionError: division by zero"] * 2
    assert list(tally.failed) == [1, 2]
    tally, rows = run(file)
    assert (list(tally.fresh), tally.failed, rows["error"].count()) == ([1, 2], {}, 0)


def test_gamma_may_be_a_word_beside_numbers_and_a_risk_may_vary(project):
    text = """[set]
    policy = [{ name = "robust", kind = "robust", gamma = 0 }, { name = "days", kind = "stochastic" }]
    [grid]
    policy.robust.gamma = [2.5, "auto"]
    policy.days.risk = ["mean", "worst"]"""
    tally, rows = run(write_campaign(project, text))
    assert (tally.failed, tally.steps["tuning"], tally.steps["routing"]) == ({}, 1, 4)
    cells = rows[["policy.robust.gamma", "policy.days.risk"]].drop_duplicates().to_numpy().tolist()
    assert cells == [["2.5", "mean"], ["2.5", "worst"], ["auto", "mean"], ["auto", "worst"]]
    tuned = (rows["policy.robust.gamma"] == "auto") & (rows["policy"] == "robust")
    [scores] = map(pd.read_parquet, (project / "out/cache/tuning").glob("*/scores.parquet"))
    assert set(rows["auto_value"][tuned]) == {policies.best_value(scores)}
    assert rows["auto_value"][~tuned].isna().all()
    page = (project / "out/report.html").read_text(encoding="utf-8").replace("\u00a0", " ")
    assert "policy.robust.gamma = auto, policy.days.risk = worst" in page


def test_a_failed_tuning_spares_the_cells_that_only_share_other_paths(project, monkeypatch):
    monkeypatch.setattr(policies, "cross_validate", lambda *_: 1 / 0)
    write_orders(project / "orders.csv", ORDERS[:2])
    tally, _ = run(write_campaign(project, "[grid]\npolicy.robust.gamma = ['auto', 1]"))
    assert list(tally.failed) == [1]


def test_plans_without_routes_still_have_their_rows(project):
    write_orders(project / "none.csv", [])
    write_orders(project / "heavy.csv", [(*ORDERS[0][:3], 999, *ORDERS[0][4:])])
    tally, rows = run(write_campaign(project, "[set]\nsumo = true\n[grid]\norders.file = ['none.csv', 'heavy.csv']"))
    assert (tally.failed, tally.unserved) == ({}, 1)
    assert rows.groupby("cell")["unserved"].agg(["size", "max"]).to_numpy().tolist() == [[16, 0], [16, 1]]
    assert not rows["drive_s"].any()


def test_generated_orders_are_kept_and_cells_share_their_sumo_runs(project):
    text = "cells_per_replay = 3\n[set]\nsumo = true\ngenerate.delivery = [1, 9]\ngenerate.pickup_share = 0\n"
    file = write_campaign(project, text + "[grid]\ngenerate.customers = [2, 4]\ndraw = [1, 2]")
    preview = preview_campaign(load_campaign(file), project / "out", Progress())
    tally, rows = run(file)
    assert tally.steps == preview.steps
    assert tally.steps["replay"] == 2 * 3
    assert [len(pd.read_csv(project / "out" / name)) for name in rows["orders_file"].unique()] == [2, 2, 4, 4]
    totals = rows.pivot_table(["distance_m", "drive_s"], ["cell", "policy"], "evaluator")
    assert totals["distance_m", "sumo"].tolist() == pytest.approx(totals["distance_m", "simpy"].tolist())
    assert totals["drive_s", "sumo"].tolist() == pytest.approx(totals["drive_s", "simpy"].tolist(), rel=0.2)


def test_a_preview_of_a_new_folder_does_not_make_it(project):
    campaign = load_campaign(write_campaign(project, "[set]\ngenerate.customers = 3"))
    assert preview_campaign(campaign, project / "new", Progress()).steps["days"] == 5
    assert not (project / "new").exists()


def test_an_input_that_changes_under_a_worker_is_not_stored_under_the_old_key(project):
    class Editing(Serial):
        def start(self, task, marker):
            with (project / "grid.net.xml").open("a") as file:
                file.write("\n")
            return super().start(pickle.loads(pickle.dumps(task)), marker)

    tally, _ = run(write_campaign(project, "[set]\nfleet.vehicles = 3"), Editing())
    assert "other input files" in tally.failed[1][1]


def test_a_worker_that_sees_another_folder_stops_the_campaign(project, tmp_path):
    class Elsewhere(Serial):
        def start(self, task, marker):
            return super().start(task, tmp_path / "its own disk" / marker.name)

    shutil.rmtree(project / "out/cache/rows")
    with pytest.raises(TwinError, match="must share the folder of results"):
        run(project / "campaign.toml", Elsewhere())


def test_cleaning_keeps_the_last_campaigns_steps_and_drops_an_earlier_ones(project):
    for vehicles in (3, 4):
        run(write_campaign(project, f"[grid]\nfleet.vehicles = [{vehicles}]"))
    assert twin(project, "clean", "out").returncode == 0
    assert not run(project / "campaign.toml")[0].steps
    assert run(write_campaign(project, "[grid]\nfleet.vehicles = [3]"))[0].steps["routing"] == 2
