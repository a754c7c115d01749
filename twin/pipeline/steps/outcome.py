"""The tables and the summary."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from twin import comparison, evaluation, policies
from twin.cube import spread_source
from twin.evaluation import Experiment, Journal, ResultTables
from twin.files import read_json, write_json
from twin.pipeline.step import Build, stored, view
from twin.pipeline.steps import summary
from twin.pipeline.steps.level import describe_level
from twin.pipeline.steps.places import FOUND
from twin.policies import Forecast
from twin.report.what_if import what_if_error
from twin.routing import UnitCosts
from twin.scenario import Scenario
from twin.tables import write_csv

_PLACE = ["link", "street", "position_m", "to_street_m", "lon", "lat", *FOUND]


@view
def promise_windows(results: ResultTables, promise: float) -> pd.DataFrame:
    return evaluation.promised_windows(results.of("sampled").stops, promise)


@stored("outcome", "Summing up")
def sum_up(
    build: Build,
    results: ResultTables,
    replays: list[Journal],
    delays_to_others_s: pd.DataFrame | None,
    scenario: Scenario,
    orders: pd.DataFrame,
    planned: dict[str, dict[str, Any]],
    costs: UnitCosts,
    promises: pd.DataFrame,
    calibration: Path,
    cube: xr.Dataset,
    days: pd.DataFrame,
    notes: list[list[str]],
    learning: dict[str, Any] | None,
    services: dict[str, Any] | None,
    morning: Experiment,
) -> None:
    out, tested = build.folder / "out", results.of("simpy", "sumo")
    stops, routes, replans = tested.first_draw().tables()
    write_csv(_rounded(stops), out / "stops.csv")
    write_csv(_rounded(routes), out / "routes.csv")
    if any(policy["replan"] or policy["not_yet_known"] for policy in planned.values()):
        write_csv(_rounded(replans), out / "replans.csv")
    if scenario.evaluation.draws > 1:
        write_csv(_rounded(evaluation.draw_totals(tested, summary.skip_costs(planned))), out / "draws.csv")
    write_csv(_rounded(evaluation.stop_figures(results)), out / "stop_figures.csv")
    write_csv(_rounded(evaluation.route_figures(results)), out / "route_figures.csv")
    write_csv(orders[["id", *_PLACE]].rename(columns={"id": "order"}), out / "places.csv")
    write_csv(promises, out / "promises.csv")
    judge = "sumo" if replays else "simpy"
    described = summary.with_results(planned, results, promises, judge, scenario.evaluation.promise)
    compared = {name: comparison.PolicySummary(**policy) for name, policy in described.items()}
    scores = read_json(calibration / "out/calibration.json")
    cv_source = "learned" if services and scenario.learns_service_cv else "assumed"
    sampling = scenario.evaluation
    widen = (sampling.draws, sampling.sampling, sampling.level) == (1, "correlated", 1)
    recommendation = comparison.recommend(compared, results, judge, costs, widen)
    document = {
        "format": summary.FORMAT,
        "name": scenario.name,
        "status": scores["status"],
        "orders": len(orders),
        "unit_costs": asdict(costs),
        "promise": scenario.evaluation.promise,
        "recommendation": recommendation.model_dump() if recommendation else None,
        "policies": described,
        "comparisons": [pair.model_dump() for pair in comparison.compare_with_first(compared, results, widen)],
        "agreement": evaluation.agreement(tested),
        "coverage": _coverage(replays, scenario, cube),
        "calibration": scores,
        "traffic": summary.describe_traffic(cube, days),
        "notes": [note for of_an_input in notes for note in of_an_input],
        "currency": scenario.objective.currency,
        "warnings": list(summary.unpaid_waiting(compared)),
        "replayed": bool(replays),
        "spread": spread_source(cube),
        "learning": learning,
        "services": {"cv": morning.execution.service_cv, "spread": cv_source, "learned": services},
        "level": describe_level(scenario, morning, cube, summary.skip_costs(planned)),
        "what_if_error": error.model_dump() if (error := what_if_error(scenario)) else None,
        "overruns": summary.overruns(results.of(judge).routes, cube),
        "delay_to_others": summary.describe_delays(delays_to_others_s),
    }
    write_json(out / "summary.json", document)


def _coverage(replays: list[Journal], scenario: Scenario, cube: xr.Dataset) -> list[dict[str, Any]]:
    forecast = Forecast(hourly=True, **scenario.planning.pick("deviation", "deviation_k"))
    times_s = policies.link_times_s(cube, forecast, scenario.fleet.span_s)
    return evaluation.coverage((log for day in replays for log in day.logs), *times_s)


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    """All but costs, which under weights are small fractions."""
    return table.round({column: 4 for column in table.select_dtypes("float") if not column.endswith("cost")})
