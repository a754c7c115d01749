"""The conditions under which plans are driven, alike in both evaluators and for every policy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import simpy

from twin.evaluation.tours import Tour


@dataclass(frozen=True)
class Execution:
    waits: bool = True  # or else service starts on arrival
    docks: int | None = None
    loading_s: float = 0
    service_cv: float = 0


def queue_at_docks(tours: Sequence[Tour], docks: int, loading_s: float) -> list[Tour]:
    """One policy's tours, delayed where a van finds no dock free in time to be loaded by its planned departure."""
    clock = simpy.Environment(min((tour.planned_depart_s for tour in tours), default=0) - loading_s)
    dock = simpy.Resource(clock, docks)
    loaded_s: dict[Tour, float] = {}

    def load(tour: Tour) -> simpy.events.ProcessGenerator:
        yield clock.timeout(tour.planned_depart_s - loading_s - clock.now)
        with dock.request() as turn:
            yield turn
            yield clock.timeout(loading_s)
        loaded_s[tour] = clock.now

    for tour in tours:
        clock.process(load(tour))
    clock.run()
    return [replace(tour, depart_s=loaded_s[tour]) for tour in tours]


def vary_services(tours: Sequence[Tour], order_ids: Sequence[str], cv: float, seed: Sequence[int]) -> list[Tour]:
    """Draw one day's service times, lognormal about the planned ones. An order takes as long under every policy."""
    if cv == 0:
        return list(tours)
    factors = mean_one_lognormal(cv, np.random.default_rng(seed).normal(size=len(order_ids)))
    factor_of = dict(zip(order_ids, factors.tolist(), strict=True))
    return [
        replace(tour, calls=tuple(replace(c, service_s=c.stop.service_s * factor_of[c.stop.id]) for c in tour.calls))
        for tour in tours
    ]


def mean_one_lognormal(cv: np.ndarray | float, normal: np.ndarray | float) -> np.ndarray:
    variance = np.log1p(np.square(cv))
    return np.exp(np.sqrt(variance) * normal - variance / 2)
