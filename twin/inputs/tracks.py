"""GPS tracks: GPX files, or tables of vehicle, time and place."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats, Ints
from twin.errors import InputError
from twin.inputs.columns import PLACE_COLUMNS, VEHICLE, find_points, read_vehicles
from twin.inputs.fixes import MIXED, NO_FIX, QUALITY_COLUMNS, STRAY, is_mixed, lacks_fix, without_strays
from twin.inputs.gpx import read_gpx
from twin.inputs.local_clock import zone_of
from twin.inputs.stamps import DATE, also_in_utc, check_dates, read_stamps
from twin.inputs.track_vehicles import in_track_order, joined_files, separating_column
from twin.tables import Column, Table, mapping_hint, read_table

MAX_TRACK_POINTS = 5_000_000  # in all files
_MAX_POINTS_IN_FILE = 2_000_000
_MOST_MIXED_SHARE = 0.1  # of a vehicle's points; fewer may be a spell of bad reception
_TIME = Column(
    "time", "timestamp datetime date_time gps_time fix_time czas zeit", "recorded_at ts utc t", required=True
)
_TRACKS = (DATE, VEHICLE, *PLACE_COLUMNS, also_in_utc(_TIME), *QUALITY_COLUMNS)
_COLUMNS = ["vehicle", "lon", "lat", "time_s", "utc_offset_s"]


def read_tracks(paths: Sequence[Path], *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read `vehicle, lon, lat, time_s, utc_offset_s`, vehicle by vehicle in order of time. `time_s` is local.

    Points without a valid fix, and those far off their track, are left out and counted in `attrs["set_aside"]`.
    """
    frames, notes, set_aside, total = list[pd.DataFrame](), dict[str, str](), Counter[str](), 0
    names = _file_names(paths)
    for path, name in zip(paths, names, strict=True):
        if _is_gpx(path):
            frame = read_gpx(path, name, _MAX_POINTS_IN_FILE)
        else:
            frame = _table_points(read_table(path, _TRACKS, columns, max_rows=_MAX_POINTS_IN_FILE), name)
        if (total := total + len(frame)) > MAX_TRACK_POINTS:
            raise InputError(
                f"{path}: with it the tracks pass the limit of {MAX_TRACK_POINTS:,} points; give fewer days"
            )
        for note in frame.attrs["notes"]:  # what holds for many files is said of the first
            notes.setdefault(note.removeprefix(str(path)), note)
        set_aside.update(frame.attrs["set_aside"])
        frame.attrs = {}
        frames.append(frame)
    if not total:
        raise InputError(f"{paths[0]}: there are no timed points with a valid fix; give recorded tracks")
    points = pd.concat(frames, ignore_index=True).assign(file=np.repeat(range(len(paths)), list(map(len, frames))))
    points = _by_vehicle(points.assign(instant_s=points["time_s"] - points["utc_offset_s"]), names)
    mixed = is_mixed(points)
    _refuse_mixed(points, mixed, paths)
    sound = without_strays(points[~mixed])
    if sound.empty:
        raise InputError(f"{paths[0]}: no van could have driven from one point to the next; check the times and places")
    set_aside.update({MIXED: int(mixed.sum()), STRAY: int((~mixed).sum()) - len(sound)})
    sound = sound[_COLUMNS].astype({"vehicle": str}).reset_index(drop=True)
    said = [note for note in notes.values() if "taken from UTC" not in note]
    sound.attrs = {"notes": said, "set_aside": dict(+set_aside)}
    return sound


def _is_gpx(path: Path) -> bool:
    return path.name.lower().endswith((".gpx", ".gpx.gz"))


def _file_names(paths: Sequence[Path]) -> list[str]:
    uses = Counter(path.stem for path in paths)
    return [path.stem if uses[path.stem] == 1 else f"{path.stem} ({k})" for k, path in enumerate(paths, start=1)]


def _table_points(table: Table, file_name: str) -> pd.DataFrame:
    find_points(table)
    lon, lat = table.places("lon", "lat")
    is_unfixed = _leave_out_unfixed(table, lon, lat)
    lon, lat = lon[~is_unfixed], lat[~is_unfixed]
    table.require("lon", "lat")
    vehicles, van = read_vehicles(table)
    (time,) = read_stamps(table, ["time"], zone_of(lon, lat), van)
    if table.match.free():
        points = pd.DataFrame({"lon": lon, "lat": lat, "instant_s": time.time_s - time.offset_s})
        vehicles = _separated(table, points[(np.abs(lon) <= 180) & (np.abs(lat) <= 90)].dropna(), vehicles, van)
    check_dates(table, "time", pd.factorize(np.array(vehicles, object))[0], time.time_s)
    is_unclear = np.isnan(time.offset_s) & ~np.isnan(time.time_s + lon + lat)
    table.faults(is_unclear, "time", "{cell} is in the hour in which the clocks change; give its offset from UTC")
    names = {"vehicle": [name or file_name for name in vehicles], "is_named": np.array(list(map(bool, vehicles)), bool)}
    frame = table.frame_of_sound_rows(
        names | {"lon": lon, "lat": lat, "time_s": time.time_s, "utc_offset_s": time.offset_s}, "points"
    )
    frame.attrs["set_aside"][NO_FIX] = int(is_unfixed.sum())
    return frame


def _leave_out_unfixed(table: Table, lon: Floats, lat: Floats) -> Bools:
    """Such rows are no faults, so a file may be mostly of them."""
    names = [column.name for column in QUALITY_COLUMNS if table.has(column.name)]
    lacks = lacks_fix(lon, lat, {name: pd.Series(table.values(name), dtype=str) for name in names})
    lacks |= ~table.given("lon") & ~table.given("lat")
    if lacks.any():
        table.leave_out(lacks, NO_FIX)
        table.notes.pop()  # they are counted with all that is set aside, and not file by file
    return lacks


def _separated(table: Table, points: pd.DataFrame, vehicles: list[str], van: Ints) -> list[str]:
    """Vehicles may be named under a heading that we do not know. Their points then jump to and fro without it."""
    unused, van = table.unused(), van[points.index]
    if not (separation := separating_column(points, van, unused)):
        return vehicles
    heading = separation.heading
    if separation.is_sure and "vehicle" not in table.match.mapped | table.match.declined:
        table.notes.append(f'{table.source}: the vehicles are told apart by "{heading}"')
        table.use("vehicle", heading)
        return [f"{name} {value}".strip() for name, value in zip(vehicles, read_vehicles(table)[0], strict=True)]
    if is_mixed(in_track_order(points, van)).mean() > _MOST_MIXED_SHARE:
        table.header_fault(f'{MIXED}; if "{heading}" names the vehicles, set {mapping_hint("vehicle", heading)}')
    return vehicles


def _by_vehicle(points: pd.DataFrame, file_names: list[str]) -> pd.DataFrame:
    """Join one van's files, and keep apart vans of one name that are in different files."""
    van = pd.factorize(points["vehicle"].str.casefold())[0]
    names = points["vehicle"].groupby(van).first().to_numpy(object)
    file, is_unnamed = points["file"].to_numpy(), ~points["is_named"].to_numpy(bool)
    head = np.arange(len(names))
    joined = joined_files(points[is_unnamed], van[is_unnamed], file[is_unnamed], file_names)
    head[list(joined)] = list(joined.values())
    van = head[van]
    merged = in_track_order(points.assign(vehicle=names[van]), van)
    shares: Floats = pd.Series(is_mixed(merged), merged.index).groupby(merged["van"]).transform("mean").to_numpy()
    is_namesake = (shares > _MOST_MIXED_SHARE) & (merged.groupby("van")["file"].transform("nunique") > 1)
    if not is_namesake.any():
        return merged
    in_file = merged["vehicle"] + " (" + np.array(file_names, object)[merged["file"]] + ")"
    merged = merged.assign(vehicle=merged["vehicle"].mask(is_namesake, in_file))
    return in_track_order(merged, pd.factorize(merged["vehicle"])[0])


def _refuse_mixed(points: pd.DataFrame, mixed: Bools, paths: Sequence[Path]) -> None:
    shares = pd.Series(mixed).groupby(points["van"].to_numpy()).transform("mean").to_numpy()
    if len(wrong := points[mixed & (shares > _MOST_MIXED_SHARE)]):
        vehicle, file, row = wrong[["vehicle", "file", "row"]].iloc[0]
        place = f"{'point' if _is_gpx(paths[file]) else 'row'} {row}"
        raise InputError(
            f'{paths[file]}: from {place} on, "{vehicle}" is in two places at once; give each vehicle its own file '
            f"or track, or name the column that tells them apart with {mapping_hint('vehicle', 'its heading')}"
        )
