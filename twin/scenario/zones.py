"""The keys under [[network.zone]]."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from twin.clock import DAY_S
from twin.errors import InputError
from twin.network import Area, Zone
from twin.routing.documents import load_json
from twin.scenario.values import DailySpan, Latitude, Longitude, Name, NonNegative, Section, input_file
from twin.tables import read_text

MAX_ZONES = 20
_MOST_MB, _MOST_POINTS = 20, 200_000
_Ring = Annotated[tuple[tuple[Longitude, Latitude], ...], Field(min_length=3)]


def _area(value: object, info: ValidationInfo) -> object:
    """A file's polygons, or polygons as a city's folder keeps them."""
    if isinstance(value, list | tuple):
        return value
    file = input_file(value, info)
    try:
        geojson = load_json(file, read_text(file, _MOST_MB))
        polygons = [[np.array(ring, float)[:, :2] for ring in own] for own in _polygons(geojson)]
    except InputError as error:
        raise ValueError(str(error)) from None
    except (KeyError, IndexError, TypeError, ValueError, RecursionError):
        polygons = []
    if not (rings := [ring for polygon in polygons for ring in polygon]) or not all(polygons):
        raise ValueError(f"{file} holds no polygon; draw the zone as one, and save it as GeoJSON")
    if sum(map(len, rings)) > _MOST_POINTS:
        raise ValueError(f"{file} has more than the limit of {_MOST_POINTS:,} points; simplify its outline")
    if min(map(len, rings)) < 3:
        raise ValueError(f"{file} has an outline of fewer than three points; draw it again")
    if not (np.abs(np.concatenate(rings)) <= (180, 90)).all():
        raise ValueError(f"{file} is not in longitude and latitude; export it again in WGS 84 (EPSG:4326)")
    return [[ring.tolist() for ring in polygon] for polygon in polygons]


def _polygons(geojson: Any) -> list[Any]:
    if geojson is None:
        return []
    if geojson["type"] in ("Polygon", "MultiPolygon"):
        return [geojson["coordinates"]] if geojson["type"] == "Polygon" else list(geojson["coordinates"])
    parts = geojson.get("features") or geojson.get("geometries") or [geojson.get("geometry")]
    return [polygon for part in parts for polygon in _polygons(part)]


class ZoneSettings(Section):
    name: Name
    area: Annotated[tuple[Annotated[tuple[_Ring, ...], Field(min_length=1)], ...], BeforeValidator(_area)]
    hours: DailySpan = "00:00-24:00"  # type: ignore[assignment]
    bars: tuple[Name, ...] = ()
    charge: dict[Name, NonNegative] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_rule_for_each(self) -> Self:
        if both := [name for name in self.charge if name.casefold() in map(str.casefold, self.bars)]:
            raise ValueError(f'"{both[0]}" is both barred and charged; remove one')
        return self

    @property
    def zone(self) -> Zone:
        area: Area = self.area
        spans_s = tuple((self.hours[0] + day * DAY_S, self.hours[1] + day * DAY_S) for day in (-1, 0, 1))
        return Zone(self.name, area, ((-np.inf, np.inf),) if self.hours[1] - self.hours[0] == DAY_S else spans_s)

    def is_barred(self, type_name: str, vehicle_class: str) -> bool:
        return not {type_name.casefold(), vehicle_class}.isdisjoint(map(str.casefold, self.bars))

    def charge_for(self, type_name: str, vehicle_class: str) -> float:
        charges = {name.casefold(): charge for name, charge in self.charge.items()}
        return charges.get(type_name.casefold(), charges.get(vehicle_class, 0))
