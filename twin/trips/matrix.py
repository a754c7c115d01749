"""The travel-time matrix between points."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import xarray as xr

from twin.arrays import Floats
from twin.clock import format_clock
from twin.errors import InputError
from twin.network import Kerbs
from twin.traffic import require_within
from twin.trips.estimate import TravelTimes, range_quantiles
from twin.trips.placed import FARTHEST_M, Routed, Trips, kerbs_at

FORMAT = 1
MAX_CELLS = 250_000_000  # pairs, times the days and the figures of each
_ATTRIBUTES = {"format": FORMAT, "Conventions": "CF-1.11", "title": "Travel times", "history": "Made by Freight Twin"}
_MEANINGS = {
    "mean_s": "mean travel time",
    "median_s": "median travel time",
    "low_s": "lower end of the range of travel times",
    "high_s": "upper end of the range of travel times",
    "distance_m": "length of the quickest path",
    "sample_s": "travel time on a sampled day",
}


def travel_matrix(
    times: TravelTimes,
    origins: pd.DataFrame,
    destinations: pd.DataFrame,
    depart_s: float,
    promise: float,
    days: int = 0,
) -> xr.Dataset:
    """The points have `id`, `lon`, `lat` and `own_side`. All trips set out at `depart_s`."""
    shape, pair = (len(origins), len(destinations)), ("origin", "destination")
    if shape[0] * shape[1] > (most_pairs := MAX_CELLS // (days + 25)):
        size = f"{shape[0]:,} × {shape[1]:,} pairs on {days:,} days"
        raise InputError(f"{size} are too many, as the limit is {most_pairs:,} pairs; ask for fewer pairs or days")
    ends = kerbs_of(times, origins, depart_s), kerbs_of(times, destinations, depart_s)
    figures, samples_s, rng = [], list[Floats](), np.random.default_rng([times.sampled.seed, 1])
    for routed in _all_pairs(times, *ends, depart_s):
        figures.append(times.figures(routed, range_quantiles(promise)))
        samples_s += [times.samples_s(routed, days, rng).astype(np.float32)] if days else []
    table = pd.concat(figures).rename(columns={"length_m": "distance_m"})
    matrix = xr.Dataset(
        {name: (pair, column.to_numpy().reshape(shape)) for name, column in table.items()},
        {"origin": origins["id"].to_numpy(), "destination": destinations["id"].to_numpy()},
        _ATTRIBUTES | {"depart": format_clock(depart_s), "range_share": promise},
    )
    if days:
        matrix["sample_s"] = ("day", *pair), np.concatenate(samples_s).T.reshape(days, *shape)
        matrix["day"] = "day", np.arange(1, days + 1), {"long_name": "number of the sampled day"}
    for name, variable in matrix.items():
        variable.attrs = {"units": str(name).rpartition("_")[2], "long_name": _MEANINGS[str(name)]}
    return matrix


def pair_times(
    times: TravelTimes, origins: Kerbs, destinations: Kerbs, depart_s: float, quantile: float | None
) -> tuple[Floats, Floats]:
    """By origin and destination: that quantile of the time or else its mean, and the distance. NaN is no path."""
    parts = [
        (times.times_s(routed, quantile), np.where(routed.paths.exists, routed.length_m, np.nan))
        for routed in _all_pairs(times, origins, destinations, depart_s)
    ]
    time_s, distance_m = np.concatenate(parts, axis=1).reshape(2, len(origins.link), len(destinations.link))
    return time_s, distance_m


def _all_pairs(times: TravelTimes, origins: Kerbs, destinations: Kerbs, depart_s: float) -> Iterator[Routed]:
    if period_s := times.days.period_s:
        require_within(period_s, (depart_s, depart_s), what="depart: the trips set out at", fix="give a time")
    origin, destination = np.indices((len(origins.link), len(destinations.link))).reshape(2, -1)
    ends = origins.of(origin), destinations.of(destination)
    return times.route(Trips(times.network, *ends, np.full(len(origin), float(depart_s))))


def kerbs_of(times: TravelTimes, points: pd.DataFrame, depart_s: float) -> Kerbs:
    lonlat = points[["lon", "lat"]].to_numpy(float)
    kerbs = kerbs_at(times.network, lonlat, times.parking, depart_s, points["own_side"].to_numpy(bool))
    fault = f"is over {FARTHEST_M} m from any street that the vehicle can reach; correct its lon and lat"
    if lost := points["id"][kerbs.is_off_map].tolist():
        raise InputError(*(f'point "{point}" {fault}' for point in lost[:20]))
    return kerbs
