"""Fixes that cannot be true: those that the receiver itself doubts, and those that no van could have driven to."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.earth import crow_distance_m
from twin.tables import Column

NO_FIX = "a point has no valid fix"
STRAY = "a point lies far off its track"
MIXED = "a vehicle is in two places at once"
SILENCE_S = 120  # without a point
QUALITY_COLUMNS = tuple(
    Column(name, "", headings, may_be_mistyped=False)
    for name, headings in {
        "valid": "is_valid gps_valid valid_gps fix_valid valid_fix position_valid location_valid validity has_fix",
        "fix": "fix_type fix_quality fix_mode fix_status gps_fix gps_quality gps_status gnss_status",
        "status": "",
        "satellites": "sats sat num_sats num_satellites satellite_count sat_count gps_satellites satellites_used",
        "hdop": "gps_hdop horizontal_dilution",
        "accuracy": "accuracy_m horizontal_accuracy gps_accuracy location_accuracy position_accuracy h_acc",
    }.items()
)

_NO_FIX_WORDS = ("v", "void", "invalid", "not valid", "no fix", "nofix", "no_fix", "no gps", "no signal", "gps lost")
_NO_WORDS = ("0", "0.0", "false", "f", "no", "n", "none", "lost", "nie", "nein", "falsch", "fałsz", *_NO_FIX_WORDS)
_LEAST_SATELLITES = 3
_WORST = {"hdop": 10, "accuracy": 100}
_WORSE_THAN_USUAL = 5

_ERROR_M = 100  # of a usable fix
_FASTEST_M_S = 200 / 3.6
_THERE_AND_BACK_M_S = 20
_STRAY_POINTS, _STRAY_S, _STRAY_PASSES = 5, 900, 3
_STEPS_JUDGED, _MIXED_JUMPS, _MIXED_SHARE_OF_FEW = 40, 18, 0.75


def lacks_fix(lon: Floats, lat: Floats, quality: Mapping[str, pd.Series]) -> Bools:
    """`quality` holds the texts of those QUALITY_COLUMNS that the file has. An unreadable one says nothing."""
    lacks = (lon == 0) & (lat == 0)
    for name, cells in quality.items():
        words = cells.str.casefold()
        if name in ("valid", "fix"):
            lacks |= words.isin(_NO_WORDS).to_numpy()
            if words.value_counts().index[:1].tolist() == ["3"]:  # NMEA's modes: 1 is no fix, 2 is 2D and 3 is 3D
                lacks |= (words == "1").to_numpy()
        elif name == "status":  # it may be the engine's, so 0 and "no" say nothing
            lacks |= words.isin(_NO_FIX_WORDS).to_numpy()
        else:
            numbers = pd.to_numeric(words.str.replace(",", ".").str.removesuffix("m"), errors="coerce")
            lacks |= _is_poor(name, numbers).to_numpy()
    return lacks


def _is_poor(name: str, numbers: pd.Series) -> pd.Series:
    if name == "satellites":  # a receiver that does not count them writes 0 throughout
        return (numbers < _LEAST_SATELLITES) & (numbers >= _LEAST_SATELLITES).any()
    # Some receivers write tenths, so a value must also be far worse than the file's good ones.
    return numbers > np.fmax(_WORST[name], _WORSE_THAN_USUAL * numbers.quantile(0.25, interpolation="lower"))


def is_too_fast(distance_m: Floats, time_s: Floats) -> Bools:
    return distance_m > _ERROR_M + _FASTEST_M_S * time_s


def steps_m(points: pd.DataFrame) -> Floats:
    """To each point from its van's last one."""
    index, van = np.arange(len(points)), points["van"].to_numpy()
    before = (index - 1).clip(min=0)
    return np.where(van == van[before], _apart_m(points, before, index), 0)


def find_jumps(points: pd.DataFrame) -> Bools:
    """Whether each point is reached by a step that no van makes: too fast, or out to one point and straight back.

    `points` have `van` (a number), `lon`, `lat` and `instant_s`, and are sorted by van and instant.
    """
    index = np.arange(len(points))
    before, after = (index - 1).clip(min=0), (index + 1).clip(max=len(points) - 1)
    instant_s = points["instant_s"].to_numpy()
    step_m = steps_m(points)
    detour_m = step_m + step_m[after] - _apart_m(points, before, after)
    is_spike = detour_m > 2 * _ERROR_M + _THERE_AND_BACK_M_S * (instant_s[after] - instant_s[before])
    is_spike &= (np.minimum(step_m, step_m[after]) > _ERROR_M) & (after > index)
    return is_too_fast(step_m, np.abs(instant_s - instant_s[before])) | is_spike | is_spike[before]


def is_mixed(points: pd.DataFrame) -> Bools:
    """The stretches in which so many steps are jumps that the points are those of several vehicles."""
    index, van = np.arange(len(points)), points["van"].to_numpy()
    first, last = np.searchsorted(van, van, "left"), np.searchsorted(van, van, "right") - 1
    start = np.maximum(np.minimum(index - _STEPS_JUDGED // 2, last - _STEPS_JUDGED), first)
    end = np.minimum(start + _STEPS_JUDGED, last)
    jumps = np.cumsum(find_jumps(points))
    return jumps[end] - jumps[start] >= np.clip(_MIXED_SHARE_OF_FEW * (end - start), 1, _MIXED_JUMPS)


def without_strays(points: pd.DataFrame) -> pd.DataFrame:
    """A brief stretch between two jumps is astray, or else the shorter side of a jump. One may hide another."""
    for _ in range(_STRAY_PASSES):
        if not (jumps := find_jumps(points)).any():
            break
        points = points[~_is_astray(points, jumps)]
    return points


def _is_astray(points: pd.DataFrame, jumps: Bools) -> Bools:
    van, instant_s = points["van"].to_numpy(), points["instant_s"].to_numpy()
    begins = jumps | (np.diff(van, prepend=-1) != 0) | (np.diff(instant_s, prepend=0) > SILENCE_S)
    first = np.flatnonzero(begins)
    size = np.diff(first, append=len(points))
    last = first + size - 1
    jumps_in, jumps_out = jumps[first], np.append(jumps[first[1:]], False)
    is_shorter = (size == 1) | ((~jumps_in | (size < np.roll(size, 1))) & (~jumps_out | (size < np.roll(size, -1))))
    before, after = (first - 1).clip(min=0), (last + 1).clip(max=len(points) - 1)
    away_m = np.minimum(_apart_m(points, before, first), _apart_m(points, last, after))
    comes_back = jumps_in & jumps_out & (_apart_m(points, before, after) < away_m)
    is_excursion = comes_back & (instant_s[last] - instant_s[first] <= _STRAY_S)
    is_excursion &= size < np.roll(size, 1) + np.roll(size, -1)
    is_beside_one = np.roll(is_excursion, 1) | np.roll(is_excursion, -1)
    is_glitch = (jumps_in | jumps_out) & is_shorter & (size <= _STRAY_POINTS) & ~is_beside_one
    return np.repeat(is_excursion | is_glitch, size)


def _apart_m(points: pd.DataFrame, some: Ints, others: Ints) -> Floats:
    lon, lat = points["lon"].to_numpy(), points["lat"].to_numpy()
    return crow_distance_m(lon[some], lat[some], lon[others], lat[others])
