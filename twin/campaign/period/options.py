"""The ways of working that a campaign compares, and what it asks about the first."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import ConfigDict, Field, StrictBool

from twin.learning import DayKind
from twin.pipeline.work_files import WorkFiles
from twin.scenario import Scenario
from twin.scenario.fleet import FleetSettings, FleetType
from twin.scenario.settings import PolicySettings
from twin.scenario.traffic import TrafficSettings
from twin.scenario.values import Section

MAX_OPTIONS = 200
_OUR_POLICY = PolicySettings(name="stochastic", kind="stochastic")


class OptionTable(Section):
    """Its other keys are a scenario's."""

    model_config = ConfigDict(extra="allow")

    name: Annotated[str, Field(min_length=1, max_length=80)]
    fixed_cost_day: float = 0


class Questions(Section):
    fleet_size: StrictBool | str = False  # the name of a type, or true for the first
    depot: bool = False
    customers: bool = False


class Turn(NamedTuple):
    """One plan of each option. A single date is searched several times, or the search's luck could not be told."""

    date: str  # "" if the orders have none
    search: int = 1


@dataclass(frozen=True, eq=False)
class Option:
    name: str
    scenario: Scenario  # with one policy
    turns: tuple[Turn, ...]
    search_seed: int
    fixed_cost_day: float = 0
    traffic_on: Mapping[DayKind, TrafficSettings] = field(default_factory=dict)
    values: Mapping[str, str | float] = field(default_factory=dict)  # its point of the grid

    @property
    def is_given(self) -> bool:
        return self.scenario.policy[0].kind == "given"

    def has_orders_of(self, other: "Option") -> bool:
        ours, theirs = (each.scenario.orders.model_dump(exclude={"split"}) for each in (self, other))
        return ours == theirs

    def is_choice_beside(self, other: "Option") -> bool:
        """Whether it does the same work in the same city at the same prices. Any other option is a what-if."""

        def world(scenario: Scenario) -> tuple[object, ...]:
            execution = scenario.evaluation.pick("waiting", "service_cv", "breakdown")
            return scenario.network, scenario.traffic, scenario.objective, execution

        return self.has_orders_of(other) and world(self.scenario) == world(other.scenario)

    def planned_by_the_twin(self) -> "Option":
        scenario = self.scenario.model_copy(update={"policy": (_OUR_POLICY,)})
        return replace(self, name=f"{self.name}, planned by the twin", scenario=scenario)

    def with_fleet(self, name: str, edit: Callable[[dict[str, Any]], None]) -> "Option":
        """`edit` changes the keys of [fleet]."""
        edit(keys := self.scenario.fleet.model_dump(exclude_unset=True))
        scenario = self.scenario.model_copy(update={"fleet": FleetSettings.model_validate(keys)})
        return replace(self, name=name, scenario=scenario)


@dataclass(frozen=True, eq=False)
class Period:
    name: str
    options: tuple[Option, ...]
    questions: Questions
    work: WorkFiles
    files: tuple[Path, ...]  # of orders and plans

    @property
    def baseline(self) -> Option:
        return self.options[0]

    @property
    def size(self) -> int:
        """The cells of the options. The questions add more."""
        return sum(len(option.turns) for option in self.options)

    def sized_type(self) -> tuple[FleetType, int]:
        """The type whose number is asked for, and how far into its vans the orders' pins reach."""
        scenario, before = self.baseline.scenario, 0
        for van in scenario.fleet.all_types:
            if self.questions.fleet_size in (van.name, True):
                break
            before += van.vehicles
        pins = map(scenario.fleet.vans.pin, set(self.work.order_file(scenario).places()["vehicle"]))
        return van, max((pin for pin in pins if isinstance(pin, int)), default=0) - before
