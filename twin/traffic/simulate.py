"""Simulating one whole day."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from twin.arrays import Floats, Ints
from twin.clock import DAY_S, HOUR_S
from twin.files import scratch_folder
from twin.traffic.day import Day
from twin.traffic.demand import AMPLE_ROOM, Demand, TrafficModel
from twin.traffic.incidents import obstacle_count
from twin.traffic.link_records import LinkRecord, recording
from twin.traffic.link_times import LinkTimes, measure_link_times
from twin.traffic.meso import speed_shares
from twin.traffic.own_model import OwnModel
from twin.traffic.own_times import held_beyond
from twin.traffic.probes import read_passages
from twin.traffic.running import CHECK_EVERY_S, OnTime, RunningDay, running_day, unlocked
from twin.traffic.storage import true_distance_share
from twin.traffic.sumo_warnings import sumo_warnings

CLEARING_S = 3 * HOUR_S
_TIMED_TRIPS = 10_000  # give the mean speed to about 0.4 %; timing every trip would slow SUMO by a third
_LIKE_VANS = ("passenger", "private", "delivery")
_OUTPUTS: dict[str, object] = {
    "vehroute-output": "probes.xml",
    "vehroute-output.exit-times": True,
    "vehroute-output.last-route": True,
    "vehroute-output.write-unfinished": True,
    "duration-log.statistics": True,
}
TIME_LOSS = LinkRecord("losses", ("timeLoss",))


@dataclass(frozen=True)
class DayTotals:
    trips: int
    teleports: int
    never_inserted: int
    mean_speed_kmh: float  # distance over duration of all trips, the wait to set out included
    locked: bool = False  # so it was simulated again, with queues that do not block back


@dataclass(frozen=True, eq=False)
class SimulatedDay:
    totals: DayTotals
    times: LinkTimes
    counted: Floats  # [slot, counted link]: vehicles that entered or set out
    lost_s: Floats  # [slot, link]: by all vehicles, against their wanted speeds. Only a microscopic day has links here
    period_s: tuple[float, float] = (0, DAY_S)
    warnings: list[str] = field(default_factory=list)  # SUMO's, about a user's own model

    @property
    def mean_speed_kmh(self) -> float:
        return self.totals.mean_speed_kmh


def simulate_day(
    city: TrafficModel,
    day: Day,
    *,
    counted_links: Ints | None = None,
    window_s: tuple[float, float] = (0, DAY_S),
    on_time: OnTime | None = None,
) -> SimulatedDay:
    """Run the trips of `day` that leave within `window_s` until the streets are clear, or a user's model to its end."""
    return unlocked(city, lambda roomy: _simulate(roomy, day, counted_links, window_s, on_time))


def _simulate(
    city: TrafficModel, day: Day, counted_links: Ints | None, window_s: tuple[float, float], on_time: OnTime | None
) -> SimulatedDay:
    network, demand, no_links = city.network, city.demand, np.empty(0, int)
    counter = LinkRecord("counts", ("entered", "departed"))
    recorded = {
        counter: no_links if counted_links is None else counted_links,
        TIME_LOSS: np.arange(network.size) if city.mode == "micro" else no_links,
    }
    with scratch_folder() as folder:
        outputs = _OUTPUTS | recording(city, recorded, folder)
        if isinstance(demand, Demand):
            outputs["device.tripinfo.probability"] = _TIMED_TRIPS / max(city.simulated_trips, _TIMED_TRIPS)
        with running_day(city, day, folder, outputs, window_s=window_s, on_time=on_time) as running:
            begin_s = running.now_s
            _run_fitted(running, window_s[1]) if isinstance(demand, Demand) else _run_own(running, demand)
            totals, types = _totals(running), running.sumo.vehicletype
            like_vans = {name for name in types.getIDList() if types.getVehicleClass(name) in _LIKE_VANS}
        passages = read_passages(network, folder / "probes.xml", like_vans, city.offset_s)
        times = measure_link_times(network, day, speed_shares(city, day), passages)
        counted, lost_s = (record.read(city, links, folder) for record, links in recorded.items())
        if isinstance(demand, Demand):
            return SimulatedDay(totals, times, city.sample * counted, lost_s)
        period_s = begin_s, running.now_s
        held = held_beyond(times, city.period_s or period_s)
        return SimulatedDay(totals, held, counted, lost_s, period_s, _warnings(demand, folder))


def _run_fitted(running: RunningDay, until_s: float) -> None:
    running.advance(until_s)
    while running.backlog() and running.now_s < until_s + CLEARING_S:
        running.advance(running.now_s + CHECK_EVERY_S)
    running.refuse_losses(stranded=running.backlog())


def _run_own(running: RunningDay, model: OwnModel) -> None:
    if model.end_s is not None:
        running.advance(model.end_s)
        return
    while running.sumo.simulation.getMinExpectedNumber():
        running.advance((running.now_s // CHECK_EVERY_S + 1) * CHECK_EVERY_S)
        if running.now_s > model.last_departure_s and not running.road_vehicles():
            return
        if running.now_s >= model.last_departure_s + CLEARING_S:
            running.refuse_losses(stranded=running.road_vehicles())
            return


def _warnings(model: OwnModel, folder: Path) -> list[str]:
    return sumo_warnings(model.in_users_names((folder / "sumo.log").read_text(encoding="utf-8", errors="replace")))


def _totals(running: RunningDay) -> DayTotals:
    def mean(name: str) -> float:
        return float(running.sumo.simulation.getParameter("", f"device.tripinfo.{name}"))

    city = running.city
    duration_s = mean("duration") + mean("departDelay")
    waiting = running.statistic("vehicles.waiting")
    if isinstance(city.demand, Demand):
        trips = running.statistic("vehicles.inserted") + waiting - obstacle_count(city, running.day, running.now_s)
    else:
        trips, waiting = int(mean("count")) + running.road_vehicles(), running.road_vehicles(only_waiting=True)
    distance_m = mean("routeLength") * true_distance_share(city)
    return DayTotals(
        trips=city.sample * trips,
        teleports=city.sample * running.statistic("teleports.total"),
        never_inserted=city.sample * waiting,
        mean_speed_kmh=round(3.6 * distance_m / duration_s, 2) if duration_s > 0 else 0.0,
        locked=city.room == AMPLE_ROOM,
    )
