"""What the JSON forms of problems and plans share, and reading one with its faults in a user's words."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, FiniteFloat, ValidationError

from twin.errors import InputError

FORMAT = 2
_FAULTS_SHOWN = 20


def _as_whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_text(value: Any) -> Any:
    return str(_as_whole(value)) if type(value) in (int, float) else value


# Programs write ids as numbers and counts as 5.0; neither is ambiguous.
Id = Annotated[str, BeforeValidator(_as_text), Field(min_length=1)]
Count = Annotated[int, BeforeValidator(_as_whole)]
Index = Annotated[Count, Field(ge=0)]
Amount = Annotated[FiniteFloat, Field(ge=0)]


class Document(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


Form = TypeVar("Form", bound=Document)


def versioned(path: Path, content: Any, form: type[Form]) -> Form:
    if not isinstance(content, dict):
        raise InputError(f'{path}: expected a JSON object that begins {{"format": {FORMAT}, ...')
    version = content.get("format")
    if isinstance(version, int | float) and version not in range(1, FORMAT + 1):
        fix = "upgrade freight-twin" if version > FORMAT else f"write {FORMAT}"
        raise InputError(f"{path}: format is {version}, but this version reads formats 1 to {FORMAT}; {fix}")
    return validated(path, content, form)


def validated(path: Path, content: Any, form: type[Form]) -> Form:
    try:
        return form.model_validate(content)
    except ValidationError as error:
        faults = [f"{path}: {_describe(fault)}" for fault in error.errors()[:_FAULTS_SHOWN]]
        if error.error_count() > _FAULTS_SHOWN:
            faults.append(f"{path}: and {error.error_count() - _FAULTS_SHOWN} more faults")
        raise InputError(*faults) from None


def load_json(path: Path, text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if repeated := [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]:
            raise InputError(f"{path}: the key {repeated[0]!r} appears twice in one object; keep one")
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place, found = f"line {error.lineno}, column {error.colno}", text[error.pos : error.pos + 20]
        hint = "JSON allows no comments and no comma after a last entry"
        raise InputError(f"{path}, {place}: not valid JSON at {found!r} ({error.msg}); {hint}") from None
    except RecursionError:
        raise InputError(f"{path}: the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{path}: a number has too many digits; shorten it") from None


def _describe(fault: Any) -> str:
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
    key = re.sub(r"(capacity|delivery|pickup)\[0\]$", r"\1", key)  # a plain number was made a list of one
    if fault["type"] == "missing":
        return f"{key} is missing; add it"
    if fault["type"] == "extra_forbidden":
        return f"{key} is not a known key; correct its spelling or remove it"
    wanted = {"model_type": "give an object", "too_short": "give [start, end]", "too_long": "give [start, end]"}
    if fault["type"] == "too_short" and fault["ctx"]["min_length"] == 1:
        return f"{key} is empty; give at least one"
    fix = wanted.get(fault["type"], fault["msg"].replace("Input should be", "give"))
    return f"{key} is {json.dumps(fault['input'], ensure_ascii=False)[:60]}; {fix}"
