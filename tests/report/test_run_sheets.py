import csv
import datetime
import html
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.report.pages import text_of
from tests.streets import lonlat
from twin.clock import parse_clock
from twin.files import read_json
from twin.report import write_report
from twin.report.links import phone_parts
from twin.report.stop_record import Promise, StopRecord
from twin.routing import Stop

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def sheet(folder):
    with (folder / "run_sheets/own plan/van-1.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_every_van_has_both_sheets_with_the_times_of_its_plan(project):
    for plan in (project.out / "plans").iterdir():
        for route in read_json(plan)["routes"]:
            stem = project.out / "run_sheets" / plan.stem / f"van-{route['vehicle']}"
            with stem.with_suffix(".csv").open(encoding="utf-8") as file:
                clocks_s = [parse_clock(row["planned_start"]) for row in list(csv.DictReader(file))[:-1]]
            planned_s = [route["depart_s"], *(stop["start_s"] for stop in route["stops"])]
            assert clocks_s == pytest.approx(planned_s, abs=30)
            assert stem.with_suffix(".gpx").is_file()


def test_orders_stay_text_in_a_spreadsheet(project):
    assert [row["order"] for row in sheet(project.out)] == ["", "</script>", "<!--", "'=1+1", 'a"&b', "<script>", ""]


def test_the_page_to_print_shows_the_sheet_and_orders_stay_text_in_it(project):
    page = (project.out / "run_sheets/own plan/print.html").read_text(encoding="utf-8")
    bold = [html.unescape(text) for text in re.findall("<b>([^<]*)</b>", page)]
    assert bold[1::2] == ["Start", "</script>", "<!--", "=1+1", 'a"&b', "<script>", "End"]
    assert bold[0::2] == [row["planned_start"] or row["usual_arrival"] for row in sheet(project.out)]
    assert "<script" not in page


def test_the_load_on_board_follows_deliveries_and_pickups(project):
    assert [row["on_board"] for row in sheet(project.out)] == ["130", "120", "90", "50", "90", "60", "0"]


def test_a_shipment_is_loaded_at_its_source_and_not_at_the_depot(run, tmp_path):
    (tour,) = run.tours["own plan"]
    last = tour.calls[-1]._replace(stop=replace(tour.calls[-1].stop, source="<!--"))
    run = replace(run, tours=run.tours | {"own plan": [replace(tour, calls=(*tour.calls[:-1], last))]})
    write_report(run, tmp_path)
    assert [row["load"] for row in sheet(tmp_path)] == ["100", "10", "30", "0", "50", "0", ""]


def test_the_gpx_file_names_the_stops_and_follows_the_streets(project):
    gpx = ElementTree.parse(project.out / "run_sheets/own plan/van-1.gpx")
    names = [name.text for name in gpx.findall("wpt/name", GPX)]
    expected = ["Depot", "1. </script>", "2. <!--", "3. =1+1", '4. a"&b', "5. <script>"]
    assert ([name.removesuffix(" (at risk)") for name in names], names[-1]) == (expected, "5. <script> (at risk)")
    first, *track = (
        [float(point.get("lon")), float(point.get("lat"))]
        for point in [gpx.findall("wpt", GPX)[1], *gpx.findall("trk/trkseg/trkpt", GPX)]
    )
    assert first == pytest.approx(lonlat(800, 200), abs=1e-4)
    length_m = np.linalg.norm(np.diff(project.run.network.to_metres(track), axis=0), axis=1).sum()
    assert length_m == pytest.approx(sum(leg.length_m for leg in project.run.tours["own plan"][0].legs), rel=0.02)


def test_a_sheet_bears_the_date_of_its_orders_or_else_says_when_it_was_planned(run, tmp_path):
    def dates(*of_orders):
        write_report(replace(run, orders=run.orders.assign(date=of_orders)), tmp_path)
        cells = {(row["date"], row["planned_on"]) for row in sheet(tmp_path)}
        return *cells, text_of(tmp_path / "run_sheets/own plan/print.html")

    cells, page = dates("2025-03-04", "", *["2025-03-03"] * 4)  # a night shift
    assert (cells, "Monday 2025-03-03" in page, "Planned on" in page) == (("2025-03-03", ""), True, False)
    before = datetime.date.today()
    (date, planned_on), page = dates(*[""] * 6)
    assert (date, before <= datetime.date.fromisoformat(planned_on) <= datetime.date.today()) == ("", True)
    assert re.search(rf"Planned on \w+day {planned_on}", page)


def test_a_sheet_warns_of_a_plan_that_breaks_a_rule(project):
    given, robust = (text_of(project.out / f"run_sheets/{policy}/print.html") for policy in ("own plan", "robust"))
    assert ("This plan breaks" in given, "This plan breaks" in robust) == (True, False)


def test_a_break_that_is_not_planned_is_stated_in_every_form_of_the_sheet(tight_day):
    folder, rows = tight_day.out / "run_sheets/own plan", sheet(tight_day.out)
    assert "break" not in [row["stop"] for row in rows]
    for text in (text_of(folder / "print.html"), rows[0]["notes"], (folder / "van-1.gpx").read_text("utf-8")):
        rule = "Break of 30 min, to start within 57 min of leaving, so by 08:52. None is planned. Take it if you will"
        assert rule in " ".join(text.split())


def test_notes_phones_and_directions_to_the_kerb_are_in_the_table(tight_day):
    first = sheet(tight_day.out)[1]
    assert (first["notes"], first["phone"]) == ("<img src=x> & ring twice", "'+48 601 234 567")
    lat, lon = re.search(r"destination=([\d.]+)%2C([\d.]+)", first["directions"]).groups()
    assert (float(lon), float(lat)) == pytest.approx(lonlat(200, 0), abs=1e-4)


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("(012) 422-11-00", ["tel:0124221100"]),
        ("+44 (0)20 7946 0000 ext. 12", ["tel:+442079460000"]),
        ("Anna: 601 234 567 / +48.602.345.678", ["tel:601234567", "tel:+48602345678"]),
        ("601 234 567 602 345 678", []),
        ("javascript:alert(1)", []),
    ],
)
def test_only_whole_numbers_are_dialled_and_no_text_is_lost(text, numbers):
    parts, links = zip(*phone_parts(text), strict=True)
    assert ("".join(parts), list(filter(None, links))) == (text, numbers)


@pytest.mark.parametrize(("street_s", "shown_s"), [((0, 1500), (1000, 1500)), ((2500, 3000), (1000, 2000))])
def test_a_window_never_ends_before_it_starts_on_a_street_with_hours(street_s, shown_s):
    stop = Stop("A", 1, (), (), 0, window_s=(1000, 2000), hard_window_s=street_s)
    assert StopRecord(1, 0, None, stop, {}, {}, Promise(), []).window_s == shown_s
