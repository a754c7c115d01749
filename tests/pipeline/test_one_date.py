"""A run of one date out of several, with vans that are owned and shared."""

import json

import pandas as pd
import pytest

from tests.project import write_project
from tests.streets import lonlat
from twin import Twin

REST = """
[objective]
prices = { driver_hour = 36, van_day = 30, owned_day = 100, late_minute = 1 }
[evaluation]
sampled_days = 40
service_cv = 1
[[policy]]
name = "ours"
kind = "hourly"
[[policy]]
name = "theirs"
kind = "given"
file = "plans.csv"
"""
PLANS = "date,vehicle,order,depart\n2025-03-03,1,x,\n2025-03-04,1,big,07:58\n2025-03-04,2,big,08:45\n"


@pytest.fixture(scope="module")
def out(grid, tmp_path_factory):
    folder = tmp_path_factory.mktemp("date")
    scenario = write_project(folder, grid, traffic="trips_per_day = 500", fleet="share_vans = true", rest=REST)
    keys = 'file = "orders.csv"\ndate = 2025-03-04\nsplit = true'
    scenario.write_text(scenario.read_text("utf-8").replace('file = "orders.csv"', keys), "utf-8")
    lon, lat = lonlat(200, -15)
    rows = [f"2025-03-03,x,{lon},{lat},5,5", f"2025-03-04,big,{lon},{lat},200,50"]
    (folder / "orders.csv").write_text("\n".join(["date,id,lon,lat,delivery,service_min", *rows, ""]))
    (folder / "plans.csv").write_text(PLANS)
    Twin(scenario, folder / "out").run()
    return folder / "out"


def test_one_van_brings_both_halves_and_the_idle_one_is_paid_for(out):
    routes = pd.read_csv(out / "routes.csv")
    assert set(pd.read_csv(out / "stops.csv")["order"]) == {"big (1 of 2)", "big (2 of 2)"}
    assert set(routes.groupby(["policy", "evaluator", "day"])["van_cost"].sum()) == {30 + 2 * 100}
    summary = json.loads((out / "summary.json").read_text("utf-8"))["policies"]["ours"]
    assert summary["results"]["sampled"]["van_cost"] == 230


def test_a_route_waits_for_its_van_in_both_evaluators(out):
    routes = pd.read_csv(out / "routes.csv").query("policy == 'theirs'")
    routes = routes.set_index(["vehicle", "evaluator", "day"]).sort_index()
    loaded_s, planned_s = routes.loc[1, "return_s"] + 15 * 60, 8.75 * 3600
    assert (loaded_s > planned_s).groupby("evaluator").any().to_dict() == {"simpy": True, "sumo": True}
    assert routes.loc[2, "depart_s"].tolist() == pytest.approx(loaded_s.clip(lower=planned_s).tolist(), abs=0.01)
