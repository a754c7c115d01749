import json
from math import isnan

import pytest

from tests.inputs.readers import read_given_plan
from twin.errors import InputError
from twin.inputs import GivenFleet, read_orders
from twin.routing import Plan, Reload, Rest, Route, Visit, write_plan

IDS = ["007", "K02", "3"]
TIMED = [["1", "007", 30_600, 28_800], ["1", "K02", 34_200, 28_800]]


def plan(path, **options):
    given = read_given_plan(path, order_ids=IDS, **options)
    return [
        [name, visit.id, *("none" if isnan(time_s) else time_s for time_s in (visit.start_s, route.depart_s))]
        for name, route in zip(given.vehicle_numbers, given.routes, strict=True)
        for visit in route.stops
    ]


def vroom(zero_s=0, **second):
    steps = [
        {"type": "start", "arrival": zero_s + 28_800},
        {"type": "pickup", "id": 7, "arrival": zero_s + 30_000, "waiting_time": 600},
        {"type": "break", "id": 3, "arrival": zero_s + 31_000},
        {"type": "delivery", "arrival": zero_s + 34_200, **(second or {"id": 2, "description": "K02"})},
        {"type": "end", "arrival": zero_s + 40_000},
    ]
    return json.dumps({"code": 0, "routes": [{"vehicle": 1, "steps": steps}]})


def test_rows_come_van_by_van_in_the_order_of_the_file(saved):
    path = saved("vehicle,order", "b,K02", "a,3", "b,007")
    assert plan(path) == [[*row, "none", "none"] for row in (["b", "K02"], ["b", "007"], ["a", "3"])]


@pytest.mark.parametrize(("names", "numbers"), [("7 2", [7, 2]), ("7 Ford", [1, 2]), ("1 0", [1, 2]), ("7 07", [1, 2])])
def test_vans_keep_their_numbers_if_each_has_its_own(saved, names, numbers):
    first, second = names.split()
    routes = [{"vehicle": first, "stops": [{"id": "3"}]}, {"vehicle": second, "stops": [{"id": "K02"}]}]
    for text in (f"vehicle,order\n{first},3\n{second},K02", json.dumps({"routes": routes})):
        given = read_given_plan(saved(text), order_ids=IDS)
        assert given.vehicle_numbers == dict(zip((first, second), numbers, strict=True))
        assert [route.vehicle for route in given.routes] == numbers


@pytest.mark.parametrize(
    "lines",
    [
        ["Van,Seq,Order ID,Start,Departure", "1,10,K02,9:30,", "1,9,007,8:30,8:00"],
        ["vehicle,stop,order,start,depart", "1,2,K02,9:30,8:00", "1,1,007,8:30,8:00"],
        ["route,stop,arrival,departure", "1,Depot,,8:00", "1,007,8:30,8:40", "1,K02,9:30,9:40", "1,Depot,10:00,"],
        [
            '{"format": 1, "routes": [{"vehicle": 1, "depart_s": 28800, "stops":',
            '[{"id": "007", "start_s": 30600}, {"id": "K02", "start_s": 34200.0}]}, {"vehicle": 2, "stops": []}]}',
        ],
        [vroom()],
    ],
)
def test_every_form_of_a_timed_plan_reads_alike(saved, lines):
    assert plan(saved(*lines), hours_s=(21_600, 75_600)) == TIMED


def test_a_plan_that_twin_wrote_comes_back_with_its_type_windows_breaks_and_reloads(tmp_path):
    activities = Visit("007", 30_600, window=1), Rest(0, 31_000), Reload(4, 33_000), Visit("K02", 34_200)
    route = Route(1, 28_800, activities, vehicle_type=1)
    write_plan(Plan(1.5, (route,), (), gap=0), tmp_path / "plan.json")
    fleet = GivenFleet(("van", "truck"), (1, 1), (False, True))
    assert read_given_plan(tmp_path / "plan.json", order_ids=IDS, fleet=fleet).routes == (route,)


def test_an_edited_plan_needs_only_the_ids_and_may_have_keys_of_its_own(saved):
    stops = [{"id": 3.0, "note": "ring twice"}, {"id": "K02", "start_s": 34_200}, {"id": "007", "start_s": None}]
    read = plan(saved(json.dumps({"routes": [{"stops": stops}]})))
    assert read == [["1", "3", "none", "none"], ["1", "K02", 34_200, "none"], ["1", "007", "none", "none"]]


def test_leaving_a_stop_is_not_taken_for_leaving_the_depot(saved):
    assert plan(saved("vehicle,order,start,departure", "1,007,8:30,8:40")) == [["1", "007", 30_600, "none"]]


def test_a_night_plan_runs_past_midnight(saved):
    path = saved("vehicle,order,start", "1,007,23:30", "1,K02,0:30")
    assert [stop[2] for stop in plan(path, hours_s=(79_200, 108_000))] == [84_600, 88_200]


def test_vroom_times_may_be_timestamps_or_count_from_the_start_of_work(saved):
    midnight_utc_s = 1_709_510_400  # 4 March 2024
    assert plan(saved(vroom(midnight_utc_s))) == TIMED
    assert plan(saved(vroom(midnight_utc_s - 7200)), utc_offset_h=2) == TIMED
    assert plan(saved(vroom(-28_800)), hours_s=(28_800, 75_600)) == TIMED


def test_vroom_ids_name_the_orders_when_descriptions_do_not(saved):
    assert [stop[1] for stop in plan(saved(vroom(job=3, description="Bakery")))] == ["007", "3"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["vehicle,order", "1,7", "1,k02"], r'(?s)row 2.*mean "007".*row 3.*mean "K02"'),
        (["vehicle,order", "1,007", "2,007"], "row 3.*also in row 2"),
        (["vehicle,order", "1,007", "1,depot", "1,3"], "row 3.*returns to the depot"),
        (["vehicle,order,start", "1,007,9:00", "1,3,8:00"], "row 3.*driving order"),
        (["vehicle,order,seq", "1,007,1", "1,3,1"], "same number"),
        ([vroom(id=9)], 'stop 2.*no order has the id "9"'),
        (['{"format": 3, "routes": []}'], "format is 3.*upgrade"),
        (['{"routes": [{"stops": [{"id": "3", "start_s": true}]}]}'], r"routes\[0\].stops\[0\].start_s"),
        (['{"routes": [{"vehicle": 1, "stops": []}, {"vehicle": 1, "stops": []}]}'], "two routes"),
        (['{"code": 3, "error": "Unfound route"}'], "Unfound route"),
        (['{"jobs": []}'], 'no list of "routes"'),
        (["{", '"routes": [,]}'], "line 2.*not valid JSON"),
    ],
)
def test_a_wrong_plan_is_refused(saved, lines, message):
    with pytest.raises(InputError, match=message):
        plan(saved(*lines))


@pytest.mark.parametrize(
    ("steps", "visited"),
    [
        ([("pickup", 1, None), ("delivery", 1, None)], ["mill", "1"]),
        ([("pickup", 1, None), ("pickup", 2, None), ("delivery", 2, None), ("delivery", 1, None)], ["mill", "2", "1"]),
        ([("job", 1, [19.4, 50]), ("pickup", 1, [19.1, 50]), ("delivery", 1, [19.2, 50])], ["cafe", "mill", "1"]),
    ],
)
def test_vroom_numbers_jobs_pickups_and_deliveries_apart(saved, steps, visited):
    orders = read_orders(saved("id,lon,lat,from", "mill,19.1,50,", "1,19.2,50,mill", "2,19.3,50,mill", "cafe,19.4,50,"))
    steps = [{"type": kind, "id": number, "location": place} for kind, number, place in steps]
    path = saved(json.dumps({"routes": [{"vehicle": 1, "steps": steps}]}))
    [route] = read_given_plan(path, order_ids=orders["id"], orders=orders).routes
    assert [visit.id for visit in route.stops] == visited


def test_a_plan_without_its_order_column_gets_one_message(saved):
    with pytest.raises(InputError, match='no column "order"') as error:
        plan(saved("van,seq", "1,1", "1,2"))
    assert len(error.value.faults) == 1
