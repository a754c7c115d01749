"""Driving tours in SUMO, through TraCI, in a day's traffic.

Each leg is a trip of its own in SUMO, which starts when the driver's process sets out. So whatever a driver decides on
the day, or is told by a dispatcher, holds in SUMO just as in the fast evaluator.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import simpy

from twin.arrays import Floats
from twin.cube import Alignment
from twin.evaluation.control_room import clock_for, start_day
from twin.evaluation.parking import Kerbside
from twin.evaluation.replication import Journal, Replication
from twin.evaluation.tours import Log
from twin.files import scratch_folder
from twin.network import Kerb
from twin.simulator import no_room
from twin.traffic import (
    SLOT_S,
    TIME_LOSS,
    VAN_TYPE,
    Day,
    Leg,
    LinkRecord,
    OnTime,
    OwnModel,
    RunningDay,
    TrafficModel,
    link_stretch,
    recording,
    running_day,
    segment_m,
    unlocked,
)

_OUTPUTS = {"aggregate-warnings": -1}
_VAN_PREFIX = "twin-van-"
_LEAST_POSITION_M = 0.1  # a stop has a length
_OWN_LOSS = LinkRecord("van-losses", TIME_LOSS.attributes, VAN_TYPE)
_TELEPORT = re.compile(r"Teleporting vehicle '([^']*)'")
_PAST_THE_KERB = re.compile(r"Vehicle '([^']*)' teleports beyond arrival edge")


def replay(
    replications: Sequence[Replication],
    city: TrafficModel,
    day: Day,
    on_time: OnTime | None = None,
    alignment: Alignment | None = None,
) -> list[Journal]:
    """Drive the replications until their vans are back or their days are cut off.

    In the mesoscopic model the vans do not delay each other, so all share one run. What a leg took in SUMO is then
    brought into line with the learned times, if there are any, and with the replication's pace.
    """
    if city.mode == "micro":
        return [replay_apart(replication, city, day, on_time, alignment)[0] for replication in replications]
    return unlocked(city, lambda roomy: _run(replications, roomy, day, on_time, alignment)[0])


def replay_apart(
    replication: Replication,
    city: TrafficModel,
    day: Day,
    on_time: OnTime | None = None,
    alignment: Alignment | None = None,
    usual_lost_s: Floats | None = None,
) -> tuple[Journal, dict[str, float]]:
    """Give each plan a run of its own. With the lost times of the day without vans, also its delay to others."""
    journal, delays_s, dispatchers = Journal([]), {}, replication.dispatchers
    fixed = (tour.policy for tour in replication.tours if tour.policy not in dispatchers)
    for policy in dict.fromkeys([*fixed, *dispatchers]):
        alone = replace(
            replication,
            tours=[tour for tour in replication.tours if tour.policy == policy],
            dispatchers={name: dispatcher for name, dispatcher in dispatchers.items() if name == policy},
        )
        [part], delays_s[policy] = _run([alone], city, day, on_time, alignment, usual_lost_s)
        journal = Journal(journal.logs + part.logs, journal.replans + part.replans, journal.left_out + part.left_out)
    place_of = {tour: place for place, tour in enumerate(replication.tours) if tour.policy not in dispatchers}
    journal.logs.sort(key=lambda log: place_of.get(log.tour, len(replication.tours)))  # as in a shared run
    return journal, delays_s


def _run(
    replications: Sequence[Replication],
    city: TrafficModel,
    day: Day,
    on_time: OnTime | None,
    alignment: Alignment | None,
    usual_lost_s: Floats | None = None,
) -> tuple[list[Journal], float]:
    if not any(replication.tours or replication.dispatchers for replication in replications):
        return [Journal([]) for _ in replications], 0
    clock, until_s = clock_for(replications), max(replication.until_s for replication in replications)
    links = np.arange(0 if usual_lost_s is None else city.network.size)
    with scratch_folder() as folder:
        outputs = _OUTPUTS | recording(city, {TIME_LOSS: links, _OWN_LOSS: links}, folder)
        with running_day(city, day, folder, outputs, window_s=(0, until_s), on_time=on_time) as running:
            streets = _Streets(running, clock, alignment)
            journals = [
                start_day(clock, replication, partial(streets.set_out, replication), is_live=True)
                for replication in replications
            ]
            streets.run(until_s)
            if usual_lost_s is not None:
                running.advance((running.now_s // SLOT_S + 2) * SLOT_S)  # the last queue clears, and its slot is whole
            teleports = running.statistic("teleports.total")
        streets.note_teleports(_sumo_log(folder, teleports))
        lost_s = TIME_LOSS.read(city, links, folder) - _OWN_LOSS.read(city, links, folder)
    delay_s = 0 if usual_lost_s is None else streets.kerbside.delay_to_others_s(lost_s, usual_lost_s)
    return [journal() for journal in journals], delay_s


class _Start(NamedTuple):
    log: Log
    leg: int
    break_s: float  # taken until then


class _Trip(NamedTuple):
    arrived: simpy.Event
    shift_s: float  # from the moment at which SUMO ends the trip to the time that the leg took
    arrival_s: Callable[[float], float]  # from that time
    soonest_s: float  # at which SUMO can end it
    park: Callable[[], None] | None


class _Streets:
    """Keeps SUMO and the drivers' clock in step."""

    def __init__(self, running: RunningDay, clock: simpy.Environment, alignment: Alignment | None) -> None:
        self._running, self._clock, self._alignment = running, clock, alignment
        self._network, self._is_meso = running.city.network, running.city.mode == "meso"
        self._starts: dict[str, _Start] = {}  # by SUMO's vehicle
        self._trips: dict[str, _Trip] = {}  # those under way
        self.kerbside, self._stretch = Kerbside(running), link_stretch(running.city)
        # Of a leg's time on empty streets. A user's own links may be shorter than ours, which include the junctions.
        self._soonest_share = 0 if isinstance(running.city.demand, OwnModel) else 0.8

    def run(self, until_s: float) -> None:
        running, clock = self._running, self._clock
        while True:
            while clock.peek() <= running.now_s:
                clock.step()
            next_s = min([clock.peek(), *(trip.soonest_s for trip in self._trips.values())])
            if next_s == math.inf or running.now_s >= until_s:
                return
            is_due = next_s <= running.now_s  # some van may arrive in any second
            to_s = math.ceil(min(clock.peek() if is_due else next_s, until_s))
            running.advance(max(to_s, running.now_s + 1), _VAN_PREFIX if is_due else "")
            for vehicle in running.sumo.simulation.getArrivedIDList() if self._trips else ():
                if trip := self._trips.pop(vehicle, None):
                    if trip.park:
                        trip.park()
                    # SUMO's clock is past the step just made.
                    trip.arrived.succeed(trip.arrival_s(running.now_s - 1 + trip.shift_s))

    def set_out(self, replication: Replication, log: Log, number: int, depart_s: float) -> simpy.Event:
        leg = log.tour.legs[number]
        from_m, to_m = self._position_m(leg.start), self._position_m(leg.end)

        def arrival_s(taken_s: float) -> float:
            taken_s += self._network.turn_manoeuvre_s[self._network.turn_index(leg.links[:-1], leg.links[1:])].sum()
            if self._alignment:
                taken_s = self._alignment.driven_s(leg, self._network, depart_s, taken_s)
            else:
                taken_s += leg.turn_s[-1]  # to pull out, to park and to walk
                taken_s -= 0 if self._is_meso else self._network.ends_s(leg.length_m)  # which SUMO has simulated
            return replication.paced_s(log.tour, number, depart_s, taken_s)

        to_order = number < len(log.tour.calls) and log.tour.calls[number].stop is not None
        if len(leg.links) == 1 and to_m - from_m < 1:
            if not to_order:
                self.kerbside.leave(log)
            there_s = arrival_s(self._approach_s(leg.end) - self._approach_s(leg.start))
            return self._clock.timeout(max(there_s - self._clock.now, 0), there_s)
        sumo, vehicle, now_s = self._running.sumo, f"{_VAN_PREFIX}{len(self._starts)}", self._running.now_s
        sumo.route.add(vehicle, self._network.link_id[leg.links].tolist())
        ends = {"departPos": str(from_m + 0.01 * self._is_meso), "arrivalPos": str(to_m), "arrivalSpeed": "0"}
        park = None
        if to_order and self.kerbside.stands_in_lane(leg.end.link):
            ends["arrivalLane"] = str(self._network.kerb_lane[leg.end.link])
            park = partial(self.kerbside.park, log, vehicle, leg.end.link, to_m)
        sumo.vehicle.add(vehicle, vehicle, VAN_TYPE, depart="now", **ends)
        self.kerbside.leave(log, vehicle, leg.start.link)
        beyond_s = self._approach_s(leg.end) - self._approach_s(leg.start)
        soonest_s = now_s + self._soonest_share * (self._free_s(leg) - beyond_s)
        trip = _Trip(self._clock.event(), beyond_s - now_s, arrival_s, soonest_s, park)
        self._starts[vehicle], self._trips[vehicle] = _Start(log, number, log.break_s), trip
        return trip.arrived

    def note_teleports(self, sumo_log: str) -> None:
        """TraCI tells of a van that jumped past its kerb as if it had arrived. It is stuck on that leg."""
        for vehicle in _TELEPORT.findall(sumo_log):
            if vehicle in self._starts:
                self._starts[vehicle].log.teleports += 1
        for vehicle in reversed(_PAST_THE_KERB.findall(sumo_log)):
            if vehicle in self._starts:
                log, leg, break_s = self._starts[vehicle]
                del log.departures_s[leg + 1 :], log.arrivals_s[leg:], log.starts_s[leg:]
                log.break_s, log.end_s = break_s, math.inf

    def _position_m(self, place: Kerb) -> float:
        """The mesoscopic model knows positions only by segment, so a trip runs from and to where one begins."""
        length_m = self._length_m(place.link)
        segments = max(math.floor(length_m / segment_m(self._running.city) + 0.5), 1)
        segment = min(math.floor(place.fraction * segments), segments - 1)
        return length_m * segment / segments if self._is_meso else max(length_m * place.fraction, _LEAST_POSITION_M)

    def _length_m(self, link: int) -> float:
        """In SUMO."""
        if isinstance(self._running.city.demand, OwnModel):
            return float(self._running.sumo.lane.getLength(f"{self._network.link_id[link]}_0"))
        return float(self._network.length_m[link] * self._stretch[link])

    def _approach_s(self, place: Kerb) -> float:
        """From there to the kerb, at this hour's speed."""
        remaining_m = place.fraction * self._length_m(place.link) - self._position_m(place)
        return float(remaining_m / self._running.speed_m_s[place.link] / self._stretch[place.link])

    def _free_s(self, leg: Leg) -> float:
        return float(leg.driven @ self._network.driving_s[leg.links])


def _sumo_log(folder: Path, teleports: int) -> str:
    """Only the log tells of a mesoscopic teleport, so it must be whole if there was one."""
    log = (folder / "sumo.log").read_text(encoding="utf-8", errors="replace")
    if teleports and (len(_TELEPORT.findall(log)) < teleports or not log.endswith("\n")):
        raise no_room("sumo", folder)
    return log
