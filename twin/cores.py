"""How many cores the work may use."""

import os

VARIABLE = "TWIN_CORES"


def core_count() -> int:
    """All that this process may run on, unless the environment variable TWIN_CORES names a number."""
    if (wanted := os.environ.get(VARIABLE, "")).isdecimal() and int(wanted) > 0:
        return int(wanted)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
