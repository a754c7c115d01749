"""Windows that can be promised to customers, and how often they held."""

import numpy as np
import pandas as pd

from twin.arrays import Floats, Ints
from twin.evaluation.statistics import by_planned_van

_STOP = ["policy", "vehicle", "order"]
_NEVER_S = 1e12


def promised_windows(sampled_stops: pd.DataFrame, probability: float) -> pd.DataFrame:
    """For each stop, the middle of its arrivals on the sampled days, and of its starts of service, in whole seconds.

    A van is as likely to come before a window as after it. A side is blank if too many days never saw the van arrive.
    A promise is `at_risk` if its start of service reaches past the end of the order's window, or has no end.
    """
    by_stop = by_planned_van(sampled_stops).groupby(_STOP, sort=False)
    tail = (1 - probability) / 2
    sides = dict[str, Floats]()
    # A plan that changes may choose another of an order's windows on some days, so the usual one counts.
    due_s, stop_of_row = by_stop["due_s"].median().fillna(np.inf), by_stop.ngroup().to_numpy()
    for event in ("arrival", "start"):
        from_s, until_s = _quantiles_s(sampled_stops[f"{event}_s"], stop_of_row, np.array([[tail], [1 - tail]]))
        sides |= {f"{event}_from_s": np.floor(from_s), f"{event}_until_s": np.ceil(until_s)}
    at_risk = ~(sides["start_until_s"] <= np.ceil(due_s))
    return pd.DataFrame(sides | {"at_risk": at_risk}).reset_index()


def _quantiles_s(times_s: pd.Series, stop_of_row: Ints, shares: Floats) -> Floats:
    """By share and stop."""
    filled_s, days = times_s.fillna(_NEVER_S).to_numpy(float), np.bincount(stop_of_row)
    sorted_s = filled_s[np.lexsort((filled_s, stop_of_row))]
    # A new day falls under the k-th of n days with chance k / (n + 1).
    rank, first = np.clip(shares * (days + 1) - 1, 0, days - 1), np.cumsum(days) - days
    below_s, above_s = (sorted_s[first + side(rank).astype(int)] for side in (np.floor, np.ceil))
    quantiles_s = below_s + rank % 1 * (above_s - below_s)
    return np.where(quantiles_s <= times_s.max(), quantiles_s, np.nan).round(3)  # sums of times are not exact


def held_shares(windows: pd.DataFrame, stops: pd.DataFrame) -> pd.Series:
    """By policy and evaluator, the share of arrivals inside their window. A stop not made breaks its promise."""
    rows = by_planned_van(stops).merge(windows.dropna(), on=_STOP)
    held = rows["arrival_s"].round(3).between(rows["arrival_from_s"], rows["arrival_until_s"])
    return held.groupby([rows["policy"], rows["evaluator"]], sort=False).mean()
