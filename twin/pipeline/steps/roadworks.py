"""A scenario's roadworks, as links of the network."""

from collections.abc import Sequence

import numpy as np

from twin.clock import DAY_S
from twin.errors import InputError
from twin.network import Network, Roadblock
from twin.scenario.traffic import RoadworkSettings
from twin.tables import nearest
from twin.traffic import LaneClosure, Roadworks, Slowdown


def find_roadworks(network: Network, roadworks: Sequence[RoadworkSettings]) -> Roadworks:
    """A road is a street's whole name, in any case, or a link's id."""
    names = np.array([name.casefold() for name in network.name.tolist()])
    slowdowns, lane_closures, faults = list[Slowdown](), list[LaneClosure](), []
    for number, work in enumerate(roadworks, start=1):
        road = work.road.strip()
        links = tuple(np.flatnonzero(((names == road.casefold()) & (names != "")) | (network.link_id == road)).tolist())
        if not links:
            faults.append(f'[[traffic.roadwork]] {number}: the map has no road "{road}"; {_advice(network, road)}')
        # One lane stays open wherever the road is narrower.
        onward = np.intersect1d(links, network.turn_from).astype(int).tolist()
        lanes = {link: min(work.lanes_closed or 0, int(network.lanes[link]) - 1) for link in onward}
        if links and work.lanes_closed and not onward:
            faults.append(f'[[traffic.roadwork]] {number}: "{road}" only leads off the map; use a larger map')
        elif links and work.lanes_closed and max(lanes.values()) < work.lanes_closed:
            faults.append(
                f'[[traffic.roadwork]] {number}: closing {work.lanes_closed} of the lanes of "{road}" leaves none, '
                f"since it has at most {max(lanes.values()) + 1} each way; close fewer, or remove lanes_closed"
            )
        # The day wraps round, so works past midnight also stand in its first hours.
        for midnight_s in (shift_s for shift_s in (0, DAY_S, -DAY_S) if work.end + shift_s > 0):
            span_s = max(work.start + midnight_s, 0), work.end + midnight_s
            lane_closures += [LaneClosure(link, *span_s, closed) for link, closed in lanes.items() if closed]
            if work.speed_factor or not work.lanes_closed:
                slowdowns.append(Slowdown(links, *span_s, work.speed_factor))
    if faults:
        raise InputError(*faults)
    return Roadworks(tuple(slowdowns), tuple(lane_closures))


def roadblocks_of(network: Network, roadworks: Sequence[RoadworkSettings]) -> list[Roadblock]:
    closed = (works for works in find_roadworks(network, roadworks).slowdowns if works.speed_factor == 0)
    return [Roadblock(works.links, (works.start_s, works.end_s)) for works in closed]


def _advice(network: Network, road: str) -> str:
    names = sorted(set(network.name.tolist()) - {""})
    meant = [name for name in names if road.casefold() in name.casefold()][:3] or [nearest(road, names)]
    return (
        "did you mean " + " or ".join(f'"{name}"' for name in meant) + "?" if meant[0] else "give a street or a link id"
    )
