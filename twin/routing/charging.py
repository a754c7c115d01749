"""What a route has on board on each leg, and what that takes from its battery."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from twin.arrays import Floats
from twin.routing.plan import Activity, Handover, Reload, Rest, Route, Transfer, Visit
from twin.routing.problem import Problem, Stop
from twin.routing.rule import leg_use


def leg_loads(activities: Sequence[Activity], stops: Mapping[str, Stop], dimensions: int) -> list[Floats]:
    """On the way to each call, and from the last. Orders that `stops` lacks weigh nothing."""
    calls = [own for own in activities if not isinstance(own, Rest)]
    loads, loaded_at, trip = np.zeros((len(calls) + 1, dimensions)), dict[str, int](), 0
    ends = [number for number, call in enumerate(calls) if isinstance(call, Reload)] + [len(calls)]
    for number, call in enumerate(calls):
        first, last = ends[trip - 1] + 1 if trip else 0, ends[trip]
        leaves, fetches = (call.leaves, call.fetches) if isinstance(call, Transfer) else ((), ())
        if isinstance(call, Visit):
            leaves, fetches, loaded_at[call.id] = (call.id,), (call.id,), number + 1
        elif isinstance(call, Handover):
            loaded_at |= {f"\0{order}": number + 1 for order in call.orders}
        for stop in (stops[order] for order in leaves if order in stops):
            loads[loaded_at.get(f"\0{stop.id}", loaded_at.get(stop.source or "", first)) : number + 1] += stop.delivery
        for stop in (stops[order] for order in fetches if order in stops):
            loads[number + 1 : last + 1] += stop.pickup
        trip += isinstance(call, Reload)
    return list(loads)


def with_charging(problem: Problem, route: Route) -> Route:
    """Each reload lasts as much longer as the next trip needs, or as fills the battery."""
    van = problem.fleet[route.vehicle_type]
    if not (van.battery and van.battery.charge_kw):
        return route
    battery, needs_kwh, stays_s = van.battery, list(_needs_kwh(problem, route)), list[float]()
    full_kwh, per_s = battery.capacity_kwh - battery.reserve_kwh, battery.charge_kw / 3600
    above_kwh = full_kwh - battery.used_kwh
    for call, need_kwh, later in zip(route.calls, needs_kwh, range(1, len(needs_kwh)), strict=False):
        above_kwh -= need_kwh
        if isinstance(call, Reload):
            end = next(
                (at for at, own in enumerate(route.calls[later:], later) if isinstance(own, Reload)), len(needs_kwh)
            )
            above_kwh, wanted_kwh = min(above_kwh + per_s * van.reload_s, full_kwh), sum(needs_kwh[later : end + 1])
            stays_s.append(max(min(wanted_kwh, full_kwh) - above_kwh, 0) / per_s)
            above_kwh += per_s * stays_s[-1]
    stay_s = iter(stays_s)
    charged = (replace(own, charge_s=next(stay_s)) if isinstance(own, Reload) else own for own in route.activities)
    return replace(route, activities=tuple(charged))


def used_kwh(problem: Problem, route: Route, legs: int) -> float:
    """How far the plan has the battery below full after so many legs, and any reload before the last."""
    van = problem.fleet[route.vehicle_type]
    assert van.battery, "only a battery is used up"
    used, calls = van.battery.used_kwh, (None, *route.calls)
    for before, need_kwh in list(zip(calls, _needs_kwh(problem, route), strict=True))[:legs]:
        stay_s = van.reload_s + before.charge_s if isinstance(before, Reload) else 0
        used = max(used - van.battery.charge_kw * stay_s / 3600, 0) + need_kwh
    return used


def _needs_kwh(problem: Problem, route: Route) -> Iterator[float]:
    """By leg, with the margin."""
    van, stops = problem.fleet[route.vehicle_type], problem.by_id
    battery, travel = van.battery, problem.travels[van.travel]
    assert battery, "only a battery has needs"
    places = [
        van.start,
        *(stops[own.id].place if isinstance(own, Visit) else own.place for own in route.calls),
        van.end,
    ]
    for way, load in zip(pairwise(places), leg_loads(route.activities, stops, len(van.capacity)), strict=True):
        if None in way or way[0] == way[1] or not np.isfinite(length_m := travel.distance_m[way]):
            yield 0
        else:
            yield battery.margin * float(
                leg_use(battery.use, length_m, travel.for_energy_s()[way], load[battery.dimension])
            )
