"""Stepping a day in SUMO, and stopping it early if the traffic locks."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from twin.arrays import Floats
from twin.clock import DAY_S, HOUR_S, format_clock
from twin.errors import TwinError
from twin.simulator import Options, Traci, traci_session
from twin.traffic.day import Day
from twin.traffic.demand import AMPLE_ROOM, Demand, TrafficModel
from twin.traffic.meso import scaling_of, speed_shares
from twin.traffic.own_day import scale_of
from twin.traffic.own_model import OwnModel
from twin.traffic.storage import link_stretch
from twin.traffic.sumo_files import write_day

CHECK_EVERY_S = 300
LOST_SHARE = 0.005
_LOST_AT_LEAST = 20
_BACKLOG_AT_LEAST = 500
_OFF_ROAD = ("rail", "tram", "subway", "ship", "cable_car", "aircraft", "drone")
_FULL = 0.45  # SUMO's occupancy leaves out the gaps between vehicles, so a link that is quite full may have 2/3

# Called with the simulated time. An exception from it stops the day.
OnTime = Callable[[float], None]
Outcome = TypeVar("Outcome")


class GridlockError(TwinError):
    """The simulated traffic locked, so the day says nothing about travel times."""


def unlocked(city: TrafficModel, run: Callable[[TrafficModel], Outcome]) -> Outcome:
    """If fitted traffic locks, run it again with queues that do not block back."""
    try:
        return run(city)
    except GridlockError:
        if not city.has_fitted_capacities:
            raise
        return run(replace(city, room=AMPLE_ROOM))


class RunningDay:
    """A day in SUMO that a caller moves forward."""

    def __init__(self, sumo: Traci, city: TrafficModel, day: Day, shares: Floats, on_time: OnTime | None) -> None:
        self.sumo, self.city, self.day, self.on_time = sumo, city, day, on_time
        self.speed_m_s, self._shares = city.network.speed_m_s, shares  # of each link at this hour, incidents aside
        self.now_s = sumo.simulation.getTime() + city.offset_s
        self._hour = -1
        self._inserted = deque([0], maxlen=int(HOUR_S // CHECK_EVERY_S) + 1)
        self._busiest_hour = 0
        demand = city.demand
        self._expected_trips = demand.trips.sum(axis=1) @ day.demand_by_hour if isinstance(demand, Demand) else 0
        self._expected_trips /= city.sample

    def advance(self, to_s: float, awaited: str = "") -> None:
        """With `awaited`, stop sooner if a vehicle arrives whose id begins with that."""
        while self.now_s < to_s:
            if (hour := int(self.now_s // HOUR_S) % 24) != self._hour:
                self._begin_hour(hour)
            next_s, offset_s = min(to_s, (self.now_s // CHECK_EVERY_S + 1) * CHECK_EVERY_S), self.city.offset_s
            if awaited:
                next_s = self.sumo.step_to_arrival(self.now_s - offset_s, next_s - offset_s, awaited) + offset_s
                to_s = next_s  # SUMO lists only the last call's arrivals
            else:
                self.sumo.simulationStep(float(next_s - offset_s))
            self.now_s = next_s
            if self.now_s % CHECK_EVERY_S == 0:
                if isinstance(self.city.demand, Demand):  # a user's own model has the queues that its author allowed
                    self._check_flowing()
                if self.on_time:
                    self.on_time(self.now_s)

    def statistic(self, name: str) -> int:
        """Of the simulated vehicles, each of which stands for `city.sample`."""
        return int(self.sumo.simulation.getParameter("", f"stats.{name}"))

    def backlog(self) -> int:
        return self.statistic("vehicles.running") + self.statistic("vehicles.waiting")

    def road_vehicles(self, *, only_waiting: bool = False) -> int:
        """Those that are under way or wait to set out. Trains may queue for hours after the streets have emptied."""
        vehicles = self.sumo.simulation.getPendingVehicles() + ([] if only_waiting else self.sumo.vehicle.getIDList())
        return sum(not kind.startswith(_OFF_ROAD) for kind in self.sumo.map("vehicle.getVehicleClass", vehicles))

    def refuse_losses(self, stranded: int = 0) -> None:
        lost = stranded + isinstance(self.city.demand, Demand) * self.statistic("teleports.total")
        if lost > max(_LOST_AT_LEAST, LOST_SHARE * max(self._expected_trips, self.statistic("vehicles.inserted"))):
            raise self._gridlock(f"{lost * self.city.sample:,} vehicles could not get through")

    def _begin_hour(self, hour: int) -> None:
        self._hour = hour
        if isinstance(self.city.demand, OwnModel):
            self.sumo.simulation.setScale(scale_of(self.city.demand) * self.day.demand_by_hour[hour])
            return
        network = self.city.network
        speed_m_s = network.speed_m_s * self._shares[hour].round(2).clip(min=0.01)
        changes = speed_m_s != self.speed_m_s
        changes[list(self.day.slowed_links)] = False  # these have speed signs, which would be too costly for all
        self.sumo.map(
            "edge.setMaxSpeed",
            network.link_id[changes].tolist(),
            (speed_m_s * link_stretch(self.city))[changes].round(3).tolist(),
        )
        self.speed_m_s = speed_m_s

    def _check_flowing(self) -> None:
        self.refuse_losses()
        self._inserted.append(self.statistic("vehicles.inserted"))
        self._busiest_hour = max(self._busiest_hour, self._inserted[-1] - self._inserted[0])
        if (backlog := self.backlog()) > max(_BACKLOG_AT_LEAST, 1.1 * self._busiest_hour):
            raise self._gridlock(
                f"{backlog * self.city.sample:,} vehicles are queuing, more than set out in the busiest hour"
            )

    def _gridlock(self, symptom: str) -> GridlockError:
        network = self.city.network
        micro = ' mode = "meso" also carries far more traffic.' if self.city.mode == "micro" else ""
        return GridlockError(
            f"Traffic locked by {format_clock(self.now_s)}: {symptom}. The longest queue starts at "
            f"{network.describe(self._head_of_longest_queue())}. Check the map's lanes and turns there, "
            f"and any roadwork or count near it, or lower [traffic] demand_factor.{micro}"
        )

    def _head_of_longest_queue(self) -> int:
        network, edge = self.city.network, self.sumo.edge
        link = int(np.argmax([edge.getLastStepVehicleNumber(link_id) for link_id in network.link_id.tolist()]))
        followed = {link}
        while True:
            ahead = set(network.turn_to[(network.turn_from == link) & ~network.turn_reverses].tolist()) - followed
            fullness = {each: edge.getLastStepOccupancy(str(network.link_id[each])) for each in sorted(ahead)}
            if max(fullness.values(), default=0) < _FULL:
                return link
            link = max(fullness, key=fullness.__getitem__)
            followed.add(link)


@contextmanager
def running_day(
    city: TrafficModel,
    day: Day,
    folder: Path,
    outputs: Options,
    *,
    window_s: tuple[float, float],
    on_time: OnTime | None,
) -> Iterator[RunningDay]:
    """Start `day` at midnight, or when a user's own model begins.

    The files that `outputs` names are whole in `folder` once the block ends.
    """
    scaling = scaling_of(city, day)
    options = write_day(city, day, scaling, folder, window_s=window_s)
    if "additional-files" in outputs:
        outputs = {**outputs, "additional-files": [options["additional-files"], outputs["additional-files"]]}
    with traci_session({**options, **outputs}, folder) as sumo:
        if city.has_fitted_capacities:
            # Only a signal's share of green counts here, and switching thousands of them is slow.
            for signal in sumo.trafficlight.getIDList():
                sumo.trafficlight.setPhaseDuration(signal, 10 * DAY_S)
        yield RunningDay(sumo, city, day, speed_shares(city, day, scaling.delay_s), on_time)
