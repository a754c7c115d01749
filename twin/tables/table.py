"""The one table reader: typed columns out, and every fault collected with its row and column."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy, deepcopy
from dataclasses import replace
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.errors import InputError
from twin.tables.faults import MAX_FAULTS_PER_COLUMN, TableFault, fault_messages, name_rows
from twin.tables.grid import Row, StoredNumber
from twin.tables.headings import Column, match_headings, missing_columns, mistyped_columns, quoted
from twin.tables.layout import Layout, find_table
from twin.tables.numbers import SECONDS_IN, decimal_marks, parse_degrees, parse_number, parse_stopwatch
from twin.tables.suggest import did_you_mean
from twin.tables.text import clean_text
from twin.tables.times import clock_reader, day_numbers
from twin.tables.write import unguard

_NO_VALUE = ("", "-", "–", "—")


class Table:
    """A table's cells by column name. Each reader gives one value a row: NaN if it is blank or at fault."""

    def __init__(self, layout: Layout, columns: Sequence[Column]) -> None:
        self.row_word = layout.row_word
        self.source, self.match, self.notes = layout.source, layout.match, layout.notes
        self.rows = np.array([row.number for row in layout.rows], dtype=np.int64)
        self.layout = layout
        self.columns = {column.name: column for column in columns}
        self._required: set[str] = set()
        self._incomplete = False
        self._numeric = [column.name for column in columns if column.numeric]
        self._cells: dict[str, list[str]] = {}
        self._header_faults: list[TableFault] = []
        self._faults = [TableFault(row, "", problem) for row, problem in layout.faults]
        self._at_fault: set[tuple[int, str]] = set()
        for problem in (*self.match.faults, *mistyped_columns(self.match, columns)):
            self.header_fault(problem)
        self.require(*(column.name for column in columns if column.required))

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return name in self.match.places

    def heading(self, name: str) -> str:
        return self.match.headings[self.match.places[name]] if self.has(name) else name

    def unused(self) -> dict[str, list[str]]:
        """The cells of the columns that were not recognised, by heading."""
        return {heading: self.cells_at(place) for place, heading in self.match.free().items()}

    def adopt(self, name: str, fits: Callable[[list[str]], bool]) -> bool:
        """Match a deferred column to a heading that it goes by, if the cells with a value fit. Say if it has one."""
        column = self.columns[name]
        ranked = [(rank, at) for at, text in self.match.free().items() if (rank := column.rank(text)) is not None]
        for _, place in sorted(ranked):
            filled = [cell for cell in self.cells_at(place) if cell not in _NO_VALUE]
            if self.match.lacks(name) and filled and fits(filled):
                self.use(name, self.match.headings[place])
        return self.has(name)

    def use(self, name: str, heading: str) -> None:
        """Match a column to one of the unused headings."""
        self.match.take(name, next(place for place, free in self.match.free().items() if free == heading))
        self._cells.pop(name, None)

    def forget(self, name: str) -> None:
        """Undo a column's match, as its cells show that the heading means something else."""
        del self.match.places[name]
        self._cells.pop(name, None)

    def require(self, *names: str, otherwise: str = "") -> None:
        """From now on, these columns must be there and filled in. `otherwise` names what may stand in for them."""
        self._required.update(names)
        absent = [name for name in names if not self.has(name)]
        self._incomplete |= bool(absent)
        if unreported := [name for name in absent if name not in self.match.reported]:
            self.match.reported.update(unreported)
            self.header_fault(missing_columns(unreported, list(self.unused())) + (otherwise and f"; or {otherwise}"))
        for name in names:
            self.faults([not cell for cell in self.texts(name)], name, "is empty; fill it in or remove the row")

    def leave_out(self, unwanted: Bools, why: str) -> None:
        """Drop these rows and their faults, with a note. Values that were read before still include them."""
        if not unwanted.any():
            return
        rows = set(self.rows[unwanted].tolist())
        self.notes.append(f"{self.source}, {name_rows(sorted(rows), self.row_word)}: {why}")
        self._faults = [fault for fault in self._faults if fault.row not in rows]
        self.layout.rows = list(compress(self.layout.rows, ~unwanted))
        self._cells = {name: list(compress(cells, ~unwanted)) for name, cells in self._cells.items()}
        self.rows = self.rows[~unwanted]

    def part(self, indices: Ints) -> "Table":
        """A table of these rows, with the columns and the faults found so far. Reading it leaves this one alone."""
        part, picked = copy(self), indices.tolist()
        part.rows, part.match, part.notes = self.rows[indices], deepcopy(self.match), list(self.notes)
        part.layout = replace(self.layout, rows=[self.layout.rows[index] for index in picked], match=part.match)
        part._cells = {name: [cells[index] for index in picked] for name, cells in self._cells.items()}
        others = set(np.delete(self.rows, indices).tolist()) if self._faults else set()
        part._faults = [fault for fault in self._faults if fault.row not in others]
        part._header_faults, part._at_fault = list(self._header_faults), set(self._at_fault)
        part._required = set(self._required)
        return part

    def derive(self, name: str, origin: str, cells: list[str]) -> None:
        """Add a column made from `origin`, whose heading its faults will name."""
        self.match.take(name, self.match.places[origin])
        self.match.units[name] = self.match.units[origin]
        self._cells[name] = cells

    def texts(self, name: str) -> list[str]:
        if name not in self._cells:
            self._cells[name] = self.cells_at(self.match.places[name]) if self.has(name) else [""] * len(self)
        return self._cells[name]

    def values(self, name: str) -> list[str]:
        """As `texts`, with "" for a dash."""
        return ["" if cell in _NO_VALUE else str(cell) for cell in self.texts(name)]

    def given(self, name: str) -> Bools:
        return np.array([cell not in _NO_VALUE for cell in self.texts(name)], dtype=bool)

    def amounts(self, name: str) -> Floats:
        """Numbers of 0 or more, all in one unit."""
        meanings = self._mark_meanings(name)
        unit_of: dict[str, str] = {}

        def read(cell: str) -> float:
            value, unit_of[cell] = parse_number(cell, meanings)
            return value

        values = self.parse(name, read)
        units = np.array([unit_of.get(cell, "") for cell in self.texts(name)], dtype=str)
        headed = self.match.units.get(name, "")
        unit = self.match.units[name] = headed or next(filter(None, units.tolist()), "")
        # Beside "1.2 t" or "5 %", a bare number may be in another unit; beside "80 kg" it hardly is.
        alike = (units == unit) | ((units == "") & bool(headed or unit == "kg"))
        self.faults(~alike & (values > 0), name, f"{{cell}} is not in {unit} like the rest; use one unit in the column")
        place = self.match.places.get(name)
        is_merged = np.array([(row, place) in self.layout.merged for row in self.rows.tolist()], dtype=bool)
        shared = "{cell} is merged over several rows, and may be their total; unmerge it and give each row its amount"
        self.faults(is_merged & (values > 0), name, shared)
        return self._not_negative(name, values)

    def durations_s(self, name: str, *, bare_unit: str = "") -> Floats:
        """Durations. A bare number is in its heading's unit, or else in `bare_unit`."""
        meanings = self._mark_meanings(name)
        heading_unit = self.match.units.get(name, "")
        column_unit = heading_unit if heading_unit in SECONDS_IN else bare_unit

        def read(cell: str) -> float:
            if (seconds := parse_stopwatch(cell, heading_unit or bare_unit)) is not None:
                return seconds
            value, unit = parse_number(cell, meanings)
            if (unit or column_unit) not in SECONDS_IN:
                raise InputError(f'"{cell}" has no unit of time; end the heading with (s) or (min), or write h:mm:ss')
            return value * SECONDS_IN[unit or column_unit]

        return self._not_negative(name, self.parse(name, read))

    def clocks_s(self, name: str, *, like: Sequence[str] = ()) -> Floats:
        """Seconds after midnight, without the date. The columns in `like` help to tell how times are written."""
        unit = self.match.units.get(name, "")
        alike = [other for other in (name, *like) if self.match.units.get(other, "") == unit]
        return self.parse(name, clock_reader((cell for other in alike for cell in self.texts(other)), unit))

    def days(self, *names: str) -> list[Floats]:
        """For each column, the day number of the cells that have a date."""
        dated = [name for name in names if self.match.units.get(name) not in SECONDS_IN]
        days = day_numbers(cell for name in dated for cell in self.texts(name))
        return [np.array([days.get(cell, math.nan) for cell in self.texts(name)], dtype=float) for name in names]

    def places(self, lon: str, lat: str) -> tuple[Floats, Floats]:
        """Longitudes and latitudes, in degrees."""
        lons = self.parse(lon, lambda cell: parse_degrees(cell, "ew"))
        lats = self.parse(lat, lambda cell: parse_degrees(cell, "ns"))
        degrees = "give WGS 84 degrees, such as 19.9372 and 50.0614"
        self.faults(abs(lons) > 180, lon, f"{{cell}} is not a longitude; {degrees}")
        self.faults((abs(lats) <= 180) & (abs(lats) > 90), lat, "{cell} is not a latitude; are lon and lat swapped?")
        self.faults(abs(lats) > 180, lat, f"{{cell}} is not a latitude; {degrees}")
        return lons, lats

    def parse(self, name: str, read: Callable[[str], float]) -> Floats:
        """Apply `read` to each cell that has a value; an InputError from it becomes that cell's fault."""
        values = np.full(len(self), math.nan)
        parsed: dict[tuple[type, str], float] = {}
        for index, cell in enumerate(self.texts(name)):
            if not cell or (cell in _NO_VALUE and name not in self._required):
                continue
            try:
                if (key := (type(cell), cell)) not in parsed:
                    parsed[key] = read(cell)
                values[index] = parsed[key]
            except InputError as error:
                self.fault(index, name, str(error))
        return values

    def fault(self, index: int, name: str, problem: str) -> None:
        """Record a cell's first fault; later ones would only follow from it."""
        row = int(self.rows[index])
        if (row, name) not in self._at_fault:
            self._at_fault.add((row, name))
            self._faults.append(TableFault(row, self.heading(name), problem))

    def faults(self, wrong: Bools | Sequence[bool], name: str, problem: str) -> None:
        """Record a fault wherever `wrong` is true. `{cell}` in the problem stands for the cell's text."""
        for index in np.flatnonzero(wrong).tolist():
            self.fault(index, name, problem.replace("{cell}", f'"{self.texts(name)[index]}"'))

    def unknown_ids(self, name: str, wrong: Sequence[bool], ids: Collection[str], *, otherwise: str) -> None:
        """Record a fault, with the nearest id, wherever a cell names an order that does not exist."""
        for count, index in enumerate(np.flatnonzero(wrong).tolist()):
            cell = self.texts(name)[index]
            # Searching thousands of ids for faults that are never shown would take minutes.
            fix = did_you_mean(cell, ids if count < MAX_FAULTS_PER_COLUMN else (), otherwise=otherwise)
            self.fault(index, name, f'no order has the id "{cell}"; {fix}')

    def has_fault(self, words: str) -> bool:
        return any(words in fault.problem for fault in self._faults)

    def header_fault(self, problem: str) -> None:
        self._header_faults.append(TableFault(self.layout.header_row, "", problem))

    def repeats(self, keys: Iterable[Any]) -> list[tuple[int, int]]:
        """The index of each row whose key came before, with the number of the row that had it first."""
        first: dict[Any, int] = {}
        earliest = [first.setdefault(key, index) for index, key in enumerate(keys)]
        return [(index, int(self.rows[other])) for index, other in enumerate(earliest) if other != index]

    def check(self) -> None:
        """Raise all faults found so far. While a required column is missing, those of rows would mislead."""
        faults = self._header_faults + ([] if self._incomplete else self._faults)
        if faults:
            raise InputError(*fault_messages(faults, self.source, self.row_word))

    def frame(self, columns: Mapping[str, Any]) -> pd.DataFrame:
        """The checked result, with each row's number. `attrs["notes"]` says what was assumed or left out."""
        self.check()
        typed = {
            name: pd.Series([str(cell) for cell in values], dtype=str) if isinstance(values, list) else values
            for name, values in columns.items()
        }
        frame = pd.DataFrame({**typed, "row": self.rows})
        unused = list(self.match.free().values())
        notes = [*self.notes, f"{self.source}: columns not used: {quoted(unused)}"] if unused else self.notes
        frame.attrs["notes"] = list(dict.fromkeys(notes))
        return frame

    def faulty_rows(self) -> list[int]:
        """With those whose cells could not be put under the headings."""
        return sorted({fault.row for fault in self._faults})

    def frame_of_sound_rows(self, columns: Mapping[str, Any], things: str) -> pd.DataFrame:
        """As `frame`, for a log: rows at fault are left out with a note, unless they are most of the file."""
        bad = self.faulty_rows()
        total = len(set(self.rows.tolist()).union(bad))
        reasons = Counter(fault.reason for fault in {fault.row: fault for fault in reversed(self._faults)}.values())
        if bad and 2 * len(bad) <= total and not self._header_faults:
            first = min(self._faults, key=lambda fault: fault.row)
            self.notes.append(
                f"{self.source}, {name_rows(bad, self.row_word)}: left out {len(bad):,} of {total:,} {things} as "
                f"faulty ({self.row_word} {first.row}{first.column}: {first.problem.partition(';')[0]})"
            )
            self._faults = []
        frame = self.frame(columns)
        frame.attrs["set_aside"] = dict(reasons.most_common())
        return frame[~frame["row"].isin(bad)].reset_index(drop=True)

    def frame_with_reasons(self, columns: Mapping[str, Any]) -> pd.DataFrame:
        """As `frame`, with every row of the file. One at fault has its first fault as its `reason`."""
        reasons = {fault.row: f"{fault.heading} {fault.problem}".strip() for fault in reversed(self._faults)}
        self._faults = []
        frame = self.frame(columns).set_index("row")
        every = frame.reindex(frame.index.union(pd.Index(list(reasons), dtype=np.int64))).reset_index(names="row")
        return every.assign(reason=[reasons.get(row, "") for row in every["row"].tolist()])

    def cells_at(self, place: int) -> list[str]:
        cells = (row.cells[place] if place < len(row.cells) else "" for row in self.layout.rows)
        return [cell if isinstance(cell, StoredNumber) else unguard(clean_text(cell)) for cell in cells]

    def _not_negative(self, name: str, values: Floats) -> Floats:
        self.faults(values < 0, name, "{cell} is negative; give 0 or more")
        return values

    @cached_property
    def _file_marks(self) -> set[str]:
        # Ids and times such as 1.2 and 08.30 say nothing about decimals, so only columns of numbers count.
        return decimal_marks(cell for name in self._numeric for cell in self.texts(name))

    def _mark_meanings(self, name: str) -> dict[str, str]:
        """What the mark in 1.250 or 1,250 means here, as far as the column or else the file shows it."""
        column_marks = decimal_marks(self.texts(name))
        marks = column_marks or self._file_marks
        under_commas = self.layout.separator == ","
        if marks == {","}:
            return {",": "decimal", ".": "group"}
        if marks == {"."}:
            # Coordinates are often pasted with points into a sheet whose own numbers have commas.
            return {".": "decimal", ",": "group"} if column_marks or under_commas else {".": "decimal"}
        return {".": "decimal"} if under_commas and not marks else {}


def read_table(
    path: str | Path, columns: Sequence[Column], mapping: Mapping[str, str] | None, *, max_rows: int
) -> Table:
    """Read text, a workbook or GeoJSON. `mapping` gives the file's heading for a column, or "" if it has none."""
    table = Table(find_table(Path(path), columns, mapping or {}, max_rows), columns)
    if not table.match.places and any(column.required for column in columns):
        table.check()
    return table


def table_from_rows(path: Path, rows: list[Row], columns: Sequence[Column], *, max_rows: int, row_word: str) -> Table:
    """A table from a header and rows taken out of another format, so that they get the same checks."""
    header, *body = rows
    if len(body) > max_rows:
        raise InputError(f"{path}: has more than the limit of {max_rows:,} entries; keep only those that you need")
    layout = Layout(str(path), ",", header.number, match_headings(header.cells, columns, {}), body, row_word)
    return Table(layout, columns)
