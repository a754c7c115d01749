"""Every step of a scenario. Runs, campaigns and `Twin` all ask a Store for some of these."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from twin.inputs import ADDRESS_PARTS
from twin.pipeline.inputs import read_inputs
from twin.pipeline.observed_hours import counts_miss_hours
from twin.pipeline.step import Step, part_of
from twin.pipeline.steps import (
    calibration,
    checks,
    city,
    cubes,
    days,
    export,
    job,
    outcome,
    places,
    plans,
    reaction,
    reports,
    streets,
    summary,
    traffic_doubts,
    trials,
)
from twin.policies import Policy, Search, policy_of
from twin.scenario import Scenario

_TOLD_IN_CUBE = {"demand_factor", "mean_speed_kmh", "variation", "roadwork"}


class Graph:
    """Making it reads the user's tables and computes nothing. A step is given no more than it must depend on."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.inputs = scenario, read_inputs(scenario)
        self.files = self.inputs.files
        self._wire_traffic(scenario)
        self._wire_job(scenario)
        self._wire_plans(scenario)
        self._wire_trials(scenario)

    def _wire_traffic(self, scenario: Scenario) -> None:
        traffic, inputs, seed, fitted = scenario.traffic, self.inputs, scenario.seed, not scenario.traffic.routes
        self.map = streets.map_step(scenario.network)
        self.network = streets.read_network(self.map)
        self.counts = city.locate_counts(self.network, inputs.counts, seed, fitted)
        counts = city.locate_counts(self.network, _without_rows(inputs.counts), seed, fitted)
        fit = traffic.pick("signal_saturation", "trips_per_day", "tide")
        tables = counts, _without_rows(inputs.population), inputs.profile
        self.demand = city.fit_demand(self.network, *tables, seed, **fit)
        if traffic.routes:
            self.demand = city.check_routes(self.map, traffic.routes)
        running = traffic.pick("routes", "mode", "fidelity")
        self.first_city = usual = city.read_city(self.map, self.network, self.demand, **running)
        if traffic.mean_speed_kmh:
            self.demand = city.fit_speed(usual, counts, seed, traffic.mean_speed_kmh)
            usual = city.read_city(self.map, self.network, self.demand, **running)
        status = city.calibration_status(counts, fitted, counts_miss_hours(inputs.counts, scenario.fleet.span_s))
        observed = self.counts, inputs.journeys, traffic.mean_speed_kmh
        self.calibration = calibration.score_demand(self.map, self.demand, usual, status, *observed, seed)
        self.city, self.reaction = usual, None
        if fitted and traffic.reaction and traffic.is_what_if:
            self.reaction = reaction.settle_routes(usual, traffic.demand_factor, traffic.roadwork, seed)
            self.city = reaction.with_settled_routes(usual, self.reaction)

        def draw(role: str, count: int) -> list[Step]:
            variation = traffic.pick("variation", "demand_factor", "roadwork")
            return [days.draw_day(usual, role, index, seed, **variation) for index in range(count)]

        training = [
            days.simulate_day(self.city, day) for day in draw("train", 0 if traffic.link_times else traffic.days)
        ]
        self.test_draws, self.first_test_day = draw("test", traffic.test_days), len(training) + 1
        self.test_days = [days.simulate_day(self.city, day) for day in self.test_draws]
        self.day_table = days.list_days(training, self.test_days)
        told = traffic.model_dump_json(include=_TOLD_IN_CUBE)
        self.cube = cubes.from_days(self.network, training, status, seed, traffic.mode, told)
        if traffic.link_times:
            self.cube = cubes.from_table(self.network, inputs.link_times)

    def _wire_job(self, scenario: Scenario) -> None:
        fleet, orders = scenario.fleet, self.inputs.orders
        self.places = places.places_step(self.network, scenario.network, fleet.places, orders)
        windows_s = orders[["window_start_s", "window_end_s"]].to_numpy(float)
        self.sites = job.make_sites(self.network, self.places, windows_s, fleet.span_s, job.sizes_of(fleet))
        work = orders.drop(columns=["row", "name", "lon", "lat", *ADDRESS_PARTS])
        tolerances = scenario.orders.pick("early_tolerance_min", "late_tolerance_min")
        self.job = job.make_job(self.sites, self.places, work, fleet.without_docks(), **tolerances)
        self.checks = [checks.find_warnings(scenario, self.inputs, self.network, self.places, self.job, self.counts)]
        if routes := scenario.traffic.routes:
            self.checks.append(traffic_doubts.route_warnings(self.demand, routes, fleet.span_s))

    def _wire_plans(self, scenario: Scenario) -> None:
        fleet, planning, seed = scenario.fleet, scenario.planning, scenario.seed
        prices = job.prices_of(scenario.objective, self.job, self.cube, seed)
        self.costs, path_costs = part_of(prices, "unit_costs"), part_of(prices, "path_costs")
        self.execution = job.execution_of(fleet, scenario.evaluation)
        search = Search(planning.iterations, planning.seconds, seed)
        offered = {
            "job": self.job,
            "costs": self.costs,
            "search": search,
            "cube": self.cube,
            "execution": self.execution,
        }
        self.tunings: dict[str, Step] = {}
        self.policies: dict[str, Any] = {}  # settled
        self.plan_folders: dict[str, Step] = {}
        for name, policy in self._policies().items():
            self.policies[name] = policy
            if policy.candidates:
                scores = plans.tune(policy, self.job, self.cube, prices, self.execution, planning.iterations, seed)
                self.tunings[name], self.policies[name] = scores, plans.settle(policy, scores)
            forecast = part_of(self.policies[name], "forecast")
            offered["legs"] = plans.find_paths(forecast, self.sites, self.cube, path_costs, planning.paths)
            needs = {need: offered[need] for need in policy.needs}
            self.plan_folders[name] = plans.plan_routes(self.policies[name], **needs)
        self.plans = plans.read_plans(self.plan_folders)

    def _wire_trials(self, scenario: Scenario) -> None:
        orders, evaluation = self.inputs.orders, scenario.evaluation
        self.trial = plans.make_trial(self.job, self.plans, self.execution, self.costs, scenario.seed)
        names = dict(zip(orders["id"], orders["name"], strict=True))
        self.export = export.export_plans(self.map, self.network, self.plan_folders, self.trial, names)
        sampling = evaluation.pick("sampling", "level", "sampled_days", "draws")
        self.fast_results = trials.drive_fast(self.trial, self.test_days, self.first_test_day, self.cube, **sampling)
        self.rosters = [trials.roster_of(self.trial, index, evaluation.draws) for index in range(len(self.test_days))]
        [logs] = self.replay_logs([self.rosters])
        self.results = trials.with_replays(self.fast_results, self.trial, logs, self.first_test_day)
        known = {
            "scenario": scenario,
            "orders": places.describe_orders(orders, self.network, self.places),
            "promises": outcome.promise_windows(self.fast_results, evaluation.promise),
            "calibration": self.calibration,
            "cube": self.cube,
        }
        planned = summary.describe_plans(self.policies, self.tunings, self.plans, self.job)
        told = {"planned": planned, "costs": self.costs, "days": self.day_table, "notes": self.checks}
        self.fast_outcome = outcome.sum_up(self.fast_results, [], **known, **told)
        self.outcome = outcome.sum_up(self.results, logs, **known, **told)
        shown = {
            "map_folder": self.map,
            "network": self.network,
            "trial": self.trial,
            "places": self.places,
            "traffic_changes": self.reaction and reaction.read_changes(self.reaction),
        }
        self.fast_report = reports.write_report(self.fast_outcome, results=self.fast_results, **known, **shown)
        self.report = reports.write_report(self.outcome, results=self.results, **known, **shown)

    def replay_logs(self, fleets: Sequence[list[Step]]) -> list[list[Step]]:
        """For each fleet's rosters, their logs in SUMO. All fleets share one run of each test day."""
        by_day = zip(self.test_draws, *fleets, strict=True)
        replays = [trials.replay(self.city, day, rosters) for day, *rosters in by_day]
        return [
            [trials.read_logs(replay, index, roster) for replay, roster in zip(replays, rosters, strict=True)]
            for index, rosters in enumerate(fleets)
        ]

    def _policies(self) -> dict[str, Policy]:
        scenario, tables = self.scenario, self.inputs.given_plans
        shared = dict(scenario.planning) | {"pads_service": scenario.format > 1}
        return {
            each.name: policy_of(shared | dict(each) | {"table": _without_rows(tables.get(each.name))})
            for each in scenario.policy
        }


def _without_rows(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """Saving a table again may move its rows without changing what it says."""
    return None if table is None else table.drop(columns="row")
