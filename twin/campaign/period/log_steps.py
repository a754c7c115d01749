"""A twin that has not seen some dates, and what it foretells of a plan on one of them."""

from dataclasses import replace

import pandas as pd
import xarray as xr

from twin.campaign.kinds.cell import ROWS_FILE
from twin.clock import DAY_S, HOUR_S
from twin.evaluation import Experiment
from twin.learning.drift import visits_made
from twin.learning.logs import in_driving_order, logged_s
from twin.network import Network
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.journeys import Observed

RANGE_SHARE = 0.9
_SAMPLED_DAYS = 100
_BESIDE_THE_SHIFT_S = 3 * HOUR_S


@view
def journeys_without(observed: Observed, days: list[int]) -> Observed:
    """The logged journeys that the city holds out for its own check may be learned from here."""

    def others(journeys: pd.DataFrame) -> pd.DataFrame:
        return journeys[~journeys["day"].isin(days)]

    fit = pd.concat([observed.fit, observed.check[observed.check["is_logged"]]]).sort_index()
    return replace(observed, fit=others(fit), check=observed.check[:0], other_days={})


@view
def stops_without(stops: pd.DataFrame, days: list[int]) -> pd.DataFrame:
    return stops[~(logged_s(stops) // DAY_S).isin(days)]


@stored("foretold", "Foretelling a date")
def foretell(
    build: Build,
    experiment: Experiment,
    network: Network,
    cube: xr.Dataset,
    orders: pd.DataFrame,
    stops: pd.DataFrame,
    day: int,
    hours_s: tuple[float, float],
) -> None:
    """A row for each planned stop that the log has: when the van came, by the plan, by the twin and in fact."""
    [tours] = experiment.tours.values()
    from_s, until_s = day * DAY_S + hours_s[0] - _BESIDE_THE_SHIFT_S, day * DAY_S + hours_s[1] + _BESIDE_THE_SHIFT_S
    of_day = in_driving_order(stops[logged_s(stops).between(from_s, until_s)])
    made = visits_made(network, tours, orders.set_index("id")[["lon", "lat"]], of_day, day).dropna(subset="order")
    sampled = experiment.sample(experiment.sampler(cube, "correlated", 1), _SAMPLED_DAYS).stops
    sampled = sampled.assign(is_late=~(sampled["arrival_s"] <= sampled["due_s"])).groupby("order")
    shares = {"low_s": (1 - RANGE_SHARE) / 2, "median_s": 0.5, "high_s": (1 + RANGE_SHARE) / 2}
    foretold = sampled[["vehicle", "planned_start_s", "due_s"]].first()
    foretold = foretold.assign(**{name: sampled["arrival_s"].quantile(share) for name, share in shares.items()})
    foretold = foretold.assign(late_chance=sampled["is_late"].mean(), foretold_leave_s=sampled["leave_s"].mean())
    foretold["depart_s"] = foretold["vehicle"].map({tour.vehicle: tour.depart_s for tour in tours})
    happened = made[["order", "arrival_s", "departure_s"]].astype({"order": str}).drop_duplicates("order")
    happened.join(foretold, on="order", how="inner").to_parquet(build.folder / ROWS_FILE, index=False)
