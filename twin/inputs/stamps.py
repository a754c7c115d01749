"""When something in a log happened, by the local calendar and clock.

A stamp with an offset from UTC, a Unix time, and any time under a heading that says UTC are instants. Others are local.
"""

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from twin.arrays import Floats, Ints
from twin.clock import DAY_S, HOUR_S
from twin.inputs.local_clock import offsets_by_order, on_local_clock, zone_of
from twin.tables import Column, Table, calendar_days, words_of

_UTC_WORDS = {"utc", "gmt", "zulu"}
_UNIX = re.compile(r"(?P<seconds>[12]\d{9})(?:[.,](?P<fraction>\d+)|(?P<millis>\d{3}))?", re.ASCII)
_OFFSET = r"(?P<sign>[-+−]) ?(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>[0-5]\d))?"
_NAMED_OFFSET = re.compile(rf"(?:utc|gmt) ?{_OFFSET}(?!\d)", re.IGNORECASE)
_ZONED = re.compile(
    rf"(?P<time>.*\d:\d\d(?:[.,]\d+)?(?: ?[ap]m)?) ?\(?(?P<zone>z|utc|gmt|(?P<named>utc|gmt)? ?{_OFFSET}(?: utc)?)\)?",
    re.IGNORECASE | re.ASCII,
)
_ANY_OFFSET = re.compile(r":\d\d(?:[.,]\d+)? ?[-+]\d\d:?\d\d$")
_BARE_CLOCK = re.compile(r"\d\d?:\d\d")
_UNDATED_S = 3 * DAY_S
_LAST_DAY = dt.date.max.toordinal()


def also_in_utc(column: Column) -> Column:
    """The column, known by headings such as `arrival_utc`, `UTC arrival` and `Local arrival` too."""

    def marked(words: str) -> str:
        return " ".join(f"{word}_{mark} {mark}_{word}" for mark in ("utc", "gmt", "local") for word in words.split())

    surely = marked(f"{column.name} {column.synonyms}")
    return replace(column, fallbacks=f"{surely} {column.fallbacks} {marked(column.fallbacks)}")


DATE = also_in_utc(Column("date", "day data datum", "trip_date delivery_date service_date", may_be_mistyped=False))


class Stamps(NamedTuple):
    day: Floats  # as Python counts days; NaN without a date
    clock_s: Floats
    offset_s: Floats  # of that clock from UTC; NaN if it is not known

    @property
    def time_s(self) -> Floats:
        """Seconds on one scale for all dates. Without a date, the day is 0."""
        return np.nan_to_num(self.day) * DAY_S + self.clock_s

    def since_s(self, earlier: "Stamps") -> Floats:
        """The time that has passed, whatever the clocks did."""
        days = np.nan_to_num(self.day - earlier.day)
        return days * DAY_S + self.clock_s - earlier.clock_s - np.nan_to_num(self.offset_s - earlier.offset_s)


def read_stamps(table: Table, names: Sequence[str], zone: ZoneInfo | None, vehicle: Ints | None = None) -> list[Stamps]:
    """Columns of times that follow each other within a row, on the zone's clock. Without a zone, each is on its own.

    `vehicle` numbers the rows that follow each other too. Their order tells apart the two passes of a repeated hour.
    """
    written = _as_written(table, names, [_take_offsets(table, name) for name in names], _dates(table, strict=True))
    if zone is None:
        return written
    local = [_localised(table, name, stamps, zone) for name, stamps in zip(names, written, strict=True)]
    time_s = np.column_stack([stamps.time_s for stamps in local]).ravel()
    offset_s = np.column_stack([stamps.offset_s for stamps in local]).ravel()
    sequence = np.repeat(np.arange(len(table)) if vehicle is None else vehicle, len(names))
    offsets_s = offsets_by_order(time_s, offset_s, sequence, zone).reshape(-1, len(names)).T
    return [stamps._replace(offset_s=column_s) for stamps, column_s in zip(local, offsets_s, strict=True)]


def in_local_time(table: Table, names: list[str], lon: Floats, lat: Floats) -> None:
    """Rewrite the instants in these columns as local times, in the zone of these places."""
    if zone := zone_of(lon, lat):
        for name, stamps in zip(names, read_instants(table, names), strict=False):
            local = _localised(table, name, stamps, zone)
            _rewrite(table, name, local._replace(offset_s=stamps.offset_s))


def read_instants(table: Table, names: Sequence[str]) -> list[Stamps]:
    """The columns as they are written, with their offsets taken out of the cells. Nothing if no cell is an instant."""
    offsets_s = [_take_offsets(table, name) for name in names]
    if np.isnan(offsets_s).all():
        return []
    return _as_written(table, names, offsets_s, _dates(table, strict=False))


def check_dates(table: Table, name: str, vehicle: Ints, time_s: Floats) -> None:
    """Sorted by the clock alone, the rows of several days would run into each other."""
    is_undated = time_s < _UNDATED_S
    if (time_s >= _UNDATED_S).any():
        table.faults(is_undated, "date" if table.has("date") else name, "has no date, as the other rows do; give it")
        return
    steps_s = pd.Series(time_s[is_undated]).groupby(vehicle[is_undated]).diff()
    if (steps_s < -HOUR_S).any() and (steps_s > 0).any():
        table.header_fault('a vehicle\'s times start again, and have no dates; add a column "date"')


def _dates(table: Table, *, strict: bool) -> Floats:
    day_of = calendar_days(table.values("date"))
    days = np.array([day_of.get(cell, np.nan) for cell in table.values("date")], dtype=float)
    if strict:
        table.faults(table.given("date") & np.isnan(days), "date", "{cell} is not a date; write it like 2025-05-31")
    return days


def _as_written(table: Table, names: Sequence[str], offsets_s: list[Floats], dates: Floats) -> list[Stamps]:
    """A time without a date takes that of the row's first time, or else the row's."""
    columns: list[Stamps] = []
    for name, cell_day, offset_s in zip(names, table.days(*names), offsets_s, strict=True):
        clock_s, day, has_no_date = table.clocks_s(name, like=names), dates, np.isnan(cell_day)
        if columns:
            first = columns[0]
            day = np.where(np.isnan(first.day), dates, first.day)
            is_after_midnight = has_no_date & (clock_s < first.clock_s - 0.75 * DAY_S)
            clock_s = clock_s + DAY_S * is_after_midnight
        day = np.where(has_no_date, day, cell_day)
        if table.has("date"):  # a date in UTC goes with a time in UTC
            offset_s = np.where(has_no_date & np.isnan(offset_s), _heading_offset_s(table.heading("date")), offset_s)
        lacks_date = np.isnan(day) & ~np.isnan(clock_s + offset_s)
        table.faults(lacks_date, name, "{cell} is not local, and has no date; write its date, or give the local time")
        columns.append(Stamps(day, clock_s, np.where(np.isnan(day + clock_s), np.nan, offset_s)))
    return columns


def _localised(table: Table, name: str, stamps: Stamps, zone: ZoneInfo) -> Stamps:
    time_s, offset_s = on_local_clock(stamps.time_s, stamps.offset_s, zone)
    is_instant = ~np.isnan(stamps.offset_s)
    if (is_instant & (offset_s != stamps.offset_s)).any():
        table.notes.append(f'{table.source}: the times under "{table.heading(name)}" are taken from UTC to {zone.key}')
    day, clock_s = np.divmod(np.nan_to_num(time_s), DAY_S)
    day = day.clip(1, _LAST_DAY)
    return Stamps(np.where(is_instant, day, stamps.day), np.where(is_instant, clock_s, stamps.clock_s), offset_s)


def _rewrite(table: Table, name: str, stamps: Stamps) -> None:
    """Write the times that have an offset into their cells."""
    cells = table.texts(name)
    for index in np.flatnonzero(~np.isnan(stamps.offset_s)).tolist():
        moment = dt.datetime.fromordinal(int(stamps.day[index])) + dt.timedelta(seconds=int(stamps.clock_s[index]))
        cells[index] = moment.isoformat(" ")
        table.match.units[name] = ""


def _take_offsets(table: Table, name: str) -> Floats:
    """Each cell's offset from UTC, or NaN. The cell keeps its date and its time of day."""
    cells = table.texts(name)
    offset_s = np.full(len(cells), _heading_offset_s(table.heading(name)))
    for index, cell in enumerate(cells):
        if unix := _UNIX.fullmatch(cell):
            moment = dt.datetime.fromtimestamp(int(unix["seconds"]), dt.UTC)
            cells[index] = f"{moment:%Y-%m-%d %H:%M:%S}.{unix['fraction'] or unix['millis'] or 0}"
            offset_s[index], table.match.units[name] = 0, ""
        elif (zoned := _ZONED.fullmatch(cell)) and _is_offset(zoned):
            cells[index], offset_s[index] = zoned["time"], _offset_s(zoned)
        elif ":" in cell[:-6] and not _BARE_CLOCK.match(cell) and _ANY_OFFSET.search(cell):
            table.fault(index, name, f'"{cell}" has an impossible offset from UTC; write it like +02:00')
    return offset_s


def _is_offset(zoned: re.Match[str]) -> bool:
    """`01:30+1` is on the next day, and `08:00-09:00` is a span."""
    if zoned["named"] or not zoned["sign"]:
        return True
    is_span = zoned["sign"] != "+" and _BARE_CLOCK.fullmatch(zoned["time"])
    return not is_span and (len(zoned["hours"]) == 2 or bool(zoned["minutes"]))


def _heading_offset_s(heading: str) -> float:
    if named := _NAMED_OFFSET.search(heading):
        return _offset_s(named)
    return 0.0 if _UTC_WORDS & set(words_of(heading.replace("UTC", " UTC "))) else math.nan


def _offset_s(match: re.Match[str]) -> float:
    size_s = int(match["hours"] or 0) * HOUR_S + int(match["minutes"] or 0) * 60
    return float(size_s if match["sign"] == "+" else -size_s)
