"""The checker's account of the goods that pass through hubs. It restates the rule on purpose."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from twin.routing.plan import Route
from twin.routing.problem import TOLERANCE, Hub, Problem
from twin.routing.route_check import RouteCheck, trips_of
from twin.routing.wording import amount_of, moment


def rent_due(problem: Problem, routes: Sequence[Route]) -> float:
    used = {problem.fleet[route.vehicle_type].start for route in routes}
    used |= {transfer.place for route in routes for transfer in route.transfers}
    return sum(hub.rent for hub in problem.hubs if hub.place in used)


def hub_breaches(problem: Problem, hub: Hub, checked: Sequence[tuple[Route, RouteCheck]]) -> Iterator[str]:
    name, stops = f"the hub {hub.name}".rstrip(), problem.by_id
    goes_out_s, comes_back_s = _couriers_times_s(problem, hub, checked)
    feeders = (route for route, _ in checked if not problem.hub_at(problem.fleet[route.vehicle_type].start))
    transfers = [own for route in feeders for own in route.transfers if own.place == hub.place]
    left = {order: own for own in transfers for order in own.leaves}
    fetched = {order: own for own in transfers for order in own.fetches}
    for kind, verb, wanted in (("leaves", "brought to", goes_out_s), ("fetches", "fetched from", comes_back_s)):
        counts = Counter(order for own in transfers for order in getattr(own, kind))
        for order in sorted(counts.keys() | wanted.keys()):
            if counts[order] != (order in wanted):
                often = "never" if not counts[order] else "needlessly"
                yield f"The goods of order {order} are {often} {verb} {name}."
    stays = [(left[o].start_s, at_s, stops[o].delivery) for o, at_s in goes_out_s.items() if o in left]
    stays += [(at_s, fetched[o].start_s, stops[o].pickup) for o, at_s in comes_back_s.items() if o in fetched]
    for order, at_s in goes_out_s.items():
        if order in left and at_s < (ready_s := left[order].start_s + left[order].duration_s) - TOLERANCE:
            yield f"Order {order} leaves {name} at {moment(at_s)}, before it is ready at {moment(ready_s)}."
    for order, at_s in comes_back_s.items():
        if order in fetched and fetched[order].start_s < at_s - TOLERANCE:
            yield f"The pickup of order {order} is fetched from {name} before it gets there at {moment(at_s)}."
    yield from _room_breaches(problem, hub, name, stays)


def _couriers_times_s(
    problem: Problem, hub: Hub, checked: Sequence[tuple[Route, RouteCheck]]
) -> tuple[dict[str, float], dict[str, float]]:
    """By order: when its delivery leaves the hub, and when its pickup gets there."""
    suppliers = {stop.source for stop in problem.stops}
    goes_out_s, comes_back_s = dict[str, float](), dict[str, float]()
    for route, check in (pair for pair in checked if problem.fleet[pair[0].vehicle_type].start == hub.place):
        trips = trips_of(problem, route)
        for trip, end_s in zip(trips, [*(later.loading_s for later in trips[1:]), check.return_s], strict=True):
            for stop in filter(lambda stop: stop.id, trip.stops):
                if stop.source is None and (any(stop.delivery) or not (any(stop.pickup) or stop.id in suppliers)):
                    goes_out_s[stop.id] = trip.loading_s
                if any(stop.pickup):
                    comes_back_s[stop.id] = end_s
    return goes_out_s, comes_back_s


def _room_breaches(
    problem: Problem, hub: Hub, name: str, stays: Sequence[tuple[float, float, Sequence[float]]]
) -> Iterator[str]:
    """Each stay has its beginning, its end and its load."""
    for dimension, (unit, room) in enumerate(zip(problem.dimensions, hub.capacity, strict=True)):
        moments_s = np.array([stay[0] for stay in stays]) + TOLERANCE
        held = sum(load[dimension] * ((from_s <= moments_s) & (moments_s < until_s)) for from_s, until_s, load in stays)
        if np.max(held, initial=0) > room + TOLERANCE:
            most, when = amount_of(np.max(held), unit), moment(moments_s[np.argmax(held)])
            yield f"At {when}, {name} holds {most}, over its capacity of {amount_of(room, unit)}."
