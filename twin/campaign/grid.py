"""A campaign's studies, and the cells of their grids."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from typing import Any

from twin.campaign.changes import KeyChange, changed
from twin.campaign.kinds import KINDS, Cell
from twin.scenario.reading import Settings, validate
from twin.scenario.toml_file import Location, TomlFile


@dataclass(frozen=True)
class Study:
    name: str
    kind: str
    fixed: tuple[KeyChange, ...]
    axes: tuple[KeyChange, ...]  # each holds a list of values

    @property
    def size(self) -> int:
        return math.prod(len(axis.value) for axis in self.axes)

    def points(self) -> Iterator[list[KeyChange]]:
        for values in product(*(axis.value for axis in self.axes)):
            yield [axis._replace(value=value) for axis, value in zip(self.axes, values, strict=True)]


@dataclass(frozen=True)
class Label:
    """What tells a cell's rows from all others."""

    study: str
    number: int
    values: dict[str, str | float]  # its point of the grid

    def __str__(self) -> str:
        return ", ".join([f"cell {self.number} of {self.study}", *(f"{k} = {v}" for k, v in self.values.items())])


@dataclass(frozen=True)
class Campaign:
    name: str
    file: TomlFile
    scenario_name: str
    studies: tuple[Study, ...]
    cells_per_replay: int
    base: dict[str, Any]  # the scenario's document

    @property
    def size(self) -> int:
        return sum(study.size for study in self.studies)

    def cells(self) -> Iterator[tuple[Label, Cell]]:
        """Made one at a time, so that a large grid takes no more memory than a small one."""
        numbers = count(1)
        for study in self.studies:
            for point in study.points():
                yield Label(study.name, next(numbers), values_of(point)), self.cell(study, point)

    def first_cell(self, study: Study) -> Cell:
        return self.cell(study, next(study.points()))

    def cell(self, study: Study, point: list[KeyChange]) -> Cell:
        return self.settings(KINDS[study.kind], [*study.fixed, *point])

    def settings(self, model: type[Settings], changes: list[KeyChange]) -> Settings:
        """The scenario with these changes."""
        document, places = changed(self.base, changes, self.file)
        return validate(model, document, self.file, written_at=lambda at: _blamed(at, places))


def values_of(point: list[KeyChange]) -> dict[str, str | float]:
    return {change.key: _as_column(change.value) for change in point}


def _blamed(at: Location, places: dict[Location, KeyChange]) -> Location:
    """Where the campaign file makes the last change that touches the faulty place."""
    touching = [change for place, change in places.items() if at and place[: len(at)] == at[: len(place)]]
    return touching[-1].written_at if touching else at


def _as_column(value: Any) -> str | float:
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        return value
    return json.dumps(value, ensure_ascii=False, default=str)
