"""What a dispatcher does to the orders. It is all written into their file."""

import re
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from twin import routing
from twin.errors import InputError
from twin.files import scratch_folder
from twin.network import Network
from twin.scenario.toml_edits import with_keys
from twin.scenario.toml_file import Location
from twin.workbench.bench import Workbench
from twin.workbench.draft import Draft
from twin.workbench.plan_edits import retimed
from twin.workbench.plan_files import plan_changes
from twin.workbench.project import Changes
from twin.workbench.routes import Routes, ids_of, in_order, without
from twin.workbench.sheet import OrderSheet, read_sheet
from twin.workbench.sheet_editor import SheetEditor

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".geojson", ".gz")
Refit = Callable[[Draft], Routes]


def upload_orders(bench: Workbench, name: str, content: bytes) -> None:
    """The plan keeps the orders that are still there."""
    former, suffix = bench.project.orders(), Path(name).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f"{Path(name).name}: this is not a table of orders; give a file that ends in {', '.join(SUFFIXES)}"
        )
    file = _inside(bench, former, f"{former.name.partition('.')[0] if former else 'orders'}{suffix}")
    changes = {file: content, **_scenario_changes(bench, file, {})}
    bench.save(f"Took the orders from {Path(name).name}", changes, keep=[file], refit=retimed)


def map_column(bench: Workbench, heading: str, column: str) -> None:
    """Read the file's column under this heading as ours of this name. Either may be empty, for none."""
    sheet, written = sheet_of(bench), bench.state.document["orders"].get("columns", {})
    headings = sheet.table.match.headings if sheet.table else []
    if not (sheet.table and heading in ("", *headings) and column in ("", *sheet.table.columns)):
        raise InputError("The sheet has no such column.")
    former = sheet.columns_at().get(headings.index(heading)) if heading else None
    columns: dict[str, str | None] = {name: None for name, mapped in written.items() if mapped == heading != ""}
    columns |= ({former: ""} if former else {}) | ({column: heading} if column else {})
    keys: dict[Location, Any] = {("orders", "columns", name): mapped for name, mapped in columns.items()}
    changes = {bench.project.scenario: with_keys(bench.project.scenario, keys)}
    label = f"Read “{heading}” as {column or 'nothing'}" if heading else f"Read no column as {column}"
    bench.save(label, changes, refit=retimed)


def forget_columns(bench: Workbench) -> None:
    changes = {bench.project.scenario: with_keys(bench.project.scenario, {("orders", "columns"): None})}
    bench.save("Read the columns by their headings alone", changes, refit=retimed)


def edit_cell(bench: Workbench, row: int, place: int, text: str) -> None:
    """It may be one of several steps out of a fault, so it is saved whatever comes of it."""
    editor, sheet = _editor(bench, row), sheet_of(bench)
    if not (sheet.table and 0 <= place < len(sheet.table.match.headings)):
        raise InputError("The sheet has no such column.")
    editor.put_at(row, place, text)
    if sheet.columns_at().get(place) in ("address", "street", "number") and sheet.table.has("lon"):
        editor.put(row, "lon", "")  # or the former place would win over the new address
        editor.put(row, "lat", "")
    save_sheet(bench, f"Changed row {row}", editor, _refit_of(sheet, row))


def remove_row(bench: Workbench, row: int) -> None:
    editor, orders, project = _editor(bench, row), _orders_in(sheet_of(bench), row), bench.project
    editor.remove(row)
    routes = routing.read_plan(project.plan).routes if project.plan.is_file() else ()
    shortened = [without(route, orders) for route in routes if set(orders) & set(ids_of(route))]
    first = plan_changes(project, in_order([*routes, *shortened])) if shortened else {}
    refit = partial(retimed, orders=[order for route in shortened for order in ids_of(route)])
    save_sheet(bench, f"Removed {orders[0] if orders else f'row {row}'}", editor, refit, first)


def place_order(bench: Workbench, row: int, at: tuple[float, float] | None) -> None:
    """At this point of the map, or else for certain where it now is."""
    editor, state = _editor(bench, row), bench.state
    known = None if state.located is None else state.located.loc[state.located["row"] == row, ["lon", "lat"]].dropna()
    if at is None and (known is None or known.empty):
        raise InputError("This order has no place yet; click on the map to give it one.")
    editor.put_place(row, *(lonlat_at(bench, at) if at else known.iloc[0]))  # type: ignore[union-attr]
    orders = _orders_in(sheet_of(bench), row)
    save_sheet(bench, f"Placed {orders[0] if orders else f'row {row}'}", editor, _refit_of(sheet_of(bench), row))


def pin(bench: Workbench, orders: list[str], pinned: bool) -> None:
    """To the vans that they are on."""
    draft, editor = bench.draft(), SheetEditor(sheet_of(bench))
    rows = dict(zip(draft.day.orders["id"], draft.day.orders["row"].tolist(), strict=True))
    if not orders or not set(orders) <= (draft.van_of if pinned else rows).keys():
        raise InputError("Put the stop on a van first.")
    for order in orders:
        editor.put(rows[order], "vehicle", str(draft.van_of[order]) if pinned else "")
    what = orders[0] if len(orders) == 1 else f"{len(orders)} stops"
    save_sheet(bench, f"Pinned {what} to van {draft.van_of[orders[0]]}" if pinned else f"Unpinned {what}", editor, None)


def lonlat_at(bench: Workbench, at: tuple[float, float]) -> tuple[float, float]:
    if not bench.state.streets:
        raise InputError("The map is still being read.")
    network: Network = bench.state.streets.network
    lon, lat = network.to_lonlat(np.array(at)).round(6).tolist()
    if not (abs(lon) <= 180 and abs(lat) <= 90):
        raise InputError("That point is off the map.")
    return lon, lat


def as_read(bench: Workbench, editor: SheetEditor) -> OrderSheet:
    """The edited sheet, before it is saved."""
    scenario, (name, content) = bench.state.scenario, editor.saved()
    assert scenario, "it has a sheet"
    with scratch_folder() as folder:
        (file := folder / name).write_bytes(content)
        orders = scenario.orders.model_copy(update={"file": file, "columns": scenario.orders.columns | editor.mapping})
        return read_sheet(scenario.model_copy(update={"orders": orders}))


def save_sheet(
    bench: Workbench, label: str, editor: SheetEditor, refit: Refit | None, first: Changes | None = None
) -> None:
    """The file as the user gave it is kept, once."""
    former, (name, content) = sheet_of(bench).file, editor.saved()
    file = _inside(bench, former, name)
    changes = {**(first or {}), file: content}
    if bench.project.scenario not in changes:
        changes |= _scenario_changes(bench, file, editor.mapping)
    is_own = file.is_file() and file.read_bytes() == bench.own_orders
    bench.save(
        label + f", and saved the orders as {file.name}" * (file != former), changes, [] if is_own else [file], refit
    )
    bench.own_orders = content


def sheet_of(bench: Workbench) -> OrderSheet:
    if not bench.state.sheet:
        raise InputError(*bench.state.faults)
    return bench.state.sheet


def _editor(bench: Workbench, row: int) -> SheetEditor:
    editor, table = SheetEditor(sheet := sheet_of(bench)), sheet.table
    if row not in {*(each.number for each in sheet.rows), *(table.faulty_rows() if table else ())}:
        raise InputError("The sheet has no such row.")
    return editor


def _orders_in(sheet: OrderSheet, row: int) -> list[str]:
    return [] if sheet.orders is None else sheet.orders["id"][sheet.orders["row"] == row].tolist()


def _refit_of(sheet: OrderSheet, row: int) -> Refit:
    orders: Collection[str] | None = _orders_in(sheet, row) or None
    return partial(retimed, orders=orders)


def _inside(bench: Workbench, former: Path | None, name: str) -> Path:
    """Beside the former file, unless that lies outside the project. It never takes the place of another input."""
    project = bench.project
    file = (former.parent if former and former.is_relative_to(project.folder) else project.folder) / name
    named = re.search(rf"[\"'/\\]{re.escape(name)}[\"']", project.scenario.read_text("utf-8", "replace"))
    return file.with_stem(f"{file.stem}-orders") if file != former and file.exists() and named else file


def _scenario_changes(bench: Workbench, file: Path, mapping: dict[str, str]) -> Changes:
    project = bench.project
    keys: dict[Location, Any] = {("orders", "columns", name): heading for name, heading in mapping.items()}
    keys |= {("orders", "file"): project.name_of(file)} if file != project.orders() else {}
    return {project.scenario: with_keys(project.scenario, keys)} if keys else {}
