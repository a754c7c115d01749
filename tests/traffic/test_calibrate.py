"""Matching counts, fitting demand to them, and scoring the fit."""

import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_limits

from tests.streets import city_with, links, lonlat
from twin import learning, traffic
from twin.traffic import DEFAULT_PROFILE, Day, DayTotals, SimulatedDay, TrafficModel
from twin.traffic.counts import geh
from twin.traffic.fit import fit_trips
from twin.traffic.routes import Routes

H = 3600


def counts_of(rows, use="fit"):
    """Each row is a link's name, or metres east and north and a heading; then start, end and vehicles."""
    records = []
    for number, (place, start_h, end_h, vehicles) in enumerate(rows):
        by_id = isinstance(place, str)
        lon, lat, heading_deg = (np.nan,) * 3 if by_id else (*lonlat(*place[:2]), place[2])
        records.append(
            (f"s{number}", "", place if by_id else "", lon, lat, heading_deg, start_h * H, end_h * H, vehicles, use)
        )
    columns = ["site", "junction", "link", "lon", "lat", "heading_deg", "start_s", "end_s", "vehicles", "use"]
    return pd.DataFrame(records, columns=columns)


@pytest.fixture(scope="module")
def pool(grid):
    return traffic.build_pool(grid[0], traffic.find_trip_ends(grid[0], None), seed=1)


def fitted(grid, pool, counts, **options):
    matched = None if counts is None else traffic.match_counts(grid[0], counts)
    return traffic.fit_demand(grid[0], pool, DEFAULT_PROFILE, matched, saturation=0.8, **options)


def flows(grid, demand):
    return demand.trips @ demand.routes.link_use(grid[0])


def test_counts_match_by_place_and_heading_or_by_id(grid):
    places = [(200, 410, 85), (200, 390, 272), (405, 390, 355), (200, 200, 90), (200, 400, 0), "eh", "nowhere"]
    matched = traffic.match_counts(grid[0], counts_of([(place, 8, 9, 1) for place in places]))["link_index"]
    assert [grid[0].link_id[link] if link >= 0 else None for link in matched] == [
        "de",
        "ed",
        "be",
        None,
        None,
        "eh",
        None,
    ]


def test_whole_junctions_are_held_out(grid):
    counts = traffic.match_counts(grid[0], counts_of([(name, 8, 9, 1) for name in grid[0].link_id.tolist()], use=""))
    marked = traffic.assign_use(grid[0], counts, seed=1)
    uses = marked.groupby(marked["link"].str[1])["use"].agg(set)
    assert all(len(use) == 1 for use in uses)
    assert sum(use == {"check"} for use in uses) == 1


def test_geh_is_taken_on_hourly_flows():
    assert geh(np.array([100, 25, 0]), np.array([150, 37.5, 0]), np.array([H, H / 4, H])) == pytest.approx(
        [20**0.5, 20**0.5, 0]
    )


def test_a_simulation_of_the_fit_meets_the_fit_counts(grid, pool):
    counts = counts_of(
        [("de", 8, 9, 600), ("ef", 8, 9, 300), ("de", 9, 10, 350), ("ab", 8, 8.25, 40), ("hi", 7, 11, 800)]
    )
    matched = traffic.match_counts(grid[0], counts)
    city = TrafficModel(*grid, fitted(grid, pool, counts))
    day = traffic.simulate_day(city, Day(1), counted_links=np.unique(matched["link_index"]), window_s=(6 * H, 12 * H))
    scores = traffic.score_counts(matched, day)
    assert scores["geh"].max() < 4
    assert scores["start"].tolist() == ["08:00", "08:00", "09:00", "08:00", "07:00"]


def test_the_fit_is_the_same_to_the_last_bit_on_any_number_of_threads(grid, pool):
    """OpenBLAS shares out only vectors of over 10,000 numbers."""
    large = Routes.of([pool[route] for route in range(len(pool))] * 2)
    counts = traffic.match_counts(grid[0], counts_of([("de", 8, 9, 600), ("ef", 8, 9, 300)]))
    assert len(large) > 10_000
    fits = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            fits.append(fit_trips(grid[0], large, DEFAULT_PROFILE, counts, None, None))
    assert np.array_equal(*fits)


def test_check_counts_never_reach_the_fit(grid, pool):
    fit = counts_of([("de", 8, 9, 600)])
    with_check = pd.concat([fit, counts_of([("hi", 8, 9, 900)], use="check")])
    assert (fitted(grid, pool, fit).trips == fitted(grid, pool, with_check).trips).all()


def test_uncounted_hours_follow_the_profile(grid, pool):
    flow = flows(grid, fitted(grid, pool, counts_of([("de", 8, 9, 600)])))[:, links(grid[0], "de")[0]]
    assert flow == pytest.approx(600 * DEFAULT_PROFILE / DEFAULT_PROFILE[8], rel=0.05)


def test_a_count_beyond_the_maps_lanes_adds_a_lane_and_says_so(grid, pool):
    city = TrafficModel(*grid, fitted(grid, pool, counts_of([("ab", 16, 17, 2100)])))
    repairs = traffic.list_repairs(city)
    assert ["ab", "Street ab", "lanes", 1, 2] in repairs.to_numpy().tolist()
    assert any("more lanes" in sentence for sentence in traffic.describe_repairs(city, repairs))


def test_without_counts_the_trips_are_as_many_as_asked(grid, pool):
    assert fitted(grid, pool, None, trips_per_day=5000).trips.sum() == pytest.approx(5000, rel=1e-4)
    assert fitted(grid, pool, None, trips_per_day=0).trips.sum() == 0


def test_residents_draw_trip_ends_to_their_streets(grid):
    lon, lat = lonlat(0, 0)
    plain, peopled = (
        traffic.find_trip_ends(grid[0], population).inside[links(grid[0], "ab hi")]
        for population in (None, pd.DataFrame({"lon": [lon], "lat": [lat], "residents": [500]}))
    )
    assert plain[0] == plain[1]
    assert peopled[0] > 5 * peopled[1]


@pytest.mark.parametrize(
    ("target_kmh", "friction_s", "saturation"), [(20, 24, 0.8), (30, 4, 0.8), (36, 0, 0.52), (60, 0, 0.3), (5, 80, 0.8)]
)
def test_the_speed_fit_sets_the_friction_and_then_eases_the_signals(ring, target_kmh, friction_s, saturation):
    """A stand-in city, where a kilometre takes 108 s, more with friction and less in short queues."""

    def simulate(demand):
        time_s = 108 + 3 * demand.friction_s.mean() - 8 / 0.28 * (0.8 - demand.saturation)
        return SimulatedDay(DayTotals(0, 0, 0, 3600 / time_s), None, None, None)

    found = traffic.fit_speed(
        city_with(ring, saturation=0.8).demand, np.full((24, 4), 10.0), target_kmh, simulate
    ).demand
    assert (found.friction_s.mean(), found.saturation) == (
        pytest.approx(friction_s, abs=1),
        pytest.approx(saturation, abs=0.09),
    )


def test_journeys_are_close_within_15_per_cent_or_a_minute(ring):
    """From 100 m to 1,500 m round the ring takes 140 s; on to just behind the start, 235 s."""
    start, end, behind, far = lonlat(100, -5), lonlat(700, 205), lonlat(50, -5), lonlat(5000, 0)
    rows = [(*start, *end, 195), (*start, *end, 205), (*start, *behind, 250), (*start, *far, 100)]
    journeys = pd.DataFrame(rows, columns=["from_lon", "from_lat", "to_lon", "to_lat", "duration_s"]).assign(
        depart_s=8 * H, row=2
    )
    scores = learning.score_day(ring[0], traffic.simulate_day(city_with(ring), Day(1)).times.slot_s, journeys)
    assert scores["simulated_s"].tolist() == pytest.approx([140, 140, 235, np.nan], abs=2, nan_ok=True)
    assert scores["close"].tolist() == [True, False, True, False]


def test_incidents_that_are_not_counted_out_follow_the_distance_driven(ring):
    for trips in (1e6, 3e6):
        city = city_with(ring, {"ab bc": trips})
        million_km = trips * ring[0].length_m[links(ring[0], "ab bc")].sum() / 1e9
        days = [traffic.draw_day(city, seed, traffic.Variation(slow_links=None)) for seed in range(300)]
        assert np.mean([len(day.slowdowns) for day in days]) == pytest.approx(1.7 * million_km, rel=0.12)


def test_days_vary_as_their_settings_say_and_a_what_if_meets_the_same_days(grid, pool):
    city, variation = TrafficModel(*grid, fitted(grid, pool, None)), traffic.Variation(0.05, 0.03, 2, 4, 30)
    days = [traffic.draw_day(city, seed, variation) for seed in range(300)]
    assert np.log([day.demand_by_hour for day in days]).std() == pytest.approx(np.hypot(0.05, 0.03), rel=0.1)
    assert np.mean([[len(day.lane_closures), len(day.slowdowns)] for day in days], axis=0) == pytest.approx(
        [2, 4], rel=0.15
    )
    assert all(grid[0].lanes[closure.link] > 1 for day in days for closure in day.lane_closures)
    busier = traffic.draw_day(city, 0, variation, demand_factor=1.2)
    assert busier.slowdowns == days[0].slowdowns
    assert busier.demand_by_hour == pytest.approx(1.2 * np.array(days[0].demand_by_hour))
