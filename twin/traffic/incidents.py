"""Slow links, closed roads and closed lanes as SUMO elements."""

import math
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.network import Network
from twin.traffic.capacity import map_capacity_per_h, open_share_of
from twin.traffic.day import Day, LaneClosure
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.meso import day_flows_per_h, headway_shares
from twin.traffic.quick import Scaling, matching_stretch
from twin.traffic.storage import link_stretch

CRAWL_M_S = 0.05  # the mesoscopic model's least speed, which stands for a closed road
ANY_SPEED = {"maxSpeed": "1e5", "desiredMaxSpeed": "1e5"}  # a stretched link is driven very fast
_OBSTACLE = "twin-obstacle"
_OBSTACLE_PERIOD_S = 20


def speed_steps(network: Network, day: Day, link: int, shares: Floats) -> list[tuple[float, float]]:
    """The times at which a link's speed changes, and the new speed. Of its slowdowns, the lowest in force wins.

    `shares` of the limit, by hour, hold beneath them.
    """
    own = [slowdown for slowdown in day.slowdowns if link in slowdown.links]
    times_s = {time_s for slowdown in own for time_s in (slowdown.start_s, slowdown.end_s)}
    by_hour = shares.tolist() * 2
    times_s |= {hour * HOUR_S for hour, share in enumerate(by_hour) if share != (by_hour[hour - 1] if hour else 1)}
    limit_m_s, steps = float(network.speed_m_s[link]), []
    for time_s in sorted(times_s):
        factor = min((each.speed_factor for each in own if each.start_s <= time_s < each.end_s), default=1)
        steps.append((time_s, max(limit_m_s * factor * by_hour[int(time_s // HOUR_S) % 24], CRAWL_M_S)))
    return steps


def speed_sign_elements(city: TrafficModel, day: Day, shares: Floats) -> list[Element]:
    signs, network, stretch = [], city.network, link_stretch(city)
    for link in sorted(day.slowed_links):
        lanes = [f"{network.link_id[link]}_{lane}" for lane in range(network.all_lanes[link])]
        signs.append(Element("variableSpeedSign", id=f"twin-sign-{link}", lanes=" ".join(lanes)))
        for time_s, speed_m_s in speed_steps(network, day, link, shares[:, link]):
            SubElement(signs[-1], "step", time=f"{time_s:.0f}", speed=f"{speed_m_s * stretch[link]:.3f}")
    return signs


def lane_closure_elements(city: TrafficModel, day: Day, scaling: Scaling) -> list[Element]:
    elements = []
    for number, closure in enumerate(day.lane_closures):
        name = f"{_OBSTACLE}-{number}"
        kind = Element("vType", ANY_SPEED, length="0.01", minGap="0", id=name, vClass="delivery", speedDev="0")
        for device in ("vehroute", "rerouting", "tripinfo"):
            SubElement(kind, "param", key=f"has.{device}.device", value="false")
        if city.mode == "micro":
            elements += [
                kind,
                *(_broken_down_vehicle(city.network, closure, name, lane) for lane in range(closure.lanes)),
            ]
        else:
            kind.set("tau", f"{_lost_passages(city, day, scaling, closure):.3f}")
            elements += [kind, _obstacle_flow(city.network, closure, name)]
    return elements


def obstacle_count(city: TrafficModel, day: Day, now_s: float) -> int:
    """How many vehicles so far were not trips, but stood for closed lanes."""
    begun = [closure for closure in day.lane_closures if closure.start_s < now_s]
    if city.mode == "micro":
        return sum(closure.lanes for closure in begun)
    return sum(math.ceil((min(closure.end_s, now_s) - closure.start_s) / _OBSTACLE_PERIOD_S) for closure in begun)


def _lost_passages(city: TrafficModel, day: Day, scaling: Scaling, closure: LaneClosure) -> float:
    """How many of the link's headways each obstacle takes up."""
    network, demand, link = city.network, city.demand, closure.link
    if not isinstance(demand, Demand):
        return float(
            map_capacity_per_h(network)[link] * closure.lanes / network.lanes[link] * _OBSTACLE_PERIOD_S / HOUR_S
        )
    capacity_per_h = demand.capacity_per_h(network)[link]
    open_share = open_share_of(demand.lanes(network)[link], closure.lanes)
    stretch, hours = scaling.exit_stretch[link], np.arange(closure.start_s // HOUR_S, closure.end_s / HOUR_S) % 24
    if city.sample > 1:
        # A sample needs longer headways on the narrowed road, and the obstacles make up the difference.
        flow_per_h = day_flows_per_h(city, demand, day)[hours.astype(int)][:, [link]]
        open_share *= stretch / matching_stretch(flow_per_h, open_share * capacity_per_h, city.sample).item()
    passages = max(1 - open_share, 1e-3) * capacity_per_h / stretch * _OBSTACLE_PERIOD_S / HOUR_S
    return float(passages / headway_shares(city, demand, scaling)[link])


def _obstacle_flow(network: Network, closure: LaneClosure, name: str) -> Element:
    """A mesoscopic link has one queue and no lanes to close, so vehicles with long headways use up a lane's share."""
    turns = np.flatnonzero(network.turn_from == closure.link)
    onward = network.turn_to[turns[np.argmax(network.lanes[network.turn_to[turns]] - network.turn_reverses[turns])]]
    times = {"begin": f"{closure.start_s:.0f}", "end": f"{closure.end_s:.0f}", "period": str(_OBSTACLE_PERIOD_S)}
    flow = Element("flow", times, id=name, type=name, departPos="-0.1", arrivalPos="0", insertionChecks="none")
    SubElement(flow, "route", edges=f"{network.link_id[closure.link]} {network.link_id[onward]}")
    return flow


def _broken_down_vehicle(network: Network, closure: LaneClosure, name: str, from_kerb: int) -> Element:
    link_id = network.link_id[closure.link]
    vehicle = Element("vehicle", id=f"{name}-{from_kerb}", type=name, depart=f"{closure.start_s:.0f}", departPos="stop")
    lane = network.kerb_lane[closure.link] + from_kerb
    vehicle.set("departLane", str(lane))
    SubElement(vehicle, "route", edges=link_id)
    place = {"lane": f"{link_id}_{lane}", "endPos": f"{network.length_m[closure.link] / 2:.1f}", "friendlyPos": "true"}
    SubElement(vehicle, "stop", place, until=f"{closure.end_s:.0f}")
    return vehicle
