"""The day that an order list is for, and the dates in it."""

import calendar
import datetime as dt
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.clock import DAY_S, Span, is_clock, split_date
from twin.inputs.columns import mostly
from twin.inputs.opening_hours import WEEKDAYS
from twin.inputs.stamps import in_local_time
from twin.tables import Column, Table, calendar_days, mapping_hint, words_of
from twin.zones import country_at

_OF_THE_VISIT = "delivery visit service route planned plan scheduled requested dispatch shipping ship run job stop"
_NO_YEAR = 2000  # as calendar_days reads 6.05
_IN_UTC = re.compile(r"\d ?(z|utc|\+00:?00)$", re.IGNORECASE)

DATE_COLUMN = Column(
    "date",
    " ".join(f"{word}_{day}" for word in _OF_THE_VISIT.split() for day in ("date", "day"))
    + " date_of_delivery requested_delivery_date planned_delivery_date deliver_on data_dostawy dzień_dostawy "
    "termin_dostawy data_realizacji lieferdatum liefertag",
    "day weekday day_of_week due_date data dzień termin datum",
    deferred=True,
)
ONE_DATE = "choose it with date under [orders], or plan them all with twin campaign"
ANOTHER_DAY = f"{{cell}} is on another day than the other orders; a plan covers one day, so correct it, or {ONE_DATE}"


class PlannedDay(NamedTuple):
    """The day on which the shift begins."""

    hours_s: Span
    kind: str  # "working", "saturday" or "sunday"
    place: tuple[float, float] | None  # lon and lat, for the public holidays
    number: float = np.nan  # as Python counts days; from 0 to 6 if the orders name only a weekday

    @property
    def passes_midnight(self) -> bool:
        return self.hours_s[1] > DAY_S

    @property
    def date(self) -> dt.date | None:
        return dt.date.fromordinal(int(self.number)) if self.number >= dt.date(_NO_YEAR + 1, 1, 1).toordinal() else None

    @property
    def name(self) -> str:
        if self.date:
            return f"{self.date:%A} {self.date}"
        return calendar.day_name[self.weekdays[0]] if len(self.weekdays) == 1 else "a working day"

    @property
    def weekdays(self) -> Sequence[int]:
        """Those that it may be, if it has no date. A Friday's night is not one between working days."""
        if self.number < 7:
            return [int(self.number)]
        return {"saturday": [5], "sunday": [6]}.get(self.kind, range(4 if self.passes_midnight else 5))


def read_order_dates(table: Table, stamps: list[str], place: tuple[float, float] | None) -> dict[str, Floats]:
    """The day numbers under "date" and in these columns of times, which are first taken to the place's zone."""
    table.adopt("date", lambda cells: mostly({*calendar_days(cells), *_weekdays(cells)}.__contains__, cells))
    _check_utc(table, stamps, has_zone=place is not None)
    if place:
        has_instants = any(re.search(r"[T ](?!00:00)\d\d:", cell) for cell in table.texts("date"))  # no padded dates
        in_local_time(table, [*stamps, "date"] if has_instants else stamps, *np.array([place]).T)
    dates = table.values("date")
    dated = [cell for name in stamps for cell in table.texts(name) if split_date(cell)[0]]
    day_of = _weekdays(dates) | _calendar_days(table, [*dates, *dated], place)
    days = {name: np.array([day_of.get(cell, np.nan) for cell in table.texts(name)]) for name in ("date", *stamps)}
    for name, serial_days in zip(stamps, table.days(*stamps), strict=True):
        days[name] = np.where(np.isnan(days[name]), serial_days, days[name])
    return days


def shift_days(table: Table, days: Mapping[str, Floats], stamps: Sequence[str], hours_s: Span) -> Floats:
    """The day on which each row's shift begins, by its date or by the first of these times that has one.

    In a night shift the times count first, since a date alone may be the evening's or the morning's.
    """
    passes_midnight = hours_s[1] > DAY_S
    next_shift_s = (hours_s[0] + hours_s[1] - DAY_S) / 2 if passes_midnight else 0  # the middle of the time off
    by_stamp = [days[name] - (table.clocks_s(name, like=stamps) < next_shift_s) for name in stamps]
    sources = [*by_stamp, days["date"]] if passes_midnight else [days["date"], *by_stamp]
    return reduce(lambda known, further: np.where(np.isnan(known), further, known), sources)


def rows_by_date(days: Floats) -> dict[str, Ints]:
    """In order of date. A weekday, or a day without its year, is no date."""
    dated = np.flatnonzero(days >= dt.date(_NO_YEAR + 1, 1, 1).toordinal())
    by_day = pd.Series(dated).groupby(days[dated].astype(int)).indices
    return {dt.date.fromordinal(day).isoformat(): dated[by_day[day]] for day in sorted(by_day)}


def dates_in_words(dates: Sequence[str]) -> str:
    return f"{len(dates):,} dates, from {dates[0]} to {dates[-1]}" if len(dates) > 1 else f"only {dates[0]}"


def _weekdays(cells: list[str]) -> dict[str, int]:
    return {cell: WEEKDAYS[word] for cell in cells if (word := "".join(words_of(cell))) in WEEKDAYS}


def _calendar_days(table: Table, cells: list[str], place: tuple[float, float] | None) -> dict[str, int]:
    """Where nothing in the file tells how 03/04/2025 is meant, the custom of the country does."""
    day_first, month_first = calendar_days(cells), calendar_days(cells, month_first=True)
    if day_first == month_first:
        return day_first
    days = month_first if place and country_at(*place) == "US" else day_first
    cell = next(cell for cell in cells if day_first.get(cell) != month_first.get(cell) and cell in days)
    date = dt.date.fromordinal(days[cell])
    table.notes.append(f'{table.source}: "{cell}" is read as {date.day} {date:%B}; if not, write it like 2025-05-31')
    return days


def _check_utc(table: Table, stamps: list[str], *, has_zone: bool) -> None:
    """To become a local time, one in UTC needs a zone, and a date that tells summer from winter."""
    for name in stamps:
        is_headed_so = "utc" in words_of(table.heading(name))
        for index, cell in enumerate(table.values(name)):
            is_in_utc = cell and (is_headed_so or _IN_UTC.search(cell))
            if is_in_utc and not has_zone:
                fix = "give those of the depot, or write local times"
                table.fault(index, name, f'"{cell}" is in UTC, and no lon and lat tell the time zone; {fix}')
            elif is_in_utc and is_clock(cell) and not split_date(cell)[0]:
                table.fault(index, name, f'"{cell}" is in UTC and has no date; add it, or write the local time')


def day_of_the_dates(days: Floats, *, passes_midnight: bool) -> float:
    """Of a night's two dates, the evening's. NaN if no order has one."""
    counts = Counter(days[~np.isnan(days)].tolist())
    return max(sorted(counts), key=lambda day: counts[day] + passes_midnight * counts[day + 1], default=np.nan)


def check_one_day(table: Table, days: Floats, before_midnight: Bools, after_midnight: Bools) -> None:
    """In a night shift, the orders whose windows lie after midnight all bear the evening's date or the morning's."""
    by_shift = days == day_of_the_dates(days, passes_midnight=False)
    evening = day_of_the_dates(days, passes_midnight=bool(after_midnight.any()))
    by_calendar = ((days == evening) & before_midnight) | ((days == evening + 1) & after_midnight)
    strays = ~np.isnan(days) & ~max(by_shift, by_calendar, key=np.sum)
    table.faults(strays, "date", f"{ANOTHER_DAY}, or ignore the column with {mapping_hint('date', '')}")
