"""Drivers who hear of an incident, and go round it where that is quicker."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twin.clock import HOUR_S
from twin.traffic.capacity import open_share_of
from twin.traffic.day import Day, Diversion
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.queues import queue_wait_s

_WORTH_TELLING_S = 60


def with_diversions(city: TrafficModel, day: Day) -> Day:
    """`day` has only its incidents so far. Regular drivers know of a roadwork, and have settled on new routes."""
    if not isinstance(city.demand, Demand):
        return day
    return replace(day, diversions=tuple(d for d in _delays(city, city.demand, day) if d.delay_s > _WORTH_TELLING_S))


def _delays(city: TrafficModel, demand: Demand, day: Day) -> Iterator[Diversion]:
    """The mean delay of each incident, if nobody avoided it."""
    network = city.network
    for slowdown in day.slowdowns:
        [link] = slowdown.links
        delay_s = network.driving_s[link] * (1 / slowdown.speed_factor - 1)
        yield Diversion(link, slowdown.start_s, slowdown.end_s, float(delay_s))
    if not day.lane_closures:
        return
    flow_per_h = demand.flows_per_h(network)
    capacity_per_h = demand.capacity_per_h(network)
    lanes = demand.lanes(network)
    for closure in day.lane_closures:
        link, hour = closure.link, int(closure.start_s // HOUR_S) % 24
        capacities_per_h = capacity_per_h[link] * np.array([open_share_of(lanes[link], closure.lanes), 1])
        closed_s, usual_s = queue_wait_s(day.demand_by_hour[hour] * flow_per_h[hour, link], capacities_per_h)
        hours = min((closure.end_s - closure.start_s) / HOUR_S, 1)
        yield Diversion(link, closure.start_s, closure.end_s, float(hours * (closed_s - usual_s)))
