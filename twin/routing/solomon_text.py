"""Solomon's and Homberger's instances in the text layout that they were published in."""

import re
from typing import Any

import numpy as np

from twin.errors import InputError

MOST_NODES = 10_000
_HEADINGS = re.compile(r"^\s*VEHICLES?\s+NUMBER\s+CAPACITY\s*$", re.IGNORECASE | re.MULTILINE)
_COLUMNS = "x, y, demand, ready time, due date and service time"


def is_solomon_text(text: str) -> bool:
    return bool(_HEADINGS.search(text))


def solomon_instance(text: str) -> dict[str, Any]:
    """The instance under the keys of its VRPLIB twin. Customer 0 is the depot."""
    headings = _HEADINGS.search(text)
    skipped = text[: headings.end()].count("\n") + 1 if headings else 0
    lines = [(number, line.split()) for number, line in enumerate(text.split("\n"), 1) if number > skipped]
    rows = [(number, cells) for number, cells in lines if cells and not cells[0].upper().startswith(("CUST", "EOF"))]
    if len(rows) < 2:
        raise InputError("the file ends before its customers; copy it again")
    refuse_too_many_nodes(len(rows) - 1)
    vehicles, capacity = line_numbers(*rows[0], 2, "the number of vehicles and their capacity")
    nodes = []
    for customer, (number, cells) in enumerate(rows[1:]):
        nodes.append(line_numbers(number, cells, 7, f"customer number {customer}, {_COLUMNS}"))
        if nodes[-1][0] != customer:
            raise InputError(f"line {number}: customer {customer} is due here; number them from 0, the depot")
    table = np.array(nodes)
    return {
        "dimension": len(table),
        "vehicles": vehicle_count(rows[0][0], vehicles),
        "capacity": capacity,
        "edge_weight_type": "EUC_2D",
        "node_coord": table[:, 1:3],
        "demand": table[:, 3],
        "time_window": table[:, 4:6],
        "service_time": table[:, 6],
    }


def refuse_too_many_nodes(nodes: int) -> None:
    if nodes > MOST_NODES:
        raise InputError(f"there are {nodes:,} nodes, and the limit is {MOST_NODES:,}; split the problem")


def vehicle_count(line: int, vehicles: float) -> int:
    if vehicles not in range(1, MOST_NODES + 1):
        raise InputError(f"line {line}: {vehicles:g} is not a number of vehicles; give 1 to {MOST_NODES:,}")
    return int(vehicles)


def line_numbers(line: int, cells: list[str], count: int, wanted: str) -> list[float]:
    if len(cells) != count or not all(map(is_number, cells)):
        raise InputError(f"line {line} is {' '.join(cells)[:60]!r}; it needs {wanted}")
    return [float(cell) for cell in cells]


def is_number(cell: Any) -> bool:
    """One so large that a sum or a product of it could overflow is none."""
    try:
        return abs(float(cell)) < 1e100
    except (TypeError, ValueError, OverflowError):
        return False
