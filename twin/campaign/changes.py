"""Changing single keys of a scenario's document."""

import copy
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from pydantic import BaseModel

from twin.errors import InputError
from twin.scenario import Scenario
from twin.scenario.toml_file import Location, TomlFile

# Keys of which a section takes only one, so that setting one withdraws the scenario's own choice.
_RIVALS = {
    "network": ("osm", "bbox", "net", "bundled"),
    "objective": ("weights", "unit_costs", "prices"),
    "planning": ("iterations", "seconds"),
}


class KeyChange(NamedTuple):
    key: str  # with dots, such as fleet.vehicles
    value: Any
    written_at: Location  # in the campaign file


def changes_in(table: dict[str, Any], table_at: Location, parts: tuple[str, ...] = ()) -> Iterator[KeyChange]:
    """The table's values by dotted key. TOML's `a.b = 1` and `"a.b" = 1` come to the same."""
    for name, value in table.items():
        key = (*parts, *name.split("."))
        if isinstance(value, dict) and value:
            yield from changes_in(value, table_at, key)
        else:
            yield KeyChange(".".join(key), value, (*table_at, *key))


def document_of(scenario: Scenario) -> dict[str, Any]:
    """The scenario as a file would hold it, with its paths in full."""
    as_given = partial(BaseModel.model_dump, mode="json", exclude_unset=True)
    return as_given(scenario) | {
        "objective": as_given(scenario.objective),
        "policy": list(map(as_given, scenario.policy)),
    }


def changed(
    document: dict[str, Any], changes: Sequence[KeyChange], file: TomlFile
) -> tuple[dict[str, Any], dict[Location, KeyChange]]:
    """A changed copy of the document, and the place in it of each change. `file` holds the changes."""
    document, places = copy.deepcopy(document), {}
    _withdraw_money(document, {".".join(change.key.split(".")[:2]) for change in changes})
    for change in changes:
        place = _place_of(change, document, file)
        section = document
        for depth, part in enumerate(place[:-1], start=1):
            if isinstance(part, str) and section.get(part) is None:
                section[part] = {}
            section = section[part]  # type: ignore[index]
            if not isinstance(section, list if isinstance(place[depth], int) else dict):
                raise InputError(
                    file.message(change.written_at, f"{part} has no keys of its own; give its whole value")
                )
        section[place[-1]] = copy.deepcopy(change.value)  # type: ignore[index]
        places[place] = change
        if place[-1] == "address" and not {(*place[:-1], "lon"), (*place[:-1], "lat")} & places.keys():
            section |= {"lon": None, "lat": None}  # the scenario's own would count before the address
    for name, rivals in _RIVALS.items():
        chosen = {place[1] for place in places if place[0] == name and place[1:]}.intersection(rivals)
        if chosen and isinstance(document[name], dict):
            document[name] |= dict.fromkeys(set(rivals) - chosen)
    return document, places


def _withdraw_money(document: dict[str, Any], keys: set[str]) -> None:
    """The scenario's currency and its vans' own prices go with its way of pricing."""
    if any(f"objective.{way}" in keys and not document["objective"].get(way) for way in ("weights", "unit_costs")):
        document["objective"].pop("currency", None)
        for vans in (document["fleet"], *document["fleet"].get("type", ())):
            vans.pop("prices", None)


def _place_of(change: KeyChange, document: dict[str, Any], file: TomlFile) -> Location:
    """A policy or a type of vehicle is known by its name, as in policy.robust.gamma or fleet.type.truck.vehicles."""
    fleet = document["fleet"] if isinstance(document["fleet"], dict) else {}
    for section, entries in (("policy", document["policy"]), ("fleet.type", fleet.get("type", []))):
        if change.key.startswith(f"{section}.") and isinstance(entries, list):
            rest = change.key.removeprefix(f"{section}.")
            names = [str(entry.get("name")) if isinstance(entry, dict) else "" for entry in entries]
            if not (name := max((name for name in names if rest.startswith(f"{name}.")), key=len, default="")):
                key = rest.rpartition(".")[2]
                problem = f"write {section}.NAME.{key}, where NAME is one of: {', '.join(names)}"
                raise InputError(file.message(change.written_at, problem))
            return *section.split("."), names.index(name), *rest.removeprefix(f"{name}.").split(".")
    return tuple(change.key.split("."))
