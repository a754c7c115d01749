"""The one place that starts SUMO's programs."""

import ctypes
import importlib.metadata
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sumo

from twin.errors import InputError, TwinError

if TYPE_CHECKING:
    from traci.connection import Connection

SUMO_HOME = Path(sumo.SUMO_HOME)
SUMO_VERSION = importlib.metadata.version("eclipse-sumo")
_SYSTEM_PACKAGES = "libx11-6 libxext6 libxrender1 libgl1 libatomic1"

# SUMO splits file options at commas, so every file is named relative to the working folder.
Options = Mapping[str, Any]

# A city's vehicles are scattered through memory; where Linux offers huge pages, they save address look-ups.
_HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216"}
_LAST_TAG = re.compile(rb"\n</[\w-]+>\s*\Z")  # SUMO indents all but the root element
_NO_ROOM_WORDS = re.compile("No space left on device|Disk quota exceeded")
_LEAST_ROOM_BYTES = 100_000
_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None


class SumoError(TwinError):
    """A SUMO program failed; the message holds its own words."""


def run_program(program: str, options: Options, folder: Path, *, blame: Path | None = None) -> None:
    """Run a SUMO program to its end in `folder`. An error that it reports is a fault in the user's file `blame`."""
    with _running(program, options, folder, blame):
        pass


@contextmanager
def traci_session(options: Options, folder: Path) -> Iterator["Connection"]:
    """Start `sumo` in `folder` and yield its TraCI connection. Its outputs are complete once the block ends."""
    from traci.exceptions import FatalTraCIError, TraCIException

    with _reserved_port() as port, _running("sumo", {**options, "remote-port": port}, folder) as process:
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


def no_room(program: str, folder: Path) -> SumoError:
    return SumoError(
        f"{program} could not write all of its output in {folder.parent}: the disk is full, or a limit was reached. "
        "Make room there, or set TMPDIR to another folder, and run the same command again to resume."
    )


@contextmanager
def _running(
    program: str, options: Options, folder: Path, blame: Path | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    """Start a program; after the block, wait for it to end well. An error in the block kills it."""
    inputs = set(folder.glob("*.xml"))
    process = _start(program, options, folder)
    try:
        yield process
        if process.wait() != 0:
            raise _failure(program, process, folder, blame)
    finally:
        process.kill()
        process.wait()
    # SUMO ignores a failed write: it writes no more to that file, and still exits with 0.
    if not all(map(_is_whole, set(folder.glob("*.xml")) - inputs)):
        raise no_room(program, folder)


def _start(program: str, options: Options, folder: Path) -> subprocess.Popen[bytes]:
    command = [str(SUMO_HOME / "bin" / program), "--xml-validation", "never", "--language", "C"]
    for name, value in options.items():
        command += [f"--{name}", _option_text(value)]
    with (folder / f"{program}.log").open("wb") as log:
        return subprocess.Popen(
            command,
            cwd=folder,
            env={**_HUGE_PAGES, **os.environ, "SUMO_HOME": str(SUMO_HOME)},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            # On Ctrl-C SUMO would close its outputs and exit with 0, which looks like a finished day.
            start_new_session=True,
            preexec_fn=partial(_die_with, os.getpid()) if _prctl else None,
        )


def _option_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _die_with(parent: int) -> None:
    if _prctl:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:  # it died a moment ago
        os._exit(1)


def _is_whole(output: Path) -> bool:
    with output.open("rb") as file:
        file.seek(max(output.stat().st_size - 100, 0))
        return bool(_LAST_TAG.search(file.read()))


@contextmanager
def _reserved_port() -> Iterator[int]:
    """SUMO opens its port some time after it starts. Until then, no day beside it may be given the same one."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # as SUMO does, so both can bind it
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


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
            f"  sudo apt-get install {_SYSTEM_PACKAGES}"
        )
    status = process.returncode
    killer = signal.Signals(-status).name if status and -status in list(signal.Signals) else ""
    if killer == "SIGXFSZ" or _NO_ROOM_WORDS.search(log) or shutil.disk_usage(folder).free < _LEAST_ROOM_BYTES:
        return no_room(program, folder)
    errors = re.findall(r"^Error: (.*(?:\n .*)*)", log, flags=re.MULTILINE)
    if errors and killer not in ("SIGKILL", "SIGTERM"):
        words = f"{program} failed: " + " ".join(" ".join(errors[:3]).split())
        return InputError(f"{blame}: {words} Mend the file, or export it again.") if blame else SumoError(words)
    ending = f"was killed by signal {-status}" if killer else f"stopped with status {status}"
    hint = ", perhaps for lack of memory" if killer == "SIGKILL" else ""
    last_words = f" Its last words: {log.strip().splitlines()[-1]}" if log.strip() else ""
    return SumoError(f"{program} {ending}{hint}. Run the same command again to resume.{last_words}")
