"""Which depot? The map is screened with the plans that are known, and the best sites are planned in full.

Routes suit the depot that they were planned for. So the first sites lie well apart, and the map is screened again
with the routes of each.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from twin.campaign.kinds.cell import ROWS_FILE
from twin.campaign.period.options import Option
from twin.campaign.period.site_screen import screen_sites
from twin.campaign.period.trials import Cell, Difference, Trial, Trials, against, compare
from twin.pipeline import Step
from twin.pipeline.step import part_of

_PLANS = 80  # so the fewer the dates, the more sites are tried
_FEWEST_SITES, _MOST_SITES = 4, 20
_APART_SQUARES = 4.9, 0.9  # by round: the later sites may close in


class Site(NamedTuple):
    letter: str
    street: str
    lon: float
    lat: float
    trial: Trial
    difference: Difference  # from the present depot


class DepotSearch(NamedTuple):
    squares: pd.DataFrame  # as `screen_sites` gives them
    sites: list[Site]  # the best first


def sites_by_round(turns: int) -> tuple[int, int]:
    sites = min(max(_PLANS // turns, _FEWEST_SITES), _MOST_SITES)
    return sites // 2, sites - sites // 2


def search_depots(trials: Trials, present: Trial) -> DepotSearch:
    tried, chosen, squares = [present], list[dict[str, Any]](), pd.DataFrame()
    for count, apart in zip(sites_by_round(len(present.folders)), _APART_SQUARES, strict=True):
        if (squares := screened(trials, tried)).empty:
            break
        fresh = list(_best_apart(squares, chosen, count, apart))
        letters = ascii_uppercase[len(chosen) :]
        tried += trials.plan(
            [at_site(present.option, site, letter) for site, letter in zip(fresh, letters, strict=False)]
        )
        chosen += fresh
    sites = [
        Site(letter, site["street"], site["lon"], site["lat"], trial, compared)
        for letter, site, trial in zip(ascii_uppercase, chosen, tried[1:], strict=False)
        if (compared := compare(trial, present)) and trial.folders.keys() == present.folders.keys()
    ]
    sites.sort(key=lambda site: (site.trial.rows["unserved"].sum(), site.difference.cost.difference))
    return DepotSearch(squares, sites)


def at_site(option: Option, site: dict[str, Any], letter: str) -> Option:
    """The first depot moves there, with all the vans that start from it. Orders may still call it by its name."""
    depot = option.scenario.fleet.places[0]
    moved = {"lon": site["lon"], "lat": site["lat"], "name": depot.name, "address": depot.address}

    def move(fleet: dict[str, Any]) -> None:
        for vans in (fleet, *fleet.get("type", ())):
            if isinstance(vans.get("depot"), dict) and type(depot)(**vans["depot"]) == depot:
                vans["depot"] = moved

    return option.with_fleet(", ".join(filter(None, [f"Site {letter}", site["street"]])), move)


def screened(trials: Trials, tried: Sequence[Trial]) -> pd.DataFrame:
    """The squares of the map, each with the least that the routes of any of these trials would cost from there.

    That is counted from the cost of the first trial, which is the present depot's.
    """
    option, turn = tried[0].option, next(iter(tried[0].folders))

    def wire(trial: Trial) -> Step:
        facts = [own for _, own in trial.facts()]
        ends = sorted(trip for own in facts for trip in own["trip_ends"])
        steps = trials.wiring.date(option, turn)
        times, costs = steps.city.times, part_of(steps.work.prices, "path_costs")
        terms = costs, option.scenario.fleet.span_s, ends, len(facts), facts[0]["depot_link"]
        return screen_sites(times.network, times.cube, *terms)

    added = {trial: own.cost.difference for trial, own in against(tried[0], tried)}
    folders = trials.compute([Cell(trial.option, turn, partial(wire, trial)) for trial in added])
    screens = [
        pd.read_parquet(folder / ROWS_FILE).assign(estimate=lambda own, cost=cost: own["estimate"] + cost)
        for folder, cost in zip(folders, added.values(), strict=True)
        if folder
    ]
    if not screens:
        return pd.DataFrame()
    return pd.concat(screens, ignore_index=True).sort_values("estimate", kind="stable").drop_duplicates("link")


def _best_apart(
    squares: pd.DataFrame, chosen: list[dict[str, Any]], count: int, apart_squares: float
) -> Iterator[dict[str, Any]]:
    taken = list(chosen)
    for site in squares.sort_values("estimate", kind="stable").to_dict("records"):
        away_m = (np.hypot(site["east_m"] - own["east_m"], site["north_m"] - own["north_m"]) for own in taken)
        if len(taken) < len(chosen) + count and min(away_m, default=np.inf) >= apart_squares * site["side_m"]:
            taken.append(site)
            yield site
