"""Finding the cheapest feasible place for a stop, or for the two ends of a shipment.

Places are ruled out by the cheapest test first: the detour, then loads and hard windows, then a bound on the window
cost. Only what survives is priced in full.
"""

from typing import NamedTuple

import numpy as np

from twin.routing.search.compiled import compiled, inlined, uniform
from twin.routing.search.model import SLACK, Model
from twin.routing.search.pricing import insertion_bound, price_trial
from twin.routing.search.state import ABSENT, Solution, Workspace


class Insertion(NamedTuple):
    cost: float  # what it adds
    route: int  # ABSENT if there is no place
    after: int
    second_after: int  # for a shipment's delivery; a position in the route as it was


@compiled
def best_insertion(model: Model, solution: Solution, work: Workspace, stop: int, blink_rate: float) -> Insertion:
    """The place for one stop. If it has a source, that is already on a route, and the stop must follow it."""
    node, best, tried_empty = model.nodes[stop], Insertion(np.inf, ABSENT, 0, 0), False
    first_route, end_route, first = 0, solution.totals[0].span, 0
    if node.source:
        first_route, first = solution.places[node.source].route, solution.places[node.source].position
        end_route = first_route + 1
    for route in range(first_route, end_route):
        summary = solution.routes[route]
        if summary.count == 0 and tried_empty:
            continue
        tried_empty |= summary.count == 0
        if solution.slots[route, first].load + node.delivery <= summary.room:
            best = _scan_route(model, solution, work, stop, route, first, blink_rate, best)
    return best


@inlined
def _scan_route(
    model: Model, solution: Solution, work: Workspace, stop: int, route: int, first: int, blink: float, best: Insertion
) -> Insertion:
    node, summary, stops, slots = (
        model.nodes[stop],
        solution.routes[route],
        solution.stops[route],
        solution.slots[route],
    )
    into, out_of = model.legs_into[stop], model.legs[stop]
    base = model.vehicle_cost if summary.count == 0 else -summary.window_cost
    room, close_s = summary.room, node.close_s + SLACK
    for after in range(first, summary.count + 1):
        slot = slots[after]
        if slot.free_s > close_s or slot.load + node.delivery > room:
            break
        leg_in, leg_out = into[np.uint64(stops[after])], out_of[np.uint64(stops[after + 1])]
        cost = base + leg_in.cost + leg_out.cost - slot.leg_cost
        earliest_s = max(slot.free_s + leg_in.time_s, node.open_s)
        latest_s = min(slots[after + 1].latest_s - leg_out.time_s - node.service_s, node.close_s)
        if (cost >= best.cost) | (earliest_s > latest_s + SLACK) | (slot.peak_after + node.pickup > room):
            continue
        if model.has_soft_windows:
            window_cost, is_exact = insertion_bound(model, solution, route, after, stop, earliest_s, latest_s)
            if cost + window_cost < best.cost and not is_exact:
                window_cost = _price_with(model, solution, work, route, (stop, after), (stop, ABSENT))
            cost += window_cost
        if cost < best.cost and uniform(work.random) >= blink:
            best = Insertion(cost, route, after, 0)
    return best


@compiled
def best_pair_insertion(model: Model, solution: Solution, work: Workspace, source: int, blink_rate: float) -> Insertion:
    """The places for a source and its first follower, over every pair of positions on every route."""
    node, best, tried_empty = model.nodes[source], Insertion(np.inf, ABSENT, 0, 0), False
    for route in range(solution.totals[0].span):
        summary = solution.routes[route]
        if summary.count == 0 and tried_empty:
            continue
        tried_empty |= summary.count == 0
        for after in range(summary.count + 1):
            slot = solution.slots[route, after]
            if slot.free_s > node.close_s + SLACK or slot.load + node.delivery > summary.room:
                break
            best = _scan_for_follower(model, solution, work, source, route, after, blink_rate, best)
    return best


@inlined
def _scan_for_follower(
    model: Model, solution: Solution, work: Workspace, source: int, route: int, at: int, blink: float, best: Insertion
) -> Insertion:
    """With the source after position `at`, drive on and try its follower before each later stop."""
    stops, slots, summary = solution.stops[route], solution.slots[route], solution.routes[route]
    follower = model.nodes[source].follower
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
            if cost < best.cost and uniform(work.random) >= blink:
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
    return price_trial(model, work, length)
