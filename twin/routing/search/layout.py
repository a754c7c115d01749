"""From a route's visits to its slots, with the summaries of every head and tail."""

from twin.arrays import Floats
from twin.routing.search.compiled import Record, Records, compiled, inlined
from twin.routing.search.model import FAR_S, NONE, SLACK, SearchModel
from twin.routing.search.summaries import LoadSummary, can_follow, join_loads, join_times, loads_at, times_at


@inlined
def lay_out(model: SearchModel, route: Record, visits: Records, slots: Records) -> float:
    """Fill in each slot's own fields and the route's counts. Returns the cost of its legs: infinite without a path."""
    legs = model.legs[model.vans[route.van].tariff]
    cost, drive_s, prize = 0.0, 0.0, 0.0
    stops, required, trip = 0, 0, 0
    for position in range(len(visits)):
        visit, slot = visits[position], slots[position]
        node, window = model.nodes[visit.node], model.windows[visit.window]
        # The end has no leg, and a van with no stops stays where it is.
        drives_on = position + 1 < len(visits) and len(visits) > 2
        leg = legs[visit.node, visits[position + 1].node if drives_on else visit.node]
        is_stop = visit.node >= model.first_stop
        trip = trip if is_stop else position
        slot.node, slot.window, slot.place, slot.trip = visit.node, visit.window, node.place, trip
        slot.open_s, slot.close_s = window.open_s, window.close_s
        slot.early_s, slot.late_s = window.early_s, window.late_s
        slot.service_s, slot.leg_s = node.service_s, leg.time_s
        if model.has.setups and position and slots[position - 1].place != node.place:
            slot.service_s += node.setup_s
        visit.leg_cost = leg.cost
        cost += leg.cost
        if model.has.changes and is_stop:
            cost += window.cost + _cost_of_moving(model, route.van, visits[position - 1].node, node)
        drive_s += leg.time_s
        prize += node.prize
        stops += is_stop
        required += node.is_required
    route.drive_s, route.prize, route.stops, route.required = drive_s, prize, stops, required
    return cost


@inlined
def _cost_of_moving(model: SearchModel, van: int, previous: int, node: Record) -> float:
    """To this van, unless the leg from the previous node has charged for a change already."""
    is_charged = node.planned_after != previous and model.nodes[previous].planned_after != NONE
    return node.change_cost if node.planned_van != van and not is_charged else 0.0


@inlined
def await_goods(model: SearchModel, slots: Records) -> None:
    """A terminal opens when the goods of its trip are ready."""
    ready_s = -FAR_S
    for position in range(len(slots) - 1, -1, -1):
        slot = slots[position]
        if slot.node < model.first_stop:
            slot.open_s = max(slot.open_s, ready_s)
            ready_s = -FAR_S
        else:
            ready_s = max(ready_s, model.nodes[slot.node].ready_s)
        slot.tail_ready_s = ready_s


@inlined
def is_barred(window: Record, van: Record) -> bool:
    return bool(window.barred >> van.travel & 1)


@inlined
def charge_of(model: SearchModel, van: int, zones: int) -> float:
    """For the zones whose bits are set."""
    charge = 0.0
    for zone in range(model.zone_charges.shape[1]):
        charge += model.zone_charges[van, zone] * (zones >> zone & 1)
    return charge


@inlined
def pay_zones(model: SearchModel, route: Record, slots: Records) -> float:
    route.zones = 0
    for slot in slots:
        route.zones |= model.windows[slot.window].zones
    return charge_of(model, route.van, route.zones)


@inlined
def on_board(loads: Records, position: int, dimension: int) -> float:
    """As the van leaves this position."""
    return loads[position, dimension].head_pickup + loads[position + 1, dimension].tail_delivery


@inlined
def is_loadable(model: SearchModel, van: Record, slots: Records) -> bool:
    """Whether each stop's trip begins where its goods are, on a van with its skills that may use its window."""
    loadable = True
    for slot in slots:
        loadable &= model.can_load[slot.node, slots[slot.trip].node] and not is_barred(model.windows[slot.window], van)
    return loadable


@inlined
def keeps_shipments_whole(model: SearchModel, slots: Records) -> bool:
    """Whether each shipment is delivered on the trip that loads it."""
    for position in range(len(slots)):
        source, loaded_at = model.nodes[slots[position].node].source, position
        while source != NONE and slots[loaded_at].node != source:
            loaded_at -= 1
            if loaded_at <= slots[position].trip:
                return False
    return True


@inlined
def distance_m(model: SearchModel, van: Record, origin: int, destination: int) -> float:
    """Between two places."""
    return model.distance_m[van.travel, origin, destination] if is_a_drive(origin, destination) else 0.0


@inlined
def is_a_drive(origin: int, destination: int) -> bool:
    return origin != destination and min(origin, destination) != NONE


@inlined
def keeps_limits(model: SearchModel, route: Record, slots: Records) -> bool:
    """Also notes the route's distance."""
    van = model.vans[route.van]
    route.distance_m = 0.0
    for position in range(len(slots) - 1 if route.stops else 0):
        route.distance_m += distance_m(model, van, slots[position].place, slots[position + 1].place)
    return is_within_limits(van, route.stops, route.distance_m, route.drive_s)


@inlined
def is_within_limits(van: Record, stops: int, length_m: float, drive_s: float) -> bool:
    return stops <= van.max_stops and length_m <= van.max_distance_m + SLACK and drive_s <= van.max_drive_s + SLACK


@compiled
def summarise_times(slots: Records) -> bool:
    """Returns whether the hard windows can be kept; if not, the summaries mean nothing."""
    first, last = slots[0], slots[len(slots) - 1]
    head = times_at(first.open_s, first.close_s, 0.0)
    in_time, leg_s = first.open_s <= first.close_s + SLACK, 0.0
    for slot in slots:
        alone = times_at(slot.open_s, slot.close_s, slot.service_s)
        in_time &= can_follow(head, leg_s, alone)
        head, leg_s = join_times(head, leg_s, alone), slot.leg_s
        slot.head_busy_s, slot.head_free_s, slot.head_latest_s = head
    tail = times_at(last.open_s, last.close_s, 0.0)
    for position in range(len(slots) - 1, -1, -1):
        slot = slots[position]
        tail = join_times(times_at(slot.open_s, slot.close_s, slot.service_s), slot.leg_s, tail)
        slot.tail_busy_s, slot.tail_free_s, slot.tail_latest_s = tail
    return in_time


@inlined
def summarise_loads(model: SearchModel, van: int, visits: Records, loads: Records, handed: Floats) -> bool:
    """Returns whether every trip fits the van. At a terminal both summaries are empty."""
    fits = True
    for dimension in range(loads.shape[1]):
        _summarise_tails(model, visits, loads[:, dimension], handed[:, dimension], dimension)
        head = LoadSummary(0.0, 0.0, 0.0)
        for position in range(len(visits)):
            load = loads[position, dimension]
            is_stop = visits[position].node >= model.first_stop
            head = join_loads(head, loads_at(load.delivery, load.pickup)) if is_stop else LoadSummary(0.0, 0.0, 0.0)
            load.head_delivery, load.head_pickup, load.head_peak = head
            fits &= head.peak <= model.capacity[van, dimension]
    return fits


@inlined
def _summarise_tails(model: SearchModel, visits: Records, loads: Records, handed: Floats, dimension: int) -> None:
    """Walking back meets a shipment's delivery before its source, which takes on what `handed` has gathered."""
    tail = LoadSummary(0.0, 0.0, 0.0)
    for position in range(len(visits) - 1, -1, -1):
        node, load = visits[position].node, loads[position]
        goods = model.goods[node, dimension]
        load.delivery, load.pickup = goods.delivery, goods.pickup
        if model.has.shipments:
            load.pickup += handed[node] - goods.shipped
            handed[node] = 0.0
            if model.nodes[node].source != NONE:
                handed[model.nodes[node].source] += goods.shipped
        is_stop = node >= model.first_stop
        tail = join_loads(loads_at(load.delivery, load.pickup), tail) if is_stop else LoadSummary(0.0, 0.0, 0.0)
        load.tail_delivery, load.tail_pickup, load.tail_peak = tail
