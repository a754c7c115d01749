import pytest

from twin.errors import InputError
from twin.inputs import read_population, read_profile


@pytest.mark.parametrize(
    "lines",
    [
        ["hour,share", *(f"{hour},{hour}" for hour in reversed(range(24)))],
        ["Time;%", *(f"{hour}:00-{hour + 1}:00;{hour},0%" for hour in range(24))],
        ["start,vehicles", *(f"{hour}:{minute},{hour * 5}" for hour in range(24) for minute in ("00", "30"))],
    ],
)
def test_a_profile_becomes_hourly_shares_of_the_day(saved, lines):
    assert read_profile(saved(*lines)) == pytest.approx([hour / 276 for hour in range(24)])


@pytest.mark.parametrize(
    ("hours", "share", "message"),
    [
        (range(2, 24), 1, "hours 0, 1;"),
        (range(1, 25), 1, "from 0 to 23"),
        ([*range(24), 5], 1, "also in row 7"),
        ([*range(24), "5:30"], 1, "periods of one length"),
        (range(24), 0, "every share is 0"),
    ],
)
def test_a_profile_must_cover_one_day(saved, hours, share, message):
    with pytest.raises(InputError, match=message):
        read_profile(saved("hour,share", *(f"{hour},{share}" for hour in hours)))


def test_a_population_needs_residents(saved):
    assert read_population(saved("X;Y;Population", "19,9;50,1;1.200")).values.tolist() == [[19.9, 50.1, 1200, 2]]
    with pytest.raises(InputError, match="no residents"):
        read_population(saved("lon,lat,residents", "19.9,50,0"))
