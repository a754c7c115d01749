"""The answer to a routing problem: who drives where, and when."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Visit:
    """The planned start of service at a stop. `links` is the leg that leads to it."""

    id: str
    start_s: float
    links: tuple[str, ...] = ()


@dataclass(frozen=True)
class Route:
    """One van's day. Vehicles are numbered from 1."""

    vehicle: int
    depart_s: float
    stops: tuple[Visit, ...]
    return_links: tuple[str, ...] = ()


@dataclass(frozen=True)
class Unserved:
    id: str
    reason: str


@dataclass(frozen=True)
class Plan:
    """`gap` is the share of the objective that the exact solver could not prove necessary: 0 is a proven optimum.

    `breaches` names the rules that a user's own plan breaks. A solver's plan has none.
    """

    objective: float
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    gap: float | None = None
    breaches: tuple[str, ...] = ()
