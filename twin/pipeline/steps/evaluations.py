"""Driving the plans: in SimPy on test days and sampled days, and in SUMO on test days."""

from pathlib import Path

import pandas as pd
import xarray as xr

from twin import evaluation
from twin.cube import Alignment
from twin.evaluation import Experiment, Journal, Replication, ResultTables
from twin.evaluation.sampling import Sampling
from twin.files import read_json, write_json
from twin.pipeline.progress import share_of_day
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps.demand import read_day
from twin.traffic import Day, TrafficModel

_DELAYS = "delays.json"
_TABLES = ("stops.parquet", "routes.parquet", "replans.parquet")


@view
def replication_of(experiment: Experiment, test_day: int, draws: int, day: Day) -> Replication:
    return experiment.test_replication(test_day, draws, day.incidents)


@stored("simpy", "Driving plans in SimPy")
def drive_fast(
    build: Build,
    experiment: Experiment,
    test_days: list[Path],
    replications: list[Replication],
    first_day: int,
    cube: xr.Dataset,
    alignment: Alignment | None,
    sampling: Sampling,
    level: float,
    sampled_days: int,
) -> None:
    """The results of the evaluators `simpy` and `sampled`, and the journal of each test day."""
    journals, days = list[Journal](), len(test_days) + sampled_days
    for index, (day, replication) in enumerate(zip(test_days, replications, strict=True)):
        build.report(index / days)
        roads = evaluation.roads_of(read_day(day).times.slot_s, alignment)
        journals.append(evaluation.drive(replication, roads))
        write_json(build.folder / f"journal-{index}.json", journals[-1].record(replication))
    sampler = experiment.sampler(cube, sampling, level)
    sampled = experiment.sample(
        sampler, sampled_days, lambda share: build.report(1 - (1 - share) * sampled_days / days)
    )
    results = evaluation.join([experiment.tabulate("simpy", journals, first_day), sampled])
    for name, table in zip(_TABLES, results.tables(), strict=True):
        table.to_parquet(build.folder / name)


@view
def read_results(driven: Path) -> ResultTables:
    return ResultTables(*(pd.read_parquet(driven / name) for name in _TABLES))


@stored("replay", "Replaying plans in SUMO", side_by_side=True)
def replay(
    build: Build,
    city: TrafficModel,
    day: Day,
    replications: list[Replication],
    alignment: Alignment | None,
    without_vans: Path | None,
) -> None:
    """A microscopic replay is also set against the same day `without_vans`."""
    terms = city, day, lambda now_s: build.report(share_of_day(now_s)), alignment
    if without_vans:
        usual_lost_s = read_day(without_vans).lost_s
        runs = [evaluation.replay_apart(replication, *terms, usual_lost_s) for replication in replications]
        journals = [journal for journal, _ in runs]
        write_json(build.folder / _DELAYS, [delays_s for _, delays_s in runs])
    else:
        journals = evaluation.replay(replications, *terms)
    for index, (journal, replication) in enumerate(zip(journals, replications, strict=True)):
        write_json(build.folder / f"journal-{index}.json", journal.record(replication))


@view
def read_journal(driven: Path, index: int, replication: Replication) -> Journal:
    """That of the replication with this index among those that were driven together."""
    return evaluation.read_journal(read_json(driven / f"journal-{index}.json"), replication)


@view
def read_delays_to_others(replays: list[Path]) -> pd.DataFrame:
    """Of the first fleet in each, in vehicle-seconds, by test day and policy."""
    return pd.DataFrame([read_json(folder / _DELAYS)[0] for folder in replays])


@view
def with_replays(fast: ResultTables, experiment: Experiment, days: list[Journal], first_day: int) -> ResultTables:
    """The results of `simpy`, `sumo` and `sampled`, in that order."""
    return evaluation.join([fast.of("simpy"), experiment.tabulate("sumo", days, first_day), fast.of("sampled")])
