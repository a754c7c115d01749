"""The orders' `vehicle` column, from the file to the road."""

import pandas as pd
import pytest

from tests.replanning.days import orders_of, write_day
from tests.replanning.test_changed_orders import A_DONE, ORDERS, Desk, order
from twin import InputError, Twin, read_orders

TYPES = 'reload_min = 10\n[[fleet.type]]\nname = "Small"\nvehicles = 3\n[[fleet.type]]\nname = "Large"\nvehicles = 2'


@pytest.fixture(scope="module")
def pinned(grid, tmp_path_factory):
    folder, orders = tmp_path_factory.mktemp("pinned"), orders_of(1, count=8, later=2)
    orders["vehicle"] = ["3", "large", "", "", "", "Van 3", "2", "5"]  # the last two become known later
    twin = Twin(write_day(folder, grid, orders, fleet=TYPES, kind="stochastic"), folder / "out")
    return twin.city(), folder


def test_plans_and_replans_keep_every_pin(pinned):
    city, folder = pinned
    day = city.instance(pd.read_csv(folder / "orders.csv"))
    stops = day.evaluate({name: day.plan(name) for name in ("fixed", "live")}, days=2).stops
    vans = stops.groupby("order")["vehicle"].agg(set)
    assert vans[["o0", "o5", "o6", "o7"]].tolist() == [{3}, {3}, {2}, {5}]
    assert vans["o1"] <= {4, 5}


def test_a_program_may_pin_a_frame_that_was_read(pinned):
    city, folder = pinned
    orders = read_orders(folder / "orders.csv")[:2].assign(vehicle=[2, None])
    plan = city.instance(orders).plan("hourly")
    assert [route.vehicle for route in plan.routes if "o0" in [visit.id for visit in route.stops]] == [2]
    with pytest.raises(InputError, match='"o1", column "vehicle": "6" is not a van of the fleet; give a number'):
        city.instance(orders.assign(vehicle=[1, 6]))


def test_other_values_are_refused_with_their_row(pinned):
    city, folder = pinned
    with pytest.raises(
        InputError, match=r'row 3, column "vehicle": "KR 123" is not a van.* or one of "Small", "Large"'
    ):
        city.instance(pd.read_csv(folder / "orders.csv")[:2].assign(vehicle=["", "KR 123"]))


def test_a_pin_during_the_day_moves_a_pickup_but_not_goods_on_board(grid, tmp_path, pinned):
    desk = Desk(tmp_path, grid, vehicles=3)
    (tmp_path / "out").symlink_to(pinned[1] / "out")  # the same city
    assert desk.plan() == {1: [cells["id"] for cells in ORDERS]}
    desk.orders["p"]["vehicle"] = desk.orders["c"]["vehicle"] = "3"
    desk.orders["n"] = order("n", 600, 15, pickup=5, vehicle="2")
    assert desk.ask("08:15", A_DONE) == {1: ["b"], 2: ["n"], 3: ["p"]}
    assert desk.unserved["c"] == "its goods are on van 1, but it is pinned to van 3"


@pytest.mark.parametrize("headings", ["id,customer,name", "id,customer,shop", "customer_id,x1,name"])
def test_the_customer_is_read_whatever_else_its_column_gives(tmp_path, headings):
    (tmp_path / "orders.csv").write_text(f"{headings},lon,lat,delivery\nC1,C1,Ariel,19.9,50.1,5\n")
    assert read_orders(tmp_path / "orders.csv")["customer"].tolist() == ["C1"]
