"""The departure and planned starts at which a fixed order of stops costs least over many days."""

from collections.abc import Sequence

import numpy as np

from twin.arrays import Floats
from twin.routing.days import Uncertainty
from twin.routing.plan import Route, Visit
from twin.routing.problem import Problem
from twin.routing.search.day_pricing import price_wishes
from twin.routing.search.model import Model, build_model
from twin.routing.search.pricing import first_wishes
from twin.routing.search.state import new_workspace

_DEPARTURE_STEP_S = 600  # driving is not convex in the time of day, so departures are tried all over
_MOST_DEPARTURES = 150
_STEPS_S = (480, 160, 50, 15, 5)
_MOST_SWEEPS = 12
_LEAST_GAIN = 1e-5  # of the route's cost; less is rounding, and would move times for nothing


def routes_on_days(problem: Problem, uncertainty: Uncertainty, tours: Sequence[Sequence[int]]) -> list[Route]:
    """Time feasible tours of matrix indices. The planned starts keep every rule on the problem's mean times."""
    model = build_model(problem, uncertainty)
    return [_timed_route(problem, model, tour) for tour in tours]


def _timed_route(problem: Problem, model: Model, tour: Sequence[int]) -> Route:
    """Start from the search's rule of thumb, and move one wish at a time for as long as that pays."""
    timing = _Timing(model, tour)
    earliest_s, latest_s = timing.earliest_s[1], timing.latest_s[1]
    for wish_s in np.arange(earliest_s, latest_s, _DEPARTURE_STEP_S)[:_MOST_DEPARTURES]:
        timing.try_wish(1, wish_s)
    held = [position for position in range(2, len(tour) + 1) if timing.latest_s[position] > timing.earliest_s[position]]
    for step_s in _STEPS_S:
        for _ in range(_MOST_SWEEPS):
            if not sum(timing.try_step(position, sign * step_s) for position in (1, *held) for sign in (-1, 1)):
                break
    depart_s, *starts_s = timing.planned_s[:-1].tolist()
    return Route(0, depart_s, tuple(map(Visit, (problem.stops[index - 1].id for index in tour), starts_s)))


class _Timing:
    """The best wishes so far, by position on the route."""

    def __init__(self, model: Model, tour: Sequence[int]) -> None:
        self.model, self.stops, self._work = model, np.array([0, *tour, 0]), new_workspace(model, 0)
        nodes, legs = model.nodes[self.stops], model.legs[self.stops[:-1], self.stops[1:]]
        self._busy_s = np.r_[0, np.cumsum(nodes["service_s"][:-1] + legs["time_s"])]
        self.earliest_s = np.maximum.accumulate(nodes["open_s"] - self._busy_s) + self._busy_s
        self.latest_s = self._leaving_room(nodes["close_s"])
        # After the first stop, a wish can hold the van only until the window opens.
        self.latest_s[2:] = np.minimum(self.latest_s[2:], nodes["early_s"][2:] if model.days.waits else -np.inf)
        first_wishes(model, self.stops, self._work)
        self.wished_s = self._work.drive.wished_s[: len(self.stops)].copy()
        self.cost, self.planned_s = self._price(self.wished_s)
        self._least_gain = _LEAST_GAIN * abs(self.cost + legs["cost"].sum())

    def try_step(self, position: int, step_s: float) -> bool:
        return self.try_wish(position, min(self.planned_s[position], self.latest_s[position]) + step_s)

    def try_wish(self, position: int, wish_s: float) -> bool:
        """Earlier stops make way for the new wish, and later ones follow by themselves."""
        wished_s = self.wished_s.copy()
        wished_s[position] = min(wish_s, self.latest_s[position])
        wished_s[: position + 1] = self._leaving_room(wished_s[: position + 1], binding=position)
        cost, planned_s = self._price(wished_s)
        if improved := cost < self.cost - self._least_gain:
            self.cost, self.wished_s, self.planned_s = cost, wished_s, planned_s
        return improved

    def _leaving_room(self, limits_s: Floats, binding: int | None = None) -> Floats:
        """The latest starts that keep all later limits, or the `binding` one alone, on mean times."""
        busy_s = self._busy_s[: len(limits_s)]
        standing_s = limits_s - busy_s
        later_s = np.minimum.accumulate(standing_s[::-1])[::-1] if binding is None else standing_s[binding]
        return np.where(later_s < standing_s, later_s + busy_s, limits_s)

    def _price(self, wished_s: Floats) -> tuple[float, Floats]:
        drive = self._work.drive
        drive.wished_s[: len(wished_s)] = wished_s
        return price_wishes(self.model, self.stops, drive), drive.planned_s[: len(wished_s)].copy()
