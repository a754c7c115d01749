"""How the search's loops are compiled, and the random numbers that they draw."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import register_jitable

from twin.arrays import Ints
from twin.compiling import compile_and_keep

Records = Any  # a structured array, whose fields compiled code reads as attributes
Record = Any

# The loops allocate nothing. Without numba's runtime, passing a tuple of arrays counts no references.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

compiled = register_jitable(**_OPTIONS)
inlined = register_jitable(forceinline=True, **_OPTIONS)


def entry_point(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls, and keep it on disk."""
    return compile_and_keep(function, **_OPTIONS)


@inlined
def uniform(state: Ints) -> float:
    """A number in [0, 1) from a 64-bit linear congruential generator. Each run owns its state, so runs repeat."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(11)) / 2.0**53


@inlined
def below(state: Ints, limit: int) -> int:
    return int(uniform(state) * limit)
