"""The sheets of an xlsx workbook as rows of text cells."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from twin.errors import InputError
from twin.tables.grid import Grid, Row, StoredNumber

MAX_UNPACKED_MB = 200

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAY_ZERO = dt.datetime(1899, 12, 31)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheet_grids(content: bytes, path: Path) -> list[Grid]:
    """Every visible sheet."""
    import openpyxl  # slow to import, and most files are CSV

    if content.startswith(_OLD_OFFICE):
        raise InputError(f"{path}: this is an old .xls workbook, or has a password; save it as plain xlsx or CSV")
    with _reading(path):
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_UNPACKED_MB * 10**6:
            raise InputError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_MB} MB; save the table as CSV")
        values = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
    shown = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    return [Grid(_rows(sheet, formulas[sheet.title], path), sheet=sheet.title) for sheet in shown]


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in any of the zip, XML and value layers
        raise InputError(
            f"{path}: this is not an xlsx workbook, or is damaged; save it again as xlsx or CSV"
        ) from error


def _rows(values: Any, formulas: Any, path: Path) -> Iterator[Row]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state a size smaller than the table
    pairs = enumerate(zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True), 1)
    while True:
        with _reading(path):
            row = next((row for number, pair in pairs if (row := _row(number, *pair))), None)
        if row is None:
            return
        yield row


def _row(number: int, cells: Any, formulas: Any) -> Row | None:
    texts = [_cell_text(cell, formula) for cell, formula in zip(cells, formulas, strict=True)]
    return Row(number, texts) if "".join(texts).strip() else None


def _cell_text(cell: Any, formula: object) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return formula if isinstance(formula, str) and cell.data_type == "n" else ""
    if isinstance(value, dt.datetime) and value.time() == dt.time() and "h" not in cell.number_format.lower():
        return value.date().isoformat()
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        return _time_text(value)
    if isinstance(value, bool | str):
        return str(value)
    if value == int(value):
        padded = re.fullmatch("0+", cell.number_format or "")  # an id shown as 007
        return StoredNumber(str(int(value)).zfill(len(padded[0]) if padded else 0))
    return StoredNumber(f"{value:.2f}" if cell.number_format == "0.00" and round(value, 2) == value else repr(value))


def _time_text(value: dt.date | dt.time | dt.timedelta) -> str:
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, dt.datetime):
        if value.year > 1904:
            return (value + dt.timedelta(seconds=0.5)).strftime("%Y-%m-%d %H:%M:%S")
        value -= _DAY_ZERO  # 24:00 and later are stored as the first days of the calendar
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    return value.isoformat()
