"""Finding the table in a file: its sheet or separator, its header, and the rows that hold data."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from twin.errors import InputError
from twin.tables.faults import name_rows
from twin.tables.grid import Grid, Row, text_grids
from twin.tables.headings import CURRENCIES, UNITS, Column, Match, match_headings, quoted
from twin.tables.json_rows import holds_json, json_grids
from twin.tables.text import clean_text, decode, read_bytes
from twin.tables.workbook import is_workbook, sheet_grids

_HEADER_SEARCH_ROWS = 50
_TOTAL = re.compile(r"(grand )?totals?:?|sum[a]?:?|razem:?|summe:?|gesamt:?", re.IGNORECASE)
_UNREAD_UNITS = "$ € £ ¥ ₹ zł % ° deg degrees text"  # they may stand in a row of units, and convert nothing


@dataclass
class Layout:
    source: str  # the file, and its sheet if it has several
    separator: str  # "" in a workbook
    header_row: int
    match: Match
    rows: list[Row]
    row_word: str
    faults: list[tuple[int, str]] = field(default_factory=list)  # row and problem
    notes: list[str] = field(default_factory=list)
    merged: Collection[tuple[int, int]] = ()  # as in a Grid
    sheet: str = ""


@dataclass(frozen=True)
class _Candidate:
    grid: Grid
    header: Row
    match: Match
    below: list[Row]  # the rows under the header that the search has already taken from the grid

    @property
    def score(self) -> tuple[int, int]:
        return _score(self.match)


def find_table(path: Path, columns: Sequence[Column], mapping: Mapping[str, str], max_rows: int) -> Layout:
    content = read_bytes(path)
    text, notes = ("", []) if is_workbook(content) else decode(content, path)
    is_json = holds_json(text)
    if is_workbook(content):
        grids = sheet_grids(content, path, too_many_rows=max_rows + _HEADER_SEARCH_ROWS + 1)
    else:
        grids = json_grids(text, path) if is_json else text_grids(text, path)
    best = _choose([found for grid in grids if (found := _find_header(grid, columns, mapping))], path)
    source = f'{path}, sheet "{best.grid.sheet}"' if best.grid.sheet and len(grids) > 1 else str(path)
    rows = list(islice(chain(best.below, best.grid.rows), max_rows + 1))
    if len(rows) > max_rows:
        raise InputError(f"{source}: has more than the limit of {max_rows:,} rows; keep only those that you need")
    row_word = "item" if is_json else "row"
    rows = [row for row in rows if row.cells != best.header.cells]  # joined exports repeat their header
    if hidden := [number for number in best.grid.hidden_rows if number > best.header.number]:
        why = f"left out {len(hidden):,} that the sheet hides; to use all rows, clear its filter or unhide them"
        notes.append(f"{source}, {name_rows(hidden)}: {why}")
    layout = Layout(source, best.grid.separator, best.header.number, best.match, rows, row_word, [], notes)
    layout.merged, layout.sheet = best.grid.merged, best.grid.sheet
    if layout.separator:
        _drop_misshapen(layout, ends_in_newline=text.endswith("\n"))
    else:
        _drop_side_notes(layout)
    _take_units_row(layout)
    _drop_total_row(layout)
    return layout


def _score(match: Match) -> tuple[int, int]:
    return match.recognised, sum(map(bool, match.headings))


def _find_header(grid: Grid, columns: Sequence[Column], mapping: Mapping[str, str]) -> _Candidate | None:
    """The row near the top that names the most columns."""
    top = list(islice(grid.rows, _HEADER_SEARCH_ROWS))
    if not top:
        return None
    matches = [match_headings([clean_text(cell) for cell in row.cells], columns, mapping) for row in top]
    # A single known word says little, as it may be a value; then the first full row is as good a guess.
    place = max(range(len(top)), key=lambda index: matches[index].recognised)
    if matches[place].recognised < 2:
        place = max(range(len(top)), key=lambda index: _score(matches[index])[1])
    return _Candidate(grid, top[place], matches[place], top[place + 1 :])


def _choose(candidates: list[_Candidate], path: Path) -> _Candidate:
    if not candidates:
        raise InputError(f"{path}: the file is empty; save or export it again")
    best = max(candidates, key=lambda candidate: candidate.score)
    if not best.grid.sheet or not best.match.places:
        return best
    alike = [other for other in candidates if other.match.places.keys() == best.match.places.keys()]
    filled = [other for other in alike if other.below]
    if len(filled) > 1:
        sheets = quoted([other.grid.sheet for other in filled])
        raise InputError(f"{path}: the sheets {sheets} each hold such a table; hide or remove all but one")
    return filled[0] if filled else best


def _named_width(layout: Layout) -> int:
    return max((place + 1 for place, heading in enumerate(layout.match.headings) if heading), default=0)


def _drop_side_notes(layout: Layout) -> None:
    named = [place for place, heading in enumerate(layout.match.headings) if heading]
    layout.rows = [row for row in layout.rows if any(row.cells[at].strip() for at in named if at < len(row.cells))]


def _drop_misshapen(layout: Layout, *, ends_in_newline: bool) -> None:
    """Report rows whose cells cannot be trusted to stand under their headings."""
    width, named = len(layout.match.headings), _named_width(layout)
    lengths = [len(row.cells) for row in layout.rows]
    # Under commas, even an empty extra cell may have been pushed out by a decimal comma.
    strict = layout.separator == "," and set(lengths) != {width + 1}
    problems = {}
    for number, cells in layout.rows:
        if any("\n" in cell and cell.count(layout.separator) >= max(named - 1, 1) for cell in cells):
            problems[number] = 'a quote (") opens here and swallows the rows below; close or remove it'
        elif "".join(cells[named:]).strip() or (strict and len(cells) > width):
            problems[number] = (
                f"has {len(cells)} cells under {named} headings; "
                f"remove the extra ones, or put quotes around a value that contains {layout.separator!r}"
            )
    if not ends_in_newline and lengths and lengths[-1] < named <= min(lengths[:-1], default=0):
        cut_off = f"has only {lengths[-1]} of {named} cells, so the file looks cut off; complete the row"
        problems.setdefault(layout.rows[-1].number, cut_off)
    layout.faults += problems.items()
    layout.rows = [row for row in layout.rows if row.number not in problems]


def _take_units_row(layout: Layout) -> None:
    """A row of units under the header belongs to the header."""
    cells = [clean_text(cell).strip("()[]-– ").lower() for cell in layout.rows[0].cells] if layout.rows else []
    units = [UNITS.get(cell.replace(":", ""), "") for cell in cells]
    others = {cell for cell, unit in zip(cells, units, strict=True) if not unit}
    if not cells or not others <= {"", *_UNREAD_UNITS.split(), *CURRENCIES.split()}:
        return
    for name, place in layout.match.places.items():
        if place < len(units) and units[place]:
            layout.match.units[name] = units[place]
    layout.notes.append(f"{layout.source}, row {layout.rows.pop(0).number}: read as the columns' units")


def _drop_total_row(layout: Layout) -> None:
    """A last row is a total if it says so and its numbers are sums: a customer may be called Total, too."""
    if len(layout.rows) < 2:
        return
    *above, last = layout.rows
    if not any(_TOTAL.fullmatch(cell.strip()) for cell in last.cells):
        return
    totals = {place: value for place, cell in enumerate(last.cells) if (value := _rough_number(cell))}
    sums = {at: sum(_rough_number(row.cells[at]) for row in above if at < len(row.cells)) for at in totals}
    if totals and all(math.isclose(sums[place], total, rel_tol=1e-3) for place, total in totals.items()):
        layout.notes.append(f"{layout.source}, row {layout.rows.pop().number}: left out as a row of totals")


def _rough_number(cell: str) -> float:
    try:
        return float("".join(cell.split()).rstrip("%").replace(",", "."))
    except ValueError:
        return 0
