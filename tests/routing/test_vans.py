"""Routes that share a van, and routes that take the cheapest one."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests.routing.mixed_problems import mixed_problem
from tests.routing.small_problems import stop, street, untimed, with_van
from twin.routing import (
    Route,
    Uncertainty,
    check_plan,
    read_plan,
    read_problem,
    solve,
    time_routes,
    write_plan,
    write_problem,
)
from twin.routing.plan import NOT_CHOSEN
from twin.routing.vans import Outing, cheapest, on_fewest_vans


def full_loads(*starts_s, vehicles, turnaround_s=600, price=1000):
    """Each order fills a van, and must be served at its moment."""
    stops = (stop(f"o{k}", delivery=10, hard_window_s=(at_s, at_s)) for k, at_s in enumerate(starts_s))
    problem = street(*stops, vehicles=vehicles)
    return with_van(problem, turnaround_s=turnaround_s, costs=replace(problem.fleet[0].costs, vehicle=price))


@pytest.mark.parametrize("vehicles", [1, 3])
def test_one_van_drives_routes_in_turn_and_is_paid_once(vehicles, tmp_path):
    problem = full_loads(1000, 4000, 7000, vehicles=vehicles)
    plan = solve(problem, iterations=300, workers=1)
    apart = solve(full_loads(1000, 4000, 7000, vehicles=3, turnaround_s=None), iterations=300, workers=1)
    assert [(route.vehicle, route.after) for route in plan.routes] == [
        (1, 0),
        (vehicles + 1, 1),
        (vehicles + 2, vehicles + 1),
    ]
    assert plan.objective == pytest.approx(apart.objective - 2000)
    write_problem(problem, tmp_path / "problem.json")
    write_plan(plan, tmp_path / "plan.json")
    verdict = check_plan(read_problem(tmp_path / "problem.json"), read_plan(tmp_path / "plan.json"))
    assert (verdict.vehicles, verdict.breaches) == (1, ())


def test_a_van_is_shared_only_if_it_can_be_loaded_in_between():
    problem = full_loads(1000, 4000, vehicles=2, turnaround_s=0)
    first, second = solve(problem, iterations=300, workers=1).routes
    gap_s = second.depart_s - (1000 + problem.travels[0].time_s[1, 0])
    for turnaround_s, vans in ((gap_s, 1), (gap_s + 1, 2)):
        slower = with_van(problem, turnaround_s=turnaround_s)
        assert len(time_routes(slower, [first, second]).first_routes) == vans
    [breach] = check_plan(slower, replace(time_routes(problem, [first, second]))).breaches
    assert breach.startswith("Route 3 takes over the van of route 1 at")


@pytest.mark.parametrize(("price", "vans"), [(100, 2), (100_000, 1)])
def test_on_days_a_van_is_shared_only_if_that_is_worth_the_waiting_for_it(price, vans):
    """On one day in four the first stop takes 2,000 s longer, and the second is then late at 2 a second."""
    first = stop("a", delivery=10, service_s=500, hard_window_s=(1000, 1000))
    problem = street(first, stop("b", delivery=10, window_s=(2100, 2100), hard_window_s=(2100, 9000)), vehicles=2)
    problem = with_van(problem, turnaround_s=0, costs=replace(problem.fleet[0].costs, vehicle=price))
    days = Uncertainty(np.ones((1, 3, 3, 4)), np.array([[0, 0, 0, 2000.0], [0, 0, 0, 0]]), worst_days=4)
    assert len(solve(problem, iterations=300, workers=1).first_routes) == 1
    assert len(solve(problem, days, iterations=300, workers=1).first_routes) == vans


def test_routes_without_a_type_take_the_cheapest_vans_that_can_drive_them():
    problem = street(stop("light", delivery=2), stop("heavy", delivery=9), stop("other", delivery=2))
    [van] = problem.fleet
    small = replace(van, name="small", count=1, capacity=(3,), costs=replace(van.costs, vehicle=5))
    large = replace(van, name="large", count=5, costs=replace(van.costs, vehicle=50))
    routes = [
        untimed(name, vehicle=k, vehicle_type=NOT_CHOSEN) for k, name in enumerate(["heavy", "light", "other"], 1)
    ]
    plan = time_routes(replace(problem, fleet=(large, small)), routes)
    heavy, *others = (route.vehicle_type for route in plan.routes)
    assert (heavy, sorted(others), plan.breaches) == (0, [0, 1], ())


@pytest.mark.parametrize("seed", range(10))
def test_the_assignment_equals_enumeration(seed):
    random, problem = np.random.default_rng(seed), street(stop("a"))
    [van] = problem.fleet
    fleet = tuple(
        replace(van, count=count, costs=replace(van.costs, vehicle=price)) for count, price in ((1, 3), (4, 9))
    )

    def outing(vehicle):
        from_s, route = random.integers(10), Route(vehicle, vehicle_type=int(random.integers(2)))
        return Outing(route, random.uniform(0, 5), from_s, from_s + random.integers(1, 6))

    def rank(outings):
        at_once = [
            max(
                sum(own.route.vehicle_type == kind and own.from_s <= at_s < own.until_s for own in outings)
                for at_s in range(10)
            )
            for kind in (0, 1)
        ]
        lacking = max(at_once[0] - 1, 0) + max(at_once[1] - 4, 0)
        return lacking, sum(own.cost for own in outings) + 3 * at_once[0] + 9 * at_once[1], sum(at_once)

    choices = [[outing(vehicle) for _ in range(3)] for vehicle in range(1, 6)]
    found = cheapest(replace(problem, fleet=fleet), choices)
    vans = sum(not route.after for route in on_fewest_vans(found.outings))
    assert (found.lacking, found.cost, vans) == pytest.approx(min(map(rank, product(*choices))))


@pytest.mark.parametrize("features", [{}, {"breaks": True}, {"periods": True, "soft": False}], ids=str)
@pytest.mark.parametrize("seed", range(8))
def test_sharing_never_makes_a_plan_worse(seed, features):
    """`solve` also refuses a plan that fails the checker."""
    problem = mixed_problem(seed, stops=10, **features)
    sharing = replace(problem, fleet=tuple(replace(van, turnaround_s=30) for van in problem.fleet))
    apart, shared = (solve(each, iterations=500, workers=1) for each in (problem, sharing))
    assert (len(shared.unserved), shared.objective) <= (len(apart.unserved), apart.objective + 1e-6)
