"""Counts in SUMO's edgeData XML, as the rows of a table."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from twin.clock import DAY_S, HOUR_S
from twin.errors import InputError
from twin.tables import Row, read_text

_HEADER = Row(1, ["link", "begin (s)", "end (s)", "count"])
_TIME = re.compile(r"(?:(\d+):)?(\d+):(\d\d):(\d\d(?:\.\d+)?)")  # SUMO's readable times: [days:]h:mm:ss


@dataclass
class _Edge:
    line: int
    id: str
    period: list[str]
    counts: list[str]
    of_lanes: list[str] = field(default_factory=list)


def edge_data_rows(path: Path) -> list[Row]:
    """A header, then one row for each edge and interval, numbered by its line."""
    edges = _read_edges(path)
    if not edges:
        raise InputError(f'{path}: has no counts; SUMO edgeData has <edge id="…" entered="…"/> inside <interval>')
    roads = [edge for edge in edges if not edge.id.startswith(":")]  # the others lie inside junctions
    return [_HEADER, *(Row(edge.line, [edge.id, *edge.period, _total(edge.counts or edge.of_lanes)]) for edge in roads)]


def _read_edges(path: Path) -> list[_Edge]:
    edges: list[_Edge] = []
    period: list[str] = []
    parser = expat.ParserCreate("utf-8")

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "interval":
            period[:] = [_seconds(attributes.get(side, "")) for side in ("begin", "end")]
        elif tag == "edge" and period:
            edges.append(_Edge(parser.CurrentLineNumber, attributes.get("id", ""), [*period], _counts(attributes)))
        elif tag == "lane" and edges:
            edges[-1].of_lanes += _counts(attributes)

    parser.StartElementHandler = start
    text = read_text(path)
    try:
        parser.Parse(re.sub(r"^\s*<\?xml.*?\?>", lambda head: "\n" * head[0].count("\n"), text).encode(), True)
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        raise InputError(f"{path}, line {error.lineno}: the XML is broken or cut off ({problem}); correct it") from None
    return edges


def _counts(attributes: dict[str, str]) -> list[str]:
    names = ("count",) if "count" in attributes else ("entered", "departed")
    return [attributes[name] for name in names if name in attributes]


def _total(counts: list[str]) -> str:
    """The sum, or else the part that is wrong, for the table reader to report."""
    for count in counts:
        try:
            if not 0 <= float(count) < math.inf:
                return count
        except ValueError:
            return count
    return f"{sum(map(float, counts)):f}" if counts else ""


def _seconds(time: str) -> str:
    match = _TIME.fullmatch(time.strip())
    if not match:
        return time
    return str(int(match[1] or 0) * DAY_S + int(match[2]) * HOUR_S + int(match[3]) * 60 + float(match[4]))
