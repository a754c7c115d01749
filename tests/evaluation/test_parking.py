"""A van that stands in a lane of a microscopic replay."""

from dataclasses import replace

import pytest

from tests import streets
from tests.evaluation.tours import ring_tour
from twin.evaluation import Replication, replay_apart
from twin.traffic import Day, simulate_day

T, SERVICE_S, PERIOD_S = 3600, 200, 20


def test_plans_that_are_replayed_apart_keep_the_order_of_their_tours(ring):
    tours = [ring_tour(ring[0], 100, [(600, 0)], policy=name, depart_s=60 * k) for k, name in enumerate("aba")]
    journal, _ = replay_apart(Replication(tours, 3600), streets.city_with(ring, mode="micro"), Day(1))
    assert [log.tour for log in journal.logs] == tours


@pytest.mark.parametrize(
    ("parking", "lanes", "blocks"), [("in_lane", 1, True), ("double", 1, False), ("off_street", 2, False)]
)
def test_a_van_in_the_only_lane_delays_the_cars_as_a_red_light_would(tmp_path, parking, lanes, blocks):
    ring = streets.ring(tmp_path, lanes=lanes)
    (routes := tmp_path / "own.rou.xml").write_text(f"""<routes><vType id="car" speedDev="0" sigma="0"/>
        <flow id="cars" type="car" from="da" to="bc" begin="{T - 300}" end="{T + 900}" period="{PERIOD_S}"/>
        </routes>""")
    city = replace(streets.own_city(ring, routes, "micro"), parking=parking)
    replication = Replication([ring_tour(ring[0], 100, [(600, SERVICE_S)], policy="p", depart_s=T)], T + 3600)
    journal, delays_s = replay_apart(replication, city, Day(1), usual_lost_s=simulate_day(city, Day(1)).lost_s)
    # The delay of a deterministic queue, which leaves at one car in 2 s.
    queued_s = SERVICE_S**2 / (2 * PERIOD_S * (1 - 2 / PERIOD_S))
    assert delays_s["p"] == pytest.approx(queued_s * blocks, rel=0.15)
    assert journal.logs[0].arrivals_s[-1] - T == pytest.approx(240 + SERVICE_S, abs=35)
