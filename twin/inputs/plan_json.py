"""Our own plan JSON and VROOM's solutions, as the rows of a table."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from twin.clock import DAY_S, HOUR_S
from twin.errors import InputError
from twin.tables import Row, clean_text, read_text

PLAN_FORMAT = 1

_HEADER = Row(0, ["vehicle", "order", "start_s", "depart_s"])
_EARLIEST_TIMESTAMP_S = 365 * DAY_S
_LONGEST_HEAD_START_S = 3 * HOUR_S  # a van that leaves this long before the fleet's hours is not on the same clock

_Id = Annotated[str, Field(coerce_numbers_to_str=True)]
_Seconds = Annotated[float, Field(ge=0, strict=True)]


class _Part(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class _Stop(_Part):
    id: _Id
    start_s: _Seconds | None = None


class _Route(_Part):
    vehicle: _Id | None = None
    depart_s: _Seconds | None = None
    stops: list[_Stop]


class _Plan(_Part):
    routes: list[_Route]


class _VroomStep(_Part):
    type: Literal["start", "job", "pickup", "delivery", "break", "end"]
    id: _Id | None = None
    job: _Id | None = None  # the id's name in early versions
    description: _Id | None = None
    arrival: _Seconds | None = None
    waiting_time: _Seconds = 0


class _VroomRoute(_Part):
    vehicle: _Id
    steps: list[_VroomStep]


class _VroomSolution(_Part):
    routes: list[_VroomRoute]


class _Visit(NamedTuple):
    vehicle: str
    order: str
    start_s: float | None
    depart_s: float | None


def plan_json_rows(
    path: Path, order_ids: Collection[str], work_start_s: float, utc_offset_h: float
) -> tuple[list[Row], list[str]]:
    """A header and one row a stop, numbered through the file; and notes on how its times were read."""
    document = _read_document(path)
    try:
        if any(isinstance(route, dict) and "steps" in route for route in document["routes"]):
            visits = _vroom_visits(_VroomSolution.model_validate(document), order_ids, path)
            shift_s, note = _vroom_shift_s(visits, work_start_s, utc_offset_h)
        else:
            visits, shift_s, note = _own_visits(_Plan.model_validate(document), path), 0, ""
    except ValidationError as error:
        faults = {_place(fault["loc"]): fault["msg"] for fault in error.errors()[:50]}
        raise InputError(*(f"{path}, {place}: {problem}; correct it" for place, problem in faults.items())) from None
    rows = [
        Row(number, [vehicle, order, *("" if time_s is None else repr(time_s + shift_s) for time_s in times_s)])
        for number, (vehicle, order, *times_s) in enumerate(visits, 1)
    ]
    return [_HEADER, *rows], [f"{path}: {note}"] if note else []


def _read_document(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(read_text(path), parse_float=_number)
    except json.JSONDecodeError as error:
        fix = "mend it; JSON has no comments, and no comma after a last item"
        raise InputError(f"{path}, line {error.lineno}: this is not valid JSON ({error.msg}); {fix}") from None
    except RecursionError:
        document = None
    if isinstance(document, dict) and document.get("code") and "error" in document:
        raise InputError(f'{path}: VROOM found no solution ("{document["error"]}"); solve the problem again')
    if not isinstance(document, dict) or not isinstance(document.get("routes"), list):
        raise InputError(f'{path}: there is no list of "routes"; give a plan written by twin, or a VROOM solution')
    if document.get("format", PLAN_FORMAT) not in (PLAN_FORMAT, str(PLAN_FORMAT)):
        raise InputError(
            f"{path}: the plan has format {document['format']}, and this version reads format {PLAN_FORMAT}; "
            "upgrade freight-twin"
        )
    return document


def _number(text: str) -> float:
    """The id 7.0 is the id 7."""
    return int(float(text)) if float(text).is_integer() else float(text)


def _place(location: tuple[int | str, ...]) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _check_one_route_each(vehicles: list[str], path: Path) -> None:
    if twice := [vehicle for number, vehicle in enumerate(vehicles) if vehicle in vehicles[:number]]:
        raise InputError(f'{path}: vehicle "{twice[0]}" has two routes; give each route its own vehicle')


def _own_visits(plan: _Plan, path: Path) -> list[_Visit]:
    vehicles = [route.vehicle or str(number) for number, route in enumerate(plan.routes, 1)]
    _check_one_route_each(vehicles, path)
    return [
        _Visit(vehicle, stop.id, stop.start_s, route.depart_s)
        for vehicle, route in zip(vehicles, plan.routes, strict=True)
        for stop in route.stops
    ]


def _vroom_visits(solution: _VroomSolution, order_ids: Collection[str], path: Path) -> list[_Visit]:
    _check_one_route_each([route.vehicle for route in solution.routes], path)
    tasks = [
        (route, step) for route in solution.routes for step in route.steps if step.type in ("job", "pickup", "delivery")
    ]
    orders = _vroom_orders([step for _, step in tasks], order_ids)
    return [
        _Visit(
            route.vehicle,
            order,
            None if step.arrival is None else step.arrival + step.waiting_time,
            route.steps[0].arrival if route.steps[0].type == "start" else None,
        )
        for (route, step), order in zip(tasks, orders, strict=True)
    ]


def _vroom_orders(steps: list[_VroomStep], order_ids: Collection[str]) -> list[str]:
    """VROOM's ids are integers, so orders with other ids are named by `description`. One way holds for all steps."""
    numbered = [order for order in order_ids if order.isascii() and order.isdigit()]
    padded = {order.lstrip("0") or "0": order for order in numbered}  # 7 is the order 007
    numbers = [step.id or step.job or "" for step in steps]
    by_id = [number if number in order_ids else padded.get(number, number) for number in numbers]
    by_description = [clean_text(step.description or "") or order for step, order in zip(steps, by_id, strict=True)]
    return max(by_description, by_id, key=lambda orders: sum(order in order_ids for order in orders))


def _vroom_shift_s(visits: list[_Visit], work_start_s: float, utc_offset_h: float) -> tuple[float, str]:
    """What to add to VROOM's times, which count from wherever the problem's author chose."""
    times_s = [time for visit in visits for time in (visit.start_s, visit.depart_s) if time is not None]
    first_s = min(times_s, default=work_start_s)
    if first_s >= _EARLIEST_TIMESTAMP_S:
        offset_s = utc_offset_h * HOUR_S
        midnight_s = (first_s + offset_s) // DAY_S * DAY_S
        return offset_s - midnight_s, f"timestamps are read as times of day at UTC{utc_offset_h:+g}"
    if first_s < work_start_s and (first_s == 0 or first_s < work_start_s - _LONGEST_HEAD_START_S):
        return work_start_s, "times are read as seconds after the start of the fleet's hours"
    return 0, ""
