"""The routes that the drivers have, with what they have done."""

from math import nan
from typing import Any, NamedTuple

import numpy as np
import shapely

from twin.policies.replanning.visits import is_order
from twin.report.map_layers import point, route_line
from twin.report.vans import van_colour
from twin.report.wording import clock, clock_or_blank, window
from twin.routing import Route, Visit
from twin.routing.wording import vehicle_name
from twin.workbench.day import Day
from twin.workbench.under_way import Fieldwork


class FieldStop(NamedTuple):
    id: str
    label: str
    window: str
    planned: str
    planned_end: str
    arrival: str
    departure: str


class FieldVan(NamedTuple):
    vehicle: int
    colour: str
    depart_s: float
    down_until: str
    stops: list[FieldStop]


def vans_of(day: Day, fieldwork: Fieldwork) -> list[FieldVan]:
    progress, known = fieldwork.progress, {stop.id: stop for stop in day.workload.stops}
    seen = {row["order"]: row for row in progress.to_dict("records")}

    def stop(visit: Visit) -> FieldStop:
        order, row = known.get(visit.id), seen.get(visit.id, {})
        chosen = order and order.in_window(min(visit.window, len(order.windows) - 1))
        wanted = window(chosen.wanted_s) if chosen else "not among the orders"
        planned = clock(visit.start_s), clock(visit.start_s + (order.service_s if order else 0))
        times = (clock_or_blank(row.get(name, nan)) for name in ("arrival_s", "departure_s"))
        return FieldStop(visit.id, day.labels.get(visit.id, visit.id), wanted, *planned, *times)

    def van(route: Route) -> FieldVan:
        down_s = progress["down_until_s"][progress["vehicle"] == route.vehicle].astype(float).max()
        stops = [stop(visit) for visit in route.stops if is_order(visit)]
        return FieldVan(route.vehicle, van_colour(route.vehicle - 1), route.depart_s, clock_or_blank(down_s), stops)

    return [van(route) for route in fieldwork.routes if any(map(is_order, route.stops))]


def map_of(day: Day, fieldwork: Fieldwork) -> dict[str, Any]:
    network, places = day.workload.sites.network, day.orders.set_index("id")[["lon", "lat"]].dropna()
    routes = {route.vehicle: route for route in fieldwork.routes}

    def drawn(van: FieldVan) -> dict[str, Any]:
        route = routes[van.vehicle]
        links = [*(link for call in route.calls for link in call.links), *route.return_links]
        ways = day.workload.sites.travels[day.workload.fleet[route.vehicle_type].van.travel].network
        driven = ways.lines[[ways.index_of[link] for link in links if link in ways.index_of] or [0]]
        lines = shapely.transform(driven, lambda points_m: network.to_metres(ways.to_lonlat(points_m)))
        stops = [
            {"id": stop.id, "label": stop.label, "number": number, "at": point(network, *places.loc[stop.id])}
            | {
                "facts": [f"Window {stop.window}, planned for {stop.planned}"],
                "isDone": bool(stop.departure),
                "atRisk": False,
            }
            for number, stop in enumerate(van.stops, start=1)
            if stop.id in places.index
        ]
        line = route_line(network, [network.to_lonlat(np.array(shapely.get_coordinates(lines)))])
        return {
            "vehicle": van.vehicle,
            "label": vehicle_name(day.problem.fleet[route.vehicle_type].name, van.vehicle),
            "colour": van.colour,
            "stops": stops,
        } | line

    return {"vans": list(map(drawn, vans_of(day, fieldwork))), "unserved": []}
