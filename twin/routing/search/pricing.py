"""Working out everything about a route from its visits: whether it keeps the rules, its summaries, and its cost.

This is the one judge of a route. Estimates only choose which routes are brought before it.
"""

import numpy as np

from twin.routing.search.batteries import charge_for
from twin.routing.search.breaks import add_breaks
from twin.routing.search.compiled import Record, Records, compiled, inlined
from twin.routing.search.driving import cost_on_periods, costs_on_days, freeze_legs, keep_margins
from twin.routing.search.layout import (
    await_goods,
    is_loadable,
    keeps_limits,
    keeps_shipments_whole,
    lay_out,
    pay_zones,
    summarise_loads,
    summarise_times,
)
from twin.routing.search.model import SLACK, SearchModel
from twin.routing.search.state import Scratch, Solution
from twin.routing.search.summaries import least_duty_s, tail_times
from twin.routing.search.timing import best_times, pay, wait_price


@compiled
def refresh(model: SearchModel, solution: Solution, scratch: Scratch, row: int, thorough: bool) -> bool:
    """Returns whether the route keeps every rule. If not, its row means nothing but for the visits.

    Only a `thorough` refresh works out the route's `saving` anew.
    """
    route, has = solution.routes[row], model.has
    van, visits = model.vans[route.van], solution.visits[row, : route.length]
    slots = solution.slots[row, : route.length]
    legs_cost = lay_out(model, route, visits, slots)
    if legs_cost == np.inf or not summarise_loads(model, route.van, visits, solution.loads[row], scratch.handed):
        return False
    legs_cost += charge_for(model, route, slots, solution.loads[row]) if van.has_battery else 0.0
    legs_cost += pay_zones(model, route, slots) if has.zones else 0.0
    if legs_cost == np.inf or not _may_be_driven(model, route, slots):
        return False
    if has.periods and route.stops:
        if not freeze_legs(model, van, slots, scratch):
            return False
        if has.days:
            keep_margins(model, slots)
    if not summarise_times(slots) or least_duty_s(tail_times(slots[0])) > van.max_duty_s + SLACK:
        return False
    cost = _draft(model, route, slots, scratch, solution.breakpoints[row])
    if route.stops and (has.breaks or has.periods):
        cost = _beyond_draft(model, route, slots, solution.breakpoints[row], scratch, cost, thorough)
    else:
        cost += van.time_cost * route.drive_s
    distance_cost = legs_cost - (van.time_cost + van.duty_cost) * route.drive_s
    route.cost = van.fixed_cost + distance_cost + cost - route.prize if route.stops else 0.0
    return cost < np.inf


@inlined
def _may_be_driven(model: SearchModel, route: Record, slots: Records) -> bool:
    has = model.has
    if has.releases:
        await_goods(model, slots)
    if has.restrictions and not is_loadable(model, model.vans[route.van], slots):
        return False
    if has.shipments and has.reloads and not keeps_shipments_whole(model, slots):
        return False
    return not has.limits or keeps_limits(model, route, slots)


@inlined
def _draft(model: SearchModel, route: Record, slots: Records, scratch: Scratch, breakpoints: Records) -> float:
    """The cost of windows and pay on fixed legs and without breaks, which is what probes estimate."""
    van, whole = model.vans[route.van], tail_times(slots[0])
    route.wait_price = wait_price(van, least_duty_s(whole))
    if model.has.soft_windows:
        cost = best_times(van, slots, scratch.stack, breakpoints, van.max_duty_s)
    else:
        cost = pay(van, least_duty_s(whole))
    route.idle_cost = cost - van.duty_cost * whole.busy_s if route.stops else 0.0
    return cost


@compiled
def _beyond_draft(
    model: SearchModel,
    route: Record,
    slots: Records,
    breakpoints: Records,
    scratch: Scratch,
    cost: float,
    thorough: bool,
) -> float:
    """From the draft's cost to that of driving time, windows and pay, with breaks and the time of day."""
    van, agenda = model.vans[route.van], slots
    if model.has.breaks:
        length, cost = add_breaks(model, van, slots, breakpoints, scratch, cost)
        if cost == np.inf:
            return np.inf
        agenda = scratch.agenda[:length]
    if model.has.sketch or not model.has.periods:
        for slot in agenda:
            cost += van.time_cost * slot.leg_s
        return cost
    if not model.has.days:
        return cost_on_periods(model, van, agenda, scratch)
    cost, saving = costs_on_days(model, van, agenda, scratch, thorough)
    route.saving = saving if thorough else route.saving
    return cost - route.saving
