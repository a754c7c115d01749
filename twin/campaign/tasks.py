"""What a worker does: compute one step, in the folder that all workers share."""

import errno
import os
import threading
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from twin.cores import core_count
from twin.errors import DiskError, TwinError
from twin.pipeline import Progress, Step, Store

# netCDF, and Pyomo's capture of what HiGHS prints, are not safe in two threads of one process.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class StepTask:
    step: Step
    name: str  # as the driver worked it out


def run_task(task: StepTask, marker: Path) -> str | None:
    """Return the cause if the step fails. A TwinError, for which no cell is to blame, stops the campaign.

    `marker` is a file that the driver has put in the cache.
    """
    if not os.access(marker, os.F_OK):
        raise TwinError(
            f"A worker cannot see {marker.parent}. The driver and all workers must share the folder of results and "
            "the input files, under the same paths."
        )
    try:
        if task.step.name != task.name:
            return "a worker has other input files or another version of Freight Twin than the driver read"
        with _ONE_AT_A_TIME:
            _store(marker).complete([task.step])
    except Exception as error:
        return cause_of(error)
    return None


def cause_of(error: Exception) -> str:
    """Why a cell failed. A full disk is raised instead, since every further step would be computed only to be lost."""
    if isinstance(error, DiskError) or (isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)):
        raise DiskError.of(error) from None
    return str(error) if isinstance(error, TwinError) else f"{type(error).__name__}: {error}"


@lru_cache(maxsize=1)
def _store(marker: Path) -> Store:
    """Kept for the length of a campaign, since it remembers which results it has found undamaged."""
    return Store(marker.parent, workers=core_count(), progress=Progress())
