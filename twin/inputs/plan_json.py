"""Our own plan files and VROOM's solutions as routes, and those as the rows of a table, which checks them."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from math import isnan
from pathlib import Path

import pandas as pd

from twin.errors import InputError
from twin.inputs import vroom
from twin.routing import Reload, Route, Visit
from twin.routing.documents import load_json, validated, versioned
from twin.routing.plan_document import PlanDocument, plan_of
from twin.tables import Row, clean_text, read_text

_HEADER = ["vehicle", "order", "start_s", "depart_s", "vehicle_type"]


def read_json_routes(
    path: Path, order_ids: Collection[str], orders: pd.DataFrame | None, work_start_s: float, utc_offset_h: float
) -> tuple[dict[str, Route], list[str]]:
    """The routes by the names of their vehicles, and notes on how the times were read."""
    content = load_json(path, read_text(path))
    if isinstance(content, dict) and content.get("code") and "error" in content:
        raise InputError(f'{path}: VROOM found no solution ("{content["error"]}"); solve the problem again')
    if not isinstance(content, dict) or not isinstance(content.get("routes"), list):
        raise InputError(f'{path}: there is no list of "routes"; give a plan written by twin, or a VROOM solution')
    if any(isinstance(route, dict) and "steps" in route for route in content["routes"]):
        solution = validated(path, content, vroom.VroomSolution)
        shift_s, note = solution.clock_shift_s(work_start_s, utc_offset_h)
        names, routes = [route.vehicle for route in solution.routes], solution.as_routes(order_ids, orders, shift_s)
    else:
        document, note = versioned(path, content, PlanDocument), ""
        names = [route.vehicle or str(number) for number, route in enumerate(document.routes, 1)]
        routes = list(plan_of(document).routes)
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f'{path}: vehicle "{twice[0]}" has two routes; give each route its own vehicle')
    return dict(zip(map(clean_text, names), routes, strict=True)), [f"{path}: {note}"] if note else []


def rows_of(routes: Mapping[str, Route], type_names: Sequence[str]) -> list[Row]:
    """A header, and a row for each stop and reload. A plan file leaves type 0 unsaid, so that one is not named."""

    def cells() -> Iterator[list[str]]:
        for vehicle, route in routes.items():
            type_name = type_names[route.vehicle_type] if 0 < route.vehicle_type < len(type_names) else ""
            for activity in route.activities:
                if isinstance(activity, Visit):
                    yield [vehicle, activity.id, _cell(activity.start_s), _cell(route.depart_s), type_name]
                elif isinstance(activity, Reload):
                    yield [vehicle, "reload", "", _cell(route.depart_s), type_name]

    return [Row(number, row) for number, row in enumerate([_HEADER, *cells()])]


def _cell(time_s: float) -> str:
    return "" if isnan(time_s) else repr(time_s)
