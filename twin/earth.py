"""Distances on the ground."""

import math

import numpy as np

from twin.arrays import Floats

METRES_PER_DEGREE = math.radians(6_371_000)  # of latitude


def crow_distance_m(lon: Floats, lat: Floats, to_lon: Floats | float, to_lat: Floats | float) -> Floats:
    """The straight distance, good to a fraction of a per cent across a city."""
    east_deg = ((to_lon - lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    return METRES_PER_DEGREE * np.hypot(east_deg, to_lat - lat)
