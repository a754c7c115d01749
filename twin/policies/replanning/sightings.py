"""From a dispatcher's table to the state of a real day. What it does not tell is taken to have gone as planned."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf, isnan
from typing import Any

import numpy as np
import pandas as pd

from twin.evaluation import Doing, Driven, Situation, VanState
from twin.inputs.progress import BREAK, DEPOT, ORDER
from twin.network import Kerb, snap
from twin.policies.replanning.dispatcher import Replanner
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.visits import from_the_base, is_order, is_waypoint, without_stops
from twin.routing import Activity, Handover, Reload, Rest, Route, Visit

_THERE_M = 150  # a van so near a place is at it
_JUST_NOW_S = 60  # a van that left no sooner can still be sent anywhere
# A way that took longer than both allow held a pause, and tells nothing of traffic.
_MOST_SLOWDOWN = 3
_MOST_DELAY_S = 300

Row = Any  # of the table, as `read_progress` gives it


def situation_of(dispatcher: Replanner, routes: Sequence[Route], progress: pd.DataFrame, now_s: float) -> Situation:
    """`routes`, and the dispatcher's stops, are what the drivers were last told."""
    done = set(progress["order"][progress["kind"] == ORDER])
    by_vehicle = {route.vehicle: route for route in routes}
    for vehicle in set(progress["vehicle"][progress["kind"] == ORDER]) - set(by_vehicle):
        types = range(len(dispatcher.problem.fleet))
        kind = next((own for own in types if vehicle in dispatcher.problem.vehicle_numbers(own)), 0)
        by_vehicle[vehicle] = Route(vehicle, inf, (), vehicle_type=kind)
    rows = {vehicle: list(progress[progress["vehicle"] == vehicle].itertuples()) for vehicle in by_vehicle}
    vans = [_Van(dispatcher, by_vehicle[vehicle], rows[vehicle], done, now_s) for vehicle in sorted(by_vehicle)]
    driven = [leg for van in vans for leg in van.driven()]
    pace, down = dispatcher.roads.pace(driven), frozenset(progress["vehicle"][progress["down_until_s"] > now_s])
    states = [van.state(pace) for van in vans if van.route.activities]
    return Situation(now_s, states, driven=driven, down=down)


class _Van:
    """Its route becomes what it has done, in the order in which it did that, and then what is left of its plan."""

    def __init__(self, dispatcher: Replanner, plan: Route, rows: list[Row], done: set[str], now_s: float) -> None:
        self._dispatcher, self._rows, self._now_s = dispatcher, rows, now_s
        self._van, self._stops = dispatcher.problem.fleet[plan.vehicle_type], dispatcher.maker.stops
        self._past, self._seen = list[Activity](), list[Row | None]()  # each past activity's row, if it has one
        self._ahead = list(plan.activities)
        self._home_s, self._left_s, self._break_rows = inf, inf, list[Row]()
        for row in rows:
            self._note(row)
        self._ahead = without_stops(self._ahead, done)
        if not self._past:
            self._ahead = from_the_base(self._ahead, self._van.start)
        first_s = next((_began_s(row) for row in self._seen if row), inf)
        depart_s = self._left_s if self._left_s < inf else min(plan.depart_s, first_s)
        route = replace(plan, depart_s=depart_s, activities=(*self._past, *self._ahead))
        self.route = dispatcher.workload.with_links(route, dispatcher.legs)

    def driven(self) -> Iterator[Driven]:
        if not self._past or self._dispatcher.maker.roadways[self._van.travel].is_ridden:
            return
        seen = [row for row, each in zip(self._seen, self._past, strict=True) if not isinstance(each, Rest)]
        for leg, (before, row) in zip(self._dispatcher.tour(self.route).legs[1:], pairwise(seen), strict=False):
            if before and row and (taken_s := row.arrival_s - before.departure_s) >= 0:
                usual_s = self._dispatcher.roads.leg_s(leg, before.departure_s)
                if taken_s <= _MOST_SLOWDOWN * usual_s + _MOST_DELAY_S:
                    yield Driven(leg, before.departure_s, taken_s)

    def state(self, pace: float) -> VanState:
        state = self._with_position(self._as_planned_since(self._last_seen(), pace), pace)
        until_s = max((row.down_until_s for row in self._rows if row.down_until_s > self._now_s), default=None)
        if until_s is None:
            return state
        has_arrived = state.doing != Doing.DRIVING or state.arrives_s == self._now_s
        owed_s = 0 if state.doing not in (Doing.DRIVING, Doing.SERVING) else until_s - self._now_s
        # Its goods can be fetched only from a place to which paths are known.
        return replace(state, held_until_s=max(state.held_until_s, until_s), owed_s=owed_s, is_down=has_arrived)

    def _note(self, row: Row) -> None:
        if row.kind == ORDER:
            planned = [each for each in self._ahead if isinstance(each, Visit) and each.id == row.order]
            self._take(planned[0] if planned else Visit(row.order, _began_s(row)), row)
        elif row.kind == BREAK:
            self._break_rows.append(row)
        elif row.kind == DEPOT and not self._past:
            self._left_s = inf if isnan(row.departure_s) else row.departure_s
        elif row.kind == DEPOT and isinstance(self._past[-1], Reload):  # it came back, and was then sent out again
            self._seen[-1] = row
        elif row.kind == DEPOT and (reloads := [each for each in self._ahead if isinstance(each, Reload)]):
            self._take(reloads[0], row)
        elif row.kind == DEPOT:
            self._home_s = _began_s(row)

    def _take(self, activity: Activity, row: Row) -> None:
        """Whatever the plan has before it has been done too, but for stops."""
        if activity in self._ahead:
            position = self._ahead.index(activity)
            before, later = self._ahead[:position], self._ahead[position + 1 :]
            self._ahead = [*filter(is_order, before), *later]
            passed = [each for each in before if not is_order(each) and self._had_time_for(each, row)]
            self._past, self._seen = [*self._past, *passed], [*self._seen, *[None] * len(passed)]
        self._past.append(activity)
        self._seen.append(row)

    def _had_time_for(self, activity: Activity, next_row: Row) -> bool:
        """A break is still owed if there was no time for it between the work at the last stop and the next arrival."""
        if not isinstance(activity, Rest):
            return True
        if not (rows := [row for row in self._seen if row]):
            return False
        last_row = rows[-1]
        work_s = self._stops[last_row.order].service_s if last_row.kind == ORDER else self._van.reload_s
        idle_s = _began_s(next_row) - np.fmin(last_row.arrival_s + work_s, last_row.departure_s)
        return bool(idle_s >= self._van.shift.breaks[activity.number].duration_s - _JUST_NOW_S)

    def _last_seen(self) -> VanState:
        numbers = set(range(len(self._van.shift.breaks)))
        taken = {each.number for each in self._past if isinstance(each, Rest)}
        logged = sorted(numbers - taken)[: max(len(self._break_rows) - len(taken), 0)]
        state = VanState(self.route, open_breaks=frozenset(numbers - taken - set(logged)))
        leg, row = sum(not isinstance(each, Rest) for each in self._past) - 1, self._seen[-1] if self._seen else None
        if row is None and self._ahead and is_waypoint(self._ahead[0]):
            return _at_waypoint(state, self._ahead[0])
        if row is None:
            is_at_base = self._left_s == inf and self._is_at_base()
            return state if is_at_base else replace(state, leg=0, doing=Doing.DRIVING, since_s=self.route.depart_s)
        if isnan(row.departure_s):
            return replace(state, leg=leg, doing=Doing.SERVING, since_s=row.arrival_s)
        free_s = max(row.departure_s, self._end_of_logged_break_s(logged))
        return replace(state, leg=leg, doing=Doing.FREE, since_s=free_s, held_until_s=free_s)

    def _end_of_logged_break_s(self, numbers: Sequence[int]) -> float:
        """Of the last. Without a departure, it lasts as long as the last of these breaks should."""
        if not self._break_rows:
            return -inf
        row, duration_s = self._break_rows[-1], self._van.shift.breaks[numbers[-1]].duration_s if numbers else 0
        return float(row.arrival_s + duration_s if isnan(row.departure_s) else row.departure_s)

    def _is_at_base(self) -> bool:
        if self._van.start is not None and (position := self._position()) is not None:
            return self._is_near(position, self._van.start)
        waits = any(row.kind == DEPOT or row.down_until_s > self._now_s for row in self._rows)
        return waits or self.route.depart_s >= self._now_s

    def _as_planned_since(self, state: VanState, pace: float) -> VanState:
        """Through breaks, reloads and the way home, which a table of stops does not show."""
        while state.doing == Doing.FREE and state.since_s < self._now_s - _JUST_NOW_S and not self._is_down():
            van = self._projection(state, state.since_s, pace)
            if not van.planned:
                state, home_s = replace(state, leg=state.leg + 1, doing=Doing.DRIVING), min(self._home_s, van.back_s)
                return replace(state, doing=Doing.FREE, since_s=home_s) if home_s <= self._now_s else state
            activity, start_s = van.planned[0], van.next_start_s()
            end_s = start_s + van.duration_s(activity)
            if isinstance(activity, Rest):
                if start_s > self._now_s:  # it waits for the break's window
                    break
                open_breaks = state.open_breaks - {activity.number}
                state = replace(state, since_s=end_s, held_until_s=end_s, open_breaks=open_breaks)
            elif is_waypoint(activity):
                state = _at_waypoint(state, activity)
            elif isinstance(activity, Reload | Handover) and start_s < self._now_s:
                doing, since_s = (Doing.FREE, end_s) if end_s < self._now_s else (Doing.SERVING, start_s)
                state = replace(state, leg=state.leg + 1, doing=doing, since_s=since_s)
            else:
                state = replace(state, leg=state.leg + 1, doing=Doing.DRIVING)
        return state

    def _with_position(self, state: VanState, pace: float) -> VanState:
        position, dispatcher = self._position(), self._dispatcher
        place = self._projection(state, self._now_s, pace).place
        if position is None or place is None or state.doing not in (Doing.DRIVING, Doing.FREE):
            return state
        if self._is_near(position, place):
            return replace(state, arrives_s=self._now_s)
        if state.doing == Doing.FREE:
            is_last = state.leg == sum(not isinstance(each, Rest) for each in self.route.activities)
            return self._with_position(replace(state, leg=state.leg + (not is_last), doing=Doing.DRIVING), pace)
        access = dispatcher.workload.sites.travels[self._van.travel]
        found, roadway = snap(access.network, position), access.roadway
        here = Kerb(int(found.link[0]), float(found.fraction[0]))
        if not (leg := dispatcher.roads.best_leg(access, here, roadway.kerbs[place], self._now_s)):
            return state
        usual_s = roadway.ridden_s(leg) if roadway.is_ridden else pace * dispatcher.roads.leg_s(leg, self._now_s)
        return replace(state, arrives_s=self._now_s + roadway.slowness * usual_s)

    def _position(self) -> np.ndarray | None:
        """From its last row. That of a stop tells of the van only if it lies elsewhere."""
        row = self._rows[-1] if self._rows else None
        if row is None or isnan(row.lon):
            return None
        position = np.array([[row.lon, row.lat]])
        return None if row.kind == ORDER and self._is_near(position, self._stops[row.order].place) else position

    def _is_near(self, position: np.ndarray, place: int) -> bool:
        sites = self._dispatcher.workload.sites
        [kerb_m] = sites.network.along_m(sites.positions.link[place], sites.positions.fraction[place])
        away_m = np.hypot(*(sites.network.to_metres(position)[0] - kerb_m))
        return bool(away_m <= _THERE_M + sites.positions.offset_m[place])

    def _is_down(self) -> bool:
        return any(row.down_until_s > self._now_s for row in self._rows)

    def _projection(self, state: VanState, now_s: float, pace: float) -> Projection:
        return Projection(self._dispatcher.problem, self._stops, state, now_s, pace, -inf)


def _at_waypoint(state: VanState, waypoint: Activity) -> VanState:
    at_s = max(waypoint.start_s, state.since_s)
    return replace(state, leg=state.leg + 1, doing=Doing.FREE, since_s=at_s, held_until_s=at_s)


def _began_s(row: Row) -> float:
    return float(row.departure_s if isnan(row.arrival_s) else row.arrival_s)
