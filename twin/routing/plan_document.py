"""Between a plan and its JSON form."""

from dataclasses import asdict
from math import nan
from typing import Annotated, Any

from pydantic import ConfigDict, Field, FiniteFloat

from twin.routing.documents import FORMAT, Amount, Count, Document, Id, Index
from twin.routing.plan import Activity, Handover, Plan, Reload, Rest, Route, Transfer, Unserved, Visit


class PlanPart(Document):
    """Users edit plans. So only the routes' stops must be there, and keys of their own are passed over."""

    model_config = ConfigDict(extra="ignore")


class VisitDocument(PlanPart):
    id: Id
    start_s: FiniteFloat | None = None
    links: list[str] = []
    window: Index = 0
    on_foot: bool = False


class TransferDocument(PlanPart):
    place: Count
    duration_s: Amount
    leaves: list[Id] = []
    fetches: list[Id] = []


class HandoverDocument(PlanPart):
    vehicle: Count
    orders: list[Id]
    place: Count
    duration_s: FiniteFloat


class PauseDocument(PlanPart):
    """A reload, a transfer or a handover at a place, or a break by its number, after so many of the route's stops."""

    after_stops: Index
    start_s: FiniteFloat | None = None
    reload_at: Count | None = None
    number: Annotated[Count, Field(ge=0, alias="break")] = 0
    links: list[str] = []
    handover: HandoverDocument | None = None
    charge_s: Amount = 0
    transfer: TransferDocument | None = None


class RouteDocument(PlanPart):
    vehicle: Id | None = None  # a number, or a name of the user's
    depart_s: FiniteFloat | None = None
    stops: list[VisitDocument]
    return_links: list[str] = []
    vehicle_type: Index = 0
    pauses: list[PauseDocument] = []
    after: Count = 0


class UnservedDocument(PlanPart):
    id: Id
    reason: str = ""


class PlanDocument(PlanPart):
    format: Count = FORMAT
    objective: FiniteFloat | None = None
    routes: list[RouteDocument]
    unserved: list[UnservedDocument] = []
    gap: FiniteFloat | None = None
    breaches: list[str] = []
    skipped: list[Id] = []


def plan_of(document: PlanDocument) -> Plan:
    unserved = tuple(Unserved(order.id, order.reason) for order in document.unserved)
    routes = tuple(_route(route, number) for number, route in enumerate(document.routes, start=1))
    breaches, skipped = tuple(document.breaches), tuple(document.skipped)
    return Plan(or_nan(document.objective), routes, unserved, document.gap, breaches, skipped)


def read_route(content: dict[str, Any]) -> Route:
    return _route(RouteDocument.model_validate(content), 1)


def is_vehicle_number(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 10


def or_nan(value: float | None) -> float:
    return nan if value is None else value


def _route(route: RouteDocument, position: int) -> Route:
    """Without a number of its own, the vehicle gets the route's position in the file."""
    ranked = [(pause.after_stops, _pause(pause)) for pause in route.pauses]
    visits = (Visit(own.id, or_nan(own.start_s), tuple(own.links), own.window, own.on_foot) for own in route.stops)
    ranked += enumerate(visits)
    activities = tuple(activity for _, activity in sorted(ranked, key=lambda pair: pair[0]))
    vehicle = int(route.vehicle) if route.vehicle and is_vehicle_number(route.vehicle) else position
    links = tuple(route.return_links)
    return Route(vehicle, or_nan(route.depart_s), activities, links, route.vehicle_type, route.after)


def _pause(pause: PauseDocument) -> Activity:
    start_s, links = or_nan(pause.start_s), tuple(pause.links)
    if handover := pause.handover:
        return Handover(handover.vehicle, tuple(handover.orders), handover.place, start_s, handover.duration_s, links)
    if at_hub := pause.transfer:
        return Transfer(at_hub.place, start_s, at_hub.duration_s, tuple(at_hub.leaves), tuple(at_hub.fetches), links)
    if pause.reload_at is None:
        return Rest(pause.number, start_s)
    return Reload(pause.reload_at, start_s, links, pause.charge_s)


def plan_content(plan: Plan) -> dict[str, Any]:
    routes = [route_content(route) for route in plan.routes]
    return {
        "format": FORMAT,
        "objective": plan.objective,
        "routes": routes,
        "unserved": [asdict(order) for order in plan.unserved],
        **({} if plan.gap is None else {"gap": plan.gap}),
        **_if_any(breaches=plan.breaches, skipped=plan.skipped),
    }


def route_content(route: Route) -> dict[str, Any]:
    stops: list[dict[str, Any]] = []
    pauses = []
    for activity in route.activities:
        if isinstance(activity, Visit):
            optional = _if_any(links=activity.links, window=activity.window, on_foot=activity.on_foot)
            stops.append({"id": activity.id, "start_s": activity.start_s, **optional})
        elif isinstance(activity, Reload):
            kind = {"reload_at": activity.place, **_if_any(links=activity.links, charge_s=activity.charge_s)}
            pauses.append({"after_stops": len(stops), "start_s": activity.start_s, **kind})
        elif isinstance(activity, Handover | Transfer):
            fields = asdict(activity)
            shared = {key: fields.pop(key) for key in ("start_s", "links")}
            pauses.append({"after_stops": len(stops), **shared, type(activity).__name__.lower(): fields})
        else:
            pauses.append({"after_stops": len(stops), "start_s": activity.start_s, "break": activity.number})
    optional = _if_any(return_links=route.return_links, vehicle_type=route.vehicle_type, pauses=pauses)
    return {
        "vehicle": route.vehicle,
        "depart_s": route.depart_s,
        "stops": stops,
        **optional,
        **_if_any(after=route.after),
    }


def _if_any(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value}
