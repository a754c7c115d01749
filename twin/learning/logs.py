"""The journeys between the stops of a log."""

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S, HOUR_S
from twin.earth import crow_distance_m

_LONGEST_JOURNEY_S = 3 * HOUR_S  # past it, the van was off duty
_FASTEST_M_S = 200 / 3.6
SAME_ADDRESS_M = 25
_NEXT_ORDER_S = 60  # between two rows of one visit
_OFFSETS = ["arrival_offset_s", "departure_offset_s"]


def logged_s(stops: pd.DataFrame) -> pd.Series:
    return stops["arrival_s"].fillna(stops["departure_s"])


def in_driving_order(stops: pd.DataFrame) -> pd.DataFrame:
    """With `arrived_s` and `left_s`, which are on a clock that does not change. They are NaN if that is in doubt."""
    offsets_s = stops.reindex(columns=_OFFSETS, fill_value=0.0)
    changes_s = (offsets_s - offsets_s.max(axis=None)).to_numpy(float)
    local_s = stops[["arrival_s", "departure_s"]].to_numpy(float)
    arrived_s, left_s = (local_s - changes_s).T
    first_s, last_s = (local_s - np.nan_to_num(changes_s)).T
    order = np.lexsort((last_s, np.fmin(first_s, last_s), pd.factorize(stops["vehicle"], sort=True)[0]))
    return stops.assign(arrived_s=arrived_s, left_s=left_s).iloc[order].reset_index(drop=True)


def visits_of(stops: pd.DataFrame) -> pd.DataFrame:
    """As `in_driving_order`, with one row for each time that a van stood. A log may have a row for each order."""
    stops = in_driving_order(stops)
    before = stops.shift()
    has_same_times = stops.duplicated(["vehicle", "arrival_s", "departure_s", "arrived_s"])
    stood_until_s = stops.groupby("vehicle")["left_s"].cummax().shift()
    stays_on = (_apart_m(stops, before) <= SAME_ADDRESS_M) & (stops["arrived_s"] <= stood_until_s + _NEXT_ORDER_S)
    is_new = ~(has_same_times | (stays_on & (stops["vehicle"] == before["vehicle"])))
    last_row = stops["left_s"].fillna(np.inf).groupby(is_new.cumsum()).idxmax()
    ends = {name: stops[name].to_numpy()[last_row] for name in ("departure_s", "left_s")}
    return stops[is_new].assign(**ends).reset_index(drop=True)


def journeys_between(stops: pd.DataFrame) -> pd.DataFrame:
    """As `read_journeys` gives them, each under the row of the stop at its end."""
    stops = visits_of(stops)
    before = stops.shift()
    duration_s, crow_m = stops["arrived_s"] - before["left_s"], _apart_m(stops, before)
    by_clock_s = duration_s.fillna(stops["arrival_s"] - before["departure_s"])
    is_left = (stops["vehicle"] == before["vehicle"]) & (by_clock_s < _LONGEST_JOURNEY_S)
    faults = {
        "a stop's place is not known": np.isnan(crow_m),
        "the log has a gap, which may hide a stop": stops["after_gap"],
        "the clocks changed, and its times have no offset from UTC": duration_s.isna(),
        "it ends before it could have": (duration_s <= 0) | (crow_m > _FASTEST_M_S * duration_s),
    }
    set_aside = {}
    for reason, applies in faults.items():
        set_aside[reason] = int((is_left & applies).sum())
        is_left &= ~applies
    day, depart_s = np.divmod(before["departure_s"], DAY_S)
    ends = {"from_lon": before["lon"], "from_lat": before["lat"], "to_lon": stops["lon"], "to_lat": stops["lat"]}
    times = {"depart_s": depart_s, "duration_s": duration_s, "day": day, "use": "", "row": stops["row"]}
    journeys = pd.DataFrame(ends | times)[is_left].reset_index(drop=True)
    journeys.attrs = {"set_aside": {reason: count for reason, count in set_aside.items() if count}}
    return journeys


def _apart_m(stops: pd.DataFrame, others: pd.DataFrame) -> Floats:
    return crow_distance_m(*(ends[axis].to_numpy(float) for ends in (stops, others) for axis in ("lon", "lat")))
