"""Running a stage for the command line, and telling what came of it."""

from pathlib import Path
from typing import Any

from twin.bundled import bundled_scenarios
from twin.cli import outcome
from twin.cli.progress import TerminalProgress, plain_console
from twin.files import scratch_folder
from twin.pipeline import Progress, Run, Store, check_inputs, wire_graph
from twin.pipeline.work_files import on_first_date
from twin.report.summary import CalibrationSummary, LearningSummary, Summary
from twin.scenario import load_scenario


def run_stage(stage: str, scenario: str, out: Path) -> bool:
    """Return whether every order is served, as far as this stage knows."""
    run = Run(scenario, out, TerminalProgress())
    with run.up_to(stage):
        plans = {} if stage in ("calibrate", "simulate") else run.plans()
        _tell_outcome(stage, run, out, plans)
    return not any(plan["unserved"] for plan in plans.values())


def run_estimate(scenario: str, trips: Path, out: Path) -> None:
    estimates, console = Run(scenario, out, TerminalProgress()).estimate(trips), plain_console()
    for line in outcome.estimate_lines(estimates):
        console.print(line)
    console.print(f"Estimates: {out / 'estimates.csv'}")


def run_matrix(scenario: str, points: Path, out: Path, depart: str, days: int, vehicle: str | None) -> None:
    Run(scenario, out, TerminalProgress()).matrix(points, depart, days, vehicle)
    plain_console().print(f"Matrix: {out / 'matrix.csv'} and {out / 'matrix.nc'}")


def _tell_outcome(stage: str, run: Run, out: Path, plans: dict[str, Any]) -> None:
    console, calibration = plain_console(), CalibrationSummary.model_validate(run.document("calibration.json"))
    learning = LearningSummary.model_validate(run.store.get(check)) if (check := run.city.times.journey_check) else None
    for line in outcome.calibration_lines(calibration, learning):
        console.print(line)
    if stage == "plan":
        console.print(outcome.plan_table(plans))
    elif plans:
        summary = Summary.model_validate(run.document("summary.json"))
        for line in outcome.dispatch_lines(summary):
            console.print(line, style="bold")
        console.print(outcome.comparison_table(summary), soft_wrap=False)
        for line in outcome.summary_lines(summary):
            console.print(line)
        if not summary.replayed:
            console.print("Not replayed in SUMO: these figures are SimPy's.")
        for warning in summary.warnings:
            console.print(f"Warning: {warning}", style="yellow")
        if stage == "report" and run.source in bundled_scenarios():
            console.print("\n".join(outcome.newcomer_lines(summary, str(run.source), out)))
    _tell_left_out(plans)
    console.print(f"Report: {out / 'report.html'}" if stage.endswith("report") else f"Results: {out}")


def _tell_left_out(plans: dict[str, Any]) -> None:
    """What holds under several policies is told once."""
    console, names_by_news = plain_console(), dict[tuple[str, str, str], list[str]]()
    for name, plan in plans.items():
        news = [("Unserved under", f"{order['id']}: {order['reason']}", "red") for order in plan["unserved"]]
        news += [("Skipped at their price under", ", ".join(plan["skipped"]), "")] if plan.get("skipped") else []
        news += [("Breach in", breach, "red") for breach in plan.get("breaches", ())]
        for each in news:
            names_by_news.setdefault(each, []).append(name)
    for (lead, text, style), names in names_by_news.items():
        console.print(f"{lead} {', '.join(names)}: {text}", style=style)


def run_check(scenario: str) -> None:
    console = plain_console()
    if dated := on_first_date(settings := load_scenario(scenario)):
        console.print(f"Checking {dated.orders.date}, the orders' first date; a campaign's --dry-run checks all.")
    with scratch_folder() as folder:
        graph, store = wire_graph(dated or settings), Store(folder, workers=1, progress=Progress())
        warnings, workload = check_inputs(graph, store), store.get(graph.work.workload)
    for warning in warnings:
        console.print(f"Warning: {warning}", style="yellow")
    sites, orders = workload.sites, len(workload.stops)
    farthest_m = max(sites.positions.offset_m)
    console.print(
        f"{orders} orders on {sites.network.size:,} links; the farthest from its street is {farthest_m:.0f} m."
    )
    console.print("No faults" + (", but see the warnings." if warnings else "."))
