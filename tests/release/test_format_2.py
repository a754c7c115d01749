"""What format 2 stored still opens whole, and a day that was re-planned in it can be taken further."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.campaign import campaigns
from tests.command import twin
from tests.release.test_samples import document, key_paths, layout
from twin import Twin, routing
from twin.campaign.results import read_study
from twin.cube import open_cube
from twin.scenario import load_scenario

SAMPLE = Path(__file__).parent / "format-2"
STORED = SAMPLE / "out"


@pytest.fixture(scope="module")
def again(tmp_path_factory):
    """The stored folder, after today's version has re-planned its day once more, and then run in it."""
    folder = shutil.copytree(SAMPLE, tmp_path_factory.mktemp("again") / "project")
    replan = "replan . --policy live --progress progress.csv --now 09:00"
    assert twin(folder, *replan.split(), "--out", "out").returncode == 0
    (folder / "out/replanned").rename(folder / "replanned")
    (folder / "out/results.parquet").unlink()
    today = Twin(folder, folder / "out")
    today.run()
    today.estimate(folder / "trips.csv")
    campaigns.run(folder / "campaign.toml")
    (folder / "replanned").rename(folder / "out/replanned")
    return folder / "out"


def test_todays_files_keep_every_column_key_and_variable(again):
    names = [file.relative_to(STORED) for file in STORED.rglob("*.*") if file.name != "freight-twin.json"]
    names.remove(Path("replanned/plans/live.json"))  # later in the day it has fewer pauses
    assert len(names) > 30
    assert {str(name): lost for name in names if (lost := layout(STORED / name) - layout(again / name))} == {}
    assert (again / "run_sheets/live/print.html").is_file()


def test_a_replan_goes_on_from_the_stored_one(again):
    stored, later = (document(out / "replanned/history.json")["replans"] for out in (STORED, again))
    assert (later[:-1], later[-1]["now_s"]) == (stored, 9 * 3600)
    assert "A6" not in pd.read_csv(again / "replanned/changes.csv").query("from_vehicle == 0")["order"].tolist()


def test_the_stored_day_knows_the_goods_of_orders_that_are_cancelled_or_lose_their_address(again, tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "project")
    shutil.copytree(again / "cache", folder / "out/cache")
    orders = pd.read_csv(folder / "orders.csv").query("id != 'A2'").replace("Krótka 2", "Nieznana 2")
    orders.to_csv(folder / "orders.csv", index=False)
    replan = "replan . --out out --policy live --progress progress.csv --now 09:00"
    done = twin(folder, *replan.split())
    assert (done.returncode, 'Unserved: A3: its address "Nieznana 2"' in done.stdout) == (3, True)
    assert "leaves out A2 (cancelled) and keeps its goods on board" in done.stdout
    assert pd.read_csv(folder / "out/replanned/run_sheets/live/van-2.csv")["on_board"][0] == 80 + 70
    [former] = (folder / "out/kept").glob("*/replanned/late.csv")
    assert former.read_bytes() == (STORED / "replanned/late.csv").read_bytes(), "nothing tells whether it was edited"


def test_a_log_of_addresses_gives_its_service_times(again):
    assert pd.read_csv(again / "service_times.csv")["standing_s"].tolist() == pytest.approx([540] * 6, rel=0.2)


def test_the_scenario_opens_with_format_2s_defaults():
    scenario = load_scenario(SAMPLE)
    traffic = scenario.traffic
    assert (traffic.fidelity, traffic.tide, traffic.reaction, traffic.learn) == ("quick", True, True, True)
    assert (traffic.spread.day_sd, traffic.spread.trip_sd, scenario.learns_service_cv) == (0.06, 0.24, True)
    assert [van.name for van in scenario.fleet.types] == ["van", "cold"]


@pytest.mark.parametrize("policy", ["fixed", "live"])
def test_a_plan_and_its_problem_open_whole_and_agree(policy, tmp_path):
    files = STORED / f"problems/{policy}.json", STORED / f"plans/{policy}.json"
    problem, plan = routing.read_problem(files[0]), routing.read_plan(files[1])
    verdict = routing.check_plan(problem, plan)
    assert (verdict.objective, verdict.breaches, plan.skipped) == (pytest.approx(plan.objective), (), ("A5",))
    routing.write_problem(problem, tmp_path / "problem.json")
    routing.write_plan(plan, tmp_path / "plan.json")
    for name, file in zip(("problem.json", "plan.json"), files, strict=True):
        assert document(file)["format"] == 2
        assert key_paths(document(tmp_path / name)) >= key_paths(document(file))


def test_the_rest_of_a_day_opens_with_its_new_order():
    (route,) = routing.read_plan(STORED / "replanned/plans/live.json").routes
    assert ([stop.id for stop in route.stops], len(route.activities)) == (["A2", "A3", "A6", "A4"], 6)


def test_the_learned_cube_and_the_campaigns_table_open():
    with open_cube(STORED / "cube.nc") as cube:
        assert (cube.sizes["day"], bool(cube["day_s"].min() > 0)) == (2, True)
    table = pd.read_parquet(STORED / "results.parquet")
    rows = read_study(STORED / "results.parquet", table["study"][0]).query("evaluator == 'simpy'")
    summary = document(STORED / "summary.json")["policies"]
    assert rows["cost"].tolist() == pytest.approx([own["results"]["simpy"]["cost"] for own in summary.values()])
