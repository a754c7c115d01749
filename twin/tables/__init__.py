"""Reading tables and text as people save them, and writing tables that are safe to open."""

from twin.tables.grid import Row
from twin.tables.headings import Column, mapping_hint, missing_column, quoted
from twin.tables.numbers import parse_number
from twin.tables.suggest import did_you_mean, nearest
from twin.tables.table import Table, read_table, table_from_rows
from twin.tables.text import clean_text, first_sign, read_text
from twin.tables.write import write_csv

__all__ = [
    "Column",
    "Row",
    "Table",
    "clean_text",
    "did_you_mean",
    "first_sign",
    "mapping_hint",
    "missing_column",
    "nearest",
    "parse_number",
    "quoted",
    "read_table",
    "read_text",
    "table_from_rows",
    "write_csv",
]
