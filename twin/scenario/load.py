"""From a path or a bundled name to a checked scenario."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from twin.bundled import bundled_networks, bundled_scenarios
from twin.errors import InputError
from twin.scenario.faults import explain, misplaced_booleans
from twin.scenario.settings import Scenario
from twin.scenario.toml_file import Location, TomlFile, read_toml
from twin.tables import nearest

_FORMAT = Scenario.model_fields["format"].default


def load_scenario(source: str | Path) -> Scenario:
    """Read a scenario file, a folder with a scenario.toml, or a bundled scenario by name.

    Raises InputError with every fault in it.
    """
    file = read_toml(_find(source))
    _check_format(file)
    problems = dict(misplaced_booleans(file.document, Scenario)) | _unknown_network(file.document)
    try:
        scenario = Scenario.model_validate(file.document, context={"folder": file.path.absolute().parent})
        if not problems:
            return scenario
    except ValidationError as error:
        problems = explain(error, file.document, Scenario) | problems
    raise InputError(*(file.message(location, problems[location]) for location in sorted(problems, key=file.line_of)))


def _find(source: str | Path) -> Path:
    bundled = bundled_scenarios()
    for path in (Path(source), Path(source) / "scenario.toml", bundled.get(str(source))):
        if path and path.is_file():
            return path
    if Path(source).is_dir():
        raise InputError(f"{source}: this folder has no scenario.toml; name the scenario file itself")
    raise InputError(f"{source}: there is no such file or bundled scenario; {_choices(str(source), list(bundled))}")


def _check_format(file: TomlFile) -> None:
    """A newer file's other faults would only mislead."""
    version = file.document.get("format")
    if isinstance(version, int | float) and version > _FORMAT:
        problem = f"the file has the newer format {version}, and this version reads {_FORMAT}; upgrade freight-twin"
        raise InputError(file.message(("format",), problem))


def _unknown_network(document: dict[str, Any]) -> dict[Location, str]:
    network = document.get("network")
    name = network.get("bundled") if isinstance(network, dict) else None
    if not isinstance(name, str) or name in bundled_networks():
        return {}
    return {
        ("network", "bundled"): f'no bundled network is called "{name}"; {_choices(name, list(bundled_networks()))}'
    }


def _choices(name: str, known: list[str]) -> str:
    meant = nearest(name, known)
    return f"the bundled ones are: {', '.join(known) or 'none'}" + (f'; did you mean "{meant}"?' if meant else "")
