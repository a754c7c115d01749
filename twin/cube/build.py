"""Making the cube from simulated days, or from a table of measured times."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.cube.dataset import SOURCES, CubeWriter, link_coordinates
from twin.files import atomic
from twin.network import Network
from twin.traffic import SLOTS, LinkTimes, modelled_hours, slot_of

_DRIVEN, _EMPTY, _BLOCKED, _GIVEN, _NOT_MODELLED = np.arange(len(SOURCES), dtype=np.int8)


def cube_from_days(
    network: Network,
    days: Iterable[LinkTimes],
    provenance: Mapping[str, Any],
    path: Path,
    period_s: tuple[float, float] | None = None,
) -> None:
    """Write the cube of `days`, which are read one at a time. A user's own model covers only `period_s`."""
    sums = _Sums(network)
    with atomic(path) as scratch:
        writer = CubeWriter(scratch, link_coordinates(network))
        for day in days:
            writer.add_day(day.slot_s)
            sums.add(day)
        attributes: dict[str, Any] = {"days": sums.days, "leg_scatter_factor": sums.leg_scatter_factor()}
        variables = sums.variables()
        if period_s:
            attributes |= {"period_s": list(period_s), "spread_source": "simulated"}
            outside = ~modelled_hours(period_s)
            for name, value in {"std_s": 0, "scatter_s": 0, "observations": 0, "source": _NOT_MODELLED}.items():
                variables[name][outside] = value
            variables["max_s"][outside] = variables["mean_s"][outside]
        writer.finish(variables, {**provenance, **attributes})


def cube_from_table(network: Network, table: pd.DataFrame, provenance: Mapping[str, Any], path: Path) -> None:
    """Write the cube of a table of link, hour, mean_s and deviation_s. A cell without a row is an empty street."""
    per_link = _per_link(network, np.zeros(len(network.turn_from)))
    cell = table["hour"].to_numpy(int), table["link"].map(network.index_of).to_numpy(int)
    mean_s, std_s = np.tile(per_link["free_s"], (24, 1)), np.zeros((24, network.size))
    source = np.full(mean_s.shape, _EMPTY)
    mean_s[cell], std_s[cell], source[cell] = table["mean_s"], table["deviation_s"], _GIVEN
    variables = {
        "mean_s": mean_s,
        "std_s": std_s,
        "max_s": mean_s + std_s,
        "scatter_s": std_s,
        "observations": np.zeros(mean_s.shape, np.int32),
        "blocked_share": np.zeros(mean_s.shape),
        "source": source,
    }
    with atomic(path) as scratch:
        writer = CubeWriter(scratch, link_coordinates(network))
        # The mean day stands in for the days that such a table lacks.
        writer.add_day(np.repeat(np.maximum(mean_s - per_link["turn_s"], 0.01), SLOTS // 24, axis=0))
        writer.finish(variables | per_link, {**provenance, "days": 0, "leg_scatter_factor": 1.0})


def _per_link(network: Network, turn_flow: Floats) -> dict[str, Floats]:
    turn_s = network.mean_over_turns(network.turn_delay_s, turn_flow)
    return {"free_s": network.driving_s + turn_s, "turn_s": turn_s, "length_m": network.length_m}


class _Sums:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.days = 0
        self.mean_s, self.square_s2, self.variance_s2, self.scatter_s2, self.max_s = np.zeros((5, 24, network.size))
        self.passages, self.blocked_slots = np.zeros((2, 24, network.size), np.int32)
        self.turn_flow = np.zeros(len(network.turn_from))
        self.trip_scatter_s2 = self.link_scatter_s2 = 0.0

    def add(self, day: LinkTimes) -> None:
        mean_s = day.slot_s.reshape(24, -1, self.network.size).mean(axis=1, dtype=float)
        self.days += 1
        self.mean_s += mean_s
        self.square_s2 += mean_s**2
        self.variance_s2 += day.variance_s2
        self.scatter_s2 += day.scatter_s2
        self.max_s = np.maximum(self.max_s, day.max_s)
        self.passages += day.passages
        self.blocked_slots += day.blocked_slots
        self.turn_flow += day.turn_flow
        slot = slot_of(day.sample_entry_s)
        miss_s = day.sample_exit_s - day.sample_entry_s - day.sample_turn_s - day.slot_s[slot, day.sample_link]
        self.trip_scatter_s2 += float(np.sum(np.bincount(day.sample_trip, miss_s) ** 2))
        self.link_scatter_s2 += float(day.scatter_s2[slot // (SLOTS // 24), day.sample_link].sum())

    def leg_scatter_factor(self) -> float:
        """A trip's variance over the sum of its links' variances: a van held up on one link tends to stay held up."""
        return self.trip_scatter_s2 / self.link_scatter_s2 if self.link_scatter_s2 else 1.0

    def variables(self) -> dict[str, np.ndarray]:
        per_link = _per_link(self.network, self.turn_flow)
        between_days_s2 = (self.square_s2 - self.mean_s**2 / self.days).clip(min=0) / max(self.days - 1, 1)
        # A few passages, timed in whole seconds, can look quicker than the empty street.
        mean_s = np.maximum(self.mean_s / self.days, self.network.driving_s) + per_link["turn_s"]
        return per_link | {
            "mean_s": mean_s,
            "std_s": np.sqrt(self.variance_s2 / self.days + between_days_s2),
            "max_s": np.maximum(self.max_s + per_link["turn_s"], mean_s),
            "scatter_s": np.sqrt(self.scatter_s2 / self.days),
            "observations": self.passages,
            "blocked_share": self.blocked_slots / (self.days * SLOTS // 24),
            "source": np.select([self.passages > 0, self.blocked_slots > 0], [_DRIVEN, _BLOCKED], _EMPTY),
        }
