"""Verifying and pricing a plan by the rules as they are written. Nothing here is shared with the solvers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import isfinite

from twin.routing.plan import Plan, Route
from twin.routing.problem import TOLERANCE, Problem, Stop
from twin.routing.wording import amount, moment


@dataclass(frozen=True)
class Verdict:
    """The five criteria, their price, and a sentence for every rule that the plan breaks."""

    time_s: float  # f₁
    distance_m: float  # f₂
    early_s: float  # f₃
    late_s: float  # f₄
    vehicles: int  # f₅
    objective: float
    breaches: tuple[str, ...]


def check_plan(problem: Problem, plan: Plan) -> Verdict:
    """Price the plan at its own times. Its stated objective is not read."""
    index = {stop.id: number for number, stop in enumerate(problem.stops, start=1)}
    breaches = list(_coverage_breaches(problem, plan))
    routes = [route for route in plan.routes if route.stops and all(visit.id in index for visit in route.stops)]
    breaches += _fleet_breaches(problem, routes)
    time_s = distance_m = early_s = late_s = 0.0
    for route in routes:
        path = [0, *(index[visit.id] for visit in route.stops), 0]
        stops = [problem.stops[number - 1] for number in path[1:-1]]
        legs_s = [float(problem.time_s[leg]) for leg in pairwise(path)]
        legs_m = [float(problem.distance_m[leg]) for leg in pairwise(path)]
        time_s, distance_m = time_s + sum(legs_s), distance_m + sum(legs_m)
        for visit, stop in zip(route.stops, stops, strict=True):
            early_s += max(stop.window_s[0] - visit.start_s, 0)
            late_s += max(visit.start_s - stop.window_s[1], 0)
        faults = list(_path_breaches(stops, legs_s, legs_m)) or list(_time_breaches(problem, route, stops, legs_s))
        faults += _load_breaches(problem, stops)
        breaches += [f"Van {route.vehicle} {fault}." for fault in faults]
    costs = problem.unit_costs
    criteria = time_s, distance_m, early_s, late_s, len(routes)
    prices = costs.time_s, costs.distance_m, costs.early_s, costs.late_s, costs.vehicle
    objective = sum(price * value for price, value in zip(prices, criteria, strict=True) if price)
    return Verdict(*criteria, float(objective), tuple(breaches))


def _coverage_breaches(problem: Problem, plan: Plan) -> Iterator[str]:
    served = [visit.id for route in plan.routes for visit in route.stops]
    mentions = Counter([*served, *(order.id for order in plan.unserved)])
    on_a_van = set(served)
    for stop in problem.stops:
        count = mentions.pop(stop.id, 0)
        if count == 0:
            yield f"Order {stop.id} is neither served nor listed as unserved."
        elif count > 1:
            yield f"Order {stop.id} appears {count} times."
        if stop.source in on_a_van and stop.id not in on_a_van:
            yield f"Order {stop.source} is served, but order {stop.id}, whose goods are loaded there, is not."
    for unknown in mentions:
        yield f"Order {unknown} is not in the problem."


def _fleet_breaches(problem: Problem, routes: list[Route]) -> Iterator[str]:
    if len(routes) > problem.vehicles:
        yield f"The plan uses {len(routes)} vans, but the fleet has {problem.vehicles}."
    for vehicle, count in Counter(route.vehicle for route in routes).items():
        if count > 1:
            yield f"Van {vehicle} has {count} routes."


def _path_breaches(stops: list[Stop], legs_s: list[float], legs_m: list[float]) -> Iterator[str]:
    names = ["the depot", *(f"order {stop.id}" for stop in stops), "the depot"]
    for (origin, destination), leg_s, leg_m in zip(pairwise(names), legs_s, legs_m, strict=True):
        if not (isfinite(leg_s) and isfinite(leg_m)):
            yield f"has no path from {origin} to {destination}"


def _time_breaches(problem: Problem, route: Route, stops: list[Stop], legs_s: list[float]) -> Iterator[str]:
    opens_s, closes_s = problem.depot_window_s
    if not route.depart_s >= opens_s - TOLERANCE:
        yield f"leaves at {moment(route.depart_s)}, before the depot opens at {moment(opens_s)}"
    free_s = route.depart_s
    for visit, stop, leg_s in zip(route.stops, stops, legs_s, strict=False):
        earliest_s, latest_s = stop.hard_window_s
        arrival_s = free_s + leg_s
        if not visit.start_s >= arrival_s - TOLERANCE:
            yield f"starts order {stop.id} at {moment(visit.start_s)}, but cannot arrive before {moment(arrival_s)}"
        if visit.start_s < earliest_s - TOLERANCE:
            yield f"starts order {stop.id} at {moment(visit.start_s)}, before its hard limit of {moment(earliest_s)}"
        if visit.start_s > latest_s + TOLERANCE:
            yield f"starts order {stop.id} at {moment(visit.start_s)}, after its hard limit of {moment(latest_s)}"
        free_s = visit.start_s + stop.service_s
    if free_s + legs_s[-1] > closes_s + TOLERANCE:
        yield f"is back at {moment(free_s + legs_s[-1])}, after the depot closes at {moment(closes_s)}"


def _load_breaches(problem: Problem, stops: list[Stop]) -> Iterator[str]:
    """Shipments that come too early, and the worst overload."""
    load = sum(stop.delivery for stop in stops if stop.source is None)
    peak, peak_place, visited = load, "the depot", set()
    for number, stop in enumerate(stops):
        if stop.source is None or stop.source in visited:
            load -= stop.delivery
        else:
            yield f"serves order {stop.id} without first loading its goods at order {stop.source}"
        load += stop.pickup + sum(later.delivery for later in stops[number + 1 :] if later.source == stop.id)
        visited.add(stop.id)
        if load > peak:
            peak, peak_place = load, f"order {stop.id}"
    if peak > problem.capacity * (1 + 1e-12) + TOLERANCE:
        yield f"leaves {peak_place} with a load of {amount(peak)}, over its capacity of {amount(problem.capacity)}"
