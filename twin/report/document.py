"""Putting the report together."""

from pathlib import Path

from twin.files import write_text
from twin.report import comparison, learning, replans, timeline, trust
from twin.report.answer import answer_of
from twin.report.assumptions import assumptions_of
from twin.report.by_type import by_type
from twin.report.caveats import caveats_of, sheet_warnings
from twin.report.cost_parts import in_readable_unit
from twin.report.dispatch import dispatch_of
from twin.report.diversion import diversion_of
from twin.report.drift import drifts_of
from twin.report.findings import Findings
from twin.report.map_data import map_data
from twin.report.order_search import search_data
from twin.report.page import PLAN_ASSETS, render, render_page
from twin.report.run_sheets import write_run_sheets
from twin.report.vans import records_of, riskiest, vans_of

_ASSETS = (*PLAN_ASSETS, "replay.js", "scene.js", "controls.js", "search.js")


def write_report(findings: Findings, folder: Path) -> None:
    """Write report.html, and the run sheets."""
    findings, cost_unit = in_readable_unit(findings)
    records, summary, changes = records_of(findings), findings.summary, findings.traffic_changes
    vans = {policy: vans_of(findings, records, tours) for policy, tours in findings.tours.items() if tours}
    body = render(
        "report.html",
        summary=summary,
        judge="SUMO" if summary.replayed else "SimPy",
        scenario=findings.scenario,
        cost_unit=cost_unit,
        fleet=findings.fleet,
        dispatch=dispatch_of(summary),
        answer=answer_of(findings, cost_unit),
        caveats=caveats_of(findings),
        best=summary.recommendation and summary.recommendation.policy,
        table=comparison.side_by_side(summary),
        cost_bars=comparison.cost_bars(summary),
        differences=comparison.differences(findings),
        types=by_type(findings),
        vans=vans,
        riskiest={policy: riskiest(its_vans) for policy, its_vans in vans.items()},
        day_axis=timeline.day_axis,
        margin_axis=timeline.margin_axis(vans),
        arrival_dots=timeline.arrival_dots,
        map=map_data(findings, records, vans),
        search=search_data(findings, vans),
        during_the_day=replans.day_table(summary),
        test_runs=summary.traffic.test_days * findings.scenario.evaluation.draws,
        diversion=None if changes is None else diversion_of(findings.network, changes),
        learned=learning.learned_of(findings),
        drifts=drifts_of(findings),
        charts=trust.charts_of(findings),
        assumptions=assumptions_of(findings),
    )
    page = render_page(f"{summary.name} · Freight Twin", body, assets=_ASSETS)
    write_text(folder / "report.html", page)
    warnings = {policy: list(sheet_warnings(summary, policy)) for policy in vans}
    write_run_sheets(vans, findings.fleet, folder / "run_sheets", warnings)
