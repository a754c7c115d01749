"""A first guess at the fleet that a set of orders needs. It errs on the large side, so that all can be served."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S, HOUR_S
from twin.scenario.fleet import MAX_VEHICLES

_WORKING_DAY_S = (8 * HOUR_S, 18 * HOUR_S)  # for windows with an open side
_DRIVE_MIN = 10
_SPARE_ROOM = 1.5


@dataclass(frozen=True)
class GuessedFleet:
    hours_s: tuple[float, float]
    vehicles: int
    capacity: float
    total_load: float
    largest_load: float
    skills: list[str]
    drive_min: float = _DRIVE_MIN


def guess_fleet(orders: pd.DataFrame) -> GuessedFleet:
    """One that does for every date."""
    days = [_for_one_day(own) for _, own in orders.groupby("date")]
    opens_s, closes_s = min(day.hours_s[0] for day in days), max(day.hours_s[1] for day in days)
    sizes = {name: max(getattr(day, name) for day in days) for name in ("vehicles", "total_load", "largest_load")}
    capacity = _round_up(_SPARE_ROOM * max(sizes["total_load"] / sizes["vehicles"], sizes["largest_load"]))
    skills = sorted({skill for needed in orders["skills"] for skill in needed})
    return GuessedFleet((opens_s, min(closes_s, opens_s + DAY_S)), capacity=capacity, skills=skills, **sizes)


class _Needs(NamedTuple):
    hours_s: tuple[float, float]
    vehicles: int
    total_load: float
    largest_load: float


def _for_one_day(orders: pd.DataFrame) -> _Needs:
    starts_s = np.fmax(orders["window_start_s"], orders["hard_start_s"]).to_numpy()
    ends_s = np.fmin(orders["window_end_s"], orders["hard_end_s"]).to_numpy()
    service_s = orders["service_s"].to_numpy()
    later_ends_s = [others_s[-1][1] if others_s else -np.inf for others_s in orders["other_windows_s"]]
    hours_s = _hours_s(starts_s, np.maximum(ends_s, later_ends_s), service_s)
    busiest = _vans_at_once(starts_s.clip(*hours_s), ends_s.clip(*hours_s), service_s + 60 * _DRIVE_MIN)
    vehicles = min(math.ceil(busiest) + 1, len(orders), MAX_VEHICLES)

    shipped = orders["id"].map(orders.groupby("from")["delivery"].sum()).fillna(0)
    total = max(orders["delivery"].sum(), orders["pickup"].sum())
    largest = np.maximum(orders["delivery"], orders["pickup"] + shipped).max()
    return _Needs(hours_s, vehicles, total, largest)


def _hours_s(starts_s: Floats, ends_s: Floats, service_s: Floats) -> tuple[float, float]:
    """Whole hours, from one before the first window to one after the last service."""
    sides_s = np.array([starts_s, ends_s])
    is_given = np.isfinite(sides_s)
    firsts_s, lasts_s = (sides_s - HOUR_S)[is_given].tolist(), (sides_s + service_s + HOUR_S)[is_given].tolist()
    is_night = (sides_s[is_given] > DAY_S).any()
    if not is_given.all() and not is_night:
        firsts_s.append(_WORKING_DAY_S[0])
        lasts_s.append(_WORKING_DAY_S[1])
    opens_s = min(max(math.floor(min(firsts_s) / HOUR_S), 0), 23) * HOUR_S
    return opens_s, min(math.ceil(max(lasts_s) / HOUR_S) * HOUR_S, opens_s + DAY_S)


def _vans_at_once(starts_s: Floats, ends_s: Floats, work_s: Floats) -> float:
    """The most vans at work together, if each order's work is spread evenly over its window."""
    ends_s = np.maximum(ends_s, starts_s + work_s)
    vans = work_s / (ends_s - starts_s)
    return max(vans[(starts_s <= now_s) & (now_s < ends_s)].sum() for now_s in np.unique(starts_s))


def _round_up(load: float) -> float:
    """To two significant digits. Without loads, any capacity will do."""
    if load == 0:
        return 1
    step = 10 ** (math.floor(math.log10(load)) - 1)
    return math.ceil(load / step) * step
