"""Which doors may share a parking stop."""

import numpy as np
import pytest

from tests.network.maps import WEDNESDAY, build, node, places, way
from twin.network import Closures, Walks, snap
from twin.network.access import VAN

ACROSS_THE_STREET, ALONG_IT, ACROSS_THE_GAP = (3.2, -0.04), (3.5, 0.04), (3, 0.26)


@pytest.mark.parametrize(("street", "is_crossed"), [("highway=residential", True), ("highway=primary lanes=4", False)])
def test_a_driver_walks_neither_across_a_main_road_nor_where_no_street_leads(tmp_path, street, is_crossed):
    """Two streets run 67 m apart, as on either side of a railway, and are joined 430 m from the doors."""
    corners = node(1, 0, 0), node(2, 4, 0), node(3, 0, 0.3), node(4, 4, 0.3)
    network, _ = build(tmp_path, *corners, way(1, (1, 2), street), way(2, (3, 4)), way(3, (1, 3)))
    doors = places((3, 0.04), ACROSS_THE_STREET, ALONG_IT, ACROSS_THE_GAP)
    closures = Closures(network, VAN, 0, (0, 3600), [WEDNESDAY])
    walks = Walks.of(closures, snap(network, doors), doors, np.full(4, 25), np.ones(4, bool), 150)
    assert walks.in_reach[0, 1:].tolist() == [is_crossed, True, False]


@pytest.mark.parametrize(("known_s", "pairs"), [((0, 0, 0), [[1, 2]]), ((0, 0, 9), [[0, 1]])])
def test_a_row_of_short_walks_does_not_lead_beyond_the_limit(tmp_path, known_s, pairs):
    """The doors are 100 m and then 86 m apart. One that comes in later changes nothing for the others."""
    network, _ = build(tmp_path, node(1, 0, 0), node(2, 4, 0), way(1, (1, 2)))
    doors, closures = places((1, 0.04), (1.7, 0.04), (2.3, 0.04)), Closures(network, VAN, 0, (0, 3600), [WEDNESDAY])
    walks = Walks.of(closures, snap(network, doors), doors, np.full(3, 25), np.ones(3, bool), 150)
    assert np.argwhere(np.triu(walks.in_groups(np.array(known_s)).in_reach, 1)).tolist() == pairs
