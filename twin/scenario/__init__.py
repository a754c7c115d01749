"""The scenario file: its keys, and reading it."""

from twin.scenario.load import load_city, load_scenario
from twin.scenario.settings import CityScenario, Scenario
