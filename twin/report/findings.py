"""All that a report is made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import xarray as xr

from twin.evaluation import Journal, Results, Tour
from twin.network import Network


def judge_of(summary: dict[str, Any]) -> str:
    """The evaluator whose test days the results are told by."""
    return "sumo" if summary["replayed"] else "simpy"


@dataclass(frozen=True)
class Base:
    """A depot, or another place where vans start or end."""

    name: str
    lon: float
    lat: float


@dataclass(frozen=True)
class Fleet:
    size: int
    span_s: tuple[float, float]
    dimensions: tuple[str, ...]  # the names of a load's amounts
    bases: dict[int, Base]  # by place


@dataclass(frozen=True, eq=False)
class Findings:
    summary: dict[str, Any]  # as in summary.json
    settings: dict[str, Any]  # the scenario with its defaults; files by name alone
    orders: pd.DataFrame  # as read, with link, street, position_m and to_street_m
    fleet: Fleet
    network: Network
    waters: list[list[list[float]]]  # rivers, as lines of longitude and latitude
    cube: xr.Dataset
    tours: dict[str, list[Tour]]  # by policy
    results: Results  # of the evaluators simpy, sumo and sampled
    promises: pd.DataFrame  # as in promises.csv
    calibration: pd.DataFrame  # as in calibration.csv
    journals: Sequence[Journal] = ()  # of the test days, in the evaluator that tells the results
    traffic_changes: pd.DataFrame | None = None  # by link, if drivers reacted to a what-if
    drift: pd.DataFrame | None = None  # as in drift.csv

    @property
    def judge(self) -> str:
        return judge_of(self.summary)

    def doubtful_orders(self) -> pd.DataFrame:
        """Those whose addresses were placed, but not for certain."""
        return self.orders[(self.orders["address_reason"] != "") & self.orders["lon"].notna()]
