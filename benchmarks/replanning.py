"""What re-planning is worth on six paid days in Kraków, judged in SUMO. docs/benchmarks.md gives the figures.

python benchmarks/replanning.py compare --data DATA --run DIR    (or speed)

`compare` keeps each finished test day in DIR, and several processes may share the work.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from filelock import FileLock, Timeout
from order_sets import VANS, arguments, change, changed, order_sets, store_of

from twin import evaluation, routing
from twin.clock import format_clock, parse_clock
from twin.evaluation import Replication
from twin.pipeline import Graph, Store, wire_graph
from twin.pipeline.steps.demand import read_day
from twin.policies import Replanner
from twin.policies.sampled_legs import paths_from
from twin.scenario import Scenario
from twin.scenario.settings import BreakdownSettings, PolicySettings
from twin.tables import write_csv
from twin.traffic import SLOT_S

SHOPS, WINDOWS_H = (60, 120), (1, 2, 4)
RELOAD_MIN = 20
LATER_SHARE, NOTICE_S = 0.2, (3600, 3 * 3600)  # of the orders; how long before its window each becomes known
BREAKDOWN = BreakdownSettings(vehicle=1, at=11 * 3600, minutes=120)
FIXED = PolicySettings(name="fixed", kind="stochastic")
LIVE = PolicySettings(name="live", kind="stochastic", replan=True)
SEER_ITERATIONS_PER_SHOP = 1000
PERIOD_SLOTS = 6
# The case whose all-knowing plan stands beside each. One who foresees a breakdown sends another van.
FORESEEN = {"ordinary": "ordinary", "new orders": "orders known", "breakdown": "ordinary"}
FIGURES = ["cost", "late_s", "duty_s", "distance_m", "van_cost", "hard_miss", "replans", "changed"]


def cases(scenario: Scenario) -> dict[str, Scenario]:
    """In "orders known", the morning knows of the later orders, whose goods are still ready only then."""
    scenario = changed(scenario, [FIXED, LIVE], fleet={"reload_min": RELOAD_MIN})
    file = scenario.orders.file
    orders = pd.read_csv(file)
    random = np.random.default_rng(len(orders))
    known_s = orders["window_start"].map(parse_clock) - random.uniform(*NOTICE_S, len(orders))
    later = random.choice(
        np.flatnonzero(known_s > scenario.fleet.span_s[0] + 3600), round(LATER_SHARE * len(orders)), False
    )
    known_at = known_s.clip(lower=0).map(format_clock).where(orders.index.isin(later), "")
    files = {column: file.with_stem(f"{file.stem}-{column}") for column in ("known_at", "goods_ready")}
    for column, own in files.items():  # in the order in which they become known, so that both meet the same draws
        write_csv(orders.assign(**{column: known_at}).sort_values(column, kind="stable"), own)
    return {
        "ordinary": scenario,
        "breakdown": changed(scenario, evaluation={"breakdown": (BREAKDOWN,)}),
        "new orders": changed(scenario, orders={"file": files["known_at"]}),
        "orders known": changed(scenario, [FIXED], orders={"file": files["goods_ready"]}),
    }


def foreseen(graph: Graph, store: Store, index: int) -> Replication:
    """A plan for one test day, by a planner that knows its orders, link times, service times and luck."""
    replication, dispatcher = (
        store.get(graph.evaluation.replications[index]),
        store.get(graph.policies[FIXED.name].dispatcher),
    )
    own = [own for tour in replication.tours for own in zip(tour.calls, tour.residuals, strict=False) if own[0].stop]
    service_s, luck = {call.stop.id: call.service_s for call, _ in own}, {call.stop.place: score for call, score in own}
    workload, [legs], slot_s = (
        dispatcher.workload,
        dispatcher.legs,
        read_day(store.get(graph.city.days.test_days[index])).times.slot_s,
    )
    first, last = (int(side_s // SLOT_S) for side_s in workload.sites.hours_s)
    by_period_s = slot_s[first:last].reshape(-1, PERIOD_SLOTS, slot_s.shape[1]).mean(axis=1)
    starts_s = SLOT_S * np.arange(first, last, PERIOD_SLOTS, dtype=float)
    paths = (paths_from(workload.sites.travels[0], legs, origin) for origin in range(len(legs.time_s)))
    time_s = np.stack([by_period_s @ shares.T + turn_s for shares, turn_s in paths], axis=1)
    at_m, scores = (
        workload.sites.network.middles_m[workload.sites.positions.link],
        [luck.get(n, 0) for n in range(len(legs.time_s))],
    )
    for own_s, start_s in zip(time_s, starts_s, strict=True):
        own_s *= replication.pace.shared((at_m[:, None] + at_m) / 2, np.array(start_s))
        own_s *= replication.pace.spread.residual(
            np.nan_to_num(legs.distance_m, posinf=0), np.array(start_s), np.array(scores)
        )
    stops = tuple(replace(stop, service_s=service_s[stop.id]) for stop in workload.stops)
    [usual], (walk_s, on_foot) = dispatcher.problem.travels, workload.walking(0, legs)
    time_s = np.where(usual.has_path(), time_s.clip(min=0) + walk_s, np.inf)
    time_s[:, *on_foot] = usual.time_s[on_foot]
    travel = routing.Travel(time_s[0], usual.distance_m, time_s[1:])
    problem = replace(dispatcher.problem, travels=(travel,), stops=stops, changes_s=tuple(starts_s[1:]))
    services_s = np.array([[stop.service_s] for stop in stops])
    the_day = routing.Uncertainty(np.ones((1, *legs.time_s.shape, 1)), services_s, 1)
    plan = routing.solve(problem, the_day, iterations=SEER_ITERATIONS_PER_SHOP * len(stops))
    tours = workload.experiment(
        {"all-knowing": workload.completed(plan, [legs])},
        store.get(graph.work.execution),
        store.get(graph.work.prices).unit_costs,
        0,
    ).tours
    return replace(replication, tours=list(map(replication.with_chance, tours["all-knowing"])))


def totals(graph: Graph, store: Store, journals: list[evaluation.Journal], first_day: int) -> pd.DataFrame:
    results = evaluation.tabulate(
        "judge", enumerate(journals, first_day), store.get(graph.evaluation.replications[0]).until_s
    )
    replans = results.replans.assign(replans=1, changed=results.replans["moved"] + results.replans["reordered"])
    counts = replans.groupby(["policy", "day"])[["replans", "changed"]].sum()
    return evaluation.day_totals(results, {}).join(counts, on=["policy", "day"]).fillna(0)


def driven_in_sumo(graphs: dict[tuple[str, str], Graph], store: Store, index: int) -> pd.DataFrame:
    """All plans share one run of the test day."""
    replications = [(key, store.get(graph.evaluation.replications[index])) for key, graph in graphs.items()]
    seers = {
        key: wire_graph(changed(own.scenario, [FIXED])) for key, own in graphs.items() if key[1] in FORESEEN.values()
    }
    replications += [(key, foreseen(graph, store, index)) for key, graph in seers.items()]
    graph = next(iter(graphs.values()))
    journals = evaluation.replay(
        [own for _, own in replications],
        store.get(graph.city.traffic.model),
        store.get(graph.city.days.test_draws[index]),
    )
    tables = (totals(graph, store, [journal], index) for journal in journals)
    return pd.concat(
        table.assign(set=name, case=case) for table, ((name, case), _) in zip(tables, replications, strict=True)
    )


def tested(graphs: dict[tuple[str, str], Graph], store: Store, given: argparse.Namespace) -> Iterator[pd.DataFrame]:
    days = next(iter(graphs.values())).scenario.traffic.test_days
    files = [given.run / "replanning" / f"day-{n}.csv" for n in range(days)]
    files[0].parent.mkdir(exist_ok=True)
    for patience_s in (0, -1):
        for index, file in enumerate(files):
            with suppress(Timeout), FileLock(file.with_suffix(".lock"), timeout=patience_s):
                if not file.exists():
                    write_csv(driven_in_sumo(graphs, store, index), file)
    return map(pd.read_csv, files)


def sampled(graphs: dict[tuple[str, str], Graph], store: Store) -> Iterator[pd.DataFrame]:
    """For development, which leaves the test days unseen."""
    for (name, case), graph in graphs.items():
        experiment = store.get(graph.evaluation.experiment)
        with store.get(graph.city.times.cube) as cube:
            sampler = experiment.sampler(cube, "correlated", 1)
        journals = [evaluation.drive(experiment.tuning_replication(day), sampler.roads(day)) for day in range(12)]
        yield totals(graph, store, journals, 0).assign(set=name, case=case)


def compare(sets: dict[str, Scenario], store: Store, given: argparse.Namespace) -> None:
    graphs = {(name, case): wire_graph(own) for name, scenario in sets.items() for case, own in cases(scenario).items()}
    every = pd.concat(sampled(graphs, store) if given.first_draw >= 100 else tested(graphs, store, given))
    known = every[(every["case"] == "orders known") & (every["policy"] == FIXED.name)].assign(policy="orders known")
    for case, like in FORESEEN.items():
        own = every[(every["case"] == case) & (every["policy"] != "all-knowing")]
        seer = every[(every["case"] == like) & (every["policy"] == "all-knowing")]
        days = pd.concat([own, *[known] * (case == "new orders"), seer])
        print(f"\n{case}\n{days.groupby('policy', sort=False)[FIGURES].mean().round(1).to_string()}")
        for policy in days["policy"].unique()[1:]:
            print(
                f"{policy} against fixed:", *(f"{own} {change(days, own, policy, FIXED.name)}" for own in FIGURES[:2])
            )
        print(days.pivot_table("cost", "set", "policy", sort=False).round().to_string())


def speed(sets: dict[str, Scenario], store: Store, given: argparse.Namespace) -> None:
    """Of each answer in ten sampled days, and of `twin replan` early in a day that is half an hour behind."""
    [scenario] = sets.values()
    graph, times_s, answer = wire_graph(cases(scenario)["ordinary"]), [], Replanner.answer

    def timed(dispatcher: Replanner, situation: evaluation.Situation) -> evaluation.Answer:
        started_s = time.perf_counter()
        result = answer(dispatcher, situation)
        times_s.append(time.perf_counter() - started_s)
        return result

    experiment, Replanner.answer = store.get(graph.evaluation.experiment), timed
    with store.get(graph.city.times.cube) as cube:
        experiment.sample(experiment.sampler(cube, "correlated", 1), 10)
    print(
        f"{len(times_s)} answers: median {np.median(times_s):.2f} s, longest after the first {max(times_s[1:]):.2f} s"
    )
    text = (given.data / "krakow/working-day.toml").read_text(encoding="utf-8").partition("[[policy]]")[0]
    text = text.replace("orders-120.csv", scenario.orders.file.absolute().as_posix()).replace(
        "vehicles = 8", f"vehicles = {VANS}\nreload_min = {RELOAD_MIN}"
    )
    for name in ("centre.osm.gz", "counts.csv"):
        text = text.replace(f'"{name}"', f'"{(given.data / "krakow" / name).absolute().as_posix()}"')
    (file := given.run / "replanning.toml").write_text(
        f'{text}[[policy]]\nname = "fixed"\nkind = "stochastic"\n', "utf-8"
    )
    firsts = sorted(
        (tour.calls[0].planned_start_s, tour.vehicle, tour.calls[0].stop.id) for tour in experiment.tours["fixed"]
    )
    start_s, vehicle, order = firsts[0]
    row = {
        "vehicle": vehicle,
        "order": order,
        "arrival": format_clock(start_s),
        "departure": format_clock(start_s + 2400),
    }
    write_csv(pd.DataFrame([row]), progress := given.run / "progress.csv")
    twin = [sys.executable, "-m", "twin"]
    subprocess.run([*twin, "plan", file, "--out", given.run], check=True, capture_output=True)
    started_s, options = time.perf_counter(), ["--policy", "fixed", "--progress", progress, "--now", row["departure"]]
    subprocess.run([*twin, "replan", file, "--out", given.run, *options], check=True)
    print(f"twin replan: {time.perf_counter() - started_s:.1f} s")


def main() -> None:
    given = arguments(__doc__, ["compare", "speed"])
    sets = order_sets(given, SHOPS, WINDOWS_H) if given.part == "compare" else order_sets(given, [150], [2])
    {"compare": compare, "speed": speed}[given.part](sets, store_of(given), given)


if __name__ == "__main__":
    main()
