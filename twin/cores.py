"""How many cores the work may use."""

import os

from twin.errors import InputError

VARIABLE = "TWIN_CORES"


def core_count() -> int:
    """All that this process may run on, unless the environment variable TWIN_CORES names a number."""
    if wanted := os.environ.get(VARIABLE, "").strip():
        if not wanted.isdecimal() or int(wanted) == 0:
            raise InputError(f'{VARIABLE} is "{wanted}"; set it to a whole number above 0, or unset it')
        return int(wanted)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
