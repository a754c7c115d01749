"""Handing out each missing step once, as soon as what it needs is there."""

import time
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from twin.campaign.cluster import Cluster
from twin.campaign.jobs import Job
from twin.campaign.tasks import Task, name_of
from twin.pipeline import Step

_TOGETHER = "paths"  # a cell's paths for several Γ come from one search, if they need the same steps
_TASKS_AHEAD = 100  # for each slot: how far to look for other work while shared steps hold most cells up
_LOOK_EVERY_S = 1.0  # for workers that have joined


class Dispatcher:
    """A worker gets one task at a time, so a task that kills its worker takes no other down with it."""

    def __init__(self, cluster: Cluster, marker: Path, on_change: Callable[[], None]) -> None:
        self.failed: dict[str, str] = {}  # the cause, by step
        self.open: set[str] = set()  # the steps that wait or run
        self.computed: Counter[str] = Counter()  # by stage
        self._cluster, self._marker, self._on_change = cluster, marker, on_change
        self._waiting: list[Task] = []
        self._running: dict[Any, Task] = {}

    def add(self, job: Job, missing: Iterable[Step]) -> None:
        """Queue those of a job's missing steps that no other job has. Returns when the workers want more."""
        tasks: dict[object, list[Step]] = {}
        for step in missing:
            if (name := name_of(step)) not in self.open and name not in self.failed:
                self.open.add(name)
                group = frozenset(map(name_of, step.needs)) if step.stage.name == _TOGETHER else name
                tasks.setdefault(group, []).append(step)
        for steps in tasks.values():
            names = tuple(map(name_of, steps))
            needs = frozenset(name_of(need) for step in steps for need in step.needs)
            self._waiting.append(Task(job, steps[0].stage.name, names, needs))
        wait_s = 0.0
        while self.open and self._advance(wait_s):
            wait_s = _LOOK_EVERY_S

    def finish(self) -> None:
        while self.open:
            self._advance(_LOOK_EVERY_S)

    def _advance(self, wait_s: float) -> bool:
        """Collect finished tasks and start ready ones. Return whether enough work is queued."""
        if self._running:
            for handle in self._cluster.finished(list(self._running), wait_s):
                task = self._running.pop(handle)
                self._close(task, self._cluster.failures(handle, task))
        slots, waiting, spare = self._cluster.slots(), [], 0
        for task in self._waiting:
            if causes := [self.failed[need] for need in sorted(task.needs & self.failed.keys())]:
                self._close(task, dict.fromkeys(task.steps, causes[0]))
            elif (ready := self.open.isdisjoint(task.needs)) and len(self._running) < slots:
                self._running[self._cluster.start(task, self._marker)] = task
            else:
                waiting.append(task)
                spare += ready
        self._waiting = waiting
        if not slots and not self._running:
            time.sleep(wait_s)
        self._on_change()
        return spare >= slots or len(waiting) >= _TASKS_AHEAD * slots

    def _close(self, task: Task, failures: dict[str, str]) -> None:
        self.open.difference_update(task.steps)
        self.failed |= failures
        self.computed += Counter({task.stage: len(task.steps) - len(failures)})
