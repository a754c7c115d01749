"""The cube as it would be without some of its days, for cross-validation."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from twin.arrays import Floats


def without_days(cube: xr.Dataset, held_out: Sequence[int]) -> xr.Dataset:
    """Mean, deviation and maximum by link and hour, without the days of these indices.

    The scatter within a slot is not kept by day, so it stays that of all days.
    """
    every = range(cube.sizes["day"])
    mean_s, variance_s2, max_s = _moments(cube, [day for day in every if day not in held_out]) - _moments(cube, every)
    fold = cube.drop_dims("day")
    fold["mean_s"] = np.maximum(fold["mean_s"] + mean_s, np.minimum(fold["mean_s"], fold["free_s"]))
    fold["std_s"] = np.sqrt(
        np.maximum(fold["std_s"] ** 2 + variance_s2, np.minimum(fold["std_s"], fold["scatter_s"]) ** 2)
    )
    fold["max_s"] = np.maximum(fold["max_s"] + max_s, fold["mean_s"])
    return fold


def _moments(cube: xr.Dataset, days: Sequence[int]) -> Floats:
    """Mean, variance and maximum of the days' slots, by link and hour, reckoned as in the cube."""
    mean_s, square_s2, within_s2, max_s = np.zeros((4, cube.sizes["link"], 24))
    for day in days:
        slot_s = cube["day_s"][day].to_numpy().astype(float).reshape(24, -1, cube.sizes["link"]).T
        mean_s += slot_s.mean(axis=1) / len(days)
        square_s2 += slot_s.mean(axis=1) ** 2 / len(days)
        within_s2 += slot_s.var(axis=1) / len(days)
        max_s = np.maximum(max_s, slot_s.max(axis=1))
    between_s2 = (square_s2 - mean_s**2) * len(days) / max(len(days) - 1, 1)
    return np.stack([mean_s, within_s2 + between_s2, max_s])
