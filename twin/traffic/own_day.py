"""A day of a user's own model as SUMO's files and options. Only what the day asks for is added to the model."""

from dataclasses import replace
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from twin.clock import HOUR_S
from twin.network import Network
from twin.traffic.day import Day
from twin.traffic.own_model import OwnModel


def on_sumos_clock(model: OwnModel, day: Day) -> Day:
    """Its incidents and roadworks, from the moment at which the model begins."""

    def shifted(events: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(
            replace(
                event, start_s=max(event.start_s, model.begin_s) - model.offset_s, end_s=event.end_s - model.offset_s
            )
            for event in events
            if event.end_s > model.begin_s
        )

    return replace(day, slowdowns=shifted(day.slowdowns), lane_closures=shifted(day.lane_closures))


def own_options(model: OwnModel, day: Day, *, is_meso: bool) -> dict[str, Any]:
    """Single vehicles take the mean demand of the model's hours, since they are read ahead."""
    hours = np.arange(model.begin_s // HOUR_S, model.last_departure_s // HOUR_S + 1).astype(int) % 24
    options = model.options | {"scale": scale_of(model) * np.take(day.demand_by_hour, hours).mean(), "mesosim": is_meso}
    if is_meso and not any(name.startswith("meso") for name in model.options):
        # The penalties that stand in for red phases would choke a short link before a signal.
        return options | {"meso-junction-control": True}
    return options


def scale_of(model: OwnModel) -> float:
    return float(model.options.get("scale", 1))


def closure_elements(network: Network, day: Day) -> list[Element]:
    """Drivers learn of a closed road wherever they are. One who has no other way is let through."""
    closures = [slowdown for slowdown in day.slowdowns if slowdown.speed_factor == 0]
    if not closures:
        return []
    rerouter = Element("rerouter", id="twin-closures", edges=" ".join(network.link_id))
    changes_s = sorted({time_s for closure in closures for time_s in (closure.start_s, closure.end_s)})
    for from_s, until_s in pairwise(changes_s):
        closed = {link for closure in closures if closure.start_s <= from_s < closure.end_s for link in closure.links}
        interval = SubElement(rerouter, "interval", begin=f"{from_s:.0f}", end=f"{until_s:.0f}")
        interval.extend(Element("closingReroute", id=network.link_id[link]) for link in sorted(closed))
    return [rerouter]
