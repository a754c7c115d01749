"""The figures of docs/benchmarks.md on quick days, the tide and reaction.

python benchmarks/quick_days.py fidelity --data DATA --run DIR    (or tide, bridge, day)

DIR keeps what is computed, and may be the --out folder of a run of the same city.
"""

import argparse
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from order_sets import changed

from twin import traffic
from twin.cli.progress import TerminalProgress
from twin.clock import DAY_S, HOUR_S
from twin.pipeline import Graph, Store, wire_graph
from twin.pipeline.steps.demand import matched, read_day
from twin.scenario import load_scenario
from twin.scenario.traffic import RoadworkSettings
from twin.traffic import Day
from twin.trips import Sampled, TravelTimes, Trips

TRIPS, DAYS = 1000, 100
BRIDGE = "Most Dębnicki"


def graph_of(file: Path, **keys: object) -> Graph:
    """With these keys of its traffic changed."""
    return wire_graph(changed(load_scenario(file), traffic=keys))


def fidelity(data: Path, store: Store) -> None:
    """The same random trips, in each hour, through the days sampled from a cube of full days and one of quick days."""
    graphs = {name: graph_of(data / "krakow/working-day.toml", fidelity=name) for name in ("full", "quick")}
    cubes = {name: store.get(graph.city.days.cube) for name, graph in graphs.items()}
    network, rng = store.get(graphs["full"].city.network), np.random.default_rng(0)
    ends = network.to_lonlat(network.middles_m[rng.choice(np.flatnonzero(network.connected), 2 * TRIPS)])
    table = pd.DataFrame(ends.reshape(-1, 4), columns=["from_lon", "from_lat", "to_lon", "to_lat"])
    table = pd.concat([table.assign(depart_s=(hour + rng.random(TRIPS)) * HOUR_S) for hour in range(24)])
    usual_s = sum((cube["mean_s"] - cube["turn_s"]).to_numpy() for cube in cubes.values()) / 2
    routed, figures = Trips.placed(network, table).routed(usual_s, network.turn_delay_s), {}
    for name, cube in cubes.items():
        time_s, scatter_s = TravelTimes.of(network, cube, Sampled(DAYS, 1, 0)).day_times(routed, DAYS)
        by_trip = pd.DataFrame({"mean_s": time_s.mean(axis=1), "sd_s": np.sqrt(time_s.var(axis=1) + scatter_s**2)})
        figures[name] = by_trip.groupby(routed.depart_s // HOUR_S).mean()
    change = 100 * (figures["quick"] / figures["full"] - 1)
    print(figures["full"].join(change.add_suffix(" change %")).round(1).to_string())
    print("06:00-21:00:", (100 * (figures["quick"][6:21].mean() / figures["full"][6:21].mean() - 1)).round(1).to_dict())


def tide(data: Path, store: Store) -> None:
    """Fit to Manhattan's counts of 15:00-18:00, and simulate the morning's. Every other site set the tide's size."""
    graph = graph_of(data / "manhattan/scenario.toml")
    city, counts = store.get(graph.city.traffic.model), matched(store.get(graph.city.traffic.counts))
    network, pool, sites = city.network, city.demand.routes, np.unique(counts["link_index"])
    afternoon = counts[counts["start_s"].between(15 * HOUR_S, 17 * HOUR_S)].assign(use="fit")
    morning = counts[counts["start_s"].between(6 * HOUR_S, 9 * HOUR_S)]
    for inwardness in (None, traffic.inwardness(network, traffic.find_trip_ends(network, None), pool)):
        demand = traffic.fit_demand(
            network, pool, graph.inputs.profile, afternoon, saturation=0.82, inwardness=inwardness
        )
        window_s = (5.5 * HOUR_S, 10 * HOUR_S)
        day = traffic.simulate_day(replace(city, demand=demand), Day(1), counted_links=sites, window_s=window_s)
        geh = traffic.score_counts(morning, day)["geh"]
        for name, own in (
            ("all sites", geh),
            ("the other half", geh[morning["link_index"].isin(sites[1::2]).to_numpy()]),
        ):
            shares = f"GEH < 5 on {(own < 5).mean():.1%}, < 10 on {(own < 10).mean():.1%}, mean {own.mean():.2f}"
            print(f"{'without' if inwardness is None else 'with'} the tide, {name}: {shares}")


def bridge(data: Path, store: Store) -> None:
    """Close a bridge for a full test day, and count the timed vehicles on each bridge."""
    closed = (RoadworkSettings(road=BRIDGE, start=0, end=DAY_S),)
    for name, roadwork in (("open", ()), ("closed", closed)):
        graph = graph_of(data / "krakow/working-day.toml", roadwork=roadwork, fidelity="full")
        network, day = store.get(graph.city.network), read_day(store.get(graph.city.days.test_days[0]))
        passages, bridges = (
            day.times.passages.sum(axis=0),
            sorted({own for own in network.name if own.startswith("Most ")}),
        )
        print(name, day.totals, {str(own): int(passages[network.name == own].max()) for own in bridges})


def day(data: Path, store: Store) -> None:
    """The processor's time for a typical day in Manhattan."""
    city, before_s = store.get(graph_of(data / "manhattan/scenario.toml").city.traffic.model), sum(os.times()[:4])
    print(traffic.simulate_day(city, Day(1)).totals, f"{sum(os.times()[:4]) - before_s:.0f} s")


def main() -> None:
    parts = {part.__name__: part for part in (fidelity, tide, bridge, day)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds krakow and manhattan")
    parser.add_argument("--run", type=Path, required=True)
    given = parser.parse_args()
    parts[given.part](given.data, Store(given.run / "cache", workers=1, progress=TerminalProgress()))


if __name__ == "__main__":
    main()
