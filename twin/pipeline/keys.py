"""Cache keys: a hash of everything that a result depends on, the code and SUMO included."""

import hashlib
import json
from dataclasses import asdict, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel

from twin.simulator import SUMO_VERSION

_PACKAGE = Path(__file__).parents[1]


def key_of(*inputs: Any) -> str:
    """A file counts by its content and not its place, so a project can be moved."""
    return hashlib.sha256(json.dumps(inputs, sort_keys=True, default=_plain).encode()).hexdigest()[:24]


@cache
def code_key(*parts: str) -> str:
    """The key of the given packages and modules of `twin`."""
    return key_of(SUMO_VERSION, [_PACKAGE / part for part in parts])


def _plain(value: Any) -> Any:
    if isinstance(value, Path):
        if value.is_dir():
            return [file for file in sorted(value.rglob("*")) if file.is_file() and "__pycache__" not in file.parts]
        with value.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    if isinstance(value, pd.DataFrame):
        hashes = pd.util.hash_pandas_object(value, index=False).to_numpy()
        return [list(value.columns), hashlib.sha256(hashes.tobytes()).hexdigest()]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, BaseModel):
        return value.model_dump()
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    raise TypeError(f"no key for a {type(value).__name__}")
