"""A carrier's project in the small town, and working on it as the page does."""

import re
import tomllib

import pandas as pd

from tests.addresses.maps import LAT, LON, M_PER_DEGREE_EAST, M_PER_DEGREE_NORTH
from tests.ways.town import HOUSES
from twin.files import read_json
from twin.workbench import Project, Workbench, make_app

TOKEN = "secret"
SCENARIO = """name = "Town"   # a comment of the user's

[network]
osm = "city.osm"

[traffic]
days = 2
test_days = 2
trips_per_day = 2000

[fleet]
depot = { address = "Polna 2" }
hours = "07:00-13:00"
vehicles = 3   # one is hired
capacity = 100

[orders]
file = "orders.csv"

[objective]
currency = "PLN"
prices = { driver_hour = 45, km = 1.2, van_day = 100, late_minute = 3, missed_stop = 150 }

[planning]
iterations = 500

[evaluation]
sampled_days = 40

[[policy]]
name = "hourly"
kind = "hourly"
"""
ORDERS = """id,name,address,delivery,window
A,<img src=x onerror=alert(1)>,Leśna 3,30,08:00-09:00
B,Bakery,Słoneczna 6,30,08:00-09:00
C,Café,Krótka 2,30,08:00-10:00
D,Deli,Polna 11,30,08:00-08:15
'=1+1,,Krótka 10,30,08:00-10:00
"F""<b>",Florist,Leśna 9,30,09:00-11:00
"""
E, F = "=1+1", 'F"<b>'
OWN_PLAN = f'vehicle,order\n1,A\n1,B\n1,C\n2,D\n2,{E}\n2,"F""<b>"\n'


def lonlat(house):
    east_m, north_m = HOUSES[house]
    return round(LON + east_m / M_PER_DEGREE_EAST, 6), round(LAT + north_m / M_PER_DEGREE_NORTH, 6)


def change(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


def saved_routes(folder):
    routes = read_json(folder / "workbench/plan.json")["routes"]
    return {route["vehicle"]: [stop["id"] for stop in route["stops"]] for route in routes}


def saved_orders(folder):
    return pd.read_csv(folder / "orders.csv", dtype=str, keep_default_na=False).set_index("id")


def saved_scenario(folder):
    return tomllib.loads((folder / "scenario.toml").read_text(encoding="utf-8"))


class Desk:
    def __init__(self, folder):
        self.folder, self.bench = folder, Workbench(Project(folder / "scenario.toml", folder / "out"))
        self.app = make_app(self.bench, TOKEN, {"depart": "08:00"})
        self.client = self.app.test_client()
        self.bench.reload()
        self.bench.jobs.wait(None)

    @property
    def state(self):
        self.bench.notice_changes()
        self.bench.jobs.wait(None)
        return self.bench.state

    def post(self, name, **request):
        answer = self.client.post(
            f"/api/{name}", headers={"X-Token": TOKEN, "X-Revision": self.state.revision}, **request
        )
        self.bench.jobs.wait(None)
        return answer

    def do(self, edit, /, **terms):
        answer = self.post(edit, json=terms)
        assert (answer.status_code, self.bench.news.is_bad) == (200, False), (answer.json, self.bench.news)
        return answer.json

    def refusal(self, edit, /, **terms):
        answer = self.post(edit, json=terms)
        assert answer.status_code == 400
        return " ".join(answer.json["faults"])

    def upload(self, kind, name, content):
        return self.post(f"upload/{kind}", query_string={"name": name}, data=content)

    def words(self, tab):
        self.state  # noqa: B018 (the files are read again)
        parts = self.client.get(f"/api/view?tab={tab}", headers={"X-Token": TOKEN}).json["parts"]
        return " ".join(re.sub("<[^>]*>", " ", " ".join(parts.values())).split())
