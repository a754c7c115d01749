"""From a map to a SUMO network, and to a link graph that keeps its turn bans."""

from twin.network.access import Vehicle
from twin.network.access_zones import Area, Zone, metres_inside
from twin.network.closures import Approach, Closures, Roadblock
from twin.network.conditions import StreetDay
from twin.network.convert import convert_net, convert_osm, convert_plain
from twin.network.cycling import CRUISING_KMH, CycleNetwork, for_bicycles
from twin.network.driving_side import DrivingSide
from twin.network.model import FULL_ENDS_M, MINOR_TURN_S, SIGNAL_DELAY_FACTOR, Network, RoadClass, TurnKind
from twin.network.overpass import download_osm
from twin.network.physics import Physics, with_physics
from twin.network.read import read_network, read_waters
from twin.network.snap import FARTHEST_WALK_M, Positions, kerbs_near, out_of_reach, place_stops, snap
from twin.network.stopping import WALKING_M_S, Kerb, Kerbs, kerbs_for
from twin.network.walking import WITHIN_SERVICE_M, Walks
from twin.network.xml_check import require_xml
