"""Cutting GPS tracks into stops, after the stay points of Li and others (2008)."""

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.compiling import compile_and_keep
from twin.inputs.fixes import SILENCE_S, is_too_fast
from twin.network import Network

SHORTEST_STOP_S = 90  # a wait at a signal is seldom longer
_TIMES = ["arrival_s", "departure_s"]
_RADIUS_M = 45
_STRAY_POINTS = 2  # in a row, which do not end a stay
_CATCHING_UP = 3  # times the usual speed
_CREEPING_M_S = 5  # in the last metres before a stop and the first after it


def find_stops(network: Network, points: pd.DataFrame) -> pd.DataFrame:
    """A stop log: `vehicle, order, lon, lat, arrival_s, departure_s, after_gap, row`. Rows count the stops.

    As in `read_stop_log`, the times are local, and each has its offset from UTC.
    """
    offset_s = points.get("utc_offset_s", 0.0)
    points = points.assign(utc_offset_s=offset_s, instant_s=points["time_s"] - offset_s)
    points = points.assign(second=points["instant_s"] // 1).drop_duplicates(["vehicle", "second"])
    tracks = points.sort_values("instant_s", kind="stable").groupby("vehicle")
    stops = [_on_local_clock(_stops_of(network, track), track).assign(vehicle=vehicle) for vehicle, track in tracks]
    log = pd.concat(stops, ignore_index=True)
    return log.assign(order="", row=np.arange(1, len(log) + 1))


def _on_local_clock(stops: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    instant_s, offsets_s = points["instant_s"].to_numpy(), points["utc_offset_s"].to_numpy(float)
    columns: dict[str, Floats] = {}
    for end in ("arrival", "departure"):
        time_s = stops[f"{end}_s"].to_numpy()
        offset_s = offsets_s[np.searchsorted(instant_s, time_s).clip(max=len(points) - 1)]
        columns |= {f"{end}_s": time_s + offset_s, f"{end}_offset_s": offset_s}
    return stops.assign(**columns)


def _stops_of(network: Network, points: pd.DataFrame) -> pd.DataFrame:
    time_s, metres = points["instant_s"].to_numpy(float), network.to_metres(points[["lon", "lat"]].to_numpy())
    speed_m_s = np.hypot(*np.diff(metres, axis=0).T) / np.diff(time_s)
    usual_m_s = max(np.median(speed_m_s[speed_m_s > 2]), _CREEPING_M_S) if (speed_m_s > 2).any() else _CREEPING_M_S
    is_fresh = ~_is_stale(time_s, metres, usual_m_s)
    time_s, metres = time_s[is_fresh], metres[is_fresh]
    first, last = _stays(time_s, np.ascontiguousarray(metres)).T
    middle_m = np.reshape([np.median(metres[a : b + 1], axis=0) for a, b in zip(first, last, strict=True)], (-1, 2))

    def moment_s(inside: Ints, step: int) -> Floats:
        """From the nearest point outside the stay, the van needs its usual speed to cover the rest."""
        outside = (inside + step).clip(0, len(time_s) - 1)
        driving_s = np.hypot(*(metres[outside] - middle_m).T) / usual_m_s
        between_s = np.abs(time_s[inside] - time_s[outside])
        is_known = (outside != inside) & (between_s <= SILENCE_S + driving_s) & (driving_s <= SILENCE_S)
        # A receiver that sleeps while the van is parked wakes only once it moves.
        is_known |= (outside != inside) & (driving_s < SILENCE_S / 2)
        return np.where(
            is_known, time_s[outside] - step * np.minimum(driving_s, between_s + _RADIUS_M / usual_m_s), np.nan
        )

    is_gap = (np.diff(time_s) > SILENCE_S) | is_too_fast(np.hypot(*np.diff(metres, axis=0).T), np.diff(time_s))
    gaps = np.concatenate([[0], np.cumsum(is_gap)])
    lon, lat = network.to_lonlat(middle_m).T
    after_gap = gaps[(first - 1).clip(min=0)] > gaps[np.minimum(np.roll(last, 1) + 1, len(gaps) - 1)]
    stops = pd.DataFrame({"lon": lon, "lat": lat, "arrival_s": moment_s(first, -1), "departure_s": moment_s(last, 1)})
    stops = _joined(stops.assign(after_gap=after_gap))
    is_stop = ~(stops["departure_s"] - stops["arrival_s"] < SHORTEST_STOP_S) & stops[_TIMES].notna().any(axis=1)
    # A gap before a stay that is no stop still lies on the way to the next one.
    is_unsure = stops["after_gap"] | (~is_stop & stops[_TIMES].isna().any(axis=1))
    return stops.assign(after_gap=is_unsure.groupby(is_stop[::-1].cumsum()).transform("any"))[is_stop]


def _is_stale(time_s: Floats, metres: Floats, usual_m_s: float) -> Bools:
    """A receiver without a fix may repeat its last position, and then leap to where the van has driven meanwhile."""
    step_m = np.hypot(*np.diff(metres, axis=0).T)
    has_moved = np.append(True, step_m > 0)
    first = np.flatnonzero(has_moved)
    before_leap = first[1:] - 1
    leap_m, leap_s = step_m[before_leap], np.diff(time_s)[before_leap]
    drove_on = (leap_m > _CATCHING_UP * usual_m_s * leap_s) & (leap_m > usual_m_s / 2 * np.diff(time_s[first]))
    return ~has_moved & np.append(drove_on, False)[np.cumsum(has_moved) - 1]


def _joined(stops: pd.DataFrame) -> pd.DataFrame:
    """A receiver that goes off just before a stop and wakes at it shows that stop twice, at overlapping times."""
    is_again = stops["arrival_s"] <= stops["departure_s"].shift()
    once = stops.groupby((~is_again).cumsum())
    joined = once.last(skipna=False).assign(**once[["arrival_s", "after_gap"]].first(skipna=False))
    return joined.reset_index(drop=True)


@compile_and_keep
def _stays(time_s: Floats, metres: Floats) -> Ints:
    """The first and last point of each run that keeps near its middle for long enough, or ends in a silence."""
    stays, first = [(0, 0)][:0], 0
    while first < len(time_s):
        total_m, count, last = metres[first].copy(), 1, first
        for point in range(first + 1, len(time_s)):
            if np.hypot(metres[point, 0] - total_m[0] / count, metres[point, 1] - total_m[1] / count) <= _RADIUS_M:
                total_m, count, last = total_m + metres[point], count + 1, point
            elif point - last > _STRAY_POINTS:
                break
        after = min(last + 1, len(time_s) - 1)
        step_m = np.hypot(metres[after, 0] - metres[last, 0], metres[after, 1] - metres[last, 1])
        slept_s = max(time_s[after] - time_s[last] - step_m / _CREEPING_M_S, 0) if step_m < SILENCE_S * 2 else 0
        is_stay = time_s[last] - time_s[first] + slept_s >= SHORTEST_STOP_S / 2
        if is_stay:
            stays.append((first, last))
        first = last + 1 if is_stay else first + 1
    return np.array(stays, np.int64).reshape(-1, 2) if stays else np.empty((0, 2), np.int64)
