"""Orders that only one van, or one type of van, may serve."""

from dataclasses import replace

import numpy as np
import pytest

from tests.routing.enumeration import optimum
from tests.routing.mixed_problems import mixed_problem
from tests.routing.small_problems import stop, street, untimed
from twin.routing import Docks, read_problem, solve, time_routes, write_problem


@pytest.mark.parametrize("seed", range(15))
def test_pins_cost_what_enumeration_finds_with_a_skill_for_each_van(seed):
    problem, random = mixed_problem(seed), np.random.default_rng(seed)
    fleet = tuple(replace(van, name=f"kind {number}") for number, van in enumerate(problem.fleet))
    vans = [van for van in fleet for _ in range(van.count)]
    choices = [None, None, *range(1, len(vans) + 1), *(van.name for van in fleet)]
    pins = [choices[index] for index in random.integers(len(choices), size=len(problem.stops))]
    pinned = [replace(each, vehicle=pin) for each, pin in zip(problem.stops, pins, strict=True)]
    plan = solve(replace(problem, fleet=fleet, stops=tuple(pinned)), iterations=3000, workers=1)

    singly = [replace(van, count=1, skills=van.skills | {number, van.name}) for number, van in enumerate(vans, 1)]
    skilled = [replace(each, vehicle=None, skills=each.skills | {each.vehicle} - {None}) for each in pinned]
    expected = optimum(replace(problem, fleet=tuple(singly), stops=tuple(skilled)))
    assert (len(plan.unserved), plan.objective) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("docks", [None, Docks(1, 600)])
def test_a_pinned_van_keeps_its_number(docks):
    problem = street(stop("a", vehicle=3, delivery=8), stop("b", delivery=8), vehicles=4)
    plan = solve(problem, iterations=200, workers=1, docks=docks)
    assert {route.stops[0].id: route.vehicle for route in plan.routes} == {"a": 3, "b": 1}


def test_more_vans_are_no_remedy_for_a_full_pinned_van():
    problem = street(stop("a", vehicle=2, delivery=8), stop("b", vehicle=2, delivery=8), vehicles=2)
    [left_out] = solve(problem, iterations=200, workers=1).unserved
    assert left_out.reason.endswith("it would fit with more capacity, or with a free choice of its van")


def test_a_given_plan_that_ignores_a_pin_is_told_so(tmp_path):
    write_problem(street(stop("a", vehicle=2), stop("b", vehicle="truck"), vehicles=2), tmp_path / "problem.json")
    assert time_routes(read_problem(tmp_path / "problem.json"), [untimed("a", "b")]).breaches == (
        "Van 1 serves order a, which is pinned to van 2.",
        'Van 1 serves order b, which is pinned to the type "truck".',
    )
