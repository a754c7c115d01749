"""Between itineraries and the search's hops, and from hops to a timed route."""

from collections.abc import Sequence

import numpy as np

from twin.routing.day_timing import improve_on_days
from twin.routing.days import Uncertainty
from twin.routing.plan import Activity, Errand, Itinerary, Reload, Rest, Route, Visit
from twin.routing.problem import TOLERANCE, Problem
from twin.routing.search.breaks import break_node
from twin.routing.search.building import build_model, with_fleet
from twin.routing.search.chain import Hops, hops_of, solution_of, van_of
from twin.routing.search.compiled import Records
from twin.routing.search.model import Model
from twin.routing.search.state import new_scratch

_DECIMALS = 9  # drops the noise of sums, well inside the checker's tolerance


def itinerary_of(model: Model, hops: Hops) -> Itinerary:
    nodes = model.nodes[hops["node"][1:-1]]
    windows = hops["window"][1:-1] - nodes["first_window"]
    errands = (
        Errand(stop, window) if stop >= 0 else Errand(None, reload_place=place)
        for stop, window, place in zip(nodes["stop"].tolist(), windows.tolist(), nodes["place"].tolist(), strict=True)
    )
    return Itinerary(van_of(model, hops), tuple(errands))


def hops_along(problem: Problem, model: Model, itinerary: Itinerary) -> Hops:
    van, reload_places = model.vans[itinerary.vehicle_type], problem.fleet[itinerary.vehicle_type].reload_places
    nodes = [
        van["first_reload"] + reload_places.index(place) if stop is None else model.first_stop + stop
        for stop, _, place in itinerary.errands
    ]
    return hops_of(model, [van["start"], *nodes, van["end"]], [0, *(errand.window for errand in itinerary.errands), 0])


def timed_routes(
    problem: Problem, itineraries: Sequence[Itinerary], uncertainty: Uncertainty | None = None
) -> list[Route | None]:
    """Each at its best times, as vehicle 0; None if it cannot keep the rules."""
    return timed_on(problem, build_model(problem, uncertainty), itineraries)


def timed_on(problem: Problem, model: Model, itineraries: Sequence[Itinerary]) -> list[Route | None]:
    model = with_fleet(model, np.ones(len(problem.fleet), int))
    model = model._replace(has=model.has._replace(soft_windows=True, breaks=True))  # so that the agenda is timed
    scratch, routes = new_scratch(model), list[Route | None]()
    for itinerary in itineraries:
        if not solution_of(model, [hops_along(problem, model, itinerary)], scratch).totals["served"][0]:
            routes.append(None)
            continue
        length = int(np.argmax(scratch.agenda["node"] == model.vans["end"][itinerary.vehicle_type])) + 1
        agenda = scratch.agenda[:length].copy()
        if model.has.days:
            improve_on_days(model, itinerary.vehicle_type, agenda, scratch)
        routes.append(_route(problem, model, itinerary.vehicle_type, agenda))
    return routes


def _route(problem: Problem, model: Model, vehicle_type: int, agenda: Records) -> Route:
    activities: list[Activity] = []
    for slot in agenda[1:-1]:
        node, start_s = int(slot["node"]), round(float(slot["start_s"]), _DECIMALS)
        if node >= model.first_stop:
            window = int(slot["window"] - model.nodes["first_window"][node])
            activities.append(Visit(problem.stops[node - model.first_stop].id, start_s, window=window))
        elif node >= 0:
            activities.append(Reload(int(slot["place"]), start_s))
        else:
            number = int(break_node(node) - model.vans["first_break"][vehicle_type])
            activities.append(Rest(number, max(start_s, float(model.windows["open_s"][slot["window"]]))))
    depart_s, opens_s = round(float(agenda["start_s"][0]), _DECIMALS), problem.fleet[vehicle_type].shift.hours_s[0]
    depart_s = float(opens_s) if abs(depart_s - opens_s) < TOLERANCE / 10 else depart_s
    return Route(0, depart_s, tuple(activities), vehicle_type=vehicle_type)
