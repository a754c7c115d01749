"""The last steps: tables, summary and report."""

import json
from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd

from twin import evaluation, policies, report
from twin.evaluation import Results
from twin.files import read_json, write_json
from twin.pipeline import summary
from twin.pipeline.checks import check_inputs
from twin.pipeline.store import Stage, Step
from twin.pipeline.trials import TrialSteps
from twin.tables import write_csv

_OUTCOME = Stage("outcome", "Summing up", ("evaluation", "pipeline"))
_REPORT = Stage("report", "Writing the report", ("report", "pipeline"))


class OutcomeSteps:
    def __init__(self, trials: TrialSteps) -> None:
        self.trials, self.plans, self.days, self.city = trials, trials.plans, trials.days, trials.days.city
        self.work, self.scenario, self.store = trials.plans.work, trials.scenario, trials.store

    def outcome_step(self, *, replayed: bool) -> Step:
        told = [self.scenario, self.city.inputs.notes, self.city.inputs.orders]
        needs = [self.city.calibration_step, self.days.table_step, self.trials.simpy_step]
        needs += self.trials.replay_steps if replayed else []
        return self.store.step(_OUTCOME, told, needs, partial(self._sum_up, replayed))

    @cached_property
    def report_step(self) -> Step:
        return self.store.step(_REPORT, None, [self.outcome_step(replayed=True)], self._report)

    def test_results(self, *, replayed: bool) -> Results:
        sumo = [self.trials.tabulate("sumo", self.trials.replay_logs())] if replayed else []
        return evaluation.join([self.trials.fast_results("simpy"), *sumo])

    def _sum_up(self, replayed: bool, folder: Path, _: Callable[[float], None]) -> None:
        out, tested = folder / "out", self.test_results(replayed=replayed)
        everything = evaluation.join([tested, self.trials.fast_results("sampled")])
        write_csv(_rounded(tested.stops), out / "stops.csv")
        write_csv(_rounded(tested.routes), out / "routes.csv")
        write_csv(_rounded(evaluation.stop_figures(everything)), out / "stop_figures.csv")
        write_csv(_rounded(evaluation.route_figures(everything)), out / "route_figures.csv")
        places = self.city.inputs.orders[["id"]].rename(columns={"id": "order"}).assign(**self._places())
        write_csv(places, out / "places.csv")
        write_csv(self._promises, out / "promises.csv")
        described = summary.describe_policies(self.plans, everything, self._promises)
        with self.days.open_cube() as cube:
            traffic = summary.describe_traffic(cube, pd.read_csv(self.days.table_step.folder / "out/days.csv"))
        document = {
            "format": summary.FORMAT,
            "name": self.scenario.name,
            "status": self.city.status,
            "orders": len(self.work.job.stops),
            "unit_costs": asdict(self.work.prices.unit_costs),
            "promise": self.scenario.evaluation.promise,
            "recommendation": summary.recommend(described, everything, "sumo" if replayed else "simpy"),
            "policies": described,
            "comparisons": summary.compare_policies(described, everything),
            "agreement": evaluation.agreement(tested),
            "coverage": self._coverage() if replayed else [],
            "calibration": read_json(self.city.calibration_step.folder / "out/calibration.json"),
            "traffic": traffic,
            "notes": check_inputs(self.work),
        }
        write_json(out / "summary.json", document)

    @cached_property
    def _promises(self) -> pd.DataFrame:
        return evaluation.promised_windows(self.trials.fast_results("sampled").stops, self.scenario.evaluation.promise)

    def _places(self) -> dict[str, np.ndarray]:
        network, positions = self.city.network, self.work.job.positions
        link = positions.link[1:]
        return {
            "link": network.link_id[link],
            "street": network.name[link],
            "position_m": (positions.fraction[1:] * network.length_m[link]).round(1),
            "to_street_m": positions.offset_m[1:].round(1),
        }

    def _coverage(self) -> list[dict[str, object]]:
        planning = self.scenario.planning
        outlook = policies.Outlook(hourly=True, deviation=planning.deviation, deviation_k=planning.deviation_k)
        with self.days.open_cube() as cube:
            times_s = policies.link_times_s(cube, outlook, self.scenario.fleet.hours)
        return evaluation.coverage((log for logs in self.trials.replay_logs() for log in logs), *times_s)

    def _report(self, folder: Path, _: Callable[[float], None]) -> None:
        tested = self.test_results(replayed=True)
        with self.days.open_cube() as cube:
            run = report.Run(
                summary=read_json(self.outcome_step(replayed=True).folder / "out/summary.json"),
                settings=json.loads(json.dumps(self.scenario.model_dump(), default=lambda file: file.name)),
                orders=self.city.inputs.orders.assign(**self._places()),
                network=self.city.network,
                waters=read_json(self.city.network_step.folder / "map.json")["waters"],
                cube=cube,
                tours=self.plans.tours,
                results=evaluation.join([tested, self.trials.fast_results("sampled")]),
                promises=self._promises,
                calibration=self.city.scores(),
            )
            report.write_report(run, folder / "out")


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    """All but the cost, which under weights is a small fraction."""
    return table.round({column: 4 for column in table.select_dtypes("float") if column != "cost"})
