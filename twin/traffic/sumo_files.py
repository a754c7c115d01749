"""A day as SUMO's input files and options."""

import math
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import numpy as np

from twin.clock import DAY_S
from twin.network import Network
from twin.traffic.day import Day
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.incidents import ANY_SPEED, lane_closure_elements, speed_sign_elements
from twin.traffic.meso import MESO_OPTIONS, speed_shares, write_meso_net
from twin.traffic.own_day import closure_elements, on_sumos_clock, own_options
from twin.traffic.quick import Scaling
from twin.traffic.storage import vehicle_m
from twin.traffic.trips import Trips, draw_trips

VAN_TYPE = "twin-van"
VAN_EMISSION_CLASS = "HBEFA4/LCV_diesel_N1-III_Euro-6ab"
TELEPORT_AFTER_S = 300

_CAR_TYPE = "twin-car"
_PROBE_TYPE = "twin-probe"
# Each speed factor is written out, so that adding the fleet's vans changes no other driver.
_VEHICLE = '<vehicle id="{}" type="{}" route="r{}" depart="{:.0f}" speedFactor="{:.2f}" arrivalPos="0"/>\n'

# The fleet's vans wait in queues but take up no room or headway: those of rival policies drive the same streets at the
# same moments, and would otherwise hold each other up at every signal.
_UNFELT = {"length": "0.01", "minGap": "0", "tau": "0.001", **ANY_SPEED}


def write_day(
    city: TrafficModel, day: Day, scaling: Scaling, folder: Path, *, window_s: tuple[float, float]
) -> dict[str, Any]:
    """Write the day's files into `folder` and return the options that run them.

    Fitted traffic sets out within `window_s` only; past midnight the same day begins again.
    """
    demand, additions = city.demand, _vehicle_types(city)
    if isinstance(demand, Demand):
        options = _write_fitted(city, demand, day, folder, window_s)
        if city.mode == "meso":
            additions += write_meso_net(city, demand, scaling, folder / "city.net.xml")
    else:
        demand.copy_to(folder)
        options, day = own_options(demand, day, is_meso=city.mode == "meso"), on_sumos_clock(demand, day)
        additions += closure_elements(city.network, day)
        day = replace(day, slowdowns=tuple(slowdown for slowdown in day.slowdowns if slowdown.speed_factor))
    additions += speed_sign_elements(city, day, speed_shares(city, day, scaling.delay_s))
    write_additions(folder / "day.add.xml", [*additions, *lane_closure_elements(city, day, scaling)])
    files = ",".join(filter(None, [options.get("additional-files"), "day.add.xml"]))
    return options | {"additional-files": files, "seed": day.seed % 2**31, "no-step-log": True}


def _write_fitted(
    city: TrafficModel, demand: Demand, day: Day, folder: Path, window_s: tuple[float, float]
) -> dict[str, Any]:
    trips = draw_trips(city.network, city.settled or demand, day, city.sample)
    with (folder / "traffic.rou.xml").open("w", encoding="utf-8") as file:
        file.writelines(_route_lines(city.network, trips, *window_s))
    files = {"net-file": "city.net.xml", "route-files": "traffic.rou.xml"}
    options = files | {"time-to-teleport": TELEPORT_AFTER_S, "aggregate-warnings": 3}
    if city.mode == "meso":
        return options | MESO_OPTIONS
    shutil.copyfile(city.net_file, folder / "city.net.xml")
    return options | {"default.departlane": "best"}


def write_additions(path: Path, elements: list[ElementTree.Element]) -> None:
    root = ElementTree.Element("additional")
    root.extend(elements)
    ElementTree.ElementTree(root).write(path, encoding="utf-8")


def _vehicle_types(city: TrafficModel) -> list[ElementTree.Element]:
    van = ElementTree.Element(
        "vType",
        _UNFELT if city.mode == "meso" else {},
        id=VAN_TYPE,
        vClass="delivery",
        speedFactor="1",
        speedDev="0",
        emissionClass=VAN_EMISSION_CLASS,
    )
    ElementTree.SubElement(van, "param", key="has.rerouting.device", value="false")
    size = {"length": f"{vehicle_m(city):.2f}", "minGap": "0", **ANY_SPEED} if city.has_fitted_capacities else {}
    car = ElementTree.Element("vType", size, id=_CAR_TYPE, speedDev="0")
    ElementTree.SubElement(car, "param", key="has.vehroute.device", value="false")
    return [van, car, ElementTree.Element("vType", size, id=_PROBE_TYPE, speedDev="0")]


def _route_lines(network: Network, trips: Trips, from_s: float, until_s: float) -> Iterator[str]:
    yield "<routes>\n"
    link_ids = network.link_id.astype(object)
    for route in np.unique(trips.route):
        yield f'<route id="r{route}" edges={quoteattr(" ".join(link_ids[trips.routes[route]]))}/>\n'
    for repeat in range(math.ceil(until_s / DAY_S)):
        depart_s = trips.depart_s + repeat * DAY_S
        numbers = np.flatnonzero((from_s <= depart_s) & (depart_s < until_s))
        for chunk in np.array_split(numbers, len(numbers) // 20_000 + 1):
            kinds = np.where(trips.is_probe[chunk], _PROBE_TYPE, _CAR_TYPE)
            columns = (
                chunk + repeat * len(depart_s),
                kinds,
                trips.route[chunk],
                depart_s[chunk],
                trips.speed_factor[chunk],
            )
            yield from map(_VEHICLE.format, *(column.tolist() for column in columns))
    yield "</routes>\n"
