"""Reading the houses, named roads and named places out of a map file."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium
import shapely

from twin.addresses.book import House, in_metres
from twin.addresses.numbers import numbers_between
from twin.arrays import Floats
from twin.network.osm_file import MapFile, blaming_the_map, inspect_map

Tags = dict[str, str]
Key = tuple[str, int]  # an object's type and id

_STREET_KINDS = {"trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "living_street"}
_STREET_KINDS |= {"pedestrian", "service", "road"}
_AREA_KEYS = [f"addr:{key}" for key in ("suburb", "district", "subdistrict", "hamlet", "place", "state", "province")]
_OTHER_NAME = re.compile(r"(?:(?:alt|official|short|loc)_name(?::[a-z]{2,3})?|name:(?:[a-z]{2,3}|left|right))")
_OLD_NAME = re.compile(r"old_name(?::[a-z]{2,3})?")
_ROAD_STEP_DEG = 0.001


class MapHouse(NamedTuple):
    street: str
    town: str
    areas: tuple[str, ...]
    house: House


class MapRoad(NamedTuple):
    name: str
    other_names: list[str]
    old_names: list[str]
    lonlat: Floats


class MapPlace(NamedTuple):
    name: str
    other_names: list[str]
    kind: str  # city, village, suburb and so on
    lon: float
    lat: float


@dataclass
class MapAddresses:
    houses: list[MapHouse] = field(default_factory=list)
    roads: list[MapRoad] = field(default_factory=list)
    places: list[MapPlace] = field(default_factory=list)


def read_map_addresses(path: Path) -> MapAddresses:
    objects = _MapObjects()
    with blaming_the_map(path):
        objects.read(inspect_map(path))
    found = MapAddresses()
    for key, tags in objects.tags.items():
        lonlat = objects.points_of(key)
        if not len(lonlat):
            continue
        if key[0] == "w" and "addr:interpolation" in tags and "addr:housenumber" not in tags:
            found.houses += _houses_on_line(objects, key)
        elif "addr:housenumber" in tags:
            found.houses += _houses(objects.address_of(key), _middle(lonlat), on_line=False)
        if key[0] == "w" and _is_street(tags):
            names = _names(tags, _OTHER_NAME), _names(tags, _OLD_NAME)
            found.roads.append(MapRoad(tags["name"], *names, _along(lonlat)))
        if key[0] == "n" and "place" in tags and "name" in tags:
            found.places.append(MapPlace(tags["name"], _names(tags, _OTHER_NAME), tags["place"], *lonlat[0]))
    return found


class _MapObjects:
    """Those that bear on addresses. A file may hold them in any order, and may lack some of their members."""

    def __init__(self) -> None:
        self.tags: dict[Key, Tags] = {}
        self.inherited: dict[Key, Tags] = {}  # from an associatedStreet relation
        self.way_nodes: dict[int, array] = {}
        self.outlines: dict[int, list[int]] = {}

    def read(self, file: MapFile) -> None:
        for relation in file.objects(osmium.osm.RELATION):
            self._add_relation(relation)
        outline_ways = {way for ways in self.outlines.values() for way in ways}
        ids, degrees = array("q"), array("d")
        for item in file.objects(osmium.osm.NODE | osmium.osm.WAY):
            is_wanted = bool(item.tags) and _bears_on_addresses(item.tags)
            if is_wanted:
                self.tags[item.type_str(), item.id] = dict(item.tags)
            if item.is_way():
                if is_wanted or item.id in outline_ways:
                    self.way_nodes[item.id] = array("q", [node.ref for node in item.nodes])
            elif (location := item.location).valid():
                ids.append(item.id)
                degrees.extend((location.lon, location.lat))
        self._node_ids, firsts = np.unique(np.asarray(ids), return_index=True)
        self._lonlat = np.asarray(degrees).reshape(-1, 2)[firsts]

    def _add_relation(self, relation: Any) -> None:
        if relation.tags.get("type") in ("associatedStreet", "street"):
            shared = {"addr:street": relation.tags.get("name", "")} | dict(relation.tags)
            self.inherited |= {(member.type, member.ref): shared for member in relation.members}
        elif "addr:housenumber" in relation.tags:
            self.tags["r", relation.id] = dict(relation.tags)
            ways = [member.ref for member in relation.members if member.type == "w" and member.role != "inner"]
            self.outlines[relation.id] = ways

    def address_of(self, key: Key) -> Tags:
        return self.inherited.get(key, {}) | self.tags.get(key, {})

    def points_of(self, key: Key) -> Floats:
        kind, number = key
        if kind == "r":
            return self.points([node for way in self.outlines[number] for node in self.way_nodes.get(way, ())])
        return self.points(self.way_nodes[number] if kind == "w" else [number])

    def points(self, nodes: Any) -> Floats:
        if not len(self._node_ids):
            return self._lonlat
        rows = self._node_ids.searchsorted(nodes) % len(self._node_ids)
        return self._lonlat[rows[self._node_ids[rows] == nodes]]


def _bears_on_addresses(tags: Any) -> bool:
    return "addr:housenumber" in tags or "addr:interpolation" in tags or "place" in tags or _is_street(tags)


def _is_street(tags: Any) -> bool:
    return "name" in tags and tags.get("highway") in _STREET_KINDS


def _names(tags: Tags, pattern: re.Pattern[str]) -> list[str]:
    return sorted({name.strip() for key, names in tags.items() if pattern.fullmatch(key) for name in names.split(";")})


def _middle(lonlat: Floats) -> Floats:
    return (lonlat.min(axis=0) + lonlat.max(axis=0)) / 2


def _along(lonlat: Floats) -> Floats:
    if len(np.unique(lonlat, axis=0)) < 2:
        return lonlat
    return shapely.get_coordinates(shapely.segmentize(shapely.LineString(lonlat), _ROAD_STEP_DEG))


def _houses(tags: Tags, lonlat: Floats, *, on_line: bool) -> list[MapHouse]:
    street = (tags.get("addr:street") or tags.get("addr:place", "")).strip()
    town = (tags.get("addr:city") or tags.get("addr:town") or tags.get("addr:village", "")).strip()
    areas = tuple(tags[key] for key in _AREA_KEYS if key in tags)
    lon, lat = (round(float(degrees), 7) for degrees in lonlat)
    # Czech and Slovak houses have two numbers, and go by the street's alone.
    numbers = re.split("[;,]", f"{tags['addr:housenumber']};{tags.get('addr:streetnumber', '')}")
    return [
        MapHouse(street, town, areas, House(number, tags.get("addr:postcode", ""), lon, lat, on_line))
        for number in dict.fromkeys(map(str.strip, numbers))
        if street and number
    ]


def _houses_on_line(objects: _MapObjects, key: Key) -> Iterator[MapHouse]:
    nodes, line = objects.way_nodes[key[1]], objects.address_of(key)
    numbered = [at for at, node in enumerate(nodes) if "addr:housenumber" in objects.tags.get(("n", node), ())]
    for start, end in pairwise(numbered):
        first, last = (line | objects.address_of(("n", nodes[at])) for at in (start, end))
        lonlat = objects.points(nodes[start : end + 1])
        if len(lonlat) <= end - start:
            continue
        for at, tags, point in ((start, first, lonlat[0]), (end, last, lonlat[-1])):
            if "addr:street" not in objects.address_of(("n", nodes[at])):  # the line alone names the street
                yield from _houses(tags, point, on_line=False)
        along_m = np.append(0, np.linalg.norm(np.diff(in_metres(lonlat), axis=0), axis=1).cumsum())
        between = numbers_between(first["addr:housenumber"], last["addr:housenumber"], line["addr:interpolation"])
        for number, share in between:
            point = np.array([np.interp(share * along_m[-1], along_m, degrees) for degrees in lonlat.T])
            yield from _houses(last | first | {"addr:housenumber": number}, point, on_line=True)
