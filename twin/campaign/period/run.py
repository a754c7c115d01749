"""The city once, then the options on every date, and then the questions, which build on the baseline's plans."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from twin.campaign.collector import Collector, Tally
from twin.campaign.period.customers import customer_costs
from twin.campaign.period.depots import search_depots, sites_by_round
from twin.campaign.period.findings import Findings
from twin.campaign.period.fleet_size import fleet_sizes
from twin.campaign.period.log_check import foretold_dates
from twin.campaign.period.options import Period
from twin.campaign.period.planners import compare_planners, twin_of
from twin.campaign.period.trials import PLANS, TITLES, Trials
from twin.campaign.period.wiring import Wiring, iterations_for
from twin.campaign.prepare import Checker
from twin.campaign.report.period import write_period_report
from twin.campaign.results import REPORT, RESULTS, write_results
from twin.cores import core_count
from twin.errors import InputError
from twin.pipeline import Step, Store
from twin.pipeline.effort import Sizes, expected_s
from twin.tables import write_csv

_CITY = "Simulating the city"
# Seconds of one core, from a month in Kraków's centre.
_PER_ITERATION_S, _PER_CELL_S, _PER_VISIT_S, _PER_LOGGED_DATE_S = 4e-5, 1.5, 0.1, 10.0
_PLANS_FOR_SIZES = 5  # on each date


def run_period(period: Period, store: Store, run: Collector, folder: Path) -> None:
    """Leaves the tables and the report in `folder`."""
    wiring = Wiring(period, Checker(store, store.root.parent, store.progress))
    trials, city = Trials(wiring, store, run), store.missing(_city_steps(wiring))
    network = wiring.checker.network(period.baseline.scenario.network)
    for option in period.options:  # so a depot off the map is told at once, and once
        try:
            wiring.check(wiring.date(option, option.turns[0]))
        except InputError as error:
            raise InputError(*(f'option "{option.name}": {fault}' for fault in error.faults)) from None
    ahead = _Ahead(period, trials, city, network.size)
    store.progress.expect(ahead.steps)
    if city:
        run.build(_CITY, city)
    with ahead.study(PLANS):
        options = trials.plan(period.options)
    findings = Findings(period, options, network, wiring.unknown_kinds, run.tally.failed, options[0])
    if options[0].folders:
        _compare_planners(findings, trials, ahead)
    if findings.present.folders:
        _ask_questions(findings, trials, ahead)
    write_results(trials.outcomes, folder / RESULTS)
    for name, table in findings.tables():
        write_csv(table.round(dict.fromkeys(table.columns.difference(["lon", "lat"]), 4)), folder / name)
    run.tally.cells, run.tally.answers = trials.count, write_period_report(findings, folder / REPORT)
    choices = (trial for trial in options if trial.folders and trial.option.is_choice_beside(period.baseline))
    run.tally.unserved = sum(int((trial.by_date("unserved") > 0).sum()) for trial in choices)


def preview_period(period: Period, store: Store, scratch: Path) -> Tally:
    trials, tally = Trials(Wiring(period, Checker(store, scratch, store.progress)), store, None), Tally(period.size)
    tally.foresee(trials.prepared(trials.cells(period.options)), set())
    if any(period.questions.model_dump().values()):
        tally.answers = ["The questions add further cells, which depend on the baseline's plans."]
    return tally


def _city_steps(wiring: Wiring) -> list[Step]:
    cities = {
        id(city): city
        for each in wiring.period.options
        for city in (wiring.city(each, turn.date) for turn in each.turns)
    }
    steps: list[Step] = [city.times.cube for city in cities.values()]
    return steps + [day for city in cities.values() for day in city.days.test_days]


def _compare_planners(findings: Findings, trials: Trials, ahead: "_Ahead") -> None:
    by_option = {trial.option: trial for trial in findings.trials}
    given = [trial for trial in findings.trials if trial.option.is_given and trial.folders]
    with ahead.study("planner"):
        for theirs in given:
            twin = twin_of(theirs.option, findings.period.options)
            ours = by_option[twin] if twin else trials.plan([theirs.option.planned_by_the_twin()])[0]
            findings.planners += compare_planners(theirs, ours)
            findings.present = ours if theirs is findings.baseline else findings.present
    with ahead.study("log"):
        foretold = {theirs.option.name: foretold_dates(trials, theirs.option) for theirs in given}
        findings.foretold = {name: dates for name, dates in foretold.items() if len(dates)}


def _ask_questions(findings: Findings, trials: Trials, ahead: "_Ahead") -> None:
    questions, present = findings.period.questions, findings.present
    if questions.fleet_size:
        with ahead.study("fleet size"):
            findings.fleet = fleet_sizes(trials, present)
    if questions.depot:
        with ahead.study("depot"):
            findings.depots = search_depots(trials, present)
    if questions.customers:
        with ahead.study("customers"):
            findings.customers = customer_costs(trials, present)


class _Ahead:
    """The cells that each study is likely still to run, for the time left."""

    def __init__(self, period: Period, trials: Trials, city: list[Step], links: int) -> None:
        scenario, questions, turns = period.baseline.scenario, period.questions, len(period.baseline.turns)
        file = period.work.order_file(scenario)
        orders = len(file.places()) / max(len(file.dates), 1)
        plan_s = _PER_CELL_S + (scenario.planning.seconds or _PER_ITERATION_S * iterations_for(scenario, orders))
        given = sum(option.is_given for option in period.options)
        self._seconds: dict[str, list[float]] = {
            _CITY: [expected_s(step, Sizes(links)) for step in city],
            PLANS: [_PER_CELL_S if option.is_given else plan_s for option in period.options for _ in option.turns],
            "log": [_PER_LOGGED_DATE_S] * turns * given * scenario.traffic.has_logs,
            "fleet size": [plan_s] * turns * _PLANS_FOR_SIZES * bool(questions.fleet_size),
            "depot": [plan_s] * turns * sum(sites_by_round(turns)) * questions.depot,
            "customers": [_PER_CELL_S + _PER_VISIT_S * orders] * turns * questions.customers,
        }
        self._trials, self._begun_at = trials, 0

    def steps(self) -> list[tuple[str, float]]:
        done = {self._trials.study: self._trials.count - self._begun_at}
        return [
            (TITLES.get(study, study), each_s / core_count())
            for study, seconds in self._seconds.items()
            for each_s in seconds[done.get(study, 0) :]
        ]

    @contextmanager
    def study(self, name: str) -> Iterator[None]:
        self._seconds.pop(_CITY, None)
        self._trials.study, self._begun_at = name, self._trials.count
        yield
        self._seconds.pop(name, None)
