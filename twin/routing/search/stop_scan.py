"""Shortlisting places for one stop.

Places are ruled out by the cheapest test first: the detour, then the load, and then a probe. Where the load or the
goods keep a stop from a trip, it is tried with a reload before or after it.
"""

import numpy as np

from twin.routing.search.compiled import Record, Records, compiled, inlined, int64
from twin.routing.search.estimates import (
    Request,
    base_cost,
    call_at,
    cost_to_beat,
    head_with_goods,
    is_usable,
    leg_after,
    leg_at,
    likely_leave_s,
    offer,
)
from twin.routing.search.layout import distance_m, is_within_limits
from twin.routing.search.model import FAR_S, NONE, SLACK, Model
from twin.routing.search.probes import Draft, ProbeCall, begin, extend, finish
from twin.routing.search.state import Scratch, Solution, Work
from twin.routing.search.summaries import head_loads, head_times, join_loads, loads_at, tail_loads

_NOTHING = (NONE, NONE, NONE)


@compiled
def scan_for_stop(
    model: Model, solution: Solution, scratch: Scratch, work: Work, request: Request, likely: int
) -> None:
    """If the stop has a source, that is already on a route, and the stop must follow it on its trip.

    The `likely` row is scanned first, since a good place found early rules out most others by their detour alone.
    """
    source, span, first = model.nodes[request.stop].source, solution.totals[0].span, 0
    if source != NONE:
        likely, first = solution.places[source].route, solution.places[source].position
    for step in range(span if source == NONE else 1):
        row = likely + step if likely + step < span else likely + step - span
        if is_usable(model, solution, row) and _has_room(model, solution, row, request.stop):
            _scan_route(model, solution, scratch, work, request, row, first)


@inlined
def _has_room(model: Model, solution: Solution, row: int, stop: int) -> bool:
    """A necessary condition, for the route as a whole."""
    route = solution.routes[row]
    van = model.vans[route.van]
    if van.reloads:
        return route.stops < van.max_stops
    has_room = route.stops < van.max_stops and model.can_load[stop, van.start]
    for dimension in range(model.goods.shape[1]):
        goods, whole = model.goods[stop, dimension], solution.loads[row, route.length - 2, dimension]
        most = max(whole.head_delivery + goods.delivery, whole.head_pickup + goods.pickup)
        has_room &= most <= model.capacity[route.van, dimension]
    return has_room


@inlined
def _scan_route(
    model: Model, solution: Solution, scratch: Scratch, work: Work, request: Request, row: int, first: int
) -> None:
    stop, route, hops, slots = request.stop, solution.routes[row], solution.hops[row], solution.slots[row]
    node, van, last = model.nodes[stop], model.vans[route.van], route.length - 2
    into, out_of = model.legs_into[van.tariff, stop], model.legs[van.tariff, stop]
    base, after = base_cost(van, route, node.service_s), first - 1
    while True:
        after = _next_detour_under(cost_to_beat(work) - base, into, out_of, hops, after + 1, last)
        if after > last:
            return
        slot = slots[after]
        if slot.head_free_s > node.closes_s + SLACK or slot.trip > first > 0:
            return
        if slot.head_free_s + node.service_s > slots[after + 1].tail_latest_s + SLACK:
            continue
        fits = _fits(model, route.van, solution.loads[row], stop, first, after)
        fits = fits and (not model.has.restrictions or model.can_load[stop, hops[slot.trip].node])
        if fits and (not model.has.limits or _keeps_limits(model, route, slots, after, stop)):
            _probe_stop(model, solution, scratch, work, request, row, after)
        if van.reloads and node.source == NONE and (not fits or node.ready_s > slots[slot.trip].open_s):
            _probe_with_reloads(model, solution, scratch, work, request, row, after)


@inlined
def _next_detour_under(limit: float, into: Records, out_of: Records, hops: Records, first: int, last: int) -> int:
    """The search's hottest loop. Unsigned indices spare it numba's test for negative ones."""
    for after in range(np.uint64(first), np.uint64(last + 1)):
        previous, following = np.uint32(hops[after].node), np.uint32(hops[after + np.uint64(1)].node)
        if into[previous].cost + out_of[following].cost - hops[after].leg_cost < limit:
            return int(np.int64(after))
    return last + 1


@inlined
def _fits(model: Model, van: int, loads: Records, stop: int, loaded_at: int, after: int) -> bool:
    """`loaded_at` is the position of the stop's source, or 0."""
    for dimension in range(loads.shape[1]):
        goods, capacity = model.goods[stop, dimension], model.capacity[van, dimension]
        head = join_loads(head_loads(loads[after, dimension]), loads_at(goods.delivery, goods.pickup))
        if join_loads(head, tail_loads(loads[after + 1, dimension])).peak > capacity:
            return False
        for position in range(loaded_at, after + 1 if loaded_at else 0):
            if on_board(loads, position, dimension) + goods.shipped > capacity:
                return False
    return True


@inlined
def on_board(loads: Records, position: int, dimension: int) -> float:
    """As the van leaves this position."""
    return loads[position, dimension].head_pickup + loads[position + 1, dimension].tail_delivery


@inlined
def _keeps_limits(model: Model, route: Record, slots: Records, after: int, stop: int) -> bool:
    van, previous, following = model.vans[route.van], slots[after], slots[after + 1]
    legs, place = model.legs[van.tariff], model.nodes[stop].place
    length_m = route.distance_m + distance_m(model, van, previous.place, place)
    length_m += distance_m(model, van, place, following.place)
    drive_s = route.drive_s + legs[previous.node, stop].time_s + legs[stop, following.node].time_s
    if route.stops:
        length_m -= distance_m(model, van, previous.place, following.place)
        drive_s -= legs[previous.node, following.node].time_s
    return is_within_limits(van, route.stops + 1, length_m, drive_s)


@inlined
def _probe_stop(
    model: Model, solution: Solution, scratch: Scratch, work: Work, request: Request, row: int, after: int
) -> None:
    stop, route, stack = request.stop, solution.routes[row], scratch.stack
    node, van, slots = model.nodes[stop], model.vans[route.van], solution.slots[row, : route.length]
    draft = Draft(van, slots, solution.kinks[row], route.wait_price)
    base = base_cost(van, route, node.service_s)
    base -= leg_after(model, van, solution.hops[row], slots, after).cost
    head = head_with_goods(slots, after, node.ready_s) if model.has.releases else head_times(slots[after])
    for window in range(node.first_window, node.first_window + node.windows):
        call = call_at(model, slots[after], stop, window)
        if call.open_s + call.service_s > slots[after + 1].tail_latest_s + SLACK:
            continue
        leave_s = likely_leave_s(slots, after, call)
        leg_in = leg_at(model, van, slots[after].node, stop, leave_s)
        leave_s = max(leave_s + leg_in.time_s, call.open_s) + call.service_s
        leg_out = leg_at(model, van, stop, slots[after + 1].node, leave_s)
        probe = extend(draft, begin(draft, after, head, stack), leg_in.time_s, call, stack)
        cost = base + leg_in.cost + leg_out.cost + finish(draft, probe, leg_out.time_s, after + 1, stack)
        offer(work, request, cost + model.windows[window].cost, row, (after, stop, window), _NOTHING)


@compiled
def _probe_with_reloads(
    model: Model, solution: Solution, scratch: Scratch, work: Work, request: Request, row: int, after: int
) -> None:
    """The stop may begin a new trip, which takes the rest of this one along, or end this trip and leave the rest."""
    stop, route, stack = request.stop, solution.routes[row], scratch.stack
    node, van, slots = model.nodes[stop], model.vans[route.van], solution.slots[row, : route.length]
    draft = Draft(van, slots, solution.kinks[row], route.wait_price)
    rest_ready_s = slots[after + 1].tail_ready_s if model.has.releases else -FAR_S
    replaced = leg_after(model, van, solution.hops[row], slots, after)
    for reload in range(van.first_reload, van.first_reload + van.reloads):
        terminal = model.nodes[reload]
        base = base_cost(van, route, node.service_s + terminal.service_s) - replaced.cost
        for begins_trip in (True, False):
            if not _can_split(model, solution, row, after, stop, reload if begins_trip else NONE):
                continue
            ready_s = max(rest_ready_s, node.ready_s) if begins_trip else rest_ready_s
            head = head_with_goods(slots, after, -FAR_S if begins_trip else node.ready_s)
            for window in range(node.first_window, node.first_window + node.windows):
                call, loading = call_at(model, slots[after], stop, window), _loading(terminal, ready_s)
                served, loaded = (after, stop, window), (after, reload, terminal.first_window)
                entries = (loaded, served) if begins_trip else (served, loaded)
                calls = (loading, call) if begins_trip else (call, loading)
                probe, cost, previous = begin(draft, after, head, stack), base, int64(slots[after].node)
                leave_s = likely_leave_s(slots, after, call)
                for step in range(2):
                    leg = leg_at(model, van, previous, entries[step][1], leave_s)
                    probe = extend(draft, probe, leg.time_s, calls[step], stack)
                    cost, previous = cost + leg.cost, entries[step][1]
                    leave_s = max(leave_s + leg.time_s, calls[step].open_s) + calls[step].service_s
                leg = leg_at(model, van, previous, slots[after + 1].node, leave_s)
                cost += leg.cost + finish(draft, probe, leg.time_s, after + 1, stack)
                offer(work, request, cost, row, entries[0], entries[1])


@inlined
def _loading(terminal: Record, ready_s: float) -> ProbeCall:
    return ProbeCall(ready_s, FAR_S, -FAR_S, FAR_S, terminal.service_s)


@inlined
def _can_split(model: Model, solution: Solution, row: int, after: int, stop: int, reload: int) -> bool:
    """Whether the stop fits at the front of a trip from this reload or, with NONE, at the end of the present trip."""
    slots, loads, van = solution.slots[row], solution.loads[row], solution.routes[row].van
    can_load_here = model.can_load[stop, slots[slots[after].trip].node]
    if reload == NONE:
        is_useful = can_load_here and slots[after + 1].node >= model.first_stop
    else:
        is_useful = model.can_load[stop, reload] and (slots[after].trip < after or (after == 0 and not can_load_here))
    for dimension in range(loads.shape[1] if is_useful else 0):
        own = loads_at(model.goods[stop, dimension].delivery, model.goods[stop, dimension].pickup)
        if reload == NONE:
            trip = join_loads(head_loads(loads[after, dimension]), own)
        else:
            trip = join_loads(own, tail_loads(loads[after + 1, dimension]))
        is_useful &= trip.peak <= model.capacity[van, dimension]
    return is_useful
