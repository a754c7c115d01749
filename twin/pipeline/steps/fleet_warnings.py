"""What shows at a glance that the fleet cannot do the work."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from twin.clock import format_clock
from twin.errors import InputError
from twin.network import metres_inside
from twin.policies import Workload
from twin.routing import OPEN, Stop, VehicleType
from twin.routing.wording import pin_words
from twin.scenario.fleet import FleetSettings


def unservable(workload: Workload, stop: Stop) -> Iterator[str]:
    """The ends of sentences about this order."""
    vans = [part.van for part in workload.fleet]
    able = [van for van in vans if stop.skills <= van.skills]
    by_number = [van for van in vans for _ in range(van.count)]
    pinned = [by_number[stop.vehicle - 1]] if isinstance(stop.vehicle, int) else vans
    pinned = [van for van in pinned if not isinstance(stop.vehicle, str) or van.name == stop.vehicle]
    if stop.vehicle and not any(van in able and _can_carry(van, stop) for van in pinned):
        yield f"is pinned to {pin_words(stop.vehicle)}, which cannot take it, and will be left out; change its vehicle"
    elif not able:
        skills = " and ".join(f'"{skill}"' for skill in sorted(stop.skills))
        yield f"needs {skills}, which no type of vehicle has, and will be left out; add it to a type's skills"
    elif not any(_can_carry(van, stop) for van in able):
        largest = max(able, key=lambda van: van.capacity)
        sides = zip(np.maximum(stop.delivery, stop.pickup), largest.capacity, workload.dimensions, strict=True)
        load, capacity, unit = next(side for side in sides if side[0] > side[1])
        against = f"{load:g} against a capacity of {capacity:g} {unit}".rstrip()
        yield f"is heavier than a van ({against}) and will be left out; split it"
    elif stop.id in workload.obstacles.keys() - workload.unplaced and not any(_can_serve(van, stop) for van in able):
        yield f"will be left out, since no vehicle that can carry it gets there: {workload.obstacles[stop.id]}"
    opens_s, closes_s = workload.sites.hours_s
    outside = f"outside the depot's hours ({format_clock(opens_s)}-{format_clock(closes_s)})"
    soft_misses, hard_misses = (
        all(end_s < opens_s or start_s + stop.service_s > closes_s for start_s, end_s in windows_s)
        for windows_s in zip(*stop.windows, strict=True)
    )
    if stop.id in workload.unplaced:
        return
    if hard_misses:
        yield f"has a window {outside} and will be left out; change the window or [fleet] hours"
    elif soft_misses:
        yield f"has a window {outside} and cannot be on time; change the window or [fleet] hours"


def fleet_shortfalls(workload: Workload) -> Iterator[str]:
    vans = [part.van for part in workload.fleet]
    size = sum(van.count for van in vans)
    stops = [stop for stop in workload.stops if stop.skip_cost is None and any(_can_carry(van, stop) for van in vans)]
    needs = _busiest_span(workload, stops) if stops else {}
    for dimension, unit in enumerate(() if any(van.reload_places for van in vans) else workload.dimensions):
        mean_capacity = sum(van.count * van.capacity[dimension] for van in vans) / size
        loads = {
            "the deliveries": sum(stop.delivery[dimension] for stop in stops if stop.source is None),
            "the pickups": sum(stop.pickup[dimension] for stop in stops),
        }
        for name, load in loads.items():
            needs[f"{name} ({f'{load:g} {unit}'.rstrip()} in all)"] = load and load / mean_capacity
    work, needed = max(needs.items(), key=lambda need: need[1], default=("", 0))
    if needed > size + 1e-9:
        yield (
            f"[fleet] vehicles: the fleet is too small: {work} need at least {math.ceil(needed - 1e-9)} vans, not "
            f"{size}, so some orders will be left out"
        )


def equipment_doubts(fleet: FleetSettings, workload: Workload) -> Iterator[str]:
    depots = list(dict.fromkeys(van.depot for van in fleet.types if not van.hub))
    if len(depots) > 1 and any(stop.depot is None and any(stop.delivery) for stop in workload.stops):
        yield (
            f"[fleet] depot: the goods of orders that name no depot are taken to be in stock at each of the "
            f"{len(depots)} depots. If they must first be brought to one of them, make that a [[fleet.hub]]"
        )
    for hub in fleet.hub:
        if all(van.hub != hub for van in fleet.all_types):
            yield f'[[fleet.hub]]: no type starts at "{hub.name}"; give one depot = "{hub.name}"'
    for van in fleet.types:
        if van.charge_kw and van.reload_min is None:
            yield f'[fleet] charge_kw: "{van.name or "the fleet"}" charges only while it reloads; add reload_min'


def zone_doubts(workload: Workload) -> Iterator[str]:
    sites = workload.sites
    for zone in sites.zones:
        if not metres_inside(sites.network, zone.area).any():
            raise InputError(
                f'[[network.zone]]: no street lies in "{zone.name}"; give its points as longitude, latitude'
            )
    for part in workload.fleet:
        access = sites.travels[part.van.travel]
        for role, place in [("depot", part.van.start), *(("hub", hub.place) for hub in workload.hubs)]:
            link = int(access.positions.link[place or 0])
            if "zone" in (
                obstacle := "" if access.closures.always_open_links[link] else access.closures.obstacle(link, OPEN)
            ):
                yield f"[fleet]: {part.van.name or 'the fleet'} cannot use the {role}, since {obstacle}"


def _can_serve(van: VehicleType, stop: Stop) -> bool:
    return _can_carry(van, stop) and bool(stop.windows_for(van.travel))


def _can_carry(van: VehicleType, stop: Stop) -> bool:
    return bool((np.maximum(stop.delivery, stop.pickup) <= van.capacity).all())


def _busiest_span(workload: Workload, stops: list[Stop]) -> dict[str, float]:
    """The span of the day whose services, with no driving at all, fill the most vans."""
    sides_s = ([side_s for window in stop.windows for side_s in window.hard_s] for stop in stops)
    rows = [(min(of_stop_s), max(of_stop_s), stop.service_s) for stop, of_stop_s in zip(stops, sides_s, strict=True)]
    spans = pd.DataFrame(rows, columns=["start", "end", "work"])
    spans["end"] += spans["work"]
    spans[["start", "end"]] = spans[["start", "end"]].clip(*workload.sites.hours_s)
    spans = spans[spans["end"] - spans["start"] >= spans["work"].clip(lower=1)]
    if spans.empty:
        return {}
    work_s = spans.pivot_table("work", "start", "end", "sum", fill_value=0).iloc[::-1].cumsum().cumsum(axis=1)
    vans = work_s / np.maximum(work_s.columns.to_numpy() - work_s.index.to_numpy()[:, None], 1)
    start_s, end_s = vans.stack().idxmax()
    return {f"the services between {format_clock(start_s)} and {format_clock(end_s)}": vans.loc[start_s, end_s]}
