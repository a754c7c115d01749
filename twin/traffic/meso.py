"""Setting up SUMO's mesoscopic model: its options, and the network with the fitted capacities."""

from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, parse

import numpy as np

from twin.network import MINOR_TURN_S, SIGNAL_DELAY_FACTOR, Network
from twin.traffic.capacity import LANE_PER_H
from twin.traffic.demand import City, Demand

SEGMENT_M = 300
_HEADWAY_S = 1.823  # with their own length, LANE_PER_H of the fitted demand's short vehicles pass in an hour
_HEADWAYS = ("tauff", "taufj", "taujf")  # from a free or jammed segment into the next
# SUMO would count the lanes reserved for these in a link's capacity.
_NOT_CARS_OR_VANS = "pedestrian,bicycle,bus,coach,taxi,tram,emergency,authority,motorcycle,moped"


def meso_options(city: City) -> dict[str, Any]:
    options: dict[str, Any] = {
        "mesosim": True,
        "meso-edgelength": SEGMENT_M,
        "meso-tls-penalty": SIGNAL_DELAY_FACTOR,
        "meso-minor-penalty": MINOR_TURN_S,
        "meso-multi-queue": False,
        "meso-recheck": 1,
    }
    if not isinstance(city.demand, Demand):
        return options | {"meso-tls-flow-penalty": 1}
    options["meso-ignore-lanes-by-vclass"] = _NOT_CARS_OR_VANS
    return options | {"meso-jam-threshold": 1} | {f"meso-{name}": _HEADWAY_S for name in _HEADWAYS}


def write_meso_net(city: City, target: Path) -> list[Element]:
    """Write the network for a mesoscopic day; return the edge types that it needs."""
    network, tree, types = city.network, parse(city.net_file), []
    root = tree.getroot()
    edges = {network.index_of[name]: edge for edge in root.iter("edge") if (name := edge.get("id")) in network.index_of}
    for link, edge in edges.items():
        # The model drives a whole edge at the limit of its rightmost lane, even if that is a pavement.
        next(edge.iter("lane")).set("speed", str(network.speed_m_s[link]))
    if isinstance(city.demand, Demand):
        # It also forces right-of-way at roundabouts, which chokes their entries.
        root[:] = [element for element in root if element.tag != "roundabout"]
        for link, kind in _fitted_types(network, city.demand).items():
            edges[link].set("type", kind.attrib["id"])
            types.append(kind)
    tree.write(target, encoding="utf-8")
    return types


def _fitted_types(network: Network, demand: Demand) -> dict[int, Element]:
    """For each signal approach and each widened link, an edge type that sets its capacity."""
    lanes = demand.lanes(network)
    turn_flow = demand.routes.turn_flow(network, demand.trips.sum(axis=0))
    # SUMO stretches the headway at a signal by penalty / green share, turn by turn.
    stretch = network.mean_over_turns(1 / np.nan_to_num(network.turn_green_share, nan=1), turn_flow)
    penalty = LANE_PER_H * lanes / demand.capacity_per_h(network) / np.maximum(stretch, 1)
    types = {}
    for link in np.flatnonzero(network.has_signal | (lanes > network.lanes)).tolist():
        headways = dict.fromkeys(_HEADWAYS, f"{_HEADWAY_S * network.lanes[link] / lanes[link]:.3f}")
        types[link] = Element("type", id=f"fitted-{link}")
        SubElement(types[link], "meso", headways, tlsFlowPenalty=f"{penalty[link]:.4f}")
    return types
