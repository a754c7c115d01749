"""Observed journeys against a simulated day: the usual test of a traffic model's times."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from twin.arrays import Bools, Floats, Ints
from twin.network import Network, snap
from twin.traffic.leg import Leg
from twin.traffic.link_times import LinkTimes, slot_of
from twin.traffic.routes import trace

_TOLERANCE = 0.15
_TOLERANCE_S = 60
_FARTHEST_M = 300


def score_journeys(network: Network, times: LinkTimes, journeys: pd.DataFrame) -> pd.DataFrame:
    """Each journey's time along the quickest path at its departure. One that starts or ends off the map has none."""
    origins = snap(network, journeys[["from_lon", "from_lat"]].to_numpy())
    destinations = snap(network, journeys[["to_lon", "to_lat"]].to_numpy())
    simulated_s = np.full(len(journeys), np.nan)
    for k in np.flatnonzero(np.maximum(origins.offset_m, destinations.offset_m) <= _FARTHEST_M):
        depart_s = float(journeys["depart_s"].iloc[k])
        ahead = destinations.fraction[k] >= origins.fraction[k]
        links = _quickest(
            network, times.slot_s[slot_of(np.array(depart_s))], origins.link[k], destinations.link[k], ahead
        )
        leg = Leg.along(network, links, origins.fraction[k], destinations.fraction[k])
        simulated_s[k] = leg.arrival_s(times.slot_s, depart_s) - depart_s
    observed_s = journeys["duration_s"].to_numpy()
    return pd.DataFrame(
        {
            "row": journeys["row"].to_numpy(),
            "observed_s": observed_s,
            "simulated_s": simulated_s.round(),
            "close": is_close(simulated_s, observed_s),
        }
    )


def is_close(simulated_s: Floats, observed_s: Floats) -> Bools:
    return np.abs(simulated_s - observed_s) <= np.maximum(_TOLERANCE * observed_s, _TOLERANCE_S)


def _quickest(network: Network, link_s: Floats, origin: int, destination: int, ahead: bool) -> Ints:
    if origin == destination and ahead:
        return np.array([origin])
    # A copy of the destination takes its incoming turns, so that a path may loop back to its own first link.
    head = np.where(network.turn_to == destination, network.size, network.turn_to)
    cost_s = link_s[network.turn_from] + network.turn_delay_s
    graph = csr_array((cost_s, (network.turn_from, head)), shape=(network.size + 1,) * 2)
    _, previous = dijkstra(graph, indices=origin, return_predecessors=True)
    return np.array([*trace(previous, network.size)[:-1], destination])
