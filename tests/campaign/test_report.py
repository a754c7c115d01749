import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from tests.inputs.readers import read_order_list
from twin.campaign.kinds.plans import order_keys
from twin.campaign.report import deviations, paths, plans
from twin.campaign.report.blocks import Charts, Figure, TableBlock
from twin.campaign.report.charts import Point, Series, chart
from twin.inputs import FleetTerms
from twin.scenario.objective import ObjectiveSettings

PRICES = ObjectiveSettings(prices={"km": 1}, currency="PLN")
DAY = dict.fromkeys(["late_s", "early_s", "late_stops", "early_stops", "missed_stops", "unserved", "cost"], 0)
DAY |= dict.fromkeys(["skipped", "on_time_stops", "duty_s"], 0) | {"work": "", "order_set": "", "routes_by_type": ""}
DAY |= {"cell": 1, "evaluator": "simpy", "orders": 10, "routes": 1, "distance_m": 1000}


def tables(blocks):
    return [
        [dict(zip(block.headings, row, strict=True)) for row in block.rows]
        for block in blocks
        if type(block) is TableBlock
    ]


def days(policy, minutes, **columns):
    return [
        DAY | {"policy": policy, "day": day, "drive_s": 60 * drive_min} | columns
        for day, drive_min in enumerate(minutes)
    ]


def test_policies_and_settings_are_compared_day_by_day():
    rows = days("a", [100, 200, 300], vans=1) + days("b", [99, 198, 297], vans=1)
    rows += days("a", [110, 210, 310], cell=2, vans=2)
    _, [policy], [setting] = tables(plans.blocks(pd.DataFrame(rows), ["vans"], PRICES))
    # The differences −1, −2, −3 have a standard error of 1/√3, and Student's t is 4.303.
    assert policy["Driving (min a day)"] == Figure("−2.0", "−4.5 to +0.5")
    assert (setting["Against"], setting["Driving (min a day)"]) == (
        "vans\u00a0=\u00a01",
        Figure("+10.0", "+10.0 to +10.0", "bad"),
    )


@pytest.mark.parametrize(
    ("key", "objective", "cost"),
    [
        ("fleet.vehicles", PRICES, Figure("+20", "+20 to +20", "bad")),
        ("objective.prices.km", PRICES, None),
        ("fleet.vehicles", ObjectiveSettings(weights={"time": 1}), None),
    ],
)
def test_settings_are_compared_by_cost_where_their_prices_are_the_same(key, objective, cost):
    rows = days("a", [1, 2, 3], cost=100, **{key: 1}) + days("a", [1, 2, 3], cell=2, cost=120, **{key: 2})
    _, [setting] = tables(plans.blocks(pd.DataFrame(rows), [key], objective))
    assert setting.get("Cost (PLN a day)", setting.get("Cost a day")) == cost


def month(*cells):
    """Each cell is its orders, its depot and its cost."""
    return pd.DataFrame(
        row
        for cell, (orders, depot, cost) in enumerate(cells, start=1)
        for row in days("a", [cost] * 3, cell=cell, file=orders, depot=depot, cost=cost, work=orders, order_set=orders)
    )


def test_settings_are_set_only_against_those_with_the_same_orders():
    rows = month(("mon", 1, 500), ("mon", 2, 460), ("tue", 1, 300), ("tue", 2, 330), ("wed", 1, 10))
    blocks = list(plans.blocks(rows, ["file", "depot"], PRICES))
    _, settings = tables(blocks)
    assert [(row["Setting"][7:10], row["Against"][7:10], row["Cost (PLN a day)"]) for row in settings] == [
        ("mon", "mon", Figure("−40", "−40 to −40", "good")),
        ("tue", "tue", Figure("+30", "+30 to +30", "bad")),
    ]
    by_cost = [block.charts[0].series[0].points for block in blocks if type(block) is Charts]
    assert [[(point.x, point.hollow) for point in points] for points in by_cost] == [
        [(500, True), (460, False)],
        [(300, False), (330, True)],
    ]


def test_a_setting_that_leaves_an_order_out_gets_no_verdict_and_the_others_are_still_compared():
    rows = month(("mon", 1, 100), ("mon", 2, 500), ("mon", 3, 520))
    rows.loc[rows["depot"] == 1, ["work", "unserved"]] = "less", 1
    _, settings = tables(plans.blocks(rows, ["depot"], PRICES))
    assert [(row["Against"][-1], row["Cost (PLN a day)"]) for row in settings] == [
        ("1", Figure("+400", "different orders")),
        ("2", Figure("+20", "+20 to +20", "bad")),
    ]


def test_a_setting_that_lost_one_of_its_repeats_is_compared_on_the_others():
    cells = [(1, draw) for draw in (2, 3, 4)] + [(2, draw) for draw in (1, 2, 3, 4)]
    rows = month(*((f"draw {draw}", vans, 100 * draw + vans) for vans, draw in cells))
    _, [setting] = tables(plans.blocks(rows.assign(draw=rows["file"]), ["depot"], PRICES))
    assert setting["Cost (PLN a day)"] == Figure("+1", "+1 to +1", "bad")


ORDERS = "id,name,lon,lat,delivery,service_min,window,hard_end,from,skills\n"
A, B = "a,Ann,19.9,50.1,5,7,08:00-09:00,,,\n", "b,Bob,19.8,50.2,6,7,10:00-11:00,,,\n"


@pytest.mark.parametrize(
    ("rows", "is_alike"),
    [
        (B + A, True),
        (A.replace("a,Ann", "x,Xena") + B, True),
        (A, False),
        (A + B + B.replace("b,", "c,", 1), False),
        (A.replace("19.9", "19.91") + B, False),
        (A.replace(",5,", ",50,") + B, False),
        (A.replace(",7,", ",8,") + B, False),
        (A.replace("09:00", "09:30") + B, False),
        (A.replace(",,,", ",09:10,,") + B, False),
        (A.replace(",,,", ",,b,") + B, False),
        (A.replace(",,,", ",,,cold") + B, False),
    ],
)
def test_orders_are_alike_if_they_ask_the_same_of_the_fleet(tmp_path, rows, is_alike):
    def keys(text):
        (tmp_path / "orders.csv").write_text(ORDERS + text)
        return sorted(order_keys(read_order_list(tmp_path / "orders.csv", fleet=FleetTerms()).orders))

    assert (keys(rows) == keys(A + B)) == is_alike


def test_the_routing_study_leaves_out_order_sets_in_which_the_policies_serve_different_orders():
    rows = []
    for judged in ({"level": np.nan}, {"evaluator": "upward", "level": 1}):
        rows += days("a", [100], **judged) + days("b", [98], **judged)
        rows += days("a", [100], cell=2, **judged) + days("b", [10], cell=2, work="less", unserved=9, **judged)
    assert [row["Driving (%)"].value for row in tables(deviations.blocks(pd.DataFrame(rows)))[0]] == ["−2.0"] * 2


def test_the_tags_of_close_points_keep_apart():
    points = [Point(0, 0), Point(100, 100), *(Point(50 + n / 10, 50, tag=str(n)) for n in range(4))]
    tags = chart("", "", "", [Series("", points)]).tags()
    assert min(math.dist(one[1:], other[1:]) for one, other in combinations(tags, 2)) > 11


def test_repeats_are_the_unit_of_comparison_so_more_days_narrow_nothing():
    rows = [
        row
        for draw in (1, 2, 3)
        for row in days("a", [100] * 50, cell=draw, draw=draw) + days("b", [100 - draw] * 50, cell=draw, draw=draw)
    ]
    _, [policy] = tables(plans.blocks(pd.DataFrame(rows), [], PRICES))
    low, high = (float(side.replace("−", "-")) for side in policy["Driving (min a day)"].note.split(" to "))
    assert (low, high) == pytest.approx((-4.5, 0.5), abs=0.15)  # Student's, for the three repeats


def test_a_plan_that_leaves_orders_out_beats_none_that_serves_them():
    drive, late, left_out = np.array([[10, 5, 0], [12, 1, 0], [12, 5, 0], [1, 0, 3], [10, 5, 0]]).T
    assert plans.unbeaten(drive, late, left_out).tolist() == [True, True, False, True, True]


def test_the_routing_study_takes_lateness_at_the_papers_two_levels():
    rows = days("a", [100]) + days("b", [100])
    for level, minutes, late_s in ((0.5, 104, 9000), (1, 90, 600), (1.2, 97, 1800)):
        rows += days("a", [100], evaluator="upward", level=level, late_s=late_s)
        rows += days("b", [minutes], evaluator="upward", level=level, distance_m=1020)
    headline = tables(deviations.blocks(pd.DataFrame(rows)))[0][0]
    assert headline["Cases with less driving"] == "67\u00a0%"
    figures = [headline[name].value for name in ("Driving (%)", "Distance (%)", "Late (min a stop)")]
    assert figures == ["−3.0", "+2.0", "−2.00"]


def test_red_is_averaged_over_the_pairs_that_gain():
    rows = [
        {"cell": 1, "evaluator": "exact", "day": 1, "origin": 0, "destination": pair, "same_path": robust_s == 100}
        | {"policy": policy, "drive_s": drive_s, "distance_m": 1000 + 100 * (drive_s == 90)}
        for pair, robust_s in enumerate([100, 90, 70, 105])
        for policy, drive_s in (("deterministic", 100), ("robust", robust_s))
    ]
    [table] = (block for block in paths.pair_blocks(pd.DataFrame(rows)) if type(block) is TableBlock)
    gains, mean, greatest, losses, _, least, longer, distance, _ = table.rows[0][1:]
    assert (gains.value, mean, greatest, losses.value, least) == ("2", "20.00", "30.00", "1", "−5.00")
    assert (longer, distance) == ("50\u00a0%", "−5.00")


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [[], [0], [3, 3], [0.0004, 0.07], [-2, 1e6], [float("nan"), 1]])
def test_every_point_lies_inside_its_chart(values, log):
    drawn = chart("", "", "", [Series("", [Point(value, value) for value in values])], log=log)
    assert 2 <= len({drawn.x.label(tick) for tick in drawn.x.ticks}) == len(drawn.x.ticks)
    for point in drawn.series[0].points:
        assert 0 < drawn.x.px(point.x) < drawn.width
        assert 0 < drawn.y.px(point.y) < drawn.height
