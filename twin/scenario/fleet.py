"""The keys under [fleet] and [[fleet.type]]."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from twin.evaluation.consumption import VehicleClass
from twin.inputs.order_pins import Vans
from twin.scenario.objective import PriceSettings
from twin.scenario.values import (
    DailySpan,
    Hours,
    Latitude,
    Longitude,
    Name,
    NonNegative,
    Positive,
    Section,
    refuse_namesakes,
)
from twin.tables import did_you_mean

MAX_VEHICLES = 1000
MAX_TYPES = 30
MAX_HUBS = 10
_MOST_BREAKS = 6
_MOST_DIMENSIONS = 8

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


class HubSettings(PlaceSettings):
    name: Name
    handling_min: Annotated[float, Field(ge=0, le=720)] = 10
    capacity: Positive | Capacities | None = None
    rent_day: NonNegative = 0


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
        raise ValueError(
            f'"{value}" is not a place; write "anywhere", or {{ address = "{value}" }}, or give lon and lat'
        )
    return value


class VehicleSettings(Section):
    """What [fleet] and each of its types may say."""

    depot: PlaceSettings | Name | None = None  # the name of a hub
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
    vehicle_class: VehicleClass | None = None
    speed_kmh: Annotated[float, Field(ge=5, le=45)] | None = None
    battery_kwh: Annotated[float, Field(gt=0, le=2000)] | None = None
    charge_kw: Annotated[float, Field(ge=0, le=2000)] | None = None
    reserve: Annotated[float, Field(ge=0, le=0.9)] | None = None


class TypeSettings(VehicleSettings):
    name: Name


class FleetType(VehicleSettings):
    """A type with the fleet's defaults filled in."""

    name: str = ""
    depot: PlaceSettings
    hours: Hours
    vehicles: int
    capacity: float | dict[str, float]
    vehicle_class: VehicleClass = "van"

    @property
    def hub(self) -> HubSettings | None:
        return self.depot if isinstance(self.depot, HubSettings) else None

    @property
    def capacities(self) -> dict[str, float]:
        return self.capacity if isinstance(self.capacity, dict) else {"": self.capacity}


class FleetSettings(VehicleSettings):
    docks: Annotated[int, Field(ge=1)] | None = None
    loading_min: NonNegative = 15
    share_vans: bool = False
    max_walk_m: Annotated[float, Field(ge=0, le=500)] = 150
    temperature_c: Annotated[float, Field(ge=-40, le=50)] = 10
    grid_co2_g_kwh: Annotated[float, Field(ge=0, le=2000)] = 481  # the world's mean in 2023, by Ember
    hub: Annotated[tuple[HubSettings, ...], Field(max_length=MAX_HUBS)] = ()
    type: Annotated[tuple[TypeSettings, ...], Field(max_length=MAX_TYPES)] = ()

    @model_validator(mode="after")
    def _whole(self) -> Self:
        self._check_hubs()
        for van in self.type or [self]:
            missing = [key for key in ("depot", "hours", "vehicles", "capacity") if key not in self._keys_of(van)]
            if missing:
                whose = f' for "{van.name}"' if isinstance(van, TypeSettings) else ""
                verb = "is missing" if len(missing) == 1 else "are missing"
                raise ValueError(f"{' and '.join(missing)} {verb}{whose}; add {'it' if len(missing) == 1 else 'them'}")
        refuse_namesakes([van.name for van in self.type], "types")
        if not 0 < self.size <= MAX_VEHICLES:
            raise ValueError(f"there are {self.size:,} vehicles; give from 1 to {MAX_VEHICLES:,}")
        for whole in self.types:
            self._check_type(whole)
        for whole in self.all_types:
            self._check_equipment(whole)
        if all(van.hub for van in self.types):
            raise ValueError("all vehicles start at hubs; add a type with a depot, which brings them the goods")
        return self

    def _check_hubs(self) -> None:
        names = [hub.name.casefold() for hub in self.hub]
        refuse_namesakes([hub.name for hub in self.hub], "hubs")
        for van in (self, *self.type):
            if isinstance(van.depot, str) and van.depot.casefold() not in names:
                otherwise = f'add a [[fleet.hub]] of that name, or write {{ address = "{van.depot}" }}'
                fix = did_you_mean(van.depot, [hub.name for hub in self.hub], otherwise=otherwise)
                raise ValueError(f'depot names "{van.depot}", which is not a hub; {fix}')

    def _check_equipment(self, van: FleetType) -> None:
        whose = f'"{van.name}"' if van.name else "the fleet"
        if van.hub and van.hub.capacity:
            room = van.hub.capacity if isinstance(van.hub.capacity, dict) else {"": van.hub.capacity}
            if not set(room) <= set(self.dimensions) and (len(self.dimensions) > 1 or "" not in room):
                example = ", ".join(f"{name} = …" for name in self.dimensions if name)
                example = f"{{ {example} }}" if example else "one number"
                raise ValueError(
                    f'the capacity of the hub "{van.hub.name}" is not in the vehicles\' units; give {example}'
                )
        if van.hub and van.given("end", "reload_at"):
            raise ValueError(f"{whose} starts at a hub, and so reloads and ends there; remove end and reload_at")
        if van.speed_kmh and van.vehicle_class != "bicycle":
            raise ValueError(f'{whose} has speed_kmh, which is for bikes; add vehicle_class = "bicycle", or remove it')
        if not van.battery_kwh and (idle := van.given("charge_kw", "reserve")):
            raise ValueError(f"{whose} has {idle[0]}; add battery_kwh, or remove it")

    def _check_type(self, van: FleetType) -> None:
        whose = f'"{van.name}"' if van.name else "the fleet"
        if set(van.capacities) != set(self.dimensions):
            example = ", ".join(f"{name} = …" for name in self.dimensions if name)
            raise ValueError(f"the types' capacities have different units; give {whose} capacity = {{ {example} }}")
        if unknown := [name for name in van.reload_at or () if name.casefold() not in self.depots_by_name]:
            raise ValueError(f'reload_at names "{unknown[0]}"; give some depot name = "{unknown[0]}"')
        if van.reload_at and van.reload_min is None:
            raise ValueError(f"{whose} has reload_at; add reload_min, which lets it reload")

    def _keys_of(self, van: VehicleSettings) -> dict[str, Any]:
        keys = {key: getattr(level, key) for level in (self, van) for key in level.given(*VehicleSettings.model_fields)}
        if self.prices and van.prices:
            keys["prices"] = self.prices.model_copy(update=van.prices.model_dump(exclude_none=True))
        if isinstance(depot := keys.get("depot"), str):
            keys["depot"] = next(hub for hub in self.hub if hub.name.casefold() == depot.casefold())
        # What [fleet] says of another kind of vehicle does not hold for this one.
        is_bike, has_battery = keys.get("vehicle_class") == "bicycle", "battery_kwh" in keys
        foreign = ["end", "reload_at"] * isinstance(depot, str) + ["co2_g_km"] * (is_bike or has_battery)
        foreign += ["speed_kmh"] * (not is_bike) + ["charge_kw", "reserve"] * (not has_battery)
        keys = {key: value for key, value in keys.items() if key not in foreign or van.given(key)}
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
        """The depots, the hubs, and then the other places at which routes end."""
        bases = sorted((van.depot for van in (*self.types, *self.all_types)), key=lambda own: own in self.hub)
        ends = (van.end for van in self.types if isinstance(van.end, PlaceSettings))
        return list(dict.fromkeys([*bases, *ends]))

    @property
    def depots_by_name(self) -> dict[str, PlaceSettings]:
        """In lower case. A depot goes by its name, by its address, and by the name of any type that starts there."""
        at_depots = [van for van in self.all_types if not van.hub]
        names = [(name, van.depot) for van in at_depots for name in (van.name, van.depot.address)]
        names += [(van.depot.name, van.depot) for van in at_depots]
        return {name.casefold(): depot for name, depot in names if name}
