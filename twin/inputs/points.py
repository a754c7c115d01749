"""The points of a travel-time matrix."""

from pathlib import Path

import pandas as pd

from twin.errors import InputError
from twin.inputs.columns import PLACE_COLUMNS, find_points
from twin.inputs.order_file import ID, MAX_ORDERS
from twin.inputs.order_ids import check_ids
from twin.inputs.order_terms import OWN_SIDE, read_own_side
from twin.tables import Column, read_table


def read_points(path: str | Path) -> pd.DataFrame:
    """`id`, `lon`, `lat` and `own_side`. Without ids, points go by distinct names, or else are numbered from 1."""
    table = read_table(path, (ID, Column("name"), *PLACE_COLUMNS, OWN_SIDE), None, max_rows=MAX_ORDERS)
    find_points(table)
    table.require("lon", "lat")
    if not len(table):
        raise InputError(f"{table.source}: there is no point; give a row for each")
    ids, names = table.texts("id"), table.values("name")
    if table.has("id"):
        table.faults(~table.given("id"), "id", "is empty; give each point an id")
        check_ids(table, "point")
    elif len(set(names) - {""}) == len(table):
        ids = names
    lon, lat = table.places("lon", "lat")
    points = table.frame(
        {"id": ids if any(ids) else range(1, len(table) + 1), "lon": lon, "lat": lat, "own_side": read_own_side(table)}
    )
    points.attrs["has_ids"] = table.has("id")
    return points
