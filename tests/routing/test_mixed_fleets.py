"""Every feature at once, on seeded problems."""

import pytest

from tests.routing.enumeration import optimum
from tests.routing.mixed_problems import mixed_problem
from twin.routing import check_plan, solve


@pytest.mark.parametrize("features", [{}, {"breaks": True}, {"periods": True, "soft": False}], ids=str)
@pytest.mark.parametrize("seed", range(40))
def test_paid_days_of_mixed_fleets_equal_enumeration(seed, features):
    problem = mixed_problem(seed, **features)
    plan = solve(problem, iterations=4000, workers=1)
    assert (len(plan.unserved), plan.objective) == pytest.approx(optimum(problem), abs=1e-4)


@pytest.mark.parametrize("periods", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_larger_plans_pass_the_checker(seed, periods):
    problem = mixed_problem(seed, stops=25, breaks="several", periods=periods)
    plan = solve(problem, iterations=500, workers=1)
    assert plan.routes
    assert check_plan(problem, plan).breaches == ()
