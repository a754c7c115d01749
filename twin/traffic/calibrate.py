"""Fitting demand to counts and to a mean speed, and scoring the fit by simulation."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import format_clock
from twin.network import Network
from twin.traffic.counts import geh, overlap_s
from twin.traffic.demand import Demand
from twin.traffic.fit import fit_trips
from twin.traffic.link_times import SLOT_S
from twin.traffic.routes import Routes
from twin.traffic.running import GridlockError
from twin.traffic.simulate import SimulatedDay

MOST_TRIALS = 4
_CONGESTION_RANGE = (-1, 8)
_LEAST_SATURATION = 0.3
_SPEED_TOLERANCE = 0.025
_USUAL_SLOPE = 0.2  # of a trip's time against the congestion; only the first step relies on it


@dataclass(frozen=True, eq=False)
class TrialDay:
    demand: Demand
    day: SimulatedDay


def fit_demand(
    network: Network,
    pool: Routes,
    profile: Floats,
    counts: pd.DataFrame | None,
    *,
    saturation: float,
    trips_per_day: int | None = None,
    inwardness: Floats | None = None,
) -> Demand:
    """Demand from the matched `counts` that are marked `fit`; without any, from the network alone."""
    fitted = None if counts is None else counts[counts["use"] == "fit"]
    trips = fit_trips(network, pool, profile, fitted, trips_per_day, inwardness)
    return Demand(pool.links, pool.starts, trips.astype(np.float32), saturation)


def fit_speed(
    demand: Demand, usual_friction_s: Floats, target_kmh: float, simulate: Callable[[Demand], SimulatedDay]
) -> TrialDay:
    """Set the congestion so that a typical day has the target mean speed, or comes closest.

    A congestion above 0 is a factor on the usual friction. From 0 down to -1, the signals' queues go too.
    """

    def trial_at(congestion: float) -> TrialDay:
        eased = min(congestion, 0) * max(demand.saturation - _LEAST_SATURATION, 0)
        friction_s = (max(congestion, 0) * usual_friction_s).astype(np.float32)
        tried = replace(demand, friction_s=friction_s, saturation=demand.saturation + eased)
        return TrialDay(tried, simulate(tried))

    def excess(trial: TrialDay) -> float:
        """Of the time, which grows about in step with the congestion."""
        return target_kmh / max(trial.day.mean_speed_kmh, 0.01) - 1

    congestion, slope = float(np.any(demand.friction_s)), _USUAL_SLOPE
    trials = [trial_at(congestion)]
    while len(trials) < MOST_TRIALS and abs(excess(trials[-1])) > _SPEED_TOLERANCE:
        step = round(float(np.clip(congestion - excess(trials[-1]) / slope, *_CONGESTION_RANGE)), 3) - congestion
        if abs(step) < 0.002:
            break
        try:
            trials.append(trial_at(congestion := congestion + step))
        except GridlockError:
            break
        slope = max((excess(trials[-1]) - excess(trials[-2])) / step, 0.01)
    return min(trials, key=lambda trial: abs(excess(trial)))


def score_counts(counts: pd.DataFrame, day: SimulatedDay) -> pd.DataFrame:
    """Matched counts beside a day that was simulated with their distinct links, in order, as `counted_links`."""
    start_s, end_s, observed = (counts[name].to_numpy(float) for name in ("start_s", "end_s", "vehicles"))
    _, column = np.unique(counts["link_index"], return_inverse=True)
    simulated = (overlap_s(start_s, end_s, SLOT_S) / SLOT_S * day.counted.T[column]).sum(axis=1).round()
    return pd.DataFrame(
        {
            "site": counts["site"].to_numpy(),
            "start": [format_clock(each) for each in start_s],
            "use": counts["use"].to_numpy(),
            "observed": observed,
            "simulated": simulated.astype(int),
            "geh": geh(observed, simulated, end_s - start_s).round(3),
            "end": [format_clock(each) for each in end_s],
        }
    )
