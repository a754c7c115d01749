"""The cache of results, and the steps that fill it."""

import shutil
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from twin.errors import TwinError
from twin.files import blaming_the_disk, read_json, write_json
from twin.pipeline.keys import files_in, key_of
from twin.pipeline.progress import Progress
from twin.pipeline.sources import code_key, home_of

# Fills a folder. Its second argument takes the share done so far.
Build = Callable[[Path, Callable[[float], None]], None]
_SEAL = "checksums.json"


@dataclass(frozen=True)
class Stage:
    name: str
    label: str
    code: tuple[str, ...]  # the parts of `twin` that its steps call; sources.py adds what these import
    side_by_side: bool = False  # its steps each keep one core busy


@dataclass(frozen=True, eq=False)
class Step:
    """One result. Its key is known without computing anything."""

    store: "Store"
    stage: Stage
    code: tuple[str, ...]  # the stage's, and the module of `build`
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
        self._watched: dict[Path, tuple[int, int]] = {}

    def step(self, stage: Stage, inputs: Any, needs: Iterable[Step], build: Build) -> Step:
        builder = home_of(getattr(build, "func", build).__module__)  # a partial hides its function
        needs, code = tuple(needs), (*stage.code, builder) if builder else stage.code
        return Step(self, stage, code, key_of(code_key(*code), inputs, [need.key for need in needs]), needs, build)

    def watch(self, files: Iterable[Path]) -> None:
        """Keep no result once one of these has changed: it would lie under the key of the old content."""
        self._watched = {file: _stamp(file) for file in files}

    def distrust(self) -> None:
        """Check each result again before its next use."""
        self._sound.clear()

    def holds(self, step: Step) -> bool:
        """Whether the result is there and undamaged."""
        if step.place not in self._sound:
            try:
                sealed = read_json(step.place / _SEAL)
                if sealed != _seal(step, step.place, sealed["files"]):
                    return False
            except (OSError, ValueError, TypeError, KeyError):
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
        scratch = step.place.with_suffix(".partial")
        with _alone(step, lambda: report(0)):
            if self.holds(step):
                return
            shutil.rmtree(scratch, ignore_errors=True)
            try:
                scratch.mkdir()
                with blaming_the_disk(step.place, probe=scratch / ".probe"):
                    step.build(scratch, report)
                self._require_unchanged()
                write_json(scratch / _SEAL, _seal(step, scratch, files_in(scratch)))
                shutil.rmtree(step.place, ignore_errors=True)
                scratch.rename(step.place)
                self._sound.add(step.place)
            finally:
                shutil.rmtree(scratch, ignore_errors=True)

    def _require_unchanged(self) -> None:
        for file, stamp in self._watched.items():
            if _stamp(file) != stamp:
                raise TwinError(f"{file}: this file has changed since the run began; start the run again")


@contextmanager
def _alone(step: Step, while_waiting: Callable[[], None]) -> Iterator[None]:
    """Wait while another process computes this very result."""
    step.place.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(step.place.with_suffix(".lock"))
    while not lock.is_locked:
        while_waiting()
        with suppress(Timeout):
            lock.acquire(timeout=1)
    try:
        yield
    finally:
        lock.release()


def _seal(step: Step, folder: Path, names: Iterable[str]) -> dict[str, Any]:
    return {"key": step.key, "files": {name: checksum(folder / name) for name in names}}


def _stamp(file: Path) -> tuple[int, int]:
    status = file.stat()
    return status.st_size, status.st_mtime_ns


def checksum(path: Path) -> int:
    total = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            total = zlib.crc32(block, total)
    return total
