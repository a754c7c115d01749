"""How long a piece of the search may take, and the threads that run the pieces."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import TypeVar

from twin.routing.watch import Watch

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_ITERATIONS_PER_SECOND = 100_000  # on one core, roughly; only to decide how finely to divide the work
_STEPS = 30  # the temperature falls between steps, so a run needs at least about this many
_SHORTEST_STEP = 32  # iterations; fewer cost less than the call


@dataclass(frozen=True)
class Budget:
    """Whichever limit comes first ends the work. With infinite `seconds`, nothing depends on the clock."""

    seconds: float
    iterations: float
    workers: int
    deadline: float  # on the monotonic clock; no share of this budget runs past it
    cancelled: Watch = field(default_factory=Watch)

    def share(self, fraction: float) -> "Budget":
        return replace(self, seconds=self.seconds * fraction, iterations=self.iterations * fraction)

    def rest(self, fraction: float) -> "Budget":
        """That fraction of the iterations, and all the time that is left."""
        return replace(self.share(fraction), seconds=self.seconds_left())

    def from_now(self) -> "Budget":
        return replace(self, deadline=min(self.deadline, time.monotonic() + self.seconds))

    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    def is_over(self) -> bool:
        return self.cancelled.is_set() or self.seconds_left() == 0

    def expected_iterations(self) -> float:
        return min(self.iterations, self.seconds * self.workers * _ITERATIONS_PER_SECOND)

    def whole_waves(self, jobs: float) -> int:
        """About that many jobs, so that no worker idles. Bounded by iterations, it may not depend on the workers."""
        at_once = 2 if math.isinf(self.seconds) else self.workers
        return at_once * max(round(jobs / at_once), 1)

    def steps(self, longest: int) -> Iterator[tuple[int, float]]:
        """Yield a number of iterations to run, and the fraction of the budget spent so far, until it is all spent."""
        began, done, size = time.monotonic(), 0, _SHORTEST_STEP // 2
        while done < self.iterations and (spent_s := time.monotonic() - began) < self.seconds and not self.is_over():
            expected = min(self.iterations, self.seconds * (done + 1) / (spent_s + 1e-9))
            size = math.ceil(min(2 * size, longest, max(expected / _STEPS, _SHORTEST_STEP), self.iterations - done))
            yield size, max(done / self.iterations, spent_s / self.seconds)
            done += size
            self.cancelled.iterations += size

    def spread(self, task: Callable[[Piece, "Budget"], Result], jobs: Sequence[Piece]) -> list[Result]:
        """Run the jobs on all workers, each with an even part of this budget. Ctrl-C ends them within a step."""
        waves = math.ceil(len(jobs) / self.workers)
        per_job = replace(self, seconds=self.seconds / waves, iterations=self.iterations / len(jobs))
        with ThreadPoolExecutor(self.workers) as threads:
            try:
                return list(threads.map(lambda job: task(job, per_job.from_now()), jobs))
            except BaseException:
                self.cancelled.set()
                raise
