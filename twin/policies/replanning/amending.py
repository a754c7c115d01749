"""Bringing the drivers' routes into line with orders that were cancelled, corrected or edited since they got them.

A cancelled order leaves its route. So does one whose edit may break that route, and it is then placed like a new one.
Goods that were loaded stay on their van either way.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from twin.evaluation import Answer, Situation, VanState
from twin.policies.replanning.dispatcher import Replanner
from twin.policies.replanning.goods import as_deliverable, first_overload, left_at_a_depot, loaded_goods
from twin.policies.replanning.issued import Goods, Issued, OrderTerms
from twin.policies.replanning.order_book import OrderBook
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.visits import orders_among
from twin.policies.replanning.waypoints import waypoint_of, without_needless_waypoint, without_orders
from twin.routing import Handover, Reload, Stop
from twin.routing.plan import served_on
from twin.routing.problem import TOLERANCE
from twin.routing.wording import pin_words


@dataclass(frozen=True, eq=False)
class Amended:
    """The rest of a day, for the orders as they now stand."""

    dispatcher: Replanner
    after: Situation  # once the vans have been told the answer
    answer: Answer
    issued: Issued  # what the drivers then have
    cancelled: list[str]  # of the orders that were on a route
    edits: Mapping[str, list[str]]  # what has changed in each of the others
    without_van: list[str]


def amend(
    book: OrderBook, as_issued: Replanner, seen: Situation, left_out: Collection[str], breaks_rules: bool
) -> Amended:
    """`seen` is the day so far, on the orders `as_issued`. The morning's plan `left_out` some, or `breaks_rules`.

    The search takes an order without a van to need no room, and drops a shipment only whole. Where either misleads,
    it runs again without the order at fault.
    """
    day = _Amendment(book, as_issued, seen)
    while True:
        dispatcher, situation = day.state(frozenset(left_out), breaks_rules)
        answer = dispatcher.answer(situation)
        placed = {change.order for change in answer.changes}
        unplaced = [order for order in situation.new_orders if order not in placed]
        if not (day.thaw(() if breaks_rules else answer.frozen) or day.give_up(situation, unplaced)):
            return day.outcome(dispatcher, situation, answer)


class _Amendment:
    def __init__(self, book: OrderBook, as_issued: Replanner, seen: Situation) -> None:
        self._book, self._seen, self._served = book, seen, set(book.served)
        self._vans = {van.route.vehicle: van for van in as_issued.projections(seen)}
        self._van_of = {order: number for number, van in self._vans.items() for order in orders_among(van.unmade())}
        routes = (route for route in book.issued.routes if route.vehicle in self._vans)
        self._unloaded = {order for route in routes for order in left_at_a_depot(route, self._vans[route.vehicle])}
        self._loaded = self._goods_on_board(as_issued)
        self._orders = book.as_issued()
        self._suppliers = {terms.source for terms in (*book.today.values(), *self._orders.values())}
        live = dict(self._live_orders())
        self._open = [order for order in live if order not in book.served]
        self._cancelled = [order for order in self._van_of if order not in live]
        self._edits = {order: self._edits_of(order, live[order]) for order in self._van_of if order in live}
        self._orders |= {order: self._as_it_stands(order, terms) for order, terms in live.items()}
        bound = (van for van in self._vans.values() if van.is_on_its_way)
        self._orders |= {waypoint_of(van, seen.now_s): book.waypoint_at(van.place) for van in bound}
        self._blocked = {order: reason for order in self._open if (reason := self._obstacle(order))}
        self._thawed = set[str]()

    def state(self, left_out: frozenset[str], breaks_rules: bool) -> tuple[Replanner, Situation]:
        dispatcher = self._book.dispatcher_for(self._untied(), self._blocked)
        unsettled = {order for order, edits in self._edits.items() if any(edits.values())}
        unsettled |= {*self._misplaced(), *self._thawed}
        unsettled -= {order for order, vehicle in self._van_of.items() if self._vans[vehicle].serves_hub}
        unsettled |= {order for order in self._open if order not in self._van_of or order in self._blocked}
        while True:
            for group in dispatcher.problem.groups():
                shipment = {dispatcher.problem.stops[index].id for index in group}.intersection(self._open)
                unsettled |= shipment if shipment & unsettled else set()
            situation = self._situation(dispatcher, unsettled, left_out)
            # A user's own plan may overload a van on purpose.
            vans = (van for van in dispatcher.projections(situation) if van.state.is_amended or not breaks_rules)
            overloads = {order for van in vans if van.is_out and (order := first_overload(van, dispatcher.maker.stops))}
            if not overloads:
                return dispatcher, situation
            unsettled |= overloads

    def thaw(self, vehicles: Collection[int]) -> bool:
        """Take all stops off these vans, whose routes the scenario no longer allows. Return whether any was left."""
        orders = {order for order, vehicle in self._van_of.items() if vehicle in vehicles and order in self._open}
        is_news, self._thawed = not orders <= self._thawed, self._thawed | orders
        return is_news

    def give_up(self, situation: Situation, unplaced: list[str]) -> bool:
        """Return whether the search should run again."""
        hopeful = [order for order in unplaced if order not in self._blocked]
        promised_heads = {self._head(order) for order in hopeful if order in situation.promised}
        additions = [
            order
            for order in hopeful
            if order not in situation.promised and self._orders[order].source and self._head(order) in promised_heads
        ]
        stranded = [order for order in hopeful if order in situation.carried_by]
        if additions:
            self._blocked |= dict.fromkeys(additions, "no van was found that can add it to its shipment")
        else:
            reason = "its goods are on van {}, which cannot serve it within its capacity, hours and limits"
            self._blocked |= {order: reason.format(situation.carried_by[order]) for order in stranded}
        return bool(additions or stranded)

    def outcome(self, dispatcher: Replanner, situation: Situation, answer: Answer) -> Amended:
        after = situation.after(answer.routes)
        after = replace(after, vans=[self._bound_again(dispatcher, van) for van in dispatcher.projections(after)])
        routes = [van.expected_route() for van in dispatcher.projections(after)]
        routed = served_on(routes)
        orders = {order: terms for order, terms in self._orders.items() if order in routed or order in self._open}
        issued = Issued(routes, {**self._book.issued.orders, **orders}, self._surplus(routed - self._served))
        edits = {order: list(edits) for order, edits in self._edits.items() if edits}
        without_van = [order for order in situation.new_orders if order not in routed]
        return Amended(dispatcher, after, answer, issued, self._cancelled, edits, without_van)

    def _bound_again(self, dispatcher: Replanner, van: Projection) -> VanState:
        before = self._vans.get(van.route.vehicle)
        if before and (route := without_needless_waypoint(van, before)):
            route = dispatcher.workload.with_links(route, dispatcher.legs)
            return replace(before.state, route=route, surplus=van.state.surplus)
        return van.state

    def _goods_on_board(self, as_issued: Replanner) -> dict[str, Goods]:
        """An order without any load has something on board too, unless it has been given a load since."""
        issued, today = self._book.issued, self._book.today
        served_anyway = self._served - served_on(issued.routes)
        surplus = {order: goods for order, goods in issued.surplus.items() if order not in served_anyway}
        loaded = loaded_goods(list(self._vans.values()), as_issued.maker.stops, self._served, surplus)
        with_load = {order for order, terms in today.items() if any(terms.delivery)}
        return {
            order: goods
            for order, goods in loaded.items()
            if order not in self._unloaded and (any(goods.load) or order not in with_load)
        }

    def _live_orders(self) -> Iterator[tuple[str, OrderTerms]]:
        book = self._book
        rests = {part: terms for part, terms in book.issued.orders.items() if terms.rest_of}
        for order, terms in book.today.items():
            has_come_in = book.dispatcher.known_s.get(order, -inf) <= self._seen.now_s
            if has_come_in or order in self._orders or order in self._loaded:
                issued = rests | {order: book.issued.orders.get(order, terms)}
                yield from as_deliverable(order, terms, issued, self._loaded, book.served, book.today)

    def _edits_of(self, order: str, terms: OrderTerms) -> dict[str, bool]:
        edits = terms.edits_since(self._orders[order])
        return {word: unsettles for word, unsettles in edits.items() if word != "loading" or order not in self._loaded}

    def _as_it_stands(self, order: str, terms: OrderTerms) -> OrderTerms:
        if order in self._served:
            return self._orders[order]
        if order in self._loaded:  # it no longer matters where and when that was
            return terms.but(source=None, depot=None, goods_ready_s=self._book.issued.orders[order].goods_ready_s)
        if terms.stop(Stop(order, 0, (), (), 0), 0).is_from_depot(order in self._suppliers):
            return terms.but(goods_ready_s=max(terms.goods_ready_s, self._seen.now_s))
        return terms

    def _obstacle(self, order: str) -> str:
        terms = self._orders[order]
        if reason := self._book.dispatcher.workload.unplaced.get(terms.rest_of or order):
            return reason
        if terms.source in self._served:
            return f"its goods are loaded at order {terms.source}, which has been served; give it a new pickup"
        if order not in self._loaded:
            return ""
        van = self._vans[self._loaded[order].vehicle]
        on_board = f"its goods are on van {van.route.vehicle}"
        if lacking := sorted(set(terms.skills) - van.van.skills):
            return f"{on_board}, which lacks the skill {' and '.join(lacking)}"
        if terms.vehicle not in (None, van.route.vehicle, van.van.name):
            return f"{on_board}, but it is pinned to {pin_words(terms.vehicle)}"
        if van.is_depot_bound and order not in self._van_of:
            return f"{on_board}, which is on its way back; re-plan once it is at the depot"
        return ""

    def _untied(self) -> dict[str, OrderTerms]:
        """An addition that cannot be served does not take the rest of its shipment with it."""
        additions = self._blocked.keys() - self._van_of.keys()
        untied = {order for order in additions if self._orders[order].source in {*self._van_of, *self._served}}
        untied |= {order for order in self._orders if order not in self._open}
        return {order: terms.but(source=None) if order in untied else terms for order, terms in self._orders.items()}

    def _head(self, order: str) -> str:
        while (source := self._orders[order].source) in self._open and source:
            order = source
        return order

    def _misplaced(self) -> Iterator[str]:
        """Stops out of turn can part an order from the trip that has its goods."""
        yield from (order for order in self._unloaded if order in self._open)
        for van in self._vans.values():
            visits = van.unmade()
            reloads = [position for position, visit in enumerate(visits) if isinstance(visit, Reload)]
            later = orders_among(visits[reloads[0] :]) if reloads and not van.is_depot_bound else []
            fetched = {order for visit in visits if isinstance(visit, Handover) for order in visit.orders}
            yield from (order for order in later if order in self._loaded and order not in fetched)

    def _situation(self, dispatcher: Replanner, unsettled: set[str], left_out: frozenset[str]) -> Situation:
        new = [order for order in self._open if order in unsettled]
        carried_by = {order: self._loaded[order].vehicle for order in new if order in self._loaded}
        carried_by = {order: vehicle for order, vehicle in carried_by.items() if order not in self._blocked}
        promised = {order: self._van_of[order] for order in new if order in self._van_of}
        surplus = self._surplus(set(self._open) - self._blocked.keys())
        states = []
        for vehicle, van in self._vans.items():
            state = without_orders(van, {*unsettled, *self._cancelled}, self._seen.now_s)
            loads = [goods.load for goods in surplus.values() if goods.vehicle == vehicle]
            orders = orders_among(van.route.activities)
            is_amended = orders != orders_among(state.route.activities) or any(map(self._edits.get, orders))
            state = replace(
                state,
                route=dispatcher.workload.with_links(state.route, dispatcher.legs),
                surplus=tuple(np.sum(loads, axis=0).tolist()) if loads else (),
                may_end_s=van.back_s if vehicle in promised.values() else -inf,
                is_amended=is_amended or bool(loads),
            )
            states += [state] if state.route.activities else []
        situation = replace(self._seen, vans=states, new_orders=new)
        return replace(situation, promised=promised, carried_by=carried_by, left_out=left_out)

    def _surplus(self, wanted: Collection[str]) -> dict[str, Goods]:
        """What stays on board, once these orders have had their goods."""
        surplus = {}
        for order, goods in self._loaded.items():
            load = np.subtract(goods.load, self._orders[order].delivery if order in wanted else 0).clip(min=0)
            if (load > TOLERANCE).any() or order not in wanted:
                surplus[order] = goods.model_copy(update={"load": tuple(load.tolist())})
        return surplus
