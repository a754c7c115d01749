"""Planning on days: against hand-worked cases, enumeration, and a plain drive through each day."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from tests.routing.small_problems import enumerated_optimum, random_problem, stop, street, with_pace, with_times
from twin.routing import Uncertainty, check_plan, solve


def on_days(problem, time_s, *, worst_days=None, waits=True):
    """`time_s` is by origin, destination and day."""
    usual_s, days = problem.travels[0].time_s[:, :, None], time_s.shape[2]
    factors = np.divide(time_s, usual_s, out=np.ones(time_s.shape), where=(usual_s > 0) & np.isfinite(usual_s))
    service_s = np.repeat([[order.service_s] for order in problem.stops], days, axis=1)
    return Uncertainty(factors[None], service_s, worst_days or days, waits)


def same_days(problem, days):
    return np.repeat(problem.travels[0].time_s[:, :, None], days, axis=2)


def driven_costs(problem, plan, time_s):
    """Each day's cost under the execution rule, written out plainly."""
    prices, index, costs = problem.fleet[0].costs, problem.indices(), np.zeros(time_s.shape[2])
    distance_m = problem.travels[0].distance_m
    for route in plan.routes:
        path, clock_s = [0, *(index[visit.id] + 1 for visit in route.stops), 0], route.depart_s
        costs += prices.vehicle + sum(
            prices.time_s * time_s[leg] + prices.distance_m * distance_m[leg] for leg in pairwise(path)
        )
        for leg, visit in zip(pairwise(path), route.stops, strict=False):
            order = problem.stops[leg[1] - 1]
            start_s = np.maximum(clock_s + time_s[leg], min(visit.start_s, order.window_s[0]))
            costs += prices.early_s * np.maximum(order.window_s[0] - start_s, 0)
            costs += prices.late_s * np.maximum(start_s - order.window_s[1], 0)
            clock_s = start_s + order.service_s
    return costs


def squeezed_pair():
    """a opens at 2,000 and b closes at 2,300; the leg between them takes 200, 202, … 398 s."""
    problem = street(
        stop("a", window_s=(2000, 2100), hard_window_s=(1000, 2100)),
        stop("b", window_s=(0, 2300), hard_window_s=(2000, 3000)),
        costs=(1, 0, 1, 10),
    )
    time_s = same_days(problem, 100)
    time_s[1, 2], time_s[2, 1] = np.arange(200, 400, 2), 5000
    return with_times(problem, time_s.mean(axis=2)), time_s


@pytest.mark.parametrize(("worst_days", "leg_s"), [(100, 379), (1, 398)])
def test_a_stop_is_started_early_by_the_newsvendors_margin(worst_days, leg_s):
    """Late costs ten times early, so b may be late on a tenth of the days; for the worst day, on none."""
    problem, time_s = squeezed_pair()
    [route] = solve(problem, on_days(problem, time_s, worst_days=worst_days), iterations=50).routes
    assert route.stops[0].start_s == pytest.approx(2300 - leg_s, abs=4)


def test_the_van_leaves_in_time_for_its_slowest_day_and_no_sooner():
    problem = street(stop("a", window_s=(2000, 2010)))
    time_s = same_days(problem, 4)
    time_s[0, 1] = [70, 80, 90, 160]
    [route] = solve(problem, on_days(problem, time_s), iterations=50).routes
    assert (route.depart_s, route.stops[0].start_s) == (2010 - 160, 2000)


@pytest.mark.parametrize(("slow_days", "vans"), [(1, 1), (5, 2)])
def test_a_day_past_the_limit_on_duty_weighs_as_a_missed_stop(slow_days, vans):
    """One van needs 400 s of its 410 and saves 200 s, but passes the limit on each of ten days that is slow."""
    problem = street(stop("a"), stop("b"), vehicles=2, max_duty_s=410)
    [van] = problem.fleet
    problem = replace(problem, fleet=(replace(van, costs=replace(van.costs, missed_stop=1000)),))
    time_s = same_days(problem, 10)
    time_s[1, 2, :slow_days] = time_s[2, 1, :slow_days] = 130
    assert len(solve(problem, on_days(problem, time_s), iterations=200).routes) == vans


def test_a_van_that_never_waits_leaves_later_in_place_of_waiting():
    problem = street(stop("a", window_s=(1000, 3000)), stop("b", window_s=(2500, 2600)), costs=(1, 0, 1, 2))
    plan = solve(problem, on_days(problem, same_days(problem, 2), waits=False), iterations=50)
    [route] = plan.routes
    arrivals_s = route.depart_s + np.cumsum([100, 100] if route.stops[0].id == "a" else [200, 100])
    for visit, arrival_s in zip(route.stops, arrivals_s, strict=True):
        opens_s, closes_s = problem.stops[problem.indices()[visit.id]].window_s
        assert opens_s <= arrival_s <= closes_s


@pytest.mark.parametrize(("worst_days", "order"), [(10, "ab"), (5, "ab"), (2, "ba"), (1, "ba")])
def test_risk_decides_between_a_quick_route_and_a_safe_one(worst_days, order):
    """a→b takes 50 s but 250 s on one day in ten: 70 s over all days, 90 s over five, 150 s over two. b→a takes 100."""
    problem = street(stop("a"), stop("b"))
    time_s = same_days(problem, 10)
    time_s[1, 2] = [50, 50, 50, 250, 50, 50, 50, 50, 50, 50]
    problem = with_times(problem, time_s.mean(axis=2))
    [route] = solve(problem, on_days(problem, time_s, worst_days=worst_days), iterations=200).routes
    assert "".join(visit.id for visit in route.stops) == order


def test_the_departure_moves_out_of_the_peak():
    problem = street(stop("a", service_s=100), depot_window_s=(0, 6000))
    problem = with_pace(problem, {0: 2, 500: 3, 1500: 2, 2950: 1, 4050: 2, 5500: 3})
    [route] = solve(problem, on_days(problem, same_days(problem, 2)), iterations=50).routes
    assert 2950 <= route.depart_s <= 3750


def test_the_order_of_stops_follows_the_time_of_day():
    """On mean times a then b is quicker, but that street is jammed just when the van would use it."""
    problem = street(stop("a", hard_window_s=(2000, 2400)), stop("b", hard_window_s=(2000, 2400)))
    problem.travels[0].time_s[1, 2] = 90
    jammed = with_pace(problem, {1500: 1, 3500: 1})
    jammed.travels[0].later_time_s[0, 1, 2] = 200
    plans = solve(problem, iterations=200), solve(jammed, on_days(jammed, same_days(jammed, 2)), iterations=200)
    assert ["".join(visit.id for visit in plan.routes[0].stops) for plan in plans] == ["ab", "ba"]


@pytest.mark.parametrize("seed", range(25))
def test_days_that_are_all_alike_give_the_enumerated_optimum(seed):
    problem = random_problem(seed)
    time_s = same_days(problem, 3)
    plan = solve(problem, on_days(problem, time_s), workers=1)
    assert (len(plan.unserved), driven_costs(problem, plan, time_s).mean()) == pytest.approx(
        enumerated_optimum(seed), abs=1e-3
    )


@pytest.mark.parametrize("seed", range(12))
def test_on_uneven_days_the_plan_keeps_the_rules_and_beats_the_plan_for_mean_times(seed):
    random = np.random.default_rng(seed)
    opens_s = random.uniform(1000, 2500, 9)
    stops = [
        stop(f"s{n}", delivery=2, service_s=120, window_s=(at_s, at_s + 150), hard_window_s=(at_s - 400, at_s + 700))
        for n, at_s in enumerate(opens_s)
    ]
    problem = street(*stops, vehicles=3, costs=(1, 0.02, 0.5, 5))
    time_s = same_days(problem, 30) * random.lognormal(0, 0.2, 30) * random.lognormal(0, 0.3, (10, 10, 30))
    problem = with_times(problem, time_s.mean(axis=2))
    usual, plan = (solve(problem, days, iterations=3000, workers=1) for days in (None, on_days(problem, time_s)))
    assert (check_plan(problem, plan).breaches, len(plan.unserved)) == ((), len(usual.unserved))
    assert driven_costs(problem, plan, time_s).mean() < driven_costs(problem, usual, time_s).mean()
