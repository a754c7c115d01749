"""Reading the roads, their nodes and the turn restrictions out of a map file."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import NamedTuple

import osmium

from twin.errors import InputError
from twin.network.access import PATH_KINDS, Rule
from twin.network.osm_file import MapFile, blaming_the_map
from twin.network.osm_roads import ROAD_KINDS, MapChange, forbids_stopping, rewrite_road
from twin.network.osm_rules import ACCESS_KEYS

MAX_ROADS = 200_000

WAY_KINDS = tuple(dict.fromkeys((*ROAD_KINDS, *PATH_KINDS, "steps")))


class Node(NamedTuple):
    lon: float
    lat: float
    tags: dict[str, str]


class Way(NamedTuple):
    nodes: list[int]
    tags: dict[str, str]
    rules: Mapping[str, Rule] = MappingProxyType({})  # by side, where they bind some vehicle
    no_stopping: bool = False


class Restriction(NamedTuple):
    members: list[tuple[str, int, str]]  # type, id and role
    tags: dict[str, str]


class TurnBan(NamedTuple):
    """A restriction that netconvert cannot be given: it leads over other ways, or does not always bind everyone."""

    start: int
    between: set[int]  # the ways from `start` to `end`
    end: int
    via: int | None  # their node, if there are none
    rule: Rule
    binds_all: bool

    @property
    def is_only(self) -> bool:
        """`end` is the only way on from `start`, and not a banned one."""
        return self.rule.side == "only"


class Gate(NamedTuple):
    """A node that some vehicles can pass at some times. Its ways end at it."""

    rule: Rule
    barred_ways: set[int]


@dataclass
class RoadMap:
    """Everything by its id, and how often each change has been made."""

    nodes: dict[int, Node] = field(default_factory=dict)
    ways: dict[int, Way] = field(default_factory=dict)
    restrictions: dict[int, Restriction] = field(default_factory=dict)
    turn_bans: list[TurnBan] = field(default_factory=list)
    gates: dict[int, Gate] = field(default_factory=dict)  # by node
    walks: list[list[int]] = field(default_factory=list)  # the nodes of each way that is not for vans
    left_out_nodes: set[int] = field(default_factory=set)  # on roads, as against paths
    path_nodes: set[int] = field(default_factory=set)
    changes: Counter[MapChange] = field(default_factory=Counter)


AddWay = Callable[[RoadMap, int, list[int], dict[str, str]], None]  # is given a way's id, nodes and tags


def read_roads(file: MapFile, add_way: AddWay | None = None) -> RoadMap:
    """Two passes, since only the ways tell which nodes matter, and a file may hold them in any order."""
    roads = RoadMap()
    with blaming_the_map(file.path):
        _read_ways(file, roads, add_way or _add_way)
        _read_nodes(file, roads)
    return roads


def _read_ways(file: MapFile, roads: RoadMap, add_way: AddWay) -> None:
    seen = set()  # merged extracts repeat the ways that they share
    for item in file.objects(osmium.osm.WAY | osmium.osm.RELATION, osmium.filter.KeyFilter("type", "highway")):
        if item.is_relation() and item.tags.get("type", "").startswith("restriction"):
            members = [(member.type, member.ref, member.role) for member in item.members]
            roads.restrictions[item.id] = Restriction(members, dict(item.tags))
        elif item.is_way() and item.tags.get("highway") in WAY_KINDS and item.id not in seen:
            seen.add(item.id)
            add_way(roads, item.id, [node.ref for node in item.nodes], dict(item.tags))
        if len(roads.ways) > MAX_ROADS:
            raise InputError(f"{file.path}: the map has more than the limit of {MAX_ROADS:,} roads; use a smaller area")


def _add_way(roads: RoadMap, way_id: int, nodes: list[int], original: dict[str, str]) -> None:
    kind = original["highway"]
    may_admit_vans = kind in PATH_KINDS and any(key.split(":")[0] in ACCESS_KEYS for key in original)
    if kind in ROAD_KINDS or may_admit_vans:
        tags, rules, changes = rewrite_road(original)
        roads.changes.update(changes)
        if tags:
            roads.ways[way_id] = Way(nodes, tags, rules, forbids_stopping(original))
            return
    roads.walks.append(nodes)
    (roads.path_nodes if kind in (*PATH_KINDS, "steps") else roads.left_out_nodes).update(nodes)


def _read_nodes(file: MapFile, roads: RoadMap) -> None:
    wanted = {node for way in roads.ways.values() for node in way.nodes}
    for node in file.objects(osmium.osm.NODE) if wanted else ():
        if node.id in wanted and node.location.valid():
            roads.nodes[node.id] = Node(node.lon, node.lat, dict(node.tags) if node.tags else {})
