"""What a van is bound to do, and when the rest of its present route will happen."""

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from math import inf
from typing import NamedTuple

from twin.evaluation import Doing, VanState
from twin.evaluation.tours import ROUNDING_S, is_rest
from twin.policies.replanning.open_breaks import OpenBreaks
from twin.policies.replanning.visits import AnyVisit, without_rests
from twin.routing import Activity, Break, Problem, Reload, Rest, Route, Shift, Stop, Transfer, Visit
from twin.routing.charging import used_kwh
from twin.routing.rule import not_before_s

_LEAST_OF_A_LEG = 0.15  # is taken to be left, however long the van has been on it
_LEAST_OF_A_SERVICE = 0.4
_NO_BREAK = Break(0)  # is never due, and keeps the numbers of the others


class _Schedule(NamedTuple):
    activities: list[Activity]
    starts_s: list[float]
    back_s: float


class Projection:
    """On the problem's usual times, times the day's pace.

    The route splits into `past`, which can no longer change, and what is `planned`. `ahead` is the latter with each
    break where the day now needs it. The van is at `place` from `ready_s`, and can go on `busy_s` later. A reload that
    has not begun is still ahead, but the van is bound to go to its depot.
    """

    def __init__(
        self,
        problem: Problem,
        stops: Mapping[str, Stop],
        state: VanState,
        now_s: float,
        pace: float,
        kept_until_s: float,
    ) -> None:
        """It is `kept_until_s` where it stands by others that fetch goods from it."""
        self.state, self.route, self.van = state, state.route, problem.fleet[state.route.vehicle_type]
        self._problem, self._stops, self._pace = problem, stops, pace
        self.is_out = state.doing != Doing.AT_BASE
        self.visits = without_rests(self.route.activities)
        self.visit = self.visits[state.leg] if 0 <= state.leg < len(self.visits) else None
        has_begun = state.doing in (Doing.SERVING, Doing.FREE)
        self.is_depot_bound = self.is_out and (self.visit is None or (isinstance(self.visit, Reload) and not has_begun))
        self.is_on_its_way = self.is_out and not (has_begun or self.is_depot_bound)  # to the last visit of its past
        self.past, self.planned = self._split()
        self.place = self.van.start if not self.is_out else self.place_of(self.visit) if self.visit else self.van.end
        self.arrival_s, self.ready_s, self.busy_s = self._present_s(now_s)
        if self.is_out and not self.is_depot_bound:
            self.busy_s = max(self.busy_s, kept_until_s - self.ready_s)
        self._depart_s = self.route.depart_s if self.is_out else self.ready_s
        self._breaks = OpenBreaks(self.van.shift.breaks, state.open_breaks, self._depart_s)
        self.ahead, self.starts_s, self.back_s = self._with_due_breaks()
        places = [self.place, *map(self.place_of, without_rests(self.ahead)), self.van.end]
        self.distance_m = sum(map(self._leg_m, places, places[1:]))

    def unmade(self) -> list[Activity]:
        """The visit that it is on its way to, and all that is planned after it."""
        return [self.visit, *self.planned] if self.visit and self.is_on_its_way else list(self.planned)

    def expected(self) -> list[Activity]:
        """What is `ahead`, at the times that are now expected."""
        return [replace(activity, start_s=at_s) for activity, at_s in zip(self.ahead, self.starts_s, strict=True)]

    def expected_route(self) -> Route:
        """Its whole day."""
        return replace(self.route, depart_s=self._depart_s, activities=(*self.past, *self.expected()))

    def next_start_s(self) -> float:
        """Of the first thing that is planned."""
        return self._start_s(0, self.place, self.ready_s + self.busy_s)

    def place_of(self, visit: AnyVisit) -> int:
        return self._stops[visit.id].place if isinstance(visit, Visit) else visit.place

    def last_place(self) -> int | None:
        """Where its present leg began."""
        return self.place_of(self.visits[self.state.leg - 1]) if self.state.leg > 0 else self.van.start

    def driven_m(self) -> float:
        """By the end of its present leg."""
        places = [self.van.start, *map(self.place_of, self.visits[: self.state.leg]), self.place]
        return sum(map(self._leg_m, places, places[1:])) if self.is_out else 0

    @property
    def serves_hub(self) -> bool:
        """As a courier, or with goods for or from one on this trip or a later. Its route then stays as planned."""
        has_transfer = any(isinstance(each, Transfer) for each in (*self.trip_so_far(), *self.planned))
        return has_transfer or self._problem.hub_at(self.van.start) is not None

    def used_kwh(self) -> float:
        """By the end of its present leg, as the plan reckons it."""
        return used_kwh(self._problem, self.route, self.state.leg + 1)

    def trip_so_far(self) -> list[Activity]:
        return list(takewhile(lambda activity: not isinstance(activity, Reload), reversed(self.past)))

    def ends_s(self, true_stops: Mapping[str, Stop]) -> dict[str, float]:
        starts_s = {self.visit.id: self.ready_s} if isinstance(self.visit, Visit) else {}
        if starts_s and self.state.doing == Doing.SERVING:
            starts_s = dict.fromkeys(starts_s, self.state.since_s)
        starts_s |= {visit.id: visit.start_s for visit in self.expected() if isinstance(visit, Visit)}
        return {order: start_s + true_stops[order].service_s for order, start_s in starts_s.items()}

    def latest_back_s(self, leeway_s: float) -> float:
        return max(self.back_s, self.state.may_end_s) + leeway_s

    def rest_of_shift(self, from_s: float, taken: Collection[int] = (), leeway_s: float = 0) -> Shift:
        """For a duty that is counted anew from then. Its limits give way as far as the present route needs."""
        shift, worked_s, back_s = self.van.shift, from_s - self.route.depart_s, self.latest_back_s(leeway_s)
        still_open, free_s = self.state.open_breaks.difference(taken), max(self.ready_s + self.busy_s, from_s)
        starts_s = {rest.number: max(rest.start_s, free_s) + leeway_s for rest in filter(is_rest, self.expected())}
        breaks = [_NO_BREAK] * len(shift.breaks)
        for number in still_open:
            breaks[number] = self._breaks.counted_from(from_s, number, free_s, starts_s.get(number, free_s))
        return Shift(
            (from_s, max(shift.hours_s[1], back_s)),
            max(shift.max_duty_s - worked_s, back_s - from_s),
            max(min(shift.regular_duty_s - worked_s, shift.hours_s[1] - from_s), 0),
            max(shift.min_paid_s - worked_s, 0),
            tuple(breaks) if still_open else (),
            latest_departure_s=from_s,
        )

    def leg_s(self, origin: int | None, destination: int | None, leave_s: float) -> float:
        if origin is None or destination is None or origin == destination:
            return 0
        travel, changes_s = self._problem.travels[self.van.travel], self._problem.changes_s
        period, clock_s, share_left = bisect_right(changes_s, leave_s), leave_s, self._pace
        while True:
            matrix = travel.later_time_s[period - 1] if period and travel.later_time_s is not None else travel.time_s
            time_s, ends_s = float(matrix[origin, destination]), (*changes_s, inf)[period]
            if clock_s + share_left * time_s <= ends_s:
                return clock_s + share_left * time_s - leave_s
            period, clock_s, share_left = period + 1, ends_s, share_left - (ends_s - clock_s) / time_s

    def _leg_m(self, origin: int | None, destination: int | None) -> float:
        if origin is None or destination is None or origin == destination:
            return 0
        return float(self._problem.travels[self.van.travel].distance_m[origin, destination])

    def _split(self) -> tuple[tuple[Activity, ...], tuple[Activity, ...]]:
        activities = self.route.activities
        positions = [position for position, activity in enumerate(activities) if not isinstance(activity, Rest)]
        cut = [*positions, len(activities)][self.state.leg] + (not self.is_depot_bound) if self.is_out else 0
        while cut < len(activities) and self._is_taken(activities[cut]):
            cut += 1
        return activities[:cut], tuple(activity for activity in activities[cut:] if not self._is_taken(activity))

    def _is_taken(self, activity: Activity) -> bool:
        return isinstance(activity, Rest) and activity.number not in self.state.open_breaks

    def _present_s(self, now_s: float) -> tuple[float, float, float]:
        """When it gets to its place, when it can begin there, and how long that takes."""
        state, arrival_s = self.state, now_s
        if not self.is_out:
            return now_s, max(self.route.depart_s, state.held_until_s, now_s), 0
        if state.doing == Doing.FREE:
            return now_s, (max(now_s, state.held_until_s) if self.visit else state.since_s), 0
        service_s = 0.0 if self.visit is None or self.is_depot_bound else self.duration_s(self.visit)
        if state.doing == Doing.SERVING:
            return now_s, now_s, max(state.since_s + service_s - now_s, _LEAST_OF_A_SERVICE * service_s) + state.owed_s
        if state.doing == Doing.DRIVING:
            leg_s = self.leg_s(self.last_place(), self.place, state.since_s)
            arrival_s = state.arrives_s or max(state.since_s + leg_s, now_s + _LEAST_OF_A_LEG * leg_s)
        hold_s = self._hold_s(self.visit) if isinstance(self.visit, Visit) else -inf
        return arrival_s, max(arrival_s + state.owed_s, state.held_until_s, hold_s), service_s

    def _with_due_breaks(self) -> _Schedule:
        """A break that makes the day longer may make another one due."""
        due = {activity.number for activity in self.planned if isinstance(activity, Rest)}
        while True:
            timed = self._drive_on([number for number in self._breaks.numbers if number in due])
            more = {number for number in self._breaks.numbers if self._breaks.is_due(number, timed.back_s)} - due
            if not more:
                return timed._replace(back_s=timed.back_s + ROUNDING_S)
            due |= more

    def _drive_on(self, breaks: list[int]) -> _Schedule:
        """Each of these breaks is taken where planned, or else after the last visit that leaves time for it."""
        here, clock_s = self.place, self.ready_s + self.busy_s
        activities, starts_s = list[Activity](), list[float]()

        def rest(number: int) -> None:
            nonlocal clock_s
            breaks.remove(number)
            starts_s.append(max(clock_s, self._breaks.earliest_s(number)))
            activities.append(Rest(number, starts_s[-1]))
            clock_s = starts_s[-1] + self.duration_s(activities[-1])

        for position, activity in enumerate(self.planned):
            if isinstance(activity, Rest):
                if activity.number in breaks and not self._is_too_soon(position, activity, here, clock_s):
                    rest(activity.number)
                continue
            may_rest = bool(activities) or (self.is_out and not self.is_depot_bound)
            while may_rest and breaks and self._is_in_the_way(position, here, clock_s, breaks):
                rest(breaks[0])
            activities.append(activity)
            starts_s.append(self._start_s(position, here, clock_s))
            here, clock_s = self.place_of(activity), starts_s[-1] + self.duration_s(activity)
        for number in list(breaks):
            if self._breaks.is_due(number, clock_s + self.leg_s(here, self.van.end, clock_s)):
                rest(number)
        return _Schedule(activities, starts_s, clock_s + self.leg_s(here, self.van.end, clock_s))

    def _is_too_soon(self, position: int, rest: Rest, here: int | None, clock_s: float) -> bool:
        """Whether the next visit could begin before the window of this break opens."""
        later = next((at for at in range(position, len(self.planned)) if not is_rest(self.planned[at])), None)
        return later is not None and self._start_s(later, here, clock_s) < self._breaks.earliest_s(rest.number)

    def _is_in_the_way(self, position: int, here: int | None, clock_s: float, breaks: Sequence[int]) -> bool:
        """Whether this visit would end too late for these breaks."""
        end_s = self._start_s(position, here, clock_s) + self.duration_s(self.planned[position])
        return end_s > self._breaks.first_by_s(breaks) + ROUNDING_S

    def _start_s(self, position: int, here: int | None, clock_s: float) -> float:
        """Of a planned activity, for a van that is free here and then."""
        activity = self.planned[position]
        if isinstance(activity, Rest):
            return max(clock_s, self._breaks.earliest_s(activity.number))
        arrival_s = clock_s + self.leg_s(here, self.place_of(activity), clock_s)
        if isinstance(activity, Reload):
            trip = takewhile(lambda later: not isinstance(later, Reload), self.planned[position + 1 :])
            ready_s = (self._stops[later.id].goods_ready_s for later in trip if isinstance(later, Visit))
            return max([arrival_s, *ready_s])
        return max(arrival_s, self._hold_s(activity)) if isinstance(activity, Visit) else arrival_s

    def _hold_s(self, visit: Visit) -> float:
        soft_s, hard_s = self._stops[visit.id].windows[visit.window]
        return not_before_s(visit.start_s, soft_s[0], hard_s[0], waits=True)

    def duration_s(self, activity: Activity) -> float:
        if isinstance(activity, Visit):
            return self._stops[activity.id].service_s
        if isinstance(activity, Rest):
            return self.van.shift.breaks[activity.number].duration_s
        return self.van.reload_s + activity.charge_s if isinstance(activity, Reload) else activity.duration_s
