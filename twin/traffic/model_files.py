"""Copying a model's files so that they write nothing, and finding all the files that they name."""

import gzip
import shutil
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import IO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from twin.errors import InputError
from twin.files import scratch_folder
from twin.network import require_xml
from twin.traffic.sumocfg import Configuration, named_file

MOST_FILES = 1000
MODEL_OPTIONS = ("route-files", "additional-files")
_NOWHERE = "NUL"  # SUMO's name for it on every system
_INPUTS = {"include": "href", "variableSpeedSign": "file", "rerouter": "file", "calibrator": "file"}
_OUTPUTS = ("file", "dest", "output")
_OUTPUT_PARAMETERS = ("file", "device.ssm.file", "device.toc.file")
_RECORDERS = ("edgeData", "laneData", "vTypeProbe")
# SUMO must meet each of these before whatever names it.
_DEFINITIONS = ("vType", "vTypeDistribution", "route", "routeDistribution")
_TRAFFIC = ("vehicle", "trip", "flow", "interval", "person", "personFlow", "container", "containerFlow", "include")


def all_files(configuration: Configuration) -> tuple[Path, ...]:
    """With those that the route files and the additional files name, at any depth."""
    waiting = [file for option in MODEL_OPTIONS for file in configuration.files.get(option, ())]
    found = dict.fromkeys(file for files in configuration.files.values() for file in files)
    while waiting:
        file = waiting.pop()
        named = [inner for inner in _named_in(file, file.stat().st_mtime_ns) if inner not in found]
        found |= dict.fromkeys(named)
        waiting += named
        if len(found) > MOST_FILES:
            raise InputError(f"{configuration.name}: the model has over {MOST_FILES:,} files; join some of them")
    return tuple(found)


@lru_cache(maxsize=MOST_FILES)
def _named_in(file: Path, _version: int) -> list[Path]:
    require_xml(file, None, "a SUMO file")
    return [
        named_file(name, file, f"<{element.tag}>")
        for top in top_elements(file)
        for element in top.iter()
        if (name := element.get(_INPUTS.get(element.tag, "")))
    ]


def copy_silenced(file: Path, target: Path, name_of: Callable[[Path], str], root: str) -> None:
    """`name_of` gives the name of another file's copy."""
    with target.open("wb") as copy:
        attributes = {name: value for name, value in _root_attributes(file).items() if not name.startswith("{")}
        copy.write(ElementTree.tostring(Element(root, attributes)).removesuffix(b" />") + b">\n")
        copy.writelines(map(ElementTree.tostring, _silenced(file, name_of)))
        copy.write(f"</{root}>\n".encode())


def merge_routes(files: Iterable[Path], target: Path, name_of: Callable[[Path], str]) -> None:
    """Write one route file with the files' types and routes first, whatever order they were named in."""
    definitions: dict[str, list[bytes]] = {tag: [] for tag in _DEFINITIONS}
    with scratch_folder() as folder, (folder / "traffic").open("w+b") as traffic, target.open("wb") as merged:
        for element in (element for file in files for element in _silenced(file, name_of)):
            if element.tag in _DEFINITIONS:
                definitions[element.tag].append(ElementTree.tostring(element))
            elif element.tag in _TRAFFIC:
                traffic.write(ElementTree.tostring(element))
        merged.write(b"<routes>\n")
        merged.writelines(text for texts in definitions.values() for text in texts)
        traffic.seek(0)
        shutil.copyfileobj(traffic, merged)
        merged.write(b"</routes>\n")


def top_elements(file: Path) -> Iterator[Element]:
    """The children of the file's root, one at a time, as a city's routes may not fit in memory."""
    with _opened(file) as xml:
        parents: list[Element] = []
        for event, element in ElementTree.iterparse(xml, ("start", "end")):
            if event == "start":
                parents.append(element)
                continue
            parents.pop()
            if len(parents) == 1:
                element.tail = "\n"
                yield element
                parents[0].clear()


def _silenced(file: Path, name_of: Callable[[Path], str]) -> Iterator[Element]:
    """Detectors stay, since signals and calibrators may read them."""
    for top in top_elements(file):
        for element in top.iter():
            read = _INPUTS.get(element.tag, "")
            element.attrib |= {name: _NOWHERE for name in _OUTPUTS if name != read and name in element.attrib}
            if name := element.get(read):
                element.set(read, name_of(named_file(name, file, element.tag)))
            if element.tag == "param" and element.get("key") in _OUTPUT_PARAMETERS:
                element.set("value", _NOWHERE)
        if top.tag not in _RECORDERS:
            yield top


def _root_attributes(file: Path) -> dict[str, str]:
    with _opened(file) as xml:
        return dict(next(ElementTree.iterparse(xml, ("start",)))[1].attrib)


def _opened(file: Path) -> IO[bytes] | gzip.GzipFile:
    with file.open("rb") as head:
        return gzip.open(file) if head.read(2) == b"\x1f\x8b" else file.open("rb")
