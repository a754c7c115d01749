"""Columns and rows that change what an order means."""

import numpy as np
import pytest

from tests.inputs.readers import read_given_plan, read_order_list
from twin.errors import InputError
from twin.inputs import FleetTerms, read_orders


@pytest.fixture
def orders(saved):
    def orders(header, *rows, **options):
        lines = (f"{'abcd'[index]},19.9,50,{row}" for index, row in enumerate(rows))
        return read_orders(saved(f"id,lon,lat,{header}", *lines), **options)

    return orders


def loads(frame):
    return frame[["delivery", "pickup"]].values.tolist()


@pytest.mark.parametrize(
    ("header", "row", "load"),
    [
        ("Amount,Currency,Parcels", "120.50,CZK,3", 3),
        ("Amount (USD),Pallets", "120.50,3", 3),
        ("Amount €,Weight", "120.50,3", 3),
        ("Amount,Waluta,Boxes,pickup", "120.50,PLN,3,0", 3),
        ("Delivery [zł],Collect,Currency,Qty", "15,120.50,PLN,3", 3),
        ("Load (min),Weight", "15,3", 3),
        ("Amount PLN,Phone,Notes", "120.50,600100200,ring twice", 0),
        ("Amount", "3", 3),
    ],
)
def test_money_time_and_phone_numbers_are_no_load(orders, header, row, load):
    assert loads(orders(header, row)) == [[load, 0]]


def test_a_load_in_doubt_is_told(orders):
    assert "not as money" in orders("Amount", "3").attrs["notes"][0]
    with pytest.raises(InputError, match='delivery = "Parcels"'):
        orders("Amount (EUR),Floor,Parcels", "9.99,2,3")


@pytest.mark.parametrize(
    ("heading", "drop", "collect"),
    [
        ("type", "DROPOFF", "PICKUP"),
        ("Task", "Drop-off", "Pick up"),
        ("Stop type", "", "Collection"),
        ("Rodzaj", "Dostawa", "Odbiór"),
        ("Type", "D", "P"),
        ("is_pickup", "0", "1"),
        ("Pickup", "no", "yes"),
        ("Return?", "FALSE", "TRUE"),
        ("Order Type", "Standard", "Customer Return"),
        ("Job type", "Home delivery", "Collection - empties"),
        ("Service type", "Next day", "RMA"),
        ("Typ zlecenia", "Dostawa towaru", "Zwrot palet"),
        ("Auftragsart", "Auslieferung", "Retoure"),
    ],
)
def test_a_row_marked_as_a_pickup_is_collected(orders, heading, drop, collect):
    assert loads(orders(f"{heading},weight", f"{drop},40", f"{collect},25")) == [[40, 0], [0, 25]]


def test_marks_of_another_kind_or_that_are_declined_change_nothing(orders):
    assert loads(orders("type,weight", "bakery,40", "hotel,25")) == [[40, 0], [25, 0]]
    assert loads(orders("Vehicle,weight", "van,40", "pickup,25")) == [[40, 0], [25, 0]]
    assert loads(orders("type,weight", "pickup,25", columns={"type": ""})) == [[25, 0]]


def test_ones_and_zeros_are_what_the_mapping_says(orders):
    table = "Return,weight", "0,20", "1,30"
    assert loads(orders(*table, columns={"is_pickup": "Return"})) == [[20, 0], [0, 30]]
    assert loads(orders(*table, columns={"pickup": "Return"})) == [[20, 0], [30, 1]]


def test_goods_picked_up_for_another_stop_are_carried_once(orders):
    assert loads(orders("type,weight,from", "pickup,25,", "delivery,25,a")) == [[0, 0], [25, 0]]


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("Method,weight", ["delivery,1", "pickup,1"], 'type = "Method"'),
        ("type,weight", ["pickup,1", "swap,1"], 'row 3.*"swap" may be either'),
        ("type,weight", ["Delivery,1", "RTS,1"], 'row 3.*"RTS" may be either'),
        ("Order type,weight", ["Standard,1", "Z2,1"], 'row 3.*"Z2" may be either'),
        ("Type,weight", ["Pickup & delivery,1"], "may be either"),
        ("Type,weight", ["Click & collect,1"], "may be either"),
        ("Shipping method,weight", ["Flat rate,1", "Local pickup,1"], 'type = "Shipping method"'),
        ("Mode,weight", ["D,1", "P,1"], 'type = "Mode"'),
        ("Return,weight", ["0,20", "1,30"], 'is_pickup = "Return"'),
        ("Due,weight", ["12.50,1"], "may hold times or money"),
        ("Category,weight", ["Returns,1"], 'type = "Category"'),
        ("type,delivery,pickup", ["pickup,1,0"], "row 2.*marked as a pickup"),
        ("Quantity,Unit", ["80,kg", "90,KG", "2,pallets"], 'row 4.*"pallets" is not kg'),
        ("weight,pickup_lon,pickup_lat", ["1,19.8,50", "1,19.7,50"], '"pickup_lon" gives the orders a second place'),
    ],
)
def test_a_column_that_may_change_the_work_is_not_passed_over(orders, header, rows, message):
    with pytest.raises(InputError, match=message):
        orders(header, *rows)


@pytest.mark.parametrize(
    ("heading", "days"),
    [
        ("Date", ["2025-05-06", "2025-05-07", "2025-05-08"]),
        ("Delivery date", ["06.05.2025", "07.05.2025", "08.05.2025"]),
        ("Data dostawy", ["6.05", "7.05", "8.05"]),
        ("Ship date", ["5/6/25 0:00", "5/7/25 0:00", "5/8/25 0:00"]),
        ("date", ["45783", "45784", "45785"]),
        ("Day", ["Tue", "Wednesday", "Thu"]),
    ],
)
def test_orders_of_several_days_are_refused_and_those_of_one_pass(orders, heading, days):
    with pytest.raises(InputError, match=r"(?s)row 3.*covers one day.*row 4") as error:
        orders(heading, *days)
    assert len(error.value.faults) == 2
    assert len(orders(heading, days[0], days[0], "")) == 3
    assert len(orders(heading, *days, columns={"date": "", "delivery": ""})) == 3
    assert len(orders("Order date", *days, columns={"delivery": ""})) == 3


def test_a_night_shift_may_have_two_dates(orders):
    night = {"hours_s": (22 * 3600, 30 * 3600)}
    assert len(orders("date,window", "2025-05-06,23:00-23:30", "2025-05-07,01:00-02:00", **night)) == 2
    assert len(orders("date,window", "2025-05-06,23:00-23:30", "2025-05-06,01:00-02:00", **night)) == 2
    with pytest.raises(InputError, match="another day"):
        orders("date,window", "2025-05-06,01:00-02:00", "2025-05-07,01:00-02:00", **night)


def test_cancelled_orders_are_left_out_whatever_their_cells_hold(orders):
    frame = orders("weight,Status", "1,Open", "n/a,Cancelled by customer", "3,")
    assert frame[["id", "delivery", "row"]].values.tolist() == [["a", 1, 2], ["c", 3, 4]]
    assert "row 3: left out as cancelled" in frame.attrs["notes"][0]


@pytest.mark.parametrize(
    ("heading", "kept", "cancelled"),
    [
        ("Cancelled at", "", "2026-03-01 12:00:00 +0100"),
        ("canceled_on", "NULL", "2026-03-01"),
        ("Is cancelled", "FALSE", "TRUE"),
        ("Anulowane", "nie", "tak"),
        ("Cancel reason", "", "out of stock"),
        ("Financial Status", "partially_refunded", "refunded"),
        ("Order status", "Cancellation requested", "wc-cancelled"),
        ("Status", "Not cancelled", "Cancelled - no stock"),
        ("Status zamówienia", "Nowe", "Zamówienie anulowane"),
        ("Auftragsstatus", "offen", "Storno"),
    ],
)
def test_a_cancellation_is_seen_in_any_of_its_columns(orders, heading, kept, cancelled):
    table = f"weight,Delivery status,{heading}", f"1,open,{kept}", f"2,open,{cancelled}"
    assert orders(*table)["id"].tolist() == ["a"]
    assert len(orders(*table, columns={"status": ""})) == 2


@pytest.mark.parametrize(("heading", "cell"), [("Cancel by", "2026-03-01"), ("Return status", "cancelled")])
def test_what_only_speaks_of_cancelling_leaves_the_order_in(orders, heading, cell):
    assert len(orders(f"weight,{heading}", f"1,{cell}")) == 1


@pytest.mark.parametrize("depot", ["0,,", "D,Depot,", "w,Magazyn główny,", "hq,Lipowa,depot"])
def test_the_depots_row_is_no_order(saved, depot):
    path = saved("id,name,type,lon,lat,demand", f"{depot},19.9,50,0", "1,Home Depot,shop,19.91,50,5")
    listed = read_order_list(path, fleet=FleetTerms(depot_lonlat=(19.9, 50.0001)))
    assert (listed.orders["id"].tolist(), listed.depot["lon"]) == (["1"], 19.9)
    assert "row 2: this is the depot" in listed.orders.attrs["notes"][-1]
    assert read_orders(path)["id"].tolist() == ["1"]


def test_a_depot_elsewhere_stays_a_stop_with_a_warning(saved):
    path = saved("id,lon,lat,demand", "depot,19.9,50,0", "1,19.91,50,5")
    listed = read_order_list(path, fleet=FleetTerms(depot_lonlat=(19.95, 50)))
    assert (len(listed.orders), listed.depot) == (2, None)
    assert "row 2: this looks like a depot" in listed.orders.attrs["notes"][-1]


def test_shipments_and_plans_may_name_the_depots_row(saved):
    path = saved("id,lon,lat,demand,from", "0,19.9,50,0,", "1,19.91,50,5,0")
    assert read_order_list(path, fleet=FleetTerms(depot_lonlat=(19.9, 50))).orders["from"].tolist() == [""]
    plan = read_given_plan(saved("van,stop", "a,0", "a,1", "a,0"), order_ids=["1"], depot_id="0")
    assert [visit.id for visit in plan.routes[0].stops] == ["1"]


@pytest.mark.parametrize("money", ["$", "zł", "(EUR)"])
def test_a_row_of_units_may_hold_money_and_degrees(saved, money):
    path = saved("id,lon,lat,service,skip_cost", f",°,deg,h,{money}", "a,19.9,50,0.5,80")
    orders = read_order_list(path, fleet=FleetTerms()).orders
    assert orders[["id", "service_s", "skip_cost"]].values.tolist() == [["a", 1800, 80]]


@pytest.mark.parametrize(
    ("rows", "known_s"),
    [
        (["10:30,", ","], [37_800, -np.inf]),
        (["2025-05-05 16:00,2025-05-06", "2025-05-06 09:00,2025-05-06"], [-np.inf, 32_400]),
        (["2025-05-05 16:00,", "2025-05-06 09:00,"], [-np.inf, 32_400]),
    ],
)
def test_an_order_placed_the_day_before_is_known_from_the_start(tmp_path, rows, known_s):
    lines = ["id,lon,lat,known_at,delivery_date", *(f"o{number},19.9,50.0,{row}" for number, row in enumerate(rows))]
    (tmp_path / "orders.csv").write_text("\n".join(lines), encoding="utf-8")
    orders, _ = read_order_list(tmp_path / "orders.csv", fleet=FleetTerms())
    assert orders["known_s"].tolist() == known_s
