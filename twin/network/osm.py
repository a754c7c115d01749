"""From any OpenStreetMap file to the plain road map that netconvert should see."""

import errno
from collections import Counter
from itertools import count, groupby
from pathlib import Path

import osmium

from twin.errors import InputError
from twin.files import atomic
from twin.network.osm_access import stops_vans
from twin.network.osm_file import inspect_map
from twin.network.osm_read import Restriction, RoadMap, Way, read_roads
from twin.network.osm_roads import MAIN_ROADS, Change
from twin.tables import clean_text

_VAN_CLASSES = ("goods", "motorcar", "motor_vehicle", "vehicle")


def prepare_osm(source: Path, target: Path) -> list[str]:
    """Write the roads of `source` as plain OSM XML, with access and speed settled. Returns what was changed."""
    roads = read_roads(inspect_map(source))
    if roads.ways and not roads.nodes:
        raise InputError(f"{source}: the map's roads have no nodes; export it again with ways and their nodes")
    _cut_ways(roads)
    if not roads.ways:
        raise InputError(f"{source}: the map has no roads that a van may use; export an area with streets in it")
    _settle_restrictions(roads)
    try:
        _write(roads, target)
    except RuntimeError as error:  # how osmium tells of a full disk
        raise OSError(errno.EIO, str(error)) from None
    kept = f"Roads kept from the map: {len(roads.ways):,}; turn restrictions: {len(roads.restrictions):,}."
    return [kept, *(f"{change.value}: {roads.changes[change]:,}." for change in Change if roads.changes[change])]


def _barriers(roads: RoadMap) -> set[int]:
    """Barriers across one minor street. At a junction or on a main road, the tag is about the footway beside it."""
    arms: Counter[int] = Counter()
    for way in roads.ways.values():
        arms.update(way.nodes[1:] + way.nodes[:-1])
    on_main = {node for way in roads.ways.values() if way.tags["highway"] in MAIN_ROADS for node in way.nodes}
    return {number for number, node in roads.nodes.items() if arms[number] == 2 and stops_vans(node.tags)} - on_main


def _cut_ways(roads: RoadMap) -> None:
    """Break ways at barriers and at missing nodes, across which netconvert would draw a straight road."""
    barriers = _barriers(roads)
    passable = roads.nodes.keys() - barriers
    roads.changes[Change.BARRIER] = len(barriers)
    spare_ids = count(max([0, *roads.ways]) + 1)
    for way_id, way in sorted(roads.ways.items()):
        roads.changes[Change.CLIPPED] += any(node not in roads.nodes for node in way.nodes)
        runs = [list(run) for keep, run in groupby(way.nodes, key=passable.__contains__) if keep]
        del roads.ways[way_id]
        for number, run in enumerate(run for run in runs if len(set(run)) > 1):
            roads.ways[next(spare_ids) if number else way_id] = Way(run, way.tags)


def _settle_restrictions(roads: RoadMap) -> None:
    for number, restriction in list(roads.restrictions.items()):
        rule = _rule_for_vans(restriction.tags)
        if change := _why_unusable(restriction, roads) if rule else Change.TURN_NOT_BINDING:
            roads.changes[change] += 1
            del roads.restrictions[number]
        else:
            roads.restrictions[number] = Restriction(restriction.members, {"type": "restriction", "restriction": rule})


def _rule_for_vans(tags: dict[str, str]) -> str:
    exempt = {word.strip() for word in tags.get("except", "").split(";")}
    if not exempt.isdisjoint((*_VAN_CLASSES, "delivery")):
        return ""
    keys = (*(f"restriction:{vehicle}" for vehicle in _VAN_CLASSES), "restriction")
    return next((tags[key] for key in keys if tags.get(key, "").startswith(("no_", "only_"))), "")


def _why_unusable(restriction: Restriction, roads: RoadMap) -> Change | None:
    ways = [number for kind, number, _ in restriction.members if kind == "w"]
    via = [number for kind, number, role in restriction.members if (kind, role) == ("n", "via")]
    if len(ways) < 2 or any(way not in roads.ways for way in ways):
        return Change.TURN_OFF_MAP
    if not via:
        return Change.TURN_VIA_ROAD
    return None if all(via[0] in roads.ways[way].nodes for way in ways) else Change.TURN_OFF_MAP


def _write(roads: RoadMap, target: Path) -> None:
    used = sorted({node for way in roads.ways.values() for node in way.nodes})
    made = osmium.osm.mutable
    with atomic(target) as scratch, osmium.SimpleWriter(osmium.io.File(str(scratch), "osm"), overwrite=True) as writer:
        for number in used:
            lon, lat, tags = roads.nodes[number]
            writer.add_node(made.Node(id=number, location=(lon, lat), tags=_tidy(tags)))
        for number, way in sorted(roads.ways.items()):
            writer.add_way(made.Way(id=number, nodes=way.nodes, tags=_tidy(way.tags)))
        for number, rule in sorted(roads.restrictions.items()):
            writer.add_relation(made.Relation(id=number, members=rule.members, tags=rule.tags))


def _tidy(tags: dict[str, str]) -> dict[str, str]:
    """In one order, and without the control characters that a PBF file may hold and XML may not."""
    return {clean_text(key): clean_text(value) for key, value in sorted(tags.items())}
