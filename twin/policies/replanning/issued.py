"""What the drivers were last given: their routes, the orders as they then stood, and the goods that no stop wants."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf, isfinite
from typing import Annotated, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, PlainSerializer

from twin.policies.replanning.visits import WAYPOINT, orders_among
from twin.routing import OPEN, Route, Stop, Windows

Seconds = Annotated[float, PlainSerializer(lambda time_s: time_s if isfinite(time_s) else str(time_s))]
_Window = tuple[Seconds, Seconds]
_LONGER_SERVICE_S = 60  # less is no news


class OrderTerms(BaseModel):
    """An order, apart from the numbering of places, which shifts as rows come and go."""

    model_config = ConfigDict(frozen=True)

    name: str = ""
    lonlat: tuple[float, float] | None = None  # None if its address is not found
    delivery: tuple[float, ...]
    pickup: tuple[float, ...]
    service_s: float = 0
    windows_s: tuple[tuple[_Window, _Window], ...] = ((OPEN, OPEN),)  # each soft, and then hard
    skills: tuple[str, ...] = ()
    source: str | None = None
    depot: int | None = None  # by its number among the fleet's places
    goods_ready_s: Seconds = -inf
    rest_of: str | None = None  # the order that grew after its van was loaded, and of which this is the rest
    vehicle: int | str | None = None

    @classmethod
    def of(cls, stop: Stop, order_count: int, name: str, lonlat: tuple[float, float] | None) -> Self:
        """The places of so many orders lie between the first depot and the others."""
        return cls(
            name=name,
            lonlat=lonlat,
            delivery=stop.delivery,
            pickup=stop.pickup,
            service_s=stop.service_s,
            windows_s=stop.windows,
            skills=tuple(sorted(stop.skills)),
            source=stop.source,
            depot=stop.depot and stop.depot - order_count,
            goods_ready_s=stop.goods_ready_s,
            vehicle=stop.vehicle,
        )

    def stop(self, like: Stop, order_count: int) -> Stop:
        """With the id and the place of the stop that it is `like`, and all else of it that these terms do not cover."""
        first, *others = (Windows(*sides_s) for sides_s in self.windows_s)
        return replace(
            like,
            delivery=self.delivery,
            pickup=self.pickup,
            service_s=self.service_s,
            window_s=first.soft_s,
            hard_window_s=first.hard_s,
            source=self.source,
            other_windows=tuple(others),
            skills=frozenset(self.skills),
            depot=self.depot and self.depot + order_count,
            goods_ready_s=self.goods_ready_s,
            vehicle=self.vehicle,
        )

    def but(self, **changes: object) -> Self:
        return self.model_copy(update=changes)

    def edits_since(self, former: "OrderTerms") -> dict[str, bool]:
        """What has changed, in a driver's words, and for each whether the order's route may no longer hold."""

        def has_grown(load: Sequence[float], former_load: Sequence[float]) -> bool:
            return any(amount > before for amount, before in zip(load, former_load, strict=True))

        is_fetched_otherwise = (self.source, self.depot) != (former.source, former.depot)
        changes = {
            "place": (self.lonlat != former.lonlat, True),
            "window": (self.windows_s != former.windows_s, True),
            "skills": (self.skills != former.skills, not set(self.skills) <= set(former.skills)),
            "van": (self.vehicle != former.vehicle, self.vehicle is not None),
            "load": (self.delivery != former.delivery, has_grown(self.delivery, former.delivery)),
            "pickup": (self.pickup != former.pickup, has_grown(self.pickup, former.pickup)),
            "service time": (self.service_s > former.service_s + _LONGER_SERVICE_S, True),
            "loading": (is_fetched_otherwise or self.goods_ready_s > former.goods_ready_s, True),
        }
        return {word: unsettles for word, (has_changed, unsettles) in changes.items() if has_changed}


class Goods(BaseModel):
    """Of one order, on a van. They stay there for as long as it is on this trip, which counts its reloads."""

    model_config = ConfigDict(frozen=True)

    vehicle: int
    trip: int
    load: tuple[float, ...]


class Issued(NamedTuple):
    routes: Sequence[Route]  # each van's whole day
    orders: Mapping[str, OrderTerms]  # with those that were cancelled, and the routes' waypoints
    surplus: Mapping[str, Goods]  # by order

    def order_ids(self) -> set[str]:
        routed = (order for route in self.routes for order in orders_among(route.activities))
        return {order for order in (*self.orders, *routed) if not order.startswith(WAYPOINT)}
