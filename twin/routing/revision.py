"""What a problem lacks to describe a plan that is being driven, and what comes of changing that plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from twin.routing.plan import Itinerary, Route


@dataclass(frozen=True, eq=False)
class Revision:
    """Stops are given by their indices. Each van that has a route is a type of its own."""

    present: Sequence[Itinerary]
    on_board: Mapping[int, frozenset[int]]  # for each type that is out: the deliveries that it carries
    needs_goods: frozenset[int]  # the stops whose goods are still at a depot
    overdue: frozenset[int]  # the stops whose last window stands for missing the others
    missed_cost: float
    change_cost: float  # for each stop that gets another van, or another stop before it
    placeholders: frozenset[int]  # these stops are no orders, and may follow any
    stale: frozenset[int]  # these types get new times even if they keep their stops


class Revised(NamedTuple):
    """By type. If some present routes are `unfit`, since they break a rule, nothing was searched."""

    changed: list[Route]
    kept: set[int]
    unfit: set[int]
