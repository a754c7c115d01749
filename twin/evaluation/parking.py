"""Vans that stand in a lane of a microscopic replay, and the delay that they cause."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from twin.arrays import Floats
from twin.clock import DAY_S
from twin.evaluation.tours import Log
from twin.traffic import SLOT_S, SLOTS, VAN_TYPE, RunningDay

QUEUE_REACH_M = 300  # upstream of a stop. Further off, two runs differ more by chance than by a van
_SHORTEST_LANE_M = 10
_FOR_EVER_S = 1e6


class Stand(NamedTuple):
    link: int
    from_s: float
    until_s: float


class _Standing(NamedTuple):
    vehicle: str
    link: int
    position_m: float
    since_s: float


class Kerbside:
    """Each leg is a vehicle of its own in SUMO, and so is the van while it stands between two."""

    def __init__(self, running: RunningDay) -> None:
        self._running, self._network = running, running.city.network
        self._standing, self._stands = dict[int, _Standing](), list[Stand]()

    def stands_in_lane(self, link: int) -> bool:
        city = self._running.city
        wanted = {"double": self._network.lanes[link] > 1, "in_lane": True, "off_street": False}[city.parking]
        lane = self._network.kerb_lane_id(link)
        return city.mode == "micro" and wanted and self._running.sumo.lane.getLength(lane) > _SHORTEST_LANE_M

    def park(self, log: Log, after: str, link: int, position_m: float) -> None:
        """In the place that the vehicle `after` has just left."""
        sumo, vehicle, edge = self._running.sumo, f"{after}-standing", str(self._network.link_id[link])
        sumo.route.add(vehicle, [edge])
        sumo.vehicle.add(vehicle, vehicle, VAN_TYPE, depart="now")
        sumo.vehicle.moveTo(vehicle, self._network.kerb_lane_id(link), position_m)
        sumo.vehicle.setStop(vehicle, edge, position_m, int(self._network.kerb_lane[link]), _FOR_EVER_S)
        self._standing[id(log)] = _Standing(vehicle, link, position_m, self._running.now_s)

    def leave(self, log: Log, vehicle: str | None = None, link: int = -1) -> None:
        """The van drives on as `vehicle`. From its own lane, it need not wait for a gap."""
        if standing := self._standing.pop(id(log), None):
            self._running.sumo.vehicle.remove(standing.vehicle)
            self._stands.append(Stand(standing.link, standing.since_s, self._running.now_s))
            vehicles = self._running.sumo.vehicle
            if link == standing.link and len(route := vehicles.getRoute(vehicle)) > 1:
                vehicles.moveTo(vehicle, self._network.kerb_lane_id(link), standing.position_m)
                for edges in (route[:1], route):  # SUMO forgets where a moved vehicle arrives, until its route changes
                    vehicles.setRoute(vehicle, edges)

    def delay_to_others_s(self, lost_s: Floats, usual_lost_s: Floats) -> float:
        """From all other vehicles' lost time by slot and link, with the fleet and on the same day without it."""
        network, near = self._network, np.zeros(lost_s.shape, bool)
        upstream = network.turn_graph(network.length_m[network.turn_to]).T.tocsr()
        still = (Stand(van.link, van.since_s, self._running.now_s) for van in self._standing.values())
        for link, from_s, until_s in (*self._stands, *still):
            reach_m = QUEUE_REACH_M + network.length_m[link] / 2
            links = np.flatnonzero(np.isfinite(dijkstra(upstream, indices=link, limit=reach_m)))
            near[np.ix_(np.arange(int(from_s // SLOT_S), int(until_s // SLOT_S) + 2) % SLOTS, links)] = True
        begin_s, end_s = self._running.city.period_s or (0, DAY_S)  # the day without the fleet ends there
        near[(np.arange(SLOTS) * SLOT_S - begin_s // SLOT_S * SLOT_S) % DAY_S + SLOT_S > end_s - begin_s] = False
        return float((lost_s - usual_lost_s)[near].sum())
