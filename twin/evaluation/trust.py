"""Two checks on the twin itself: do the evaluators agree, and do the robust bounds hold?"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.evaluation.tables import ResultTables
from twin.evaluation.tours import Log

GAMMAS = (0, 1, 2, 5, 10, 20, math.inf)


def agreement(results: ResultTables) -> dict[str, float] | None:
    """SimPy against SUMO on the same days, over the routes and stops that both completed."""
    keys = ["policy", "day", "draw", "vehicle"]
    routes = _side_by_side(results.routes, keys).query("returned_x and returned_y")
    stops = _side_by_side(results.stops, ["policy", "day", "draw", "order"])
    gaps_s = (stops["arrival_s_x"] - stops["arrival_s_y"]).abs().dropna()
    if gaps_s.empty or not routes["drive_s_y"].sum():
        return None
    return {
        "drive_gap_percent": 100 * (routes["drive_s_x"].sum() / routes["drive_s_y"].sum() - 1),
        "arrival_gap_median_s": gaps_s.median(),
        "arrival_gap_p95_s": gaps_s.quantile(0.95),
        "arrivals": len(gaps_s),
    }


def _side_by_side(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    return table[table["evaluator"] == "simpy"].merge(table[table["evaluator"] == "sumo"], on=keys)


def coverage(logs: Iterable[Log], mean_s: Floats, deviation_s: Floats) -> list[dict[str, Any]]:
    """For each Γ, the share of driven legs that stayed under the R-SPP bound of their path and hour of departure."""
    held = []
    for log in (log for log in logs if not log.tour.roadway.is_ridden):
        for leg, depart_s, taken_s in zip(log.tour.legs, log.departures_s, log.driving_s(), strict=False):
            if len(leg.links) > 1:
                hour = int(depart_s // HOUR_S) % mean_s.shape[1]
                protection_s = np.sort(deviation_s[leg.links, hour] * leg.driven)[::-1]
                spare_s = mean_s[leg.links, hour] @ leg.driven + leg.turn_s.sum() - taken_s / log.tour.roadway.slowness
                held.append([spare_s + protection_s[: int(min(gamma, len(leg.links)))].sum() >= 0 for gamma in GAMMAS])
    return [
        {"gamma": "max" if math.isinf(gamma) else gamma, "share": float(np.mean(column)), "legs": len(column)}
        for gamma, column in zip(GAMMAS, zip(*held, strict=True), strict=False)
    ]
