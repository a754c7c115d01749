"""Where and when the stops are. Paths depend on this much of the workload, and not on its loads or its prices."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from twin.arrays import Floats, Ints
from twin.clock import hour_of
from twin.network import Network, Positions, Zone, metres_inside
from twin.policies.street_access import StreetAccess, obstacle_to
from twin.routing import OPEN, Stop, Windows

_THROUGH_ZONE_S = 600  # allowed for the way between a zone's edge and a stop in it


@dataclass(frozen=True, eq=False)
class Sites:
    """The first place is a depot, each stop's follows, and then those of the other depots and ends."""

    network: Network
    positions: Positions  # the nearest kerbs at which motor vehicles stop
    windows_s: Floats  # of the stops
    hours_s: tuple[float, float]
    travels: tuple[StreetAccess, ...]  # each has paths of its own
    travel_of_type: tuple[int, ...]
    zones: tuple[Zone, ...] = ()
    cycleways: Network | None = None

    def kerb_ids(self, travel: int) -> list[list[str]]:
        """By place, the links on which it may stop."""
        access = self.travels[travel]
        return list(access.network.link_id[access.parking.kerbs.link].tolist())

    def zones_at(self, place: int, travels: Collection[int]) -> frozenset[int]:
        """Those in which any of these travels stop for the place."""
        kerbs = [(self.travels[travel].network, self.travels[travel].positions.link[place]) for travel in travels]
        inside = (any(metres_inside(network, zone.area)[link] for network, link in kerbs) for zone in self.zones)
        return frozenset(np.flatnonzero(list(inside)).tolist())

    def with_charges(self, stop: Stop, zones: Collection[int]) -> Stop:
        """For a stop in these zones. It gains a window for each part of its own in which fewer of them are in force."""
        stay_s = stop.service_s + _THROUGH_ZONE_S

        def charged(first_s: float, last_s: float) -> frozenset[int]:
            span_s = first_s - _THROUGH_ZONE_S, last_s + stay_s
            return frozenset(zone for zone in zones if self.zones[zone].is_in_force(*span_s))

        def parts(hard_s: tuple[float, float]) -> Iterator[tuple[float, float]]:
            yield hard_s
            spans_s = (span_s for zone in zones for span_s in self.zones[zone].spans_s)
            cuts_s = (at_s for start_s, end_s in spans_s for at_s in (start_s - stay_s - 1, end_s + _THROUGH_ZONE_S))
            first_s, last_s = max(hard_s[0], self.hours_s[0]), min(hard_s[1], self.hours_s[1])
            sides_s = sorted({first_s, last_s, *(at_s for at_s in cuts_s if first_s < at_s < last_s)})
            yield from (
                part_s for part_s in pairwise(sides_s) if first_s < last_s and charged(*part_s) < charged(*hard_s)
            )

        options = [
            (Windows(soft_s, part_s), stop.barred_from(number), charged(*part_s))
            for number, (soft_s, hard_s) in enumerate(stop.windows)
            for part_s in parts(hard_s)
        ]
        (first, *others), barred, charges = zip(*options, strict=True)
        stop = replace(stop, window_s=first.soft_s, hard_window_s=first.hard_s, other_windows=tuple(others))
        return replace(stop, barred_travels=barred * any(barred), charged_zones=charges * any(charges))

    def leg_times_s(self) -> Floats:
        """When entry i→j is likely to be driven: in the middle of i's window or, from a depot, of j's."""
        depots = [0, *range(1 + len(self.windows_s), len(self.positions.link))]
        windows_s = [self.hours_s, *self.windows_s, *[self.hours_s] * (len(depots) - 1)]
        middle_s = np.clip(windows_s, *self.hours_s).mean(axis=1)
        times_s = np.repeat(middle_s[:, None], len(middle_s), axis=1)
        times_s[depots] = middle_s
        return times_s

    def leg_hours(self) -> Ints:
        return hour_of(self.leg_times_s())

    def within_street_hours(self, stop: Stop) -> Stop:
        """With windows in which its street is open. One that no vehicle can reach has all barred."""
        starts_s = [access.starts_s(stop) for access in self.travels]
        if all(spans_s == [OPEN] for spans_s in starts_s):
            return stop
        narrowed = [
            Windows(soft_s, (max(hard_s[0], first_s), min(hard_s[1], last_s)))
            for soft_s, hard_s in stop.windows
            for spans_s in starts_s
            for first_s, last_s in spans_s
            if first_s <= hard_s[1] and hard_s[0] <= last_s
        ]
        first, *others = windows = list(dict.fromkeys(narrowed)) or list(stop.windows)

        def admits(spans_s: list[tuple[float, float]], hard_s: tuple[float, float]) -> bool:
            return any(first_s <= hard_s[0] and hard_s[1] <= last_s for first_s, last_s in spans_s)

        barred = tuple(
            frozenset(travel for travel, spans_s in enumerate(starts_s) if not admits(spans_s, hard_s))
            for _, hard_s in windows
        )
        stop = replace(stop, window_s=first.soft_s, hard_window_s=first.hard_s, other_windows=tuple(others))
        return replace(stop, barred_travels=barred if any(barred) else ())

    def street_closes_s(self, stop: Stop) -> float:
        """The last start of service that its street allows, of the opening in which its last window lies."""
        last = len(stop.windows) - 1
        opens_s = stop.windows[last].hard_s[0]
        allowed = (access for travel, access in enumerate(self.travels) if travel not in stop.barred_from(last))
        spans_s = (span_s for access in allowed for span_s in access.starts_s(stop))
        return min((last_s for first_s, last_s in spans_s if first_s <= opens_s <= last_s), default=-math.inf)

    def obstacles(self, stop: Stop) -> dict[int, str]:
        """By travel, what keeps a vehicle from the stop for all or part of its windows."""
        found = {
            travel: obstacle_to(access.closures, int(access.positions.link[stop.place]), stop)
            for travel, access in enumerate(self.travels)
        }
        return {travel: obstacle for travel, obstacle in found.items() if obstacle}
