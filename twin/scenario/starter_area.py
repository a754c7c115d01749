"""Where a starter project lies: the box to download, and a first guess at the depot."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.earth import METRES_PER_DEGREE, crow_distance_m
from twin.errors import InputError
from twin.network import Network, snap
from twin.network.overpass import MAX_AREA_KM2, Box, area_km2

MARGIN_KM = 1.5
_OFF_MAP_M = 500
# An order is a stray if it lies this much farther out than half of the orders do, and at least this far.
_STRAY_FACTOR, _STRAY_KM = 5, 10
_MOST_LISTED = 10
_MOST_COMPARED = 5000  # each with each; the orders of many dates are thinned evenly


@dataclass(frozen=True)
class Area:
    depot: tuple[float, float]  # the place of the most central order
    stray_rows: list[int]  # far from the other orders, or off the map
    bbox: Box | None = None
    area_km2: float = 0
    margin_km: float = MARGIN_KM


def area_around(orders: pd.DataFrame, file: Path) -> Area:
    """A box that holds every order. Orders that cannot be meant as they stand are refused."""
    lonlat, rows = orders[["lon", "lat"]].to_numpy(float), orders["row"].to_numpy()
    centre = _most_central(lonlat)
    away_km = _distance_km(lonlat, centre)
    reach_km = max(_STRAY_FACTOR * float(np.quantile(away_km, 0.5, method="lower")), _STRAY_KM)
    strays = np.flatnonzero(away_km > reach_km)
    bbox = _box(lonlat)
    if area_km2(bbox) <= MAX_AREA_KM2:
        return Area((centre[0], centre[1]), rows[strays].tolist(), bbox, area_km2(bbox))
    if not len(strays) or area_km2(_box(np.delete(lonlat, strays, axis=0))) > MAX_AREA_KM2:
        raise InputError(
            f"{file}: the orders spread over {area_km2(bbox):,.0f} km², and a download is limited to "
            f"{MAX_AREA_KM2:,} km²; keep one city's orders, or give a map of your own with --osm"
        )
    faults = [
        f"{file}, row {rows[k]}: lon and lat are swapped; write lon = {lonlat[k, 1]:g} and lat = {lonlat[k, 0]:g}"
        if _distance_km(lonlat[k, ::-1], centre) <= reach_km
        else f"{file}, row {rows[k]}: this order is {away_km[k]:,.0f} km from the others, too far for one download; "
        "correct its lon and lat, or remove it"
        for k in strays[:_MOST_LISTED]
    ]
    raise InputError(
        *faults, *([f"… and {len(strays) - _MOST_LISTED} more like these"] if strays[_MOST_LISTED:].size else [])
    )


def area_on_map(orders: pd.DataFrame, file: Path, network: Network) -> Area:
    """Single orders off the map are only noted, since `twin check` tells what is wrong with each."""
    lonlat = orders[["lon", "lat"]].to_numpy(float)
    offset_m = snap(network, lonlat).offset_m
    on_map = offset_m <= _OFF_MAP_M
    if on_map.any():
        lon, lat = _most_central(lonlat[on_map])
        return Area((lon, lat), orders["row"][~on_map].tolist())
    if (snap(network, lonlat[:, ::-1]).offset_m <= _OFF_MAP_M).any():
        raise InputError(f"{file}: lon and lat are swapped; exchange the two headings")
    (west, south), (east, north) = network.shape_lonlat.min(axis=0), network.shape_lonlat.max(axis=0)
    raise InputError(
        f"{file}: no order lies on the map (lon {west:.3f} to {east:.3f}, lat {south:.3f} to {north:.3f}); "
        "give the map of their city, or leave out --osm to download it"
    )


def _most_central(lonlat: Floats) -> Floats:
    """The point with the least distance to all others. Unlike their mean, no stray can pull it out of town."""
    some = lonlat[:: math.ceil(len(lonlat) / _MOST_COMPARED)]
    return some[np.argmin([_distance_km(some, point).sum() for point in some])]


def _distance_km(lonlat: Floats, point: Floats) -> Floats:
    return crow_distance_m(point[0], point[1], *lonlat.T) / 1000


def _box(lonlat: Floats) -> Box:
    margin = 1000 * MARGIN_KM / METRES_PER_DEGREE / np.array([math.cos(math.radians(lonlat[:, 1].mean())), 1])
    west, south = np.maximum(lonlat.min(axis=0) - margin, [-180, -90]).round(3).tolist()
    east, north = np.minimum(lonlat.max(axis=0) + margin, [180, 90]).round(3).tolist()
    return west, south, east, north
