"""The report in a real browser. Every test also proves that the page asks for nothing and logs no error."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.replanning.days import breakdown, orders_of, write_day
from tests.report.pages import lose_stop
from twin import Twin
from twin.clock import format_clock
from twin.evaluation import Results
from twin.report import write_report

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
    if not (chromium := shutil.which("chromium")):
        pytest.skip("there is no chromium on PATH")
    expect.set_options(timeout=30_000)  # a busy machine must not fail a test
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    page, complaints, requests, opened = browser.new_page(viewport={"width": 1280, "height": 800}), [], [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("dialog", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    page.add_init_script(WATCH_TAGS)

    def open_report(folder):
        opened.append((folder / "report.html").as_uri())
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


def own_stops(project, day):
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
    stops, places = own_stops(project, 4), []
    for stop in stops.itertuples():
        set_time(page, stop.arrival_s - 11)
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
    to_go_m = np.abs(on_the_way - serving).sum(axis=1) / px_per_m
    assert ((to_go_m > 30) & (to_go_m < 260)).all()  # 11 to 21 s at up to 10 m/s or so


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
    set_time(page, own_stops(project, 3)["leave_s"].iloc[0] + 20)
    expect(page.locator("#fleet")).to_contain_text("Driving to =1+1")
    page.locator("#time").press("End")
    expect(page.locator("#fleet")).to_contain_text("did not get back4 of 5 served, 1 late, 1 not made")


def test_the_map_works_without_any_plan(run, visit, tmp_path):
    run.summary.update(orders=0, recommendation=None, comparisons=[], agreement=None, coverage=[])
    nothing = Results(run.results.stops[:0], run.results.routes[:0])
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
    for day, own in replans.groupby("day"):
        page.locator("#day").select_option(label=f"Test day {day}")
        expect(page.locator("#replans li")).to_have_count(len(own))
        expect(page.locator("#fleet button")).to_have_count(stops[stops["day"] == day]["vehicle"].nunique())
    page.locator("#replans button", has_text="broke down").click()
    expect(page.locator("#latest-replan")).to_contain_text("08:30 Van 1 broke down.")
    set_time(page, 11 * 3600)
    expect(page.locator("#fleet button").first).to_contain_text(re.compile("broken down|Waiting at"))
    expect(page.locator("#replans")).to_contain_text("New order <b>new")
    [new] = stops[(stops["day"] == day) & (stops["order"] == "<b>new")].itertuples()
    set_time(page, new.start_s + 20)
    expect(page.locator("#fleet button", has_text=f"Van {new.vehicle}")).to_contain_text("Serving <b>new")
