"""The plan on the map, on the board of vans, and in the panel beside them."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from twin import report
from twin.clock import HOUR_S
from twin.report.axis import Axis
from twin.report.map_layers import place_layers, point, route_line, stop_marker
from twin.report.vans import RouteSheet, van_colour
from twin.report.wording import order_label
from twin.workbench.draft import Draft
from twin.workbench.price_words import in_money
from twin.workbench.state import State
from twin.workbench.views.templates import render

_MOST_LISTED = 12  # of the stops that may be late, unless more are at risk
_WORTH_LISTING = 0.02  # a chance of being late
_MOST_STEPS = 4
_SPARE_LANES = 1  # of each type


class Lane(NamedTuple):
    vehicle: int
    label: str
    colour: str
    sheet: RouteSheet | None
    cost: str


@lru_cache(1)
def board(state: State) -> str:
    if not (draft := state.draft):
        return ""
    lanes, day = _lanes(state, draft), draft.day
    times_s = [time_s for lane in lanes if lane.sheet for time_s in _extent_s(lane.sheet)] or day.fleet.span_s
    axis = Axis.stepped(min(times_s), max(times_s), HOUR_S)
    stops = day.planner.stops
    return render("board.html", state=state, draft=draft, lanes=lanes, axis=axis, stops=stops, vanless=vanless(draft))


@lru_cache(1)
def map_of(state: State) -> dict[str, Any]:
    if not state.streets or state.located is None:
        return {"bases": [], "zones": [], "addressWarnings": [], "vans": [], "unserved": []}
    network, located = state.streets.network, state.located.dropna(subset="lon")
    scenario, vans = state.scenario, state.outlook.vans if state.outlook else []
    on_a_van = {visit.stop.id for van in vans for visit in van.visits}
    reasons = vanless(state.draft) if state.draft and vans else {}
    return place_layers(network, state.fleet or report.Fleet(0, (0, 0), (), {}), state.located) | {
        "vans": [
            {
                "vehicle": van.tour.vehicle,
                "label": van.label,
                "colour": van.colour,
                "stops": list(map(stop_marker, van.visits)),
            }
            | route_line(network, van.legs_lonlat)
            for van in vans
        ],
        "unserved": [
            {
                "id": order["id"],
                "lines": [order_label(order["id"], order["name"]), reasons.get(order["id"]) or "On no van"],
                "at": point(network, order["lon"], order["lat"]),
            }
            for order in located[~located["id"].isin(on_a_van)].to_dict("records")
        ],
        "isFromOsm": bool(scenario and (scenario.network.osm or scenario.network.bbox)),
    }


def panel(state: State, vehicle: int, order: str) -> dict[str, Any]:
    """A chosen stop brings its van with it."""
    if not (draft := state.draft):
        return {}
    vans = state.outlook.vans if state.outlook else []
    visits = [(van, visit) for van in vans for visit in van.visits]
    van, visit = next((pair for pair in visits if pair[1].stop.id == order), (None, None))
    stop = draft.day.planner.stops.get(order)
    van = van if stop else next((each for each in vans if each.tour.vehicle == vehicle), None)
    risky = [pair for pair in visits if pair[1].promise.at_risk or pair[1].figures["late_share"] >= _WORTH_LISTING]
    risky.sort(key=lambda pair: (pair[1].promise.at_risk, pair[1].figures["late_share"]), reverse=True)
    listed = max(_MOST_LISTED, sum(visit.promise.at_risk for _, visit in risky))
    row = draft.day.orders[draft.day.orders["id"] == order].to_dict("records")[0] if stop else None
    chosen = {
        "van": van,
        "visit": visit,
        "stop": stop,
        "order": row,
        "axis": van and _own_axis(van),
        "margin_axis": None,
    }
    return chosen | {"risky": risky[:listed], "vanless": vanless(draft), "lanes": _lanes(state, draft)}


def vanless(draft: Draft) -> dict[str, str]:
    """The morning's orders that are on no van, each with the reason if one is known."""
    day, served = draft.day, draft.van_of
    reasons = dict(draft.reasons) | dict.fromkeys(draft.plan.skipped, "Skipped at its price") | day.impossible
    return {order: reasons.get(order, "") for order in day.planner.stops if order not in served}


def _lanes(state: State, draft: Draft) -> list[Lane]:
    """The vans that go out, or have a pin or a lock, and a spare one of each type."""
    day, sheets = draft.day, {van.tour.vehicle: van for van in state.outlook.vans} if state.outlook else {}
    shown = {*sheets, *state.locked, *(stop.vehicle for stop in day.problem.stops)}
    for kind in range(len(day.problem.fleet)):
        shown.update([number for number in day.problem.vehicle_numbers(kind) if number not in shown][:_SPARE_LANES])
    return [
        Lane(
            number,
            day.van_label(number),
            van_colour(number - 1),
            sheet,
            in_money(day, sheet.mean("cost")) if sheet else "",
        )
        for number in range(1, day.fleet.size + 1)
        if number in shown
        for sheet in [sheets.get(number)]
    ]


def _own_axis(van: RouteSheet) -> Axis:
    """The panel has room for only a few ticks."""
    hours = Axis.stepped(min(_extent_s(van)), max(_extent_s(van)), HOUR_S)
    step_s = HOUR_S * math.ceil((len(hours.ticks) - 1) / _MOST_STEPS)
    return Axis(hours.low, hours.low + step_s * math.ceil((hours.high - hours.low) / step_s), step_s)


def _extent_s(van: RouteSheet) -> list[float]:
    last = van.tour.calls[-1]  # a feeder may have calls at hubs alone
    return list(filter(math.isfinite, [van.tour.depart_s, last.planned_start_s + last.service_s, van.usual_return_s]))
