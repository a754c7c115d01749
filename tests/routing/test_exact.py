from dataclasses import replace

import numpy as np
import pytest

from tests.routing.small_problems import OPEN, enumerated_optimum, random_problem, stop, street
from twin.errors import InputError
from twin.routing import Plan, Problem, UnitCosts, solve_exact
from twin.routing.assembly import assemble
from twin.routing.exact import optimise


@pytest.mark.parametrize("seed", range(20))
def test_the_programme_alone_equals_enumeration(seed):
    """It starts from no routes here, so the search cannot have found the answer for it."""
    problem, (unserved, cost) = random_problem(seed), enumerated_optimum(seed)
    tours, bound = optimise(problem, (), [], seconds=60)
    plan = assemble(problem, tours, {})
    assert (len(plan.unserved), plan.breaches) == (unserved, ())
    assert (plan.objective, bound) == pytest.approx((cost, cost), abs=1e-4)


def test_stops_at_one_address_do_not_form_a_loop_of_their_own():
    time_s = np.array([[0, 50, 50], [50, 0, 0], [50, 0, 0]], float)
    problem = Problem(time_s, time_s, 1, np.inf, (0, OPEN[1]), (stop("a"), stop("b")), UnitCosts(1, 0, 0, 0))
    tours, bound = optimise(problem, (), [], seconds=60)
    assert (sorted(tours[0]), bound) == ([1, 2], pytest.approx(100))


@pytest.mark.parametrize("scale", [1, 1e-8])
def test_a_proven_optimum_has_no_gap_whatever_the_scale_of_the_costs(scale):
    shops = stop("collect", pickup=10, window_s=(0, 100)), stop("deliver", delivery=10), stop("heavy", delivery=11)
    plan = solve_exact(street(*shops, costs=(scale, 0, scale, 2 * scale)), seconds=60)
    assert (plan.objective, plan.gap) == (pytest.approx(800 * scale), 0)
    assert [order.id for order in plan.unserved] == ["heavy"]


def test_a_tiny_price_of_earliness_alone_gives_a_true_bound():
    problem = replace(random_problem(0), unit_costs=UnitCosts(0, 0, 1e-9, 0))
    tours, bound = optimise(problem, (), [], seconds=60)
    assert (assemble(problem, tours, {}).objective, bound) == pytest.approx((0, 0), abs=1e-15)


def test_a_huge_time_that_stands_for_no_path_is_refused_unless_the_depot_closes():
    problem = street(stop("a"), stop("b"))
    problem.time_s[1, 2] = 1e16
    assert optimise(problem, (), [], seconds=60) == ([[2, 1]], pytest.approx(400))
    with pytest.raises(InputError, match="Write null in time_s"):
        optimise(replace(problem, depot_window_s=(0, np.inf)), (), [], seconds=60)


def test_at_the_time_limit_there_is_a_plan_and_a_gap():
    shops = [stop(str(number), delivery=3, window_s=(97 * number % 2000,) * 2) for number in range(25)]
    plan = solve_exact(street(*shops, vehicles=9), seconds=0.01)
    assert not plan.unserved
    assert 0 < plan.gap <= 1


def test_no_orders_give_an_empty_plan():
    assert solve_exact(street(), seconds=1) == Plan(0, (), (), gap=0)


def test_a_problem_far_too_large_is_sent_to_the_search():
    with pytest.raises(InputError, match="use the default search"):
        solve_exact(street(*(stop(str(number)) for number in range(201))), seconds=1)
