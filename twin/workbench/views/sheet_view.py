"""The orders' sheet, with each fault and warning at its row."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from twin.addresses import Status
from twin.inputs.order_file import MAX_ORDERS
from twin.workbench.state import State

_MAPPING = re.compile(r'columns = \{ (\w+) = "(.*?)" \}')
_AT_A_ROW = re.compile(r'(?:, sheet "[^"]*")?, (?:row|item) (\d+)(?:, column "(.*?)")?: (.*)', re.DOTALL)


class Remark(NamedTuple):
    text: str
    is_fault: bool
    heading: str = ""

    @property
    def mappings(self) -> list[tuple[str, str]]:
        """The columns and their headings, as its fixes propose them."""
        return [pair for pair in _MAPPING.findall(self.text) if pair[1] != "its heading"]


class SheetRow(NamedTuple):
    number: int
    cells: list[str]
    order: str
    remarks: list[Remark]
    is_lost: bool  # its address has no place
    is_doubtful: bool  # it has one, which the user may confirm
    is_left_out: bool


class SheetView(NamedTuple):
    columns: list[tuple[str, str]]  # each of the file's headings, and the name of ours that it was read as
    choices: list[str]
    rows: list[SheetRow]  # those with a remark come first
    remarks: list[Remark]  # on the whole file, and on other inputs
    doubts: int  # faults, and addresses that need a look


@lru_cache(1)
def sheet_view(state: State) -> SheetView:
    sheet = state.sheet
    told = [
        *(Remark(text, True) for text in state.faults),
        *(Remark(text, False) for text in state.warnings if state.is_placed),
    ]
    if not (sheet and sheet.table):
        return SheetView([], [], [], told, len(state.faults))
    by_row, others = _by_row(told, sheet.file.name, sheet.table.layout.header_row)
    located = [] if state.located is None or not state.is_placed else state.located.to_dict("records")
    for order in located:  # the checks tell only the first few of a kind
        if order["row"] not in by_row and (order["lost"] or order["address_status"] == Status.DOUBTFUL):
            by_row[order["row"]] = [
                Remark(order["lost"] or f"is placed at {order['matched_address']}: {order['address_reason']}", False)
            ]
    doubtful = {order["row"] for order in located if order["address_status"] == Status.DOUBTFUL and not order["lost"]}
    lost = {order["row"] for order in located if order["lost"]}
    ids = {} if sheet.orders is None else dict(zip(sheet.orders["row"], sheet.orders["id"], strict=True))
    headings = sheet.table.match.headings
    read_as = sheet.columns_at()
    cells = {number: list[str]() for number in by_row} | dict(sheet.rows)
    if ids and state.scenario and state.scenario.orders.date:  # without the other dates' rows
        cells = {number: cells[number] for number in {*ids, *by_row}}

    def row(number: int) -> SheetRow:
        filled = [*cells[number], *[""] * len(headings)][: len(headings)] if cells[number] else []
        return SheetRow(
            number,
            filled,
            ids.get(number, ""),
            by_row.get(number, []),
            number in lost,
            number in doubtful,
            bool(ids) and number not in ids,
        )

    faulty = {number for number, remarks in by_row.items() if any(remark.is_fault for remark in remarks)}

    def rank(number: int) -> tuple[int, ...]:
        return *(number not in some for some in (faulty, lost, doubtful, by_row)), number

    columns = [(heading, read_as.get(place, "")) for place, heading in enumerate(headings)]
    doubts = len(faulty | lost | doubtful) + sum(remark.is_fault for remark in others)
    return SheetView(
        columns, sorted(sheet.table.columns), list(map(row, sorted(cells, key=rank)[:MAX_ORDERS])), others, doubts
    )


def _by_row(remarks: Iterable[Remark], file_name: str, header_row: int) -> tuple[dict[int, list[Remark]], list[Remark]]:
    by_row, others = dict[int, list[Remark]](), list[Remark]()
    for remark in remarks:
        found = remark.text.startswith(file_name) and _AT_A_ROW.fullmatch(remark.text.removeprefix(file_name))
        if found and int(found[1]) > header_row:
            by_row.setdefault(int(found[1]), []).append(Remark(found[3], remark.is_fault, found[2] or ""))
        else:
            others.append(remark)
    return by_row, others
