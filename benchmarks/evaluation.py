"""The figures of docs/benchmarks.md for the evaluators, on a scenario and the folder of its run."""

import argparse
import multiprocessing
import os
import time
from dataclasses import astuple, replace
from pathlib import Path

import numpy as np
import pandas as pd
from routing_peers import ortools_tours

from twin import evaluation, routing, traffic
from twin.files import scratch_folder
from twin.pipeline import Progress, Store, wire
from twin.scenario import Scenario, load_scenario
from twin.scenario.settings import PolicySettings

STOPS = 80
SAMPLED_DAYS = 1000
POLICIES = 20


def sampled(scenario: Scenario, store: Store, folder: Path) -> None:
    """Time many sampled days of one plan, from reading the cube to the finished tables."""
    orders, rng = pd.read_csv(scenario.orders.file, dtype=str), np.random.default_rng(0)
    orders = orders.iloc[np.arange(STOPS) % len(orders)].assign(id=range(STOPS), delivery=1, pickup=0)
    orders[["lon", "lat"]] = orders[["lon", "lat"]].to_numpy()[rng.permutation(STOPS)]
    orders.to_csv(folder / "orders.csv", index=False)
    changes = {
        "orders": scenario.orders.model_copy(update={"file": folder / "orders.csv"}),
        "policy": scenario.policy[:1],
    }
    steps = wire(scenario.model_copy(update=changes), store)
    [tours] = steps.plans.tours.values()
    started_s, cpu_s = time.perf_counter(), _cpu_s()
    links = np.concatenate([leg.links for tour in tours for leg in tour.legs])
    with steps.days.open_cube() as cube:
        sampler = evaluation.DaySampler(cube, links, "correlated", 1, seed=0)
    days = (evaluation.drive(tours, sampler.roads(day), until_s=steps.trials.until_s) for day in range(SAMPLED_DAYS))
    stops = steps.trials.tabulate("sampled", days).stops
    print(f"{len(stops):,} stops driven in {time.perf_counter() - started_s:.1f} s, {_cpu_s() - cpu_s:.1f} s of CPU")


def replay(scenario: Scenario, store: Store, folder: Path) -> None:
    """Plan with OR-Tools on the exported problem, replay that table as many policies, and time a plain day too."""
    problem = routing.read_problem(store.root.parent / "problems" / f"{scenario.policy[0].name}.json")
    # OR-Tools rounds costs, so they are given in seconds of driving; and its HiGHS must not meet ours.
    costs = routing.UnitCosts(*(cost / problem.unit_costs.time_s for cost in astuple(problem.unit_costs)))
    with multiprocessing.get_context("spawn").Pool(1) as peer:
        tours = peer.apply(ortools_tours, (replace(problem, unit_costs=costs), 10, 0))
    rows = [(van, problem.stops[index - 1].id) for van, tour in enumerate(tours, start=1) for index in tour]
    pd.DataFrame(rows, columns=["vehicle", "order"]).to_csv(folder / "ortools.csv", index=False)
    copies = range(POLICIES - len(scenario.policy))
    given = [PolicySettings(name=f"ortools-{copy}", kind="given", file=folder / "ortools.csv") for copy in copies]
    steps = wire(scenario.model_copy(update={"policy": (*scenario.policy, *given)}), store)
    tours, city, day = (
        [tour for tours in steps.plans.tours.values() for tour in tours],
        steps.city.city,
        steps.days.day("test", 0),
    )
    cpu_s = _cpu_s()
    logs = evaluation.replay(tours, city, day, until_s=steps.trials.until_s)
    replay_s = _cpu_s() - cpu_s
    traffic.simulate_day(city, day)
    plain_s = _cpu_s() - cpu_s - replay_s
    print(f"{POLICIES} policies, {len(tours)} vans: {replay_s:.0f} s of CPU; a plain day: {plain_s:.0f} s")
    figures = evaluation.policy_figures(steps.trials.tabulate("sumo", [logs]))
    print(figures[["policy", "missed_share", "drive_s", "late_s", "cost"]].head(len(scenario.policy) + 1).to_string())


def _cpu_s() -> float:
    return sum(os.times()[:4])  # SUMO's included


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["sampled", "replay"])
    parser.add_argument("scenario")
    parser.add_argument("--run", type=Path, required=True, help="the --out folder of twin run")
    given = parser.parse_args()
    store = Store(given.run / "cache", workers=1, progress=Progress())
    with scratch_folder() as folder:
        {"sampled": sampled, "replay": replay}[given.part](load_scenario(given.scenario), store, folder)


if __name__ == "__main__":
    main()
