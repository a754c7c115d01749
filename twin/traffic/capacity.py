"""How many vehicles an hour the links carry."""

import numpy as np

from twin.arrays import Floats, Ints
from twin.network import Network

LANE_PER_H = 1900.0  # saturation flow
_USABLE_AT_SIGNAL = 0.9
_USABLE_ELSEWHERE = 0.7
_LOCAL_SHARE = 0.6  # parked cars and side streets
_LEAST_SIGNAL_PER_H = 300
_BESIDE_CLOSED_LANE = 0.75  # assumed: drivers merge and slow down, so an open lane carries this share of its usual flow


def map_capacity_per_h(network: Network) -> Floats:
    """The most that each link passes, by its lanes and its share of green."""
    green_share = network.mean_over_turns(np.nan_to_num(network.turn_green_share, nan=1))
    return LANE_PER_H * network.lanes * np.where(network.has_signal, green_share, 1.0)


def practical_capacity_per_h(network: Network, extra_lanes: int = 0) -> Floats:
    """The flow that each link carries without a lasting queue, if main roads had `extra_lanes` more."""
    usable = np.where(network.has_signal, _USABLE_AT_SIGNAL, _USABLE_ELSEWHERE)
    return (
        map_capacity_per_h(network) * usable * np.where(network.is_main, 1 + extra_lanes / network.lanes, _LOCAL_SHARE)
    )


def open_share_of(lanes: int, closed: int) -> float:
    """Of a link's capacity, with some of its lanes closed."""
    return _BESIDE_CLOSED_LANE * (1 - closed / lanes)


def lanes_needed(network: Network, peak_per_h: Floats) -> Ints:
    """The map's lanes, or more where they cannot carry the flow: maps often lack lane counts."""
    return np.maximum(network.lanes, np.ceil(peak_per_h / (_USABLE_ELSEWHERE * LANE_PER_H)).astype(int))


def fitted_capacity_per_h(network: Network, lanes: Ints, peak_per_h: Floats, saturation: float) -> Floats:
    """Each signal passes its peak flow / `saturation`, as if timed for its traffic. Other links pass their lanes."""
    open_road_per_h = LANE_PER_H * lanes
    signal_per_h = np.clip(peak_per_h / saturation, _LEAST_SIGNAL_PER_H, open_road_per_h)
    return np.where(network.has_signal, signal_per_h, open_road_per_h)
