"""Cells as steps of the pipeline. A job is small enough to send to a worker, which wires it for itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from twin import evaluation
from twin.campaign.kinds import Driven, Flow, Work
from twin.evaluation import Log
from twin.files import read_json, write_json
from twin.pipeline import Step, Store, wire
from twin.pipeline.store import Stage

_CODE = ("campaign/jobs.py",)


def rows_file(folder: Path, index: int) -> Path:
    """The rows of a job's cell with this index."""
    return folder / f"rows-{index}.parquet"


@dataclass(frozen=True)
class CellJob:
    work: Work

    def step(self, store: Store) -> Step:
        return _rows_step(self.work, wire(self.work, store))


@dataclass(frozen=True)
class ReplayJob:
    """Cells with the same test days, whose vans share one SUMO run a day."""

    works: tuple[Driven, ...]

    def step(self, store: Store) -> Step:
        cells = [(work, wire(work, store)) for work in self.works]
        code = (*_CODE, "evaluation")
        tours_of = [_rows_step(work, flow) for work, flow in cells]  # their keys cover all that makes the tours
        day_stage = Stage("replays", "Replaying in SUMO", code)
        days = [
            store.step(day_stage, None, [day, *tours_of], partial(_replay, cells, index))
            for index, day in enumerate(cells[0][1].days.test)
        ]
        return store.step(Stage("replay-rows", "Summing up replays", code), None, days, partial(_judge, cells, days))


Job = CellJob | ReplayJob


def _rows_step(work: Work, flow: Flow) -> Step:
    def build(folder: Path, _: Callable[[float], None]) -> None:
        work.rows(flow).to_parquet(rows_file(folder, 0), index=False)

    return flow.store.step(
        Stage("rows", "Summing up cells", (*_CODE, *work.code)), work.inputs(), work.needs(flow), build
    )


def _share_network(cells: list[tuple[Driven, Flow]]) -> None:
    """One copy in memory serves them all."""
    for _, flow in cells[1:]:
        flow.city.network = cells[0][1].city.network


def _replay(cells: list[tuple[Driven, Flow]], test_day: int, folder: Path, _: Callable[[float], None]) -> None:
    _share_network(cells)
    first = cells[0][1]
    tours = [tour for work, flow in cells for tour in work.tours(flow, test_day)]
    until_s = max(work.until_s(flow) for work, flow in cells)
    logs = evaluation.replay(tours, first.city.city, first.days.day("test", test_day), until_s=until_s)
    write_json(folder / "logs.json", [{"arrivals_s": log.arrivals_s, "teleports": log.teleports} for log in logs])


def _judge(cells: list[tuple[Driven, Flow]], days: list[Step], folder: Path, _: Callable[[float], None]) -> None:
    _share_network(cells)
    stored = [iter(read_json(day.folder / "logs.json")) for day in days]
    for index, (work, flow) in enumerate(cells):
        logs = []
        for test_day, entries in enumerate(stored):
            tours = work.tours(flow, test_day)
            own = zip(tours, islice(entries, len(tours)), strict=True)
            logs.append(
                [Log(tour, _before(log["arrivals_s"], work.until_s(flow)), log["teleports"]) for tour, log in own]
            )
        rows: pd.DataFrame = work.sumo_rows(flow, logs)
        rows.to_parquet(rows_file(folder, index), index=False)


def _before(arrivals_s: list[float | None], until_s: float) -> list[float]:
    """The shared run lasts as long as the longest day, but each cell's day ends at its own time."""
    times_s = np.array(arrivals_s, float)
    return np.where(times_s < until_s, times_s, np.nan).tolist()
