"""An order that a customer asks about: its quote, and adding it."""

from functools import partial
from itertools import count
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import BaseModel, Field

from twin.addresses import Status
from twin.clock import HOUR_S, split_span
from twin.errors import InputError
from twin.inputs import load_columns
from twin.library.arguments import as_file
from twin.network import snap
from twin.pipeline.inputs import read_scenario_orders
from twin.pipeline.steps.places import TOO_FAR_M
from twin.scenario.settings import OrderSettings
from twin.tables.numbers import parse_number
from twin.workbench.bench import Workbench
from twin.workbench.day import Day
from twin.workbench.draft import Draft
from twin.workbench.order_edits import as_read, lonlat_at, save_sheet, sheet_of
from twin.workbench.plan_edits import moved
from twin.workbench.quotes import Offer, offers_for, windows_of
from twin.workbench.routes import Routes
from twin.workbench.sheet_editor import SheetEditor

Text = Annotated[str, Field(max_length=300)]


class NewOrder(BaseModel):
    """As it was typed."""

    id: Text = ""
    name: Text = ""
    address: Text = ""
    at: tuple[float, float] | None = None  # on the map, in place of the address's own place
    cells: dict[str, Text] = {}  # by the name of a column of `terms_of`
    window: Text = ""  # that the customer asks for
    window_h: Annotated[float, Field(ge=1, le=12)] = 2


def terms_of(day: Day) -> list[str]:
    loads = [name for side in ("delivery", "pickup") for name in load_columns(side, day.fleet.dimensions)]
    return [*loads, "service_min", *["skills"] * any(van.skills for van in day.problem.fleet)]


def quote(bench: Workbench, order: NewOrder) -> tuple[list[Offer], tuple[float, float], str]:
    """The offers, the place, and a word on how the address was found."""
    draft = bench.draft()
    day, ((lon, lat), note) = draft.day, _place(bench, order)
    windows = list(dict.fromkeys([order.window.strip(), *windows_of(day, HOUR_S * order.window_h)]))
    cells = {name: order.cells.get(name, "") for name in terms_of(day)}
    ids = [f"new order {number}" for number in range(len(windows))]
    with as_file(
        pd.DataFrame({"id": ids, "lon": lon, "lat": lat, "window": windows, **cells}), "The new order"
    ) as file:
        settings = OrderSettings(file=file, **day.scenario.orders.pick("service_min"))
        try:
            copies = read_scenario_orders(day.scenario.model_copy(update={"orders": settings})).orders
        except InputError as error:
            raise InputError(
                *dict.fromkeys(fault.partition(", column ")[2] or fault for fault in error.faults)
            ) from None
    return offers_for(draft, bench.state.locked, copies, windows), (lon, lat), note


def add_order(bench: Workbench, order: NewOrder, window: str, vehicle: int | None, position: int | None) -> None:
    """Without a `vehicle`, it is only added to the orders."""
    day, sheet = bench.draft().day, sheet_of(bench)
    editor, (lonlat, _) = SheetEditor(sheet), _place(bench, order)
    assert sheet.table, "it has an editor"
    row, taken = editor.new_row(like=int(day.orders["row"][0])), {cell for each in sheet.rows for cell in each.cells}
    for name in terms_of(day):
        text = order.cells.get(name, "").strip()
        is_in_other_unit = name == "service_min" and sheet.table.match.units.get(name) not in (None, "", "min")
        if name == "skills" or not text:
            editor.put(row, name, text)
        else:
            editor.put_number(row, name, parse_number(text, {".": "decimal"})[0], "min" * is_in_other_unit)
    editor.put_place(row, *lonlat)
    editor.put(row, "address", order.address)
    label = order.id.strip() or next(name for number in count(1) if (name := f"N{number}") not in taken)
    editor.put(row, "id" if sheet.table.has("id") else "name", label)  # without ids, orders go by their names
    if order.name.strip():
        editor.put(row, "name", order.name)
    if window:
        editor.put_window(row, *split_span(window))
    if (read := as_read(bench, editor)).orders is None or not (new := set(read.orders["id"]) - set(day.orders["id"])):
        raise InputError(*read.faults or ["This row would not be read as an order; give it another id or name."])
    refit = partial(_with_order, order=min(new), vehicle=vehicle, position=position) if vehicle else None
    save_sheet(bench, f"Added {min(new)}" + f" to van {vehicle}" * bool(vehicle), editor, refit)


def _with_order(draft: Draft, order: str, vehicle: int, position: int | None) -> Routes:
    return moved(draft, (), order, vehicle, position).routes


def _place(bench: Workbench, order: NewOrder) -> tuple[tuple[float, float], str]:
    day = bench.draft().day
    if order.at:
        lonlat, note = lonlat_at(bench, order.at), ""
    elif not order.address.strip():
        raise InputError("Give an address, or click on the map.")
    else:
        found = bench.loader.address_finder(day.scenario).find(order.address)
        if not found.match:
            raise InputError(f"The address is {found.status}: {found.reason}. Correct it, or click on the map.")
        lonlat = found.lon, found.lat
        note = f"Taken as {found.match}" + f": {found.reason}" * (found.status != Status.SURE) + "."
    if (offset_m := snap(day.workload.sites.network, np.array(lonlat)).offset_m[0]) > TOO_FAR_M:
        raise InputError(f"That is {offset_m:,.0f} m from any street that a van can reach.")
    return lonlat, note
