"""Times of day: from the ways people write them to seconds after midnight and back, and their place in a shift.

A time without a date comes every day, and counts on each day on which it meets the shift. One that meets it on no day
stays on the shift's own date, unless the shift passes midnight and the next day makes more sense of it.
"""

import re
import unicodedata

import numpy as np

from twin.arrays import Floats, Ints
from twin.errors import InputError

HOUR_S = 3600
DAY_S = 24 * HOUR_S

Span = tuple[float, float]  # in seconds after the midnight of the day on which the shift begins

_CLOCK = re.compile(
    r"""(?P<hour>\d{1,2})
        (?: \ ?[:.h]\ ?(?P<minute>\d\d) (?:[:.](?P<second>\d\d(?:[.,]\d+)?))? )?
        \ ?(?: (?P<half>[ap])\.?\ ?m\.? | h | hrs | uhr )?
        \ ?(?: \(?\+(?P<days>1)d?\)? )?""",
    re.VERBOSE | re.ASCII,
)
_DATED = re.compile(
    r"""(?:[a-z]{3,9},?\ )??  # a weekday
        (?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?
          | \d\d?[-/.\ ](?:\d\d?|[a-z]{3,9})[-/.\ ](?:\d{4}|\d\d)
          | [a-z]{3,9}\ \d\d?,?\ \d{4})
        (?:t|,?\ )
        (?P<clock>\d.*?)
        (?:\ ?[+-]\d\d(?::?\d\d)?)?  # with its offset from UTC, a time is already the local one
    """,
    re.VERBOSE | re.ASCII,
)
_DASH = re.compile(r"[-‐‑‒–—−~]|/(?=\d{4}-)| (?:to|till|until|and|do|bis) ", re.IGNORECASE)
_LEAD_IN = re.compile(r"^(?:from|between|od|von|godz\.?) ", re.IGNORECASE)
_PLAIN_SPAN = re.compile(r"\d[\d:. apm]*[-–] ?\d[\d:. apm]*", re.IGNORECASE)
_WORDS = {"noon": "12:00", "midday": "12:00", "midnight": "0:00"}


def parse_clock(text: str) -> float:
    """Seconds after midnight. A date in front is passed over; `25:30` and `01:30+1` are on the next day."""
    clock = split_date(text)[1]
    if clock.endswith(("z", "utc")):
        raise InputError(f'"{text}" is in UTC; write the local time, such as 08:30')
    match = _CLOCK.fullmatch(_WORDS.get(clock, clock))
    if not match:
        raise InputError(f'"{text}" is not a time of day; write it like 08:30')
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"] and 1 <= hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    seconds = int(match["days"] or 0) * DAY_S + hour * HOUR_S + minute * 60 + second
    wrong_half = match["half"] and hour // 12 != "ap".index(match["half"])
    if wrong_half or minute >= 60 or second >= 60 or seconds > 2 * DAY_S:
        raise InputError(f'there is no such time as "{text}"; write it like 08:30')
    return seconds


def format_clock(seconds: float) -> str:
    """`HH:MM` to the nearest minute. The end of the day is `24:00`, and half an hour later is `00:30+1`."""
    minutes = int((seconds + 30) // 60)
    days, minutes = (0, minutes) if minutes == DAY_S // 60 else divmod(minutes, DAY_S // 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f"{days:+d}" if days else "")


def format_clock_to_second(seconds: float) -> str:
    """As `format_clock`, in the form `HH:MM:SS`."""
    minutes, second = divmod(round(seconds), 60)
    clock, plus, days = format_clock(60 * minutes).partition("+")
    return f"{clock}:{second:02d}{plus}{days}"


def format_stopwatch(seconds: float) -> str:
    """`HH:MM:SS`, with hours that run on past a day."""
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{second:02d}"


def hour_of(time_s: Floats) -> Ints:
    """Of the day, from 0 to 23."""
    return np.asarray(time_s // HOUR_S, int) % 24


def spans_in_the_shift(span_s: Span, hours_s: Span) -> list[Span]:
    """A span that comes every day, on each day on which it meets the shift; if on none, on the nearest."""
    daily_s = [(span_s[0] + days * DAY_S, span_s[1] + days * DAY_S) for days in (-1, 0, 1)]
    near_s = daily_s[1:] if hours_s[1] > DAY_S else daily_s[1:2]
    nearest_s = min(near_s, key=lambda placed_s: max(placed_s[0] - hours_s[1], hours_s[0] - placed_s[1]))
    return [placed_s for placed_s in daily_s if meets(placed_s, hours_s)] or [nearest_s]


def meets(span_s: Span, hours_s: Span) -> bool:
    return span_s[0] < hours_s[1] and span_s[1] > hours_s[0]


def in_the_shift(clocks_s: Floats, hours_s: Span) -> Floats:
    """Moments, each at its first coming in the shift, or else at the nearest."""
    is_nearer_next_day = (clocks_s < hours_s[0]) & (clocks_s + DAY_S - hours_s[1] < hours_s[0] - clocks_s)
    return clocks_s + DAY_S * (is_nearer_next_day & (hours_s[1] > DAY_S))


def since_in_the_shift(clock_s: float, hours_s: Span) -> float:
    """A time from which something holds. In a night shift, one that does not fall inside it lies before it."""
    return clock_s + DAY_S * (clock_s < hours_s[0] and clock_s + DAY_S < hours_s[1])


def until_in_the_shift(clock_s: float, hours_s: Span) -> float:
    """A time until which something holds. In a night shift, one that does not fall inside it lies after it."""
    return clock_s + DAY_S * (clock_s <= hours_s[0] and hours_s[1] > DAY_S)


def split_date(text: str) -> tuple[str, str]:
    """The date ("" if there is none) and the time of day in a text."""
    plain = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    match = _DATED.fullmatch(plain)
    return (match["date"], match["clock"]) if match else ("", plain)


def split_span(text: str) -> tuple[str, str]:
    """The two sides of a span such as `06:00-21:00`. Either may have a date, or be empty."""
    plain = _LEAD_IN.sub("", text.strip())
    splits = [(plain[: dash.start()].strip(), plain[dash.end() :].strip()) for dash in _DASH.finditer(plain)]
    if len(splits) > 1:  # dates and offsets from UTC have dashes too
        splits = [sides for sides in splits if all(map(is_clock, sides))]
    if len(splits) != 1:
        raise InputError(f'"{text}" is not one span of time; write it like 08:00-12:30')
    start, end = splits[0]
    in_afternoon = end.lower().rstrip(".").endswith(("pm", "p.m"))
    if in_afternoon and re.fullmatch(r"([1-9]|1[01])([:.]\d\d)?", start) and _fits_afternoon(start, end):
        raise InputError(f'"{text}" may start in the morning or the afternoon; add AM or PM to its start')
    return start, end


def several_spans(text: str) -> list[str]:
    """`08:00-10:00, 14:00-16:00` as two. Any other text is one."""
    spans = re.split(r" ?[,;/] ?| (?:and|or|und|i|&) ", text)
    return spans if all(map(_PLAIN_SPAN.fullmatch, spans)) else [text]


def is_clock(text: str) -> bool:
    """Whether this is a time of day, local or in UTC."""
    try:
        parse_clock(re.sub("(?i) ?(z|utc)$", "", text))
    except InputError:
        return False
    return True


def _fits_afternoon(start: str, end: str) -> bool:
    """`1-3 pm` may start at 13:00, but `9-5 pm` cannot start at 21:00."""
    return not (is_clock(start) and is_clock(end)) or parse_clock(start) + DAY_S / 2 <= parse_clock(end)
