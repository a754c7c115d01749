"""The report in a real browser. Every test also proves that the page asks for nothing and logs no error."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import shapely
from playwright.sync_api import expect

from tests.browser import chromium
from tests.replanning.days import breakdown, orders_of, write_day
from tests.report.pages import lose_stop, with_summary
from twin import Twin
from twin.clock import format_clock
from twin.evaluation import ResultTables
from twin.report import write_report
from twin.report.vans import records_of, vans_of

# Two frames, since the map draws in the frame after a change.
DRAWN = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
# Note where each tag is written, which is where the script puts the depot and the vans.
WATCH_TAGS = """
const fillText = CanvasRenderingContext2D.prototype.fillText;
window.tags = {};
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  tags[text] = [x, y];
  fillText.call(this, text, x, y);
};
"""


@pytest.fixture(scope="module")
def browser():
    yield from chromium()


@pytest.fixture
def visit(browser):
    page, complaints, requests, opened = browser.new_page(viewport={"width": 1280, "height": 800}), [], [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("dialog", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    page.add_init_script(WATCH_TAGS)

    def open_report(folder, name="report.html"):
        opened.append((folder / name).as_uri())
        page.goto(opened[-1])
        return page

    yield open_report
    page.close()
    assert (complaints, requests) == ([], opened)


def picture(page, layer):
    page.evaluate(DRAWN)
    return page.locator(f"canvas#{layer}").evaluate("(canvas) => canvas.toDataURL()")


def tag(page, text):
    page.evaluate(DRAWN)
    return np.array(page.evaluate("(text) => tags[text]", text))


def choose(page, policy):
    page.locator(".plan-picker label", has_text=policy).click()


def set_time(page, seconds):
    page.locator("#time").fill(str(int(seconds) // 10 * 10))


def given_stops(project, day):
    return project.run.results.stops.query("evaluator == 'sumo' and policy == 'own plan' and day == @day")


def test_users_words_stay_text(project, visit):
    page = visit(project.out)
    choose(page, "own plan")
    assert page.title() == "</title><script> · Freight Twin"
    expect(page.locator(".timeline:visible tbody th")).to_have_text(
        ["1 </script>", "2 <!--", "3 =1+1", '4 a"&b', "5 <script>"]
    )
    expect(page.locator("#fleet strong")).to_have_text(["Van 1 (<i>)"])
    assert (page.locator("script").count(), page.locator("b").count()) == (2, 0)

    page.locator("#late-stops").get_by_role("link", name="<script>", exact=True).click()
    expect(page.locator("#tooltip div").first).to_have_text("<script>")
    expect(page.locator("#tooltip")).to_contain_text("min late")
    expect(page.locator("#fleet")).to_contain_text("Serving <script>")


def test_the_van_keeps_the_times_of_the_replay_and_the_line_of_its_route(project, visit):
    page = visit(project.out)
    choose(page, "own plan")
    page.locator("#day").select_option(label="Test day 4")
    run, places, expected_m = project.run, [], []
    [van] = vans_of(run, records_of(run), run.tours["own plan"])
    left_s = van.tour.depart_s
    for stop, leg in zip(given_stops(project, 4).itertuples(), van.legs_lonlat, strict=False):
        # A leg's time is drawn at random, so only the replay knows the van's speed on it.
        now_s = (stop.arrival_s - 11) // 10 * 10
        share, left_s = (now_s - left_s) / (stop.arrival_s - left_s), stop.leave_s
        line = shapely.LineString(run.network.to_metres(leg) - run.network.to_metres(van.legs_lonlat[0])[0])
        expected_m.append(line.interpolate(share, normalized=True).coords[0])
        set_time(page, now_s)
        expect(page.locator("#fleet")).to_contain_text(f"Driving to {stop.order}")
        on_the_way = tag(page, "Van 1 (<i>)")
        set_time(page, stop.start_s + 60)
        expect(page.locator("#fleet")).to_contain_text(f"Serving {stop.order}")
        places.append((on_the_way, tag(page, "Van 1 (<i>)")))
    expect(page.locator("#map-subject")).to_contain_text(f"test day 4, at {format_clock(stop.start_s // 10 * 10 + 60)}")
    expect(page.locator("#fleet")).to_contain_text("5 of 5 served, 1 late")

    # From the depot at (0, 200), by the grid's own measures. The screen's y runs south.
    kerbs_m = np.array([(800, 0), (600, 200), (600, 600), (0, 400), (200, -200)])
    on_the_way, serving = (np.array(places).transpose(1, 0, 2) - tag(page, "Depot")) * [1, -1]
    px_per_m = serving[0, 0] / 800
    assert serving / px_per_m == pytest.approx(kerbs_m, abs=20)
    assert on_the_way / px_per_m == pytest.approx(np.array(expected_m), abs=20)


def test_playing_moves_the_clock_until_it_is_paused(project, visit):
    page = visit(project.out)
    set_time(page, 8 * 3600)
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#clock")).not_to_have_text("08:00")
    page.get_by_role("button", name="Pause").click()
    assert picture(page, "vans") == picture(page, "vans")


def test_the_map_pans_zooms_and_fits_again(project, visit):
    page = visit(project.out)
    frame = page.locator("#map-frame")
    frame.scroll_into_view_if_needed()
    box, depot = frame.bounding_box(), tag(page, "Depot")
    x, y = round(box["x"]) + 300, round(box["y"]) + 300
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 50, y + 20)
    page.mouse.up()
    page.keyboard.press("ArrowLeft")
    assert tag(page, "Depot") - depot == pytest.approx([110, 20])
    for zoom_in in (lambda: page.mouse.wheel(0, -300), page.get_by_role("button", name="Zoom in").click):
        before = tag(page, "Depot")
        zoom_in()
        page.evaluate(DRAWN)
        assert tag(page, "Depot")[0] < before[0]  # the depot lies in the west
    page.get_by_role("button", name="Fit").click()
    assert tag(page, "Depot") == pytest.approx(depot)


def test_each_layer_and_each_van_can_be_shown_alone(run, visit, tmp_path):
    cube = run.cube.copy(deep=True)
    cube["mean_s"][:] = cube["free_s"] * (1 + 3 * (cube["hour"] == 8))
    write_report(replace(run, cube=cube), tmp_path)
    page = visit(tmp_path)
    set_time(page, 9 * 3600)
    flowing = picture(page, "streets")
    set_time(page, 8 * 3600)
    assert picture(page, "streets") != flowing
    page.get_by_label("Congestion").uncheck()
    assert picture(page, "streets") == flowing
    page.locator("#fleet button").first.click()
    one_van = picture(page, "streets")
    page.get_by_label("Routes").uncheck()
    assert len({flowing, one_van, picture(page, "streets")}) == 3


def test_a_van_passes_a_stop_not_made_and_is_not_brought_home(project, run, visit, tmp_path):
    lose_stop(run, "own plan", "<!--", 3)
    run.results.routes.loc[run.results.routes["policy"] == "own plan", "return_s"] = np.nan
    write_report(run, tmp_path)
    page = visit(tmp_path)
    choose(page, "own plan")
    set_time(page, given_stops(project, 3)["leave_s"].iloc[0] + 20)
    expect(page.locator("#fleet")).to_contain_text("Driving to =1+1")
    page.locator("#time").press("End")
    late = (given_stops(project, 3).query("order != '<!--'")["late_s"] > 0).sum()  # the first is planned to the second
    expect(page.locator("#fleet")).to_contain_text(f"did not get back4 of 5 served, {late} late, 1 not made")


def test_the_map_works_without_any_plan(run, visit, tmp_path):
    run = with_summary(run, orders=0, recommendation=None, comparisons=[], agreement=None, coverage=[])
    nothing = ResultTables(run.results.stops[:0], run.results.routes[:0])
    write_report(replace(run, tours={}, results=nothing), tmp_path)
    page = visit(tmp_path)
    set_time(page, 9 * 3600)
    expect(page.locator("#map-subject")).to_have_text("at 09:00")


def test_nothing_is_wider_than_a_phone_or_a_printed_page(project, visit):
    page = visit(project.out)
    for media, width in (("screen", 390), ("print", 688)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    expect(page.locator("#play")).to_be_hidden()


def test_the_player_shows_each_change_of_plan_with_its_cause_and_the_routes_that_were_driven(grid, tmp_path, visit):
    orders = orders_of(3).replace({"id": {"o17": "<b>new"}})
    scenario = write_day(tmp_path, grid, orders, rest=breakdown(1, "08:30", 200))
    Twin(scenario, tmp_path / "out").run_without_replay()
    replans, stops = (
        pd.read_csv(tmp_path / "out" / name).query("policy == 'live'") for name in ("replans.csv", "stops.csv")
    )
    page = visit(tmp_path / "out")
    choose(page, "live")
    for day, changes in replans.groupby("day"):
        page.locator("#day").select_option(label=f"Test day {day}")
        expect(page.locator("#replans li")).to_have_count(len(changes))
        expect(page.locator("#fleet button")).to_have_count(stops[stops["day"] == day]["vehicle"].nunique())
    page.locator("#replans button", has_text="broke down").click()
    expect(page.locator("#latest-replan")).to_contain_text("08:30 Van 1 broke down.")
    set_time(page, 11 * 3600)
    expect(page.locator("#fleet button").first).to_contain_text(re.compile("broken down|Waiting at"))
    expect(page.locator("#replans")).to_contain_text("New order <b>new")
    [new] = stops[(stops["day"] == day) & (stops["order"] == "<b>new")].itertuples()
    set_time(page, new.start_s + 20)
    expect(page.locator("#fleet button", has_text=f"Van {new.vehicle}")).to_contain_text("Serving <b>new")


def rows_of(tight_day, table):
    return getattr(tight_day.run.results.of("simpy"), table)


def choose_run(page, row):
    page.locator("#day").select_option(label=f"Test day {row.day}, draw {row.draw + 1}")


def test_the_search_tells_an_orders_van_and_promise_under_the_chosen_plan(project, tight_day, visit):
    page = visit(tight_day.out)
    row = pd.read_csv(tight_day.out / "run_sheets/own plan/van-1.csv").set_index("order").loc["soft"]
    page.get_by_label("Find an order").fill(" lucja")
    promise = f"at risk Van 1, stop 2. Promised {row['promise_from']}–{row['promise_until']}."
    expect(page.locator("#found li")).to_contain_text([promise])
    page.get_by_label("Find an order").fill("safe")
    expect(page.locator("#found li")).not_to_contain_text("at risk")
    page.get_by_label("Find an order").fill("nobody")
    expect(page.locator("#search")).to_contain_text("No order matches.")

    page = visit(project.out)
    page.get_by_label("Find an order").fill("<b>")
    expect(page.locator("#found li")).to_contain_text(["Unserved: "])
    page.get_by_role("link", name="<b>piano").click()
    expect(page.locator("#tooltip")).to_contain_text("<b>pianoUnserved: ")
    page.get_by_label("Find an order").fill("<script>")
    choose(page, "own plan")
    expect(page.locator("#found li")).to_contain_text(["at risk Van 1 (<i>), stop 5."])


def test_an_open_tooltip_follows_the_chosen_run_and_a_hard_window_counts_as_late(tight_day, visit):
    page = visit(tight_day.out)
    page.locator("#late-stops").get_by_role("link", name="hard").click()
    expect(page.locator("#tooltip")).to_contain_text(re.compile(r"Hard window 08:00–08:28.*: at risk"))
    soonest, *_, latest = rows_of(tight_day, "stops").query("order == 'hard'").sort_values("arrival_s").itertuples()
    for run, late in ((latest, f", {(latest.start_s - 8 * 3600) / 60 - 28:.1f} min late"), (soonest, "")):
        choose_run(page, run)
        expect(page.locator("#tooltip div").last).to_have_text(
            f"In this run: arrived at {format_clock(run.arrival_s)}{late}"
        )


def test_a_break_that_falls_due_on_the_way_back_is_not_drawn_as_driving(tight_day, visit):
    page, routes = visit(tight_day.out), rows_of(tight_day, "routes")
    last_stop = rows_of(tight_day, "stops").query("order == 'safe'")[["day", "draw", "leave_s"]]
    # It left its last stop before the break fell due at 08:52, and was not back by then.
    route = next(routes.merge(last_stop).query("break_s > 0 and leave_s < 31920").itertuples())
    choose_run(page, route)
    set_time(page, route.return_s - 1800 - 20)
    expect(page.locator("#fleet")).to_contain_text("Driving to the end of the route")
    for left_s in (1780, 20):
        set_time(page, route.return_s - left_s)
        expect(page.locator("#fleet")).to_contain_text("On a break")
        assert tag(page, "Van 1 · break") == pytest.approx(tag(page, "Depot"), abs=15)


def test_on_a_phone_warnings_and_the_chance_of_being_late_come_first(tight_day, visit):
    page = visit(tight_day.out)
    page.set_viewport_size({"width": 360, "height": 640})
    assert page.locator(".notice").last.bounding_box()["y"] < page.locator(".tiles").bounding_box()["y"]
    for table in ("#late-stops", "#timelines"):
        row = page.locator(f"{table} tbody tr", has_text="Łucja")
        chance, window = (row.locator(cell).first.bounding_box() for cell in (".chance", ".times"))
        assert (chance["y"] < window["y"], chance["x"] + chance["width"] <= 360) == (True, True)
        expect(row.locator(".risk")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_sheet_on_a_phone_keeps_its_headings_in_view_and_links_numbers_alone(tight_day, visit):
    page = visit(tight_day.out, "run_sheets/own plan/print.html")
    page.set_viewport_size({"width": 360, "height": 300})
    page.get_by_text("End", exact=True).scroll_into_view_if_needed()
    expect(page.locator("h1")).not_to_be_in_viewport()
    expect(page.get_by_text("Unload")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    expect(page.locator(".notes")).to_have_text("<img src=x> & ring twice")
    expect(page.locator(".phone").last).to_contain_text('"><script>')
    expect(page.get_by_role("link", name="Directions")).to_have_count(5)
    links = page.locator("table a").evaluate_all("(links) => links.map((link) => link.href)")
    assert [link for link in links if not link.startswith("https://www.google.com/maps/dir/?")] == ["tel:+48601234567"]
