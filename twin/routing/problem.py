"""The routing problem: matrices, a fleet, stops and what each criterion costs."""

from dataclasses import dataclass

from twin.arrays import Floats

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
