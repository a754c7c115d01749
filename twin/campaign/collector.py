"""Sending cells to the workers, and noting what comes of each."""

import uuid
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from twin.campaign.cluster import Cluster
from twin.campaign.dispatch import StepQueue
from twin.campaign.grid import Label
from twin.campaign.kinds.cell import ROWS_FILE
from twin.campaign.prepare import Prepared, Refused
from twin.campaign.results import CellResult
from twin.pipeline import Progress, Step
from twin.pipeline.cleaning import names_behind, record_needs


@dataclass
class Tally:
    """What a run did or, in a preview, what it would do."""

    cells: int = 0
    fresh: dict[int, Label] = field(default_factory=dict)  # the cells with something to compute, by number
    failed: dict[int, tuple[Label, str]] = field(default_factory=dict)  # with their causes
    steps: Counter[str] = field(default_factory=Counter)  # by stage
    unserved: int = 0  # cells in which some plan leaves an order out
    answers: list[str] = field(default_factory=list)

    def foresee(self, cells: Iterable[Prepared | Refused], seen: set[str]) -> None:
        """Count what these cells would need, beside the steps that were `seen`."""
        for cell in cells:
            if isinstance(cell, Refused):
                self.failed[cell.label.number] = cell.label, cell.cause
            elif cell.missing:
                self.fresh[cell.label.number] = cell.label
                self.steps.update(step.stage.name for step in cell.missing if step.name not in seen)
                seen.update(step.name for step in cell.missing)


class Collector:
    def __init__(self, cluster: Cluster, marker: Path, progress: Progress) -> None:
        self.needed: set[str] = set()
        self._progress, self._root = progress, marker.parent
        self._queue = StepQueue(cluster, marker, self._collect)
        self.tally = Tally(steps=self._queue.computed)
        self._outcomes: list[CellResult] = []
        self._pending: list[tuple[Label, str]] = []  # each cell, and its last step
        self._show: Callable[[], None] = lambda: None

    def complete(self, title: str, count: int, cells: Iterable[Prepared | Refused]) -> list[CellResult]:
        """In the order of the cells' numbers."""
        self._outcomes = []
        with self._progress.task(title, count) as show:
            self._show = lambda: show(len(self._outcomes))
            for cell in cells:
                if isinstance(cell, Refused):
                    self._fail(cell.label, cell.cause)
                    continue
                self.needed |= names_behind([cell.rows])
                if cell.missing:
                    self.tally.fresh[cell.label.number] = cell.label
                self._queue.add(cell.missing)
                self._pending.append((cell.label, cell.rows.name))
                self._collect()
            self._queue.finish()
        return sorted(self._outcomes, key=lambda outcome: outcome.label.number)

    def build(self, title: str, missing: list[Step]) -> None:
        """Steps that many cells will need. One that fails will fail those cells."""
        with self._progress.task(title, len(missing)) as show:
            self._show = lambda: show(len(missing) - len(self._queue.open))
            self._queue.add(missing)
            self._queue.finish()

    def _collect(self) -> None:
        pending, self._pending = self._pending, []
        for label, step in pending:
            if step in self._queue.open:
                self._pending.append((label, step))
            elif step in self._queue.failed:
                self._fail(label, self._queue.failed[step])
            else:
                self._outcomes.append(CellResult(label, rows_file=str(self._root / step / ROWS_FILE)))
        self._show()

    def _fail(self, label: Label, cause: str) -> None:
        self._outcomes.append(CellResult(label, cause=cause))
        self.tally.failed[label.number] = label, cause


@contextmanager
def collecting(cache: Path, cluster: Cluster, progress: Progress) -> Iterator[Collector]:
    """Meanwhile a file lies in the cache, by which workers can tell that they see the driver's folder."""
    for left_over in cache.glob("campaign-*.running"):
        left_over.unlink()
    marker = cache / f"campaign-{uuid.uuid4().hex}.running"
    marker.touch()
    try:
        record_needs(cache, "campaign", ())  # so an interrupted campaign is not cleaned away
        yield (collector := Collector(cluster, marker, progress))
        record_needs(cache, "campaign", collector.needed)
    finally:
        marker.unlink(missing_ok=True)
