"""Planning on days: against hand-worked cases, enumeration, and a plain drive through each day."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from tests.routing.small_problems import enumerated_optimum, random_problem, stop, street
from twin.routing import LegDays, Uncertainty, check_plan, solve


def on_days(time_s, *, worst_days=None, waits=True, step_s=1000):
    """`time_s` is by origin, destination and day, or by origin, row, destination and day."""
    time_s = np.where(np.isfinite(time_s), time_s, 0)
    by_row = time_s if time_s.ndim == 4 else np.stack([time_s, time_s], axis=1)
    places, rows, _, days = by_row.shape
    first_row = rows * np.arange(places + 1)
    table = LegDays(by_row.reshape(-1, places, days), first_row, np.zeros(places), step_s, by_row[:, 0].std(axis=2))
    return Uncertainty(table, worst_days or days, waits)


def same_days(problem, days):
    return np.repeat(problem.time_s[:, :, None], days, axis=2)


def driven_costs(problem, plan, time_s):
    """Each day's cost under the execution rule, written out plainly."""
    prices, index, costs = problem.unit_costs, problem.indices(), np.zeros(time_s.shape[2])
    for route in plan.routes:
        path, clock_s = [0, *(index[visit.id] for visit in route.stops), 0], route.depart_s
        costs += prices.vehicle + sum(
            prices.time_s * time_s[leg] + prices.distance_m * problem.distance_m[leg] for leg in pairwise(path)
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
    return replace(problem, time_s=time_s.mean(axis=2)), time_s


@pytest.mark.parametrize(("worst_days", "leg_s"), [(100, 379), (1, 398)])
def test_a_stop_is_started_early_by_the_newsvendors_margin(worst_days, leg_s):
    """Late costs ten times early, so b may be late on a tenth of the days; for the worst day, on none."""
    problem, time_s = squeezed_pair()
    [route] = solve(problem, on_days(time_s, worst_days=worst_days), iterations=50).routes
    assert route.stops[0].start_s == pytest.approx(2300 - leg_s, abs=4)


def test_the_van_leaves_in_time_for_its_slowest_day_and_no_sooner():
    problem = street(stop("a", window_s=(2000, 2010)))
    time_s = same_days(problem, 4)
    time_s[0, 1] = [70, 80, 90, 160]
    [route] = solve(problem, on_days(time_s), iterations=50).routes
    assert (route.depart_s, route.stops[0].start_s) == (1840, 2000)


def test_a_van_that_never_waits_leaves_later_in_place_of_waiting():
    problem = street(stop("a", window_s=(1000, 3000)), stop("b", window_s=(2500, 2600)), costs=(1, 0, 1, 2))
    plan = solve(problem, on_days(same_days(problem, 2), waits=False), iterations=50)
    [route] = plan.routes
    arrivals_s = route.depart_s + np.cumsum([100, 100] if route.stops[0].id == "a" else [200, 100])
    for visit, arrival_s in zip(route.stops, arrivals_s, strict=True):
        opens_s, closes_s = problem.stops[problem.indices()[visit.id] - 1].window_s
        assert opens_s <= arrival_s <= closes_s


@pytest.mark.parametrize(("worst_days", "order"), [(10, "ab"), (5, "ab"), (2, "ba"), (1, "ba")])
def test_risk_decides_between_a_quick_route_and_a_safe_one(worst_days, order):
    """a→b takes 50 s but 250 s on one day in ten: 70 s over all days, 90 s over five, 150 s over two. b→a takes 100."""
    problem = street(stop("a"), stop("b"))
    time_s = same_days(problem, 10)
    time_s[1, 2] = [50, 50, 50, 250, 50, 50, 50, 50, 50, 50]
    problem = replace(problem, time_s=time_s.mean(axis=2))
    [route] = solve(problem, on_days(time_s, worst_days=worst_days), iterations=200).routes
    assert "".join(visit.id for visit in route.stops) == order


def test_the_departure_moves_out_of_the_peak():
    problem = street(stop("a", service_s=100), depot_window_s=(0, 6000))
    slowness = np.array([2, 3, 2, 1, 1, 2, 3])[None, :, None, None]  # from 0 s, every 1,000 s
    [route] = solve(problem, on_days(slowness * same_days(problem, 2)[:, None]), iterations=50).routes
    assert 2950 <= route.depart_s <= 3750


def test_the_order_of_stops_follows_the_time_of_day():
    """On mean times a then b is quicker, but that street is jammed just when the van would use it."""
    problem = street(stop("a", hard_window_s=(2000, 2400)), stop("b", hard_window_s=(2000, 2400)))
    problem.time_s[1, 2] = 90
    time_s = np.repeat(same_days(problem, 2)[:, None], 5, axis=1)
    time_s[1, 2:4, 2] = 200
    plans = solve(problem, iterations=200), solve(problem, on_days(time_s), iterations=200)
    assert ["".join(visit.id for visit in plan.routes[0].stops) for plan in plans] == ["ab", "ba"]


@pytest.mark.parametrize("seed", range(25))
def test_days_that_are_all_alike_give_the_enumerated_optimum(seed):
    problem = random_problem(seed)
    time_s = same_days(problem, 3)
    plan = solve(problem, on_days(time_s), iterations=3000, workers=1)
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
    problem = replace(problem, time_s=time_s.mean(axis=2))
    usual, plan = (solve(problem, days, iterations=3000, workers=1) for days in (None, on_days(time_s)))
    assert (check_plan(problem, plan).breaches, len(plan.unserved)) == ((), len(usual.unserved))
    assert driven_costs(problem, plan, time_s).mean() < driven_costs(problem, usual, time_s).mean()
