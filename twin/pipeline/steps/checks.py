"""Mistakes that show once the tables meet the map and the fleet, found before any simulation."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from twin.addresses import Status
from twin.clock import HOUR_S
from twin.errors import InputError
from twin.network import Network, out_of_reach, snap
from twin.pipeline.inputs import Inputs
from twin.pipeline.step import view
from twin.pipeline.steps import fleet_warnings, traffic_warnings
from twin.pipeline.steps.demand import matched
from twin.pipeline.steps.places import FAR_M, TOO_FAR_M, SnappedPlaces
from twin.pipeline.steps.roadworks import find_roadworks
from twin.policies import Workload
from twin.scenario import CityScenario, Scenario
from twin.scenario.traffic import TrafficSettings
from twin.traffic import overlap_s

_MOST_TOLD = 20


@view
def find_order_warnings(
    scenario: Scenario, orders: pd.DataFrame, places: SnappedPlaces, workload: Workload
) -> list[str]:
    """Return the warnings, or raise InputError with every fault. An order that cannot be served is only a warning."""
    subjects, table, offsets_m = _subjects(scenario, orders), places.table, places.positions.offset_m
    network, lonlat = workload.sites.network, table[["lon", "lat"]].to_numpy(float)
    if len(far := np.flatnonzero((offsets_m > TOO_FAR_M) & (table["lost"] == "") & table["lon"].notna())):
        raise InputError(*_first_few([f"{subjects[k]} {_misplaced(network, lonlat[k], offsets_m[k])}" for k in far]))
    unservable = (
        (stop.place, reason) for stop in workload.stops for reason in fleet_warnings.unservable(workload, stop)
    )
    kinds = [*_place_warnings(network, places, workload), unservable]
    return [
        *(line for kind in kinds for line in _first_few([f"{subjects[place]} {warning}" for place, warning in kind])),
        *fleet_warnings.fleet_shortfalls(workload),
        *fleet_warnings.equipment_doubts(scenario.fleet, workload),
        *fleet_warnings.zone_doubts(workload),
    ]


@view
def find_traffic_warnings(
    scenario: CityScenario, inputs: Inputs, network: Network, counts: pd.DataFrame | None
) -> list[str]:
    """Return the notes on all tables and the warnings about the traffic, or raise InputError with every fault."""
    if faults := _first_few(list(_traffic_faults(scenario.traffic, inputs, network, counts))):
        raise InputError(*faults)
    return [*inputs.notes, *_traffic_warnings(scenario.traffic, inputs, network, counts)]


def _subjects(scenario: Scenario, orders: pd.DataFrame) -> list[str]:
    """What a message calls each place."""
    depots = [van.depot for van in scenario.fleet.all_types]
    first, *others = (
        f"[fleet] {role}: the {role}" + (f' "{name}"' if (name := place.name or place.address) else "")
        for place in scenario.fleet.places
        for role in ["hub" if place in scenario.fleet.hub else "depot" if place in depots else "end"]
    )
    rows = zip(orders["row"], orders["id"], strict=True)
    return [first, *(f'{scenario.orders.file.name}, row {row}: order "{order}"' for row, order in rows), *others]


def _place_warnings(network: Network, places: SnappedPlaces, workload: Workload) -> Iterator[list[tuple[int, str]]]:
    """Kind by kind, with each doubt's place."""
    table, positions = places.table, places.positions
    is_placed = (table["lost"] == "").to_numpy()
    yield [(place, f"will be left out: {table['lost'][place]}") for place in np.flatnonzero(~is_placed).tolist()]
    yield [
        (place, f'is placed at {row["matched_address"]} for "{row["typed_address"]}": {row["address_reason"]}')
        for place, row in enumerate(table.to_dict("records"))
        if row["address_status"] == Status.DOUBTFUL and is_placed[place]
    ]
    yield [
        (
            place,
            f"is {positions.offset_m[place]:.0f} m from the nearest street where a van can stop; check its place",
        )
        for place in np.flatnonzero((positions.offset_m > FAR_M) & is_placed).tolist()
    ]
    cut_off = "is on streets that no road joins to the depot's, such as an island's; no van from there can serve it"
    yield [(place, cut_off) for place in np.flatnonzero(out_of_reach(network, positions) & is_placed).tolist()]
    shut_off = (stop for stop in workload.stops if stop.id in workload.unplaced and is_placed[stop.place])
    yield [(stop.place, f"will be left out: {workload.unplaced[stop.id]}") for stop in shut_off]
    offsets_m, parkings = workload.sites.positions.offset_m, [access.parking for access in workload.sites.travels]
    yield [
        (place, f"is served on foot from {offsets_m[place]:.0f} m away, since {obstacle}")
        for place, obstacle in parkings[0].obstacles.items()
        if all(place in parking.obstacles for parking in parkings)
    ]


def _traffic_warnings(
    settings: TrafficSettings, inputs: Inputs, network: Network, counts: pd.DataFrame | None
) -> Iterator[str]:
    if settings.counts and counts is not None:
        yield from traffic_warnings.count_warnings(settings.counts, counts, network)
    if settings.link_times and inputs.link_times is not None:
        yield from traffic_warnings.link_time_warnings(settings.link_times, inputs.link_times, network)


def _first_few(messages: list[str]) -> list[str]:
    left = len(messages) - _MOST_TOLD
    return messages if left <= 1 else [*messages[:_MOST_TOLD], f"… and {left} more like these"]


def _misplaced(network: Network, lonlat: np.ndarray, offset_m: float) -> str:
    if snap(network, lonlat[::-1]).offset_m[0] <= TOO_FAR_M:
        return f"has longitude and latitude swapped; write lon = {lonlat[1]:g} and lat = {lonlat[0]:g}"
    low, high = network.shape_lonlat.min(axis=0), network.shape_lonlat.max(axis=0)
    if np.any((lonlat < low) | (lonlat > high)):
        extent = f"lon {low[0]:.3f} to {high[0]:.3f}, lat {low[1]:.3f} to {high[1]:.3f}"
        return f"is {offset_m / 1000:,.1f} km off the map ({extent}); correct its lon and lat, or use a larger map"
    return f"is {offset_m:,.0f} m from any street that a van can reach and leave; move it to where the van stops"


def _traffic_faults(
    settings: TrafficSettings, inputs: Inputs, network: Network, located: pd.DataFrame | None
) -> Iterator[str]:
    link_times = inputs.link_times
    try:
        find_roadworks(network, settings.roadwork)
    except InputError as error:
        yield from error.faults
    if settings.link_times and link_times is not None:
        unknown = link_times[~link_times["link"].isin(network.index_of)].drop_duplicates("link")
        for row, link in zip(unknown["row"], unknown["link"], strict=True):
            yield f'{settings.link_times.name}, row {row}: no link "{link}" is open to vans; use the SUMO edge ids'
    if settings.counts and located is not None:
        name, counts = settings.counts.name, matched(located)
        if counts.empty:
            yield f"{name}: no count matches a link of the map; check lon, lat and heading_deg, or link"
        expected = overlap_s(counts["start_s"].to_numpy(), counts["end_s"].to_numpy(), HOUR_S) @ inputs.profile
        for row in counts["row"][(expected == 0) & (counts["use"] == "fit")]:
            yield f"{name}, row {row}: the profile has no traffic at this time; give that hour a share above 0"
