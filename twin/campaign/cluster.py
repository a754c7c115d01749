"""Where tasks run: on a local Dask cluster, or on one that is already there."""

import logging
import pickle
import re
import signal
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from twin import cores
from twin.campaign.tasks import StepTask, run_task
from twin.errors import InputError, TwinError
from twin.files import scratch_folder

_CONNECT_S = 10
_RESTART_S = 120  # for a local worker that died. Dask tries once, and does not tell if that fails
_ADDRESS = re.compile(r"(tcp://|tls://)?[^\s/]+:\d{1,5}")
_RESUMES = "Finished cells are kept; the same command resumes."
_LOST = f"The Dask scheduler was lost. {_RESUMES}"
_LOCAL_CONFIG = {
    "distributed.scheduler.worker-ttl": None,  # or a machine that sleeps for 5 minutes loses its workers
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.cycle": "10s",
}


@contextmanager
def dask_cluster(*, scheduler: str | None, workers: int | None, tell: Callable[[str], None]) -> Iterator["Cluster"]:
    """The cluster at `scheduler`, or else a local one. Nothing is started or contacted before the first task."""
    if scheduler is not None and workers is not None:
        raise InputError("--workers sizes a local cluster, and --scheduler names another; give one of them")
    if scheduler is not None and not _ADDRESS.fullmatch(scheduler):
        raise InputError(f'--scheduler "{scheduler}" is not an address; write it as tcp://HOST:PORT')
    with ExitStack() as stack:
        yield Cluster(stack, scheduler, workers or cores.core_count(), tell)


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Workers started meanwhile stay deaf. The driver then stops them, and they print no tracebacks of their own."""
    with ExitStack() as stack:
        with suppress(ValueError):  # only the main thread may change a handler
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN))
        yield


class Cluster:
    def __init__(self, stack: ExitStack, scheduler: str | None, workers: int, tell: Callable[[str], None]) -> None:
        self._stack, self._scheduler, self._workers, self._tell = stack, scheduler, workers, tell
        self._empty_since_s: float | None = None

    def slots(self) -> int:
        """How many tasks can run at once: one for each worker, however many threads it has."""
        with self._connected() as client:
            workers = len(client.nthreads())
        if workers:
            self._empty_since_s = None
        elif self._empty_since_s is None:
            self._empty_since_s = time.monotonic()
            if self._scheduler:
                self._tell(f"the scheduler at {self._scheduler} has no workers; waiting for one")
        elif not self._scheduler and time.monotonic() - self._empty_since_s > _RESTART_S:
            raise TwinError(f"The workers died and could not be started again. {_RESUMES}")
        return workers

    def start(self, task: StepTask, marker: Path) -> Any:
        # Dask would unpickle the task on the scheduler too, and a worker that cannot unpickle it shuts down for good.
        # A lambda travels as code, so this way only the worker imports `twin`, and a failure is the task's own.
        packed = pickle.dumps(partial(run_task, task, marker))
        with self._connected() as client:
            return client.submit(lambda: pickle.loads(packed)(), key=f"{task.name}-{uuid.uuid4().hex}")

    def finished(self, running: Sequence[Any], wait_s: float) -> list[Any]:
        """Those of `start`'s handles that have ended, or end within `wait_s`."""
        from distributed import wait

        if wait_s and not any(future.done() for future in running):
            with suppress(TimeoutError, CancelledError):
                wait(running, timeout=wait_s, return_when="FIRST_COMPLETED")
        return [future for future in running if future.done()]

    def failure(self, handle: Any) -> str | None:
        """The cause, if a finished task failed."""
        from distributed import KilledWorker

        try:
            cause: str | None = handle.result()
        except KilledWorker as error:
            return f"its worker died {error.allowed_failures + 1} times while running it, perhaps for want of memory"
        except TwinError:
            raise
        except (CancelledError, OSError) as error:
            raise TwinError(_LOST) from error
        except Exception as error:  # a task catches its own errors, so this one came before it could start
            raise TwinError(
                f"A worker cannot run tasks ({error}). Install this version of freight-twin on it."
            ) from None
        return cause

    @contextmanager
    def _connected(self) -> Iterator[Any]:
        client = self._client
        try:
            yield client
        except Exception as error:  # a client that has given up reconnecting fails in many ways
            if isinstance(error, OSError | RuntimeError) or client.status != "running":
                raise TwinError(_LOST) from error
            raise

    @cached_property
    def _client(self) -> Any:
        from distributed import Client

        if self._scheduler is None:
            try:
                with _deaf_to_ctrl_c():
                    return self._stack.enter_context(Client(self._local_cluster()))
            except (OSError, RuntimeError) as error:
                raise TwinError(f"The local Dask cluster could not be started: {error}") from error
        for name in ("distributed", "distributed.client"):  # their tracebacks would bury our message
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            return self._stack.enter_context(Client(self._scheduler, timeout=_CONNECT_S))
        except (ValueError, TypeError, RuntimeError) as error:  # a TypeError tells of TLS without certificates
            raise InputError(f"--scheduler {self._scheduler} cannot be used: {error}") from None
        except OSError:
            raise TwinError(
                f"No Dask scheduler answers at {self._scheduler}; start it, or leave out --scheduler"
            ) from None

    def _local_cluster(self) -> Any:
        """One process of one core for each worker, which listens on loopback alone."""
        import dask
        from distributed import LocalCluster

        self._stack.enter_context(dask.config.set(_LOCAL_CONFIG))
        scratch = self._stack.enter_context(scratch_folder())
        cluster = LocalCluster(
            n_workers=self._workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # Dask serves its health checks whether or not there is a dashboard, by default on a fixed port.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            local_directory=str(scratch),
            silence_logs=logging.CRITICAL,
            env={cores.VARIABLE: "1", "TMPDIR": str(scratch)},  # so that a killed worker leaves no files behind
        )
        return self._stack.enter_context(cluster)
