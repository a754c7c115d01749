"""The day's work, which every policy plans: orders, their places and the fleet."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from twin.arrays import Ints
from twin.clock import HOUR_S
from twin.network import Network, Positions
from twin.paths import Legs
from twin.routing import Plan, Problem, Route, Stop, UnitCosts


@dataclass(frozen=True, eq=False)
class Job:
    network: Network
    stops: tuple[Stop, ...]
    positions: Positions  # the depot's, then each stop's
    vehicles: int
    capacity: float
    hours_s: tuple[float, float]

    def problem(self, legs: Legs, costs: UnitCosts) -> Problem:
        return Problem(legs.time_s, legs.distance_m, self.vehicles, self.capacity, self.hours_s, self.stops, costs)

    def leg_hours(self) -> Ints:
        """The hour of entry i→j: the middle of i's window or, from the depot, of j's."""
        windows_s = np.clip([self.hours_s, *(stop.window_s for stop in self.stops)], *self.hours_s)
        hour = (windows_s.mean(axis=1) // HOUR_S).astype(int) % 24
        hours = np.repeat(hour[:, None], len(hour), axis=1)
        hours[0] = hour
        return hours

    def with_links(self, plan: Plan, legs: Legs) -> Plan:
        index_of = {stop.id: index for index, stop in enumerate(self.stops, start=1)}

        def linked(route: Route) -> Route:
            ends = [0, *(index_of[visit.id] for visit in route.stops), 0]
            *paths, back = (tuple(self.network.link_id[legs.links(*leg)].tolist()) for leg in pairwise(ends))
            visits = tuple(replace(visit, links=path) for visit, path in zip(route.stops, paths, strict=True))
            return replace(route, stops=visits, return_links=back)

        return replace(plan, routes=tuple(map(linked, plan.routes)))


def stops_of(orders: pd.DataFrame, *, early_tolerance_s: float, late_tolerance_s: float) -> tuple[Stop, ...]:
    """An order without hard limits of its own takes its window, widened by the tolerances."""
    hard_start_s = orders["hard_start_s"].fillna(orders["window_start_s"] - early_tolerance_s)
    hard_end_s = orders["hard_end_s"].fillna(orders["window_end_s"] + late_tolerance_s)
    return tuple(
        Stop(
            id=order["id"],
            delivery=order["delivery"],
            pickup=order["pickup"],
            service_s=order["service_s"],
            window_s=(order["window_start_s"], order["window_end_s"]),
            hard_window_s=(order["hard_start_s"], order["hard_end_s"]),
            source=order["from"] or None,
        )
        for order in orders.assign(hard_start_s=hard_start_s, hard_end_s=hard_end_s).to_dict("records")
    )
