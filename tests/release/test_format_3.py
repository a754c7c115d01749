"""What format 3 stored still opens whole, and its city, day, campaign and workbench can be taken further."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
import xarray as xr

from tests.campaign import campaigns
from tests.release.test_samples import document, layout
from tests.workbench.desk import Desk, saved_routes
from twin import City, InputError, Twin, routing
from twin.campaign import load_campaign
from twin.campaign.results import read_study
from twin.ledger import read_ledger
from twin.pipeline import Progress, real_day
from twin.pipeline.city_folder import CityFolder
from twin.pipeline.plan_basis import read_basis
from twin.pipeline.run import Run
from twin.pipeline.store import checksum
from twin.scenario import load_scenario
from twin.workbench.plan_files import read_locks

SAMPLE = Path(__file__).parent / "format-3"
TOWN, MODEL = SAMPLE / "town", SAMPLE / "model"
STORED = TOWN / "out"


def replan(folder, now="09:20"):
    run = Run(folder, folder / "out", Progress(), print)
    return real_day.replan(run, "hourly", folder / "progress.csv", now)


def holds(today, stored):
    """Whether a JSON value has all that another has."""
    if isinstance(stored, dict):
        return all(key in today and holds(today[key], inner) for key, inner in stored.items())
    if isinstance(stored, list):
        return len(today) == len(stored) and all(map(holds, today, stored))
    return today == stored


@pytest.fixture(scope="module")
def replanned(tmp_path_factory):
    folder = shutil.copytree(TOWN, tmp_path_factory.mktemp("replanned") / "town")
    replan(folder)
    return folder / "out"


@pytest.fixture(scope="module")
def again(replanned, tmp_path_factory):
    """A folder in which today's version has written every file that the stored one has."""
    folder = shutil.copytree(TOWN, tmp_path_factory.mktemp("again") / "town", ignore=shutil.ignore_patterns("out"))
    shutil.copytree(replanned / "cache", folder / "out/cache")
    Twin(folder, folder / "out").run()
    Run(folder, folder / "out", Progress(), print).matrix(folder / "points.csv", "08:00", 3, "lorry")
    campaigns.run(folder / "campaign.toml")
    shutil.copytree(replanned / "replanned", folder / "out/replanned")
    return folder / "out"


def test_todays_files_keep_every_column_key_and_variable(again):
    """Plans are left out: which of their optional keys they have is the search's choice."""
    tables = [file for file in STORED.rglob("*.*") if not {"city", "plans", "run_sheets"} & {*file.parts[-3:-1]}]
    names = [file.relative_to(STORED) for file in tables if file.name != "freight-twin.json"]
    assert len(names) > 25
    assert {str(name): lost for name in names if (lost := layout(STORED / name) - layout(again / name))} == {}
    sheet = "run_sheets/hourly/van-1.csv"
    assert layout(STORED / sheet) <= layout(again / sheet)


@pytest.mark.parametrize("project", [TOWN, MODEL], ids=["town", "model"])
def test_the_ledger_knows_every_stored_file_as_unedited(project):
    out, ledger = project / "out", read_ledger(project / "out")
    files = {file.relative_to(out).as_posix(): checksum(file) for file in out.rglob("*.*")}
    del files["freight-twin.json"]
    assert {name: ledger[name].checksum for name in files} == files
    assert ledger["plans/hourly.json"].command == "run"


def test_the_ledger_knows_which_command_wrote_a_file():
    ledger, names = read_ledger(STORED), ("matrix.nc", "options.csv", "replanned/history.json")
    assert [ledger[name].command for name in names] == ["estimate", "campaign", "replan"]


def test_the_scenarios_open_with_their_new_keys():
    town, model = load_scenario(TOWN), load_scenario(MODEL)
    (zone,), (hub,), (electric, lorry, bike) = town.network.zone, town.fleet.hub, town.fleet.types
    assert (zone.name, list(zone.bars), zone.charge) == ("North", ["truck"], {"electric": 4})
    assert (hub.name, hub.handling_min, hub.capacity, hub.rent_day) == ("Shed", 5, 300, 3)
    assert (electric.battery_kwh, electric.charge_kw, electric.reserve) == (2.4, 4, 0.2)
    assert (lorry.vehicle_class, bike.vehicle_class, bike.speed_kmh) == ("truck", "bicycle", 16)
    assert (str(town.orders.date), town.orders.split, town.traffic.physics.trip_ends_s) == ("2025-03-04", True, 30)
    assert (model.network.sumocfg.name, model.traffic.parking) == ("ring.sumocfg", "in_lane")
    assert (model.traffic.starts_at, model.fleet.share_vans, model.orders.window_min) == (8 * 3600, True, 40)


def test_a_plan_with_a_hub_a_battery_a_zone_and_a_walk_opens_and_agrees_with_its_problem():
    problem, plan = (
        routing.read_problem(STORED / "problems/hourly.json"),
        routing.read_plan(STORED / "plans/hourly.json"),
    )
    verdict = routing.check_plan(problem, plan)
    assert (verdict.objective, verdict.breaches) == (pytest.approx(263.0723), ())
    (hub,), electric = problem.hubs, problem.fleet[0]
    assert (hub.name, hub.rent, electric.battery.capacity_kwh, electric.zone_charges) == ("Shed", 3, 2.4, (4,))
    *_, reload, _, _, walked, transfer = plan.routes[0].activities
    assert (round(reload.charge_s), walked.id, walked.on_foot, transfer.leaves) == (719, "A4", True, ("A5",))


@pytest.mark.parametrize("name", sorted(file.relative_to(SAMPLE).as_posix() for file in SAMPLE.rglob("p*s/*.json")))
def test_a_plan_or_a_problem_is_written_back_with_every_value(name, tmp_path):
    if "problems" in name:
        routing.write_problem(routing.read_problem(SAMPLE / name), tmp_path / "copy.json")
    else:
        routing.write_plan(routing.read_plan(SAMPLE / name), tmp_path / "copy.json")
    assert holds(document(tmp_path / "copy.json"), document(SAMPLE / name))


def test_the_basis_holds_the_orders_as_they_were_planned():
    basis = read_basis(STORED / "basis/hourly.json")
    dairy = basis.orders["A2"]
    assert (basis.policy, basis.vehicle_types) == ({"kind": "hourly"}, ["electric", "lorry", "bike"])
    assert (len(basis.orders), dairy.name, dairy.delivery, dairy.vehicle) == (7, "Dairy", (80,), "electric")


def test_a_replan_goes_on_from_the_stored_one_with_its_surplus_on_board(replanned):
    stored, later = (document(out / "replanned/history.json")["replans"] for out in (STORED, replanned))
    assert (later[:-1], later[-1]["now_s"]) == (stored, 9 * 3600 + 20 * 60)
    assert later[-1]["surplus"] == {"A2": {"vehicle": 1, "trip": 1, "load": [30]}}
    assert "edited" not in pd.read_csv(replanned / "replanned/changes.csv")["change"].tolist()
    assert not (replanned / "kept").exists()


@pytest.mark.parametrize("project", [TOWN, MODEL], ids=["town", "model"])
def test_a_city_drives_the_stored_plan_as_it_was_driven_without_its_scenario_or_cache(project, tmp_path):
    shutil.copytree(project / "out/city", tmp_path / "out/city")
    shutil.copy(project / "out/cube.nc", tmp_path / "out")
    shutil.copy(TOWN / "city.osm", tmp_path)  # for the addresses of the town's depot and hub
    orders = pd.read_csv(project / "orders.csv")
    day = City.open(tmp_path / "out").instance(orders.query("date == '2025-03-04'") if "date" in orders else orders)
    driven = day.evaluate({"hourly": routing.read_plan(project / "out/plans/hourly.json")}, sumo=True).routes
    stored = pd.read_csv(project / "out/routes.csv").query("policy == 'hourly'")
    for column in ("drive_s", "distance_m", "cost"):
        assert driven[column].tolist() == pytest.approx(stored[column].tolist(), rel=0.02)


def test_the_matrix_opens_and_the_stored_city_gives_it_again():
    stored = xr.load_dataset(STORED / "matrix.nc")
    assert (round(stored["mean_s"].sel(origin="Bakery", destination="Dairy").item()), stored.sizes["day"]) == (379, 3)
    today = City.open(STORED).matrix(pd.read_csv(TOWN / "points.csv"), vehicle="lorry")
    xr.testing.assert_allclose(today[["mean_s", "distance_m"]], stored[["mean_s", "distance_m"]], rtol=0.02)


def test_the_campaigns_table_opens_and_agrees_with_its_options():
    rows = read_study(STORED / "results.parquet", "plans")
    assert sorted(set(rows["date"])) == ["2025-03-04", "2025-03-05"]
    means = rows.groupby("option")["cost"].mean().to_dict()
    assert means == pytest.approx({"As today": 214.6288, "A larger battery": 204.6846})
    assert means == pytest.approx(pd.read_csv(STORED / "options.csv").set_index("option")["cost_day"].to_dict())


def test_the_campaign_asks_the_same_questions_again(again):
    options = pd.read_csv(again / "options.csv")
    assert options[["option", "dates"]].to_numpy().tolist() == [["As today", 2], ["A larger battery", 2]]
    assert pd.read_parquet(again / "results.parquet").query("option == 'A larger battery'")["fixed_cost"].min() == 7
    assert len(pd.read_csv(again / "customers.csv")) == len(pd.read_csv(STORED / "customers.csv"))


def test_the_workbench_goes_on_with_its_plan_its_lock_and_its_day(tmp_path):
    desk = Desk(folder := shutil.copytree(MODEL, tmp_path / "model"))
    assert (list(desk.state.faults), desk.state.locked) == ([], {1})
    assert [[stop.id for stop in route.stops] for route in desk.state.draft.routes] == [["B1", "B2"], ["B4", "B3"]]
    original = routing.read_plan(folder / "workbench/original.json")
    assert [stop.id for stop in original.routes[1].stops] == ["B3", "B4"]
    desk.do("mark", times={"B4": ["08:35", "08:41"]})
    marks = pd.read_csv(folder / "workbench/progress.csv")[["order", "arrival"]]
    assert marks.to_numpy().tolist() == [["B1", "08:06"], ["B4", "08:35"]]
    desk.do("replan", now="08:42")
    left = routing.read_plan(folder / "out/replanned/plans/workbench.json")
    assert {stop.id for route in left.routes for stop in route.stops} == {"B2", "B3"}
    assert saved_routes(folder) == saved_routes(MODEL)


def test_every_stored_format_carries_its_version():
    kinds = "plans", "problems", "basis"
    files = [(file.parent.name if file.parent.name in kinds else file.stem, file) for file in SAMPLE.rglob("*.json")]
    assert {(kind, document(file)["format"]) for kind, file in files} == {
        *((kind, 1) for kind in ("basis", "calibration", "city", "learning", "locks", "model", "settings", "summary")),
        *((kind, 2) for kind in ("history", "original", "plan", "plans", "problems")),
        ("freight-twin", 3),
    }
    assert [xr.load_dataset(STORED / name).attrs["format"] for name in ("cube.nc", "matrix.nc")] == [1, 1]
    assert pq.read_schema(STORED / "results.parquet").metadata[b"freight-twin-format"] == b"1"


@pytest.mark.parametrize(
    ("name", "open_it"),
    [
        ("town/campaign.toml", load_campaign),
        ("town/out/freight-twin.json", lambda file: Twin(file.parents[1], file.parent).check()),
        ("town/out/city/city.json", lambda file: City.open(file.parents[1])),
        ("town/out/city/settings.json", lambda file: City.open(file.parents[1])),
        ("town/out/basis/hourly.json", lambda file: replan(file.parents[2])),
        ("town/out/replanned/history.json", lambda file: replan(file.parents[2])),
        ("model/out/city/model.json", lambda file: CityFolder(file.parents[1]).traffic_model()),
        ("model/workbench/plan.json", lambda file: Twin(file.parents[1], file.parents[1] / "out").check()),
        ("model/workbench/locks.json", read_locks),
    ],
)
def test_a_newer_format_is_refused_with_the_fix_and_left_as_it_is(name, open_it, replanned, tmp_path):
    file = shutil.copytree(SAMPLE, tmp_path / "sample") / name
    shutil.copytree(replanned / "cache", tmp_path / "sample/town/out/cache")
    newer = re.sub(r'(format = |"format": )\d', r"\g<1>99", file.read_text(encoding="utf-8"), count=1)
    file.write_text(newer, encoding="utf-8")
    with pytest.raises(InputError, match=rf"{file.name}.*upgrade"):
        open_it(file)
    assert file.read_text(encoding="utf-8") == newer
