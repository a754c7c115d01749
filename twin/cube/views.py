"""What planners take from the cube: link times, their spread, and the turns that go with them."""

from dataclasses import replace

import numpy as np
import xarray as xr

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.network import Network
from twin.traffic import Variability, modelled_hours, overlap_s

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


def spread_of(cube: xr.Dataset) -> Variability:
    return Variability.from_json(cube.attrs.get("spread", "{}"))


def spread_source(cube: xr.Dataset) -> str:
    """One of "learned", "learned within days", "assumed" or, of a user's own model alone, "simulated"."""
    return str(cube.attrs.get("spread_source", "assumed"))


def is_learned(cube: xr.Dataset) -> bool:
    return "turn_delay_s" in cube


def least_s(cube: xr.Dataset) -> Floats:
    """By link, without its turn: no sampled trip is quicker. A learned time is a mean, so a trip may undercut it."""
    return (cube["free_s"] - cube["turn_s"]).to_numpy() * (0.5 if is_learned(cube) else 1)


def network_of(network: Network, cube: xr.Dataset) -> Network:
    """The network whose turns go with the cube's times."""
    if is_learned(cube):
        turn_s = cube["turn_delay_s"].to_numpy().astype(float)
        return replace(network, turn_delay_s=turn_s, trip_ends_s=float(cube.attrs["trip_ends_s"]))
    if cube.attrs["days"] == 0:  # a measured time is that of all turns alike
        return replace(network, turn_delay_s=cube["turn_s"].to_numpy().astype(float)[network.turn_from])
    return network
