"""Progress in the terminal: a bar with the time left, or plain lines where the output is a log."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from rich import progress as bars
from rich.console import Console
from rich.text import Text

from twin.cli.time_left import TimeLeft
from twin.pipeline.progress import Ahead, Progress

_LOG_EVERY_S = 30
_WORTH_TELLING_S = 0.5
_TELLING_SHARE = 0.02  # of a task; less says nothing about its pace


def plain_console(*, stderr: bool = False) -> Console:
    """Prints users' text as it is. In a log, tables are not squeezed to a terminal's width."""
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False, soft_wrap=True)
    if not console.is_terminal:
        console.width = 200
    return console


class _Words(bars.ProgressColumn):
    """Asked anew at each refresh, so the time runs down during a step that reports nothing."""

    def __init__(self, words: Callable[[], str]) -> None:
        super().__init__()
        self._words = words

    def render(self, task: bars.Task) -> Text:
        return Text(self._words())


class TerminalProgress(Progress):
    def __init__(self) -> None:
        self.console = plain_console(stderr=True)
        self._ahead: Callable[[], Ahead] = list
        self._time_left = TimeLeft()

    def expect(self, ahead: Callable[[], Ahead]) -> None:
        self._ahead = ahead

    @contextmanager
    def task(self, label: str, total: int) -> Iterator[Callable[[float], None]]:
        self._time_left.start(label, total, self._ahead())
        started_s = logged_s = time.monotonic()
        share = 0.0

        def left() -> str:
            left_s = self._time_left.seconds(share * (share > _TELLING_SHARE), time.monotonic() - started_s)
            return f"{_duration(left_s)} left in all" if left_s >= 1 else ""

        columns = bars.SpinnerColumn(), bars.TextColumn("{task.description}"), bars.BarColumn(), _Words(left)
        bar = bars.Progress(*columns, console=self.console, transient=True, disable=not self.console.is_terminal)
        task = bar.add_task(label, total=total)

        def show(done: float) -> None:
            nonlocal logged_s, share
            share = done / total
            bar.update(task, completed=done)
            if bar.disable and time.monotonic() - logged_s > _LOG_EVERY_S and left():
                logged_s = time.monotonic()
                self.console.print(f"{label}: {share:.0%}, {left()}")

        with nullcontext() if bar.disable else bar:
            yield show
        self._time_left.finish(taken_s := time.monotonic() - started_s)
        if taken_s > _WORTH_TELLING_S:
            self.console.print(f"{label}{f' ({total})' if total > 1 else ''}: done in {_duration(taken_s)}")

    def note(self, text: str) -> None:
        self.console.print(f"Warning: {text}", style="yellow")


def _duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"
