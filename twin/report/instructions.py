"""What a dispatcher is told after a re-plan on a real day: what each van must change, its cost, and whom to ring."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from twin.clock import format_clock
from twin.evaluation import Call
from twin.evaluation.situation import PricedChange
from twin.report.cost_parts import driving_price
from twin.report.vans import RouteSheet
from twin.report.wording import clock, money, number
from twin.routing import UnitCosts

_WORTH_TELLING = 0.2  # a chance of being late
_LATE_COLUMNS = "order name vehicle window_end usual_arrival promise_from promise_until late_share ring at_risk"


class News(NamedTuple):
    changes: Sequence[PricedChange]
    edits: Mapping[str, Sequence[str]]  # what is new in each edited order
    keepers: Mapping[str, int]  # the van on which goods of each order stay
    rerouted: Collection[int]
    on_duty: Collection[int]  # the vans that are out, or will be


def van_lines(vans: Sequence[RouteSheet], news: News) -> list[str]:
    """A sentence for each van whose day changes. `vans` are those that have stops left."""
    by_vehicle, lines = {van.tour.vehicle: van for van in vans}, []
    concerned = {vehicle for change in news.changes for vehicle in (change.before, change.after) if vehicle}
    for vehicle in sorted(concerned.union(news.rerouted)):
        clauses = list(_about_orders(vehicle, news))
        if vehicle in by_vehicle:
            clauses += [*_exchanges(vehicle, news.changes), _course(by_vehicle[vehicle])]
        else:
            clauses.append("has no more stops" if vehicle in news.on_duty else "stays at its depot")
        name = by_vehicle[vehicle].label if vehicle in by_vehicle else f"Van {vehicle}"
        lines.append(f"{name} {'; '.join(clauses)}.")
    return lines


def _about_orders(vehicle: int, news: News) -> Iterator[str]:
    for change in news.changes:
        keeps_goods = news.keepers.get(change.order) == vehicle
        if (change.before, change.after) == (vehicle, 0):
            yield f"leaves out {change.order} ({change.kind})" + " and keeps its goods on board" * keeps_goods
        elif change.after == vehicle and change.kind == "edited":
            edit = f"notes the new {' and '.join(news.edits[change.order])} of {change.order}"
            yield edit + " and keeps the surplus on board" * keeps_goods


def _exchanges(vehicle: int, changes: Sequence[PricedChange]) -> Iterator[str]:
    gained = dict[int, list[str]]()
    for change in changes:
        if change.after == vehicle != change.before:
            gained.setdefault(change.before, []).append(change.order)
    for before, orders in sorted(gained.items()):
        yield f"takes {', '.join(orders)} " + (f"from van {before}" if before else "(new)")
    if lost := [change.order for change in changes if change.before == vehicle and change.after not in (0, vehicle)]:
        yield f"gives up {', '.join(lost)}"


def _course(van: RouteSheet) -> str:
    def named(call: Call) -> str:
        if call.handover:
            return f"fetch from van {call.handover.vehicle}"
        return call.stop.id if call.stop else "the hub" if call.transfer else "reload"

    calls = map(named, van.tour.calls[van.first_leg :])
    leaves = f"leaves at {format_clock(van.tour.depart_s)} and " if van.is_at_base else ""
    return f"{leaves}goes to {' → '.join(calls)}"


def cost_lines(changes: Sequence[PricedChange], currency: str, prices: UnitCosts) -> list[str]:
    """Stops that share one cost share a line. Without a currency, a cost is also given in minutes of driving."""
    minute_cost = 0 if currency else 60 * driving_price(prices)

    def effect(cost: float) -> str:
        in_minutes = f" (as much as {number(abs(cost) / minute_cost, 1)} min of driving)" if minute_cost else ""
        return f"{'saves' if cost < 0 else 'costs'} {money(abs(cost), currency)}{in_minutes}"

    groups = dict[str | float, list[PricedChange]]()
    for change in changes:
        groups.setdefault(change.cost if change.before and change.after else change.order, []).append(change)
    lines = [f"{_described(group)}: {effect(sum(change.cost for change in group))}" for group in groups.values()]
    return lines + [f"In all: {effect(sum(change.cost for change in changes))}"] * (len(lines) > 1)


def _described(changes: Sequence[PricedChange]) -> str:
    orders_by_words = dict[str, list[str]]()
    for change in changes:
        words = {"new": f"new on van {change.after}", "moved": f"moved to van {change.after}"}
        orders_by_words.setdefault(words.get(change.kind, change.kind), []).append(change.order)
    return "; ".join(f"{', '.join(orders)} {words}" for words, orders in orders_by_words.items())


def late_customers(vans: Sequence[RouteSheet]) -> pd.DataFrame:
    """Those who may be served late, the soonest first. One who is more likely late than not should be rung."""
    visits = [(van, visit) for van in vans for visit in van.visits]
    rows = []
    for van, visit in sorted(visits, key=lambda pair: pair[1].window_s[1]):
        share, at_risk = visit.figures["late_share"], visit.promise.at_risk
        if at_risk or share >= _WORTH_TELLING:
            times = map(clock, (visit.window_s[1], visit.figures["arrival_median_s"], *visit.promise_minutes_s))
            customer = visit.stop.id, visit.order["name"], van.tour.vehicle
            rows.append((*customer, *times, round(share, 2), share >= 0.5, at_risk))
    return pd.DataFrame(rows, columns=_LATE_COLUMNS.split())
