"""Starting a day's drivers, and passing its events to the dispatchers of the plans that may change."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product

import simpy
from simpy.events import ProcessGenerator

from twin.evaluation.driver import Driver, SetOut, Street
from twin.evaluation.replication import Journal, LeftOut, Replan, Replication
from twin.evaluation.situation import Answer, Driven, Situation
from twin.evaluation.tours import Call, Tour
from twin.network import Kerb


def clock_for(replications: Iterable[Replication]) -> simpy.Environment:
    loadings_s = (tour.depart_s - replication.loading_s for replication in replications for tour in replication.tours)
    return simpy.Environment(min([0, *loadings_s]))


def start_day(
    clock: simpy.Environment, replication: Replication, set_out: SetOut, *, is_live: bool
) -> Callable[[], Journal]:
    """Returns what gives the journal, once the clock has run."""

    @cache
    def street_of(policy: str, draw: int) -> Street:
        docks = defaultdict[Kerb, simpy.Resource](lambda: simpy.Resource(clock, replication.docks or 1))
        tours = (tour for tour in replication.tours if tour.policy == policy and tour.draw == draw)
        events = (
            defaultdict[int, simpy.Event](clock.event),
            {own: clock.event() for tour in tours for own in tour.hub_goods},
        )
        return Street(clock, replication, set_out, docks if replication.docks else None, is_live, *events)

    fixed = (tour for tour in replication.tours if tour.policy not in replication.dispatchers)
    drivers = [Driver(street_of(tour.policy, tour.draw), tour) for tour in fixed]
    rooms = [
        _ControlRoom(street_of(*plan), *plan) for plan in product(replication.dispatchers, range(replication.draws))
    ]

    def journal() -> Journal:
        logs = [driver.log for driver in drivers]
        logs += [room.drivers[vehicle].log for room in rooms for vehicle in sorted(room.drivers)]
        replans = [replan for room in rooms for replan in room.replans]
        return Journal(logs, replans, [order for room in rooms for order in room.left_out()])

    return journal


class _ControlRoom:
    """Of one policy in one draw. It tells the dispatcher what has happened, and the drivers what was decided."""

    def __init__(self, street: Street, policy: str, draw: int) -> None:
        self._street, self._clock, self._replication = street, street.clock, street.replication
        self._policy, self._draw = policy, draw
        self._dispatcher = street.replication.dispatchers[policy]
        self._replans_freely = self._dispatcher.off_plan_s < math.inf
        self.news, self.replans = street.clock.event(), list[Replan]()
        tours = [tour for tour in street.replication.tours if (tour.policy, tour.draw) == (policy, draw)]
        self.drivers = {tour.vehicle: Driver(street, tour, self) for tour in tours}
        calls = (call for tour in tours for call in tour.calls)
        self._ends_s = {call.stop.id: call.planned_start_s + call.stop.service_s for call in calls if call.stop}
        self._without_van = dict(self._dispatcher.known_s)
        self._handovers_made = dict[int, int]()  # up to which leg, by vehicle
        street.clock.process(self._listen())

    def left_out(self) -> list[LeftOut]:
        return [self._replication.left_out(self._policy, self._draw, order) for order in self._without_van]

    def setting_out(self, driver: Driver) -> None:
        now_s, tour = self._clock.now, driver.log.tour
        incidents = [incident for incident in self._replication.incidents if incident.start_s <= now_s < incident.end_s]
        if incidents and (route := self._dispatcher.round_incidents(tour, driver.leg, now_s, incidents)):
            driver.follow(self._replication.changed_tour(self._policy, self._draw, route))
            self._note(Answer({tour.vehicle: route}), "incident", tour.vehicle)

    def call_ended(self, driver: Driver, call: Call, end_s: float) -> None:
        vehicle = driver.log.tour.vehicle
        if call.handover:
            self._handovers_made[vehicle] = driver.leg
            self._wake_drivers()
        off_plan_s = end_s - self._ends_s.get(call.stop.id, end_s) if call.stop else 0
        if call.stop and abs(off_plan_s) > self._dispatcher.off_plan_s:
            self._note(self._ask(), "late" if off_plan_s > 0 else "early", vehicle, call.stop.id, off_plan_s)

    def awaits_handover(self, vehicle: int) -> bool:
        return bool(self._replication.breakdowns) and any(
            call.handover and call.handover.vehicle == vehicle
            for other, driver in self.drivers.items()
            for call in driver.log.tour.calls[self._handovers_made.get(other, -1) + 1 :]
        )

    def _listen(self) -> ProcessGenerator:
        """For new orders and breakdowns. Orders that become known together are answered together."""
        events = {known_s: ("new order", 0, order) for order, known_s in reversed(list(self._without_van.items()))}
        if self._replans_freely:
            events |= {at_s: ("breakdown", vehicle, "") for vehicle, at_s, _ in self._replication.breakdowns}
        for at_s in sorted(events):
            yield self._clock.timeout(max(at_s - self._clock.now, 0))
            self._note(self._ask(max(at_s, self._clock.now)), *events[at_s])

    def _ask(self, now_s: float | None = None) -> Answer:
        answer = self._dispatcher.answer(self._situation(self._clock.now if now_s is None else now_s))
        self._ends_s |= answer.ends_s
        for change in answer.changes:
            self._without_van.pop(change.order, None)
        for vehicle, route in answer.routes.items():
            self._send(vehicle, self._replication.changed_tour(self._policy, self._draw, route) if route else None)
        if answer.routes:
            self._wake_drivers()
        return answer

    def _situation(self, now_s: float) -> Situation:
        vans = [self.drivers[vehicle].state(now_s) for vehicle in sorted(self.drivers)]
        new_orders = [order for order, known_s in self._without_van.items() if known_s <= now_s]
        breakdowns = self._replication.breakdowns
        down = frozenset(breakdown.vehicle for breakdown in breakdowns if breakdown.at_s <= now_s < breakdown.end_s)
        return Situation(now_s, vans, new_orders, self._driven(), down)

    def _driven(self) -> Sequence[Driven]:
        """As vans would have driven them."""
        logs = (driver.log for driver in self.drivers.values() if not driver.log.tour.roadway.is_ridden)
        return [
            Driven(leg, left_s, taken_s / log.tour.roadway.slowness)
            for log in logs
            for leg, left_s, taken_s in zip(log.tour.legs, log.departures_s, log.driving_s(), strict=False)
        ]

    def _send(self, vehicle: int, tour: Tour | None) -> None:
        if tour is None:
            self.drivers.pop(vehicle).is_dismissed = True
        elif vehicle in self.drivers:
            self.drivers[vehicle].follow(tour)
        else:
            self.drivers[vehicle] = Driver(self._street, tour, self)

    def _wake_drivers(self) -> None:
        self.news.succeed()
        self.news = self._clock.event()

    def _note(self, answer: Answer, cause: str, vehicle: int, order: str = "", off_plan_s: float = 0) -> None:
        if answer.routes:
            new = sum(not change.before for change in answer.changes)
            reordered = sum(change.before == change.after for change in answer.changes)
            counts = new, len(answer.changes) - new - reordered, reordered
            event = self._clock.now, cause, vehicle, order, off_plan_s
            self.replans.append(
                Replan(self._policy, self._draw, *event, *counts, " ".join(map(str, sorted(answer.routes))))
            )
