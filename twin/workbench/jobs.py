"""Long work, done in the background one job at a time, with its progress and a way to stop it."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field

from twin.errors import DiskError, TwinError
from twin.pipeline import Progress
from twin.routing.watch import Watch


class StoppedError(TwinError):
    pass


@dataclass(eq=False)
class Job:
    label: str
    gives_way: bool  # to an edit, which stops it
    watch: Watch = field(default_factory=Watch)
    step: str = ""
    share: Callable[[], float | None] = lambda: None  # of that step
    future: Future = field(default_factory=Future)

    def end_if_stopped(self) -> None:
        if self.watch.is_set():
            raise StoppedError(f"{self.label} was stopped.")


class Jobs(Progress):
    def __init__(self, on_failure: Callable[[str], None]) -> None:
        self._thread, self._on_failure = ThreadPoolExecutor(1), on_failure
        self._latest = self._running = Job("", gives_way=True)
        self._latest.future.set_result(None)

    @property
    def current(self) -> Job | None:
        return None if (job := self._latest).future.done() else job

    def start(self, label: str, work: Callable[[Job], None], *, gives_way: bool = False) -> None:
        if self._latest.gives_way:
            self.stop()
        self._latest = job = Job(label, gives_way)
        self._thread.submit(self._run, job, work)

    def stop(self) -> None:
        self._latest.watch.set()

    def wait(self, seconds: float | None) -> None:
        """Also for a job that the present one starts as it ends."""
        while (job := self.current) and wait([job.future], seconds).done:
            pass

    @contextmanager
    def task(self, label: str, total: int) -> Iterator[Callable[[float], None]]:
        job = self._running

        def show(done: float) -> None:
            job.end_if_stopped()
            job.step, job.share = label, lambda: done / total or None

        show(0)
        yield show
        job.step, job.share = "", lambda: None

    def _run(self, job: Job, work: Callable[[Job], None]) -> None:
        self._running = job
        try:
            work(job)
        except (TwinError, OSError) as error:
            if not (job.gives_way and isinstance(error, StoppedError)):
                self._on_failure(str(DiskError.of(error) if isinstance(error, OSError) else error))
        except Exception:  # the thread would swallow it, and the page would wait for ever
            logging.getLogger(__name__).exception(job.label)
            self._on_failure(f"{job.label} failed, which is a fault in Freight Twin. The terminal has the details.")
        finally:
            job.future.set_result(None)
