"""A plan as the evaluators drive it, and what they note of it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from twin.arrays import Ints
from twin.network import Kerb, Network
from twin.routing import Activity, Handover, Reload, Rest, Route, Shift, Stop, UnitCosts, VehicleType, Visit
from twin.routing.rule import not_before_s
from twin.traffic import Leg

ROUNDING_S = 1e-3  # sums of times are not exact
_LEGS_KEPT = 20_000


class Call(NamedTuple):
    """A stop, with only the window that the plan chose; or, without one, a reload or a handover. `rests` follow it."""

    stop: Stop | None
    place: Kerb
    planned_start_s: float
    not_before_s: float
    service_s: float
    rests: tuple[Rest, ...] = ()
    depot: int = 0  # the place of a reload
    handover: Handover | None = None
    street_opens_s: float = -math.inf  # a van that comes sooner waits outside it

    @property
    def is_reload(self) -> bool:
        return not (self.stop or self.handover)


@dataclass(frozen=True, eq=False)
class Tour:
    """One van's day. There is one more leg than there are calls; on an open route, that last one has no length."""

    policy: str
    vehicle: int
    van: VehicleType
    start: Kerb
    end: Kerb
    depart_s: float
    calls: tuple[Call, ...]
    legs: tuple[Leg, ...]
    co2_g_km: float | None = None  # or else that of a diesel van
    draw: int = 0  # which of a day's draws of the service times its calls have
    residuals: tuple[float, ...] = ()  # on each leg in that draw: a standard normal score
    route: Route | None = None  # that it was made from

    @property
    def places(self) -> list[Kerb]:
        return [self.start, *(call.place for call in self.calls), self.end]

    @property
    def after(self) -> int:
        """The number of the tour whose van it takes over, or 0."""
        return self.route.after if self.route else 0

    @property
    def shift(self) -> Shift:
        return self.van.shift

    @property
    def costs(self) -> UnitCosts:
        return self.van.costs

    def break_s(self, rest: Rest) -> float:
        return self.shift.breaks[rest.number].duration_s


@dataclass
class Log:
    """What happened to a tour. Each list ends where the van was when the day was cut off."""

    tour: Tour
    departures_s: list[float] = field(default_factory=list)  # on each leg
    arrivals_s: list[float] = field(default_factory=list)  # at the end of each leg
    starts_s: list[float] = field(default_factory=list)  # of each call
    break_s: float = 0
    end_s: float = math.inf  # of the duty
    teleports: int = 0

    def record(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "tour" and value != math.inf}

    def driving_s(self) -> list[float]:
        """On each leg that was finished."""
        return [arrival_s - left_s for left_s, arrival_s in zip(self.departures_s, self.arrivals_s, strict=False)]


class TourMaker:
    """Turns routes with links into tours. A van that `waits` starts no service early, unless the plan says so."""

    def __init__(
        self,
        network: Network,
        kerbs: Sequence[Kerb],
        stops: Mapping[str, Stop],
        waits: bool = True,
        behind_closures: frozenset[str] = frozenset(),
    ) -> None:
        self._behind_closures = behind_closures
        self.network, self.kerbs, self.stops, self.waits = network, kerbs, stops, waits
        self._leg = lru_cache(_LEGS_KEPT)(self._new_leg)  # a changed route has mostly the same

    def tour(self, policy: str, route: Route, van: VehicleType, co2_g_km: float | None = None) -> Tour:
        calls = tuple(self._calls(route, van))
        start = calls[0].place if van.start is None else self.kerbs[van.start]
        end = calls[-1].place if van.end is None else self.kerbs[van.end]
        tour = Tour(policy, route.vehicle, van, start, end, route.depart_s, calls, (), co2_g_km, route=route)
        paths = [*(call.links for call in route.calls), route.return_links]
        return replace(tour, legs=tuple(map(self._leg, paths, tour.places, tour.places[1:])))

    def _calls(self, route: Route, van: VehicleType) -> Iterator[Call]:
        for number, activity in enumerate(route.activities):
            later = route.activities[number + 1 :]
            rests = tuple(rest for rest in takewhile(_is_rest, later) if isinstance(rest, Rest))
            if isinstance(activity, Visit):
                stop = self.stops[activity.id].in_window(activity.window)
                hold_s = not_before_s(activity.start_s, stop.window_s[0], stop.hard_window_s[0], self.waits)
                opens_s = stop.hard_window_s[0] if stop.id in self._behind_closures else -math.inf
                times_s = activity.start_s, hold_s, stop.service_s
                yield Call(stop, self.kerbs[stop.place], *times_s, rests, street_opens_s=opens_s)
            elif isinstance(activity, Reload):
                trip = takewhile(lambda following: not isinstance(following, Reload), later)
                ready_s = [self.stops[visit.id].goods_ready_s for visit in trip if isinstance(visit, Visit)]
                times_s = activity.start_s, max(ready_s, default=-math.inf), van.reload_s
                yield Call(None, self.kerbs[activity.place], *times_s, rests, activity.place)
            elif isinstance(activity, Handover):
                times_s = activity.start_s, -math.inf, activity.duration_s
                yield Call(None, self.kerbs[activity.place], *times_s, rests, activity.place, activity)

    def _new_leg(self, path: tuple[str, ...], start: Kerb, end: Kerb) -> Leg:
        links = [self.network.index_of[link] for link in path] or [start.link]
        return Leg.along(self.network, np.array(links), start, end)


def _is_rest(activity: Activity) -> bool:
    return isinstance(activity, Rest)


def links_driven(tours: Iterable[Tour]) -> Ints:
    return np.concatenate([np.empty(0, int), *(leg.links for tour in tours for leg in tour.legs)])
