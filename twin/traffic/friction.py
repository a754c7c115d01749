"""What slows a street beside the queues that SUMO simulates. It follows the load, the city's size and the centre."""

import numpy as np

from twin.arrays import Floats
from twin.network import Network, Physics
from twin.towns import residents_around
from twin.traffic.capacity import practical_capacity_per_h
from twin.traffic.demand import Demand
from twin.traffic.peaking import centrality

_USUAL_RESIDENTS = 2e6
_RESIDENTS_RANGE = (2e4, 1.5e7)  # no city of the fit is larger
_MOST_LOAD = 1.5
_FLOW_EXPONENT = 4  # as in the curve of the US Bureau of Public Roads
_BUSY_FROM = 0.25  # of its practical capacity: a quiet street takes many times its flow before it slows
MOST_FRICTION = 4  # times a link's running time: SUMO's capacity falls with the speed


def hourly_load(network: Network, demand: Demand, usual: Demand) -> Floats:
    """The metres driven in each hour, over those of the `usual` demand's peak hour."""
    driven_m, usual_m = (trips.flows_per_h(network) @ network.length_m for trips in (demand, usual))
    return np.minimum(driven_m / max(usual_m.max(), 1), _MOST_LOAD)


def friction_under(network: Network, demand: Demand, flow_per_h: Floats) -> Floats:
    """Under a what-if's flows, by hour and link. It grows with a power of each link's own flow."""
    usual_per_h, usual_s = demand.flows_per_h(network), demand.friction_s + np.zeros_like(flow_per_h)
    busy_per_h = np.maximum(usual_per_h.max(axis=0), _BUSY_FROM * practical_capacity_per_h(network))
    added = (flow_per_h / busy_per_h) ** _FLOW_EXPONENT - (usual_per_h / busy_per_h) ** _FLOW_EXPONENT
    return np.clip(usual_s + usual_s.max(axis=0) * added, 0, MOST_FRICTION * network.driving_s)


def residents_of(network: Network) -> float:
    return float(np.clip(residents_around(*network.to_lonlat(np.zeros(2))), *_RESIDENTS_RANGE))


def friction_of(network: Network, physics: Physics, load: Floats, residents: float) -> Floats:
    """In seconds, by hour and link."""
    share = physics.friction * (residents / _USUAL_RESIDENTS) ** physics.size_exponent
    share *= physics.centre_factor ** (centrality(network) - 0.5)
    empty_s = network.driving_s + network.mean_over_turns(network.turn_wait_s)
    return np.minimum(np.outer(load, share * empty_s), MOST_FRICTION * network.driving_s)
