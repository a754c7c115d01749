"""Re-planning a real day, from the plan that was sent out and a table of what has happened since."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from twin import routing
from twin.clock import in_the_shift, parse_clock
from twin.errors import InputError
from twin.inputs.progress import ORDER, read_progress
from twin.ledger import REPLAN, REPLANNED
from twin.network import snap
from twin.pipeline.graph import Graph, wire_graph
from twin.pipeline.plan_basis import Basis, basis_of_format_2, read_basis, terms_of, with_all_stops
from twin.pipeline.publishing import HISTORY, basis_name, plan_name
from twin.pipeline.replan_files import Handout, write_handout
from twin.pipeline.replan_history import History
from twin.pipeline.results_folder import results_in
from twin.pipeline.run import Run, check_inputs
from twin.pipeline.step import Step, Value
from twin.pipeline.steps.dispatchers import with_places
from twin.pipeline.steps.places import TOO_FAR_M
from twin.pipeline.store import Store, checksum
from twin.policies import Replanner, Workload
from twin.policies.replanning.amending import amend
from twin.policies.replanning.issued import Issued, OrderTerms
from twin.policies.replanning.order_book import LonLat, OrderBook, former_places
from twin.policies.replanning.sightings import situation_of
from twin.routing import Activity, Handover, Plan, Reload, Route, Transfer
from twin.scenario import Scenario, load_scenario
from twin.tables import did_you_mean

_ITERATIONS_PER_STOP = 40  # twice as many save about a thousandth of the cost, and keep the dispatcher waiting
_MOST_TOLD = 5


@dataclass(frozen=True, eq=False)
class Replanned:
    handout: Handout
    now_s: float
    since_s: float | None  # when the re-plan was made that this one starts from
    pace: float
    unseen: list[int]  # the vans that are taken to have left as planned, since the table lacks them
    frozen: list[int]  # the vans that keep their routes, because those break a rule
    notes: list[str]


def replan(run: Run, policy: str, progress_file: Path, now: str) -> Replanned:
    """Write the folder `replanned`. The morning's files stay as they are, even if the orders have changed since."""
    scenario, store = load_scenario(run.source), run.store
    now_s, sent = _moment_s(now, scenario.fleet.span_s), _plan_file(run.out, scenario, policy)
    graph = wire_graph(_without_given_plans(scenario))
    with run.locked():
        notes = check_inputs(graph, store)
        morning, workload = routing.read_plan(sent), store.get(graph.work.workload)
        today = terms_of(workload, store.get(graph.work.orders))
        basis = _basis(run.out, policy, today)
        history = History(run.out / HISTORY, policy, checksum(sent), Issued(morning.routes, basis.orders, {}), now_s)
        _require_same_fleet(history.in_force, basis, workload)

        order_ids, vehicles = {*today, *history.in_force.order_ids()}, _vehicle_numbers(scenario, morning, basis)
        progress = _read_progress(graph, store, progress_file, order_ids, vehicles, now_s)
        served = progress[progress["kind"] == ORDER].set_index("order")
        served_by, served_s = served["vehicle"].to_dict(), served["arrival_s"].fillna(served["departure_s"]).to_dict()
        history.drop_if_of_another_day(served_s)
        issued = with_all_stops(history.in_force, workload, today)

        former = former_places(issued, today, served_s)
        book = OrderBook(_dispatcher(graph, store, policy, basis, former), issued, today, served_by, former)
        as_issued = book.dispatcher_for(book.as_issued(), {})
        routes = [_with_todays_places(as_issued, route) for route in issued.routes]
        seen = situation_of(as_issued, routes, progress, now_s)
        day = amend(book, as_issued, seen, _still_left_out(morning, basis, today), bool(morning.breaches))

        with run.folder.workbench() as scratch:
            history.write(scratch / HISTORY, day.issued, served_s)
            handout = write_handout(graph, store, as_issued, seen, day, scratch / REPLANNED)
            run.folder.publish(
                results_in(scratch, REPLAN),
                outdated=[name for name, entry in run.folder.ledger().items() if entry.writer == REPLAN],
                inputs=[*graph.inputs.files, progress_file],
                to_keep=[HISTORY] if history.passed_over else [],
            )
    notes += [f"{history.passed_over}, and is not taken to be in force."] if history.passed_over else []
    unseen = sorted({van.route.vehicle for van in seen.vans if van.leg >= 0} - set(progress["vehicle"]))
    pace, frozen = as_issued.roads.pace(seen.driven), list(day.answer.frozen)
    return Replanned(handout, now_s, history.last_s, pace, unseen, frozen, [*notes, *progress.attrs["notes"]])


def _moment_s(now: str, hours_s: tuple[float, float]) -> float:
    try:
        return float(in_the_shift(np.array(parse_clock(now)), hours_s))
    except InputError as error:
        raise InputError(f"--now: {error}") from None


def _plan_file(out: Path, scenario: Scenario, policy: str) -> Path:
    if policy not in (names := [settings.name for settings in scenario.policy]):
        fix = did_you_mean(policy, names, otherwise=f"use one of {', '.join(names)}")
        raise InputError(f'--policy: the scenario has no policy "{policy}"; {fix}')
    if not (file := out / plan_name(policy)).is_file():
        raise InputError(f"{file}: there is no plan to start from; make it with twin run or twin plan")
    return file


def _without_given_plans(scenario: Scenario) -> Scenario:
    """Their files are the morning's, and may name orders that have since been cancelled."""
    policies = tuple(settings.model_copy(update={"file": None}) for settings in scenario.policy)
    return scenario.model_copy(update={"policy": policies})


def _basis(out: Path, policy: str, today: Mapping[str, OrderTerms]) -> Basis:
    file = out / basis_name(policy)
    return read_basis(file) if file.is_file() else basis_of_format_2(out, policy, today)


def _require_same_fleet(issued: Issued, basis: Basis, workload: Workload) -> None:
    """Routes name their types of vehicle by number, and loads their dimensions by position."""
    types = [part.van.name for part in workload.fleet]
    lacks_type = any(route.vehicle_type >= len(types) for route in issued.routes)
    has_other_loads = any(len(terms.delivery) != len(workload.dimensions) for terms in issued.orders.values())
    is_reordered = any(former not in ("", name) for former, name in zip(basis.vehicle_types, types, strict=False))
    if lacks_type or has_other_loads or is_reordered:
        raise InputError(
            "[fleet]: its types or the dimensions of its loads have changed since the plan was made; "
            "change them back, and add any new type after the others"
        )


def _vehicle_numbers(scenario: Scenario, morning: Plan, basis: Basis) -> dict[str, int]:
    """By each name that a table may give a van."""
    numbers = *range(1, scenario.fleet.size + 1), *(route.vehicle for route in morning.routes)
    named = basis.policy.get("vehicle_numbers", {})
    return {str(number): number for number in numbers} | {name.casefold(): number for name, number in named.items()}


def _read_progress(
    graph: Graph, store: Store, file: Path, order_ids: Collection[str], vehicles: Mapping[str, int], now_s: float
) -> pd.DataFrame:
    hours_s, near = graph.scenario.fleet.span_s, _depot(graph, store)
    progress = read_progress(file, order_ids=order_ids, vehicles=vehicles, now_s=now_s, hours_s=hours_s, near=near)
    if len(placed := progress.dropna(subset="lon")):
        is_off = snap(store.get(graph.city.network), placed[["lon", "lat"]].to_numpy()).offset_m > TOO_FAR_M
        fault = "this place is off the map; correct its lon and lat"
        if rows := placed["row"][is_off].tolist()[:_MOST_TOLD]:
            raise InputError(*(f"{file}, row {row}: {fault}" for row in rows))
    return progress


def _depot(graph: Graph, store: Store) -> LonLat:
    lon, lat = store.get(graph.work.places).table[["lon", "lat"]].iloc[0].tolist()
    return lon, lat


def _dispatcher(graph: Graph, store: Store, name: str, basis: Basis, former: list[LonLat]) -> Replanner:
    """With the margin that "auto" chose in the morning, which new orders would otherwise have tuned again."""
    step, policy = graph.policies[name].dispatcher, graph.policies[name].written
    settings = replace(step.inputs["settings"], replans=True, iterations_per_stop=_ITERATIONS_PER_STOP)
    paths, key = step.inputs["legs"], policy.required_key or ""
    if policy.candidates and key in basis.policy:
        settled = replace(policy, **{key: basis.policy[key]})
        step, paths = _rewired(step, policy=settled), _rewired(paths, forecast=settled.forecast)
    if former:
        sites = _rewired(graph.work.sites, places=with_places(graph.city.network, graph.work.places, former))
        step, paths = _rewired(step, workload=_rewired(graph.work.workload, sites=sites)), _rewired(paths, sites=sites)
    return store.get(_rewired(step, settings=settings, legs=paths))


def _rewired(step: Step[Value], **inputs: object) -> Step[Value]:
    return step.stage(**step.inputs | inputs)


def _still_left_out(morning: Plan, basis: Basis, today: Mapping[str, OrderTerms]) -> set[str]:
    """The orders that the morning's plan had no van for, unless they have been corrected since."""
    orders = {*morning.skipped, *(order.id for order in morning.unserved)} & today.keys() & basis.orders.keys()
    return {order for order in orders if not today[order].edits_since(basis.orders[order])}


def _with_todays_places(dispatcher: Replanner, route: Route) -> Route:
    """Places are numbered along the orders, which may have changed. So each is found again by its link."""
    van, sites = dispatcher.problem.fleet[route.vehicle_type], dispatcher.workload.sites
    links = sites.kerb_ids(van.travel)
    stop_places = [stop.place for stop in dispatcher.problem.stops]

    def found(activity: Activity) -> Activity:
        if not isinstance(activity, Reload | Handover | Transfer):
            return activity
        places = van.reload_places if isinstance(activity, Reload) else [*stop_places, *range(len(links))]
        places = [hub.place for hub in dispatcher.problem.hubs] if isinstance(activity, Transfer) else places
        alike = [place for place in places if {*activity.links[-1:]} <= {*links[place]}] or [*places, 0]
        return activity if activity.place in alike else replace(activity, place=alike[0])

    return replace(route, activities=tuple(map(found, route.activities)))
