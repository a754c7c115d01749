"""The conditions under which plans are driven, alike in both evaluators and for every policy."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from twin.evaluation.consumption import USE_SD
from twin.evaluation.tours import Call, Tour
from twin.traffic import Variability


@dataclass(frozen=True)
class Execution:
    waits: bool = True  # or else service starts on arrival
    docks: int | None = None
    loading_s: float = 0
    service_cv: float = 0
    spread: Variability = field(default_factory=Variability)


def vary_services(tours: Sequence[Tour], order_ids: Sequence[str], cv: float, seed: Sequence[int]) -> list[Tour]:
    """Draw one day's service times, lognormal about the planned ones. An order takes as long under every policy."""
    if cv == 0:
        return list(tours)
    factors = mean_one_lognormal(cv, np.random.default_rng(seed).normal(size=len(order_ids)))
    factor_of = dict(zip(order_ids, factors.tolist(), strict=True))

    def varied(call: Call) -> Call:
        return call._replace(service_s=call.stop.service_s * factor_of[call.stop.id]) if call.stop else call

    return [replace(tour, calls=tuple(map(varied, tour.calls))) for tour in tours]


def draw_residuals(tours: Sequence[Tour], order_ids: Sequence[str], seed: Sequence[int]) -> list[Tour]:
    """The way to an order has the same residual under every policy, and so has a van's way back."""
    rng = np.random.default_rng([*seed, 0, 1])
    score_of = dict(zip(order_ids, rng.normal(size=len(order_ids)).tolist(), strict=True))

    def with_residuals(tour: Tour) -> Tour:
        to_depots = iter(np.random.default_rng([*seed, tour.vehicle, 2]).normal(size=len(tour.legs)).tolist())
        back = next(to_depots)
        return replace(
            tour, residuals=(*(score_of[c.stop.id] if c.stop else next(to_depots) for c in tour.calls), back)
        )

    return list(map(with_residuals, tours))


def vary_energy(tours: Sequence[Tour], seed: Sequence[int]) -> list[Tour]:
    def varied(tour: Tour) -> Tour:
        score = np.random.default_rng([*seed, tour.vehicle, 4]).normal()
        return replace(tour, use_factor=float(mean_one_lognormal(USE_SD, score)))

    return [varied(tour) if tour.van.battery else tour for tour in tours]


def mean_one_lognormal(cv: np.ndarray | float, normal: np.ndarray | float) -> np.ndarray:
    variance = np.log1p(np.square(cv))
    return np.exp(np.sqrt(variance) * normal - variance / 2)
