"""The library's speed on an open city, and whether planner, matrix and estimate agree.

python benchmarks/library.py $TWIN_DATA/krakow/working-day.toml out/library

Times are CPU seconds of all threads: the first call, and the median of five more.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from twin import City, Twin
from twin.scenario import load_scenario

Value = TypeVar("Value")
SHORT_M = 1000


def timed(label: str, work: Callable[[], Value]) -> Value:
    taken_s = []
    for _ in range(6):
        began_s, value = time.process_time(), work()
        taken_s.append(time.process_time() - began_s)
    print(f"{label}: first {taken_s[0]:.2f} s, then {statistics.median(taken_s[1:]):.2f} s")
    return value


def agreement(project: Twin, city: City, points: pd.DataFrame, hour: int) -> None:
    """The windows and the shift make the planner time every leg in this hour."""
    window = f"{hour:02}:00-{hour:02}:59"
    # Only with a battery does a problem keep the driving apart from the walks to the doors.
    fleet = {"hours": window, "type": [{"name": "van", "vehicles": 8, "capacity": 100, "battery_kwh": 50}]}
    problem = city.instance(points.assign(window=window, service_min=0), fleet=fleet).problem("hourly")
    places = [stop.place for stop in problem.stops]
    matrix = city.matrix(points, depart=f"{hour:02}:25")
    pairs = points.add_prefix("from_").merge(points.add_prefix("to_"), how="cross").assign(depart=f"{hour:02}:25")
    pairs.drop(columns=["from_id", "to_id"]).to_csv(trips := project.out / "trips.csv", index=False)
    times_s = pd.DataFrame(
        {
            "planner": np.asarray(problem.travels[0].driving_s)[np.ix_(places, places)].ravel(),
            "with its walks": problem.travels[0].time_s[np.ix_(places, places)].ravel(),
            "matrix": matrix["mean_s"].to_numpy().ravel(),
            "estimate": project.estimate(trips)["mean_s"],
        }
    )
    is_trip = np.isfinite(times_s).all(axis=1) & (pairs["from_id"] != pairs["to_id"])
    is_short = matrix["distance_m"].to_numpy().ravel() < SHORT_M
    for label, chosen in (("all", is_trip), (f"under {SHORT_M} m", is_trip & is_short)):
        means = ", ".join(f"{name} {mean_s:.1f} s" for name, mean_s in times_s[chosen].mean().items())
        print(f"{hour:02}:00, {label} ({chosen.sum():,} trips): {means}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario")
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    project = Twin(arguments.scenario, arguments.out)
    if not (arguments.out / "city").is_dir():
        project.simulate()
    orders = pd.read_csv(load_scenario(arguments.scenario).orders.file)
    points = orders[["id", "lon", "lat"]][:100]

    city = timed("Opening the city", lambda: City.open(arguments.out))
    print(city)
    timed(f"{len(points)} × {len(points)} matrix", lambda: city.matrix(points))
    timed("The same with 200 days", lambda: city.matrix(points, days=200))
    day = city.instance(orders, planning={"iterations": 2000})
    plan = day.plan("hourly")
    stops = sum(len(route.stops) for route in plan.routes)
    timed(f"{stops} stops on 200 days", lambda: day.evaluate({"hourly": plan}, days=200))
    for hour in (8, 12, 16):
        agreement(project, city, points, hour)


if __name__ == "__main__":
    main()
