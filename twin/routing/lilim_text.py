"""Li and Lim's pickup and delivery instances, where fewer vehicles come before any distance."""

import re

import numpy as np

from twin.errors import InputError
from twin.routing.problem import Problem, Stop, Travel, VehicleType
from twin.routing.rule import Shift, UnitCosts
from twin.routing.solomon_text import line_numbers, refuse_too_many_nodes, vehicle_count

VEHICLE_COST = 1e6  # more than any plan's distance, so that the objective reads as vehicles, then distance
_FIRST_LINES = re.compile(r"\s*[\d.]+[ \t]+[\d.]+[ \t]+[\d.]+\s*\n\s*0([ \t]+-?[\d.]+){8}\s*(\n|$)")
_COLUMNS = "its number, x, y, demand, earliest, latest, service, pickup and delivery"


def is_lilim_text(text: str) -> bool:
    return bool(_FIRST_LINES.match(text))


def parse_lilim_problem(text: str) -> Problem:
    """A stop's id is its node number in the file."""
    first, *rows = [(number, line.split()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    vehicles, capacity, _ = line_numbers(*first, 3, "the number of vehicles, their capacity and a speed")
    refuse_too_many_nodes(len(rows))
    nodes = np.array([line_numbers(line, cells, 9, _COLUMNS) for line, cells in rows])
    stops = []
    for node, ((line, _), values) in enumerate(zip(rows, nodes.tolist(), strict=True)):
        number, _, _, demand, opens_s, closes_s, service_s, pickup, delivery = values
        partner = pickup or delivery
        if number != node:
            raise InputError(f"line {line}: node {node} is due here; number them from 0, the depot")
        if node and not (partner in range(1, len(nodes)) and nodes[int(partner), 8 if pickup else 7] == node):
            raise InputError(f"line {line}: node {node} and its partner {partner:g} must name each other")
        if node and demand != -nodes[int(partner), 3]:
            does = "deliver what its partner {:g} picks up" if pickup else "pick up what its partner {:g} delivers"
            raise InputError(f"line {line}: node {node} must {does.format(partner)}; give them opposite demands")
        window_s, source = (opens_s, closes_s), f"{pickup:.0f}" if pickup else None
        stops.append(
            Stop(str(node), node, (-demand if pickup else 0.0,), (0.0,), service_s, window_s, window_s, source)
        )
    distances = np.hypot(nodes[:, 1, None] - nodes[:, 1], nodes[:, 2, None] - nodes[:, 2])
    costs = UnitCosts(distance_m=1, vehicle=VEHICLE_COST)
    van = VehicleType(vehicle_count(first[0], vehicles), (capacity,), Shift(stops[0].window_s), costs)
    return Problem((Travel(distances, distances),), (van,), tuple(stops[1:]))
