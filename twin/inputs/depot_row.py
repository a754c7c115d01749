"""The depot's own row in an order list, as routing programs and textbooks write it."""

import re

import numpy as np
import pandas as pd

from twin.earth import crow_distance_m
from twin.tables import Table, words_of

_DEPOT = re.compile(
    r"((the|our|main|central|start) )?(depot|depo|warehouse|hub|base|magazyn|baza|lager)( glowny| ?\d)?"
)
_NAMED_DEPOT = re.compile(r"depot .+")
_SAME_YARD_M = 200


def find_depot_row(table: Table, orders: pd.DataFrame, depot_lonlat: tuple[float, float] | None) -> int | None:
    """The index of a row without a load that is labelled as the depot, or is the first and has the id 0.

    One that lies away from the fleet's depot is a stop. If that cannot be told, so is one where goods are loaded.
    """
    is_empty = (orders.filter(regex="^(delivery|pickup)") == 0).all(axis=1).to_numpy()
    kinds = [cells for heading, cells in table.unused().items() if {"type", "typ", "kind"} & set(words_of(heading))]
    labels = zip(orders["id"], orders["name"], table.texts("type"), *kinds, strict=True)
    is_labelled = np.array([any(map(_says_depot, texts)) for texts in labels], dtype=bool)
    is_zero = (np.arange(len(orders)) == 0) & (orders["id"] == "0").to_numpy() & (not is_empty.all())
    away_m = crow_distance_m(orders["lon"].to_numpy(), orders["lat"].to_numpy(), *(depot_lonlat or (np.nan, np.nan)))
    is_origin = orders["id"].isin(orders["from"]).to_numpy() & (orders["id"].str.lower() != "depot").to_numpy()
    is_there = np.where(np.isnan(away_m), ~is_origin, away_m <= _SAME_YARD_M)
    found = np.flatnonzero(is_empty & (is_labelled | is_zero) & is_there)
    for index in np.flatnonzero(is_empty & is_labelled & ~is_origin):
        if index not in found[:1]:
            table.notes.append(
                f"{table.source}, {table.row_word} {table.rows[index]}: this looks like a depot, but is not the one "
                "under [fleet] and is served as an order; remove it, or move the fleet's depot there"
            )
    return int(found[0]) if len(found) else None


def _says_depot(text: str) -> bool:
    words = " ".join(words_of(text))
    return bool(_DEPOT.fullmatch(words) or _NAMED_DEPOT.fullmatch(words))
