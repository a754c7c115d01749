"""Turning a caller's arguments into clean arrays and numbers, or saying what is wrong with them."""

import math
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from twin.arrays import Bools, Floats, Ints
from twin.errors import InputError

Shape = tuple[int | None, ...]  # None stands for any size

# Far above any real time, length or cost, and low enough that no sum along a path overflows.
_LARGEST = 1e150


def amounts(name: str, given: ArrayLike, shape: Shape, *, most: float = _LARGEST) -> Floats:
    """A fresh array of numbers from 0 to `most`."""
    array = _numbers(name, given, shape)
    wanted = "a finite number of 0 or more" if most == _LARGEST else f"a number from 0 to {most:g}"
    _refuse(name, array, ~((array >= 0) & (array <= most)), wanted)
    return array


def indices(name: str, given: ArrayLike, shape: Shape, *, count: int) -> Ints:
    """A fresh array of positions among `count` things."""
    array = _numbers(name, given, shape)
    valid = (array >= 0) & (array < count) & (array == np.floor(array))
    _refuse(name, array, ~valid, f"a whole number of 0 or more, below {count}")
    return array.astype(np.int64)


def unit_cost(name: str, given: Any) -> float:
    if not (_is_number(given) and 0 <= given <= _LARGEST):
        raise InputError(f"{name} is {given!r}; give a finite number of 0 or more")
    return float(given)


def budget(given: Any) -> float:
    """Γ as a number, infinite for "max"."""
    if isinstance(given, str) and given == "max":
        return math.inf
    if not (_is_number(given) and given >= 0):
        raise InputError(f'gamma is {given!r}; give a number of 0 or more, or "max"')
    return float(given)


def _is_number(given: Any) -> bool:
    return isinstance(given, Real) and not isinstance(given, bool)


def _numbers(name: str, given: ArrayLike, shape: Shape) -> Floats:
    try:
        array = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None
    if array.ndim != len(shape):
        raise InputError(f"{name} has {array.ndim} dimensions; give an array with {len(shape)}")
    wanted = tuple(found if size is None else size for size, found in zip(shape, array.shape, strict=True))
    if array.shape != wanted:
        raise InputError(f"{name} has shape {array.shape}; give it shape {wanted}, to match the other arguments")
    return array


def _refuse(name: str, array: Floats, wrong: Bools, wanted: str) -> None:
    if wrong.any():
        first, *others = np.argwhere(wrong).tolist()
        more = f" (and {len(others)} more are wrong)" if others else ""
        raise InputError(f"{name}{first} is {array[tuple(first)]:g}{more}; give {wanted}")
