"""What the maps' scripts draw, in whole metres east and north of the map's centre."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely

from twin.arrays import Floats
from twin.network import Network
from twin.report.findings import Fleet, doubtful
from twin.report.order_search import promise_sentence
from twin.report.stop_record import StopRecord
from twin.report.wording import clock, percent

_SIMPLIFY_M = 1.5


def street_layers(network: Network, waters: Sequence[Sequence[Sequence[float]]]) -> dict[str, Any]:
    names, name_of_link = np.unique(network.name, return_inverse=True)
    return {
        "streets": {
            "lines": [_packed(shapely.get_coordinates(line)) for line in shapely.simplify(network.lines, _SIMPLIFY_M)],
            "roadClass": network.road_class.tolist(),
            "names": names.tolist(),
            "name": name_of_link.tolist(),
        },
        "waters": [_packed(network.to_metres(np.array(line))) for line in waters],
    }


def place_layers(network: Network, fleet: Fleet, orders: pd.DataFrame) -> dict[str, Any]:
    rings = ([ring for polygon in zone.area for ring in polygon] for zone in fleet.zones)
    return {
        "zones": [
            {"label": zone.name, "rings": [_packed(network.to_metres(np.array(ring))) for ring in own]}
            for zone, own in zip(fleet.zones, rings, strict=True)
        ],
        "bases": [{"label": base.name, "at": point(network, base.lon, base.lat)} for base in fleet.bases.values()],
        "addressWarnings": [
            {
                "lines": [f"Check the address: {row['typed_address']}", f"Taken as {row['matched_address']}"],
                "at": point(network, row["lon"], row["lat"]),
            }
            for row in doubtful(orders).to_dict("records")
        ],
    }


def route_line(network: Network, legs_lonlat: Sequence[Floats]) -> dict[str, Any]:
    legs = [shapely.simplify(shapely.linestrings(network.to_metres(leg)), _SIMPLIFY_M) for leg in legs_lonlat]
    points = [shapely.get_coordinates(leg) for leg in legs]
    return {"line": _packed(np.concatenate(points)), "legEnds": (np.cumsum(list(map(len, points))) - 1).tolist()}


def stop_marker(visit: StopRecord, beside_the_chance: str = "") -> dict[str, Any]:
    return {
        "id": visit.stop.id,
        "label": visit.label,
        "leg": visit.leg,
        "atRisk": visit.promise.at_risk,
        "facts": [
            f"{visit.window_words}, planned for {clock(visit.planned_start_s)}",
            promise_sentence(visit) + ": at risk" * visit.promise.at_risk,
            f"Chance of being late: {percent(visit.figures['late_share'])}{beside_the_chance}",
        ],
    }


def point(network: Network, lon: float, lat: float) -> list[int]:
    return _packed(network.to_metres(np.array([[lon, lat]])))


def _packed(points_m: Floats) -> list[int]:
    """x, y, x, y, …, each point as a step from the one before, which halves the file."""
    return np.diff(points_m.round().astype(int), axis=0, prepend=0).ravel().tolist()
