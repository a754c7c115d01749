"""The network of cargo bikes, and their times on it. They wait at signals but pass queues, so no hour is slower.

`benchmarks/vehicles.py` fits the losses to SUMO's microscopic bicycles. docs/fleets.md has the sources.
"""

from dataclasses import fields
from typing import Any

import numpy as np

from twin.network.model import Network, RoadClass

CRUISING_KMH = 18
_UNSTEADINESS = 1.06  # fitted: the time of a link over that at a steady speed
_GIVE_WAY_S = 0.8  # fitted. At signals, the fit gives bikes the loss that the network has for cars
_PARKING_S = 20  # assumed: to set off, and to stand the bike at the door


class CycleNetwork(Network):
    """Its `driving_s` and `turn_delay_s` are the times of every hour and day."""


def for_bicycles(ways: Network, cruising_kmh: float) -> CycleNetwork:
    """From the links that admit them."""
    is_signalled = ~np.isnan(ways.turn_green_share)
    changed: dict[str, Any] = {
        "speed_m_s": np.minimum(ways.speed_m_s, cruising_kmh / 3.6) / _UNSTEADINESS,
        "turn_delay_s": np.where(is_signalled, ways.turn_delay_s, _GIVE_WAY_S * (ways.turn_delay_s > 0)),
        "link_rules": np.zeros_like(ways.link_rules),  # they bind motor vehicles
        "road_class": np.full_like(ways.road_class, RoadClass.LOCAL),  # a bike is wheeled across any street
        "lanes": np.ones_like(ways.lanes),
        "trip_ends_s": _PARKING_S,
    }
    return CycleNetwork(**{field.name: getattr(ways, field.name) for field in fields(ways)} | changed)
