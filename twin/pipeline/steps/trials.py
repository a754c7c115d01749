"""Driving the plans: in SimPy on test days and sampled days, and in SUMO on test days."""

from pathlib import Path

import pandas as pd
import xarray as xr

from twin import evaluation
from twin.cube import Alignment
from twin.evaluation import Journal, Results, Roster, Trial
from twin.evaluation.sampling import Sampling
from twin.files import read_json, write_json
from twin.pipeline.progress import share_of_day
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.city import read_day
from twin.traffic import City, Day

_TABLES = ("stops.parquet", "routes.parquet", "replans.parquet")


@view
def roster_of(trial: Trial, test_day: int, draws: int, day: Day) -> Roster:
    return trial.test_roster(test_day, draws, day.incidents)


@stored("simpy", "Driving plans in SimPy")
def drive_fast(
    build: Build,
    trial: Trial,
    test_days: list[Path],
    rosters: list[Roster],
    first_day: int,
    cube: xr.Dataset,
    alignment: Alignment | None,
    sampling: Sampling,
    level: float,
    sampled_days: int,
) -> None:
    """The results of the evaluators `simpy` and `sampled`, and the journal of each test day."""
    journals, days = list[Journal](), len(test_days) + sampled_days
    for index, (day, roster) in enumerate(zip(test_days, rosters, strict=True)):
        build.report(index / days)
        slot_s = read_day(day).times.slot_s
        journals.append(
            evaluation.drive(roster, evaluation.roads_of(alignment.test_day_s(slot_s) if alignment else slot_s))
        )
        write_json(build.folder / f"journal-{index}.json", journals[-1].record(roster))
    sampler = trial.sampler(cube, sampling, level)
    sampled = trial.sample(sampler, sampled_days, lambda share: build.report(1 - (1 - share) * sampled_days / days))
    results = evaluation.join([trial.tabulate("simpy", journals, first_day), sampled])
    for name, table in zip(_TABLES, results.tables(), strict=True):
        table.to_parquet(build.folder / name)


@view
def read_results(driven: Path) -> Results:
    return Results(*(pd.read_parquet(driven / name) for name in _TABLES))


@stored("replay", "Replaying plans in SUMO", side_by_side=True)
def replay(build: Build, city: City, day: Day, rosters: list[Roster], alignment: Alignment | None) -> None:
    journals = evaluation.replay(rosters, city, day, lambda now_s: build.report(share_of_day(now_s)), alignment)
    for index, (journal, roster) in enumerate(zip(journals, rosters, strict=True)):
        write_json(build.folder / f"journal-{index}.json", journal.record(roster))


@view
def read_journal(driven: Path, index: int, roster: Roster) -> Journal:
    """That of the roster with this index among those that were driven together."""
    return evaluation.read_journal(read_json(driven / f"journal-{index}.json"), roster)


@view
def with_replays(fast: Results, trial: Trial, days: list[Journal], first_day: int) -> Results:
    """The results of `simpy`, `sumo` and `sampled`, in that order."""
    return evaluation.join([fast.of("simpy"), trial.tabulate("sumo", days, first_day), fast.of("sampled")])
