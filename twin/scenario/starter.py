"""A commented project to start from: invented, or made to fit the user's own orders and map."""

import json
import math
import os
import re
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from twin import addresses
from twin import network as networks
from twin.bundled import bundled_networks
from twin.clock import DAY_S, HOUR_S, Span, format_clock
from twin.errors import InputError
from twin.files import copy_file, scratch_folder, write_text
from twin.inputs import OrderFile, OrderList
from twin.inputs.order_file import MAX_DATES
from twin.network import Network
from twin.scenario.load import load_scenario
from twin.scenario.starter_area import area_around, area_on_map
from twin.scenario.starter_fleet import guess_fleet
from twin.scenario.starter_model import starter_model
from twin.scenario.starter_orders import invent_orders
from twin.tables import write_csv
from twin.traffic import read_configuration

CAMPAIGN_FILE = "campaign.toml"
_DEMO = "krakow-demo"
_NOON_TO_NOON_S = (DAY_S / 2, 1.5 * DAY_S)
_LONGEST_NIGHT_S = 14 * HOUR_S


def write_starter(
    folder: Path, *, orders: Path | None = None, osm: Path | None = None, sumocfg: Path | None = None
) -> Path:
    """Write the project, and return its scenario file. Nothing is overwritten, and after a fault nothing is written.

    For orders of several dates, a campaign is written beside it.
    """
    if osm and sumocfg:
        raise InputError("A SUMO model has its own network, so give either --sumocfg or --osm")
    demo = None if orders or osm or sumocfg else load_scenario(_DEMO)
    scenario = folder / "scenario.toml"
    with scratch_folder() as scratch:
        files = {"orders": orders or scratch / "orders.csv", "osm": osm, "profile": demo and demo.traffic.profile}
        names = {role: _plain_name(file) for role, file in files.items() if file}
        copies = {folder / names[role]: file for role, file in files.items() if file}
        copies = {target: file for target, file in copies.items() if os.path.realpath(target) != os.path.realpath(file)}
        _refuse_to_overwrite(folder, [scenario, *copies])

        network = _network(osm, sumocfg, demo.network.bundled if demo else None, scratch / "city.net.xml")
        model = starter_model(sumocfg, folder, scratch / "city.net.xml", scratch) if sumocfg else None
        if network and not orders:
            invented = invent_orders(network)
            write_csv(model.fitted_orders(invented) if model else invented, scratch / "orders.csv")
        source = orders or scratch / "orders.csv"
        table, depot = _read_orders(source)
        placed = _placed(table, source, osm)
        dates = sorted(set(table["date"]))
        written = [scenario, folder / CAMPAIGN_FILE][: 1 + (len(dates) > 1)]
        _refuse_to_overwrite(folder, written)
        render = partial(
            _render,
            dates=dates,
            busiest_date=table["date"].value_counts().idxmax(),
            has_windows=(table["window_end_s"] < math.inf).any(),
            title=folder.resolve().name or "My city",
            files=names,
            demo=demo,
            invented=not orders,
            area=area_on_map(placed, source, network) if network else area_around(placed, source),
            model=model,
            fleet=model.fitted_fleet(guess_fleet(table), table["date"].value_counts().max())
            if model
            else guess_fleet(table),
            depot=_depot_keys(depot),
        )
        texts = {file: render(file.name) for file in reversed(written)}
        for target, file in copies.items():
            copy_file(file, target)
    for file, text in texts.items():
        write_text(file, text)
    return scenario


def _plain_name(file: Path) -> str:
    """Without the characters that a scenario reads as parts of a path."""
    return re.sub(r"^~|\\", "_", file.name.strip())


def _refuse_to_overwrite(folder: Path, targets: list[Path]) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file; give a folder for the project")
    if taken := [target for target in targets if os.path.lexists(target)]:
        raise InputError(*(f"{target}: this file exists already; move it, or give another folder" for target in taken))


def _network(osm: Path | None, sumocfg: Path | None, bundled: str | None, net_file: Path) -> Network | None:
    """None for a map that has yet to be downloaded."""
    if source := osm:
        networks.convert_osm(source, net_file)
    elif sumocfg:
        networks.convert_net(source := read_configuration(sumocfg).files["net-file"][0], net_file)
    elif bundled:
        networks.convert_plain(source := bundled_networks()[bundled], net_file)
    else:
        return None
    return networks.read_network(net_file, source=str(source))


def _placed(orders: pd.DataFrame, file: Path, osm: Path | None) -> pd.DataFrame:
    """The orders whose places are given, or are found in the user's map."""
    if osm and orders["lon"].isna().any():
        orders = addresses.locate_rows(orders, addresses.build_book(osm))
    if orders["lon"].notna().any():
        return orders[orders["lon"].notna()]
    if osm:
        first = orders.iloc[0]
        raise InputError(
            f"{file}: no address was found in {osm.name}, not even that in row {first['row']}: "
            f"{first['address_reason']}; give a map of their town that has house numbers"
        )
    raise InputError(
        f"{file}: addresses are found in a map, and no lon and lat say which to download; give an OpenStreetMap "
        "extract of their town with --osm, or add lon and lat to the outermost orders"
    )


def _depot_keys(row: pd.Series | None) -> dict[str, Any]:
    """Where the orders' own row for the depot puts it."""
    if row is None:
        return {}
    if pd.notna(row["lon"]):
        return {"lon": float(row["lon"]), "lat": float(row["lat"])}
    return {"address": addresses.typed_addresses(row.to_frame().T)[0]}


def _read_orders(file: Path) -> OrderList:
    try:
        listed = _on_all_dates(file)
    except InputError as error:
        night = _read_night_shift(file)
        if night is None:
            mapping = "To set columns, run twin init without --orders, then name your file under [orders]."
            raise InputError(*error.faults, *([mapping] if "columns =" in str(error) else [])) from None
        listed = night
    if listed.orders["window_start_s"].between(-DAY_S, -1).any():  # open since the evening before
        listed = _read_night_shift(file) or listed
    if listed.orders.empty:
        raise InputError(f"{file}: there are no orders in it; add some, or leave out --orders")
    return listed


def _on_all_dates(path: Path, hours_s: Span | None = None) -> OrderList:
    file = OrderFile(path, hours_s=hours_s)
    if len(file.dates) > MAX_DATES:
        raise InputError(f"{path}: has more than the limit of {MAX_DATES:,} dates; keep fewer")
    days = [file.on(date) for date in file.dates] or [file.on(None)]
    return OrderList(pd.concat([day.orders for day in days], ignore_index=True), days[0].depot)


def _read_night_shift(file: Path) -> OrderList | None:
    """Windows may pass midnight if all fit in one night. Otherwise one that ends before it starts is a slip."""
    try:
        listed = _on_all_dates(file, _NOON_TO_NOON_S)
    except InputError:
        return None
    sides_s = pd.concat([listed.orders["window_start_s"], listed.orders["window_end_s"]])
    sides_s = sides_s[sides_s.abs() <= 2 * DAY_S]
    return listed if sides_s.max() - sides_s.min() <= _LONGEST_NIGHT_S else None


def _render(name: str, **values: Any) -> str:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {
        "quoted": lambda text: json.dumps(text, ensure_ascii=False),
        "clock": format_clock,
        "plain": lambda number: f"{number:.10g}",
    }
    return templates.get_template(f"{name}.jinja").render(values)
