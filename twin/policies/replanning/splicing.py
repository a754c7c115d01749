"""From the routes that were found for the rest of the day, back to each van's whole day."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile

from twin.evaluation import Change
from twin.evaluation.tours import is_rest
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.rest_of_day import HANDOVER_S, RestOfDay
from twin.policies.replanning.visits import orders_among
from twin.routing import Activity, Handover, Reload, Route, Stop, Visit

# Gives these activities the links that lead to them from a place. Returns them, and the links to the van's end.
Linking = Callable[[int | None, Sequence[Activity]], tuple[tuple[Activity, ...], tuple[str, ...]]]


def activities_of(
    rest: RestOfDay, found: Route, vehicle: int, stops: Mapping[str, Stop], chosen: Mapping[str, int]
) -> list[Activity]:
    """Without anchors, and with handovers in place of sources. `chosen` has the window that each order had so far."""
    activities = list[Activity]()
    for activity in found.activities:
        if isinstance(activity, Reload):
            activities.append(replace(activity, place=rest.places[activity.place]))
        elif not isinstance(activity, Visit):
            activities.append(activity)
        elif activity.id in stops:
            windows = len(stops[activity.id].windows)
            missed = chosen.get(activity.id, windows - 1)
            activities.append(replace(activity, window=activity.window if activity.window < windows else missed))
        elif (source := rest.sources.get(activity.id)) and source.vehicle != vehicle:
            last = activities[-1] if activities else None
            if isinstance(last, Handover) and last.vehicle == source.vehicle:
                activities[-1] = replace(last, orders=(*last.orders, source.order))
            else:
                activities.append(Handover(source.vehicle, (source.order,), source.place, activity.start_s, HANDOVER_S))
    return activities


def spliced(van: Projection, ahead: Sequence[Activity], link: Linking) -> Route:
    """Of a van that is out. Its present leg keeps its links."""
    route, past = van.route, van.past
    if van.is_depot_bound and van.place is not None:
        links = van.visit.links if van.visit else route.return_links
        rests, ahead = list(takewhile(is_rest, ahead)), list(dropwhile(is_rest, ahead))
        if not ahead and past and van.place == van.van.end:
            return replace(route, activities=past, return_links=links)
        if ahead and isinstance(ahead[0], Reload) and ahead[0].place == van.place:
            past, ahead = (*past, replace(ahead[0], links=links)), ahead[1:]
        else:
            past = (*past, Reload(van.place, van.ready_s, links))
        ahead = [*rests, *ahead]
    linked, return_links = link(van.place, ahead)
    return replace(route, activities=(*past, *linked), return_links=return_links)


def changes_between(before: Sequence[Route], after: Sequence[Route]) -> Iterator[Change]:
    """An order has changed if it has another van, or if it follows another order. New ones move no other."""
    old = _places_in(before, None)
    new = _places_in(after, set(old))
    for route in after:
        for order in orders_among(route.activities):
            if order not in old or old[order] != new[order]:
                yield Change(order, old.get(order, (0,))[0], route.vehicle)


def _places_in(routes: Sequence[Route], among: set[str] | None) -> dict[str, tuple[int, str | None]]:
    places = dict[str, tuple[int, str | None]]()
    for route in routes:
        orders = [order for order in orders_among(route.activities) if among is None or order in among]
        places |= {order: (route.vehicle, previous) for order, previous in zip(orders, [None, *orders], strict=False)}
    return places
