"""What a plan saves without an order, or with a wider window for it."""

from dataclasses import replace
from math import isnan

import pytest

from tests.routing.enumeration import optimum
from tests.routing.mixed_problems import mixed_problem
from tests.routing.small_problems import stop, street
from twin.routing import OPEN, savings, solve


@pytest.mark.parametrize("seed", range(12))
def test_savings_equal_those_of_enumeration(seed):
    problem = mixed_problem(seed)
    plan, (unserved, cost) = solve(problem, iterations=3000, workers=1), optimum(problem)
    if unserved:
        left_out = [{order.id: None} for order in plan.unserved]
        assert all(map(isnan, savings.savings(problem, None, plan, left_out, seed)))
        return
    changes = [{problem.stops[index].id: None for index in group} for group in problem.groups()]
    changes += [{own.id: replace(own, window_s=OPEN, hard_window_s=OPEN)} for own in problem.stops]
    expected = []
    for change in changes:
        stops = tuple(filter(None, (change.get(own.id, own) for own in problem.stops)))
        unserved, changed_cost = optimum(replace(problem, stops=stops))
        expected.append(float("nan") if unserved else cost - changed_cost)
    assert list(savings.savings(problem, None, plan, changes, seed)) == pytest.approx(expected, abs=1e-4, nan_ok=True)


def test_in_a_large_plan_only_the_nearest_routes_are_planned_again(monkeypatch):
    """Each van takes two neighbours, so without the farthest its van turns one place sooner."""
    problem = street(*(stop(f"o{number}", delivery=5) for number in range(8)), vehicles=4)
    plan, step_s = solve(problem, iterations=2000, workers=1), problem.travels[0].time_s[0, 1]
    monkeypatch.setattr(savings, "_NEAR_STOPS", 2)
    assert list(savings.savings(problem, None, plan, [{"o7": None}], 1)) == pytest.approx([2 * step_s])
    monkeypatch.undo()
    assert list(savings.savings(problem, None, plan, [{"o7": None}], 1)) == pytest.approx([4 * 2 * step_s])
