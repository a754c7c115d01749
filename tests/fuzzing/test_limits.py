"""An input past its limit is refused, and one within it is read, with little memory and in little time."""

import datetime as dt
import gzip
import json
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.campaign.months import write_month
from twin import InputError
from twin.campaign import load_campaign
from twin.inputs import OrderFile, PlanFile, read_points
from twin.osrm import RequestError, read_request
from twin.routing import read_any_problem
from twin.scenario import load_scenario
from twin.scenario.starter import write_starter
from twin.scenario.zones import ZoneSettings
from twin.traffic.model_files import all_files
from twin.traffic.sumocfg import of_routes, read_configuration

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")

FURTHER_MB = 1000
MOST_CPU_S = 30  # several times what any case takes; work that grows with the square of a size takes minutes


@contextmanager
def capped():
    import resource

    former = resource.getrlimit(resource.RLIMIT_AS)
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + FURTHER_MB * 10**6, former[1]))
    started_s = time.process_time()
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, former)
    assert time.process_time() - started_s < MOST_CPU_S


def rows(header, row, count):
    return "\n".join([header, *(row.format(number) for number in range(count))]) + "\n"


def on_dates(dates, each=1):
    days = [dt.date(2021, 1, 1) + dt.timedelta(days) for days in range(dates)]
    orders = (f"{day},{number},19.9{number % 97},50.0{number % 89}" for day in days for number in range(1, each + 1))
    return "\n".join(["date,id,lon,lat", *orders]) + "\n"


def outline(points):
    return json.dumps({"type": "Polygon", "coordinates": [[[19.9, 50]] * points]})


def one_day(path):
    return OrderFile(path).on(None)


def one_plan(path):
    return PlanFile(path).on("", order_ids=["a"])


def zone(path):
    return ZoneSettings(name="Old Town", area=path)


def starter(path):
    return write_starter(path.parent / "project", orders=path)


PAST_THE_LIMIT = {
    "orders of a date": (one_day, lambda: rows("id,lon,lat", "{},19.9,50", 5001), "limit of 5,000 rows for one day"),
    "orders in all": (one_day, lambda: "id,lon,lat\n" + "a,19.9,50\n" * 15_000_000, "limit of 250,000 rows"),
    "dates of a project": (starter, lambda: on_dates(1001), "limit of 1,000 dates"),
    "plan of a date": (one_plan, lambda: rows("van,order", "1,{}", 20_001), "limit of 20,000 rows for one day"),
    "plans in all": (one_plan, lambda: "van,order\n" + "1,a\n" * 300_001, "limit of 300,000 rows"),
    "points": (read_points, lambda: rows("id,lon,lat", "{},19.9,50", 5001), "limit of 5,000 rows"),
    "cells of JSON": (one_day, lambda: json.dumps([{f"order {n}": 1} for n in range(30_000)]), "50,000,000 cells"),
    "points of a zone": (zone, lambda: outline(200_001), "limit of 200,000 points"),
    "size of a zone": (zone, lambda: outline(2_000_000), "limit of 20 MB"),
    "packed zone": (zone, lambda: gzip.compress(outline(14_000_000).encode(), 1), "limit of 20 MB"),
    "scenario": (load_scenario, lambda: "# a remark\n" * 200_000, "limit of 2 MB"),
    "campaign": (load_campaign, lambda: "# a remark\n" * 200_000, "limit of 2 MB"),
    "nested TOML": (load_scenario, lambda: "name = " + "[" * 5000, "nested too deeply"),
    "number in TOML": (load_scenario, lambda: "seed = " + "9" * 5000, "too many digits"),
    "number in a plan": (one_plan, lambda: '{"routes": ' + "9" * 5000 + "}", "too many digits"),
    "number in a problem": (read_any_problem, lambda: '{"format": ' + "9" * 5000 + "}", "too many digits"),
    "SUMO configuration": (read_configuration, lambda: " " * 1_000_001, "at most 1 MB"),
}


@pytest.mark.parametrize("case", PAST_THE_LIMIT)
def test_a_file_past_its_limit_is_refused(case, tmp_path):
    read, make, limit = PAST_THE_LIMIT[case]
    (file := tmp_path / "input").write_bytes(made if isinstance(made := make(), bytes) else made.encode())
    with capped(), pytest.raises(ValueError, match=limit):
        read(file)


@pytest.mark.parametrize(
    ("keys", "limit"),
    [
        (rows("", '[[option]]\nname = "{}"', 201), "at most 200"),
        (f"[questions]\ndepot = true\n[grid]\nseed = {list(range(201))}", "201 options are too many"),
        (f"[grid]\nseed = {list(range(100_001))}", "100,001 cells are too many"),
        ('[set]\norders.file = "dates.csv"', "limit of 1,000 dates"),
    ],
    ids=["options", "options of a grid", "cells", "dates"],
)
def test_a_campaign_past_its_limit_is_refused(keys, limit, grid, tmp_path):
    write_month(tmp_path, grid)
    (tmp_path / "dates.csv").write_text(on_dates(1001))
    (tmp_path / "campaign.toml").write_text(f'scenario = "scenario.toml"\n{keys}')
    with capped(), pytest.raises(InputError, match=limit):
        load_campaign(tmp_path / "campaign.toml")


def test_a_model_of_too_many_files_is_refused(tmp_path):
    for number in range(1001):
        (tmp_path / f"{number}.xml").write_text(f'<routes><include href="{number + 1}.xml"/></routes>')
    with capped(), pytest.raises(InputError, match="over 1,000 files"):
        all_files(of_routes(None, tmp_path / "0.xml"))


@pytest.mark.parametrize(("service", "most"), [("table", 2000), ("route", 500)])
def test_a_request_of_too_many_coordinates_is_refused(service, most):
    def asked(count):
        return read_request(f"/{service}/v1/car/" + ";".join(["19.9,50"] * count), {}, {"depart": "08:00"})

    assert len(asked(most).lonlat) == most
    with capped(), pytest.raises(RequestError, match=f"limit is {most} coordinates"):
        asked(most + 1)


def test_many_orders_with_a_column_of_units_are_read(tmp_path):
    (tmp_path / "orders.csv").write_text(rows("id,lon,lat,delivery,unit", "{},19.9,50,3,kg", 60_000))
    with capped():
        assert len(OrderFile(tmp_path / "orders.csv").places()) == 60_000


def test_a_project_is_started_from_many_dates(tmp_path):
    (tmp_path / "orders.csv").write_text(on_dates(20, each=2500))
    with capped():
        assert load_scenario(starter(tmp_path / "orders.csv")).orders.date
