"""A driver's day as a SimPy process. It is the same in both evaluators, which differ only in how a leg is driven."""

import math
from collections import deque
from collections.abc import Callable, Generator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import simpy
from simpy.events import ProcessGenerator

from twin.evaluation.breaks import BreakKeeper
from twin.evaluation.replication import Replication
from twin.evaluation.situation import Doing, VanState
from twin.evaluation.tours import ROUNDING_S, Call, Goods, Log, Tour
from twin.network import Kerb

# Sends a van on the leg of this number at this time. The event's value is its arrival.
SetOut = Callable[[Log, int, float], simpy.Event]
Docks = Mapping[Kerb, simpy.Resource] | None  # by depot


class Street(NamedTuple):
    """What the drivers of one plan share."""

    clock: simpy.Environment
    replication: Replication
    set_out: SetOut
    docks: Docks
    is_live: bool  # a van can set out only when the clock has reached that time, as in SUMO
    returns: Mapping[int, simpy.Event]  # by vehicle; the value is when its van was back
    at_hub: Mapping[Goods, simpy.Event]  # those that some tour brings; the value is when they are ready


class Radio(Protocol):
    """A driver's line to the dispatcher."""

    @property
    def news(self) -> simpy.Event:
        """The next change of plan, or handover."""

    def setting_out(self, driver: "Driver") -> None: ...

    def call_ended(self, driver: "Driver", call: Call, end_s: float) -> None: ...

    def awaits_handover(self, vehicle: int) -> bool: ...


class Driver:
    """Keeps a time of its own, since SUMO tells of an arrival a few seconds after it.

    With a radio, that time never runs ahead of the clock when anything is logged, so the log holds only the past.
    """

    def __init__(self, street: Street, tour: Tour, radio: Radio | None = None) -> None:
        self.log, self.leg, self.is_dismissed = Log(tour), -1, False
        self._street, self._clock, self._radio = street, street.clock, radio
        self._breaks = BreakKeeper(tour)
        breakdowns = (breakdown for breakdown in street.replication.breakdowns if breakdown.vehicle == tour.vehicle)
        self._breakdowns = deque(sorted(breakdowns))  # those that have not yet held it up
        self._now_s = self._since_s = self._mended_s = -math.inf
        self._doing = Doing.AT_BASE
        street.clock.process(self._work())

    def follow(self, tour: Tour) -> None:
        """A new tour, which begins with what this van has done and is bound to do."""
        self.log.tour = tour
        self._breaks.follow(tour)

    def state(self, now_s: float) -> VanState:
        assert self.log.tour.route, "only a tour that was made from a route can change"
        is_busy = self._doing in (Doing.DRIVING, Doing.SERVING)
        struck = [breakdown for breakdown in self._breakdowns if breakdown.at_s <= now_s]
        owed_s = sum(breakdown.duration_s for breakdown in struck) if is_busy else 0
        mended_s = max([self._mended_s, *(breakdown.end_s for breakdown in struck)])
        held_until_s = max(mended_s, self._now_s if self._doing == Doing.FREE else -math.inf)
        is_down = mended_s > now_s or bool(self._radio and self._radio.awaits_handover(self.log.tour.vehicle))
        doing = self.leg, self._doing, self._since_s, self._breaks.open_numbers
        return VanState(self.log.tour.route, *doing, held_until_s, owed_s, is_down)

    @property
    def _call(self) -> Call | None:
        """At the end of the present leg."""
        calls = self.log.tour.calls
        return calls[self.leg] if self.leg < len(calls) else None

    def _work(self) -> ProcessGenerator:
        yield from self._leave_base()
        while not self.is_dismissed and (yield from self._drive()):
            while not (yield from self._wait_for_call()):
                self._end_duty()
                if self._radio is None:
                    self._hand_van_on()
                    return
                while self._call is None:  # it may be called back to load again
                    yield self._radio.news
                self.log.end_s, self._now_s = math.inf, max(self._now_s, self._clock.now)
            if self._now_s >= self._street.replication.until_s:
                return
            yield from self._serve()
            if self._radio or self._breakdowns or self._breaks.has_open:
                yield from self._pause()

    def _leave_base(self) -> ProcessGenerator:
        docks, loading_s = self._street.docks, self._street.replication.loading_s
        docks = None if self.log.tour.hub else docks
        yield from self._await(self.log.tour.awaits)
        yield from self._wait_for(lambda: self.log.tour.depart_s - loading_s * (docks is not None))
        if (tour := self.log.tour).after:
            back_s = yield self._street.returns[tour.after]
            self._now_s = max(self._now_s, back_s + (tour.van.turnaround_s or 0) * (docks is None))
        if docks is not None and not self.is_dismissed:
            self.leg, self._doing, self._since_s = 0, Doing.DRIVING, self._now_s + loading_s
            yield from self._load(docks[self.log.tour.start], loading_s)

    def _drive(self) -> Generator[simpy.Event, Any, bool]:
        """Returns whether it arrived before the day was cut off."""
        log, until_s = self.log, self._street.replication.until_s
        if (self._street.is_live or self._radio) and self._now_s > self._clock.now + ROUNDING_S:
            yield self._catch_up()
        if self._now_s >= until_s:
            return False
        self.leg = len(log.departures_s)
        self._begin(Doing.DRIVING)
        if self._radio:
            self._radio.setting_out(self)
        log.departures_s.append(self._now_s)
        if log.tour.roadway.is_ridden:
            self._now_s = yield self._street.replication.ridden(self._clock, log.tour, self.leg, self._now_s)
        else:
            self._now_s = yield self._street.set_out(log, self.leg, self._now_s)
        if self._now_s >= until_s:
            return False
        if self._radio:
            yield self._catch_up()
        log.arrivals_s.append(self._now_s)
        self._stand_if_broken()
        return True

    def _wait_for_call(self) -> Generator[simpy.Event, Any, bool]:
        """Returns whether there is one."""
        self._begin(Doing.WAITING)
        call = self._call
        self._leave_at_hub(self.log.tour.brings if call is None else call.brings * call.is_reload)
        yield from self._await(call.awaits if call else ())
        yield from self._wait_for(lambda: self._call.not_before_s if self._call else -math.inf)
        return self._call is not None

    def _serve(self) -> ProcessGenerator:
        call, docks = self._call, self._street.docks
        assert call, "the van has waited for it"
        self._breaks.note_waiting(self.log.arrivals_s[-1], self._now_s)
        self._begin(Doing.SERVING)
        if call.is_reload and docks is not None and not self.log.tour.hub:
            yield from self._load(docks[call.place], call.service_s)
            self.log.starts_s.append(self._now_s - call.service_s)
        else:
            self.log.starts_s.append(self._now_s)
            self._now_s += call.service_s
        if self._radio:
            yield self._catch_up()
        end_s = self._now_s
        self._leave_at_hub(call.brings)
        self._stand_if_broken()
        self._begin(Doing.FREE)
        if self._radio:
            self._radio.call_ended(self, call, end_s)

    def _pause(self) -> ProcessGenerator:
        """For breaks, and for other vans to fetch goods from this one."""
        while True:
            tour = self.log.tour
            self._now_s = self._breaks.free_after(self._now_s, self._call, self._now_s + self._planned_lap_s())
            self.log.break_s = self._breaks.taken_s
            yield from self._wait_for(lambda: -math.inf)
            if self._radio and self._radio.awaits_handover(tour.vehicle):
                yield self._radio.news
                self._now_s = max(self._now_s, self._clock.now)
            elif self.log.tour is tour:
                return

    def _end_duty(self) -> None:
        self._now_s = self._breaks.free_after(self._now_s, None, self._now_s)
        self.log.break_s, self.log.end_s = self._breaks.taken_s, self._now_s
        self._begin(Doing.FREE)

    def _leave_at_hub(self, brought: Sequence[Goods]) -> None:
        for ready in filter(None, map(self._street.at_hub.get, brought)):
            if not ready.triggered:
                ready.succeed(self._now_s)

    def _await(self, wanted: Sequence[Goods]) -> ProcessGenerator:
        for ready in filter(None, map(self._street.at_hub.get, wanted)):
            self._now_s = max(self._now_s, (yield ready))

    def _hand_van_on(self) -> None:
        if self.log.tour.van.turnaround_s is not None:
            self._street.returns[self.log.tour.vehicle].succeed(self._now_s)

    def _wait_for(self, moment_s: Callable[[], float]) -> ProcessGenerator:
        """A new plan may move that moment. A breakdown in the meantime is waited out too."""
        while not self.is_dismissed:
            until_s = max(self._now_s, moment_s())
            if self._radio and until_s > self._clock.now:
                due = self._clock.timeout(until_s - self._clock.now)
                if due not in (yield due | self._radio.news):
                    self._now_s = max(self._now_s, self._clock.now)
                    continue
            self._now_s = until_s
            if not (self._breakdowns and self._breakdowns[0].at_s <= until_s):
                return
            self._mended_s = self._breakdowns.popleft().end_s
            self._now_s = max(self._now_s, self._mended_s)

    def _stand_if_broken(self) -> None:
        """After a leg or a service during which it broke down."""
        while self._breakdowns and self._breakdowns[0].at_s <= self._now_s:
            self._now_s = self._mended_s = self._now_s + self._breakdowns.popleft().duration_s

    def _load(self, docks: simpy.Resource, loading_s: float) -> ProcessGenerator:
        yield self._catch_up()
        with docks.request() as turn:
            must_queue = not turn.triggered
            yield turn
            self._now_s = (max(self._now_s, self._clock.now) if must_queue else self._now_s) + loading_s
            yield self._catch_up()

    def _planned_lap_s(self) -> float:
        """From the end of this call to the end of the next, by the plan."""
        ends_s = [
            call.planned_start_s + (call.stop.service_s if call.stop else call.service_s)
            for call in self.log.tour.calls[self.leg : self.leg + 2]
        ]
        return ends_s[-1] - ends_s[0] if ends_s else 0

    def _begin(self, doing: Doing) -> None:
        self._doing, self._since_s = doing, self._now_s

    def _catch_up(self) -> simpy.Event:
        return self._clock.timeout(max(self._now_s - self._clock.now, 0))
