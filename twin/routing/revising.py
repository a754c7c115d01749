"""Searching from the present plan, with a price on each stop that changes."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from twin.routing.days import Uncertainty
from twin.routing.problem import Problem
from twin.routing.revision import Revised, Revision
from twin.routing.scheduling import hops_along, itinerary_of, timed_on
from twin.routing.search.budget import Budget
from twin.routing.search.building import build_model
from twin.routing.search.chain import COLD, Chain, Hops, van_of
from twin.routing.search.model import NONE, Model

_WARM = 0.3  # low, since a short search must find its way back to a plan as good as the present one


def revise(
    problem: Problem, uncertainty: Uncertainty | None, revision: Revision, iterations: int, seed: int
) -> Revised:
    """Put each stop that has no van where it costs least, and then search for so many iterations."""
    model = build_model(problem, uncertainty)
    routes = [hops_along(problem, model, itinerary) for itinerary in revision.present]
    _pin_goods(model, revision)
    _price_changes(model, revision, routes)
    model = model._replace(has=model.has._replace(restrictions=True, changes=True))
    chain, types = Chain(model, routes, seed), {itinerary.vehicle_type for itinerary in revision.present}
    if unfit := types - {van_of(model, hops) for hops in chain.current.routes}:
        return Revised([], types, unfit)
    chain.construct()
    chain.anneal(Budget(math.inf, iterations, 1, math.inf), chain.cost_scale(), _WARM, COLD / 2)
    found = [itinerary_of(model, hops) for hops in chain.best.routes]
    kept = {own.vehicle_type for own in found if own in revision.present} - revision.stale
    changed = timed_on(problem, model, [own for own in found if own.vehicle_type not in kept])
    if not all(changed):
        return Revised([], types, set())
    return Revised(list(filter(None, changed)), kept, set())


def _pin_goods(model: Model, revision: Revision) -> None:
    """A van that is out loads nothing where it stands, and no other has what it carries."""
    needs_goods = model.first_stop + np.array(list(revision.needs_goods), int)
    for van in revision.on_board:
        model.can_load[needs_goods, model.vans["start"][van]] = False
    for van, stops in revision.on_board.items():
        nodes = model.first_stop + np.array(list(stops), int)
        model.can_load[nodes] = False
        model.can_load[nodes, model.vans["start"][van]] = True


def _price_changes(model: Model, revision: Revision, routes: Sequence[Hops]) -> None:
    """A stop after a reload or a new order has not changed its place. The search's own costs cover a change of van."""
    nodes = model.nodes
    nodes["planned_van"] = nodes["planned_after"] = NONE
    nodes["planned_after"][model.vans["start"]] = model.vans["start"]
    for hops in routes:
        start, *others = hops["node"].tolist()
        stops = [
            node for node in others if node >= model.first_stop and node - model.first_stop not in revision.placeholders
        ]
        for previous, node in pairwise([start, *stops]):
            nodes["planned_after"][node], nodes["planned_van"][node] = previous, van_of(model, hops)
            nodes["change_cost"][node] = revision.change_cost
    is_change = (nodes["planned_after"] != NONE)[:, None] & (np.arange(len(nodes))[:, None] != nodes["planned_after"])
    model.legs["cost"] += is_change * nodes["change_cost"]
    model.legs_into["cost"] += (is_change * nodes["change_cost"]).T
    overdue = nodes[model.first_stop + np.array(list(revision.overdue), int)]
    model.windows["cost"][overdue["first_window"] + overdue["windows"] - 1] = revision.missed_cost
