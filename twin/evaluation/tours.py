"""A plan as the evaluators drive it, and what they note of it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple, TypeGuard

import numpy as np

from twin.arrays import Ints
from twin.evaluation.consumption import Footprint
from twin.network import CycleNetwork, Kerb, Network, Walks, Zone
from twin.routing import Activity, Handover, Hub, Rest, Route, Shift, Stop, Transfer, UnitCosts, VehicleType
from twin.traffic import Leg, Variability

ROUNDING_S = 1e-3  # sums of times are not exact
# Assumed. A rider meets other signals on each trip, but neither the day's congestion nor the city's level.
RIDING_SPREAD = Variability.assumed(day_sd=0, trip_sd=0.15)


class Roadway(NamedTuple):
    network: Network
    kerbs: Sequence[Kerb]  # by place
    walks: Walks | None = None
    slowness: float = 1  # on all its times
    open_spans_s: Mapping[int, Sequence[tuple[float, float]]] = MappingProxyType({})  # of places whose way closes

    @property
    def is_ridden(self) -> bool:
        """Its times are its network's own, and not the cube's."""
        return isinstance(self.network, CycleNetwork)

    def ridden_s(self, leg: Leg) -> float:
        return float(leg.driven @ self.network.driving_s[leg.links] + leg.turn_s.sum())

    def standing(self, kerb: Kerb) -> Leg:
        """A leg that the vehicle does not drive."""
        here = Kerb(kerb.link, kerb.fraction)
        return Leg.along(self.network, np.array([kerb.link]), here, here)


class Goods(NamedTuple):
    """An order's delivery or its pickup, which one vehicle leaves at a hub for another."""

    order: str
    is_pickup: bool


class Passage(NamedTuple):
    zone: Zone
    inside_m: tuple[float, ...]  # by leg


class Call(NamedTuple):
    """A stop, with only the window that the plan chose; or a reload, a transfer or a handover. `rests` follow it."""

    stop: Stop | None
    place: Kerb
    planned_start_s: float
    not_before_s: float
    service_s: float
    rests: tuple[Rest, ...] = ()
    depot: int = 0  # the place of a reload
    handover: Handover | None = None
    street_opens_s: float = -math.inf  # a van that comes sooner waits outside it
    on_foot: bool = False  # from the call before; `place` is where the vehicle stays
    transfer: Transfer | None = None
    for_hub: Stop | None = None  # with all the loads of that transfer
    awaits: tuple[Goods, ...] = ()  # before it begins
    brings: tuple[Goods, ...] = ()  # a courier on arriving, and a feeder once it is done

    @property
    def is_reload(self) -> bool:
        return not (self.stop or self.handover or self.transfer)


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
    roadway: Roadway
    walks_s: tuple[float, ...]  # by leg, from the last door and to the next
    loads: tuple[float, ...]  # by leg, in the dimension that weighs
    footprint: Footprint
    passages: tuple[Passage, ...] = ()  # by zone
    hub: Hub | None = None  # at which it starts
    awaits: tuple[Goods, ...] = ()  # before it sets out
    brings: tuple[Goods, ...] = ()  # at its end
    use_factor: float = 1  # on its energy, in its draw
    draw: int = 0  # which of a day's draws of the service times its calls have
    residuals: tuple[float, ...] = ()  # on each leg in that draw: a standard normal score
    route: Route | None = None  # that it was made from

    @property
    def places(self) -> list[Kerb]:
        return [self.start, *(call.place for call in self.calls), self.end]

    @property
    def hub_goods(self) -> list[Goods]:
        """All that it leaves at hubs."""
        return [*(goods for call in self.calls for goods in call.brings), *self.brings]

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
        times_s = zip(self.departures_s, self.arrivals_s, self.tour.walks_s, strict=False)
        return [max(arrival_s - left_s - walk_s, 0) for left_s, arrival_s, walk_s in times_s]


def links_driven(tours: Iterable[Tour]) -> Ints:
    """Of the cube."""
    driven = (leg.links for tour in tours if not tour.roadway.is_ridden for leg in tour.legs)
    return np.concatenate([np.empty(0, int), *driven])


def is_rest(activity: Activity) -> TypeGuard[Rest]:
    return isinstance(activity, Rest)
