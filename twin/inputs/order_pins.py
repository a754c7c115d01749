"""The van, or the type of van, that an order is pinned to."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from twin.errors import InputError
from twin.tables import Column, Table, mapping_hint, quoted

PIN_COLUMN = Column("vehicle", "pinned_to", may_be_mistyped=False)
_NUMBER = re.compile(r"(?:van |vehicle )?([0-9]{1,6})(?:[.,]0+)?", re.IGNORECASE)


class Vans(NamedTuple):
    """What an order can be pinned to."""

    size: int
    type_names: Sequence[str]

    def pin(self, cell: object) -> int | str | None:
        """A van's number, or a type's name as the scenario spells it."""
        text = "" if pd.isna(cell) else " ".join(str(cell).split())
        if not text:
            return None
        if named := [name for name in self.type_names if name.casefold() == text.casefold()]:
            return named[0]
        if (number := _NUMBER.fullmatch(text)) and 0 < int(number[1]) <= self.size:
            return int(number[1])
        types = f" or one of {quoted(self.type_names)}" if any(self.type_names) else ""
        raise InputError(
            f'"{text}" is not a van of the fleet; give a number from 1 to {self.size}{types}, or leave it empty'
        )


def read_pins(table: Table, vans: Vans | None) -> list[str]:
    """Without `vans` they stay as typed."""
    cells = table.values("vehicle")
    for index, cell in enumerate(cells if vans else ()):
        try:
            cells[index] = str((vans and vans.pin(cell)) or "")
        except InputError as error:
            table.fault(index, "vehicle", f"{error}, or ignore the column with {mapping_hint('vehicle', '')}")
    return cells


def pins_of(orders: pd.DataFrame, vans: Vans) -> list[int | str | None]:
    """A program may have changed the column since it was read."""
    pins, faults = list[int | str | None](), list[str]()
    for order, cell in zip(orders["id"], orders["vehicle"], strict=True):
        try:
            pins.append(vans.pin(cell))
        except InputError as error:
            faults.append(f'orders, the row of "{order}", column "vehicle": {error}')
    if faults:
        raise InputError(*faults)
    return pins
