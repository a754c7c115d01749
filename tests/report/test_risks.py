"""Every draw counts, and a promise that passes its window's end is marked wherever it is shown."""

import csv
import re
from dataclasses import replace
from math import inf, nan

import pandas as pd
import pytest

from tests.evaluation.tours import DEPART_S, UNTIL_S, order, run, tour_of, van_with
from tests.report.pages import text_of, with_summary
from twin import evaluation
from twin.cli.outcome import dispatch_lines, summary_lines
from twin.files import read_json
from twin.report import Records, late_customers
from twin.report.sheet_notes import duty_rules
from twin.report.stop_record import Promise
from twin.report.vans import records_of, vans_of
from twin.routing import Break, Rest

T = DEPART_S
CLOSES_S = {"soft": T + 22 * 60, "hard": T + 28 * 60}


def late_runs(tight_day, order_id):
    stops = tight_day.run.results.of("simpy").stops.query("order == @order_id")
    return stops[stops["start_s"] > CLOSES_S[order_id]]


@pytest.mark.parametrize("order_id", CLOSES_S)
def test_the_late_stops_count_every_draw(tight_day, order_id):
    late = late_runs(tight_day, order_id)
    assert (late["draw"] == 0).sum() < len(late) < 24
    worst_min = (late["start_s"].max() - CLOSES_S[order_id]) / 60
    table = text_of(tight_day.out / "report.html").split("most likely to be late")[1].split("on the map")[0]
    assert re.search(rf"{order_id}\b[^%]*%[^%]* at risk {len(late)} of 24 [^%]* {worst_min:.1f} min", table)
    figures = pd.read_csv(tight_day.out / "stop_figures.csv").query("evaluator == 'simpy' and order == @order_id")
    assert figures["late_share"].item() == pytest.approx(len(late) / 24, abs=1e-4)


def test_a_vans_figures_cover_every_draw_while_the_plain_tables_keep_the_first(tight_day):
    routes = tight_day.run.results.of("simpy").routes
    every_min, first_min = (round(duties_s.mean() / 60) for duties_s in (routes["duty_s"], routes["duty_s"][::8]))
    assert every_min != first_min
    assert f" {every_min} min on duty" in text_of(tight_day.out / "report.html")
    figures = pd.read_csv(tight_day.out / "route_figures.csv").query("evaluator == 'simpy'")
    assert figures["duty_s"].item() == pytest.approx(routes["duty_s"].mean())
    assert pd.read_csv(tight_day.out / "routes.csv")["duty_s"].tolist() == pytest.approx(routes["duty_s"][::8].tolist())
    assert pd.read_csv(tight_day.out / "stops.csv").columns[-1] == "planned_vehicle"


def test_the_same_stops_are_at_risk_in_every_file(tight_day):
    out, sheets = tight_day.out, tight_day.out / "run_sheets/own plan"
    promises = pd.read_csv(out / "promises.csv")
    assert (promises.columns[-1], promises["at_risk"].tolist()) == ("at_risk", [False, True, True, False])
    with (sheets / "van-1.csv").open(encoding="utf-8") as file:
        assert [row["at_risk"] for row in csv.DictReader(file)] == ["", "false", "true", "true", "false", ""]
    assert re.findall(r"<name>(\d).*\(at risk\)", (sheets / "van-1.gpx").read_text("utf-8")) == ["2", "3"]
    page = text_of(sheets / "print.html")
    assert ("At risk of being late: stops 2, 3." in page, page.count(" at risk")) == (True, 2)
    assert {stop["id"] for stop in read_json(out / "summary.json")["policies"]["own plan"]["at_risk"]} == set(CLOSES_S)
    late = late_customers(vans_of(tight_day.run, records_of(tight_day.run), tight_day.run.tours["own plan"]))
    assert late[["order", "at_risk"]].to_numpy().tolist() == [["soft", True], ["hard", True]]


def test_the_terminal_tells_of_hard_misses_and_risks_before_any_figure(tight_day):
    summary = tight_day.run.summary
    opening = " ".join(" ".join(dispatch_lines(summary)).split()).split("km in all")[0]
    share = len(late_runs(tight_day, "hard")) / 24
    assert "Warning: “own plan” misses the hard window of" in opening
    assert f"hard on van 1: missed in {100 * share:.0f} % of the test runs" in opening
    assert "Warning: 2 stops at risk" in opening
    missed = tight_day.run.results.of("simpy").stops["hard_miss"].mean()
    assert f"{100 * missed:.1f}\u00a0% of the stops were served after" in " ".join(summary_lines(summary))


def test_a_safe_plan_gets_no_warning(tight_day):
    summary = with_summary(tight_day.run, policies={"own plan": {"at_risk": [], "hard_misses": []}}).summary
    assert "Warning" not in " ".join(dispatch_lines(summary))


def test_without_sampled_days_nothing_is_promised_but_the_risk_is_still_marked(tight_day):
    findings = tight_day.run
    findings = replace(findings, results=findings.results.of("simpy"), promises=findings.promises[:0])
    [van] = vans_of(findings, records_of(findings), findings.tours["own plan"])
    assert [visit.promise.at_risk for visit in van.visits] == [False, True, True, False]
    assert {visit.promise_words for visit in van.visits} == {""}


def driven(ring, *tours, **docks):
    return evaluation.tabulate("simpy", [(1, evaluation.Journal(run("simpy", ring, tours, **docks)))], UNTIL_S)


def van_of(ring, tour, first_leg=None):
    results, orders = driven(ring, tour), pd.DataFrame({"id": ["o1", "o2"], "name": "", "date": ""})
    records = Records.of(ring[0], orders, results, results, evaluation.promised_windows(results.stops, 0.9))
    return records.van(tour, "Van 1", first_leg=first_leg)


def test_the_wait_for_a_dock_is_summed_over_the_vans(ring):
    tours = [tour_of(ring[0], order(600), vehicle=vehicle) for vehicle in (1, 2, 3)]
    figures = evaluation.policy_figures(driven(ring, *tours, docks=1, loading_s=600), {})
    assert figures["departure_delay_s"].item() == 600 + 1200


@pytest.mark.parametrize(
    ("window_s", "promise", "words", "may_be_early"),
    [
        ((T, T + 600), Promise(T + 70, T + 130), "08:01–08:03", False),
        ((T + 40, T + 600), Promise(T + 40, T + 40), "08:01", False),
        ((T + 40, T + 620), Promise(T + 40, T + 615), "08:01–08:10", False),
        ((T, T + 600), Promise(T + 70, T + 601, at_risk=True), "08:01–08:11", False),
        ((T, T + 600), Promise(T - 100, T + 10), "07:58–08:01", True),
        ((-inf, inf), Promise(T, nan, at_risk=True), "from 08:00", False),
    ],
)
def test_whole_minutes_take_no_promise_out_of_its_window(ring, window_s, promise, words, may_be_early):
    [visit] = van_of(ring, tour_of(ring[0], order(600, window_s=window_s))).visits
    visit = replace(visit, promise=promise)
    assert (visit.promise_words, visit.may_be_early) == (words, may_be_early)


LUNCH = Break(1800, windows_s=((T + 3600, T + 7200),))


@pytest.mark.parametrize(
    ("rule", "rests", "first_leg", "words"),
    [
        (LUNCH, [], None, "to start 09:00–10:00. None is planned. Take it if you will still be on duty at 09:30."),
        (LUNCH, [], 1, "on duty at 09:30, unless you have had it."),
        (LUNCH, [Rest(0, T + 3600)], None, "It is planned for 09:00."),
        (LUNCH, [Rest(0, T + 9000)], None, "planned for 10:30, which is too late; take it sooner if you can."),
        (LUNCH, [Rest(0, T + 3600)], 1, "It was planned for 09:00; take it now if you have not."),
        (Break(900, 60), [], None, "on duty at 08:01 (as on 100 % of the simulated days)."),
    ],
)
def test_the_break_rule_is_stated_whether_or_not_a_break_is_planned(ring, rule, rests, first_leg, words):
    tour = tour_of(ring[0], order(600), *rests, order(1500), van=van_with(breaks=(rule,)))
    [sentences] = duty_rules(van_of(ring, tour, first_leg))
    assert " ".join(sentences.split()).endswith(words)
