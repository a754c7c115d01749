import math
import random

import pytest

from twin.errors import InputError
from twin.inputs import read_orders

NIGHT = (22 * 3600, 30 * 3600)


def windows_h(saved, *windows, heading="window_start,window_end", hours_s=None):
    rows = (f"{number},19.9,50,{window}" for number, window in enumerate(windows))
    orders = read_orders(saved(f"id,lon,lat,{heading}", *rows), hours_s=hours_s)
    return (orders[["window_start_s", "window_end_s"]] / 3600).values.tolist()


def test_synonyms_blanks_and_defaults(saved):
    path = saved(
        "Order No;Customer;Longitude;Latitude;Demand;Returns;Service (min);Open_From;Open_To;Hard end;from",
        "007;Żabka;19,9;50,1;12,5;;10;8:00;1:15 PM;14:00;",
        "NA;;19,8;50;;3;;;;;007",
    )
    orders = read_orders(path, service_min=4)
    assert orders.loc[:, :"row"].astype(object).fillna("none").values.tolist() == [
        ["007", "Żabka", 19.9, 50.1, 12.5, 0, 600, 28_800, 47_700, "none", 50_400, "", 2],
        ["NA", "", 19.8, 50, 0, 3, 240, -math.inf, math.inf, "none", "none", "007", 3],
    ]
    assert "4 min of service is assumed for 1" in orders.attrs["notes"][0]


def test_a_header_alone_gives_no_orders(saved):
    empty = read_orders(saved("id,lon,lat,delivery"))
    assert empty.empty
    assert empty.dtypes.equals(read_orders(saved("id,lon,lat,delivery", "a,1,2,3")).dtypes)


def test_unknown_columns_are_refused_until_the_load_is_mapped_or_declined(saved):
    path = saved("id,lon,lat,Street,Crates", "a,19.9,50,Long,7")
    with pytest.raises(InputError, match='delivery = "Crates"'):
        read_orders(path)
    assert read_orders(path, columns={"delivery": "Crates"})["delivery"][0] == 7
    assert read_orders(path, columns={"delivery": ""})["delivery"][0] == 0


def test_times_under_unknown_headings_are_not_overlooked(saved):
    path = saved("id,lon,lat,delivery,Ab,Bis", "a,19.9,50,1,8:00,9:00")
    with pytest.raises(InputError, match=r'(?s)window_start = "Ab".*window_end = "Bis"'):
        read_orders(path)
    assert read_orders(path, columns={"window_start": ""})["window_end_s"][0] == math.inf


def test_windows_may_stand_in_one_column_or_under_from_and_to(saved):
    assert windows_h(saved, "8:00 - 9:30", "", heading="Time window") == [[8, 9.5], [-math.inf, math.inf]]
    assert windows_h(saved, "8:00,9:30", heading="From,To") == [[8, 9.5]]


def test_a_window_ends_next_day_only_if_the_fleet_works_then(saved):
    windows = ["23:00,01:00", "01:00,02:00", "22:00,23:00", ",03:00", "02:00,", "21:00,"]
    expected = [[23, 25], [25, 26], [22, 23], [-math.inf, 27], [26, math.inf], [21, math.inf]]
    assert windows_h(saved, *windows, hours_s=NIGHT) == expected
    assert windows_h(saved, "18:00,00:00") == [[18, 24]]
    with pytest.raises(InputError, match=r"row 2.*01:00 is before window_start, 23:00"):
        windows_h(saved, "23:00,01:00", hours_s=(6 * 3600, 21 * 3600))


def test_a_long_day_keeps_its_morning_windows(saved):
    assert windows_h(saved, "05:00,07:00", "00:30,01:30", hours_s=(6 * 3600, 26 * 3600)) == [[5, 7], [24.5, 25.5]]


def test_hard_limits_follow_their_window_past_midnight(saved):
    path = saved("id,lon,lat,hard_start,window_start,window_end,hard_end", "a,19.9,50,23:30,00:00,01:00,02:00")
    times_s = read_orders(path, hours_s=NIGHT).loc[0, ["hard_start_s", "window_start_s", "window_end_s", "hard_end_s"]]
    assert (times_s / 3600).tolist() == [23.5, 24, 25, 26]


@pytest.mark.parametrize(
    ("day", "next_day"),
    [
        ("2024-02-29", "2024-03-01"),
        ("01/02/2024", "02/02/2024"),
        ("01/02/2024", "01/03/2024"),
        ("31 May 24", "1 Jun 24"),
    ],
)
def test_dates_place_windows_in_a_night_and_reveal_orders_of_another_day(saved, day, next_day):
    late, early = f"{day} 23:00,{next_day} 01:00", f"{next_day} 02:00,{next_day} 03:00"
    assert windows_h(saved, late, early, early, hours_s=NIGHT) == [[23, 25], [26, 27], [26, 27]]
    assert windows_h(saved, early, hours_s=NIGHT) == [[26, 27]]
    with pytest.raises(InputError, match=r"row 4.*another day"):
        windows_h(saved, *(f"{date} 08:00,{date} 09:00" for date in (day, day, next_day)))


def test_every_mistake_is_reported_at_once(saved):
    path = saved(
        "id,lon,lat,delivery,service,window_end,hard_end,from",
        "K01,19.9,50,1,5,,,",
        "K01,19.9,50,1,5,,,",
        "b,50,120,1,5,,,",
        "c,567000,50,1,5,,,",
        "d,19.9,50,1,300,,,",
        "e,19.9,50,1,5,12:00,11:00,",
        "f,19.9,50,1,5,,,K1",
        "g,19.9,50,1,5,,,g",
        "h,19.9,50,1,5,,,i",
        "i,19.9,50,1,5,,,h",
    )
    with pytest.raises(InputError) as error:
        read_orders(path)
    clues = [
        "in row 2",
        "swapped",
        "WGS 84",
        "seconds or minutes",
        "hard limits",
        'mean "K01"',
        "itself",
        "turn",
        "turn",
    ]
    for row, (fault, clue) in enumerate(zip(error.value.faults, clues, strict=True), 3):
        assert f"row {row}," in fault
        assert clue in fault


def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path):
    header = b"id,lon,lat,delivery,service_min,window_start,window_end,from\n"
    clean = header + b"a,19.9,50,1,5,2024-03-04 8:00,9,\nb,1,2,3,4,5,6,a\n"
    chance, read = random.Random(1), 0
    for _ in range(200):
        content = bytearray(clean)
        for _ in range(chance.randint(1, 3)):
            content[chance.randrange(len(content))] = chance.choice(b'\0\n\r",;:.-e09 \xb3\xff')
        (tmp_path / "o.csv").write_bytes(content)
        try:
            orders = read_orders(tmp_path / "o.csv")
        except InputError:
            continue
        read += 1
        assert (orders["window_start_s"] <= orders["window_end_s"]).all()
        assert orders[["lon", "lat", "delivery", "service_s"]].notna().all(axis=None)
    assert read > 0


def test_someone_elses_order_list_needs_no_mapping(outside_data):
    orders = read_orders(outside_data / "orders" / "openrouteservice-sites.csv")
    assert len(orders) == 19
    assert (orders["delivery"] > 0).all()
    assert orders["window_start_s"].between(6 * 3600, 10 * 3600).all()
    assert orders["window_end_s"].between(17 * 3600, 22 * 3600).all()


@pytest.mark.parametrize(
    ("heading", "cell", "hours"),
    [
        ("window", "00:00-00:00", [0, 24]),
        ("window_start,window_end", "0:00,0:00", [0, 24]),
        ("Time window", "2025-05-06 08:00-10:00", [8, 10]),
        ("Time window", "2025-05-06 09:00 - 2025-05-06 11:00", [9, 11]),
        ("Time window", "06-05-2025 9:00 – 11:00", [9, 11]),
        ("Time window", "Tue 6 May 2025 9:00 AM to 1:00 PM", [9, 13]),
        ("Time window", "2025-05-06 18:00-00:00", [18, 24]),
        ("Time window", "between 9 and 11", [9, 11]),
        ("Time window", "before 12:00", [-math.inf, 12]),
        ("Time window", "after 2 pm", [14, math.inf]),
        ("Opening hours", "07:30-12:00", [7.5, 12]),
        ("Opening hours", "8-16.30", [8, 16.5]),
        ("Opening hours", "9-5 pm", [9, 17]),
        ("Opening hours", "24/7", [-math.inf, math.inf]),
        ("Opening hours", "Mo-Fr 08:00-18:00; Sa 09:00-13:00; Su off", [8, 18]),
        ("Opening hours", "Mon-Sat 9am-5pm", [9, 17]),
        ("Godziny otwarcia", '"pn.-pt. 10-18, sob. 10-14"', [10, 18]),
        ("Godziny otwarcia", "od 8 do 16", [8, 16]),
        ("Open", "08:00-12:00", [8, 12]),
        ("Hours", "8-12", [8, 12]),
        ("Hours", "2", [-math.inf, math.inf]),
        ("window,window_start,window_end", "08:00-12:00,,", [8, 12]),
        ("Created at", "2025-05-05 17:31", [-math.inf, math.inf]),
    ],
)
def test_a_window_as_people_write_it(saved, heading, cell, hours):
    assert windows_h(saved, cell, heading=heading) == [hours]


@pytest.mark.parametrize("end", ["", "/2025-05-06T10:00-05:00"])
def test_an_offset_from_utc_is_not_the_end_of_a_span(saved, end):
    orders = read_orders(saved("id,lon,lat,start", f"a,-87.6,41.9,2025-05-06T08:00-05:00{end}"))
    assert orders.loc[0, ["window_start_s", "window_end_s"]].tolist() == [28_800, 36_000 if end else math.inf]


@pytest.mark.parametrize("heading", ["Total (EUR)", "Subtotal", "Shipping", "Delivery fee", "Due (EUR)", "Margin"])
@pytest.mark.parametrize("prices", [["45.00", "32.50"], ["8.00", "12.30"]])
def test_prices_are_no_times(saved, heading, prices):
    rows = (f"3,{price}" for price in prices)
    assert windows_h(saved, *rows, heading=f"weight,{heading}") == [[-math.inf, math.inf]] * 2


@pytest.mark.parametrize(("heading", "cell"), [("Slot begins", "08.30"), ("Arrival", "8.30")])
def test_times_with_a_point_are_not_overlooked(saved, heading, cell):
    with pytest.raises(InputError, match="holds times"):
        windows_h(saved, f"3,{cell}", heading=f"weight,{heading}")


def test_all_that_a_scenario_reads_is_read_without_one(saved):
    header = "id,lon,lat,delivery_kg,delivery_m3,pickup_kg,window,skills,skip_cost,depot,goods_ready"
    orders = read_orders(saved(header, 'a,19.9,50,24,0.6,3,"8-10, 14-16",Cold,25,North,07:00'))
    loads = {"delivery": 24, "pickup": 3, "delivery_kg": 24, "delivery_m3": 0.6, "pickup_kg": 3, "pickup_m3": 0}
    terms = {"skills": ("cold",), "skip_cost": 25, "depot": "north", "goods_ready_s": 25_200}
    assert orders.iloc[0].to_dict().items() >= (loads | terms | {"other_windows_s": ((50_400, 57_600),)}).items()
    plain = read_orders(saved("id,lon,lat")).columns.tolist()
    assert [*orders.columns[: len(plain) - 4], *orders.columns[-4:]] == plain


@pytest.mark.parametrize("heading", ["Phone", "Tel.", "Nr telefonu", "Mobile number", "Shipping Phone"])
def test_phone_numbers_stay_text(saved, heading):
    phones = ["012 345 678", "+48600100200", "'+48 600 100 200", "600100200.0"]
    path = saved(f"id,lon,lat,{heading}", *(f"{number},19.9,50,{phone}" for number, phone in enumerate(phones)))
    assert read_orders(path)["phone"].tolist() == ["012 345 678", "+48600100200", "+48 600 100 200", "600100200"]


def test_the_customer_fills_an_absent_name(saved):
    path = saved("id,lon,lat,name,customer", "a,19.9,50,Bakery,C1", "b,19.9,50,,C2")
    assert read_orders(path)["name"].tolist() == ["Bakery", "C2"]


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("Reception", "08:00-12:00", 'window = "Reception"'),
        ("Opening hours", "Mo-Th 08:00-18:00; Fr 08:00-14:00", "not the same on all working days"),
        ("Opening hours", "Mon-Fri 8-18; Wed mornings only", "cannot be read as a week"),
        ("Opening hours", "Tu-Sa 08:00-18:00", "not the same on all working days"),
        ("Opening hours,Deadline", "08:00-18:00,12:00", "both give the window"),
    ],
)
def test_a_window_in_doubt_gets_one_message(saved, heading, cell, message):
    with pytest.raises(InputError, match=message) as error:
        windows_h(saved, cell, heading=heading)
    assert len(error.value.faults) == 1


def test_in_a_night_shift_a_slot_has_one_date_and_all_day_lasts_to_the_end(saved):
    slots = ["2025-05-06 23:00-01:00", "2025-05-07 02:00-03:00", "00:00-00:00"]
    assert windows_h(saved, *slots, heading="window", hours_s=NIGHT) == [[23, 25], [26, 27], [0, 30]]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["lon,lat,delivery,from", "19.9,50,1,", "19.9,50,1,a", "19.9,50,1,"], 'no column "id"'),
        (["id,delivery", "a,1", "b,1"], 'no columns "lon", "lat"'),
        (["id,longitude,delivery", "a,19.9,1"], 'no column "lat"'),
    ],
)
def test_a_missing_column_is_one_fault(saved, lines, message):
    with pytest.raises(InputError, match=message) as error:
        read_orders(saved(*lines))
    assert len(error.value.faults) == 1
