from math import inf

import pytest

from twin.errors import InputError
from twin.routing import Stop, read_problem

WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 10 20\n3 30 40\n"
TINY = f"""NAME : tiny
TYPE : VRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 9
SERVICE_TIME : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 2 3
3 4 4
DEMAND_SECTION
1 0
2 4
3 6
{WINDOWS}DEPOT_SECTION
1
-1
EOF
"""
PICKUPS = """TYPE : VRPSPD
DIMENSION : 2
CAPACITY : 9
DISTANCE : 0
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : FULL_MATRIX
EDGE_WEIGHT_SECTION
0 20000
30000 0
PICKUP_AND_DELIVERY_SECTION
1 0 0 99000 0 0 0
2 0 1 88000 3 7 8
"""


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "tiny.vrp").write_text(text)
        return read_problem(tmp_path / "tiny.vrp")

    return read


def test_with_windows_distances_are_cut_to_one_decimal(read):
    problem = read(TINY)
    assert problem.distance_m[0].tolist() == [0, 3.6, 5.6]  # √13 and √32 = 5.657
    assert (problem.vehicles, problem.capacity, problem.depot_window_s) == (2, 9, (0, 100))
    assert problem.stops[1] == Stop("3", 6, 0, 5, (30, 40), (30, 40))


def test_without_windows_distances_are_rounded_to_whole_numbers(read):
    problem = read(TINY.replace(WINDOWS, "").replace("VRPTW", "CVRP"))
    assert (problem.distance_m[0].tolist(), problem.depot_window_s) == ([0, 4, 6], (0, inf))


def test_the_last_columns_are_pickup_then_delivery_and_distance_is_scaled(read):
    problem = read(PICKUPS)
    assert problem.stops == (Stop("2", 8, 7, 3, (1, 88000), (1, 88000)),)
    assert problem.unit_costs.distance_m * problem.distance_m[1, 0] == pytest.approx(3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 4\n3 6", "3 6\n2 4", "line 14 is '3 6'; DEMAND_SECTION needs node number 2"),
        ("2 2 3", "2 2,5 3", "line 10"),
        ("3 6\n", "", "DEMAND_SECTION has 2 rows, but DIMENSION is 3"),
        (WINDOWS, "", "TIME_WINDOW_SECTION is missing"),
        ("CAPACITY : 9\n", "", "CAPACITY is missing"),
        ("SERVICE_TIME : 5", "SERVICE_TIME : long", "SERVICE_TIME is 'long'"),
        ("VEHICLES : 2", "DISTANCE : 50", "DISTANCE is not supported"),
        ("VRPTW", "PDPTW", "TYPE is PDPTW"),
        ("EUC_2D", "GEO", "EDGE_WEIGHT_TYPE must be EUC_2D"),
        ("1\n-1", "1\n2\n-1", "must name node 1 and no other"),
        ("NAME : tiny", "id,lon,lat", "neither a problem in JSON nor a readable VRPLIB file"),
    ],
)
def test_what_would_be_misread_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=r"^\S*tiny\.vrp: ") as refusal:
        read(TINY.replace(old, new))
    assert message in str(refusal.value)
