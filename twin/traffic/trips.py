"""The single trips of one day, drawn from the demand."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.clock import DAY_S, HOUR_S
from twin.network import Network
from twin.traffic.day import Day, Diversion, Slowdown
from twin.traffic.demand import Demand
from twin.traffic.quick import choose_sample
from twin.traffic.routes import CarRouter, Routes, trace

PROBE_SHARE = 0.25
_SAMPLE_PROBE_SHARE = 0.5
_SLOWEST, _FASTEST = 0.55, 1.45
_AVOIDED_S = 1e5
_DETOUR_NOTICE_S = 1800  # a driver who sets out this long before a closure may still run into it
_DETOUR_VARIANTS = 4
_TOLD_SHARE = 0.5  # assumed: the drivers who follow live traffic news
_LINKS_AROUND = 12


@dataclass(frozen=True, eq=False)
class Trips:
    """Sorted by departure, as SUMO requires."""

    routes: Routes
    route: Ints
    depart_s: Floats
    speed_factor: Floats
    is_probe: Bools  # probes keep to the limit, as the fleet's vans do, so they show what a van would meet


def draw_trips(network: Network, demand: Demand, day: Day, sample: int = 1) -> Trips:
    """One in `sample` of them."""
    rng = np.random.default_rng([day.seed, 1])
    departures = rng.poisson(demand.trips * np.array(day.demand_by_hour)[:, None])
    if sample > 1:
        departures = np.array([choose_sample(network, demand.routes, own, sample, rng) for own in departures])
    hour, route = np.divmod(np.repeat(np.arange(departures.size), departures.ravel()), departures.shape[1])
    # Trips are fitted to the hour in which they are under way, so they leave a little before it.
    lead_s = (demand.routes.link_use(network) @ network.driving_s)[route] * 0.75
    depart_s = np.floor((hour + rng.random(len(hour))) * HOUR_S - lead_s) % DAY_S
    order = np.argsort(depart_s, kind="stable")
    is_probe = rng.random(len(order)) < (PROBE_SHARE if sample == 1 else _SAMPLE_PROBE_SHARE)
    speed_factor = np.where(is_probe, 1, rng.normal(1, demand.speed_sd, len(order)).clip(_SLOWEST, _FASTEST).round(2))
    trips = Trips(demand.routes, route[order], depart_s[order], speed_factor, is_probe)
    for diversion in day.diversions:
        trips = _divert(network, trips, diversion, rng)
    return _detour(network, trips, [each for each in day.slowdowns if each.speed_factor == 0], rng)


def _divert(network: Network, trips: Trips, diversion: Diversion, rng: np.random.Generator) -> Trips:
    """Some of those who set out during the incident look for a way round it, from a few links before to a few after."""
    passes = np.logical_or.reduceat(trips.routes.links == diversion.link, trips.routes.starts[:-1])[trips.route]
    is_during = (diversion.start_s <= trips.depart_s) & (trips.depart_s < diversion.end_s)
    told = np.flatnonzero(passes & is_during & (rng.random(len(passes)) < _TOLD_SHARE))
    cost_s = network.driving_s * np.where(network.is_main, 1, 1.5)
    cost_s[diversion.link] += diversion.delay_s
    tree = cache(CarRouter(network, cost_s).tree)
    usual, position = np.unique(trips.route[told], return_inverse=True)
    others = []
    for links in (trips.routes[route] for route in usual):
        at = int(np.argmax(links == diversion.link))
        first, last = max(at - _LINKS_AROUND, 0), min(at + _LINKS_AROUND, len(links) - 1)
        way = trace(tree(int(links[first]))[1], int(links[last]))
        others.append(links if diversion.link in way else np.concatenate([links[:first], way, links[last + 1 :]]))
    route, added = trips.route.copy(), Routes.of(others)
    route[told] = len(trips.routes) + position
    starts = np.concatenate([trips.routes.starts, trips.routes.starts[-1] + added.starts[1:]])
    return replace(trips, routes=Routes(np.concatenate([trips.routes.links, added.links]), starts), route=route)


def _detour(network: Network, trips: Trips, closures: list[Slowdown], rng: np.random.Generator) -> Trips:
    """Send trips round the closed roads. A trip that cannot avoid them drives only its longest open part."""
    if not closures:
        return trips
    in_force = np.column_stack(
        [(each.start_s - _DETOUR_NOTICE_S <= trips.depart_s) & (trips.depart_s < each.end_s) for each in closures]
    )
    routes = [trips.routes[route] for route in range(len(trips.routes))]
    route = trips.route.copy()
    combinations, combination = np.unique(in_force, axis=0, return_inverse=True)
    for number, active in enumerate(combinations):
        closed = np.zeros(network.size, bool)
        closed[[link for each, on in zip(closures, active, strict=True) if on for link in each.links]] = True
        hit = (combination == number) & (trips.routes.link_use(network) @ closed > 0)[trips.route]
        blocked_routes, position = np.unique(trips.route[hit], return_inverse=True)
        route[hit] = len(routes) + position
        routes += _open_routes(network, [trips.routes[each] for each in blocked_routes], closed, rng)
    opened = Routes.of(routes)
    drives = np.diff(opened.starts)[route] > 0
    kept = {name: getattr(trips, name)[drives] for name in ("depart_s", "speed_factor", "is_probe")}
    return replace(trips, routes=opened, route=route[drives], **kept)


def _open_routes(network: Network, routes: list[Ints], closed: Bools, rng: np.random.Generator) -> list[Ints]:
    cost_s = network.driving_s * np.where(network.is_main, 1, 1.5) + _AVOIDED_S * closed
    routers = [CarRouter(network, cost_s * rng.lognormal(0, 0.3, network.size)) for _ in range(_DETOUR_VARIANTS)]
    opened = []
    for number, route in enumerate(routes):
        _, previous = routers[number % len(routers)].tree(route[0])
        detour = np.array(trace(previous, int(route[-1])))
        pieces = np.split(detour, np.flatnonzero(np.diff(closed[detour])) + 1)
        opened.append(max((piece[~closed[piece]] for piece in pieces), key=len))
    return opened
