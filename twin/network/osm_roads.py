"""Rewriting one way's tags so that netconvert builds the road that they describe."""

from collections.abc import Mapping
from enum import Enum

from twin.network.access import (
    LORRY_MODES,
    ONE_WAY,
    PATH_KINDS,
    SIDES,
    Rule,
    binds_some_vehicle,
    ever_admits_deliveries,
    mostly_admits_cars,
)
from twin.network.osm_rules import is_one_way_by_kind, way_rules, without_direction
from twin.network.osm_speed import speed_tags

MAIN_ROADS = tuple(
    f"{kind}{ramp}" for kind in ("motorway", "trunk", "primary", "secondary", "tertiary") for ramp in ("", "_link")
)
ROAD_KINDS = (*MAIN_ROADS, "unclassified", "road", "residential", "living_street", "service", "pedestrian")

_NOT_STREETS = ("parking_aisle", "driveway", "drive-through", "drive-thru", "emergency_access", "slipway")
_NOT_UNDERGROUND = ("no", "building_passage", "culvert")
# As in SUMO's types; others have 50.
_UNTAGGED_KMH = dict.fromkeys(("living_street", *PATH_KINDS), "10") | {
    "service": "20",
    "motorway": "100",
}
_SETTLED_KEYS = {f"{key}{side}" for key in (*LORRY_MODES, "access") for side in ("", ":forward", ":backward")}
# netconvert merges a road's pieces whatever their `tunnel` tags, but not if their lanes differ in width.
_TUNNEL_LANE_M = 3.23


class MapChange(Enum):
    """What can happen to a map, each with the sentence that reports it."""

    NOT_STREET = "Parking aisles, driveways and areas left out"
    CLOSED = "Roads left out because they are closed to vans, or too low, narrow or weak for any"
    IMPASSABLE = "Roads left out because they are impassable"
    REVERSIBLE = "Reversible roads left out, since their direction is not known"
    VANS_ONLY = "Roads open to vans but closed to through traffic"
    PEDESTRIAN = "Pedestrian streets, paths and tracks opened to vans, as their tags allow"
    ONE_WAY = "Roads made one-way because one direction is closed"
    RESTRICTED = "Roads that are closed to some vehicles, at some hours, or to through traffic"
    SPEED = "Speed limits turned from a zone, a word or mph into km/h"
    NO_SPEED = "Speed limits that name no speed, replaced by the road type's"
    BARRIER = "Streets cut at a barrier, such as a bollard or a locked or private gate"
    GATE = "Barriers that are closed to some vehicles, at some hours, or to through traffic"
    BARRIER_ASIDE = "Barriers drawn on a junction, taken to close only a path or a drive there"
    NO_STOPPING = "Bridges, motor roads and their slip roads, on which no stop is placed"
    OTHER_SIDE = "Roads tagged for the other side of the road, built like the rest"
    CLIPPED = "Roads cut where the file lacks their nodes"
    TURN_NOT_BINDING = "Turn restrictions left out because they bind no car, van or lorry"
    TURN_OFF_MAP = "Turn restrictions left out with their roads"
    TURN_VIA_ROAD = (
        "Turn restrictions across several roads that SUMO's network cannot express; vans avoid their last turn"
    )


def rewrite_road(original: Mapping[str, str]) -> tuple[dict[str, str] | None, dict[str, Rule], list[MapChange]]:
    """The tags for netconvert, or None if the way is to be left out; its rules, by side; and what was changed."""
    kind = original["highway"]
    rules = {side: rule for side, rule in way_rules(original).items() if ever_admits_deliveries(rule)}
    if change := _why_left_out(original, bool(rules)):
        return None, {}, [] if kind in PATH_KINDS and change == MapChange.CLOSED else [change]
    tags = {key: value for key, value in original.items() if key not in _SETTLED_KEYS}
    changes = _settle_speeds(tags) + _settle_direction(tags, tuple(rules))
    if kind == "road":  # of unknown class, and unknown to SUMO
        tags["highway"] = "unclassified"
    if kind in PATH_KINDS or not (kind == "service" or any(map(mostly_admits_cars, rules.values()))):
        _close_to_cars(tags)
        changes.append(MapChange.PEDESTRIAN if kind in PATH_KINDS else MapChange.VANS_ONLY)
    _keep_forward_speed(tags)
    _mark_tunnel(tags)
    binding = {side: without_direction(rule) for side, rule in rules.items() if binds_some_vehicle(rule)}
    return tags, binding, changes + [MapChange.RESTRICTED] * bool(binding)


def forbids_stopping(tags: Mapping[str, str]) -> bool:
    """No door is reached from a bridge, and nobody may stop on a motor road."""
    is_motor_road = tags["highway"] == "motorway" or "yes" in (tags.get("motorroad"), tags.get("expressway"))
    return is_motor_road or tags.get("bridge", "no") != "no"


def _why_left_out(tags: Mapping[str, str], is_open: bool) -> MapChange | None:
    is_drive = tags["highway"] == "service" and tags.get("service") in _NOT_STREETS
    if tags.get("area") == "yes" or is_drive:
        return MapChange.NOT_STREET
    if not is_open:
        return MapChange.REVERSIBLE if tags.get("oneway") == "reversible" else MapChange.CLOSED
    is_ruined = tags.get("impassable") == "yes" or "impassable" in (tags.get("smoothness"), tags.get("status"))
    return MapChange.IMPASSABLE if is_ruined else None


def _side_count(tags: Mapping[str, str]) -> int:
    """As netconvert takes it."""
    return max(len(ONE_WAY.get(tags.get("oneway", "yes" * is_one_way_by_kind(tags)), SIDES)), 1)


def _settle_direction(tags: dict[str, str], sides: tuple[str, ...]) -> list[MapChange]:
    """netconvert reads `oneway` alone. A road that runs the other way at some hours has its lanes both ways."""
    drawn = _side_count(tags)
    if len(sides) < drawn:
        _keep_lanes_of(sides[0], tags)
    elif len(sides) > drawn and tags.get("lanes", "").isdecimal():
        tags["lanes"] = str(2 * int(tags["lanes"]))
    for key in [key for key in tags if key.startswith("oneway:")]:
        del tags[key]
    if len(sides) == 1:
        tags["oneway"] = "yes" if sides == SIDES[:1] else "-1"
    elif drawn == 1 or "oneway" in tags:
        tags["oneway"] = "no"
    return [MapChange.ONE_WAY] * (len(sides) < drawn)


def _keep_lanes_of(side: str, tags: dict[str, str]) -> None:
    both = int(tags["lanes"]) if tags.get("lanes", "").isdecimal() else 2
    lanes = {each: tags.pop(f"lanes:{each}", str(max(both // 2, 1))) for each in SIDES}
    tags["lanes"] = lanes[side]


def _settle_speeds(tags: dict[str, str]) -> list[MapChange]:
    speeds = speed_tags(tags)
    for key, speed in speeds.items():
        if speed:
            tags[key] = speed
        else:
            del tags[key]
    return [MapChange.SPEED] if any(speeds.values()) else [MapChange.NO_SPEED] * bool(speeds)


def _keep_forward_speed(tags: dict[str, str]) -> None:
    """netconvert lets `maxspeed` overrule `maxspeed:forward`, and without it takes that for both directions."""
    if "maxspeed:forward" in tags:
        tags.setdefault("maxspeed:backward", _speed_kmh(tags))
        tags["maxspeed"] = tags.pop("maxspeed:forward")


def _speed_kmh(tags: Mapping[str, str]) -> str:
    return tags.get("maxspeed", _UNTAGGED_KMH.get(tags["highway"], "50"))


def _close_to_cars(tags: dict[str, str]) -> None:
    """SUMO's service roads admit vans and no cars. The road keeps its own speed."""
    tags["maxspeed"] = _speed_kmh(tags)
    tags["highway"] = "service"
    tags.pop("service", None)


def _mark_tunnel(tags: dict[str, str]) -> None:
    if tags.pop("tunnel", "no") not in _NOT_UNDERGROUND:
        tags["tunnel"] = "yes"
        for key in ("width:lanes", "width:lanes:forward", "width:lanes:backward"):
            tags.pop(key, None)
        tags["width"] = f"{_TUNNEL_LANE_M * _lane_count(tags):.2f}"


def _lane_count(tags: Mapping[str, str]) -> int:
    """In both directions together, as tagged or else as in SUMO's types."""
    if tags.get("lanes", "").isdecimal():
        return int(tags["lanes"])
    return _side_count(tags) * (2 if tags["highway"] in ("motorway", "trunk", "primary") else 1)
