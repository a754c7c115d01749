"""What a route costs beyond its legs. The rest of the search knows soft windows and days only through this module.

`price_route` is for a route that has changed, `price_trial` for an order of stops under consideration, and
`insertion_bound` spares most calls of `price_trial`. On days, the bound assumes that they add to a longer route at
least what they add to the present one.
"""

from twin.arrays import Floats, Ints
from twin.routing.search.compiled import Record, Records, compiled, entry_point, inlined
from twin.routing.search.curves import Curve, Limits, add_stop, best_start
from twin.routing.search.day_pricing import price_on_days
from twin.routing.search.model import FAR_S, Model
from twin.routing.search.state import Solution, Workspace


@inlined
def price_route(model: Model, solution: Solution, work: Workspace, route: int) -> None:
    """Set a feasible route's `window_cost` and `days_cost`, and note what `insertion_bound` reads."""
    summary = solution.routes[route]
    stops = solution.stops[route, : summary.count + 2]
    _sweep_back(model, model.legs, stops, work.kinks, solution.bends[route, 1])
    summary.window_cost, summary.days_cost = _sweep(model, stops, work.kinks, solution.bends[route, 0]), 0.0
    if model.has_days and summary.count:
        summary.days_cost = _price_on_days(model, stops, work) - summary.window_cost


@inlined
def price_trial(model: Model, work: Workspace, length: int, summary: Record) -> float:
    """The window cost of the first `length` nodes of `work.trial`, which are to replace the route of `summary`.

    They run from depot to depot and are feasible. On days, the change in what the days add is included.
    """
    if model.has_days:
        return _price_on_days(model, work.trial[:length], work) - summary.days_cost
    return _sweep(model, work.trial[:length], work.kinks, work.trial_bends)


@compiled
def _price_on_days(model: Model, stops: Ints, work: Workspace) -> float:
    _wish(model, stops, work)
    return price_on_days(model, stops, work.drive)


@entry_point
def first_wishes(model: Model, stops: Ints, work: Workspace) -> None:
    """Leave in `work.drive` the wishes by which the search priced the route."""
    _wish(model, stops, work)


@inlined
def _wish(model: Model, stops: Ints, work: Workspace) -> None:
    """Start as the window opens, or as much sooner as would be best if every leg took its cautious time."""
    _sweep_back(model, model.cautious_legs, stops, work.kinks, work.trial_bends)
    opens_s = -FAR_S
    for position in range(1, len(stops) - 1):
        early_s = model.nodes[stops[position]].early_s
        work.drive.wished_s[position] = min(work.trial_bends[position].start_s, early_s)
        opens_s = max(opens_s, early_s)
    if not model.days.waits:  # only a late departure keeps the van from being early
        work.drive.wished_s[1] = min(work.trial_bends[1].start_s, opens_s)


@inlined
def insertion_bound(
    model: Model, solution: Solution, route: int, after: int, stop: int, earliest_s: float, latest_s: float
) -> tuple[float, bool]:
    """A lower bound on the route's window cost with `stop` inserted, and whether the bound is the cost itself.

    Head and tail are each taken to resist a squeeze with their first slope alone.
    """
    node, head, tail = model.nodes[stop], solution.bends[route, 0, after], solution.bends[route, 1, after + 1]
    previous, following = solution.stops[route, after], solution.stops[route, after + 1]
    from_s = head.start_s + model.nodes[previous].service_s + model.legs_into[stop, previous].time_s
    until_s = tail.start_s - model.legs[stop, following].time_s - node.service_s
    least, is_exact = 1e300, False
    for kink_s in (from_s, until_s, node.early_s, node.late_s):
        start_s = max(min(kink_s, latest_s), earliest_s)
        squeeze = head.slope * max(from_s - start_s, 0.0) + tail.slope * max(start_s - until_s, 0.0)
        cost = squeeze + _own_cost(model, node, start_s)
        if cost < least:
            least, is_exact = cost, squeeze == 0
    return head.cost + least + tail.cost, is_exact and not model.has_days


@inlined
def _own_cost(model: Model, node: Record, start_s: float) -> float:
    return model.early_cost * max(node.early_s - start_s, 0.0) + model.late_cost * max(start_s - node.late_s, 0.0)


@compiled
def _sweep(model: Model, stops: Ints, kinks: Floats, bends: Records) -> float:
    curve, busy_s, previous = Curve(0.0, -FAR_S, 0), 0.0, stops[0]
    for position in range(len(stops)):
        node = model.nodes[stops[position]]
        busy_s += model.nodes[previous].service_s + model.legs[previous, stops[position]].time_s
        window = node.open_s - busy_s, node.early_s - busy_s, node.late_s - busy_s, node.close_s - busy_s
        curve = add_stop(curve, kinks, Limits(*window, model.early_cost, model.late_cost))
        start_s, slope = best_start(curve, kinks)
        bend, previous = bends[position], stops[position]
        bend.cost, bend.start_s, bend.slope = curve.cost, start_s + busy_s, slope
    return curve.cost


@compiled
def _sweep_back(model: Model, legs: Records, stops: Ints, kinks: Floats, bends: Records) -> None:
    """The mirror of `_sweep`: time runs backwards, so early and late change places."""
    curve, busy_s, following = Curve(0.0, -FAR_S, 0), 0.0, stops[0]
    for position in range(len(stops) - 1, 0, -1):
        node = model.nodes[stops[position]]
        busy_s += node.service_s + legs[stops[position], following].time_s
        window = -node.close_s - busy_s, -node.late_s - busy_s, -node.early_s - busy_s, -node.open_s - busy_s
        curve = add_stop(curve, kinks, Limits(*window, model.late_cost, model.early_cost))
        start_s, slope = best_start(curve, kinks)
        bend, following = bends[position], stops[position]
        bend.cost, bend.start_s, bend.slope = curve.cost, -start_s - busy_s, slope
