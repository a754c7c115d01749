"""The least cost of earliness and lateness along a fixed order of stops, as a function of time.

Measure each start on a clock that stands still while the van drives or serves. Starts may then only rise along the
route, and the least cost of the stops so far, when the last starts by x, is convex and piecewise linear:

    cost + Σ slope × (kink − x)⁺    for x ≥ floor

The kinks lie in a stack, the latest on top. Run on negated times, the same steps price a route from its end.
"""

from typing import NamedTuple

from twin.arrays import Floats
from twin.routing.search.compiled import compiled, inlined

_TIME, _SLOPE = 0, 1  # the columns of the stack of kinks


class Curve(NamedTuple):
    cost: float
    floor_s: float
    kinks: int


class Limits(NamedTuple):
    """One stop's windows on the standing clock, and the price of a second on either side of the soft one."""

    open_s: float
    early_s: float
    late_s: float
    close_s: float
    early_cost: float
    late_cost: float


@inlined
def add_stop(curve: Curve, stack: Floats, limits: Limits) -> Curve:
    """The curve with one more stop. A hard window that cannot be met gives way to the earliest possible start."""
    floor_s = max(curve.floor_s, limits.open_s)
    curve = Curve(curve.cost + limits.late_cost * max(floor_s - limits.late_s, 0.0), floor_s, curve.kinks)
    if limits.early_s > floor_s and limits.early_cost > 0:
        curve = Curve(curve.cost, floor_s, _push(stack, curve.kinks, limits.early_s, limits.early_cost))
    wanted_s, _ = best_start(curve, stack)
    if wanted_s > max(limits.late_s, floor_s):
        curve = _pull_back(curve, stack, max(limits.late_s, floor_s), limits.late_cost)
    if wanted_s > max(limits.close_s, floor_s):
        curve = _pull_back(curve, stack, max(limits.close_s, floor_s), 1e300)
    return curve


@inlined
def best_start(curve: Curve, stack: Floats) -> tuple[float, float]:
    """The earliest start of the last stop at which the cost is least, and the price of the first second before it."""
    if curve.kinks and stack[curve.kinks - 1, _TIME] > curve.floor_s:
        return stack[curve.kinks - 1, _TIME], stack[curve.kinks - 1, _SLOPE]
    return curve.floor_s, 0.0


@compiled
def _pull_back(curve: Curve, stack: Floats, limit_s: float, price: float) -> Curve:
    """Charge `price` a second after `limit_s`: as much slope as that outweighs moves back to the limit."""
    cost, kinks, moved = curve.cost, curve.kinks, 0.0
    while kinks and stack[kinks - 1, _TIME] > limit_s and moved < price * (1 - 1e-12):
        slope = stack[kinks - 1, _SLOPE]
        taken = min(slope, price - moved)
        cost += taken * (stack[kinks - 1, _TIME] - limit_s)
        moved += taken
        stack[kinks - 1, _SLOPE] = slope - taken
        if taken >= slope * (1 - 1e-12):
            kinks -= 1
    if moved > 0:
        kinks = _push(stack, kinks, limit_s, moved)
    return Curve(cost, curve.floor_s, kinks)


@inlined
def _push(stack: Floats, kinks: int, time_s: float, slope: float) -> int:
    row = kinks
    while row and stack[row - 1, _TIME] > time_s:
        stack[row, _TIME], stack[row, _SLOPE] = stack[row - 1, _TIME], stack[row - 1, _SLOPE]
        row -= 1
    stack[row, _TIME], stack[row, _SLOPE] = time_s, slope
    return kinks + 1
