"""Answers by enumeration, which share no code with the solvers."""

import math

import pytest


def _robust_time_s(pieces, gamma):
    """`pieces` holds (mean_s, deviation_s, length_m) for each step of a path."""
    time_s, left = sum(piece[0] for piece in pieces), gamma
    for deviation_s in sorted((piece[1] for piece in pieces), reverse=True):
        time_s += deviation_s * max(0, min(1, left))
        left -= 1
    return time_s


def _simple_paths(tail, head, node, target, seen=()):
    if node == target:
        yield []
        return
    for arc, (start, end) in enumerate(zip(tail, head, strict=True)):
        if start == node and end != node and end not in seen:
            yield from ([arc, *rest] for rest in _simple_paths(tail, head, end, target, (*seen, node)))


@pytest.fixture
def simple_paths():
    """Every path without a repeated node, as lists of arcs."""
    return _simple_paths


@pytest.fixture
def measure():
    """A path's robust time and length."""
    return lambda pieces, gamma: (_robust_time_s(pieces, gamma), math.fsum(piece[2] for piece in pieces))
