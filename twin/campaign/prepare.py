"""From a campaign's cells to steps. Only maps are built here: orders are drawn on them and checked against them."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from twin.campaign.grid import Campaign, Label
from twin.campaign.kinds import Plans
from twin.campaign.kinds.cell import Cell, DrivenCell, keep_rows
from twin.campaign.orders import generate_orders
from twin.campaign.tasks import cause_of
from twin.errors import TwinError
from twin.files import keeping_the_former
from twin.network import Network
from twin.pipeline import Graph, Progress, Step, Store, check_inputs, wire_graph
from twin.pipeline.city_steps import CitySteps
from twin.pipeline.graph import wire_replays
from twin.pipeline.keys import key_of
from twin.pipeline.results_folder import CACHE
from twin.pipeline.steps.streets import map_step, read_network
from twin.scenario.traffic import NetworkSettings
from twin.tables import write_csv

ORDERS = "orders"
_MOST_WARNINGS = 10
AnyCell = TypeVar("AnyCell", bound=Cell)


@dataclass(frozen=True)
class Prepared:
    label: Label
    rows: Step
    missing: list[Step]


@dataclass(frozen=True)
class Refused:
    label: Label
    cause: str


class Checker:
    """What the driver itself works out, from maps and tables."""

    def __init__(self, store: Store, folder: Path, progress: Progress) -> None:
        """`folder` takes any map that `store` lacks."""
        self.maps = Store(folder / CACHE, workers=1, progress=progress)
        self._store, self._progress = store, progress
        self._bad_maps: dict[str, str] = {}  # the cause, by key
        self._warned: set[str] = set()

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            if warning not in self._warned and len(self._warned) < _MOST_WARNINGS:
                self._warned.add(warning)
                self._progress.note(warning)

    def network(self, settings: NetworkSettings) -> Network:
        """A map that cannot be built is tried once, however many cells use it."""
        step = map_step(settings)
        if step.key in self._bad_maps:
            raise TwinError(self._bad_maps[step.key])
        if self._store.holds(step) and not self.maps.holds(step):
            shutil.copytree(self._store.folder(step), self.maps.folder(step))
        try:
            return self.maps.get(read_network(step))
        except TwinError as error:
            self._bad_maps[step.key] = str(error)
            raise


class Preparer:
    def __init__(self, campaign: Campaign, store: Store, folder: Path) -> None:
        """`folder` takes generated orders, and any map that `store` lacks."""
        self.orders_files: dict[int, str] = {}  # by cell, for generated orders
        self._campaign, self._store, self._folder = campaign, store, folder
        self._checker = Checker(store, folder, store.progress)

    def cells(self) -> Iterator[Prepared | Refused]:
        for label, cell in self._campaign.cells():
            try:
                graph = wire_graph(ordered := self._with_orders(cell))
                if ordered is not cell and ordered.orders.file:
                    self.orders_files[label.number] = ordered.orders.file.relative_to(self._folder).as_posix()
                prepared = self._prepared(label, cell.rows(graph))
                if prepared.missing and isinstance(cell, Plans):
                    self._checker.network(cell.network)
                    self._checker.warn(check_inputs(graph, self._checker.maps))
                yield prepared
            except TwinError as error:
                yield Refused(label, cause_of(error))

    def city(self, cell: Cell) -> CitySteps:
        return wire_graph(self._with_orders(cell)).city

    def replays(self, succeeded: Callable[[Label], bool]) -> Iterator[Prepared]:
        """The cells that ask for SUMO. Groups with the same test days share one run a day."""
        groups: dict[str, list[tuple[Label, DrivenCell, Graph]]] = {}
        for label, cell in self._campaign.cells():
            if isinstance(cell, DrivenCell) and cell.sumo and succeeded(label):
                graph = wire_graph(self._with_orders(cell))
                days = key_of(graph.city.days.test_days, graph.city.times.alignment)
                groups.setdefault(days, []).append((label, cell, graph))
                if len(groups[days]) == self._campaign.cells_per_replay:
                    yield from self._replayed(groups.pop(days))
        for group in groups.values():
            yield from self._replayed(group)

    def _replayed(self, group: list[tuple[Label, DrivenCell, Graph]]) -> Iterator[Prepared]:
        _, _, first = group[0]
        logs = wire_replays(first.city, [cell.replications(graph) for _, cell, graph in group])
        for (label, cell, graph), own in zip(group, logs, strict=True):
            yield self._prepared(label, cell.sumo_rows(graph, own))

    def _prepared(self, label: Label, rows: Step) -> Prepared:
        kept = keep_rows(rows)
        return Prepared(label, kept, self._store.missing([kept]))

    def _with_orders(self, cell: AnyCell) -> AnyCell:
        if not isinstance(cell, Plans) or cell.generate is None:
            return cell
        orders = generate_orders(cell.generate, self._checker.network(cell.network), cell.fleet.span_s, cell.draw)
        name = f"{ORDERS}/{len(orders)}-customers-{key_of(orders)[:12]}.csv"
        with keeping_the_former(self._folder / name, self._store.progress.note) as scratch:
            write_csv(orders, scratch)
        settings = cell.orders.model_copy(update={"file": self._folder / name, "columns": {}})
        return cell.model_copy(update={"orders": settings})
