import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from twin.campaign.report import deviations, paths, plans
from twin.campaign.report.blocks import Figure, TableBlock
from twin.campaign.report.charts import Point, Series, chart
from twin.scenario.objective import ObjectiveSettings

PRICES = ObjectiveSettings(prices={"km": 1}, currency="PLN")
DAY = dict.fromkeys(["late_s", "early_s", "late_stops", "early_stops", "missed_stops", "unserved", "cost"], 0)
DAY |= dict.fromkeys(["skipped", "on_time_stops", "duty_s"], 0) | {"work": "", "routes_by_type": ""}
DAY |= {"cell": 1, "evaluator": "simpy", "orders": 10, "routes": 1, "distance_m": 1000}


def tables(blocks):
    return [
        [dict(zip(each.headings, row, strict=True)) for row in each.rows] for each in blocks if type(each) is TableBlock
    ]


def days(policy, minutes, **columns):
    return [DAY | {"policy": policy, "day": day, "drive_s": 60 * each} | columns for day, each in enumerate(minutes)]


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
    drawn = chart("", "", "", [Series("", [Point(each, each) for each in values])], log=log)
    assert 2 <= len({drawn.x.label(tick) for tick in drawn.x.ticks}) == len(drawn.x.ticks)
    for point in drawn.series[0].points:
        assert 0 < drawn.x.px(point.x) < drawn.width
        assert 0 < drawn.y.px(point.y) < drawn.height
