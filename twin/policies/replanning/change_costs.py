"""What each change of a re-plan costs, against carrying on as the drivers were told."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

from twin.evaluation import Situation, Tour
from twin.evaluation.situation import PricedChange
from twin.evaluation.tables import OVERRUN_S
from twin.evaluation.tours import is_rest
from twin.policies.replanning.amending import Amended
from twin.policies.replanning.dispatcher import Replanner
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.splicing import changes_between
from twin.policies.replanning.visits import from_the_base, orders_among, without_stops

# Drives each of these tours through the same sampled days, and gives its mean cost. Each has a policy of its own.
MeanCosts = Callable[[Sequence[Tour]], Mapping[str, float]]


class _Steps(NamedTuple):
    """The rest of a van's day with all of these orders, and then with one fewer each time."""

    orders: list[str]
    tours: list[Tour | None]


def priced_changes(as_issued: Replanner, seen: Situation, day: Amended, mean_costs: MeanCosts) -> list[PricedChange]:
    """Their costs add up to that of the whole re-plan.

    An order that leaves the routes, or joins them, has what its van's day costs more or less for it. Stops that
    are moved, reordered or edited share what remains among the vans that exchange them.
    """
    before = {van.route.vehicle: van for van in as_issued.projections(seen)}
    after = {van.route.vehicle: van for van in day.dispatcher.projections(day.after)}
    changes = list(_changes(before, after, day))
    vehicles = sorted({vehicle for change in changes for vehicle in (change.before, change.after) if vehicle})
    old, new = dict[int, _Steps](), dict[int, _Steps]()
    for vehicle in vehicles:
        leaving = [change.order for change in changes if (change.before, change.after) == (vehicle, 0)]
        joining = [change.order for change in changes if (change.before, change.after) == (0, vehicle)]
        old[vehicle] = _steps(as_issued, before.get(vehicle), leaving, f"old {vehicle}")
        new[vehicle] = _steps(day.dispatcher, after.get(vehicle), joining, f"new {vehicle}")
    tours = [tour for steps in (*old.values(), *new.values()) for tour in steps.tours if tour]
    means = mean_costs(tours) if tours else {}

    costs, remainders = dict.fromkeys((change.order for change in changes), 0.0), dict.fromkeys(vehicles, 0.0)
    for sign, steps_by_van in ((-1, old), (1, new)):
        for vehicle, steps in steps_by_van.items():
            totals = [sign * means[tour.policy] if tour else 0 for tour in steps.tours]
            costs |= {order: totals[step] - totals[step + 1] for step, order in enumerate(steps.orders)}
            remainders[vehicle] += totals[-1]
    for linked in _linked_vans(vehicles, changes):
        theirs = [change for change in changes if linked & {change.before, change.after}]
        sharing = [change for change in theirs if change.before and change.after] or theirs
        for change in sharing:
            costs[change.order] += sum(remainders[vehicle] for vehicle in linked) / len(sharing)
    return [change._replace(cost=costs[change.order] + _forfeit(change, day)) for change in changes]


def _steps(dispatcher: Replanner, van: Projection | None, orders: list[str], name: str) -> _Steps:
    if van is None:
        return _Steps([], [None])
    counts = range(len(orders) + 1)
    return _Steps(orders, [_tour(dispatcher, van, orders[:count], f"{name} {count}") for count in counts])


def _forfeit(change: PricedChange, day: Amended) -> float:
    """An order that is let down never makes a day look cheaper."""
    cut_off_s = max(day.dispatcher.workload.sites.hours_s[1], day.after.now_s) + OVERRUN_S
    return day.dispatcher.forfeit(change.order, cut_off_s)[1] if change.kind == "unserved" else 0


def _changes(before: Mapping[int, Projection], after: Mapping[int, Projection], day: Amended) -> Iterator[PricedChange]:
    """A stop has not changed its place just because the one before it has gone."""
    van_before = {order: vehicle for vehicle, van in before.items() for order in orders_among(van.unmade())}
    van_after = {order: vehicle for vehicle, van in after.items() for order in orders_among(van.unmade())}
    gone = [order for order in van_before if order not in van_after]
    for order in gone:
        yield PricedChange(order, van_before[order], 0, "cancelled" if order in day.cancelled else "unserved")
    old = [replace(van.route, activities=tuple(without_stops(van.unmade(), gone))) for van in before.values()]
    new = [replace(van.route, activities=tuple(van.unmade())) for van in after.values()]
    changed = {change.order for change in changes_between(old, new)}
    for order, vehicle in van_after.items():
        former = van_before.get(order, 0)
        if order in day.edits:
            yield PricedChange(order, former, vehicle, "edited")
        elif not former:
            yield PricedChange(order, former, vehicle, "new")
        elif order in changed:
            yield PricedChange(order, former, vehicle, "reordered" if former == vehicle else "moved")


def _tour(dispatcher: Replanner, van: Projection, without: Collection[str], name: str) -> Tour | None:
    """From the place that the van is bound for. Its driver fits in a break that is due there."""
    activities = list(dropwhile(is_rest, without_stops(van.unmade(), without)))
    activities = activities if van.is_out else from_the_base(activities, van.van.start)
    if not activities and (not van.is_out or van.van.end is None):
        return None
    depart_s = van.ready_s + van.busy_s
    if van.is_on_its_way:
        depart_s = max(van.arrival_s + van.state.owed_s, van.state.held_until_s)
    linked, return_links = dispatcher.workload.linked(dispatcher.legs, van.route.vehicle_type, van.place, activities)
    route, vehicle = replace(van.route, depart_s=depart_s, activities=linked, return_links=return_links), van.van
    if van.is_out:
        costs = replace(vehicle.costs, vehicle=0)
        vehicle = replace(vehicle, start=van.place, shift=van.rest_of_shift(depart_s), costs=costs)
    return dispatcher.maker.tour(name, route, vehicle)


def _linked_vans(vehicles: Sequence[int], changes: Sequence[PricedChange]) -> list[set[int]]:
    groups = [{vehicle} for vehicle in vehicles]
    for change in changes:
        pair = {change.before, change.after} - {0}
        joined = set[int]().union(*(group for group in groups if group & pair))
        groups = [*(group for group in groups if not group & pair), joined]
    return groups
