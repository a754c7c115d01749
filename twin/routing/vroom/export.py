"""From our problem to VROOM's, whose numbers are whole. They are rounded so that its plans keep our limits."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import ceil, floor, inf, log10
from typing import Any

import numpy as np

from twin.arrays import Floats, Ints
from twin.clock import HOUR_S
from twin.errors import InputError
from twin.routing.pins import Crew, by_crews
from twin.routing.problem import OPEN, TOLERANCE, Load, Problem, Stop, Travel, VehicleType
from twin.routing.rule import Break, Window
from twin.routing.validation import validate

Content = dict[str, Any]

_LOAD_SCALES = 1, 10, 100, 1000
_USUAL_SPEED_M_S = 10  # only to choose the scale of the costs


def to_vroom(problem: Problem) -> Content:
    """The problem as VROOM's input, with its own matrices. docs/solvers.md says how each rule and price carries over.

    Each job, pickup and delivery has the order's id as its `description`, and the order's position in `problem.stops`,
    from 1, as its `id`. Vehicles have the numbers that they have in a `Plan`. Times are whole seconds after midnight,
    and soft windows become hard. A rule that VROOM cannot express raises `InputError`.

    Example: `Path("problem.json").write_text(json.dumps(to_vroom(problem)))`
    """
    validate(problem)
    problem, crews = by_crews(problem)
    if faults := list(_inexpressible(problem)):
        raise InputError(*(f"VROOM cannot express {fault}." for fault in faults))
    return _Exporter(problem).content(crews)


def _inexpressible(problem: Problem) -> Iterator[str]:
    if problem.changes_s:
        yield 'travel times that change over the day; use a policy with one matrix, such as "hourly"'
    if problem.hubs:
        yield "hubs; plan each level on its own"
    yield from _inexpressible_of_fleet(problem.fleet)
    yield from _inexpressible_of_orders(problem)


def _inexpressible_of_fleet(fleet: Sequence[VehicleType]) -> Iterator[str]:
    for van in fleet:
        shift, vans = van.shift, van.name or "the vans"
        if shift.max_duty_s < shift.hours_s[1] - shift.hours_s[0]:
            yield f"the limit on duty of {vans}; remove it, or shorten their hours to it"
        if shift.latest_departure_s < shift.hours_s[1]:
            yield f"the latest departure of {vans}; remove it"
        if van.reload_places:
            yield f"the reloads of {vans}; remove them"
        if van.battery:
            yield f"the battery of {vans}; give a limit on distance in its place"
        if any(van.zone_charges):
            yield f"what {vans} pay for zones; add it to their fixed price"
        if van.start is None and van.end is None:
            yield f"that {vans} have neither a start nor an end; give them one"


def _inexpressible_of_orders(problem: Problem) -> Iterator[str]:
    supplied = Counter(stop.source for stop in problem.stops)
    for stop in problem.stops:
        if stop.goods_ready_s > problem.hours_s()[0]:
            yield f"that the goods of order {stop.id} are ready only later; remove that time"
        has_more_goods = any(stop.pickup) or (supplied[stop.id] and (any(stop.delivery) or stop.source))
        if supplied[stop.id] > 1 or ((supplied[stop.id] or stop.source) and has_more_goods):
            yield f"that order {stop.id} is an end of a shipment and has other goods too; make them separate orders"
        if len({tuple(stop.windows_for(van.travel)) for van in problem.fleet} - {()}) > 1:
            yield f"that the windows of order {stop.id} differ between the vehicles; plan each type on its own"


class _Exporter:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._indices = problem, problem.indices()
        # Where no end is given. Each leg, setup and service may be rounded up by a second.
        closings_s = [van.shift.hours_s[1] for van in problem.fleet if van.shift.hours_s[1] < inf]
        self._end_s = ceil(max([problem.horizon_s(), *closings_s])) + 3 * (len(problem.stops) + 1)
        self._skills: dict[frozenset[int], int] = {}  # a number for each set of types that alone may serve some order
        loads = np.array([(stop.delivery, stop.pickup) for stop in problem.stops], float)
        loads = loads.reshape(2 * len(problem.stops), len(problem.dimensions))
        self._load_scales = np.array([_scale_to_whole(amounts) for amounts in loads.T])
        self._all_loads = _up(self._load_scales * loads).sum(axis=0)
        prices = (van.costs for van in problem.fleet)
        dearest_s = max(costs.time_s + costs.duty_s + _USUAL_SPEED_M_S * costs.distance_m for costs in prices)
        self._cost_scale = 10 ** -floor(log10(dearest_s or 1))

    def content(self, crews: Sequence[Crew]) -> Content:
        problem, jobs, shipments = self._problem, [], []
        for group in problem.groups():
            stops = [problem.stops[index] for index in group]
            first, terms = stops[0], self._terms(stops)
            if len(stops) == 1:
                loads = {"delivery": self._load(first.delivery), "pickup": self._load(first.pickup)}
                jobs.append(self._task(first) | loads | terms)
            else:
                ends = {"pickup": self._task(first), "delivery": self._task(stops[1])}
                shipments.append(ends | {"amount": self._load(stops[1].delivery)} | terms)
        vehicles = [
            {"id": number} | self._vehicle(vehicle_type, van)
            for vehicle_type, van in enumerate(problem.fleet)
            for number in crews[vehicle_type].numbers[: len(problem.stops)]
        ]
        matrices = {_profile(van): self._matrices(problem.travels[van.travel]) for van in problem.fleet}
        return {"vehicles": vehicles, "jobs": jobs, "shipments": shipments, "matrices": matrices}

    def _task(self, stop: Stop) -> Content:
        usable = max((stop.windows_for(van.travel) for van in self._problem.fleet), key=len) or [0]
        return {
            "id": self._indices[stop.id] + 1,
            "description": stop.id,
            "location_index": stop.place,
            "setup": int(_up(stop.setup_s)),
            "service": int(_up(stop.service_s)),
            "time_windows": self._windows([stop.windows[number].wanted_s for number in usable], f"order {stop.id}"),
        }

    def _terms(self, stops: Sequence[Stop]) -> Content:
        """One skill stands for all that keeps a type of vehicle from these stops: skills, depots and barred windows."""
        fleet = self._problem.fleet
        able = frozenset(number for number, van in enumerate(fleet) if all(_may_serve(van, stop) for stop in stops))
        skills = [] if len(able) == len(fleet) else [self._skills.setdefault(able, len(self._skills) + 1)]
        return {"skills": skills, "priority": int(any(stop.skip_cost is None for stop in stops))}

    def _vehicle(self, vehicle_type: int, van: VehicleType) -> Content:
        costs, scale, breaks = van.costs, self._cost_scale, enumerate(van.shift.breaks)
        capacity = np.where(np.isinf(van.capacity), self._all_loads, self._load_scales * van.capacity + TOLERANCE)
        limits = {"max_tasks": van.max_stops, "max_travel_time": van.max_drive_s, "max_distance": van.max_distance_m}
        return {
            "description": van.name,
            "profile": _profile(van),
            **{key: place for key, place in (("start_index", van.start), ("end_index", van.end)) if place is not None},
            "capacity": capacity.astype(int).tolist(),
            "skills": [skill for able, skill in self._skills.items() if vehicle_type in able],
            "time_window": self._windows([van.shift.hours_s], "the fleet's hours")[0],
            "breaks": [self._break(number, rule, van) for number, rule in breaks if _may_fall_due(rule, van)],
            "costs": {
                "fixed": round(scale * costs.vehicle),
                "per_hour": round(scale * HOUR_S * (costs.time_s + costs.duty_s)),
                "per_km": round(scale * 1000 * costs.distance_m),
            },
            **{key: floor(limit) for key, limit in limits.items() if limit < inf},
        }

    def _break(self, number: int, rule: Break, van: VehicleType) -> Content:
        """No van leaves before its hours begin, so a break that starts within so long of that is in time."""
        opens_s, closes_s = van.shift.hours_s
        latest_s = min(opens_s + rule.within_s, closes_s - rule.duration_s)
        windows_s = [(max(first_s, opens_s), min(last_s, latest_s)) for first_s, last_s in rule.windows_s or [OPEN]]
        return {"id": number, "service": int(_up(rule.duration_s)), "time_windows": self._windows(windows_s, "a break")}

    def _windows(self, windows_s: Sequence[Window], of_what: str) -> list[list[int]]:
        """In order, and joined where they overlap, as VROOM wants them."""
        joined: list[list[int]] = []
        for opens_s, closes_s in sorted(windows_s):
            first_s = ceil(max(opens_s, 0))
            last_s = floor(closes_s) if closes_s < inf else max(self._end_s, first_s)
            if joined and first_s <= joined[-1][1]:
                joined[-1][1] = max(joined[-1][1], last_s)
            elif first_s <= last_s:
                joined.append([first_s, last_s])
        if not joined:
            raise InputError(f"VROOM has hard windows alone, and that of {of_what} would be empty; widen it.")
        return joined

    def _load(self, load: Load) -> list[int]:
        return _up(self._load_scales * load).tolist()

    def _matrices(self, travel: Travel) -> Content:
        """VROOM knows no missing path, so such a leg takes longer than any shift."""
        has_path, is_a_leg = travel.has_path(), ~np.eye(len(travel.time_s), dtype=bool)
        return {
            "durations": _up(np.where(has_path, travel.least_time_s(), self._end_s + 1)).tolist(),
            "distances": _up(np.where(has_path & is_a_leg, travel.distance_m, 0)).tolist(),
        }


def _may_serve(van: VehicleType, stop: Stop) -> bool:
    return stop.skills <= van.skills and stop.depot in (None, van.start) and bool(stop.windows_for(van.travel))


def _may_fall_due(rule: Break, van: VehicleType) -> bool:
    opens_s, closes_s = van.shift.hours_s
    in_the_hours = any(opens_s < sum(window_s) / 2 < closes_s for window_s in rule.windows_s)
    return rule.unconditional or in_the_hours or rule.within_s < closes_s - opens_s


def _profile(van: VehicleType) -> str:
    return f"travel {van.travel}" if van.travel else "car"


def _scale_to_whole(amounts: Floats) -> int:
    exact = (scale for scale in _LOAD_SCALES if np.allclose(scale * amounts, np.round(scale * amounts), 0, TOLERANCE))
    return next(exact, _LOAD_SCALES[-1])


def _up(amounts: Floats | float) -> Ints:
    return np.ceil(np.subtract(amounts, TOLERANCE)).astype(int)
