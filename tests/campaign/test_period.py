"""Options and questions over several dates."""

import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from tests.campaign.campaigns import Serial, run, write_campaign
from tests.campaign.months import DATES, GIVEN, orders_of, write_month
from tests.streets import lonlat
from twin import Twin
from twin.campaign import load_campaign, preview_campaign
from twin.errors import InputError
from twin.pipeline import Progress

NEAR = "{{ lon = {:.6f}, lat = {:.6f} }}".format(*lonlat(600, 785))
OPTIONS = f"""
[[option]]
name = "Twin"
[[option]]
name = "Today <b>"
{GIVEN}
[[option]]
name = "Cheap rent"
fixed_cost_day = -7
[[option]]
name = "Moved"
fleet.depot = {NEAR}
[[option]]
name = "=Fewer"
orders.volume_factor = 0.4
"""
QUESTIONS = '[questions]\nfleet_size = "own"\ndepot = true\ncustomers = true\n'


@pytest.fixture(scope="module")
def month(grid, tmp_path_factory):
    folder, cluster = write_month(tmp_path_factory.mktemp("month"), grid), Serial()
    tally, rows = run(write_campaign(folder, OPTIONS + QUESTIONS), cluster)
    assert not tally.failed
    return folder, rows, cluster.steps, tally


@pytest.fixture
def project(month, tmp_path):
    return shutil.copytree(month[0], tmp_path / "project")


def table(folder, name):
    return pd.read_csv(folder / f"out/{name}.csv", index_col=0)


def test_every_option_is_planned_on_every_date_in_one_city(month):
    folder, rows, steps, _ = month
    options, named = table(folder, "options"), rows[rows["study"] == "plans"]
    assert [options.index.name, *options.columns[:6]] == [
        "option",
        "dates",
        "cost_day",
        "difference",
        "low",
        "high",
        "verdict",
    ]
    assert list(rows.columns[-2:]) == ["option", "date"]
    assert named.groupby("option")["date"].agg(sorted).tolist() == [sorted(DATES * 3)] * 5
    assert options["cost_day"].tolist() == pytest.approx(named.groupby("option", sort=False)["cost"].mean(), abs=1e-3)
    assert sum(step.startswith("days/") for step in steps) == 2 + 3


def test_a_row_s_cost_is_the_sum_of_its_parts(month):
    rows = month[1].drop(columns=["quick_city_cost", "slow_city_cost"])
    assert rows.filter(regex="_cost$").sum(axis=1).tolist() == pytest.approx(rows["cost"].tolist())


def test_a_planted_saving_is_found_at_its_size_and_less_work_is_not_recommended(month):
    folder, _, _, tally = month
    options = table(folder, "options")
    assert options.loc["Cheap rent", ["difference", "low", "high", "verdict"]].tolist() == [-7, -7, -7, "lower"]
    fewer = options.loc["'=Fewer"]
    assert (fewer["verdict"], fewer["stop_verdict"], fewer["same_work"]) == ("lower", "higher", False)
    assert "Fewer" not in tally.answers[0]


def test_the_given_routes_losses_add_up_to_the_difference(month):
    options, routes = table(month[0], "options"), table(month[0], "given_routes")
    assert options.loc["Today <b>", "verdict"] == "higher"
    assert len(routes) == 2 * len(DATES)
    assert routes["loss"].sum() == pytest.approx(len(DATES) * options.loc["Today <b>", "difference"], abs=0.01)


def test_fleet_sizes_cost_what_each_would_as_an_option_of_its_own(month, project):
    sizes = table(project, "fleet_size")
    assert sizes["enough_dates"].to_dict() == {0: 0, 1: 3, 2: 4, 3: 4}
    assert sizes["cost_day"].idxmin() == 1
    assert "The cheapest fleet has 1 “own” van in place of 3" in " ".join(month[3].answers)
    run(write_campaign(project, "[grid]\nfleet.type.own.vehicles = [0, 1, 2, 3]"))
    options = table(project, "options")
    assert options.index[1] == "fleet.type.own.vehicles = 1"
    assert options["cost_day"].tolist() == pytest.approx(sizes["cost_day"].tolist(), abs=0.01)
    assert not (project / "out/fleet_size.csv").exists()


def test_the_depot_search_does_as_well_as_a_site_among_the_customers(month):
    assert table(month[0], "depots")["cost_day"].min() <= 1.01 * table(month[0], "options").loc["Moved", "cost_day"]


def test_a_customer_costs_what_the_month_saves_without_them(project):
    customers, before = table(project, "customers"), table(project, "options").loc["Twin", "cost_day"]
    assert (customers.index[0], customers.loc["C6", "visits"], customers.loc["C6", "name"]) == ("C6", 4, "Shop 6")
    orders_of().query("customer != 'C6'").to_csv(project / "orders.csv", index=False)
    run(write_campaign(project, ""))
    saved = before - table(project, "options")["cost_day"].iloc[0]
    assert customers.loc["C6", "cost_visit"] == pytest.approx(
        saved, rel=0.2
    )  # 12 draws of a service time, against its mean


def test_a_second_run_computes_nothing_and_a_further_date_only_itself(project, month):
    tally, rows = run(project / "campaign.toml")
    assert not tally.steps
    pd.testing.assert_frame_equal(rows, month[1])
    orders_of([*DATES, "2025-03-07"]).to_csv(project / "orders.csv", index=False)
    file = write_campaign(project, f'[[option]]\nname = "Twin"\n[[option]]\nname = "Today"\n{GIVEN}')
    preview = preview_campaign(load_campaign(file), project / "out", Progress())
    assert (preview.cells, preview.steps) == (9, {"paths": 1, "routing": 1, "dates": 1})


def test_the_city_of_many_dates_is_simulated_without_naming_one_but_a_run_needs_that(project):
    days = set((project / "out/cache/days").iterdir())
    assert Twin(project, project / "out").city().cube.sizes["day"] == 2
    assert set((project / "out/cache/days").iterdir()) == days
    with pytest.raises(InputError, match=r"choose it with date under \[orders\]"):
        Twin(project, project / "out").run()


def test_an_option_that_leaves_orders_out_is_never_the_cheaper(project):
    small = 'name = "Small"\nfleet.max_stops = 1\nfleet.type.hired.vehicles = 0\nfixed_cost_day = -5000'
    tally, rows = run(write_campaign(project, f'[[option]]\nname = "Twin"\n[[option]]\n{small}'))
    assert table(project, "options").loc["Small", ["verdict", "unserved"]].tolist() == ["different orders", 8]
    assert (rows.query("option == 'Small'")["left_out_cost"] > 2 * 100).all()
    assert (tally.unserved, tally.answers[0].split(".")[0]) == (4, "Keep “Twin”")


def test_one_date_is_searched_several_times_and_a_given_baseline_is_varied_as_the_twin_plans_it(project):
    text = f'[set]\norders.date = "{DATES[0]}"\n[[option]]\nname = "Today"\n{GIVEN}\n[questions]\nfleet_size = "own"'
    _, rows = run(write_campaign(project, text))
    assert set(rows.query("study == 'planner'")["search"]) == {1, 2, 3, 4, 5}
    assert table(project, "fleet_size")["enough_dates"].to_dict() == {0: 0, 1: 0, 2: 1, 3: 1}


def test_a_saturday_has_its_own_traffic_if_the_campaign_describes_it(project):
    orders_of(["2025-03-07", "2025-03-08"]).to_csv(project / "orders.csv", index=False)
    tally, usual = run(write_campaign(project, ""))
    assert "The twin has no Saturday traffic, so it simulated 1 such date as a working day." in tally.answers
    tally, quiet = run(write_campaign(project, "[traffic_on.saturday]\nspread.trip_sd = 0"))
    assert (usual["cost"] == quiet["cost"]).groupby(usual["date"]).all().tolist() == [True, False]
    assert "Saturday" not in " ".join(tally.answers)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[option]]\nname = "a"\n[[option]]\nname = "a"', 'two options are named "a"'),
        ('[[option]]\nname = "a"\nfleet.vehicels = 3', r"line 4, option\[1\].fleet.vehicels: .*vehicles"),
        ("[[option]]\nfixed_cost_day = 3", r"option\[1\].name: is missing"),
        ('[questions]\nfleet_size = "owned"', 'line 3, questions.fleet_size: .*did you mean "own"'),
        ("[set]\nsumo = true", "line 3, set.sumo: .*replay one date with twin run"),
        ("[set]\nobjective.weights = { time = 1 }", "give objective.prices"),
        ('[[option]]\nname = "a"\norders.date = "2025-04-01"', "no order is for 2025-04-01"),
        ("[traffic_on.saturday]\ndemand_factor = -1", "line 3, traffic_on.saturday.demand_factor"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(month, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load_campaign(write_campaign(tmp_path, text), scenario=month[0] / "scenario.toml")


def test_fleet_sizes_keep_the_vans_that_orders_are_pinned_to(project):
    file = write_campaign(project, '[questions]\nfleet_size = "own"')
    orders_of(DATES[1:3]).assign(vehicle=2).to_csv(project / "orders.csv", index=False)
    run(file)
    assert table(project, "fleet_size").index.tolist() == [2, 3]
    orders_of(DATES[1:3]).assign(vehicle=4).to_csv(project / "orders.csv", index=False)
    with pytest.raises(InputError, match='would shift with "own"'):
        load_campaign(file)


def test_a_depot_off_the_map_is_refused_at_once_with_its_option(project):
    file = write_campaign(
        project, '[[option]]\nname = "a"\n[[option]]\nname = "b"\nfleet.depot = { lon = 21, lat = 50 }'
    )
    with pytest.raises(InputError, match=r'option "b": .* off the map'):
        run(file)


def test_an_option_s_address_replaces_the_scenario_s_coordinates(month, tmp_path):
    file = write_campaign(tmp_path, '[[option]]\nname = "a"\nfleet.depot = { address = "Lipowa 4" }')
    [depot] = load_campaign(file, scenario=month[0] / "scenario.toml").baseline.scenario.fleet.places
    assert (depot.lon, depot.address) == (None, "Lipowa 4")


@pytest.mark.skipif(not shutil.which("chromium"), reason="there is no chromium on PATH")
def test_the_report_s_first_screen_has_every_answer_and_each_chart_its_table(month):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            viewport={"width": 1280, "height": 800}
        )
        page.goto((month[0] / "out/report.html").as_uri())
        header = page.locator("header")
        assert header.bounding_box()["y"] + header.bounding_box()["height"] <= 800
        questions = "Is our planner worse?", "How many vans?", "Which depot?", "Who is expensive"
        for words in (*questions, "“Today <b>”", "randomness"):
            assert words in header.inner_text()
        assert page.locator("figure").count() == page.locator("section:has(figure):has(table)").count() == 6
        page.set_viewport_size({"width": 390, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
