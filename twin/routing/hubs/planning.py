"""A plan with hubs: the choice of the couriers' orders on mean times, and then a full search of each level."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from twin.routing.hub_check import rent_due
from twin.routing.hubs.choosing import Choice, Chooser, as_late_as_is_free, whole_plan, with_lots_first
from twin.routing.hubs.levels import Levels
from twin.routing.hubs.lots import loading_late, lots_of
from twin.routing.plan import Plan, Route, Unserved, served_on
from twin.routing.problem import Problem, Uncertainty
from twin.routing.remedies import NO_ROOM
from twin.routing.scheduling import Timer
from twin.routing.screening import impossible_orders
from twin.routing.search.budget import Budget
from twin.routing.search.building import build_model

_MARGIN_S = 600  # on days, between a feeder and a courier
_CLOSE = 0.05  # of the cost: a choice so much dearer on a short search may still win on a full one
_MOST_TRIES = 3

# Plans a problem without hubs, with a share of the effort. Only vehicles that start at a depot queue at its docks.
SolveLevel = Callable[[Problem, Uncertainty | None, float, bool], Plan]


class _Found(NamedTuple):
    unserved: int
    cost: float  # on the days, if there are any
    plan: Plan


def plan_with_hubs(
    problem: Problem, days: Uncertainty | None, solve: SolveLevel, budget: Budget, seed: int, *, has_docks: bool
) -> Plan:
    """`budget` is that of the choice."""
    margin_s, is_plain = _MARGIN_S if days else 0, not (days or problem.changes_s or has_docks)
    travels = tuple(replace(own, time_s=own.mean_time_s(), later_time_s=None) for own in problem.travels)
    impossible = impossible_orders(problem)
    stops = tuple(stop for index, stop in enumerate(problem.stops) if index not in impossible)
    brief = replace(problem, travels=travels, changes_s=(), stops=stops)
    choices = Chooser(Levels(brief, margin_s), budget, seed).choices() if stops else (Choice(frozenset(), (), False),)
    unserved, cost = min(choice.rank() for choice in choices)
    hopeful = [choice for choice in choices if choice.rank() <= (unserved, cost + _CLOSE * abs(cost))]
    levels = Levels(problem, margin_s)
    found = [_in_full(levels, days, solve, choice, 1 / len(hopeful)) for choice in hopeful]
    for choice in hopeful if is_plain and stops else ():
        found.append(_judged(whole_plan(problem, choice.couriers, choice.feeders, choice.lots), None))
    best = min(found, key=lambda own: own[:2])
    if best.cost == inf:
        best = _in_full(levels, days, solve, choices[0], 1)
    reasons = {problem.stops[index].id: reason for index, reason in impossible.items()}
    unserved_orders = (Unserved(order.id, reasons.get(order.id, order.reason)) for order in best.plan.unserved)
    return replace(best.plan, unserved=tuple(unserved_orders))


def _in_full(levels: Levels, days: Uncertainty | None, solve: SolveLevel, choice: Choice, share: float) -> _Found:
    """Orders whose lot no feeder can take go to the feeders' level."""
    problem, orders = levels.problem, choice.orders
    for _ in range(_MOST_TRIES):
        part = len(orders) / max(len(problem.stops), 1)
        lower = levels.of_couriers(orders, choice.openings)
        couriers: Sequence[Route] = (
            solve(lower, levels.days_of(lower, days), share * part, False).routes if orders else ()
        )
        if couriers and not days:
            couriers = as_late_as_is_free(lower, build_model(lower), couriers, choice.leaves_late)
        couriers = [loading_late(lower, route, levels.margin_s) for route in couriers]
        lots, orders = lots_of(problem, couriers, levels.margin_s), served_on(couriers)
        upper = levels.of_feeders(orders, lots)
        feeders = solve(upper, levels.days_of(upper, days), share * (1 - part / 2), True)
        if not lots.keys() <= served_on(feeders.routes):
            feeders = solve(with_lots_first(upper), levels.days_of(upper, days), share / 2, True)
        if not (lacking := lots.keys() - served_on(feeders.routes)):
            break
        orders -= {stop.id for name in lacking for stop in lots[name].stops}
    plan = whole_plan(problem, couriers, feeders.routes, lots)
    told = {order.id: order for order in feeders.unserved if order.reason.startswith(NO_ROOM)}
    plan = replace(plan, unserved=tuple(told.get(order.id, order) for order in plan.unserved))
    if not days:
        return _judged(plan, None)
    driving = _cost_on_days(levels, lower, days, couriers) + _cost_on_days(levels, upper, days, feeders.routes)
    skipping = sum(problem.by_id[order].skip_cost or 0 for order in plan.skipped)
    return _judged(plan, driving + skipping + rent_due(problem, plan.routes))


def _cost_on_days(levels: Levels, level: Problem, days: Uncertainty, routes: Sequence[Route]) -> float:
    if not routes:
        return 0
    timer = Timer(level, build_model(level, levels.days_of(level, days)))
    return sum(min(timer.cost(route), timer.cost(route, route.depart_s)) for route in routes)


def _judged(plan: Plan, cost: float | None) -> _Found:
    if plan.breaches:
        return _Found(2**62, inf, plan)
    return _Found(len(plan.unserved), plan.objective if cost is None else cost, plan)
