"""The visible sheets of a workbook as rows of text cells.

Each format has its own library. calamine reads all three, but gives an error cell as an empty one, and shows neither
number formats nor hidden rows. The libraries are imported on use, since they are slow to load and most files are CSV.
"""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from twin.clock import format_stopwatch
from twin.errors import InputError
from twin.tables.grid import Grid, Row, StoredNumber

MAX_UNPACKED_MB = 200

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SHOWN_AS_TEXT = re.compile(r"Err:\d+|#[^\d#]\S*|(\+|0\d|\d+-)\d[-\d ]*|0\d")  # an error, a padded id, a phone number

Merge = tuple[int, int, int]  # the numbers of its first and last row, and its first column's place
_DAY_ZERO, _DAY_ZERO_OF_1904 = dt.datetime(1899, 12, 31), dt.datetime(1904, 1, 1)
_FORMAT_PART = re.compile(r'"[^"]*"|\\.|[-+() 0]')
_SHORTEST_CODE = 5  # digits; a shorter number with a text beside it is an amount with its unit


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def sheet_grids(content: bytes, path: Path, too_many_rows: int) -> list[Grid]:
    """A sheet with `too_many_rows` may be cut off there."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            if content.startswith(_OLD_OFFICE):
                return list(_xls_grids(content))
            archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(part.file_size for part in archive.infolist()) <= MAX_UNPACKED_MB * 10**6:
                is_ods = "content.xml" in archive.namelist()
                return list(_ods_grids(content) if is_ods else _xlsx_grids(content, too_many_rows))
    except Exception as error:  # a damaged workbook fails in any of the zip, XML and value layers
        raise InputError(
            f"{path}: this is not a workbook, is damaged or has a password; save it again as plain xlsx or CSV"
        ) from error
    raise InputError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_MB} MB; save the table as CSV")


def _grid(name: str, texts: Iterable[list[str]], merges: Iterable[Merge], hidden: set[int]) -> Grid:
    """A cell that is merged over several rows stands in each of them."""
    rows = {number: cells for number, cells in enumerate(texts, 1) if "".join(cells).strip()}
    merged = set()
    for first, last, place in merges:
        text = "".join(rows.get(first, [])[place : place + 1])
        for number in filter(rows.__contains__, range(first + 1, last + 1)):
            rows[number] += [""] * (place + 1 - len(rows[number]))
            rows[number][place] = text
            merged.add((number, place))
    shown = (Row(number, cells) for number, cells in rows.items() if number not in hidden)
    return Grid(shown, sheet=name, merged=merged, hidden_rows=sorted(hidden & rows.keys()))


def _xlsx_grids(content: bytes, too_many_rows: int) -> Iterator[Grid]:
    import openpyxl

    # Only the slow, whole workbook has the merges and the hidden rows.
    load_whole = cache(lambda: openpyxl.load_workbook(io.BytesIO(content)))
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
        sheet.reset_dimensions()  # some programs state a size smaller than the table
        top = list(islice(filter(any, sheet.values), too_many_rows))
        if len(top) == too_many_rows:
            yield _grid(sheet.title, ([str(value or "") for value in row] for row in top), [], set())
            continue
        whole = load_whole()[sheet.title]
        texts = ([_xlsx_text(cell, whole) for cell in row] for row in sheet.iter_rows())
        merges = [(merge.min_row, merge.max_row, merge.min_col - 1) for merge in whole.merged_cells.ranges]
        yield _grid(sheet.title, texts, merges, {number for number, row in whole.row_dimensions.items() if row.hidden})


def _xlsx_text(cell: Any, formulas: Any) -> str:
    if cell.value is not None:
        return _stored_text(cell.value, cell.number_format or "")
    # A formula that was never calculated must not pass for an empty cell.
    is_blank = cell.data_type != "n" or not hasattr(cell, "row")
    formula = None if is_blank else formulas.cell(cell.row, cell.column).value
    return str(getattr(formula, "text", formula) or "")


def _xls_grids(content: bytes) -> Iterator[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            value = dt.timedelta(days=value) if value < 3 else xlrd.xldate_as_datetime(value, book.datemode)
        return _stored_text(value, book.format_map[book.xf_list[cell.xf_index].format_key].format_str or "")

    for sheet in book.sheets():
        if not sheet.visibility:
            texts = ([text(cell) for cell in row] for row in sheet.get_rows())
            merges = [(first + 1, last, place) for first, last, place, _ in sheet.merged_cells]
            hidden = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
            yield _grid(sheet.name, texts, merges, hidden)


def _ods_grids(content: bytes) -> Iterator[Grid]:
    import odfdo

    book = odfdo.Document(io.BytesIO(content))
    for sheet in book.body.tables:
        if book.get_table_displayed(sheet.name or ""):
            sheet.rstrip(aggressive=True)  # a formatted sheet is stored with its empty cells out to the edge
            texts, merges, hidden = [], [], set()
            for number, row in enumerate(sheet.iter_rows(), 1):
                texts.append([_ods_text(cell) for cell in row.cells])
                merges += [(number, number + cell.span_area()[1] - 1, at) for at, cell in enumerate(row.cells)]
                if row.get_attribute("table:visibility") in ("collapse", "filter"):
                    hidden.add(number)
            yield _grid(sheet.name or "", texts, merges, hidden)


def _ods_text(cell: Any) -> str:
    shown, value = cell.text_content.strip(), cell.value
    if value is None:
        return shown if cell.children else (cell.formula or "").removeprefix("of:")
    if _SHOWN_AS_TEXT.fullmatch(shown) and not isinstance(value, dt.date | dt.timedelta):
        return shown
    number_format = "h" if ":" in shown else "0.00" if re.fullmatch(r"\d+[.,]\d\d", shown) else ""
    return _stored_text(float(value) if isinstance(value, Decimal) else value, number_format)


def _stored_text(value: Any, number_format: str) -> str:
    if isinstance(value, dt.datetime) and value.time() == dt.time() and "h" not in number_format.lower():
        return value.date().isoformat()
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        return _time_text(value)
    if isinstance(value, bool | str):
        return str(value)
    if value == int(value):
        return _whole_text(int(value), number_format)
    return StoredNumber(f"{value:.2f}" if number_format == "0.00" and round(value, 2) == value else repr(value))


def _whole_text(value: int, number_format: str) -> str:
    """As it is shown, where the format makes it an id such as 007, a postcode or a phone number."""
    parts = _FORMAT_PART.findall(number_format)
    is_picture = "".join(parts) == number_format and value >= 0
    digits = str(value).zfill(parts.count("0") * is_picture)
    if not is_picture or len(digits) != parts.count("0") or len(digits) < _SHORTEST_CODE:
        return StoredNumber(digits)
    figures = iter(digits)
    shown = "".join(next(figures) if part == "0" else part.strip('"\\') for part in parts)
    return StoredNumber(shown) if shown.isdigit() else shown


def _time_text(value: dt.date | dt.time | dt.timedelta) -> str:
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, dt.datetime):
        if value.year > 1904:
            return (value + dt.timedelta(seconds=0.5)).strftime("%Y-%m-%d %H:%M:%S")
        # 24:00 and later are stored as the first days of the workbook's calendar.
        value -= _DAY_ZERO_OF_1904 if value.year == 1904 else _DAY_ZERO
    if isinstance(value, dt.timedelta):
        return format_stopwatch(value.total_seconds())
    return value.isoformat()
