"""What a van is bound to do, and when the rest of its present route will happen."""

from bisect import bisect_right
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import takewhile
from math import inf

from twin.evaluation import Doing, VanState
from twin.routing import Activity, Break, Handover, Problem, Reload, Rest, Route, Shift, Stop, Visit
from twin.routing.rule import not_before_s

_LEAST_OF_A_LEG = 0.15  # is taken to be left, however long the van has been on it
_LEAST_OF_A_SERVICE = 0.4
_NO_BREAK = Break(0)  # is never due, and keeps the numbers of the others

Call = Visit | Reload | Handover


class Projection:
    """On the problem's usual times, times the day's pace.

    The route splits into `past`, which can no longer change, and `ahead`. The van is at `place` from `ready_s`, and
    can go on `busy_s` later. A reload that has not begun is still ahead, but the van is bound to go to its depot.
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
        self.calls = [each for each in self.route.activities if not isinstance(each, Rest)]
        self.call = self.calls[state.leg] if 0 <= state.leg < len(self.calls) else None
        has_begun = state.doing in (Doing.SERVING, Doing.FREE)
        self.is_depot_bound = self.is_out and (self.call is None or (isinstance(self.call, Reload) and not has_begun))
        self.past, self.ahead = self._split()
        self.place = self.van.start if not self.is_out else self.place_of(self.call) if self.call else self.van.end
        self.arrival_s, self.ready_s, self.busy_s = self._present_s(now_s)
        if self.is_out and not self.is_depot_bound:
            self.busy_s = max(self.busy_s, kept_until_s - self.ready_s)
        self.starts_s, self.back_s, self.distance_m = self._drive_on()

    def place_of(self, call: Call) -> int:
        return self._stops[call.id].place if isinstance(call, Visit) else call.place

    def last_place(self) -> int | None:
        """Where its present leg began."""
        return self.place_of(self.calls[self.state.leg - 1]) if self.state.leg > 0 else self.van.start

    def driven_m(self) -> float:
        """By the end of its present leg."""
        places = [self.van.start, *map(self.place_of, self.calls[: self.state.leg]), self.place]
        return sum(map(self._leg_m, places, places[1:])) if self.is_out else 0

    def trip_so_far(self) -> list[Activity]:
        return list(takewhile(lambda each: not isinstance(each, Reload), reversed(self.past)))

    def ends_s(self, true_stops: Mapping[str, Stop]) -> dict[str, float]:
        starts_s = {self.call.id: self.ready_s} if isinstance(self.call, Visit) else {}
        if starts_s and self.state.doing == Doing.SERVING:
            starts_s = dict.fromkeys(starts_s, self.state.since_s)
        starts_s |= {
            each.id: at_s for each, at_s in zip(self.ahead, self.starts_s, strict=True) if isinstance(each, Visit)
        }
        return {order: start_s + true_stops[order].service_s for order, start_s in starts_s.items()}

    def rest_of_shift(self, from_s: float, taken: Collection[int] = ()) -> Shift:
        """For a duty that is counted anew from then. Its limits give way as far as the present route needs."""
        shift, worked_s = self.van.shift, from_s - self.route.depart_s
        still_open, rules = self.state.open_breaks.difference(taken), enumerate(shift.breaks)
        breaks = tuple(
            self._rest_of_break(rule, from_s) if number in still_open else _NO_BREAK for number, rule in rules
        )
        return Shift(
            (from_s, max(shift.hours_s[1], self.back_s)),
            max(shift.max_duty_s - worked_s, self.back_s - from_s),
            max(min(shift.regular_duty_s - worked_s, shift.hours_s[1] - from_s), 0),
            max(shift.min_paid_s - worked_s, 0),
            breaks if still_open else (),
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
        positions = [position for position, each in enumerate(activities) if not isinstance(each, Rest)]
        cut = [*positions, len(activities)][self.state.leg] + (not self.is_depot_bound) if self.is_out else 0
        while cut < len(activities) and self._is_taken(activities[cut]):
            cut += 1
        return activities[:cut], tuple(each for each in activities[cut:] if not self._is_taken(each))

    def _is_taken(self, activity: Activity) -> bool:
        return isinstance(activity, Rest) and activity.number not in self.state.open_breaks

    def _present_s(self, now_s: float) -> tuple[float, float, float]:
        """When it gets to its place, when it can begin there, and how long that takes."""
        state, arrival_s = self.state, now_s
        if not self.is_out:
            return now_s, max(self.route.depart_s, state.held_until_s, now_s), 0
        if state.doing == Doing.FREE:
            return now_s, (max(now_s, state.held_until_s) if self.call else state.since_s), 0
        service_s = 0.0 if self.call is None or self.is_depot_bound else self.duration_s(self.call)
        if state.doing == Doing.SERVING:
            return now_s, now_s, max(state.since_s + service_s - now_s, _LEAST_OF_A_SERVICE * service_s) + state.owed_s
        if state.doing == Doing.DRIVING:
            leg_s = self.leg_s(self.last_place(), self.place, state.since_s)
            arrival_s = state.arrives_s or max(state.since_s + leg_s, now_s + _LEAST_OF_A_LEG * leg_s)
        hold_s = self._hold_s(self.call) if isinstance(self.call, Visit) else -inf
        return arrival_s, max(arrival_s + state.owed_s, state.held_until_s, hold_s), service_s

    def _drive_on(self) -> tuple[list[float], float, float]:
        """The start of each activity ahead, the return, and the distance. An unplanned break is put at the end."""
        here, clock_s, starts_s, distance_m = self.place, self.ready_s + self.busy_s, list[float](), 0.0
        for position, activity in enumerate(self.ahead):
            if not isinstance(activity, Rest):
                there = self.place_of(activity)
                clock_s, distance_m = clock_s + self.leg_s(here, there, clock_s), distance_m + self._leg_m(here, there)
                here = there
            starts_s.append(max(clock_s, self._hold_s(activity, position)))
            clock_s = starts_s[-1] + self.duration_s(activity)
        clock_s += self.leg_s(here, self.van.end, clock_s)
        unplanned = self.state.open_breaks - {each.number for each in self.ahead if isinstance(each, Rest)}
        rules = (self.van.shift.breaks[number] for number in unplanned)
        self.unplanned_break_s = sum(rule.duration_s for rule in rules if _is_due(rule, self.route, clock_s))
        return starts_s, clock_s + self.unplanned_break_s + 1e-3, distance_m + self._leg_m(here, self.van.end)

    def _hold_s(self, activity: Activity, position: int = 0) -> float:
        if isinstance(activity, Visit):
            soft_s, hard_s = self._stops[activity.id].windows[activity.window]
            return not_before_s(activity.start_s, soft_s[0], hard_s[0], waits=True)
        if isinstance(activity, Rest):
            return min((window_s[0] for window_s in self.van.shift.breaks[activity.number].windows_s), default=-inf)
        trip = takewhile(lambda each: not isinstance(each, Reload), self.ahead[position + 1 :])
        ready_s = (self._stops[each.id].goods_ready_s for each in trip if isinstance(each, Visit))
        return max(ready_s, default=-inf) if isinstance(activity, Reload) else -inf

    def duration_s(self, activity: Activity) -> float:
        if isinstance(activity, Visit):
            return self._stops[activity.id].service_s
        if isinstance(activity, Rest):
            return self.van.shift.breaks[activity.number].duration_s
        return self.van.reload_s if isinstance(activity, Reload) else activity.duration_s

    def _rest_of_break(self, rule: Break, from_s: float) -> Break:
        """One that is overdue is taken as soon as the van is free."""
        free_s = max(self.ready_s + self.busy_s, from_s)
        if rule.windows_s and _is_due(rule, self.route, free_s):
            return Break(rule.duration_s, free_s - from_s)
        return replace(rule, within_s=max(self.route.depart_s + rule.within_s, free_s) - from_s)


def _is_due(rule: Break, route: Route, until_s: float) -> bool:
    middles_s = ((first_s + last_s) / 2 for first_s, last_s in rule.windows_s)
    return until_s - route.depart_s > rule.within_s or any(route.depart_s < own_s < until_s for own_s in middles_s)
