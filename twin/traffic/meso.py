"""Setting up SUMO's mesoscopic model: its options, and the network with the fitted capacities."""

import re
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, parse, tostring

import numpy as np

from twin.arrays import Floats, Ints
from twin.clock import HOUR_S
from twin.network import MINOR_TURN_S, SIGNAL_DELAY_FACTOR, Network
from twin.traffic.capacity import LANE_PER_H
from twin.traffic.day import Day
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.quick import Scaling, scale_links
from twin.traffic.storage import link_stretch, vehicle_m

SEGMENT_M, _SUMOS_SEGMENT_M = 300, 100
_TYPE_MARK = re.compile(r'(?<= type=)"twin-link-(\d+)"')
_HEADWAY_S = HOUR_S / LANE_PER_H
_HEADWAYS = ("tauff", "taufj", "taujf")  # from a free or jammed segment into the next
# SUMO would count the lanes reserved for these in a link's capacity.
_NOT_CARS_OR_VANS = "pedestrian,bicycle,bus,coach,taxi,tram,emergency,authority,motorcycle,moped"


MESO_OPTIONS: dict[str, Any] = {
    "mesosim": True,
    "meso-edgelength": SEGMENT_M,
    "meso-tls-penalty": SIGNAL_DELAY_FACTOR,
    "meso-minor-penalty": MINOR_TURN_S,
    "meso-multi-queue": False,
    "meso-recheck": 1,
    "meso-ignore-lanes-by-vclass": _NOT_CARS_OR_VANS,
    "meso-jam-threshold": 1,
    "insertion-checks": "none",
    **{f"meso-{name}": _HEADWAY_S for name in _HEADWAYS},
}


def segment_m(city: TrafficModel) -> float:
    """About how long the pieces are in which the mesoscopic model drives a link."""
    if isinstance(city.demand, Demand):
        return SEGMENT_M
    return float(city.demand.options.get("meso-edgelength", _SUMOS_SEGMENT_M))


def day_flows_per_h(city: TrafficModel, demand: Demand, day: Day) -> Floats:
    """Expected, by hour and link."""
    return (city.settled or demand).flows_per_h(city.network) * np.array(day.demand_by_hour)[:, None]


def scaling_of(city: TrafficModel, day: Day) -> Scaling:
    network, demand = city.network, city.demand
    if city.sample == 1 or not isinstance(demand, Demand):
        return Scaling(np.ones(network.size), np.ones(network.size), np.zeros((24, network.size)))
    turn_flow = _turn_flow(network, city.settled or demand)
    capacities_per_h = LANE_PER_H * demand.lanes(network), demand.capacity_per_h(network)
    flow_per_h = day_flows_per_h(city, demand, day)
    return scale_links(network, flow_per_h, turn_flow, *capacities_per_h, city.sample, demand.speed_sd)


@lru_cache(maxsize=2)
def _turn_flow(network: Network, demand: Demand) -> Floats:
    return demand.routes.turn_flow(network, demand.trips.sum(axis=0))


def speed_shares(city: TrafficModel, day: Day, sample_delay_s: Floats | float = 0) -> Floats:
    """By hour and link, the share of its empty speed that a link is driven at, incidents aside."""
    friction_s = (city.settled or city.demand).friction_s if isinstance(city.demand, Demand) else 0
    driving_s = city.network.driving_s
    return driving_s / (driving_s + np.array(day.demand_by_hour)[:, None] * friction_s + sample_delay_s)


def headway_shares(city: TrafficModel, demand: Demand, scaling: Scaling) -> Floats:
    """SUMO adds the time in which a vehicle passes to a link's headway. This is the share that is left beside it."""
    network = city.network
    passing_s = vehicle_m(city) / (network.speed_m_s * link_stretch(city) * network.lanes)
    return np.maximum(1 - passing_s * demand.lanes(network) / (_HEADWAY_S * scaling.road_stretch), 0.02)


def write_meso_net(city: TrafficModel, demand: Demand, scaling: Scaling, target: Path) -> list[Element]:
    """Write the network for a mesoscopic day; return the edge types that it needs."""
    text = _meso_net(city)
    types, type_of_link = _fitted_types(city, demand, scaling)
    target.write_text(_TYPE_MARK.sub(lambda link: f'"fitted-{type_of_link[int(link[1])]}"', text), encoding="utf-8")
    return types


@lru_cache(maxsize=1)
def _meso_net(city: TrafficModel) -> str:
    """What all days share. Each link's type is a mark that holds its number."""
    network, root, stretch = city.network, parse(city.net_file).getroot(), link_stretch(city)
    edges = {network.index_of[name]: edge for edge in root.iter("edge") if (name := edge.get("id")) in network.index_of}
    for link, edge in edges.items():
        # The model drives a whole edge at the limit of its rightmost lane, even if that is a pavement.
        size = {"speed": network.speed_m_s[link], "length": network.length_m[link]}
        for lane in edge.iter("lane"):
            lane.attrib |= {name: str(value * stretch[link]) for name, value in size.items()}
        edge.set("type", f"twin-link-{link}")
    # It also forces right-of-way at roundabouts, which chokes their entries.
    root[:] = [element for element in root if element.tag != "roundabout"]
    _mark_waiting_turns(network, root)
    return tostring(root, encoding="unicode")


def _mark_waiting_turns(network: Network, net: Element) -> None:
    """Away from signals, SUMO holds up only the turns that give way."""
    waits = (network.turn_wait_s > 0) & np.isnan(network.turn_green_share)
    held = set(zip(*network.link_id[[network.turn_from[waits], network.turn_to[waits]]].tolist(), strict=True))
    for connection in net.iter("connection"):
        if connection.get("state") == "M" and (connection.get("from"), connection.get("to")) in held:
            connection.set("state", "m")


def _fitted_types(city: TrafficModel, demand: Demand, scaling: Scaling) -> tuple[list[Element], Ints]:
    """The edge types that set the links' capacities and waits, and each link's place among them."""
    network = city.network
    lanes, on_road = demand.lanes(network), scaling.road_stretch.round(1)
    turn_flow = _turn_flow(network, demand)
    # SUMO stretches the headway at a signal by penalty / green share, turn by turn.
    by_green = network.mean_over_turns(1 / np.nan_to_num(network.turn_green_share, nan=1), turn_flow)
    flow_penalty = LANE_PER_H * lanes / demand.capacity_per_h(network) / np.maximum(by_green, 1)
    flow_penalty *= scaling.exit_stretch / on_road
    headway_s = _HEADWAY_S * network.lanes / lanes * on_road * headway_shares(city, demand, scaling)
    give_way_s = np.zeros(network.size)
    np.maximum.at(give_way_s, network.turn_from, network.turn_wait_s * np.isnan(network.turn_green_share))
    by_link = {
        "tauff": headway_s.round(3),
        "tlsFlowPenalty": np.where(network.has_signal, flow_penalty.round(4), 0),
        "tlsPenalty": np.where(network.has_signal, network.signal_factor.round(3), 0),
        "minorPenalty": give_way_s.round(2),
    }
    distinct, type_of_link = np.unique(np.column_stack(list(by_link.values())), axis=0, return_inverse=True)
    types = [Element("type", id=f"fitted-{number}") for number in range(len(distinct))]
    for kind, values in zip(types, distinct.astype(str).tolist(), strict=True):
        SubElement(kind, "meso", dict.fromkeys(_HEADWAYS, values[0]) | dict(zip(by_link, values, strict=True)))
    return types, type_of_link.ravel()
