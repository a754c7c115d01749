"""Dijkstra's algorithm and its heap, compiled."""

from typing import Any, NamedTuple, cast

import numpy as np
from numba import njit

from twin.arrays import Floats, Ints
from twin.paths.problem import Adjacency

# For functions that only compiled code may call. Leaving out their Python entry points shortens compilation.
_NO_ENTRY_POINTS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
compiled = njit(**_NO_ENTRY_POINTS)

# The size of an empty heap. A literal 0 would have numba compile each function that takes it a second time.
EMPTY = cast(int, np.int64(0))


class Heap(NamedTuple):
    """A binary min-heap. Its size travels beside it, so that it can stay in a register."""

    key: Floats
    item: Ints


class Tree(NamedTuple):
    """For each node, the cost of reaching it and the arc that did."""

    label: Floats
    via: Ints


@compiled
def new_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity, np.float64), np.empty(capacity, np.uint32))


@compiled
def new_tree(node_count: int) -> Tree:
    return Tree(np.empty(node_count, np.float64), np.empty(node_count, np.uint32))


@compiled
def push(heap: Heap, size: int, key: float, item: int) -> int:
    """Add an entry, and return the new size."""
    hole = size
    while hole > 0:
        parent = (hole - 1) >> 1
        if heap.key[parent] <= key:
            break
        heap.key[hole], heap.item[hole] = heap.key[parent], heap.item[parent]
        hole = parent
    heap.key[hole], heap.item[hole] = key, item
    return size + 1


@compiled
def pop(heap: Heap, size: int) -> int:
    """Remove entry 0, the least, and return the new size."""
    size -= 1
    key, item = heap.key[size], heap.item[size]
    hole, child = 0, 1
    while child < size:
        child += heap.key[child + 1] < heap.key[child]  # at worst this reads the entry being moved
        if key <= heap.key[child]:
            break
        heap.key[hole], heap.item[hole] = heap.key[child], heap.item[child]
        hole, child = child, 2 * child + 1
    heap.key[hole], heap.item[hole] = key, item
    return size


@compiled
def grow(tree: Tree, adjacency: Adjacency, cost: Floats, heap: Heap, size: int, until: Ints) -> None:
    """Lower the tree's labels from the nodes in the heap, and stop early once all nodes in `until`, if any, are final.

    The labels that the caller leaves in the tree are ceilings: the search passes only where it can get below them.
    """
    final = 0
    while size > 0:
        label, node = heap.key[0], heap.item[0]
        while final < len(until) and tree.label[until[final]] <= label:
            final += 1
        if final == len(until) > 0:
            return
        size = pop(heap, size)
        if label > tree.label[node]:
            continue
        for slot in range(adjacency.first[node], adjacency.first[node + 1]):
            arc, neighbour = adjacency.arc[slot], adjacency.neighbour[slot]
            reached = label + cost[arc]
            if reached < tree.label[neighbour]:
                tree.label[neighbour], tree.via[neighbour] = reached, arc
                size = push(heap, size, reached, neighbour)
