"""The cache of results, and the steps that fill it."""

import json
import shutil
import threading
import zlib
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from twin.pipeline.keys import files_in, key_of
from twin.pipeline.progress import Progress
from twin.pipeline.sources import code_key

# Fills a folder. Its second argument takes the share done so far.
Build = Callable[[Path, Callable[[float], None]], None]
_SEAL = "checksums.json"


@dataclass(frozen=True)
class Stage:
    name: str
    label: str
    code: tuple[str, ...]  # the parts of `twin` whose change makes its results stale
    side_by_side: bool = False  # its steps each keep one core busy


@dataclass(frozen=True, eq=False)
class Step:
    """One result. Its key is known without computing anything."""

    store: "Store"
    stage: Stage
    key: str
    needs: tuple["Step", ...]
    build: Build

    @property
    def place(self) -> Path:
        return self.store.root / self.stage.name / self.key

    @property
    def folder(self) -> Path:
        """The result's files, computed now if need be."""
        self.store.complete([self])
        return self.place


class _StoppedError(Exception):
    """Another step failed, or the user interrupted."""


class Store:
    """A folder of results, which several processes may share. A result appears whole or not at all."""

    def __init__(self, root: Path, *, workers: int, progress: Progress) -> None:
        self.root, self.workers, self.progress = root, workers, progress
        self._sound: set[Path] = set()

    def step(self, stage: Stage, inputs: Any, needs: Iterable[Step], build: Build) -> Step:
        needs = tuple(needs)
        return Step(self, stage, key_of(code_key(*stage.code), inputs, [need.key for need in needs]), needs, build)

    def holds(self, step: Step) -> bool:
        """Whether the result is there and undamaged."""
        if step.place not in self._sound:
            try:
                sealed = json.loads((step.place / _SEAL).read_text(encoding="utf-8"))
                if sealed != {name: checksum(step.place / name) for name in sealed}:
                    return False
            except (OSError, ValueError, TypeError):
                return False
            self._sound.add(step.place)
        return True

    def missing(self, steps: Iterable[Step]) -> list[Step]:
        """All that must be computed to complete `steps`, each after what it needs."""
        found: dict[Path, Step] = {}

        def visit(step: Step) -> None:
            if step.place not in found and not self.holds(step):
                for need in step.needs:
                    visit(need)
                found[step.place] = step

        for step in steps:
            visit(step)
        return list(found.values())

    def complete(self, steps: Iterable[Step]) -> None:
        waiting = self.missing(steps)
        while waiting:
            stage = waiting[0].stage
            ready = [step for step in waiting if step.stage == stage and all(map(self.holds, step.needs))]
            self._run(stage, ready)
            waiting = [step for step in waiting if step not in ready]

    def _run(self, stage: Stage, steps: Sequence[Step]) -> None:
        shares, stop = dict.fromkeys(steps, 0.0), threading.Event()
        with self.progress.task(stage.label, len(steps)) as show:

            def run(step: Step) -> None:
                def report(share: float) -> None:
                    if stop.is_set():
                        raise _StoppedError
                    shares[step] = share
                    show(sum(shares.values()))

                self._build(step, report)
                report(1)

            if not stage.side_by_side or self.workers == 1:
                for step in steps:
                    run(step)
                return
            with ThreadPoolExecutor(self.workers) as pool:
                try:
                    for future in as_completed([pool.submit(run, step) for step in steps]):
                        future.result()
                finally:
                    stop.set()

    def _build(self, step: Step, report: Callable[[float], None]) -> None:
        step.place.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(step.place.with_suffix(".lock"))
        while True:
            report(0)
            try:
                lock.acquire(timeout=1)
                break
            except Timeout:
                continue  # another process is computing this very result
        scratch = step.place.with_suffix(".partial")
        try:
            if not self.holds(step):
                shutil.rmtree(scratch, ignore_errors=True)
                scratch.mkdir()
                step.build(scratch, report)
                seal = {name: checksum(scratch / name) for name in files_in(scratch)}
                (scratch / _SEAL).write_text(json.dumps(seal), encoding="utf-8")
                shutil.rmtree(step.place, ignore_errors=True)
                scratch.rename(step.place)
                self._sound.add(step.place)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            lock.release()


def checksum(path: Path) -> int:
    total = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            total = zlib.crc32(block, total)
    return total
