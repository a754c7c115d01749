import math
import re

import pytest

from tests.streets import lonlat
from twin import InputError, Twin, read_orders
from twin.campaign import load_campaign
from twin.scenario import load_scenario
from twin.scenario.starter import write_starter

HEADER = "id,lon,lat,delivery,service_min,window_start,window_end"
ORDERS = ["a,19.90,50.05,40,5,08:00,09:00", "b,19.92,50.06,70,5,10:30,11:00", "c,19.95,50.07,10,20,14:00,16:00"]


def orders_file(folder, rows=ORDERS, header=HEADER, name="mine.csv"):
    (folder / name).write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
    return folder / name


def start(folder, rows=ORDERS, **options):
    return load_scenario(write_starter(folder / "new", orders=orders_file(folder, rows, **options)))


@pytest.fixture
def town(tmp_path):
    """Three by three junctions, 400 m apart, as an OpenStreetMap file."""
    nodes = [
        '<node id="{}" lon="{:.7f}" lat="{:.7f}"/>'.format(k + 1, *lonlat(400 * (k % 3), 400 * (k // 3)))
        for k in range(9)
    ]
    ways = [
        f'<way id="{way}">' + "".join(f'<nd ref="{node}"/>' for node in way) + '<tag k="highway" v="secondary"/></way>'
        for way in ("123", "456", "789", "147", "258", "369")
    ]
    (tmp_path / "town.osm").write_text(f'<osm version="0.6">{"".join(nodes + ways)}</osm>')
    return tmp_path / "town.osm"


def test_the_plain_starter_needs_no_download_and_passes_the_check(tmp_path):
    file = write_starter(tmp_path / 'my "new" city')
    scenario = load_scenario(file)
    assert (scenario.name, scenario.network.bundled) == ('my "new" city', "krakow-schematic")
    assert scenario.traffic.trips_per_day == load_scenario("krakow-demo").traffic.trips_per_day
    assert [policy.kind for policy in scenario.policy][:3] == ["deterministic", "padded", "robust"]
    assert Twin(file, tmp_path / "out").check() == []


def test_a_map_alone_gives_a_project_that_runs_to_a_report(town, tmp_path, monkeypatch):
    monkeypatch.setenv("TWIN_CORES", "1")
    file = write_starter(tmp_path / "new", osm=town)
    town.unlink()  # the project has its own copy
    text = file.read_text(encoding="utf-8").replace("days = 6", "trips_per_day = 500\ndays = 1")
    text = text.replace("test_days = 4", "test_days = 1") + "\n[planning]\niterations = 200\n"
    file.write_text(text, encoding="utf-8")
    summary = Twin(file, tmp_path / "out").run()
    assert (summary["orders"], summary["notes"]) == (12, [])
    assert not any(policy["unserved"] for policy in summary["policies"].values())
    assert "OpenStreetMap contributors" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_the_box_and_the_fleet_come_from_the_orders(tmp_path):
    scenario = start(tmp_path, name='Zamówienia "maj".csv')
    assert scenario.orders.file.read_bytes() == (tmp_path / 'Zamówienia "maj".csv').read_bytes()
    assert scenario.orders.file.parent == tmp_path / "new"
    # 1.5 km is 0.021° of longitude and 0.0135° of latitude here.
    assert scenario.network.bbox == pytest.approx((19.879, 50.0365, 19.971, 50.0835), abs=6e-4)
    fleet = scenario.fleet
    assert (fleet.depot.lon, fleet.depot.lat, fleet.hours) == (19.92, 50.06, (7 * 3600, 18 * 3600))
    assert (fleet.vehicles, fleet.capacity) == (2, 110)  # one van and a spare; 1.5 × 70, rounded up


def test_orders_that_fall_together_get_more_vans(tmp_path):
    """Twelve stops of 20 + 10 min within the same 90 min fill four vans."""
    assert start(tmp_path, [f"{k},19.9,50.0,1,20,08:00,09:30" for k in range(12)]).fleet.vehicles == 5


@pytest.mark.parametrize(
    ("windows", "hours"),
    [
        ([","], (8, 18)),
        (["05:30,", ",20:00"], (4, 22)),
        (["00:00,24:00"], (0, 24)),
        (["22:00,23:00", "23:30,00:30", "02:00,03:00"], (21, 29)),
        (["23:30,00:10", ","], (22, 26)),
    ],
)
def test_the_hours_cover_open_windows_and_night_shifts(tmp_path, windows, hours):
    scenario = start(tmp_path, [f"{k},19.9,50.0,0,5,{window}" for k, window in enumerate(windows)])
    assert scenario.fleet.hours == tuple(3600 * hour for hour in hours)
    orders = read_orders(scenario.orders.file, hours_s=scenario.fleet.hours)
    for side_s in (*orders["window_start_s"], *orders["window_end_s"]):
        assert math.isinf(side_s) or 3600 * hours[0] <= side_s <= 3600 * hours[1]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,50.06,19.93,1,5,,", "row 5: lon and lat are swapped; write lon = 19.93 and lat = 50.06"),
        ("x,21.01,52.23,1,5,,", r"row 5: this order is 25\d km from the others"),
        ("x,19.93,50.06,1,5,14:00,09:00", "row 5.*09:00 is before"),
    ],
)
def test_a_slip_in_one_order_is_named_and_nothing_is_written(tmp_path, row, message):
    with pytest.raises(InputError, match=message):
        start(tmp_path, [*ORDERS, row])
    assert not (tmp_path / "new").exists()


def test_a_far_order_that_fits_the_download_is_kept_and_pointed_out(tmp_path):
    assert start(tmp_path, [*ORDERS, "x,20.25,50.06,1,5,,"]).network.bbox[2] > 20.25
    assert "make the box larger: 5\n" in (tmp_path / "new/scenario.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("rows", "header", "message"),
    [
        ([f"{k},{19 + k / 4},{50 + k / 4},1,5,," for k in range(6)], HEADER, "limited to 1,500 km².*--osm"),
        ([], HEADER, "there are no orders"),
        (["a,19.9,50.0,3"], "id,lon,lat,crates of beer", "run twin init without --orders"),
    ],
)
def test_orders_that_give_no_project_are_refused_with_a_way_out(tmp_path, rows, header, message):
    with pytest.raises(InputError, match=message):
        start(tmp_path, rows, header=header)


def test_orders_are_held_against_the_users_map(town, tmp_path):
    def begin(*places):
        rows = [f"{k},{lon:.5f},{lat:.5f},1,5,," for k, (lon, lat) in enumerate(places)]
        return write_starter(tmp_path / "new", orders=orders_file(tmp_path, rows), osm=town)

    with pytest.raises(InputError, match="lon and lat are swapped"):
        begin(lonlat(0, 200)[::-1])
    with pytest.raises(InputError, match="no order lies on the map"):
        begin((2.35, 48.85))
    file = begin((2.35, 48.85), (2.36, 48.85), lonlat(0, 0))
    assert "will be refused: 2, 3\n" in file.read_text(encoding="utf-8")
    assert load_scenario(file).fleet.depot.lon == 19.9


@pytest.mark.parametrize("name", ["scenario.toml", "orders.csv", "profile.csv"])
def test_nothing_is_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=f"{name}: this file exists already"):
        write_starter(tmp_path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "mine")]


def test_orders_that_are_in_the_folder_already_are_used_where_they_are(tmp_path):
    orders = orders_file(tmp_path)
    assert load_scenario(write_starter(tmp_path, orders=orders)).orders.file == orders


@pytest.mark.parametrize("option", ["orders", "osm"])
def test_a_missing_file_is_bad_input(tmp_path, option):
    with pytest.raises(InputError, match="nowhere"):
        write_starter(tmp_path / "new", **{option: tmp_path / "nowhere"})


def test_later_windows_and_skills_among_the_orders_shape_the_fleet(tmp_path):
    rows = ['a,19.90,50.05,"08:00-09:00, 19:00-20:00",Cold', "b,19.92,50.06,10:00-11:00,tail lift"]
    fleet = start(tmp_path, rows, header="id,lon,lat,window,skills").fleet
    assert (fleet.hours, fleet.skills) == ((7 * 3600, 22 * 3600), ("cold", "tail lift"))


def test_orders_of_several_dates_get_a_campaign_and_a_fleet_for_the_busiest(tmp_path):
    rows = [f"2025-03-03,{ORDERS[0]}", *(f"2025-03-04,{row}" for row in ORDERS)]
    scenario = start(tmp_path, rows, header=f"date,{HEADER}")
    assert scenario.orders.date == "2025-03-04"
    (tmp_path / "one").mkdir()
    sizes = "hours", "vehicles", "capacity"
    assert scenario.fleet.pick(*sizes) == start(tmp_path / "one").fleet.pick(*sizes)
    assert not (tmp_path / "one/new/campaign.toml").exists()
    text = (tmp_path / "new/campaign.toml").read_text("utf-8")
    uncommented = re.sub(r"^# (\[\[|\w[\w.]* = )", r"\1", text, flags=re.MULTILINE)
    (tmp_path / "new/campaign.toml").write_text(uncommented, "utf-8")
    (tmp_path / "new/plans.csv").write_text("date,vehicle,order\n2025-03-03,1,a\n2025-03-04,1,a\n")
    period = load_campaign(tmp_path / "new")
    assert [[turn.date for turn in option.turns] for option in period.options] == [["2025-03-03", "2025-03-04"]] * 5
    assert all(period.questions.model_dump().values())
