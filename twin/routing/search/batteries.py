"""A route's energy, and the charging that it needs."""

import numpy as np

from twin.routing.search.compiled import Record, Records, compiled, inlined, leg_use
from twin.routing.search.layout import is_a_drive, on_board
from twin.routing.search.model import SLACK, SearchModel


@inlined
def leg_kwh(model: SearchModel, van: Record, origin: int, destination: int, load: float) -> float:
    """Between two places."""
    if not is_a_drive(origin, destination):
        return 0.0
    way = van.travel, origin, destination
    return leg_use(van, model.distance_m[way], model.driving_s[way], load)


@compiled
def charge_for(model: SearchModel, route: Record, slots: Records, loads: Records) -> float:
    """Lengthen each reload as far as its trip needs. Returns the price of the energy: infinite if it runs short."""
    van = model.vans[route.van]
    above_kwh, trip_kwh, total_kwh = van.start_kwh, 0.0, 0.0  # the first is the charge above the reserve
    route.least_spare_kwh, route.most_spare_kwh = van.full_kwh, 0.0
    for position in range(len(slots) - 1):
        slot, following = slots[position], slots[position + 1]
        if route.stops:
            trip_kwh += leg_kwh(model, van, slot.place, following.place, on_board(loads, position, van.dimension))
        if following.node >= model.first_stop:
            continue
        need_kwh, most_kwh, terminal = van.margin * trip_kwh, above_kwh, slots[slot.trip]
        if slot.trip and van.charge_kw:
            above_kwh, most_kwh = min(above_kwh + van.charge_kw * terminal.service_s / 3600, van.full_kwh), van.full_kwh
            terminal.service_s += max(need_kwh - above_kwh, 0.0) * 3600 / van.charge_kw
        if need_kwh > most_kwh + SLACK:
            return np.inf
        route.least_spare_kwh = min(route.least_spare_kwh, most_kwh - need_kwh)
        route.most_spare_kwh = max(route.most_spare_kwh, most_kwh - need_kwh)
        above_kwh, total_kwh, trip_kwh = max(above_kwh - need_kwh, 0.0), total_kwh + trip_kwh, 0.0
    if not van.charge_kw:
        route.most_spare_kwh = route.least_spare_kwh
    return van.kwh_cost * total_kwh


@compiled
def detour_kwh(model: SearchModel, route: Record, slots: Records, loads: Records, after: int, stop: int) -> float:
    """What a stop after this position adds to the need, were its own goods to weigh nothing."""
    van, place = model.vans[route.van], model.nodes[stop].place
    before, behind, load = slots[after].place, slots[after + 1].place, on_board(loads, after, van.dimension)
    added_kwh = leg_kwh(model, van, before, place, load) + leg_kwh(model, van, place, behind, load)
    return van.margin * (added_kwh - (leg_kwh(model, van, before, behind, load) if route.stops else 0.0))
