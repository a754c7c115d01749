"""The tide on a grid whose centre is plain to see."""

import numpy as np
import pandas as pd
import pytest

from tests import streets
from tests.streets import links, lonlat
from tests.traffic.test_calibrate import counts_of
from twin import traffic
from twin.traffic import DEFAULT_PROFILE
from twin.traffic.routes import Routes

NAMES = "abcdefghijklmnopqrstuvwxy"
INWARD, OUTWARD = "kl ch on wr", "lk hc no rw"


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    nodes = {name: (400 * (k % 5), 400 * (k // 5)) for k, name in enumerate(NAMES)}
    pairs = [a + b for a in NAMES for b in NAMES if np.abs(np.subtract(nodes[a], nodes[b])).sum() == 400]
    network, _ = streets.build(tmp_path_factory.mktemp("town"), nodes, {pair: {} for pair in pairs})
    ends = traffic.find_trip_ends(network, None)
    return network, ends, traffic.build_pool(network, ends, seed=1)


def inward_share(town, counts=None, tide=True):
    network, ends, pool = town
    matched = None if counts is None else traffic.match_counts(network, counts)
    inwardness = traffic.inwardness(network, ends, pool) if tide else None
    demand = traffic.fit_demand(network, pool, DEFAULT_PROFILE, matched, saturation=0.8, inwardness=inwardness)
    inward, outward = (demand.flows_per_h(network)[:, links(network, own)].sum(axis=1) for own in (INWARD, OUTWARD))
    return inward / (inward + outward), demand.trips.sum(axis=1)


def test_mornings_run_inwards_and_afternoons_outwards_with_as_many_trips(town):
    (share, trips), (flat_share, flat_trips) = inward_share(town), inward_share(town, tide=False)
    assert share[7] > flat_share[7] + 0.015
    assert share[16] < flat_share[16] - 0.01
    assert flat_share == pytest.approx(flat_share[0])
    assert trips == pytest.approx(flat_trips, rel=1e-4)


def test_afternoon_counts_give_a_morning_that_leans_the_other_way(town):
    counts = counts_of([(name, 16, 17, 400) for name in f"{INWARD} {OUTWARD}".split()])
    share, _ = inward_share(town, counts)
    assert share[16] == pytest.approx(0.5, abs=0.01)
    assert share[7] > 0.525


def test_morning_counts_that_run_outwards_correct_the_hour_beside_them(town):
    counts = [(name, 16, 17, 400) for name in f"{INWARD} {OUTWARD}".split()]
    assumed, _ = inward_share(town, counts_of(counts))
    counts += [(name, 7, 8, 250) for name in INWARD.split()] + [(name, 7, 8, 550) for name in OUTWARD.split()]
    share, _ = inward_share(town, counts_of(counts))
    assert share[7] == pytest.approx(250 / 800, abs=0.03)
    assert share[8] - share[10] < 0.5 * (assumed[8] - assumed[10])


def test_trips_leave_the_residents_in_the_morning(town):
    network = town[0]
    homes = pd.DataFrame([(*lonlat(0, 800), 5000)], columns=["lon", "lat", "residents"])
    west_to_east = Routes.of([links(network, "kl lm mn no")])
    without, with_homes = (
        traffic.inwardness(network, traffic.find_trip_ends(network, each), west_to_east)[0] for each in (None, homes)
    )
    assert with_homes > max(without, 0) + 0.15
