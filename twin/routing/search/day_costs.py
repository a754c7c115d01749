"""What a timed route comes to when it is driven through many days under the execution rule.

Each day has its own clock, which counts from the departure, and reads each leg in the periods that it passes. The days
lie side by side in `lanes` as float32, so that every loop over them runs on vectors.
"""

import numpy as np

from twin.arrays import Floats
from twin.routing.search.breaks import break_node
from twin.routing.search.compiled import Record, Records, compiled, float32, inlined, not_before_s, overtime_s, paid_s
from twin.routing.search.layout import is_a_drive
from twin.routing.search.model import SearchModel

_CLOCK, _COST, _SHARE_LEFT = range(3)  # the rows of `lanes`
_ZERO = float32(0)
_NEVER_S = 1e9  # within what float32 can multiply
# A few dozen days do not show how long the tail is. So a start within so many standard deviations of a hard window's
# end pays a part of a miss, which grows to this share.
_NEAR_MISS_SPREADS, _NEAR_MISS_SHARE = 2, 0.5
_DONE = float32(1e-5)  # of a leg; less is rounding


@compiled
def cost_on_days(model: SearchModel, van: Record, slots: Records, lanes: Floats) -> float:
    """The cost of driving time, windows, missed stops and pay, from each slot's `start_s`."""
    clock_s, cost, depart_s = lanes[_CLOCK], lanes[_COST], slots[0].start_s
    for day in range(len(cost)):
        clock_s[day], cost[day] = _ZERO, _ZERO
    period = 0
    for position in range(1, len(slots)):
        origin, slot = slots[position - 1].place, slots[position]
        if is_a_drive(origin, slot.place):
            period = _slowest_period(model.periods.ends_s, period, depart_s, clock_s)
            _drive(model, van, (origin, slot.place), period, depart_s, lanes)
        if slot.node >= model.first_stop:
            _serve(model, van, slot, depart_s, lanes)
        elif position + 1 < len(slots):  # a reload or a break
            _stay(float32(max(slot.open_s - depart_s, 0.0)), float32(slot.service_s), clock_s)
    _take_unplanned_breaks(model, van, slots, clock_s)
    _pay(van, depart_s, clock_s, cost)
    return _mean_of_worst(cost, model.days.worst_days)


@inlined
def _slowest_period(ends_s: Floats, period: int, depart_s: float, clock_s: Floats) -> int:
    """The first period that some day's clock has not left. It is no earlier than the one given."""
    while True:
        end_s, behind = float32(min(ends_s[period] - depart_s, _NEVER_S)), np.int32(0)
        for day in range(len(clock_s)):
            behind = np.int32(behind + np.int32(clock_s[day] < end_s))
        if behind or period + 1 == len(ends_s):
            return period
        period += 1


@inlined
def _drive(model: SearchModel, van: Record, leg: tuple[int, int], period: int, depart_s: float, lanes: Floats) -> None:
    ends_s, times_s = model.periods.ends_s, model.periods.time_s[van.travel, leg[0], leg[1]]
    factors, price = model.days.leg_factors[van.travel, leg[0], leg[1]], float32(van.time_cost)
    clock_s, cost, share_left = lanes[_CLOCK], lanes[_COST], lanes[_SHARE_LEFT]
    for day in range(len(factors)):
        share_left[day] = factors[day]
    while period < len(ends_s):
        end_s = float32(min(ends_s[period] - depart_s, _NEVER_S))
        time_s = float32(max(times_s[period], 1e-6))
        pace, on_the_way = float32(1) / time_s, np.int32(0)
        for day in range(len(factors)):
            driven_s = min(share_left[day] * time_s, max(end_s - clock_s[day], _ZERO))
            clock_s[day] += driven_s
            cost[day] += price * driven_s
            share_left[day] -= pace * driven_s
            on_the_way = np.int32(on_the_way + np.int32(share_left[day] > _DONE))
        if not on_the_way:
            return
        period += 1


@inlined
def _serve(model: SearchModel, van: Record, slot: Record, depart_s: float, lanes: Floats) -> None:
    """Against the stop's true window, which the slot's may have narrowed."""
    window, clock_s, cost = model.windows[slot.window], lanes[_CLOCK], lanes[_COST]
    service_s = model.days.service_s[model.nodes[slot.node].stop]
    hold_s = float32(not_before_s(slot.start_s, window.early_s, window.open_s, model.days.waits) - depart_s)
    early_s, late_s = float32(window.early_s - depart_s), float32(window.late_s - depart_s)
    close_s = float32(window.close_s - depart_s + 0.01)
    early_cost, late_cost = float32(van.early_cost), float32(van.late_cost)
    missed_cost, setup_s = float32(van.missed_cost), float32(slot.service_s - model.nodes[slot.node].service_s)
    near_s = float32(max(_NEAR_MISS_SPREADS * slot.spread_s, 1e-3))
    near_cost = missed_cost * float32(_NEAR_MISS_SHARE) / near_s
    for day in range(len(clock_s)):
        start_s = max(clock_s[day], hold_s)
        window_cost = early_cost * max(early_s - start_s, _ZERO) + late_cost * max(start_s - late_s, _ZERO)
        cost[day] += window_cost + (
            missed_cost if start_s > close_s else near_cost * max(start_s - close_s + near_s, _ZERO)
        )
        clock_s[day] = start_s + setup_s + service_s[day]


@inlined
def _stay(from_s: float, duration_s: float, clock_s: Floats) -> None:
    for day in range(len(clock_s)):
        clock_s[day] = max(clock_s[day], from_s) + duration_s


@inlined
def _take_unplanned_breaks(model: SearchModel, van: Record, slots: Records, duty_s: Floats) -> None:
    """They fall near the end of the day, so they are taken to delay no stop."""
    for index in range(van.first_break, van.first_break + van.breaks):
        rule, is_planned = model.breaks[index], False
        for slot in slots:
            is_planned |= slot.node == break_node(index)
        for day in range(0 if is_planned else len(duty_s)):
            duty_s[day] += rule.duration_s if duty_s[day] > rule.within_s else 0.0


@inlined
def _pay(van: Record, depart_s: float, duty_s: Floats, cost: Floats) -> None:
    min_paid_s, regular_s = float32(van.min_paid_s), float32(van.regular_duty_s)
    until_closing_s = float32(van.closes_s - depart_s)
    duty_cost, overtime_cost = float32(van.duty_cost), float32(van.overtime_cost)
    limit_s, missed_cost = float32(van.max_duty_s + 0.01), float32(van.missed_cost)
    for day in range(len(cost)):
        cost[day] += duty_cost * paid_s(duty_s[day], min_paid_s)
        cost[day] += overtime_cost * overtime_s(duty_s[day], regular_s, until_closing_s)
        cost[day] += missed_cost if duty_s[day] > limit_s else _ZERO  # or else a route fills its limit on usual times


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
