"""A map as a cargo bike meets it. Each way that admits bicycles becomes a plain road, in the directions allowed."""

from collections.abc import Mapping

from twin.network.access import SIDES
from twin.network.osm_read import Node, RoadMap, Way
from twin.network.osm_roads import MAIN_ROADS, forbids_stopping
from twin.network.osm_rules import is_one_way_by_kind

AMONG_PEOPLE_KMH = 10  # assumed, on footways and pedestrian streets

_OPEN = ("yes", "designated", "official", "permissive", "destination", "delivery", "customers", "optional_sidepath")
_FOR_PEOPLE = ("pedestrian", "footway")
_CLOSED_BY_KIND = (*_FOR_PEOPLE, "motorway", "motorway_link", "busway")
_TOO_NARROW = ("cycle_barrier", "stile", "kissing_gate", "turnstile", "full-height_turnstile", "wall", "fence")
_ONE_WAY = dict.fromkeys(("yes", "true", "1"), SIDES[:1]) | dict.fromkeys(("-1", "reverse"), SIDES[1:])
_LANES = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")


def add_cycled_way(roads: RoadMap, way_id: int, nodes: list[int], tags: dict[str, str]) -> None:
    kind = tags["highway"]
    is_closed_by_kind = kind in _CLOSED_BY_KIND or tags.get("motorroad") == "yes"
    sides = [side for side in _sides(tags) if _admits(tags, side, by_default=not is_closed_by_kind)]
    if kind == "steps" or tags.get("service") in ("parking_aisle", "driveway") or not sides:
        roads.walks.append(nodes)
        return
    # Main roads keep their rank, and so their right of way. SUMO admits no bicycles to the highest.
    rank = kind.replace("motorway", "primary").replace("trunk", "primary") if kind in MAIN_ROADS else "residential"
    is_shared = kind in _FOR_PEOPLE and tags.get("segregated") != "yes"
    plain = {key: tags[key] for key in ("name", "junction") if key in tags} | {
        "highway": rank,
        "oneway": "no" if len(sides) == 2 else "yes" if sides[0] == SIDES[0] else "-1",
        "lanes": str(len(sides)),
        "maxspeed": str(AMONG_PEOPLE_KMH if is_shared else 50),
    }
    roads.ways[way_id] = Way(nodes, plain, no_stopping=forbids_stopping(tags) or tags.get("tunnel") == "yes")


def keep_what_binds_bicycles(roads: RoadMap) -> None:
    """Of the nodes' tags and the turn restrictions."""
    for number, node in roads.nodes.items():
        if node.tags:
            roads.nodes[number] = Node(node.lon, node.lat, _node_tags(node.tags))
    for number, (_, tags) in list(roads.restrictions.items()):
        stated = tags.get("restriction:bicycle") or (tags["type"] == "restriction" and tags.get("restriction"))
        if stated and "bicycle" not in tags.get("except", ""):
            plain = {"type": "restriction", "restriction": stated}
            roads.restrictions[number] = roads.restrictions[number]._replace(tags=plain)
        else:
            del roads.restrictions[number]


def _node_tags(tags: Mapping[str, str]) -> dict[str, str]:
    if "barrier" in tags:
        is_locked = tags.get("locked") == "yes"
        if is_locked or tags["barrier"] in _TOO_NARROW or not _admits(tags, "", by_default=True):
            return {"barrier": "block"}
    has_signal = "traffic_signals" in (tags.get("highway"), tags.get("crossing"))
    return {"highway": "traffic_signals"} if has_signal else {}


def _admits(tags: Mapping[str, str], side: str, *, by_default: bool) -> bool:
    """A way that closes to bicycles at some hours counts as closed. On a footway, `access` speaks of people."""
    if tags.get("bicycle:conditional", "").startswith(("no", "dismount", "private")):
        return False
    keys = (f"bicycle:{side}", "bicycle", *[f"vehicle:{side}", "vehicle", "access"] * by_default)
    stated = next((tags[key] for key in keys if key in tags), None)
    return by_default if stated is None else any(value.strip() in _OPEN for value in stated.split(";"))


def _sides(tags: Mapping[str, str]) -> tuple[str, ...]:
    has_contraflow = any(
        tags.get(lane, "").startswith("opposite") or tags.get(f"{lane}:oneway") in ("no", "-1") for lane in _LANES
    )
    for_all = "no" if has_contraflow else tags.get("oneway", "yes" * is_one_way_by_kind(tags))
    return _ONE_WAY.get(tags.get("oneway:bicycle", for_all), SIDES)
