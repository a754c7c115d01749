"""Verifying and pricing a plan by the rules as they are written. Nothing here is shared with the solvers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from twin.routing.hub_check import hub_breaches, rent_due
from twin.routing.plan import Plan, Reload, Rest, Route, Transfer, Visit
from twin.routing.problem import TOLERANCE, Problem, Stop
from twin.routing.route_check import RouteCheck
from twin.routing.wording import moment, vehicle_name


@dataclass(frozen=True)
class Verdict:
    """The criteria, their price, and a sentence for every rule that the plan breaks."""

    time_s: float  # f₁
    distance_m: float  # f₂
    early_s: float  # f₃
    late_s: float  # f₄
    vehicles: int  # f₅
    duty_s: float
    overtime_s: float
    objective: float
    breaches: tuple[str, ...]


def check_plan(problem: Problem, plan: Plan, *, is_given: bool = False) -> Verdict:
    """Price the plan at its own times. Its stated objective is not read."""
    stops = problem.by_id
    routes = [route for route in plan.routes if route.has_work and all(visit.id in stops for visit in route.stops)]
    lacking = [sentences(problem, route, _lacking(problem, route, stops)) for route in routes]
    routes = [route for route, faults in zip(routes, lacking, strict=True) if not faults]
    checks = [RouteCheck(problem, route, is_given=is_given) for route in routes]
    breaches = [*_coverage_breaches(problem, plan), *chain(*lacking), *_fleet_breaches(problem, routes)]
    breaches += _sharing_breaches(problem, routes, checks)
    for route, check in zip(routes, checks, strict=True):
        breaches += sentences(problem, route, check.faults)
    for hub in problem.hubs:
        breaches += hub_breaches(problem, hub, list(zip(routes, checks, strict=True)))
    totals = {
        criterion: float(sum(getattr(check, criterion) for check in checks))
        for criterion in ("time_s", "distance_m", "early_s", "late_s", "duty_s", "overtime_s")
    }
    skipping = sum(stops[order].skip_cost or 0 for order in plan.skipped if order in stops)
    objective = float(sum(check.cost() for check in checks) + skipping + rent_due(problem, routes))
    vehicles = sum(not route.after for route in routes)
    return Verdict(**totals, vehicles=vehicles, objective=objective, breaches=tuple(breaches))


def sentences(problem: Problem, route: Route, faults: Iterable[str]) -> list[str]:
    """Each begins with the route's vehicle."""
    kind = problem.fleet[route.vehicle_type].name if 0 <= route.vehicle_type < len(problem.fleet) else ""
    return [f"{vehicle_name(kind, route.vehicle)} {fault}." for fault in faults]


def _lacking(problem: Problem, route: Route, stops: Mapping[str, Stop]) -> Iterator[str]:
    """What the route refers to and the problem lacks. Such a route cannot be walked."""
    if not 0 <= route.vehicle_type < len(problem.fleet):
        yield f"is of type number {route.vehicle_type}, which the fleet lacks"
        return
    breaks, places = problem.fleet[route.vehicle_type].shift.breaks, len(problem.travels[0].time_s)
    for activity in route.activities:
        if isinstance(activity, Visit) and not 0 <= activity.window < len(stops[activity.id].windows):
            yield f"serves order {activity.id} in window number {activity.window}, which it lacks"
        elif isinstance(activity, Rest) and not 0 <= activity.number < len(breaks):
            yield f"takes break number {activity.number}, which its shift lacks"
        elif isinstance(activity, Reload) and not 0 <= activity.place < places:
            yield f"reloads at place {activity.place}, which the matrices lack"
        elif isinstance(activity, Transfer) and not problem.hub_at(activity.place):
            yield f"calls at a hub at place {activity.place}, where there is none"
        elif isinstance(activity, Transfer) and (unknown := {*activity.leaves, *activity.fetches} - stops.keys()):
            yield f"carries order {min(unknown)}, which is not in the problem, for a hub"


def _coverage_breaches(problem: Problem, plan: Plan) -> Iterator[str]:
    served = [visit.id for route in plan.routes for visit in route.stops]
    mentions = Counter([*served, *(order.id for order in plan.unserved), *plan.skipped])
    on_a_van, skipped = set(served), set(plan.skipped)
    for stop in problem.stops:
        count = mentions.pop(stop.id, 0)
        if count == 0:
            yield f"Order {stop.id} is neither served nor listed as unserved."
        elif count > 1:
            yield f"Order {stop.id} appears {count} times."
        if stop.id in skipped and stop.skip_cost is None:
            yield f"Order {stop.id} is skipped, but has no price for that."
        if stop.source in on_a_van and stop.id not in on_a_van:
            yield f"Order {stop.source} is served, but order {stop.id}, whose goods are loaded there, is not."
    for unknown in mentions:
        yield f"Order {unknown} is not in the problem."


def _fleet_breaches(problem: Problem, routes: list[Route]) -> Iterator[str]:
    for vehicle_type, used in Counter(route.vehicle_type for route in routes if not route.after).items():
        van = problem.fleet[vehicle_type]
        if used > van.count:
            kind = f" of type {van.name}" if van.name else ""
            yield f"The plan uses {used} vans{kind}, but the fleet has {van.count}."
    for vehicle, count in Counter(route.vehicle for route in routes).items():
        if count > 1:
            yield f"Van {vehicle} has {count} routes."


def _sharing_breaches(problem: Problem, routes: list[Route], checks: list[RouteCheck]) -> Iterator[str]:
    free = {route.vehicle: (route.vehicle_type, check.return_s) for route, check in zip(routes, checks, strict=True)}
    for route in (route for route in routes if route.after):
        van, (kind, back_s) = problem.fleet[route.vehicle_type], free.pop(route.after, (None, 0))
        takes_over = f"Route {route.vehicle} takes over the van of route {route.after}"
        if van.turnaround_s is None or van.start != van.end or kind != route.vehicle_type:
            yield f"{takes_over}, which it cannot have."
        elif not route.depart_s >= back_s + van.turnaround_s - TOLERANCE:
            loaded = moment(back_s + van.turnaround_s)
            yield f"{takes_over} at {moment(route.depart_s)}, before it is loaded at {loaded}."
