"""What routes hold on a real day besides orders, and what is left of them when stops go."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from twin.routing import Activity, Handover, Reload, Rest, Transfer, Visit

AnyVisit = Visit | Reload | Handover | Transfer  # whatever a van drives to

# The stop without work that ends a leg which a van had begun for a cancelled order. No user's id has this sign.
WAYPOINT = "\0waypoint"


def without_rests(activities: Iterable[Activity]) -> list[AnyVisit]:
    return [activity for activity in activities if not isinstance(activity, Rest)]


def is_waypoint(activity: Activity | None) -> bool:
    return isinstance(activity, Visit) and activity.id.startswith(WAYPOINT)


def is_order(activity: Activity) -> bool:
    return isinstance(activity, Visit) and not is_waypoint(activity)


def orders_among(activities: Iterable[Activity]) -> list[str]:
    return [activity.id for activity in activities if isinstance(activity, Visit) and is_order(activity)]


def without_stops(activities: Iterable[Activity], stop_ids: Collection[str]) -> list[Activity]:
    """Also without the reloads and handovers that no stop needs any more, and any break after the last stop."""
    kept, later_stops, trip_has_stops = list[Activity](), set[str](), False
    for activity in reversed(list(activities)):
        if isinstance(activity, Visit):
            is_needed = activity.id not in stop_ids
            if is_needed:
                later_stops.add(activity.id)
                trip_has_stops = True
        elif isinstance(activity, Reload):
            is_needed, trip_has_stops = trip_has_stops, False
        elif isinstance(activity, Handover):
            activity = replace(activity, orders=tuple(order for order in activity.orders if order in later_stops))
            is_needed = bool(activity.orders)
        elif isinstance(activity, Transfer):
            is_needed = trip_has_stops = True
            later_stops.add(WAYPOINT)
        else:
            is_needed = bool(later_stops)
        if is_needed:
            kept.append(activity)
    return kept[::-1]


def from_the_base(activities: list[Activity], start: int | None) -> list[Activity]:
    """A van that has not left begins with neither a break nor a reload where it stands."""
    while activities and (
        isinstance(first := activities[0], Rest) or (isinstance(first, Reload) and first.place == start)
    ):
        activities = activities[1:]
    return activities
