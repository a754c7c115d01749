"""Each class's own times, energy and emissions."""

import numpy as np
import pytest

from tests.fleets.conftest import only, orders_at, write_green
from twin import Twin
from twin.evaluation.consumption import CLASSES
from twin.routing import Reload

SOUTH_EAST = (700, -15)


def first_route(city, orders, fleet, *, sumo=False):
    day = city.instance(orders, fleet=fleet)
    plan = day.plan("hourly")
    routes = day.evaluate({"ours": plan}, sumo=sumo).routes
    return plan, routes[routes["evaluator"] == ("sumo" if sumo else "simpy")].mean(numeric_only=True)


@pytest.mark.parametrize("sumo", [False, True])
def test_a_bike_takes_its_own_time_in_the_plan_and_in_both_evaluators(city, sumo):
    """900 m each way at 12 km/h and 6 % more, with 20 s at the ends."""
    bike = only(name="bike", vehicle_class="bicycle", speed_kmh=12)
    plan, route = first_route(city, orders_at(SOUTH_EAST), bike, sumo=sumo)
    assert route["drive_s"] == pytest.approx(2 * (1.06 * 900 / (12 / 3.6) + 20), abs=30)
    assert plan.routes[0].stops[0].start_s - plan.routes[0].depart_s == pytest.approx(route["drive_s"] / 2, abs=12)


def test_a_matrix_for_bikes_is_the_same_at_every_hour(city):
    points = orders_at((-15, 200), SOUTH_EAST)
    night, peak = (
        city.matrix(points, depart=at, vehicle="cargo bike").isel(origin=0, destination=1) for at in ("03:00", "08:00")
    )
    assert night["mean_s"] == peak["mean_s"] == pytest.approx(1.06 * 900 / 5 + 20, abs=15)
    assert peak["low_s"] < peak["mean_s"] < peak["high_s"]


@pytest.mark.parametrize("sumo", [False, True])
def test_a_lorry_is_slower_than_a_van_and_emits_more(city, sumo):
    van, lorry = (
        first_route(city, orders_at(SOUTH_EAST), only(name="ours", vehicle_class=own), sumo=sumo)[1]
        for own in ("van", "truck")
    )
    assert lorry["drive_s"] / van["drive_s"] == pytest.approx(1.1, abs=0.02)
    assert lorry["co2_kg"] > 1.5 * van["co2_kg"]


def test_a_load_adds_to_a_diesels_emissions(city):
    """800 kg go 900 m."""
    fleet = only(name="ours", capacity={"kg": 800})
    empty, full = (first_route(city, orders_at(SOUTH_EAST, delivery=kg), fleet)[1] for kg in (0, 800))
    assert 1000 * (full["co2_kg"] - empty["co2_kg"]) == pytest.approx(
        800 * 900 * CLASSES["van"].co2_g.per_load_m, rel=0.05
    )


def test_energy_has_a_price_and_co2_and_the_cold_takes_more(city):
    mild, cold = (
        first_route(
            city,
            orders_at(SOUTH_EAST),
            only(name="electric van", battery_kwh=35) | {"temperature_c": degrees, "grid_co2_g_kwh": 600},
        )[1]
        for degrees in (20, -2)
    )
    assert mild["energy_kwh"] == pytest.approx(0.19 * mild["distance_m"] / 1000, rel=0.15)
    assert cold["energy_kwh"] - mild["energy_kwh"] == pytest.approx(2.4 * cold["drive_s"] / 3600, rel=0.02)
    used_kwh = mild["energy_kwh"]
    assert [mild["energy_cost"], mild["co2_kg"], mild["charge_left_kwh"]] == pytest.approx(
        [2 * used_kwh, 0.6 * used_kwh, 35 - used_kwh]
    )


def test_a_small_battery_charges_between_trips(city):
    fleet = only(name="ours", battery_kwh=0.8, charge_kw=1, reload_min=2)
    plan, route = first_route(city, orders_at((815, 100), (100, 815), (815, 385)), fleet)
    assert not plan.unserved
    assert sum(call.charge_s for call in plan.routes[0].calls if isinstance(call, Reload)) > 60
    assert route["energy_kwh"] > 0.8 > route["charge_left_kwh"] > 0.08
    assert not route["below_reserve"]


def test_a_battery_too_small_for_an_order_says_so(city):
    plan = city.instance(orders_at(SOUTH_EAST), fleet=only(name="ours", battery_kwh=0.2)).plan("hourly")
    assert "the battery has 0.2 above its reserve" in plan.unserved[0].reason


def test_a_battery_that_just_suffices_keeps_its_reserve_as_often_as_promised(grid, tmp_path):
    city, orders = (
        Twin(write_green(tmp_path, grid, traffic=""), tmp_path / "out").city(),
        orders_at((815, 100), (100, 815), (815, 385)),
    )

    def planned(battery_kwh):
        day = city.instance(orders, fleet=only(name="ours", battery_kwh=battery_kwh) | {"temperature_c": -5})
        return day, day.plan("hourly")

    low_kwh, high_kwh = 0.5, 3
    for _ in range(8):
        middle_kwh = np.mean([low_kwh, high_kwh])
        low_kwh, high_kwh = (middle_kwh, high_kwh) if planned(float(middle_kwh))[1].unserved else (low_kwh, middle_kwh)
    day, plan = planned(float(high_kwh))
    assert 0.03 < day.evaluate({"ours": plan}, days=400).routes["below_reserve"].mean() < 0.15
