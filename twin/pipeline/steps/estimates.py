"""The times of the user's own trips."""

import json

import numpy as np
import pandas as pd
import xarray as xr

from twin import learning
from twin.clock import hour_of
from twin.cube import spread_source
from twin.learning import Sampled
from twin.learning.dates import KIND_NAMES
from twin.network import Network
from twin.pipeline.step import Build, stored
from twin.pipeline.steps.journeys import Calendar
from twin.pipeline.steps.learning import range_quantiles

_TIMES = ["median_s", "mean_s", "low_s", "high_s"]


@stored("estimates", "Estimating the trips", read=lambda folder: pd.read_parquet(folder / "estimates.parquet"))
def estimate_trips(
    build: Build,
    network: Network,
    cube: xr.Dataset,
    trips: pd.DataFrame,
    calendar: Calendar,
    sampled: Sampled,
    promise: float,
) -> None:
    sound = trips[trips["reason"] == ""]
    found = learning.estimate_trips(network, cube, sound, sampled, range_quantiles(promise), build.report)
    kinds, hours = (
        calendar.kinds(network, sound["day"].to_numpy()),
        hour_of(sound["depart_s"].to_numpy()),
    )
    factors = json.loads(cube.attrs.get("other_days", "{}")) | {calendar.day: [1] * 24}
    factor, note = np.ones(len(sound)), np.full(len(sound), "", object)
    for kind in set(kinds.tolist()):
        if kind in factors:
            factor[kinds == kind] = np.array(factors[kind])[hours[kinds == kind]]
        else:
            note[kinds == kind] = f"the twin knows no {KIND_NAMES[kind]}, so it took a {KIND_NAMES[calendar.day]}"
    found = found.assign(**{name: (found[name] * factor).round(1) for name in _TIMES}, note=note)
    found = found.set_axis(sound.index).reindex(trips.index)
    table = found[_TIMES].assign(
        reason=found["reason"].fillna(trips["reason"]),
        row=trips["row"],
        length_m=found["length_m"].round(),
        spread=spread_source(cube),
        note=found["note"].fillna(""),
    )
    table.to_parquet(build.folder / "estimates.parquet")
