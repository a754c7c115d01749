"""The answer to a routing problem: who drives where, and when. A time that is not yet known is NaN."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import nan

NOT_CHOSEN = -1  # in place of a visit's window, a reload's place or a route's type, which `time_routes` then chooses


@dataclass(frozen=True)
class Visit:
    """The planned start of service at a stop. `links` is the leg that leads to it."""

    id: str
    start_s: float = nan
    links: tuple[str, ...] = ()
    window: int = 0  # which of the stop's windows it is judged against
    on_foot: bool = False  # from the stop before, while the vehicle stays parked; it then has no links


@dataclass(frozen=True)
class Reload:
    place: int
    start_s: float = nan
    links: tuple[str, ...] = ()
    charge_s: float = 0  # it stays so much longer, to charge


@dataclass(frozen=True)
class Transfer:
    """A feeder's call at a hub, to leave the deliveries of some orders and to fetch the pickups of others."""

    place: int
    start_s: float
    duration_s: float
    leaves: tuple[str, ...] = ()
    fetches: tuple[str, ...] = ()
    links: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rest:
    """A break, by its number among those of the van's shift."""

    number: int
    start_s: float


@dataclass(frozen=True)
class Handover:
    """Fetching these orders' goods from a van that has broken down at this place. Only a re-plan has one."""

    vehicle: int
    orders: tuple[str, ...]
    place: int
    start_s: float
    duration_s: float
    links: tuple[str, ...] = ()


Activity = Visit | Reload | Rest | Handover | Transfer


@dataclass(frozen=True)
class Route:
    """One driver's day. Vehicles are numbered from 1, and `vehicle_type` is an index into the problem's fleet."""

    vehicle: int
    depart_s: float = nan
    activities: tuple[Activity, ...] = ()
    return_links: tuple[str, ...] = ()
    vehicle_type: int = 0
    after: int = 0  # the number of the route whose van it takes over, if it has none of its own

    @property
    def stops(self) -> tuple[Visit, ...]:
        return tuple(activity for activity in self.activities if isinstance(activity, Visit))

    @property
    def transfers(self) -> tuple[Transfer, ...]:
        return tuple(activity for activity in self.activities if isinstance(activity, Transfer))

    @property
    def has_work(self) -> bool:
        return any(isinstance(activity, Visit | Transfer) for activity in self.activities)

    @property
    def calls(self) -> tuple[Visit | Reload | Handover | Transfer, ...]:
        """The activities that a leg leads to."""
        return tuple(activity for activity in self.activities if not isinstance(activity, Rest))


@dataclass(frozen=True)
class Unserved:
    id: str
    reason: str


@dataclass(frozen=True)
class Plan:
    """The `routes` of one day, the `unserved` orders, and the `objective`: their cost at the planned times.

    `gap` is the share of the objective that the exact solver could not prove necessary: 0 is a proven optimum.

    `breaches` names the rules that a user's own plan breaks. A solver's plan has none.
    """

    objective: float
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    gap: float | None = None
    breaches: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()  # the orders left out at their price

    @property
    def first_routes(self) -> tuple[Route, ...]:
        """One for each van that goes out."""
        return tuple(route for route in self.routes if not route.after)


def served_on(routes: Iterable[Route]) -> frozenset[str]:
    return frozenset(visit.id for route in routes for visit in route.stops)


def have_same_visits(one: Route, other: Route) -> bool:
    """Whether the driver is to do the same, whatever the times, the paths and the breaks."""

    def bare(call: Visit | Reload | Handover | Transfer) -> Activity:
        if isinstance(call, Visit):
            return Visit(call.id, 0, window=call.window)
        return Reload(call.place, 0) if isinstance(call, Reload) else replace(call, start_s=0, links=())

    return list(map(bare, one.calls)) == list(map(bare, other.calls))
