"""Cache keys: a hash of the values and files that a result depends on."""

import hashlib
import json
from dataclasses import asdict, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel


def key_of(*inputs: Any) -> str:
    """A file counts by its content and not its place, so a project can be moved."""
    return hashlib.sha256(json.dumps(inputs, sort_keys=True, default=_plain).encode()).hexdigest()[:24]


def files_in(folder: Path) -> list[str]:
    return sorted(file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())


def _plain(value: Any) -> Any:
    if isinstance(value, Path):
        if value.is_dir():
            return {name: value / name for name in files_in(value)}
        with value.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    if isinstance(value, pd.DataFrame):
        hashes = pd.util.hash_pandas_object(value, index=False).to_numpy()
        return [list(value.columns), hashlib.sha256(hashes.tobytes()).hexdigest()]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, BaseModel):
        # Settings are shown to the user, and with them the names of their files.
        return json.dumps(value.model_dump(), sort_keys=True, default=lambda file: [file.name, _plain(file)])
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    raise TypeError(f"no key for a {type(value).__name__}")
