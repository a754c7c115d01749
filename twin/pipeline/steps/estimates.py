"""The times of the user's own trips."""

import datetime as dt
import json
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from twin.clock import DAY_S, format_clock, hour_of, parse_clock
from twin.cube import spread_source, unchanging_cube
from twin.errors import InputError
from twin.evaluation import RIDING_SPREAD
from twin.learning.dates import KIND_NAMES
from twin.network import Network, StreetDay, Vehicle, Zone, for_bicycles
from twin.pipeline.step import Build, Step, stored, view
from twin.pipeline.steps.fleets import street_user
from twin.pipeline.steps.journeys import Calendar
from twin.pipeline.steps.roadworks import roadblocks_of
from twin.pipeline.steps.streets import cycleways_step
from twin.pipeline.steps.workloads import street_dates
from twin.policies.street_access import StreetUser, closures_for
from twin.scenario import CityScenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.traffic import RoadworkSettings
from twin.scenario.zones import ZoneSettings
from twin.tables import did_you_mean, write_csv
from twin.trips import Parking, Sampled, TravelTimes, range_quantiles
from twin.trips.matrix import travel_matrix

_TIMES = ["median_s", "mean_s", "low_s", "high_s"]


def travel_times(
    network: Step | Network,
    cube: Step | xr.Dataset,
    sampled: Sampled,
    scenario: CityScenario,
    fleet: FleetSettings | None,
    vehicle: str | None,
    cycleways: Step | None = None,
) -> Step[TravelTimes]:
    max_walk_m = fleet.max_walk_m if fleet else FleetSettings.model_fields["max_walk_m"].default
    traffic, zones = scenario.traffic, scenario.network.zone
    user, rules = _user_named(fleet, vehicle, zones), (traffic.roadwork, [own.zone for own in zones])
    if user.speed_kmh:
        network = _ridden(cycleways or cycleways_step(scenario.network), user.speed_kmh)
        cube = _ridden_cube(network)
    return _travel_times(network, cube, sampled, user, max_walk_m, street_dates(None, traffic.day), *rules)


@view
def _ridden(cycleways: Network, speed_kmh: float) -> Network:
    return for_bicycles(cycleways, speed_kmh)


@view
def _ridden_cube(network: Network) -> xr.Dataset:
    return unchanging_cube(network.driving_s, RIDING_SPREAD)


@view
def _travel_times(
    network: Network,
    cube: xr.Dataset,
    sampled: Sampled,
    user: StreetUser,
    max_walk_m: float,
    dates: list[str],
    roadwork: tuple[RoadworkSettings, ...],
    zones: list[Zone],
) -> TravelTimes:
    lon, lat = network.to_lonlat(np.zeros(2)).round(2).tolist()
    days = [StreetDay(dt.date.fromisoformat(date), lon, lat, False) for date in dates]
    roadblocks = [] if user.speed_kmh else roadblocks_of(network, roadwork)
    closures = closures_for(network, user, int(network.connected.argmax()), days, roadblocks, zones)
    return replace(TravelTimes.of(network, cube, sampled, Parking(closures, max_walk_m)), slowness=user.slowness)


def _user_named(fleet: FleetSettings | None, name: str | None, zones: Sequence[ZoneSettings]) -> StreetUser:
    """Without a name, a van of unknown size."""
    sizes = {van.name: street_user(van, zones) for van in fleet.types} if fleet else {}
    if name is not None and name not in sizes:
        fix = did_you_mean(name, sizes, otherwise="name one of its [[fleet.type]] entries")
        raise InputError(f'vehicle: the scenario has no type "{name}"; {fix}')
    return StreetUser(Vehicle(), 0, (0, DAY_S)) if name is None else sizes[name]._replace(hours_s=(0, DAY_S))


def departure_s(depart: str) -> float:
    try:
        return parse_clock(str(depart)) % DAY_S
    except InputError as error:
        raise InputError(f"depart: {error}") from None


@stored("matrix", "Timing the pairs")
def write_matrix(
    build: Build, times: TravelTimes, points: pd.DataFrame, depart_s: float, promise: float, days: int
) -> None:
    matrix = travel_matrix(times, points, points, depart_s, promise, days)
    write_csv(
        matrix.drop_dims("day", errors="ignore").to_dataframe().round(1).reset_index(), build.folder / "out/matrix.csv"
    )
    (build.folder / "out/matrix.nc").write_bytes(matrix.to_netcdf(engine="netcdf4"))


@stored("estimates", "Estimating the trips")
def estimate_trips(
    build: Build, times: TravelTimes, cube: xr.Dataset, trips: pd.DataFrame, calendar: Calendar, promise: float
) -> None:
    if period_s := times.days.period_s:
        is_outside = (trips["reason"] == "") & ((trips["depart_s"] - period_s[0]) % DAY_S > period_s[1] - period_s[0])
        outside = f"it sets out outside the SUMO model's period, {'-'.join(map(format_clock, period_s))}"
        trips = trips.assign(reason=trips["reason"].mask(is_outside, outside))
    sound, network = trips[trips["reason"] == ""], times.network
    found = times.estimate(sound, range_quantiles(promise), build.report)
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
    write_csv(table, build.folder / "out/estimates.csv")
