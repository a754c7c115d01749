"""Arrival windows that can be promised to customers, and how often they held."""

import numpy as np
import pandas as pd

_STOP = ["policy", "vehicle", "order"]


def promised_windows(sampled_stops: pd.DataFrame, probability: float) -> pd.DataFrame:
    """For each stop, the middle of its arrivals on the sampled days, in whole seconds.

    A van is as likely to come before the window as after it. The end is blank if too many days never saw it arrive.
    """
    tail = (1 - probability) / 2

    def quantile(share: float) -> pd.Series:
        # A new day falls under the k-th of n days with chance k / (n + 1).
        return arrivals_s.agg(lambda days_s: np.quantile(days_s, share, method="weibull"))

    never_s = 1e12
    arrivals_s = sampled_stops.fillna({"arrival_s": never_s}).groupby(_STOP, sort=False)["arrival_s"]
    windows_s = pd.DataFrame({"from_s": np.floor(quantile(tail)), "until_s": np.ceil(quantile(1 - tail))})
    return windows_s.where(windows_s <= np.ceil(sampled_stops["arrival_s"].max())).reset_index()


def held_shares(windows: pd.DataFrame, stops: pd.DataFrame) -> pd.Series:
    """By policy and evaluator, the share of arrivals inside their window. A stop not made breaks its promise."""
    rows = stops.merge(windows.dropna(), on=_STOP)
    held = rows["arrival_s"].between(rows["from_s"], rows["until_s"])
    return held.groupby([rows["policy"], rows["evaluator"]], sort=False).mean()
