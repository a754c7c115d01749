"""The small grid with a hub, a zone that bars diesel vans round its middle, and one that charges in its north-east."""

import json

import pandas as pd
import pytest

from tests.project import NO_SPREAD, write_project
from tests.streets import lonlat
from twin import City, Twin

HUB_M = (400, -15)
ORDERS = (
    ("middle", 415, 400, 30, 5, "08:00", "09:00"),
    ("inner", 385, 500, 35, 0, "09:00", "10:00"),
    ("south", 200, -15, 30, 0, "08:00", "08:30"),
    ("east", 815, 200, 20, 0, "08:00", "10:00"),
)
FLEET = """
[[fleet.hub]]
name = "Market"
lon = {:.6f}
lat = {:.6f}
handling_min = 10
rent_day = 60

[[fleet.type]]
name = "diesel van"
vehicles = 1
capacity = 200

[[fleet.type]]
name = "electric van"
vehicles = 0
battery_kwh = 35

[[fleet.type]]
name = "cargo bike"
vehicle_class = "bicycle"
vehicles = 1
capacity = 50
depot = "Market"
reload_min = 5
""".format(*lonlat(*HUB_M))
REST = """
[[network.zone]]
name = "Middle"
area = "middle.geojson"
bars = ["diesel van"]

[[network.zone]]
name = "Corner"
area = "corner.geojson"
hours = "07:00-09:00"
charge = { "electric van" = 20 }

[objective]
prices = { driver_hour = 36, km = 1, kwh = 2, van_day = 10, late_minute = 3, missed_stop = 100 }

[evaluation]
service_cv = 0
sampled_days = 20

[[policy]]
name = "stochastic"
kind = "stochastic"
"""


def square(west_m, south_m, side_m):
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    ring = [lonlat(west_m + side_m * east, south_m + side_m * north) for east, north in corners]
    return json.dumps({"type": "Polygon", "coordinates": [ring]})


def write_green(folder, grid, traffic=NO_SPREAD, fleet=FLEET, rest=REST):
    scenario = write_project(
        folder, grid, orders=ORDERS, traffic=f"trips_per_day = 3000\n{traffic}", fleet=fleet, rest=rest
    )
    (folder / "middle.geojson").write_text(square(250, 250, 300), encoding="utf-8")
    (folder / "corner.geojson").write_text(square(600, 600, 400), encoding="utf-8")
    return scenario


def orders_at(*places_m, **columns):
    points = pd.DataFrame([lonlat(*place_m) for place_m in places_m], columns=["lon", "lat"])
    return points.assign(
        id=[f"o{number}" for number in range(len(points))], **{"delivery": 10, "service_min": 5} | columns
    )


def only(**keys):
    """A fleet of one vehicle. The zones' types must still be there."""
    names = {"diesel van", "electric van"} - {keys["name"]}
    return {"hub": [], "type": [{"vehicles": 1} | keys, *({"name": name, "vehicles": 0} for name in sorted(names))]}


@pytest.fixture(scope="session")
def green(grid, tmp_path_factory):
    """A project folder whose `out` holds a whole run. Tests only read it."""
    folder = tmp_path_factory.mktemp("green")
    Twin(write_green(folder, grid), folder / "out").run()
    return folder


@pytest.fixture(scope="session")
def city(green):
    return City.open(green / "out")
