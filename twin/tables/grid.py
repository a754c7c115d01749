"""From a file to rows of text cells, before any heading is understood."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from twin.errors import InputError

_SEPARATORS = ",;\t|"
_LINE = re.compile(r".*\n|.+")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)


class Row(NamedTuple):
    number: int  # as a spreadsheet would number it
    cells: list[str]


class StoredNumber(str):
    """A number that a workbook holds as a number, so that its point is surely a decimal point."""


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a sheet of a workbook, or a text split at one separator. Empty rows are left out."""

    rows: Iterator[Row]
    sheet: str = ""
    separator: str = ""
    merged: Collection[tuple[int, int]] = ()  # the row and place of each cell that repeats the merged one above it
    hidden_rows: Sequence[int] = ()  # also left out


def text_grids(text: str, path: Path) -> list[Grid]:
    """The text under each separator that it may use; the headings will tell which is right."""
    if text.startswith("%PDF") or text.lstrip().startswith(("<", "{")) or text[:1000].count("\0") > 100:
        raise InputError(f"{path}: this is not a table; save it as CSV or xlsx")
    separators = _SEPARATORS
    if declared := _SEP_LINE.match(text):
        separators, text = declared[1], text[declared.end() :]
    return [Grid(_split(text, separator, path), separator=separator) for separator in separators]


def _split(text: str, separator: str, path: Path) -> Iterator[Row]:
    number, lines = 0, (line[0] for line in _LINE.finditer(text))  # StringIO would hold four bytes for each sign
    try:
        for number, cells in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True), 1):
            if "".join(cells).strip():
                yield Row(number, cells)
    except (csv.Error, ValueError):
        raise InputError(
            f'{path}, row {number + 1}: a cell never ends; close or remove its opening quote (")'
        ) from None
