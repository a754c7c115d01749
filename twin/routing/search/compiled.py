"""How the search's loops are compiled, and the random numbers that they draw."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, cast

import numpy as np

from twin import linking
from twin.arrays import Ints
from twin.compiling import compile_and_keep
from twin.routing import rule

Records = Any  # a structured array, whose fields compiled code reads as attributes
Record = Any

# The loops allocate nothing. Without numba's runtime, passing a tuple of arrays counts no references.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# To a type checker, numpy's scalars are not the plain numbers that compiled code makes of them.
float32 = cast("Callable[[float], float]", np.float32)
int64 = cast("Callable[[int], int]", np.int64)

compiled = partial(linking.as_part, inline=False)
inlined = partial(linking.as_part, inline=True)

leg_use = inlined(rule.leg_use)
not_before_s = inlined(rule.not_before_s)
overtime_s = inlined(rule.overtime_s)
paid_s = inlined(rule.paid_s)


def entry_point(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls, and keep it on disk."""
    return compile_and_keep(function, [Path(rule.__file__), Path(linking.__file__)], **_OPTIONS)


@inlined
def uniform(state: Ints) -> float:
    """A number in [0, 1) from a 64-bit linear congruential generator. Each chain owns its state, so chains repeat."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(11)) / 2.0**53


@inlined
def below(state: Ints, limit: int) -> int:
    return int(uniform(state) * limit)
