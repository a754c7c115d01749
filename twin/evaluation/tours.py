"""A plan as the evaluators drive it, and the one rule by which they start a service."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import simpy

from twin.network import Network, Positions
from twin.routing import Plan, Stop
from twin.traffic import Leg


@dataclass(frozen=True)
class Place:
    link: int
    fraction: float


@dataclass(frozen=True)
class Call:
    stop: Stop
    place: Place
    planned_start_s: float
    not_before_s: float
    service_s: float

    def start_s(self, arrival_s: float) -> float:
        return max(arrival_s, self.not_before_s)


@dataclass(frozen=True, eq=False)
class Tour:
    """One van's day. There is one more leg than there are calls: the last leads back to the depot."""

    policy: str
    vehicle: int
    depot: Place
    planned_depart_s: float
    depart_s: float
    calls: tuple[Call, ...]
    legs: tuple[Leg, ...]


@dataclass
class Log:
    """What happened to a tour: the arrival at the end of each leg, NaN where the van did not get there."""

    tour: Tour
    arrivals_s: list[float] = field(default_factory=list)
    teleports: int = 0

    def __post_init__(self) -> None:
        self.arrivals_s = self.arrivals_s or [math.nan] * len(self.tour.legs)

    def departures_s(self) -> list[float]:
        """When the van set out on each leg."""
        calls = zip(self.tour.calls, self.arrivals_s, strict=False)
        return [self.tour.depart_s, *(call.start_s(arrival_s) + call.service_s for call, arrival_s in calls)]


def tours_of(
    policy: str, plan: Plan, stops: Sequence[Stop], positions: Positions, network: Network, *, waits: bool = True
) -> list[Tour]:
    """The tours of a plan with links. Position 0 is the depot's, and the stops' follow.

    A van that `waits` starts no service before the window opens, unless the plan says so.
    """
    depot, *places = map(Place, positions.link.tolist(), positions.fraction.tolist())
    known = {stop.id: (stop, place) for stop, place in zip(stops, places, strict=True)}
    tours = []
    for route in plan.routes:
        calls = []
        for visit in route.stops:
            stop, place = known[visit.id]
            not_before_s = min(visit.start_s, stop.window_s[0]) if waits else -math.inf
            calls.append(Call(stop, place, visit.start_s, not_before_s, stop.service_s))
        ends = [depot, *(call.place for call in calls), depot]
        paths = [*(visit.links for visit in route.stops), route.return_links]
        legs = tuple(
            Leg.along(network, np.array([network.index_of[link] for link in path]), start.fraction, end.fraction)
            for path, start, end in zip(paths, ends, ends[1:], strict=False)
        )
        tours.append(Tour(policy, route.vehicle, depot, route.depart_s, route.depart_s, tuple(calls), legs))
    return tours


def queue_at_docks(tours: Sequence[Tour], docks: int, loading_s: float) -> list[Tour]:
    """One policy's tours, delayed where a van finds no dock free in time to be loaded by its planned departure."""
    clock = simpy.Environment(min((tour.planned_depart_s for tour in tours), default=0) - loading_s)
    dock = simpy.Resource(clock, docks)
    loaded_s: dict[Tour, float] = {}

    def load(tour: Tour) -> simpy.events.ProcessGenerator:
        yield clock.timeout(tour.planned_depart_s - loading_s - clock.now)
        with dock.request() as turn:
            yield turn
            yield clock.timeout(loading_s)
        loaded_s[tour] = clock.now

    for tour in tours:
        clock.process(load(tour))
    clock.run()
    return [replace(tour, depart_s=loaded_s[tour]) for tour in tours]


def vary_services(tours: Sequence[Tour], order_ids: Sequence[str], cv: float, seed: Sequence[int]) -> list[Tour]:
    """Draw one day's service times, lognormal about the planned ones. An order takes as long under every policy."""
    if cv == 0:
        return list(tours)
    factors = mean_one_lognormal(cv, np.random.default_rng(seed).normal(size=len(order_ids)))
    factor_of = dict(zip(order_ids, factors.tolist(), strict=True))
    return [
        replace(tour, calls=tuple(replace(c, service_s=c.stop.service_s * factor_of[c.stop.id]) for c in tour.calls))
        for tour in tours
    ]


def mean_one_lognormal(cv: np.ndarray | float, normal: np.ndarray | float) -> np.ndarray:
    variance = np.log1p(np.square(cv))
    return np.exp(np.sqrt(variance) * normal - variance / 2)
