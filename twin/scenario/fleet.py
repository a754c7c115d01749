"""The keys under [fleet] and [[fleet.type]]."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from twin.inputs.order_pins import Vans
from twin.scenario.objective import PriceSettings
from twin.scenario.values import DailySpan, Hours, Latitude, Longitude, NonNegative, Positive, Section

MAX_VEHICLES = 1000
MAX_TYPES = 30
_MOST_BREAKS = 6
_MOST_DIMENSIONS = 8

Name = Annotated[str, Field(min_length=1, max_length=64)]
DutyHours = Annotated[float, Field(gt=0, le=24)]
Capacities = Annotated[dict[Name, NonNegative], Field(min_length=1, max_length=_MOST_DIMENSIONS)]


class PlaceSettings(Section):
    lon: Longitude | None = None
    lat: Latitude | None = None
    address: str | None = None
    name: Name | None = None

    @model_validator(mode="after")
    def _somewhere(self) -> Self:
        if len(self.given("lon", "lat")) == 1:
            raise ValueError(f"{'lat' if self.lat is None else 'lon'} is missing; add it")
        if self.lon is None and not self.address:
            raise ValueError('give lon and lat, or an address such as { address = "Lipowa 4" }')
        return self


class BreakSettings(Section):
    minutes: Annotated[float, Field(gt=0, le=720)]
    within_h: DutyHours | None = None
    window: DailySpan | None = None

    @model_validator(mode="after")
    def _due_sometime(self) -> Self:
        if len(self.given("within_h", "window")) != 1:
            raise ValueError('say when it is due with one of within_h = 6 and window = "11:00-14:00"')
        return self


def _end(value: Any) -> Any:
    if isinstance(value, str) and value != "anywhere":
        raise ValueError(f'"{value}" is no place; write "anywhere", or {{ address = "{value}" }}, or give lon and lat')
    return value


class VehicleSettings(Section):
    """What [fleet] and each of its types may say."""

    depot: PlaceSettings | None = None
    hours: Hours | None = None
    vehicles: Annotated[int, Field(ge=0, le=MAX_VEHICLES)] | None = None
    capacity: Positive | Capacities | None = None
    max_duty_h: DutyHours | None = None
    regular_duty_h: DutyHours | None = None
    min_paid_h: Annotated[float, Field(ge=0, le=24)] | None = None
    breaks: Annotated[tuple[BreakSettings, ...], Field(max_length=_MOST_BREAKS)] | None = None
    end: Annotated[PlaceSettings | Literal["anywhere"] | None, BeforeValidator(_end)] = None
    reload_min: Annotated[float, Field(ge=0, le=720)] | None = None
    reload_at: tuple[Name, ...] | None = None
    skills: tuple[Name, ...] | None = None
    max_km: Positive | None = None
    max_stops: Annotated[int, Field(ge=1)] | None = None
    height_m: Annotated[float, Field(gt=0, le=6)] | None = None
    weight_t: Annotated[float, Field(gt=0, le=100)] | None = None
    co2_g_km: NonNegative | None = None
    prices: PriceSettings | None = None


class TypeSettings(VehicleSettings):
    name: Name


class FleetType(VehicleSettings):
    """A type with the fleet's defaults filled in."""

    name: str = ""
    depot: PlaceSettings
    hours: Hours
    vehicles: int
    capacity: float | dict[str, float]

    @property
    def capacities(self) -> dict[str, float]:
        return self.capacity if isinstance(self.capacity, dict) else {"": self.capacity}


class FleetSettings(VehicleSettings):
    docks: Annotated[int, Field(ge=1)] | None = None
    loading_min: NonNegative = 15
    share_vans: bool = False
    max_walk_m: Annotated[float, Field(ge=0, le=500)] = 150
    type: Annotated[tuple[TypeSettings, ...], Field(max_length=MAX_TYPES)] = ()

    @model_validator(mode="after")
    def _whole(self) -> Self:
        for van in self.type or [self]:
            missing = [key for key in ("depot", "hours", "vehicles", "capacity") if key not in self._keys_of(van)]
            if missing:
                whose = f' for "{van.name}"' if isinstance(van, TypeSettings) else ""
                verb = "is missing" if len(missing) == 1 else "are missing"
                raise ValueError(f"{' and '.join(missing)} {verb}{whose}; add {'it' if len(missing) == 1 else 'them'}")
        names = [van.name.casefold() for van in self.type]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f'two types are named "{twice[0]}"; rename one')
        if not 0 < self.size <= MAX_VEHICLES:
            raise ValueError(f"there are {self.size:,} vehicles; give from 1 to {MAX_VEHICLES:,}")
        for whole in self.types:
            self._check_type(whole)
        return self

    def _check_type(self, van: FleetType) -> None:
        whose = f'"{van.name}"' if van.name else "the fleet"
        if set(van.capacities) != set(self.dimensions):
            example = ", ".join(f"{name} = …" for name in self.dimensions if name)
            raise ValueError(f"the types' capacities differ in kind; give {whose} too capacity = {{ {example} }}")
        if unknown := [name for name in van.reload_at or () if name.casefold() not in self.depots_by_name]:
            raise ValueError(f'reload_at names "{unknown[0]}"; give some depot name = "{unknown[0]}"')
        if van.reload_at and van.reload_min is None:
            raise ValueError(f"{whose} has reload_at; add reload_min, which lets it reload")

    def _keys_of(self, van: VehicleSettings) -> dict[str, Any]:
        keys = {key: getattr(level, key) for level in (self, van) for key in level.given(*VehicleSettings.model_fields)}
        if self.prices and van.prices:
            keys["prices"] = self.prices.model_copy(update=van.prices.model_dump(exclude_none=True))
        return keys | ({"name": van.name} if isinstance(van, TypeSettings) else {})

    def without_docks(self) -> Self:
        """What routing problems depend on."""
        return self.model_copy(update={"docks": None, "loading_min": self.loading_min * self.share_vans})

    @cached_property
    def all_types(self) -> tuple[FleetType, ...]:
        return tuple(FleetType(**self._keys_of(van)) for van in self.type or [self])

    @property
    def types(self) -> tuple[FleetType, ...]:
        """Those that have vehicles."""
        return tuple(van for van in self.all_types if van.vehicles)

    @property
    def size(self) -> int:
        return sum(van.vehicles for van in self.types)

    @property
    def vans(self) -> Vans:
        return Vans(self.size, [van.name for van in self.all_types])

    @property
    def span_s(self) -> tuple[float, float]:
        """From when the first van may leave until the last must be back."""
        return min(van.hours[0] for van in self.types), max(van.hours[1] for van in self.types)

    @property
    def dimensions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for van in self.types for name in van.capacities))

    @property
    def places(self) -> list[PlaceSettings]:
        """The depots, and then the other places at which routes end."""
        ends = (van.end for van in self.types if isinstance(van.end, PlaceSettings))
        return list(dict.fromkeys([*(van.depot for van in (*self.types, *self.all_types)), *ends]))

    @property
    def depots_by_name(self) -> dict[str, PlaceSettings]:
        """In lower case. A depot goes by its name, by its address, and by the name of any type that starts there."""
        names = [(name, van.depot) for van in self.all_types for name in (van.name, van.depot.address)]
        names += [(van.depot.name, van.depot) for van in self.all_types]
        return {name.casefold(): depot for name, depot in names if name}
