"""Changing cells of the orders' file. Text and xlsx keep their form, and any other file becomes CSV."""

import csv
import io
import re
from typing import Any

import openpyxl
from openpyxl.cell import MergedCell

from twin.errors import InputError
from twin.tables import clean_text
from twin.tables.grid import StoredNumber
from twin.tables.json_rows import json_grids
from twin.tables.numbers import decimal_marks
from twin.tables.text import decode, read_bytes
from twin.tables.workbook import is_workbook, sheet_grids
from twin.tables.write import safe_cell
from twin.workbench.sheet import OrderSheet

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,8})(\.\d{2,8}[1-9]|\.\d)?")  # 8.30 may be a time, and 007 an id


class SheetEditor:
    """Rows go by their numbers in the file as it was read."""

    def __init__(self, sheet: OrderSheet) -> None:
        if sheet.table is None:
            raise InputError(*sheet.faults)
        self._file, self._layout, self._match = sheet.file, sheet.table.layout, sheet.table.match
        self._content, self._places = read_bytes(sheet.file), dict(self._match.places)
        self._table, self._is_xlsx = sheet.table, is_workbook(self._content) and sheet.file.suffix.lower() == ".xlsx"
        self._records = self._read_records()
        self._width = max(len(cells) for cells in (self._match.headings, *(row.cells for row in sheet.rows)))
        self._cells = dict[tuple[int, int], str]()  # by row and place
        self._removed = set[int]()
        self._totals = [int(row[1]) for note in self._layout.notes if (row := re.search(r"(\d+): .* of totals$", note))]
        self.mapping = dict[str, str]()  # what the scenario's `columns` must gain

    def put_at(self, row: int, place: int, text: str) -> None:
        self._cells[row, place] = text if isinstance(text, StoredNumber) else clean_text(text)

    def put(self, row: int, name: str, text: str) -> None:
        """Under our column of this name, which is added if the file lacks it."""
        if name not in self._places and text:
            is_taken = name in (heading.casefold() for heading in self._match.headings)
            heading, self._places[name] = f"{name} (workbench)" if is_taken else name, self._width
            self.put_at(self._layout.header_row, self._width, heading)
            self._width += 1
            self.mapping |= {name: heading} if is_taken or name in self._match.declined else {}
        if name in self._places:
            self.put_at(row, self._places[name], text)

    def put_number(self, row: int, name: str, value: float, unit: str = "") -> None:
        """With the sheet's own decimal mark, since the cells of a column tell how the others are read."""
        own = self._table.texts(name) if self._table.has(name) else []
        digits = f"{value:.6f}".rstrip("0").rstrip(".")
        unit = unit or self._match.units.get(name, "") * any(cell[-1:].isalpha() for cell in own)
        if self._is_xlsx and not unit:
            self.put(row, name, StoredNumber(digits))
            return
        digits += "0" * (len(digits.partition(".")[2]) == 3)  # or they might be thousands
        marks = decimal_marks(own) or decimal_marks(cell for each in self._layout.rows for cell in each.cells)
        self.put(row, name, f"{digits.replace('.', ',') if ',' in marks else digits} {unit}".strip())

    def put_place(self, row: int, lon: float, lat: float) -> None:
        if "coordinates" in self._places:
            self.put(row, "coordinates", f"POINT ({lon:.6f} {lat:.6f})")
        else:
            self.put_number(row, "lon", lon)
            self.put_number(row, "lat", lat)

    def put_window(self, row: int, start: str, end: str) -> None:
        if "window" in self._places and "window_end" not in self._places:
            self.put(row, "window", f"{start}-{end}")
        else:
            self.put(row, "window_start", start)
            self.put(row, "window_end", end)

    def remove(self, row: int) -> None:
        self._removed.add(row)

    def new_row(self, like: int) -> int:
        """It has the date of the row that it is `like`."""
        row = max(self._records) + 1
        self._records[row] = []
        if "date" in self._places:
            self.put(row, "date", "".join(self._records[like][self._places["date"] :][:1]))
        return row

    def saved(self) -> tuple[str, bytes]:
        """The file's new name and content. A row of totals goes, since it would no longer be known as one."""
        self._removed.update(self._totals)
        if self._is_xlsx:
            return self._file.name, self._as_workbook()
        is_plain_text = self._layout.separator and self._file.suffix.lower() != ".gz"
        return self._file.name if is_plain_text else f"{self._file.name.partition('.')[0]}.csv", self._as_text()

    def _read_records(self) -> dict[int, list[str]]:
        """With the titles, the units and whatever else the reader passed over."""
        if is_workbook(self._content):
            grids = sheet_grids(self._content, self._file, too_many_rows=10**6)
            return dict(next(grid for grid in grids if grid.sheet == self._layout.sheet).rows)
        text = decode(self._content, self._file)[0]
        if not self._layout.separator:
            return dict(json_grids(text, self._file)[0].rows)
        return dict(
            enumerate(csv.reader(io.StringIO(text), delimiter=self._layout.separator, skipinitialspace=True), 1)
        )

    def _as_text(self) -> bytes:
        header_row, records = self._layout.header_row, {row: list(cells) for row, cells in self._records.items()}
        repeated = [row for row, cells in records.items() if row > header_row and cells == records[header_row]]
        for row in {row for row, cells in records.items() if row >= header_row and cells}.union(
            row for row, _ in self._cells
        ):
            records[row] += [""] * (self._width - len(records[row]))
        for (row, place), cell in self._cells.items():
            records[row][place] = str(safe_cell(cell))
        records |= dict.fromkeys(repeated, records[header_row])
        line_end, text = "\r\n" if b"\r\n" in self._content else "\n", io.StringIO()
        writer = csv.writer(text, delimiter=self._layout.separator or ",", lineterminator=line_end)
        writer.writerows(cells for row, cells in records.items() if row not in self._removed)
        # Excel needs the mark to read accents, and a file that was plain UTF-8 stays so.
        is_unmarked = (
            self._content.decode("utf-8-sig", "ignore").encode() == self._content and b"\0" not in self._content
        )
        return text.getvalue().encode("utf-8" if is_unmarked else "utf-8-sig")

    def _as_workbook(self) -> bytes:
        """Formulas become their values: nothing here can work them out again, and their readers need the values."""
        book, content = openpyxl.load_workbook(io.BytesIO(self._content), data_only=True), io.BytesIO()
        page = book[self._layout.sheet]
        cleared = {(row, place): "" for row in self._removed for place in range(page.max_column)}
        for (row, place), text in (self._cells | cleared).items():
            _write_cell(page.cell(row, place + 1), text, self._file.name)
        book.save(content)
        return content.getvalue()


def _write_cell(cell: Any, text: str, file_name: str) -> None:
    if isinstance(cell, MergedCell):
        raise InputError(
            f"{file_name}, row {cell.row}: cell {cell.coordinate} is merged; unmerge it in your spreadsheet"
        )
    cell.number_format = "General"
    if isinstance(text, StoredNumber) or _PLAIN_NUMBER.fullmatch(text):
        cell.value = float(text) if "." in text else int(text)
    else:
        cell.value, cell.data_type = text or None, "s" if text else "n"  # or = would begin a formula
