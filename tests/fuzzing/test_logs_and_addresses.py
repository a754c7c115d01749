"""A damaged log is refused, or gives journeys that could have been. A damaged address is found, or told why not."""

import random

import numpy as np
import pandas as pd
import pytest

from tests.addresses.maps import Map
from tests.fuzzing.damage import ROUNDS, damaged_text, fuzz
from tests.streets import lonlat
from twin.addresses import build_book, locate_rows
from twin.inputs import read_journeys, read_stop_log, read_tracks
from twin.inputs.progress import read_progress
from twin.learning import find_stops, journeys_between

PLACES = [[f"{degrees:.5f}" for degrees in lonlat(east_m, 0)] for east_m in (0, 0, 0, 300, 700, 700, 700, 300)]
POINTS = [(lon, lat, f"2025-03-03T08:0{minute}:00Z") for minute, (lon, lat) in enumerate(PLACES)]
GPX_POINT = '<trkpt lon="{}" lat="{}"><time>{}</time></trkpt>\n'
TRACKS = {
    "van.csv": "lon,lat,time\n" + "\n".join(map(",".join, POINTS)),
    "van.gpx": "<gpx><trk><trkseg>\n" + "".join(GPX_POINT.format(*own) for own in POINTS) + "</trkseg></trk></gpx>",
}
STOP_LOG = """date,van,order,lon,lat,arrival,departure
2025-03-03,KR 1,a,19.90,50.01,,08:05
2025-03-03,KR 1,b,19.91,50.02,08:15,2025-03-03 08:20:30
03.03.2025,KR 1,c,19.92,50.01,08:31,"""
JOURNEYS = """from_lon,from_lat,to_lon,to_lat,depart,duration_s,date
19.90,50.01,19.91,50.02,08:05,600,2025-03-03
19.91,50.02,19.92,50.01,2025-03-04T08:20:00+01:00,540.5,2025-03-04"""
PROGRESS = """vehicle,order,arrival,departure,lon,lat,down_until
1,a,08:05,08:14,,,
1,break,08:20,2025-03-03T07:50:00Z,,,
2,,,,19.9431,50.0612,13:00"""
ADDRESSES = ("ul. Polna 12/4, 87-600 Lipno", "12-14 W 3rd St Apt 4B, Lipno 02134", "Al. Jana Pawła II 7a m. 3")


def assert_possible(journeys):
    assert np.isfinite(journeys.filter(regex="_lon|_lat|_s$").to_numpy(float)).all()
    assert (journeys["duration_s"] > 0).all()


@pytest.mark.parametrize("name", TRACKS)
def test_a_damaged_track(name, grid, tmp_path):
    def use(path):
        assert_possible(journeys_between(find_stops(grid[0], read_tracks([path]))))

    fuzz(tmp_path / name, TRACKS[name], use)


def test_a_damaged_stop_log(tmp_path):
    fuzz(tmp_path / "log.csv", STOP_LOG, lambda path: assert_possible(journeys_between(read_stop_log(path))))


def test_damaged_journeys(tmp_path):
    fuzz(tmp_path / "journeys.csv", JOURNEYS, lambda path: assert_possible(read_journeys(path)))


def test_a_damaged_table_of_progress(tmp_path):
    def use(path):
        day = {"now_s": 36_000, "hours_s": (25_200, 61_200), "near": (19.9, 50)}
        progress = read_progress(path, order_ids={"a"}, vehicles={"1": 1, "2": 2}, **day)
        assert set(progress["vehicle"]) <= {1, 2}
        assert not (progress[["arrival_s", "departure_s"]] > 36_000).any(axis=None)

    fuzz(tmp_path / "progress.csv", PROGRESS, use)


def test_a_damaged_address(tmp_path):
    town = Map()
    for street in ("Polna", "West 3rd Street", "Aleja Jana Pawła II"):
        town.street(street, city="Lipno", postcode="87-600")
    texts = [damaged_text(text, random.Random(seed)) for seed in range(5 * ROUNDS) for text in ADDRESSES]
    found = locate_rows(pd.DataFrame({"address": texts}), build_book(town.write(tmp_path)))
    is_sure, is_placed = found["address_status"] == "sure", found["lat"].notna()
    assert (is_sure.any(), is_placed.all()) == (True, False)
    assert found["lat"][is_placed].between(49.99, 50.03).all()
    assert is_placed[is_sure].all()
    assert (found["address_reason"][~is_sure] != "").all()
