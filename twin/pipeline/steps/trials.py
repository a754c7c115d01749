"""Driving the plans: in SimPy on test days and sampled days, and in SUMO on test days."""

from pathlib import Path

import pandas as pd
import xarray as xr

from twin import evaluation
from twin.cube import Alignment
from twin.evaluation import Log, Results, Roster, Trial
from twin.evaluation.fast import Roads
from twin.evaluation.sampling import Sampling
from twin.files import read_json, write_json
from twin.pipeline.progress import share_of_day
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.city import read_day
from twin.traffic import City, Day


def _read_results(folder: Path) -> Results:
    return Results(pd.read_parquet(folder / "stops.parquet"), pd.read_parquet(folder / "routes.parquet"))


@stored("simpy", "Driving plans in SimPy", read=_read_results)
def drive_fast(
    build: Build,
    trial: Trial,
    test_days: list[Path],
    first_day: int,
    cube: xr.Dataset,
    alignment: Alignment | None,
    sampling: Sampling,
    level: float,
    sampled_days: int,
    draws: int,
) -> None:
    """The results of the evaluators `simpy` and `sampled`."""

    def roads_of(day: Path) -> Roads:
        slot_s = read_day(day).times.slot_s
        return evaluation.roads_of(alignment.test_day_s(slot_s) if alignment else slot_s)

    logs = (evaluation.drive(trial.test_roster(index, draws), roads_of(day)) for index, day in enumerate(test_days))
    tested = trial.tabulate("simpy", logs, first_day)
    results = evaluation.join([tested, trial.sample(trial.sampler(cube, sampling, level), sampled_days, build.report)])
    results.stops.to_parquet(build.folder / "stops.parquet")
    results.routes.to_parquet(build.folder / "routes.parquet")


@view
def roster_of(trial: Trial, test_day: int, draws: int) -> Roster:
    return trial.test_roster(test_day, draws)


@stored("replay", "Replaying plans in SUMO", side_by_side=True)
def replay(build: Build, city: City, day: Day, rosters: list[Roster], alignment: Alignment | None) -> None:
    driven = evaluation.replay(rosters, city, day, lambda now_s: build.report(share_of_day(now_s)), alignment)
    for index, logs in enumerate(driven):
        write_json(build.folder / f"logs-{index}.json", [log.record() for log in logs])


@view
def read_logs(replayed: Path, index: int, roster: Roster) -> list[Log]:
    """Those of the roster with this index among the replay's."""
    records = zip(roster.tours, read_json(replayed / f"logs-{index}.json"), strict=True)
    return [Log(tour, **record) for tour, record in records]


@view
def with_replays(fast: Results, trial: Trial, days: list[list[Log]], first_day: int) -> Results:
    """The results of `simpy`, `sumo` and `sampled`, in that order."""
    return evaluation.join([fast.of("simpy"), trial.tabulate("sumo", days, first_day), fast.of("sampled")])
