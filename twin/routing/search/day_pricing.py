"""What a route comes to when it is driven through many days under the execution rule.

A route is timed by a wish for each stop. Its planned start is the wish, or later if mean times or the hard window
demand it. On each day service starts at max(arrival, min(planned start, opening of the window)).
"""

import numpy as np

from twin.arrays import Floats, Ints
from twin.routing.search.compiled import Record, compiled, entry_point, inlined
from twin.routing.search.model import FAR_S, Days, Model
from twin.routing.search.state import Drive


@entry_point
def price_wishes(model: Model, stops: Ints, drive: Drive) -> float:
    """`price_on_days`, for Python."""
    return price_on_days(model, stops, drive)


@compiled
def price_on_days(model: Model, stops: Ints, drive: Drive) -> float:
    """What a feasible route, from depot to depot, costs beyond its legs' mean costs. Fills `drive.planned_s`."""
    _plan_starts(model, stops, drive)
    days, usual_s, mean_drive_s = model.days, drive.planned_s[0], 0.0
    for day in range(len(drive.clock_s)):
        drive.clock_s[day], drive.cost[day] = usual_s, 0
    for position in range(1, len(stops)):
        origin, node = model.nodes[stops[position - 1]], model.nodes[stops[position]]
        mean_s = model.legs[stops[position - 1], stops[position]].time_s
        _drive_leg(days, origin, node, usual_s + mean_s / 2, drive)
        mean_drive_s += mean_s
        if position < len(stops) - 1:
            hold_s = min(drive.planned_s[position], node.early_s) if days.waits else -FAR_S
            _serve(model, node, hold_s, drive)
            usual_s = max(usual_s + mean_s, hold_s) + node.service_s
    return _mean_of_worst(drive.cost, days.worst_days) - days.time_cost * mean_drive_s


@inlined
def _plan_starts(model: Model, stops: Ints, drive: Drive) -> None:
    """A van that will be held at its first stop leaves in time for it on the slowest day, and no sooner."""
    depot, first = model.nodes[0], model.nodes[stops[1]]
    free_s = depot.open_s
    for position in range(1, len(stops) - 1):
        node, leg = model.nodes[stops[position]], model.legs[stops[position - 1], stops[position]]
        drive.planned_s[position] = max(free_s + leg.time_s, node.open_s, drive.wished_s[position])
        free_s = drive.planned_s[position] + node.service_s
    lead_s = model.legs[0, stops[1]].time_s
    if model.days.waits and drive.planned_s[1] <= first.early_s:
        row, _ = _row_at(model.days, depot, drive.planned_s[1])
        for time_s in model.days.time_s[row, first.column]:
            lead_s = max(lead_s, time_s)
    drive.planned_s[0] = max(drive.planned_s[1] - lead_s, depot.open_s)


@inlined
def _row_at(days: Days, origin: Record, time_s: float) -> tuple[int, float]:
    """The origin's row before that time, and the weight of the next."""
    place = min(max((time_s - origin.first_row_s) / days.step_s, 0.0), origin.rows - 1.0)
    row = min(int(place), origin.rows - 2)
    return origin.first_row + row, place - row


@inlined
def _drive_leg(days: Days, origin: Record, node: Record, halfway_s: float, drive: Drive) -> None:
    """All days read the same rows, those of a van on mean times, so that the loop runs on vectors."""
    row, weight = _row_at(days, origin, halfway_s)
    before_s, after_s = days.time_s[row, node.column], days.time_s[row + 1, node.column]
    share, price = np.float32(weight), np.float32(days.time_cost)
    for day in range(len(before_s)):
        time_s = before_s[day] + share * (after_s[day] - before_s[day])
        drive.clock_s[day] += time_s
        drive.cost[day] += price * time_s


@inlined
def _serve(model: Model, node: Record, hold_s: float, drive: Drive) -> None:
    held_s, service_s, zero = np.float32(hold_s), np.float32(node.service_s), np.float32(0)
    opens_s, ends_s = np.float32(node.early_s), np.float32(node.late_s)
    early_cost, late_cost = np.float32(model.early_cost), np.float32(model.late_cost)
    for day in range(len(drive.clock_s)):
        start_s = max(drive.clock_s[day], held_s)
        drive.cost[day] += early_cost * max(opens_s - start_s, zero) + late_cost * max(start_s - ends_s, zero)
        drive.clock_s[day] = start_s + service_s


@inlined
def _mean_of_worst(costs: Floats, count: int) -> float:
    """Reorders `costs`."""
    total = 0.0
    for rank in range(count):
        if count < len(costs):
            worst = rank
            for day in range(rank + 1, len(costs)):
                worst = day if costs[day] > costs[worst] else worst
            costs[rank], costs[worst] = costs[worst], costs[rank]
        total += costs[rank]
    return total / count
