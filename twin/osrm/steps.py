"""A way through the streets as OSRM tells it: its line, its manoeuvres, and the figures of each segment."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import polyline
import shapely
from shapely.ops import substring

from twin.arrays import Floats
from twin.network import Network
from twin.osrm.waypoints import bearings_deg, turned_deg
from twin.traffic import Leg

_STRAIGHT_DEG, _TURN_DEG, _SHARP_DEG, _BACK_DEG = 20, 45, 120, 160


class Stretch(NamedTuple):
    """The part of one link that is driven, with the turn at its end."""

    link: int
    points_m: Floats
    distance_m: float
    duration_s: float


def stretches_of(network: Network, leg: Leg, link_s: Floats, time_s: float) -> list[Stretch]:
    """They share the leg's time as their links' usual times do."""
    usual_s, starts = leg.driven * link_s[leg.links] + leg.turn_s, np.zeros(len(leg.links))
    starts[0], durations_s = leg.start.fraction, usual_s * time_s / (usual_s.sum() or 1)
    return [
        Stretch(link, _part_m(network.lines[link], start, start + driven), driven * network.length_m[link], duration_s)
        for link, start, driven, duration_s in zip(leg.links.tolist(), starts, leg.driven, durations_s, strict=True)
    ]


def totals(stretches: Sequence[Stretch]) -> dict[str, Any]:
    duration_s = round(float(sum(stretch.duration_s for stretch in stretches)), 1)
    distance_m = round(float(sum(stretch.distance_m for stretch in stretches)), 1)
    return {"distance": distance_m, "duration": duration_s, "weight": duration_s}


def _part_m(line: shapely.LineString, start: float, end: float) -> Floats:
    points_m = shapely.get_coordinates(line if (start, end) == (0, 1) else substring(line, start, end, normalized=True))
    return points_m if len(points_m) > 1 else points_m[[0, 0]]


class Way:
    def __init__(self, network: Network, stretches: Sequence[Stretch], form: str) -> None:
        self._network, self.stretches, self._form = network, stretches, form
        self._names = [str(network.name[stretch.link]) for stretch in stretches]

    @cached_property
    def points_m(self) -> Floats:
        return np.concatenate([stretch.points_m for stretch in self.stretches])

    def geometry(self, points_m: Floats) -> str | dict[str, Any]:
        lonlat = self._lonlat(points_m)
        if self._form == "geojson":
            return {"type": "LineString", "coordinates": lonlat}
        return str(polyline.encode(lonlat, 6 if self._form == "polyline6" else 5, geojson=True))

    def summary(self) -> str:
        """The two streets that it follows furthest, in the order of driving."""
        lengths_m = Counter[str]()
        for name, stretch in zip(self._names, self.stretches, strict=True):
            lengths_m[name] += round(stretch.distance_m) * bool(name)
        return ", ".join(sorted((name for name, _ in (+lengths_m).most_common(2)), key=self._names.index))

    def annotation(self) -> dict[str, list]:
        """For each segment of `points_m`. A stretch takes in the gap that leads to it across a junction."""
        owner = np.repeat(np.arange(len(self.stretches)), [len(stretch.points_m) for stretch in self.stretches])[1:]
        drawn_m = np.hypot(*np.diff(self.points_m, axis=0).T) + 1e-9
        shares = drawn_m / np.bincount(owner, drawn_m)[owner]
        distance_m = shares * np.array([stretch.distance_m for stretch in self.stretches])[owner]
        duration_s = shares * np.array([stretch.duration_s for stretch in self.stretches])[owner]
        figures = {"distance": distance_m, "duration": duration_s, "weight": duration_s}
        figures["speed"] = distance_m / np.maximum(duration_s, 1e-9)
        return {name: values.round(1).tolist() for name, values in figures.items()} | {"datasources": [0] * len(owner)}

    def steps(self) -> list[dict[str, Any]]:
        """One begins wherever the street's name changes or the van turns."""
        links = [stretch.link for stretch in self.stretches]
        # Each stretch is begun and ended in these directions.
        begun_deg, ended_deg = (bearings_deg(self._network.lines[links], side).round() % 360 for side in (0, 1))
        angles_deg = np.append(0, turned_deg(ended_deg[:-1], begun_deg[1:]))
        is_renamed = np.append(True, np.not_equal(self._names[1:], self._names[:-1]) if len(links) > 1 else [])
        firsts, steps = np.flatnonzero(is_renamed.astype(bool) | (np.abs(angles_deg) > _TURN_DEG)).tolist(), []
        for first, last in pairwise([*firsts, len(links)]):
            part, before_deg = Way(self._network, self.stretches[first:last], self._form), ended_deg[first - 1]
            if first:
                kind = (
                    "continue"
                    if not is_renamed[first]
                    else "turn"
                    if abs(angles_deg[first]) > _STRAIGHT_DEG
                    else "new name"
                )
                manoeuvre = {"type": kind, "modifier": _modifier(angles_deg[first]), "bearing_before": int(before_deg)}
            else:
                manoeuvre = {"type": "depart", "bearing_before": 0}
            crossings = [self._crossing(index, ended_deg[index - 1], begun_deg[index]) for index in range(first, last)]
            steps.append(part._step(manoeuvre | {"bearing_after": int(begun_deg[first])}, crossings))
        there = Way(self._network, [Stretch(links[-1], self.points_m[[-1, -1]], 0, 0)], self._form)
        end = {"location": self._lonlat(self.points_m[-1]), "bearings": [int(ended_deg[-1] + 180) % 360]}
        arrival = {"type": "arrive", "bearing_before": int(ended_deg[-1]), "bearing_after": 0}
        return [*steps, there._step(arrival, [end | {"entry": [True], "in": 0}])]

    def _step(self, manoeuvre: dict[str, Any], crossings: list[dict[str, Any]]) -> dict[str, Any]:
        return totals(self.stretches) | {
            "name": self._names[0],
            "mode": "driving",
            "geometry": self.geometry(self.points_m),
            "maneuver": manoeuvre | {"location": self._lonlat(self.points_m[0])},
            "intersections": crossings,
        }

    def _crossing(self, index: int, before_deg: float, after_deg: float) -> dict[str, Any]:
        """The junction at which this stretch begins, with the streets that leave it."""
        network, location = self._network, self._lonlat(self.stretches[index].points_m[0])
        if not index:
            return {"location": location, "bearings": [int(after_deg)], "entry": [True], "out": 0}
        came_by, back_deg = self.stretches[index - 1].link, int(before_deg + 180) % 360
        leaving = np.flatnonzero(network.from_junction == network.to_junction[came_by])
        may_enter = network.turn_index(np.full(len(leaving), came_by), leaving) >= 0
        leaving_deg = bearings_deg(network.lines[leaving], 0).round().astype(int) % 360
        entries = (
            {back_deg: False}
            | dict(zip(leaving_deg.tolist(), may_enter.tolist(), strict=True))
            | {int(after_deg): True}
        )
        bearings = sorted(entries)
        ways = {"in": bearings.index(back_deg), "out": bearings.index(int(after_deg))}
        return {"location": location, "bearings": bearings, "entry": [entries[each] for each in bearings], **ways}

    def _lonlat(self, points_m: Floats) -> list:
        return list(self._network.to_lonlat(points_m).round(6).tolist())


def _modifier(angle_deg: float) -> str:
    side = "right" if angle_deg > 0 else "left"
    names = "straight", f"slight {side}", side, f"sharp {side}", "uturn"
    return names[int(np.searchsorted([_STRAIGHT_DEG, _TURN_DEG, _SHARP_DEG, _BACK_DEG], abs(angle_deg)))]
