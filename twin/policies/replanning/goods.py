"""Where the goods are on a real day. A van was loaded as its sheet then said, whatever the orders say now."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count, takewhile

import numpy as np

from twin.arrays import Floats
from twin.evaluation import Doing
from twin.policies.replanning.issued import Goods, OrderTerms
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.visits import orders_among
from twin.routing import Activity, Handover, Reload, Route, Stop, Transfer, Visit
from twin.routing.problem import TOLERANCE


def loaded_goods(
    vans: Sequence[Projection], stops: Mapping[str, Stop], served: Collection[str], surplus: Mapping[str, Goods]
) -> dict[str, Goods]:
    """By order: what the vans have on board to deliver, and what is left of their former `surplus`."""
    trips = {van.route.vehicle: _trip_of(van) for van in vans if van.is_out and not _is_home(van)}
    loaded = {order: goods for order, goods in surplus.items() if trips.get(goods.vehicle) == goods.trip}
    suppliers = {stop.source for stop in stops.values()}
    for van in vans:
        for order, vehicle in _carriers(van, stops, served, suppliers).items():
            if vehicle in trips:
                load = np.add(stops[order].delivery, loaded[order].load if order in loaded else 0)
                loaded[order] = Goods(vehicle=vehicle, trip=trips[vehicle], load=tuple(load.tolist()))
    return loaded


def _carriers(
    van: Projection, stops: Mapping[str, Stop], served: Collection[str], suppliers: Collection[str | None]
) -> dict[str, int]:
    """Of this van's orders. Those that it has yet to fetch are on a broken van."""
    vehicle, is_loaded, carriers = van.route.vehicle, van.is_out, dict[str, int]()
    for visit in van.unmade():
        if isinstance(visit, Reload):
            is_loaded = False
        elif isinstance(visit, Handover):
            carriers |= dict.fromkeys(visit.orders, visit.vehicle)
        for stop in map(stops.__getitem__, orders_among([visit])):
            if stop.source in served or (is_loaded and stop.is_from_depot(stop.id in suppliers)):
                carriers.setdefault(stop.id, vehicle)
    return carriers


def _trip_of(van: Projection) -> int:
    return sum(isinstance(activity, Reload) for activity in van.past)


def _is_home(van: Projection) -> bool:
    """At a depot, where it can unload."""
    is_at_its_end = van.visit is None and van.state.doing == Doing.FREE
    return is_at_its_end and van.place is not None and van.place in (van.van.start, *van.van.reload_places)


def as_deliverable(
    order: str,
    wanted: OrderTerms,
    issued: Mapping[str, OrderTerms],
    loaded: Mapping[str, Goods],
    served: Collection[str],
    taken_ids: Collection[str],
) -> Iterator[tuple[str, OrderTerms]]:
    """The order with no more goods than were loaded for it, and then the rest as an order of its own.

    `issued` has it and any earlier rests. An order that has grown only since it was served has no rest.
    """
    rests = [part for part, terms in issued.items() if terms.rest_of == order and part not in taken_ids]
    a_rest = wanted.but(pickup=(0.0,) * len(wanted.pickup), rest_of=order)
    lacking, open_parts = np.array(wanted.delivery), list[str]()
    for part in (order, *rests):
        if part not in loaded and part not in served:
            open_parts.append(part)
            continue
        amount = np.minimum(lacking, issued[part].delivery if part in served else loaded[part].load)
        lacking = np.where(lacking - amount > TOLERANCE, lacking - amount, 0)
        if part == order or amount.any():
            yield part, (wanted if part == order else a_rest).but(delivery=tuple(amount.tolist()))
    if order in open_parts:
        yield order, wanted.but(delivery=tuple(lacking.tolist()))
    elif lacking.any() and (rests or order not in served):
        names = (f"{order} (rest{f' {number}' * (number > 1)})" for number in count(1))
        unused = (name for name in names if name not in taken_ids and name not in issued)
        yield open_parts[0] if open_parts else next(unused), a_rest.but(delivery=tuple(lacking.tolist()))


def left_at_a_depot(issued: Route, van: Projection) -> set[str]:
    """The stops that the van passed over before it reloaded. Its sheet had it unload everything there."""
    reloads = [position for position, activity in enumerate(issued.activities) if isinstance(activity, Reload)]
    earlier_trips = issued.activities[: max(reloads[: _trip_of(van)], default=0)]
    return set(orders_among(earlier_trips)).intersection(orders_among(van.unmade()))


def load_now(van: Projection, stops: Mapping[str, Stop]) -> Floats:
    """A visit that has begun counts as made."""
    visits, nothing = _rest_of_trip(van), (0.0,) * len(van.van.capacity)
    ahead = {visit.id for visit in visits if isinstance(visit, Visit)}
    awaited = {order for visit in visits if isinstance(visit, Handover) for order in visit.orders}
    pickups = [stops[order].pickup for order in orders_among(van.trip_so_far()) if order not in ahead]
    deliveries = [stops[order].delivery for order in sorted(ahead - awaited) if stops[order].source not in ahead]
    for own in (own for own in (*van.trip_so_far(), *visits) if isinstance(own, Transfer)):
        left, fetched = (own.leaves, ()) if own in visits else ((), own.fetches)
        deliveries += [stops[order].delivery for order in left if order in stops]
        pickups += [stops[order].pickup for order in fetched if order in stops]
    return np.asarray(np.sum([van.state.surplus or nothing, *pickups, *deliveries], axis=0))


def first_overload(van: Projection, stops: Mapping[str, Stop]) -> str | None:
    """The first order ahead on its present trip for which the van would take on more than fits."""
    visits, load = _rest_of_trip(van), load_now(van, stops)
    trip = [stops[visit.id] for visit in visits if isinstance(visit, Visit)]
    for visit in visits:
        if isinstance(visit, Handover):
            gains = {order: np.array(stops[order].delivery) for order in visit.orders}
        elif isinstance(visit, Visit):
            shipped = [later.delivery for later in trip if later.source == visit.id]
            gains = {visit.id: np.sum([stops[visit.id].pickup, *shipped], axis=0) - stops[visit.id].delivery}
        else:
            continue
        for order, gain in gains.items():
            load = load + gain
            if ((gain > 0) & (load > np.add(van.van.capacity, TOLERANCE))).any():
                return order
    return None


def _rest_of_trip(van: Projection) -> list[Activity]:
    return list(takewhile(lambda visit: not isinstance(visit, Reload), van.unmade()))
