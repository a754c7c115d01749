"""A problem as the paper states it, and the names of whatever lies beyond that."""

from dataclasses import dataclass
from math import inf

import numpy as np

from twin.arrays import Bools, Floats
from twin.errors import InputError
from twin.routing.problem import Problem, Stop
from twin.routing.rule import UnitCosts, Window


@dataclass(frozen=True, eq=False)
class PaperProblem:
    """Index 0 of the matrices is the depot and `stops[k]` is index k + 1. Loads have one dimension."""

    time_s: Floats
    distance_m: Floats
    has_path: Bools
    vehicles: int
    capacity: float
    depot_window_s: Window
    horizon_s: float
    stops: tuple[Stop, ...]
    sources: list[int]  # for each index, the index where its delivery is loaded
    unit_costs: UnitCosts


def as_in_paper(problem: Problem) -> PaperProblem:
    if beyond := _beyond_the_paper(problem):
        raise InputError(
            f"The exact solver takes the paper's model, which has no {', '.join(beyond)}; use the default search."
        )
    [van], indices = problem.fleet, problem.indices()
    travel, places = problem.travels[van.travel], np.array([van.start, *(stop.place for stop in problem.stops)])
    pairs, stays = np.ix_(places, places), places[:, None] == places
    return PaperProblem(
        np.where(stays, 0, travel.time_s[pairs]),
        np.where(stays, 0, travel.distance_m[pairs]),
        travel.has_path()[pairs],
        van.count,
        van.capacity[0],
        van.shift.hours_s,
        problem.horizon_s(),
        problem.stops,
        [0, *(0 if stop.source is None else indices[stop.source] + 1 for stop in problem.stops)],
        van.costs,
    )


def _beyond_the_paper(problem: Problem) -> list[str]:
    vans, stops = problem.fleet, problem.stops
    uses = {
        "types of vehicle": len(vans) > 1,
        "loads in several dimensions": len(problem.dimensions) != 1,
        "times that vary over the day": problem.changes_s,
        "price on duty": any(van.costs.duty_s for van in vans),
        "price on overtime": any(van.costs.overtime_s and van.shift.regular_duty_s < inf for van in vans),
        "limit on duty": any(van.shift.max_duty_s < inf for van in vans),
        "latest departure": any(van.shift.latest_departure_s < inf for van in vans),
        "breaks": any(van.shift.breaks for van in vans),
        "shared vans": any(van.turnaround_s is not None for van in vans),
        "reloads": any(van.reload_places for van in vans),
        "routes that end elsewhere": any(van.start is None or van.start != van.end for van in vans),
        "limits on distance, driving or stops": any(
            min(van.max_distance_m, van.max_drive_s, van.max_stops) < inf for van in vans
        ),
        "setup times at shared places": any(stop.setup_s for stop in stops),
        "batteries": any(van.battery for van in vans),
        "charges for zones": any(any(van.zone_charges) for van in vans),
        "hubs": problem.hubs,
        "skills": any(stop.skills for stop in stops),
        "pinned orders": any(stop.vehicle is not None for stop in stops),
        "orders with several windows": any(stop.other_windows for stop in stops),
        "barred windows": any(any(stop.barred_travels) for stop in stops),
        "orders that may be skipped": any(stop.skip_cost is not None for stop in stops),
        "goods that are ready later or lie at one depot": any(
            stop.goods_ready_s > -inf or stop.depot is not None for stop in stops
        ),
    }
    return [name for name, is_used in uses.items() if is_used]
