"""Which streets each leg may use, and when each stop can be served, for one type of vehicle.

Plans are made on one path for each leg. So a leg goes through a street that closes only if that is open at every time
at which the leg can be driven. A stop that lies on such a street, or behind one, is bound to its hours.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from twin.arrays import Bools
from twin.evaluation import Roadway
from twin.network import (
    Approach,
    Closures,
    Kerbs,
    Network,
    Positions,
    Roadblock,
    StreetDay,
    Vehicle,
    Walks,
    Zone,
    metres_inside,
)
from twin.paths import OpenTurns
from twin.routing import OPEN, Stop
from twin.routing.rule import Window

_SLOWEST_M_S = 2.5  # as the crow flies; it bounds how long a leg takes
_LEAST_REACH_S = 1800


class StreetUser(NamedTuple):
    """What the streets' rules ask of a type of vehicle."""

    vehicle: Vehicle
    depot: int  # its place
    hours_s: Window
    break_s: float = 0  # all its breaks together
    leaves_in_time: bool = True  # for its first stop, and no sooner; not so with reloads or docks
    speed_kmh: float = 0  # of a bike, which has a network of its own
    slowness: float = 1
    barred_zones: tuple[int, ...] = ()
    charged_zones: tuple[int, ...] = ()


class Parking(NamedTuple):
    """By place, for one type of vehicle."""

    positions: Positions
    kerbs: Kerbs
    walks: Walks
    obstacles: Mapping[int, str]  # on the way to its own street, for a door that is served from another


@dataclass(frozen=True, eq=False)
class StreetAccess:
    closures: Closures
    approaches: list[Approach | None]  # by stop; None if no way is ever open
    by_window: OpenTurns  # for legs that keep their stops' windows
    at_any_time: OpenTurns
    reach_s: float  # no leg takes longer
    parking: Parking
    slowness: float = 1

    @property
    def network(self) -> Network:
        return self.closures.network

    @property
    def positions(self) -> Positions:
        return self.parking.positions

    @cached_property
    def roadway(self) -> Roadway:
        spans_s = {place: own.spans_s for place, own in enumerate(self.approaches, 1) if own and own.spans_s != (OPEN,)}
        return Roadway(self.network, self.parking.kerbs.listed(), self.parking.walks, self.slowness, spans_s)

    def starts_s(self, stop: Stop) -> list[Window]:
        walk_s = self.parking.walks.to_door_s[stop.place]
        spans_s = starts_within(self.approaches[stop.place - 1], stop.service_s + 2 * walk_s)
        return [(float(first_s + walk_s), float(last_s + walk_s)) for first_s, last_s in spans_s]

    def signature(self) -> tuple[object, ...]:
        """Equal for types that can share their paths."""
        masks = *self.by_window.sets, *self.at_any_time.sets, self.closures.local_turns
        spans_s = [approach and approach.spans_s for approach in self.approaches]
        arrays = *masks, self.by_window.of_leg, *self.parking.kerbs
        return id(self.network), self.slowness, [array.tobytes() for array in arrays], spans_s


def starts_within(approach: Approach | None, service_s: float) -> list[Window]:
    """When a service may start, so that the vehicle is gone before its way out closes."""
    spans_s = approach.spans_s if approach else ()
    return [(first_s, last_s - service_s) for first_s, last_s in spans_s if first_s <= last_s - service_s]


def approach_to(closures: Closures, link: int, stop: Stop) -> Approach | None:
    return closures.approach(link, [span_s for window in stop.windows for span_s in window])


def obstacle_to(closures: Closures, link: int, stop: Stop) -> str:
    """One within its windows, if there is any, and otherwise one that closes too soon after them or opens too late."""
    spans_s = [] if closures.core[link] else [*(window.wanted_s for window in stop.windows), OPEN]
    return next(filter(None, (closures.obstacle(link, span_s) for span_s in spans_s)), "")


def closures_for(
    network: Network,
    user: StreetUser,
    depot: int,
    days: Sequence[StreetDay],
    roadblocks: Sequence[Roadblock],
    zones: Sequence[Zone],
) -> Closures:
    """A bike gets past roadworks. A zone that charges the vehicle is entered only for an address in it."""
    inside = [metres_inside(network, zone.area) > 0 for zone in zones]
    barred = [
        Roadblock(tuple(np.flatnonzero(inside[number]).tolist()), span_s, f'the zone "{zones[number].name}"')
        for number in user.barred_zones
        for span_s in zones[number].spans_s
    ]
    charged = [inside[number] for number in user.charged_zones if zones[number].is_in_force(*user.hours_s)]
    blocks = [*(() if user.speed_kmh else roadblocks), *barred]
    return Closures(network, user.vehicle, depot, user.hours_s, days, blocks, np.any(charged, axis=0))


def street_access(closures: Closures, user: StreetUser, parking: Parking, stops: Sequence[Stop]) -> StreetAccess:
    """`stops` are at the places from 1 on, and all other places are the fleet's own."""
    positions = parking.positions
    places, links = len(positions.link), positions.link.tolist()
    approaches = [approach_to(closures, links[stop.place], stop) for stop in stops]
    reach_s, turns = _reach_s(closures.network, positions), _TurnSets(closures)
    ways_out, ways_in = np.zeros(places, int), np.zeros(places, int)
    always = turns.through(user.hours_s)
    after, before = np.full(places, always), np.full(places, always)  # the turns that are open after a stop, and before
    for stop, approach in zip(stops, approaches, strict=True):
        first_s, last_s = min(hard_s[0] for _, hard_s in stop.windows), max(hard_s[1] for _, hard_s in stop.windows)
        after[stop.place] = turns.through((first_s, last_s + stop.service_s + user.break_s + reach_s))
        before[stop.place] = turns.through((first_s - reach_s if user.leaves_in_time else -math.inf, last_s))
        if approach and not closures.core[links[stop.place]]:
            ways_out[stop.place] = turns.number(closures.way_out(links[stop.place], approach))
            ways_in[stop.place] = turns.number(closures.ways_in(approach))
    through = np.repeat(after[:, None], places, axis=1)
    through[[0, *range(1 + len(stops), places)]] = before
    by_window, at_any_time = (
        turns.joined(own, ways_out[:, None], ways_in) for own in (through, np.full_like(through, always))
    )
    return StreetAccess(closures, approaches, by_window, at_any_time, reach_s, parking, user.slowness)


def _reach_s(network: Network, positions: Positions) -> float:
    across_m = np.linalg.norm(np.ptp(network.middles_m[positions.link], axis=0))
    return max(float(across_m) / _SLOWEST_M_S, _LEAST_REACH_S)


class _TurnSets:
    """Numbers the distinct sets of turns. The first is empty."""

    def __init__(self, closures: Closures) -> None:
        self._closures, self._sets, self._numbers = closures, list[Bools](), dict[bytes, int]()
        self.number(np.zeros(len(closures.network.turn_to), bool))

    def number(self, turns: Bools) -> int:
        number = self._numbers.setdefault(np.packbits(turns).tobytes(), len(self._sets))
        self._sets += [turns] * (number == len(self._sets))
        return number

    def through(self, span_s: Window) -> int:
        return self.number(self._closures.open_turns(self._closures.during(span_s)))

    def joined(self, *numbers: np.ndarray) -> OpenTurns:
        """For each leg, the union of the sets that these arrays give it."""
        shape = (len(self._sets),) * len(numbers)
        codes = np.ravel_multi_index(tuple(np.broadcast_arrays(*numbers)), shape)
        kinds, kind_of_leg = np.unique(codes, return_inverse=True)
        parts = zip(*np.unravel_index(kinds, shape), strict=True)
        unions = [self.number(np.any([self._sets[part] for part in own], axis=0)) for own in parts]
        used, union_of_kind = np.unique(unions, return_inverse=True)
        return OpenTurns(
            [self._sets[number] for number in used], union_of_kind[kind_of_leg].reshape(codes.shape).astype(np.int32)
        )
