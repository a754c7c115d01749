"""A day as SUMO's input files and options."""

import math
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import numpy as np

from twin.clock import DAY_S
from twin.network import MINOR_TURN_S, SIGNAL_DELAY_FACTOR, Network
from twin.traffic.capacity import LANE_PER_H
from twin.traffic.day import Day
from twin.traffic.demand import City, Demand
from twin.traffic.incidents import lane_closure_elements, speed_sign_elements
from twin.traffic.trips import Trips, draw_trips

SEGMENT_M = 300
VAN_TYPE = "twin-van"
VAN_EMISSION_CLASS = "HBEFA4/LCV_diesel_N1-III_Euro-6ab"
PROBE_TYPE = "twin-probe"
TELEPORT_AFTER_S = 300

_CAR_TYPE = "twin-car"
# Each speed factor is written out, so that adding the fleet's vans changes no other driver.
_VEHICLE = '<vehicle id="{}" type="{}" route="r{}" depart="{:.0f}" speedFactor="{:.2f}" arrivalPos="0"/>\n'

# Vehicles of one metre make queues that delay but seldom block back; real lengths lock a real map at its real load.
_SHORT = {"length": "0.667", "minGap": "0.333"}
# The fleet's vans wait in queues but take up no room or headway: those of rival policies drive the same streets at the
# same moments, and would otherwise hold each other up at every signal.
_UNFELT = {"length": "0.01", "minGap": "0", "tau": "0.001"}
_HEADWAY_S = 1.823  # with their own length, LANE_PER_H of those vehicles pass in an hour

_MESO_OPTIONS = {
    "mesosim": True,
    "meso-edgelength": SEGMENT_M,
    "meso-tls-penalty": SIGNAL_DELAY_FACTOR,
    "meso-minor-penalty": MINOR_TURN_S,
    "meso-multi-queue": False,
    "meso-recheck": 1,
}
_SHORT_VEHICLE_OPTIONS = {"meso-jam-threshold": 1} | {f"meso-tau{state}": _HEADWAY_S for state in ("ff", "fj", "jf")}


def write_day(city: City, day: Day, folder: Path, *, window_s: tuple[float, float]) -> dict[str, Any]:
    """Write the day's files into `folder` and return the options that run them.

    Fitted traffic sets out within `window_s` only; past midnight the same day begins again.
    """
    options: dict[str, Any] = {
        "net-file": "city.net.xml",
        "route-files": "traffic.rou.xml",
        "additional-files": "day.add.xml",
        "seed": day.seed % 2**31,
        "time-to-teleport": TELEPORT_AFTER_S,
        "no-step-log": True,
        "aggregate-warnings": 3,
    }
    fitted_meso = isinstance(city.demand, Demand) and city.mode == "meso"
    additions = [
        *_vehicle_types(_SHORT if fitted_meso else {}, _UNFELT if city.mode == "meso" else {}),
        *speed_sign_elements(city.network, day),
    ]
    additions += lane_closure_elements(city, day, _SHORT)
    if city.mode == "meso":
        options |= _MESO_OPTIONS | (_SHORT_VEHICLE_OPTIONS if fitted_meso else {"meso-tls-flow-penalty": 1})
    if fitted_meso and isinstance(city.demand, Demand):
        additions += _write_fitted_net(city, city.demand, folder / "city.net.xml")
    else:
        shutil.copyfile(city.net_file, folder / "city.net.xml")
        options["default.departlane"] = "best"
    if isinstance(city.demand, Demand):
        with (folder / "traffic.rou.xml").open("w", encoding="utf-8") as file:
            file.writelines(_route_lines(city.network, draw_trips(city.network, city.demand, day), *window_s))
    else:
        shutil.copyfile(city.demand, folder / "traffic.rou.xml")
        # Read in steps, a file that is not sorted by departure loses vehicles. Read at once, its single vehicles
        # take the day's mean demand; its flows still follow each hour's.
        options |= {"route-steps": 0, "scale": np.mean(day.demand_by_hour)}
        if any(slowdown.speed_factor == 0 for slowdown in day.slowdowns):
            options |= {"device.rerouting.probability": 1, "device.rerouting.period": 60}
    root = ElementTree.Element("additional")
    root.extend(additions)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(folder / "day.add.xml", encoding="utf-8")
    return options


def _vehicle_types(size: dict[str, str], van_size: dict[str, str]) -> list[ElementTree.Element]:
    van = ElementTree.Element(
        "vType",
        van_size,
        id=VAN_TYPE,
        vClass="delivery",
        speedFactor="1",
        speedDev="0",
        emissionClass=VAN_EMISSION_CLASS,
    )
    ElementTree.SubElement(van, "param", key="has.rerouting.device", value="false")
    car = ElementTree.Element("vType", size, id=_CAR_TYPE, speedDev="0")
    ElementTree.SubElement(car, "param", key="has.vehroute.device", value="false")
    return [van, car, ElementTree.Element("vType", size, id=PROBE_TYPE, speedDev="0")]


def _write_fitted_net(city: City, demand: Demand, target: Path) -> list[ElementTree.Element]:
    """Give each signal approach and each widened link an edge type that sets its capacity; return those types."""
    network = city.network
    lanes = demand.lanes(network)
    turn_flow = demand.routes.turn_flow(network, demand.trips.sum(axis=0))
    # SUMO stretches the headway at a signal by penalty / green share, turn by turn.
    stretch = network.mean_over_turns(1 / np.nan_to_num(network.turn_green_share, nan=1), turn_flow)
    penalty = LANE_PER_H * lanes / demand.capacity_per_h(network) / np.maximum(stretch, 1)
    tree = ElementTree.parse(city.net_file)
    root = tree.getroot()
    # The mesoscopic model forces right-of-way at roundabouts, which chokes their entries.
    root[:] = [element for element in root if element.tag != "roundabout"]
    types = []
    for edge in root.iter("edge"):
        link = network.index_of.get(edge.attrib["id"])
        if link is not None and (network.has_signal[link] or lanes[link] > network.lanes[link]):
            edge.set("type", f"fitted-{link}")
            types.append(ElementTree.Element("type", id=f"fitted-{link}"))
            headway_s = f"{_HEADWAY_S * network.lanes[link] / lanes[link]:.3f}"
            headways = dict.fromkeys(("tauff", "taufj", "taujf"), headway_s)
            ElementTree.SubElement(types[-1], "meso", headways, tlsFlowPenalty=f"{penalty[link]:.4f}")
    tree.write(target, encoding="utf-8")
    return types


def _route_lines(network: Network, trips: Trips, from_s: float, until_s: float) -> Iterator[str]:
    yield "<routes>\n"
    link_ids = network.link_id.astype(object)
    for route in np.unique(trips.route):
        yield f'<route id="r{route}" edges={quoteattr(" ".join(link_ids[trips.routes[route]]))}/>\n'
    for repeat in range(math.ceil(until_s / DAY_S)):
        depart_s = trips.depart_s + repeat * DAY_S
        numbers = np.flatnonzero((from_s <= depart_s) & (depart_s < until_s))
        for chunk in np.array_split(numbers, len(numbers) // 20_000 + 1):
            kinds = np.where(trips.is_probe[chunk], PROBE_TYPE, _CAR_TYPE)
            columns = (
                chunk + repeat * len(depart_s),
                kinds,
                trips.route[chunk],
                depart_s[chunk],
                trips.speed_factor[chunk],
            )
            yield from map(_VEHICLE.format, *(column.tolist() for column in columns))
    yield "</routes>\n"
