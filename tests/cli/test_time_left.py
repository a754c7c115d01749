"""The time left, on runs whose true length is known."""

import pytest

from twin.cli.time_left import TimeLeft

AHEAD = [("map", 20), ("days", 100), ("days", 100), ("days", 100), ("plans", 80)]


def test_the_first_task_already_counts_all_later_ones():
    left = TimeLeft()
    left.start("map", 1, AHEAD)
    assert left.seconds(0, 5) == 395


def test_a_machine_half_as_quick_doubles_what_is_left():
    left = TimeLeft()
    left.start("map", 1, AHEAD)
    left.finish(40)
    left.start("days", 3, AHEAD[1:])
    assert left.seconds(1 / 3, 200) == pytest.approx(2 * 280, rel=0.05)


def test_a_task_that_nothing_foretold_goes_by_its_own_pace():
    left = TimeLeft()
    left.start("cells", 8, [])
    assert (left.seconds(0, 3), left.seconds(0.25, 30)) == (0, 90)
