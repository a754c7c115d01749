"""What each class of vehicle uses and emits. `benchmarks/vehicles.py` fits the constants to microscopic SUMO."""

import math
from typing import Literal, NamedTuple

from scipy.special import ndtri

from twin.routing import Consumption

VehicleClass = Literal["van", "truck", "bicycle"]

# Assumed: how a route's energy varies at the same times and loads, with the driver, the wind and the battery's state.
USE_SD = 0.08
_ROUTE_TIME_SD = 0.3  # of the driving time of a route of four short legs, without a log; a longer one varies less
_TOWN_M_S = 5.5
# Assumed, for a cab: kW for each degree below the first temperature, and above the second.
_HEATING, _COOLING = (0.12, 18), (0.1, 24)


class ClassTerms(NamedTuple):
    """The consumptions are by the kilogram of load."""

    payload_kg: float  # of a full vehicle whose capacity is not given in kilograms
    slowness: float  # assumed, on the times of its network
    kwh: Consumption  # if it has a battery, without heating
    co2_g: Consumption  # if it has none


CLASSES: dict[str, ClassTerms] = {
    "van": ClassTerms(
        1000,
        1,
        Consumption(0.000154, 8.33e-05, 2.02e-07, 5.14e-08, 0.00801),
        Consumption(0.18, 1.25, 4.13e-05, 6.29e-05, 0.0),
    ),
    "truck": ClassTerms(
        5000,
        1.1,
        Consumption(0.000319, 8.33e-05, 5.68e-07, 3.47e-08, 0.0226),
        Consumption(0.649, 0.136, 0.0, 4.37e-05, 10.2),
    ),
    "bicycle": ClassTerms(150, 1, Consumption(9.77e-06, 8.92e-06, 0.0, 6.33e-08, 0.000648), Consumption()),
}


class Footprint(NamedTuple):
    """Of one type of vehicle."""

    co2_g: Consumption = CLASSES["van"].co2_g._replace(per_load_m=0)  # from its exhaust
    dimension: int = 0  # of the load, by which it weighs
    grid_co2_g_kwh: float = 0


def by_unit_of_load(use: Consumption, unit_kg: float) -> Consumption:
    return use._replace(per_load_m=unit_kg * use.per_load_m)


def electric_use(vehicle_class: VehicleClass, temperature_c: float) -> Consumption:
    """The cab is heated or cooled while the vehicle drives."""
    use = CLASSES[vehicle_class].kwh
    cab_kw = _HEATING[0] * max(_HEATING[1] - temperature_c, 0) + _COOLING[0] * max(temperature_c - _COOLING[1], 0)
    return use._replace(per_s=use.per_s + cab_kw / 3600 * (vehicle_class != "bicycle"))


def energy_margin(use: Consumption, promise: float) -> float:
    """The factor on a route's usual energy that it stays under with this probability."""
    by_time = use.per_s / (use.per_s + _TOWN_M_S * use.per_m)
    return max(math.exp(float(ndtri(promise)) * math.hypot(USE_SD, by_time * _ROUTE_TIME_SD)), 1)
