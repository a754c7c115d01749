"""All that a period's campaign found, and the tables that are written of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from twin.campaign.grid import Label
from twin.campaign.period.depots import DepotSearch
from twin.campaign.period.fleet_size import FleetSizes
from twin.campaign.period.options import Period
from twin.campaign.period.planners import Planners
from twin.campaign.period.trials import Difference, Trial, against
from twin.comparison import PairedDifference
from twin.evaluation import ZONE_COLUMN
from twin.learning import DayKind
from twin.network import Network


@dataclass(eq=False)
class Findings:
    period: Period
    trials: Sequence[Trial]  # of the options
    network: Network
    unknown_kinds: Mapping[str, DayKind]
    failed: Mapping[int, tuple[Label, str]]
    present: Trial  # what the questions vary: the baseline, planned by the twin
    planners: list[Planners] = field(default_factory=list)
    foretold: dict[str, pd.DataFrame] = field(default_factory=dict)  # by option
    fleet: FleetSizes | None = None
    depots: DepotSearch | None = None
    customers: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def baseline(self) -> Trial:
        return self.trials[0]

    def tables(self) -> Iterator[tuple[str, pd.DataFrame]]:
        """By the name of their file."""
        compared = dict(against(self.baseline, self.trials[1:]))
        yield "options.csv", pd.DataFrame([self._option_row(trial, compared.get(trial)) for trial in self.trials])
        if self.fleet:
            rows = [
                {"vans": size.vans, **_cost_row(size.trial, size.difference), "enough_dates": size.enough_dates}
                | {"vans_used": size.used, "other_vans": size.others, **_service_row(size.trial)}
                for size in self.fleet.sizes
            ]
            yield "fleet_size.csv", pd.DataFrame(rows)
        if self.depots and self.depots.sites:
            rows = [
                {"site": site.letter, "street": site.street, "lon": site.lon, "lat": site.lat}
                | _cost_row(site.trial, site.difference)
                | _service_row(site.trial)
                for site in self.depots.sites
            ]
            yield "depots.csv", pd.DataFrame(rows)
            yield "depot_screen.csv", self.depots.squares[["lon", "lat", "street", "estimate"]].sort_values("estimate")
        if len(self.customers):
            yield "customers.csv", self.customers
        if self.planners:
            columns = ["date", "name", "stops", "distance_m", "duty_s", "late_cost", "cost", "our_cost", "loss"]
            routes = {pair.theirs.option.name: pair.routes[columns] for pair in self.planners}
            yield "given_routes.csv", _by_option(routes).rename(columns={"name": "route"})
        if self.foretold:
            yield "foretold.csv", _by_option(self.foretold)

    def _option_row(self, trial: Trial, compared: Difference | None) -> dict[str, Any]:
        option, is_baseline = trial.option, trial is self.baseline
        row = {"option": option.name, **_cost_row(trial, compared)}
        per_stop = trial.rows["cost"].sum() / trial.rows["whole_orders"].sum() if trial.folders else None
        row |= {"cost_stop": per_stop, **_interval(compared and compared.per_stop, "stop_")}
        if is_baseline and trial.folders:
            row |= {"difference": 0, "verdict": "baseline", "stop_difference": 0, "stop_verdict": "baseline"}
        return row | {"same_work": option.has_orders_of(self.baseline.option), **_service_row(trial)} | footprint(trial)


def footprint(trial: Trial) -> dict[str, float]:
    """Of a mean day. A zone that the option lacks has no entry."""
    zones = [name for name in trial.rows if name.startswith(ZONE_COLUMN) and trial.rows[name].notna().any()]
    return dict(trial.rows[["distance_m", "energy_kwh", "co2_kg", *zones]].mean()) if trial.folders else {}


def _cost_row(trial: Trial, compared: Difference | None) -> dict[str, Any]:
    cost = trial.rows["cost"].mean() if trial.folders else None
    return {"dates": len(trial.dates), "cost_day": cost, **_interval(compared and compared.cost)}


def _interval(paired: PairedDifference | None, prefix: str = "") -> dict[str, Any]:
    return {prefix + name: paired and getattr(paired, name) for name in ("difference", "low", "high", "verdict")}


def _service_row(trial: Trial) -> dict[str, Any]:
    if not trial.folders:
        return dict.fromkeys(["vans_day", "on_time_share", "unserved"])
    return {"vans_day": trial.rows["vans"].mean(), "on_time_share": trial.on_time_share, "unserved": trial.unserved}


def _by_option(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["option"]).reset_index("option")
