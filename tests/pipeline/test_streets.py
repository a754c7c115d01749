"""No plan uses a street, a turn or a gate while it is closed, whatever the shift and the fleet.

The town is a ladder. North and South Street run east, and the rungs join them. The closures are restated here by hand.
"""

import json
import shutil
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from tests.network.maps import node, osm, place, restriction, way
from twin import Twin, routing
from twin.clock import format_clock

H = 3600
MARKET = "highway=pedestrian name=Market motor_vehicle:conditional=delivery~@~(22:00-10:00)"
TOWN = [
    *(node(1 + east, 3 * east, 0) + node(11 + east, 3 * east, 3) for east in range(5)),
    way(101, (1, 2), "highway=secondary name=South"),
    way(102, (2, 3), "highway=secondary name=School motor_vehicle:conditional=no~@~(Mo-Fr~07:30-09:00,14:00-15:00)"),
    way(103, (3, 21, 22), "highway=secondary name=South"),
    way(104, (22, 23), "highway=secondary name=Bridge maxweight=7.5"),
    way(105, (23, 4), "highway=secondary name=South"),
    way(106, (4, 5), "highway=secondary name=Estate motor_vehicle=destination"),
    *(way(111 + east, (11 + east, 12 + east), "highway=secondary name=North") for east in range(4)),
    *(way(121 + east, (1 + east, 11 + east), "highway=residential name=Rung") for east in range(5)),
    *(node(21, 7, 0), node(22, 7.5, 0), node(23, 7.55, 0)),
    restriction(1, 111, 12, 122, "restriction:hgv=no_right_turn"),
    *(node(31, 3, -2), way(131, (2, 31), MARKET)),
    *(
        node(32, 9, 3.3, "barrier=gate opening_hours=12:00-02:00"),
        node(33, 9, 5),
        way(132, (14, 32, 33), "highway=residential name=Yard"),
    ),
    *(node(34, 6, 5), way(133, (13, 34), "highway=residential name=Mews hgv:conditional=no~@~(06:00-13:00)")),
    *(node(35, 0, -2), way(134, (1, 35), "highway=residential name=Arch maxheight=3")),
]
CLOSED_H = {"102": [(7.5, 9), (14, 15)], "131": [(10, 22)], "135": [(2, 12)]}  # 135 is the yard behind its gate
CLOSED_TO_LORRY_H = CLOSED_H | {"104": [(0, 24)], "134": [(0, 24)], "133": [(6, 13)]}
DOORS = {
    "market": (3.05, -1.8),
    "yard": (9.05, 4.8),
    "mews": (6.05, 4.8),
    "arch": (0.05, -1.8),
    "by the bridge": (7.2, -0.04),
    "estate": (10.5, -0.04),
    "corner": (12.05, 2.5),
    "north": (4.5, 3.04),
    "rung": (6.05, 1.5),
}
VAN, LORRY = ('name = "van"\nheight_m = 2.5', 'name = "lorry"\nheight_m = 3.4\nweight_t = 12')


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Every scenario here is written into this one folder, and they share its days."""
    folder = tmp_path_factory.mktemp("town")
    (folder / "town.osm").write_bytes(osm(*TOWN))
    return folder


def write(town, orders, *, types=(VAN,), hours="06:00-18:00", fleet="", policy='kind = "hourly"', traffic=""):
    """`orders` are doors with a window and a load."""
    rows = [(f"{door}", *place(*DOORS.get(door, door)), load, window) for door, window, load in orders]
    pd.DataFrame(rows, columns=["id", "lon", "lat", "delivery", "window"]).to_csv(town / "orders.csv", index=False)
    lon, lat = place(1, -0.04)
    (town / "scenario.toml").write_text(f"""
        network.osm = "town.osm"
        orders.file = "orders.csv"
        planning.iterations = 300
        evaluation.sampled_days = 5
        [traffic]
        days = 1
        test_days = 1
        trips_per_day = 0
        {traffic}
        [fleet]
        depot = {{ lon = {lon}, lat = {lat} }}
        hours = "{hours}"
        vehicles = 2
        capacity = 10
        {fleet}
        {"".join(f"[[fleet.type]]{chr(10)}{keys}{chr(10)}" for keys in types)}
        [[policy]]
        name = "p"
        {policy}
    """)
    return Twin(town, town / "out")


def ways(links):
    return [link.lstrip("-").partition("#")[0] for link in links]


def uses_of_ways(problem, route):
    """Each way with when the van may be on it. It waits and rests outside a street that is closed."""
    stops, van = {stop.id: stop for stop in problem.stops}, problem.fleet[route.vehicle_type]
    here, free_s = van.start, route.depart_s
    for call in [*(each for each in route.activities if not isinstance(each, routing.Rest)), None]:
        stop = stops[call.id] if isinstance(call, routing.Visit) else None
        there, links = stop.place if stop else 0, call.links if call else route.return_links
        leg_s = problem.travels[van.travel].time_s[here, there]
        for way_id in set(ways(links)):
            is_own = stop is not None and way_id == ways(links)[-1]
            yield way_id, (call.start_s - 1, call.start_s + stop.service_s) if is_own else (free_s, free_s + leg_s / 9)
        here, free_s = there, call and call.start_s + (stop.service_s if stop else van.reload_s)


@pytest.mark.parametrize("seed", range(16))
def test_random_days_keep_off_closed_streets_and_come_back_clean(town, seed):
    random = np.random.default_rng(seed)
    opens_h = int(random.choice([4, 6, 9, 13, 21]))
    spans_s = [
        (H * (opens_h + start), H * (opens_h + start + length)) for start, length in random.integers(1, 5, (9, 2))
    ]
    orders = [
        (door, "-".join(format_clock(side_s % (24 * H)) for side_s in span_s), int(random.integers(1, 6)))
        for door, span_s in zip(DOORS, spans_s, strict=True)
    ]
    rules = [
        "breaks = [{ minutes = 30, within_h = 3 }]",
        "reload_min = 10",
        "docks = 1",
        "max_duty_h = 5",
        "max_km = 9",
    ]
    terms = {
        "types": [(VAN,), (LORRY,), (VAN, LORRY), (LORRY, VAN)][seed % 4],
        "hours": f"{opens_h:02}:00-{(opens_h + 10) % 24:02}:00",
        "fleet": "\n".join(rule for rule in rules if random.random() < 0.5),
    }
    kind = ['kind = "stochastic"', 'kind = "padded"\nfactor = 1.3', 'kind = "deterministic"'][seed % 3]
    write(town, orders, policy=kind, **terms).plan()
    problem, plan = routing.read_problem(town / "out/problems/p.json"), routing.read_plan(town / "out/plans/p.json")
    assert routing.check_plan(problem, plan).breaches == ()
    assert len(plan.unserved) < 6
    for route in plan.routes:
        is_lorry = problem.fleet[route.vehicle_type].name == "lorry"
        for way_id, (first_s, last_s) in uses_of_ways(problem, route):
            for closes_h, opens_h in (CLOSED_TO_LORRY_H if is_lorry else CLOSED_H).get(way_id, ()):
                assert not any(first_s < H * (day + opens_h) and H * (day + closes_h) < last_s for day in (0, 24))
        legs = [*(call.links for call in route.activities if not isinstance(call, routing.Rest)), route.return_links]
        assert not is_lorry or ("111", "-122") not in {turn for leg in legs for turn in pairwise(leg)}
        assert not any("106" in set(ways(leg)) - {ways(leg)[0], ways(leg)[-1]} for leg in legs)

    shutil.copyfile(town / "out/plans/p.json", town / "sent.json")
    given = write(town, orders, policy='kind = "given"\nfile = "sent.json"', **terms).plan()["p"]

    def times(routes):
        return [
            [(call["start_s"], call.get("id")) for call in route["stops"] + route.get("pauses", [])] for route in routes
        ]

    assert given.get("breaches", []) == []
    assert times(given["routes"]) == times(json.loads((town / "sent.json").read_text())["routes"])


def test_a_street_is_driven_through_while_it_is_open_and_passed_by_while_it_is_not(town):
    def way_there(window):
        return ways(write(town, [("rung", window, 1)]).plan()["p"]["routes"][0]["stops"][0]["links"])

    assert ("102" in way_there("11:00-12:00"), "102" in way_there("08:00-08:30")) == (True, False)


def test_each_type_of_vehicle_has_its_own_hours_at_a_stop(town):
    lorry = f"{LORRY}\ncapacity = 20"
    for load, name, is_in_the_morning in ((1, "van", True), (20, "lorry", False)):
        orders = [("mews", "07:00-16:00", load), ("north", "07:00-07:30", 1)]
        write(town, orders, types=(f"{VAN}\nvehicles = 1", f"{lorry}\nvehicles = 1")).evaluate()
        [stop] = pd.read_csv(town / "out/stops.csv").query("order == 'mews'").to_dict("records")
        assert (["van", "lorry"][stop["vehicle"] - 1], stop["start_s"] < 13 * H) == (name, is_in_the_morning)


def test_a_van_that_is_early_for_a_gate_is_not_at_the_kerb_before_it_opens(town):
    orders = [("north", "10:00-10:10", 1), ("yard", "08:00-13:00", 1)]
    stops = write(town, orders, types=(f"{VAN}\nvehicles = 1",)).evaluate().stops.set_index("order")
    assert 12 * H < stops["arrival_s"]["yard"] < 12.1 * H


def test_an_order_out_of_reach_names_the_restriction(town):
    orders = [("market", "14:00-16:00", 1), ("yard", "07:00-09:00", 1), ("arch", "", 1), ("by the bridge", "", 1)]
    twin = write(town, orders, types=(LORRY,))
    reasons = {order["id"]: order["reason"] for order in twin.plan()["p"]["unserved"]}
    assert reasons == {
        "market": "Market is closed to the vehicle at 10:00-18:00 "
        "(highway=pedestrian, motor_vehicle:conditional=delivery @ (22:00-10:00))",
        "yard": "a barrier on Yard is closed to the vehicle at 06:00-12:00 (barrier=gate, opening_hours=12:00-02:00)",
        "arch": "Arch is closed to the vehicle for the whole shift (maxheight=3)",
    }
    assert all(any(reason in warning for warning in twin.check()) for reason in reasons.values())


def test_a_door_near_an_open_street_is_walked_to_while_its_own_is_closed(town):
    for window, street, walk_s in (("07:00-09:00", "Market", 0), ("14:00-16:00", "South", 2 * (89 - 25) / 1.2)):
        write(town, [((2.98, -0.4), window, 1)]).run_without_replay()
        assert pd.read_csv(town / "out/places.csv")["street"].tolist() == [street]
        assert pd.read_csv(town / "out/routes.csv")["walk_s"].to_numpy() == pytest.approx(walk_s, abs=9)
        assert ("and walk 8" in (town / "out/run_sheets/p/print.html").read_text()) == (street == "South")


def test_the_hours_are_those_of_the_kind_of_day(town):
    plan = write(town, [("rung", "08:00-08:30", 1)], traffic='day = "saturday"').plan()["p"]
    assert "102" in ways(plan["routes"][0]["stops"][0]["links"])


@pytest.mark.parametrize(
    ("door", "known_at", "is_served"), [("market", "09:00", True), ("market", "09:59", False), ("north", "09:59", True)]
)
def test_a_new_order_may_miss_its_window_but_not_the_hours_of_its_street(town, door, known_at, is_served):
    """Its hard window and the market both close at 10:00."""
    write(town, [("rung", "08:00-08:30", 1), (door, "07:00-10:00", 1)])
    orders = pd.read_csv(town / "orders.csv").assign(known_at=["", known_at], hard_end=["", "10:00"])
    orders.to_csv(town / "orders.csv", index=False)
    [stop] = Twin(town, town / "out").evaluate().stops.query("order == @door and evaluator == 'simpy'").itertuples()
    assert (stop.served, stop.start_s > 10 * H) == (is_served, door == "north")
