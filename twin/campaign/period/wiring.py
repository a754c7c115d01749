"""The steps of an option on one date. All dates and options with the same traffic share one city."""

import datetime as dt
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twin.campaign.kinds.plans import day_rows, plan_facts
from twin.campaign.period import date_steps
from twin.campaign.period.options import Option, Period, Turn
from twin.campaign.prepare import Checker
from twin.learning import DayKind
from twin.pipeline import Step, check_inputs
from twin.pipeline.city_steps import CitySteps, calendar_of, wire_city
from twin.pipeline.graph import EvaluationSteps, PolicySteps, tunings_of, wire_evaluation, wire_policy
from twin.pipeline.inputs import read_inputs, with_work_of
from twin.pipeline.step import part_of
from twin.pipeline.steps import checks, places
from twin.pipeline.work_files import on_date
from twin.pipeline.workload_steps import CityInputs, WorkloadSteps, wire_sites, wire_workload
from twin.scenario import Scenario
from twin.scenario.traffic import TrafficSettings

_ITERATIONS_PER_ORDER = 1500  # half of a run's, since many dates average out the search's luck
_FEWEST_ITERATIONS = 10_000
_FEWEST_JOURNEYS = 20  # of another kind of day, to learn that from


class DateSteps(NamedTuple):
    scenario: Scenario  # with the seed of this turn's search
    city: CitySteps  # whose inputs have this date's orders
    work: WorkloadSteps
    policy: PolicySteps
    evaluation: EvaluationSteps


def iterations_for(scenario: Scenario, orders: float) -> int:
    return scenario.planning.iterations or max(round(_ITERATIONS_PER_ORDER * orders), _FEWEST_ITERATIONS)


class Wiring:
    def __init__(self, period: Period, checker: Checker) -> None:
        self.period, self.checker = period, checker
        self.unknown_kinds: dict[str, DayKind] = {}  # by date: those driven as a day of the scenario's own kind
        self._cities: dict[str, CitySteps] = {}
        self._kinds: dict[str, DayKind] = {}

    def city(self, option: Option, date: str) -> CitySteps:
        """That of the date's own kind of day, where the campaign describes it or the log has it."""
        traffic, kind = option.scenario.traffic, self._kind(option, date)
        if kind == traffic.day:
            return self._city(option, option.traffic_on.get(kind, traffic))
        logs = self._city(option, traffic).logs
        journeys = (
            self.checker.maps.get(logs.observed).other_days.get(kind, ()) if logs.teaches and logs.observed else ()
        )
        if len(journeys) < _FEWEST_JOURNEYS and kind not in option.traffic_on:
            self.unknown_kinds[date] = kind
        day = kind if len(journeys) >= _FEWEST_JOURNEYS else traffic.day
        return self._city(option, option.traffic_on.get(kind, traffic).model_copy(update={"day": day}))

    def date(self, option: Option, turn: Turn, city: CitySteps | None = None) -> DateSteps:
        """Each turn has its own search and its own service times. Options with one seed share both."""
        city = city or self.city(option, turn.date)
        scenario = on_date(option.scenario, turn.date).model_copy(update={"traffic": city.scenario.traffic})
        city = replace(city, inputs=with_work_of(scenario, self.period.work, city.inputs))
        orders, times = city.inputs.orders, city.times
        snapped = places.places_step(city.network, places.book_step(scenario.network), scenario.fleet.places, orders)
        work = wire_workload(
            scenario, orders, snapped, CityInputs(times.network, times.cube, city.logs.stops, times.learned)
        )
        effort = {} if scenario.planning.seconds else {"iterations": iterations_for(scenario, len(orders))}
        planning, seed = scenario.planning.model_copy(update=effort), _seed(option.search_seed, turn.date, turn.search)
        searching = scenario.model_copy(update={"planning": planning, "seed": seed})
        policy = wire_policy(searching, settings := scenario.policy[0], city, work)
        driving = scenario.model_copy(update={"seed": _seed(scenario.seed, turn.date, 0)})
        return DateSteps(searching, city, work, policy, wire_evaluation(driving, city, work, {settings.name: policy}))

    def driven(self, option: Option, steps: DateSteps) -> Step:
        """The stored step that holds all that is kept of the date."""
        scenario, city, work, days = steps.scenario, steps.city, steps.work, steps.city.days
        policy, is_live = scenario.policy[0], (city.inputs.orders["known_s"] > scenario.fleet.span_s[0]).any()
        draws = days.test_draws if policy.replan or is_live else []  # only a dispatcher is told of a day's incidents
        tested = days.test_days, draws, days.first_test_day, city.times.alignment, scenario.evaluation.draws
        driven = date_steps.drive_at_levels(steps.evaluation.experiment, *tested)
        facts = plan_facts(work.workload, steps.evaluation.plans, tunings_of({policy.name: steps.policy}), work.orders)
        rows = day_rows(facts, part_of(driven, "results"), "simpy", days.first_test_day, len(days.test_days))
        given = city.inputs.given_plans.get(policy.name)
        terms = option.fixed_cost_day, city.inputs.orders.attrs["whole_orders"], given.vehicle_numbers if given else {}
        return date_steps.keep_date(rows, driven, work.workload, steps.policy.folder, work.orders, work.places, *terms)

    def check(self, steps: DateSteps) -> None:
        """Raises InputError, as for an order that lies off the map."""
        scenario, city, snapped = steps.scenario, steps.city, steps.work.places
        _, as_given = wire_sites(scenario, city.inputs.orders, snapped, city.network)
        warned = checks.find_order_warnings(scenario, city.inputs.orders, snapped, as_given)
        self.checker.warn([*city.inputs.notes, *self.checker.maps.get(warned)])

    def _city(self, option: Option, traffic: TrafficSettings) -> CitySteps:
        """With the baseline's fleet and orders, which a log may name."""
        keys, baseline = {"network": option.scenario.network, "traffic": traffic}, self.period.baseline
        if (key := repr(keys)) not in self._cities:
            scenario = on_date(baseline.scenario, baseline.turns[0].date).model_copy(update=keys)
            city = wire_city(scenario, read_inputs(scenario, self.period.work))
            self.checker.network(scenario.network)
            self.checker.warn(check_inputs(city, self.checker.maps))
            self._cities[key] = city
        return self._cities[key]

    def _kind(self, option: Option, date: str) -> DayKind:
        scenario = option.scenario
        if not date:
            return scenario.traffic.day
        if (key := repr((date, calendar := calendar_of(scenario.traffic)))) not in self._kinds:
            dates = sorted({date, *(turn.date for turn in option.turns)})
            days = np.array([dt.date.fromisoformat(each).toordinal() for each in dates], float)
            kinds = calendar.kinds(self.checker.network(scenario.network), days).tolist()
            self._kinds |= {repr((each, calendar)): kind for each, kind in zip(dates, kinds, strict=True)}
        return self._kinds[key]


def _seed(seed: int, date: str, search: int) -> int:
    day = dt.date.fromisoformat(date).toordinal() if date else 0
    return int(np.random.SeedSequence([seed, day, search]).generate_state(1)[0])
