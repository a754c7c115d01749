"""The page and the commands agree, and the user's files come to no harm."""

import io
import json
import random

import openpyxl
import pandas as pd
import pytest

from tests.workbench.desk import (
    ORDERS,
    OWN_PLAN,
    SCENARIO,
    TOKEN,
    Desk,
    E,
    F,
    change,
    lonlat,
    saved_orders,
    saved_routes,
    saved_scenario,
)
from twin import Twin, read_orders
from twin.scenario.toml_edits import with_keys
from twin.workbench import MAX_UPLOAD_BYTES, Project

TYPES = """capacity = 60
reload_min = 10
breaks = [{ minutes = 15, within_h = 1 }]
prices = { owned_day = 7 }
[[fleet.type]]
name = "small"
vehicles = 1
[[fleet.type]]
name = "far"
vehicles = 2
depot = { address = "Krótka 12" }
end = "anywhere"
"""
TERMS = {"from": ["", "A", "", "", "", ""], "skip_cost": ["", "", 80, "", "", ""]}
KINDS_OF_DAY = {
    "plain": ("capacity = 100", {}),
    "types, breaks, reloads and shipments": (TYPES, TERMS),
    "docks": ("capacity = 100\ndocks = 1", {"window": "08:00-08:40, 10:00-11:00"}),
    "shared vans": ("capacity = 70\nshare_vans = true", {"window": ["07:30-08:00"] * 3 + ["11:00-12:00"] * 3}),
    "a later order": ("capacity = 100", {"known_at": ["", "", "", "", "", "08:10"]}),
}


@pytest.mark.parametrize("kind", KINDS_OF_DAY)
def test_an_edited_plans_figures_are_those_of_the_run(kind, folder):
    fleet, columns = KINDS_OF_DAY[kind]
    change(folder / "scenario.toml", "capacity = 100", fleet)
    change(
        folder / "scenario.toml",
        '[[policy]]\nname = "hourly"\nkind = "hourly"',
        "[[evaluation.breakdown]]\nvehicle = 1\nat = '08:05'\nminutes = 9",
    )
    saved_orders(folder).assign(**columns).to_csv(folder / "orders.csv")
    desk, chance = Desk(folder), random.Random(kind)
    desk.do("plan")
    for _ in range(3):
        move = {
            "order": chance.choice([*"ABCD", E]),
            "vehicle": chance.randint(0, 3),
            "position": chance.choice([None, 0, 1]),
        }
        desk.do("price_move", **move)
        desk.do("move", **move)
    desk.do("price_order", order={"address": "Leśna 4"})
    assert [policy["name"] for policy in saved_scenario(folder)["policy"]] == [
        "deterministic",
        "stochastic",
        "workbench",
    ]
    (folder / "scenario.toml").write_bytes(
        with_keys(folder / "scenario.toml", {("policy", 1): None, ("policy", 0): None})
    )

    draft, outlook = desk.state.draft, desk.state.outlook
    (project := Twin(folder, folder / "out")).evaluate()
    run = json.loads((project.out / "summary.json").read_text(encoding="utf-8"))["policies"]["workbench"]
    shared = run["results"]["sampled"].keys() & outlook.figures.keys()
    assert shared > {"cost", "bad_day_cost", "late_share", "duty_s", "van_cost"}
    assert {name: outlook.figures[name] for name in shared} == pytest.approx(
        {name: run["results"]["sampled"][name] for name in shared}
    )
    visits = [visit for van in outlook.vans for visit in van.visits]
    assert {visit.stop.id for visit in visits if visit.promise.at_risk} == {
        stop["id"] for stop in run["at_risk"] if stop["vehicle"]
    }
    assert sorted(draft.all_breaches) == sorted(run["breaches"])
    assert [order.id for order in draft.plan.unserved] == [order["id"] for order in run["unserved"]]
    assert draft.day.dispatcher or draft.cost == pytest.approx(outlook.figures["cost"])


def test_the_page_takes_the_commands_plan_and_they_keep_its_pins(desk):
    desk.do("take_plan", policy="hourly")
    theirs = Twin(desk.folder, desk.folder / "out").plan()
    assert [route["stops"] for route in theirs["workbench"]["routes"]] == [
        route["stops"] for route in theirs["hourly"]["routes"]
    ]
    desk.do("move", order="A", vehicle=3, position=None)
    desk.do("pin", orders=["A"], pinned=True)
    [van_3] = [
        route for route in Twin(desk.folder, desk.folder / "out").plan()["hourly"]["routes"] if route["vehicle"] == 3
    ]
    assert "A" in [stop["id"] for stop in van_3["stops"]]
    assert "which is pinned to van 3" in desk.do("price_move", order="A", vehicle=1, position=0)["html"]


def test_planning_anew_keeps_a_locked_route_and_the_edited_plan_is_not_lost(desk):
    desk.do("move", order="D", vehicle=2, position=2)
    desk.do("lock", vehicle=2, locked=True)
    edited = (desk.folder / "workbench/plan.json").read_bytes()
    assert "van 2 is locked" in desk.refusal("move", order="A", vehicle=2, position=0)
    desk.do("plan")
    assert saved_routes(desk.folder)[2] == [E, F, "D"]
    assert [file.read_bytes() for file in desk.folder.glob("workbench/kept/*/plan.json")] == [edited]


def test_a_plan_follows_its_orders_and_its_fleet(desk):
    desk.do("remove_row", row=3)
    desk.do("edit_cell", row=2, place=4, text="10:00-10:30")
    assert (saved_routes(desk.folder)[1], desk.state.draft.plan.routes[0].stops[0].start_s >= 36_000) == (
        ["A", "C"],
        True,
    )
    desk.do("save_fleet", texts={"fleet.vehicles": "1"})
    assert list(saved_routes(desk.folder)) == [1]
    for _ in range(3):
        desk.do("take_back", redo=False)
    assert (saved_routes(desk.folder)[1], (desk.folder / "orders.csv").read_text(encoding="utf-8")) == (
        ["A", "B", "C"],
        ORDERS,
    )

    change(desk.folder / "orders.csv", "B,Bakery", "Z,Bakery")
    assert "the commands will refuse it" in desk.words("plan")
    assert "orders.csv has since been changed" in desk.refusal("take_back", redo=True)
    desk.do("refit_plan")
    Twin(desk.folder, desk.folder / "out").check()
    desk.do("clear_plan")
    assert (desk.folder / "scenario.toml").read_text(encoding="utf-8") == SCENARIO


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("vehicle,order\n1,A\n1,Bb\n", 'own.csv, row 3, column "order": no order has the id "Bb"'),
        ("vehicle,order\n1,A\n2,B\n3,C\n4,D\n", "it needs 1 more van than the fleet has"),
    ],
)
def test_a_faulty_plan_changes_nothing(desk, content, fault):
    revision = desk.state.revision
    assert fault in desk.upload("plan", "own.csv", content).json["faults"][0]
    assert desk.state.revision == revision


def as_workbook(orders):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["Tomorrow's round"], [], list(orders), *orders.to_numpy().tolist(), ["Total", None, None, 180]):
        book.active.append(row)
    book.create_sheet("Notes")["A1"] = "mine"
    book.save(content)
    return content.getvalue()


def with_points(orders):
    return orders.assign(address=["{1}, {0}".format(*lonlat(house)) for house in orders["address"]]).rename(
        columns={"address": "GPS"}
    )


SAVED_AS = {
    "windows.csv": lambda orders: ("sep=;\r\n" + orders.to_csv(sep=";", index=False, lineterminator="\r\n")).encode(
        "cp1250"
    ),
    "commas.csv": lambda orders: orders.assign(pickup=0.5).to_csv(sep=";", decimal=",", index=False).encode(),
    "units.csv": lambda orders: (
        orders.assign(delivery=lambda o: o["delivery"].map("{} t".format), pickup="1 t").to_csv(index=False).encode()
    ),
    "unicode.txt": lambda orders: orders.to_csv(sep="\t", index=False).encode("utf-16"),
    "points.csv": lambda orders: with_points(orders).to_csv(index=False).encode(),
    "nameless.csv": lambda orders: (
        orders.drop(columns="name").rename(columns={"id": "name"}).to_csv(index=False).encode()
    ),
    "records.json": lambda orders: orders.to_json(orient="records").encode(),
    "titled.xlsx": as_workbook,
}


@pytest.mark.parametrize("name", SAVED_AS)
def test_any_sheet_takes_a_pin_and_a_new_order_and_keeps_the_rest(name, desk):
    content = SAVED_AS[name](pd.read_csv(io.StringIO(ORDERS)))
    desk.upload("orders", name, content)
    before = read_orders(desk.state.sheet.file)
    desk.do("pin", orders=["B"], pinned=True)
    order = {"id": "=N", "address": "Leśna 4", "cells": {"pickup": "2.125", "service_min": "7"}}
    desk.do("add_order", order=order, window="09:00-11:00", vehicle=1, position=3)
    after = read_orders(desk.state.sheet.file)
    same = before.columns.drop(["row", "vehicle"])
    pd.testing.assert_frame_equal(after[same][:-1], before[same])
    assert after["vehicle"].tolist() == ["", "1", "", "", "", "", ""]
    new = after.iloc[-1][["id", "lon", "lat", "pickup", "service_s", "window_start_s", "window_end_s"]].tolist()
    assert new == pytest.approx(["=N", *lonlat("Leśna 4"), 2.125, 420, 32_400, 39_600], abs=2e-6)
    assert saved_routes(desk.folder)[1] == ["A", "B", "C", "=N"]
    assert content in [file.read_bytes() for file in desk.folder.rglob("orders.*")]
    if name.endswith("xlsx"):
        book = openpyxl.load_workbook(desk.state.sheet.file)
        assert (book["Notes"]["A1"].value, "f" in {cell.data_type for row in book.active for cell in row}) == (
            "mine",
            False,
        )


def test_the_form_keeps_every_comment_and_refuses_what_the_scenario_would(desk):
    file = desk.folder / "scenario.toml"
    change(file, "capacity = 100", "capacity = 100\nmax_km = 90   # by contract")
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    desk.do("add_type")
    texts = {
        "fleet.vehicles": "2",
        "fleet.max_km": "",
        "fleet.type.1.name": 'a "b"\\',
        "fleet.type.1.depot": "50.0036, 20.005",
    }
    desk.do("save_fleet", texts=texts | {"fleet.breaks.0.minutes": "30", "fleet.breaks.0.within_h": "4.5"})
    fleet, content = saved_scenario(desk.folder)["fleet"], file.read_bytes()
    assert fleet["type"][1] == {"name": 'a "b"\\', "vehicles": 1, "depot": {"lon": 20.005, "lat": 50.0036}}
    assert (fleet["breaks"], "max_km" in fleet) == ([{"minutes": 30, "within_h": 4.5}], False)
    for line in (
        b"vehicles = 2   # one is hired\r\n",
        b"# max_km = 90   # by contract\r\n",
        b"# a comment of the user's",
    ):
        assert line in content
    assert "fleet.vehicles" in desk.refusal("save_fleet", texts={"fleet.vehicles": "2.5"})
    assert "is not a number" in desk.refusal("save_fleet", texts={"fleet.capacity": "1,200"})
    assert (file.read_bytes(), desk.state.faults) == (content, ())


def test_a_project_of_traffic_alone_gets_its_fleet_and_orders_on_the_page(folder):
    keys = {(section,): None for section in ("fleet", "orders", "objective", "policy")}
    (folder / "scenario.toml").write_bytes(with_keys(folder / "scenario.toml", keys))
    desk = Desk(folder)
    assert desk.client.get("/table/v1/car/20,50;20.01,50").json["code"] == "Ok"
    assert all("Town" in desk.words(tab) for tab in ("orders", "fleet", "plan", "new", "replay", "day"))
    fleet = {"depot": "Polna 2", "hours": "07:00-13:00", "vehicles": "2", "capacity": "100"}
    desk.do("save_fleet", texts={f"fleet.{key}": text for key, text in fleet.items()})
    desk.upload("orders", "mine.csv", ORDERS)
    desk.do("plan")
    assert len(desk.state.draft.van_of) == 6


def test_a_bundled_scenario_is_edited_in_a_copy(tmp_path):
    assert Project.open("krakow-demo", tmp_path).orders() == tmp_path / "project/orders.csv"


def test_no_path_leaves_the_project(desk, tmp_path):
    (outside := tmp_path / "shared.csv").write_text(ORDERS, encoding="utf-8")
    change(desk.folder / "scenario.toml", '"orders.csv"', '"../shared.csv"')
    desk.do("pin", orders=["A"], pinned=True)
    assert (outside.read_text(encoding="utf-8"), desk.state.sheet.file) == (ORDERS, desk.folder / "shared.csv")
    desk.upload("orders", "../../other.txt", ORDERS)
    assert desk.upload("orders", "scenario.toml", ORDERS).status_code == 400
    assert "no such plan" in desk.refusal("take_plan", policy="../../workbench/plan")
    for name in ("scenario.toml", "..%2Fscenario.toml"):
        assert desk.client.get(f"/api/files/{name}?token={TOKEN}").status_code == 400
    (desk.folder / "workbench/locks.json").symlink_to(tmp_path / "elsewhere.json")
    assert "outside the project" in desk.refusal("lock", vehicle=1, locked=True)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["project", "shared.csv"]


def test_only_this_computers_own_pages_with_the_token_are_answered(desk):
    def status(path, **headers):
        return desk.client.get(
            path, headers={name.replace("_", "-"): value for name, value in headers.items()}
        ).status_code

    table = "/table/v1/car/20,50;20.01,50"
    assert [
        status("/api/view"),
        status("/api/files/plan.csv?token=é"),
        status("/api/view", X_Token=TOKEN),
        status(table),
    ] == [401, 401, 200, 200]
    for path in ("/", table, f"/api/view?token={TOKEN}"):
        assert [
            status(path, Host="rebound.example:8642"),
            status(path, Origin="http://localhost:1"),
            status(path, Origin="null"),
        ] == [403] * 3
    assert [status(table, Sec_Fetch_Site="same-site"), status(table, Host="0.0.0.0")] == [403, 200]
    assert desk.client.post(f"/api/clear_plan?token={TOKEN}", json={}).status_code == 401
    assert desk.upload("orders", "large.csv", b"x" * (MAX_UPLOAD_BYTES + 1)).status_code == 413
    assert desk.post("edit_cell", json={"row": 2, "place": 1, "text": "x" * 10**6}).status_code == 413
    for terms in (
        {"order": "A"},
        {"order": "A", "vehicle": 9, "position": 0},
        {"order": "A", "vehicle": 2, "position": -1},
    ):
        desk.refusal("move", **terms)
    desk.refusal("lock", vehicle=99, locked=True)
    assert desk.upload("plan", "own.csv", OWN_PLAN).status_code == 200


@pytest.fixture
def desk_with_hub(folder):
    """Van 1 feeds the hub from which couriers 2 and 3 start."""
    van = '[[fleet.type]]\nname = "van"\nvehicles = 1\ncapacity = 300\n'
    courier = '[[fleet.type]]\nname = "courier"\nvehicles = 2\ndepot = "Kleparz"\n'
    hub = '[[fleet.hub]]\nname = "Kleparz"\naddress = "Krótka 2"\n'
    change(folder / "scenario.toml", "[orders]", f"{hub}{van}{courier}[orders]")
    orders = "id,address,delivery,vehicle\nA,Leśna 3,30,courier\nB,Polna 11,30,courier\nC,Leśna 9,10,courier\n"
    (folder / "orders.csv").write_text(orders, encoding="utf-8")
    return Desk(folder)


def test_the_form_moves_a_type_between_a_hub_and_an_address(desk_with_hub, folder):
    for text, saved in (("Leśna 3", {"address": "Leśna 3"}), ("Kleparz", "Kleparz")):
        desk_with_hub.do("save_fleet", texts={"fleet.type.1.depot": text})
        assert saved_scenario(folder)["fleet"]["type"][1]["depot"] == saved


def test_a_plan_with_a_feeder_is_shown_edited_and_taken_away(desk_with_hub, folder):
    desk = desk_with_hub
    desk.do("plan")
    assert saved_routes(folder)[1] == []
    assert "Courier 2" in desk.words("plan")
    assert desk.client.get("/api/view?van=1", headers={"X-Token": TOKEN}).status_code == 200
    desk.do("move", order="C", vehicle=3, position=None)
    assert desk.state.draft.all_breaches == []
    table = desk.client.get("/api/files/plan.csv", headers={"X-Token": TOKEN}).data
    assert b"reload" not in table
    assert desk.upload("plan", "plan.csv", table).status_code == 200
    assert desk.state.draft.van_of == {"A": 2, "B": 2, "C": 3}


def test_couriers_that_leave_too_soon_for_the_fleets_feeders_are_shown_with_that_breach(desk_with_hub):
    desk = desk_with_hub
    assert desk.upload("plan", "own.csv", "vehicle,order,depart\n2,A,07:00\n2,B,07:00\n3,C,09:00\n").status_code == 200
    assert not desk.bench.news.is_bad
    assert "The plan uses 2 vans of type van, but the fleet has 1." in desk.state.draft.all_breaches
    assert "Courier 3" in desk.words("plan")
