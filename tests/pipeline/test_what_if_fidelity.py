"""Learned times are set against the usual days, so those must be simulated as finely as the what-if's."""

import pytest

from tests.project import write_project
from tests.streets import lonlat
from twin.pipeline import Progress, Store, wire_graph
from twin.scenario import load_scenario


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("cache"), workers=1, progress=Progress())


@pytest.mark.parametrize(("demand_factor", "is_quick"), [(1.4, False), (0.9, True)])
def test_a_what_if_with_a_log_gets_its_usual_days_at_its_own_fidelity(grid, store, tmp_path, demand_factor, is_quick):
    """The town has enough trips for quick days to be a sample, and nears capacity with 40 % more."""
    traffic = f'trips_per_day = 110000\nreaction = false\ndemand_factor = {demand_factor}\njourneys = "journeys.csv"'
    scenario = write_project(tmp_path, grid, traffic=traffic)
    ends = ",".join(f"{degrees:.6f}" for degrees in (*lonlat(200, -15), *lonlat(600, 815)))
    rows = [f"{ends},2024-03-04 08:{minute:02d},2024-03-04 08:{minute + 3:02d}" for minute in range(10)]
    (tmp_path / "journeys.csv").write_text("\n".join(["from_lon,from_lat,to_lon,to_lat,depart,arrive", *rows]))

    cubes = wire_graph(load_scenario(scenario)).city.times.alignment.inputs
    days = [day for name in ("simulated", "without_what_if") for day in cubes[name].inputs["days"]]
    assert [store.get(day.inputs["city"]).quick for day in days] == [is_quick] * 4
