"""Numbering the nodes of a graph whose arcs name them by any labels."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from twin.arrays import Ints
from twin.errors import InputError


class Numbered(NamedTuple):
    tail: Ints
    head: Ints
    nodes: Ints
    node_count: int


def number_nodes(tail: Iterable[Hashable], head: Iterable[Hashable], nodes: Iterable[Hashable]) -> Numbered:
    """Number the labels from 0. A node that no arc touches is a node all the same."""
    groups: list[Any] = [_labels("tail", tail), _labels("head", head), _labels("nodes", nodes)]
    arc_count = len(groups[0])
    if len(groups[1]) != arc_count:
        raise InputError(f"tail has {arc_count} entries and head has {len(groups[1])}; give one of each for every arc")
    if all(isinstance(group, np.ndarray) for group in groups):
        numbers = _number_integers(np.concatenate(groups))
    else:
        numbers = _number_hashables([label for group in groups for label in group], 2 * arc_count)
    tails, heads, chosen = np.split(numbers, [arc_count, 2 * arc_count])
    return Numbered(tails, heads, chosen, int(numbers.max(initial=-1)) + 1)


def _labels(name: str, given: Any) -> Ints | list[Any]:
    """An int64 array where that holds the labels exactly, and a list otherwise."""
    if isinstance(given, str | bytes | set | frozenset) or not np.iterable(given):
        raise InputError(f"{name} is a {type(given).__name__}; give a list or an array of node labels")
    if hasattr(given, "__array__"):
        array = np.asarray(given)
        if array.ndim != 1:
            raise InputError(f"{name} has {array.ndim} dimensions; give a flat array of node labels")
        return array.astype(np.int64) if np.can_cast(array.dtype, np.int64) else array.tolist()
    labels = list(given)
    small_integers = all(isinstance(label, int | np.integer) and -(2**63) <= label < 2**63 for label in labels)
    return np.array(labels, np.int64) if small_integers else labels


def _number_integers(labels: Ints) -> Ints:
    if labels.min(initial=0) >= 0 and labels.max(initial=0) <= len(labels):
        return labels  # dense enough to serve as they are
    return np.unique(labels, return_inverse=True)[1]


def _number_hashables(labels: list[Any], arc_end_count: int) -> Ints:
    number_of: dict[Hashable, int] = {}
    try:
        numbers = np.array([number_of.setdefault(label, len(number_of)) for label in labels], np.int64)
        missing = any(label is None or label != label for label in number_of)
    except TypeError as error:
        raise InputError(f"a node label cannot be used ({error}); use numbers, texts or tuples") from None
    if missing:
        raise InputError("a node label is missing (None or NaN); name both ends of every arc, and every node")
    # "7" is not 7, and an answer of "no path" would hide the slip.
    kinds = {isinstance(label, str) for label in labels[:arc_end_count]}
    for label in labels[arc_end_count:]:
        if kinds and isinstance(label, str) not in kinds:
            raise InputError(f"nodes holds {label!r}, but the arcs have labels like {labels[0]!r}; use the same type")
    return numbers
