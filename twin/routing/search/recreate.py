"""Putting absent stops back, one by one, each where it costs least."""

import numpy as np

from twin.routing.search.compiled import below, compiled, inlined, uniform
from twin.routing.search.insertion import Request, best_insertion, best_pair_insertion
from twin.routing.search.model import SLACK, Model
from twin.routing.search.routes import add_up, empty_route, put, refresh, settle
from twin.routing.search.state import ABSENT, Solution, Workspace

_WILD_BLINK_RATE = 0.3
_TIE = 1e-12  # a place that adds nothing is always allowed


@compiled
def recreate(model: Model, solution: Solution, kept: Solution, work: Workspace, cost_limit: float) -> bool:
    """Insert what the ruin removed from `kept`, and some of what was absent before.

    Returns False as soon as the result has little chance to serve all and cost less than `cost_limit`.
    """
    count = _list_pending(model, solution, kept, work)
    is_wild = uniform(work.random) < work.tuning.wild_rate
    if is_wild and uniform(work.random) < 0.5:
        _open_route(model, solution, work, 1 + below(work.random, count), count)
    elif uniform(work.random) < work.tuning.new_route_rate:
        _open_route(model, solution, work, 1, count)
    add_up(model, solution)
    may_give_up = kept.totals[0].absent == 0 and not is_wild
    spare = cost_limit - solution.totals[0].cost if may_give_up else np.inf
    for stop in work.pending[:count]:
        request = Request(stop, max(spare, 0.0) + _TIE, _WILD_BLINK_RATE if is_wild else work.tuning.blink_rate)
        added = _insert_group(model, solution, kept, work, request)
        if may_give_up:
            if added == np.inf:
                return False
            spare -= added
    if model.has_shipments:
        _drop_split_groups(model, solution, work)
    add_up(model, solution)
    return True


@compiled
def _list_pending(model: Model, solution: Solution, kept: Solution, work: Workspace) -> int:
    """Fill `work.pending`, sorted by a rule drawn at random, and return its length."""
    rule, count = below(work.random, 14), 0
    retry_rate = work.tuning.retried / max(kept.totals[0].absent, 1)
    for stop in range(1, len(model.nodes)):
        if solution.places[stop].route != ABSENT:
            continue
        if kept.places[stop].route == ABSENT and uniform(work.random) > retry_rate:
            continue
        rank, row = _rank(model, work, stop, rule), count
        while row and work.ranks[row - 1] > rank:
            work.ranks[row], work.pending[row] = work.ranks[row - 1], work.pending[row - 1]
            row -= 1
        work.ranks[row], work.pending[row] = rank, stop
        count += 1
    return count


@inlined
def _rank(model: Model, work: Workspace, stop: int, rule: int) -> float:
    node, chance = model.nodes[stop], uniform(work.random)
    if rule < 5:
        return chance
    jitter = 1 + 1e-6 * chance  # breaks ties
    if rule < 8:
        return -(1 + max(node.delivery, node.pickup)) * jitter
    if rule < 11:
        return model.legs[0, stop].time_s * (jitter if rule == 8 else -jitter)
    if rule == 11:
        return (1 + node.late_s - node.early_s) * jitter
    return (1 + node.early_s) * jitter if rule == 12 else -node.late_s * jitter


@compiled
def _open_route(model: Model, solution: Solution, work: Workspace, length: int, pending: int) -> None:
    """Give a van of their own to up to `length` pending stops, in their order, passing over those out of reach.

    Greed seldom opens a van while another has room, and never builds a route whose stops are feasible only together.
    """
    route, last, free_s = empty_route(solution), 0, model.nodes[0].open_s
    if route == ABSENT:
        return
    for stop in work.pending[:pending]:
        node, arrival_s = model.nodes[stop], free_s + model.legs[last, stop].time_s
        is_supplied = node.source == 0 or solution.places[node.source].route == route
        if solution.routes[route].count < length and arrival_s <= node.close_s + SLACK and is_supplied:
            put(solution, route, solution.routes[route].count, stop)
            last, free_s = stop, max(arrival_s, node.open_s) + node.service_s
    settle(model, solution, work, route)


@inlined
def _insert_group(model: Model, solution: Solution, kept: Solution, work: Workspace, request: Request) -> float:
    """Insert a stop and the absent stops that shipments tie to it. Returns the added cost, infinite on failure."""
    stop, added = model.nodes[request.stop].head, 0.0
    while stop:
        node = model.nodes[stop]
        if solution.places[stop].route == ABSENT:
            is_pair, wanted = (
                node.follower != 0 and node.source == 0,
                Request(stop, request.cost_limit, request.blink_rate),
            )
            if is_pair:
                found = best_pair_insertion(model, solution, work, wanted)
            else:
                found = best_insertion(model, solution, work, wanted, max(kept.places[stop].route, 0))
            if found.route == ABSENT:
                return np.inf
            if is_pair:
                put(solution, found.route, found.second_after, node.follower)
            put(solution, found.route, found.after, stop)
            if not refresh(model, solution, work, found.route):  # rounding, at the very edge of a limit
                settle(model, solution, work, found.route)
                return np.inf
            added += found.cost
        stop = node.follower
    return added


@compiled
def _drop_split_groups(model: Model, solution: Solution, work: Workspace) -> None:
    """Stops tied by shipments are served together or not at all. Taking out the head takes out the rest."""
    for stop in range(1, len(model.nodes)):
        head = solution.places[model.nodes[stop].head]
        if solution.places[stop].route == ABSENT and head.route != ABSENT:
            route, head.route = head.route, ABSENT
            settle(model, solution, work, route)
