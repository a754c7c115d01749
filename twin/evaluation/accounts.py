"""What a driven tour used and emitted, and which zones it entered."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from twin.evaluation.tours import Log
from twin.routing.rule import leg_use


class Energy(NamedTuple):
    co2_kg: float
    energy_kwh: float = 0
    charge_left_kwh: float = math.nan
    below_reserve: bool = False  # at any time of the day


def energy_of(log: Log, unfinished_s: float) -> Energy:
    """The legs that were not finished share `unfinished_s`. A battery charges for as long as it stands at a reload."""
    tour, times_s = log.tour, log.driving_s()
    left_m = sum(leg.length_m for leg in tour.legs[len(times_s) :])
    times_s += [unfinished_s * leg.length_m / (left_m or 1) for leg in tour.legs[len(times_s) :]]
    legs = list(zip([leg.length_m for leg in tour.legs], times_s, tour.loads, strict=True))
    exhaust_g = sum(leg_use(tour.footprint.co2_g, *leg) for leg in legs)
    if (battery := tour.van.battery) is None:
        return Energy(exhaust_g / 1000)
    total_kwh, charge_kwh, lowest_kwh = 0.0, battery.capacity_kwh - battery.used_kwh, math.inf
    for number, leg in enumerate(legs):
        if 0 < number < len(log.departures_s) and tour.calls[number - 1].is_reload:
            stay_s = log.departures_s[number] - log.arrivals_s[number - 1]
            charge_kwh = min(charge_kwh + battery.charge_kw * stay_s / 3600, battery.capacity_kwh)
        kwh = tour.use_factor * leg_use(battery.use, *leg)
        total_kwh, charge_kwh = total_kwh + kwh, charge_kwh - kwh
        lowest_kwh = min(lowest_kwh, charge_kwh)
    co2_kg = (exhaust_g + tour.footprint.grid_co2_g_kwh * total_kwh) / 1000
    return Energy(co2_kg, total_kwh, charge_kwh, lowest_kwh < battery.reserve_kwh)


def zone_charges(log: Log) -> float:
    """A vehicle pays once for each zone in which it drives or stands while that is in force."""
    charged = zip(log.tour.van.zone_charges, log.tour.passages, strict=False)
    return sum(
        charge
        for charge, own in charged
        if charge and any(own.zone.is_in_force(*span_s) for span_s in _spans_inside_s(log, own.inside_m))
    )


def _spans_inside_s(log: Log, inside_m: tuple[float, ...]) -> Iterator[tuple[float, float]]:
    """One that is early for a stop waits outside. A leg that was not finished may be driven at any later time."""
    tour = log.tour
    for number in (number for number, length_m in enumerate(inside_m) if length_m):
        if number >= len(log.arrivals_s):
            yield (log.departures_s or [tour.depart_s])[-1], math.inf
            continue
        left_s, arrival_s = log.departures_s[number], log.arrivals_s[number]
        comes_from_inside, goes_on_inside = number and inside_m[number - 1], any(inside_m[number + 1 : number + 2])
        if goes_on_inside and not comes_from_inside and number < len(log.starts_s):
            share = min(inside_m[number] / tour.legs[number].length_m, 1)
            left_s = log.starts_s[number] - share * (arrival_s - left_s)
        yield left_s, (log.departures_s[number + 1 :] or [arrival_s])[0] if goes_on_inside else arrival_s
