"""Frames and dicts from a program, read by the rules for the files that they stand for."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from numbers import Integral
from pathlib import Path
from typing import Any

import pandas as pd

from twin.clock import format_stopwatch
from twin.errors import InputError
from twin.files import scratch_folder
from twin.scenario.reading import Settings, validate
from twin.scenario.toml_file import TomlFile


@contextmanager
def as_file(frame: pd.DataFrame, name: str) -> Iterator[Path]:
    """A message then names the argument, and a row as a spreadsheet would number it."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name}: give a pandas DataFrame, not {type(frame).__name__}")
    table = pd.DataFrame(frame.to_crs(4326) if getattr(frame, "crs", None) else frame)
    with scratch_folder() as folder:
        with_index(table).map(_as_typed).convert_dtypes().to_csv(file := folder / f"{name}.csv", index=False)
        try:
            yield file
        except InputError as error:
            raise InputError(*(fault.replace(str(file), name) for fault in error.faults)) from None


def with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """The named levels of its index become columns."""
    return frame.reset_index([level for level in frame.index.names if level is not None and level not in frame])


def _as_typed(cell: Any) -> Any:
    if isinstance(cell, timedelta):
        return format_stopwatch(cell.total_seconds())
    return ", ".join(map(str, cell)) if isinstance(cell, list | tuple | set | frozenset) else cell


def count_from(count: object, argument: str, least: int) -> int:
    if not isinstance(count, Integral) or int(count) < least:
        raise InputError(f"{argument}: give a whole number of at least {least}, not {count!r}")
    return int(count)


def keys_from(keys: object, argument: str) -> dict[str, Any]:
    if not isinstance(keys, Mapping | None):
        raise InputError(f"{argument}: give a dict of the scenario's keys, not {keys!r}")
    return dict(keys or {})


def settings_from(model: type[Settings], keys: Mapping[str, Any], argument: str) -> Settings:
    return validate(model, dict(keys), TomlFile(Path(argument), dict(keys), {}))
