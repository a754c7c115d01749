"""The routing problem: matrices, a fleet, stops and what each criterion costs."""

from dataclasses import dataclass

import numpy as np

from twin.arrays import Bools, Floats

Window = tuple[float, float]

# A time or load may pass its limit by this much, since sums of fractions are not exact.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class UnitCosts:
    """The price of a second of driving, a metre, a second early, a second late and a van used."""

    time_s: float
    distance_m: float
    early_s: float
    late_s: float
    vehicle: float = 0


@dataclass(frozen=True)
class Stop:
    """One order. Service should start within `window_s` and must start within `hard_window_s`; an open side is ±inf.

    With a `source`, the delivery is loaded at the stop of that id, on top of that stop's own loads, and not at the
    depot. Both are then served by one van, the source first, or neither is served.
    """

    id: str
    delivery: float
    pickup: float
    service_s: float
    window_s: Window
    hard_window_s: Window
    source: str | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    """Index 0 of the matrices is the depot and `stops[k]` is index k + 1. An infinite entry means no path."""

    time_s: Floats
    distance_m: Floats
    vehicles: int
    capacity: float
    depot_window_s: Window
    stops: tuple[Stop, ...]
    unit_costs: UnitCosts

    def has_path(self) -> Bools:
        return np.isfinite(self.time_s) & np.isfinite(self.distance_m)

    def indices(self) -> dict[str, int]:
        """Each stop's index in the matrices."""
        return {stop.id: index for index, stop in enumerate(self.stops, start=1)}

    def sources(self) -> list[int]:
        """For each index, the index where its delivery is loaded."""
        indices = self.indices()
        return [0, *(0 if stop.source is None else indices[stop.source] for stop in self.stops)]

    def groups(self) -> list[list[int]]:
        """The indices of stops that shipments tie to one van, each after its source. Most groups are one stop."""
        supplied: list[list[int]] = [[] for _ in range(len(self.stops) + 1)]
        for index, source in enumerate(self.sources()[1:], start=1):
            supplied[source].append(index)
        groups = [[head] for head in supplied[0]]
        for group in groups:
            for member in group:  # the list grows as it is walked
                group.extend(supplied[member])
        return groups

    def horizon_s(self) -> float:
        """A finite time by which every sensibly timed route is back, even if the depot never closes."""
        openings_s = [side_s for stop in self.stops for side_s in (stop.window_s[0], stop.hard_window_s[0])]
        longest_legs_s = np.where(self.has_path(), self.time_s, 0).max(axis=1)
        work_s = longest_legs_s.sum() + sum(stop.service_s for stop in self.stops)
        return float(min(self.depot_window_s[1], max([self.depot_window_s[0], *openings_s]) + work_s))
