"""Slow links, closed roads and closed lanes as SUMO elements."""

import math
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from twin.clock import HOUR_S
from twin.network import Network
from twin.traffic.capacity import map_capacity_per_h
from twin.traffic.day import Day, LaneClosure
from twin.traffic.demand import City, Demand

CRAWL_M_S = 0.05  # the mesoscopic model's least speed, which stands for a closed road
_OBSTACLE = "twin-obstacle"
_OBSTACLE_PERIOD_S = 20


def speed_steps(network: Network, day: Day) -> dict[int, list[tuple[float, float]]]:
    """For each slowed link, the times at which its speed changes and the new speed; the lowest in force wins."""
    steps = {}
    for link in sorted({link for slowdown in day.slowdowns for link in slowdown.links}):
        own = [slowdown for slowdown in day.slowdowns if link in slowdown.links]
        times_s = sorted({time_s for slowdown in own for time_s in (slowdown.start_s, slowdown.end_s)})
        factors = [min((s.speed_factor for s in own if s.start_s <= t < s.end_s), default=1) for t in times_s]
        steps[link] = list(
            zip(times_s, np.maximum(network.speed_m_s[link] * np.array(factors), CRAWL_M_S), strict=True)
        )
    return steps


def speed_sign_elements(network: Network, day: Day) -> list[Element]:
    signs = []
    for link, steps in speed_steps(network, day).items():
        lanes = " ".join(f"{network.link_id[link]}_{lane}" for lane in range(network.all_lanes[link]))
        signs.append(Element("variableSpeedSign", id=f"twin-sign-{link}", lanes=lanes))
        for time_s, speed_m_s in steps:
            SubElement(signs[-1], "step", time=f"{time_s:.0f}", speed=f"{speed_m_s:.3f}")
    return signs


def lane_closure_elements(city: City, day: Day, size: dict[str, str]) -> list[Element]:
    elements = []
    for number, closure in enumerate(day.lane_closures):
        name = f"{_OBSTACLE}-{number}"
        kind = Element("vType", size, id=name, vClass="delivery", speedDev="0")
        for device in ("vehroute", "rerouting", "tripinfo"):
            SubElement(kind, "param", key=f"has.{device}.device", value="false")
        if city.mode == "micro":
            elements += [kind, _broken_down_vehicle(city.network, closure, name)]
        else:
            kind.set("tau", f"{_lost_passages(city, closure.link):.3f}")
            elements += [kind, _obstacle_flow(city.network, closure, name)]
    return elements


def obstacle_count(city: City, day: Day, now_s: float) -> int:
    """How many vehicles so far were not trips, but stood for closed lanes."""
    spans_s = [min(closure.end_s, now_s) - closure.start_s for closure in day.lane_closures if closure.start_s < now_s]
    return len(spans_s) if city.mode == "micro" else sum(math.ceil(span_s / _OBSTACLE_PERIOD_S) for span_s in spans_s)


def _lost_passages(city: City, link: int) -> float:
    """How many vehicles one lane would have passed between two obstacles."""
    network = city.network
    if isinstance(city.demand, Demand):
        lane_per_h = city.demand.capacity_per_h(network)[link] / city.demand.lanes(network)[link]
    else:
        lane_per_h = map_capacity_per_h(network)[link] / network.lanes[link]
    return float(lane_per_h * _OBSTACLE_PERIOD_S / HOUR_S)


def _obstacle_flow(network: Network, closure: LaneClosure, name: str) -> Element:
    """A mesoscopic link has one queue and no lanes to close, so vehicles with long headways use up a lane's share."""
    turns = np.flatnonzero(network.turn_from == closure.link)
    onward = network.turn_to[turns[np.argmax(network.lanes[network.turn_to[turns]] - network.turn_reverses[turns])]]
    times = {"begin": f"{closure.start_s:.0f}", "end": f"{closure.end_s:.0f}", "period": str(_OBSTACLE_PERIOD_S)}
    flow = Element("flow", times, id=name, type=name, departPos="-0.1", arrivalPos="0", insertionChecks="none")
    SubElement(flow, "route", edges=f"{network.link_id[closure.link]} {network.link_id[onward]}")
    return flow


def _broken_down_vehicle(network: Network, closure: LaneClosure, name: str) -> Element:
    link_id = network.link_id[closure.link]
    vehicle = Element("vehicle", id=name, type=name, depart=f"{closure.start_s:.0f}", departPos="stop")
    SubElement(vehicle, "route", edges=link_id)
    middle_m = network.length_m[closure.link] / 2
    SubElement(vehicle, "stop", edge=link_id, endPos=f"{middle_m:.1f}", until=f"{closure.end_s:.0f}")
    return vehicle
