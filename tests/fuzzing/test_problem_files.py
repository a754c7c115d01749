"""A damaged problem is refused, or else solved to a plan that the checker passes. One past a limit is refused."""

import json

import pytest

from tests.fuzzing.damage import damaged_json, damaged_text, fuzz
from tests.routing import test_lilim_text, test_solomon_text
from tests.routing.test_vroom import PROBLEM, STREET, VAN
from tests.routing.test_vrplib_format import PICKUPS, TINY, of_kind
from twin import InputError
from twin.routing import check_plan, read_any_problem, solve
from twin.routing.vroom import VroomProblem, solution_content, solve_vroom

FLEET = "CAPACITY_SECTION\n1 5\n2 9\nVEHICLES_FIXED_COST_SECTION\n1 300\n2 700\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n"
TRIPS = "RELEASE_TIME_SECTION\n1 0\n2 0\n3 33\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n"
CHOICE = "PRIZE_SECTION\n1 0\n2 8\n3 11\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 3\n2 2 3\n"
TEXTS = {
    "windows": TINY,
    "pickups": PICKUPS,
    "fleet": of_kind("HFVRP", FLEET).replace("CAPACITY : 9\n", "VEHICLES_MAX_DURATION : 50\n"),
    "trips": of_kind("MTVRPTWR", TRIPS + CHOICE),
    "solomon": test_solomon_text.TEXT,
    "lilim": test_lilim_text.TEXT,
}
PAUSE = {"id": 3, "service": 60, "time_windows": [[500, 900]]}
TERMS = {"capacity": [9, 4], "skills": [1], "time_window": [0, 9000], "breaks": [PAUSE], "speed_factor": 1.5}
TERMS |= {"costs": {"fixed": 5, "per_hour": 60, "per_km": 2}, "max_tasks": 4, "max_travel_time": 900}
JOB = {"id": 1, "location_index": 1, "setup": 5, "service": 20, "delivery": [2, 1], "skills": [1], "priority": 3}
ENDS = {"pickup": {"id": 1, "location_index": 2}, "delivery": {"id": 1, "location_index": 3}}
VROOM = {
    "vehicles": [VAN | TERMS, {"id": 8, "start_index": 1, "capacity": [3, 3], "max_distance": 500}],
    "jobs": [JOB | {"time_windows": [[0, 200], [1000, 1200]]}],
    "shipments": [ENDS | {"amount": [4, 0]}],
    "matrices": {"car": {"durations": STREET, "distances": STREET}},
}


def solve_file(path):
    read = read_any_problem(path)
    if isinstance(read, VroomProblem):
        plan = solve_vroom(read, seconds=None, iterations=30, seed=0)
        json.dumps(solution_content(read, plan), allow_nan=False)
        assert check_plan(read.problem, plan).breaches == ()
    else:
        assert check_plan(read, solve(read, iterations=30)).breaches == ()


@pytest.mark.parametrize("layout", TEXTS)
def test_a_damaged_benchmark_file(layout, tmp_path):
    fuzz(tmp_path / "problem.txt", TEXTS[layout], solve_file)


@pytest.mark.parametrize("damage", [damaged_json, damaged_text])
def test_a_damaged_vroom_file(damage, tmp_path):
    fuzz(tmp_path / "problem.json", json.dumps(VROOM, indent=1), solve_file, damage)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (test_solomon_text.TEXT + "unread\n" * 9998, "10,001 nodes, and the limit is 10,000"),
        (test_lilim_text.TEXT + "unread\n" * 9998, "10,001 nodes, and the limit is 10,000"),
        (TINY.replace("DIMENSION : 3", "DIMENSION : 10001"), "up to 10,000"),
        (json.dumps(PROBLEM | {"shipments": ["unread"] * 2500}), "5,000 tasks"),
        (json.dumps(PROBLEM | {"vehicles": ["unread"] * 1001}), "1,000 vehicles"),
    ],
    ids=["solomon", "lilim", "vrplib", "tasks", "vehicles"],
)
def test_too_many_are_refused_before_they_are_read(text, limit, tmp_path):
    (tmp_path / "problem").write_text(text)
    with pytest.raises(InputError, match=limit):
        read_any_problem(tmp_path / "problem")


def test_too_large_a_file_is_refused_unread(tmp_path):
    with (tmp_path / "problem.json").open("wb") as file:
        file.truncate(10**9 + 1)
    with pytest.raises(InputError, match="limit of 1,000 MB"):
        read_any_problem(tmp_path / "problem.json")
