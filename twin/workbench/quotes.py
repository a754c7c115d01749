"""What a new order would cost in each window, and whether that window can be promised.

The order is set among the routes nearest to it, once for each window, and put where it costs least. Each such route is
then driven through the first of the sampled days, beside the route as it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Bools, Ints
from twin.clock import format_clock
from twin.earth import crow_distance_m
from twin.paths import Legs
from twin.pipeline.city_steps import sampled_of
from twin.pipeline.steps import places
from twin.pipeline.store import compute
from twin.pipeline.workload_steps import wire_sites
from twin.policies import LegsBySize, Sites, Workload, find_legs
from twin.policies.kinds.given import Given
from twin.routing import Problem, Reload, Route, Uncertainty
from twin.routing.pins import by_crews
from twin.routing.screening import impossible_orders
from twin.workbench.day import Day, Driven
from twin.workbench.draft import Draft
from twin.workbench.planner import Planner
from twin.workbench.routes import Routes, fitted, ids_of

DAYS = 100
_MOST_STOPS = 160  # on the routes that are tried; a path is searched from each


class Offer(NamedTuple):
    window: str  # empty for any time
    reason: str = ""  # why no van can take it, and then the rest says nothing
    vehicle: int = 0
    position: int = 0  # so many of the van's stops come before it
    start_s: float = 0
    cost: float = 0
    late_share: float = 0
    at_risk: Sequence[str] = ()  # the other orders that it puts at risk
    is_safe: bool = False


def windows_of(day: Day, length_s: float) -> list[str]:
    """Through the fleet's hours, from the first whole hour."""
    opens_s, closes_s = day.fleet.span_s
    starts_s = np.arange(3600 * np.ceil(opens_s / 3600), closes_s - 1, length_s)
    return [f"{format_clock(start_s)}-{format_clock(min(start_s + length_s, closes_s))}" for start_s in starts_s]


def offers_for(draft: Draft, locked: frozenset[int], copies: pd.DataFrame, windows: Sequence[str]) -> list[Offer]:
    """`copies` has the order's row for each window."""
    day, lonlat = draft.day, copies[["lon", "lat"]].iloc[0].tolist()
    orders = day.orders.assign(
        away_m=crow_distance_m(day.orders["lon"].to_numpy(), day.orders["lat"].to_numpy(), *lonlat)
    )
    routes = _nearest_routes(draft, locked, orders.set_index("id")["away_m"])
    near = np.flatnonzero(
        orders["id"].isin(day.planner.tied_to({order for route in routes for order in ids_of(route)}))
    )
    workload = _small_workload(day, near, copies)
    is_placed = ~orders["id"].isin(day.workload.unplaced)
    like = int(orders["away_m"].where(is_placed).fillna(np.inf).argmin()) + 1
    bases = range(len(orders) + 1, len(day.places.table))
    places_like = [0, *(near + 1), *[like] * len(copies), *bases]
    is_new = np.isin(np.arange(len(places_like)), [stop.place for stop in workload.stops[len(near) :]])
    legs = _small_legs(day, workload.sites, places_like, is_new)
    planner = _small_planner(day, workload, legs, places_like, is_new)
    shift = len(workload.stops) - len(orders)  # of the places of the other depots
    routes = fitted(planner.problem, (_with_reloads_shifted(route, shift) for route in routes))
    closed = {*locked, *({route.vehicle for route in draft.routes} - {route.vehicle for route in routes})}
    placings = {order: planner.best_placing(routes, [order], closed) for order in copies["id"]}
    found = {order: workload.with_links(planner.timed(best.route), legs) for order, best in placings.items() if best}

    # The day's own orders keep their draws, and each copy has the same.
    order_ids, days = day.experiment(day.workload, {}).order_ids, min(DAYS, sampled_of(day.scenario).days)
    experiment = day.experiment(workload, {order: (route,) for order, route in found.items()})
    driven = day.drive(replace(experiment, order_ids=[*order_ids, *copies["id"]]), days) if found else None
    reasons = {} if len(found) == len(copies) else _reasons(workload, planner.hourly, list(copies["id"]))
    return [
        _offer(draft, window, order, found[order], driven, days)
        if driven and order in found
        else Offer(window, reasons[order])
        for window, order in zip(windows, copies["id"], strict=True)
    ]


def _nearest_routes(draft: Draft, locked: frozenset[int], away_m: pd.Series) -> Routes:
    free = [replace(route, after=0) for route in draft.plan.routes if route.vehicle not in locked]
    free.sort(key=lambda route: away_m[ids_of(route)].min())
    stops_before = np.cumsum([0, *(len(route.stops) for route in free)])
    return tuple(route for route, before in zip(free, stops_before, strict=False) if before < _MOST_STOPS)


def _with_reloads_shifted(route: Route, shift: int) -> Route:
    moved = (
        replace(each, place=each.place + shift) if isinstance(each, Reload) and each.place else each
        for each in route.activities
    )
    return replace(route, activities=tuple(moved))


def _small_workload(day: Day, near: np.ndarray, copies: pd.DataFrame) -> Workload:
    network, table = day.workload.sites.network, day.places.table
    orders = pd.concat(
        [day.orders.iloc[near][copies.columns], copies.assign(date=day.orders["date"][0])], ignore_index=True
    )
    new = copies[["lon", "lat"]].assign(**dict.fromkeys(places.FOUND, ""))
    found = pd.concat([table.iloc[[0, *(near + 1)]], new, table[len(day.orders) + 1 :]], ignore_index=True)
    snapped, cycleways = places.snap_places(network, found, len(orders)), day.workload.sites.cycleways
    [workload] = compute(wire_sites(day.scenario, orders, snapped, network, cycleways=cycleways)[1])
    known = day.planner.stops  # with the service times that were learned
    stops = tuple(replace(stop, service_s=known.get(stop.id, stop).service_s) for stop in workload.stops)
    return replace(workload, stops=stops)


@dataclass(frozen=True, eq=False)
class _Spliced(Legs):
    """Its own paths to and from the new places, and the day's between the others."""

    known: Legs
    like: list[int]
    is_new: Bools

    def links(self, origin: int, destination: int) -> Ints:
        if self.is_new[origin] or self.is_new[destination]:
            return super().links(origin, destination)
        return self.known.links(self.like[origin], self.like[destination])


def _small_legs(day: Day, sites: Sites, like: list[int], is_new: Bools) -> LegsBySize:
    is_own, among = is_new[:, None] != is_new, np.ix_(like, like)
    wanted = (
        access.at_any_time._replace(of_leg=np.where(is_own, access.at_any_time.of_leg, -1)) for access in sites.travels
    )
    travels = tuple(replace(access, at_any_time=turns) for access, turns in zip(sites.travels, wanted, strict=True))
    [found] = find_legs(replace(sites, travels=travels), day.cube, [Given.forecast], day.prices.path_costs)

    def spliced(own: Legs, known: Legs) -> Legs:
        figures = {
            name: np.where(is_own, getattr(own, name), getattr(known, name)[among]) for name in ("time_s", "distance_m")
        }
        return _Spliced(**vars(own) | figures, known=known, like=like, is_new=is_new)

    return [spliced(own, day.legs[travel]) for own, travel in zip(found, _travels_of_the_day(day, sites), strict=True)]


def _travels_of_the_day(day: Day, sites: Sites) -> list[int]:
    """For each of these sites' travels, that of a type which makes it."""
    travel_of = dict(zip(sites.travel_of_type, day.workload.sites.travel_of_type, strict=True))
    return [travel_of[number] for number in range(len(sites.travels))]


def _small_planner(day: Day, workload: Workload, legs: LegsBySize, like: list[int], is_new: Bools) -> Planner:
    """Each place has the days of the one that it is `like`. The new ones have their own mean times."""
    hourly, whole = workload.problem(legs, day.prices.unit_costs), day.planner
    travel_of = _travels_of_the_day(day, workload.sites)
    is_own, travels = is_new[:, None] | is_new, []
    for number, own in enumerate(hourly.travels):
        known = whole.problem.travels[travel_of[number]]
        time_s, later_s = (
            None if times_s is None else np.where(is_own, own.time_s, times_s.take(like, -2).take(like, -1))
            for times_s in (known.time_s, known.later_time_s)
        )
        travels.append(replace(own, time_s=time_s, later_time_s=later_s))  # type: ignore[arg-type]
    rows = whole.problem.indices()
    service_s = [whole.days.service_s[rows[stop.id]] if stop.id in rows else stop.service_s for stop in hourly.stops]
    factors = whole.days.leg_factors[np.ix_(travel_of, like, like)]
    days: Uncertainty = replace(
        whole.days, leg_factors=factors, service_s=np.array(np.broadcast_arrays(*service_s, factors[0, 0, 0])[:-1])
    )
    problem = replace(hourly, travels=tuple(travels), changes_s=whole.problem.changes_s)
    return Planner.of(problem, days, hourly, replace(whole.search, docks=None))


def _reasons(workload: Workload, problem: Problem, orders: list[str]) -> dict[str, str]:
    alone = by_crews(replace(problem, stops=problem.stops[-len(orders) :]))[0]
    proofs = impossible_orders(alone)
    otherwise = "no van has the room and the time"
    return {order: workload.why_unserved(order, proofs.get(index, otherwise)) for index, order in enumerate(orders)}


def _offer(draft: Draft, window: str, order: str, route: Route, driven: Driven, days: int) -> Offer:
    former = tuple(replace(each, after=0) for each in draft.plan.routes if each.vehicle == route.vehicle)
    before = draft.day.driven(former).part("day", range(1, days + 1)) if former else None
    after = driven.part("policy", (order,))
    at_risk, position = after.at_risk - (before.at_risk if before else set()), ids_of(route).index(order)
    figures = after.cost - (before.cost if before else 0), after.late_shares[order], sorted(at_risk - {order})
    return Offer(window, "", route.vehicle, position, route.stops[position].start_s, *figures, not at_risk)
