"""Rewriting one way's tags so that netconvert builds the road that they describe."""

from collections.abc import Mapping
from enum import Enum

from twin.network.osm_access import ACCESS_KEYS, Access, has_hours, road_access
from twin.network.osm_speed import speed_tags

MAIN_ROADS = tuple(
    f"{kind}{ramp}" for kind in ("motorway", "trunk", "primary", "secondary", "tertiary") for ramp in ("", "_link")
)
ROAD_KINDS = (*MAIN_ROADS, "unclassified", "road", "residential", "living_street", "service", "pedestrian")

_NOT_STREETS = ("parking_aisle", "driveway", "drive-through", "emergency_access", "slipway")
_NOT_UNDERGROUND = ("no", "building_passage", "culvert")
_UNTAGGED_KMH = {"living_street": "10", "pedestrian": "10", "service": "20"}  # as in SUMO's types; others have 50
_SIDES = ("forward", "backward")
_SETTLED_KEYS = {f"{key}{side}" for key in ACCESS_KEYS for side in ("", ":forward", ":backward")}
# netconvert merges a road's pieces whatever their `tunnel` tags, but not if their lanes differ in width.
_TUNNEL_LANE_M = 3.23


class Change(Enum):
    """What can happen to a map, each with the sentence that reports it."""

    NOT_STREET = "Parking aisles, driveways and areas left out"
    CLOSED = "Roads left out because they are closed to vans"
    VANS_ONLY = "Roads open to vans but closed to through traffic"
    PEDESTRIAN = "Pedestrian streets opened to vans, as their tags allow"
    ONE_WAY = "Roads made one-way because one direction is closed"
    HOURS = "Roads with rules by the hour (delivery hours count as all day; other timed rules are not applied)"
    SPEED = "Speed limits turned from a zone, a word or mph into km/h"
    NO_SPEED = "Speed limits that name no speed, replaced by the road type's"
    BARRIER = "Streets cut at a bollard or a private gate"
    CLIPPED = "Roads cut where the file lacks their nodes"
    TURN_NOT_BINDING = "Turn restrictions left out because they do not bind vans, or not at all hours"
    TURN_OFF_MAP = "Turn restrictions left out with their roads"
    TURN_VIA_ROAD = "Turn restrictions across several roads, which netconvert cannot apply"


def rewrite_road(original: Mapping[str, str]) -> tuple[dict[str, str] | None, list[Change]]:
    """The tags for netconvert, or None if the way is to be left out; and what was changed."""
    kind = original["highway"]
    if original.get("area") == "yes" or (kind == "service" and original.get("service") in _NOT_STREETS):
        return None, [Change.NOT_STREET]
    open_sides = {side: access for side in _driven_sides(original) if (access := road_access(original, side))}
    if not open_sides:
        return None, [] if kind == "pedestrian" else [Change.CLOSED]
    tags = {key: value for key, value in original.items() if key not in _SETTLED_KEYS}
    changes = [Change.HOURS] * has_hours(original) + _settle_speeds(tags)
    if len(open_sides) < len(_driven_sides(original)):
        tags["oneway"] = "yes" if "forward" in open_sides else "-1"
        _keep_lanes_of(next(iter(open_sides)), tags)
        changes.append(Change.ONE_WAY)
    if kind == "road":  # of unknown class, and unknown to SUMO
        tags["highway"] = "unclassified"
    if Access.ALL not in open_sides.values() and kind != "service":
        _close_to_cars(tags)
        changes.append(Change.PEDESTRIAN if kind == "pedestrian" else Change.VANS_ONLY)
    _mark_tunnel(tags)
    return tags, changes


def _driven_sides(tags: Mapping[str, str]) -> tuple[str, ...]:
    implied = tags["highway"] in ("motorway", "motorway_link") or tags.get("junction") == "roundabout"
    oneway = tags.get("oneway", "yes" if implied else "no")
    return _SIDES[:1] if oneway in ("yes", "true", "1") else _SIDES[1:] if oneway in ("-1", "reverse") else _SIDES


def _keep_lanes_of(side: str, tags: dict[str, str]) -> None:
    both = int(tags["lanes"]) if tags.get("lanes", "").isdecimal() else 2
    lanes = {each: tags.pop(f"lanes:{each}", str(max(both // 2, 1))) for each in _SIDES}
    tags["lanes"] = lanes[side]


def _settle_speeds(tags: dict[str, str]) -> list[Change]:
    speeds = speed_tags(tags)
    for key, speed in speeds.items():
        if speed:
            tags[key] = speed
        else:
            del tags[key]
    return [Change.SPEED] if any(speeds.values()) else [Change.NO_SPEED] * bool(speeds)


def _close_to_cars(tags: dict[str, str]) -> None:
    """SUMO's service roads admit vans and no cars. The road keeps its own speed and direction."""
    tags.setdefault("maxspeed", _UNTAGGED_KMH.get(tags["highway"], "50"))
    if _driven_sides(tags) == ("forward",):
        tags["oneway"] = "yes"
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
    return len(_driven_sides(tags)) * (2 if tags["highway"] in ("motorway", "trunk", "primary") else 1)
