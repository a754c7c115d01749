"""Robust shortest paths (R-SPP) on any arrays. docs/paths.md explains the method.

numba and Pyomo are imported only when something is solved.
"""

from twin.paths.legs import Legs, OpenTurns, robust_legs
from twin.paths.links import LinkGraph, Places
from twin.paths.matrix import robust_matrix
from twin.paths.weights import path_costs_from_weights
