"""Re-planning a real day, from the plan that was sent out and a table of what has happened since."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from twin import evaluation, report, routing
from twin.clock import parse_clock
from twin.errors import InputError
from twin.evaluation import Answer, Results, Situation, Trial
from twin.files import read_json, replacing_folder, write_json
from twin.inputs.progress import read_progress
from twin.inputs.stamps import in_the_shift
from twin.network import snap
from twin.pipeline.graph import Graph
from twin.pipeline.run import Run
from twin.pipeline.steps import dispatchers, plans
from twin.pipeline.steps.places import TOO_FAR_M
from twin.pipeline.steps.reports import fleet_of
from twin.pipeline.store import checksum
from twin.policies import Replanner
from twin.policies.replanning.remainder import Remainder, remainder_of
from twin.policies.replanning.sightings import situation_of
from twin.routing import Plan, Reload, Route, Unserved
from twin.tables import did_you_mean, write_csv

FOLDER, _HISTORY = "replanned", "history.json"
_HISTORY_FORMAT = 1
_ITERATIONS_PER_STOP = 120
_SAMPLED_DAYS = 60
_NO_VAN = "no van was found that can still load it and be back within its hours and limits"


@dataclass(frozen=True, eq=False)
class Replanned:
    now_s: float
    since_s: float | None  # when the re-plan was made that this one starts from
    pace: float
    unseen: list[int]  # the vans that are taken to have left as planned, since the table lacks them
    plan: Plan
    late: pd.DataFrame  # as in late.csv
    changes: pd.DataFrame  # as in changes.csv
    instructions: list[str]
    notes: list[str]


def replan(run: Run, policy: str, progress_file: Path, now: str) -> Replanned:
    """Write the folder `replanned`. The morning's files stay as they are, even if the orders have changed since."""
    graph, sent = run.graph, run.out / "plans" / f"{policy}.json"
    if policy not in graph.policies:
        fix = did_you_mean(policy, list(graph.policies), otherwise=f"use one of {', '.join(graph.policies)}")
        raise InputError(f'--policy: the scenario has no policy "{policy}"; {fix}')
    now_s = _moment_s(now, graph.scenario.fleet.span_s)
    if not sent.is_file():
        raise InputError(f"{sent}: there is no plan to start from; make it with twin run or twin plan")
    with run.locked():
        morning, history = (
            routing.read_plan(sent),
            _Histories(run.out / FOLDER / _HISTORY, policy, checksum(sent), now_s),
        )
        progress = _read_progress(run, policy, progress_file, morning, now_s)
        dispatcher = run.store.get(_dispatcher_step(run, policy))
        routes = [_with_todays_depots(dispatcher, route) for route in history.last_routes() or morning.routes]
        decided = {visit.id for route in routes for visit in route.stops} | set(morning.skipped)
        decided |= {order.id for order in morning.unserved}
        new = [stop.id for stop in dispatcher.job.stops if dispatcher.known_s.get(stop.id, 0) <= now_s]
        before = situation_of(dispatcher, routes, progress, [order for order in new if order not in decided], now_s)
        answer = dispatcher.answer(before)
        after = before.after(answer.routes)
        with replacing_folder(run.out / FOLDER) as folder:
            history.write(folder / _HISTORY, [van.route for van in after.vans])
            told = _write(run, dispatcher, morning, before, answer, folder)
    seen = set(progress["vehicle"])
    unseen = [van.route.vehicle for van in before.vans if van.leg >= 0 and van.route.vehicle not in seen]
    pace = dispatcher.roads.pace(before.driven)
    return Replanned(now_s, history.last_s(), pace, unseen, *told, progress.attrs["notes"])


def _moment_s(now: str, hours_s: tuple[float, float]) -> float:
    try:
        return float(in_the_shift(np.array(parse_clock(now)), hours_s))
    except InputError as error:
        raise InputError(f"--now: {error}") from None


def _summary_of(run: Run, policy: str) -> dict[str, Any]:
    file = run.out / "summary.json"
    return dict(read_json(file)["policies"].get(policy, {})) if file.is_file() else {}


def _dispatcher_step(run: Run, policy: str) -> Any:
    """With the margin that "auto" chose in the morning, which new orders would otherwise have tuned again."""
    step, own = run.graph.dispatchers[policy], run.graph.written_policies[policy]
    inputs = step.inputs | {
        "settings": replace(step.inputs["settings"], replans=True, iterations_per_stop=_ITERATIONS_PER_STOP)
    }
    if own.candidates and (margin := _summary_of(run, policy).get(own.required_key or "")) is not None:
        settled = replace(own, **{own.required_key or "": margin})
        inputs |= {
            "policy": settled,
            "legs": plans.find_paths(**inputs["legs"].inputs | {"forecast": settled.forecast}),
        }
    return dispatchers.make_dispatcher(**inputs)


def _read_progress(run: Run, policy: str, file: Path, morning: Plan, now_s: float) -> pd.DataFrame:
    graph, fleet = run.graph, run.graph.scenario.fleet
    if file.resolve().is_relative_to((run.out / FOLDER).resolve()):
        raise InputError(f"{file}: the re-plan would overwrite this input; move it out of that folder")
    numbers = {str(own): own for own in (*range(1, fleet.size + 1), *(route.vehicle for route in morning.routes))}
    own_names = graph.written_policies[policy].describe().get("vehicle_numbers", {})
    vehicles = numbers | {name.casefold(): number for name, number in own_names.items()}
    network, near = run.store.get(graph.network), run.store.get(graph.places).table[["lon", "lat"]].iloc[0]
    terms = {"order_ids": set(graph.inputs.orders["id"]), "vehicles": vehicles, "now_s": now_s, "hours_s": fleet.span_s}
    progress = read_progress(file, **terms, near=tuple(near))  # type: ignore[arg-type]
    placed = progress.dropna(subset="lon")
    if len(placed) and (is_off := snap(network, placed[["lon", "lat"]].to_numpy()).offset_m > TOO_FAR_M).any():
        raise InputError(
            *(
                f"{file}, row {row}: this place is off the map; correct its lon and lat"
                for row in placed["row"][is_off][:5]
            )
        )
    return progress


def _with_todays_depots(dispatcher: Replanner, route: Route) -> Route:
    """Places are numbered after the orders, which may have changed. So each is found again by its link."""
    if route.vehicle_type >= len(dispatcher.problem.fleet):
        raise InputError("The fleet has changed since the plan was made; change it back, or run twin plan again.")
    van, sites = dispatcher.problem.fleet[route.vehicle_type], dispatcher.job.sites
    links = sites.network.link_id[sites.positions.link].tolist()

    def found(each: Any) -> Any:
        if not getattr(each, "links", ()) or not hasattr(each, "place"):
            return each
        places = van.reload_places if isinstance(each, Reload) else range(len(links))
        alike = [place for place in places if links[place] == each.links[-1]]
        return replace(each, place=each.place if each.place in alike else next(iter(alike), 0))

    return replace(route, activities=tuple(map(found, route.activities)))


def _write(
    run: Run, dispatcher: Replanner, morning: Plan, before: Situation, answer: Answer, folder: Path
) -> tuple[Plan, pd.DataFrame, pd.DataFrame, list[str]]:
    graph, store, policy = run.graph, run.store, dispatcher.policy
    after = before.after(answer.routes)
    remainders = list(filter(None, (remainder_of(dispatcher, van) for van in dispatcher.projections(after))))
    with store.get(graph.cube) as cube:
        results = _sampled(graph, dispatcher, remainders, after, cube, store.get(graph.execution))
    promises = evaluation.promised_windows(results.stops, graph.scenario.evaluation.promise)
    promises.iloc[:, 3:] = promises.iloc[:, 3:].clip(lower=before.now_s)
    left = [
        dispatcher.maker.stops[order]
        for order in before.new_orders
        if order not in {own.order for own in answer.changes}
    ]
    unserved = [Unserved(own.id, dispatcher.job.unplaced.get(own.id, _NO_VAN)) for own in left if own.skip_cost is None]
    done = {visit.id for van in after.vans for visit in van.route.stops}
    unserved += [order for order in morning.unserved if order.id in dispatcher.maker.stops.keys() - done]
    skipped = [
        *(own.id for own in left if own.skip_cost is not None),
        *(own for own in morning.skipped if own not in done),
    ]
    cost = results.routes["cost"].sum() / _SAMPLED_DAYS
    plan = Plan(cost, tuple(own.route for own in remainders), tuple(unserved), skipped=tuple(skipped))
    routing.write_plan(plan, folder / "plans" / f"{policy}.json")
    write_csv(promises, folder / "promises.csv")
    orders, network = store.get(graph.orders), dispatcher.job.sites.network
    records = report.Records.of(network, orders, results, results, promises)
    vans = [records.van(own.whole, f"Van {own.route.vehicle}", first_leg=own.first_leg) for own in remainders]
    fleet, marked = fleet_of(graph.scenario, store.get(graph.places)), graph.scenario.format > 1
    report.write_run_sheets({policy: vans}, fleet, folder / "run_sheets", byte_order_mark=marked)
    late, changes = (
        report.late_customers(vans),
        pd.DataFrame(answer.changes, columns=["order", "from_vehicle", "to_vehicle"]),
    )
    write_csv(late, folder / "late.csv", byte_order_mark=marked)
    write_csv(changes, folder / "changes.csv", byte_order_mark=marked)
    staying = [vehicle for vehicle, route in answer.routes.items() if route is None]
    changed = [van for van in vans if van.tour.vehicle in answer.routes]
    going_home = sorted(set(answer.routes) - set(staying) - {van.tour.vehicle for van in changed})
    return plan, late, changes, report.instructions(changed, answer.changes, staying, going_home)


def _sampled(
    graph: Graph, dispatcher: Replanner, remainders: list[Remainder], now: Situation, cube: xr.Dataset, execution: Any
) -> Results:
    """The rest of the day at today's pace, if nothing more is changed."""
    tours, pace = {dispatcher.policy: [own.tour for own in remainders]}, dispatcher.roads.pace(now.driven)
    orders, closes_s = list(dispatcher.maker.stops), max(dispatcher.job.sites.hours_s[1], now.now_s)
    trial = Trial(tours, orders, replace(execution, docks=None), graph.scenario.seed, closes_s)
    return trial.sample(trial.sampler(cube, "correlated", 1), _SAMPLED_DAYS, pace=pace)


class _Histories:
    """The whole days of this morning's plan after each earlier re-plan. One at this time or later is replaced."""

    def __init__(self, file: Path, policy: str, plan_checksum: int, now_s: float) -> None:
        self._head, self._now_s = {"format": _HISTORY_FORMAT, "policy": policy, "plan": plan_checksum}, now_s
        try:
            stored = read_json(file) if file.is_file() else {}
            is_ours = all(stored.get(key) == value for key, value in self._head.items())
            self._earlier = [own for own in stored["replans"] if own["now_s"] < now_s] if is_ours else []
            self._routes = [routing.read_route(own) for last in self._earlier[-1:] for own in last["routes"]]
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{file}: this file is damaged; delete it to start from the morning's plan") from None
        if stored.get("format", 0) > _HISTORY_FORMAT:
            raise InputError(f"{file}: this file has a newer format; upgrade freight-twin")

    def last_s(self) -> float | None:
        return self._earlier[-1]["now_s"] if self._earlier else None

    def last_routes(self) -> list[Route]:
        return self._routes

    def write(self, file: Path, routes: list[Route]) -> None:
        latest = {"now_s": self._now_s, "routes": list(map(routing.route_content, routes))}
        write_json(file, self._head | {"replans": [*self._earlier, latest]})
