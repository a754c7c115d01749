"""From the scenario's fleet to what the streets and the routing problem need to know of it."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from twin.clock import HOUR_S, spans_in_the_shift
from twin.evaluation import Footprint
from twin.evaluation.consumption import CLASSES, by_unit_of_load, electric_use, energy_margin
from twin.inputs import skills_in
from twin.network import CRUISING_KMH, Vehicle
from twin.policies import FleetPart, StreetUser
from twin.routing import Battery, Break, Consumption, Hub, Shift, UnitCosts, VehicleType
from twin.scenario import Scenario
from twin.scenario.fleet import BreakSettings, FleetSettings, FleetType, HubSettings, PlaceSettings
from twin.scenario.zones import ZoneSettings

_LORRY_T = 12  # of a truck whose weight is not given
_RESERVE = 0.1  # assumed, of a battery
_KILOGRAMS_IN = {"kg": 1, "t": 1000, "lb": 0.454, "lbs": 0.454}


class TypeTerms(NamedTuple):
    """What the rest of the scenario says of one type."""

    kwh_price: float
    promise: float  # for a battery's reserve
    zone_charges: tuple[float, ...]


def terms_by_type(scenario: Scenario) -> list[TypeTerms]:
    def terms(van: FleetType) -> TypeTerms:
        charges = tuple(zone.charge_for(van.name, van.vehicle_class) for zone in scenario.network.zone)
        price, promise = (scenario.kwh_price(van), scenario.evaluation.promise) if van.battery_kwh else (0, 0)
        return TypeTerms(price, promise, charges * any(charges))

    return list(map(terms, scenario.fleet.types))


def place_numbers(fleet: FleetSettings, orders: int) -> dict[PlaceSettings, int]:
    return {place: number and number + orders for number, place in enumerate(fleet.places)}


def street_users(fleet: FleetSettings, orders: int, zones: Sequence[ZoneSettings]) -> list[StreetUser]:
    """By type."""
    numbers = place_numbers(fleet, orders)
    return [
        street_user(van, zones)._replace(
            depot=numbers[van.depot], leaves_in_time=van.reload_min is None and not (fleet.docks or fleet.hub)
        )
        for van in fleet.types
    ]


def street_user(van: FleetType, zones: Sequence[ZoneSettings]) -> StreetUser:
    kind, is_bike = (van.name, van.vehicle_class), van.vehicle_class == "bicycle"
    weight_t = van.weight_t or _LORRY_T * (van.vehicle_class == "truck")
    return StreetUser(
        Vehicle() if is_bike else Vehicle(van.height_m or 0, weight_t),
        0,
        van.hours,
        break_s=60 * sum(rule.minutes for rule in van.breaks or ()),
        speed_kmh=(van.speed_kmh or CRUISING_KMH) * is_bike,
        slowness=CLASSES[van.vehicle_class].slowness,
        barred_zones=tuple(number for number, zone in enumerate(zones) if zone.is_barred(*kind)),
        charged_zones=tuple(number for number, zone in enumerate(zones) if zone.charge_for(*kind)),
    )


def fleet_part(
    fleet: FleetSettings, van: FleetType, terms: TypeTerms, place_of: dict[PlaceSettings, int], depots: dict[str, int]
) -> FleetPart:
    dimension, unit_kg = _weight_of(van, fleet.dimensions)
    vehicle = replace(_vehicle_type(van, fleet.dimensions, place_of, depots), zone_charges=terms.zone_charges)
    co2_g = by_unit_of_load(CLASSES[van.vehicle_class].co2_g, unit_kg)
    if van.battery_kwh:
        use = by_unit_of_load(electric_use(van.vehicle_class, fleet.temperature_c), unit_kg)
        reserve_kwh = van.battery_kwh * (_RESERVE if van.reserve is None else van.reserve)
        charging = van.charge_kw or 0, energy_margin(use, terms.promise), terms.kwh_price
        vehicle = replace(vehicle, battery=Battery(van.battery_kwh, use, reserve_kwh, *charging, dimension))
    if van.co2_g_km is not None:  # the user's figure is all that it emits
        footprint = Footprint(Consumption(van.co2_g_km / 1000), dimension)
    else:
        footprint = Footprint(Consumption() if van.battery_kwh else co2_g, dimension, fleet.grid_co2_g_kwh)
    return FleetPart(vehicle, van.prices.unit_costs() if van.prices else {}, footprint)


def _weight_of(van: FleetType, dimensions: Sequence[str]) -> tuple[int, float]:
    """The dimension by which a load weighs, and the kilograms in its unit. Without one, a full load is the class's."""
    for number, name in enumerate(dimensions):
        if unit_kg := _KILOGRAMS_IN.get(name.casefold().rpartition("_")[2]):
            return number, unit_kg
    return 0, CLASSES[van.vehicle_class].payload_kg / (van.capacities[dimensions[0]] or inf)


def hub_of(hub: HubSettings, dimensions: Sequence[str], place: int) -> Hub:
    room = hub.capacity if isinstance(hub.capacity, dict) else dict.fromkeys(dimensions, hub.capacity or inf)
    return Hub(place, tuple(room.get(name, inf) for name in dimensions), 60 * hub.handling_min, hub.rent_day, hub.name)


def _vehicle_type(
    van: FleetType, dimensions: tuple[str, ...], place_of: dict[PlaceSettings, int], depots: dict[str, int]
) -> VehicleType:
    start = place_of[van.depot]
    reload_places = [depots[name.casefold()] for name in van.reload_at] if van.reload_at else [start]
    duties_s = HOUR_S * (van.max_duty_h or inf), HOUR_S * (van.regular_duty_h or inf), HOUR_S * (van.min_paid_h or 0)
    return VehicleType(
        count=van.vehicles,
        capacity=tuple(van.capacities[dimension] for dimension in dimensions),
        shift=Shift(van.hours, *duties_s, tuple(_break(rule, van.hours) for rule in van.breaks or ())),
        costs=UnitCosts(),
        name=van.name,
        start=start,
        end=None if isinstance(van.end, str) else place_of[van.end or van.depot],
        skills=frozenset(skills_in(van.skills or ())),
        reload_places=() if van.reload_min is None else tuple(dict.fromkeys(reload_places)),
        reload_s=60 * (van.reload_min or 0),
        max_distance_m=1000 * (van.max_km or inf),
        max_stops=van.max_stops or inf,
    )


def _break(settings: BreakSettings, hours_s: tuple[float, float]) -> Break:
    """A break in a window lies wholly within it, if it can."""
    duration_s = 60 * settings.minutes
    if settings.window is None:
        return Break(duration_s, HOUR_S * (settings.within_h or inf))
    spans_s = spans_in_the_shift(settings.window, hours_s)
    return Break(duration_s, windows_s=tuple((start_s, max(end_s - duration_s, start_s)) for start_s, end_s in spans_s))
