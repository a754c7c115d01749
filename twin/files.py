"""Writing results so that a reader sees the whole file or none of it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

Record = TypeVar("Record")


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` once the block has ended without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".partial-{os.getpid()}-{path.name}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def write_json(path: Path, document: Any) -> None:
    write_text(path, json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1) + "\n")


def write_record(path: Path, record: Any) -> None:
    """Store a dataclass of arrays and numbers. Nothing is pickled, so opening the file runs no code."""
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, **{field.name: getattr(record, field.name) for field in fields(record)})


def read_record(path: Path, kind: type[Record]) -> Record:
    with np.load(path) as stored:
        return kind(**{name: array if array.ndim else array.item() for name, array in stored.items()})
