"""How long vehicles queue, by formula: for the drivers' choice of route, and to make a sample queue like the whole."""

import numpy as np

from twin.arrays import Floats
from twin.clock import HOUR_S

USABLE_CAPACITY = 0.95  # in SUMO, the junction ahead takes the rest


def queue_wait_s(flow_per_h: Floats, capacity_per_h: Floats, bunching: float = 1) -> Floats:
    """The mean wait over one hour of random arrivals that are served at even intervals.

    Akçelik's formula (1991): the M/D/1 queue's wait at light loads, and that of a growing queue past the capacity.
    `bunching` is the variance of the arrivals over that of random ones.
    """
    load = flow_per_h / capacity_per_h
    return HOUR_S / 4 * (load - 1 + np.sqrt((load - 1) ** 2 + 4 * bunching * load / capacity_per_h))
