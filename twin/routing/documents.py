"""The JSON forms of a problem and a plan, and their faults in a user's words."""

import json
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, FiniteFloat, ValidationError

from twin.errors import InputError

FORMAT = 1
_FAULTS_SHOWN = 20

# Programs write ids as numbers and counts as 5.0; neither is ambiguous.
Id = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Field(min_length=1)]
Count = Annotated[int, BeforeValidator(lambda v: int(v) if isinstance(v, float) and v.is_integer() else v)]
Sides = Annotated[list[float | None], Field(min_length=2, max_length=2)]  # null is an open side


class Document(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


class StopDocument(Document):
    id: Id
    delivery: float = 0
    pickup: float = 0
    service_s: float = 0
    window_s: Sides | None = None
    hard_window_s: Sides | None = None
    source: Id | None = Field(None, alias="from")


class UnitCostsDocument(Document):
    time_s: float = 0
    distance_m: float = 0
    early_s: float = 0
    late_s: float = 0
    vehicle: float = 0


class ProblemDocument(Document):
    format: Count
    time_s: list[list[float | None]]
    distance_m: list[list[float | None]]
    vehicles: Count
    capacity: float | None
    depot_window_s: Sides
    stops: list[StopDocument]
    unit_costs: UnitCostsDocument


class VisitDocument(Document):
    id: Id
    start_s: FiniteFloat
    links: list[str] = []


class RouteDocument(Document):
    vehicle: Count
    depart_s: FiniteFloat
    stops: list[VisitDocument]
    return_links: list[str] = []


class UnservedDocument(Document):
    id: Id
    reason: str


class PlanDocument(Document):
    format: Count
    objective: FiniteFloat
    routes: list[RouteDocument]
    unserved: list[UnservedDocument] = []
    gap: FiniteFloat | None = None
    breaches: list[str] = []


Form = TypeVar("Form", bound=Document)


def parse(path: Path, text: str, form: type[Form]) -> Form:
    content = _load(path, text)
    if not isinstance(content, dict):
        raise InputError(f'{path}: expected a JSON object that begins {{"format": {FORMAT}, ...')
    version = content.get("format")
    if isinstance(version, int | float) and version != FORMAT:
        fix = "upgrade freight-twin" if version > FORMAT else f"write {FORMAT}"
        raise InputError(f"{path}: format is {version}, but this version reads format {FORMAT}; {fix}")
    try:
        return form.model_validate(content)
    except ValidationError as error:
        faults = [f"{path}: {_describe(fault)}" for fault in error.errors()[:_FAULTS_SHOWN]]
        if error.error_count() > _FAULTS_SHOWN:
            faults.append(f"{path}: and {error.error_count() - _FAULTS_SHOWN} more faults")
        raise InputError(*faults) from None


def _load(path: Path, text: str) -> Any:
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


def _describe(fault: Any) -> str:
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
    if fault["type"] == "missing":
        return f"{key} is missing; add it"
    if fault["type"] == "extra_forbidden":
        return f"{key} is not a known key; correct its spelling or remove it"
    wanted = {"model_type": "give an object", "too_short": "give [start, end]", "too_long": "give [start, end]"}
    fix = wanted.get(fault["type"], fault["msg"].replace("Input should be", "give"))
    return f"{key} is {json.dumps(fault['input'], ensure_ascii=False)[:60]}; {fix}"
