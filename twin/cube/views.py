"""The link times that planners take from the cube."""

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.traffic import modelled_hours, overlap_s

_PEAK_S = (15 * HOUR_S, 18 * HOUR_S)  # the paper's


def period_of(cube: xr.Dataset) -> tuple[float, float] | None:
    """That of the user's own model. Any other cube covers the whole day."""
    return (float(cube.attrs["period_s"][0]), float(cube.attrs["period_s"][1])) if "period_s" in cube.attrs else None


def peak_of(cube: xr.Dataset) -> tuple[float, float]:
    """The afternoon peak, as far as it is modelled. A user's model of other hours is all peak."""
    begin_s, end_s = period_of(cube) or _PEAK_S
    within_s = max(begin_s, _PEAK_S[0]), min(end_s, _PEAK_S[1])
    return within_s if within_s[0] < within_s[1] else (begin_s, end_s)


def link_means_s(cube: xr.Dataset) -> Floats:
    """By link and hour, without the turn at the link's end: a path counts the turns that it takes."""
    return np.maximum(cube["mean_s"].to_numpy().astype(float) - cube["turn_s"].to_numpy()[:, None], 0)


def daily_mean_s(cube: xr.Dataset, hours_s: tuple[float, float]) -> Floats:
    """Each link's mean time over the fleet's hours, without its turn."""
    weights = overlap_s(np.array(hours_s[:1]), np.array(hours_s[1:]), HOUR_S)[0]
    return np.average(link_means_s(cube), axis=1, weights=weights)  # BLAS would round by its thread count


def peak_deviation_s(cube: xr.Dataset, hours_s: tuple[float, float]) -> Floats:
    """How far each link's longest time in the peak lies above its daily mean."""
    hours = np.flatnonzero(modelled_hours(peak_of(cube)))
    longest_s = cube["max_s"].sel(hour=hours).max("hour").to_numpy() - cube["turn_s"].to_numpy()
    return np.maximum(longest_s - daily_mean_s(cube, hours_s), 0)
