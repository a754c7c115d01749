"""A plan for other programs: GeoJSON, and a SUMO configuration that opens in sumo-gui."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapely.ops import substring

from twin.arrays import Floats
from twin.evaluation.tours import Call, Tour
from twin.files import atomic
from twin.network import Kerb, Network
from twin.traffic import Leg
from twin.traffic.routes import trace


def _place_lonlat(network: Network, place: Kerb) -> Floats:
    return network.to_lonlat(network.along_m(place.link, place.fraction))[0]


def legs_lonlat(tour: Tour) -> list[Floats]:
    """The line of each leg, from kerb to kerb."""
    network, lines = tour.roadway.network, []
    for leg in tour.legs:
        spans = np.tile([0.0, 1.0], (len(leg.links), 1))
        spans[0, 0], spans[-1, 1] = leg.start.fraction, leg.end.fraction
        pieces = [
            line if span == [0, 1] else substring(line, *span, normalized=True)
            for line, span in zip(network.lines[leg.links], spans.tolist(), strict=True)
        ]
        points = shapely.get_coordinates(pieces)
        lines.append(network.to_lonlat(points if len(points) > 1 else points[[0, 0]]))
    return lines


def geojson(tours: Sequence[Tour], names: Mapping[str, str]) -> dict[str, Any]:
    def feature(shape: str, lonlat: Floats, **properties: Any) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": lonlat.round(6).tolist()}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    depots = dict.fromkeys((tour.roadway.network, tour.start, "hub" if tour.hub else "depot") for tour in tours)
    features = [feature("Point", _place_lonlat(network, depot), kind=kind) for network, depot, kind in depots]
    for tour in tours:
        network, line = tour.roadway.network, np.concatenate(legs_lonlat(tour))
        features.append(feature("LineString", line, kind="route", vehicle=tour.vehicle, depart_s=tour.depart_s))
        orders = [(call, call.stop.id) for call in tour.calls if call.stop]
        for sequence, (call, order) in enumerate(orders, start=1):
            visit = {"order": order, "name": names[order], "planned_start_s": call.planned_start_s}
            point = _place_lonlat(network, call.place)
            features.append(feature("Point", point, kind="stop", vehicle=tour.vehicle, sequence=sequence, **visit))
    return {"type": "FeatureCollection", "features": features}


def write_sumo_config(network: Network, tours: Sequence[Tour], config: Path, net_file: str) -> None:
    """The motor vehicles alone, with their stops. `net_file` is relative to the configuration's folder."""
    tours = [tour for tour in tours if not tour.roadway.is_ridden]
    routes = Element("routes")
    SubElement(routes, "vType", id="van", vClass="delivery", speedDev="0", guiShape="delivery", color="red")
    for tour in sorted(tours, key=lambda tour: tour.depart_s):
        _add_van(routes, network, tour)
    route_file = config.with_suffix(".rou.xml")
    root = Element("configuration")
    SubElement(root, "net-file", value=net_file)
    SubElement(root, "route-files", value=route_file.name)
    SubElement(root, "begin", value=f"{min((tour.depart_s for tour in tours), default=0) // 60 * 60:.0f}")
    for element, path in ((routes, route_file), (root, config)):
        indent(element)
        with atomic(path) as scratch:
            ElementTree(element).write(scratch, encoding="utf-8", xml_declaration=True)


def _add_van(routes: Element, network: Network, tour: Tour) -> None:
    def position_m(place: Kerb) -> str:
        return f"{place.fraction * network.length_m[place.link]:.2f}"

    def add_stop(place: Kerb, duration_s: float, until_s: float, orders: str) -> None:
        lane = network.kerb_lane_id(place.link)
        times = {"duration": f"{duration_s:.0f}", "until": f"{max(until_s, 0):.0f}"}
        stop = SubElement(vehicle, "stop", times, lane=lane, endPos=position_m(place), parking="true")
        SubElement(stop, "param", key="orders", value=orders)  # SUMO would not escape an actType in its outputs

    ends = {"depart": f"{tour.depart_s:.0f}", "departPos": position_m(tour.legs[0].start)}
    vehicle = SubElement(routes, "vehicle", ends, id=f"van-{tour.vehicle}", type="van")
    route, here = SubElement(vehicle, "route"), tour.legs[0].start
    links, stops = [here.link], list[tuple[Kerb, Call]]()
    for leg, call in zip(tour.legs, (*tour.calls, None), strict=True):
        if leg.length_m > 0 or len(leg.links) > 1:
            links += _onward_links(network, here, leg)
            if not stops and len(links) > 1 and leg.end.link == here.link:
                add_stop(here, 0, 0, "")  # or SUMO would make a stop behind the depot on setting out, and skip the loop
            here = leg.end
        stops += [(here, call)] if call else []
    route.set("edges", " ".join(network.link_id[links]))
    vehicle.set("arrivalPos", position_m(here))
    for place, calls in groupby(stops, key=lambda stop: stop[0]):
        duration_s, until_s, orders = 0.0, 0.0, []
        for _, call in calls:
            stay_s = call.service_s + sum(map(tour.break_s, call.rests))
            duration_s, until_s = duration_s + stay_s, max(until_s, call.not_before_s) + stay_s
            orders += [call.stop.id] if call.stop else []
        add_stop(place, duration_s, until_s, " ".join(orders))
    if here != stops[-1][0]:
        add_stop(here, 0, 0, "")


def _onward_links(network: Network, here: Kerb, leg: Leg) -> list[int]:
    """SUMO's van cannot turn round at a kerb, so it joins a leg that begins at another by the shortest way."""
    joins = 1 if len(leg.links) > 1 else 0
    if here.link == leg.links[0] and (joins or here.fraction <= leg.end.fraction):
        return list(leg.links[1:].tolist())
    # A further node stands for the van, so that the way may loop back to its own link.
    is_first = network.turn_from == here.link
    tails = np.append(network.turn_from, np.full(is_first.sum(), network.size))
    heads = np.append(network.turn_to, network.turn_to[is_first])
    graph = csr_array((network.length_m[heads], (tails, heads)), shape=(network.size + 1,) * 2)
    _, previous = dijkstra(graph, indices=network.size, return_predecessors=True)
    return [*trace(previous, int(leg.links[joins]))[1:], *leg.links[joins + 1 :].tolist()]
