"""The best departure for a route on travel times that change over the day.

With its holds fixed, the van's clock and its cost are piecewise linear in the departure. They are carried along the
route as a list of corners, in order of departure, with a new corner wherever the clock crosses a time at which
something changes. The best departure is at a corner. Once the list is full, some are left out, and the result is only
close to the best.
"""

import numpy as np

from twin.routing.search.compiled import Record, Records, compiled, inlined
from twin.routing.search.layout import is_a_drive
from twin.routing.search.model import SLACK, Periods
from twin.routing.search.periods import arrival_s, leaving_s, period_at
from twin.routing.search.state import MOST_CORNERS
from twin.routing.search.timing import pay


@compiled
def best_departure_s(periods: Periods, van: Record, slots: Records, corners: Records) -> float:
    """Infinite if no departure keeps the hard windows and the limits on duty and driving."""
    for corner, depart_s in ((corners[0], slots[0].open_s), (corners[1], slots[0].close_s)):
        corner.depart_s, corner.clock_s, corner.drive_s, corner.cost = depart_s, depart_s, 0.0, 0.0
    count = 2
    for position in range(1, len(slots)):
        origin, slot = slots[position - 1].place, slots[position]
        if is_a_drive(origin, slot.place):
            count = _drive(periods, van, (origin, slot.place), corners, count)
        if corners[0].clock_s > slot.close_s + SLACK:
            return np.inf
        count = _keep_until(corners, count, slot.close_s)
        if position + 1 < len(slots):
            count = _serve(van, slot, corners, _wait_until(van, corners, count, slot.hold_s))
    for kink_s in (van.min_paid_s, van.regular_duty_s, van.max_duty_s):
        count = _split_at_duty(corners, count, kink_s)
    best_s, least = np.inf, np.inf
    for corner in corners[:count]:
        duty_s = corner.clock_s - corner.depart_s
        cost = corner.cost + pay(van, duty_s)
        is_allowed = duty_s <= van.max_duty_s + SLACK and corner.drive_s <= van.max_drive_s + SLACK
        if is_allowed and cost < least - SLACK * 1e-3:
            best_s, least = corner.depart_s, cost
    return best_s


@inlined
def _drive(periods: Periods, van: Record, leg: tuple[int, int], corners: Records, count: int) -> int:
    """A leg's time has a kink where the van leaves as a period ends, and where it arrives as one does."""
    ends_s, times_s = periods.ends_s, periods.time_s[van.travel, leg[0], leg[1]]
    last_arrival_s = arrival_s(ends_s, times_s, corners[count - 1].clock_s)
    period = period_at(ends_s, corners[0].clock_s)
    while ends_s[period] < last_arrival_s and count + 2 < MOST_CORNERS:
        count = _split(corners, count, ends_s[period])
        count = _split(corners, count, leaving_s(ends_s, times_s, period))
        period += 1
    for corner in corners[:count]:
        arrives_s = arrival_s(ends_s, times_s, corner.clock_s)
        corner.cost += van.time_cost * (arrives_s - corner.clock_s)
        corner.drive_s += arrives_s - corner.clock_s
        corner.clock_s = arrives_s
    return count


@inlined
def _keep_until(corners: Records, count: int, close_s: float) -> int:
    count = _split(corners, count, close_s)
    while count > 1 and corners[count - 1].clock_s > close_s:
        count -= 1
    return count


@inlined
def _wait_until(van: Record, corners: Records, count: int, hold_s: float) -> int:
    """Departures that all wait here have one future, so those before the cheapest are dropped: their duty is longer.

    So is a corner at which nothing bends.
    """
    if corners[0].clock_s >= hold_s:
        return count
    count = _split(corners, count, hold_s)
    cheapest = last = 0
    while last + 1 < count and corners[last + 1].clock_s <= hold_s:
        last += 1
        cheapest = last if corners[last].cost < corners[cheapest].cost - SLACK * 1e-3 else cheapest
    kept = 0
    for index in range(cheapest, count):
        if (
            index == cheapest
            or index >= last
            or not _is_flat(van, corners[kept - 1], corners[index], corners[index + 1])
        ):
            corners[kept] = corners[index]
            corners[kept].clock_s = max(corners[kept].clock_s, hold_s)
            kept += 1
    return kept


@inlined
def _is_flat(van: Record, before: Record, corner: Record, after: Record) -> bool:
    return before.cost == corner.cost == after.cost and van.max_drive_s == np.inf


@inlined
def _serve(van: Record, slot: Record, corners: Records, count: int) -> int:
    if count + 2 < MOST_CORNERS:
        count = _split(corners, _split(corners, count, slot.early_s), slot.late_s)
    for corner in corners[:count]:
        corner.cost += van.early_cost * max(slot.early_s - corner.clock_s, 0.0)
        corner.cost += van.late_cost * max(corner.clock_s - slot.late_s, 0.0)
        corner.clock_s += slot.service_s
    return count


@compiled
def _split(corners: Records, count: int, clock_s: float) -> int:
    """Add the corner at which the clock shows this time, if it lies strictly between two. Returns the new count."""
    if not corners[0].clock_s < clock_s < corners[count - 1].clock_s or count == len(corners):
        return count
    index = count - 1
    while corners[index - 1].clock_s >= clock_s:
        index -= 1
    before_s, after_s = corners[index - 1].clock_s, corners[index].clock_s
    if after_s == clock_s:
        return count
    _put_between(corners, count, index, (clock_s - before_s) / (after_s - before_s))
    corners[index].clock_s = clock_s
    return count + 1


@compiled
def _split_at_duty(corners: Records, count: int, duty_s: float) -> int:
    """Add a corner wherever the duty passes this length. Returns the new count."""
    for index in range(count - 1, 0, -1):
        before, after = corners[index - 1], corners[index]
        before_s, after_s = before.clock_s - before.depart_s - duty_s, after.clock_s - after.depart_s - duty_s
        if before_s * after_s < 0 and count < len(corners):
            _put_between(corners, count, index, before_s / (before_s - after_s))
            count += 1
    return count


@inlined
def _put_between(corners: Records, count: int, index: int, share: float) -> None:
    """A new corner at this index, so far along the way from the one before to the one that was there."""
    for later in range(count, index, -1):
        corners[later] = corners[later - 1]
    before, corner = corners[index - 1], corners[index]
    corner.depart_s = before.depart_s + share * (corner.depart_s - before.depart_s)
    corner.drive_s = before.drive_s + share * (corner.drive_s - before.drive_s)
    corner.cost = before.cost + share * (corner.cost - before.cost)
    corner.clock_s = before.clock_s + share * (corner.clock_s - before.clock_s)
