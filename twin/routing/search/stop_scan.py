"""Shortlisting places for one stop.

Places are ruled out by the cheapest test first: the time of day, the detour, the windows, the load, and then a probe.
Where the load, the goods or the battery keep a stop from a trip, it is tried with a reload before or after it.
"""

from typing import NamedTuple

import numpy as np

from twin.routing.search.batteries import detour_kwh
from twin.routing.search.compiled import Record, Records, compiled, inlined, int64
from twin.routing.search.estimates import (
    Request,
    base_cost,
    cost_to_beat,
    head_with_goods,
    is_usable,
    leg_after,
    leg_at,
    likely_leave_s,
    offer,
    probe_visit,
)
from twin.routing.search.layout import charge_of, distance_m, is_barred, is_within_limits, on_board
from twin.routing.search.model import FAR_S, NONE, SLACK, SearchModel
from twin.routing.search.probes import Draft, ProbeVisit, begin, extend, finish
from twin.routing.search.state import Scratch, Solution, Work
from twin.routing.search.summaries import head_loads, head_times, join_loads, loads_at, tail_loads

_NOTHING = (NONE, NONE, NONE)
_WEIGHT_ALLOWANCE = 1.5  # on the energy of a detour, for the stop's own goods
_QUICKEST_PACE = 0.8  # of a leg's mean time, which is what a model on days holds


class _Gap(NamedTuple):
    """A place for a stop: the position that it follows, what it adds before any idle cost, and its two legs."""

    after: int
    cost: float
    in_s: float
    out_s: float


@compiled
def scan_for_stop(
    model: SearchModel, solution: Solution, scratch: Scratch, work: Work, request: Request, likely: int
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
def _has_room(model: SearchModel, solution: Solution, row: int, stop: int) -> bool:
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
    model: SearchModel, solution: Solution, scratch: Scratch, work: Work, request: Request, row: int, first: int
) -> None:
    stop, route, visits, slots = request.stop, solution.routes[row], solution.visits[row], solution.slots[row]
    node, van = model.nodes[stop], model.vans[route.van]
    into, out_of = model.legs_into[van.tariff, stop], model.legs[van.tariff, stop]
    earliest, last = places_in_time(slots, first, route.length - 2, _earliest_end_s(model, node), node.closes_s)
    base, after = base_cost(van, route, node.service_s), earliest - 1
    least_base = base + route.idle_cost * (not model.has.duty)  # only paid waiting is saved by one more stop
    pace = _QUICKEST_PACE if model.has.days else 1.0
    while True:
        after = _next_detour_under(cost_to_beat(work) - least_base, into, out_of, visits, after + 1, last)
        if after > last:
            return
        slot, following = slots[after], slots[after + 1]
        if slot.trip > first > 0:
            return
        leg_in, leg_out = into[slot.node], out_of[following.node]
        gap = _Gap(
            after,
            base + leg_in.cost + leg_out.cost - visits[after].leg_cost,
            pace * leg_in.time_s,
            pace * leg_out.time_s,
        )
        added_kwh = detour_kwh(model, route, slots, solution.loads[row], after, stop) if van.has_battery else -np.inf
        for window in range(node.first_window, node.first_window + node.windows):
            is_hopeful = _least_cost(model, van, slots, gap, window, node.service_s) < cost_to_beat(work)
            is_hopeful &= added_kwh <= route.most_spare_kwh + SLACK
            is_hopeful = is_hopeful and _can_take(model, solution, row, stop, first, after)
            if is_hopeful and (not model.has.limits or _keeps_limits(model, route, slots, after, stop)):
                _offer_place(model, solution, scratch, work, request, row, gap, window)
        if not (van.reloads and node.source == NONE and _may_lie_between(model, node, slot, following)):
            continue
        needs_depot = node.ready_s > slots[slot.trip].open_s or _WEIGHT_ALLOWANCE * added_kwh > route.least_spare_kwh
        if needs_depot or not _can_take(model, solution, row, stop, first, after):
            _probe_with_reloads(model, solution, scratch, work, request, row, after)


@inlined
def _earliest_end_s(model: SearchModel, node: Record) -> float:
    return model.windows[node.first_window].open_s + node.service_s if node.windows == 1 else -FAR_S


@inlined
def places_in_time(slots: Records, first: int, last: int, earliest_end_s: float, closes_s: float) -> tuple[int, int]:
    """Narrow the positions that a stop may follow. Sooner, it would hold up the tail; later, it would be closed."""
    while first <= last and slots[first + 1].tail_latest_s + SLACK < earliest_end_s:
        first += 1
    while first <= last and slots[last].head_free_s > closes_s + SLACK:
        last -= 1
    return first, last


@inlined
def _can_take(model: SearchModel, solution: Solution, row: int, stop: int, loaded_at: int, after: int) -> bool:
    """On the trip that this position belongs to."""
    terminal = solution.visits[row, solution.slots[row, after].trip].node
    has_goods = not model.has.restrictions or model.can_load[stop, terminal]
    return has_goods and _fits(model, solution.routes[row].van, solution.loads[row], stop, loaded_at, after)


@inlined
def _may_lie_between(model: SearchModel, node: Record, previous: Record, following: Record) -> bool:
    """Even if the legs took no time."""
    end_s = max(previous.head_free_s + node.service_s, _earliest_end_s(model, node))
    return end_s <= following.tail_latest_s + SLACK


@inlined
def _least_cost(model: SearchModel, van: Record, slots: Records, gap: _Gap, window: int, service_s: float) -> float:
    """A bound on what the stop adds here, from its window and its two neighbours'. Infinite if a hard one breaks."""
    previous, following, sides = slots[gap.after], slots[gap.after + 1], model.windows[window]
    arrival_s, onward_s = previous.head_free_s + gap.in_s, service_s + gap.out_s
    next_s = max(arrival_s, sides.open_s) + onward_s
    if arrival_s > sides.close_s + SLACK or next_s > following.tail_latest_s + SLACK or is_barred(sides, van):
        return np.inf
    if not model.has.soft_windows:
        return gap.cost
    cheaper_side = min(van.early_cost, van.late_cost)
    before, behind = van.late_cost * (arrival_s - sides.late_s), 0.0
    if previous.node >= model.first_stop:
        before = max(before, cheaper_side * (previous.early_s + previous.service_s + gap.in_s - sides.late_s))
    if following.node >= model.first_stop:
        behind = max(
            van.late_cost * (next_s - following.late_s), cheaper_side * (sides.early_s + onward_s - following.late_s)
        )
    return gap.cost + max(before, 0.0) + max(behind, 0.0)


@inlined
def _offer_place(
    model: SearchModel,
    solution: Solution,
    scratch: Scratch,
    work: Work,
    request: Request,
    row: int,
    gap: _Gap,
    window: int,
) -> None:
    has, cost = model.has, gap.cost
    if has.soft_windows or has.duty or has.periods or has.releases:
        cost = _probe_stop(model, solution, scratch, request.stop, row, gap.after, window)
    if has.zones:
        cost += charge_of(model, solution.routes[row].van, model.windows[window].zones & ~solution.routes[row].zones)
    offer(work, request, cost + model.windows[window].cost, row, (gap.after, request.stop, window), _NOTHING)


@inlined
def _next_detour_under(limit: float, into: Records, out_of: Records, visits: Records, first: int, last: int) -> int:
    """The search's hottest loop."""
    for after in range(first, last + 1):
        if into[visits[after].node].cost + out_of[visits[after + 1].node].cost - visits[after].leg_cost < limit:
            return after
    return last + 1


@inlined
def _fits(model: SearchModel, van: int, loads: Records, stop: int, loaded_at: int, after: int) -> bool:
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
def _keeps_limits(model: SearchModel, route: Record, slots: Records, after: int, stop: int) -> bool:
    van, previous, following = model.vans[route.van], slots[after], slots[after + 1]
    legs, place = model.legs[van.tariff], model.nodes[stop].place
    length_m = route.distance_m + distance_m(model, van, previous.place, place)
    length_m += distance_m(model, van, place, following.place)
    drive_s = route.drive_s + legs[previous.node, stop].time_s + legs[stop, following.node].time_s
    if route.stops:
        length_m -= distance_m(model, van, previous.place, following.place)
        drive_s -= legs[previous.node, following.node].time_s
    return is_within_limits(van, route.stops + 1, length_m, drive_s)


@compiled
def _probe_stop(
    model: SearchModel, solution: Solution, scratch: Scratch, stop: int, row: int, after: int, window: int
) -> float:
    route, stack = solution.routes[row], scratch.stack
    node, van, slots = model.nodes[stop], model.vans[route.van], solution.slots[row, : route.length]
    draft = Draft(van, slots, solution.breakpoints[row], route.wait_price)
    visit = probe_visit(model, slots[after], stop, window)
    base = base_cost(van, route, node.service_s) - leg_after(model, van, solution.visits[row], slots, after).cost
    head = head_with_goods(slots, after, node.ready_s) if model.has.releases else head_times(slots[after])
    leave_s = likely_leave_s(slots, after, visit)
    leg_in = leg_at(model, van, slots[after].node, stop, leave_s)
    leave_s = max(leave_s + leg_in.time_s, visit.open_s) + visit.service_s
    leg_out = leg_at(model, van, stop, slots[after + 1].node, leave_s)
    probe = extend(draft, begin(draft, after, head, stack), leg_in.time_s, visit, stack)
    return base + leg_in.cost + leg_out.cost + finish(draft, probe, leg_out.time_s, after + 1, stack)


@compiled
def _probe_with_reloads(
    model: SearchModel, solution: Solution, scratch: Scratch, work: Work, request: Request, row: int, after: int
) -> None:
    """The stop may begin a new trip, which takes the rest of this one along, or end this trip and leave the rest."""
    stop, route, stack = request.stop, solution.routes[row], scratch.stack
    node, van, slots = model.nodes[stop], model.vans[route.van], solution.slots[row, : route.length]
    draft = Draft(van, slots, solution.breakpoints[row], route.wait_price)
    rest_ready_s = slots[after + 1].tail_ready_s if model.has.releases else -FAR_S
    replaced = leg_after(model, van, solution.visits[row], slots, after)
    for reload in range(van.first_reload, van.first_reload + van.reloads):
        terminal = model.nodes[reload]
        base = base_cost(van, route, node.service_s + terminal.service_s) - replaced.cost
        for begins_trip in (True, False):
            nodes = (reload, stop) if begins_trip else (stop, reload)
            if not _is_in_reach(model, van, slots, after, nodes, cost_to_beat(work) - base):
                continue
            if not _can_split(model, solution, row, after, stop, reload if begins_trip else NONE):
                continue
            ready_s = max(rest_ready_s, node.ready_s) if begins_trip else rest_ready_s
            head = head_with_goods(slots, after, -FAR_S if begins_trip else node.ready_s)
            for window in range(node.first_window, node.first_window + node.windows):
                if is_barred(model.windows[window], van):
                    continue
                visit, loading = probe_visit(model, slots[after], stop, window), _loading(terminal, ready_s)
                served, loaded = (after, stop, window), (after, reload, terminal.first_window)
                entries = (loaded, served) if begins_trip else (served, loaded)
                visits = (loading, visit) if begins_trip else (visit, loading)
                probe, cost, previous = begin(draft, after, head, stack), base, int64(slots[after].node)
                leave_s = likely_leave_s(slots, after, visit)
                for step in range(2):
                    leg = leg_at(model, van, previous, entries[step][1], leave_s)
                    probe = extend(draft, probe, leg.time_s, visits[step], stack)
                    cost, previous = cost + leg.cost, entries[step][1]
                    leave_s = max(leave_s + leg.time_s, visits[step].open_s) + visits[step].service_s
                leg = leg_at(model, van, previous, slots[after + 1].node, leave_s)
                cost += leg.cost + finish(draft, probe, leg.time_s, after + 1, stack)
                offer(work, request, cost, row, entries[0], entries[1])


@inlined
def _is_in_reach(
    model: SearchModel, van: Record, slots: Records, after: int, nodes: tuple[int, int], limit: float
) -> bool:
    """Whether the three legs by way of these two nodes may cost less than the limit, and leave the tail in time."""
    legs, previous, following = model.legs[van.tariff], slots[after], slots[after + 1]
    ways = legs[previous.node, nodes[0]], legs[nodes[0], nodes[1]], legs[nodes[1], following.node]
    time_s = (ways[0].time_s + ways[1].time_s + ways[2].time_s) * (_QUICKEST_PACE if model.has.days else 1.0)
    time_s += model.nodes[nodes[0]].service_s + model.nodes[nodes[1]].service_s
    return (
        ways[0].cost + ways[1].cost + ways[2].cost < limit
        and previous.head_free_s + time_s <= following.tail_latest_s + SLACK
    )


@inlined
def _loading(terminal: Record, ready_s: float) -> ProbeVisit:
    return ProbeVisit(ready_s, FAR_S, -FAR_S, FAR_S, terminal.service_s)


@inlined
def _can_split(model: SearchModel, solution: Solution, row: int, after: int, stop: int, reload: int) -> bool:
    """Whether the stop fits at the front of a trip from this reload or, with NONE, at the end of the present trip."""
    slots, loads, van = solution.slots[row], solution.loads[row], solution.routes[row].van
    can_load_here = model.can_load[stop, slots[slots[after].trip].node]
    if reload == NONE:
        is_useful = can_load_here and slots[after + 1].node >= model.first_stop
    else:
        is_useful = model.can_load[stop, reload] and (slots[after].trip < after or (after == 0 and not can_load_here))
    for dimension in range(loads.shape[1] if is_useful else 0):
        alone = loads_at(model.goods[stop, dimension].delivery, model.goods[stop, dimension].pickup)
        if reload == NONE:
            trip = join_loads(head_loads(loads[after, dimension]), alone)
        else:
            trip = join_loads(alone, tail_loads(loads[after + 1, dimension]))
        is_useful &= trip.peak <= model.capacity[van, dimension]
    return is_useful
