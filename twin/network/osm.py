"""From any OpenStreetMap file to the plain road map that netconvert should see."""

from collections import Counter
from pathlib import Path

from twin.errors import InputError
from twin.network.driving_side import DrivingSide, side_at
from twin.network.osm_barriers import cut_ways
from twin.network.osm_cycling import add_cycled_way, keep_what_binds_bicycles
from twin.network.osm_file import inspect_map
from twin.network.osm_read import RoadMap, read_roads
from twin.network.osm_roads import MapChange
from twin.network.osm_turns import settle_restrictions
from twin.network.osm_write import write_roads

_SIDE_SAMPLES = 25


def prepare_osm(source: Path, target: Path, *, cycled: bool = False) -> RoadMap:
    """Write the roads of `source` as plain OSM XML, with access and speed settled."""
    roads = read_roads(inspect_map(source), add_cycled_way if cycled else None)
    if cycled:
        keep_what_binds_bicycles(roads)
    if roads.ways and not roads.nodes:
        raise InputError(f"{source}: the map's roads have no nodes; export it again with ways and their nodes")
    pieces = cut_ways(roads)
    if not roads.ways:
        vehicle = "bicycle" if cycled else "van"
        raise InputError(f"{source}: the map has no roads that a {vehicle} may use; export an area with streets in it")
    settle_restrictions(roads, pieces)
    write_roads(roads, target)
    return roads


def settle_side(roads: RoadMap, given: DrivingSide | None) -> tuple[DrivingSide, str]:
    """The side of the road, and a sentence that says why. SUMO has one side for a whole network."""
    ways = [way for _, way in sorted(roads.ways.items())]
    tagged = Counter(way.tags.get("driving_side") for way in ways)
    samples = (roads.nodes[way.nodes[0]] for way in ways[:: len(ways) // _SIDE_SAMPLES + 1])
    [(side, _)] = Counter(side_at(node.lon, node.lat) for node in samples).most_common(1)
    reason = "as is the rule where the map lies"
    other: DrivingSide = "left" if side == "right" else "right"
    if given:
        side, reason = given, "as the scenario says"
    elif 2 * tagged[other] > len(ways):
        side, reason = other, "as the map's tags say"
    roads.changes[MapChange.OTHER_SIDE] = tagged["left" if side == "right" else "right"] + tagged["opposite"]
    return side, f"Traffic keeps to the {side}, {reason}."


def describe_changes(roads: RoadMap) -> list[str]:
    restrictions = len(roads.restrictions) + len(roads.turn_bans)
    kept = f"Roads kept from the map: {len(roads.ways):,}; turn restrictions: {restrictions:,}."
    return [kept, *(f"{change.value}: {roads.changes[change]:,}." for change in MapChange if roads.changes[change])]
