"""The cube as the street has it: the simulated one, with real trips' spread and with what was learned from them."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from twin.arrays import Floats, Ints
from twin.cube.alignment import Alignment
from twin.cube.dataset import CubeWriter, hourly_values
from twin.files import atomic
from twin.traffic import SLOTS, Variability

_SHORT_LINK_M = 50


class Corrections(NamedTuple):
    """What journeys taught, beside the spread."""

    alignment: Alignment
    turn_s: Floats  # by turn of the network
    ends_s: float
    journeys: Ints  # by link
    spread_source: str
    other_days: dict[str, list[float]]  # for each other kind of day that was seen, its factor by hour


def write_calibrated_cube(
    simulated: xr.Dataset, spread: Variability, corrections: Corrections | None, path: Path
) -> None:
    values, attributes = hourly_values(simulated), simulated.attrs | {"spread": spread.to_json()}
    attributes["spread_source"] = corrections.spread_source if corrections else "assumed"
    more: dict[str, np.ndarray] = {}
    if corrections:
        values |= _aligned(values, corrections.alignment)
        more = {"journeys": corrections.journeys, "turn_delay_s": corrections.turn_s}
        attributes |= {"trip_ends_s": corrections.ends_s, "other_days": json.dumps(corrections.other_days)}
    variance = (spread.shared_variance() + np.square(spread.trip_sd))[:, None]
    variance = variance + spread.short_trip_m / (values["length_m"] + _SHORT_LINK_M)
    assumed = _assumed_variance(spread, attributes["spread_source"], variance)
    more["simulated_std_s"] = values["std_s"]
    more["learned_std_s"] = np.sqrt((variance - assumed).clip(min=0)) * values["mean_s"]
    more["assumed_std_s"] = np.sqrt(assumed) * values["mean_s"]
    values["std_s"] = np.sqrt(values["std_s"] ** 2 + variance * values["mean_s"] ** 2)
    with atomic(path) as scratch:
        writer = CubeWriter(scratch, simulated["link"].coords)
        for day in simulated["day_s"]:
            writer.add_day(corrections.alignment.training_day_s(day.to_numpy()) if corrections else day.to_numpy())
        writer.finish(values | more, attributes)


def _assumed_variance(spread: Variability, source: str, variance: Floats) -> Floats:
    """By hour, or by hour and link."""
    if source == "assumed":
        return variance
    return spread.level_sd**2 + (source != "learned") * np.square(spread.strength)[:, None] * spread.day_sd**2


def _aligned(simulated: dict[str, np.ndarray], alignment: Alignment) -> dict[str, np.ndarray]:
    """Learned times hold the usual wait at a link's end. What a turn adds to that is kept by turn."""
    mean_s = alignment.wanted_s.reshape(24, -1, alignment.wanted_s.shape[1]).mean(axis=1)
    scale = alignment.kept * mean_s / simulated["mean_s"]
    return {
        "mean_s": mean_s,
        "std_s": scale * simulated["std_s"],
        "scatter_s": scale * simulated["scatter_s"],
        "max_s": mean_s + scale * (simulated["max_s"] - simulated["mean_s"]),
        "free_s": mean_s.min(axis=0),
        "turn_s": np.zeros(mean_s.shape[1]),
    }


def unchanging_cube(link_s: Floats, spread: Variability) -> xr.Dataset:
    """As much of a cube as trips are timed on, for links that take the same time at every hour of every day."""
    hourly_s, link_s = np.repeat(link_s[:, None], 24, axis=1), link_s.astype(np.float32)
    by_link = {"free_s": ("link", link_s), "turn_s": ("link", 0 * link_s)}
    by_hour = {"mean_s": (("link", "hour"), hourly_s), "scatter_s": (("link", "hour"), 0 * hourly_s)}
    by_slot = {"day_s": (("day", "slot", "link"), np.broadcast_to(link_s, (1, SLOTS, len(link_s))))}
    return xr.Dataset(
        by_link | by_hour | by_slot, attrs={"days": 1, "leg_scatter_factor": 1, "spread": spread.to_json()}
    )
