"""Where each type of vehicle stops for each door."""

from collections.abc import Sequence
from dataclasses import astuple, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from twin.arrays import Bools, Floats
from twin.network import (
    FARTHEST_WALK_M,
    WALKING_M_S,
    WITHIN_SERVICE_M,
    Closures,
    Network,
    Positions,
    Roadblock,
    StreetDay,
    Walks,
    Zone,
    for_bicycles,
    kerbs_for,
    kerbs_near,
    snap,
)
from twin.policies.sites import Sites
from twin.policies.street_access import (
    Parking,
    StreetAccess,
    StreetUser,
    approach_to,
    closures_for,
    obstacle_to,
    starts_within,
    street_access,
)
from twin.routing import Stop

_USEFUL_S = 900  # of a window; a street that is open for less of it is better walked to


class Doors(NamedTuple):
    """By place."""

    lonlat: Floats
    nearest: Positions  # the kerbs for vans
    own_side: Bools | bool = False
    is_timed: Bools | bool = False  # its service time was learned, and so holds the walk from the nearest kerb


class StreetRules(NamedTuple):
    days: Sequence[StreetDay] = ()
    roadblocks: Sequence[Roadblock] = ()
    zones: Sequence[Zone] = ()
    max_walk_m: float = 0


def make_sites(
    network: Network,
    doors: Doors,
    stops: Sequence[Stop],
    users: Sequence[StreetUser],
    rules: StreetRules,
    cycleways: Network | None = None,
) -> Sites:
    """`users` are the types of vehicle. One that cannot reach a stop in its window parks at an open kerb nearby."""
    travels, signatures, travel_of = list[StreetAccess](), list[object](), dict[StreetUser, int]()
    ridden = cache(lambda speed_kmh: for_bicycles(cycleways, speed_kmh))  # type: ignore[arg-type]
    for user in dict.fromkeys(users):
        access = _access_of(ridden(user.speed_kmh) if user.speed_kmh else network, user, doors, stops, rules)
        if (signature := access.signature()) not in signatures:
            travels.append(access)
            signatures.append(signature)
        travel_of[user] = signatures.index(signature)
    # A place is described by the kerb of the motor vehicles that come nearest to it.
    driven = [access.positions for access in travels if access.network is network] or [doors.nearest]
    nearest = np.argmin([own.offset_m for own in driven], axis=0), np.arange(len(doors.lonlat))
    positions = Positions(*(np.array(columns)[nearest] for columns in zip(*map(astuple, driven), strict=True)))
    hours_s = min(user.hours_s[0] for user in users), max(user.hours_s[1] for user in users)
    windows_s = np.reshape([stop.window_s for stop in stops], (-1, 2))
    types = tuple(travel_of[user] for user in users)
    return Sites(network, positions, windows_s, hours_s, tuple(travels), types, tuple(rules.zones), cycleways)


def _access_of(
    network: Network, user: StreetUser, doors: Doors, stops: Sequence[Stop], rules: StreetRules
) -> StreetAccess:
    is_order = np.isin(np.arange(len(doors.lonlat)), [stop.place for stop in stops])
    lonlat = np.where(np.isnan(doors.lonlat), doors.lonlat[0], doors.lonlat)
    nearest = snap(network, lonlat) if user.speed_kmh else doors.nearest
    closures = closures_for(network, user, int(nearest.link[user.depot]), rules.days, rules.roadblocks, rules.zones)
    positions, obstacles = Positions(*astuple(nearest)), dict[int, str]()
    covered_m = np.where(doors.is_timed, np.maximum(doors.nearest.offset_m, WITHIN_SERVICE_M), WITHIN_SERVICE_M)

    def with_walk(stop: Stop, offset_m: float) -> Stop:
        return replace(stop, service_s=stop.service_s + 2 * max(offset_m - covered_m[stop.place], 0) / WALKING_M_S)

    for stop in stops:
        place, link = stop.place, int(nearest.link[stop.place])
        if _is_within_reach(closures, user, link, stop) or not (obstacle := obstacle_to(closures, link, stop)):
            continue
        for kerb in kerbs_near(network, lonlat[place], rules.max_walk_m):
            if _is_within_reach(closures, user, int(kerb.link[0]), with_walk(stop, kerb.offset_m[0])):
                positions.link[place], positions.fraction[place] = kerb.link[0], kerb.fraction[0]
                positions.offset_m[place], obstacles[place] = kerb.offset_m[0], obstacle
                break
    kerbs = kerbs_for(network, positions, doors.own_side)
    is_shut = ~closures.always_open_links[kerbs.link] & closures.always_open_links[kerbs.link[:, :1]]
    kerbs.walk_s[is_shut | (user.speed_kmh > 0) & (positions.offset_m > FARTHEST_WALK_M)[:, None]] = np.inf
    may_share = is_order & ~np.asarray(doors.own_side)
    walks = Walks.of(closures, positions, lonlat, np.where(is_order, covered_m, np.inf), may_share, rules.max_walk_m)
    return street_access(closures, user, Parking(positions, kerbs, walks, obstacles), stops)


def _is_within_reach(closures: Closures, user: StreetUser, link: int, stop: Stop) -> bool:
    """In a useful part of some window."""
    for first_s, last_s in starts_within(approach_to(closures, link, stop), stop.service_s):
        for window in stop.windows:
            start_s, end_s = max(window.wanted_s[0], user.hours_s[0]), min(window.wanted_s[1], user.hours_s[1])
            if start_s <= end_s and min(end_s, last_s) - max(start_s, first_s) >= min(end_s - start_s, _USEFUL_S):
                return True
    return False
