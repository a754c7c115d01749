"""Paid days on sets of Kraków's shops, and how their results are compared. Methods are developed on draws from 100."""

import argparse
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from twin.campaign.orders import Recipe, generate_orders
from twin.comparison import paired_difference
from twin.cores import core_count
from twin.evaluation import ResultTables
from twin.pipeline import Graph, Progress, Store, wire_graph
from twin.pipeline.graph import wire_replays
from twin.routing.screening import impossible_orders
from twin.scenario import Scenario, load_scenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.settings import PolicySettings
from twin.tables import write_csv

VANS = 14  # so that no plan has to leave an order out


def arguments(description: str, parts: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds krakow/")
    parser.add_argument("--run", type=Path, required=True, help="a results folder, whose cache is used and filled")
    parser.add_argument("--first-draw", type=int, default=1, help="of the sets; from 100, the test days stay unseen")
    parser.add_argument("--only", nargs="+", metavar="SET", help="such as 90-shops-1-h")
    return parser.parse_args()


def store_of(given: argparse.Namespace) -> Store:
    return Store(given.run / "cache", workers=core_count(), progress=Progress())


def order_sets(given: argparse.Namespace, shops: Sequence[int], windows_h: Sequence[int]) -> dict[str, Scenario]:
    """working-day.toml with other orders, by the name of each set."""
    base, sets = changed(load_scenario(given.data / "krakow/working-day.toml"), fleet={"vehicles": VANS}), {}
    network = store_of(given).get(wire_graph(base).city.network)
    for draw, (count, hours) in enumerate(itertools.product(shops, windows_h), start=given.first_draw):
        if given.only and f"{count}-shops-{hours}-h" not in given.only:
            continue
        recipe = Recipe(customers=count, window_min=(60 * hours,))
        recipe = recipe.model_copy(update={"places": given.data / "krakow/shops.csv"})
        file = given.run / "order-sets" / f"{draw}-{count}-shops-{hours}-h.csv"
        orders, drawn = generate_orders(recipe, network, base.fleet.hours, draw), file.with_suffix(".drawn.csv")
        write_csv(orders, drawn)
        out_of_reach = _out_of_reach(changed(base, orders={"file": drawn}), store_of(given))
        write_csv(orders[~orders["id"].isin(out_of_reach)], file)
        sets[f"{count}-shops-{hours}-h"] = changed(base, orders={"file": file})
    return sets


def _out_of_reach(scenario: Scenario, store: Store) -> list[str]:
    """The orders whose streets are closed for so much of their window that a cautious plan cannot serve them."""
    graph = wire_graph(changed(scenario, [PolicySettings(name="cautious", kind="padded", factor=1.3)]))
    problem = store.get(graph.policies["cautious"].dispatcher).problem
    return [problem.stops[index].id for index in impossible_orders(problem)]


def changed(scenario: Scenario, policy: Sequence[Any] = (), **sections: dict[str, Any]) -> Scenario:
    """With these policies, and with these keys in these sections."""
    update = {name: getattr(scenario, name).model_copy(update=keys) for name, keys in sections.items()}
    if fleet := update.get("fleet"):  # without the types that it has worked out
        update["fleet"] = FleetSettings.model_construct(**fleet.pick(*fleet.model_fields_set))
    return scenario.model_copy(update=update | {"policy": tuple(policy) or scenario.policy})


def judged(graphs: Sequence[Graph], store: Store, given: argparse.Namespace) -> list[ResultTables]:
    """All plans share one run of each test day in SUMO. Sets for development meet sampled days instead."""
    if given.first_draw >= 100:
        return [store.get(graph.evaluation.fast_results).of("sampled") for graph in graphs]
    logs = wire_replays(graphs[0].city, [graph.evaluation.replications for graph in graphs])
    store.complete(need for day in logs[0] for need in day.needs)
    return [
        store.get(graph.evaluation.experiment).tabulate("sumo", map(store.get, days))
        for graph, days in zip(graphs, logs, strict=True)
    ]


def change(days: pd.DataFrame, figure: str, policy: str, baseline: str) -> str:
    """In per cent of the baseline, with a campaign's interval: all sets meet the same days.

    For costs, each set counts in per cent of its own. Some have next to no lateness, so other figures are pooled.
    """
    ours, theirs = (
        days[days["policy"] == name].pivot(index="set", columns="day", values=figure).to_numpy()
        for name in (policy, baseline)
    )
    unit = theirs.mean(axis=1, keepdims=True) if figure == "cost" else theirs.mean()
    paired = paired_difference(ours / unit, theirs / unit).model_dump()
    mean, low, high = (100 * paired[key] for key in ("difference", "low", "high"))
    return f"{mean:+.1f} % ({low:+.1f} to {high:+.1f})"
