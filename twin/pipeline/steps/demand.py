"""The city's demand: fitted to the counts, or the user's own."""

import io
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from twin import traffic
from twin.arrays import Floats
from twin.files import read_json, read_record, write_json, write_record
from twin.inputs.counts import on_the_clock_at
from twin.inputs.local_clock import zone_of
from twin.network import Network, Physics
from twin.pipeline.progress import share_of_day
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.streets import NET_FILE
from twin.traffic import Day, DayTotals, Demand, LinkTimes, OwnModel, Parking, SimulatedDay, TrafficModel

Mode = Literal["meso", "micro"]

_DEMAND = "demand.npz"


@view
def locate_counts(network: Network, counts: pd.DataFrame | None, seed: int, fitted: bool) -> pd.DataFrame | None:
    """All counts, with their link or -1. Those that match a link and are not `impossible` or `dead` have a use."""
    if counts is None:
        return None
    zone = zone_of(*network.shape_lonlat.T) if "offset_s" in counts else None
    located = traffic.match_counts(network, on_the_clock_at(counts, zone))
    on_map = located["link_index"] >= 0
    located["impossible"] = located["dead"] = False
    located.loc[on_map, "impossible"] = traffic.impossible_counts(network, located[on_map])
    located.loc[matched(located).index, "dead"] = traffic.dead_counts(network, matched(located))
    used = traffic.assign_use(network, matched(located), seed)["use"]
    return located.assign(use=used if fitted else "check")


def matched(counts: pd.DataFrame) -> pd.DataFrame:
    """The counts that are fitted or checked."""
    return counts[(counts["link_index"] >= 0) & ~counts["impossible"] & ~counts["dead"]]


@view
def calibration_status(counts: pd.DataFrame | None, fitted: bool, misses_hours: bool = False) -> str:
    """Counts that miss the fleet's hours shape the demand, but do not vouch for it."""
    if not fitted:
        return "own demand"
    has_fitted_counts = counts is not None and (counts["use"] == "fit").any()
    return "calibrated" if has_fitted_counts and not misses_hours else "uncalibrated"


@stored("demand", "Fitting the demand")
def fit_demand(
    build: Build,
    network: Network,
    counts: pd.DataFrame | None,
    population: pd.DataFrame | None,
    profile: Floats,
    seed: int,
    physics: Physics | None,
    signal_saturation: float,
    trips_per_day: int | None,
    tide: bool,
) -> None:
    ends = traffic.find_trip_ends(network, population)
    pool = traffic.build_pool(network, ends, seed)
    inwardness = traffic.inwardness(network, ends, pool) if tide else None
    fit = partial(traffic.fit_demand, network, pool, profile, saturation=signal_saturation, inwardness=inwardness)
    demand = usual = fit(None)
    if counts is not None or trips_per_day is not None:
        demand = fit(None if counts is None else matched(counts), trips_per_day=trips_per_day)
    if physics:
        load = traffic.hourly_load(network, demand, usual)
        friction_s = traffic.friction_of(network, physics, load, traffic.residents_of(network)).astype(np.float32)
        demand = replace(demand, friction_s=friction_s, speed_sd=physics.speed_sd)
    write_record(build.folder / _DEMAND, demand)


@stored("speed", "Fitting the mean speed")
def fit_speed(
    build: Build, city: TrafficModel, counts: pd.DataFrame | None, seed: int, mean_speed_kmh: float, physics: Physics
) -> None:
    """The best trial day is kept beside the demand."""
    assert isinstance(city.demand, Demand)
    trials = iter(range(traffic.MOST_TRIALS))

    def simulate(tried: Demand) -> SimulatedDay:
        left = 0.3 ** next(trials)  # most fits end after a trial or two
        own = replace(city, demand=tried)
        return typical_day(own, counts, seed, lambda share: build.report(1 - left + 0.7 * left * share))

    load = traffic.hourly_load(city.network, city.demand, city.demand)
    friction_s = traffic.friction_of(city.network, physics, load, traffic.residents_of(city.network))
    trial = traffic.fit_speed(city.demand, friction_s, mean_speed_kmh, simulate)
    write_day(build.folder, trial.day)
    write_record(build.folder / _DEMAND, trial.demand)


@view
def read_model(map_folder: Path, network: Network, folder: Path, mode: Mode, fidelity: str) -> TrafficModel:
    demand = read_record(folder / _DEMAND, Demand) if (folder / _DEMAND).exists() else OwnModel.read(folder)
    return TrafficModel(network, map_folder / NET_FILE, demand, mode, fidelity == "quick")


@view
def with_parking(city: TrafficModel, parking: Parking) -> TrafficModel:
    return replace(city, parking=parking)


def typical_day(
    city: TrafficModel, counts: pd.DataFrame | None, seed: int, report: Callable[[float], None]
) -> SimulatedDay:
    links = None if counts is None else np.unique(matched(counts)["link_index"])
    return traffic.simulate_day(city, Day(seed), counted_links=links, on_time=lambda now_s: report(share_of_day(now_s)))


def write_day(folder: Path, day: SimulatedDay) -> None:
    write_json(folder / "totals.json", asdict(day.totals))
    write_record(folder / "times.npz", day.times)
    # Straight to a file, numpy would not notice a full disk.
    np.savez_compressed(records := io.BytesIO(), counted=day.counted, lost_s=day.lost_s)
    (folder / "records.npz").write_bytes(records.getvalue())


def read_day(folder: Path) -> SimulatedDay:
    totals = DayTotals(**read_json(folder / "totals.json"))
    with np.load(folder / "records.npz") as records:
        return SimulatedDay(totals, read_record(folder / "times.npz", LinkTimes), **records)
