"""The server's addresses: the page, what it asks for and does, and OSRM's two services."""

import mimetypes
import threading
from collections.abc import Callable, Mapping
from typing import Any

from flask import Flask, Response, abort, request
from pydantic import ConfigDict, ValidationError, validate_call
from werkzeug.exceptions import HTTPException

from twin import osrm
from twin.errors import DiskError, InputError, TwinError
from twin.workbench import fleet_form, guard, new_orders, order_edits, plan_edits, replays, under_way
from twin.workbench.bench import StaleError, Workbench
from twin.workbench.downloads import download
from twin.workbench.views import answers, page

_BRIEF_S = 1.5  # an edit is answered when it has been worked out, or after this long

_EDITS: tuple[Callable[..., None], ...] = (
    *(plan_edits.plan, plan_edits.improve, plan_edits.move, plan_edits.lock),
    *(plan_edits.take_plan, plan_edits.clear_plan, plan_edits.refit_plan),
    *(order_edits.map_column, order_edits.forget_columns, order_edits.edit_cell, order_edits.remove_row),
    *(order_edits.place_order, order_edits.pin, new_orders.add_order),
    *(fleet_form.save_fleet, fleet_form.place_depot, fleet_form.add_type, fleet_form.remove_type),
    *(under_way.send_out, under_way.mark, under_way.mark_breakdown, under_way.replan, under_way.end_day),
    *(replays.replay, Workbench.take_back, Workbench.reload),
)
_QUESTIONS: tuple[Callable[..., dict], ...] = answers.price_move, answers.price_order
_UPLOADS = {"orders": order_edits.upload_orders, "plan": plan_edits.upload_plan}
_checked: Callable[..., Callable[..., Any]] = validate_call(
    config=ConfigDict(arbitrary_types_allowed=True, allow_inf_nan=False)
)


def make_app(bench: Workbench, token: str, usual_timing: Mapping[str, str]) -> Flask:
    """`usual_timing` has the options `depart` and `quantile` for OSRM's requests that give none."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = guard.MAX_UPLOAD_BYTES
    app.after_request(guard.with_safe_headers)
    app.register_error_handler(HTTPException, lambda error: ({"faults": [error.description]}, error.code))
    for kind in (TwinError, OSError, ValidationError):
        app.register_error_handler(kind, _refusal)

    @app.before_request
    def check() -> None:
        guard.refuse_other_origins(request)
        if request.path.startswith("/api/"):
            guard.require_token(request, token)

    _add_page(app, bench)
    _add_edits(app, bench)
    _add_osrm(app, bench, usual_timing)
    return app


def _refusal(error: Exception) -> tuple[dict[str, Any], int]:
    if isinstance(error, ValidationError):
        faults = [f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:5]]
        return {"faults": faults}, 400
    if isinstance(error, InputError):
        return {"faults": error.faults}, 400
    return {"faults": [str(DiskError.of(error) if isinstance(error, OSError) else error)]}, 409 if isinstance(
        error, StaleError
    ) else 500


def _add_page(app: Flask, bench: Workbench) -> None:
    app.add_url_rule("/", "page", page.shell)

    @app.get("/workbench.<any(css, js):suffix>")
    def assets(suffix: str) -> Response:
        return Response(page.assets(f".{suffix}"), mimetype="text/css" if suffix == "css" else "text/javascript")

    @app.get("/api/status")
    def status() -> dict[str, Any]:
        bench.notice_changes()
        return page.status(bench)

    @app.get("/api/view")
    def view() -> dict[str, Any]:
        return page.view(bench, page.Focus.model_validate(request.args.to_dict()))

    @app.get("/api/files/<name>")
    def file(name: str) -> Response:
        response = Response(download(bench, name), mimetype=mimetypes.guess_type(name)[0])
        if name.endswith(".html"):  # such a page states its own policy
            response.headers["Content-Security-Policy"] = "frame-ancestors 'none'"
        else:
            response.headers["Content-Disposition"] = f"attachment; filename={name}"
        return response


def _add_edits(app: Flask, bench: Workbench) -> None:
    edits, questions = ({function.__name__: _checked(function) for function in some} for some in (_EDITS, _QUESTIONS))

    def settled() -> dict[str, Any]:
        if (job := bench.jobs.current) and job.gives_way:
            bench.jobs.wait(_BRIEF_S)
        return page.status(bench)

    @app.post("/api/<name>")
    def act(name: str) -> dict[str, Any]:
        request.max_content_length = guard.MAX_JSON_BYTES
        if not isinstance(arguments := request.get_json(), dict) or name not in {*edits, *questions}:
            abort(404)
        with bench.editing(request.headers.get("X-Revision", "")):
            answer = (edits | questions)[name](bench, **arguments)
        return answer or settled()

    @app.post("/api/upload/<any(orders, plan):kind>")
    def upload(kind: str) -> dict[str, Any]:
        content = request.get_data()
        with bench.editing(request.headers.get("X-Revision", "")):
            _UPLOADS[kind](bench, request.args.get("name", "")[:200], content)
        return settled()

    @app.post("/api/stop")
    def stop() -> dict[str, Any]:
        bench.jobs.stop()
        return page.status(bench)


def _add_osrm(app: Flask, bench: Workbench, usual_timing: Mapping[str, str]) -> None:
    one_at_a_time = threading.Lock()  # each uses all cores, and a large one much memory

    @app.get("/<path:_>")
    def osrm_service(_: str) -> tuple[dict[str, Any], int]:
        try:
            asked = osrm.read_request(request.path, request.args.to_dict(), usual_timing)
            with one_at_a_time:
                if not (times := bench.loader.times_of(asked.profile, bench.state.scenario)):
                    return {"code": "NotReady", "message": "The city has not been simulated yet"}, 503
                return (osrm.table_answer if asked.service == "table" else osrm.route_answer)(times, asked), 200
        except osrm.RequestError as error:
            return {"code": error.code, "message": str(error)}, 400
