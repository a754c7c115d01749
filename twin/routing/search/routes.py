"""Changing a solution's routes, and keeping what is cached about them true."""

from twin.routing.search.compiled import compiled, entry_point, inlined
from twin.routing.search.model import FAR_S, SLACK, Model
from twin.routing.search.pricing import price_route
from twin.routing.search.state import ABSENT, Solution, Workspace


@entry_point
def refresh_all(model: Model, solution: Solution, work: Workspace) -> None:
    """Fill in everything else, given each route's stops and count."""
    for route in range(model.vehicles):
        locate(solution, route)
        refresh(model, solution, work, route)
        if route == 0 or solution.routes[route].count:
            touch(solution, route)
    add_up(model, solution)


@compiled
def refresh(model: Model, solution: Solution, work: Workspace, route: int) -> bool:
    """Recompute a route's slots and cost. Returns whether it is feasible; if not, they mean nothing."""
    summary = solution.routes[route]
    if model.has_shipments:
        _note_handovers(model, solution, route)
    if not _walk_forward(model, solution, route):
        return False
    _walk_back(model, solution, route)
    if model.has_soft_windows:
        price_route(model, solution, work, route)
        summary.cost += summary.window_cost + summary.days_cost
    return True


@inlined
def _note_handovers(model: Model, solution: Solution, route: int) -> None:
    """Leave in each slot's `load` what is loaded there for later stops of the route."""
    for position in range(solution.routes[route].count + 1):
        node = model.nodes[solution.stops[route, position]]
        solution.slots[route, position].load = 0.0
        if node.source:
            solution.slots[route, solution.places[node.source].position].load += node.delivery


@inlined
def _walk_forward(model: Model, solution: Solution, route: int) -> bool:
    stops, slots, summary = solution.stops[route], solution.slots[route], solution.routes[route]
    clock_s, overdue_s, cost, load, peak, room = -FAR_S, 0.0, 0.0, 0.0, 0.0, model.capacity
    for position in range(summary.count + 1):
        node, slot = model.nodes[stops[position]], slots[position]
        leg = model.legs[stops[position], stops[position + 1]]
        overdue_s = max(overdue_s, clock_s - node.close_s)
        free_s = max(clock_s, node.open_s) + node.service_s
        clock_s = free_s + leg.time_s
        cost += leg.cost
        load += node.pickup - node.delivery + (slot.load if model.has_shipments else 0.0)
        peak = max(peak, load)
        room -= 0.0 if node.source else node.delivery
        slot.free_s, slot.leg_cost, slot.load, slot.peak_before = free_s, leg.cost, load, peak
    summary.cost, summary.room = cost + (model.vehicle_cost if summary.count else 0.0), room
    return max(overdue_s, clock_s - model.nodes[0].close_s) <= 2 * SLACK and peak <= room + SLACK


@inlined
def _walk_back(model: Model, solution: Solution, route: int) -> None:
    stops, slots, count = solution.stops[route], solution.slots[route], solution.routes[route].count
    latest_s, peak = model.nodes[0].close_s, slots[count].load
    slots[count + 1].latest_s = latest_s
    for position in range(count, -1, -1):
        node, slot = model.nodes[stops[position]], slots[position]
        busy_s = node.service_s + model.legs[stops[position], stops[position + 1]].time_s
        latest_s, peak = min(latest_s - busy_s, node.close_s), max(peak, slot.load)
        slot.latest_s, slot.peak_after = latest_s, peak


@inlined
def touch(solution: Solution, route: int) -> None:
    solution.routes[route].touched = True
    totals = solution.totals[0]
    totals.span = max(totals.span, min(route + 2, len(solution.routes)))


@inlined
def locate(solution: Solution, route: int) -> None:
    for position in range(1, solution.routes[route].count + 1):
        place = solution.places[solution.stops[route, position]]
        place.route, place.position = route, position


@inlined
def put(solution: Solution, route: int, after: int, stop: int) -> None:
    """Insert a stop. The route then needs a refresh."""
    stops, summary = solution.stops[route], solution.routes[route]
    summary.count += 1
    stops[summary.count + 1] = 0
    for position in range(summary.count, after + 1, -1):
        stops[position] = stops[position - 1]
        solution.places[stops[position]].position = position
    stops[after + 1] = stop
    solution.places[stop].route, solution.places[stop].position = route, after + 1
    touch(solution, route)


@compiled
def close_gaps(model: Model, solution: Solution, route: int) -> None:
    """Take out the stops marked absent, and those whose source is no longer before them. A refresh must follow."""
    stops, count = solution.stops[route], 0
    for position in range(1, solution.routes[route].count + 1):
        place, source = solution.places[stops[position]], model.nodes[stops[position]].source
        if source and (solution.places[source].route != route or solution.places[source].position > position):
            place.route = ABSENT
        if place.route != ABSENT:
            count += 1
            stops[count], place.position = stops[position], count
    stops[count + 1] = 0
    solution.routes[route].count = count


@compiled
def settle(model: Model, solution: Solution, work: Workspace, route: int) -> None:
    """Refresh a route that has lost stops. Without the triangle inequality it may be infeasible: then it is emptied."""
    close_gaps(model, solution, route)
    while not refresh(model, solution, work, route):
        for position in range(1, solution.routes[route].count + 1):
            solution.places[solution.stops[route, position]].route = ABSENT
        solution.stops[route, 1] = solution.routes[route].count = 0


@inlined
def empty_route(solution: Solution) -> int:
    """A van with no stops, or ABSENT."""
    for route in range(solution.totals[0].span):
        if solution.routes[route].count == 0:
            return route
    return ABSENT


@inlined
def add_up(model: Model, solution: Solution) -> None:
    totals = solution.totals[0]
    cost, absent = 0.0, len(model.nodes) - 1
    for route in range(totals.span):
        cost += solution.routes[route].cost
        absent -= solution.routes[route].count
    totals.cost, totals.absent = cost, absent


@compiled
def copy_touched(model: Model, changed: Solution, source: Solution, target: Solution) -> None:
    """Make `target` equal to `source`, given that they differ only in the routes touched in `changed`."""
    span = changed.totals[0].span
    for route in range(span):
        if changed.routes[route].touched:
            changed.routes[route].touched = False
            target.routes[route] = source.routes[route]
            for position in range(source.routes[route].count + 2):
                target.stops[route, position] = source.stops[route, position]
                target.slots[route, position] = source.slots[route, position]
                if model.has_soft_windows:
                    target.bends[route, 0, position] = source.bends[route, 0, position]
                    target.bends[route, 1, position] = source.bends[route, 1, position]
    for node in range(len(model.nodes)):
        target.places[node] = source.places[node]
    target.totals[0] = source.totals[0]
