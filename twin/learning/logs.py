"""The journeys between the stops of a log."""

import numpy as np
import pandas as pd

from twin.clock import DAY_S, HOUR_S
from twin.earth import crow_distance_m

_LONGEST_JOURNEY_S = 3 * HOUR_S  # past it, the van was off duty
_FASTEST_M_S = 200 / 3.6


def in_driving_order(stops: pd.DataFrame) -> pd.DataFrame:
    keys = stops.assign(time_s=stops["arrival_s"].fillna(stops["departure_s"]))
    return stops.loc[keys.sort_values(["vehicle", "time_s", "departure_s"], kind="stable").index].reset_index(drop=True)


def journeys_between(stops: pd.DataFrame) -> pd.DataFrame:
    """As `read_journeys` gives them, each under the row of the stop at its end."""
    stops = in_driving_order(stops.drop_duplicates(["vehicle", "arrival_s", "departure_s"]))
    before = stops.shift()
    duration_s = stops["arrival_s"] - before["departure_s"]
    crow_m = crow_distance_m(*(own[axis].to_numpy(float) for own in (stops, before) for axis in ("lon", "lat")))
    is_left = (stops["vehicle"] == before["vehicle"]) & (duration_s < _LONGEST_JOURNEY_S)
    faults = {
        "a stop's place is not known": np.isnan(crow_m),
        "the log has a gap, which may hide a stop": stops["after_gap"],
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
