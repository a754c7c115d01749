"""Compiling with numba, and keeping the machine code on disk without ever depending on it."""

import hashlib
import inspect
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

_SIGNS_OF_COMPILED_CODE = (b"@compiled", b"@inlined", b"np.dtype(")


def compile_and_keep(
    function: Callable[..., Any], elsewhere: Sequence[Path] = (), **options: Any
) -> Callable[..., Any]:
    """Compile a function that Python calls, and that calls only compiled code in its own folder or `elsewhere`."""
    # numba's cache watches only the function's own file, so the name carries a digest of the files that it calls.
    texts = [file.read_bytes() for file in sorted(Path(inspect.getfile(function)).parent.glob("*.py"))]
    called = b"".join(text for text in texts if any(sign in text for sign in _SIGNS_OF_COMPILED_CODE))
    called += b"".join(file.read_bytes() for file in elsewhere)
    function.__qualname__ += "_" + hashlib.sha256(called).hexdigest()[:8]
    dispatcher = njit(nogil=True, **options)(function)
    with suppress(RuntimeError):  # no folder can be written
        dispatcher._cache = _ForgivingCache(function)  # what cache=True does, which takes no class of ours
    return dispatcher


class _ForgivingCache(FunctionCache):
    """A damaged file or a full disk costs a compilation. numba's own cache would end the program."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # numba would first load its whole compiler, for half a second. Finished code needs only the runtime.
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # on a full disk, a damaged index is still there
            super().save_overload(sig, data)
