"""Between a route and the search's visits, and the best times for a route."""

from collections.abc import Sequence
from math import inf, isnan, nan

import numpy as np

from twin.routing.day_timing import improve_on_days
from twin.routing.plan import Activity, Reload, Rest, Route, Visit
from twin.routing.problem import TOLERANCE, Problem, Uncertainty
from twin.routing.search.breaks import break_node
from twin.routing.search.building import build_model, with_fleet
from twin.routing.search.chain import NodeVisits, solution_of, van_of, visits_of
from twin.routing.search.compiled import Record, Records
from twin.routing.search.model import SearchModel
from twin.routing.search.state import new_scratch

_DECIMALS = 9  # drops the noise of sums, well inside the checker's tolerance


def route_of(problem: Problem, model: SearchModel, visits: NodeVisits) -> Route:
    """Without times, as vehicle 0."""
    activities = (_visit(problem, model, visit) for visit in visits[1:-1])
    return Route(0, activities=tuple(activities), vehicle_type=van_of(model, visits))


def visits_along(problem: Problem, model: SearchModel, route: Route) -> NodeVisits:
    """Its times and its breaks are not read."""
    van, reload_places = model.vans[route.vehicle_type], problem.fleet[route.vehicle_type].reload_places
    indices, nodes = problem.indices(), [(van["start"], 0)]
    for activity in route.activities:
        if isinstance(activity, Visit):
            nodes.append((model.first_stop + indices[activity.id], activity.window))
        elif isinstance(activity, Reload):
            nodes.append((van["first_reload"] + reload_places.index(activity.place), 0))
    return visits_of(model, *zip(*nodes, (van["end"], 0), strict=True))


def timed_routes(
    problem: Problem, routes: Sequence[Route], uncertainty: Uncertainty | None = None
) -> list[Route | None]:
    """Each at its best times, as vehicle 0; None if it cannot keep the rules."""
    return list(map(Timer(problem, build_model(problem, uncertainty)).timed, routes))


class Timer:
    """Times one route at a time, with a free departure or a given one. The route's former times are not read."""

    def __init__(self, problem: Problem, model: SearchModel) -> None:
        model = with_fleet(model, np.ones(len(problem.fleet), int))
        self._model = model._replace(has=model.has._replace(soft_windows=True, breaks=True))  # so the agenda is timed
        self._problem, self._scratch = problem, new_scratch(self._model)

    def cost(self, route: Route, depart_s: float | None = None) -> float:
        """Infinite if it cannot keep the rules. Leaves the route's times in the scratch agenda."""
        model = self._leaving(route.vehicle_type, depart_s)
        solution = solution_of(model, [visits_along(self._problem, model, route)], self._scratch)
        row = solution.routes[len(model.vans)]
        return float(row["cost"] + row["prize"]) if solution.totals["served"][0] else inf

    def timed(self, route: Route, depart_s: float | None = None) -> Route | None:
        model, vehicle_type = self._model, route.vehicle_type
        if self.cost(route, depart_s) == inf:
            return None
        length = int(np.argmax(self._scratch.agenda["node"] == model.vans["end"][vehicle_type])) + 1
        agenda = self._scratch.agenda[:length].copy()
        if model.has.days:
            improve_on_days(self._leaving(vehicle_type, depart_s), vehicle_type, agenda, self._scratch)
        return _timed_route(self._problem, model, vehicle_type, agenda)

    def _leaving(self, vehicle_type: int, depart_s: float | None) -> SearchModel:
        if depart_s is None:
            return self._model
        van, shift = self._model.vans[vehicle_type], self._problem.fleet[vehicle_type].shift
        windows = self._model.windows.copy()
        start, end = (windows[self._model.nodes["first_window"][van[node]]] for node in ("start", "end"))
        # The model's day ends once every route that leaves in good time is back.
        end["close_s"] = min(end["close_s"] + max(depart_s - start["open_s"], 0), shift.hours_s[1])
        start["open_s"] = max(start["open_s"], depart_s)
        start["close_s"] = start["early_s"] = start["late_s"] = min(depart_s, shift.latest_departure_s)
        return self._model._replace(windows=windows)


def _visit(problem: Problem, model: SearchModel, visit: Record, start_s: float = nan) -> Visit | Reload:
    """With a start, the visit is a slot."""
    node = model.nodes[visit["node"]]
    if visit["node"] < model.first_stop:
        charge_s = 0 if isnan(start_s) else round(float(visit["service_s"] - node["service_s"]), _DECIMALS)
        return Reload(int(node["place"]), start_s, charge_s=charge_s)
    return Visit(problem.stops[node["stop"]].id, start_s, window=int(visit["window"] - node["first_window"]))


def _timed_route(problem: Problem, model: SearchModel, vehicle_type: int, agenda: Records) -> Route:
    activities: list[Activity] = []
    for slot in agenda[1:-1]:
        start_s = round(float(slot["start_s"]), _DECIMALS)
        if slot["node"] >= 0:
            activities.append(_visit(problem, model, slot, start_s))
        else:
            number = int(break_node(slot["node"]) - model.vans["first_break"][vehicle_type])
            activities.append(Rest(number, max(start_s, float(model.windows["open_s"][slot["window"]]))))
    depart_s, opens_s = round(float(agenda["start_s"][0]), _DECIMALS), problem.fleet[vehicle_type].shift.hours_s[0]
    depart_s = float(opens_s) if abs(depart_s - opens_s) < TOLERANCE / 10 else depart_s
    return Route(0, depart_s, tuple(activities), vehicle_type=vehicle_type)
