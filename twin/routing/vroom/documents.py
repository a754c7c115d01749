"""The JSON form of a VROOM problem. As in VROOM, unknown keys change nothing."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from pydantic import AliasChoices, BaseModel, ConfigDict, Field

from twin.errors import InputError
from twin.routing.documents import Count, Document

Whole = Annotated[Count, Field(ge=0, lt=2**64)]
Quantity = Annotated[float, Field(ge=0, lt=1e15)]
Span = Annotated[list[Quantity], Field(min_length=2, max_length=2)]
Spans = Annotated[list[Span], Field(min_length=1)]
Priority = Annotated[Count, Field(ge=0, le=100)]
Matrix = list[list[Quantity]]

_MOST_TASKS = 5000
_MOST_VEHICLES = 1000


class Entry(Document):
    model_config = ConfigDict(extra="allow")


class Task(Entry):
    id: Whole
    description: str | None = None
    location: list[float] | None = None
    location_index: Whole | None = None
    setup: Quantity = 0
    service: Quantity = 0
    setup_per_type: dict[str, Quantity] = {}
    service_per_type: dict[str, Quantity] = {}
    time_windows: Spans | None = None


class Job(Task):
    delivery: list[Quantity] = Field([], validation_alias=AliasChoices("delivery", "amount"))
    pickup: list[Quantity] = []
    skills: list[Whole] = []
    priority: Priority = 0


class Shipment(Entry):
    pickup: Task
    delivery: Task
    amount: list[Quantity] = []
    skills: list[Whole] = []
    priority: Priority = 0


class Tariff(Entry):
    fixed: Quantity = 0
    per_hour: Quantity = 3600
    per_task_hour: Quantity = 0
    per_km: Quantity = 0


class Pause(Entry):
    id: Whole
    description: str | None = None
    time_windows: Spans | None = None
    service: Quantity = 0
    max_load: list[Quantity] | None = None


class Vehicle(Entry):
    id: Whole
    description: str | None = None
    profile: str = "car"
    type: str = ""
    start: list[float] | None = None
    end: list[float] | None = None
    start_index: Whole | None = None
    end_index: Whole | None = None
    capacity: list[Quantity] = []
    costs: Tariff = Field(default_factory=Tariff)
    skills: list[Whole] = []
    time_window: Span | None = None
    breaks: list[Pause] = []
    speed_factor: Annotated[float, Field(ge=0.001, le=5)] = 1
    max_tasks: Whole | None = None
    max_travel_time: Quantity | None = None
    max_distance: Quantity | None = None
    steps: list[Any] = []


class Matrices(Entry):
    durations: Matrix
    distances: Matrix | None = None
    costs: Matrix | None = None


class VroomDocument(Entry):
    vehicles: Annotated[list[Vehicle], Field(min_length=1)]
    jobs: list[Job] = []
    shipments: list[Shipment] = []
    matrices: dict[str, Matrices] = {}
    matrix: Matrix | None = None  # the older form of the car's durations
    options: Any = None  # for VROOM's web server


def is_vroom(content: Any) -> bool:
    if not isinstance(content, dict) or "format" in content:
        return False
    return isinstance(content.get("vehicles"), list) or "jobs" in content or "shipments" in content


def refuse_too_many(path: Path, content: dict[str, Any]) -> None:
    """Before the matrices are checked, which takes long in such a file."""
    jobs, shipments, vehicles = (
        len(own) if isinstance(own := content.get(key), list) else 0 for key in ("jobs", "shipments", "vehicles")
    )
    if jobs + 2 * shipments > _MOST_TASKS or vehicles > _MOST_VEHICLES:
        limit = f"{_MOST_TASKS:,} tasks and {_MOST_VEHICLES:,} vehicles"
        raise InputError(f"{path}: the limit is {limit}; split the problem")


def unknown_keys(entry: BaseModel) -> Iterator[str]:
    yield from entry.model_extra or ()
    for name in type(entry).model_fields:
        value = getattr(entry, name)
        for part in value.values() if isinstance(value, dict) else value if isinstance(value, list) else [value]:
            if isinstance(part, BaseModel):
                yield from unknown_keys(part)
