"""A problem cut down to the places that its stops and its fleet use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from twin.routing.plan import Reload, Route
from twin.routing.problem import Problem, Stop, Travel, Uncertainty, VehicleType


def places_used(problem: Problem) -> list[int]:
    of_vans = (place for van in problem.fleet for place in (van.start, van.end, *van.reload_places))
    return sorted({stop.place for stop in problem.stops} | {place for place in of_vans if place is not None})


def among_places(problem: Problem, places: Sequence[int], pace: float = 1) -> Problem:
    """With these places alone, numbered in this order. All driving takes `pace` times as long."""
    rows = np.ix_(places, places)
    row_of: Mapping[int | None, int] = {place: number for number, place in enumerate(places)}

    def travel(whole: Travel) -> Travel:
        later_s = None if whole.later_time_s is None else pace * whole.later_time_s[:, rows[0], rows[1]]
        driving_s = None if whole.driving_s is None else whole.driving_s[rows]
        return Travel(pace * whole.time_s[rows], whole.distance_m[rows], later_s, driving_s)

    def vehicle_type(van: VehicleType) -> VehicleType:
        reload_places = tuple(row_of[place] for place in van.reload_places)
        return replace(van, start=row_of.get(van.start), end=row_of.get(van.end), reload_places=reload_places)

    def depot(stop: Stop) -> int | None:
        return None if stop.depot is None else row_of.get(stop.depot, len(row_of))

    return replace(
        problem,
        travels=tuple(map(travel, problem.travels)),
        fleet=tuple(map(vehicle_type, problem.fleet)),
        stops=tuple(replace(stop, place=row_of[stop.place], depot=depot(stop)) for stop in problem.stops),
        hubs=tuple(replace(hub, place=row_of[hub.place]) for hub in problem.hubs if hub.place in row_of),
    )


def days_among_places(days: Uncertainty, places: Sequence[int]) -> Uncertainty:
    return replace(days, leg_factors=days.leg_factors.take(places, axis=1).take(places, axis=2))


def route_among_places(route: Route, places: Sequence[int]) -> Route:
    moved = (Reload(places.index(each.place)) if isinstance(each, Reload) else each for each in route.activities)
    return replace(route, activities=tuple(moved))
