"""Writing a road map as plain OSM XML. osmium's writer will not do: on a full disk it aborts the whole process."""

from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

from twin.files import atomic
from twin.network.osm_read import RoadMap
from twin.tables import clean_text

_MEMBER_TYPES = {"n": "node", "w": "way"}


def write_roads(roads: RoadMap, target: Path) -> None:
    with atomic(target) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.writelines(_lines(roads))


def _lines(roads: RoadMap) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n'
    for number in sorted({node for way in roads.ways.values() for node in way.nodes}):
        lon, lat, tags = roads.nodes[number]
        yield f'<node id="{number}" lat="{lat:.7f}" lon="{lon:.7f}">{_tags(tags)}</node>\n'
    for number, way in sorted(roads.ways.items()):
        nodes = "".join(f'<nd ref="{node}"/>' for node in way.nodes)
        yield f'<way id="{number}">{nodes}{_tags(way.tags)}</way>\n'
    for number, rule in sorted(roads.restrictions.items()):
        members = "".join(_member(*member) for member in rule.members)
        yield f'<relation id="{number}">{members}{_tags(rule.tags)}</relation>\n'
    yield "</osm>\n"


def _member(kind: str, number: int, role: str) -> str:
    return f'<member type="{_MEMBER_TYPES[kind]}" ref="{number}" role={quoteattr(role)}/>'


def _tags(tags: dict[str, str]) -> str:
    """In one order, and without the control characters that a PBF file may hold and XML may not."""
    tidy = {clean_text(key): clean_text(value) for key, value in sorted(tags.items())}
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tidy.items())
