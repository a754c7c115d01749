"""The one place that starts SUMO's programs."""

import ctypes
import importlib.metadata
import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sumo

from twin.errors import InputError, TwinError

if TYPE_CHECKING:
    from traci.connection import Connection

SUMO_HOME = Path(sumo.SUMO_HOME)
SUMO_VERSION = importlib.metadata.version("eclipse-sumo")
SYSTEM_PACKAGES = "libx11-6 libxext6 libxrender1 libgl1 libatomic1"

# SUMO splits file options at commas, so every file is named relative to the working folder.
Options = Mapping[str, Any]

# A city's vehicles are scattered through memory; where Linux offers huge pages, they save address look-ups.
_HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216"}
_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None


class SumoError(TwinError):
    """A SUMO program failed; the message holds its own words."""


def run_program(program: str, options: Options, folder: Path, *, blame: Path | None = None) -> None:
    """Run a SUMO program to its end in `folder`. An error that it reports is a fault in the user's file `blame`."""
    with _started(program, options, folder) as process:
        if process.wait() != 0:
            raise _failure(program, process, folder, blame)


@contextmanager
def traci_session(options: Options, folder: Path) -> Iterator["Connection"]:
    """Start `sumo` in `folder` and yield its TraCI connection. Its outputs are complete once the block ends."""
    from traci.exceptions import FatalTraCIError, TraCIException

    port = _free_port()
    with _started("sumo", {**options, "remote-port": port}, folder) as process:
        try:
            connection = _connect(port, process)
            yield connection
            connection.close()
        except (FatalTraCIError, ConnectionError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout=10)
            raise _failure("sumo", process, folder) from None
        except TraCIException as error:
            raise SumoError(f"sumo refused a command: {error}") from None
        if process.wait() != 0:
            raise _failure("sumo", process, folder)


def option_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


@contextmanager
def _started(program: str, options: Options, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    command = [str(SUMO_HOME / "bin" / program), "--xml-validation", "never", "--language", "C"]
    for name, value in options.items():
        command += [f"--{name}", option_text(value)]
    with (folder / f"{program}.log").open("wb") as log:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env={**_HUGE_PAGES, **os.environ, "SUMO_HOME": str(SUMO_HOME)},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            # On Ctrl-C SUMO would close its outputs and exit with 0, which looks like a finished day.
            start_new_session=True,
            preexec_fn=_die_with_parent if _prctl else None,
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def _die_with_parent() -> None:
    if _prctl:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _connect(port: int, process: subprocess.Popen[bytes]) -> "Connection":
    from traci.connection import Connection

    while process.poll() is None:
        with suppress(ConnectionRefusedError):
            return Connection("127.0.0.1", port, process, None, False)
        time.sleep(0.02)
    raise ConnectionError


def _failure(program: str, process: subprocess.Popen[bytes], folder: Path, blame: Path | None = None) -> TwinError:
    log = (folder / f"{program}.log").read_text(encoding="utf-8", errors="replace")
    if missing := re.search(r"error while loading shared libraries: ([^:]+)", log):
        return SumoError(
            f"SUMO needs the system library {missing[1]}. On Debian or Ubuntu, run:\n"
            f"  sudo apt-get install {SYSTEM_PACKAGES}"
        )
    errors = re.findall(r"^Error: (.*(?:\n .*)*)", log, flags=re.MULTILINE)
    if errors:
        words = f"{program} failed: " + " ".join(" ".join(errors[:3]).split())
        return InputError(f"{blame}: {words} Mend the file, or export it again.") if blame else SumoError(words)
    status = process.returncode
    ending = f"was killed by signal {-status}" if status and status < 0 else f"stopped with status {status}"
    return SumoError(f"{program} {ending}. Run the same command again to resume. Its last words: {log[-300:].strip()}")
