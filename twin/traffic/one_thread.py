"""Sums that come out alike on any number of cores."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import threadpool_limits

_LIMIT_IN_USE = threading.RLock()  # the limit holds for the whole process, so one user must not lift another's


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """BLAS splits a long dot product among its threads, which changes its rounding, and in the end the trips drawn."""
    with _LIMIT_IN_USE, threadpool_limits(1, user_api="blas"):
        yield
