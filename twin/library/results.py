"""What came of driving some plans, as tables, lines and figures."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import shapely

from twin import evaluation
from twin.errors import InputError
from twin.evaluation import COST_PARTS, Experiment
from twin.library.extras import axes, geo_frame
from twin.policies import Workload
from twin.routing import Plan
from twin.routing.wording import vehicle_name

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from matplotlib.axes import Axes


class Results:
    """`stops`, `routes` and `replans` are frames with the columns of the files of those names.

    `plans` holds each plan by name, with its unserved orders and the rules that it breaks. The figures need the extra
    `plot`. Each takes Matplotlib axes to draw on, or makes its own, and returns them.
    """

    def __init__(
        self, tables: evaluation.ResultTables, plans: Mapping[str, Plan], experiment: Experiment, workload: Workload
    ) -> None:
        self.stops, self.routes, self.replans = tables.first_draw().tables()
        self.plans = dict(plans)
        self._tables = tables
        self._tours = experiment.tours
        self._network = workload.sites.network
        self._skip_costs = {name: workload.skip_cost(plan) for name, plan in plans.items()}

    @property
    def summary(self) -> pd.DataFrame:
        """A mean day's figures over all draws, by policy and evaluator, with the number of `unserved` orders."""
        figures = evaluation.policy_figures(self._tables, self._skip_costs)
        unserved = [len(self.plans[name].unserved) for name in figures["policy"]]
        return figures.assign(unserved=unserved).set_index(["policy", "evaluator"])

    def lines(self) -> "GeoDataFrame":
        """A line for each planned route, with `policy`, `vehicle`, `stops` and `distance_m`. It needs the extra `geo`.

        >>> results.lines().to_file("routes.gpkg")
        """
        tours = [tour for tours in self._tours.values() for tour in tours]
        rows = [
            (
                tour.policy,
                tour.vehicle,
                sum(bool(call.stop) for call in tour.calls),
                sum(leg.length_m for leg in tour.legs),
            )
            for tour in tours
        ]
        lines = [shapely.linestrings(np.concatenate(evaluation.legs_lonlat(tour))) for tour in tours]
        return geo_frame(pd.DataFrame(rows, columns=["policy", "vehicle", "stops", "distance_m"]), lines)

    def plot_costs(self, ax: "Axes | None" = None) -> "Axes":
        """Draw what each plan's mean day costs, part by part.

        >>> results.plot_costs().figure.savefig("costs.pdf")
        """
        routes = self._judged().routes
        parts = routes.groupby(["policy", "day", "draw"], sort=False)[list(COST_PARTS.values())].sum()
        parts = parts.groupby("policy", sort=False).mean().assign(skipped_cost=pd.Series(self._skip_costs))
        parts = parts.loc[::-1, parts.any()].rename(columns=lambda part: part.removesuffix("_cost"))
        ax = parts.rename(self._label).plot.barh(stacked=True, ax=axes(ax), xlabel="Cost of a mean day", ylabel="")
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        return ax

    def plot_lateness(self, ax: "Axes | None" = None) -> "Axes":
        """Draw, for each plan, the share of stops that are late by more than so many minutes."""
        ax = axes(ax)
        for name, stops in self._judged().stops.groupby("policy", sort=False):
            late_min = np.sort(evaluation.overdue_s(stops).fillna(np.inf)) / 60  # a stop not made is late for ever
            steps_min = np.unique(np.append(late_min[np.isfinite(late_min)], 0))
            shares = 1 - np.searchsorted(late_min, steps_min, side="right") / len(late_min)
            ax.step(steps_min, 100 * shares, where="post", label=self._label(str(name)))
        ax.set(xlabel="Lateness (min)", ylabel="Stops that are later (%)", xlim=0, ylim=0)
        ax.legend(frameon=False)
        return ax

    def plot_routes(self, policy: str, ax: "Axes | None" = None) -> "Axes":
        """Draw one plan's routes and stops on the streets, in kilometres from the middle of the map."""
        if policy not in self._tours:
            raise InputError(f'policy: there is no plan "{policy}"; use one of {", ".join(self._tours)}')
        ax, network = axes(ax), self._network
        for tour in self._tours[policy]:
            legs_km = [network.to_metres(leg) / 1000 for leg in evaluation.legs_lonlat(tour)]
            [line] = ax.plot(*np.concatenate(legs_km).T, linewidth=1.2, label=vehicle_name(tour.van.name, tour.vehicle))
            ax.plot(*np.array([leg[-1] for leg in legs_km[:-1]]).T, "o", markersize=3, color=line.get_color())
            ax.plot(*legs_km[0][0], "ks", markersize=6)
        streets_km = np.insert(
            network.to_metres(network.shape_lonlat) / 1000,
            np.flatnonzero(np.diff(network.shape_link)) + 1,
            np.nan,
            axis=0,
        )
        ax.set(xlabel="East (km)", ylabel="North (km)", aspect="equal", xlim=ax.get_xlim(), ylim=ax.get_ylim())
        ax.plot(*streets_km.T, color="0.85", linewidth=0.5, zorder=0)
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        return ax

    def _judged(self) -> evaluation.ResultTables:
        """By the most detailed evaluator that drove the plans."""
        if not (evaluators := set(self.routes["evaluator"])):
            raise InputError("there is nothing to draw, since no plan has a route")
        return self._tables.of(next((name for name in ("sumo", "simpy") if name in evaluators), "sampled"))

    def _label(self, policy: str) -> str:
        unserved = len(self.plans[policy].unserved)
        return policy.replace("$", r"\$") + f" ({unserved} unserved)" * bool(unserved)
