"""The page's shell, which holds no data, and what fills it."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, Literal

from pydantic import BaseModel

from twin.errors import InputError
from twin.pipeline.replan_words import grounds_of, sections_of
from twin.report.comparison import side_by_side
from twin.report.map_layers import street_layers
from twin.report.page import PLAN_ASSETS, STATIC, joined
from twin.workbench.bench import Workbench
from twin.workbench.fleet_form import groups_of
from twin.workbench.new_orders import terms_of
from twin.workbench.plan_edits import plans_of_the_commands
from twin.workbench.project import Project
from twin.workbench.state import State
from twin.workbench.under_way import Fieldwork, fieldwork_of
from twin.workbench.views import field_view, plan_view
from twin.workbench.views.sheet_view import sheet_view
from twin.workbench.views.templates import HOME, render

Tab = Literal["orders", "fleet", "plan", "new", "replay", "day"]
_OWN_ASSETS = (
    *("layout.css", "board.css", "panels.css"),
    *(
        "server.js",
        "plan_map.js",
        "page.js",
        "moves.js",
        "dragging.js",
        "keys.js",
        "forms.js",
        "new_order.js",
        "real_day.js",
        "start.js",
    ),
)


class Focus(BaseModel):
    """What the user has chosen."""

    tab: Tab = "plan"
    van: int = 0
    stop: str = ""
    streets: str = ""  # the key of those that the page has already


def shell() -> str:
    return render("shell.html")


@cache
def assets(suffix: str) -> str:
    return joined([*(STATIC / name for name in PLAN_ASSETS), *(HOME / "static" / name for name in _OWN_ASSETS)], suffix)


def status(bench: Workbench) -> dict[str, Any]:
    job = bench.jobs.current
    running = job and {"label": job.step or job.label, "share": job.share(), "blocks": not job.gives_way}
    return {"stamp": bench.stamp, "job": running}


def view(bench: Workbench, focus: Focus) -> dict[str, Any]:
    told, state, project = status(bench), bench.state, bench.project  # a stamp that is too old only costs a request
    fieldwork, field_faults = _fieldwork(project, state)
    shared = {"state": state, "project": project, "focus": focus, "fieldwork": fieldwork, "field_faults": field_faults}
    shared |= {"draft": state.draft, "day": state.draft and state.draft.day, "outlook": state.outlook}
    shared |= {"is_under_way": bool(fieldwork and fieldwork.has_begun), "is_idle": not told["job"]}
    panel = render(f"{focus.tab}_panel.html", **shared, **_PANELS[focus.tab](bench, state, focus))
    head = {"doubts": sheet_view(state).doubts, "name": state.document.get("name", project.folder.name)}
    parts = {"top": render("top.html", **shared, **head), "summary": render("summary.html", **shared), "panel": panel}
    parts["board"] = plan_view.board(state) if focus.tab in ("plan", "new") else ""
    drawn = plan_view.map_of(state)
    if focus.tab == "day" and fieldwork and state.draft:
        drawn = drawn | field_view.map_of(state.draft.day, fieldwork)
    answer = told | {"revision": state.revision, "news": bench.news._asdict(), "parts": parts, "map": drawn}
    if (streets := state.streets) and streets.key != focus.streets:
        answer["streets"] = street_layers(streets.network, streets.waters) | {"key": streets.key}
    return answer


@lru_cache(1)
def _fieldwork(project: Project, state: State) -> tuple[Fieldwork | None, tuple[str, ...]]:
    try:
        return fieldwork_of(project, state.draft.day) if state.draft else None, ()
    except InputError as error:
        return None, error.faults


def _replay(bench: Workbench, state: State, _: Focus) -> dict[str, Any]:
    replay = bench.answers.get("replay")
    return {
        "replay": replay,
        "table": replay
        and side_by_side(replay.summary)._replace(plans_with=dict.fromkeys(replay.summary.policies, "")),
    }


def _day(bench: Workbench, state: State, _: Focus) -> dict[str, Any]:
    (fieldwork, _faults), replan = _fieldwork(bench.project, state), bench.answers.get("replan")
    replan = replan if fieldwork and replan and replan.now_s == fieldwork.replanned_s else None
    vans = field_view.vans_of(state.draft.day, fieldwork) if state.draft and fieldwork else []
    return {
        "vans": vans,
        "replan": replan,
        "sections": replan and sections_of(replan),
        "grounds": replan and list(grounds_of(replan)),
    }


_PANELS: dict[Tab, Callable[[Workbench, State, Focus], dict[str, Any]]] = {
    "orders": lambda bench, state, focus: {"sheet": sheet_view(state)},
    "fleet": lambda bench, state, focus: {"groups": groups_of(state.document)},
    "plan": lambda bench, state, focus: (
        plan_view.panel(state, focus.van, focus.stop) | {"others": plans_of_the_commands(bench)}
    ),
    "new": lambda bench, state, focus: {"terms": terms_of(state.draft.day) if state.draft else []},
    "replay": _replay,
    "day": _day,
}
