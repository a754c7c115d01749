"""The scenario file: its keys, and reading it."""

from twin.scenario.load import load_scenario
from twin.scenario.settings import Scenario

__all__ = ["Scenario", "load_scenario"]
