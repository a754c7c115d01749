"""Files that a release stored still open whole, and today's files still hold all that they held."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

from tests.command import twin
from twin import InputError, Twin, routing
from twin.campaign import load_campaign
from twin.campaign.results import read_study
from twin.cube import open_cube
from twin.scenario import load_scenario

SAMPLE = Path(__file__).parent / "format-1"
STORED = SAMPLE / "out"
POLICIES = ("deterministic", "robust", "stochastic")


def document(path):
    return json.loads(path.read_text(encoding="utf-8"))


def key_paths(value, at=""):
    if isinstance(value, dict):
        return {path for key, inner in value.items() for path in (f"{at}.{key}", *key_paths(inner, f"{at}.{key}"))}
    return {path for inner in value for path in key_paths(inner, f"{at}[]")} if isinstance(value, list) else set()


def layout(path):
    """A file's columns, keys or variables. A table's columns are numbered, since programs may count them."""
    if path.suffix == ".csv":
        return set(enumerate(pd.read_csv(path, nrows=0)))
    if path.suffix == ".parquet":
        return {(name, values.dtype.kind) for name, values in pd.read_parquet(path).items()}
    if path.suffix == ".nc":
        with xr.open_dataset(path) as cube:
            return {(name, values.dims) for name, values in cube.variables.items()} | set(cube.attrs)
    return key_paths(document(path))


@pytest.fixture(scope="module")
def again(tmp_path_factory):
    """The stored folder, after today's version has run in it."""
    folder = shutil.copytree(SAMPLE, tmp_path_factory.mktemp("again") / "project")
    (folder / "out/results.parquet").write_bytes(b"")  # the ledger does not cover it, so it must be seen to be new
    Twin(folder, folder / "out").run()
    command = ["campaign", "campaign.toml", "--out", "out", "--workers", "1"]
    subprocess.run([sys.executable, "-m", "twin", *command], cwd=folder, check=True)
    return folder / "out"


def test_todays_files_keep_every_column_key_and_variable(again):
    names = [file.relative_to(STORED) for file in STORED.rglob("*.*") if file.name != "freight-twin.json"]
    assert len(names) > 15
    assert {str(name): lost for name in names if (lost := layout(STORED / name) - layout(again / name))} == {}
    assert document(STORED / "freight-twin.json")["files"].keys() >= {"summary.json", "cube.nc"}
    for name in ("report.html", "geojson/robust.geojson", "sumo/robust.sumocfg", "run_sheets/robust/van-1.gpx"):
        assert (again / name).is_file()


def test_the_scenario_and_the_campaign_open():
    scenario = load_scenario(SAMPLE)
    assert (scenario.fleet.hours, scenario.policy[1].gamma, scenario.traffic.days) == ((21_600, 39_600), "auto", 2)
    assert load_campaign(SAMPLE / "campaign.toml").size == 1


def test_the_cube_opens_with_the_links_that_the_plans_drive():
    plan = routing.read_plan(STORED / "plans/deterministic.json")
    with open_cube(STORED / "cube.nc") as cube:
        assert (cube.sizes["day"], bool(cube["day_s"].min() > 0)) == (2, True)
        driven = cube.sel(link=list(plan.routes[0].stops[0].links))
        assert (driven["mean_s"] >= driven["free_s"] - 0.01).all()


@pytest.mark.parametrize("policy", POLICIES)
def test_a_plan_and_its_problem_open_whole_and_agree(policy, tmp_path):
    problem, plan = routing.read_problem(STORED / f"problems/{policy}.json"), STORED / f"plans/{policy}.json"
    verdict = routing.check_plan(problem, routing.read_plan(plan))
    assert (verdict.objective, verdict.breaches) == (pytest.approx(document(plan)["objective"]), ())
    routing.write_plan(routing.read_plan(plan), tmp_path / "plan.json")
    assert key_paths(document(tmp_path / "plan.json")) >= key_paths(document(plan))


def test_a_stored_plan_can_be_given_to_a_new_run(again, tmp_path):
    folder = shutil.copytree(again.parent, tmp_path / "project")
    shutil.copyfile(STORED / "plans/stochastic.json", folder / "old.json")
    with (folder / "scenario.toml").open("a", encoding="utf-8") as file:
        file.write('\n[[policy]]\nname = "old"\nkind = "given"\nfile = "old.json"\n')

    def schedule(plan):
        return [(route["depart_s"], [(s["id"], s["start_s"]) for s in route["stops"]]) for route in plan["routes"]]

    assert schedule(Twin(folder, folder / "out").plan()["old"]) == schedule(document(folder / "old.json"))


def test_a_day_without_added_spread_is_replanned_from_a_folder_of_format_1(again, tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "project")
    shutil.copytree(again / "cache", folder / "out/cache")
    route = routing.read_plan(folder / "out/plans/robust.json").routes[0]
    first = route.stops[0].id
    (folder / "progress.csv").write_text(f"vehicle,order,arrival,departure\n{route.vehicle},{first},07:05,07:15\n")
    replan = "replan . --out out --policy robust --progress progress.csv --now 07:15"
    assert twin(folder, *replan.split()).returncode == 0
    left = {
        stop.id for own in routing.read_plan(folder / "out/replanned/plans/robust.json").routes for stop in own.stops
    }
    assert left == {f"S0{number}" for number in range(1, 9)} - {first}


def test_the_campaigns_table_opens_and_agrees_with_the_runs():
    table = pd.read_parquet(STORED / "results.parquet")
    rows = read_study(STORED / "results.parquet", table["study"][0]).query("evaluator == 'simpy'")
    summary = document(STORED / "summary.json")["policies"]
    assert rows["cost"].tolist() == pytest.approx([summary[name]["results"]["simpy"]["cost"] for name in POLICIES])


@pytest.mark.parametrize(
    ("name", "open_it"),
    [
        ("scenario.toml", load_scenario),
        ("campaign.toml", load_campaign),
        ("out/plans/robust.json", routing.read_plan),
        ("out/problems/robust.json", routing.read_problem),
        ("out/summary.json", lambda file: Twin(file.parents[1], file.parent).check()),
        ("out/freight-twin.json", lambda file: Twin(file.parents[1], file.parent).check()),
    ],
)
def test_a_newer_format_is_refused_with_the_fix(name, open_it, tmp_path):
    file = shutil.copytree(SAMPLE, tmp_path / "project") / name
    text = file.read_text(encoding="utf-8")
    file.write_text(text.replace("format = 1", "format = 99").replace('"format": 1', '"format": 99'), encoding="utf-8")
    with pytest.raises(InputError, match=r"99.*upgrade"):
        open_it(file)


def test_a_newer_cube_is_refused_with_the_fix(tmp_path):
    xr.Dataset(attrs={"format": 99}).to_netcdf(tmp_path / "cube.nc")
    with pytest.raises(InputError, match="upgrade"):
        open_cube(tmp_path / "cube.nc")
