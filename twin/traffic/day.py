"""What makes one day differ from another."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.traffic.demand import DEFAULT_PROFILE, Demand, TrafficModel

_HOURLY_MEMORY = 0.6  # correlation of one hour's noise with the next
_SLOW_SPEED_FACTORS = (0.2, 0.5)
_SHORTEST_INCIDENT_LINK_M = 40
_LEVEL_CUTOFF_SD = 2.5
_CLOSED_LANE_SPEED = 0.5  # assumed, as a share of the limit
LANE_CLOSURES_PER_MILLION_KM, SLOW_LINKS_PER_MILLION_KM = 1.0, 1.7  # assumed


@dataclass(frozen=True)
class Variation:
    demand_sd: float = 0
    hourly_sd: float = 0
    lane_closures: float | None = 0  # a day, on average; None is in proportion to the traffic
    slow_links: float | None = 0
    incident_min: float = 45


@dataclass(frozen=True)
class Slowdown:
    """Links driven at a share of their limit for a time; at 0 they are closed."""

    links: tuple[int, ...]
    start_s: float
    end_s: float
    speed_factor: float


@dataclass(frozen=True)
class LaneClosure:
    link: int
    start_s: float
    end_s: float
    lanes: int = 1


@dataclass(frozen=True)
class Diversion:
    """An incident that drivers hear of."""

    link: int
    start_s: float
    end_s: float
    delay_s: float


class Roadworks(NamedTuple):
    """What a what-if does to the roads on every day."""

    slowdowns: tuple[Slowdown, ...] = ()
    lane_closures: tuple[LaneClosure, ...] = ()


@dataclass(frozen=True)
class Day:
    seed: int
    demand_by_hour: tuple[float, ...] = (1.0,) * 24
    slowdowns: tuple[Slowdown, ...] = ()
    lane_closures: tuple[LaneClosure, ...] = ()
    diversions: tuple[Diversion, ...] = ()

    def with_roadworks(self, works: Roadworks) -> "Day":
        return replace(
            self, slowdowns=self.slowdowns + works.slowdowns, lane_closures=self.lane_closures + works.lane_closures
        )

    @property
    def incidents(self) -> tuple[Slowdown, ...]:
        """As a traffic report tells them, which gives no speed for a closed lane."""
        lanes = (Slowdown((each.link,), each.start_s, each.end_s, _CLOSED_LANE_SPEED) for each in self.lane_closures)
        return (*self.slowdowns, *lanes)

    @property
    def slowed_links(self) -> set[int]:
        return {link for slowdown in self.slowdowns for link in slowdown.links}


def draw_day(city: TrafficModel, seed: int, variation: Variation, *, demand_factor: float = 1) -> Day:
    """A day's demand and incidents. They depend on `seed` alone, so a what-if meets the same days as its base."""
    rng = np.random.default_rng(seed)
    level = demand_factor * np.exp(variation.demand_sd * np.clip(rng.normal(), -_LEVEL_CUTOFF_SD, _LEVEL_CUTOFF_SD))
    demand_by_hour = level * np.exp(variation.hourly_sd * hourly_noise(rng, _HOURLY_MEMORY, 1)[:, 0])
    network, driven_m = city.network, _driven_m(city)
    million_km = driven_m.sum() / 1e9
    slowed = SLOW_LINKS_PER_MILLION_KM * million_km if variation.slow_links is None else variation.slow_links
    closed = LANE_CLOSURES_PER_MILLION_KM * million_km if variation.lane_closures is None else variation.lane_closures
    exposure = driven_m * (network.is_main & network.connected & (network.length_m > _SHORTEST_INCIDENT_LINK_M))
    slowdowns = tuple(
        Slowdown((link,), start_s, end_s, float(rng.uniform(*_SLOW_SPEED_FACTORS)))
        for link, start_s, end_s in _draw_incidents(exposure, slowed, variation.incident_min, rng)
    )
    lane_closures = tuple(
        LaneClosure(*incident)
        for incident in _draw_incidents(exposure * (network.lanes > 1), closed, variation.incident_min, rng)
    )
    return Day(seed, tuple(demand_by_hour.tolist()), slowdowns, lane_closures)


def hourly_noise(rng: np.random.Generator, memory: float, count: int) -> Floats:
    """Standard normal, by hour and series. `memory` is the correlation of one hour with the next."""
    noise = rng.normal(size=(24, count))
    for hour in range(1, 24):
        noise[hour] = memory * noise[hour - 1] + np.sqrt(1 - memory**2) * noise[hour]
    return noise


def _driven_m(city: TrafficModel) -> Floats:
    """By hour and link: incidents happen where and when people drive. Of a user's own model, only the proportions."""
    network = city.network
    if isinstance(city.demand, Demand):
        return city.demand.flows_per_h(network) * network.length_m
    return np.outer(DEFAULT_PROFILE, network.length_m * network.lanes)


def _draw_incidents(
    exposure: Floats, mean_count: float, mean_min: float, rng: np.random.Generator
) -> list[tuple[int, float, float]]:
    if not exposure.any():
        return []
    cells = rng.choice(exposure.size, rng.poisson(mean_count), p=exposure.ravel() / exposure.sum())
    hour, link = np.unravel_index(cells, exposure.shape)
    start_s = np.round((hour + rng.random(len(cells))) * HOUR_S)
    end_s = start_s + np.ceil(60 * mean_min * rng.uniform(0.5, 1.5, len(cells)))
    return list(zip(link.tolist(), start_s.tolist(), end_s.tolist(), strict=True))
