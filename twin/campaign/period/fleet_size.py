"""How many vans of one type? A date is planned again only for the sizes that its plan with ample vans does not fit."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from twin.campaign.period.date_steps import LEVEL_COSTS
from twin.campaign.period.options import Option, Turn
from twin.campaign.period.trials import TURN, Difference, Trial, Trials, compare
from twin.scenario.fleet import MAX_VEHICLES, FleetType

_FIRST_SIZES = 8  # of a large fleet; the others are tried only around the best
_MOST_DOUBLINGS = 4


class Size(NamedTuple):
    vans: int
    trial: Trial
    difference: Difference  # from the present size
    enough_dates: int
    used: float  # of the type, on a mean day
    others: float  # vans of other types, likewise


class FleetSizes(NamedTuple):
    van: FleetType
    owned_day: float
    sizes: list[Size]
    other_types: list[str]

    @property
    def best(self) -> Size:
        """The cheapest of those that leave out the fewest orders."""
        return min(
            self.sizes, key=lambda size: (size.trial.unserved, round(size.difference.cost.difference, 6), size.vans)
        )


def fleet_sizes(trials: Trials, present: Trial) -> FleetSizes:
    fleet, (van, pinned) = present.option.scenario.fleet, trials.wiring.period.sized_type()
    sizer = _Sizer(trials, present, van)
    others = fleet.size - van.vehicles
    least = max(pinned, 1 - others, 0)
    most = min(max(van.vehicles, 1 + max(sizer.needed.values())), MAX_VEHICLES - others)
    wanted = {van.vehicles, *np.linspace(least, most, _FIRST_SIZES).round().astype(int).tolist()}
    other_types = [own.name for own in fleet.types if own.name != van.name]
    found, tried = FleetSizes(van, present.option.scenario.owned_day(van), [], other_types), set[int]()
    while wanted:
        found.sizes.extend(sizer.sizes(sorted(wanted)))
        tried, best = tried | wanted, found.best.vans
        neighbours = (
            max((n for n in tried if n < best), default=best),
            min((n for n in tried if n > best), default=best),
        )
        wanted = {(best + neighbour) // 2 for neighbour in neighbours} - tried
    return found._replace(sizes=sorted(found.sizes, key=lambda size: size.vans))


class _Sizer:
    def __init__(self, trials: Trials, present: Trial, van: FleetType) -> None:
        self._trials, self._present, self._van = trials, present, van
        self._plans = {van.vehicles: present}  # by size, on some turns
        self._vans = {van.vehicles: self._vans_of(present)}
        self._ample = dict.fromkeys(present.folders, van.vehicles)  # by turn, a size that leaves a van idle
        size, fleet_size = van.vehicles, present.option.scenario.fleet.size
        for _ in range(_MOST_DOUBLINGS):
            full = [turn for turn, used in self.needed.items() if used == size == self._ample[turn]]
            larger = min(max(2 * size, fleet_size + 1), MAX_VEHICLES - fleet_size + van.vehicles)
            if not full or larger == size:
                break
            self._plan({(size := larger): full})
            self._ample |= dict.fromkeys(self._plans[size].folders, size)

    @property
    def needed(self) -> dict[Turn, int]:
        return {turn: self._vans[size][turn][0] for turn, size in self._ample.items()}

    def sizes(self, wanted: list[int]) -> list[Size]:
        """Without those of which some date failed."""
        needed = self.needed
        self._plan(
            {size: [turn for turn in needed if needed[turn] > size] for size in wanted if size not in self._plans}
        )
        return list(filter(None, map(self._size, wanted)))

    def _size(self, size: int) -> Size | None:
        sources = {turn: size if turn in self._plans[size].folders else self._ample[turn] for turn in self._ample}
        if any(self._vans[source][turn][0] > size for turn, source in sources.items()):
            return None
        rows, owned_day = self._rows(sources), self._present.option.scenario.owned_day(self._van)
        added = (size - rows["size"]) * owned_day
        rows = rows.assign(**{column: rows[column] + added for column in ("cost", "van_cost", *LEVEL_COSTS)})
        folders = {turn: self._plans[source].folders[turn] for turn, source in sources.items()}
        trial, ample = Trial(self._option(size), folders, rows), self._rows(self._ample)
        is_enough = (rows[["unserved", "others"]] <= ample[["unserved", "others"]]).all(axis=1)
        compared = compare(trial, self._present)
        assert compared, "they have the same dates"
        enough_dates = int((is_enough.groupby(rows["date"]).mean() > 0.5).sum())
        return Size(size, trial, compared, enough_dates, rows["used"].mean(), rows["others"].mean())

    def _rows(self, sources: dict[Turn, int]) -> pd.DataFrame:
        """Of each turn, from the plan for its size in `sources`."""
        chosen = [(*turn, size, *self._vans[size][turn]) for turn, size in sources.items()]
        every = pd.concat(self._plans[size].rows.assign(size=size) for size in set(sources.values()))
        rows = pd.DataFrame(chosen, columns=[*TURN, "size", "used", "others"]).merge(every, on=[*TURN, "size"])
        return rows.sort_values([*TURN, "day"], ignore_index=True)

    def _plan(self, turns_by_size: dict[int, list[Turn]]) -> None:
        options = [replace(self._option(size), turns=tuple(turns)) for size, turns in turns_by_size.items()]
        for size, trial in zip(turns_by_size, self._trials.plan(options), strict=True):
            self._plans[size], self._vans[size] = trial, self._vans_of(trial)

    def _vans_of(self, trial: Trial) -> dict[Turn, tuple[int, int]]:
        """Those of the type that go out, and those of other types."""
        vans = dict.fromkeys(trial.folders, (0, 0))
        for turn, types in trial.table("routes").query("after == 0").groupby(TURN)["vehicle_type"] if vans else ():
            vans[Turn(*turn)] = int((types == self._van.name).sum()), int((types != self._van.name).sum())
        return vans

    def _option(self, size: int) -> Option:
        def resize(fleet: dict[str, Any]) -> None:
            next((van for van in fleet.get("type", ()) if van["name"] == self._van.name), fleet)["vehicles"] = size

        return self._present.option.with_fleet(f"{size} × {self._van.name or 'van'}", resize)
