"""The failures that reach a user as a message instead of a traceback."""


class TwinError(Exception):
    """The run cannot go on, for a reason that the message explains. The command exits with status 1."""


class InputError(TwinError, ValueError):
    """Bad input. Each fault names its file, row and fix. The command exits with status 2."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)
