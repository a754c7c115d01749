"""A scenario with a hub, from its file to the sheets."""

import json
import shutil

import pandas as pd
import pytest

from tests.command import twin
from tests.fleets.conftest import FLEET, REST, write_green
from twin import InputError, Twin
from twin.clock import format_clock
from twin.routing import read_plan


def test_the_bike_serves_the_zone_and_the_van_supplies_it(green):
    van, bike = read_plan(green / "out/plans/stochastic.json").routes
    assert {visit.id for visit in bike.stops} >= {"middle", "inner"}
    assert {order for own in van.transfers for order in own.leaves} == {visit.id for visit in bike.stops}
    assert [order for own in van.transfers for order in own.fetches] == ["middle"]
    routes = pd.read_csv(green / "out/routes.csv")
    assert set(routes["evaluator"]) == {"simpy", "sumo"}
    by_type = routes.groupby("vehicle_type").mean(numeric_only=True)
    assert by_type["zone_m:Middle"].to_dict() == {"cargo bike": pytest.approx(800, abs=150), "diesel van": 0}
    assert by_type["hub_cost"].to_dict() == {"cargo bike": 60, "diesel van": 0}
    assert by_type["co2_kg"]["cargo bike"] == 0 < by_type["co2_kg"]["diesel van"]
    assert routes["cost"].to_numpy() == pytest.approx(routes.filter(regex="._cost$").sum(axis=1))


def test_the_sheets_and_the_report_tell_of_the_hub(green):
    van, bike = (pd.read_csv(green / f"out/run_sheets/stochastic/van-{number}.csv") for number in (1, 2))
    assert bike["directions"].dropna().str.endswith("travelmode=bicycling").all()
    at_hub, ridden = van[van["stop"] == "hub"], bike[bike["order"].notna()]
    assert (at_hub["unload"].sum(), at_hub["load"].sum()) == (ridden["unload"].sum(), 5)
    assert van["on_board"].min() >= 0
    assert "Keep out of the zone Middle all day." in van["notes"][0]
    assert "Diesel van 1 should have left the goods by" in bike["notes"][0]
    assert "Cargo bike 2" in (green / "out/run_sheets/stochastic/print.html").read_text(encoding="utf-8")
    assert "km in Middle" in (green / "out/report.html").read_text(encoding="utf-8")
    kinds = [
        own["properties"]["kind"]
        for own in json.loads((green / "out/geojson/stochastic.geojson").read_text())["features"]
    ]
    assert kinds.count("hub") == 1


@pytest.mark.parametrize("sumo", [False, True])
def test_a_late_feeder_delays_the_bike_by_as_much(city, green, sumo):
    orders, plan = pd.read_csv(green / "orders.csv"), read_plan(green / "out/plans/stochastic.json")
    van, evaluator = plan.routes[0], "sumo" if sumo else "simpy"
    breakdown = [{"vehicle": 1, "at": format_clock(van.transfers[0].start_s - 60), "minutes": 60}]
    routes = city.instance(orders, evaluation={"breakdown": breakdown}).evaluate({"ours": plan}, sumo=sumo).routes
    bike = routes[(routes["vehicle"] == 2) & (routes["evaluator"] == evaluator)]
    assert bike["depart_s"].to_numpy() == pytest.approx(van.transfers[0].start_s + 600 + 3600, abs=90)


def test_routes_given_as_lists_pay_for_their_feeder(city, green):
    day = city.instance(pd.read_csv(green / "orders.csv").query("id == 'inner'"))
    routes = day.evaluate({"mine": [[], ["inner"]]}).routes.groupby("vehicle_type")["distance_m"].mean()
    assert routes["diesel van"] == pytest.approx(1600, abs=50)  # 600 m each way, and on to a corner to turn


def test_the_days_replans_leave_the_hubs_goods_alone(green, tmp_path):
    folder = shutil.copytree(green, tmp_path / "green")
    plan = read_plan(folder / "out/plans/stochastic.json")
    (folder / "progress.csv").write_text("vehicle,order,arrival,departure\n", encoding="utf-8")
    done = twin(
        folder,
        "replan",
        "scenario.toml",
        "--policy",
        "stochastic",
        "--progress",
        "progress.csv",
        "--out",
        "out",
        "--now",
        "07:05",
    )
    assert done.returncode == 0, done.stdout
    [file] = (folder / "out").glob("replanned/plans/*.json")
    assert [[own.id for own in route.stops] for route in read_plan(file).routes] == [
        [own.id for own in route.stops] for route in plan.routes
    ]
    scenario = (folder / "scenario.toml").read_text(encoding="utf-8") + "replan = true\nreplan_after_min = 1\n"
    (folder / "scenario.toml").write_text(scenario, encoding="utf-8")
    assert twin(folder, "run", "scenario.toml", "--out", "out", "--no-replay").returncode == 0
    assert pd.read_csv(folder / "out/stops.csv")["served"].all()
    assert set(pd.read_csv(folder / "out/routes.csv").groupby("day")["hub_cost"].sum()) == {60}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('depot = "Market"', 'depot = "Markt"', 'depot names "Markt", which is not a hub; did you mean "Market"'),
        ("vehicles = 1\ncapacity = 200", "vehicles = 0", "all vehicles start at hubs"),
        ("reload_min = 5", 'end = "anywhere"', "starts at a hub, and so reloads and ends there"),
        ("battery_kwh = 35", "speed_kmh = 20", "speed_kmh, which is for bikes"),
        ("battery_kwh = 35", "charge_kw = 11", "has charge_kw; add battery_kwh"),
        ("rent_day = 60", "capacity = { kg = 5 }", 'the capacity of the hub "Market" is not in'),
        ('bars = ["diesel van"]', 'bars = ["deisel van"]', 'not a type of vehicle; did you mean "diesel van"'),
        ('name = "Corner"', 'name = "middle"', "two zones are named"),
        ("prices = {", "unit_costs = { duty_s = 1 } # {", "are money, so .objective. needs prices"),
    ],
)
def test_a_fleet_that_makes_no_sense_is_refused(grid, tmp_path, old, new, words):
    scenario = write_green(tmp_path, grid, fleet=FLEET.replace(old, new), rest=REST.replace(old, new))
    with pytest.raises(InputError, match=words):
        Twin(scenario, tmp_path / "out").check()
