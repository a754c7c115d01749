"""Planning options on their dates, and comparing what came of two."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from twin.arrays import Floats
from twin.campaign.collector import Collector
from twin.campaign.grid import Label
from twin.campaign.kinds.cell import ROWS_FILE
from twin.campaign.period.date_steps import FACTS_FILE, LEVEL_COSTS
from twin.campaign.period.options import Option, Turn
from twin.campaign.period.wiring import Wiring
from twin.campaign.prepare import Prepared, Refused
from twin.campaign.results import CellResult
from twin.campaign.tasks import cause_of
from twin.comparison import PairedDifference, of_unlike_work
from twin.comparison.periods import per_unit, period_difference
from twin.errors import TwinError
from twin.files import read_json
from twin.pipeline import Step, Store

TURN = list(Turn._fields)
PLANS = "plans"  # the study of the named options
TITLES = {
    PLANS: "Planning the options",
    "planner": "Planning the user's dates anew",
    "log": "Foretelling the logged dates",
    "fleet size": "Trying fleet sizes",
    "depot": "Trying sites for the depot",
    "customers": "Costing the customers",
}


@dataclass(frozen=True, eq=False)
class Trial:
    """An option on the turns that did not fail."""

    option: Option
    folders: Mapping[Turn, Path]
    rows: pd.DataFrame  # by turn and test day

    @property
    def dates(self) -> list[str]:
        return sorted({turn.date for turn in self.folders})

    def by_date(self, column: str) -> pd.Series:
        return self.rows.groupby("date")[column].mean()

    def table(self, name: str) -> pd.DataFrame:
        return gather(self.folders, f"{name}.parquet")

    def facts(self) -> Iterator[tuple[Turn, dict[str, Any]]]:
        return ((turn, read_json(folder / FACTS_FILE)) for turn, folder in self.folders.items())

    @property
    def unserved(self) -> float:
        """The orders that are left out, over all dates."""
        return float(self.by_date("unserved").sum())

    @property
    def on_time_share(self) -> float:
        """An order that is left out is not on time."""
        return float(self.rows["on_time_stops"].sum() / max((self.rows["orders"] - self.rows["skipped"]).sum(), 1))


def gather(folders: Mapping[Turn, Path], file: str = ROWS_FILE) -> pd.DataFrame:
    parts = [pd.read_parquet(folder / file).assign(**turn._asdict()) for turn, folder in folders.items()]
    return pd.concat([part for part in parts if len(part)] or parts[:1] or [pd.DataFrame()], ignore_index=True)


class Difference(NamedTuple):
    """Of a trial from another, on the dates that they share. Costs are those of one day."""

    dates: int
    cost: PairedDifference
    per_stop: PairedDifference
    cheaper_dates: int

    @property
    def is_saving(self) -> bool:
        return self.cost.verdict == "lower"


def compare(trial: Trial, baseline: Trial) -> Difference | None:
    """None without a date in common. The one that leaves out more orders is never called the cheaper."""
    if trial.rows.empty or baseline.rows.empty:
        return None
    both = trial.rows.merge(baseline.rows, on=[*TURN, "day"], suffixes=("", " before")).set_index([*TURN, "day"])
    if both.empty:
        return None

    def tables(column: str) -> list[Floats]:
        return [both[name].unstack("day").to_numpy(float) for name in (column, f"{column} before")]

    def judged(of: Callable[[str], list[Floats]]) -> PairedDifference:
        at_levels = [ours - theirs for ours, theirs in map(of, LEVEL_COSTS)]
        costs, costs_before = of("cost")
        paired = period_difference(costs, costs_before, at_levels)
        more_left_out = (both["unserved"] - both["unserved before"]).sum()
        is_unfair = more_left_out and paired.verdict == ("lower" if more_left_out > 0 else "higher")
        return of_unlike_work(paired) if is_unfair else paired

    by_date = (both["cost"] - both["cost before"]).groupby("date").mean()
    per_stop = judged(lambda column: list(map(per_unit, tables(column), tables("whole_orders"))))
    return Difference(len(by_date), judged(tables), per_stop, int((by_date < -1e-9).sum()))


def against(base: Trial, trials: Iterable[Trial]) -> list[tuple[Trial, Difference]]:
    """Those that share a date with `base`."""
    return [(trial, compared) for trial in trials if (compared := compare(trial, base))]


class Cell(NamedTuple):
    option: Option
    turn: Turn
    wire: Callable[[], Step]


class Trials:
    """Numbers the cells of all studies, and keeps what belongs in the table of results."""

    def __init__(self, wiring: Wiring, store: Store, run: Collector | None) -> None:
        """Without `run`, cells can only be prepared."""
        self.wiring, self.outcomes, self.count = wiring, list[CellResult](), 0
        self.study = PLANS
        self._store, self._run = store, run

    def cells(self, options: Iterable[Option]) -> list[Cell]:
        return [Cell(each, turn, partial(self._driven, each, turn)) for each in options for turn in each.turns]

    def plan(self, options: Sequence[Option]) -> list[Trial]:
        cells = self.cells(options)
        done = list(zip(cells, self.compute(cells, are_results=True), strict=True))
        by_option = [{cell.turn: folder for cell, folder in done if folder and cell.option is own} for own in options]
        return [Trial(own, folders, gather(folders)) for own, folders in zip(options, by_option, strict=True)]

    def compute(self, cells: Sequence[Cell], *, are_results: bool = False) -> list[Path | None]:
        """Each cell's folder, or None if it failed."""
        assert self._run, "a preview computes nothing"
        outcomes = self._run.complete(TITLES[self.study], len(cells), self.prepared(cells)) if cells else []
        self.outcomes += [outcome for outcome in outcomes if are_results or outcome.cause]
        return [Path(outcome.rows_file).parent if outcome.rows_file else None for outcome in outcomes]

    def gathered(self, cells: Sequence[Cell]) -> pd.DataFrame:
        """The rows of cells that each have a turn of their own."""
        return gather({cell.turn: folder for cell, folder in zip(cells, self.compute(cells), strict=True) if folder})

    def prepared(self, cells: Iterable[Cell]) -> Iterator[Prepared | Refused]:
        for option, turn, wire in cells:
            self.count += 1
            searches = {"search": turn.search} if self.wiring.period.baseline.turns[-1].search > 1 else {}
            label = Label(
                self.study, self.count, {**option.values, "option": option.name, "date": turn.date} | searches
            )
            try:
                step = wire()
                yield Prepared(label, step, self._store.missing([step]))
            except TwinError as error:
                yield Refused(label, cause_of(error))

    def _driven(self, option: Option, turn: Turn) -> Step:
        steps = self.wiring.date(option, turn)
        driven = self.wiring.driven(option, steps)
        if self.study == PLANS and not self._store.holds(driven):
            self.wiring.check(steps)
        return driven
