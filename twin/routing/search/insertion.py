"""Finding the cheapest feasible place for a stop, or for the two ends of a shipment.

Places are ruled out by the cheapest test first: the detour, then loads and hard windows, then a bound on the window
cost. Only what survives is priced in full.
"""

from typing import NamedTuple

import numpy as np

from twin.arrays import Ints
from twin.routing.search.compiled import Records, compiled, inlined, uniform
from twin.routing.search.model import SLACK, Model
from twin.routing.search.pricing import insertion_bound, price_trial
from twin.routing.search.state import ABSENT, Solution, Workspace


class Insertion(NamedTuple):
    cost: float  # what it adds
    route: int  # ABSENT if there is no place
    after: int
    second_after: int  # for a shipment's delivery; a position in the route as it was


class Request(NamedTuple):
    stop: int
    cost_limit: float  # dearer places are of no use
    blink_rate: float  # the chance to overlook a place


@compiled
def best_insertion(model: Model, solution: Solution, work: Workspace, request: Request, likely: int) -> Insertion:
    """The place for one stop. If it has a source, that is already on a route, and the stop must follow it.

    The `likely` route is scanned first, since a good place found early rules out most others by their detour alone.
    """
    node, best, tried_empty = model.nodes[request.stop], Insertion(request.cost_limit, ABSENT, 0, 0), False
    span, first = solution.totals[0].span, 0
    if node.source:
        likely, first = solution.places[node.source].route, solution.places[node.source].position
    for step in range(1 if node.source else span):
        route = likely + step if likely + step < span else likely + step - span
        summary, slots = solution.routes[route], solution.slots[route]
        if summary.count == 0 and tried_empty:
            continue
        tried_empty |= summary.count == 0
        if max(slots[first].load + node.delivery, slots[summary.count].load + node.pickup) <= summary.room:
            best = _scan_route(model, solution, work, request, route, first, best)
    return best


@inlined
def _scan_route(
    model: Model, solution: Solution, work: Workspace, request: Request, route: int, first: int, best: Insertion
) -> Insertion:
    stop, summary, stops, slots = request.stop, solution.routes[route], solution.stops[route], solution.slots[route]
    node, into, out_of = model.nodes[stop], model.legs_into[stop], model.legs[stop]
    base = model.vehicle_cost if summary.count == 0 else -summary.window_cost
    after = first - 1
    while True:
        after = _next_detour_under(best.cost - base, into, out_of, stops, slots, after + 1, summary.count)
        if after > summary.count:
            return best
        slot, leg_in, leg_out = slots[after], into[stops[after]], out_of[stops[after + 1]]
        peak = _peak_between(slots, first, after) if first else slot.peak_before
        if slot.free_s > node.close_s + SLACK or peak + node.delivery > summary.room:
            return best
        earliest_s = max(slot.free_s + leg_in.time_s, node.open_s)
        latest_s = min(slots[after + 1].latest_s - leg_out.time_s - node.service_s, node.close_s)
        if earliest_s > latest_s + SLACK or slot.peak_after + node.pickup > summary.room:
            continue
        cost = base + leg_in.cost + leg_out.cost - slot.leg_cost
        if model.has_soft_windows:
            window_cost, is_exact = insertion_bound(model, solution, route, after, stop, earliest_s, latest_s)
            if cost + window_cost < best.cost and not is_exact:
                window_cost = _price_with(model, solution, work, route, (stop, after), (stop, ABSENT))
            cost += window_cost
        if cost < best.cost and uniform(work.random) >= request.blink_rate:
            best = Insertion(cost, route, after, 0)


@inlined
def _next_detour_under(
    limit: float, into: Records, out_of: Records, stops: Ints, slots: Records, first: int, last: int
) -> int:
    """The search's hottest loop. Unsigned indices spare it numba's test for negative ones."""
    for after in range(np.uint64(first), np.uint64(last + 1)):
        previous, following = np.uint64(stops[after]), np.uint64(stops[after + np.uint64(1)])
        if into[previous].cost + out_of[following].cost - slots[after].leg_cost < limit:
            return int(np.int64(after))
    return last + 1


@inlined
def _peak_between(slots: Records, first: int, last: int) -> float:
    peak = slots[first].load
    for position in range(first + 1, last + 1):
        peak = max(peak, slots[position].load)
    return peak


@compiled
def best_pair_insertion(model: Model, solution: Solution, work: Workspace, request: Request) -> Insertion:
    """The places for a source and its first follower, over every pair of positions on every route."""
    node, best, tried_empty = model.nodes[request.stop], Insertion(request.cost_limit, ABSENT, 0, 0), False
    for route in range(solution.totals[0].span):
        summary = solution.routes[route]
        if summary.count == 0 and tried_empty:
            continue
        tried_empty |= summary.count == 0
        for after in range(summary.count + 1):
            slot = solution.slots[route, after]
            if slot.free_s > node.close_s + SLACK or slot.load + node.delivery > summary.room:
                break
            best = _scan_for_follower(model, solution, work, request, route, after, best)
    return best


@inlined
def _scan_for_follower(
    model: Model, solution: Solution, work: Workspace, request: Request, route: int, at: int, best: Insertion
) -> Insertion:
    """With the source after position `at`, drive on and try its follower before each later stop."""
    stops, slots, summary = solution.stops[route], solution.slots[route], solution.routes[route]
    source, follower = request.stop, model.nodes[request.stop].follower
    node, room = model.nodes[follower], summary.room - model.nodes[source].pickup
    base = model.vehicle_cost if summary.count == 0 else -summary.window_cost
    previous, current, free_s = stops[at], source, slots[at].free_s
    for after in range(at, summary.count + 1):
        leg, visited = model.legs[previous, current], model.nodes[current]
        if free_s + leg.time_s > visited.close_s + SLACK or slots[after].load + node.delivery > room:
            break
        free_s = max(free_s + leg.time_s, visited.open_s) + visited.service_s
        base += leg.cost - slots[after].leg_cost
        leg_in, leg_out = model.legs_into[follower, current], model.legs[follower, stops[after + 1]]
        cost = base + leg_in.cost + leg_out.cost
        latest_s = min(slots[after + 1].latest_s - leg_out.time_s - node.service_s, node.close_s)
        in_time = max(free_s + leg_in.time_s, node.open_s) <= latest_s + SLACK
        if cost < best.cost and in_time and slots[after].peak_after + node.pickup <= room:
            if model.has_soft_windows:
                cost += _price_with(model, solution, work, route, (source, at), (follower, after))
            if cost < best.cost and uniform(work.random) >= request.blink_rate:
                best = Insertion(cost, route, at, after)
        previous, current = current, stops[after + 1]
    return best


@inlined
def _price_with(
    model: Model, solution: Solution, work: Workspace, route: int, first: tuple[int, int], second: tuple[int, int]
) -> float:
    """The route's window cost with two more stops, each given as (stop, the position that it follows)."""
    length = 0
    for position in range(solution.routes[route].count + 2):
        work.trial[length] = solution.stops[route, position]
        length += 1
        for stop, after in (first, second):
            if after == position:
                work.trial[length] = stop
                length += 1
    return price_trial(model, work, length, solution.routes[route])
