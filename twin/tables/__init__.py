"""Reading tables and text as people save them, and writing tables that are safe to open."""

from twin.tables.faults import name_rows
from twin.tables.grid import Row
from twin.tables.headings import CURRENCIES, UNITS, Column, mapping_hint, quoted, split_unit, words_of
from twin.tables.numbers import SECONDS_IN, parse_number
from twin.tables.suggest import did_you_mean, nearest
from twin.tables.table import Table, read_table, table_from_rows
from twin.tables.text import clean_text, first_sign, read_text
from twin.tables.times import calendar_days
from twin.tables.write import write_csv
