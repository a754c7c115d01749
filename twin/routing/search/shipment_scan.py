"""Shortlisting places for a source and its first follower, over every pair of positions on every trip."""

from twin.routing.search.compiled import Records, compiled, inlined, int64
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
from twin.routing.search.layout import is_barred, on_board
from twin.routing.search.model import SLACK, SearchModel
from twin.routing.search.probes import Draft, ProbeVisit, begin, extend, finish, fork
from twin.routing.search.state import Scratch, Solution, Work


@compiled
def scan_for_shipment(model: SearchModel, solution: Solution, scratch: Scratch, work: Work, request: Request) -> None:
    source, follower = request.stop, model.nodes[request.stop].follower
    node = model.nodes[source]
    for row in range(solution.totals[0].span):
        route, slots = solution.routes[row], solution.slots[row]
        if not is_usable(model, solution, row) or route.stops + 2 > model.vans[route.van].max_stops:
            continue
        for after in range(route.length - 1):
            if slots[after].head_free_s > node.closes_s + SLACK:
                break
            terminal = slots[slots[after].trip].node
            if model.can_load[source, terminal] and model.can_load[follower, terminal]:
                for window in range(node.first_window, node.first_window + node.windows):
                    _scan_for_follower(model, solution, scratch, work, request, row, (after, source, window))


@inlined
def _scan_for_follower(
    model: SearchModel,
    solution: Solution,
    scratch: Scratch,
    work: Work,
    request: Request,
    row: int,
    first: tuple[int, int, int],
) -> None:
    """With the source in the `first` place, drive on and try its follower before each later stop of the trip."""
    at, source, source_window = first
    route, visits, loads = solution.routes[row], solution.visits[row], solution.loads[row]
    follower, van, slots = model.nodes[source].follower, model.vans[route.van], solution.slots[row, : route.length]
    draft = Draft(van, slots, solution.breakpoints[row], route.wait_price)
    node, visit = model.nodes[follower], probe_visit(model, slots[at], source, source_window)
    if is_barred(model.windows[source_window], van):
        return
    if visit.open_s > slots[at + 1].tail_latest_s + SLACK or not _can_bring(model, route.van, loads, source, at):
        return
    leave_s = likely_leave_s(slots, at, visit)
    leg = leg_at(model, van, slots[at].node, source, leave_s)
    probe = begin(draft, at, head_with_goods(slots, at, max(model.nodes[source].ready_s, node.ready_s)), scratch.stack)
    base, current = base_cost(van, route, visit.service_s + node.service_s), source
    for after in range(at, route.length - 1):
        probe = extend(draft, probe, leg.time_s, visit, scratch.stack)
        if not (probe.is_in_time and probe.times.free_s <= node.closes_s + SLACK):
            return
        if not _can_carry(model, route.van, loads, source, after):
            return
        base += leg.cost - leg_after(model, van, visits, slots, after).cost
        leave_s = max(leave_s + leg.time_s, visit.open_s) + visit.service_s
        later = slots[after + 1]
        leg_in = leg_at(model, van, current, follower, leave_s)
        leg_out = leg_at(model, van, follower, later.node, leave_s + leg_in.time_s + node.service_s)
        cost = base + leg_in.cost + leg_out.cost
        if cost < cost_to_beat(work) and _can_take_away(model, route.van, loads, source, after):
            for window in range(node.first_window, node.first_window + node.windows):
                if is_barred(model.windows[window], van):
                    continue
                delivery = probe_visit(model, slots[after], follower, window)
                last = extend(draft, fork(probe, scratch.stack, scratch.fork), leg_in.time_s, delivery, scratch.fork)
                idle_cost = finish(draft, last, leg_out.time_s, after + 1, scratch.fork)
                offer(work, request, cost + idle_cost, row, first, (after, follower, window))
        if later.node < model.first_stop:
            return
        leg, current = leg_at(model, van, current, later.node, leave_s), int64(later.node)
        visit = ProbeVisit(later.open_s, later.close_s, later.early_s, later.late_s, later.service_s)


@inlined
def _can_bring(model: SearchModel, van: int, loads: Records, source: int, after: int) -> bool:
    """The source's own delivery, from the depot to this position."""
    fits = True
    for dimension in range(loads.shape[1]):
        peak = loads[after, dimension].head_peak + loads[after + 1, dimension].tail_delivery
        fits &= peak + model.goods[source, dimension].delivery <= model.capacity[van, dimension]
    return fits


@inlined
def _can_carry(model: SearchModel, van: int, loads: Records, source: int, position: int) -> bool:
    """The shipment and the source's pickup, on the leg that leaves this position."""
    fits, follower = True, model.nodes[source].follower
    for dimension in range(loads.shape[1]):
        added = model.goods[source, dimension].pickup + model.goods[follower, dimension].shipped
        fits &= on_board(loads, position, dimension) + added <= model.capacity[van, dimension]
    return fits


@inlined
def _can_take_away(model: SearchModel, van: int, loads: Records, source: int, after: int) -> bool:
    """Both stops' pickups, from this position to the end of the trip."""
    fits, follower = True, model.nodes[source].follower
    for dimension in range(loads.shape[1]):
        added = model.goods[source, dimension].pickup + model.goods[follower, dimension].pickup
        peak = loads[after, dimension].head_pickup + loads[after + 1, dimension].tail_peak
        fits &= peak + added <= model.capacity[van, dimension]
    return fits
