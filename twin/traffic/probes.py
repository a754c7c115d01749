"""The trips that SUMO recorded, link by link."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from twin.arrays import Floats, Ints
from twin.network import Network
from twin.traffic.model_files import top_elements

_BATCH = 10_000
_ROUTES_REMEMBERED = 50_000


@dataclass(frozen=True, eq=False)
class Passages:
    """Whole passages of links, trip after trip. A trip's first and last links are driven in part, and left out."""

    trip: Ints
    link: Ints
    turn: Ints  # taken at the link's end
    entry_s: Floats
    exit_s: Floats


def read_passages(
    network: Network, vehroute_file: Path, vehicle_types: Collection[str], offset_s: float
) -> Iterator[Passages]:
    """Read SUMO's route output in batches, so that memory does not grow with the traffic."""

    @lru_cache(maxsize=_ROUTES_REMEMBERED)
    def links_of(edges: str) -> Ints:
        return np.array([network.index_of.get(link_id, -1) for link_id in edges.split()], np.int32)

    batch: list[tuple[Ints, Floats]] = []  # each trip's links, and when it left them
    for element in top_elements(vehroute_file):
        if element.tag != "vehicle":
            continue
        route = element.find(".//route[@exitTimes]")
        # Time at a stop is not driving.
        if (
            route is not None
            and element.get("type", "DEFAULT_VEHTYPE") in vehicle_types
            and element.find("stop") is None
        ):
            links = links_of(route.attrib["edges"])
            exits_s = np.fromstring(route.attrib["exitTimes"], sep=" ")
            exits_s = exits_s[exits_s >= 0] + offset_s  # the rest of an unfinished trip has -1
            batch.append((links[: len(exits_s)], exits_s[: len(links)]))
        if len(batch) == _BATCH:
            yield _passages(network, batch)
            batch = []
    if batch:
        yield _passages(network, batch)


def _passages(network: Network, trips: list[tuple[Ints, Floats]]) -> Passages:
    links, exits_s = zip(*trips, strict=True)
    trip = np.repeat(np.arange(len(trips)), list(map(len, links)))
    link = np.concatenate(links).astype(np.int64)
    exit_s = np.concatenate(exits_s)
    turn = network.turn_index(link[1:-1], link[2:])
    whole = (trip[:-2] == trip[2:]) & (turn >= 0) & (exit_s[1:-1] >= exit_s[:-2])
    return Passages(trip[1:-1][whole], link[1:-1][whole], turn[whole], exit_s[:-2][whole], exit_s[1:-1][whole])
