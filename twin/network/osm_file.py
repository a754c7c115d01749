"""Telling what kind of map file this is, and refusing one that is too large or not whole."""

import bz2
import gzip
import html
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

import osmium

from twin.errors import InputError

MAX_XML_MB = 1000  # unpacked
MAX_PACKED_MB = 150

_CHUNK = 1 << 22
_OVERLAP = 2000  # longer than any start tag, so that none is lost between two chunks
_PACKINGS = {b"\x1f\x8b": "osm.gz", b"BZ": "osm.bz2"}
_REMARK = re.compile(rb"<remark>(.*?)</remark>", re.DOTALL)
_DELETED = re.compile(rb"<([nwr])(?:ode|ay|elation)(?=[^>]*\saction=.delete)[^>]*\sid=.(-?\d+)")
_SMALLER = "cut out your city first, for example with `osmium extract`, or give a bbox"


@dataclass(frozen=True)
class MapFile:
    path: Path
    format: str  # in osmium's words
    # The JOSM editor keeps deleted objects in its files, and osmium reads them as if they were there.
    deleted: set[tuple[str, int]] = field(default_factory=set)

    def objects(self, kinds: Any, *filters: Any) -> Iterator[Any]:
        """Those of osmium's kinds that are not deleted."""
        # An absolute path, because osmium would download a name that starts with http:
        processor = osmium.FileProcessor(osmium.io.File(str(self.path.absolute()), self.format), kinds)
        for each in filters:
            processor.with_filter(each)
        items: Iterable[Any] = processor
        for item in items:
            if item.visible and not (self.deleted and (item.type_str(), item.id) in self.deleted):
                yield item


def inspect_map(path: Path) -> MapFile:
    """Go by the content, since downloads are often named just `map` or `interpreter`."""
    try:
        with path.open("rb") as file:
            head = file.read(32)
        file_format = "pbf" if b"OSMHeader" in head else _PACKINGS.get(head[:2], "osm")
        _check_stated_size(path, file_format)
        return MapFile(path, file_format, set() if file_format == "pbf" else _scan_xml(path, file_format))
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check its name and folder") from None
    except (EOFError, OSError, zlib.error) as error:
        raise _damaged_map(path, error) from None


@contextmanager
def blaming_the_map(path: Path) -> Iterator[None]:
    """osmium finds most damage only while it reads."""
    try:
        yield
    except InputError:
        raise
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise _damaged_map(path, error) from None


def _damaged_map(path: Path, cause: object) -> InputError:
    if "unknown encoding" in str(cause):
        return InputError(f"{path}: the map is not in UTF-8, as OpenStreetMap files must be; save it as UTF-8")
    return InputError(f"{path}: the map is cut off or damaged ({cause}); download or export it again")


def _check_stated_size(path: Path, file_format: str) -> None:
    size_mb = path.stat().st_size / 1e6
    limit_mb = MAX_XML_MB if file_format == "osm" else MAX_PACKED_MB
    if size_mb > limit_mb:
        raise InputError(f"{path}: the map has {size_mb:,.0f} MB, over the limit of {limit_mb:,} MB; {_SMALLER}")


def _xml_chunks(path: Path, file_format: str) -> Iterator[bytes]:
    size = 0
    opener = gzip.open if file_format == "osm.gz" else bz2.open if file_format == "osm.bz2" else open
    with opener(path, "rb") as file:
        while chunk := file.read(_CHUNK):
            size += len(chunk)
            if size > MAX_XML_MB * 1e6:
                raise InputError(f"{path}: the map unpacks to more than the limit of {MAX_XML_MB:,} MB; {_SMALLER}")
            yield chunk.replace(b"\0", b"")  # enough to find ASCII tags in UTF-16


def _scan_xml(path: Path, file_format: str) -> set[tuple[str, int]]:
    chunks = _xml_chunks(path, file_format)
    first = next(chunks, b"")
    _check_is_osm(path, first[:10_000])
    deleted, tail = set(), b""
    for chunk in chain([first], chunks):
        text = tail + chunk
        if remark := _REMARK.search(text):
            words = html.unescape(remark[1].decode(errors="replace")).strip()
            raise InputError(f'{path}: Overpass did not finish this map ("{words}"); download a smaller area')
        if b"action=" in text:
            whole_tags = text[: text.rfind(b">") + 1]
            deleted |= {(kind.decode(), int(number)) for kind, number in _DELETED.findall(whole_tags)}
        tail = text[-_OVERLAP:]
    return deleted


def _check_is_osm(path: Path, head: bytes) -> None:
    if re.search(rb"<osm[\s>/]", head):
        return
    if not head.strip():
        raise InputError(f"{path}: the file is empty; download or export the map again")
    if re.search(rb"<net[\s>]", head):
        raise InputError(f"{path}: this is a SUMO network; give it as net, in place of osm")
    fix = "unpack the zip archive first" if head.startswith(b"PK") else "give .osm, .osm.gz, .osm.bz2 or .osm.pbf"
    raise InputError(f"{path}: this is not OpenStreetMap XML or PBF; {fix}")
