"""What a plan rests on, stored beside it. A re-plan needs that once the orders' file has changed."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from pydantic import TypeAdapter

from twin import routing
from twin.errors import InputError
from twin.files import read_json, write_json
from twin.pipeline.keys import key_of
from twin.policies import Policy, Workload
from twin.policies.replanning.issued import Issued, OrderTerms

FORMAT = 1
ORDERS = TypeAdapter(dict[str, OrderTerms])


class Basis(NamedTuple):
    policy: Mapping[str, Any]  # as it describes itself: with the margin that "auto" chose, or a user's names of vans
    orders: Mapping[str, OrderTerms]
    vehicle_types: Sequence[str] = ()  # their names


def terms_of(workload: Workload, orders: pd.DataFrame) -> dict[str, OrderTerms]:
    """`orders` are the workload's, with their places."""
    return {
        stop.id: OrderTerms.of(stop, len(orders), name, None if stop.id in workload.unplaced else (lon, lat))
        for stop, name, lon, lat in zip(workload.stops, orders["name"], orders["lon"], orders["lat"], strict=True)
    }


def write_basis(file: Path, policy: Policy, workload: Workload, orders: pd.DataFrame) -> None:
    """The table's hash tells one day's orders from another's, where they differ only in what planning ignores."""
    head = {"format": FORMAT, "policy": policy.describe(), "table": key_of(orders.drop(columns="row"))}
    head["vehicle_types"] = [part.van.name for part in workload.fleet]
    write_json(file, head | {"orders": ORDERS.dump_python(terms_of(workload, orders), exclude_defaults=True)})


def read_basis(file: Path) -> Basis:
    try:
        stored = read_json(file)
        if stored["format"] <= FORMAT:
            return Basis(
                dict(stored["policy"]), ORDERS.validate_python(stored["orders"]), list(stored["vehicle_types"])
            )
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{file}: this file is damaged; delete it to go by the plan's other files") from None
    raise InputError(f"{file}: this file has a newer format; upgrade freight-twin")


def basis_of_format_2(out: Path, policy: str, today: Mapping[str, OrderTerms]) -> Basis:
    """A folder of that format or before has no basis, but its other files hold most of one. They lack the places."""
    try:
        described = dict(read_json(out / "summary.json")["policies"][policy])
    except (OSError, ValueError, KeyError, TypeError):
        described = {}
    file = out / f"problems/{policy}.json"
    orders = {}
    for stop in routing.read_problem(file).stops if file.is_file() else ():
        terms = OrderTerms.of(stop, 0, "", None)
        if latest := today.get(stop.id):
            terms = terms.but(name=latest.name, service_s=latest.service_s, depot=latest.depot)
        orders[stop.id] = terms
    return Basis(described, orders)


def with_all_stops(issued: Issued, workload: Workload, today: Mapping[str, OrderTerms]) -> Issued:
    """What no file tells of a stop on the routes is as today, but for its place: that is where its leg ends."""
    network, orders, nothing = workload.sites.network, dict(issued.orders), (0.0,) * len(workload.dimensions)
    by_travel = list(map(workload.sites.kerb_ids, range(len(workload.sites.travels))))
    todays_links = {stop.id: [link for own in by_travel for link in own[stop.place]] for stop in workload.stops}
    for visit in (visit for route in issued.routes for visit in route.stops):
        if (terms := orders.get(visit.id)) is None or terms.lonlat is None:
            latest = today.get(visit.id, OrderTerms(delivery=nothing, pickup=nothing))
            lonlat, link = latest.lonlat, visit.links[-1] if visit.links else ""
            if link in network.index_of and (lonlat is None or link not in todays_links[visit.id]):
                lonlat = tuple(network.to_lonlat(network.middles_m[[network.index_of[link]]])[0].tolist())
            terms = (terms or latest).but(lonlat=lonlat)
        lacking = visit.window + 1 - len(terms.windows_s)
        orders[visit.id] = terms.but(windows_s=terms.windows_s + terms.windows_s[-1:] * lacking)
    return issued._replace(orders=orders)
