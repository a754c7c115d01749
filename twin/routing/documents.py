"""The JSON forms of a problem and a plan, and their faults in a user's words."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, FiniteFloat, ValidationError

from twin.errors import InputError

FORMAT = 2  # a file that needs no more than the keys of format 1 is written as that
_FAULTS_SHOWN = 20

# Programs write ids as numbers and counts as 5.0; neither is ambiguous.
Id = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Field(min_length=1)]
Count = Annotated[int, BeforeValidator(lambda v: int(v) if isinstance(v, float) and v.is_integer() else v)]
Sides = Annotated[list[float | None], Field(min_length=2, max_length=2)]  # null is an open side


class Document(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Amounts = Annotated[list[float | None], BeforeValidator(_listed)]  # one number, or one for each dimension
Matrix = list[list[float | None]]


class WindowsDocument(Document):
    window_s: Sides | None = None
    hard_window_s: Sides | None = None


class StopDocument(WindowsDocument):
    id: Id
    delivery: Annotated[list[float], BeforeValidator(_listed)] = []
    pickup: Annotated[list[float], BeforeValidator(_listed)] = []
    service_s: float = 0
    source: Id | None = Field(None, alias="from")
    place: Count | None = None
    other_windows: list[WindowsDocument] = []
    skills: list[Id] = []
    skip_cost: float | None = None
    depot: Count | None = None
    goods_ready_s: float | None = None


class UnitCostsDocument(Document):
    time_s: float = 0
    distance_m: float = 0
    early_s: float = 0
    late_s: float = 0
    vehicle: float = 0
    duty_s: float = 0
    overtime_s: float = 0
    missed_stop: float = 0


class BreakDocument(Document):
    duration_s: float
    within_s: float | None = None
    windows_s: list[Sides] = []
    unconditional: bool = False


class VehicleDocument(Document):
    """The problem's own keys describe its one type of vehicle, or are the defaults of its `vehicle_types`."""

    name: str = ""
    vehicles: Count = 1
    capacity: Amounts = []
    depot_window_s: Sides = [None, None]
    unit_costs: UnitCostsDocument = Field(default_factory=UnitCostsDocument)
    max_duty_s: float | None = None
    regular_duty_s: float | None = None
    min_paid_s: float = 0
    latest_departure_s: float | None = None
    breaks: list[BreakDocument] = []
    start: Count | None = 0
    end: Count | None = 0
    travel: Count = 0
    skills: list[Id] = []
    reload_places: list[Count] = []
    reload_s: float = 0
    max_distance_m: float | None = None
    max_drive_s: float | None = None
    max_stops: Count | None = None


class PeriodDocument(Document):
    from_s: FiniteFloat
    time_s: Matrix


class TravelDocument(Document):
    time_s: Matrix
    distance_m: Matrix
    periods: list[PeriodDocument] = []


class ProblemDocument(VehicleDocument, TravelDocument):
    format: Count
    stops: list[StopDocument]
    dimensions: list[str] | None = None
    vehicle_types: list[VehicleDocument] = []
    other_travels: list[TravelDocument] = []


class VisitDocument(Document):
    id: Id
    start_s: FiniteFloat
    links: list[str] = []
    window: Annotated[Count, Field(ge=0)] = 0


class HandoverDocument(Document):
    vehicle: Count
    orders: list[Id]
    place: Count
    duration_s: FiniteFloat


class PauseDocument(Document):
    """A reload or a handover at a place, or a break by its number, after so many of the route's stops."""

    after_stops: Annotated[Count, Field(ge=0)]
    start_s: FiniteFloat
    reload_at: Count | None = None
    number: Annotated[Count, Field(ge=0, alias="break")] = 0
    links: list[str] = []
    handover: HandoverDocument | None = None


class RouteDocument(Document):
    vehicle: Count
    depart_s: FiniteFloat
    stops: list[VisitDocument]
    return_links: list[str] = []
    vehicle_type: Annotated[Count, Field(ge=0)] = 0
    pauses: list[PauseDocument] = []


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
    skipped: list[Id] = []


Form = TypeVar("Form", bound=Document)


def parse(path: Path, text: str, form: type[Form]) -> Form:
    return versioned(path, load_json(path, text), form)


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
