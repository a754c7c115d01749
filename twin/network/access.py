"""Whether a street, a barrier or a turn is open to a vehicle at a time. `access_by_minute` alone decides that.

It follows the OpenStreetMap wiki's "Conditional restrictions": a more specific vehicle overrules a more general one,
then a direction overrules none, then a condition overrules none, and of several conditions the last holds.
"""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from enum import IntEnum
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.network.conditions import (
    MINUTES,
    PURPOSES,
    Dimensions,
    Passage,
    StreetDay,
    conditional_values,
    holds,
    is_hours,
    measure,
)

SIDES = ("forward", "backward")
PATH_KINDS = ("pedestrian", "footway", "path", "cycleway", "track", "busway")  # closed, unless their tags admit vans
# From the most specific to the most general. A van is a car to the law, unless `goods` says otherwise.
CAR_MODES = ("motorcar", "motor_vehicle", "vehicle")
VAN_MODES = ("goods", *CAR_MODES)
LORRY_MODES = ("hgv", *VAN_MODES)
LORRY_T = 3.5  # what is heavier is a lorry

_OPEN = ("yes", "permissive", "designated", "official", "discouraged", "public", "allowed")
_CLOSED = ("no", "private", "permit", "restricted")
_FOR_OTHERS = (
    *("residents", "employees", "disabled", "agricultural", "forestry", "military", "emergency", "emergency_vehicle"),
    *("psv", "bus", "taxi", "share_taxi", "minibus", "hov", "foot", "bicycle"),
)
ONE_WAY = (
    dict.fromkeys(("yes", "true", "1"), SIDES[:1])
    | dict.fromkeys(("-1", "reverse"), SIDES[1:])
    | dict.fromkeys(("no", "false", "0", "alternating"), SIDES)
    | {"reversible": SIDES[:0]}
)
LIMITS = {f"max{name}": name for name in Dimensions._fields} | {"maxweightrating": "weight", "maxgcweight": "weight"}
# Any other barrier stops a van unless its tags say otherwise, as OpenStreetMap's wiki asks.
_GATES = ("gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "hampshire_gate", "bump_gate", "yes")
_GAPS = ("no", "entrance", "arch", "coupure", "sally_port", "cattle_grid", "height_restrictor", "spikes")
_CHECKPOINTS = ("toll_booth", "border_control", "checkpoint")
# It lies before any map, so that closures with dates never hold on it.
_ORDINARY_WEDNESDAY = StreetDay(dt.date(2001, 5, 16))
_WORKING_MINUTES = slice(8 * 60, 18 * 60)


class Access(IntEnum):
    CLOSED = 0
    LOCAL = 1  # only to reach an address that no other way leads to
    THROUGH = 2


class Vehicle(NamedTuple):
    """A height or a weight of 0 is not known."""

    height_m: float = 0
    weight_t: float = 0
    is_car: bool = False

    @property
    def modes(self) -> tuple[str, ...]:
        return CAR_MODES if self.is_car else LORRY_MODES if self.weight_t > LORRY_T else VAN_MODES

    def dimensions(self) -> tuple[Dimensions, Dimensions]:
        """The least and the usual for its class, where they are not known. The least van is OSRM's car."""
        if self.is_car:
            return (Dimensions(1.6, 1.5, 1.8, 4.5, 0.8),) * 2
        least, usual = Dimensions(2, 2, 1.9, 4.8, 1), Dimensions(2.5, 3.5, 2.05, 6, 2)
        if self.weight_t > LORRY_T:
            least, usual = Dimensions(2.5, 0, 2.2, 6, self.weight_t / 5), Dimensions(3.4, 0, 2.5, 9, self.weight_t / 2)
        given = {name: size for name, size in (("height", self.height_m), ("weight", self.weight_t)) if size}
        return least._replace(**given), usual._replace(**given)


CAR, VAN, LIGHT_LORRY, HEAVY_LORRY = Vehicle(is_car=True), Vehicle(), Vehicle(weight_t=3.6), Vehicle(9, 100)


class Rule(NamedTuple):
    """What the map says of one direction of a way, of a node on a way, or of a turn that a restriction may ban.

    The `side` of a turn is "no" or "only": the kind of restriction that would ban it. A "long turn" is the last of
    a banned sequence, and is closed to the fleet from whichever side it comes.
    """

    kind: Literal["way", "node", "turn", "long turn"]
    tags: tuple[tuple[str, str], ...]
    side: str = ""


@lru_cache(8192)
def access_by_minute(rule: Rule, vehicle: Vehicle, day: StreetDay | None) -> Ints:
    """An `Access` for each minute of the day and the next. Without a day, the best that any day could give.

    A limit that only a usual vehicle of the class would pass, and not the least, gives `LOCAL`.
    """
    least, usual = vehicle.dimensions()
    is_open = {"way": _way_is_open, "node": _node_is_open}.get(rule.kind, _turn_is_open)
    delivering, passing = (
        is_open(_Tags(dict(rule.tags), vehicle.modes, rule.side, passage))
        for passage in (Passage(least, not vehicle.is_car, day), Passage(usual, False, day))
    )
    return delivering.astype(np.int8) + (delivering & passing)


def ever_admits_deliveries(rule: Rule) -> bool:
    return any(access_by_minute(rule, vehicle, None).any() for vehicle in (VAN, LIGHT_LORRY))


def mostly_admits_cars(rule: Rule) -> bool:
    """The traffic's routes are the same all day, so they follow what holds for most of a working day."""
    return rule.kind == "long turn" or bool(
        (access_by_minute(rule, CAR, _ORDINARY_WEDNESDAY)[_WORKING_MINUTES] == Access.THROUGH).mean() > 0.5
    )


def binds_some_vehicle(rule: Rule) -> bool:
    is_timed = any("@" in value or key == "opening_hours" for key, value in rule.tags)
    return is_timed or any(
        access_by_minute(rule, vehicle, None).min() < Access.THROUGH for vehicle in (CAR, VAN, HEAVY_LORRY)
    )


class _Tags(NamedTuple):
    """A rule's tags, as one vehicle meets them."""

    tags: Mapping[str, str]
    modes: tuple[str, ...]
    side: str
    passage: Passage

    def decide(self, keys: list[str], meaning: Callable[[str, str], float | None], default: float) -> Floats:
        """By minute, the meaning of the first key's value that holds then. A greater one favours the vehicle."""
        decided = np.full(MINUTES, np.nan)
        for key in keys:
            for name in (f"{key}:{self.side}:conditional", f"{key}:{self.side}", f"{key}:conditional", key):
                for stated, minutes in self._statements(name, lambda value, key=key: meaning(key, value)):  # type: ignore[misc]
                    decided[np.isnan(decided) & minutes] = stated
        return np.where(np.isnan(decided), default, decided)

    def _statements(self, name: str, meaning: Callable[[str], float | None]) -> Iterator[tuple[float, Bools | bool]]:
        """Of a list of plain values such as `private;delivery`, the most open holds. Below 0 yields to all."""
        pairs = (
            [(meaning(value), when) for value, when in conditional_values(self.tags[name])] if name in self.tags else []
        )
        understood = [(stated, condition) for stated, condition in pairs if stated is not None]
        for stated, condition in reversed(sorted(understood, key=lambda pair: pair[0] >= 0)):  # noqa: C413 (ties too)
            if condition:
                yield stated, holds(condition, self.passage, is_favourable=stated > 0)
        if plain := [stated for stated, condition in understood if not condition]:
            yield max(plain), True


def _way_is_open(way: _Tags) -> Bools:
    is_path = way.tags.get("highway") in PATH_KINDS
    if is_path:  # there, access=yes speaks of people
        kept = {
            key: value for key, value in way.tags.items() if not key.startswith("access") or "deliver" in key + value
        }
        way = way._replace(tags=kept)
    is_public = not is_path and way.tags.get("hov") != "designated"
    return _admits(way, by_default=is_public) & _fits(way) & _is_in_opening_hours(way) & _runs_this_way(way)


def _node_is_open(node: _Tags) -> Bools:
    """A node has no direction of its own, so what bars one bars both."""
    by_side = [node._replace(side=side) for side in SIDES]
    is_open = [_admits(each, by_default=_is_open_by_itself(node.tags)) & _fits(each) for each in by_side]
    return is_open[0] & is_open[1] & _is_in_opening_hours(node)


def _turn_is_open(turn: _Tags) -> Bools:
    modes = [mode for mode in turn.modes if not (mode == "goods" and "hgv" in turn.modes)]
    exempt = {word.strip() for word in turn.tags.get("except", "").replace(",", ";").split(";")}
    keys = [*(f"restriction:{mode}" for mode in turn.modes), "restriction"]
    if not exempt.isdisjoint([*modes, *["delivery"] * ("goods" in turn.modes)]) or turn.tags["type"] not in keys:
        return np.ones(MINUTES, bool)

    def meaning(_: str, value: str) -> float:
        return not value.startswith(f"{turn.side}_") or value.endswith("_on_red")

    return turn._replace(side="").decide(keys, meaning, default=1) > 0


def _admits(element: _Tags, *, by_default: bool) -> Bools:
    def meaning(key: str, value: str) -> float | None:
        if value in (*_CLOSED, *_FOR_OTHERS):
            return 0 if value in _CLOSED else -1
        if value not in (*_OPEN, *PURPOSES):
            return None
        if key == "goods" and "hgv" in element.modes and (value in _OPEN or element.passage.is_delivering):
            return None  # leave for light goods vehicles is none for lorries
        return value in _OPEN or element.passage.is_delivering

    for_deliveries = ["delivery", "access:delivery"] * element.passage.is_delivering
    keys = [*element.modes[:1], *for_deliveries] if "hgv" in element.modes else for_deliveries
    return element.decide([*keys, *element.modes, "access"], meaning, by_default) > 0


def _fits(element: _Tags) -> Bools:
    """Under a sign's limits, from which deliveries may be exempt, and under the structure's."""
    fits, suffixes = np.ones(MINUTES, bool), [*PURPOSES[: 2 * element.passage.is_delivering], *element.modes]
    for limit, name in LIMITS.items():
        if any(key.startswith(limit) for key in element.tags):
            size = getattr(element.passage.dimensions, name)
            for keys in ([*(f"{limit}:{suffix}" for suffix in suffixes), limit], [f"{limit}:physical"]):
                fits &= element.decide(keys, lambda _, value, size=size: size <= measure(value), 1) > 0  # type: ignore[misc]
    return fits


def _runs_this_way(way: _Tags) -> Bools:
    def meaning(_: str, value: str) -> float | None:
        return way.side in ONE_WAY[value] if value in ONE_WAY else None

    keys = [*(f"oneway:{mode}" for mode in way.modes), "oneway"]
    return way._replace(side="").decide(keys, meaning, default=1) > 0 if way.side else np.ones(MINUTES, bool)


def _is_in_opening_hours(element: _Tags) -> Bools | bool:
    hours = element.tags.get("opening_hours", "")
    return holds(hours, element.passage, is_favourable=True) if is_hours(hours) else True


def _is_open_by_itself(tags: Mapping[str, str]) -> bool:
    kind = tags.get("barrier", "no")
    if tags.get("locked") == "yes" and "opening_hours" not in tags:
        return False
    if kind == "kerb":
        return tags.get("kerb") != "raised" or tags.get("highway") == "crossing"
    return kind in (*_GATES, *_GAPS, *_CHECKPOINTS) or tags.get("bollard") == "rising"
