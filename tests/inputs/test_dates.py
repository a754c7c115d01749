"""Orders and plans of many dates, and the ready-made changes to them."""

from math import inf

import pandas as pd
import pytest

from twin.errors import InputError
from twin.inputs import GivenFleet, OrderFile, PlanFile, read_orders
from twin.inputs.log_places import placed_by_orders
from twin.inputs.order_changes import Carrier, customer_keys, split_to_fit, with_volume, with_window_length
from twin.routing.plan import NOT_CHOSEN

NIGHT_S = (22 * 3600, 30 * 3600)


def test_each_date_has_its_own_ids_and_all_share_the_depot_s_row(saved):
    rows = ",depot,19.9,50,0,", "13/03/2025,1,19.91,50,5,", "04/03/2025,1,19.92,50,6,", "04/03/2025,2,19.93,50,7,1"
    file = OrderFile(saved("date,id,lon,lat,delivery,from", *rows))
    assert file.dates == ["2025-03-04", "2025-03-13"]
    orders, depot = file.on("2025-03-04")
    assert orders[["id", "delivery", "from", "row"]].to_numpy().tolist() == [["1", 6, "", 4], ["2", 7, "1", 5]]
    assert (depot["id"], set(orders["date"])) == ("depot", {"2025-03-04"})


def test_numbers_mean_the_same_on_every_date(saved):
    file = OrderFile(saved("date;id;lon;lat;delivery", "3.3.2025;a;19.9;50;1.250", "4.3.2025;b;19.9;50;12,5"))
    assert file.on("2025-03-03").orders["delivery"].tolist() == [1250]


def test_a_fault_stops_only_its_own_date_and_a_row_without_a_date_stops_all(saved):
    header, rows = "date,id,lon,lat,delivery", ["2025-03-03,a,19.9,50,5", "2025-03-04,b,19.9,50,-5"]
    file = OrderFile(saved(header, *rows))
    assert len(file.on("2025-03-03").orders) == 1
    with pytest.raises(InputError, match=r"row 3.*is negative"):
        file.on("2025-03-04")
    with pytest.raises(InputError, match="no order is for 2025-03-05; it holds 2 dates, from 2025-03-03 to 2025-03-04"):
        file.on("2025-03-05")
    with pytest.raises(InputError, match=r"row 4.*has no date, though the file holds several"):
        OrderFile(saved(header, *rows, ",c,19.9,50,5")).on("2025-03-03")


def test_a_month_is_refused_in_one_line_where_one_day_is_wanted(saved):
    rows = (f"2025-03-{day:02},{number},19.9,50" for day in range(3, 8) for number in range(10))
    with pytest.raises(InputError, match="it holds 5 dates") as refusal:
        read_orders(saved("date,id,lon,lat", *(row.replace(",", f",{row[8:10]}-", 1) for row in rows)))
    assert len(refusal.value.faults) == 1


def test_a_night_goes_by_its_evening(saved):
    stamps = ["03 23:00", "04 02:00", "04 23:00", "05 02:00"]
    rows = [f"{number},19.9,50,2025-03-{stamp}" for number, stamp in enumerate(stamps)]
    assert OrderFile(saved("id,lon,lat,window_start", *rows[:2]), hours_s=NIGHT_S).dates == ["2025-03-03"]
    file = OrderFile(saved("id,lon,lat,window_start", *rows), hours_s=NIGHT_S)
    assert file.dates == ["2025-03-03", "2025-03-04"]
    assert file.on("2025-03-04").orders["window_start_s"].tolist() == [23 * 3600, 26 * 3600]


def test_a_plan_gives_the_routes_of_its_date_and_their_numbers_name_no_type(saved):
    file = PlanFile(saved("date,vehicle,order", "2025-03-03,1,a", "2025-03-04,1,b", "2025-03-04,truck 2,a"))
    routes = file.on("2025-03-04", order_ids="ab", fleet=GivenFleet(("van", "truck"), (1, 1), (False, False))).routes
    assert [(route.stops[0].id, route.vehicle_type) for route in routes] == [("b", NOT_CHOSEN), ("a", 1)]
    with pytest.raises(InputError, match="add the routes of 2025-03-05"):
        file.on("2025-03-05", order_ids="ab")


def test_a_plan_of_one_day_is_taken_for_another_with_a_note(saved):
    plan = PlanFile(saved("date,vehicle,order", "2025-03-03,1,a")).on("2025-03-04", order_ids="a")
    assert plan.notes[0].endswith("the plan is for 2025-03-03, and the orders are for 2025-03-04")


@pytest.mark.parametrize(("rows", "expected"), [(["1,a"], [["x", "y", "z"]]), (["1,a", "2,a"], [["x"], ["y", "z"]])])
def test_a_plan_brings_a_split_order_in_as_many_visits_as_it_names(saved, rows, expected):
    routes = PlanFile(saved("vehicle,order", *rows)).on("", order_ids="a", parts={"a": "xyz"}).routes
    assert [[visit.id for visit in route.stops] for route in routes] == expected


def test_windows_get_a_length_about_their_middle(saved):
    rows = (
        "08:00-12:00,07:00,12:30",
        '"08:00-09:00, 14:00-18:00",,',
        "by 11:00,,",
        ",,",
        ",09:00,15:00",
        "00:00-10:00,,",
    )
    orders = read_orders(
        saved("id,lon,lat,window,hard_start,hard_end", *(f"{k},19.9,50,{r}" for k, r in enumerate(rows)))
    )
    changed = with_window_length(orders, 3600, (6 * 3600, 20 * 3600))
    hours = (changed[["window_start_s", "window_end_s", "hard_start_s", "hard_end_s"]] / 3600).fillna(0)
    assert hours.to_numpy().tolist() == [
        [9.5, 10.5, 8.5, 11],
        [8, 9, 0, 0],
        [10, 11, 0, 0],
        [-inf, inf, 0, 0],
        [-inf, inf, 11.5, 12.5],
        [7.5, 8.5, 0, 0],
    ]
    assert changed["other_windows_s"][1] == ((15.5 * 3600, 16.5 * 3600),)


@pytest.fixture
def two_dates(saved):
    """Customers 0 to 9 order on the first date, and 5 to 19 on the second, where 19's goods are loaded at 18."""
    rows = [f"2025-03-03,{k},C{k},19.9,50,{k + 1}," for k in range(10)]
    rows += [f"2025-03-04,{k},C{k},19.9,50,{k + 1},{18 if k == 19 else ''}" for k in range(5, 20)]
    file = OrderFile(saved("date,id,customer,lon,lat,delivery,from", *rows))
    return [file.on(date).orders for date in file.dates]


@pytest.mark.parametrize("seed", range(5))
def test_more_volume_comes_from_the_other_dates_of_customers_without_an_order(two_dates, seed):
    today, others = two_dates
    some, more, very_many = (with_volume(today, factor, others, [seed]) for factor in (1.3, 1.8, 5))
    assert (len(some) in (13, 14), len(more) in (18, 19), len(very_many) in (50, 51)) == (True, True, True)
    pd.testing.assert_frame_equal(more[: len(some)], some)
    assert customer_keys(more).is_unique
    assert (more["delivery"] == more["customer"].str[1:].astype(int) + 1).all()
    assert very_many["id"].is_unique
    assert set(very_many["from"]) - {""} <= set(very_many["id"])
    fewer = with_volume(others, 0.4, others[:0], [seed])
    assert len(fewer) in (6, 7)
    assert ("18" in set(fewer["id"])) == ("19" in set(fewer["id"]))


def test_an_order_that_no_able_van_holds_is_split(saved):
    rows = "big,19.9,50,250,25,", "cold,19.9,50,60,12,cold", "fits,19.9,50,100,5,", "absurd,19.9,50,90000,5,"
    orders = read_orders(saved("id,lon,lat,delivery,service_min,skills", *rows))
    split, parts = split_to_fit(orders, [""], [Carrier([100], [], []), Carrier([40], ["cold"], [])])
    assert split["delivery"].tolist() == pytest.approx([100, 100, 50, 40, 20, 100, 90000])
    assert (split["service_s"] / 60).tolist() == pytest.approx([10, 10, 5, 8, 4, 5, 5])
    assert parts["cold"] == ["cold (1 of 2)", "cold (2 of 2)"] == split["id"][3:5].tolist()


def test_a_log_finds_each_order_s_place_on_its_own_date(saved):
    file = OrderFile(saved("date,id,customer,lon,lat", "2025-03-03,1,Ariel,19.1,50", "2025-03-04,1,Docent,19.2,50"))
    monday_s = pd.Timestamp("2025-03-03").toordinal() * 86400.0
    times_s = [monday_s + 86400 * days for days in (0, 1, 2, 2, 2)]
    log = pd.DataFrame({"order": ["1", "1", "1", "ariel", "Depot"], "arrival_s": times_s, "departure_s": times_s})
    log = log.assign(lon=float("nan"), lat=float("nan"), address="")
    placed = placed_by_orders(log, file.places(), {"depot": {"lon": None, "lat": None, "address": "Lipowa 4"}})
    assert placed["lon"].fillna(0).tolist() == [19.1, 19.2, 0, 19.1, 0]
    assert placed["address"].tolist() == ["", "", "", "", "Lipowa 4"]
