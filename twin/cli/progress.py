"""Progress in the terminal: a bar with the time left, or plain lines where the output is a log."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from rich import progress as bars
from rich.console import Console

from twin.pipeline import Progress

_LOG_EVERY_S = 30
_WORTH_TELLING_S = 0.5


def plain_console(*, stderr: bool = False) -> Console:
    """Prints users' text as it is. In a log, tables are not squeezed to a terminal's width."""
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False, soft_wrap=True)
    if not console.is_terminal:
        console.width = 200
    return console


class TerminalProgress(Progress):
    def __init__(self) -> None:
        self.console = plain_console(stderr=True)

    @contextmanager
    def task(self, label: str, total: int) -> Iterator[Callable[[float], None]]:
        started_s = logged_s = time.monotonic()
        columns = (
            bars.SpinnerColumn(),
            bars.TextColumn("{task.description}"),
            bars.BarColumn(),
            bars.TextColumn("{task.fields[left]}"),
        )
        bar = bars.Progress(*columns, console=self.console, transient=True, disable=not self.console.is_terminal)
        task = bar.add_task(label, total=total, left="")

        def show(done: float) -> None:
            nonlocal logged_s
            now_s = time.monotonic()
            left = (
                f"{done / total:.0%}, {_duration((now_s - started_s) * (total / done - 1))} left"
                if done > 0.02 * total
                else ""
            )
            bar.update(task, completed=done, left=left)
            if bar.disable and left and now_s - logged_s > _LOG_EVERY_S:
                logged_s = now_s
                self.console.print(f"{label}: {left}")

        with nullcontext() if bar.disable else bar:
            yield show
        if (taken_s := time.monotonic() - started_s) > _WORTH_TELLING_S:
            self.console.print(f"{label}{f' ({total})' if total > 1 else ''}: done in {_duration(taken_s)}")

    def note(self, text: str) -> None:
        self.console.print(f"Warning: {text}", style="yellow")


def _duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"
