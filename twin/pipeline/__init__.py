"""Wires the stages into a graph of steps, and caches each result under a hash of what it depends on."""

from twin.pipeline.graph import Graph, wire_graph
from twin.pipeline.progress import Progress
from twin.pipeline.run import Run, check_inputs
from twin.pipeline.step import Step
from twin.pipeline.store import Store
