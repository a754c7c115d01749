"""GPS tracks: GPX files, or tables of vehicle, time and place."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from twin.errors import InputError
from twin.inputs.columns import PLACE_COLUMNS, find_points
from twin.inputs.stamps import DATE, in_local_time, moments_s, read_days, refuse_several_undated_days
from twin.inputs.stop_log import VEHICLE
from twin.tables import Column, Row, Table, read_table, read_text, table_from_rows

MAX_TRACK_POINTS = 5_000_000  # in all files
_MAX_POINTS_IN_FILE = 2_000_000
_TRACKS = (
    DATE,
    VEHICLE,
    *PLACE_COLUMNS,
    Column("time", "timestamp datetime date_time gps_time fix_time czas zeit", "recorded_at ts utc t", required=True),
)


def read_tracks(paths: Sequence[Path], *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Read `vehicle, lon, lat, time_s`. A file that names no vehicle is one of its own, and so is each GPX track."""
    frames: list[pd.DataFrame] = []
    for number, path in enumerate(paths, start=1):
        is_gpx = path.suffix.lower() == ".gpx"
        table = _gpx_table(path) if is_gpx else read_table(path, _TRACKS, columns, max_rows=_MAX_POINTS_IN_FILE)
        is_named_twice = [other.stem for other in paths].count(path.stem) > 1
        frames.append(_points(table, f"{path.stem} ({number})" if is_named_twice else path.stem, own_file=is_gpx))
        if sum(map(len, frames)) > MAX_TRACK_POINTS:
            raise InputError(
                f"{path}: with it the tracks pass the limit of {MAX_TRACK_POINTS:,} points; give fewer days"
            )
    points = pd.concat([frame.drop(columns="row") for frame in frames], ignore_index=True)
    if points.empty:
        raise InputError(f"{paths[0]}: there are no timed points; give recorded tracks, and not planned routes")
    notes = [note for frame in frames for note in frame.attrs["notes"] if "taken from UTC" not in note]
    points.attrs = {"notes": notes, "set_aside": dict(sum((Counter(f.attrs["set_aside"]) for f in frames), Counter()))}
    return points


def _points(table: Table, name: str, *, own_file: bool) -> pd.DataFrame:
    find_points(table)
    table.require("lon", "lat")
    lon, lat = table.places("lon", "lat")
    table.faults((lon == 0) & (lat == 0), "lon", "is where a receiver without a fix puts itself; remove the row")
    in_local_time(table, ["time"], *(np.where(lon == 0, np.nan, axis) for axis in (lon, lat)))
    time_s = moments_s(read_days(table, "time")[0], table.clocks_s("time"))
    refuse_several_undated_days(table, time_s)
    vehicles = [f"{name} {own}".strip() if own_file or not own else own for own in table.values("vehicle")]
    return table.frame_of_sound_rows({"vehicle": vehicles, "lon": lon, "lat": lat, "time_s": time_s}, "points")


def _gpx_table(path: Path) -> Table:
    text = read_text(path)
    if "<!DOCTYPE" in text:
        raise InputError(f"{path}: GPX has no DOCTYPE; export it again")
    try:
        root = ElementTree.fromstring(text[text.index("?>") + 2 :] if text.lstrip().startswith("<?xml") else text)
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{path}: broken XML ({error}); export it again") from None
    if root.tag.rpartition("}")[2] != "gpx":
        raise InputError(f"{path}: this is not GPX; name the right file")
    rows = [Row(number, cells) for number, cells in enumerate([["vehicle", "lon", "lat", "time"], *_gpx_cells(root)])]
    return table_from_rows(path, rows, _TRACKS, max_rows=_MAX_POINTS_IN_FILE, row_word="point")


def _gpx_cells(root: ElementTree.Element) -> Iterator[list[str]]:
    """GPX times are in UTC. Tracks that follow each other in time are one vehicle's."""
    vehicle, last = 1, ""
    for track in root.iterfind("{*}trk"):
        points = [(point, point.findtext("{*}time", "").strip()) for point in track.iterfind(".//{*}trkpt")]
        if points:
            vehicle, last = vehicle + (points[0][1] < last), points[-1][1]
        for point, time in points:
            stamp = time + "Z" if time[-1:].isdigit() and not {"+", "-"} & set(time[11:]) else time
            yield ["" if vehicle == 1 else f"#{vehicle}", point.get("lon", ""), point.get("lat", ""), stamp]
