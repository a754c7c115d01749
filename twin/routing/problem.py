"""The routing problem: travel between places, types of vehicle, and the stops to be made at those places."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from twin.arrays import Bools, Floats
from twin.routing.rule import Battery, Shift, UnitCosts, Window

Load = tuple[float, ...]  # an amount in each of the problem's dimensions

OPEN = (-inf, inf)
TOLERANCE = 1e-6  # a time or load may pass its limit by this much, since sums of fractions are not exact


class Windows(NamedTuple):
    """Service should start within the soft window, and must start within the hard one."""

    soft_s: Window
    hard_s: Window

    @property
    def wanted_s(self) -> Window:
        """Within both."""
        return max(self.soft_s[0], self.hard_s[0]), min(self.soft_s[1], self.hard_s[1])

    def without_earliness(self) -> "Windows":
        """For a van that waits until the soft window opens."""
        return Windows(self.soft_s, (min(self.wanted_s[0], self.hard_s[1]), self.hard_s[1]))


@dataclass(frozen=True)
class Stop:
    """One order.

    With a `source`, the delivery is loaded at the stop of that id, on top of that stop's own loads, and not at a
    depot. Both are then served on one trip of one van, the source first, or neither is served.
    """

    id: str
    place: int
    delivery: Load
    pickup: Load
    service_s: float
    window_s: Window = OPEN
    hard_window_s: Window = OPEN
    source: str | None = None
    other_windows: tuple[Windows, ...] = ()  # the plan chooses one of all its windows
    skills: frozenset[str] = frozenset()
    skip_cost: float | None = None  # the price of leaving it out, if that is allowed
    depot: int | None = None  # the only place where its goods can be loaded
    goods_ready_s: float = -inf
    setup_s: float = 0  # before the service, unless the van is at this place already
    barred_travels: tuple[frozenset[int], ...] = ()  # by window: vehicles that make these travels may not use it
    vehicle: int | str | None = None  # the number of the only van that may serve it, or the name of the only type
    charged_zones: tuple[frozenset[int], ...] = ()  # by window: a vehicle that uses it pays for these zones

    @property
    def windows(self) -> tuple[Windows, ...]:
        return Windows(self.window_s, self.hard_window_s), *self.other_windows

    @property
    def wanted_s(self) -> Window:
        """One window, for a solver that has only hard ones. Street hours may leave no time within both of a pair."""
        best = max(self.windows, key=lambda own: own.wanted_s[1] - own.wanted_s[0])
        first_s, last_s = (min(max(side_s, best.hard_s[0]), best.hard_s[1]) for side_s in best.soft_s)
        return first_s, last_s

    def is_from_depot(self, is_supplier: bool) -> bool:
        """An order without any load is taken for a delivery, unless it supplies a shipment."""
        return not self.source and (any(self.delivery) or not (any(self.pickup) or is_supplier))

    def barred_from(self, window: int) -> frozenset[int]:
        return self.barred_travels[window] if window < len(self.barred_travels) else frozenset()

    def zones_of(self, window: int) -> frozenset[int]:
        return self.charged_zones[window] if window < len(self.charged_zones) else frozenset()

    def windows_for(self, travel: int) -> list[int]:
        """The numbers of those that a vehicle with this travel may use."""
        return [number for number in range(len(self.windows)) if travel not in self.barred_from(number)]

    def in_window(self, number: int) -> "Stop":
        """The stop with only the window that a plan chose."""
        soft_s, hard_s = self.windows[number]
        alone = replace(
            self, other_windows=(), barred_travels=(), charged_zones=self.charged_zones[number : number + 1]
        )
        return replace(alone, window_s=soft_s, hard_window_s=hard_s)


@dataclass(frozen=True)
class VehicleType:
    """A van without a `start` or an `end` begins at its first stop, or ends at its last."""

    count: int
    capacity: Load
    shift: Shift
    costs: UnitCosts
    name: str = ""
    start: int | None = 0
    end: int | None = 0
    travel: int = 0  # which of the problem's `travels` it makes
    skills: frozenset[str] = frozenset()
    reload_places: tuple[int, ...] = ()
    reload_s: float = 0
    max_distance_m: float = inf
    max_drive_s: float = inf
    max_stops: float = inf
    turnaround_s: float | None = None  # so long after it is back, a van may leave on another route with another driver
    battery: Battery | None = None
    zone_charges: tuple[float, ...] = ()  # by zone: what it pays once, if it goes there
    depot_zones: frozenset[int] = frozenset()  # that it pays for wherever it goes


@dataclass(frozen=True)
class Hub:
    """Vehicles that start here carry only goods that others have brought, and leave their pickups for others to fetch.

    Goods are ready, or gone, once such a feeder has stood here for `handling_s`. The rent is paid if the hub is used.
    """

    place: int
    capacity: Load  # held at once
    handling_s: float = 0
    rent: float = 0
    name: str = ""
    zones: frozenset[int] = frozenset()  # that a feeder pays for


@dataclass(frozen=True, eq=False)
class Travel:
    """Matrices by place, [from, to]. An infinite entry means no path, and the diagonals are not read.

    Where times vary over the day, `later_time_s` holds a matrix for each of the problem's `changes_s`. A van that is on
    its way at a change drives the rest of the leg at the new pace (Ichoua, Gendreau and Potvin 2003).
    """

    time_s: Floats
    distance_m: Floats
    later_time_s: Floats | None = None
    driving_s: Floats | None = None  # by which energy is reckoned, at any time of day; by default `time_s`

    def for_energy_s(self) -> Floats:
        return self.time_s if self.driving_s is None else self.driving_s

    def has_path(self) -> Bools:
        return (np.isfinite(self.time_s) & np.isfinite(self.distance_m)) | np.eye(len(self.time_s), dtype=bool)

    def least_time_s(self) -> Floats:
        return self._or_no_path(self._over_the_day(np.minimum))

    def most_time_s(self) -> Floats:
        return self._or_no_path(self._over_the_day(np.maximum))

    def mean_time_s(self) -> Floats:
        """Over the periods that have a beginning."""
        return self._or_no_path(self.time_s if self.later_time_s is None else self.later_time_s.mean(axis=0))

    def _over_the_day(self, choose: np.ufunc) -> Floats:
        return self.time_s if self.later_time_s is None else choose(self.time_s, choose.reduce(self.later_time_s))

    def _or_no_path(self, time_s: Floats) -> Floats:
        time_s = np.where(self.has_path(), time_s, inf)
        np.fill_diagonal(time_s, 0)
        return time_s


@dataclass(frozen=True, eq=False)
class Problem:
    """What a solver is given: `travels` with the matrices, the `fleet` by type, and the `stops`.

    Times are in seconds after midnight and distances in metres. docs/solvers.md describes every field.
    """

    travels: tuple[Travel, ...]
    fleet: tuple[VehicleType, ...]
    stops: tuple[Stop, ...]
    changes_s: tuple[float, ...] = ()  # the moments at which travel times change, in order
    dimensions: tuple[str, ...] = ("",)  # the names of a load's amounts
    hubs: tuple[Hub, ...] = ()

    def hub_at(self, place: int | None) -> Hub | None:
        return next((hub for hub in self.hubs if hub.place == place), None)

    @cached_property
    def by_id(self) -> dict[str, Stop]:
        return {stop.id: stop for stop in self.stops}

    def indices(self) -> dict[str, int]:
        """Each stop's index, by its id."""
        return {stop.id: index for index, stop in enumerate(self.stops)}

    def vehicle_numbers(self, vehicle_type: int) -> range:
        """The fleet is numbered from 1, type after type."""
        first = 1 + sum(van.count for van in self.fleet[:vehicle_type])
        return range(first, first + self.fleet[vehicle_type].count)

    def groups(self) -> list[list[int]]:
        """The indices of stops that shipments tie to one van, each after its source. Most groups are one stop."""
        supplied: dict[str | None, list[int]] = {}
        for index, stop in enumerate(self.stops):
            supplied.setdefault(stop.source, []).append(index)
        groups = [[head] for head in supplied.get(None, [])]
        for group in groups:
            for member in group:  # the list grows as it is walked
                group.extend(supplied.get(self.stops[member].id, []))
        return groups

    def hours_s(self) -> Window:
        """From when the first van may leave until the last must be back."""
        return min(van.shift.hours_s[0] for van in self.fleet), max(van.shift.hours_s[1] for van in self.fleet)

    def horizon_s(self) -> float:
        """A finite time by which every sensibly timed route is back, even if the depot never closes."""
        shifts = [van.shift for van in self.fleet]
        moments_s = [shift.hours_s[0] for shift in shifts] + list(self.changes_s)
        moments_s += [window_s[0] for shift in shifts for rest in shift.breaks for window_s in rest.windows_s]
        moments_s += [window_s[0] for stop in self.stops for windows in stop.windows for window_s in windows]
        moments_s += [stop.goods_ready_s for stop in self.stops]
        return float(min(self.hours_s()[1], max(filter(isfinite, moments_s)) + self._most_work_s()))

    def _most_work_s(self) -> float:
        by_travel = [np.where(travel.has_path(), travel.most_time_s(), 0).max(axis=1) for travel in self.travels]
        longest_from_s = np.max(by_travel, axis=0)
        stops_s = sum(stop.setup_s + stop.service_s + longest_from_s[stop.place] for stop in self.stops)
        depots_s = max(
            (1 + len(self.stops) * bool(van.reload_places)) * (longest_from_s.max() + van.reload_s + _full_s(van))
            + sum(rest.duration_s for rest in van.shift.breaks)
            for van in self.fleet
        )
        return float(stops_s + depots_s)

    def with_costs(self, costs: UnitCosts) -> "Problem":
        return replace(self, fleet=tuple(replace(van, costs=costs) for van in self.fleet))


def _full_s(van: VehicleType) -> float:
    """The longest that it charges at once."""
    return 3600 * van.battery.capacity_kwh / van.battery.charge_kw if van.battery and van.battery.charge_kw else 0


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """On a day, a leg takes its usual time at the moment when the van is on it, times its factor for that day.

    A route costs the mean of what it comes to on its `worst_days` dearest days.
    """

    leg_factors: Floats  # [travel, from place, to place, day]
    service_s: Floats  # [stop, day]
    worst_days: int
    waits: bool = True  # or else a van waits for hard windows alone
