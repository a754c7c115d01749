"""A user's SUMO model as its author would start it: its options and its input files, without its outputs."""

import re
import shutil
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from twin.errors import InputError
from twin.files import scratch_folder
from twin.network import require_xml
from twin.simulator import run_program

MOST_CONFIGURATION_BYTES = 1_000_000
_ROOTS = ("configuration", "sumoConfiguration", "sumo-configuration")
_INPUT_FILES = (
    "net-file",
    "route-files",
    "additional-files",
    "weight-files",
    "load-state",
    "astar.all-distances",
    "astar.landmark-distances",
    "device.fcd-replay.files",
)
# These change nothing that the vehicles do. The seed is each day's own.
_IDLE_SECTIONS = ("configuration", "output", "report", "gui_only", "traci_server", "random_number")
_RECORDING = re.compile(r"device\.(ssm|fcd|tripinfo|vehroute)\.|.*\.file$")


@dataclass(frozen=True)
class Configuration:
    name: str = field(compare=False)  # for messages
    files: dict[str, tuple[Path, ...]]  # by option
    options: dict[str, str] = field(default_factory=dict)  # all the others

    @property
    def is_meso(self) -> bool:
        return self.options.get("mesosim", "").lower() in ("true", "1", "yes", "on", "t", "x")


def of_routes(net: Path | None, routes: Path | tuple[Path, ...]) -> Configuration:
    """Without a network of the user's own, the routes run on the one that was built from the map."""
    routes = (routes,) if isinstance(routes, Path) else routes
    files = {"route-files": routes} | ({"net-file": (net,)} if net else {})
    # Read in steps, a file that is not sorted by departure loses vehicles.
    return Configuration(" and ".join(map(str, routes)), files, {"route-steps": "0"})


def read_configuration(sumocfg: Path) -> Configuration:
    if not sumocfg.is_file():
        raise InputError(f"{sumocfg}: there is no such file; name the model's .sumocfg file")
    if sumocfg.stat().st_size > MOST_CONFIGURATION_BYTES:
        raise InputError(f"{sumocfg}: a SUMO configuration may have at most 1 MB; name the .sumocfg file")
    options = dict(_options_in(sumocfg, sumocfg.read_bytes()))
    files = {
        option: tuple(named_file(name, sumocfg, option) for name in options.pop(option).split(",") if name.strip())
        for option in _INPUT_FILES
        if option in options
    }
    if len(files.get("net-file", ())) != 1:
        raise InputError(f'{sumocfg}: it names no network; add <net-file value="…"/>')
    return Configuration(str(sumocfg), files, options)


def named_file(name: str, within: Path, role: str) -> Path:
    """SUMO reads a name from the folder of the file that it stands in."""
    file = within.parent / unquote(name.strip()).replace("\\", "/")
    if not file.is_file():
        raise InputError(f"{within}: its {role} names {file}, which is missing; put it there, or correct the name")
    return file.resolve()


@lru_cache(maxsize=8)
def _options_in(sumocfg: Path, _content: bytes) -> dict[str, str]:
    """SUMO itself spells them out, since each has several names and forms."""
    require_xml(sumocfg, _ROOTS, "a SUMO configuration")
    with scratch_folder() as folder:
        shutil.copyfile(sumocfg, folder / "own.sumocfg")
        saving = {"configuration-file": "own.sumocfg", "save-configuration": "saved.sumocfg"}
        run_program("sumo", saving, folder, blame=sumocfg)
        run_program("sumo", {"save-template": "all.sumocfg"}, folder)
        saved, every = (ElementTree.parse(folder / name).getroot() for name in ("saved.sumocfg", "all.sumocfg"))
    written = {option.tag for option in every.iterfind("*/*[@type='FILE']")} - {*_INPUT_FILES, "phemlight-path"}
    return {
        option.tag: option.attrib["value"]
        for section in saved
        for option in section
        if section.tag not in _IDLE_SECTIONS and option.tag not in written and not _RECORDING.match(option.tag)
    }
