import pytest

from twin.errors import InputError
from twin.inputs import read_journeys, read_link_times


def journey(saved, heading, cell):
    header = f"Origin Lon,Origin Lat,dest_lng,dest_lat,Departure,{heading}"
    return read_journeys(saved(header, f"19.9,50,19.8,50.1,23:55,{cell}"))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("duration_s", "750"),
        ("Duration (min)", "12.5"),
        ("minutes", "12.5"),
        ("duration", "0:12:30"),
        ("arrival", "0:07:30"),
    ],
)
def test_every_form_of_duration_gives_the_same_journey(saved, heading, cell):
    assert journey(saved, heading, cell).values.tolist() == [[19.9, 50, 19.8, 50.1, 86_100, 750, 2]]


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("duration", "12", "no unit"),
        ("duration", "12:30", "h:mm:ss"),
        ("duration_s", "0", "no time"),
        ("arrival", "23:50", "not after the departure"),
        ("driver", "Ann", 'no column "duration_min"'),
    ],
)
def test_a_duration_in_doubt_is_refused(saved, heading, cell, message):
    with pytest.raises(InputError, match=message):
        journey(saved, heading, cell)


def test_link_times_are_in_seconds_unless_their_heading_says_otherwise(saved):
    assert read_link_times(saved("edge,hour,mean,sd", "007,08:00,30,6")).values.tolist() == [["007", 8, 30, 6, 2]]
    assert read_link_times(saved("link,hour,mean_min,std", "a,8,0.5,0.1")).values.tolist() == [["a", 8, 30, 6, 2]]


def test_link_times_need_one_row_for_a_whole_hour(saved):
    with pytest.raises(InputError, match=r"(?s)row 3.*in row 2 too.*row 4.*start of an hour.*row 5.*no time"):
        read_link_times(saved("link,hour,mean_s,deviation_s", "a,8,9,1", "a,8,9,1", "a,8:30,9,1", "b,8,0,1"))
