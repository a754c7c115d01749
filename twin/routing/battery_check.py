"""The checker's account of one route's energy. It restates the rule on purpose."""

from collections.abc import Sequence

from twin.arrays import Floats
from twin.routing.plan import Reload, Rest, Route
from twin.routing.problem import TOLERANCE, Travel, VehicleType


def battery_check(
    van: VehicleType, travel: Travel, route: Route, ways: Sequence[tuple[int, int] | None], loads: Sequence[Floats]
) -> tuple[float, list[str]]:
    """The usual energy of the route, and its fault if it has one. `ways` and `loads` are by leg."""
    battery = van.battery
    assert battery, "only a battery is checked"
    legs, use = iter(zip(ways, loads, strict=False)), battery.use
    total_kwh, charge_kwh, is_plugged_in = 0.0, battery.capacity_kwh - battery.used_kwh, False
    lowest_kwh = charge_kwh
    for activity in (*route.activities, None):
        if isinstance(activity, Rest):
            stay_s = van.shift.breaks[activity.number].duration_s
        else:
            way, load = next(legs, (None, None))
            if way and load is not None:
                length_m, time_s, weight = travel.distance_m[way], travel.for_energy_s()[way], load[battery.dimension]
                kwh = length_m * (use.per_m + weight * use.per_load_m) + time_s * use.per_s
                kwh += use.drag * length_m**3 / max(time_s, 1) ** 2 + use.per_stop * min(length_m, 200) / 200
                total_kwh, charge_kwh = total_kwh + kwh, charge_kwh - battery.margin * kwh
                lowest_kwh = min(lowest_kwh, charge_kwh)
            is_plugged_in = isinstance(activity, Reload)
            stay_s = van.reload_s + activity.charge_s if isinstance(activity, Reload) else 0
        charge_kwh = min(charge_kwh + is_plugged_in * battery.charge_kw * stay_s / 3600, battery.capacity_kwh)
    if lowest_kwh >= battery.reserve_kwh - TOLERANCE:
        return float(total_kwh), []
    short = f"{battery.reserve_kwh - lowest_kwh:.2f} kWh more than its battery has"
    return float(total_kwh), [f"may need {short} above the reserve of {battery.reserve_kwh:.3g} kWh"]
