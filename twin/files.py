"""Writing results so that a reader sees the whole file or none of it."""

import filecmp
import json
import math
import os
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields
from itertools import count
from pathlib import Path
from typing import Any, TypeVar
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from filelock import FileLock

from twin.errors import DiskError, TwinError

Record = TypeVar("Record")
KEPT = "kept"
_PROBE_BYTES = 1 << 20
_SCRATCH_PREFIX = "twin-scratch-"


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` once the block has ended without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".partial-{os.getpid()}-{path.name}")
    try:
        with blaming_the_disk(path, probe=scratch):
            yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def new_kept_folder(parent: Path) -> Path:
    """A free name, by the present time, for the folder that takes the user's files when results need their names."""
    stamp = time.strftime("%Y-%m-%d_%H%M%S")
    folders = (parent / KEPT / (f"{stamp}_{number}" if number > 1 else stamp) for number in count(1))
    return next(folder for folder in folders if not folder.exists())


def move_file(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(source, target)


@contextmanager
def keeping_the_former(path: Path, tell: Callable[[str], None]) -> Iterator[Path]:
    """As `atomic`. A file that has this name, and another content, is first moved to a folder beside it."""
    with atomic(path) as scratch:
        yield scratch
        if path.is_file() and not filecmp.cmp(path, scratch, shallow=False):
            move_file(path, kept := new_kept_folder(path.parent) / path.name)
            tell(f"{path}: the former file of this name is now {kept}")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder. It is locked while in use, so that one left by a killed run can be told, and removed."""
    temp = Path(tempfile.gettempdir())
    for other in temp.glob(f"{_SCRATCH_PREFIX}*/"):
        with suppress(OSError):  # it is in use, or another user's
            with FileLock(f"{other}.lock").acquire(blocking=False):
                shutil.rmtree(other, ignore_errors=True)
            Path(f"{other}.lock").unlink()
    folder = temp / f"{_SCRATCH_PREFIX}{uuid.uuid4().hex}"
    try:
        with FileLock(f"{folder}.lock"):
            folder.mkdir(mode=0o700)
            with blaming_the_disk(temp, probe=folder / ".probe"):
                yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        Path(f"{folder}.lock").unlink(missing_ok=True)


@contextmanager
def blaming_the_disk(place: Path, *, probe: Path) -> Iterator[None]:
    """If the block fails, and the scratch file `probe` cannot grow either, raise a DiskError that names `place`.

    Libraries hide the cause: netCDF calls a full disk an "HDF error" or "Permission denied", and few name the file.
    """
    try:
        yield
    except TwinError:
        raise
    except Exception as error:
        try:
            with probe.open("ab") as file:
                file.write(os.urandom(_PROBE_BYTES))  # zeros would take no room on a disk that compresses
        except OSError as cause:
            raise DiskError.of(cause, place) from error
        raise


def copy_file(source: Path, target: Path) -> None:
    with atomic(target) as scratch:
        shutil.copyfile(source, scratch)


def write_text(path: Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def write_json(path: Path, document: Any) -> None:
    write_text(path, json_text(document))


def json_text(document: Any) -> str:
    """NaN, which JSON lacks, is written as null."""
    return json.dumps(_without_nan(document), ensure_ascii=False, allow_nan=False, indent=1) + "\n"


def _without_nan(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nan(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(each) for each in value]
    plain = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(plain, float) and math.isnan(plain) else plain


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def write_record(path: Path, record: Any) -> None:
    """Store a dataclass of arrays and numbers. Nothing is pickled, so opening the file runs no code."""
    # numpy's own compression takes three times as long.
    with atomic(path) as scratch, ZipFile(scratch, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for field in fields(record):
            with archive.open(f"{field.name}.npy", "w", force_zip64=True) as file:
                np.save(file, getattr(record, field.name), allow_pickle=False)


def read_record(path: Path, kind: type[Record]) -> Record:
    with np.load(path) as stored:
        return kind(**{name: array if array.ndim else array.item() for name, array in stored.items()})
