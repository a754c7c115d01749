"""A damaged file of many dates, of settings or of a SUMO model is refused, or else gives what its users rely on."""

import datetime as dt
import json
import random
import tomllib

import numpy as np
import pytest

from tests.campaign.months import GIVEN, write_month
from tests.fuzzing.damage import ROUNDS, damaged_json, damaged_text, fuzz
from twin.campaign import load_campaign
from twin.inputs import FleetTerms, OrderFile, PlanFile, read_points
from twin.inputs.order_pins import Vans
from twin.network import Vehicle, metres_inside
from twin.network.access import Rule, access_by_minute
from twin.network.conditions import MINUTES, StreetDay
from twin.scenario import load_scenario
from twin.scenario.toml_edits import with_keys
from twin.traffic.model_files import all_files, copy_silenced
from twin.traffic.sumocfg import of_routes, read_configuration

ORDERS = """date,id,customer,lon,lat,delivery,type,window,status,vehicle,known_at,own_side
2025-03-03,a,C1,19.90,50.01,12,delivery,08:00-09:30,open,1,,yes
2025-03-03,b,C2,19.91,50.02,3.5,pickup,Mo-Fr 08:00-18:00; Sa 09:00-13:00,open,,09:10,
04.03.2025,a,C1,19.90,50.01,7,delivery,before 11:00,open,bike,,no
04.03.2025,c,C3,19.92,50.01,1,delivery,2025-03-04T08:00-2025-03-04T10:00,cancelled,,,"""
PLANS = """date,van,sequence,order,start,vehicle_type
2025-03-03,1,1,a,08:10,van
2025-03-03,1,2,b,08:40,van
2025-03-04,2,1,a,2025-03-04 09:00,bike"""
POINTS = 'id,coordinates,own_side\na,"50.01, 19.90",yes\nb,POINT (19.91 50.02),\nc,50°01′N 19°55′E,no'
SQUARE = [[19.9, 50], [19.91, 50], [19.91, 50.01], [19.9, 50.01], [19.9, 50]]
AREA = json.dumps(
    {
        "type": "FeatureCollection",
        "features": [
            {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [SQUARE]}},
            {"type": "Feature", "geometry": {"type": "MultiPolygon", "coordinates": [[SQUARE[::-1]]]}},
        ],
    }
)
SCENARIO = """[network]
bundled = "krakow-schematic"
[[network.zone]]
name = "Old Town"
area = "area.geojson"
hours = "10:00-22:00"
charge = { van = 20 }  # once a day
[fleet]
depot = { lon = 19.9, lat = 50.0 }
hours = "07:00-17:00"
capacity = { kg = 900, m3 = 8 }
[[fleet.hub]]
name = "Kleparz"
address = "Polna 2"
capacity = { kg = 1500 }
[[fleet.type]]
name = "van"
vehicles = 2
battery_kwh = 35
prices = { kwh = 1.1, owned_day = 90 }
[[fleet.type]]
name = "bike"
vehicles = 3
vehicle_class = "bicycle"
depot = "Kleparz"
[orders]
file = "orders.csv"
date = "2025-03-03"
window_min = 60
[objective]
prices = { driver_hour = 45, km = 1.2 }"""
CAMPAIGN = f"""scenario = "scenario.toml"
[questions]
fleet_size = "own"
depot = true
[traffic_on.saturday]
demand_factor = 0.7
[[option]]
name = "today"
{GIVEN}
[[option]]
name = "wider"
fixed_cost_day = 12.5
orders.window_min = 120
orders.volume_factor = 1.2"""
CONFIGURATION = """<configuration>
<input><net-file value="city.net.xml"/>
<route-files value="cars.rou.xml"/></input>
<time><begin value="0"/><end value="3600"/></time>
</configuration>"""
ROUTES = """<routes>
<include href="types.xml"/>
<flow id="f" end="600" number="9" from="ab"><param key="device.ssm.file" value="near.xml"/></flow>
<inductionLoop id="loop" lane="ab_0" pos="5" file="loop.xml"/>
</routes>"""
TAGS = {
    "motor_vehicle:conditional": "no @ (Mo-Fr 06:00-10:00 AND weight>3.5); delivery @ (Sa 8.00-2pm)",
    "maxheight": "12'6\"",
    "opening_hours": "Mo-Su sunrise-22:00; PH off",
}


def test_damaged_orders_of_many_dates(tmp_path):
    def use(path):
        file = OrderFile(path, hours_s=(25_200, 61_200), fleet=FleetTerms(vans=Vans(2, ["van", "bike"])))
        for date in file.dates or [None]:
            orders = file.on(date).orders
            assert orders["id"].is_unique
            assert np.isfinite(orders[["lon", "lat", "delivery", "pickup", "service_s"]].to_numpy(float)).all()
            assert (orders["window_start_s"] <= orders["window_end_s"]).all()

    fuzz(tmp_path / "orders.csv", ORDERS, use)


def test_damaged_plans_of_many_dates(tmp_path):
    def use(path):
        file = PlanFile(path)
        for date in file.dates or [""]:
            served = [stop.id for route in file.on(date, order_ids="ab").routes for stop in route.stops]
            assert sorted(served) == sorted(set(served) & {"a", "b"})

    fuzz(tmp_path / "plans.csv", PLANS, use)


def test_damaged_points(tmp_path):
    def use(path):
        points = read_points(path)
        assert points["id"].is_unique
        assert (np.abs(points[["lon", "lat"]].to_numpy()) <= (180, 90)).all()

    fuzz(tmp_path / "points.csv", POINTS, use)


@pytest.fixture
def scenario(tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "area.geojson").write_text(AREA)
    (tmp_path / "scenario.toml").write_text(SCENARIO)
    return tmp_path / "scenario.toml"


@pytest.mark.parametrize("damage", [damaged_json, damaged_text])
def test_a_damaged_zone(damage, scenario, grid):
    def use(_):
        [zone] = load_scenario(scenario).network.zone
        inside_m = metres_inside(grid[0], zone.zone.area)
        assert ((inside_m >= 0) & (inside_m <= grid[0].length_m + 1e-6)).all()

    fuzz(scenario.with_name("area.geojson"), AREA, use, damage)


def test_a_damaged_scenario(scenario):
    def use(path):
        settings = load_scenario(path)
        assert 0 < settings.fleet.size <= 1000
        assert np.isfinite([settings.owned_cost, *settings.fleet.span_s]).all()

    fuzz(scenario, SCENARIO, use)


def test_a_key_is_changed_in_a_damaged_scenario(scenario):
    def use(path):
        keys = {("fleet", "depot", "address"): "Polna 4", ("fleet", "depot", "lon"): None, ("orders", "date", "x"): 7}
        edited = tomllib.loads(with_keys(path, keys).decode())
        assert (edited["fleet"]["depot"]["address"], edited["orders"]["date"]) == ("Polna 4", {"x": 7})

    fuzz(scenario, SCENARIO, use)


def test_a_damaged_campaign_over_dates(grid, tmp_path):
    def use(path):
        assert load_campaign(path, scenario=tmp_path).size > 0

    fuzz(write_month(tmp_path, grid) / "campaign.toml", CAMPAIGN, use)


def test_a_damaged_sumo_configuration(tmp_path):
    def use(path):
        files = read_configuration(path).files
        assert len(files["net-file"]) == 1
        assert all(file.is_file() for named in files.values() for file in named)

    for name in ("city.net.xml", "cars.rou.xml"):
        (tmp_path / name).touch()
    fuzz(tmp_path / "run.sumocfg", CONFIGURATION, use, rounds=ROUNDS // 3)  # each starts SUMO twice


def test_a_damaged_file_of_a_sumo_model(tmp_path):
    def use(path):
        all_files(of_routes(None, path))
        copy_silenced(path, tmp_path / "copy.xml", lambda file: file.name, "routes")
        assert ' file="loop.xml"' not in (tmp_path / "copy.xml").read_text()

    (tmp_path / "types.xml").write_text("<routes/>")
    fuzz(tmp_path / "cars.rou.xml", ROUTES, use)


def test_damaged_tags_of_a_street_are_never_refused():
    day, lorry, seen = StreetDay(dt.date(2025, 3, 3), 19.9, 50, may_be_holiday=True), Vehicle(3, 7.5), set()
    for seed in range(ROUNDS):
        tags = tuple((key, damaged_text(value, random.Random(seed))) for key, value in TAGS.items())
        access = access_by_minute(Rule("way", tags), lorry, day)
        assert len(access) == MINUTES
        seen |= set(access.tolist())
    assert {0, 2} <= seen <= {0, 1, 2}
