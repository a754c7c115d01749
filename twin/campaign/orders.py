"""Invented order sets."""

from typing import Annotated, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from twin.arrays import Floats
from twin.clock import format_clock
from twin.errors import InputError
from twin.inputs.columns import LAT, LON
from twin.inputs.order_file import MAX_ORDERS
from twin.network import Network, snap
from twin.network.model import RoadClass
from twin.pipeline.steps.places import FAR_M
from twin.scenario.values import Columns, Hours, InputFile, Section
from twin.tables import Column, read_table

_MAX_PLACES = 1_000_000
_MARGIN_S = 3600  # between the fleet's hours and the first and last windows
_WINDOW_STEP_S = 900
_PLACE_COLUMNS = (LON, LAT, Column("name", "", "customer shop label nazwa"))
Whole = Annotated[int, Field(ge=0)]


class Recipe(Section):
    """The keys under `generate`. A pair of numbers is a range, with both ends included."""

    customers: Annotated[int, Field(ge=1, le=MAX_ORDERS)]
    places: InputFile | None = None
    columns: Columns = Field(default_factory=dict)
    delivery: tuple[Whole, Whole] = (5, 75)
    pickup: tuple[Whole, Whole] = (5, 75)
    pickup_share: Annotated[float, Field(ge=0, le=1)] = 0.3
    service_min: tuple[Whole, Whole] = (5, 15)
    window_min: Annotated[tuple[Annotated[int, Field(ge=1)], ...], Field(min_length=1)] = (30, 60, 120)
    hours: Hours | None = None

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        for key in ("delivery", "pickup", "service_min"):
            if getattr(self, key)[0] > getattr(self, key)[1]:
                raise ValueError(f"write {key} as [least, most]")
        return self


def generate_orders(recipe: Recipe, network: Network, fleet_hours_s: tuple[float, float], draw: int) -> pd.DataFrame:
    """A table as an orders file holds it. Each column has its own random stream, so a changed range moves no place."""
    size = recipe.customers
    places, delivery, pickup, collects, service, windows = np.random.default_rng([draw, size]).spawn(6)
    opens_s, closes_s = _windows(recipe, fleet_hours_s, windows)
    return pd.DataFrame(
        {
            "id": [f"C{number}" for number in range(1, size + 1)],
            **_places(recipe, network, places),
            "delivery": delivery.integers(*recipe.delivery, size, endpoint=True),
            "pickup": pickup.integers(*recipe.pickup, size, endpoint=True)
            * (collects.random(size) < recipe.pickup_share),
            "service_min": service.integers(*recipe.service_min, size, endpoint=True),
            "window_start": list(map(format_clock, opens_s)),
            "window_end": list(map(format_clock, closes_s)),
        }
    )


def random_lonlat(network: Network, count: int, rng: np.random.Generator) -> Floats:
    """Points spread evenly along the streets where a van can stop."""
    streets = network.connected & ~network.in_tunnel & (network.road_class > RoadClass.TRUNK)
    length_m = network.length_m * (streets if streets.any() else network.connected)
    links = rng.choice(network.size, count, p=length_m / length_m.sum())
    return network.to_lonlat(network.along_m(links, rng.random(count)))


def _places(recipe: Recipe, network: Network, rng: np.random.Generator) -> dict[str, np.ndarray]:
    if recipe.places is None:
        lon, lat = random_lonlat(network, recipe.customers, rng).round(6).T
        return {"lon": lon, "lat": lat}
    table = read_table(recipe.places, _PLACE_COLUMNS, recipe.columns, max_rows=_MAX_PLACES)
    lon, lat = table.places("lon", "lat")
    places = table.frame({"name": table.texts("name"), "lon": lon, "lat": lat})
    near = places[snap(network, places[["lon", "lat"]].to_numpy(float)).offset_m <= FAR_M]
    if len(near) < recipe.customers:
        raise InputError(
            f"{recipe.places}: {len(near)} of its {len(places)} places lie within {FAR_M} m of a street, too few for "
            f"{recipe.customers} customers; add places, or ask for fewer"
        )
    chosen = near.iloc[rng.choice(len(near), recipe.customers, replace=False)]
    return {column: chosen[column].to_numpy() for column in ("name", "lon", "lat")}


def _windows(recipe: Recipe, fleet_hours_s: tuple[float, float], rng: np.random.Generator) -> tuple[Floats, Floats]:
    first_s, last_s = recipe.hours or (fleet_hours_s[0] + _MARGIN_S, fleet_hours_s[1] - _MARGIN_S)
    if 60 * max(recipe.window_min) > last_s - first_s:
        raise InputError(
            f"generate.window_min: a window of {max(recipe.window_min)} min does not fit between "
            f"{format_clock(first_s)} and {format_clock(last_s)}; shorten it, or widen generate.hours"
        )
    width_s = 60 * rng.choice(recipe.window_min, recipe.customers)
    steps = rng.integers(((last_s - first_s - width_s) // _WINDOW_STEP_S).astype(int), endpoint=True)
    return first_s + _WINDOW_STEP_S * steps, first_s + _WINDOW_STEP_S * steps + width_s
