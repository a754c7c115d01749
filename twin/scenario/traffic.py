"""The keys of `[network]` and `[traffic]`, with their defaults."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from twin.learning.dates import DayKind
from twin.network import Physics
from twin.scenario.values import (
    ClockTime,
    Columns,
    Date,
    InputFile,
    InputFiles,
    InputPatterns,
    Latitude,
    Longitude,
    NonNegative,
    Section,
)
from twin.scenario.zones import MAX_ZONES, ZoneSettings
from twin.traffic import Parking, read_configuration
from twin.traffic.variability import REAL_DAY_SD, REAL_TRIP_SD

MAX_DAYS = 1000
_UNVARIED = {
    "variation": {"demand_sd": 0, "hourly_sd": 0, "lane_closures": 0, "slow_links": 0},
    "spread": {"day_sd": 0, "trip_sd": 0},
}


class NetworkSettings(Section):
    osm: InputFile | None = None
    bbox: tuple[Longitude, Latitude, Longitude, Latitude] | None = None
    net: InputFile | None = None
    sumocfg: InputFile | None = None
    bundled: str | None = None
    overpass_url: str = "https://overpass-api.de/api/interpreter"
    driving_side: Literal["left", "right"] | None = None
    zone: Annotated[tuple[ZoneSettings, ...], Field(max_length=MAX_ZONES)] = ()

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if len(self.given("osm", "bbox", "net", "sumocfg", "bundled")) != 1:
            raise ValueError("give exactly one of osm, bbox, net, sumocfg and bundled")
        if self.driving_side and not (self.osm or self.bbox):
            raise ValueError("a SUMO network has its side of the road already; remove driving_side")
        if self.bbox and not (self.bbox[0] < self.bbox[2] and self.bbox[1] < self.bbox[3]):
            raise ValueError("write bbox as [west, south, east, north], in degrees")
        return self


class VariationSettings(Section):
    demand_sd: Annotated[float, Field(ge=0, le=0.3)] = 0.04
    hourly_sd: Annotated[float, Field(ge=0, le=0.3)] = 0.03
    lane_closures: NonNegative | None = None
    slow_links: NonNegative | None = None
    incident_min: Annotated[float, Field(gt=0, le=720)] = 45


class SpreadSettings(Section):
    day_sd: Annotated[float, Field(ge=0, le=0.5)] = REAL_DAY_SD
    trip_sd: Annotated[float, Field(ge=0, le=1)] = REAL_TRIP_SD


class RoadworkSettings(Section):
    road: str
    start: ClockTime
    end: ClockTime
    speed_factor: Annotated[float, Field(ge=0, lt=1)] = 0
    lanes_closed: Annotated[int, Field(ge=1, le=10)] | None = None

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.end <= self.start:
            raise ValueError('end must be later than start; write a time on the next day like "05:00+1"')
        return self


class TrafficSettings(Section):
    counts: InputFile | None = None
    journeys: InputFile | None = None
    stop_log: InputFile | None = None
    tracks: InputPatterns | None = None
    learn: bool = True
    day: DayKind = "working"
    holidays: tuple[Date, ...] = ()
    region: str | None = None
    population: InputFile | None = None
    profile: InputFile | None = None
    routes: InputFiles | None = None
    starts_at: ClockTime = "00:00"  # type: ignore[assignment]
    link_times: InputFile | None = None
    columns: dict[
        Literal["counts", "journeys", "stop_log", "tracks", "population", "profile", "link_times"], Columns
    ] = Field(default_factory=dict)
    mean_speed_kmh: Annotated[float, Field(ge=5, le=120)] | None = None
    trips_per_day: Annotated[int, Field(ge=0, le=10_000_000)] | None = None
    signal_saturation: Annotated[float, Field(ge=0.1, le=1.2)] = 0.82
    demand_factor: Annotated[float, Field(ge=0, le=5)] = 1
    days: Annotated[int, Field(ge=1, le=MAX_DAYS)] = 10
    test_days: Annotated[int, Field(ge=1, le=MAX_DAYS)] = 4
    mode: Literal["meso", "micro"] = "meso"
    fidelity: Literal["full", "quick"] = "quick"
    parking: Parking = "double"
    streets: Literal["calibrated", "mapped"] = "calibrated"
    physics: Physics = Physics()
    tide: bool = True
    reaction: bool = True
    variation: VariationSettings = VariationSettings()
    spread: SpreadSettings = SpreadSettings()
    roadwork: tuple[RoadworkSettings, ...] = ()

    @property
    def is_what_if(self) -> bool:
        return bool(self.roadwork) or self.demand_factor != 1

    @property
    def street_physics(self) -> Physics | None:
        """Measured times and the microscopic model bring their own."""
        is_fitted_meso = self.mode == "meso" and not self.link_times
        return self.physics if is_fitted_meso and self.streets == "calibrated" else None

    @property
    def has_logs(self) -> bool:
        return bool(self.stop_log or self.tracks)

    @model_validator(mode="before")
    @classmethod
    def _without_spread_on_link_times(cls, keys: Any) -> Any:
        """Measured link times hold their own deviations, so they get only the spread that is written."""
        if isinstance(keys, dict) and keys.get("link_times") and isinstance(spread := keys.get("spread", {}), dict):
            return keys | {"spread": {"day_sd": 0, "trip_sd": 0} | spread}
        return keys

    @model_validator(mode="after")
    def _one_demand(self) -> Self:
        if self.link_times and self.has_logs:
            raise ValueError("link_times stand in for what a log would teach; remove one of them")
        if self.counts and self.trips_per_day is not None:
            raise ValueError("counts set the number of trips; remove trips_per_day, or scale with demand_factor")
        return self


def _beside_own_model(keys: Any, info: ValidationInfo) -> Any:
    """A user's own model runs in its author's mode, and its days get only the variation that is written."""
    network = info.data.get("network")
    if not isinstance(keys, dict) or network is None:
        return keys
    if not (network.sumocfg or keys.get("routes")):
        if keys.get("starts_at"):
            raise ValueError("starts_at sets the clock of your own SUMO model; give sumocfg or routes, or remove it")
        return keys
    idle = ("population", "profile", "mean_speed_kmh", "trips_per_day", *["routes"] * bool(network.sumocfg))
    if unused := [key for key in idle if keys.get(key) is not None]:
        raise ValueError(f"your own model is driven as it is, so remove {' and '.join(unused)}")
    is_meso = network.sumocfg and read_configuration(network.sumocfg).is_meso
    written = {name: keys.get(name, {}) for name in _UNVARIED}
    unvaried = {name: _UNVARIED[name] | table for name, table in written.items() if isinstance(table, dict)}
    return {"mode": "meso" if is_meso else "micro"} | keys | unvaried | {"streets": "mapped"}


Traffic = Annotated[TrafficSettings, BeforeValidator(_beside_own_model), Field(default_factory=dict)]
