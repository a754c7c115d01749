import math

import pytest

from twin.report.axis import Axis
from twin.report.wording import delay, duration, number, percent, signed, window


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (number(20548.4), "20,548"),
        (number(60.0), "60"),
        (number(99.99), "100"),
        (number(0.012345), "0.0123"),
        (number(-0.01, 1), "0.0"),
        (number(math.nan), "–"),
        (signed(-379), "−379"),
        (signed(0), "0"),
        (signed(2.5), "+2.5"),
        (percent(0.001), "<1 %"),
        (percent(0.999), ">99 %"),
        (percent(1), "100 %"),
        (delay(0.2), "1 s"),
        (delay(156), "2.6 min"),
        (delay(0), "–"),
        (duration(3590), "1 h 00 min"),
        (window((-math.inf, 30600)), "by 08:30"),
        (window((46920, 46800)), "by 13:00, shut until 13:02"),
        (window((82800, 90000)), "23:00–01:00+1"),
    ],
)
def test_numbers_read_as_a_person_writes_them(text, expected):
    assert text.replace("\u00a0", " ") == expected


def test_an_axis_has_round_ticks_around_zero_and_the_known_values():
    axis = Axis.around([-130, None, math.nan, 720])
    assert axis.ticks == [-200, 0, 200, 400, 600, 800]
    assert [axis.at(value) for value in (-math.inf, 0, 300, 5000)] == [0, 20, 50, 100]
    assert Axis.around([0]).span(-1, 1) == 100
