"""Our search beside VROOM at its highest effort, on the same VROOM files. We get the time that VROOM took, on one core.

python benchmarks/routing_vroom.py generated
python benchmarks/routing_vroom.py lilim --data DATA
"""

import argparse
import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from routing_instances import published, road_matrices
from routing_peers import vroom_solution

from twin.routing import Problem, Stop
from twin.routing.vroom import solution_content, solve_vroom, translate
from twin.routing.vroom.documents import VroomDocument

Content = dict[str, Any]

_SCALE = 1000  # VROOM takes whole numbers
_VEHICLE_COST = 10_000 * _SCALE  # more than a plan's distance, within VROOM's 32 bits


def generated(tasks: int, seed: int) -> Content:
    """Two depots, two sizes of vehicle, a lunch break, skills, and one or two windows. Some tasks are shipments."""
    random, hour = np.random.default_rng(seed), 3600
    time_s, _ = road_matrices(random, tasks + 1)

    def task(number: int) -> Content:
        starts = sorted(random.choice([8, 10, 13, 15], random.integers(1, 3), replace=False).tolist())
        windows = [[start * hour, start * hour + 1800 * int(random.integers(2, 4))] for start in starts]
        service = 60 * int(random.integers(3, 12))
        return {"id": number, "location_index": number, "service": service, "time_windows": windows}

    def terms() -> Content:
        return {"skills": [int(random.integers(1, 3))] if random.random() < 0.3 else []}

    def shipment(number: int) -> Content:
        ends = {"pickup": task(number) | {"time_windows": [[7 * hour, 12 * hour]]}, "delivery": task(number + 1)}
        return ends | terms() | {"amount": [int(random.integers(10, 90))]}

    first_shipment = 2 + 2 * (2 * tasks // 5)
    jobs = [task(n) | terms() | {"delivery": [int(random.integers(10, 90))]} for n in range(2, first_shipment)]
    vehicles = [
        {"id": n, "start_index": n % 2, "end_index": n % 2, "skills": [[1], [2], [1, 2]][n % 3]}
        | {"capacity": [1500 if n % 3 == 2 else 900], "costs": {"fixed": 3000 if n % 3 == 2 else 1800}}
        | {"time_window": [7 * hour, 18 * hour]}
        | {"breaks": [{"id": 1, "service": 1800, "time_windows": [[11 * hour, 13 * hour]]}]}
        for n in range(tasks // 12 + 3)
    ]
    shipments = [shipment(number) for number in range(first_shipment, tasks + 1, 2)]
    matrices = {"car": {"durations": time_s.astype(int).tolist()}}
    return {"vehicles": vehicles, "jobs": jobs, "shipments": shipments, "matrices": matrices}


def from_lilim(problem: Problem) -> Content:
    [van], [travel], stops = problem.fleet, problem.travels, {stop.id: stop for stop in problem.stops}

    def scaled(amounts: Any) -> Any:
        return np.round(_SCALE * np.array(amounts)).astype(int).tolist()

    def task(stop: Stop) -> Content:
        times = {"service": scaled(stop.service_s), "time_windows": [scaled(stop.hard_window_s)]}
        return {"id": stop.place, "location_index": stop.place} | times

    vehicle = {"start_index": 0, "end_index": 0, "capacity": [int(van.capacity[0])], "costs": {"fixed": _VEHICLE_COST}}
    return {
        "vehicles": [vehicle | {"id": n, "time_window": scaled(van.shift.hours_s)} for n in range(van.count)],
        "shipments": [
            {"pickup": task(stops[stop.source]), "delivery": task(stop), "amount": [int(stop.delivery[0])]}
            for stop in problem.stops
            if stop.source
        ],
        "matrices": {"car": {"durations": scaled(travel.time_s)}},
    }


def instances(name: str, data: Path, first_seed: int) -> Iterator[tuple[str, Content]]:
    if name == "lilim":
        return ((own, from_lilim(problem)) for own, problem, _ in published(data / "benchmarks/lilim"))
    sizes = enumerate((50, 50, 100, 100, 150, 150, 250, 250), start=first_seed)
    return ((f"{tasks}-tasks-{seed}", generated(tasks, seed)) for seed, tasks in sizes)


def our_solution(content: Content, seconds: float) -> Content:
    vroom = translate(VroomDocument.model_validate(content))
    return solution_content(vroom, solve_vroom(vroom, seconds=seconds, iterations=None, seed=1, workers=1))


def without(content: Content, unassigned: list[Content]) -> Content:
    left_out = {task["id"] for task in unassigned}
    jobs = [job for job in content.get("jobs", []) if job["id"] not in left_out]
    shipments = [each for each in content["shipments"] if each["pickup"]["id"] not in left_out]
    return content | {"jobs": jobs, "shipments": shipments}


def timed_vroom(content: Content) -> tuple[Content, float]:
    began_s = time.perf_counter()
    return vroom_solution(content), time.perf_counter() - began_s


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("set", choices=["generated", "lilim"])
    parser.add_argument("--data", type=Path, help="the folder that holds benchmarks/lilim/")
    parser.add_argument("--first-instance", type=int, default=100, help="of the generated set; develop below 100")
    options, gaps = parser.parse_args(), []
    problems = dict(instances(options.set, options.data, options.first_instance))
    our_solution(generated(10, 0), 0.1)  # compiles
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as peer:
        for (name, content), (theirs, seconds) in zip(
            problems.items(), peer.map(timed_vroom, problems.values()), strict=True
        ):
            sides = our_solution(content, seconds)["summary"], theirs["summary"]
            alike = sides[0]
            if theirs["unassigned"]:
                alike = our_solution(without(content, theirs["unassigned"]), seconds)["summary"]
            gaps.append(100 * (alike["cost"] / sides[1]["cost"] - 1) if not alike["unassigned"] else float("inf"))
            shown = (f"{key} {sides[0][key]} / {sides[1][key]}" for key in ("unassigned", "routes", "duration", "cost"))
            print(f"{name}, {seconds:.1f} s, ours / VROOM's:", ", ".join(shown), f"; {gaps[-1]:+.2f} %", flush=True)
    print(
        "our cost against VROOM's, for the tasks that it serves:",
        f"mean {mean(gaps):+.2f} %, from {min(gaps):+.2f} to {max(gaps):+.2f}",
    )


if __name__ == "__main__":
    main()
