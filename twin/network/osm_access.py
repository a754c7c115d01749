"""Who may drive where, by OpenStreetMap's access tags: the most specific tag decides."""

from collections.abc import Mapping
from enum import IntEnum
from functools import cache


class Access(IntEnum):
    CLOSED = 0
    VANS = 1  # deliveries, but no through traffic
    ALL = 2


# From the most specific to the most general. A van is a car to the law, unless `goods` says otherwise.
_CAR_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")
ACCESS_KEYS = ("goods", *_CAR_KEYS)

_VALUES = (
    dict.fromkeys(("yes", "permissive", "designated", "official", "discouraged", "public"), Access.ALL)
    | dict.fromkeys(("destination", "delivery", "customers"), Access.VANS)
    | dict.fromkeys(("no", "private", "permit", "residents", "agricultural", "forestry", "military"), Access.CLOSED)
    | dict.fromkeys(("emergency", "psv", "bus", "taxi", "disabled", "restricted"), Access.CLOSED)
)
_FIXED_BARRIERS = ("bollard", "block", "jersey_barrier", "planter", "bus_trap", "sump_buster", "cycle_barrier")


def road_access(tags: Mapping[str, str], side: str) -> Access:
    """Access in one direction, `forward` or `backward`."""
    on_foot = tags.get("highway") == "pedestrian"
    # On a pedestrian street, access=yes speaks of people.
    keys = ACCESS_KEYS[:-1] if on_foot and tags.get("access") != "delivery" else ACCESS_KEYS
    van = _first_stated(tags, keys, side, Access.CLOSED if on_foot else Access.ALL)
    if van == Access.CLOSED:
        return Access.VANS if _admits_deliveries(tags) else Access.CLOSED
    car = _first_stated(tags, _CAR_KEYS, side, Access.ALL)
    return Access.ALL if car == Access.ALL and not on_foot else Access.VANS


def has_hours(tags: Mapping[str, str]) -> bool:
    """Whether access, direction or speed depends on the time or on some other condition."""
    conditional = any(f"{key}:conditional" in tags for key in (*ACCESS_KEYS, "oneway", "maxspeed"))
    return conditional or any("@" in tags.get(key, "") for key in ACCESS_KEYS)


def stops_vans(node_tags: Mapping[str, str]) -> bool:
    """Whether a node is a barrier that a van cannot pass. A gate is open unless its tags say otherwise."""
    if "barrier" not in node_tags or _admits_deliveries(node_tags):
        return False
    fixed = node_tags["barrier"] in _FIXED_BARRIERS and node_tags.get("bollard") != "rising"
    return _first_stated(node_tags, ACCESS_KEYS, "", Access.CLOSED if fixed else Access.ALL) == Access.CLOSED


def _first_stated(tags: Mapping[str, str], keys: tuple[str, ...], side: str, default: Access) -> Access:
    stated = (_most_open(tags.get(name, "")) for key in keys for name in (f"{key}:{side}", key))
    return next((access for access in stated if access is not None), default)


def _admits_deliveries(tags: Mapping[str, str]) -> bool:
    """At some hours, at least."""
    keys = ("delivery", "access:delivery", *(f"{key}:conditional" for key in ACCESS_KEYS))
    return any(_most_open(tags.get(key, "")) for key in keys)


@cache
def _most_open(value: str) -> Access | None:
    """Of a list such as `delivery @ (06:00-10:00); private`, leaving the conditions aside."""
    words = (part.split("@")[0].strip().lower() for part in value.split(";"))
    return max((_VALUES[word] for word in words if word in _VALUES), default=None)
