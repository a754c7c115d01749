"""PyVRP, OR-Tools and VROOM on our problems. Each returns untimed routes, and searches on one core.

Import them only in a process of their own: OR-Tools clashes with some versions of highspy.
"""

import json
import tempfile
import time
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

from twin.routing import Problem, Reload, Route, Stop, VehicleType, Visit

_COST_SCALE = 50  # makes the unit costs of the generated problems whole numbers
_FORBIDDEN = 2**40


def pyvrp_routes(problem: Problem, seconds: float, seed: int) -> list[Route]:
    model = PyVrpModel(problem)
    return [model.our_route(route) for route in model.solve(seconds, seed)]


class PyVrpModel:
    """With PyVRP's default parameters. It has hard windows alone, so a soft one becomes hard."""

    def __init__(self, problem: Problem, scale: int | None = None) -> None:
        """All amounts are multiplied by `scale` and rounded, so that PyVRP's penalties keep their balance."""
        self._problem, [self._travel] = problem, problem.travels
        whole = (each for each in (1, 10, 100) if _is_whole(each * self._travel.time_s))
        self.scale = scale or next(whole, 1000)
        prices = np.array([(van.costs.distance_m, van.costs.duty_s) for van in problem.fleet])
        self._cost_scale = next((each for each in (1, 10, 50, 100) if _is_whole(each * prices)), 10_000)
        self._depots = sorted({place for van in problem.fleet for place in (van.start, *van.reload_places)})
        self._skills = list(dict.fromkeys(van.skills for van in problem.fleet))

    def solve(self, seconds: float, seed: int) -> list[Any]:
        import pyvrp

        problem, travel = self._problem, self._travel
        time_s = np.ceil(self.scale * travel.time_s - 1e-6).clip(max=_FORBIDDEN).astype(int)
        data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _ in time_s],
            [pyvrp.Client(**self._client(stop)) for stop in problem.stops],
            [pyvrp.Depot(place) for place in self._depots],
            [pyvrp.VehicleType(**self._vehicle_type(van)) for van in problem.fleet],
            [self._distances(skills) for skills in self._skills],
            [time_s] * len(self._skills),
        )
        until_s = time.process_time() + seconds  # so that other work on the machine takes nothing from it
        return pyvrp.solve(data, lambda _: time.process_time() > until_s, seed=seed, collect_stats=False).best.routes()

    def our_route(self, route: Any) -> Route:
        visits = (
            Visit(self._problem.stops[step.idx].id) if step.is_client() else Reload(self._depots[step.idx])
            for step in route.schedule()[1:-1]
        )
        return Route(0, activities=tuple(visits), vehicle_type=route.vehicle_type())

    def _distances(self, skills: frozenset[str]) -> np.ndarray:
        distances = np.round(self.scale * self._travel.distance_m).clip(max=_FORBIDDEN).astype(int)
        barred = [stop.place for stop in self._problem.stops if not stop.skills <= skills]
        distances[barred] = distances[:, barred] = _FORBIDDEN
        np.fill_diagonal(distances, 0)
        return distances

    def _finite(self, **amounts: float) -> dict[str, int]:
        return {name: max(round(self.scale * amount), 0) for name, amount in amounts.items() if abs(amount) < inf}

    def _client(self, stop: Stop) -> dict[str, Any]:
        opens_s, closes_s = stop.wanted_s
        return {
            "location": stop.place,
            "delivery": [round(self.scale * amount) for amount in stop.delivery],
            "pickup": [round(self.scale * amount) for amount in stop.pickup],
            "required": stop.skip_cost is None,
            **self._finite(service_duration=stop.service_s, tw_early=opens_s, tw_late=closes_s),
            **self._finite(release_time=stop.goods_ready_s, prize=self._cost_scale * (stop.skip_cost or 0)),
        }

    def _vehicle_type(self, van: VehicleType) -> dict[str, Any]:
        shift, costs, depot = van.shift, van.costs, self._depots.index(van.start)
        regular_s = min(shift.regular_duty_s, shift.max_duty_s)
        return {
            "num_available": van.count,
            "capacity": [round(self.scale * amount) for amount in van.capacity],
            "start_depot": depot,
            "end_depot": depot,
            "reload_depots": [self._depots.index(place) for place in van.reload_places],
            "profile": self._skills.index(van.skills),
            "unit_distance_cost": round(self._cost_scale * costs.distance_m),
            "unit_duration_cost": round(self._cost_scale * costs.duty_s),
            "unit_overtime_cost": round(self._cost_scale * costs.overtime_s),
            **self._finite(fixed_cost=self._cost_scale * costs.vehicle, shift_duration=regular_s),
            **self._finite(tw_early=shift.hours_s[0], tw_late=shift.hours_s[1]),
            **self._finite(max_overtime=shift.max_duty_s - regular_s if regular_s < inf else 0),
        }


def _is_whole(amounts: np.ndarray) -> bool:
    return np.allclose(amounts, np.round(amounts), rtol=0, atol=1e-6)


def vroom_solution(content: dict[str, Any]) -> dict[str, Any]:
    """At VROOM's highest effort, for as long as that takes."""
    import vroom

    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "problem.json").write_text(json.dumps(content))
        return vroom.Input.from_json(file).solve(exploration_level=5, nb_threads=1).to_dict()


def ortools_routes(problem: Problem, seconds: float, seed: int) -> list[Route]:
    """Guided local search on the same objective. Matrices go in whole, so the search never calls back into Python."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    [van], [travel] = problem.fleet, problem.travels
    manager = pywrapcp.RoutingIndexManager(len(problem.stops) + 1, van.count, 0)
    routing, costs = pywrapcp.RoutingModel(manager), van.costs
    routing.solver().ReSeed(seed)
    arc_costs = _COST_SCALE * (costs.time_s * travel.time_s + costs.distance_m * travel.distance_m)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(np.round(arc_costs).astype(int).tolist()))
    _add_windows(problem, manager, routing)
    _add_loads(problem, routing)
    for node in range(1, len(problem.stops) + 1):  # lets it start from a partial plan where its first guess fails
        routing.AddDisjunction([manager.NodeToIndex(node)], 10**8)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    solution, tours = routing.SolveWithParameters(parameters), []
    for vehicle in range(van.count if solution else 0):
        index, tour = routing.Start(vehicle), []
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            tour.append(Visit(problem.stops[manager.IndexToNode(index) - 1].id))
        tours.append(tour)
    return [Route(0, activities=tuple(tour)) for tour in tours if tour]


def _add_windows(problem: Problem, manager: object, routing: object) -> None:
    [van], [travel] = problem.fleet, problem.travels
    (opens_s, closes_s), costs = map(int, van.shift.hours_s), van.costs
    busy_s = travel.time_s + np.array([0, *(stop.service_s for stop in problem.stops)])[:, None]
    routing.AddDimension(routing.RegisterTransitMatrix(busy_s.astype(int).tolist()), closes_s, closes_s, False, "time")
    time = routing.GetDimensionOrDie("time")
    for vehicle in range(van.count):
        time.CumulVar(routing.Start(vehicle)).SetMin(opens_s)
    for node, stop in enumerate(problem.stops, start=1):
        index = manager.NodeToIndex(node)
        time.CumulVar(index).SetRange(*map(int, stop.hard_window_s))
        time.SetCumulVarSoftLowerBound(index, int(stop.window_s[0]), round(_COST_SCALE * costs.early_s))
        time.SetCumulVarSoftUpperBound(index, int(stop.window_s[1]), round(_COST_SCALE * costs.late_s))


def _add_loads(problem: Problem, routing: object) -> None:
    """A van leaves with no less than all its deliveries: one dimension counts those down, the other is the load."""
    [van] = problem.fleet
    changes = {
        "deliveries": [-int(stop.delivery[0]) for stop in problem.stops],
        "load": [int(stop.pickup[0] - stop.delivery[0]) for stop in problem.stops],
    }
    for name, change in changes.items():
        routing.AddDimension(routing.RegisterUnaryTransitVector([0, *change]), 0, int(van.capacity[0]), False, name)
    deliveries, load = map(routing.GetDimensionOrDie, changes)
    for start in map(routing.Start, range(van.count)):
        routing.solver().Add(deliveries.CumulVar(start) == load.CumulVar(start))
