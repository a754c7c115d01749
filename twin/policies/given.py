"""A user's own plan, completed with the times that it lacks."""

import pandas as pd

from twin.routing import Plan, Problem, time_routes


def vehicle_numbers(table: pd.DataFrame) -> dict[str, int]:
    """The user's own numbers if every van has a distinct one; otherwise 1, 2, … in the order of the file."""
    names = list(dict.fromkeys(table["vehicle"]))
    numbers = [int(name) for name in names if name.isascii() and name.isdigit() and len(name) < 10]
    own = len(set(numbers) - {0}) == len(names)
    return dict(zip(names, numbers if own else range(1, len(names) + 1), strict=True))


def complete_plan(problem: Problem, table: pd.DataFrame) -> Plan:
    """`table` holds vehicle, order, start_s and depart_s, in driving order."""
    vans = table.groupby(table["vehicle"].map(vehicle_numbers(table)), sort=False)
    return time_routes(
        problem,
        {int(vehicle): rows["order"].tolist() for vehicle, rows in vans},
        depart_s=vans["depart_s"].first().dropna().to_dict(),
        start_s=table.set_index("order")["start_s"].dropna().to_dict(),
    )
