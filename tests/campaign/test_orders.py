import numpy as np
import pytest

from tests.streets import lonlat
from twin.campaign.orders import Recipe, generate_orders
from twin.errors import InputError
from twin.inputs import read_orders
from twin.network import snap
from twin.tables import write_csv

HOURS_S = (6 * 3600, 21 * 3600)


def test_orders_keep_to_their_ranges_and_read_back_as_an_orders_file(grid, tmp_path):
    recipe = Recipe(customers=2000, delivery=(2, 4), pickup=(7, 8), pickup_share=0.25, service_min=(3, 3))
    write_csv(generate_orders(recipe, grid[0], HOURS_S, 1), tmp_path / "orders.csv")
    orders = read_orders(tmp_path / "orders.csv")
    assert (set(orders["delivery"]), set(orders["pickup"]), set(orders["service_s"])) == ({2, 3, 4}, {0, 7, 8}, {180})
    assert (orders["pickup"] > 0).mean() == pytest.approx(0.25, abs=0.03)
    assert set(orders["window_end_s"] - orders["window_start_s"]) == {1800, 3600, 7200}
    assert (orders["window_start_s"].min(), orders["window_end_s"].max()) == (7 * 3600, 20 * 3600)
    assert snap(grid[0], orders[["lon", "lat"]].to_numpy()).offset_m.max() < 0.2


def test_places_are_spread_by_the_length_of_streets(ring):
    orders = generate_orders(Recipe(customers=3000), ring[0], HOURS_S, 1)
    links = snap(ring[0], orders[["lon", "lat"]].to_numpy()).link
    assert np.bincount(links) / 3000 == pytest.approx(ring[0].length_m / 2400, abs=0.03)


def test_a_draw_repeats_and_a_changed_range_changes_only_its_own_column(grid):
    first, again, other = (generate_orders(Recipe(customers=9), grid[0], HOURS_S, draw) for draw in (1, 1, 2))
    heavier = generate_orders(Recipe(customers=9, delivery=(100, 900)), grid[0], HOURS_S, 1)
    assert first.equals(again)
    assert (first["lon"] != other["lon"]).any()
    assert [name for name in first if not first[name].equals(heavier[name])] == ["delivery"]


def test_a_night_shift_gets_windows_on_both_sides_of_midnight(grid, tmp_path):
    night_s = (22 * 3600, 30 * 3600)
    write_csv(generate_orders(Recipe(customers=300), grid[0], night_s, 1), tmp_path / "orders.csv")
    orders = read_orders(tmp_path / "orders.csv", hours_s=night_s)
    assert (orders["window_start_s"].min(), orders["window_end_s"].max()) == (23 * 3600, 29 * 3600)


def test_places_from_a_table_are_drawn_once_each_and_only_near_a_street(grid, tmp_path):
    places = {"near": (200, -15), "=close": (815, 200), "by": (600, 815), "far": (5000, 5000)}
    lines = ["{},{},{}".format(name, *lonlat(*at)) for name, at in places.items()]
    (tmp_path / "shops.csv").write_text("\n".join(["shop,longitude,latitude", *lines]))
    orders = generate_orders(Recipe(customers=3, places=tmp_path / "shops.csv"), grid[0], HOURS_S, 1)
    assert sorted(orders["name"]) == ["=close", "by", "near"]
    with pytest.raises(InputError, match=r"shops\.csv: 3 of its 4 places lie within 100 m of a street, too few for 4"):
        generate_orders(Recipe(customers=4, places=tmp_path / "shops.csv"), grid[0], HOURS_S, 1)


def test_a_window_that_cannot_fit_is_refused(grid):
    with pytest.raises(InputError, match="120 min does not fit between 08:00 and 09:00"):
        generate_orders(Recipe(customers=3), grid[0], (7 * 3600, 10 * 3600), 1)
