"""What would let in an order that found no room. Each remedy is shown by a plan that serves it under that change."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from twin.routing.pins import is_one_van, without_pin
from twin.routing.plan import Route, served_on
from twin.routing.problem import OPEN, Problem, Stop, VehicleType

NO_ROOM = "no van was found with room and time for it beside the other orders"
_TRIES = 20  # each shakes the plan a little, and offers a place to every order that is left out
_MOST_TYPES_NAMED = 4


def explain_no_room(problem: Problem, routes: Sequence[Route], impossible: set[int]) -> dict[int, str]:
    """Reasons by index, for the required stops that are neither on these routes nor impossible."""
    served = served_on(routes)
    left_out = [index for index, stop in enumerate(problem.stops) if stop.id not in served and stop.skip_cost is None]
    remedies: dict[int, list[str]] = {index: [] for index in left_out if index not in impossible}
    for remedy, eased in _changes(problem, set(remedies)) if remedies else ():
        for index in remedies.keys() & _served_under(eased, routes):
            remedies[index].append(remedy)
    return {index: _reason(changes) for index, changes in remedies.items()}


def _reason(remedies: list[str]) -> str:
    if not remedies:
        return f"{NO_ROOM}, and no single change was found that lets it in"
    return f"{NO_ROOM}; it would fit with {', or with '.join(remedies)}"


def _changes(problem: Problem, left_out: set[int]) -> Iterator[tuple[str, Problem]]:
    def with_all_vans(change: Callable[[VehicleType], VehicleType]) -> Problem:
        return replace(problem, fleet=tuple(map(change, problem.fleet)))

    def enlarged(van: VehicleType) -> VehicleType:
        return van if is_one_van(van) or not van.count else replace(van, count=van.count + len(left_out))

    def with_those_left_out(change: Callable[[Stop], Stop]) -> Problem:
        stops = (change(stop) if index in left_out else stop for index, stop in enumerate(problem.stops))
        return replace(problem, stops=tuple(stops))

    types = [(number, van) for number, van in enumerate(problem.fleet) if van.count and not is_one_van(van)]
    changes = {"more vans": with_all_vans(enlarged)} if not 1 < len(types) <= _MOST_TYPES_NAMED else {}
    for number, van in types if not changes else ():
        fleet = (*problem.fleet[:number], enlarged(van), *problem.fleet[number + 1 :])
        changes[f"more of {van.name or f'type {number + 1}'}"] = replace(problem, fleet=fleet)
    changes |= {
        "more capacity": with_all_vans(lambda van: replace(van, capacity=(inf,) * len(van.capacity))),
        "a wider hard window": with_those_left_out(_at_any_time),
        "a free choice of its van": with_those_left_out(without_pin),
        "a higher limit on duty": with_all_vans(lambda van: replace(van, shift=replace(van.shift, max_duty_s=inf))),
        "a later end of the day": with_all_vans(_with_open_end),
        "a higher limit on stops": with_all_vans(lambda van: replace(van, max_stops=inf)),
        "a larger battery": with_all_vans(lambda van: replace(van, battery=None)),
        "a higher limit on driving": with_all_vans(lambda van: replace(van, max_distance_m=inf, max_drive_s=inf)),
    }
    for remedy, eased in changes.items():
        if (eased.fleet, eased.stops) != (problem.fleet, problem.stops):
            yield remedy, eased


def _at_any_time(stop: Stop) -> Stop:
    return replace(stop, hard_window_s=OPEN) if not stop.barred_travels else stop


def _with_open_end(van: VehicleType) -> VehicleType:
    return replace(van, shift=replace(van.shift, hours_s=(van.shift.hours_s[0], inf)))


def _served_under(problem: Problem, routes: Sequence[Route]) -> set[int]:
    """By a plan that grows out of these routes, and serves more than they do."""
    from twin.routing.scheduling import visits_along
    from twin.routing.search.building import build_model
    from twin.routing.search.chain import Chain, stops_on

    model = build_model(problem)
    chain = Chain(model, [visits_along(problem, model, route) for route in routes], seed=0)
    absent = chain.best.absent
    for _ in range(_TRIES):
        chain.construct()
        if not chain.best.absent:
            break
    if chain.best.absent >= absent:
        return set()
    return set((np.asarray(stops_on(model, chain.best.routes)) - model.first_stop).tolist())
