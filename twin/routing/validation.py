"""What makes a problem meaningless, as opposed to hard. Faults are worded in the keys of the problem file."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from itertools import pairwise
from math import inf

import numpy as np

from twin.arrays import Floats
from twin.errors import InputError
from twin.routing.problem import Problem, Stop, VehicleType
from twin.routing.rule import Break, Window
from twin.routing.wording import amount

_MOST_TRAVELS_WITH_BARS = 62  # the search keeps them as bits
MOST_ZONES = 60  # likewise
LARGEST_S = 4e9  # beyond this, a float cannot hold a time to the checker's tolerance
_LARGEST = 1e15


def validate(problem: Problem, origin: str = "problem") -> None:
    """Raise every fault at once, each beginning with `origin`."""
    faults = [*_id_faults(problem), *_travel_faults(problem)]
    places = _places(problem)
    for number, van in enumerate(problem.fleet):
        key = f"vehicle_types[{number}]." if len(problem.fleet) > 1 else ""
        faults += [key + fault for fault in _van_faults(problem, van, places)]
    for stop in problem.stops:
        faults += [f"stop {stop.id!r}: {fault}" for fault in _stop_faults(problem, stop, places)]
    faults += _hub_faults(problem, places)
    if faults:
        raise InputError(*(f"{origin}: {fault}" for fault in faults))


def _places(problem: Problem) -> int:
    """Where a stop lies at its own row, the fault is a short matrix's and not the stop's."""
    default_rows = [row for row, stop in enumerate(problem.stops, start=1) if stop.place == row]
    return max(len(problem.travels[0].time_s), 1 + max(default_rows, default=0))


def _van_faults(problem: Problem, van: VehicleType, places: int) -> Iterator[str]:
    shift = van.shift
    if van.count < 1:
        yield f"vehicles is {van.count}; give 1 or more"
    yield from _dimension_faults("capacity", van.capacity, problem)
    limits = [("capacity", capacity) for capacity in van.capacity]
    limits += [(name, getattr(shift, name)) for name in ("max_duty_s", "regular_duty_s")]
    limits += [(name, getattr(van, name)) for name in ("max_distance_m", "max_drive_s", "max_stops")]
    yield from (f"{name} is {amount(limit)}; give 0 or more" for name, limit in limits if not limit >= 0)
    if shift.hours_s[0] == -inf:
        yield "depot_window_s has no start; give the earliest departure, such as 0"
    yield from _window_faults("depot_window_s", shift.hours_s)
    if not shift.latest_departure_s >= shift.hours_s[0]:
        yield f"latest_departure_s is {amount(shift.latest_departure_s)}; give a time within depot_window_s"
    prices = {f"unit_costs.{name}": price for name, price in asdict(van.costs).items()}
    for name, value in {"min_paid_s": shift.min_paid_s, "reload_s": van.reload_s, **prices}.items():
        yield from _amount_faults(name, value)
    for name, place in (("start", van.start), ("end", van.end), *(("reload_places", at) for at in van.reload_places)):
        yield from _place_faults(name, place, places)
    if not 0 <= van.travel < len(problem.travels):
        yield f"travel is {van.travel}; give 0, or from 1 on the number of one of other_travels"
    yield from _equipment_faults(problem, van)


def _equipment_faults(problem: Problem, van: VehicleType) -> Iterator[str]:
    if van.battery and van.battery.dimension >= len(problem.dimensions):
        yield f"battery.dimension is {van.battery.dimension}; give the number of one of the dimensions, from 0"
    if van.battery and van.battery.reserve_kwh + van.battery.used_kwh > van.battery.capacity_kwh:
        yield "battery.capacity_kwh is less than the reserve and what is used; raise it"
    yield from _zone_faults("zone_charges", range(len(van.zone_charges)))
    yield from _zone_faults("depot_zones", van.depot_zones)
    for number, rule in enumerate(van.shift.breaks):
        yield from (f"breaks[{number}].{fault}" for fault in _break_faults(rule))


def _hub_faults(problem: Problem, places: int) -> Iterator[str]:
    for number, hub in enumerate(problem.hubs):
        faults = [*_place_faults("place", hub.place, places), *_dimension_faults("capacity", hub.capacity, problem)]
        faults += _zone_faults("zones", hub.zones)
        if not all(room >= 0 for room in hub.capacity):
            faults.append("capacity is below 0; give 0 or more")
        if problem.hub_at(hub.place) is not hub:
            faults.append("place is that of an earlier hub; remove one")
        yield from (f"hubs[{number}].{fault}" for fault in faults)
    for van in problem.fleet:
        bases = {van.start, van.end, *van.reload_places}
        if len(bases) > 1 and any(map(problem.hub_at, bases)):
            yield f"{van.name or 'a type'} has a hub among several bases; let it start, reload and end at the hub"
    if problem.hubs and all(problem.hub_at(van.start) for van in problem.fleet):
        yield "all vehicles start at hubs; add one that brings the goods from a depot"


def _zone_faults(name: str, zones: Iterable[int]) -> Iterator[str]:
    if not all(0 <= zone < MOST_ZONES for zone in zones):
        yield f"{name} goes beyond the limit of {MOST_ZONES} zones, which are numbered from 0"


def _break_faults(rule: Break) -> Iterator[str]:
    yield from _amount_faults("duration_s", rule.duration_s)
    if not rule.within_s >= 0:
        yield f"within_s is {amount(rule.within_s)}; give 0 or more"
    if rule.within_s == inf and not rule.windows_s and not rule.unconditional:
        yield "within_s and windows_s are both missing; give one, to say when the break is due"
    for window_s in rule.windows_s:
        yield from _window_faults("windows_s", window_s)
        if not (rule.unconditional or np.isfinite(window_s).all()):
            yield "windows_s has an open side; give both, since the break is due in the window's middle"


def _stop_faults(problem: Problem, stop: Stop, places: int) -> Iterator[str]:
    for name in ("delivery", "pickup"):
        yield from _dimension_faults(name, getattr(stop, name), problem)
        for load in getattr(stop, name):
            yield from _amount_faults(name, load)
    yield from _amount_faults("service_s", stop.service_s)
    yield from _amount_faults("skip_cost", stop.skip_cost or 0)
    for soft_s, hard_s in stop.windows:
        yield from _window_faults("window_s", soft_s)
        if hard_s != soft_s:
            yield from _window_faults("hard_window_s", hard_s)
    if any(stop.barred_travels) and len(problem.travels) > _MOST_TRAVELS_WITH_BARS:
        yield f"barred_travels allows up to {_MOST_TRAVELS_WITH_BARS} travels; merge some"
    for travel in sorted(set().union(*stop.barred_travels) - set(range(len(problem.travels)))):
        yield f"barred_travels names {travel}; give a travel from 0 to {len(problem.travels) - 1}"
    if not -inf <= stop.goods_ready_s < LARGEST_S:
        yield f"goods_ready_s is {amount(stop.goods_ready_s)}; give seconds after midnight"
    yield from _place_faults("place", stop.place, places)
    yield from _place_faults("depot", stop.depot, places)
    yield from _zone_faults("charged_zones", set().union(*stop.charged_zones))
    if problem.hub_at(stop.depot):
        yield "depot is a hub, which holds no stock; name the depot that its goods come from"


def _dimension_faults(name: str, load: tuple[float, ...], problem: Problem) -> Iterator[str]:
    if len(load) != len(problem.dimensions):
        yield f"{name} has {len(load)} amounts; give {len(problem.dimensions)}, one for each of the dimensions"


def _place_faults(name: str, place: int | None, places: int) -> Iterator[str]:
    if place is not None and not 0 <= place < places:
        yield f"{name} is {place}; give a row of the matrices, from 0 to {places - 1}"


def _amount_faults(name: str, value: float) -> Iterator[str]:
    if not 0 <= value < _LARGEST:
        yield f"{name} is {amount(value)}; give a number from 0 to {_LARGEST:g}"


def _window_faults(name: str, window: Window) -> Iterator[str]:
    start_s, end_s = window
    shown = f"[{amount(start_s)}, {amount(end_s)}]"
    if not (-inf <= start_s < LARGEST_S and -LARGEST_S < end_s <= inf):
        yield f"{name} is {shown}; give seconds after midnight"
    elif start_s > end_s:
        yield f"{name} is {shown}, which ends before it starts; add 86400 to an end on the next day"


def _travel_faults(problem: Problem) -> Iterator[str]:
    if any(later_s <= earlier_s for earlier_s, later_s in pairwise(problem.changes_s)):
        yield "the periods are out of order; give each a later from_s than the one before"
    for period, from_s in enumerate(problem.changes_s):
        if not abs(from_s) < LARGEST_S:
            yield f"periods[{period}].from_s is {amount(from_s)}; give seconds after midnight"
    size = _places(problem)
    for number, travel in enumerate(problem.travels):
        key = f"other_travels[{number - 1}]." if number else ""
        later = [] if travel.later_time_s is None else list(travel.later_time_s)
        matrices = {"time_s": travel.time_s, "distance_m": travel.distance_m}
        matrices |= {f"periods[{period}].time_s": time_s for period, time_s in enumerate(later)}
        matrices |= {} if travel.driving_s is None else {"driving_s": travel.driving_s}
        for name, matrix in matrices.items():
            yield from _matrix_faults(key + name, matrix, size, len(problem.stops))
        for period, time_s in enumerate(later):
            if time_s.shape == travel.time_s.shape and (np.isinf(time_s) != np.isinf(travel.time_s)).any():
                name = f"{key}periods[{period}].time_s"
                yield f"{name} has null at other entries than time_s; a path exists all day or never"


def _matrix_faults(name: str, matrix: Floats, size: int, stops: int) -> Iterator[str]:
    if matrix.shape != (size, size):
        shape = " × ".join(map(str, matrix.shape))
        yield f"{name} is {shape}, but the depot and {stops} stops need {size} × {size}"
    elif len(bad := np.argwhere(~(matrix >= 0))):
        row, column = bad[0]
        others = f" (and {len(bad) - 1} more entries)" if len(bad) > 1 else ""
        yield f"{name}[{row}][{column}] is {amount(matrix[row, column])}{others}; give 0 or more, or null for no path"


def _id_faults(problem: Problem) -> Iterator[str]:
    counts = Counter(stop.id for stop in problem.stops)
    faults = [f"{n} stops have the id {order!r}; give each its own" for order, n in counts.items() if n > 1]
    faults += [
        f"stop {stop.id!r}: from is {stop.source!r}, which is no stop's id"
        for stop in problem.stops
        if stop.source is not None and stop.source not in counts
    ]
    yield from faults
    if not faults:
        rooted = {index for group in problem.groups() for index in group}
        if circle := [repr(order) for order, index in problem.indices().items() if index not in rooted]:
            yield f"the from of stops {', '.join(circle[:5])} leads in a circle; one of them must load at the depot"
