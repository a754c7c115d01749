"""What the scans for a place share: new legs and visits as a probe needs them, and the shortlist of the best places."""

from typing import NamedTuple

import numpy as np

from twin.routing.search.compiled import Record, Records, inlined, uniform
from twin.routing.search.driving import arrival_spread_s
from twin.routing.search.model import NONE, SLACK, SearchModel
from twin.routing.search.periods import leg_time_s
from twin.routing.search.probes import ProbeVisit
from twin.routing.search.state import Solution, Work, first_route
from twin.routing.search.summaries import TimeSummary, head_times


class Request(NamedTuple):
    """Costs are what a place adds, before any prize."""

    stop: int
    cost_floor: float  # places estimated at this or less have been tried
    cost_limit: float  # dearer places are of no use
    blink_rate: float  # the chance to overlook a place


class PricedLeg(NamedTuple):
    cost: float
    time_s: float


@inlined
def is_usable(model: SearchModel, solution: Solution, row: int) -> bool:
    route = solution.routes[row]
    return route.length > 0 and (row >= first_route(model) or route.spare_vans > 0)


@inlined
def base_cost(van: Record, route: Record, service_s: float) -> float:
    """What more service adds to a route beside its detour and its new idle cost."""
    return van.duty_cost * service_s + (-route.idle_cost if route.stops else van.fixed_cost)


@inlined
def leg_at(model: SearchModel, van: Record, origin: int, destination: int, leave_s: float) -> PricedLeg:
    """Between two nodes."""
    leg = model.legs[van.tariff, origin, destination]
    if not model.has.periods or leg.cost == np.inf:
        return PricedLeg(leg.cost, leg.time_s)
    places = model.nodes[origin].place, model.nodes[destination].place
    time_s = leg_time_s(model.periods, van.travel, places[0], places[1], leave_s)
    return PricedLeg(leg.cost + (van.time_cost + van.duty_cost) * (time_s - leg.time_s), time_s)


@inlined
def leg_after(model: SearchModel, van: Record, visits: Records, slots: Records, position: int) -> PricedLeg:
    """The one that a route has now."""
    cost, time_s = visits[position].leg_cost, slots[position].leg_s
    if model.has.periods and len(slots) > 2:
        fixed_s = model.legs[van.tariff, visits[position].node, visits[position + 1].node].time_s
        cost += (van.time_cost + van.duty_cost) * (time_s - fixed_s)
    return PricedLeg(cost, time_s)


@inlined
def probe_visit(model: SearchModel, previous: Record, node: int, window: int) -> ProbeVisit:
    sides = model.windows[window]
    late_s = sides.late_s
    if model.has.days:
        late_s = min(late_s, sides.close_s) - model.days.margin * arrival_spread_s(model, previous, node)
    return ProbeVisit(sides.open_s, sides.close_s, sides.early_s, late_s, model.nodes[node].service_s)


@inlined
def likely_leave_s(slots: Records, position: int, visit: ProbeVisit) -> float:
    """When the van would set out from this position for the visit. It leaves its start when that suits the visit."""
    slot = slots[position]
    if position:
        return slot.start_s + slot.service_s
    return max(
        min(slot.start_s if len(slots) > 2 else visit.early_s, visit.late_s, visit.close_s), visit.open_s, slot.open_s
    )


@inlined
def head_with_goods(slots: Records, position: int, ready_s: float) -> TimeSummary:
    """The head up to this position, if its trip must wait for goods. It is never free if that makes the trip late."""
    head, terminal = head_times(slots[position]), slots[slots[position].trip]
    if ready_s <= terminal.open_s:
        return head
    free_s = max(head.free_s, ready_s + terminal.service_s + head.busy_s - terminal.head_busy_s)
    return TimeSummary(head.busy_s, free_s if ready_s <= terminal.tail_latest_s + SLACK else np.inf, head.latest_s)


@inlined
def clear_shortlist(work: Work, cost_limit: float) -> None:
    for entry in work.shortlist:
        entry.cost, entry.route = cost_limit, NONE


@inlined
def cost_to_beat(work: Work) -> float:
    return work.shortlist[len(work.shortlist) - 1].cost


@inlined
def offer(
    work: Work, request: Request, cost: float, row: int, first: tuple[int, int, int], second: tuple[int, int, int]
) -> None:
    """Each new node comes as the position that it follows, the node, and its window."""
    if not request.cost_floor < cost < cost_to_beat(work) or uniform(work.random) < request.blink_rate:
        return
    rank = len(work.shortlist) - 1
    while rank and work.shortlist[rank - 1].cost > cost:
        work.shortlist[rank] = work.shortlist[rank - 1]
        rank -= 1
    entry = work.shortlist[rank]
    entry.cost, entry.route = cost, row
    entry.after, entry.node, entry.window = first
    entry.second_after, entry.second_node, entry.second_window = second
