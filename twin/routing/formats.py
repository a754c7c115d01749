"""Reading and writing problem and plan files."""

import json
from dataclasses import asdict
from math import inf, isfinite
from pathlib import Path
from typing import Any

import numpy as np

from twin.arrays import Floats
from twin.errors import InputError
from twin.files import write_json, write_text
from twin.routing.documents import FORMAT, PlanDocument, ProblemDocument, StopDocument, parse
from twin.routing.plan import Plan, Route, Unserved, Visit
from twin.routing.problem import Problem, Stop, UnitCosts, Window
from twin.routing.validation import validate
from twin.routing.vrplib_format import parse_vrplib_problem


def read_problem(path: Path | str) -> Problem:
    """Read the problem JSON or a VRPLIB file; the content tells which."""
    path = Path(path)
    text = _read_text(path)
    if text.lstrip().startswith(("{", "[")) or (path.suffix.lower() == ".json" and "_SECTION" not in text):
        problem = _problem(path, parse(path, text, ProblemDocument))
    else:
        problem = parse_vrplib_problem(path, text)
    validate(problem, str(path))
    return problem


def write_problem(problem: Problem, path: Path | str) -> None:
    """A matrix row or a stop to a line. What is infinite becomes null."""
    lists: dict[str, list[Any]] = {
        "stops": [_stop_content(stop) for stop in problem.stops],
        "time_s": [_finite(row) for row in problem.time_s.tolist()],
        "distance_m": [_finite(row) for row in problem.distance_m.tolist()],
    }
    settings = {
        "format": FORMAT,
        "vehicles": int(problem.vehicles),
        "capacity": _finite([problem.capacity])[0],
        "depot_window_s": _finite(problem.depot_window_s),
        "unit_costs": asdict(problem.unit_costs),
    }
    entries = [f' "{key}": {_dumps(value)}' for key, value in settings.items()]
    for key, rows in lists.items():
        entries.append(f' "{key}": [' + ",".join(f"\n  {_dumps(row)}" for row in rows) + "\n ]")
    write_text(Path(path), "{\n" + ",\n".join(entries) + "\n}\n")


def read_plan(path: Path | str) -> Plan:
    plan = parse(Path(path), _read_text(Path(path)), PlanDocument)
    routes = tuple(
        Route(
            route.vehicle,
            route.depart_s,
            tuple(Visit(visit.id, visit.start_s, tuple(visit.links)) for visit in route.stops),
            tuple(route.return_links),
        )
        for route in plan.routes
    )
    unserved = tuple(Unserved(order.id, order.reason) for order in plan.unserved)
    return Plan(plan.objective, routes, unserved, plan.gap, tuple(plan.breaches))


def write_plan(plan: Plan, path: Path | str) -> None:
    def without_unused(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        optional = "links", "return_links", "gap", "breaches"
        return {key: value for key, value in pairs if key not in optional or value not in (None, ())}

    write_json(Path(path), {"format": FORMAT, **asdict(plan, dict_factory=without_unused)})


def _read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    try:
        text = content.decode(json.detect_encoding(content))  # UTF-8, -16 or -32, with or without a mark
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8 text; save the file as UTF-8") from None
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text


def _problem(path: Path, document: ProblemDocument) -> Problem:
    return Problem(
        _matrix(path, "time_s", document.time_s),
        _matrix(path, "distance_m", document.distance_m),
        document.vehicles,
        inf if document.capacity is None else document.capacity,
        _window(document.depot_window_s),
        tuple(_stop(stop) for stop in document.stops),
        UnitCosts(**document.unit_costs.model_dump()),
    )


def _stop(stop: StopDocument) -> Stop:
    windows = _window(stop.window_s), _window(stop.hard_window_s)
    return Stop(stop.id, stop.delivery, stop.pickup, stop.service_s, *windows, stop.source)


def _window(sides: list[float | None] | None) -> Window:
    start_s, end_s = sides or (None, None)
    return -inf if start_s is None else start_s, inf if end_s is None else end_s


def _matrix(path: Path, name: str, rows: list[list[float | None]]) -> Floats:
    for number, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(f"{path}: {name}[{number}] has {len(row)} entries; give {len(rows)}, one for each row")
    return np.array([[inf if entry is None else entry for entry in row] for row in rows], float)


def _stop_content(stop: Stop) -> dict[str, Any]:
    content = asdict(stop) | {"window_s": _finite(stop.window_s), "hard_window_s": _finite(stop.hard_window_s)}
    source = content.pop("source")
    return content if source is None else content | {"from": source}


def _finite(values: Window | list[float]) -> list[float | None]:
    return [value if isfinite(value) else None for value in values]


def _dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, default=float)
