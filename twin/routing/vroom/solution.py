"""A plan as a VROOM solution, whose times, loads and costs are whole numbers."""

from typing import Any

import numpy as np

from twin.clock import HOUR_S
from twin.routing.plan import Plan, Rest, Route, Visit
from twin.routing.problem import TOLERANCE
from twin.routing.vroom.documents import VroomTask
from twin.routing.vroom.translation import VroomProblem

Content = dict[str, Any]

_SUMMED = "cost", "setup", "service", "duration", "waiting_time", "priority"


def solution_content(vroom: VroomProblem, plan: Plan) -> Content:
    routes = [_StepWriter(vroom, route).content() for route in plan.routes]
    unassigned = [
        {"type": vroom.origins[order.id].type, **_named(vroom.origins[order.id].task), "reason": order.reason}
        for order in plan.unserved
    ]
    summary: Content = {"routes": len(routes), "unassigned": len(unassigned), "violations": []}
    summary |= {key: sum(route[key] for route in routes) for key in _SUMMED}
    if dimensions := len(vroom.vehicles[0].capacity):
        for key in ("delivery", "amount", "pickup"):
            summary[key] = sum((np.array(route[key]) for route in routes), np.zeros(dimensions, int)).tolist()
    if all(vroom.matrices[vehicle.profile].distances for vehicle in vroom.vehicles):
        summary["distance"] = sum(route["distance"] for route in routes)
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": routes}


def _named(task: VroomTask) -> Content:
    return task.model_dump(include={"id", "description", "location", "location_index"}, exclude_none=True)


def _whole(amounts: np.ndarray) -> list[int]:
    return np.rint(amounts).astype(int).tolist()


def _whole_s(time_s: float) -> int:
    """VROOM counts in hundredths, and cuts them off."""
    return round(100 * time_s) // 100


class _StepWriter:
    """Along one route, noting each step."""

    def __init__(self, vroom: VroomProblem, route: Route) -> None:
        problem = vroom.problem
        self._vroom, self._route, self._vehicle = vroom, route, vroom.vehicles[route.vehicle - 1]
        self._van = problem.fleet[route.vehicle_type]
        self._travel = problem.travels[self._van.travel]
        self._distances = vroom.matrices[self._vehicle.profile].distances
        self._stops = {visit.id: problem.by_id[visit.id] for visit in route.stops}
        self._load = np.zeros(len(self._van.capacity))
        self._load += sum(np.array(stop.delivery) for stop in self._stops.values() if stop.source is None)
        self._place, self._free_s = self._van.start, route.depart_s
        self._drive_s = self._distance_m = self._cost = 0.0
        self._steps: list[Content] = []

    def content(self) -> Content:
        vehicle, stops = self._vehicle, list(self._stops.values())
        self._note("start", self._terminal(vehicle.start_index, vehicle.start, stops[0].id), self._free_s)
        rests: list[Rest] = []
        for activity in self._route.activities:
            if isinstance(activity, Rest):
                rests.append(activity)
            elif isinstance(activity, Visit):
                self._serve(activity, rests)
                rests = []
        self._drive_to(self._van.end, rests)
        self._note("end", self._terminal(vehicle.end_index, vehicle.end, stops[-1].id), self._free_s)
        return self._totals()

    def _totals(self) -> Content:
        vehicle, steps, stops = self._vehicle, self._steps, self._stops.values()
        content: Content = {"vehicle": vehicle.id} | vehicle.model_dump(include={"description"}, exclude_none=True)
        content |= {key: sum(step[key] for step in steps) for key in ("setup", "service", "waiting_time")}
        task_cost = vehicle.costs.per_task_hour * (content["setup"] + content["service"]) / HOUR_S
        content["cost"] = sum(int(cost + TOLERANCE) for cost in (vehicle.costs.fixed, self._travel_cost(), task_cost))
        content["priority"] = sum(self._vroom.origins[stop.id].priority for stop in stops)
        content |= {key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]}
        if vehicle.capacity:
            delivery = _whole(np.sum([stop.delivery for stop in stops], axis=0))
            pickup = _whole(np.sum([stop.delivery if stop.source else stop.pickup for stop in stops], axis=0))
            content |= {"delivery": delivery, "amount": delivery, "pickup": pickup}
        return content | {"steps": steps, "violations": []}

    def _travel_cost(self) -> float:
        """In a problem with windows, VROOM prices the whole seconds that it reports, and rounds to the nearest."""
        tariff = self._vehicle.costs
        if not self._vroom.has_windows or self._vroom.matrices[self._vehicle.profile].costs:
            return self._cost
        cost = tariff.per_hour * self._steps[-1]["duration"] / HOUR_S + tariff.per_km * self._distance_m / 1000
        return int(cost + 0.5)

    def _terminal(self, index: int | None, location: list[float] | None, nearest_stop: str) -> Content:
        """An open route begins or ends at its task."""
        if index is None:
            task = self._vroom.origins[nearest_stop].task
            index, location = task.location_index, task.location
        return {"location_index": index} | ({"location": location} if location else {})

    def _serve(self, visit: Visit, rests: list[Rest]) -> None:
        stop, origin = self._stops[visit.id], self._vroom.origins[visit.id]
        setup_s = origin.setup_s if stop.place != self._place else 0
        self._drive_to(stop.place, rests)
        shipped = sum(np.array(other.delivery) for other in self._stops.values() if other.source == stop.id)
        self._load = self._load - stop.delivery + stop.pickup + shipped
        self._note(origin.type, _named(origin.task) | {"job": origin.task.id}, visit.start_s, setup_s, origin.service_s)

    def _drive_to(self, place: int | None, rests: list[Rest]) -> None:
        """The van drives on until each of these breaks begins."""
        leg_s = leg_m = 0.0
        if self._place is not None and place is not None:
            leg, costs = (self._place, place), self._van.costs
            leg_s, leg_m = self._travel.time_s[leg], self._distances[leg[0]][leg[1]] if self._distances else 0
            self._cost += costs.time_s * leg_s + costs.distance_m * self._travel.distance_m[leg]
        left_s, reached_m = leg_s, self._distance_m + leg_m
        for rest in rests:
            driven_s = min(rest.start_s - self._free_s, left_s)
            left_s -= driven_s
            self._advance(driven_s, reached_m - leg_m * (left_s / leg_s if leg_s else 1))
            pause = self._vehicle.breaks[rest.number]
            named = pause.model_dump(include={"id", "description"}, exclude_none=True)
            self._note("break", named, rest.start_s, service_s=pause.service)
        self._advance(left_s, reached_m)
        self._place = place

    def _advance(self, driven_s: float, to_m: float) -> None:
        self._free_s += driven_s
        self._drive_s += driven_s
        self._distance_m = to_m

    def _note(self, kind: str, named: Content, start_s: float, setup_s: float = 0, service_s: float = 0) -> None:
        arrival = _whole_s(self._free_s) + round(self._vroom.zero_s)
        step = {"type": kind, **named, "arrival": arrival, "duration": _whole_s(self._drive_s)}
        step |= {"waiting_time": max(_whole_s(start_s) - _whole_s(self._free_s), 0)}
        step |= {"setup": round(setup_s), "service": round(service_s), "violations": []}
        step |= {"load": _whole(self._load)} if self._vehicle.capacity else {}
        step |= {"distance": round(self._distance_m)} if self._distances else {}
        self._steps.append(step)
        self._free_s = start_s + setup_s + service_s
