"""Regular drivers settle on new routes under a roadwork or another level of demand.

A driver keeps to the usual route until another gains more from the change than it does. So without a change nobody
moves, and the flows stay as they were fitted. Where no route spares a long delay, some trips are not made.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.clock import HOUR_S
from twin.network import Network
from twin.traffic.capacity import open_share_of
from twin.traffic.day import LaneClosure, Roadworks, Slowdown
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.friction import friction_under
from twin.traffic.one_thread import one_blas_thread
from twin.traffic.pool import RELUCTANCE
from twin.traffic.queues import USABLE_CAPACITY, queue_wait_s
from twin.traffic.routes import CarRouter, Routes, trace

_ROUNDS = 7  # of searching for new routes
_AVERAGINGS = 30
_ORIGINS_PER_ROUND = 1500
_WORTH_A_CHANGE_S = 30
_BORNE_S = 300  # assumed; with twice that, a closed bridge locks Kraków on a busy day
_GIVING_UP_S = 900  # assumed: past what is borne, each such delay more leaves 1 in e of the trips
_COST_NOISE = 0.15
_CLOSED_S = 1e5
_NEW_QUEUES_SHARE = 0.05  # of the time that all traffic spends in the peak hour


@one_blas_thread()
def settle_routes(
    network: Network,
    demand: Demand,
    demand_factor: float,
    roadworks: Roadworks,
    seed: int,
    report: Callable[[float], None] = lambda share: None,
) -> Demand:
    """The trips, still without `demand_factor`, on the routes that they take once drivers know the change."""
    choice, rng = _Choice(network, demand, demand_factor, roadworks), np.random.default_rng(seed)
    for done in range(_ROUNDS):
        report(done / _ROUNDS)
        if not choice.search(rng):
            break
        choice.settle(first_step=2 * done)
    used = np.flatnonzero(choice.trips.any(axis=0))
    routes = Routes.of([choice.routes[route] for route in used])
    trips = choice.trips[:, used].astype(np.float32)
    friction_s = (choice.friction_s() / (demand_factor or 1)).astype(np.float32)  # each day scales it by its demand
    return replace(demand, route_links=routes.links, route_starts=routes.starts, trips=trips, friction_s=friction_s)


class _Choice:
    """The usual routes come first among `routes`; `usual` names, for every route, the one that it would replace."""

    def __init__(self, network: Network, demand: Demand, demand_factor: float, roadworks: Roadworks) -> None:
        self.network, self.demand, self.demand_factor = network, demand, demand_factor
        usual_per_h = np.tile(USABLE_CAPACITY * demand.capacity_per_h(network), (24, 1))
        self.open_shares = _open_shares(demand.lanes(network), roadworks.lane_closures)
        self.capacity_per_h = usual_per_h * self.open_shares
        self.works_s = _works_delay_s(network, roadworks.slowdowns)
        self.usual_link_s = network.driving_s + demand.friction_s + _waits_s(demand.flows_per_h(network), usual_per_h)
        self.routes = [demand.routes[route] for route in range(len(demand.routes))]
        self.usual, self.trips = np.arange(len(self.routes)), demand.trips.astype(float)
        self.use = demand.routes.link_use(network)
        self.handicap_s = np.zeros(self.trips.shape)  # by hour and route: what it must gain to be chosen

    def change_s(self) -> Floats:
        """How much longer than usual each link takes, by hour."""
        flow_per_h = self.demand_factor * self.trips @ self.use
        wait_s = _waits_s(flow_per_h, self.capacity_per_h)
        return self.network.driving_s + self.friction_s() + self.works_s + wait_s - self.usual_link_s

    def friction_s(self) -> Floats:
        return friction_under(self.network, self.demand, self.demand_factor * self.trips @ self.use / self.open_shares)

    def search(self, rng: np.random.Generator) -> bool:
        """Find a new route for the drivers who lose most, in the hour in which they do. Tell whether there was one."""
        change_s = self.change_s()
        loss_s = np.abs(self._least(change_s @ self.use.T + self.handicap_s))
        worst_hour = (self.demand.trips * loss_s).argmax(axis=0)
        lost_s = (self.demand.trips * loss_s * (loss_s > _WORTH_A_CHANGE_S)).sum(axis=0)
        searches: dict[tuple[int, int], list[int]] = {}
        for route in np.argsort(-lost_s, kind="stable")[: np.count_nonzero(lost_s)].tolist():
            start = int(worst_hour[route]), int(self.routes[route][0])
            if start in searches or len(searches) < _ORIGINS_PER_ROUND:
                searches.setdefault(start, []).append(route)
        liked = RELUCTANCE[self.network.road_class] * rng.lognormal(0, _COST_NOISE, self.network.size)
        routers = [CarRouter(self.network, cost_s) for cost_s in liked * (self.usual_link_s + change_s)]
        known = {links.tobytes() for links in self.routes}
        found: dict[int, Ints] = {}
        for (hour, origin), routes in searches.items():
            _, previous = routers[hour].tree(origin)
            for route in routes:
                links = np.array(trace(previous, int(self.routes[route][-1])), np.int32)
                if links[0] == origin and links.tobytes() not in known:
                    found[route] = links
        self._add(found)
        return bool(found)

    def settle(self, first_step: int) -> None:
        """The method of successive averages: a shrinking share of the drivers takes the best route of the moment."""
        for step in range(first_step, first_step + _AVERAGINGS):
            cost_s = self.change_s() @ self.use.T + self.handicap_s
            loss_s = self._least(cost_s)
            is_best = cost_s <= loss_s[:, self.usual]
            made = self.demand.trips * np.exp(
                -np.maximum(loss_s - _BORNE_S, 0) / _GIVING_UP_S * (loss_s < _CLOSED_S / 2)
            )
            equals = self._by_usual(np.add, is_best.astype(float))
            wanted = is_best * (made / equals)[:, self.usual]
            # Nobody stays on a closed road who has another.
            must_move = self._by_usual(np.add, self.trips * (cost_s > _CLOSED_S / 2)) > 0
            self.trips += (wanted - self.trips) / np.where(must_move[:, self.usual], 1, step + 1)

    def _add(self, found: dict[int, Ints]) -> None:
        self.routes += found.values()
        self.usual = np.append(self.usual, list(found)).astype(int)
        self.trips = np.hstack([self.trips, np.zeros((24, len(found)))])
        routes = Routes.of(self.routes)
        self.use = routes.link_use(self.network)
        usual_s = self.usual_link_s @ self.use.T + routes.turns_s(self.network)
        # A route that was quicker all along had some other drawback, or its drivers would have taken it.
        longer_s = np.maximum(usual_s - usual_s[:, self.usual], 0)
        self.handicap_s = longer_s + _WORTH_A_CHANGE_S * (self.usual != np.arange(len(self.usual)))

    def _least(self, cost_s: Floats) -> Floats:
        return self._by_usual(np.minimum, cost_s)

    def _by_usual(self, reduction: np.ufunc, by_route: Floats) -> Floats:
        order = np.argsort(self.usual, kind="stable")
        firsts = np.searchsorted(self.usual[order], np.arange(self.demand.trips.shape[1]))
        return reduction.reduceat(by_route[:, order], firsts, axis=1)


def nears_capacity(city: TrafficModel, demand_factor: float, roadworks: Roadworks) -> bool:
    """Whether a what-if's new queues matter. A sample's queues past the capacity are too short to block back."""
    network, usual = city.network, city.demand
    assert isinstance(usual, Demand)
    usual_per_h, capacity_per_h = usual.flows_per_h(network), USABLE_CAPACITY * usual.capacity_per_h(network)
    flow_per_h = demand_factor * open_flows_per_h(network, city.settled or usual, roadworks)
    usual_s = _waits_s(usual_per_h, np.tile(capacity_per_h, (24, 1)))
    waits_s = _waits_s(flow_per_h, capacity_per_h * _open_shares(usual.lanes(network), roadworks.lane_closures))
    total_s = (usual_per_h * (network.driving_s + usual.friction_s + usual_s)).sum(axis=1)
    return bool(np.any((flow_per_h * (waits_s - usual_s)).sum(axis=1) > _NEW_QUEUES_SHARE * total_s.max()))


def open_flows_per_h(network: Network, settled: Demand, roadworks: Roadworks) -> Floats:
    """By hour and link. A trip that cannot avoid a closed road drives only up to it."""
    return settled.flows_per_h(network) * (_works_delay_s(network, roadworks.slowdowns) < _CLOSED_S)


def _waits_s(flow_per_h: Floats, capacity_per_h: Floats) -> Floats:
    """By hour and link, behind the queue that earlier hours have left too."""
    waits_s, left = queue_wait_s(flow_per_h, capacity_per_h), np.zeros(flow_per_h.shape[1])
    for hour, (flow, capacity) in enumerate(zip(flow_per_h, capacity_per_h, strict=True)):
        halfway = np.maximum(left + np.minimum(flow - capacity, 0) / 2, 0)
        waits_s[hour] += HOUR_S * halfway / capacity
        left = np.maximum(left + flow - capacity, 0)
    return waits_s


def _open_shares(lanes: Ints, closures: Sequence[LaneClosure]) -> Floats:
    """Of each link's capacity, by hour and link."""
    shares = np.ones((24, len(lanes)))
    for closure in closures:
        cells = _hours_of(closure), closure.link
        shares[cells] = np.minimum(shares[cells], open_share_of(lanes[closure.link], closure.lanes))
    return shares


def _hours_of(work: Slowdown | LaneClosure) -> Bools:
    """A roadwork counts in the hours whose middle it covers."""
    middles_s = (np.arange(24) + 0.5) * HOUR_S
    return (work.start_s <= middles_s) & (middles_s < work.end_s)


def _works_delay_s(network: Network, roadworks: Sequence[Slowdown]) -> Floats:
    """By hour and link."""
    delay_s = np.zeros((24, network.size))
    for work in roadworks:
        cells = np.ix_(_hours_of(work), np.array(work.links))
        driving_s = network.driving_s[list(work.links)]
        own_s = driving_s / work.speed_factor - driving_s if work.speed_factor else _CLOSED_S
        delay_s[cells] = np.maximum(delay_s[cells], own_s)
    return delay_s
