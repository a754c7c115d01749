"""Numbers and durations as people write them. A cell that cannot be read raises an InputError with the fix."""

import math
import re
import unicodedata
from collections.abc import Iterable
from string import ascii_letters

from twin.clock import HOUR_S
from twin.errors import InputError
from twin.tables.grid import StoredNumber
from twin.tables.headings import UNITS

SECONDS_IN = {"s": 1, "min": 60, "h": HOUR_S}

_LARGEST = 1e100  # so that no product overflows
_WITH_UNIT = re.compile(r"(?P<number>[-+]?[\d.,' ]*\d[.,]?(?:e[-+]?\d+)?) ?(?P<unit>[a-z%°]+3?)?\.?")
_PLAIN = re.compile(r"[-+]?(?:\d+(?P<mark>[.,])?\d*|(?P<lead>[.,])\d+)(?:e[-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<group>[.,' ])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}")
_NUMBER = r"\d+(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"([nsew-]?) ?({_NUMBER}) ?°? ?(?:({_NUMBER}) ?['′’] ?)?(?:({_NUMBER}) ?(?:\"|′′|''|”) ?)?([nsew]?)"
)
_STOPWATCH = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_HOURS_MINUTES = re.compile(r"(\d+) ?h ?([0-5]?\d) ?(?:m|min)?")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks of those cells that can be read in one way only, such as 12,5 but not 1,250."""
    marks = set()
    for cell in {cell for cell in cells if not isinstance(cell, StoredNumber)}:
        digits = cell.rstrip(f"{ascii_letters}%° ")
        match = _PLAIN.fullmatch(digits)
        if match and match["mark"] and not _EITHER_WAY.fullmatch(digits):
            marks.add(match["mark"])
    return marks


def parse_number(cell: str, meanings: dict[str, str]) -> tuple[float, str]:
    """The value and the unit beside it. `meanings` says if the mark in 1.250 or 1,250 is "decimal" or "group"."""
    if isinstance(cell, StoredNumber):
        return _in_range(float(cell), cell), ""
    match = _WITH_UNIT.fullmatch(_plain(cell))
    if not match or (match["unit"] and match["unit"] not in UNITS):
        raise _not_a_number(cell)
    digits = match["number"]
    either = _EITHER_WAY.fullmatch(digits)
    if either and either["mark"] not in meanings:
        whole, part = digits.replace(either["mark"], ""), digits.replace(",", ".")
        raise InputError(f'"{cell}" may be {whole} or {float(part):g}; write {whole}, or {digits}0 for the decimal')
    grouped = _GROUPED.fullmatch(digits)
    if grouped and not (either and meanings[either["mark"]] == "decimal"):
        digits = digits.replace(grouped["group"], "")
    if not _PLAIN.fullmatch(digits) or not math.isfinite(value := float(digits.replace(",", "."))):
        raise _not_a_number(cell)
    return _in_range(value, cell), UNITS.get(match["unit"], "")


def _in_range(value: float, cell: str) -> float:
    if abs(value) > _LARGEST:
        raise InputError(f'"{cell}" is too large; give the real number, or leave the cell empty')
    return value


def parse_degrees(cell: str, sides: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds. `sides` has the positive and the negative side's letter."""
    match = _DEGREES.fullmatch(_plain(cell))
    if not match:
        return parse_number(cell, {".": "decimal", ",": "decimal"})[0]
    side = match[1] + match[5]
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4))
    if side not in ("", "-", *sides) or minutes >= 60 or seconds >= 60:
        raise InputError(f'"{cell}" does not fit this column; check that longitude and latitude are not swapped')
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if side in ("-", sides[1]) else 1)


def parse_stopwatch(cell: str, unit: str) -> float | None:
    """Seconds in a duration such as 0:12:30 or 1 h 15, and None for any other form."""
    if worded := _HOURS_MINUTES.fullmatch(_plain(cell)):
        return int(worded[1]) * HOUR_S + int(worded[2]) * 60
    match = _STOPWATCH.fullmatch(cell)
    if not match:
        return None
    first, second = int(match[1]), int(match[2])
    if match[3] or unit in ("h", "h:mm") or (first == 0 and unit not in ("s", "m:ss")):
        return first * HOUR_S + second * 60 + float(match[3] or 0)
    if unit == "m:ss":
        return first * 60 + second
    raise InputError(f'"{cell}" may be hours and minutes, or minutes and seconds; write it as h:mm:ss')


def _plain(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).lower().replace("−", "-")


def _not_a_number(cell: str) -> InputError:
    if cell.startswith("="):
        return InputError(f'the formula "{cell}" has no value yet; open the file in a spreadsheet and save it again')
    if cell.startswith("#"):
        return InputError(f'"{cell}" is a spreadsheet error; correct the formula or type the number')
    return InputError(f'"{cell}" is not a number; write digits only, such as 12.5')
