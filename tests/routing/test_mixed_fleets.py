"""Every feature at once, on seeded problems."""

import pytest

from tests.routing.enumeration import optimum, route_cost
from tests.routing.mixed_problems import mixed_problem, with_batteries_and_zones
from twin.routing import Reload, Rest, read_problem, solve, write_problem

FEATURES = [{}, {"breaks": True}, {"periods": True, "soft": False}]


@pytest.mark.parametrize("features", FEATURES, ids=str)
@pytest.mark.parametrize("seed", range(40))
def test_paid_days_of_mixed_fleets_equal_enumeration(seed, features):
    problem = mixed_problem(seed, **features)
    plan = solve(problem, iterations=4000, workers=1)
    assert (len(plan.unserved), plan.objective) == pytest.approx(optimum(problem), abs=1e-4)


@pytest.mark.parametrize("features", FEATURES, ids=str)
@pytest.mark.parametrize("seed", range(20))
def test_larger_plans_cost_what_enumeration_finds_for_their_routes(seed, features):
    problem = mixed_problem(seed, stops=25, **features)
    plan = solve(problem, iterations=500, workers=1)
    skipped = sum(stop.skip_cost for stop in problem.stops if stop.id in plan.skipped)
    assert plan.routes
    assert plan.objective == pytest.approx(skipped + sum(route_cost(problem, route) for route in plan.routes), abs=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_batteries_and_zones_equal_enumeration(seed):
    problem = with_batteries_and_zones(mixed_problem(seed, breaks=seed % 2 == 1), seed)
    plan = solve(problem, iterations=4000, workers=1)
    assert (len(plan.unserved), plan.objective) == pytest.approx(optimum(problem), abs=1e-4)


def test_larger_plans_charge_for_as_long_as_enumeration_finds(tmp_path):
    charged_s = 0
    for seed in range(15):
        problem = with_batteries_and_zones(mixed_problem(seed, stops=25), seed)
        write_problem(problem, tmp_path / "problem.json")
        plan = solve(read_problem(tmp_path / "problem.json"), iterations=500, workers=1)
        skipped = sum(stop.skip_cost for stop in problem.stops if stop.id in plan.skipped)
        assert plan.objective == pytest.approx(skipped + sum(route_cost(problem, route) for route in plan.routes))
        charged_s += sum(call.charge_s for route in plan.routes for call in route.calls if isinstance(call, Reload))
    assert charged_s > 0


@pytest.mark.parametrize("periods", [False, True])
def test_larger_plans_take_each_of_several_breaks_that_falls_due(periods):
    """`solve` refuses a plan that fails the checker, so the fault left to find is that no route takes both."""
    plans = (
        solve(mixed_problem(seed, stops=25, breaks="several", periods=periods), iterations=500, workers=1)
        for seed in range(20)
    )
    routes = (route for plan in plans for route in plan.routes)
    assert {sum(isinstance(activity, Rest) for activity in route.activities) for route in routes} == {0, 1, 2}
