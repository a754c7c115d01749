"""What every kind of cell must say about itself."""

from abc import abstractmethod
from typing import Annotated, Any, ClassVar, Literal

import pandas as pd
from pydantic import Field

from twin.evaluation import Log, Tour
from twin.pipeline import Step
from twin.pipeline.outcome import OutcomeSteps
from twin.scenario import Scenario
from twin.scenario.settings import NonNegative

Flow = OutcomeSteps
Gamma = NonNegative | Literal["max"]
Share = Annotated[float, Field(ge=0, le=1)]


class Work(Scenario):
    """One cell's settings: a scenario's keys, and those that its kind adds. `flow` is always its own wiring."""

    code: ClassVar[tuple[str, ...]]  # the parts of `twin` whose change makes its rows stale
    draw: Annotated[int, Field(ge=0)] = 1  # seeds what the study picks at random, and leaves the traffic alone

    def inputs(self) -> Any:
        """What the rows depend on, besides the steps that they need."""
        own = type(self).model_fields.keys() - Scenario.model_fields.keys() - {"sumo"}
        return [type(self).__name__, self.model_dump(include=own), self.fleet.hours]

    @abstractmethod
    def needs(self, flow: Flow) -> list[Step]: ...

    @abstractmethod
    def rows(self, flow: Flow) -> pd.DataFrame: ...


class Driven(Work):
    """A cell whose plans or paths can also be driven in SUMO, on the test days."""

    sumo: bool = False

    @abstractmethod
    def tours(self, flow: Flow, test_day: int) -> list[Tour]: ...

    @abstractmethod
    def sumo_rows(self, flow: Flow, days: list[list[Log]]) -> pd.DataFrame:
        """From the logs of its tours on each test day."""

    def until_s(self, flow: Flow) -> float:
        """When its days are cut off."""
        return flow.trials.until_s
