"""Reading the link graph out of a SUMO network."""

import itertools
import json
import math
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
import shapely

from twin.arrays import Bools, Floats
from twin.errors import InputError
from twin.network.access import Rule, mostly_admits_cars
from twin.network.model import MINOR_TURN_S, SIGNAL_DELAY_FACTOR, Network, RoadClass
from twin.network.net_marks import Marks, read_marks

MAX_LINKS = 200_000
_VAN, _CAR = "delivery", "passenger"
_OFF_AXIS_M = 20  # at most, from a road's axis to the middle of its carriageway


class _Turn(NamedTuple):
    from_link: int
    to_link: int
    delay_s: float
    green_share: float
    open_to_cars: bool
    reverses: bool
    rules: tuple[Rule, ...]


def read_network(net_file: Path, *, source: str, sumo_class: str = _VAN) -> Network:
    """The links of `net_file` and the turns that this class may take. Messages call the map `source`."""
    import sumolib

    net = sumolib.net.readNet(str(net_file), withLatestPrograms=True, withFoes=False)
    edges = [edge for edge in net.getEdges() if edge.allows(sumo_class)]
    if len(edges) > MAX_LINKS:
        raise InputError(f"{source}: {len(edges):,} links, over the limit of {MAX_LINKS:,}. Cut out a smaller area.")
    if not net.hasGeoProj():
        raise InputError(
            f"{source}: the network has no projection, so orders cannot be placed on it. "
            "Build it from longitudes and latitudes (netconvert --proj.utm)."
        )
    link_of = {edge: link for link, edge in enumerate(edges)}
    junction_of = {node: junction for junction, node in enumerate(net.getNodes())}
    marks = [read_marks(edge.getParams()) for edge in edges]
    turns = sorted(
        turn for link, edge in enumerate(edges) for turn in _turns(net, edge, marks[link], link_of, sumo_class)
    )
    if not turns:
        whom = f"{'vans' if sumo_class == _VAN else 'bikes'} (SUMO's class {sumo_class})"
        raise InputError(f"{source}: no connected streets are open to {whom}. Use a larger map.")
    shapes = [_shape(edge) for edge in edges]
    link_rules = list(map(_link_rules, edges, marks))
    number_of = {
        rules: number for number, rules in enumerate(sorted({(), *link_rules, *(turn.rules for turn in turns)}))
    }
    for_cars = np.array(
        [
            edge.allows(_CAR) and all(map(mostly_admits_cars, rules))
            for edge, rules in zip(edges, link_rules, strict=True)
        ]
    )
    lon, lat = net.convertXY2LonLat(*np.concatenate(shapes).T)
    turn_from, turn_to, delay_s, green_share, open_to_cars, reverses = map(
        np.array, zip(*(turn[:-1] for turn in turns), strict=True)
    )
    return Network(
        link_id=np.array([edge.getID() for edge in edges]),
        name=np.array([edge.getName() for edge in edges]),
        road_class=np.array([_road_class(edge, sumo_class) for edge in edges]),
        from_junction=np.array([junction_of[edge.getFromNode()] for edge in edges]),
        to_junction=np.array([junction_of[edge.getToNode()] for edge in edges]),
        lanes=np.array([sum(lane.allows(sumo_class) for lane in edge.getLanes()) for edge in edges]),
        all_lanes=np.array([edge.getLaneNumber() for edge in edges]),
        kerb_lane=np.array([[lane.allows(sumo_class) for lane in edge.getLanes()].index(True) for edge in edges]),
        length_m=np.array([edge.getLength() for edge in edges]),
        speed_m_s=np.array([_speed_m_s(edge, sumo_class) for edge in edges]),
        open_to_cars=for_cars,
        in_tunnel=np.array([_in_tunnel(edge) for edge in edges]),
        joined_on_foot=np.array([marked.joined_on_foot for marked in marks]),
        link_rules=np.array([number_of[rules] for rules in link_rules]),
        shape_lonlat=np.column_stack([lon, lat]),
        shape_link=np.repeat(np.arange(len(edges)), [len(shape) for shape in shapes]),
        shape_no_stopping=np.concatenate([_no_stopping(net, *pair) for pair in zip(marks, shapes, strict=True)]),
        turn_from=turn_from,
        turn_to=turn_to,
        turn_delay_s=delay_s,
        turn_manoeuvre_s=np.zeros(len(turns)),
        signal_factor=np.full(len(edges), SIGNAL_DELAY_FACTOR),
        turn_green_share=green_share,
        turn_open_to_cars=open_to_cars & for_cars[turn_from] & for_cars[turn_to],
        turn_reverses=reverses,
        turn_rules=np.array([number_of[turn.rules] for turn in turns]),
        rule_lists=np.array([json.dumps(rules) for rules in number_of]),
    )


def read_waters(folder: Path) -> list[list[list[float]]]:
    """The rivers drawn beside a network in plain XML, as lines of longitude and latitude."""
    rivers = [poly for file in sorted(folder.glob("*.poly.xml")) for poly in ElementTree.parse(file).iter("poly")]
    return [[list(map(float, point.split(","))) for point in river.attrib["shape"].split()] for river in rivers]


def _shape(edge: Any) -> np.ndarray:
    """The middle of the carriageway, which lies to the driving side of a two-way street's axis."""
    return np.array([edge.getFromNode().getCoord(), *edge.getShape(), edge.getToNode().getCoord()])[:, :2]


def _link_rules(edge: Any, marks: Marks) -> tuple[Rule, ...]:
    bars_lorries = edge.allows(_CAR) and not edge.allows("truck")
    return *marks.rules, *[Rule("way", (("hgv", "no"),))] * bars_lorries


def _no_stopping(net: Any, marks: Marks, shape: Floats) -> Bools:
    """From each point of the shape to the next."""
    no_stopping = np.zeros(len(shape), bool)
    for lonlat in marks.no_stopping:
        no_stopping[:-1] |= _runs_along(shape, shapely.linestrings(*net.convertLonLat2XY(*np.transpose(lonlat))))
    # The steps out to the junctions' centres belong to the stretches beside them.
    no_stopping[[0, -2]] = no_stopping[[1, -3]]
    return no_stopping


def _runs_along(shape: Floats, stretch: shapely.LineString) -> Bools:
    """For each step of a shape, whether its middle lies beside the stretch, and not beyond an end of it."""
    middles = shapely.points((shape[:-1] + shape[1:]) / 2)
    share = shapely.line_locate_point(stretch, middles, normalized=True)
    return (share > 0) & (share < 1) & shapely.dwithin(stretch, middles, _OFF_AXIS_M)


def _speed_m_s(edge: Any, sumo_class: str) -> float:
    """sumolib's speed of an edge is that of its leftmost lane, whoever may use it."""
    return max(lane.getSpeed() for lane in edge.getLanes() if lane.allows(sumo_class))


def _in_tunnel(edge: Any) -> bool:
    return any(part.getParam("tunnel", "no") not in ("no", "building_passage") for part in (edge, *edge.getLanes()))


def _road_class(edge: Any, sumo_class: str) -> RoadClass:
    if "highway." in edge.getType():
        return next((rank for rank in RoadClass if rank.name.lower() in edge.getType()), RoadClass.LOCAL)
    # Hand-made networks have no road types.
    if _speed_m_s(edge, sumo_class) > 27:
        return RoadClass.MOTORWAY
    if _speed_m_s(edge, sumo_class) < 12:
        return RoadClass.LOCAL
    return RoadClass.PRIMARY if edge.getLaneNumber() > 1 else RoadClass.TERTIARY


def _turns(net: Any, edge: Any, marks: Marks, link_of: dict[Any, int], sumo_class: str) -> list[_Turn]:
    turns = []
    for successor, connections in edge.getOutgoing().items():
        if successor not in link_of or not any(_admits(each, sumo_class) for each in connections):
            continue
        # The mesoscopic model takes a turn's delay from its rightmost lane.
        first = min(connections, key=lambda each: each.getFromLane().getIndex())
        rules = tuple(marks.turn_rules.get(successor.getID(), ()))
        open_to_cars = any(_admits(each, _CAR) for each in connections) and all(map(mostly_admits_cars, rules))
        reverses = first.getDirection() in "tT"
        turns.append(_Turn(link_of[edge], link_of[successor], *_control(net, first), open_to_cars, reverses, rules))
    return turns


def _admits(connection: Any, vehicle_class: str) -> bool:
    return all(part.allows(vehicle_class) for part in (connection, connection.getFromLane(), connection.getToLane()))


def _control(net: Any, connection: Any) -> tuple[float, float]:
    """A turn's mean delay and its share of green, as the mesoscopic model works them out."""
    programs = net.getTLS(connection.getTLSID()).getPrograms() if connection.getTLSID() else {}
    if not programs or connection.getTLLinkIndex() < 0:
        return (0.0 if connection.getState().isupper() else MINOR_TURN_S), math.nan
    phases = next(iter(programs.values())).getPhases()
    is_red = [phase.state[connection.getTLLinkIndex()] in "ru" for phase in phases]
    start = is_red.index(False) if False in is_red else 0  # so that a red across the cycle's end stays whole
    cycle = [(is_red[k], phases[k].duration) for k in np.roll(np.arange(len(phases)), -start)]
    reds_s = [sum(s for _, s in run) for red, run in itertools.groupby(cycle, key=lambda phase: phase[0]) if red]
    cycle_s = sum(phase.duration for phase in phases)
    wait_s = sum(red_s * (red_s + 1) / 2 for red_s in reds_s) / cycle_s
    return SIGNAL_DELAY_FACTOR * wait_s, max(1 - sum(reds_s) / cycle_s, 0.01)
