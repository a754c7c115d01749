"""What a dispatcher does to the plan."""

import time
from collections.abc import Collection
from dataclasses import replace
from math import isnan
from pathlib import Path

from twin import routing
from twin.errors import InputError
from twin.files import scratch_folder
from twin.pipeline.inputs import read_inputs
from twin.pipeline.publishing import plan_name
from twin.report.wording import counted
from twin.routing import Route, Unserved
from twin.routing.given_timing import given_starts_s
from twin.scenario.settings import PolicySettings
from twin.workbench.bench import Workbench
from twin.workbench.draft import Draft
from twin.workbench.jobs import Job
from twin.workbench.plan_files import lock_changes, plan_changes
from twin.workbench.price_words import summary_of
from twin.workbench.project import POLICY
from twin.workbench.routes import Routes, fitted, ids_of, in_order, untimed, vans_by_order, without

IMPROVING_S = 3  # of search; timing and judging what it finds come on top
NO_VAN = 0


def moved(draft: Draft, locked: Collection[int], order: str, vehicle: int | None, position: int | None) -> Draft:
    """To that van, after so many of its other stops. None leaves the choice to the planner."""
    planner, former = draft.day.planner, vans_by_order(draft.routes).get(order)
    if order not in planner.stops or not 0 <= (vehicle or 0) <= draft.day.fleet.size or (position or 0) < 0:
        raise InputError("The morning's plan has no such order, van or position.")
    orders = [order] if vehicle and vehicle == former else planner.tied_to([order])
    sources = [route for route in draft.routes if not set(orders).isdisjoint(ids_of(route))]
    if held := [van for van in (*(route.vehicle for route in sources), vehicle) if van in locked]:
        raise InputError(f"The route of van {held[0]} is locked; unlock it first.")
    if vehicle != NO_VAN and order in draft.day.workload.unplaced:
        raise InputError(f"No van can be sent to {order}: {draft.day.workload.unplaced[order]}.")
    shortened = [planner.timed(without(route, orders)) for route in sources]
    rest = Draft(draft.day, in_order([*draft.routes, *shortened]))
    if vehicle is None:
        if not (best := planner.best_placing(rest.routes, orders, locked)):
            raise InputError(f"No van can take {order} within the rules. Choose a van to see which rule it breaks.")
        route = planner.timed(replace(best.route, depart_s=rest.route_of(best.route.vehicle).depart_s))
    elif vehicle == NO_VAN:
        return rest
    else:
        route = planner.placed(rest.route_of(vehicle), orders, position)
    if ids_of(route) == ids_of(draft.route_of(route.vehicle)):
        return draft
    return Draft(draft.day, in_order([*rest.routes, route]))


def move(bench: Workbench, order: str, vehicle: int | None, position: int | None) -> None:
    after = moved(draft := bench.draft(), bench.state.locked, order, vehicle, position)
    if after is not draft:
        van = after.van_of.get(order)
        label = f"Moved {order} to van {van}" if van else f"Took {order} off its van"
        bench.save(label, plan_changes(bench.project, after.routes))


def lock(bench: Workbench, vehicle: int, locked: bool) -> None:
    if not 0 < vehicle <= bench.draft().day.fleet.size:
        raise InputError("The fleet has no such van.")
    vehicles = bench.state.locked | {vehicle} if locked else bench.state.locked - {vehicle}
    bench.save(
        f"{'Locked' if locked else 'Unlocked'} the route of van {vehicle}", lock_changes(bench.project, vehicles)
    )


def plan(bench: Workbench) -> None:
    """Stopping keeps the best plan so far."""
    draft, (revision, locked) = bench.draft(), (bench.state.revision, bench.state.locked)
    planner, search = draft.day.planner, draft.day.planner.search
    _require_free_van(draft, locked)
    free = sum(draft.van_of.get(order) not in locked for order in planner.stops)
    iterations = search.iterations or routing.default_iterations(free, on_days=True)

    def work(job: Job) -> None:
        began_s = time.monotonic()
        job.share = lambda: (
            (time.monotonic() - began_s) / search.seconds if search.seconds else job.watch.iterations / iterations
        )
        routes, unserved = planner.planned(draft.routes, locked, job.watch)
        if not routes:
            raise InputError("No van can serve any order; the list of orders without a van says why.")
        bench.require(revision)
        _start_from(bench, "Planned until stopped" if job.watch.is_set() else "Planned", routes, unserved, locked)

    bench.jobs.start("Planning", work)


def improve(bench: Workbench) -> None:
    draft, (revision, locked) = bench.draft(), (bench.state.revision, bench.state.locked)
    _require_free_van(draft, locked)

    def work(job: Job) -> None:
        began_s, seed = time.monotonic(), draft.day.scenario.seed + 100 * bench.news.number  # another each time
        job.share = lambda: (time.monotonic() - began_s) / IMPROVING_S
        better = Draft(draft.day, draft.day.planner.improved(draft.routes, locked, IMPROVING_S, seed, job.watch))
        if better.standing >= draft.standing:
            bench.tell("No better plan was found.")
            return
        bench.require(revision)
        bench.save("Improved the plan", plan_changes(bench.project, better.routes))
        bench.tell(f"Improved the plan. {summary_of(draft, better)}")

    bench.jobs.start("Improving", work)


def upload_plan(bench: Workbench, name: str, content: bytes) -> None:
    with scratch_folder() as folder:
        (file := folder / "plan").write_bytes(content)
        try:
            _take(bench, file, Path(name).name)
        except InputError as error:
            raise InputError(*(fault.replace(str(file), Path(name).name) for fault in error.faults)) from None


def take_plan(bench: Workbench, policy: str) -> None:
    if policy not in plans_of_the_commands(bench):
        raise InputError("The results hold no such plan.")
    _take(bench, bench.project.out / plan_name(policy), f"“{policy}”")


def plans_of_the_commands(bench: Workbench) -> list[str]:
    return sorted({file.stem for file in bench.project.out.glob(plan_name("*"))} - {POLICY})


def clear_plan(bench: Workbench) -> None:
    bench.save("Cleared the plan", plan_changes(bench.project, ()), keep=[bench.project.plan])


def refit_plan(bench: Workbench) -> None:
    routes = retimed(bench.draft())
    bench.save("Fitted the plan to the orders and the fleet", plan_changes(bench.project, routes), [bench.project.plan])


def retimed(draft: Draft, orders: Collection[str] | None = None) -> Routes:
    """With new times for the routes of these orders, or for all."""
    timed = draft.day.planner.timed
    return tuple(
        timed(route) if orders is None or set(orders) & set(ids_of(route)) else route for route in draft.routes
    )


def _require_free_van(draft: Draft, locked: Collection[int]) -> None:
    if set(range(1, draft.day.fleet.size + 1)) <= set(locked):
        raise InputError("Every route is locked; unlock one first.")


def _take(bench: Workbench, file: Path, name: str) -> None:
    """A route that comes with times keeps them."""
    day = bench.draft().day
    scenario = day.scenario.model_copy(update={"policy": (PolicySettings(name=POLICY, kind="given", file=file),)})
    given = read_inputs(scenario).given_plans[POLICY].routes
    routes = fitted(day.problem, given)
    if (more := sum(not day.planner.stops.keys().isdisjoint(ids_of(route)) for route in given) - len(routes)) > 0:
        raise InputError(f"{name}: it needs {counted(more, 'more van')} than the fleet has; add them under Fleet first")
    if not routes:
        raise InputError(f"{name}: it has no stop of the morning's orders; give each row a vehicle and an order")

    def timed(route: Route) -> Route:
        return day.planner.timed(untimed(route)) if isnan(route.depart_s) and not given_starts_s(route) else route

    _start_from(bench, f"Took the plan {name}", tuple(map(timed, routes)), (), ())


def _start_from(
    bench: Workbench, label: str, routes: Routes, unserved: Collection[Unserved], locked: Collection[int]
) -> None:
    project = bench.project
    is_edited = (
        project.plan.is_file()
        and project.original.is_file()
        and project.plan.read_bytes() != project.original.read_bytes()
    )
    changes = {**plan_changes(project, routes, unserved, is_new=True), **lock_changes(project, locked)}
    bench.save(label, changes, keep=[project.plan] * is_edited)
