"""The times of one route of a user's own, which keeps its stops and given times whatever rules it breaks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf, isfinite, isnan

import numpy as np

from twin.routing.charging import with_charging
from twin.routing.plan import NOT_CHOSEN, Activity, Reload, Route, Visit
from twin.routing.problem import Problem, Stop, Travel, VehicleType
from twin.routing.rule import Shift


def given_starts_s(route: Route) -> dict[str, float]:
    """By order."""
    return {visit.id: visit.start_s for visit in route.stops if not isnan(visit.start_s)}


def timed_as_given(problem: Problem, given: Route) -> Route:
    """The search times a problem of this route alone, whose limits give way wherever the route cannot keep them."""
    from twin.routing.scheduling import timed_routes  # imports numba

    van, starts_s = problem.fleet[given.vehicle_type], given_starts_s(given)
    visits = _with_time_to_charge(problem, given.vehicle_type, list(_stops_and_reloads(problem, van, given)))
    ready_s = max(van.shift.hours_s[0], _goods_ready_s(visits))
    first_s, last_s = (ready_s, inf) if isnan(given.depart_s) else (given.depart_s, given.depart_s)
    time_s, relaxed, windows, back_s = _relax(problem, van, visits, first_s, starts_s)
    hours_s = first_s, max(van.shift.hours_s[1], back_s)
    untimed = Route(0, activities=tuple(Visit(stop.id) for stop in relaxed))
    for shift in _ever_laxer(replace(van.shift, hours_s=hours_s, latest_departure_s=last_s)):
        alone = VehicleType(1, (), shift, van.costs, end=len(visits) + 1)
        [route] = timed_routes(Problem((Travel(time_s, 0 * time_s),), (alone,), relaxed, dimensions=()), [untimed])
        if route is not None:
            break
    assert route is not None, "without limits, the earliest times are feasible"
    activities = tuple(_restored(van, route, visits, windows, starts_s))
    return Route(given.vehicle, route.depart_s, activities, vehicle_type=given.vehicle_type)


def _stops_and_reloads(problem: Problem, van: VehicleType, route: Route) -> Iterator[Stop]:
    """A reload between two stops is timed as a stop with no id, which opens when the goods of its trip are ready."""
    trips = [(NOT_CHOSEN, list[Stop]())]
    for activity in route.activities:
        if isinstance(activity, Visit):
            trips[-1][1].append(problem.by_id[activity.id])
        elif isinstance(activity, Reload):
            trips.append((activity.place, []))
    for number, (given_place, trip) in enumerate(pair for pair in trips if pair[1]):
        allowed = [given_place] if given_place in van.reload_places else van.reload_places
        depots = [*(stop.depot for stop in trip), *allowed, van.start]
        place = next((depot for depot in depots if depot is not None), None)
        if number and place is not None:
            yield Stop("", place, (), (), van.reload_s, hard_window_s=(_goods_ready_s(trip), inf))
        yield from trip


def _with_time_to_charge(problem: Problem, vehicle_type: int, visits: list[Stop]) -> list[Stop]:
    calls = tuple(Visit(stop.id) if stop.id else Reload(stop.place) for stop in visits)
    charged = with_charging(problem, Route(0, activities=calls, vehicle_type=vehicle_type)).calls
    return [
        replace(stop, service_s=stop.service_s + call.charge_s) if isinstance(call, Reload) else stop
        for stop, call in zip(visits, charged, strict=True)
    ]


def _goods_ready_s(visits: Sequence[Stop]) -> float:
    """For the first trip among these."""
    end = next((number for number, visit in enumerate(visits) if not visit.id), len(visits))
    return max(visit.goods_ready_s for visit in visits[:end])


def _relax(
    problem: Problem, van: VehicleType, visits: Sequence[Stop], free_s: float, start_s: Mapping[str, float]
) -> tuple[np.ndarray, tuple[Stop, ...], list[int], float]:
    """A matrix with a place for each visit, visits that can be kept, their chosen windows, and the earliest return."""
    travel_s = problem.travels[van.travel].least_time_s()
    places = [van.start, *(visit.place for visit in visits), van.end]
    time_s, relaxed, windows = np.zeros((len(places), len(places))), [], []
    for place, (origin, destination) in enumerate(pairwise(places), start=1):
        leg_s = 0.0 if origin is None or destination is None else float(travel_s[origin, destination])
        time_s[place - 1, place] = leg_s if isfinite(leg_s) else 0.0
        free_s += time_s[place - 1, place]
        if place <= len(visits):
            visit = visits[place - 1]
            windows.append(_nearest_window(visit, van, start_s.get(visit.id, free_s), is_given=visit.id in start_s))
            window_s, (opens_s, closes_s) = visit.windows[windows[-1]]
            earliest_s = max(start_s.get(visit.id, free_s), opens_s)
            time_s[place - 1, place] -= max(free_s - earliest_s, 0)  # a given start that comes too soon still stands
            hard_s = (earliest_s, earliest_s) if visit.id in start_s else (opens_s, max(closes_s, earliest_s))
            relaxed.append(Stop(str(place), place, (), (), visit.service_s, window_s, hard_s))
            free_s = earliest_s + visit.service_s
    return time_s, tuple(relaxed), windows, free_s


def _nearest_window(stop: Stop, van: VehicleType, at_s: float, *, is_given: bool) -> int:
    """To a given start; or the first that an arrival has not missed."""
    wanted_s = [window.wanted_s for window in stop.windows]
    apart = [(max(at_s - end_s, 0), max(start_s - at_s, 0)) for start_s, end_s in wanted_s]
    return min(
        stop.windows_for(van.travel) or range(len(apart)),
        key=lambda number: (sum(apart[number]),) if is_given else apart[number],
    )


def _ever_laxer(shift: Shift) -> Iterator[Shift]:
    yield shift
    yield replace(shift, max_duty_s=inf)
    yield replace(shift, max_duty_s=inf, breaks=())


def _restored(
    van: VehicleType, route: Route, visits: Sequence[Stop], windows: Sequence[int], starts_s: Mapping[str, float]
) -> Iterator[Activity]:
    for activity in route.activities:
        if not isinstance(activity, Visit):
            yield activity
            continue
        visit, window = visits[int(activity.id) - 1], windows[int(activity.id) - 1]
        # A van waits for a hard window, so a given time before it is that of the arrival.
        start_s = float(max(starts_s.get(visit.id, activity.start_s), visit.windows[window].hard_s[0]))
        charge_s = visit.service_s - van.reload_s
        yield Visit(visit.id, start_s, window=window) if visit.id else Reload(visit.place, start_s, charge_s=charge_s)
