import datetime as dt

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
    assert journey(saved, heading, cell).values.tolist() == [[19.9, 50, 19.8, 50.1, 86_100, 750, 0, "", 2]]


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("duration", "12", "no unit"),
        ("duration", "12:30", "h:mm:ss"),
        ("duration_s", "0", "cannot take 0 s"),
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
    with pytest.raises(InputError, match=r"(?s)row 3.*in row 2 too.*row 4.*start of an hour.*row 5.*cannot take 0 s"):
        read_link_times(saved("link,hour,mean_s,deviation_s", "a,8,9,1", "a,8,9,1", "a,8:30,9,1", "b,8,0,1"))


@pytest.mark.parametrize(
    "header",
    [
        "pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude,"
        "pickup_datetime,dropoff_datetime,trip_duration",
        "pickup_lon,pickup_lat,dropoff_lon,dropoff_lat,tpep_pickup_datetime,tpep_dropoff_datetime,fare",
        "start_lng,start_lat,end_lng,end_lat,started_at,ended_at,ride_id",
        "Pickup Centroid Longitude,Pickup Centroid Latitude,Dropoff Centroid Longitude,Dropoff Centroid Latitude,"
        "Trip Start Timestamp,Paid,Trip Seconds",
    ],
)
def test_the_headings_of_taxi_logs_are_known(saved, header):
    path = saved(header, "19.9,50,19.91,50.01,2025-05-06 23:58:00,2025-05-07 00:03:00,300")
    assert read_journeys(path).values.tolist() == [
        [19.9, 50, 19.91, 50.01, 86_280, 300, dt.date(2025, 5, 6).toordinal(), "", 2]
    ]


GOOD = "19.9,50,19.91,50.01,8:00,300"
BAD = ["19.9,50,19.91,50.01,8:00,0", "19.9,50,,,8:00,300", "19.9,50,19.91,50.01,soon,300", f"{GOOD},1,2"]
BAD += ["19.9,50,19.91,50.01,8:00,5", "19.9,50,19.91,50.01,8:00,80000"]  # 1.3 km in 5 s, and in 22 h


def test_a_logs_bad_rows_are_left_out_and_counted_unless_they_are_most_of_it(saved):
    header = "from_lon,from_lat,to_lon,to_lat,depart,duration_s"
    journeys = read_journeys(saved(header, GOOD, *BAD, *[GOOD] * 6))
    assert journeys["row"].tolist() == [2, 9, 10, 11, 12, 13, 14]
    assert "rows 3, 4, 5, 6, 7, …: left out 6 of 13 journeys" in journeys.attrs["notes"][0]
    with pytest.raises(InputError, match="over 200 km/h"):
        read_journeys(saved(header, GOOD, *BAD))
