"""The failures that reach a user as a message instead of a traceback."""

from pathlib import Path
from typing import Self


class TwinError(Exception):
    """The run cannot go on, for a reason that the message explains. The command exits with status 1."""


class DiskError(TwinError, OSError):
    """The system refused a file: the disk is full, or the folder is read-only."""

    @classmethod
    def of(cls, error: OSError, place: Path | None = None) -> Self:
        if isinstance(error, cls):
            return error
        culprit = place or error.filename2 or error.filename  # of a copy's two files, the target is the one that fails
        cause = f"{culprit}: {error.strerror or error}" if culprit else f"{error.strerror or error}"
        return cls(f"{cause}. What is finished is kept; correct this and run the same command again.")


class InputError(TwinError, ValueError):
    """Bad input. Each fault names its file, row and fix. The command exits with status 2."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)
