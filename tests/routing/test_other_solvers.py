"""The manual's functions for PyVRP, OR-Tools and VROOM run as they are printed, and our checker judges their routes."""

import json
import re
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path

import numpy as np
import pytest

from tests.routing.small_problems import on_matrices, orders, stop, street, untimed, van, with_pace
from twin.errors import InputError
from twin.routing import (
    OPEN,
    Break,
    Problem,
    Travel,
    UnitCosts,
    Windows,
    check_plan,
    read_problem,
    solve,
    time_routes,
    to_vroom,
)

PAGE = Path(__file__).parents[2] / "docs/solvers.md"
H = 3600
COLD = frozenset(["cold"])


@pytest.fixture(scope="module")
def solvers():
    for library in ("pyvrp", "ortools", "vroom"):
        pytest.importorskip(library)
    page = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)), page)
    brief = {name: partial(page[f"with_{name}"], seconds=0.5) for name in ("pyvrp", "ortools")}
    return brief | {"vroom": page["with_vroom"]}


def town(stops, seed=8):
    """Fractions of seconds, a missing path, two dimensions of load, and windows of an hour for most orders."""
    random = np.random.default_rng(seed)
    points = random.uniform(0, 6000, (stops + 1, 2))
    distance_m = np.linalg.norm(points[:, None] - points, axis=2) * random.uniform(1.2, 1.4, (stops + 1,) * 2)
    time_s = distance_m / 7
    time_s[1, 2] = inf
    drawn = []
    for number in range(stops):
        opens_s = H * int(random.integers(8, 11))
        window_s = (opens_s, opens_s + H) if number % 4 else OPEN
        delivery, pickup = map(tuple, random.integers(0, 6, (2, 2)).tolist())
        windows = {"window_s": window_s, "hard_window_s": window_s}
        drawn.append(stop(f"shop {number}", delivery=delivery, pickup=pickup, service_s=400, **windows))
    costs = UnitCosts(time_s=0.01, distance_m=0.001, late_s=0.1, vehicle=20)
    fleet = {"vehicles": stops // 2, "capacity": (12, 13), "depot_window_s": (7 * H, 15 * H), "costs": costs}
    return replace(on_matrices(time_s, distance_m, drawn, **fleet), dimensions=("kg", "crates"))


def checked(problem, routes):
    plan = time_routes(problem, [untimed(*route, vehicle=number) for number, route in enumerate(routes, 1)])
    assert (check_plan(problem, plan).breaches, plan.unserved) == ((), ())
    return plan


@pytest.mark.parametrize("name", ["pyvrp", "ortools", "vroom"])
def test_a_solver_keeps_our_rules_and_finds_the_optimum_that_we_find(solvers, name):
    problem = town(8)
    ours = solve(problem, iterations=5000, workers=1)
    roomy = replace(problem, fleet=(replace(problem.fleet[0], capacity=(inf, inf)),))
    timeless = replace(problem, stops=tuple(replace(s, window_s=OPEN, hard_window_s=OPEN) for s in problem.stops))
    assert all(
        solve(eased, iterations=5000, workers=1).objective < 0.99 * ours.objective for eased in (roomy, timeless)
    )
    assert checked(problem, solvers[name](problem)).objective == pytest.approx(ours.objective, rel=0.005)


@pytest.mark.parametrize("name", ["pyvrp", "ortools", "vroom"])
def test_a_solver_starts_from_our_plan(solvers, name):
    """All these plans cost the same, so a solver that returns each as it came was started from it."""
    apart = 100 * (1 - np.eye(7))
    problem = on_matrices(apart, apart, [stop(name, delivery=5) for name in "abcdef"], vehicles=3)
    for routes in (["fa", "ce", "db"], ["ad", "eb", "fc"]):
        start = checked(problem, routes)
        assert sorted(solvers[name](problem, start=start)) == sorted(orders(start))


@pytest.mark.parametrize("name", ["pyvrp", "ortools"])
def test_the_limit_on_duty_is_passed_on(solvers, name):
    problem = street(stop("a", service_s=300), stop("b", service_s=300), vehicles=2, max_duty_s=900)
    assert sorted(solvers[name](problem)) == [["a"], ["b"]]


def mixed_day():
    """Along a street. Only the slower, chilled van may serve the dairy, which takes it to the mill's shipment too."""
    blocks = np.abs(np.subtract.outer(*[np.arange(7.0)] * 2))
    travels = Travel(100.4 * blocks, 1000 * blocks), Travel(150 * blocks, 1000 * blocks)
    lunch = Break(600, windows_s=((9 * H, 10 * H),))
    terms = {"capacity": 2.5, "depot_window_s": (8 * H, 12 * H), "costs": UnitCosts(time_s=0.01, late_s=1)}
    fleet = van(2, **terms, max_stops=1), van(1, **terms, skills=COLD, travel=1, end=None, breaks=(lunch,))
    afternoon = Windows((11 * H, 11.5 * H), OPEN)
    stops = (
        stop("kiosk", place=1, delivery=2.25, window_s=(7 * H, 7.5 * H), other_windows=(afternoon,)),
        stop("café", place=2, delivery=1.25, pickup=0.5),
        stop("bakery", place=4, delivery=2.5, source="mill"),
        stop("mill", place=5, service_s=60),
        stop("dairy", place=6, delivery=1.5, skills=COLD, window_s=(8 * H, 9 * H)),
    )
    return Problem(travels, fleet, stops)


def test_vroom_gets_types_skills_shipments_several_windows_and_breaks(solvers):
    problem = mixed_day()
    routes = sorted(solvers["vroom"](problem))
    assert routes == [["café"], ["dairy", "mill", "bakery"], ["kiosk"]]
    typed = [untimed(*route, vehicle=number, vehicle_type=len(route) > 1) for number, route in enumerate(routes, 1)]
    plan = time_routes(problem, typed)
    assert (plan.breaches, plan.objective) == ((), pytest.approx(0.01 * (6 * 100.4 + 8 * 150)))
    assert sorted(solvers["vroom"](problem, start=solve(problem, iterations=2000))) == routes


def test_the_export_reads_back_with_whole_numbers_on_the_safe_side(tmp_path):
    content = to_vroom(mixed_day())
    (tmp_path / "vroom.json").write_text(json.dumps(content, allow_nan=False))
    problem = read_problem(tmp_path / "vroom.json")
    plain, chilled = problem.fleet
    assert [(job["id"], job["description"]) for job in content["jobs"]] == [(1, "kiosk"), (2, "café"), (5, "dairy")]
    assert (plain.count, plain.capacity, plain.max_stops, plain.costs.time_s) == (2, (250,), 1, 1)
    assert (chilled.end, chilled.shift.breaks) == (None, (Break(600, inf, ((9 * H, 10 * H),), True),))
    assert [travel.time_s[0, 1] for travel in problem.travels] == [101, 150]
    assert [window.hard_s for window in problem.stops[0].windows] == [(7 * H, 7.5 * H), (11 * H, 11.5 * H)]


def test_vroom_leaves_out_what_no_van_can_reach_or_may_serve(solvers):
    barred = stop("barred", barred_travels=(frozenset([0]),))
    problem = street(stop("a"), stop("island"), barred, stop("elsewhere", depot=1), depot_window_s=(0, inf))
    problem.travels[0].time_s[:, 2] = inf
    assert solvers["vroom"](problem) == [["a"]]


def test_vroom_serves_a_required_order_before_two_that_may_be_skipped(solvers):
    optional = (stop(name, delivery=5, skip_cost=9000) for name in "ab")
    assert solvers["vroom"](street(*optional, stop("c", delivery=10))) == [["c"]]


def test_a_pin_is_a_skill_of_its_van_alone():
    content = to_vroom(street(stop("a", vehicle=3), stop("b"), vehicles=4))
    pinned, free = (set(job.get("skills", ())) for job in content["jobs"])
    assert [van["id"] for van in content["vehicles"] if pinned <= set(van.get("skills", ()))] == [3]
    assert (free, len(content["vehicles"])) == (set(), 3)


def test_overlapping_windows_are_joined_and_a_break_is_due_from_the_start_of_the_hours():
    shop = stop("a", window_s=(300, 500), other_windows=(Windows(OPEN, (100.5, 400)),))
    content = to_vroom(street(shop, depot_window_s=(60, 1000), breaks=(Break(30, 400), Break(30, 940))))
    assert content["jobs"][0]["time_windows"] == [[101, 500]]
    assert content["vehicles"][0]["breaks"] == [{"id": 0, "service": 30, "time_windows": [[60, 460]]}]


def by_type():
    problem = mixed_day()
    kiosk = replace(problem.stops[0], barred_travels=(frozenset([1]),))
    return replace(problem, stops=(kiosk,))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (with_pace(street(stop("a")), {500: 2}), "times that change"),
        (street(stop("a"), max_duty_s=9999), "limit on duty"),
        (street(stop("a"), latest_departure_s=50), "latest departure"),
        (street(stop("a"), reload_places=(0,)), "reloads"),
        (street(stop("a"), start=None, end=None), "neither a start nor an end"),
        (street(stop("a", goods_ready_s=1)), "goods of order a"),
        (street(stop("a", delivery=1), stop("b", source="a")), "order a is an end of a shipment"),
        (street(stop("a"), stop("b", source="a", pickup=1)), "order b is an end of a shipment"),
        (street(stop("a"), stop("b", source="a"), stop("c", source="a")), "order a is an end of a shipment"),
        (street(stop("a"), stop("b", source="a"), stop("c", source="b")), "order b is an end of a shipment"),
        (street(stop("a", window_s=(0, 100), hard_window_s=(200, 300))), "order a would be empty"),
        (by_type(), "windows of order kiosk differ"),
    ],
)
def test_what_vroom_cannot_express_is_refused_by_name(problem, message):
    with pytest.raises(InputError, match=message):
        to_vroom(problem)


@pytest.mark.parametrize("name", ["pyvrp", "ortools"])
def test_a_street_that_is_closed_during_a_window_leaves_a_solver_a_window(solvers, name):
    soft_s = 10 * H, 11 * H
    problem = town(4)
    first, second, *others = problem.stops
    reopens = replace(
        first, window_s=soft_s, hard_window_s=(9 * H, 9.5 * H), other_windows=(Windows(soft_s, (10.5 * H, 12 * H)),)
    )
    opens_late = replace(second, window_s=soft_s, hard_window_s=(11.5 * H, 12 * H))
    assert (reopens.wanted_s, opens_late.wanted_s) == ((10.5 * H, 11 * H), (11.5 * H, 11.5 * H))
    problem = replace(problem, stops=(reopens, opens_late, *others))
    assert sorted(order for route in solvers[name](problem) for order in route) == sorted(problem.indices())
