"""The answers to "what would it cost", which change nothing."""

from collections.abc import Iterator
from typing import Any

from twin import evaluation
from twin.evaluation import Tour
from twin.report.map_layers import point, route_line
from twin.workbench.bench import Workbench
from twin.workbench.new_orders import NewOrder, quote
from twin.workbench.plan_edits import moved
from twin.workbench.price_words import Effect, effects_of, in_money
from twin.workbench.project import POLICY
from twin.workbench.quotes import DAYS
from twin.workbench.routes import ids_of
from twin.workbench.views.templates import render


def price_move(bench: Workbench, order: str, vehicle: int | None, position: int | None) -> dict[str, Any]:
    after = moved(before := bench.draft(), bench.state.locked, order, vehicle, position)
    day, vehicle, network = before.day, after.van_of.get(order, 0), before.day.workload.sites.network
    others = ids_of(after.route_of(vehicle)) if vehicle else [order]
    position = others.index(order)
    effects = effects_of(before, after) if after is not before else [Effect("It is there already.", "muted")]
    broken = [breach for breach in after.all_breaches if breach not in before.all_breaches]
    place = {"vehicle": vehicle, "position": position}
    late = before.late_shares.get(order), after.late_shares.get(order)
    told = {"label": day.labels[order], "after": others[position - 1] if position else "", "late": late}
    tours = (
        tour for part in after.parts for tour in part.experiment.tours[POLICY] if tour.route not in before.plan.routes
    )
    driven = {call.links for route in before.plan.routes for call in route.calls}
    driven |= {route.return_links for route in before.plan.routes}

    def new_legs(tour: Tour) -> Iterator[dict[str, Any]]:
        for leg, lonlat in zip(tour.legs, evaluation.legs_lonlat(tour), strict=True):
            if tuple(tour.roadway.network.link_id[leg.links].tolist()) not in driven:
                yield {"vehicle": tour.vehicle} | route_line(network, [lonlat])

    return place | {
        "html": render("proposal.html", **place, **told, effects=effects, broken=broken),
        "changes": after is not before,
        "lines": [line for tour in tours for line in new_legs(tour)],
    }


def price_order(bench: Workbench, order: NewOrder) -> dict[str, Any]:
    offers, lonlat, note = quote(bench, order)
    day, safe_costs = bench.draft().day, [offer.cost for offer in offers if offer.is_safe and offer.window]
    terms = {"promise": day.scenario.evaluation.promise, "days": DAYS, "cheapest": min(safe_costs, default=None)}
    html = render("offers.html", offers=offers, note=note, priced=lambda cost: in_money(day, cost), **terms)
    return {"html": html, "at": point(day.workload.sites.network, *lonlat)}
