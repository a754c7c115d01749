"""Cutting roads at barriers, and at missing nodes, across which netconvert would draw a straight road."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import count, groupby, pairwise

from twin.earth import METRES_PER_DEGREE
from twin.network.hours import ALL_DAY, Minutes, minutes_of
from twin.network.osm_access import Access, bars_every_van, van_minutes
from twin.network.osm_read import Node, RoadMap
from twin.network.osm_roads import MAIN_ROADS, MapChange

# Any other barrier stops a van unless its tags say otherwise, as OpenStreetMap's wiki asks.
_GATES = ("gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "hampshire_gate", "bump_gate", "yes")
_GAPS = ("no", "entrance", "arch", "coupure", "sally_port", "cattle_grid", "height_restrictor", "spikes")
_CHECKPOINTS = ("toll_booth", "border_control", "checkpoint")
_SHORT_OF_BARRIER_M = 1.0

Arm = tuple[int, int]  # a way, and the node that comes next on it


def passage_minutes(tags: Mapping[str, str]) -> Minutes:
    """When a van can pass a node."""
    if "barrier" not in tags and (tags.get("highway") == "crossing" or "railway" in tags):  # the tags are for others
        return ALL_DAY
    if bars_every_van(tags):
        return 0
    minutes = van_minutes(tags, "", Access.ALL if _is_open_by_itself(tags) else Access.CLOSED)
    opening = minutes_of(tags.get("opening_hours", "")) if "barrier" in tags else None
    return minutes if opening is None else minutes & opening


def _is_open_by_itself(tags: Mapping[str, str]) -> bool:
    kind = tags.get("barrier", "no")
    if tags.get("locked") == "yes" and "opening_hours" not in tags:
        return False
    if kind == "kerb":
        return tags.get("kerb") != "raised" or tags.get("highway") == "crossing"
    return kind in (*_GATES, *_GAPS, *_CHECKPOINTS) or tags.get("bollard") == "rising"


def cut_ways(roads: RoadMap) -> dict[int, list[int]]:
    """Only the passage is closed: both sides stay as dead ends. Returns the pieces of each way."""
    blocked = _blocked_arms(roads)
    spare_ways, spare_nodes = count(max([0, *roads.ways]) + 1), count(max([0, *roads.nodes]) + 1)
    pieces: dict[int, list[int]] = defaultdict(list)
    for way_id, way in sorted(roads.ways.items()):
        runs = [list(run) for known, run in groupby(way.nodes, key=roads.nodes.__contains__) if known]
        roads.changes[MapChange.CLIPPED] += sum(map(len, runs)) < len(way.nodes)
        del roads.ways[way_id]
        parts = [part for run in runs for part in _split(roads, run, blocked[way_id], spare_nodes)]
        for number, part in enumerate(part for part in parts if len(set(part)) > 1):
            pieces[way_id].append(next(spare_ways) if number else way_id)
            roads.ways[pieces[way_id][-1]] = way._replace(nodes=part)
    return pieces


def _blocked_arms(roads: RoadMap) -> dict[int, set[int]]:
    """For each way, the nodes at which it is closed. Barriers that open at some hours are noted in `roads`."""
    minutes = {number: passage_minutes(node.tags) for number, node in roads.nodes.items() if node.tags}
    arms: dict[int, list[Arm]] = {number: [] for number in sorted(minutes) if minutes[number] != ALL_DAY}
    for way_id, way in sorted(roads.ways.items()):
        for node, other in [*pairwise(way.nodes), *pairwise(way.nodes[::-1])]:
            if node in arms and other in roads.nodes:
                arms[node].append((way_id, other))
    blocked: dict[int, set[int]] = defaultdict(set)
    for node, around in arms.items():
        if len(around) < 2:
            continue
        barred = _barred_arms(roads, node, around)
        if not barred:
            roads.changes[MapChange.BARRIER_ASIDE] += 1
        elif minutes[node]:
            roads.changes[MapChange.BARRIER_HOURS] += 1
            roads.timed_gates += [([node, other], minutes[node]) for _, other in barred]
        else:
            roads.changes[MapChange.BARRIER] += 1
            for way_id, _ in barred:
                blocked[way_id].add(node)
    return blocked


def _barred_arms(roads: RoadMap, node: int, arms: list[Arm]) -> list[Arm]:
    """A barrier drawn on a junction is meant for the lesser way there, which may be one that is left out."""
    kinds = [roads.ways[way_id].tags["highway"] for way_id, _ in arms]
    main = [arm for arm, kind in zip(arms, kinds, strict=True) if kind in MAIN_ROADS]
    if len(arms) == 2:
        on_path = node in roads.path_nodes or roads.nodes[node].tags.get("highway") == "crossing"
        return [] if node in roads.left_out_nodes or (on_path and len(main) == 2) else arms
    way_ids = [way_id for way_id, _ in arms]
    streets = [arm for arm, kind in zip(arms, kinds, strict=True) if kind != "service"]
    running_on = [arm for arm in arms if way_ids.count(arm[0]) > 1]
    through = next((each for each in (main, streets, running_on) if 2 <= len(each) < len(arms)), main)
    return [arm for arm in arms if arm not in through]


def _split(roads: RoadMap, run: list[int], barriers: set[int], spare_nodes: Iterator[int]) -> list[list[int]]:
    parts: list[list[int]] = [[]]
    for place, node in enumerate(run):
        if node not in barriers:
            parts[-1].append(node)
            continue
        if place:
            parts[-1].append(_dead_end(roads, node, run[place - 1], next(spare_nodes)))
        parts.append([_dead_end(roads, node, other, next(spare_nodes)) for other in run[place + 1 : place + 2]])
    return parts


def _dead_end(roads: RoadMap, barrier: int, towards: int, number: int) -> int:
    start, end = roads.nodes[barrier], roads.nodes[towards]
    east, north = end.lon - start.lon, end.lat - start.lat
    length_m = math.hypot(east * math.cos(math.radians(start.lat)), north) * METRES_PER_DEGREE
    share = _SHORT_OF_BARRIER_M / max(length_m, 3 * _SHORT_OF_BARRIER_M)
    roads.nodes[number] = Node(start.lon + share * east, start.lat + share * north, {})
    roads.walks.append([number, barrier])
    return number
