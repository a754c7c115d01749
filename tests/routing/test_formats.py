import json
from dataclasses import replace
from math import inf

import numpy as np
import pytest

from tests.routing.small_problems import OPEN, random_problem
from twin.errors import InputError
from twin.routing import Plan, Route, Stop, Unserved, Visit, read_plan, read_problem, write_plan, write_problem

PROBLEM = {
    "format": 1,
    "time_s": [[0, 300], [320, 0]],
    "distance_m": [[0, 2000], [2100, 0]],
    "vehicles": 5,
    "capacity": 1000,
    "depot_window_s": [21600, 75600],
    "stops": [{"id": "Żabka", "delivery": 10, "window_s": [28800, None]}],
    "unit_costs": {"time_s": 1, "distance_m": 0.02, "early_s": 0.5, "late_s": 3},
}


def faults(path):
    with pytest.raises(InputError) as refusal:
        read_problem(path)
    assert all(fault.startswith(str(path)) for fault in refusal.value.faults)
    return str(refusal.value)


@pytest.mark.parametrize("seed", range(6))
def test_a_problem_comes_back_as_written_in_strict_json(tmp_path, seed):
    problem, path = replace(random_problem(seed), capacity=inf), tmp_path / "problem.json"
    write_problem(problem, path)
    json.loads(path.read_text(), parse_constant=pytest.fail)
    for name, value in vars(read_problem(path)).items():
        assert np.array_equal(value, getattr(problem, name))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_is_read_and_what_is_omitted_is_zero_or_open(tmp_path, encoding):
    (path := tmp_path / "problem.json").write_text(json.dumps(PROBLEM, ensure_ascii=False), encoding=encoding)
    assert read_problem(path).stops == (Stop("Żabka", 10, 0, 0, (28800, inf), OPEN),)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2, "new": 1}, "format is 2, but this version reads format 1; upgrade"),
        ({"vans": 2}, "vans is not a known key"),
        ({"vehicles": 0}, "vehicles is 0; give 1 or more"),
        ({"vehicles": 2.5}, "vehicles is 2.5; give a valid integer"),
        ({"capacity": "1,000"}, 'capacity is "1,000"; give a valid number'),
        ({"capacity": True}, "capacity is true"),
        ({"time_s": [[0, 1], [1]]}, "time_s[1] has 1 entries; give 2"),
        ({"time_s": [[0]]}, "time_s is 1 × 1, but the depot and 1 stops need 2 × 2"),
        ({"time_s": [[0, -1], [1, 0]]}, "time_s[0][1] is -1; give 0 or more"),
        ({"distance_m": [[0, 1], [float("nan"), 0]]}, "distance_m[1][0] is nan"),
        ({"depot_window_s": [None, 5]}, "depot_window_s has no start"),
        ({"depot_window_s": [5]}, "depot_window_s is [5]; give [start, end]"),
        ({"unit_costs": {"late_s": -1}}, "unit_costs.late_s is -1"),
        ({"stops": [{}]}, "stops[0].id is missing"),
        ({"stops": [{"id": "a", "window_s": [9, 1]}]}, "stop 'a': window_s is [9, 1], which ends before it starts"),
        ({"stops": [{"id": "a", "window_s": [1.7e12, 1.8e12]}]}, "give seconds after midnight"),
        ({"stops": [{"id": "a", "pickup": -2}]}, "stop 'a': pickup is -2"),
        ({"stops": [{"id": "a", "from": "b"}]}, "stop 'a': from is 'b', which is no stop's id"),
        ({"stops": [{"id": "a", "from": "a"}]}, "leads in a circle"),
        ({"stops": [{"id": 7}, {"id": "7"}]}, "2 stops have the id '7'"),
    ],
)
def test_a_faulty_problem_is_refused_with_the_key_and_the_fix(tmp_path, changes, message):
    (path := tmp_path / "problem.json").write_text(json.dumps(PROBLEM | changes))
    assert message in faults(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b'{"format": 1,\n}', "line 2, column 1: not valid JSON"),
        (b"[1]", "expected a JSON object"),
        (b'{"vehicles": 1, "vehicles": 2}', "'vehicles' appears twice"),
        ('{\n"id": "Żabka"}'.encode("cp1250"), "line 2: not UTF-8"),
    ],
)
def test_a_file_that_is_not_a_problem_is_refused(tmp_path, content, message):
    (path := tmp_path / "problem.json").write_bytes(content)
    assert message in faults(path)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    assert "cannot be read" in faults(tmp_path / "absent.json")
    assert "cannot be read" in faults(tmp_path)


def test_a_plain_plan_has_only_the_documented_keys(tmp_path):
    write_plan(Plan(702.0, (Route(1, 28500, (Visit("a", 28800),)),), ()), tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_text()) == {
        "format": 1,
        "objective": 702.0,
        "unserved": [],
        "routes": [{"vehicle": 1, "depart_s": 28500, "stops": [{"id": "a", "start_s": 28800}]}],
    }


def test_a_plan_comes_back_with_its_links_gap_and_breaches(tmp_path):
    route = Route(2, 0.5, (Visit("Żabka", 7.25, ("-1#0", "2")),), ("3",))
    plan = Plan(1.5, (route,), (Unserved("b", "too heavy"),), gap=0.0, breaches=("Van 2 is late.",))
    write_plan(plan, tmp_path / "plan.json")
    assert read_plan(tmp_path / "plan.json") == plan
