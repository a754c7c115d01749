"""How many vehicles a link holds before its queue blocks the links behind it.

A junction may consist of links that hold a car or two, and a whole wait at red is spent on one link. They would lock
the map at its usual load. So such a link is stretched in SUMO, and driven as much faster.
"""

from functools import lru_cache

import numpy as np

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.traffic.capacity import LANE_PER_H
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.queues import USABLE_CAPACITY, queue_wait_s

_CAR_M = 7.5  # with its gap, in a queue
_LEAST_VEHICLES = 5
_TIMES_THE_USUAL = 2  # the vehicles that a link holds on average in its busiest hour
_MOST_PASSING_SHARE = 0.7  # of a headway


def vehicle_m(city: TrafficModel) -> float:
    """A sample's random queues have 1 / √k of the vehicles, and so keep their length."""
    return _CAR_M / city.room * float(np.sqrt(city.sample))


@lru_cache(maxsize=4)
def link_stretch(city: TrafficModel) -> Floats:
    """Each link's length and speed in SUMO, over its own."""
    network, demand = city.network, city.demand
    if not (city.has_fitted_capacities and isinstance(demand, Demand)):
        return np.ones(network.size)
    flow_per_h, lanes, car_m = demand.flows_per_h(network), demand.lanes(network), _CAR_M / city.room
    time_s = network.driving_s + network.mean_over_turns(network.turn_wait_s) + demand.friction_s
    time_s = time_s + queue_wait_s(flow_per_h, USABLE_CAPACITY * demand.capacity_per_h(network))
    needed_m = _TIMES_THE_USUAL * car_m * (flow_per_h * time_s).max(axis=0) / HOUR_S + _LEAST_VEHICLES * vehicle_m(city)
    # SUMO adds the time in which a vehicle passes to each headway, so it must be shorter than one.
    for_headway = car_m / network.speed_m_s * LANE_PER_H * lanes / HOUR_S / _MOST_PASSING_SHARE
    return (np.maximum.reduce([needed_m / network.length_m, lanes, for_headway]) / network.lanes).round(2)


def true_distance_share(city: TrafficModel) -> float:
    """Of the distance that SUMO reports for all trips."""
    if not isinstance(city.demand, Demand):
        return 1
    driven_m = (city.settled or city.demand).flows_per_h(city.network).sum(axis=0) * city.network.length_m
    return float(driven_m.sum() / (driven_m @ link_stretch(city))) if driven_m.any() else 1
