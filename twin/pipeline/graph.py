"""Every step of a scenario, from the map to the report. Runs and campaigns ask a Store for some of these."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from twin.evaluation import Experiment, Journal, Replication, ResultTables
from twin.pipeline.city_steps import CitySteps, wire_city
from twin.pipeline.inputs import Inputs, read_inputs
from twin.pipeline.step import Step, part_of
from twin.pipeline.steps import (
    checks,
    demand,
    dispatchers,
    evaluations,
    export,
    fleets,
    journeys,
    outcome,
    places,
    plans,
    reassignment,
    reports,
    stops,
    streets,
    summary,
    workloads,
)
from twin.pipeline.workload_steps import CityInputs, WorkloadSteps, wire_sites, wire_workload
from twin.policies import Policy, Replanner, policy_of
from twin.routing import Plan
from twin.scenario import Scenario
from twin.scenario.settings import PolicySettings


class PolicySteps(NamedTuple):
    written: Policy
    tuning: Step[pd.DataFrame] | None
    settled: Step[Policy] | Policy  # with the margin that "auto" chose
    folder: Step[Path]
    dispatcher: Step[Replanner]


class EvaluationSteps(NamedTuple):
    plans: Step[dict[str, Plan]]
    morning: Step[Experiment]  # of the plans as they are sent out
    experiment: Step[Experiment]  # with the day's events and re-plans
    replications: list[Step[Replication]]
    fast_journals: list[Step[Journal]]
    fast_results: Step[ResultTables]
    replays: list[Step[Journal]]
    results: Step[ResultTables]


class OutputSteps(NamedTuple):
    of_plans: list[Step]
    fast_outcome: Step[Path]
    outcome: Step[Path]
    fast_report: Step[Path]
    report: Step[Path]


@dataclass(frozen=True, eq=False)
class Graph:
    scenario: Scenario
    inputs: Inputs
    city: CitySteps
    work: WorkloadSteps
    checks: list[Step[list[str]]]
    policies: dict[str, PolicySteps]
    evaluation: EvaluationSteps
    outputs: OutputSteps


def wire_graph(scenario: Scenario) -> Graph:
    """It reads the user's tables, and computes nothing."""
    inputs = read_inputs(scenario)
    network = streets.read_network(streets.map_step(scenario.network), scenario.traffic.street_physics)
    snapped = places.places_step(network, places.book_step(scenario.network), scenario.fleet.places, inputs.orders)
    city = wire_city(scenario, inputs, journeys.named_places(snapped, _places_by_name(scenario, inputs.orders)))
    from_city = CityInputs(city.times.network, city.times.cube, city.logs.stops, city.times.learned)
    work = wire_workload(scenario, inputs.orders, snapped, from_city)
    _, as_given = wire_sites(scenario, inputs.orders, snapped, network)
    warnings = [*city.checks, checks.find_order_warnings(scenario, inputs.orders, snapped, as_given)]
    policies = {settings.name: wire_policy(scenario, settings, city, work) for settings in scenario.policy}
    evaluation = wire_evaluation(scenario, city, work, policies)
    outputs = _wire_outputs(scenario, city, work, policies, evaluation, warnings)
    return Graph(scenario, inputs, city, work, warnings, policies, evaluation, outputs)


def _places_by_name(scenario: Scenario, orders: pd.DataFrame) -> dict[str, int]:
    numbers = fleets.place_numbers(scenario.fleet, len(orders))
    place_of = {"depot": 0} | {name: numbers[depot] for name, depot in scenario.fleet.depots_by_name.items()}
    for names in (orders["name"].where(~orders["name"].duplicated(keep=False), ""), orders["id"]):
        place_of |= {name.casefold(): place for place, name in enumerate(names, start=1) if name}
    return place_of


def wire_policy(scenario: Scenario, settings: PolicySettings, city: CitySteps, work: WorkloadSteps) -> PolicySteps:
    name, cube, search = settings.name, city.times.cube, workloads.search_of(scenario)
    given = city.inputs.given_plans[name]._asdict() if name in city.inputs.given_plans else {}
    written = policy_of(dict(scenario.planning) | dict(settings) | given)
    tuning = plans.tune(written, work.morning, cube, work.prices, work.execution, replace(search, seconds=None))
    settled = plans.settle(written, tuning) if written.candidates else written
    path_costs, unit_costs = part_of(work.prices, "path_costs"), part_of(work.prices, "unit_costs")
    legs = plans.find_paths(part_of(settled, "forecast"), work.sites, cube, path_costs, scenario.planning.paths)
    needs = written.needed_of(
        workload=work.morning, legs=legs, costs=unit_costs, search=search, cube=cube, execution=work.execution
    )
    during_the_day = workloads.replanning_of(settings), work.workload, legs, work.prices, cube, work.execution
    dispatcher = dispatchers.make_dispatcher(name, settled, *during_the_day, scenario.seed)
    return PolicySteps(
        written, tuning if written.candidates else None, settled, plans.plan_routes(settled, **needs), dispatcher
    )


def wire_evaluation(
    scenario: Scenario, city: CitySteps, work: WorkloadSteps, policies: dict[str, PolicySteps]
) -> EvaluationSteps:
    settings, days, hours_s = scenario.evaluation, city.days, scenario.fleet.span_s
    planned = plans.read_plans({name: policy.folder for name, policy in policies.items()})
    unit_costs = part_of(work.prices, "unit_costs")
    morning = plans.make_experiment(work.workload, planned, work.execution, unit_costs, scenario.seed)
    has_later_orders = bool((city.inputs.orders["known_s"] > hours_s[0]).any())
    live = [policy.name for policy in scenario.policy if policy.replan or has_later_orders]
    events = {name: policies[name].dispatcher for name in live}, workloads.breakdowns_of(settings, hours_s)
    experiment = dispatchers.with_events(morning, *events)
    replications = [
        evaluations.replication_of(experiment, index, settings.draws, day) for index, day in enumerate(days.test_draws)
    ]
    tested, sampling = (
        (days.test_days, replications, days.first_test_day),
        settings.pick("sampling", "level", "sampled_days"),
    )
    fast = evaluations.drive_fast(experiment, *tested, city.times.cube, city.times.alignment, **sampling)
    journals = [evaluations.read_journal(fast, index, replication) for index, replication in enumerate(replications)]
    fast_results, [replays] = evaluations.read_results(fast), wire_replays(city, [replications])
    results = evaluations.with_replays(fast_results, experiment, replays, days.first_test_day)
    return EvaluationSteps(planned, morning, experiment, replications, journals, fast_results, replays, results)


def wire_replays(city: CitySteps, driven: Sequence[list[Step]]) -> list[list[Step[Journal]]]:
    """For each fleet's replications, their journals in SUMO. All fleets share one run of each test day."""
    runs = _replay_runs(city, driven)
    return [
        [evaluations.read_journal(run, index, replication) for run, replication in zip(runs, fleet, strict=True)]
        for index, fleet in enumerate(driven)
    ]


def _replay_runs(city: CitySteps, driven: Sequence[list[Step]]) -> list[Step[Path]]:
    days, is_micro = city.days, city.scenario.traffic.mode == "micro"
    model = demand.with_parking(city.traffic.model, city.scenario.traffic.parking)
    return [
        evaluations.replay(model, day, together, city.times.alignment, without_vans if is_micro else None)
        for day, without_vans, *together in zip(days.test_draws, days.test_days, *driven, strict=True)
    ]


def tunings_of(policies: dict[str, PolicySteps]) -> dict[str, Step[pd.DataFrame]]:
    return {name: policy.tuning for name, policy in policies.items() if policy.tuning}


def _wire_outputs(
    scenario: Scenario,
    city: CitySteps,
    work: WorkloadSteps,
    policies: dict[str, PolicySteps],
    evaluation: EvaluationSteps,
    warnings: list[Step],
) -> OutputSteps:
    folders = {name: policy.folder for name, policy in policies.items()}
    settled = {name: policy.settled for name, policy in policies.items()}
    names = dict(zip(city.inputs.orders["id"], city.inputs.orders["name"], strict=True))
    exported = export.export_plans(city.map, city.network, folders, evaluation.morning, names)
    basis, drift = export.export_basis(work.workload, work.orders, settled), None
    if city.logs.stops and (given := {name: folders[name] for name in city.inputs.given_plans}):
        drift = stops.compare_with_log(city.network, evaluation.morning, given, work.orders, city.logs.stops)
    shared = {
        "scenario": scenario,
        "orders": work.orders,
        "promises": outcome.promise_windows(evaluation.fast_results, scenario.evaluation.promise),
        "calibration": city.traffic.calibration,
        "cube": city.times.cube,
    }
    summed_up = {
        "planned": summary.describe_plans(
            settled, tunings_of(policies), evaluation.plans, work.workload, scenario.policy
        ),
        "costs": part_of(work.prices, "unit_costs"),
        "days": city.days.table,
        "notes": warnings,
        "learning": city.times.journey_check,
        "services": work.service_facts,
        "morning": evaluation.morning,
    }
    shown = {
        "map_folder": city.map,
        "network": city.network,
        "experiment": evaluation.morning,
        "places": work.places,
        "drift": drift,
        "traffic_changes": city.traffic.reassignment and reassignment.read_changes(city.traffic.reassignment),
    }

    def with_report(results: Step, replays: list[Step], journals: list[Step]) -> tuple[Step, Step]:
        is_felt = replays and scenario.traffic.mode == "micro"
        delays = evaluations.read_delays_to_others(_replay_runs(city, [evaluation.replications])) if is_felt else None
        summed = outcome.sum_up(results, replays, delays, **shared, **summed_up)
        return summed, reports.write_report(summed, results=results, journals=journals, **shared, **shown)

    fast_outcome, fast_report = with_report(evaluation.fast_results, [], evaluation.fast_journals)
    full_outcome, report = with_report(evaluation.results, evaluation.replays, evaluation.replays)
    of_plans = list(filter(None, [work.services, drift, exported, basis]))
    return OutputSteps(of_plans, fast_outcome, full_outcome, fast_report, report)
