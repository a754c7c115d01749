"""Two levels: what the checker demands of a hub, and what the solver finds."""

from dataclasses import replace

import numpy as np
import pytest

from tests.routing.two_levels import two_level_optimum, two_level_problem
from twin.errors import InputError
from twin.routing import (
    Battery,
    Consumption,
    Hub,
    Plan,
    Problem,
    Reload,
    Route,
    Shift,
    Stop,
    Transfer,
    Travel,
    Uncertainty,
    UnitCosts,
    VehicleType,
    Visit,
    check_plan,
    read_plan,
    read_problem,
    routes_of_ids,
    solve,
    time_routes,
    write_plan,
    write_problem,
)


def on_a_line(*stops, capacity=100.0, van_capacity=100):
    """The depot is at 0 and the hub at 10, and a unit of distance takes a second. Vans cannot reach the stops."""
    at = np.array([0, 10, 12, 14, 16, 18])
    travel, shift = Travel(*[np.abs(at[:, None] - at).astype(float)] * 2), Shift((0, 500))
    van = VehicleType(1, (van_capacity,), shift, UnitCosts(distance_m=1), "van", reload_places=(0,))
    bike = VehicleType(1, (10,), shift, UnitCosts(distance_m=1), "bike", 1, 1, 1, reload_places=(1,), reload_s=1)
    barred = tuple(replace(stop, barred_travels=(frozenset([0]),)) for stop in stops)
    return Problem((travel, travel), (van, bike), barred, hubs=(Hub(1, (capacity,), 5, 7, "North"),))


A, B = Stop("a", 2, (8,), (3,), 0), Stop("b", 3, (8,), (0,), 0)
BIKE = Route(2, 15, (Visit("a", 17), Reload(1, 19), Visit("b", 24)), vehicle_type=1)
BRING, FETCH = Transfer(1, 10, 5, leaves=("a", "b")), Transfer(1, 19, 0, fetches=("a",))


def breaches(problem, *calls, bike=BIKE):
    return check_plan(problem, Plan(0, (Route(1, 0, calls), bike), ())).breaches


def test_a_supplied_hub_costs_its_rent_and_the_feeders_drive():
    verdict = check_plan(on_a_line(A, B), Plan(0, (Route(1, 0, (BRING, FETCH)), BIKE), ()))
    assert (verdict.breaches, verdict.objective) == ((), 20 + 4 + 8 + 7)


@pytest.mark.parametrize(
    ("calls", "words"),
    [
        ((replace(BRING, leaves=("a",)), FETCH), "order b are never brought to the hub North"),
        ((BRING,), "order a are never fetched from the hub North"),
        ((replace(BRING, start_s=11), FETCH), "Order a leaves the hub North at 00:00:15, before it is ready"),
        ((BRING, replace(FETCH, start_s=18)), "pickup of order a is fetched from the hub North before it gets there"),
        ((replace(BRING, duration_s=4), FETCH), "less than its handling time of 5 s"),
        ((BRING, replace(FETCH, fetches=("a", "b"))), "order b are needlessly fetched"),
    ],
)
def test_the_checker_follows_every_kilogram(calls, words):
    [breach] = breaches(on_a_line(A, B), *calls)
    assert words in breach


def test_the_hub_and_the_feeder_hold_only_so_much():
    assert breaches(on_a_line(A, B, capacity=15), BRING, FETCH) == (
        "At 00:00:10, the hub North holds 16, over its capacity of 15.",
    )
    assert breaches(on_a_line(A, B, van_capacity=15), BRING, FETCH) == (
        "Van 1 leaves the depot with a load of 16, over its capacity of 15.",
    )


@pytest.mark.parametrize("seed", range(100, 125))
def test_small_two_level_problems_equal_enumeration(seed):
    problem = two_level_problem(seed)
    plan = solve(problem, iterations=3000, workers=1)
    assert (len(plan.unserved), plan.objective) == pytest.approx(two_level_optimum(problem))


def test_a_hub_that_does_not_pay_stays_shut():
    problem = two_level_problem(3)
    stops = tuple(replace(stop, barred_travels=()) for stop in problem.stops)
    dear = replace(problem, stops=stops, hubs=(replace(problem.hubs[0], rent=1000),))
    plan = solve(dear, iterations=2000, workers=1)
    assert [(route.vehicle_type, route.transfers) for route in plan.routes] == [(0, ())]


@pytest.mark.parametrize("on_days", [False, True])
def test_a_small_hub_is_supplied_several_times(on_days, tmp_path):
    windows_s = [(3000, 4000), (9000, 10_000), (15_000, 16_000)]
    stops = [Stop(f"s{k}", 2 + k, (8,), (0,), 0, hard_window_s=window_s) for k, window_s in enumerate(windows_s)]
    problem = on_a_line(*stops, capacity=10)
    problem = replace(problem, fleet=tuple(replace(van, shift=Shift((0, 20_000))) for van in problem.fleet))
    days = Uncertainty(np.ones((2, 6, 6, 4)), np.zeros((3, 4)), 4) if on_days else None
    write_problem(problem, tmp_path / "problem.json")
    write_plan(solve(read_problem(tmp_path / "problem.json"), days, iterations=500, workers=1), tmp_path / "plan.json")
    plan = read_plan(tmp_path / "plan.json")
    assert [own.leaves for route in plan.routes for own in route.transfers] == [("s0",), ("s1",), ("s2",)]
    assert not plan.unserved
    assert not check_plan(problem, plan).breaches


def test_a_given_plan_of_bikes_alone_gets_a_feeder_and_pays_for_it():
    problem = on_a_line(A)
    plan = time_routes(problem, routes_of_ids(problem, [[], ["a"]]))
    assert (plan.breaches, plan.objective) == ((), 20 + 4 + 7)
    assert [(own.leaves, own.fetches) for own in plan.routes[0].transfers] == [(("a",), ()), ((), ("a",))]
    assert time_routes(problem, plan.routes).routes == plan.routes


def test_a_given_route_gets_the_time_to_charge():
    """Each trip takes 24 kWh of the 30. The reload's own second gives 1, so 17 more are needed."""
    problem, battery = on_a_line(), Battery(30, Consumption(per_m=1), charge_kw=3600)
    van = replace(problem.fleet[0], battery=battery, reload_s=1)
    problem = replace(problem, fleet=(van,), stops=(A, replace(B, place=2)), hubs=())
    plan = time_routes(problem, [Route(1, activities=(Visit("a"), Reload(0), Visit("b")))])
    assert (plan.breaches, plan.routes[0].calls[1].charge_s) == ((), pytest.approx(17))
    hasty = replace(plan.routes[0].calls[1], charge_s=15)
    route = replace(plan.routes[0], activities=(plan.routes[0].calls[0], hasty, plan.routes[0].calls[2]))
    assert "may need 2.00 kWh more" in check_plan(problem, Plan(0, (route,), ())).breaches[0]


def test_a_fleet_without_feeders_is_refused():
    problem = on_a_line(A)
    with pytest.raises(InputError, match="all vehicles start at hubs"):
        solve(replace(problem, fleet=problem.fleet[1:]))
