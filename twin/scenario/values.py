"""What the scenario's sections are made of: bounded numbers, files and times.

While a file is read, the validation context holds its `folder`. Without a context the values come from Python, so
they may already be seconds.
"""

import datetime as dt
import os
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainSerializer, ValidationInfo

from twin.clock import DAY_S, format_clock_to_second, parse_clock, split_span
from twin.tables import did_you_mean

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Name = Annotated[str, Field(min_length=1, max_length=64)]
Columns = dict[str, str]  # our column name -> the heading in the user's file


class Section(BaseModel):
    # Defaults are validated too, so that spelling one out gives an equal value and the same key in the cache.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, validate_default=True)

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def pick(self, *keys: str) -> dict[str, Any]:
        return {key: getattr(self, key) for key in keys}


def refuse_namesakes(names: list[str], plural: str) -> None:
    """Case does not tell two names apart."""
    uses = Counter(name.casefold() for name in names)
    if twice := [name for name in names if uses[name.casefold()] > 1]:
        raise ValueError(f'two {plural} are named "{twice[0]}"; rename one')


def input_file(value: object, info: ValidationInfo) -> Path:
    if not isinstance(value, str | Path) or not str(value).strip():
        raise ValueError('give the name of a file in quotes, such as "orders.csv"')
    folder = info.context["folder"] if info.context else Path.cwd()
    name = str(value).strip().replace("\\", "/")
    # macOS stores an accent apart from its letter, and the file may have come from there.
    spellings = (name, unicodedata.normalize("NFD", name))
    paths = [folder / os.path.expanduser(spelling) for spelling in spellings]  # noqa: PTH111 (Path's raises on ~x)
    try:
        if found := next((path for path in paths if path.is_file()), None):
            return found.resolve()
        raise ValueError(_why_missing(paths[0]))
    except OSError as error:
        raise ValueError(f"{paths[0]} cannot be opened ({error.strerror}); give a file that you can read") from None


def _input_files(value: object, info: ValidationInfo) -> Path | tuple[Path, ...]:
    files = tuple(input_file(name, info) for name in (value if isinstance(value, list | tuple) and value else [value]))
    return files if len(files) > 1 else files[0]


def _input_patterns(value: object, info: ValidationInfo) -> tuple[Path, ...]:
    """Files, where * and ? in a name stand for any letters and for any one."""
    folder, files = info.context["folder"] if info.context else Path.cwd(), list[Path]()
    for name in value if isinstance(value, list | tuple) and value else [value]:
        if isinstance(name, str) and set(name) & set("*?"):
            pattern = Path(name.strip().replace("\\", "/").replace("[", "[[]"))
            inside = pattern.relative_to(pattern.anchor).as_posix()
            found = sorted(file.resolve() for file in (folder / pattern.anchor).glob(inside) if file.is_file())
            if not found:
                raise ValueError(f'no file matches "{name}"; paths start at the scenario file\'s folder')
            files += found
        else:
            files.append(input_file(name, info))
    return tuple(dict.fromkeys(files))


def _date(value: object) -> str:
    try:
        return dt.date.fromisoformat(str(value)).isoformat()
    except ValueError:
        raise ValueError('give a date such as "2025-05-02"') from None


def _why_missing(path: Path) -> str:
    if path.is_dir():
        return f"{path} is a folder; name the file in it"
    beside = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    fix = did_you_mean(path.name, beside, otherwise="paths start at the scenario file's folder")
    return f"there is no file {path}; {fix}"


def _clock_time(value: object, info: ValidationInfo) -> float:
    if isinstance(value, str | dt.time):
        return parse_clock(str(value))
    if isinstance(value, int | float) and not info.context:
        return value
    raise ValueError('give a time of day in quotes, such as "08:30"')


def _hours(value: object, info: ValidationInfo, *, of_any_day: bool = False) -> tuple[float, float]:
    sides = split_span(value) if isinstance(value, str) else value
    if not isinstance(sides, list | tuple) or len(sides) != 2:
        raise ValueError('give the start and the end in quotes, such as "06:00-21:00"')
    start_s, end_s = (_clock_time(side, info) for side in sides)
    if start_s == end_s:
        raise ValueError('the hours end as they start; for a whole day write "00:00-24:00"')
    end_s += DAY_S * (end_s < start_s)
    if of_any_day and start_s >= DAY_S:
        start_s, end_s = start_s - DAY_S, end_s - DAY_S
    if start_s >= DAY_S or end_s - start_s > DAY_S:
        raise ValueError('the hours must start before 24:00 and last at most a day, such as "22:00-06:00"')
    return start_s, end_s


def _daily_span(value: object, info: ValidationInfo) -> tuple[float, float]:
    return _hours(value, info, of_any_day=True)


def _as_clocks(sides_s: tuple[float, float]) -> list[str]:
    return list(map(format_clock_to_second, sides_s))


InputFile = Annotated[Path, BeforeValidator(input_file)]
InputFiles = Annotated[Path | tuple[Path, ...], BeforeValidator(_input_files)]
InputPatterns = Annotated[tuple[Path, ...], BeforeValidator(_input_patterns)]
Date = Annotated[str, BeforeValidator(_date)]
ClockTime = Annotated[float, BeforeValidator(_clock_time), PlainSerializer(format_clock_to_second, when_used="json")]
Hours = Annotated[tuple[float, float], BeforeValidator(_hours), PlainSerializer(_as_clocks, when_used="json")]
DailySpan = Annotated[tuple[float, float], BeforeValidator(_daily_span), PlainSerializer(_as_clocks, when_used="json")]
