"""One rule for the ends of a trip, on a town of small blocks with one main road."""

from itertools import pairwise, product
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from tests.network.maps import node, osm, place, way
from twin import Twin
from twin.simulator import run_program

SIDE = 6  # junctions each way
MAIN, LOW, TIMED = 1, 3, 4  # rows
TAGS = {
    MAIN: "highway=primary lanes=4",
    LOW: "highway=residential maxheight=2.8",
    TIMED: "highway=residential motor_vehicle:conditional=no~@~(12:00-18:00)",
}
SCENARIO = """
[network]
osm = "town.osm"

[traffic]
trips_per_day = 3000
days = 2
test_days = 1

[fleet]
depot = { lon = 19.901, lat = 49.9999 }
hours = "06:00-20:00"

[[fleet.type]]
name = "van"
vehicles = 2
capacity = 100

[[fleet.type]]
name = "tall"
vehicles = 1
capacity = 100
height_m = 3.2

[orders]
file = "orders.csv"

[planning]
iterations = 200

[[policy]]
name = "hourly"
kind = "hourly"
"""
NORTH, SOUTH = 0.05, -0.05  # of a street, in steps


def doors(*steps, **columns):
    """A step east is 143 m, and a step north 222 m."""
    lonlat = pd.DataFrame([place(*step) for step in steps], columns=["lon", "lat"])
    return lonlat.assign(id=[f"door {number}" for number in lonlat.index], **columns)


def scattered_doors():
    rng = np.random.default_rng(1)
    rows = np.repeat(np.arange(SIDE), 5)
    steps = np.column_stack([rng.uniform(0, SIDE - 1, len(rows)), rows + rng.choice([NORTH, SOUTH], len(rows))])
    return doors(*steps, own_side=rng.random(len(rows)) < 0.2)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder, numbers = tmp_path_factory.mktemp("town"), 1 + np.arange(SIDE**2).reshape(SIDE, SIDE)
    junctions = [node(numbers[north, east], east, north) for north, east in product(range(SIDE), repeat=2)]
    rows = [way(100 + row, numbers[row], TAGS.get(row, "highway=residential")) for row in range(SIDE)]
    columns = [way(200 + column, numbers[:, column]) for column in range(SIDE)]
    (folder / "town.osm").write_bytes(osm(*junctions, *rows, *columns))
    (folder / "scenario.toml").write_text(SCENARIO, encoding="utf-8")
    scattered_doors().to_csv(folder / "orders.csv", index=False)
    return Twin(folder, folder / "out")


@pytest.fixture(scope="module")
def city(project):
    return project.city()


def distances_m(city, points, **options):
    """From the first point to the second, in the matrix and for the planner."""
    problem = city.instance(points).problem("hourly")
    planned_m = problem.travels[0].distance_m[problem.stops[0].place, problem.stops[1].place]
    return [city.matrix(points, **options)["distance_m"].values[0, 1], planned_m]


def test_a_van_serves_the_far_side_of_a_minor_street_from_where_it_stands(city):
    assert distances_m(city, doors((2.5, 2 + SOUTH), (2.5, 2 + NORTH))) == pytest.approx([0, 0], abs=1)


def test_the_walk_across_takes_time(city):
    origin, near, far = (1.5, 2 + SOUTH), (2.5, 2 + SOUTH), (2.5, 2 + NORTH)
    _, near_s, far_s = city.matrix(doors(origin, near, far))["mean_s"].values[0]
    assert far_s - near_s == pytest.approx(10, abs=1)


def test_a_van_drives_round_to_the_far_side_of_a_main_road(city):
    assert min(distances_m(city, doors((2.5, MAIN + SOUTH), (2.5, MAIN + NORTH)))) > 140


def test_a_van_drives_round_for_doors_that_insist_on_their_own_side(city):
    assert min(distances_m(city, doors((2.5, 2 + SOUTH), (2.5, 2 + NORTH), own_side="yes"))) > 140


def test_a_door_near_a_corner_is_served_from_there(city):
    steps = (3.05, 0.5), (2.8, MAIN + SOUTH)  # the van comes north, and that kerb is for vans that go east
    free_m, insisting_m = (distances_m(city, doors(*steps, own_side=insists)) for insists in (False, True))
    assert free_m == pytest.approx([111, 111], abs=15)
    assert min(insisting_m) > 200


def test_a_tall_vehicle_keeps_out_of_a_low_street(city):
    ends = doors((-0.05, LOW + 0.1), (SIDE - 0.95, LOW + 0.1))
    van_m, tall_m = (city.matrix(ends, vehicle=name)["distance_m"].values[0, 1] for name in ("van", "tall"))
    assert van_m < 800 < 1100 < tall_m


@pytest.mark.parametrize("hour", [8, 14])  # one street is closed in the afternoon, and its doors are walked to
def test_planner_matrix_and_estimate_agree(project, city, hour, tmp_path):
    points, depart, window = scattered_doors().drop(columns="own_side"), f"{hour}:25", f"{hour:02}:00-{hour:02}:59"
    electric = {"type": [{"name": "van", "vehicles": 2, "capacity": 100, "battery_kwh": 50}]}  # its walks stand apart
    problem = city.instance(points.assign(window=window, service_min=0), fleet=electric).problem("hourly")
    places = [stop.place for stop in problem.stops]
    planned_s = problem.travels[0].driving_s[np.ix_(places, places)].ravel()
    pairs = points.add_prefix("from_").merge(points.add_prefix("to_"), how="cross").assign(depart=depart)
    pairs.drop(columns=["from_id", "to_id"]).to_csv(tmp_path / "trips.csv", index=False)
    estimated_s = project.estimate(tmp_path / "trips.csv")["mean_s"].to_numpy()
    matrix = city.matrix(points, depart=depart).stack(pair=["origin", "destination"])

    assert estimated_s == pytest.approx(matrix["mean_s"].values, abs=0.06)
    for longest_m in (np.inf, 1000, 300):
        chosen = matrix["distance_m"].values < longest_m
        assert planned_s[chosen].sum() == pytest.approx(estimated_s[chosen].sum(), rel=0.02)


def test_the_exported_routes_are_continuous_although_vans_change_kerbs(project, tmp_path):
    [route, *_] = project.plan()["hourly"]["routes"]
    assert any(before["links"][-1] != after["links"][0] for before, after in pairwise(route["stops"]))

    # SUMO refuses a route with a gap, and a stop that is not on the route.
    options = {"configuration-file": project.out / "sumo/hourly.sumocfg", "stop-output": tmp_path / "stops.xml"}
    run_program("sumo", options, tmp_path)
    stops = ElementTree.parse(project.out / "sumo/hourly.rou.xml").findall(".//stop")
    assert len(ElementTree.parse(tmp_path / "stops.xml").findall("stopinfo")) == len(stops)
    assert " ".join(stop.find("param").get("value") for stop in stops).count("door") == len(scattered_doors())
