"""What a dispatcher is handed after a re-plan: the rest of the day's plan, promises and run sheets, and what is new."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from twin import evaluation, report, routing
from twin.evaluation import Experiment, ResultTables, Situation, Tour
from twin.pipeline.graph import Graph
from twin.pipeline.steps.reports import fleet_of
from twin.pipeline.store import Store
from twin.policies import Replanner
from twin.policies.replanning.amending import Amended
from twin.policies.replanning.change_costs import priced_changes
from twin.policies.replanning.remainder import RestOfRoute, remainder_of
from twin.report.instructions import News, cost_lines, van_lines
from twin.report.vans import RouteSheet
from twin.routing import Plan, Unserved
from twin.routing.screening import impossible_orders
from twin.routing.wording import vehicle_name
from twin.tables import write_csv

_SAMPLED_DAYS = 60
_NO_VAN = "no van was found that can still load it and be back within its hours and limits"


class Handout(NamedTuple):
    plan: Plan
    late: pd.DataFrame  # as in late.csv
    instructions: list[str]
    costs: list[str]


def write_handout(
    graph: Graph, store: Store, as_issued: Replanner, seen: Situation, day: Amended, folder: Path
) -> Handout:
    """`seen` is the day before the re-plan, on the orders `as_issued`."""
    dispatcher, policy = day.dispatcher, day.dispatcher.policy
    remainders = list(filter(None, (remainder_of(dispatcher, van) for van in dispatcher.projections(day.after))))
    results = _sampled(graph, store, day, {policy: [remainder.tour for remainder in remainders]})
    unserved, skipped = _left_out(day)
    cost = results.routes["cost"].sum() / _SAMPLED_DAYS
    plan = Plan(cost, tuple(remainder.route for remainder in remainders), unserved, skipped=skipped)
    routing.write_plan(plan, folder / "plans" / f"{policy}.json")

    promises = evaluation.promised_windows(results.stops, graph.scenario.evaluation.promise)
    promises = promises.assign(**promises.filter(like="_s").clip(lower=seen.now_s))
    write_csv(promises, folder / "promises.csv")

    orders = _with_rests(store.get(graph.work.orders), day)
    records = report.Records.of(dispatcher.workload.sites.network, orders, results, results, promises)
    vans = [_van(records, remainder, day) for remainder in remainders]
    report.write_run_sheets(
        {policy: vans}, fleet_of(graph.scenario, store.get(graph.work.places)), folder / "run_sheets"
    )
    late = report.late_customers(vans)
    write_csv(late, folder / "late.csv", byte_order_mark=True)

    def mean_costs(tours: Sequence[Tour]) -> dict[str, float]:
        routes = _sampled(graph, store, day, {tour.policy: [tour] for tour in tours}).routes
        return {str(name): cost for name, cost in routes.groupby("policy")["cost"].mean().items()}

    changes = priced_changes(as_issued, seen, day, mean_costs)
    table = pd.DataFrame(changes, columns=["order", "from_vehicle", "to_vehicle", "change", "cost"])
    write_csv(table, folder / "changes.csv", byte_order_mark=True)
    news = News(
        changes,
        day.edits,
        keepers={order: goods.vehicle for order, goods in day.issued.surplus.items()},
        rerouted=day.answer.routes.keys(),
        on_duty={state.route.vehicle for state in day.after.vans},
    )
    costs = cost_lines(changes, graph.scenario.objective.currency, dispatcher.problem.fleet[0].costs)
    return Handout(plan, late, van_lines(vans, news), costs)


def _sampled(graph: Graph, store: Store, day: Amended, tours: Mapping[str, list[Tour]]) -> ResultTables:
    """The rest of the day at today's pace, if nothing more is changed."""
    dispatcher = day.dispatcher
    execution = replace(store.get(graph.work.execution), docks=None)  # the vans that are out have loaded already
    departures_s = (tour.depart_s for of_a_policy in tours.values() for tour in of_a_policy)
    closes_s = max(dispatcher.workload.sites.hours_s[1], day.after.now_s, *departures_s)
    experiment = Experiment(dict(tours), list(dispatcher.maker.stops), execution, graph.scenario.seed, closes_s)
    with store.get(graph.city.times.cube) as cube:
        sampler = experiment.sampler(cube, "correlated", 1)
    return experiment.sample(sampler, _SAMPLED_DAYS, pace=dispatcher.roads.pace(day.after.driven))


def _with_rests(orders: pd.DataFrame, day: Amended) -> pd.DataFrame:
    """The rest of an order has that order's row."""
    ids = set(orders["id"])
    wholes = {
        rest: terms.rest_of for rest, terms in day.issued.orders.items() if terms.rest_of in ids and rest not in ids
    }
    rows = orders.set_index("id", drop=False).loc[list(wholes.values())].assign(id=list(wholes))
    return pd.concat([orders, rows], ignore_index=True) if wholes else orders


def _van(records: report.Records, remainder: RestOfRoute, day: Amended) -> RouteSheet:
    vehicle = remainder.route.vehicle
    surplus = [order for order, goods in day.issued.surplus.items() if goods.vehicle == vehicle]
    van = records.van(remainder.whole, vehicle_name(remainder.whole.van.name, vehicle), first_leg=remainder.first_leg)
    return replace(van, on_board=remainder.on_board, surplus=surplus, first_rests=remainder.first_rests)


def _left_out(day: Amended) -> tuple[tuple[Unserved, ...], tuple[str, ...]]:
    """The unserved orders, and the skipped ones. One that had a van is never just skipped."""
    problem, stops = day.dispatcher.problem, day.dispatcher.maker.stops
    proofs = impossible_orders(problem) if day.without_van else {}
    reasons = {problem.stops[index].id: reason for index, reason in proofs.items()}
    skipped = tuple(
        order for order in day.without_van if stops[order].skip_cost is not None and order not in day.after.promised
    )

    def reason(order: str) -> str:
        whole = day.issued.orders[order].rest_of
        lead = f"{whole} has grown since its van was loaded, and " if whole else ""
        return lead + day.dispatcher.workload.why_unserved(order, reasons.get(order, _NO_VAN))

    return tuple(Unserved(order, reason(order)) for order in day.without_van if order not in skipped), skipped
