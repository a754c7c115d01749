"""How the pipeline tells its caller what it is doing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from twin.clock import HOUR_S
from twin.traffic import DEFAULT_PROFILE

Ahead = list[tuple[str, float]]  # each step that is still to be computed: its label, and its expected seconds


class Progress:
    """Shows nothing. The command line has a subclass that does."""

    @contextmanager
    def task(self, label: str, total: int) -> Iterator[Callable[[float], None]]:
        """Yield a function that takes how many of the task's `total` parts are done."""
        yield lambda done: None

    def expect(self, ahead: Callable[[], Ahead]) -> None:
        """Take a function that tells, between two tasks, what the whole run still has to do."""

    def note(self, text: str) -> None:
        """Something that was assumed, or that the user should look at."""


def share_of_day(now_s: float) -> float:
    """About how much of a day's simulation lies before `now_s`: the work follows the traffic, not the clock."""
    return 0.95 * float(np.interp(now_s / HOUR_S, np.arange(25), np.cumsum([0, *DEFAULT_PROFILE])))
