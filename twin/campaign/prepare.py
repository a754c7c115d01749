"""From a campaign's cells to jobs. Only maps are built here: orders are drawn on them and checked against them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from twin.campaign.grid import Campaign, Label
from twin.campaign.jobs import CellJob, Job, ReplayJob
from twin.campaign.kinds import Driven, Flow, Plans, Work
from twin.campaign.orders import generate_orders
from twin.campaign.tasks import cause_of, stop_if_disk_is_full
from twin.errors import TwinError
from twin.network import Network
from twin.pipeline import Progress, Step, Store, check_inputs, wire
from twin.pipeline.keys import key_of
from twin.pipeline.results_folder import CACHE
from twin.tables import write_csv

ORDERS = "orders"
_MOST_WARNINGS = 10
AnyWork = TypeVar("AnyWork", bound=Work)


@dataclass(frozen=True)
class Prepared:
    labels: tuple[Label, ...]
    job: Job
    step: Step
    missing: list[Step]


@dataclass(frozen=True)
class Refused:
    label: Label
    cause: str


class Preparer:
    def __init__(self, campaign: Campaign, store: Store, folder: Path, progress: Progress) -> None:
        """`folder` takes generated orders, and any map that `store` lacks."""
        self.orders_files: dict[int, str] = {}  # by cell, for generated orders
        self._campaign, self._store, self._folder, self._progress = campaign, store, folder, progress
        self._maps = Store(folder / CACHE, workers=1, progress=progress)
        self._map: tuple[str, Network | TwinError] | None = None  # the last one used, by its key
        self._warned: set[str] = set()

    def cells(self) -> Iterator[Prepared | Refused]:
        for label, work in self._campaign.cells():
            try:
                job = CellJob(self._with_orders(label, work))
                prepared = self._prepared((label,), job)
                if prepared.missing and isinstance(job.work, Plans):
                    self._check(job.work)
                yield prepared
            except TwinError as error:
                stop_if_disk_is_full(error)
                yield Refused(label, cause_of(error))

    def replays(self, succeeded: Callable[[Label], bool]) -> Iterator[Prepared]:
        """The cells that ask for SUMO, in groups with the same test days."""
        groups: dict[tuple[str, ...], list[tuple[Label, Driven]]] = {}
        for label, work in self._campaign.cells():
            if isinstance(work, Driven) and work.sumo and succeeded(label):
                work = self._with_orders(label, work)
                days = tuple(day.key for day in wire(work, self._store).days.test)
                groups.setdefault(days, []).append((label, work))
                if len(groups[days]) == self._campaign.cells_per_replay:
                    yield self._replay(groups.pop(days))
        yield from map(self._replay, groups.values())

    def _replay(self, group: list[tuple[Label, Driven]]) -> Prepared:
        labels, works = zip(*group, strict=True)
        return self._prepared(labels, ReplayJob(works))

    def _prepared(self, labels: tuple[Label, ...], job: Job) -> Prepared:
        step = job.step(self._store)
        return Prepared(labels, job, step, self._store.missing([step]))

    def _with_orders(self, label: Label, work: AnyWork) -> AnyWork:
        if not isinstance(work, Plans) or work.generate is None:
            return work
        # A given plan names the scenario's own orders or the generated ones, so it must not be read yet.
        network = self._on_map(work.model_copy(update={"policy": ()})).city.network
        orders = generate_orders(work.generate, network, work.fleet.hours, work.draw)
        name = f"{ORDERS}/{len(orders)}-customers-{key_of(orders)[:12]}.csv"
        write_csv(orders, self._folder / name)
        self.orders_files[label.number] = name
        return work.model_copy(
            update={"orders": work.orders.model_copy(update={"file": self._folder / name, "columns": {}})}
        )

    def _check(self, work: Work) -> None:
        for warning in check_inputs(self._on_map(work).work):
            if warning not in self._warned and len(self._warned) < _MOST_WARNINGS:
                self._warned.add(warning)
                self._progress.note(warning)

    def _on_map(self, work: Work) -> Flow:
        """The cell's wiring, with its network read."""
        flow = wire(work, self._maps)
        step = flow.city.network_step
        if self._map is None or self._map[0] != step.key:
            stored = wire(work, self._store).city
            try:
                self._map = step.key, (stored if self._store.holds(stored.network_step) else flow.city).network
            except TwinError as error:
                stop_if_disk_is_full(error)
                self._map = step.key, error
        if isinstance(self._map[1], TwinError):
            raise TwinError(str(self._map[1]))
        flow.city.network = self._map[1]
        return flow
