"""Reading and writing problem and plan files."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from twin.errors import InputError
from twin.files import write_json, write_text
from twin.routing.documents import load_json, validated, versioned
from twin.routing.lilim_text import is_lilim_text, parse_lilim_problem
from twin.routing.plan import Plan
from twin.routing.plan_document import PlanDocument, plan_content, plan_of
from twin.routing.problem import Problem
from twin.routing.problem_document import ProblemDocument, problem_content, problem_of
from twin.routing.validation import validate
from twin.routing.vroom import VroomProblem, is_vroom, translate
from twin.routing.vroom.documents import VroomDocument, refuse_too_many
from twin.routing.vrplib_format import parse_vrplib_problem

_ROW_BY_ROW = "stops", "time_s", "distance_m", "driving_s", "periods", "vehicle_types", "other_travels"
_MAX_FILE_MB = 1000


def read_problem(path: Path | str) -> Problem:
    read = read_any_problem(path)
    return read.problem if isinstance(read, VroomProblem) else read


def read_any_problem(
    path: Path | str, from_vroom: Callable[[VroomDocument], VroomProblem] = translate
) -> Problem | VroomProblem:
    """Our JSON or VROOM's, a VRPLIB file, or one in Solomon's or Li and Lim's layout; the content tells which."""
    path = Path(path)
    parse_it = _parser(path, _read_text(path), from_vroom)
    try:
        read = parse_it()
    except InputError as error:
        raise InputError(*(f"{path}: {fault}" for fault in error.faults)) from None
    validate(read.problem if isinstance(read, VroomProblem) else read, str(path))
    return read


def _parser(
    path: Path, text: str, from_vroom: Callable[[VroomDocument], VroomProblem]
) -> Callable[[], Problem | VroomProblem]:
    """The faults of the function returned do not name the file."""
    if not (text.lstrip().startswith(("{", "[")) or (path.suffix.lower() == ".json" and "_SECTION" not in text)):
        return partial(parse_lilim_problem if is_lilim_text(text) else parse_vrplib_problem, text)
    content = load_json(path, text)
    if is_vroom(content):
        refuse_too_many(path, content)
        return partial(from_vroom, validated(path, content, VroomDocument))
    return partial(problem_of, versioned(path, content, ProblemDocument))


def write_problem(problem: Problem, path: Path | str) -> None:
    """A matrix row or a stop to a line."""
    entries = [
        f' "{key}": [' + ",".join(f"\n  {_dumps(row)}" for row in value) + "\n ]"
        if key in _ROW_BY_ROW
        else f' "{key}": {_dumps(value)}'
        for key, value in problem_content(problem).items()
    ]
    write_text(Path(path), "{\n" + ",\n".join(entries) + "\n}\n")


def read_plan(path: Path | str) -> Plan:
    path = Path(path)
    return plan_of(versioned(path, load_json(path, _read_text(path)), PlanDocument))


def write_plan(plan: Plan, path: Path | str) -> None:
    write_json(Path(path), plan_content(plan))


def _read_text(path: Path) -> str:
    try:
        if path.stat().st_size > _MAX_FILE_MB * 10**6:
            raise InputError(f"{path}: is larger than the limit of {_MAX_FILE_MB:,} MB; split the problem")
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


def _dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, default=float)
