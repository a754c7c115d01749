"""Every time of day of an order, in day, night and mixed shifts."""

import random
from math import inf

import numpy as np
import pytest

from tests.inputs.readers import read_order_list
from twin.errors import InputError
from twin.inputs import read_orders
from twin.policies import stops_of

DAY, NIGHT, MIXED = (6, 21), (22, 30), (6, 30)


@pytest.fixture
def orders(saved):
    def orders(header, *rows, hours=DAY, place="19.9;50", **options):
        lines = (f"o{index};{place};{row}" for index, row in enumerate(rows))
        path = saved(f"id;lon;lat;{header}", *lines)
        return read_order_list(path, hours_s=tuple(3600 * hour for hour in hours), **options).orders

    return orders


def windows_h(frame, kind="soft_s"):
    """Of each order, as the planner gets them."""
    stops = stops_of(frame, early_tolerance_s=0, late_tolerance_s=0)
    return [[tuple(side_s / 3600 for side_s in getattr(window, kind)) for window in stop.windows] for stop in stops]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("window", "04:00-23:00"),
        ("window_start;window_end", "04:00;23:00"),
        ("hard_start;hard_end", "04:00;23:00"),
        ("window;hard_start;hard_end", "04:30-22:30;04:00;23:00"),
        ("Opening hours", "Mo-Su 04:00-23:00"),
    ],
)
def test_a_shop_that_is_open_at_both_ends_of_the_night_has_two_windows(orders, header, row):
    assert windows_h(orders(header, row, hours=NIGHT), "hard_s") == [[(4, 23), (28, 47)]]


def test_an_order_may_be_served_exactly_when_the_clock_is_in_its_window(orders):
    chance = random.Random(4)
    for _ in range(25):
        first = chance.randrange(24)
        last = chance.randrange(first + 1, 48)  # beyond a day, as in mixed shifts
        spans = [chance.sample(range(24), 2) for _ in range(12)]
        spans = spans if last > 24 else list(map(sorted, spans))
        frame = orders("window", *(f"{start}:00-{end}:00" for start, end in spans), hours=(first, last))
        for (start, end), windows in zip(spans, windows_h(frame), strict=True):
            for time in np.arange(first, last) + 0.5:
                is_open = (time - start) % 24 < (end - start) % 24
                assert any(opens < time < closes for opens, closes in windows) == is_open


@pytest.mark.parametrize(
    ("hours", "cell", "windows"),
    [
        (NIGHT, "after 08:00", [(8, inf)]),
        (NIGHT, "before 12:00", [(-inf, 36)]),
        (NIGHT, "05:00-07:00, 21:00-23:00", [(21, 23), (29, 31)]),
        (MIXED, "05:00-07:00", [(5, 7), (29, 31)]),
        (MIXED, "before 12:00", [(-inf, 12)]),
        (DAY, "00:15-00:45", [(0.25, 0.75)]),
        (DAY, "after 22:00", [(22, inf)]),
        ((0, 24), "22:00-01:00+1", [(22, 25)]),
    ],
)
def test_open_sides_several_spans_and_spans_beside_the_shift(orders, hours, cell, windows):
    assert windows_h(orders("window", cell, hours=hours)) == [windows]


def test_a_hard_limit_inside_a_night_window_is_refused(orders):
    with pytest.raises(InputError, match="hard limits must lie around"):
        orders("window;hard_end", "01:00-03:00;02:00", hours=NIGHT)


@pytest.mark.parametrize("column", ["goods_ready", "known_at"])
@pytest.mark.parametrize(
    ("hours", "row", "hour"),
    [
        (NIGHT, "12:00;;", 12),
        (NIGHT, "07:00;;", 7),
        (NIGHT, "02:00;;", 26),
        (NIGHT, "02:00;;22:00-23:00", 26),
        (NIGHT, "2025-03-03 02:00;2025-03-03;", 2),
        (NIGHT, "2025-03-04 02:00;2025-03-03;", 26),
        (NIGHT, "2025-03-02 23:30;2025-03-03;", -inf),
        (NIGHT, "2025-03-04 02:00;;", 26),
        (NIGHT, "2025-03-03 09:30;;2025-03-04 01:00-02:00", 9.5),
        (MIXED, "05:00;;08:00-10:00", 5),
        (MIXED, "02:00;;03:00-04:00", 26),
        (DAY, "2025-03-04 09:00;2025-03-03;", 33),
        (DAY, "2025-07-03T07:00:00Z;2025-07-03;", 9),
    ],
)
def test_a_time_from_which_an_order_can_go(orders, column, hours, row, hour):
    frame = orders(f"{column};date;window", row, hours=hours)
    assert frame[f"{column.removesuffix('_at')}_s"][0] == hour * 3600


def test_windows_in_utc_are_instants(orders, saved):
    frame = orders("window", "2025-07-02T23:00Z/2025-07-03T01:00Z", hours=NIGHT)
    assert (windows_h(frame), frame["date"][0]) == ([[(25, 27)]], "2025-07-02")
    with pytest.raises(InputError, match="in UTC and has no date"):
        orders("window_start_utc", "08:00")
    with pytest.raises(InputError, match="no lon and lat tell the time zone"):
        read_orders(saved("id,address,window_start", "a,Długa 1,2025-07-03T08:00+00:00"))


@pytest.mark.parametrize(
    ("header", "rows", "options", "date"),
    [
        ("window", ["08:00-09:00"], {}, ""),
        ("Delivery date", ["04.03.2025", ""], {}, "2025-03-04"),
        ("date", ["04/03/2025"], {}, "2025-03-04"),
        ("date", ["04/03/2025"], {"place": "-74;40.7"}, "2025-04-03"),
        ("date;known_at", ["04/03/2025;03/31/2025 10:00"], {}, "2025-04-03"),
        ("date;window", ["2025-03-03T23:00:00Z;8-10"], {}, "2025-03-04"),
        ("Day", ["Tue"], {}, ""),
        ("date", ["4.03"], {}, ""),
        ("date;window", ["2025-03-05;01:00-02:00"] * 2 + ["2025-03-04;22:00-23:00"], {"hours": NIGHT}, "2025-03-04"),
    ],
)
def test_the_orders_bear_the_date_of_the_shift(orders, header, rows, options, date):
    frame = orders(header, *rows, **options)
    assert (frame.columns[-4], set(frame["date"])) == ("date", {date})


WEEKS = [
    '"Mo-Th 08:00-12:00,14:00-18:00; Fr 08:00-14:00; Sa 09:00-13:00; Su off"',
    '"Mon-Thu 8am-12pm, 2pm-6pm, Fri 8am-2pm, Sat 9am-1pm, Sun closed"',
    "pn.-czw. 8-12, 14-18, pt. 8-14, so. 9-13, nd. nieczynne",
    "Mo-Do 8-12 und 14-18 Fr 8-14 Sa 9-13",
]


@pytest.mark.parametrize("week", WEEKS)
def test_a_weeks_hours_are_read_for_the_day_that_is_planned(orders, week):
    assert windows_h(orders("Opening hours;date", f"{week};2025-03-04", day="sunday")) == [[(8, 12), (14, 18)]]
    assert windows_h(orders("Opening hours;Day", f"{week};Friday")) == [[(8, 14)]]
    assert windows_h(orders("Opening hours", week, day="saturday")) == [[(9, 13)]]
    with pytest.raises(InputError, match="closed on Sunday 2025-03-09"):
        orders("Opening hours;date", f"{week};2025-03-09")


@pytest.mark.parametrize(
    ("row", "hours", "windows"),
    [
        ('"Mo-Fr 04:00-23:00; Sa 05:00-12:00";2025-03-07', NIGHT, [(4, 23), (29, 36)]),
        ('"Mo-Fr 08:00-18:00; PH 10:00-12:00";2025-05-01', DAY, [(10, 12)]),
        ('"Mo-Fr 08:00-18:00; Jul-Aug Mo-Fr 09:00-13:00";2025-07-01', DAY, [(9, 13)]),
        ("Mo-Fr 11:00-01:00;", DAY, [(11, 25)]),
        ('"08:00-18:00; Su off";', DAY, [(8, 18)]),
        ("Mo-Su 00:00-24:00;", NIGHT, [(-inf, inf)]),
        ("18:00-02:00;", DAY, [(18, 26)]),
        ("Tue 08:00-10:00;", DAY, [(8, 10)]),
    ],
)
def test_opening_hours_know_the_next_morning_holidays_and_seasons(orders, row, hours, windows):
    assert windows_h(orders("Opening hours;date", row, hours=hours)) == [windows]


@pytest.mark.parametrize("cell", ["Mo-Fr 9:00-5:00", "9-5"])
def test_an_afternoon_without_its_pm_is_not_read_as_the_next_morning(orders, cell):
    with pytest.raises(InputError, match="before"):
        orders("Opening hours", cell)
