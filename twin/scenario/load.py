"""From a path or a bundled name to a checked scenario."""

from pathlib import Path
from typing import Any

from twin.bundled import bundled_networks, bundled_scenarios
from twin.scenario.reading import bundled_choices, open_settings, validate
from twin.scenario.settings import NEWEST_FORMAT, CityScenario, Scenario
from twin.scenario.toml_file import Location, TomlFile


def open_scenario(source: str | Path) -> TomlFile:
    return open_settings(source, bundled_scenarios(), noun="scenario", newest_format=NEWEST_FORMAT)


def load_scenario(source: str | Path) -> Scenario:
    """Read a scenario file, a folder with a scenario.toml, or a bundled scenario by name.

    Raises InputError with every fault in it.
    """
    file = open_scenario(source)
    return validate(Scenario, file.document, file, found=_unknown_network(file.document))


def load_city(source: str | Path) -> CityScenario:
    """As `load_scenario`, but a file without a fleet or without orders is read for its traffic alone."""
    file = open_scenario(source)
    return load_scenario(source) if {"fleet", "orders"} <= file.document.keys() else city_in(file)


def city_in(file: TomlFile) -> CityScenario:
    of_plans = Scenario.model_fields.keys() - CityScenario.model_fields.keys()
    document = {key: value for key, value in file.document.items() if key not in of_plans}
    return validate(CityScenario, document, file, found=_unknown_network(document))


def _unknown_network(document: dict[str, Any]) -> dict[Location, str]:
    network, bundled = document.get("network"), bundled_networks()
    name = network.get("bundled") if isinstance(network, dict) else None
    if not isinstance(name, str) or name in bundled:
        return {}
    return {("network", "bundled"): f'no bundled network is called "{name}"; {bundled_choices(name, bundled)}'}
