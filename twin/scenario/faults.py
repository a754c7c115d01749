"""Pydantic's findings in plain words, each with its fix."""

import json
from collections.abc import Container, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from twin.scenario.toml_file import Location
from twin.tables import nearest

_WANTED = {
    "int": "a whole number",
    "float": "a number",
    "finite_number": "a finite number",
    "string_type": "text in quotes",
    "string_pattern": "up to 64 letters and digits, with spaces or . + - _ only between them",
    "bool": "true or false",
    "greater_than_equal": "{ge:,} or more",
    "greater_than": "more than {gt:,}",
    "less_than_equal": "at most {le:,}",
    "less_than": "less than {lt:,}",
    "literal": "{expected}",
    "too_short": "at least {min_length} of them",
    "too_long": "at most {max_length} values",
    "tuple": "a list in [brackets]",
    "list": "a list in [brackets]",
    "dict": 'a table, such as {{ key = "value" }}',
}


def explain(error: ValidationError, document: dict[str, Any], model: type[BaseModel]) -> dict[Location, str]:
    """One problem for each place in the document."""
    found: dict[Location, list[ErrorDetails]] = {}
    for fault in error.errors():
        found.setdefault(_location(fault, document), []).append(fault)
    # A mistyped key is not also missing, and a list whose entries are wrong is not also too short.
    meant = {
        (*at[:-1], _meant_key(at, model)) for at, faults in found.items() if faults[0]["type"] == "extra_forbidden"
    }
    around = {at[:length] for at in found for length in range(len(at))}
    # Nor is a table with a wrong key also refused for not being the text that might stand in its place.
    follows: dict[str, Container[object]] = {"missing": meant, "too_short": around, "string_type": around}
    follows["literal_error"] = around
    return {
        location: _problem(location, faults, model)
        for location, faults in found.items()
        if location not in follows.get(faults[0]["type"], ())
    }


def misplaced_booleans(value: Any, model: type[BaseModel], location: Location = ()) -> Iterator[tuple[Location, str]]:
    """Pydantic would take true for 1."""
    if isinstance(value, dict | list):
        for part, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from misplaced_booleans(inner, model, (*location, part))
    elif isinstance(value, bool):
        kinds = set(_kinds(_annotation(location, model)))
        if bool not in kinds and (kinds & {int, float} or location == ("format",)):
            yield location, f"{_shown(value)} is not a number; give a number"


def _location(fault: ErrorDetails, document: Any) -> Location:
    """The place in the document, without the names that pydantic adds for the members of a union."""
    location: Location = ()
    for depth, part in enumerate(fault["loc"], 1):
        parts = dict(enumerate(document)) if isinstance(document, list) else document
        if isinstance(parts, dict) and part in parts:
            location, document = (*location, part), parts[part]
        elif fault["type"] == "missing" and isinstance(part, str) and depth == len(fault["loc"]):
            return (*location, part)
    return location


def _problem(location: Location, faults: list[ErrorDetails], model: type[BaseModel]) -> str:
    fault = faults[0]
    keys = list(_keys(location, model))
    if fault["type"] == "extra_forbidden":
        return _unknown_key(location, model)
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing" and isinstance(fault["loc"][-1], int):
        return f"{_shown(fault['input'])} is too short; add the missing values"
    if fault["type"] == "missing":
        needed = [key for key, field in _keys(location, model).items() if field.is_required()] or keys
        return "is missing; add it" + (f", with {', '.join(needed)}" if needed else "")
    if keys and fault["type"] == "tuple_type":
        return f"there may be several, so start each with [[{'.'.join(map(str, location))}]], in double brackets"
    if keys and fault["type"] == "model_type":
        return f"{_shown(fault['input'])} is not a table; give {{ key = value, … }} with the keys {', '.join(keys)}"
    wanted = " or ".join(dict.fromkeys(map(_wanted, faults)))
    choice = nearest(fault["input"], wanted.split('"')[1::2]) if isinstance(fault["input"], str) else None
    return f"{_shown(fault['input'])} is not allowed; give {wanted}" + (f'; did you mean "{choice}"?' if choice else "")


def _wanted(fault: ErrorDetails) -> str:
    limits = fault.get("ctx", {}).items()
    context = {key: int(limit) if isinstance(limit, float) and limit % 1 == 0 else limit for key, limit in limits}
    template = next((text for kind, text in _WANTED.items() if fault["type"].startswith(kind)), None)
    return template.format(**context).replace("'", '"') if template else f"another value ({fault['msg']})"


def _unknown_key(location: Location, model: type[BaseModel]) -> str:
    homes = [home for home, keys in _sections(model) if location[-1] in keys]
    meant = _meant_key(location, model)
    if homes and not (meant and nearest(str(location[-1]), [meant], likeness=0.8)):
        places = [f"under [{home}]" if home else "at the top of the file, before any [section]" for home in homes]
        return f"unknown key here; it belongs {' or '.join(places)}"
    if meant:
        return f'unknown key; did you mean "{meant}"?'
    return f"unknown key; remove it, or use one of {', '.join(_keys(location[:-1], model))}"


def _meant_key(location: Location, model: type[BaseModel]) -> str | None:
    return nearest(str(location[-1]), _keys(location[:-1], model))


def _kinds(annotation: Any) -> Iterator[Any]:
    yield annotation
    for inner in get_args(annotation):
        yield from _kinds(inner)


def _fields(annotation: Any) -> dict[str, Any]:
    models = (kind for kind in _kinds(annotation) if isinstance(kind, type) and hasattr(kind, "model_fields"))
    return next((model.model_fields for model in models), {})


def _annotation(location: Location, model: type[BaseModel]) -> Any:
    annotation: Any = model
    for key in (part for part in location if isinstance(part, str)):
        field = _fields(annotation).get(key)
        annotation = field.annotation if field else None
    return annotation


def _keys(location: Location, model: type[BaseModel]) -> dict[str, Any]:
    return _fields(_annotation(location, model))


def _sections(annotation: Any, name: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    if fields := _fields(annotation):
        yield name, fields
        for key, field in fields.items():
            yield from _sections(field.annotation, f"{name}.{key}".lstrip("."))


def _shown(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)[:80]
