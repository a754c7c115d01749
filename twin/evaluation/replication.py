"""One day as both evaluators are given it, and the journal that they make of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import simpy

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.evaluation.situation import Breakdown, Dispatcher
from twin.evaluation.tours import RIDING_SPREAD, Log, Tour
from twin.routing import Route, Stop, read_route, route_content
from twin.traffic import Pace, Slowdown

CAUSES = ("late", "early", "new order", "breakdown", "incident")  # of a re-plan


@dataclass(frozen=True, eq=False)
class Replication:
    """The morning's tours, once for each draw, with that day's service times. Each plan has the docks to itself."""

    tours: Sequence[Tour]
    until_s: float  # when the day is cut off
    docks: int | None = None
    loading_s: float = 0
    pace: Pace | None = None
    breakdowns: Sequence[Breakdown] = ()
    incidents: Sequence[Slowdown] = ()
    dispatchers: Mapping[str, Dispatcher] = field(default_factory=dict)  # of the policies whose plans may change
    draws: int = 1
    with_chance: Callable[[Tour], Tour] = replace  # gives a tour the service times and the residuals of its draw
    _factors: dict[Tour, Floats] = field(default_factory=dict, init=False)

    def paced_s(self, tour: Tour, number: int, depart_s: float, driven_s: float) -> float:
        """When a driver is at the next door, where a van would take `driven_s` but for the day's pace and its luck."""
        driven_s *= tour.roadway.slowness
        if self.pace is not None:
            if tour not in self._factors:
                self._factors[tour] = _factors_by_hour(self.pace, tour)
            driven_s *= self._factors[tour].item(number, int(depart_s // HOUR_S) % 24)
        return depart_s + driven_s + tour.walks_s[number]

    def ridden(self, clock: simpy.Environment, tour: Tour, number: int, depart_s: float) -> simpy.Event:
        """A bike's arrival. No traffic holds it up, so it is the same in both evaluators."""
        arrival_s = self.paced_s(tour, number, depart_s, tour.roadway.ridden_s(tour.legs[number]))
        return clock.timeout(max(arrival_s - clock.now, 0), arrival_s)

    def changed_tour(self, policy: str, draw: int, route: Route) -> Tour:
        return self.with_chance(replace(self.dispatchers[policy].tour(route), draw=draw))

    def left_out(self, policy: str, draw: int, order: str) -> "LeftOut":
        return LeftOut(policy, draw, *self.dispatchers[policy].forfeit(order, self.until_s))


def _factors_by_hour(pace: Pace, tour: Tour) -> Floats:
    """By leg and hour. NumPy gives all of a tour's in the time that it takes for a few single ones."""
    hours_s, scores = HOUR_S * np.arange(24.0), np.array(tour.residuals)[:, None]
    lengths_m = np.array([[leg.length_m] for leg in tour.legs])
    middles_m = np.array([[leg.middle_m] for leg in tour.legs])
    if tour.roadway.is_ridden:
        return RIDING_SPREAD.residual(lengths_m, hours_s, scores)
    return pace.shared(middles_m, hours_s) * pace.spread.residual(lengths_m, hours_s, scores)


class Replan(NamedTuple):
    """A dispatcher's answer that changed something."""

    policy: str
    draw: int
    time_s: float
    cause: str  # one of CAUSES
    vehicle: int  # that caused it, or 0
    order: str
    off_plan_s: float
    new_orders: int  # that got a van
    moved: int  # stops, to another van
    reordered: int  # stops that follow another on their own van
    vehicles: str  # whose routes changed


class LeftOut(NamedTuple):
    """An order that became known during the day, and that no van took."""

    policy: str
    draw: int
    stop: Stop
    cost: float


@dataclass(frozen=True, eq=False)
class Journal:
    logs: list[Log]
    replans: list[Replan] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def record(self, replication: Replication) -> dict[str, Any]:
        """For JSON. `read_journal` needs the same replication."""

        def whose(tour: Tour) -> dict[str, Any]:
            if tour.policy in replication.dispatchers and tour.route:
                return {"changed": [tour.policy, tour.draw, route_content(tour.route)]}
            return {"tour": numbers[tour]}

        numbers = {tour: number for number, tour in enumerate(replication.tours)}
        return {
            "logs": [[whose(log.tour), log.record()] for log in self.logs],
            "replans": self.replans,
            "left_out": [[order.policy, order.draw, order.stop.id] for order in self.left_out],
        }


def read_journal(record: dict[str, Any], replication: Replication) -> Journal:
    def tour_of(whose: dict[str, Any]) -> Tour:
        if "tour" in whose:
            return replication.tours[whose["tour"]]
        policy, draw, route = whose["changed"]
        return replication.changed_tour(policy, draw, read_route(route))

    return Journal(
        [Log(tour_of(whose), **times) for whose, times in record["logs"]],
        [Replan(*replan) for replan in record["replans"]],
        [replication.left_out(*order) for order in record["left_out"]],
    )
