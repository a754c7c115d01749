"""Writing tables in which users' text stays text when a spreadsheet opens them."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from twin.files import atomic

# Quotes in front count too, so that taking one off again always restores the text.
_FORMULA = re.compile(r"'*\s*[=+\-@]")
# Negative numbers and SUMO's link ids, such as -2433#6, call nothing, and programs must find them as they are.
_HARMLESS = re.compile(r"-[\w#.]*\d[\w#.]*|-")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def write_csv(frame: pd.DataFrame, path: Path, *, byte_order_mark: bool = False) -> None:
    """Write UTF-8 with booleans as true and false, and a quote (') before any text that would run as a formula.

    Excel on Windows needs the `byte_order_mark` to show accents, while programs may take it for part of a heading.
    """
    encoding = "utf-8-sig" if byte_order_mark else "utf-8"
    safe = frame.copy()
    for name, column in frame.items():
        if pd.api.types.is_bool_dtype(column) or not pd.api.types.is_numeric_dtype(column):
            safe[name] = column.astype(object).map(safe_cell, na_action="ignore")
    with atomic(path) as scratch:
        safe.rename(columns=safe_cell).to_csv(scratch, index=False, encoding=encoding, lineterminator="\n")


def unguard(cell: str) -> str:
    """Undo our own guard, and the `="007"` with which other programs keep an id as text."""
    if cell.startswith("'") and _needs_guard(cell[1:]):
        return cell[1:]
    wrapped = _TEXT_FORMULA.fullmatch(cell) if cell.startswith("=") else None
    return wrapped[1] if wrapped else cell


def _needs_guard(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _HARMLESS.fullmatch(text)


def safe_cell(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if not isinstance(value, str):
        return value
    text = value.replace("\r\n", "\n").replace("\r", "\n")  # a lone return would end the row without being quoted
    return f"'{text}" if _needs_guard(text) else text
