"""The training days in memory, as a usual day and each day's anomaly. Sampled days are blends of those anomalies."""

import math

import numpy as np
import xarray as xr
from numba import njit

from twin.arrays import Floats, Ints
from twin.compiling import compile_and_keep
from twin.cube.views import least_s, period_of
from twin.traffic import SLOT_S, SLOTS

SHIFT_SLOTS = 1800 // SLOT_S
_SHIFTS = 2 * SHIFT_SLOTS + 1


class LinkDays:
    """Of all links, or of some. `row` gives a link's place in the arrays."""

    def __init__(self, cube: xr.Dataset, links: Ints | None = None) -> None:
        chosen = slice(None) if links is None else np.unique(links)
        self.days, self.least_s = cube.sizes["day"], least_s(cube)[chosen].astype(float)
        self.row = np.zeros(cube.sizes["link"], np.int32)
        self.row[chosen] = np.arange(len(self.least_s))
        self.anomaly_s = np.empty((len(self.least_s), SLOTS, self.days), np.float32)
        for day in range(self.days):
            self.anomaly_s[:, :, day] = cube["day_s"][day].to_numpy()[:, chosen].T
        self.period_s = period_of(cube)
        # A user's model of an hour or two fills and empties, so its delays belong to their moments.
        self.shift_slots = 0 if self.period_s else SHIFT_SLOTS
        self.usual_s = _centre(self.anomaly_s)  # [row, slot]
        self.scatter_s2 = cube["scatter_s"].to_numpy()[chosen] ** 2 * np.float32(cube.attrs["leg_scatter_factor"])

    @property
    def anomaly_scale(self) -> float:
        """A new day lies this much further from the mean of a few days than they do themselves."""
        return math.sqrt((self.days + 1) / max(self.days - 1, 1))

    def blend(self, seed: int, day: int) -> Floats:
        """A sampled day's weights on the anomalies: two whole days, each shifted by up to half an hour.

        The squared weights sum to 1, so the covariance between all links and hours is that of the days.
        """
        rng, weights = np.random.default_rng([seed, day]), np.zeros((_SHIFTS, self.days), np.float32)
        angle = rng.uniform(0, math.pi / 2)
        for weight in (math.cos(angle), math.sin(angle)):
            shift = SHIFT_SLOTS - self.shift_slots + rng.integers(2 * self.shift_slots + 1)
            drawn = rng.integers(self.days)
            if weights[shift, drawn]:  # added to itself, an anomaly would be too large
                drawn = (drawn + 1) % self.days
            weights[shift, drawn] += weight * self.anomaly_scale
        return weights.ravel()

    def training_day(self, index: int) -> Floats:
        """The weights that give this day as it was."""
        weights = np.zeros((_SHIFTS, self.days), np.float32)
        weights[SHIFT_SLOTS, index] = 1
        return weights.ravel()

    def drive(
        self, starts: Ints, rows: Ints, driven: Floats, turn_s: Floats, depart_s: Floats
    ) -> tuple[Floats, Floats]:
        """For paths that are stored end to end: each one's usual time, and its anomalies, to be weighted."""
        return _drive(self.usual_s, self.anomaly_s, starts, rows, driven, turn_s, depart_s)

    def time_s(self, rows: Ints, driven: Floats, turn_s: Floats, depart_s: float, weights: Floats) -> float:
        """Of one path, on the day with these weights."""
        return float(_time_s(self.usual_s, self.anomaly_s, rows, driven, turn_s, depart_s, weights))


@compile_and_keep
def _centre(times_s: Floats) -> Floats:
    """Take off the mean over the days, and return it. NumPy is slow along so short an axis."""
    means_s = np.empty(times_s.shape[:2], np.float32)
    for row, slot in np.ndindex(means_s.shape):
        means_s[row, slot] = times_s[row, slot].mean()
        for day in range(times_s.shape[2]):
            times_s[row, slot, day] -= means_s[row, slot]
    return means_s


@njit(inline="always")
def _entered(usual_s: Floats, row: int, at_s: float) -> tuple[float, int]:
    """A link's usual time, interpolated as in `Leg.arrival_s`, and the slot."""
    position = at_s / SLOT_S + (SLOTS - 0.5)
    slot = int(position)
    before_s, after_s = usual_s[row, slot % SLOTS], usual_s[row, (slot + 1) % SLOTS]
    return before_s + (position - slot) * (after_s - before_s), int(position + 0.5)


@compile_and_keep
def _time_s(
    usual_s: Floats, anomaly_s: Floats, rows: Ints, driven: Floats, turn_s: Floats, depart_s: float, weights: Floats
) -> float:
    """As `_drive`, but it reads only the one or two anomalies that have a weight."""
    days, columns = anomaly_s.shape[2], np.flatnonzero(weights)
    time_s, anomalies_s = 0.0, 0.0
    for step, row in enumerate(rows):
        link_s, slot = _entered(usual_s, row, depart_s + time_s)
        time_s += driven[step] * link_s + turn_s[step]
        for column in columns:
            shifted = (slot - SHIFT_SLOTS + column // days) % SLOTS
            anomalies_s += driven[step] * weights[column] * anomaly_s[row, shifted, column % days]
    return time_s + anomalies_s


@compile_and_keep
def _drive(
    usual_s: Floats, anomaly_s: Floats, starts: Ints, rows: Ints, driven: Floats, turn_s: Floats, depart_s: Floats
) -> tuple[Floats, Floats]:
    """Each link is entered when it is on the usual day."""
    days = anomaly_s.shape[2]
    times_s, anomalies_s = np.zeros(len(depart_s)), np.zeros((len(depart_s), _SHIFTS * days), np.float32)
    for path in range(len(depart_s)):
        totals_s = anomalies_s[path]
        for step in range(starts[path], starts[path + 1]):
            link_s, slot = _entered(usual_s, rows[step], depart_s[path] + times_s[path])
            times_s[path] += driven[step] * link_s + turn_s[step]
            # The shifted slots lie together, except where they wrap round midnight.
            of_link_s, share = anomaly_s[rows[step]].ravel(), np.float32(driven[step])
            first = (slot - SHIFT_SLOTS) % SLOTS * days
            today_s = of_link_s[first : first + len(totals_s)]
            for column in range(len(today_s)):
                totals_s[column] += share * today_s[column]
            for column in range(len(today_s), len(totals_s)):
                totals_s[column] += share * of_link_s[column - len(today_s)]
    return times_s, anomalies_s
