"""The places of a log's stops, where it only names their orders, and those are of many dates."""

import datetime as dt
from collections.abc import Mapping

import numpy as np
import pandas as pd

from twin.clock import DAY_S


def placed_by_orders(log: pd.DataFrame, orders: pd.DataFrame, depots: Mapping[str, Mapping]) -> pd.DataFrame:
    """Rows without a place take the `lon, lat` or the `address` of the order, customer or depot that they name.

    An id may mean another place on each date. Without the same date, a name counts only if it means one place.
    """
    parts = ["lon", "lat", "address"]
    day = np.fmin(log["arrival_s"], log["departure_s"]).fillna(0) // DAY_S
    dates = day.map({number: dt.date.fromordinal(int(number)).isoformat() for number in set(day) if number > 0})
    names = log["order"].str.casefold()
    by_name = pd.concat([orders.assign(key=orders[name].str.casefold()) for name in ("id", "customer", "name")])
    by_name = by_name[by_name["key"] != ""]
    on_date = by_name.drop_duplicates(["date", "key"]).set_index(["date", "key"])[parts]
    always = by_name.drop_duplicates(["key", *parts]).drop_duplicates("key", keep=False).set_index("key")[parts]
    found = [
        on_date.reindex(pd.MultiIndex.from_arrays([dates.fillna("").astype(str), names])),
        always.reindex(names),
        pd.DataFrame.from_dict(depots, orient="index").reindex(names, columns=parts),
    ]
    log = log.copy()
    for places in found:
        lacks = (log["lon"].isna() & (log["address"] == "")).to_numpy()
        log.loc[lacks, ["lon", "lat"]] = places[["lon", "lat"]].to_numpy(float)[lacks]
        lacks = lacks & log["lon"].isna().to_numpy()
        log.loc[lacks, "address"] = places["address"].astype(object).fillna("").to_numpy()[lacks]
    return log
