"""A place's clock, and how far it is ahead of UTC.

A moment is a time on some clock, in seconds from the calendar's start, and that clock's offset from UTC. Their
difference is the instant. Hours and kinds of day go by the local clock; order and durations go by the instants.
"""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from twin.arrays import Floats, Ints
from twin.clock import DAY_S
from twin.zones import zone_at

UNIX_START_S = dt.date(1970, 1, 1).toordinal() * DAY_S
_FIRST_DATED_S = dt.date(2001, 1, 1).toordinal() * DAY_S  # a date without a year is read as one of 2000
_LAST_UNIX_S = 2**32
_QUARTER_S = 900  # clocks change on a quarter of an hour


def middle_of(lon: Floats, lat: Floats) -> tuple[float, float] | None:
    """Without those at 0, 0, where a receiver that has no fix puts itself."""
    is_place = (np.abs(lon) <= 180) & (np.abs(lat) <= 90) & ((lon != 0) | (lat != 0))
    return (float(np.median(lon[is_place])), float(np.median(lat[is_place]))) if is_place.any() else None


def zone_of(lon: Floats, lat: Floats, near: tuple[float, float] | None = None) -> ZoneInfo | None:
    """That of the middle one of these places, or else of `near`."""
    place = middle_of(lon, lat) or near
    return ZoneInfo(zone_at(*place) or "UTC") if place else None


def on_local_clock(time_s: Floats, offset_s: Floats, zone: ZoneInfo) -> tuple[Floats, Floats]:
    """The same moments on the zone's clock. A time without an offset is on that clock already, and gains its offset.

    It stays NaN in the hour that the clocks repeat or skip, and is 0 where the date or its year is not known.
    """
    is_instant = ~np.isnan(offset_s) & (time_s >= _FIRST_DATED_S)
    local_offset_s = _offsets_at(time_s - offset_s, zone)
    before_s, after_s = _offsets_around(time_s, zone)
    fits_before, fits_after = (_offsets_at(time_s - tried_s, zone) == tried_s for tried_s in (before_s, after_s))
    found_s = np.select(
        [is_instant, time_s < _FIRST_DATED_S, before_s == after_s, fits_before == fits_after, fits_before],
        [local_offset_s, 0, before_s, np.nan, before_s],
        after_s,
    )
    return np.where(is_instant, time_s - offset_s + local_offset_s, time_s), found_s


def offsets_by_order(time_s: Floats, offset_s: Floats, vehicle: Ints, zone: ZoneInfo) -> Floats:
    """Fill in the offsets of the repeated hour, where a vehicle's times run forwards and step back just once."""
    is_open = np.isnan(offset_s) & ~np.isnan(time_s)
    if not is_open.any():
        return offset_s
    times_s = pd.Series(time_s).dropna()
    nights = [vehicle[times_s.index], (times_s + DAY_S / 2) // DAY_S]
    steps_back = (times_s.groupby(nights).diff() < 0).groupby(nights)
    is_second_pass = steps_back.cumsum().reindex(range(len(time_s))).to_numpy() > 0
    is_clear = steps_back.transform("sum").reindex(range(len(time_s))).to_numpy() == 1
    before_s, after_s = _offsets_around(time_s, zone)
    return np.where(is_open & is_clear & (before_s > after_s), np.where(is_second_pass, after_s, before_s), offset_s)


def _offsets_around(time_s: Floats, zone: ZoneInfo) -> tuple[Floats, Floats]:
    return _offsets_at(time_s - DAY_S, zone), _offsets_at(time_s + DAY_S, zone)


def _offsets_at(instant_s: Floats, zone: ZoneInfo) -> Floats:
    unix_s = np.nan_to_num(instant_s - UNIX_START_S).clip(DAY_S, _LAST_UNIX_S)
    position, quarters = pd.factorize(unix_s // _QUARTER_S)
    offsets = [dt.datetime.fromtimestamp(quarter * _QUARTER_S, zone).utcoffset() for quarter in quarters.tolist()]
    return np.array([offset.total_seconds() if offset else 0 for offset in offsets], float)[position]
