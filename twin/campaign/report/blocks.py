"""What a section of the report is made of. All texts are plain; the template escapes them."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

from twin.arrays import Floats
from twin.campaign.report.charts import Chart
from twin.comparison import UNLIKE, PairedDifference
from twin.report.axis import Axis
from twin.report.link_map import LinkMap
from twin.report.wording import signed


class Heading(NamedTuple):
    heading: str


class Text(NamedTuple):
    text: str


class Figure(NamedTuple):
    """A table's entry with more to say than its value."""

    value: str
    note: str = ""
    tone: str = ""  # good or bad


class TableBlock(NamedTuple):
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Figure]]
    text_columns: int = 1
    folded: bool = False  # shown on a click
    narrow: bool = False


class Charts(NamedTuple):
    charts: Sequence[Chart]


class Bar(NamedTuple):
    label: str
    value: float
    words: str  # of the value
    low: float | None = None
    high: float | None = None
    tone: str = ""


class Bars(NamedTuple):
    caption: str
    bars: Sequence[Bar]

    @property
    def axis(self) -> Axis:
        return Axis.around((end for bar in self.bars for end in (bar.value, bar.low, bar.high)), steps=40)


class Square(NamedTuple):
    x: int
    y: int
    colour: str


class Pin(NamedTuple):
    sign: str
    name: str
    style: str
    x: int
    y: int


class SiteMap(NamedTuple):
    """In the units of `streets`."""

    caption: str
    streets: LinkMap
    squares: Sequence[Square]
    side: int
    customers: Sequence[tuple[int, int]]
    pins: Sequence[Pin]
    legend: Sequence[tuple[str, str]]  # each colour, and what it means


Block = Heading | Text | TableBlock | Charts | Bars | SiteMap


def setting_names(rows: pd.DataFrame, keys: Sequence[str]) -> pd.Series:
    """Each row's point of the grid, in words."""
    first = rows.drop_duplicates("cell").set_index("cell")
    names = {cell: ", ".join(f"{key}\u00a0=\u00a0{plain(first.at[cell, key])}" for key in keys) for cell in first.index}
    return rows["cell"].map(names)


def plain(value: Any) -> str:
    """A list or a table of the grid is held as JSON, and is shown without its quotes and braces."""
    if isinstance(value, str) and value.startswith(("[", "{")):
        with suppress(ValueError):
            value = json.loads(value)
    if isinstance(value, list):
        return " + ".join(map(plain, value)) or "none"
    if isinstance(value, dict):
        return f"({', '.join(f'{key} {plain(inner)}' for key, inner in value.items())})"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def as_table(values: pd.Series) -> Floats:
    """By the two levels of its index, without the columns that some row lacks."""
    return values.unstack().dropna(axis="columns").to_numpy()


def difference(paired: PairedDifference, decimals: int | None = 1) -> Figure:
    """Coloured where its interval excludes zero."""
    if paired.verdict == UNLIKE:
        return Figure(signed(paired.difference, decimals), UNLIKE)
    interval = "" if paired.low is None else f"{signed(paired.low, decimals)} to {signed(paired.high, decimals)}"
    return Figure(signed(paired.difference, decimals), interval, tone_of(paired))


def tone_of(paired: PairedDifference) -> str:
    return {"lower": "good", "higher": "bad"}.get(paired.verdict, "")
