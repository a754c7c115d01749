"""Making a SUMO network with netconvert, from a map, from plain XML or from another SUMO network."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from twin.files import copy_file, scratch_folder
from twin.network.driving_side import DrivingSide
from twin.network.xml_check import require_xml
from twin.simulator import Options, run_program, type_map

if TYPE_CHECKING:
    from twin.network.osm_boundaries import Boundaries
    from twin.network.osm_read import RoadMap

_OUTPUT = "out.net.xml"
# Without the urban types, a main road with no speed tag gets 100 km/h.
_TYPE_FILES = ("osmNetconvert.typ.xml", "osmNetconvertUrbanDe.typ.xml")
_STREET_OPTIONS: Options = {"type-files": _TYPE_FILES, "no-turnarounds.tls": True}
_OSM_OPTIONS: Options = {
    "keep-edges.by-vclass": "passenger,delivery",
    "geometry.remove": True,
    "junctions.join": True,
    "tls.guess-signals": True,
    "tls.discard-simple": True,
    "output.original-names": True,
    "osm.extra-attributes": "tunnel",
}


def convert_osm(
    source: Path, target: Path, driving_side: DrivingSide | None = None, *, cycled: bool = False
) -> list[str]:
    """Write the vans' network of an OpenStreetMap file, or the `cycled` one; return what was changed in the map."""
    from twin.network.osm import describe_changes, prepare_osm, settle_side
    from twin.network.osm_boundaries import find_boundaries

    with _workshop() as folder:
        roads = prepare_osm(source, folder / "map.osm", cycled=cycled)
        side, side_taken = settle_side(roads, driving_side)
        options = {"osm-files": "map.osm", "lefthand": side == "left", **_STREET_OPTIONS, **_OSM_OPTIONS}
        options |= {"no-turnarounds.tls": not cycled}
        boundaries = find_boundaries(roads)
        _netconvert({**options, **_keeping(boundaries, folder)}, folder, source, folder / "draft.net.xml")
        _finish_osm(roads, boundaries, folder / "draft.net.xml", source, target)
    return [*describe_changes(roads), side_taken]


def _keeping(boundaries: "Boundaries", folder: Path) -> Options:
    """Lists of any length fit in a configuration file, and not on a command line."""
    listed = {
        "geometry.remove.keep-edges.explicit": boundaries.unmerged_edges,
        "junctions.join-exclude": sorted(map(str, boundaries.unjoined_nodes)),
    }
    configuration = ElementTree.Element("configuration")
    for option, names in listed.items():
        if names:
            ElementTree.SubElement(configuration, option, value=",".join(names))
    ElementTree.ElementTree(configuration).write(folder / "kept.netccfg", encoding="utf-8")
    return {"configuration-file": "kept.netccfg"}


def _finish_osm(roads: "RoadMap", boundaries: "Boundaries", draft: Path, source: Path, target: Path) -> None:
    """Add the rules that netconvert does not read from a map."""
    from twin.network.net_turns import settle_turns
    from twin.network.osm_marks import mark_edges

    net = ElementTree.parse(draft)
    connections, turn_rules = settle_turns(net.getroot(), roads, boundaries.nodes)
    mark_edges(net.getroot(), roads, turn_rules)
    net.write(draft, encoding="utf-8", xml_declaration=True)
    if len(connections):
        ElementTree.ElementTree(connections).write(draft.with_name("turns.con.xml"), encoding="utf-8")
        draft.with_name(_OUTPUT).unlink()  # so that the new one is checked for being whole
        _netconvert({"sumo-net-file": draft.name, "connection-files": "turns.con.xml"}, draft.parent, source, target)
    else:
        copy_file(draft, target)


def convert_plain(source: Path, target: Path) -> None:
    """Write the network of a folder with one node file, in degrees, and one edge file."""
    with _workshop() as folder:
        for kind in ("nod", "edg"):
            shutil.copyfile(next(source.glob(f"*.{kind}.xml")), folder / f"map.{kind}.xml")
        files = {"node-files": "map.nod.xml", "edge-files": "map.edg.xml", "proj.utm": True}
        _netconvert({**files, **_STREET_OPTIONS}, folder, source, target)


def convert_net(source: Path, target: Path) -> None:
    """Write a user's own network with its ids, lanes, connections and signals as they are."""
    require_xml(source, ("net",), "a SUMO network")
    with _workshop() as folder:
        shutil.copyfile(source, folder / "own.net.xml")
        _netconvert({"sumo-net-file": "own.net.xml"}, folder, source, target)


@contextmanager
def _workshop() -> Iterator[Path]:
    with scratch_folder() as folder:
        for file in _TYPE_FILES:
            shutil.copyfile(type_map(file), folder / file)
        yield folder


def _netconvert(options: Options, folder: Path, source: Path, target: Path) -> None:
    # Links then run from junction centre to junction centre, so they hold all of a trip's time and length.
    output = {"no-internal-links": True, "output.street-names": True, "output-file": _OUTPUT}
    run_program("netconvert", {**options, **output}, folder, blame=source)
    copy_file(folder / _OUTPUT, target)
