"""From a map to a SUMO network, and to a link graph that keeps its turn bans."""

from twin.network.convert import convert_net, convert_osm, convert_plain
from twin.network.model import MINOR_TURN_S, Network, RoadClass
from twin.network.read import read_network
from twin.network.snap import Positions, snap

__all__ = [
    "MINOR_TURN_S",
    "Network",
    "Positions",
    "RoadClass",
    "convert_net",
    "convert_osm",
    "convert_plain",
    "read_network",
    "snap",
]
