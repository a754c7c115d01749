"""`twin serve` in a process of its own, as OSRM's clients use it, and `twin solve --city`."""

import json
import re
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import polyline
import pytest
import requests

from tests.command import TWIN
from tests.workbench.desk import OWN_PLAN, Desk, lonlat, saved_routes
from twin import City, InputError, osrm
from twin.cli.solving import OnCity, run_solve
from twin.earth import crow_distance_m
from twin.library.city import times_of_profile
from twin.workbench import Project, Workbench, make_app

PLACES = [lonlat(house) for house in ("Polna 2", "Polna 11", "Leśna 10", "Słoneczna 7")]
TWO = "{},{};{},{}".format(*PLACES[0], *PLACES[2])


@contextmanager
def serving(folder):
    command = [*TWIN, "serve", folder, "--out", folder / "out", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address, token = re.search(r"(http://127.0.0.1:\d+)/#(\S+)", process.stdout.readline()).groups()
            assert any("The city is ready" in line for line in process.stdout)
            yield process, address, token
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def address(town, tmp_path_factory):
    with serving(shutil.copytree(town, tmp_path_factory.mktemp("served") / "project")) as (process, address, _):
        yield address
    assert process.returncode == 0


@pytest.fixture(scope="module")
def matrix(town):
    return lambda depart="08:00": City.open(town / "out").matrix(
        pd.DataFrame(PLACES, columns=["lon", "lat"]), depart=depart
    )


def test_routingpy_gets_the_times_of_the_matrix(address, matrix):
    client = pytest.importorskip("routingpy").OSRM(address)
    table = client.matrix(PLACES)
    assert np.array(table.durations) == pytest.approx(matrix()["mean_s"].to_numpy(), abs=0.06)
    assert table.distances[0][1] == pytest.approx(900, abs=40)  # along one street, less the junctions
    slow = client.matrix(PLACES, sources=[3, 0], destinations=[1], depart="17:00", quantile=0.95, scale_factor=2)
    assert np.array(slow.durations) == pytest.approx(2 * matrix("17:00")["high_s"].to_numpy()[[3, 0], 1:2], abs=0.06)
    assert [point["name"] for point in slow.raw["sources"]] == ["Słoneczna", "Polna"]

    route = client.directions(PLACES[:2], overview="full", geometries="polyline6")
    assert (route.duration, route.distance) == (int(table.durations[0][1]), int(table.distances[0][1]))
    assert crow_distance_m(*np.array(route.geometry)[[0, -1]].T, *np.array(PLACES[:2]).T).max() < 20


def test_pyvroom_plans_on_our_times(address, matrix):
    vroom = pytest.importorskip("vroom")
    problem = vroom.Input(servers={"car": address.removeprefix("http://")}, geometry=True)
    problem.add_vehicle(vroom.Vehicle(1, start=PLACES[0], end=PLACES[0]))
    problem.add_job([vroom.Job(number, location=PLACES[number]) for number in (1, 2, 3)])
    [route] = problem.solve(exploration_level=1, nb_threads=1).to_dict()["routes"]
    visited = [step.get("id", 0) for step in route["steps"]]
    assert route["duration"] == pytest.approx(matrix()["mean_s"].to_numpy()[visited[:-1], visited[1:]].sum(), abs=2.5)
    assert len(polyline.decode(route["geometry"])) > 4


def test_a_route_tells_its_turns_and_its_parts_add_up(address):
    line = polyline.encode([PLACES[0], PLACES[2], PLACES[3]], geojson=True)
    options = {"steps": "true", "annotations": "true", "geometries": "geojson", "overview": "full", "waypoints": "0;2"}
    answer = requests.get(f"{address}/route/v1/car/polyline({requests.utils.quote(line)}).json", options).json()
    [route] = answer["routes"]
    [leg] = route["legs"]
    assert [point["name"] for point in answer["waypoints"]] == ["Polna", "Słoneczna"]
    for figure in ("duration", "distance"):
        assert [sum(step[figure] for step in leg["steps"]), sum(leg["annotation"][figure])] == pytest.approx(
            [route[figure]] * 2, abs=2
        )
    assert len(leg["annotation"]["speed"]) == len(route["geometry"]["coordinates"]) - 1

    # From the first street eastwards, to the middle of a street that leads north from it.
    steps = requests.get(
        "{}/route/v1/car/{},{};20.0112,50.0018?steps=true&bearings=90,20;0,20".format(address, *PLACES[0])
    ).json()["routes"][0]["legs"][0]["steps"]
    told = [(step["maneuver"]["type"], step["maneuver"].get("modifier"), step["name"]) for step in steps]
    assert told == [("depart", None, "Polna"), ("turn", "left", "Przecznica 3"), ("arrive", None, "Przecznica 3")]
    assert (steps[1]["maneuver"]["bearing_before"], steps[1]["maneuver"]["bearing_after"]) == (90, 0)
    westwards = requests.get(f"{address}/route/v1/car/{TWO}?steps=true&bearings=270,20;").json()["routes"][0]
    assert westwards["legs"][0]["steps"][0]["maneuver"]["bearing_after"] == 270


def test_places_that_no_path_joins_get_null_or_the_fallback_speed(town):
    times = times_of_profile(City.open(town / "out"), "car")
    is_polna = times.network.name == "Polna"
    times = replace(times, link_s=np.where(is_polna[:, None], times.link_s, np.inf))
    ask = partial(osrm.read_request, usual={"depart": "08:00"})
    assert osrm.table_answer(times, ask(f"/table/v1/car/{TWO}", {}))["durations"] == [[0, None], [None, None]]
    table = osrm.table_answer(times, ask(f"/table/v1/car/{TWO}", {"sources": "0", "fallback_speed": "2"}))
    assert table["durations"][0][1] == pytest.approx(crow_distance_m(*PLACES[0], *PLACES[2]) / 2, abs=0.1)
    assert table["fallback_speed_cells"] == [[0, 1]]
    with pytest.raises(osrm.RequestError, match="Impossible route"):
        osrm.route_answer(times, ask(f"/route/v1/car/{TWO}", {}))


def test_a_client_is_told_to_wait_until_the_city_is_loaded(folder):
    app = make_app(Workbench(Project.open(str(folder), folder / "out")), "token", {"depart": "08:00"})
    answer = app.test_client().get(f"/table/v1/car/{TWO}")
    assert (answer.status_code, answer.json["code"]) == (503, "NotReady")


# But for those marked as ours, these are the codes that osrm-routed 26.10 gives.
@pytest.mark.parametrize(
    ("url", "code"),
    [
        ("table/v1/car", "InvalidUrl"),
        (f"tabel/v1/car/{TWO}", "InvalidService"),
        (f"table/v2/car/{TWO}", "InvalidVersion"),
        ("table/v1/car/abc", "InvalidQuery"),
        (f"table/v1/car/{TWO}?foo=1", "InvalidQuery"),
        (f"table/v1/car/{TWO}?sources=a", "InvalidQuery"),
        (f"route/v1/car/{TWO}?overview=foo", "InvalidQuery"),
        ("route/v1/car/19.9,50.07", "InvalidOptions"),
        (f"table/v1/car/{TWO}?sources=5", "InvalidOptions"),
        (f"table/v1/car/{TWO}?radiuses=1", "InvalidOptions"),
        (f"table/v1/car/{TWO}?bearings=400,10;", "InvalidOptions"),
        (f"table/v1/car/{TWO}?scale_factor=0", "InvalidOptions"),
        ("table/v1/car/200,95;1,1", "InvalidOptions"),
        ("route/v1/car/200,95;1,1", "InvalidValue"),
        (f"table/v1/car/{TWO}?exclude=foo", "InvalidValue"),
        (f"route/v1/car/{TWO}?waypoints=1;0", "InvalidValue"),
        (f"route/v1/car/{TWO}?radiuses=;0.001", "NoSegment"),
        (f"table/v1/car/{TWO}?depart=25:99", "InvalidValue"),  # ours
        (f"table/v1/car/{TWO}?quantile=90", "InvalidValue"),  # ours
        ("table/v1/car/polyline(_p~iF~ps)", "InvalidQuery"),  # ours
        pytest.param("table/v1/car/" + ";".join([TWO] * 501), "TooBig", id="too many pairs"),  # ours
    ],
)
def test_a_faulty_request_gets_osrms_code(address, url, code):
    answer = requests.get(f"{address}/{url}")
    assert (answer.status_code, answer.json()["code"]) == (400, code)


def test_an_edit_survives_a_kill(folder):
    with serving(folder) as (process, address, token):
        for name, request in {
            "upload/plan?name=own.csv": {"data": OWN_PLAN},
            "move": {"json": {"order": "A", "vehicle": 3, "position": 0}},
        }.items():
            revision = requests.get(f"{address}/api/view?token={token}").json()["revision"]
            assert requests.post(
                f"{address}/api/{name}", headers={"X-Token": token, "X-Revision": revision}, **request
            ).ok
        process.kill()
    assert (saved_routes(folder)[3], Desk(folder).state.draft.van_of["A"]) == (["A"], 3)


def test_a_problem_of_coordinates_is_solved_on_the_city(town, matrix, tmp_path):
    file, out = tmp_path / "problem.json", tmp_path / "plan.json"
    jobs = [{"id": number, "location": PLACES[number]} for number in (1, 2, 3)]

    def solve(**changes):
        file.write_text(json.dumps({"vehicles": [{"id": 7, "start": PLACES[0]}], "jobs": jobs} | changes))
        run_solve(file, out, None, 200, 0, False, OnCity(town / "out", "17:00", 0.95))
        return json.loads(out.read_text())["routes"][0]

    route = solve()
    visited = [PLACES.index(tuple(step["location"])) for step in route["steps"]]
    assert sorted(set(visited)) == [0, 1, 2, 3]
    assert route["duration"] == matrix("17:00")["high_s"].to_numpy().round()[visited[:-1], visited[1:]].sum()
    for fault, changes in {
        r"jobs\[0\].location is not a place": {"jobs": [{"id": 1, "location_index": 0}]},
        r'"jobs\[0\].location" is over 300 m from any street': {"jobs": [{"id": 1, "location": PLACES[1][::-1]}]},
        "has matrices of its own": {"matrix": [[0]]},
    }.items():
        with pytest.raises(InputError, match=fault):
            solve(**changes)
