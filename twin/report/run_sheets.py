"""A run sheet for each van: a page for the driver, a table for a spreadsheet, and a GPX file for a navigator."""

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.evaluation import Call, Tour
from twin.files import write_text
from twin.report.findings import Fleet
from twin.report.gpx import write_gpx
from twin.report.links import directions_url, phone_parts
from twin.report.page import render, render_page
from twin.report.sheet_notes import (
    battery_rules,
    charge_note,
    charges_kwh,
    duty_rules,
    feeder_note,
    street_note,
    transfer_note,
    walk_note,
)
from twin.report.stop_record import StopRecord
from twin.report.vans import RouteSheet
from twin.report.wording import clock_or_blank
from twin.tables import write_csv

_COLUMNS = (
    "stop order name street planned_start window_start window_end usual_arrival promise_from promise_until "
    "service_min unload load on_board lon lat address"
)
_LAST_COLUMNS = "at_risk date planned_on phone notes directions charge_kwh"  # after those of the dimensions
_AMOUNTS = "unload", "load", "on_board"


def write_run_sheets(
    vans_by_policy: dict[str, list[RouteSheet]],
    fleet: Fleet,
    folder: Path,
    warnings: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """`warnings` head each sheet of their policy."""
    by_dimension = [f"{amount}_{name}" for name in fleet.dimensions if name for amount in _AMOUNTS]
    columns, today = [*_COLUMNS.split(), *by_dimension, *_LAST_COLUMNS.split()], datetime.date.today()
    for policy, vans in vans_by_policy.items():
        sheets = []
        for van in vans:
            dates = {"date": van.date} if van.date else {"planned_on": today.isoformat()}
            blank = dict.fromkeys([*columns, "visit", "remark"], "") | dates
            rows = [blank | row for row in _rows(van, fleet, [own.tour for own in vans])]
            dated = _date_words(van.date, today)
            stem = folder / policy / f"van-{van.tour.vehicle}"
            write_csv(pd.DataFrame(rows, columns=columns), stem.with_suffix(".csv"), byte_order_mark=True)
            write_gpx(van, rows, dated, stem.with_suffix(".gpx"))
            sheets.append({"van": van, "rows": rows, "dated": dated, "rules": _rules(van, fleet)})
        write_text(folder / policy / "print.html", _page(policy, sheets, fleet, (warnings or {}).get(policy, ())))


def _rules(van: RouteSheet, fleet: Fleet) -> list[str]:
    return [*duty_rules(van), *battery_rules(van), *fleet.zone_rules.get(van.tour.van.name, ())]


def _date_words(date: str, today: datetime.date) -> str:
    return f"{datetime.date.fromisoformat(date):%A} {date}" if date else f"Planned on {today:%A} {today}"


def _page(policy: str, sheets: list[dict[str, Any]], fleet: Fleet, warnings: Sequence[str]) -> str:
    units = [{"suffix": name and f"_{name}", "label": name and f" {name}"} for name in fleet.dimensions]
    body = render(
        "run_sheets.html", policy=policy, sheets=sheets, units=units, warnings=warnings, phone_parts=phone_parts
    )
    return render_page(f"Run sheets · {policy}", body, assets=["run_sheets.css"])


class _Hold:
    """What a van carries. The plain columns tell the first dimension."""

    def __init__(self, dimensions: tuple[str, ...]) -> None:
        self.on_board = np.zeros(len(dimensions))
        self._dimensions = dimensions

    def move(self, unload: Floats | None = None, load: Floats | None = None) -> dict[str, str]:
        self.on_board = self.on_board + (0 if load is None else load) - (0 if unload is None else unload)
        cells = {}
        for amount, values in zip(_AMOUNTS, (unload, load, self.on_board), strict=True):
            if values is not None:
                cells[amount] = _plain(values[0])
                cells |= {
                    f"{amount}_{name}": _plain(value) for name, value in zip(self._dimensions, values, strict=True)
                }
        return cells


def _rows(van: RouteSheet, fleet: Fleet, tours: Sequence[Tour]) -> Iterator[dict[str, Any]]:
    """A van that is out begins with what it has on board now. A row may also have its `kerb` and its `visit`."""
    tour, hold, visits = van.tour, _Hold(fleet.dimensions), {visit.leg: visit for visit in van.visits}
    fetched = {order for call in tour.calls[van.first_leg :] if call.handover for order in call.handover.orders}

    def loaded_at(source: str | None, first_leg: int, handed: Collection[str] = ()) -> Floats:
        """For the rest of the trip. A depot is no source."""
        calls = takewhile(lambda call: not call.is_reload, tour.calls[first_leg:])
        trip = [stop for call in calls if (stop := call.stop or call.for_hub)]
        loaded_here = [stop for stop in trip if stop.source == source and stop.id not in fetched]
        taken = [stop for stop in trip if stop.id in handed] if handed else loaded_here
        return sum((np.array(stop.delivery) for stop in taken), np.zeros(len(fleet.dimensions)))

    def moved_at(leg: int, call: Call) -> dict[str, str]:
        if call.stop:
            return hold.move(np.array(call.stop.delivery), call.stop.pickup + loaded_at(call.stop.id, leg))
        if call.for_hub:
            return hold.move(np.array(call.for_hub.delivery), np.array(call.for_hub.pickup))
        if call.handover:
            return hold.move(load=loaded_at(None, leg, call.handover.orders))
        return hold.move(hold.on_board, loaded_at(None, leg + 1))

    loaded = hold.move(load=loaded_at(None, 0) if van.is_at_base else van.on_board)
    leaves = {"stop": "start", "planned_start": clock_or_blank(tour.depart_s)} | _base(fleet, tour.van.start) | loaded
    kept = f"Keep on board what is left of {', '.join(van.surplus)}" if van.surplus else ""
    first = leaves | _kerb(van, 0, 0) if van.is_at_base else {"stop": "now", "name": kept} | hold.move()
    feeder, charges = feeder_note(tour.awaits, tours) * van.is_at_base, [f"{kwh:.1f}" for kwh in charges_kwh(van)]
    charge_at = [{"charge_kwh": kwh} for kwh in charges] or [{}] * (len(tour.legs) + 1)
    yield (
        first | {"notes": " ".join([*_rules(van, fleet), feeder]).strip(), "remark": feeder} | charge_at[van.first_leg]
    )
    yield from ({"stop": "break"} | _times(rest.start_s, tour.break_s(rest)) for rest in van.first_rests)
    for leg, call in enumerate(tour.calls[van.first_leg :], start=van.first_leg):
        what = (_call(visits[leg]) if call.stop else _pause(van, fleet, leg)) | _kerb(van, leg)
        if call.stop and tour.roadway.is_ridden and not call.on_foot:
            what["street"] = tour.roadway.network.name[call.place.link] or what["street"]
        remark = " ".join(filter(None, _remarks(van, leg, tours)))
        what |= {"notes": f"{what.get('notes', '')} {remark}".strip(), "remark": remark} | charge_at[leg + 1]
        yield what | _times(call.planned_start_s, call.service_s) | moved_at(leg, call)
        for rest in call.rests:
            yield {"stop": "break"} | _times(rest.start_s, tour.break_s(rest))
    returns = {"stop": "end", "usual_arrival": clock_or_blank(van.usual_return_s)} | hold.move(unload=hold.on_board)
    yield returns if tour.van.end is None else returns | _base(fleet, tour.van.end) | _kerb(van, -1)


def _remarks(van: RouteSheet, leg: int, tours: Sequence[Tour]) -> list[str]:
    call = van.tour.calls[leg]
    if call.is_reload:
        return [feeder_note(call.awaits, tours), charge_note(van, leg)]
    if call.stop:
        return [walk_note(van.tour, leg), street_note(van.tour, leg)]
    return [transfer_note(call)] if call.transfer else []


def _kerb(van: RouteSheet, leg: int, point: int = -1) -> dict[str, Any]:
    """Directions lead to where the van stops, since a door may lie on a street that it cannot use."""
    lon, lat = lonlat = van.legs_lonlat[leg][point]
    mode = "bicycling" if van.tour.roadway.is_ridden else "driving"
    return {"kerb": lonlat, "directions": directions_url(lon, lat, mode)}


def _pause(van: RouteSheet, fleet: Fleet, leg: int) -> dict[str, Any]:
    call, (lon, lat) = van.tour.calls[leg], van.legs_lonlat[leg][-1].round(6)
    if call.handover is None:
        return {"stop": "hub" if call.transfer else "reload"} | _base(fleet, call.depot)
    name = f"{', '.join(call.handover.orders)} from van {call.handover.vehicle}"
    return {"stop": "fetch", "name": name, "lon": lon, "lat": lat}


def _base(fleet: Fleet, place: int | None) -> dict[str, Any]:
    return {} if place is None else asdict(fleet.bases[place])


def _times(start_s: float, duration_s: float) -> dict[str, str]:
    return {"planned_start": clock_or_blank(start_s), "service_min": _plain(round(duration_s / 60, 2))}


def _call(visit: StopRecord) -> dict[str, Any]:
    return {
        "stop": str(visit.number),
        "order": visit.stop.id,
        **{column: visit.order[column] for column in ("name", "street", "lon", "lat", "phone", "notes")},
        "address": visit.order["typed_address"],
        "window_start": clock_or_blank(visit.window_s[0]),
        "window_end": clock_or_blank(visit.window_s[1]),
        "usual_arrival": clock_or_blank(visit.figures["arrival_median_s"]),
        "promise_from": clock_or_blank(visit.promise_minutes_s[0]),
        "promise_until": clock_or_blank(visit.promise_minutes_s[1]),
        "at_risk": visit.promise.at_risk,
        "visit": visit,
    }


def _plain(amount: float) -> str:
    return f"{round(amount, 6) + 0.0:.10g}"
