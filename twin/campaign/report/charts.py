"""The geometry of a chart of points and lines. The template draws it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from twin.report.axis import Axis
from twin.report.wording import number

_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1)
_ROOM_PX = 11  # is enough
_COLOURS = ("#14619e", "#d55e00", "#009e73", "#a455a0", "#b58900", "#56b4e9", "#5a6775")


class Point(NamedTuple):
    x: float
    y: float
    tip: str = ""
    hollow: bool = False
    tag: str = ""  # written beside it


class Series(NamedTuple):
    name: str
    points: Sequence[Point]
    line: bool = True
    dots: bool = True


class Tag(NamedTuple):
    text: str
    x_px: float  # of its middle
    y_px: float


@dataclass(frozen=True)
class Scale:
    title: str
    ticks: Sequence[float]
    ends_px: tuple[float, float]
    log: bool

    def px(self, value: float) -> float:
        scale = (lambda amount: math.log10(max(amount, self.ticks[0]))) if self.log else float
        share = (scale(value) - scale(self.ticks[0])) / (scale(self.ticks[-1]) - scale(self.ticks[0]))
        return round(self.ends_px[0] + share * (self.ends_px[1] - self.ends_px[0]), 1)

    def label(self, tick: float) -> str:
        step = tick if self.log else self.ticks[1] - self.ticks[0]
        return number(tick, max(0, -math.floor(math.log10(step) + 1e-9)))


@dataclass(frozen=True)
class Chart:
    width: ClassVar[int] = 560
    height: ClassVar[int] = 340
    caption: str
    x: Scale
    y: Scale
    series: Sequence[Series]

    def colour(self, index: int) -> str:
        return _COLOURS[index % len(_COLOURS)]

    def tags(self) -> list[Tag]:
        """Each on that side of its point where it keeps furthest from the points and the other tags."""
        points = [Tag(p.tag, self.x.px(p.x), self.y.px(p.y)) for series in self.series for p in series.points]
        tags = list[Tag]()

        def room_px(tag: Tag) -> float:
            edge_px = self.width - tag.x_px - 3.5 * len(tag.text)
            return min(_ROOM_PX, edge_px, *(math.dist(tag[1:], other[1:]) for other in points + tags))

        for text, x_px, y_px in (point for point in points if point.text):
            reach_px = 8 + 3.5 * len(text)
            tags.append(max((Tag(text, x_px + reach_px * x, y_px + 12 * y) for x, y in _SIDES), key=room_px))
        return tags


def chart(
    caption: str, x_title: str, y_title: str, series: Sequence[Series], *, log: bool = False, whole_x: bool = False
) -> Chart:
    series = [line._replace(points=[p for p in line.points if math.isfinite(p.x + p.y)]) for line in series]
    points = [point for line in series for point in line.points]
    ticks = _log_ticks if log else _ticks
    x_ticks = [tick for tick in ticks([point.x for point in points]) if not whole_x or abs(tick - round(tick)) < 1e-9]
    x = Scale(x_title, x_ticks, (62, Chart.width - 24), log)
    y = Scale(y_title, ticks([point.y for point in points]), (Chart.height - 44, 14), log)
    return Chart(caption, x, y, series)


def _ticks(values: Sequence[float]) -> list[float]:
    low, high = min(values, default=0), max(values, default=0)
    if high - low < 1e-6:
        low, high = (low - 1, high) if low >= 1 else (low, low + 1)  # never past 100 %, nor below 0
    return Axis.stepped(low, high, Axis.around([high - low]).step).ticks


def _log_ticks(values: Sequence[float]) -> list[float]:
    powers = [math.log10(value) for value in values if value > 0] or [0]
    return [10.0**power for power in range(math.floor(min(powers)), math.floor(max(powers)) + 2)]
