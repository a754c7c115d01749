"""A starter project's view of a user's own SUMO model: where it lies, and when."""

import os
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.clock import HOUR_S, format_clock
from twin.scenario.starter_fleet import GuessedFleet
from twin.traffic import adopt_model, read_configuration

_GUESSED_START_S = 8 * HOUR_S
_LONGEST_PEAK_S = 6 * HOUR_S  # a shorter model whose clock starts at 0 is hardly one of the night
_LONGEST_SPAN_S = 4 * HOUR_S  # of the invented orders
_STOPS_AN_HOUR = 4  # a van's, with time to spare


class StarterModel(NamedTuple):
    sumocfg: str  # from the project's folder
    starts_at_s: float  # a guess, unless it is 0
    period_s: tuple[float, float]

    def fitted_orders(self, invented: pd.DataFrame) -> pd.DataFrame:
        """With short stops, and with windows that leave time to come and to go within the period."""
        begin_s, span_s = self.working_s[0], self.working_s[1] - self.working_s[0]
        opens_s = (begin_s + span_s * np.linspace(0.1, 0.5, len(invented))) // 60 * 60
        windows = {"window_start": opens_s, "window_end": opens_s + span_s // 180 * 60}
        return invented.assign(service_min=2, **{side: list(map(format_clock, at_s)) for side, at_s in windows.items()})

    def fitted_fleet(self, fleet: GuessedFleet, orders: int) -> GuessedFleet:
        hours_s = max(fleet.hours_s[0], self.period_s[0]), min(fleet.hours_s[1], self.period_s[1])
        hours_s = hours_s if hours_s[0] < hours_s[1] else self.period_s
        needed = int(np.ceil(orders * HOUR_S / _STOPS_AN_HOUR / (hours_s[1] - hours_s[0])))
        return replace(fleet, hours_s=hours_s, vehicles=min(max(fleet.vehicles, needed), orders))

    @property
    def working_s(self) -> tuple[float, float]:
        begin_s = max(min(_GUESSED_START_S, self.period_s[1] - _LONGEST_SPAN_S), self.period_s[0])
        return begin_s, min(begin_s + _LONGEST_SPAN_S, self.period_s[1])


def starter_model(sumocfg: Path, project: Path, net_file: Path, scratch: Path) -> StarterModel:
    """The model stays where it is, since it has many files and its author may go on with it."""
    model = adopt_model(read_configuration(sumocfg), net_file, 0, scratch)
    end_s = -(-model.last_departure_s // 60) * 60 if model.end_s is None else model.end_s
    starts_at_s = _GUESSED_START_S if model.begin_s == 0 and end_s < _LONGEST_PEAK_S else 0
    sumocfg, project = sumocfg.resolve(), project.resolve()
    name = Path(os.path.relpath(sumocfg, project)) if sumocfg.drive == project.drive else sumocfg
    return StarterModel(name.as_posix(), starts_at_s, (starts_at_s + model.begin_s, starts_at_s + end_s))
