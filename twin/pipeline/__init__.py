"""Wires the stages together and caches each result under a hash of what it depends on."""

from twin.pipeline.checks import check_inputs
from twin.pipeline.progress import Progress
from twin.pipeline.run import Run, wire
from twin.pipeline.store import Step, Store
from twin.pipeline.twin import Twin

__all__ = ["Progress", "Run", "Step", "Store", "Twin", "check_inputs", "wire"]
