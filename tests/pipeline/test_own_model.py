"""A user's own SUMO model runs as its author runs it."""

import gzip
import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import twin
from tests import streets
from tests.command import twin as command
from tests.project import write_orders
from twin.errors import InputError
from twin.scenario import load_scenario
from twin.simulator import run_program

H = 3600
ROUTES = """<routes><include href="types/cars.xml"/>
    <flow id="north" type="car" begin="0" end="1800" probability="0.15" departLane="best">
        <route edges="ab be eh hi"/></flow>
    <flow id="east" type="car" begin="0" end="1800" probability="0.3" departLane="best">
        <route edges="gd de ef fc"/></flow>
    <flow id="bus" type="bus" begin="0" end="1800" period="600"><route edges="ab bc cf"/>
        <stop busStop="halt" duration="20"/></flow></routes>"""
ORDERS = [
    ("a", 200, 385, 1, 0, "15:00", "15:10"),
    ("b", 600, 385, 1, 0, "15:00", "15:30"),
    ("c", 815, 200, 1, 0, "15:00", "15:30"),
]
POLICIES = 'policy = [{ name = "one", kind = "deterministic" }, { name = "twin", kind = "deterministic" }]'


def write_model(folder, grid, options=""):
    """With junctions' inner lanes, and a signal program that holds the northbound cars far longer than the map's."""
    (folder / "types").mkdir(parents=True)
    (folder / "plain.net.xml").write_bytes(grid[1].read_bytes())
    run_program("netconvert", {"s": "plain.net.xml", "no-internal-links": False, "o": "the grid.net.xml"}, folder)
    net = ElementTree.parse(folder / "the grid.net.xml")
    approaches = {int(c.get("linkIndex")): c.get("from") for c in net.iterfind("connection[@tl='e']")}
    east, north = ("".join("Gr"[approaches[k] != link] for k in sorted(approaches)) for link in ("de", "be"))
    phases = {east: 70, east.replace("G", "y"): 4, north: 22, north.replace("G", "y"): 4}
    program = "".join(f'<phase duration="{s}" state="{state}"/>' for state, s in phases.items())
    (folder / "more.add.xml").write_text(f"""<add><tlLogic id="e" type="static" programID="own">{program}</tlLogic>
        <busStop id="halt" lane="bc_0" startPos="100" endPos="130"/>
        <e1Detector id="loop" lane="ab_0" pos="50" period="60" file="{folder / "loops.xml"}"/></add>""")
    (folder / "types/cars.xml").write_text('<routes><vType id="car"/><vType id="bus" vClass="bus"/></routes>')
    (folder / "cars.rou.xml.gz").write_bytes(gzip.compress(ROUTES.encode()))
    (folder / "run.sumocfg").write_text(f"""<configuration><n v="the grid.net.xml"/>
        <input><routes value="cars.rou.xml.gz"/><additional-files value="more.add.xml"/></input>
        <tripinfo-output value="{folder / "trips.xml"}"/><log value="log.txt"/>{options}</configuration>""")
    return folder / "run.sumocfg"


def write_project(folder, grid, *, options="", traffic="", hours="15:00-15:30", rest=""):
    write_model(folder / "model", grid, options)
    write_orders(folder / "orders.csv", ORDERS)
    lon, lat = streets.lonlat(-15, 600)
    (folder / "scenario.toml").write_text(f"""{POLICIES}
        network.sumocfg = "model/run.sumocfg"
        fleet = {{ depot = {{ lon = {lon}, lat = {lat} }}, hours = "{hours}", vehicles = 1, capacity = 9 }}
        orders.file = "orders.csv"
        planning.iterations = 100
        {rest}
        [traffic]
        starts_at = "15:00"
        days = 3
        test_days = 2
        {traffic}""")
    return folder


@pytest.fixture(scope="module")
def finished(tmp_path_factory, grid):
    """The van's services take their time in SUMO alike, and so long that it is back after the model's end."""
    folder = tmp_path_factory.mktemp("own")
    options = '<end value="1500"/><step-length value="0.5"/>'
    write_project(folder, grid, options=options, hours="15:00-15:25", rest="evaluation = { service_cv = 1 }")
    for name in ("loops.xml", "trips.xml", "log.txt"):
        (folder / "model" / name).write_text("the author's")
    done = command(folder, "run", ".", "--out", "out")
    assert done.returncode == 0, done.stderr
    return folder, done.stdout, json.loads((folder / "out/summary.json").read_text())


def test_the_cube_has_the_times_of_the_authors_run(finished, tmp_path, grid):
    write_model(tmp_path, grid, '<end value="1500"/><step-length value="0.5"/>')
    taken_s = []
    for seed in range(3):
        options = {"c": "run.sumocfg", "seed": seed, "vehroute-output": "cars.xml", "vehroute-output.exit-times": True}
        run_program("sumo", options, tmp_path)
        for car in ElementTree.parse(tmp_path / "cars.xml").iter("vehicle"):
            exits_s = np.array(car[0].get("exitTimes").split(), float)
            taken_s += [exits_s[2] - exits_s[0]] if car.get("id").startswith("north") else []
    with xr.open_dataset(finished[0] / "out/cube.nc") as cube:
        assert cube["mean_s"].sel(link=["be", "eh"], hour=15).sum() == pytest.approx(np.mean(taken_s), rel=0.06)
        assert cube.attrs["source"].endswith("micro")
    assert np.mean(taken_s) > 115, "the author's signal holds them"


def test_the_models_outputs_overwrite_nothing(finished):
    model = finished[0] / "model"
    assert {(model / name).read_text() for name in ("loops.xml", "trips.xml", "log.txt")} == {"the author's"}


def test_other_hours_are_marked_and_nothing_is_assumed(finished):
    with xr.open_dataset(finished[0] / "out/cube.nc") as cube:
        marked = cube["source"] == cube["source"].attrs["flag_meanings"].split().index("not_modelled")
        assert cube["hour"][~marked.all("link")].values.tolist() == [15]
        assert not marked.sel(hour=15).any()
        assert not cube["assumed_std_s"].any()
        assert not cube["std_s"].sel(hour=3).any()
        assert cube["mean_s"].sel(link="be", hour=16) == pytest.approx(cube["mean_s"].sel(link="be", hour=15))
    assert finished[2]["spread"] == "simulated"
    assert "from 15:00 to 15:25" in finished[1]


def test_rival_plans_do_not_disturb_each_other(finished):
    stops = pd.read_csv(finished[0] / "out/stops.csv").query("evaluator == 'sumo'")
    one, other = (arrivals.tolist() for _, arrivals in stops.groupby("policy")["arrival_s"])
    assert one == other
    assert len(one) == 6


def test_a_van_that_overruns_finishes_and_is_flagged(finished):
    folder, told, summary = finished
    routes = pd.read_csv(folder / "out/routes.csv").query("evaluator == 'sumo' and policy == 'one'")
    assert routes["returned"].all()
    assert summary["overruns"][0]["days"] == (routes["return_s"] > 15 * H + 1500).sum() > 0
    assert "after the model’s period" in told
    assert "Vans overran" in (folder / "out/report.html").read_text()


def test_the_report_gives_the_delay_to_others(finished):
    assert finished[2]["delay_to_others"]["one"]["mean_s"] > 0
    assert "vehicle-minutes" in (finished[0] / "out/report.html").read_text()


def test_the_saved_city_replays_without_the_users_files(finished, tmp_path):
    city = twin.City.open(finished[0] / "out")
    day = city.instance(pd.read_csv(finished[0] / "orders.csv"))
    ours = day.evaluate({"one": day.plan("deterministic")}, sumo=True).stops.query("evaluator == 'sumo'")
    saved = pd.read_csv(finished[0] / "out/stops.csv").query("evaluator == 'sumo' and policy == 'one'")
    assert ours["arrival_s"].tolist() == pytest.approx(saved["arrival_s"].tolist())


def test_no_time_is_given_outside_the_period(finished, tmp_path):
    city, orders = twin.City.open(finished[0] / "out"), pd.read_csv(finished[0] / "orders.csv")
    with pytest.raises(InputError, match="set out at 08:00, but the SUMO model covers only 15:00-15:25"):
        city.matrix(orders)
    with pytest.raises(InputError, match="work 15:00-18:00, but"):
        city.instance(orders, fleet={"hours": "15:00-18:00"}).plan("deterministic")
    ends = ",".join(map(str, orders[["lon", "lat"]][:2].to_numpy().ravel()))
    (tmp_path / "trips.csv").write_text(f"from_lon,from_lat,to_lon,to_lat,depart\n{ends},15:10\n{ends},09:00")
    estimates = twin.Twin(finished[0], finished[0] / "out").estimate(tmp_path / "trips.csv")
    assert estimates["mean_s"].notna().tolist() == [True, False]
    assert "period, 15:00-15:25" in estimates["reason"][1]


def test_a_starter_project_fits_the_model(tmp_path, grid):
    write_model(tmp_path / "my, model", grid)
    assert command(tmp_path, "init", "study", "--sumocfg", "my, model/run.sumocfg").returncode == 0
    scenario = load_scenario(tmp_path / "study")
    assert (scenario.traffic.starts_at, scenario.fleet.span_s) == (8 * H, (8 * H, 8.5 * H))
    assert twin.Twin(tmp_path / "study", tmp_path / "out").check() == []


@pytest.mark.parametrize(
    ("options", "hours", "period"),
    [
        ('<end value="1500"/>', "15:00-16:00", "15:00-15:25"),
        ('<begin value="600"/>', "15:00-15:30", "15:10-15:30"),
        ("", "08:00-15:30", "15:00-15:30"),
    ],
)
def test_a_fleet_outside_the_period_is_refused_without_simulating(tmp_path, grid, options, hours, period):
    with pytest.raises(InputError, match=f"work {hours}, but the SUMO model covers only {period}"):
        twin.Twin(write_project(tmp_path, grid, options=options, hours=hours), tmp_path / "out").check()


def test_a_model_without_an_end_lasts_until_its_streets_are_empty(tmp_path, grid):
    project = twin.Twin(write_project(tmp_path, grid, hours="15:00-17:00"), tmp_path / "out")
    with pytest.raises(InputError, match=r"covers only 15:00-15:(35|40)"):
        project.simulate()


def test_the_mode_is_the_authors_and_only_written_variation_is_added(tmp_path, grid):
    micro = load_scenario(write_project(tmp_path / "a", grid, traffic="variation.demand_sd = 0.1")).traffic
    meso = load_scenario(write_project(tmp_path / "b", grid, options='<mesosim value="True"/>')).traffic
    assert (micro.mode, meso.mode, meso.street_physics) == ("micro", "meso", None)
    assert (micro.variation.demand_sd, micro.variation.lane_closures, micro.spread.trip_sd) == (0.1, 0, 0)


def test_sumos_warnings_reach_the_user_with_their_own_names(tmp_path, grid):
    write_project(tmp_path, grid, options='<time-to-teleport value="20"/>')
    done = command(tmp_path, "calibrate", ".", "--out", "out")
    assert "Warning from SUMO: Teleporting vehicle 'north." in done.stdout
    assert "more like it" in done.stdout


def test_a_change_in_an_included_file_is_seen(tmp_path, grid):
    write_project(tmp_path, grid)
    assert twin.Twin(tmp_path, tmp_path / "out").check() == []
    (tmp_path / "model/types/cars.xml").write_text('<routes><vType id="car"/></routes>')
    with pytest.raises(InputError, match=r"run.sumocfg.*type 'bus'"):
        twin.Twin(tmp_path, tmp_path / "out").check()


@pytest.mark.parametrize(
    ("file", "content", "fault"),
    [
        ("run.sumocfg", "<configuration/>", "it names no network"),
        (
            "run.sumocfg",
            '<configuration><n v="lost.xml"/></configuration>',
            "net-file names .*lost.xml, which",
        ),
        ("run.sumocfg", '<configuration><speed v="1"/></configuration>', "run.sumocfg.*speed"),
        ("run.sumocfg", "<net/>", "not a SUMO configuration"),
        ("run.sumocfg", "<!--" + 10**6 * " ", "at most 1 MB"),
        ("more.add.xml", "<add>\n<busStop", "more.add.xml, line 2: broken XML"),
        ("more.add.xml", '<add xsi:noNamespaceSchemaLocation="add.xsd"/>', "more.add.xml, line 1: .*unbound prefix"),
        ("cars.rou.xml.gz", "<routes/>", "no vehicle sets out"),
        ("cars.rou.xml.gz", '<routes><flow id="f" end="200000" number="9" from="ab"/></routes>', "more than 27 hours"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_model_gets_one_message(tmp_path, grid, file, content, fault):
    write_project(tmp_path, grid)
    (tmp_path / "model" / file).write_text(content)
    with pytest.raises(InputError, match=fault):
        twin.Twin(tmp_path, tmp_path / "out").check()


def test_counts_in_edge_data_are_on_the_models_clock(tmp_path, grid):
    write_project(tmp_path, grid, traffic='counts = "counts.xml"')
    (tmp_path / "counts.xml").write_text(
        '<a><interval begin="0" end="1800"><edge id="be" entered="270"/></interval></a>'
    )
    [count] = twin.Twin(tmp_path, tmp_path / "out").calibrate().itertuples()
    assert (count.start, count.simulated) == ("15:00", pytest.approx(270, abs=50))
