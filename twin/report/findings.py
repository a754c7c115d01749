"""All that a report is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd
import xarray as xr

from twin.comparison import skip_costs
from twin.evaluation import Journal, ResultTables, Tour, day_totals
from twin.network import Network, Zone
from twin.report.summary import Summary
from twin.scenario import Scenario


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
    zones: Sequence[Zone] = ()
    zone_rules: Mapping[str, Sequence[str]] = field(default_factory=dict)  # for the drivers of each type


@dataclass(frozen=True, eq=False)
class Findings:
    summary: Summary
    scenario: Scenario  # its files may be shown by name alone, never with the user's folders
    orders: pd.DataFrame  # as read, with link, street, position_m and to_street_m
    fleet: Fleet
    network: Network
    waters: list[list[list[float]]]  # rivers, as lines of longitude and latitude
    cube: xr.Dataset
    tours: dict[str, list[Tour]]  # by policy
    results: ResultTables  # of the evaluators simpy, sumo and sampled
    promises: pd.DataFrame  # as in promises.csv
    calibration: pd.DataFrame  # as in calibration.csv
    journals: Sequence[Journal] = ()  # of the test days, in the evaluator that gives the results
    traffic_changes: pd.DataFrame | None = None  # by link, if drivers reacted to a what-if
    drift: pd.DataFrame | None = None  # as in drift.csv

    @property
    def tested(self) -> ResultTables:
        """The test days, in the evaluator that gives the results."""
        return self.results.of(self.summary.judge)

    def day_costs(self, evaluator: str) -> pd.DataFrame:
        """By day and policy."""
        totals = day_totals(self.results.of(evaluator), skip_costs(self.summary.policies))
        return totals.pivot(index="day", columns="policy", values="cost")

    def doubtful_orders(self) -> pd.DataFrame:
        return doubtful(self.orders)


def doubtful(orders: pd.DataFrame) -> pd.DataFrame:
    """Those whose addresses were placed, but not for certain."""
    return orders[(orders["address_reason"] != "") & orders["lon"].notna()]
