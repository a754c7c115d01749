"""Wires the stages together and caches each result under a hash of what it depends on."""

from twin.pipeline.checks import check_inputs
from twin.pipeline.progress import Progress
from twin.pipeline.store import Step, Store
from twin.pipeline.twin import Twin, wire

__all__ = ["Progress", "Step", "Store", "Twin", "check_inputs", "wire"]
