"""How a command ends when it cannot finish: with one message and the contract's exit status."""

import _thread
import io
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from twin.errors import DiskError, InputError, TwinError

FAILED, BAD_INPUT, UNSERVED = 1, 2, 3
_REPEAT_AFTER_S = 0.1


@contextmanager
def clean_ending() -> Iterator[None]:
    interrupts = _Interrupts()
    interrupts.listen()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the terminal may lack a letter of a name or a path
    try:
        yield
    except BaseException as error:
        interrupts.ended.set()
        if interrupts.have_struck or _follows_interrupt(error):
            _fail("Interrupted. What is finished is kept; the same command resumes.", FAILED)
        if isinstance(error, TwinError):
            _fail(str(error), BAD_INPUT if isinstance(error, InputError) else FAILED)
        if isinstance(error, OSError):
            _fail(str(DiskError.of(error)), FAILED)
        raise
    finally:
        interrupts.ended.set()


class _Interrupts:
    """Repeats an interrupt until the command ends: finalisers and netCDF4 swallow one that strikes within them."""

    def __init__(self) -> None:
        self.ended = threading.Event()
        self.have_struck = False

    def listen(self) -> None:
        signal.signal(signal.SIGTERM, self._strike)  # as Ctrl-C, so that SUMO is stopped and scratch files go
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._strike)

    def _strike(self, number: int, _: object) -> None:
        if not self.have_struck:
            self.have_struck = True
            sys.unraisablehook = sys.excepthook = _keep_quiet
            threading.Thread(target=self._repeat, daemon=True).start()
        elif number == signal.SIGTERM and (self.ended.is_set() or _follows_interrupt(sys.exception())):
            return
        raise KeyboardInterrupt

    def _repeat(self) -> None:
        while not self.ended.wait(_REPEAT_AFTER_S):
            _thread.interrupt_main(signal.SIGTERM)


def _keep_quiet(*_: object) -> None:
    """An interrupt leaves objects half made, and Python would print the errors of their finalisers."""


def _follows_interrupt(error: BaseException | None) -> bool:
    """Typer, compiled code and a half-done import each answer Ctrl-C with an error of their own."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or _follows_interrupt(error.__context__))


def _fail(message: str, status: int) -> NoReturn:
    sys.stderr.write(f"{message}\n")
    sys.exit(status)
