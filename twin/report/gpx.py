"""A run sheet for a navigator: the stops as waypoints at the kerb, and the planned way as a track."""

from pathlib import Path
from typing import Any

import numpy as np
from gpxpy.gpx import GPX, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from twin.arrays import Floats
from twin.files import write_text
from twin.report.stop_record import StopRecord
from twin.report.vans import RouteSheet
from twin.report.wording import percent

_PAUSES = {"reload": "Reload at", "fetch": "Fetch", "hub": "Hub"}


def write_gpx(van: RouteSheet, rows: list[dict[str, Any]], dated: str, path: Path) -> None:
    """`rows` are those of its sheet. Times are text, since a navigator would take GPX's own for a recorded trip."""
    gpx = GPX()
    gpx.creator = "Freight Twin"
    for row in rows:
        planned = f"Planned for {row['planned_start']}."
        if visit := row["visit"]:
            name = f"{visit.number}. {visit.label}{' (at risk)' * visit.promise.at_risk}"
            _waypoint(gpx, row["kerb"], name, [planned, *_terms(visit), row["phone"], row["notes"]])
        elif row["stop"] == "start":
            _waypoint(gpx, row["kerb"], row["name"] or "Start", [f"Leave at {row['planned_start']}.", row["notes"]])
        elif row["stop"] in _PAUSES:
            _waypoint(gpx, row["kerb"], f"{_PAUSES[row['stop']]} {row['name']}", [planned, row["notes"]])
    points = np.concatenate(van.legs_lonlat[van.first_leg :]).round(6).tolist()
    gpx.tracks = [GPXTrack(f"{van.label}, {van.tour.policy}", dated)]
    gpx.tracks[0].segments = [GPXTrackSegment([GPXTrackPoint(lat, lon) for lon, lat in points])]
    write_text(path, gpx.to_xml())


def _terms(visit: StopRecord) -> list[str]:
    return [
        f"{visit.window_words}.",
        f"Promised {visit.promise_words}." if visit.promise_words else "",
        f"At risk: {percent(visit.figures['late_share'])} chance of being late." if visit.promise.at_risk else "",
    ]


def _waypoint(gpx: GPX, lonlat: Floats, name: str, sentences: list[str]) -> None:
    lon, lat = lonlat.round(6).tolist()
    gpx.waypoints.append(GPXWaypoint(lat, lon, name=name, description=" ".join(filter(None, sentences))))
