"""Each job in a real browser, on a real server. No page may ask another host for anything, or log an error."""

import io
import threading
from contextlib import contextmanager

import pandas as pd
import pytest
import waitress
from playwright.sync_api import expect

from tests.browser import PATIENCE_MS, chromium
from tests.workbench.desk import TOKEN, E, F, change, lonlat, saved_orders, saved_routes, saved_scenario
from twin.files import read_json
from twin.report.wording import money

SHEET = "Nr;Adres;Ile;Okno\n1;Leśna 3;30;8:00-9:00\n2;Słonecna 6;30;8:00-9:0x\n3;Krótka 99;30;8:00-10:00\n"
DROP = """(zone, [name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
# Where the map last drew each tag and stop's number.
WATCH_MARKS = """
const fillText = CanvasRenderingContext2D.prototype.fillText;
window.marks = {};
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  const box = this.canvas.getBoundingClientRect();
  marks[`${text} ${this.fillStyle}`] = [box.x + x, box.y + y];
  fillText.call(this, text, x, y);
};
"""
VAN_2 = "#1d8a45"


@pytest.fixture(scope="module")
def browser():
    yield from chromium()


@contextmanager
def served(app):
    server = waitress.create_server(app, host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    yield f"http://127.0.0.1:{server.effective_port}"
    server.task_dispatcher.shutdown()


@pytest.fixture
def address(desk):
    with served(desk.app) as address:
        yield address


@pytest.fixture
def open_tab(browser, address):
    context, complaints, requests = browser.new_context(viewport={"width": 1280, "height": 800}), [], []
    context.set_default_timeout(PATIENCE_MS)
    context.add_init_script(WATCH_MARKS)
    context.on("console", lambda message: "status of 40" in message.text or complaints.append(message.text))
    context.on("weberror", lambda error: complaints.append(error.error))
    context.on("dialog", complaints.append)
    context.on("request", lambda request: requests.append(request.url))

    def open_tab():
        page = context.new_page()
        page.goto(f"{address}/#{TOKEN}")
        return settled(page)

    yield open_tab
    context.close()
    assert (complaints, [url for url in requests if not url.startswith(f"{address}/")]) == ([], [])


@pytest.fixture
def page(open_tab):
    return open_tab()


def settled(page, news=""):
    expect(page.locator("#news")).to_contain_text(news)
    page.wait_for_selector("body[aria-busy=false]:has(#job[hidden])")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page


def go_to(page, tab):
    page.click(f"#top [data-tab={tab}]")
    page.wait_for_selector(f"body[data-showing={tab}]")
    settled(page)


def chip(page, van, position):
    return page.locator(f'.lane[data-van="{van}"] .chip').nth(position)


def middle(locator, across=0.5, down=0.5):
    box = locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()
    return settled(page).locator("#price")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        settled(page)


def test_a_sheet_is_dropped_in_and_put_right(page, desk):
    go_to(page, "orders")
    page.locator("[data-drop=orders]").evaluate(DROP, ["jutro.csv", SHEET])
    settled(page, "Took the orders from jutro.csv")
    assert [select.input_value() for select in page.locator("#sheet select").all()] == ["id", "address", "", "window"]
    page.select_option("#sheet select[name=Ile]", "delivery")
    settled(page, "Read “Ile” as delivery")
    expect(page.locator('[data-row="3"] .severe')).to_contain_text('"9:0x" is not a time of day')
    page.locator("td.faulty").fill("8:00-9:30")
    page.keyboard.press("Enter")
    settled(page, "Changed row 3")

    expect(page.locator('[data-row="3"] .remarks')).to_contain_text("Słoneczna 6")
    page.get_by_text("It is right").click()
    settled(page, "Placed 2")
    page.click("#zoom-fit")
    page.locator('[data-row="4"]').get_by_text("Place it on the map").click()
    x, y = settled(page).evaluate("marks['Depot #ffffff']")
    page.mouse.click(x, y + 21.5)  # the depot lies that far under its tag
    expect(settled(page, "Placed 3").locator(".remarks")).to_have_count(0)
    orders = pd.read_csv(desk.folder / "orders.csv", sep=";", index_col="Nr")
    assert orders.loc[2, ["lon", "lat"]].tolist() == pytest.approx(lonlat("Słoneczna 6"), abs=2e-6)
    assert orders.loc[3, ["lon", "lat"]].tolist() == pytest.approx(lonlat("Polna 2"), abs=2e-4)
    assert (orders["Okno"][2], saved_scenario(desk.folder)["orders"]["columns"]) == ("8:00-9:30", {"delivery": "Ile"})
    assert SHEET in [file.read_text(encoding="utf-8") for file in desk.folder.glob("workbench/kept/*/orders.csv")]

    go_to(page, "fleet")
    page.fill('[name="fleet.hours"]', "7 to sometime")
    page.fill('[name="fleet.capacity"]', "30")
    page.fill('[name="objective.prices.km"]', "2.5")
    page.get_by_role("button", name="Save").click()
    settled(page, "Not saved").fill('[name="fleet.hours"]', "06:30-12:00")
    page.get_by_role("button", name="Save").click()
    settled(page, "Changed the fleet")
    scenario = saved_scenario(desk.folder)
    assert (scenario["fleet"]["hours"], scenario["objective"]["prices"]["km"]) == ("06:30-12:00", 2.5)
    page.get_by_text("Plan the orders").click()
    expect(settled(page, "Planned").locator(".tiles p").first).to_contain_text("3 vans")


def test_planning_shows_its_progress_and_keeps_its_best_when_stopped(page, desk):
    change(desk.folder / "scenario.toml", "iterations = 500", "seconds = 3000")
    assert desk.state.is_ready
    page.reload()
    settled(page).get_by_text("Plan anew").click()
    page.wait_for_selector("#job progress[value]")
    page.click("#stop")
    settled(page, "Planned until stopped")
    assert sorted(order for route in saved_routes(desk.folder).values() for order in route) == sorted([*"ABCD", E, F])


def test_the_map_the_timeline_and_the_risks_are_linked(page):
    page.locator("[data-drop=plan]").evaluate(DROP, ["late.csv", f"vehicle,order\n1,A\n1,B\n2,C\n2,{E}\n2,D\n"])
    expect(settled(page, "Took the plan late.csv").locator(".flags")).to_contain_text("1 order unserved")
    page.locator("#risky tbody tr").first.click()
    expect(page.locator("#timelines tr.chosen")).to_contain_text("D · Deli")
    expect(page.locator('.lane.chosen[data-van="2"] .chip.chosen.at-risk')).to_have_text("3")
    page.mouse.click(*settled(page).evaluate(f"marks['1 {VAN_2}']"))
    expect(page.locator("#chosen h2")).to_contain_text("C · Café")
    chip(page, 1, 0).hover()
    expect(page.locator("#tooltip")).to_contain_text("A · <img src=x onerror=alert(1)>")
    page.fill("#find", "bakery")
    page.keyboard.press("Enter")
    expect(page.locator("#timelines h3")).to_contain_text("Van 1")


def test_a_dragged_stop_is_priced_before_it_is_kept(page, desk):
    before, cost = saved_routes(desk.folder), desk.state.outlook.figures["cost"]
    price = drag(page, middle(chip(page, 1, 1)), middle(chip(page, 2, 0), across=0.9))
    expect(price).to_contain_text("B · Bakery → van 2, after D")
    expect(price).to_contain_text("Van 2 leaves the depot with a load of 120, over its capacity of 100.")
    press(page, "Escape")
    expect(drag(page, middle(chip(page, 1, 1)), middle(page.locator(".tray .track")))).to_contain_text(
        "Leaves 1 more order unserved"
    )
    assert "Saves" not in price.inner_text()
    page.click("#discard")

    on_the_map = settled(page).evaluate("marks['3 #1565c0']")
    told = drag(page, on_the_map, middle(page.locator('.lane[data-van="3"] .name'))).inner_text()
    assert saved_routes(desk.folder) == before
    page.click("#keep")
    settled(page, "Moved C to van 3")
    assert saved_routes(desk.folder) == {1: ["A", "B"], 2: ["D", E, F], 3: ["C"]}
    assert f"Costs {money(desk.state.outlook.figures['cost'] - cost, 'PLN')} more" in told

    page.click('[data-choose-van="2"]')
    rows = settled(page).locator("#timelines tr[data-stop]")
    expect(drag(page, middle(rows.nth(0), 0.1), middle(rows.nth(2), 0.1, 0.9))).to_contain_text("% → 100 %")
    press(page, "Enter")
    assert saved_routes(desk.folder)[2] == [E, F, "D"]
    page.click("#undo")
    settled(page, "Undone: Moved D").click("#undo")
    settled(page, "Undone: Moved C")
    assert saved_routes(desk.folder) == before
    page.click("#redo")
    settled(page, "Done again")
    assert saved_routes(desk.folder)[3] == ["C"]


def test_the_keyboard_moves_pins_and_locks_and_improving_keeps_to_that(page, desk):
    chip(page, 2, 0).focus()
    press(page, "Shift+ArrowRight", "Shift+ArrowRight", "Enter", "l")
    assert saved_routes(desk.folder)[2] == [E, F, "D"]  # which makes D late
    chip(page, 1, 0).focus()
    press(page, "ArrowRight", "Shift+ArrowDown", "Enter")  # over the locked van
    assert saved_routes(desk.folder)[3] == ["B"]
    press(page, "p")
    assert saved_orders(desk.folder)["vehicle"].to_dict()["B"] == "3"
    page.get_by_text("Improve the rest").click()
    settled(page, "Improved the plan. Saves")
    routes = saved_routes(desk.folder)
    assert (routes.keys(), routes[2], sorted(routes[3])) == ({2, 3}, [E, F, "D"], ["A", "B", "C"])
    press(page, "Control+z")
    assert saved_routes(desk.folder)[3] == ["B"]


def test_a_new_order_is_quoted_and_taken(page, desk):
    cost = desk.state.outlook.figures["cost"]
    go_to(page, "new")
    for name, text in {"address": "Leśna 4", "name": "@Kiosk", "cells.delivery": "10", "window": "05:00-05:30"}.items():
        page.fill(f'[name="{name}"]', text)
    page.keyboard.press("Enter")
    rows = page.locator("#offers tbody tr")
    expect(rows.locator("th")).to_have_text(["05:00–05:30", "07:00–09:00", "09:00–11:00", "11:00–13:00"])
    expect(rows.first).to_contain_text("No:")
    expect(rows.nth(1)).to_contain_text("Safe")
    quoted = float(rows.nth(1).locator("td").first.inner_text().split()[0])
    rows.nth(1).get_by_text("Take").click()
    settled(page, "Added N1 to van")
    added = saved_orders(desk.folder).loc["N1"]
    assert added[["name", "address", "delivery", "window"]].tolist() == ["'@Kiosk", "Leśna 4", "10", "07:00-09:00"]
    assert ("N1" in desk.state.draft.van_of, desk.state.outlook.figures["cost"] - cost) == (
        True,
        pytest.approx(quoted, abs=1),
    )


def test_the_plan_is_replayed_printed_and_downloaded(page, desk):
    chip(page, 1, 2).click()
    page.select_option("#move-to", "3")
    settled(page).click("#keep")
    go_to(settled(page, "Moved C"), "replay")
    page.get_by_role("button", name="Replay in SUMO").click()
    expect(page.locator("#verdict")).to_contain_text("more a day")
    expect(page.locator("#panel tr", has_text="Vehicles used").locator("td")).to_have_text(["2", "3"])
    with page.expect_popup() as report:
        page.get_by_text("Open the report").click()
    expect(report.value.locator("#map-subject")).to_contain_text("under “original”")
    with page.expect_popup() as sheets:
        page.get_by_text("Print sheets").click()
    expect(sheets.value.locator(".run-sheet").nth(2)).to_contain_text("Café")
    with page.expect_download() as download:
        page.get_by_text("Download").click()
    content, figures = download.value.path().read_bytes(), desk.state.outlook.figures
    assert pd.read_csv(io.BytesIO(content))["order"].tolist() == ["A", "B", "D", f"'{E}", F, "C"]
    desk.do("clear_plan")
    desk.upload("plan", "plan.csv", content)
    assert desk.state.outlook.figures["cost"] == pytest.approx(figures["cost"], abs=0.05)


def test_stops_are_marked_as_done_and_the_rest_is_planned_again(page, desk):
    go_to(page, "day")
    page.get_by_text("Send it out").click()
    settled(page, "Sent out").fill("#now", "08:55")
    page.locator('[name="done.A"]').click()
    settled(page, "Noted A").locator('[data-van="2"] .as-planned').click()
    go_to(settled(page, "Noted 2 stops"), "new")
    page.fill("[name=address]", "Leśna 10")
    page.fill('[name="cells.pickup"]', "5")
    page.keyboard.press("Enter")
    page.fill("#now", "08:56")
    page.get_by_text("Re-plan the rest").click()
    expect(page.locator("#replan")).to_contain_text("takes N1 (new)")
    progress = pd.read_csv(desk.folder / "workbench/progress.csv")
    assert (progress["order"].tolist(), progress["departure"][0]) == (["A", "D", f"'{E}"], "08:55")
    rest = read_json(desk.folder / "out/replanned/plans/workbench.json")["routes"]
    assert sorted(stop["id"] for route in rest for stop in route["stops"]) == ["B", "C", F, "N1"]
    with settled(page).expect_popup() as sheets:
        page.get_by_text("Sheets from 08:56").click()
    expect(sheets.value.locator("main")).to_contain_text("Leśna 10")
    page.get_by_text("End the day").click()
    expect(settled(page, "Ended the day").locator(":checked")).to_have_count(0)


def test_two_tabs_cannot_overwrite_each_other(page, open_tab, desk):
    other, held = open_tab(), []
    other.route("**/api/status", held.append)  # so it does not hear of the first tab's edit
    chip(other, 1, 0).focus()
    press(other, "Delete")
    chip(page, 1, 2).focus()
    press(page, "Shift+ArrowLeft", "Enter")
    other.click("#keep")
    settled(other, "changed in another tab")
    assert saved_routes(desk.folder)[1] == ["A", "C", "B"]
    expect(chip(other, 1, 1)).to_have_attribute("data-stop", "C")
    change(desk.folder / "orders.csv", "Bakery", "Butcher")
    expect(page.locator("#timelines")).to_contain_text("Butcher")


def test_every_tab_can_be_read_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.click('[data-choose-van="2"]')
    for column in (".order", ".chance", ".promised", ".chart"):
        cell = page.locator(f"#timelines tr[data-stop] {column}").first
        cell.scroll_into_view_if_needed()
        expect(cell).to_be_in_viewport(ratio=0.95)
    for tab in ("orders", "fleet", "new", "replay", "day", "plan"):
        go_to(page, tab)
        assert page.evaluate("document.documentElement.scrollWidth") == 360, tab


def test_another_page_in_the_browser_can_neither_read_nor_change_anything(browser, address, desk):
    def blank_page(_, start_response):
        start_response("200 OK", [("Content-Type", "text/html")])
        return [b"<title>Another site</title>"]

    table = "table/v1/car/{},{};{},{}".format(*lonlat("Polna 2"), *lonlat("Leśna 3"))
    page, revision = browser.new_page(), desk.state.revision
    with served(blank_page) as other:
        page.goto(other)
        for path, options in {
            table: {},
            f"api/view?token={TOKEN}": {},
            "api/clear_plan": {"method": "POST", "body": "{}", "headers": {"X-Token": TOKEN, "X-Revision": revision}},
            f"api/clear_plan?token={TOKEN}": {"method": "POST", "body": "{}", "mode": "no-cors"},
        }.items():
            read = "([url, options]) => fetch(url, options).then((answer) => answer.text(), () => 'blocked')"
            assert page.evaluate(read, [f"{address}/{path}", options]) == "blocked"
    page.goto(f"{address}/#guess")
    expect(page.locator("#news")).to_contain_text("Open the address that twin serve printed")
    assert (page.inner_text("#panel"), desk.state.revision) == ("", revision)
    page.close()
