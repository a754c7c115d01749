"""Zones that bar and charge, and the last metres on foot."""

import json

import pytest

from tests.fleets.conftest import only, orders_at, square, write_green
from twin import InputError, Twin
from twin.scenario import load_scenario

DIESEL, ELECTRIC = only(name="diesel van"), only(name="electric van", battery_kwh=35)


def driven(city, orders, fleet, policy="hourly"):
    day = city.instance(orders, fleet=fleet)
    plan = day.plan(policy)
    return plan, day.evaluate({"ours": plan})


def test_a_barred_van_goes_round_the_zone_and_others_through_it(city):
    """To the middle of the east side. The van that may crosses the zone's 300 m on the way back."""
    diesel, electric = (driven(city, orders_at((815, 385)), fleet)[1].routes.iloc[0] for fleet in (DIESEL, ELECTRIC))
    assert (diesel["zone_m:Middle"], electric["zone_m:Middle"]) == (0, pytest.approx(300, rel=0.01))
    assert diesel["distance_m"] >= electric["distance_m"]


def test_a_door_in_the_zone_is_walked_to_within_the_limit_and_left_out_beyond_it(city):
    """Every street that leads to the middle is closed. The door is 130 m from the southern one, 105 m beyond 25."""
    plan, results = driven(city, orders_at((410, 130), (400, 390)), DIESEL)
    assert [order.id for order in plan.unserved] == ["o1"]
    assert 'the zone "Middle"' in plan.unserved[0].reason
    assert results.routes["walk_s"].to_numpy() == pytest.approx(2 * 105 / 1.2, abs=6)
    assert (results.routes["zone_m:Middle"] == 0).all()


@pytest.mark.parametrize("policy", ["hourly", "stochastic"])
def test_neighbouring_doors_share_a_parking_stop_and_one_walk(city, policy):
    plan, results = driven(city, orders_at((405, 130), (405, 142)), DIESEL, policy)
    [route] = plan.routes
    assert [visit.on_foot for visit in route.stops] == [False, True]
    assert results.routes["walk_s"].to_numpy() == pytest.approx((2 * 111 + 1.3 * 12) / 1.2, abs=12)
    stops = results.stops.query("day == day.min()")
    assert stops["start_s"].to_numpy() == pytest.approx([visit.start_s for visit in route.stops], abs=25)


def test_a_zone_charges_once_and_a_plan_waits_until_it_is_free(city):
    inside = (815, 700), (700, 815)
    _, paying = driven(city, orders_at(*inside, window_start="08:00", window_end="08:20"), ELECTRIC)
    plan, waiting = driven(city, orders_at(*inside), ELECTRIC)
    assert (set(paying.routes["zone_cost"]), set(waiting.routes["zone_cost"])) == ({20}, {0})
    assert plan.routes[0].stops[0].start_s > 9 * 3600
    assert not waiting.stops["hard_miss"].any()


def test_a_matrix_for_a_type_keeps_out_of_its_zones(city):
    points = orders_at((-15, 385), (815, 385))
    usual, barred = (city.matrix(points, vehicle=name)["distance_m"][0, 1] for name in (None, "diesel van"))
    assert (usual, barred) == (pytest.approx(830, abs=50), pytest.approx(1570, abs=50))


GEOMETRY = json.loads(square(250, 250, 300))
SAVED = {
    "feature": {"type": "Feature", "properties": None, "geometry": GEOMETRY},
    "collection": {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "geometry": own} for own in (None, GEOMETRY)],
    },
    "multi": {"type": "MultiPolygon", "coordinates": [GEOMETRY["coordinates"]]},
    "heights": {"type": "Polygon", "coordinates": [[[*point, 0] for point in GEOMETRY["coordinates"][0]]]},
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", SAVED)
def test_an_area_reads_alike_however_it_was_saved(grid, tmp_path, form, encoding):
    scenario = write_green(tmp_path, grid)
    plain = load_scenario(scenario).network.zone
    (tmp_path / "middle.geojson").write_text(json.dumps(SAVED[form], indent=1), encoding=encoding, newline="\r\n")
    assert load_scenario(scenario).network.zone == plain


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"type": "LineString", "coordinates": [[19.9, 50], [19.91, 50]]}', "holds no polygon"),
        ("[1, 2]", "holds no polygon"),
        ('{"type": "Polygon", "coordinates": [[[560000, 240000], [560100, 240000], [560000, 240100]]]}', "WGS 84"),
        ('{"type": "Polygon", "coordinates": [[[50, 19.9], [50.01, 19.9], [50, 19.91]]]}', "no street lies in"),
        ('{"type": "Polygon", "coordinates": [[[19.9, 50], [19.91, 50]]]}', "fewer than three points"),
        ('{"type": "Poly', "middle.geojson"),
    ],
)
def test_a_bad_area_is_refused(grid, tmp_path, text, words):
    scenario = write_green(tmp_path, grid)
    (tmp_path / "middle.geojson").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=words):
        Twin(scenario, tmp_path / "out").check()
