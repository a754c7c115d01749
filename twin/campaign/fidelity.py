"""Like against like: where one what-if needs full days, all that it is compared with gets them too."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from twin.campaign.changes import KeyChange
from twin.campaign.collector import Collector
from twin.campaign.grid import Campaign, Study
from twin.campaign.period.options import Option, Period
from twin.campaign.period.wiring import Wiring
from twin.campaign.prepare import Checker, Preparer
from twin.errors import TwinError
from twin.files import read_json, write_json
from twin.pipeline import Progress, Step, Store
from twin.pipeline.city_steps import CitySteps
from twin.pipeline.cleaning import names_behind
from twin.pipeline.step import Build, stored
from twin.scenario.traffic import TrafficSettings
from twin.traffic import TrafficModel

_FULL = "A what-if nears capacity, so all that it is compared with gets full days too."
_UNDECIDED = "If a what-if nears capacity, all that it is compared with will get full days, which take longer."


@stored("fidelity", "Choosing the fidelity", read=lambda folder: read_json(folder / "quick.json"))
def stays_quick(build: Build, what_if: TrafficModel) -> None:
    write_json(build.folder / "quick.json", what_if.quick)


class Leveller:
    """Without a `run` it computes nothing, and so knows only what an earlier run has found."""

    def __init__(self, store: Store, folder: Path, run: Collector | None) -> None:
        """`folder` takes any map that `store` lacks."""
        self.notes: set[str] = set()
        self._store, self._folder, self._run = store, folder, run

    def grid(self, campaign: Campaign) -> Campaign:
        preparer = Preparer(campaign, self._store, self._folder)

        def levelled(study: Study) -> Study:
            if not self._needs_full_days(list(_cities_of_study(campaign, study, preparer))):
                return study
            return replace(study, fixed=(*study.fixed, KeyChange("traffic.fidelity", "full", ())))

        return replace(campaign, studies=tuple(map(levelled, campaign.studies)))

    def period(self, period: Period) -> Period:
        wiring = Wiring(period, Checker(self._store, self._folder, Progress()))
        if not self._needs_full_days(list(_cities_of_options(wiring))):
            return period
        return replace(period, options=tuple(map(_with_full_days, period.options)))

    def _needs_full_days(self, cities: Sequence[CitySteps]) -> bool:
        """A campaign that sets quick days beside full ones means to."""
        if any(city.scenario.traffic.fidelity == "full" for city in cities):
            return False
        what_ifs = [city for city in cities if city.scenario.traffic.is_what_if and not city.scenario.has_own_model]
        steps: list[Step] = [stays_quick(city.traffic.model) for city in what_ifs]
        if self._run:
            self._run.needed |= names_behind(steps)
            if missing := self._store.missing(steps):
                self._run.build("Choosing the fidelity", missing)
        choices = [self._store.get(step) for step in steps if self._store.holds(step)]
        if not all(choices):
            self.notes.add(_FULL)
        elif len(choices) < len(steps) and not self._run:
            self.notes.add(_UNDECIDED)
        return not all(choices)


def _cities_of_study(campaign: Campaign, study: Study, preparer: Preparer) -> Iterator[CitySteps]:
    """None if all its cells meet the same traffic."""
    varied = [axis for axis in study.axes if axis.key.startswith(("traffic", "network")) and len(axis.value) > 1]
    first = next(study.points())
    for point in replace(study, axes=tuple(varied)).points() if varied else ():
        with suppress(TwinError):  # it will fail as a cell
            yield preparer.city(campaign.cell(study, [*first, *point]))


def _cities_of_options(wiring: Wiring) -> Iterator[CitySteps]:
    """None if all options meet the same traffic."""
    options = wiring.period.options
    if len({repr((each.scenario.network, each.scenario.traffic, each.traffic_on)) for each in options}) > 1:
        for option in options:
            with suppress(TwinError):  # it is told when the option is planned
                yield from {wiring.city(option, turn.date) for turn in option.turns}


def _with_full_days(option: Option) -> Option:
    def full(traffic: TrafficSettings) -> TrafficSettings:
        return traffic.model_copy(update={"fidelity": "full"})

    scenario = option.scenario.model_copy(update={"traffic": full(option.scenario.traffic)})
    return replace(option, scenario=scenario, traffic_on={kind: full(own) for kind, own in option.traffic_on.items()})
