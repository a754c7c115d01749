"""The real day: sending the plan out, noting what is done, and planning the rest again as `twin replan` does."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, isnan, nan

import numpy as np
import pandas as pd

from twin import routing
from twin.clock import DAY_S, format_clock, in_the_shift, parse_clock
from twin.errors import InputError
from twin.files import scratch_folder
from twin.inputs.progress import ORDER, POSITION, read_progress
from twin.pipeline import Run, real_day
from twin.pipeline.replan_history import History
from twin.pipeline.store import checksum
from twin.policies.replanning.issued import Issued
from twin.routing import Route
from twin.tables import write_csv
from twin.workbench.bench import Workbench
from twin.workbench.day import Day
from twin.workbench.jobs import Job
from twin.workbench.project import POLICY, Project
from twin.workbench.routes import ids_of, vans_by_order

_TIMES = "arrival", "departure", "down_until"


@dataclass(frozen=True, eq=False)
class Fieldwork:
    """What the drivers were last given, and what they have done."""

    morning: Sequence[Route]
    routes: Sequence[Route]
    replanned_s: float | None
    progress: pd.DataFrame

    @property
    def has_begun(self) -> bool:
        return self.replanned_s is not None or not self.progress.empty

    def is_of(self, routes: Sequence[Route]) -> bool:
        def schedule(some: Sequence[Route]) -> list:
            return [(route.vehicle, round(route.depart_s), ids_of(route)) for route in some]

        return schedule(self.morning) == schedule(routes)


def fieldwork_of(project: Project, day: Day) -> Fieldwork | None:
    """None until a plan has been sent out."""
    if not project.sent.is_file():
        return None
    morning = routing.read_plan(project.sent).routes
    history = History(project.replans, POLICY, checksum(project.sent), Issued(morning, {}, {}), inf)
    progress = pd.DataFrame(columns=["vehicle", "kind", "order", "lon", "lat", *(f"{name}_s" for name in _TIMES)])
    if project.progress.is_file():
        progress = read_progress(
            project.progress,
            order_ids={*day.labels, *history.in_force.order_ids(), *vans_by_order(morning)},
            vehicles={
                str(number): number for number in (*range(1, day.fleet.size + 1), *vans_by_order(morning).values())
            },
            now_s=2 * DAY_S,
            hours_s=day.fleet.span_s,
            near=(day.fleet.bases[0].lon, day.fleet.bases[0].lat),
        )
    return Fieldwork(morning, history.in_force.routes, history.last_s, progress)


def send_out(bench: Workbench) -> None:
    """As `twin run --no-replay` would, if the scenario had no other policy."""
    day, project = bench.draft().day, bench.project
    if not bench.draft().routes or bench.state.is_plan_outdated:
        raise InputError("There is no plan for these orders yet.")
    if (fieldwork := fieldwork_of(project, day)) and fieldwork.has_begun:
        raise InputError("The day is under way; end it before you send out another plan.")
    policy = day.scenario.policy[0].model_copy(update={"file": project.plan})

    def work(_: Job) -> None:
        told, settings = list[str](), day.scenario.model_copy(update={"policy": (policy,)})
        with Run(project.scenario, project.out, bench.jobs, told.append, settings).up_to("fast report"):
            bench.tell(" ".join([f"Sent out. The sheets and the report are in {project.out}.", *told]))
        bench.reload()

    bench.jobs.start("Sending the plan out", work)


def mark(bench: Workbench, times: dict[str, tuple[str, str]]) -> None:
    """By order, when its van arrived and left. Two blanks say that it is not done after all."""
    day, fieldwork = _day_and_fieldwork(bench)
    van_of, progress = vans_by_order(fieldwork.routes), fieldwork.progress
    if not times.keys() <= van_of.keys():
        raise InputError("No van has that stop.")
    rows = [
        {
            "vehicle": van_of[order],
            "kind": ORDER,
            "order": order,
            "arrival_s": _moment_s(day, came),
            "departure_s": _moment_s(day, left),
        }
        for order, (came, left) in times.items()
        if came or left
    ]
    if backwards := [row["order"] for row in rows if row["departure_s"] < row["arrival_s"]]:  # type: ignore[operator]
        raise InputError(f"{backwards[0]}: the van cannot leave before it arrives; correct one of the times.")
    what = next(iter(times)) if len(times) == 1 else f"{len(times)} stops"
    _save(bench, f"Noted {what}" if rows else f"Reopened {what}", progress[~progress["order"].isin(times)], rows)


def mark_breakdown(bench: Workbench, vehicle: int, until: str) -> None:
    day, fieldwork = _day_and_fieldwork(bench)
    if vehicle not in (route.vehicle for route in fieldwork.routes):
        raise InputError("That van has no route.")
    progress = fieldwork.progress.assign(
        down_until_s=fieldwork.progress["down_until_s"].where(fieldwork.progress["vehicle"] != vehicle)
    )
    is_empty = (progress["kind"] == POSITION) & progress["lon"].isna() & progress["down_until_s"].isna()
    rows = [{"vehicle": vehicle, "order": "", "down_until_s": _moment_s(day, until)}] if until else []
    _save(
        bench,
        f"Van {vehicle} is down until {until}" if until else f"Van {vehicle} runs again",
        progress[~is_empty],
        rows,
    )


def replan(bench: Workbench, now: str) -> None:
    (day, fieldwork), project = _day_and_fieldwork(bench), bench.project
    seen_s = fieldwork.progress[["arrival_s", "departure_s"]].astype(float).max(axis=None)
    if isnan(now_s := _moment_s(day, now)):
        raise InputError("Say what time it is now.")
    if now_s < (latest_s := np.fmax(seen_s - 60, fieldwork.replanned_s or -inf)):
        raise InputError(f"Something has already been noted for after {format_clock(latest_s)}; give a later time.")

    def work(_: Job) -> None:
        with scratch_folder() as folder:
            (nothing := folder / "progress.csv").write_bytes(_as_csv(fieldwork.progress[:0]))
            file = project.progress if project.progress.is_file() else nothing
            bench.answers["replan"] = real_day.replan(
                Run(project.scenario, project.out, bench.jobs, bench.tell), POLICY, file, now
            )
        bench.tell(f"Planned the rest of the day from {format_clock(now_s)}.")
        bench.reload()

    bench.jobs.start("Re-planning", work)


def end_day(bench: Workbench) -> None:
    files = bench.project.progress, bench.project.replans
    bench.save("Ended the day", dict.fromkeys(files), keep=files)


def _day_and_fieldwork(bench: Workbench) -> tuple[Day, Fieldwork]:
    if not (fieldwork := fieldwork_of(bench.project, day := bench.draft().day)):
        raise InputError("Send the plan out first.")
    return day, fieldwork


def _moment_s(day: Day, clock: str) -> float:
    return float(in_the_shift(np.array(parse_clock(clock)), day.fleet.span_s)) if clock.strip() else nan


def _save(bench: Workbench, label: str, progress: pd.DataFrame, more: list[dict]) -> None:
    table = pd.DataFrame([*progress.to_dict("records"), *more], columns=progress.columns)
    bench.save(label, {bench.project.progress: _as_csv(table) if len(table) else None})


def _as_csv(progress: pd.DataFrame) -> bytes:
    clocks = {name: progress[f"{name}_s"].map(format_clock, na_action="ignore") for name in _TIMES}
    table = progress.assign(**clocks)[["vehicle", "order", "arrival", "departure", "lon", "lat", "down_until"]]
    with scratch_folder() as folder:
        write_csv(table, folder / "progress.csv")
        return (folder / "progress.csv").read_bytes()
