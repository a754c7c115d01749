from dataclasses import replace
from math import inf, nan

import pytest

from tests.routing.small_problems import stop, street
from twin.routing import Plan, Route, Unserved, Verdict, Visit, check_plan

A = stop("a", delivery=4, service_s=50, window_s=(200, 300), hard_window_s=(120, 400))
B = stop("b", delivery=5, pickup=2, window_s=(0, 280), source="a")
PROBLEM = street(A, B, costs=(1, 0.1, 2, 3, 1000))


def plan(depart_s=50, unserved=(), **starts_s):
    visits = tuple(Visit(*visit) for visit in (starts_s or {"a": 150, "b": 300}).items())
    return Plan(0, (Route(1, depart_s, visits),), tuple(Unserved(order, "") for order in unserved))


def test_the_five_criteria_are_those_worked_out_by_hand():
    assert check_plan(PROBLEM, plan()) == Verdict(400, 4000, 50, 20, 1, 400 + 400 + 100 + 60 + 1000, ())


@pytest.mark.parametrize(
    ("broken", "breach"),
    [
        (plan(a=150, b=299), "Van 1 starts order b at 00:04:59, but cannot arrive before 00:05:00."),
        (plan(0, a=110, b=300), "Van 1 starts order a at 00:01:50, before its hard limit of 00:02:00."),
        (plan(a=401, b=600), "Van 1 starts order a at 00:06:41, after its hard limit of 00:06:40."),
        (plan(-1), "Van 1 leaves at -1 s, before the depot opens at 00:00:00."),
        (plan(a=150, b=9801), "Van 1 is back at 02:46:41, after the depot closes at 02:46:40."),
        (plan(a=150, b=nan), "Van 1 starts order b at nan s, but cannot arrive before 00:05:00."),
        (plan(b=250, a=350), "Van 1 serves order b without first loading its goods at order a."),
        (plan(a=150, unserved="b"), "Order a is served, but order b, whose goods are loaded there, is not."),
        (plan(unserved="b"), "Order b appears 2 times."),
        (plan(a=150, b=300, c=900), "Order c is not in the problem."),
        (Plan(0, (), (Unserved("a", ""),)), "Order b is neither served nor listed as unserved."),
    ],
)
def test_each_broken_rule_is_named(broken, breach):
    assert check_plan(PROBLEM, broken).breaches == (breach,)


def test_a_shipment_weighs_from_its_source_and_not_from_the_depot():
    assert check_plan(replace(PROBLEM, capacity=5), plan()).breaches == ()
    assert check_plan(replace(PROBLEM, capacity=4.5), plan()).breaches == (
        "Van 1 leaves order a with a load of 5, over its capacity of 4.5.",
    )


def test_more_routes_than_vans_are_named():
    routes = Route(1, 0, (Visit("a", 100),)), Route(1, 0, (Visit("b", 200),))
    assert check_plan(street(stop("a"), stop("b")), Plan(0, routes, ())).breaches == (
        "The plan uses 2 vans, but the fleet has 1.",
        "Van 1 has 2 routes.",
    )


def test_a_leg_without_a_path_is_named():
    problem = street(A, B)
    problem.distance_m[1, 2] = inf
    assert check_plan(problem, plan()).breaches == ("Van 1 has no path from order a to order b.",)
